"""Rules on her gear: what must be used, what must not, and how fast an anchor may be let go."""

from scenarios.definition.gear import gear_named, is_down
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Rule
from scenarios.scoring.rules.judge import Judge, Notes
from scenarios.scoring.sightings import speed_over_ground
from sim.base.units import KNOT
from sim.files.schema import given
from sim.readings.published import State


class LettingGo(Judge):
    def demand(self) -> str:
        return f"let go an anchor only at {self.rule.speed_kn:g} knots or less over the ground"

    def look(self, state: State) -> None:
        was_down, speed = self.notes.figures, round(speed_over_ground(state) / KNOT, 1)
        self.notes.figures = {anchor.side: 1.0 for anchor in state.anchors if is_down(anchor, state)}
        if self.notes.in_force and speed > self.rule.speed_kn:
            for side in sorted(self.notes.figures.keys() - was_down.keys()):
                what = f"Let go the {side} anchor at {speed:.1f} knots; the limit is {self.rule.speed_kn:g}"
                self._fault(side, what, state.t_s)


class _GearJudge(Judge):
    def __init__(self, rule: Rule, scenario: Scenario, notes: Notes) -> None:
        super().__init__(rule, scenario, notes)
        self._gear = gear_named(rule.gear, scenario)
        self._what = self._gear.title + (f" at {rule.load_t:g} tonnes or more" if given(rule.load_t) else "")
        self._how_long = f" for {rule.for_s} s in all" if rule.for_s else ""

    def _cost(self) -> str:
        return f"the fault costs {self.points} points"

    def look(self, state: State) -> None:
        load = self._gear.load_t(state)
        if self.notes.in_force and load is not None and not load < self.rule.load_t:
            self.notes.figures["used_s"] = self._used_s + 1

    @property
    def _used_s(self) -> float:
        return self.notes.figures.get("used_s", 0.0)

    @property
    def _is_used(self) -> bool:
        return self._used_s >= (self.rule.for_s or 1)


class Use(_GearJudge):
    def demand(self) -> str:
        return f"use {self._what}{self._how_long}"

    def left_undone(self) -> str:
        if self._is_used:
            return ""
        if self._used_s:
            return f"{self._bounded(f'Used {self._what}')} for only {self._used_s:.0f} s of the {self.rule.for_s} asked"
        return self._bounded(f"Never used {self._what}")


class Avoid(_GearJudge):
    def demand(self) -> str:
        return f"do not use {self._what}{self._how_long}"

    def look(self, state: State) -> None:
        super().look(state)
        if self._is_used:
            self._fault("used", self._bounded(f"Used {self._what}{self._how_long}"), state.t_s)
