"""Thrust and torque of a ducted propeller, the Ka 4-70 in nozzle 19A, at every advance angle.

Oosterveld's polynomial holds from bollard pull to zero thrust. No checked table of the other quadrants was found, so
there the open B4-70 is scaled to meet it, with the pull astern that DNV-ST-0111 gives a nozzle.
"""

import functools
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from sim.ship.hydro import wageningen
from sim.ship.hydro.sections import Array
from sim.ship.hydro.wageningen import ANGLES

ASTERN_PULL = 0.7  # of that ahead, for the same power
_TESTED_PITCH = (0.6, 1.4)
_AREA, _BLADES = 0.7, 4
_BLEND = np.radians(15)


@functools.cache
def _terms() -> Array:
    return np.loadtxt(Path(__file__).parent / "tables" / "ka_19a.csv", delimiter=",", skiprows=2)


def open_water(advance: ArrayLike, pitch: float) -> Array:
    """K_T, with the nozzle's share, and K_Q against the advance ratio J."""
    quantity, coefficient, of_pitch, of_advance = _terms().T
    terms = coefficient * pitch**of_pitch * np.asarray(advance, float)[..., None] ** of_advance
    return np.array([terms[..., quantity == which].sum(axis=-1) for which in (0, 1)])


def four_quadrants(pitch: float, area: float = _AREA, blades: int = _BLADES) -> Array:
    """As for an open screw. The series has one blade area and one number of blades, so those count for nothing."""
    tested = float(np.clip(pitch, *_TESTED_PITCH))
    own, nearest = (wageningen.four_quadrants(ratio, _AREA, _BLADES) for ratio in (pitch, tested))
    return own + (_ducted(tested, nearest) - nearest) * pitch / tested


def _ducted(pitch: float, unducted: Array) -> Array:
    ahead = np.flatnonzero((ANGLES >= 0) & (np.radians(45) >= ANGLES))
    advance = 0.7 * np.pi * np.tan(ANGLES[ahead])
    measured = open_water(advance, pitch) / (np.pi / 8 * (advance**2 + (0.7 * np.pi) ** 2))
    thrust_gain, torque_gain = measured[:, 0] / unducted[:, ahead[0]]
    pull_astern = ASTERN_PULL * measured[0, 0] * abs(torque_gain * unducted[1, -1] / measured[1, 0]) ** (2 / 3)
    astern_gain = pull_astern / abs(unducted[0, -1])
    gains = np.interp(ANGLES, np.pi * np.linspace(-1, 1, 5), [astern_gain, 1, thrust_gain, 1, astern_gain])
    curves = unducted * np.array([gains, np.full_like(gains, torque_gain)])
    last = int(np.argmax(measured[0] < 0))
    offset = (measured - curves[:, ahead])[:, np.minimum(np.arange(len(ahead)), last)]
    idle = ANGLES[ahead[last]]
    curves[:, ahead] += offset * np.interp(ANGLES[ahead], [idle, min(idle + _BLEND, ANGLES[ahead[-1]])], [1, 0])
    return curves
