"""The Wageningen series give a propeller's thrust and torque at every advance angle (Zhao 1988, 5.1).

The advance angle is atan2(inflow, 0.7 π n D). The coefficients are on (π/8) ρ D² times the square of the speed at 0.7
of the radius. For an open B-series screw, the open-water polynomials hold from bollard pull to zero thrust; the
measured four-quadrant series, interpolated in pitch and blade area, holds elsewhere.

A ducted screw is the Ka 4-70 in nozzle 19A, by Oosterveld's polynomial over the same range. No checked table of its
other quadrants was found, so there the open B4-70 is scaled to meet it, with the pull astern of DNV-ST-0111.
"""

import functools
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from sim.ship.hydro.sections import Array

ANGLES = np.radians(np.linspace(-180, 180, 361))
PITCH_STEPS = 21  # from full astern to full ahead
_TABLES = Path(__file__).parent / "tables"
_BLEND = np.radians(8)
_SERIES_PITCH = (0.5, 1.4)
_SERIES_AREA = (0.3, 1.05)
_REVERSED_PITCH_THRUST = 0.8  # twisted blades are poor at negative pitch; our estimate
_FLAT_BLADE_TORQUE = 0.45  # at zero pitch, as a share of that at the series' lowest pitch; our estimate
ASTERN_PULL = 0.7  # of that ahead, for the same power
_DUCTED_PITCH = (0.6, 1.4)
_DUCTED_AREA, _DUCTED_BLADES = 0.7, 4
_DUCTED_BLEND = np.radians(15)


@functools.cache
def _read_table(name: str) -> Array:
    return np.loadtxt(_TABLES / f"{name}.csv", delimiter=",", skiprows=2)


def open_water(advance: ArrayLike, pitch: float, area: float, blades: int) -> Array:
    """Return an open screw's K_T and K_Q against the advance ratio J."""
    ratio = np.asarray(advance, float)[..., None]
    return np.array(
        [
            (c * ratio**j * pitch**p * area**a * blades**z).sum(axis=-1)
            for c, j, p, a, z in (_read_table("b_series_thrust").T, _read_table("b_series_torque").T)
        ]
    )


@functools.cache
def _measured_curves(area: float, pitch: float) -> Array:
    rows = _read_table("b_series_four_quadrants")
    k, a_t, b_t, a_q, b_q = rows[(rows[:, 0] == area) & (rows[:, 1] == pitch), 2:].T
    cos, sin = np.cos(np.outer(ANGLES, k)), np.sin(np.outer(ANGLES, k))
    return np.array([(cos @ a_t + sin @ b_t) / 100, -(cos @ a_q + sin @ b_q) / 1000])


def _interpolate(value: float, tested: list[float], curves: list[Array]) -> Array:
    return np.tensordot([np.interp(value, tested, row) for row in np.eye(len(tested))], curves, axes=1)


def _series_curves(pitch: float, area: float) -> Array:
    pitches, areas = [0.5, 0.6, 0.8, 1.0, 1.2, 1.4], [0.4, 0.55, 0.7, 0.85, 1.0]
    by_pitch = _interpolate(pitch, pitches, [_measured_curves(0.7, tested) for tested in pitches])
    by_area = _interpolate(area, areas, [_measured_curves(tested, 1.0) for tested in areas])
    by_area -= _measured_curves(0.7, 1.0)
    # The areas were tested at a pitch ratio of 1; their effect shrinks with the load of a finer pitch.
    turning = np.cos(ANGLES) ** 8
    return by_pitch + by_area * np.array([1 + (pitch - 1) * turning, pitch * (1 + (pitch - 1) * turning)])


def four_quadrants(pitch: float, area: float, blades: int) -> Array:
    """Return an open screw's thrust and torque coefficients at each of ANGLES."""
    tested = float(np.clip(pitch, *_SERIES_PITCH))
    if tested != pitch:
        # Beyond the series, turn the nearest tested blade by the difference in pitch angle.
        turn = np.arctan(pitch / (0.7 * np.pi)) - np.arctan(tested / (0.7 * np.pi))
        nearest = four_quadrants(tested, area, blades)
        thrust, torque = (np.interp(ANGLES - turn, ANGLES, curve, period=2 * np.pi) for curve in nearest)
        return np.array([thrust, torque * pitch / tested])
    area = float(np.clip(area, *_SERIES_AREA))
    near = (ANGLES >= -_BLEND) & (np.radians(45) >= ANGLES)
    advance = 0.7 * np.pi * np.tan(ANGLES[near])
    polynomial = open_water(advance, pitch, area, blades) / (np.pi / 8 * (advance**2 + (0.7 * np.pi) ** 2))
    last = int(np.argmax(polynomial[0] < 0))
    curves = _series_curves(pitch, area)
    offset = polynomial - curves[:, near]
    first = int(np.argmin(np.abs(ANGLES[near])))
    held = offset[:, np.clip(np.arange(len(advance)), first, last)]
    idle = ANGLES[near][last]
    curves[:, near] += held * np.interp(ANGLES[near], [-_BLEND, 0, idle, idle + _BLEND], [0, 1, 1, 0])
    return curves


def controllable(
    design_pitch: float, area: float, blades: int, series: Callable[[float, float, int], Array] = four_quadrants
) -> Array:
    """Return curves for each of PITCH_STEPS settings. No series is published, so they are built from fixed screws.

    At negative pitch the screw acts as its own mirror image, and near zero pitch the two are interpolated.
    """
    lowest = min(_SERIES_PITCH[0], design_pitch)
    curves = []
    for pitch in np.linspace(-design_pitch, design_pitch, PITCH_STEPS):
        ahead = series(max(abs(pitch), lowest), area, blades)
        astern = ahead[:, ::-1] * [[-_REVERSED_PITCH_THRUST], [1]]
        share = float(np.clip(pitch / lowest, -1, 1))
        weight = max(share, 0) ** 2 + (1 - share**2) * _REVERSED_PITCH_THRUST / (1 + _REVERSED_PITCH_THRUST)
        blend = weight * ahead + (1 - weight) * astern
        curves.append(blend * [[1], [_FLAT_BLADE_TORQUE + (1 - _FLAT_BLADE_TORQUE) * share**2]])
    return np.array(curves)


def ducted_open_water(advance: ArrayLike, pitch: float) -> Array:
    """Return a ducted screw's K_T, with the nozzle's share, and K_Q against the advance ratio J."""
    quantity, coefficient, of_pitch, of_advance = _read_table("ka_19a").T
    terms = coefficient * pitch**of_pitch * np.asarray(advance, float)[..., None] ** of_advance
    return np.array([terms[..., quantity == which].sum(axis=-1) for which in (0, 1)])


def ducted_four_quadrants(pitch: float, area: float = _DUCTED_AREA, blades: int = _DUCTED_BLADES) -> Array:
    """Return a ducted screw's coefficients at each of ANGLES. The series ignores `area` and `blades`."""
    tested = float(np.clip(pitch, *_DUCTED_PITCH))
    own, nearest = (four_quadrants(ratio, _DUCTED_AREA, _DUCTED_BLADES) for ratio in (pitch, tested))
    return own + (_fit_to_ducted(tested, nearest) - nearest) * pitch / tested


def _fit_to_ducted(pitch: float, unducted: Array) -> Array:
    ahead = np.flatnonzero((ANGLES >= 0) & (np.radians(45) >= ANGLES))
    advance = 0.7 * np.pi * np.tan(ANGLES[ahead])
    measured = ducted_open_water(advance, pitch) / (np.pi / 8 * (advance**2 + (0.7 * np.pi) ** 2))
    thrust_gain, torque_gain = measured[:, 0] / unducted[:, ahead[0]]
    pull_astern = ASTERN_PULL * measured[0, 0] * abs(torque_gain * unducted[1, -1] / measured[1, 0]) ** (2 / 3)
    astern_gain = pull_astern / abs(unducted[0, -1])
    gains = np.interp(ANGLES, np.pi * np.linspace(-1, 1, 5), [astern_gain, 1, thrust_gain, 1, astern_gain])
    curves = unducted * np.array([gains, np.full_like(gains, torque_gain)])
    last = int(np.argmax(measured[0] < 0))
    offset = (measured - curves[:, ahead])[:, np.minimum(np.arange(len(ahead)), last)]
    idle = ANGLES[ahead[last]]
    curves[:, ahead] += offset * np.interp(ANGLES[ahead], [idle, min(idle + _DUCTED_BLEND, ANGLES[ahead[-1]])], [1, 0])
    return curves
