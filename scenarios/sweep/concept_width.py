"""The width of a one-way channel by PIANC's concept design (Report 121, 2014), from secondary copies of its tables."""

import bisect
from typing import NamedTuple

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


def concept_beams(passage: ChannelConditions) -> dict[str, float]:
    """Its parts, in beams."""
    pace = FAST if passage.speed_kn > 12 else MODERATE if passage.speed_kn >= 8 else SLOW
    is_outer, is_shallow = passage.wave_height_m > 0, passage.depth_ratio < 1.5

    def added(table: tuple[tuple[float, ...], tuple[tuple[float, ...], ...]], knots: float) -> float:
        return table[1][bisect.bisect_right(table[0], knots)][pace]

    for_depth = 0.0
    if is_shallow:
        for_depth = (0.1 if passage.depth_ratio >= 1.25 else 0.2) * (1 if is_outer else 2)
    return {
        "Lane": LANE,
        "Speed": _BY_SPEED[pace],
        "Cross wind": added(_CROSS_WIND, passage.cross_wind_kn),
        "Cross current": added(_CROSS_CURRENT if is_outer else _INNER_CROSS_CURRENT, passage.cross_current_kn),
        "Current along": added(_CURRENT_ALONG, passage.current_along_kn),
        "Waves": (0.0, 0.5, 1.0)[bisect.bisect_right((1, 3), passage.wave_height_m)],
        "Marks": GOOD_MARKS,
        "Bottom": SOFT_BOTTOM if is_shallow else 0.0,
        "Depth": for_depth,
        "Banks": 2 * _SLOPING_BANK[pace],
    }
