"""Each kind of objective has a judge here. To add a kind, write its class and enter it in `KINDS`."""

import math
from abc import ABC, abstractmethod

import shapely

from scenarios.definition.gear import Ladder, find_gear
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Objective
from scenarios.scoring.sightings import speed_over_ground
from sim.base.units import KNOT, SHACKLE, signed_degrees
from sim.files.schema import is_given
from sim.readings.approach import Approach, measure_approach
from sim.readings.published import State, VesselReading
from sim.setting import NorthEast

ALONGSIDE = 1.0  # metres between her side and the fenders
PARALLEL = 2.0  # degrees
NEAR_MARK = 20.0  # metres
STOPPED_ALONGSIDE = 0.05  # m/s sideways, and twice that fore and aft
STOPPED = 0.3 * KNOT
RIDING, RIDING_SWING = 0.5 * KNOT, 6.0  # and degrees a minute; a ship at anchor always sheers a little
MOORED = 4  # lines
ON_HEADING = 5.0  # degrees


class ObjectiveJudge(ABC):
    hold_s = 1  # how long it must stay true

    def __init__(self, objective: Objective, scenario: Scenario) -> None:
        self.objective, self.scenario = objective, scenario
        self.seconds = objective.for_s or self.hold_s
        self._gear = find_gear(objective.using, scenario) if objective.using else None
        self._vessel = scenario.find(objective.vessel)
        self._vessel_name = scenario.names[self._vessel] if self._vessel else "her"

    def text(self) -> str:
        """Return the wording, with all that the scenario has added to the objective."""
        objective, parts = self.objective, [self.wording()]
        if self._gear:
            parts.append(f"using {self._gear.title}")
        if is_given(objective.speed_kn):
            parts.append(f"at {objective.speed_kn:g} kn or less")
        if is_given(objective.swing_deg_min):
            parts.append(f"swinging under {objective.swing_deg_min:g}°/min")
        if self.seconds > self.hold_s:
            parts.append(f"for {self.seconds} s")
        return ", ".join(parts)

    def is_met(self, state: State, before: NorthEast) -> bool:
        subject, objective = self._subject(state), self.objective
        return (
            (not is_given(objective.speed_kn) or speed_over_ground(subject) <= objective.speed_kn * KNOT)
            and (not is_given(objective.swing_deg_min) or abs(subject.rot_deg_min) <= objective.swing_deg_min)
            and (self._gear is None or self._gear.load_t(state) is not None)
            and self.holds(state, before)
        )

    @abstractmethod
    def wording(self) -> str:
        """Return what this kind of objective asks."""

    @abstractmethod
    def holds(self, state: State, before: NorthEast) -> bool:
        """Return whether what this kind asks is true now. `before` is where she was a second ago."""

    def outline(self) -> list[NorthEast]:
        """Return the points to draw on the chart."""
        if not self.objective.area:
            return []
        return list(shapely.get_parts(self.scenario.area(self.objective.area))[0].exterior.coords)

    def _subject(self, state: State) -> State | VesselReading:
        return next((other for other in state.vessels if other.vessel == self._vessel), state)

    def _is_in_area(self, state: State) -> bool:
        subject = self._subject(state)
        return self._area_contains(subject.north_m, subject.east_m)

    def _area_contains(self, north: float, east: float) -> bool:
        return not self.objective.area or shapely.contains_xy(self.scenario.area(self.objective.area), north, east)

    def _approach(self, state: State) -> Approach:
        ship = self.scenario.ship
        return measure_approach(self.scenario.berth(self.objective.berth), state, ship.model.hull.length, ship.outline)

    def _tolerance_m(self, usual: float) -> float:
        return self.objective.within_m if is_given(self.objective.within_m) else usual


class BerthJudge(ObjectiveJudge):
    hold_s = 15

    def wording(self) -> str:
        side = f", {self.objective.side} side to" if self.objective.side else ""
        name = self.scenario.berth(self.objective.berth).name
        return (
            f"Lie {'moored' if self.objective.moored else 'stopped'} alongside {name}{side}, within "
            f"{self._tolerance_m(NEAR_MARK):g} m of the mark"
        )

    def holds(self, state: State, before: NorthEast) -> bool:
        if speed_over_ground(state) > STOPPED:
            return False
        now = self._approach(state)
        return (
            now.nearest_m <= ALONGSIDE
            and (not self.objective.moored or sum(line.doing in ("held", "heaving") for line in state.lines) >= MOORED)
            and abs(now.angle_deg) <= PARALLEL
            and abs(now.to_mark_m) <= self._tolerance_m(NEAR_MARK)
            and max(abs(now.bow_ms), abs(now.stern_ms), abs(now.along_ms) / 2) <= STOPPED_ALONGSIDE
            and self.objective.side in (None, "starboard" if now.side > 0 else "port")
        )


class UnberthJudge(ObjectiveJudge):
    hold_s = 5

    def wording(self) -> str:
        clear = self._tolerance_m(self.scenario.ship.model.hull.beam)
        return f"Get {clear:.0f} m clear of {self.scenario.berth(self.objective.berth).name}"

    def holds(self, state: State, before: NorthEast) -> bool:
        return not state.lines and self._approach(state).nearest_m >= self._tolerance_m(self.scenario.ship.hull.beam)


class GateJudge(ObjectiveJudge):
    def wording(self) -> str:
        return f"Pass {self.objective.name or 'the gate'}"

    def holds(self, state: State, before: NorthEast) -> bool:
        (north, east), now = before, (state.north_m, state.east_m)
        (n1, e1), (n2, e2) = self.outline()
        # Her last second of track crosses the gate if the ends of each lie on opposite sides of the other.
        sides = [(n2 - n1) * (e - e1) - (e2 - e1) * (n - n1) for n, e in (before, now)]
        ends = [(now[0] - north) * (e - east) - (now[1] - east) * (n - north) for n, e in ((n1, e1), (n2, e2))]
        return sides[0] != sides[1] and sides[0] * sides[1] <= 0 and ends[0] * ends[1] <= 0

    def outline(self) -> list[NorthEast]:
        return list(self.objective.points or ())


class ReachJudge(ObjectiveJudge):
    def wording(self) -> str:
        area = self.objective.area
        return f"Bring {self._vessel_name} into {area}" if self._vessel else f"Reach {area}"

    def holds(self, state: State, before: NorthEast) -> bool:
        return self._is_in_area(state)


class StopJudge(ObjectiveJudge):
    hold_s = 10

    def wording(self) -> str:
        return f"Stop {self._vessel_name} in {self.objective.area}"

    def holds(self, state: State, before: NorthEast) -> bool:
        return speed_over_ground(self._subject(state)) <= STOPPED and self._is_in_area(state)


class HeadingJudge(ObjectiveJudge):
    hold_s = 15

    def wording(self) -> str:
        where = f" in {self.objective.area}" if self.objective.area else ""
        verb = f"Steady {self._vessel_name} on" if self.seconds >= self.hold_s else f"Swing {self._vessel_name} to"
        return f"{verb} {self.objective.heading_deg % 360:03.0f}°{where}"

    def holds(self, state: State, before: NorthEast) -> bool:
        error = signed_degrees(self._subject(state).heading_deg - self.objective.heading_deg)
        return abs(error) <= ON_HEADING and self._is_in_area(state)


class AnchorJudge(ObjectiveJudge):
    hold_s = 60

    def wording(self) -> str:
        scope = f", on {self.objective.scope:g} depths of cable" if is_given(self.objective.scope) else ""
        riding = ", riding quietly to it" if self.objective.brought_up else ""
        return f"Bring her up to an anchor in {self.objective.area}{scope}{riding}"

    def holds(self, state: State, before: NorthEast) -> bool:
        if any(engine.setting for engine in state.engines) or abs(state.ground_u_ms) > STOPPED:
            return False
        cable = self.objective.scope * state.depth_m if is_given(self.objective.scope) else -math.inf
        holding = [
            anchor
            for anchor in state.anchors
            if anchor.doing == "holding"
            and anchor.shackles * SHACKLE >= cable
            and self._area_contains(anchor.north_m, anchor.east_m)
        ]
        if not self.objective.brought_up:
            return bool(holding)
        return (
            any(anchor.load_t > 0 for anchor in holding)  # on a slack cable she is still only drifting
            and not any(anchor.doing == "dragging" for anchor in state.anchors)
            and speed_over_ground(state) <= RIDING
            and abs(state.rot_deg_min) <= RIDING_SWING
        )


class BoardingJudge(ObjectiveJudge):
    hold_s = 30

    def __init__(self, objective: Objective, scenario: Scenario) -> None:
        super().__init__(objective, scenario)
        self.ladder = Ladder(objective, scenario)

    def wording(self) -> str:
        where = f" in {self.objective.area}" if self.objective.area else ""
        return f"Board the pilot{where}, in a lee on the {self.ladder.side} side"

    def holds(self, state: State, before: NorthEast) -> bool:
        return self._is_in_area(state) and not self.ladder.hindrances(state) and self.ladder.has_boat(state)


KINDS: dict[str, type[ObjectiveJudge]] = {
    "berth": BerthJudge, "unberth": UnberthJudge, "gate": GateJudge, "reach": ReachJudge,
    "stop": StopJudge, "heading": HeadingJudge, "anchor": AnchorJudge, "board": BoardingJudge,
}  # fmt: skip


def objective_judges(scenario: Scenario) -> list[ObjectiveJudge]:
    """Return a judge for each of the scenario's objectives."""
    return [KINDS[objective.type](objective, scenario) for objective in scenario.spec.objectives]
