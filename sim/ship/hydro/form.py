"""The main figures of an underwater body."""

from typing import NamedTuple


class Form(NamedTuple):
    length: float
    beam: float
    draught_fore: float
    draught_aft: float
    volume: float
    midship: float  # midship section coefficient
    waterplane: float  # waterplane coefficient
    lcb: float  # metres ahead of midships
    bulb_area: float = 0.0

    @property
    def draught(self) -> float:
        return (self.draught_fore + self.draught_aft) / 2

    @property
    def block(self) -> float:
        return self.volume / (self.length * self.beam * self.draught)

    @property
    def prismatic(self) -> float:
        return self.block / self.midship
