"""What a channel does to wave resistance, and when it may be ignored."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from sim.base.errors import require
from sim.base.units import GRAVITY, KNOT, WATER_DENSITY
from sim.studies.papers.channel.hulls import ThinHull
from sim.studies.papers.channel.waves import michell, sretenski

UNBOUNDED = 10_000.0  # draughts or beams
LEAST_DEPTH, LEAST_WIDTH = 2.0, 5.0  # the smallest ratios for which Kirsch used the theory
NEAR_CRITICAL = 0.1  # of the depth Froude number, either side of 1; our own margin
DEPTHS = (2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 35, 50, 100, 200)
WIDTHS = (5, 7.5, 10, 15, 20, 30, 50, 100, 200)


class Point(NamedTuple):
    froude: float
    depth_froude: float
    speed_kn: float
    kilonewtons: float
    coefficient: float  # on the wetted surface
    open_water_coefficient: float
    ratio_to_open_water: float
    transverse_share: float
    theory_holds: bool

    def negligible(self, tolerance: float) -> bool:
        return abs(self.ratio_to_open_water - 1) <= tolerance


def wave_resistance(
    hull: ThinHull, froude: float, depth_ratio: float = UNBOUNDED, width_ratio: float = UNBOUNDED
) -> Point:
    """At a Froude number on her length, with the depth in draughts and the width in beams."""
    speed = require("--froude", froude, 0.05, 3) * math.sqrt(GRAVITY * hull.length)
    depth = require("--depth-ratio", depth_ratio, 1.01, UNBOUNDED) * hull.draught
    width = require("--width-ratio", width_ratio, 1.01, UNBOUNDED) * hull.beam
    (confined, transverse), free = sretenski(hull, speed, depth, width), michell(hull, speed)
    scale = 0.5 * WATER_DENSITY * speed**2 * hull.wetted_surface
    depth_froude = speed / math.sqrt(GRAVITY * depth)
    holds = depth_ratio >= LEAST_DEPTH and width_ratio >= LEAST_WIDTH and abs(depth_froude - 1) > NEAR_CRITICAL
    return Point(
        froude, depth_froude, speed / KNOT, confined / 1000, confined / scale, free / scale, confined / free,
        transverse / confined, holds,
    )  # fmt: skip


def enough_water(hull: ThinHull, froude: float, tolerance: float) -> tuple[float | None, float | None]:
    """The depth ratio that suffices with no walls, and the width ratio that suffices with no bottom."""
    return (
        _least(DEPTHS, lambda ratio: wave_resistance(hull, froude, depth_ratio=ratio).negligible(tolerance)),
        _least(WIDTHS, lambda ratio: wave_resistance(hull, froude, width_ratio=ratio).negligible(tolerance)),
    )


def negligible_up_to(points: Sequence[Point], tolerance: float) -> float | None:
    """The Froude number up to which the channel may be ignored, of points in rising order."""
    by_froude = {point.froude: point for point in points}
    return _least(list(by_froude)[::-1], lambda froude: by_froude[froude].negligible(tolerance))


def _least(ladder: Sequence[float], suffices: Callable[[float], bool]) -> float | None:
    """Come down from the top, since waves that happen to cancel make some smaller channels look harmless."""
    found = None
    for rung in reversed(ladder):
        if not suffices(rung):
            break
        found = rung
    return found
