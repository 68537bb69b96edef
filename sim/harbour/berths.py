"""Places to lie alongside."""

import math
from typing import NamedTuple

Point = tuple[float, float]


class Berth(NamedTuple):
    """A straight face. The mark, where her midships should come, is its middle."""

    name: str
    start: Point
    end: Point
    good_speed: float = 0.10
    damaging_speed: float = 0.30

    @property
    def mark(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def direction(self) -> float:
        return math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0])
