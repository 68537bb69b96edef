"""A scenario can set rules of seamanship. Each says beforehand what it asks, and afterwards what was wrong."""

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from typing import ClassVar, NamedTuple

import shapely
from msgspec import Struct

from scenarios.definition.gear import find_gear, is_anchor_down, parse_signal
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Rule
from scenarios.scoring.sightings import Sighting, sightings, speed_over_ground
from sim.base.units import KNOT, format_clock, signed_degrees
from sim.files.schema import is_given, normalise_key
from sim.readings.published import Penalty, State

SERIOUS = 45  # points: enough to fail at the usual pass mark, and the most that lesser faults add up to
MINOR = 15
# The whistle, after Rules 34 and 35 of the collision regulations.
FOG_SIGNAL, FOG_INTERVAL_S = "-", 120.0
GRACE_S = 10.0
RESTRICTED = 1852.0  # metres of visibility
IN_HEARING = 3704.0
ALTERATION = 20.0  # degrees; less is only keeping her course
STEADY = 3.0  # degrees a minute
SIGNAL_LEAD_S, SIGNAL_LAG_S = 120.0, 20.0  # how long before and after a manoeuvre shows its signal may be given
MANOEUVRES = {".": "Altered course to starboard", "..": "Altered course to port", "...": "Went astern"}
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
# Passing other vessels.
PASSING_RANGE = 1852.0  # metres; farther off she is not being passed at all
ABEAM = 60.0  # degrees either way; a vessel that is nearest when ahead or astern has passed on neither side
AGREED_S = 60.0  # before passing, so that she has time to act on it


class WhistleSignal(NamedTuple):
    blasts: str
    t_s: float


class RuleState(Struct):
    """This holds all that one rule remembers, so that it goes into a checkpoint."""

    faults: dict[str, str] = {}  # what was wrong, under a key that keeps one fault from counting twice
    figures: dict[str, float] = {}
    in_force: bool = False


class RuleJudge(ABC):
    """This knows when a rule is in force, and what it costs. To add a kind, write its class and enter it in `KINDS`."""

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


def blasts_in_words(blasts: str) -> str:
    runs = [(len(list(run)), "short" if blast == "." else "prolonged") for blast, run in itertools.groupby(blasts)]
    groups = [f"{_COUNTS[count - 1] if count <= len(_COUNTS) else count} {kind}" for count, kind in runs]
    return f"{' and '.join(groups)} blast{'s' if runs[-1][0] > 1 else ''}"


class _SignalJudge(RuleJudge):
    usual_points = MINOR

    def __init__(self, rule: Rule, scenario: Scenario, memory: RuleState) -> None:
        super().__init__(rule, scenario, memory)
        self._blasts = parse_signal(rule.signal) if rule.signal else FOG_SIGNAL


class SingleSignalJudge(_SignalJudge):
    """The signal is owed once if the rule ever comes into force, and must be given while it is in force."""

    def demand(self) -> str:
        return f"sound {blasts_in_words(self._blasts)}"

    def _describe_cost(self) -> str:
        return f"missing it costs {self.points} points"

    def hear(self, signal: WhistleSignal) -> None:
        if self.memory.in_force and signal.blasts == self._blasts:
            self.memory.figures["sounded_s"] = signal.t_s

    def judge(self, state: State) -> None:
        if self.memory.in_force:
            self.memory.figures["owed"] = 1.0

    def fault_at_end(self) -> str:
        if "owed" in self.memory.figures and "sounded_s" not in self.memory.figures:
            return self._with_scope(f"Did not sound {blasts_in_words(self._blasts)}")
        return ""


class FogSignalJudge(_SignalJudge):
    """The signal must be repeated while the visibility is restricted."""

    @property
    def _interval_s(self) -> float:
        return self.rule.every_s if is_given(self.rule.every_s) else FOG_INTERVAL_S

    @property
    def _visibility_m(self) -> float:
        return self.rule.visibility_m if is_given(self.rule.visibility_m) else RESTRICTED

    def demand(self) -> str:
        return (
            f"sound {blasts_in_words(self._blasts)} at least every {self._interval_s:g} s while the visibility is "
            f"under {self._visibility_m:g} m"
        )

    def hear(self, signal: WhistleSignal) -> None:
        if signal.blasts == self._blasts:
            self.memory.figures["since_s"] = signal.t_s

    def judge(self, state: State) -> None:
        figures = self.memory.figures
        if not self.memory.in_force or state.visibility_m >= self._visibility_m:
            figures.pop("since_s", None)
        elif state.t_s - (since := figures.setdefault("since_s", state.t_s)) > self._interval_s + GRACE_S:
            began = format_clock(since)
            self.memory.faults[began] = f"No fog signal from {began} to {format_clock(state.t_s)}"
            figures["since_s"] = state.t_s


class ManoeuvringSignalsJudge(RuleJudge):
    """A signal for one side withdraws that for the other, so sounding both does not cover a turn either way."""

    usual_points = MINOR

    def __init__(self, rule: Rule, scenario: Scenario, memory: RuleState) -> None:
        super().__init__(rule, scenario, memory)
        self._range_m = rule.distance_m if is_given(rule.distance_m) else IN_HEARING
        self._astern = find_gear("astern", scenario) if len(scenario.ship.model.propellers) else None

    def demand(self) -> str:
        return (
            f"with a vessel under way in sight within {self._range_m:g} m, signal each turn of {ALTERATION:g}° (one "
            "short blast to starboard, two to port) and going astern (three)"
        )

    def hear(self, signal: WhistleSignal) -> None:
        if signal.blasts in MANOEUVRES:
            figures = self.memory.figures
            figures.pop(f"owed {signal.blasts}", None)
            if signal.blasts != "...":
                figures.pop("sounded .", None)
                figures.pop("sounded ..", None)
            figures[f"sounded {signal.blasts}"] = signal.t_s

    def judge(self, state: State) -> None:
        figures = self.memory.figures
        for blasts in (self._new_turn(state), self._newly_astern(state)):
            is_sounded = state.t_s - figures.get(f"sounded {blasts}", -math.inf) <= SIGNAL_LEAD_S
            if blasts and not is_sounded and self.memory.in_force and self._has_vessel_in_sight(state):
                figures.setdefault(f"owed {blasts}", state.t_s)
        for blasts, manoeuvre in MANOEUVRES.items():
            if state.t_s - figures.get(f"owed {blasts}", math.inf) > SIGNAL_LAG_S:
                when = figures.pop(f"owed {blasts}")
                self._add_fault(f"{blasts} {when}", f"{manoeuvre} without {blasts_in_words(blasts)}", when)

    def _new_turn(self, state: State) -> str:
        """Return the signal for a turn, in the second that a swing becomes an alteration of course, or else ""."""
        figures = self.memory.figures
        before = figures.get("turned_deg", 0.0)
        step = signed_degrees(state.heading_deg - figures.get("heading_deg", state.heading_deg))
        turned = 0.0 if abs(state.rot_deg_min) < STEADY or before * step < 0 else before + step
        figures["heading_deg"], figures["turned_deg"] = state.heading_deg, turned
        if abs(before) < ALTERATION <= abs(turned):
            return "." if turned > 0 else ".."
        return ""

    def _newly_astern(self, state: State) -> str:
        was, now = (
            self.memory.figures.get("astern"),
            self._astern is not None and self._astern.load_t(state) is not None,
        )
        self.memory.figures["astern"] = float(now)
        return "..." if now and not was else ""

    def _has_vessel_in_sight(self, state: State) -> bool:
        reach = min(self._range_m, state.visibility_m)
        return any(other.under_way and other.range_m(state) <= reach for other in sightings(self.scenario, state))


class PassingJudge(RuleJudge):
    """The distance is judged every second. The side and the speed are judged when she is nearest, and abeam."""

    def __init__(self, rule: Rule, scenario: Scenario, memory: RuleState) -> None:
        super().__init__(rule, scenario, memory)
        self._agreement = parse_signal(rule.agreed_by) if rule.agreed_by else ""

    def demand(self) -> str:
        rule, how = self.rule, []
        if rule.side:
            how.append(f"with her on your {rule.side} side")
        if self._agreement:
            how[0] += f" (or the other, if you sound {blasts_in_words(self._agreement)} {AGREED_S:g} s or more before)"
        if is_given(rule.distance_m):
            how.append(f"at least {rule.distance_m:g} m clear")
        if is_given(rule.speed_kn):
            how.append(f"at {rule.speed_kn:g} knots or less")
        return f"pass {rule.vessel or 'any vessel'} {', '.join(how)}"

    def hear(self, signal: WhistleSignal) -> None:
        if signal.blasts == self._agreement:
            self.memory.figures.setdefault("agreed_s", signal.t_s)

    def judge(self, state: State) -> None:
        for other in sightings(self.scenario, state):
            if not self.rule.vessel or normalise_key(other.name) == normalise_key(self.rule.vessel):
                is_abeam = self._is_at_her_nearest(other, state) and abs(abs(other.bearing_deg(state)) - 90) <= ABEAM
                if self.memory.in_force:
                    self._judge_distance(other, state)
                    if is_abeam and other.range_m(state) <= PASSING_RANGE:
                        self._judge_passing(other, state)

    def _is_at_her_nearest(self, other: Sighting, state: State) -> bool:
        """Return whether the range, which was closing, has just begun to open."""
        figures, now = self.memory.figures, other.range_m(state)
        change = now - figures.get(f"{other.key} range", now)
        was_closing = figures.get(f"{other.key} change", 0.0) < 0
        figures[f"{other.key} range"], figures[f"{other.key} change"] = now, change
        return was_closing and change >= 0

    def _judge_passing(self, other: Sighting, state: State) -> None:
        rule, side = self.rule, "starboard" if other.bearing_deg(state) > 0 else "port"
        is_agreed = state.t_s - self.memory.figures.get("agreed_s", math.inf) >= AGREED_S
        if rule.side not in (None, side) and not is_agreed:
            what = f"Passed {other.name} with her on your {side} side{', unagreed' if self._agreement else ''}"
            self._add_fault(f"{other.key} side", what, state.t_s)
        if (speed := round(speed_over_ground(state) / KNOT, 1)) > rule.speed_kn:
            what = f"Passed {other.name} at {speed:.1f} knots; the limit is {rule.speed_kn:g}"
            self._add_fault(f"{other.key} speed", what, state.t_s)

    def _judge_distance(self, other: Sighting, state: State) -> None:
        limit, key, own = self.rule.distance_m, f"{other.key} gap", self.scenario.ship.outline
        if not is_given(limit) or other.range_m(state) >= limit + abs(own).max() + abs(other.outline).max():
            return
        if (gap := other.gap_m(state, own)) < self.memory.figures.get(key, limit):
            self.memory.figures[key] = gap
            what = f"Only {math.floor(gap)} m from {other.name}; the limit is {limit:g} m"
            self.memory.faults[key] = f"{what} ({format_clock(state.t_s)})"


KINDS: dict[str, type[RuleJudge]] = {
    "passing": PassingJudge, "letting go": LettingGoJudge, "signal": SingleSignalJudge, "fog signal": FogSignalJudge,
    "manoeuvring signals": ManoeuvringSignalsJudge, "use": UseJudge, "avoid": AvoidJudge,
}  # fmt: skip


def rule_judges(scenario: Scenario, states: dict[int, RuleState]) -> list[RuleJudge]:
    """Return a judge for each of the scenario's rules. They keep what they remember in `states`."""
    return [
        KINDS[rule.type](rule, scenario, states.setdefault(index, RuleState()))
        for index, rule in enumerate(scenario.spec.rules)
    ]
