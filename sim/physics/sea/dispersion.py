"""How long a wave of a given period is, and how fast its energy travels, at a depth."""

import math

from sim.base.kernel import kernel, kernel_apart
from sim.base.units import GRAVITY

_DEEP = 10.0  # kh, beyond which the bottom is not felt


@kernel_apart
def wavenumber(frequency: float, depth: float) -> float:
    """The root of ω² = g k tanh kh: Eckart's (1952) guess, and two of Newton's steps."""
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
    """The speed of a wave's energy, over half that of its crests: 1 in deep water, and 2 in the shallows."""
    twice = 2 * min(number * depth, _DEEP)
    return 1 + twice / math.sinh(twice)


@kernel
def group_speed(frequency: float, depth: float) -> float:
    number = wavenumber(frequency, depth)
    return group_gain(number, depth) * frequency / number / 2
