"""A sea is a few dozen regular waves of equal energy, which the seed draws from a spread JONSWAP spectrum."""

import functools
import hashlib
import math
from collections.abc import Sequence

import numpy as np

from sim.base.kernel import Floats, kernel, kernel_noinline
from sim.base.kernel_records import Record, record_array
from sim.base.units import GRAVITY

WAVES = 48
AMPLITUDE = 1 / math.sqrt(8 * WAVES)  # of each, over the significant height
_LOWEST, _HIGHEST = 0.5, 4.0  # of the peak's frequency
_WIDTH_BELOW, _WIDTH_ABOVE = 0.07, 0.09
_GOLDEN = (math.sqrt(5) - 1) / 2
_JITTER = 0.6  # of the band that a wave stands for; uneven frequencies keep the sea from repeating itself
_DEEP = 10.0  # kh, beyond which the bottom is not felt


class Component(Record):
    frequency: float  # over the peak's
    offset: float  # of its direction from the mean
    phase: float  # at the start


def jonswap(ratio: Floats, gamma: float) -> Floats:
    """Return the spectrum's shape, for frequencies over the peak's (Hasselmann et al. 1973)."""
    width = np.where(ratio < 1, _WIDTH_BELOW, _WIDTH_ABOVE)
    return ratio**-5 * np.exp(-1.25 * ratio**-4) * gamma ** np.exp(-((ratio - 1) ** 2) / (2 * width**2))


@functools.lru_cache(maxsize=8)
def components_of(seed: int, gamma: float, spreading: float) -> Sequence[Component]:
    """Return the waves, longest first. The energy goes as the cosine of the offset to the power of `spreading`.

    Neighbours in frequency lie on opposite sides of the mean, and the golden ratio scatters their offsets evenly. So
    the sea's mean forces hardly depend on the seed.
    """
    digest = hashlib.shake_256(f"sea {seed}".encode()).digest(4 * 3 * WAVES)  # the same under every NumPy
    in_band, phases, scatter = (np.frombuffer(digest, "<u4").reshape(3, WAVES) + 0.5) / 2**32
    order = np.arange(WAVES)
    ratios, angles = np.linspace(_LOWEST, _HIGHEST, 2000), np.linspace(0, math.pi / 2, 500)
    frequencies = _quantiles(ratios, jonswap(ratios, gamma), (order + 0.5 + _JITTER * (in_band - 0.5)) / WAVES)
    offsets = _quantiles(angles, np.cos(angles) ** spreading, (scatter[0] + order // 2 * _GOLDEN) % 1)
    sides = np.where((order + 1) // 2 % 2, 1, -1)
    rows = zip(frequencies, sides * offsets, math.tau * phases, strict=True)
    return record_array(Component, [Component(frequency=f, offset=o, phase=p) for f, o, p in rows], frozen=True)


def _quantiles(values: Floats, density: Floats, shares: Floats) -> Floats:
    below = np.concatenate([[0], np.cumsum(density[1:] + density[:-1])])
    return np.interp(shares, below / below[-1], values)


@kernel_noinline
def wavenumber(frequency: float, depth: float) -> float:
    """Return the root k of ω² = g k tanh kh, by Eckart's (1952) guess and two of Newton's steps."""
    deep = frequency * frequency * depth / GRAVITY
    if deep > _DEEP:
        return deep / depth
    root = deep / math.sqrt(math.tanh(deep))
    for _ in range(2):
        slope = math.tanh(root)
        root -= (root * slope - deep) / (slope + root * (1 - slope * slope))
    return root / depth


@kernel
def group_gain(number: float, depth: float) -> float:
    """Return the speed of a wave's energy over half that of its crests: 1 in deep water, and 2 in the shallows."""
    twice = 2 * min(number * depth, _DEEP)
    return 1 + twice / math.sinh(twice)


@kernel
def group_speed(frequency: float, depth: float) -> float:
    number = wavenumber(frequency, depth)
    return group_gain(number, depth) * frequency / number / 2
