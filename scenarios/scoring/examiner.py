"""The examiner watches a run, and keeps the facts on which it is scored."""

import math
from collections.abc import Collection

import shapely
from msgspec import Struct

from scenarios.definition.scenario import Scenario
from scenarios.scoring.objectives import objective_judges
from scenarios.scoring.rules import RuleState, WhistleSignal, rule_judges
from scenarios.scoring.sightings import speed_over_ground
from sim.base.units import KNOT, TICK, format_clock
from sim.files.schema import is_given
from sim.geo.frames import ship_to_earth
from sim.harbour.structures import BerthFace
from sim.readings.published import Contact, Entry, Goal, State
from sim.setting import NorthEast

ANY_QUAY = BerthFace("", (0, 0), (0, 1))  # it has the usual landing speeds
_BERTH_REACH = 40.0  # metres from a berth's face within which a landing counts as made there
_LEAST_LANDING_SPEED = 0.02  # m/s; a slower touch is no landing


class ScoringState(Struct):
    """This holds the facts on which a run is scored, so that they go into a checkpoint."""

    met: int = 0  # how many objectives are met; they are taken in order
    held_s: int = 0  # how long the next one has been true
    before: NorthEast | None = None  # where she was a second ago
    accident: str = ""
    hardest_share: float = 0.0  # of the way from a good landing to a damaging one
    hardest: str = ""  # that landing, in words
    strays: list[str] = []  # landings anywhere but at the exercise's berths
    partings: list[str] = []
    outside_s: int = 0
    speeding_s: int = 0
    top_speed_kn: float = 0.0
    least_ukc_m: float = 1e9
    rules: dict[int, RuleState] = {}  # by the rule's place in the file


class Examiner:
    """This judges own ship by the scenario's objectives, rules and limits."""

    def __init__(self, scenario: Scenario, scoring: ScoringState) -> None:
        self.scenario, self.scoring, self.objectives = scenario, scoring, objective_judges(scenario)
        self.rules = rule_judges(scenario, scoring.rules)
        self._wordings = [objective.text() for objective in self.objectives]
        self._berths = [scenario.berth(o.berth) for o in scenario.spec.objectives if o.berth]

    @property
    def is_decided(self) -> bool:
        """Return whether the run should end now. One with no objectives never ends early."""
        return bool(self.objectives) and (self.scoring.met == len(self.objectives) or bool(self.scoring.accident))

    def goals(self) -> tuple[Goal, ...]:
        return tuple(Goal(text, index < self.scoring.met) for index, text in enumerate(self._wordings))

    def note(self, entry: Entry) -> None:
        """Note an accident, a parting or a landing of own ship. Her tugs' partings and girtings count as hers."""
        if entry.vessel:
            return
        text = f"{entry.text} ({format_clock(entry.tick * TICK)})"
        if entry.kind in ("grounding", "collision"):
            self.scoring.accident = self.scoring.accident or text
        elif entry.kind == "parting":
            self.scoring.partings.append(text)
        elif entry.contact:
            self._note_landing(entry.contact, text)

    def hear(self, blasts: str, tick: int) -> None:
        """Tell the rules that own ship has sounded her whistle."""
        for judge in self.rules:
            judge.hear(WhistleSignal(blasts, tick * TICK))

    def _note_landing(self, contact: Contact, text: str) -> None:
        scoring, place = self.scoring, shapely.Point(contact.north_m, contact.east_m)
        berths = self.scenario.berths
        near = [b for b in berths if shapely.LineString((b.start, b.end)).distance(place) < _BERTH_REACH]
        own = [berth for berth in near if berth in self._berths]
        berth = (own or near or [ANY_QUAY])[0]
        share = (contact.speed_ms - berth.good_speed) / (berth.damaging_speed - berth.good_speed)
        if share >= 1:
            scoring.accident = scoring.accident or f"Damage: {text}"
        elif share > scoring.hardest_share:
            scoring.hardest_share, scoring.hardest = share, text
        if not own and self.objectives and contact.speed_ms > _LEAST_LANDING_SPEED:
            scoring.strays.append(text)

    def watch(self, state: State, happened: Collection[str] = ()) -> str | None:
        """Judge one second, given the events so far. Return the wording of an objective that has just been met."""
        scoring, before = self.scoring, self.scoring.before or (state.north_m, state.east_m)
        scoring.before = (state.north_m, state.east_m)
        self._watch_limits(state)
        for judge in self.rules:
            judge.watch(state, happened)
        if scoring.met == len(self.objectives) or scoring.accident:
            return None
        objective = self.objectives[scoring.met]
        scoring.held_s = scoring.held_s + 1 if objective.is_met(state, before) else 0
        if scoring.held_s < objective.seconds:
            return None
        scoring.met, scoring.held_s = scoring.met + 1, 0
        return self._wordings[scoring.met - 1]

    def _watch_limits(self, state: State) -> None:
        scoring, scenario, limits = self.scoring, self.scenario, self.scenario.spec.limits
        # A look each second would miss the troughs. One dip stays in her reading for a minute, but is still one fault.
        scoring.least_ukc_m = min(scoring.least_ukc_m, state.ukc_m if state.least_ukc_m is None else state.least_ukc_m)
        if limits.fairway:
            hull = ship_to_earth(scenario.ship.outline, state.north_m, state.east_m, state.heading_deg)
            if not shapely.intersects_xy(scenario.area(limits.fairway), hull).all():
                scoring.outside_s += 1
        speed = speed_over_ground(state) / KNOT
        if not is_given(limits.speed_kn) or math.floor(speed * 10) / 10 <= limits.speed_kn:
            return
        if not limits.speed_area or shapely.contains_xy(scenario.area(limits.speed_area), state.north_m, state.east_m):
            scoring.speeding_s += 1
            scoring.top_speed_kn = max(scoring.top_speed_kn, speed)
