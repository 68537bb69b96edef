"""A sighting is a vessel near own ship, whether traffic or a ship with full physics, as a lookout would report her."""

import functools
import math
from typing import NamedTuple

import numpy as np
import shapely

from scenarios.definition.scenario import Scenario
from sim.base.kernel import Floats
from sim.base.units import KNOT, signed_degrees
from sim.geo.frames import ship_to_earth
from sim.readings.lookups import traffic_in
from sim.readings.published import State, VesselReading

_UNDER_WAY_KN = 0.5
# The deck edge of a vessel of the traffic, in her lengths and beams.
_TRAFFIC_SHAPE = ((0.5, 0.0), (0.3, 0.5), (-0.45, 0.5), (-0.5, 0.3), (-0.5, -0.3), (-0.45, -0.5), (0.3, -0.5))


class Sighting(NamedTuple):
    key: str  # unique, since names may repeat
    name: str
    north_m: float
    east_m: float
    heading_deg: float
    under_way: bool
    outline: Floats

    def range_m(self, state: State) -> float:
        """Return her distance from own ship, midships to midships."""
        return math.hypot(self.north_m - state.north_m, self.east_m - state.east_m)

    def bearing_deg(self, state: State) -> float:
        """Return her bearing from own ship's bow, positive to starboard."""
        true = math.degrees(math.atan2(self.east_m - state.east_m, self.north_m - state.north_m))
        return signed_degrees(true - state.heading_deg)

    def gap_m(self, state: State, own_outline: Floats) -> float:
        """Return her distance from own ship, hull to hull."""
        own = shapely.multipoints(ship_to_earth(own_outline, state.north_m, state.east_m, state.heading_deg))
        hers = shapely.multipoints(ship_to_earth(self.outline, self.north_m, self.east_m, self.heading_deg))
        return float(own.convex_hull.distance(hers.convex_hull))


def speed_over_ground(state: State | VesselReading) -> float:
    """Return a vessel's speed over the ground, in m/s."""
    return math.hypot(state.ground_u_ms, state.ground_v_ms)


@functools.cache
def _traffic_outline(length_m: float, beam_m: float) -> Floats:
    return np.array(_TRAFFIC_SHAPE) * (length_m, beam_m)


def sightings(scenario: Scenario, state: State) -> list[Sighting]:
    """Return the other ships and the traffic, but not own ship's tugs."""
    ships = [
        Sighting(
            f"ship {seen.vessel}", seen.name, seen.north_m, seen.east_m, seen.heading_deg,
            speed_over_ground(seen) > _UNDER_WAY_KN * KNOT, scenario.others[seen.vessel - 1].outline,
        )
        for seen in state.vessels
        if seen.vessel <= len(scenario.others)
    ]  # fmt: skip
    traffic = [
        Sighting(
            f"traffic {index}", listed.name, seen.north_m, seen.east_m, seen.heading_deg,
            seen.speed_kn > _UNDER_WAY_KN, _traffic_outline(listed.length_m, listed.beam),
        )
        for index, listed, seen in traffic_in(state, scenario.spec)
    ]  # fmt: skip
    return ships + traffic
