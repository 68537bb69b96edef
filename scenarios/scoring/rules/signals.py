"""These rules on the whistle follow Rules 34 and 35 of the collision regulations."""

import itertools
import math

from scenarios.definition.gear import find_gear, parse_signal
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Rule
from scenarios.scoring.rules.judge import MINOR, RuleJudge, RuleState, WhistleSignal
from scenarios.scoring.sightings import sightings
from sim.base.units import format_clock, signed_degrees
from sim.files.schema import is_given
from sim.readings.published import State

FOG_SIGNAL, FOG_INTERVAL_S = "-", 120.0
GRACE_S = 10.0
RESTRICTED = 1852.0  # metres of visibility
IN_HEARING = 3704.0
ALTERATION = 20.0  # degrees; less is only keeping her course
STEADY = 3.0  # degrees a minute
SIGNAL_LEAD_S, SIGNAL_LAG_S = 120.0, 20.0  # how long before and after a manoeuvre shows its signal may be given
MANOEUVRES = {".": "Altered course to starboard", "..": "Altered course to port", "...": "Went astern"}
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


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
