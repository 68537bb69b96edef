"""Watching a run, and keeping the facts on which it is scored."""

import math
from collections.abc import Collection

import shapely
from msgspec import Struct

from scenarios.definition.scenario import Scenario
from scenarios.scoring.objectives import objective_judges
from scenarios.scoring.rules import rule_judges
from scenarios.scoring.rules.judge import RuleState, WhistleSignal
from scenarios.scoring.sightings import speed_over_ground
from sim.base.units import KNOT, TICK, format_clock
from sim.files.schema import is_given
from sim.geo.frames import ship_to_earth
from sim.harbour.structures import BerthFace
from sim.readings.published import Contact, Entry, Goal, State
from sim.setting import NorthEast

_BERTH_REACH = 40.0  # metres from a berth's face within which a landing counts as made there
_LEAST_LANDING_SPEED = 0.02  # m/s; a slower touch is no landing


class ScoringState(Struct):
    met: int = 0  # objectives are taken in order
    held_s: int = 0
    before: NorthEast | None = None
    accident: str = ""
    hardest_share: float = 0.0  # of the way from a good landing to a damaging one
    hardest: str = ""
    strays: list[str] = []  # landings anywhere but at the exercise's berths
    partings: list[str] = []
    outside_s: int = 0
    speeding_s: int = 0
    top_speed_kn: float = 0.0
    least_ukc_m: float = 1e9
    rules: dict[int, RuleState] = {}  # by the rule's place in the file


class Examiner:
    def __init__(self, scenario: Scenario, marks: ScoringState) -> None:
        self.scenario, self.scoring, self.objectives = scenario, marks, objective_judges(scenario)
        self.rules = rule_judges(scenario, marks.rules)
        self._wordings = [task.text() for task in self.objectives]
        self._berths = [scenario.berth(o.berth) for o in scenario.spec.objectives if o.berth]

    @property
    def is_decided(self) -> bool:
        """With nothing to achieve, nothing ends a run early."""
        return bool(self.objectives) and (self.scoring.met == len(self.objectives) or bool(self.scoring.accident))

    def goals(self) -> tuple[Goal, ...]:
        return tuple(Goal(text, index < self.scoring.met) for index, text in enumerate(self._wordings))

    def note(self, entry: Entry) -> None:
        """Only own ship is examined. Her tugs' partings and girtings are entered as hers."""
        if entry.vessel:
            return
        said = f"{entry.text} ({format_clock(entry.tick * TICK)})"
        if entry.kind in ("grounding", "collision"):
            self.scoring.accident = self.scoring.accident or said
        elif entry.kind == "parting":
            self.scoring.partings.append(said)
        elif entry.contact:
            self._note_landing(entry.contact, said)

    def hear(self, blasts: str, tick: int) -> None:
        """Own ship's whistle."""
        for judge in self.rules:
            judge.hear(WhistleSignal(blasts, tick * TICK))

    def _note_landing(self, contact: Contact, said: str) -> None:
        marks, place = self.scoring, shapely.Point(contact.north_m, contact.east_m)
        near = [b for b in self.scenario.berths if shapely.LineString(b[1:3]).distance(place) < _BERTH_REACH]
        own = [berth for berth in near if berth in self._berths]
        berth = (own or near or [BerthFace("", (0, 0), (0, 1))])[0]
        share = (contact.speed_ms - berth.good_speed) / (berth.damaging_speed - berth.good_speed)
        if share >= 1:
            marks.accident = marks.accident or f"Damage: {said}"
        elif share > marks.hardest_share:
            marks.hardest_share, marks.hardest = share, said
        if not own and self.objectives and contact.speed_ms > _LEAST_LANDING_SPEED:
            marks.strays.append(said)

    def watch(self, state: State, happened: Collection[str] = ()) -> str | None:
        """Call once a second, with the events so far. Gives the wording of an objective that has just been met."""
        marks, before = self.scoring, self.scoring.before or (state.north_m, state.east_m)
        marks.before = (state.north_m, state.east_m)
        self._watch_limits(state)
        for judge in self.rules:
            judge.watch(state, happened)
        if marks.met == len(self.objectives) or marks.accident:
            return None
        task = self.objectives[marks.met]
        marks.held_s = marks.held_s + 1 if task.is_met(state, before) else 0
        if marks.held_s < task.seconds:
            return None
        marks.met, marks.held_s = marks.met + 1, 0
        return self._wordings[marks.met - 1]

    def _watch_limits(self, state: State) -> None:
        marks, scenario, limits = self.scoring, self.scenario, self.scenario.spec.limits
        # A look each second would miss the troughs. One dip stays in her reading for a minute, but is still one fault.
        marks.least_ukc_m = min(marks.least_ukc_m, state.ukc_m if state.least_ukc_m is None else state.least_ukc_m)
        if limits.fairway:
            hull = ship_to_earth(scenario.ship.outline, state.north_m, state.east_m, state.heading_deg)
            marks.outside_s += not shapely.intersects_xy(scenario.area(limits.fairway), hull).all()
        speed = speed_over_ground(state) / KNOT
        if not is_given(limits.speed_kn) or math.floor(speed * 10) / 10 <= limits.speed_kn:
            return
        if not limits.speed_area or shapely.contains_xy(scenario.area(limits.speed_area), state.north_m, state.east_m):
            marks.speeding_s += 1
            marks.top_speed_kn = max(marks.top_speed_kn, speed)
