"""The pilot boards by a ladder amidships."""

import math

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Objective
from sim.base.units import KNOT
from sim.files.schema import is_given
from sim.readings.published import State, VesselReading

# These are our own round figures.
SEA_M, BOARDING_KN, SWING_DEG_MIN = 1.5, 6.0, 10.0  # unless the objective gives its own
EITHER_WAY_KN = 1.0
STEP_ACROSS = 2.5  # metres between the two hulls, amidships
ABREAST = 0.35  # of the boat's length, from her middle to the ladder


class Ladder:
    """This tells whether a boat can work at the ladder of a `board` objective, and whether she is there."""

    def __init__(self, objective: Objective, scenario: Scenario) -> None:
        self.vessel = scenario.find(objective.boat)
        self.boat, self.side = scenario.others[self.vessel - 1], objective.side or "port"
        self.outward = 1 if self.side == "starboard" else -1
        self.touching = (scenario.ship.hull.beam + self.boat.hull.beam) / 2  # between their centrelines
        self.sea_m = objective.sea_m if is_given(objective.sea_m) else SEA_M
        self.swing_deg_min = objective.swing_deg_min if is_given(objective.swing_deg_min) else SWING_DEG_MIN
        knots = objective.boarding_kn if is_given(objective.boarding_kn) else BOARDING_KN
        self.slowest_kn, self.fastest_kn = knots - EITHER_WAY_KN, knots + EITHER_WAY_KN

    def sea_at(self, state: State) -> float:
        if state.sea is None:
            return 0.0
        return state.sea.starboard_side_m if self.outward > 0 else state.sea.port_side_m

    def hindrances(self, state: State) -> dict[str, str]:
        """Return what keeps the boat off, by kind and in her coxswain's words. Figures are rounded as he says them."""
        found, sea, knots = {}, round(self.sea_at(state), 1), round(state.u_ms / KNOT, 1)
        if sea > self.sea_m:
            found["sea"] = f"There is {sea:.1f} m of sea at the ladder. Make me a lee on your {self.side} side."
        if not self.slowest_kn <= knots <= self.fastest_kn:
            wanted = f"{self.slowest_kn:g} to {self.fastest_kn:g}"
            found["speed"] = f"You are making {knots:.1f} knots. I need {wanted}."
        if abs(state.rot_deg_min) > self.swing_deg_min:
            found["swing"] = "You are swinging. Steady her, and I will come in."
        return found

    def offset_of(self, boat: State | VesselReading, state: State) -> tuple[float, float]:
        """Return the boat's metres ahead of the ladder, and out from the ship's centreline on the ladder's side."""
        north, east, heading = boat.north_m - state.north_m, boat.east_m - state.east_m, math.radians(state.heading_deg)
        cosine, sine = math.cos(heading), math.sin(heading)
        return north * cosine + east * sine, self.outward * (east * cosine - north * sine)

    def has_boat(self, state: State) -> bool:
        ahead, out = self.offset_of(next(seen for seen in state.vessels if seen.vessel == self.vessel), state)
        return abs(ahead) <= ABREAST * self.boat.hull.length and 0 < out <= self.touching + STEP_ACROSS
