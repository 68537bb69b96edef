"""These rules say what gear must be used, what must not, and how fast an anchor may be let go."""

from scenarios.definition.gear import find_gear, is_anchor_down
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Rule
from scenarios.scoring.rules.judge import RuleJudge, RuleState
from scenarios.scoring.sightings import speed_over_ground
from sim.base.units import KNOT
from sim.files.schema import is_given
from sim.readings.published import State


class LettingGoJudge(RuleJudge):
    """An anchor may be let go only up to a given speed."""

    def demand(self) -> str:
        return f"let go an anchor only at {self.rule.speed_kn:g} knots or less over the ground"

    def judge(self, state: State) -> None:
        was_down, speed = self.memory.figures, round(speed_over_ground(state) / KNOT, 1)
        self.memory.figures = {anchor.side: 1.0 for anchor in state.anchors if is_anchor_down(anchor, state)}
        if self.memory.in_force and speed > self.rule.speed_kn:
            for side in sorted(self.memory.figures.keys() - was_down.keys()):
                what = f"Let go the {side} anchor at {speed:.1f} knots; the limit is {self.rule.speed_kn:g}"
                self._add_fault(side, what, state.t_s)


class _GearJudge(RuleJudge):
    def __init__(self, rule: Rule, scenario: Scenario, memory: RuleState) -> None:
        super().__init__(rule, scenario, memory)
        self._gear = find_gear(rule.gear, scenario)
        self._what = self._gear.title + (f" at {rule.load_t:g} tonnes or more" if is_given(rule.load_t) else "")
        self._how_long = f" for {rule.for_s} s in all" if rule.for_s else ""

    def _describe_cost(self) -> str:
        return f"the fault costs {self.points} points"

    def judge(self, state: State) -> None:
        load = self._gear.load_t(state)
        if self.memory.in_force and load is not None and (not is_given(self.rule.load_t) or load >= self.rule.load_t):
            self.memory.figures["used_s"] = self._used_s + 1

    @property
    def _used_s(self) -> float:
        return self.memory.figures.get("used_s", 0.0)

    @property
    def _is_used(self) -> bool:
        return self._used_s >= (self.rule.for_s or 1)


class UseJudge(_GearJudge):
    """Some gear must be used before the run ends."""

    def demand(self) -> str:
        return f"use {self._what}{self._how_long}"

    def fault_at_end(self) -> str:
        if self._is_used:
            return ""
        if self._used_s:
            used = self._with_scope(f"Used {self._what}")
            return f"{used} for only {self._used_s:.0f} s of the {self.rule.for_s} asked"
        return self._with_scope(f"Never used {self._what}")


class AvoidJudge(_GearJudge):
    """Some gear must not be used."""

    def demand(self) -> str:
        return f"do not use {self._what}{self._how_long}"

    def judge(self, state: State) -> None:
        super().judge(state)
        if self._is_used:
            self._add_fault("used", self._with_scope(f"Used {self._what}{self._how_long}"), state.t_s)
