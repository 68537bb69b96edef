"""A vessel is drawn from a few main dimensions, in every display."""

import functools
from dataclasses import dataclass

import numpy as np

from sim.base.kernel import Floats
from sim.ship.model import Ship
from sim.ship.outline import deck_outline
from sim.ship.topsides import PROPORTIONS, fitting_unit, signal_masthead

GLASS = (44, 58, 72)
WHITE = (232, 232, 226)


@dataclass(frozen=True)
class VesselGeometry:
    """These figures are in metres: x is ahead of midships, and heights are above the waterline."""

    type: str
    length: float  # overall
    beam: float
    block: float  # her block coefficient
    freeboard: float
    bridge_x: float
    eye: float  # the height of eye on her bridge
    masthead: float | None = None  # of the mast on her wheelhouse, if it is known

    @functools.cached_property
    def outline(self) -> Floats:
        return deck_outline(self.length, self.beam, self.block)

    @property
    def unit(self) -> float:
        """Return the length by which her fittings are scaled."""
        return fitting_unit(self.beam)

    @property
    def bridge_deck(self) -> float:
        return max(self.eye - 1.7 * self.unit, self.freeboard + 0.1 * self.unit)

    @property
    def forecastle_x(self) -> float:
        """Return the x of the forecastle's after end."""
        return min(max(0.39 * self.length, self.bridge_x + 4 * self.unit), 0.46 * self.length)

    @property
    def forecastle_deck(self) -> float:
        return self.freeboard + min(2.6 * self.unit, 0.15 * (self.eye - self.freeboard))

    @property
    def foremast(self) -> tuple[float, float]:
        """Return the foremast's x, and the height of its head."""
        head = max(self.eye - 0.03 * (self.length / 2 - self.bridge_x) - self.unit, self.freeboard + 6 * self.unit)
        return 0.465 * self.length, min(head, self.mainmast[1])

    @property
    def mainmast(self) -> tuple[float, float]:
        return self.bridge_x - 3 * self.unit, self.masthead or signal_masthead(self.eye, self.beam)

    def half_breadth(self, x: float) -> float:
        starboard = self.outline[: len(self.outline) // 2][::-1]
        return float(np.interp(x, starboard[:, 0], starboard[:, 1]))


@functools.lru_cache(maxsize=128)
def geometry_of(ship: Ship) -> VesselGeometry:
    """Return the geometry of a ship that has a description."""
    hull = ship.description.hull
    masthead = hull.air_draught_m
    if ship.description.sails:  # her rig is what stands highest
        masthead = min(masthead, signal_masthead(hull.eye_height_m, hull.beam_m))
    return VesselGeometry(
        ship.description.type or "cargo", hull.length_overall_m, hull.beam_m, hull.block_coefficient, hull.freeboard_m,
        hull.bridge_x_m, hull.eye_height_m, masthead,
    )  # fmt: skip


@functools.lru_cache(maxsize=256)
def typical_geometry(kind: str, length: float, beam: float) -> VesselGeometry:
    """Return the geometry of traffic, of which only the type, length and beam are known."""
    usual, tall = PROPORTIONS[kind], min(beam, 34.0)
    block = 0.8 if kind in ("tanker", "bulker", "tug") else 0.62
    freeboard, eye = usual.freeboard * tall, usual.eye_height * tall
    return VesselGeometry(kind, length, beam, block, freeboard, usual.bridge_x * length, eye)
