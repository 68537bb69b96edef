"""PIANC's concept design (Report 121, 2014) gives a one-way channel's width. Its tables are from secondary copies."""

import bisect
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sim.base.units import KNOT
from sim.readings.published import State
from sim.ship.model import Ship

FAST, MODERATE, SLOW = range(3)
LANE = 1.5  # beams, for moderate manoeuvrability
GOOD_MARKS, SOFT_BOTTOM = 0.2, 0.1
_BY_SPEED = (0.1, 0.0, 0.0)
_SLOPING_BANK = (0.7, 0.5, 0.3)
# For each, the knots at which the next row begins, and the rows by her speed.
_CROSS_WIND = ((15, 33), ((0.1, 0.2, 0.3), (0.3, 0.4, 0.6), (0.5, 0.7, 1.1)))
_CROSS_CURRENT = ((0.2, 0.5, 1.5), ((0.0, 0.0, 0.0), (0.2, 0.25, 0.3), (0.5, 0.7, 1.0), (1.0, 1.2, 1.6)))
_INNER_CROSS_CURRENT = ((0.2, 0.5, 1.5), ((0.0, 0.0, 0.0), (0.1, 0.2, 0.3), (0.4, 0.6, 0.8), (1.0, 1.2, 1.6)))
_CURRENT_ALONG = ((1.5, 3), ((0.0, 0.0, 0.0), (0.0, 0.1, 0.2), (0.1, 0.2, 0.4)))


class ChannelConditions(NamedTuple):
    speed_kn: float
    cross_wind_kn: float
    cross_current_kn: float
    current_along_kn: float
    wave_height_m: float  # with any at all, the channel counts as an outer one
    depth_ratio: float


def concept_beams(conditions: ChannelConditions) -> dict[str, float]:
    """Return the parts of the width, in beams."""
    pace = MODERATE if conditions.speed_kn >= 8 else SLOW
    if conditions.speed_kn > 12:
        pace = FAST
    is_outer, is_shallow = conditions.wave_height_m > 0, conditions.depth_ratio < 1.5

    def added(table: tuple[tuple[float, ...], tuple[tuple[float, ...], ...]], knots: float) -> float:
        return table[1][bisect.bisect_right(table[0], knots)][pace]

    for_depth = 0.0
    if is_shallow:
        for_depth = (0.1 if conditions.depth_ratio >= 1.25 else 0.2) * (1 if is_outer else 2)
    return {
        "Lane": LANE,
        "Speed": _BY_SPEED[pace],
        "Cross wind": added(_CROSS_WIND, conditions.cross_wind_kn),
        "Cross current": added(_CROSS_CURRENT if is_outer else _INNER_CROSS_CURRENT, conditions.cross_current_kn),
        "Current along": added(_CURRENT_ALONG, conditions.current_along_kn),
        "Waves": (0.0, 0.5, 1.0)[bisect.bisect_right((1, 3), conditions.wave_height_m)],
        "Marks": GOOD_MARKS,
        "Bottom": SOFT_BOTTOM if is_shallow else 0.0,
        "Depth": for_depth,
        "Banks": 2 * _SLOPING_BANK[pace],
    }


def concept_width_of(ship: Ship, moving: Sequence[State]) -> dict[str, float]:
    """Return the parts of the width in metres, for the worst that she met in these states, in which she had way on."""
    if not moving:
        return {}
    courses = np.radians([s.heading_deg + math.degrees(math.atan2(s.ground_v_ms, s.ground_u_ms)) for s in moving])
    winds, currents = (  # as complex numbers: the real part lies along her course, and the imaginary across it
        np.array([rate * np.exp(1j * math.radians(way)) for rate, way in each]) * np.exp(-1j * courses)
        for each in (
            [(s.mean_wind_kn, s.mean_wind_from_deg) for s in moving],
            [(s.current_kn, s.current_to_deg) for s in moving],
        )
    )
    conditions = ChannelConditions(
        speed_kn=float(np.mean([abs(state.u_ms) for state in moving])) / KNOT,
        cross_wind_kn=np.abs(winds.imag).max(),
        cross_current_kn=np.abs(currents.imag).max(),
        current_along_kn=np.abs(currents.real).max(),
        wave_height_m=max(state.sea.height_m if state.sea else 0.0 for state in moving),
        depth_ratio=min(state.depth_m for state in moving) / ship.hull.draught,
    )
    return {part: round(beams * ship.hull.beam, 3) for part, beams in concept_beams(conditions).items()}
