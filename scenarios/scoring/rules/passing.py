"""This rule says on which side, how near and how fast other vessels may be passed."""

import math

from scenarios.definition.gear import parse_signal
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Rule
from scenarios.scoring.rules.judge import RuleJudge, RuleState, WhistleSignal
from scenarios.scoring.rules.signals import blasts_in_words
from scenarios.scoring.sightings import Sighting, sightings, speed_over_ground
from sim.base.units import KNOT, format_clock
from sim.files.schema import is_given, normalise_key
from sim.readings.published import State

PASSING_RANGE = 1852.0  # metres; farther off she is not being passed at all
ABEAM = 60.0  # degrees either way; a vessel that is nearest when ahead or astern has passed on neither side
AGREED_S = 60.0  # before passing, so that she has time to act on it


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
