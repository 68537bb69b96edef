"""All rules share this: where and when they are in force, and what breaking them costs."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from typing import ClassVar, NamedTuple

import shapely
from msgspec import Struct

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Rule
from scenarios.scoring.sightings import speed_over_ground
from sim.base.units import KNOT, format_clock
from sim.files.schema import is_given
from sim.readings.published import Penalty, State

SERIOUS = 45  # points: enough to fail at the usual pass mark, and the most that lesser faults add up to
MINOR = 15


class WhistleSignal(NamedTuple):
    blasts: str
    t_s: float


class RuleState(Struct):
    """This holds all that one rule remembers, so that it goes into a checkpoint."""

    faults: dict[str, str] = {}  # what was wrong, under a key that keeps one fault from counting twice
    figures: dict[str, float] = {}
    in_force: bool = False


class RuleJudge(ABC):
    """This judges one rule. To add a kind of rule, write its class and enter it in `KINDS`, in `__init__.py`."""

    usual_points: ClassVar[int] = SERIOUS

    def __init__(self, rule: Rule, scenario: Scenario, memory: RuleState) -> None:
        self.rule, self.scenario, self.memory = rule, scenario, memory
        self.points = rule.points or self.usual_points

    @abstractmethod
    def demand(self) -> str:
        """Return what the rule asks of the pupil, with no capital and no full stop."""

    @abstractmethod
    def judge(self, state: State) -> None:
        """Judge one second of the run. It is called whether the rule is in force or not."""

    def hear(self, signal: WhistleSignal) -> None:  # noqa: B027 (most rules ignore it)
        """Note that own ship has sounded her whistle."""

    def fault_at_end(self) -> str:
        """Return a fault that counts only if the run ends now, or ""."""
        return ""

    def criterion(self) -> str:
        demand = f"{self._describe_scope()}, {self.demand()}".removeprefix(", ")
        return f"{demand[0].upper()}{demand[1:]}: {self._describe_cost()}."

    def watch(self, state: State, happened: Collection[str]) -> None:
        rule = self.rule
        self.memory.in_force = (
            (not rule.after or rule.after in happened)
            and rule.before not in happened
            and (not is_given(rule.speed_above_kn) or speed_over_ground(state) > rule.speed_above_kn * KNOT)
            and (not rule.area or bool(shapely.contains_xy(self.scenario.area(rule.area), state.north_m, state.east_m)))
        )
        self.judge(state)

    def penalties(self, *, at_end: bool) -> Iterator[Penalty]:
        reasons = list(self.memory.faults.values())
        if at_end and (undone := self.fault_at_end()):
            reasons.append(undone)
        left = SERIOUS if self.points < SERIOUS else self.points * len(reasons)
        for reason in reasons:
            if points := min(self.points, left):
                left -= points
                yield Penalty(points, reason)

    def _describe_cost(self) -> str:
        most = f", up to {SERIOUS}" if self.points < SERIOUS else ""
        return f"a fault costs {self.points} points{most}"

    def _add_fault(self, key: str, what: str, t_s: float) -> None:
        self.memory.faults.setdefault(key, f"{what} ({format_clock(t_s)})")

    def _describe_scope(self) -> str:
        """Return words such as "in the basin before the blackout", or "" for a rule that is always in force."""
        rule = self.rule
        speed = f"{rule.speed_above_kn:g} knots" if is_given(rule.speed_above_kn) else ""
        bounds = (("in", rule.area), ("after", rule.after), ("before", rule.before), ("above", speed))
        return " ".join(f"{word} {what}" for word, what in bounds if what)

    def _with_scope(self, text: str) -> str:
        return f"{text} {self._describe_scope()}".rstrip()
