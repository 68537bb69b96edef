"""Watching a run, and keeping the facts on which it is scored."""

import math
from collections.abc import Collection

import shapely
from msgspec import Struct

from scenarios.definition.scenario import Scenario
from scenarios.scoring.objectives import tasks_of
from scenarios.scoring.rules.judge import Notes, Signal
from scenarios.scoring.rules.kinds import judges_of
from scenarios.scoring.sightings import speed_over_ground
from sim.base.units import KNOT, TICK, clock
from sim.files.schema import given
from sim.geo.placing import placed
from sim.harbour.berths import Berth
from sim.readings.published import Contact, Entry, Goal, State
from sim.setting import Point

_BERTH_REACH = 40.0  # metres from a berth's face within which a landing counts as made there
_BRUSH = 0.02  # m/s; a slower touch is no landing


class Marks(Struct):
    met: int = 0  # objectives are taken in order
    held_s: int = 0
    before: Point | None = None
    accident: str = ""
    hardest_share: float = 0.0  # of the way from a good landing to a damaging one
    hardest: str = ""
    strays: list[str] = []  # landings anywhere but at the exercise's berths
    partings: list[str] = []
    outside_s: int = 0
    speeding_s: int = 0
    top_speed_kn: float = 0.0
    least_ukc_m: float = 1e9
    rules: dict[int, Notes] = {}  # by the rule's place in the file


class Examiner:
    def __init__(self, scenario: Scenario, marks: Marks) -> None:
        self.scenario, self.marks, self.tasks = scenario, marks, tasks_of(scenario)
        self.judges = judges_of(scenario, marks.rules)
        self._wordings = [task.text() for task in self.tasks]
        self._berths = [scenario.berth(o.berth) for o in scenario.plan.objectives if o.berth]

    @property
    def decided(self) -> bool:
        """With nothing to achieve, nothing ends a run early."""
        return bool(self.tasks) and (self.marks.met == len(self.tasks) or bool(self.marks.accident))

    def goals(self) -> tuple[Goal, ...]:
        return tuple(Goal(text, index < self.marks.met) for index, text in enumerate(self._wordings))

    def note(self, entry: Entry) -> None:
        """Only own ship is examined. Her tugs' partings and girtings are entered as hers."""
        if entry.vessel:
            return
        said = f"{entry.text} ({clock(entry.tick * TICK)})"
        if entry.kind in ("grounding", "collision"):
            self.marks.accident = self.marks.accident or said
        elif entry.kind == "parting":
            self.marks.partings.append(said)
        elif entry.contact:
            self._note_landing(entry.contact, said)

    def hear(self, blasts: str, tick: int) -> None:
        """Own ship's whistle."""
        for judge in self.judges:
            judge.hear(Signal(blasts, tick * TICK))

    def _note_landing(self, contact: Contact, said: str) -> None:
        marks, place = self.marks, shapely.Point(contact.north_m, contact.east_m)
        near = [b for b in self.scenario.berths if shapely.LineString(b[1:3]).distance(place) < _BERTH_REACH]
        own = [berth for berth in near if berth in self._berths]
        berth = (own or near or [Berth("", (0, 0), (0, 1))])[0]
        share = (contact.speed_ms - berth.good_speed) / (berth.damaging_speed - berth.good_speed)
        if share >= 1:
            marks.accident = marks.accident or f"Damage: {said}"
        elif share > marks.hardest_share:
            marks.hardest_share, marks.hardest = share, said
        if not own and self.tasks and contact.speed_ms > _BRUSH:
            marks.strays.append(said)

    def watch(self, state: State, happened: Collection[str] = ()) -> str | None:
        """Call once a second, with the events so far. Gives the wording of an objective that has just been met."""
        marks, before = self.marks, self.marks.before or (state.north_m, state.east_m)
        marks.before = (state.north_m, state.east_m)
        self._watch_limits(state)
        for judge in self.judges:
            judge.watch(state, happened)
        if marks.met == len(self.tasks) or marks.accident:
            return None
        task = self.tasks[marks.met]
        marks.held_s = marks.held_s + 1 if task.is_true(state, before) else 0
        if marks.held_s < task.seconds:
            return None
        marks.met, marks.held_s = marks.met + 1, 0
        return self._wordings[marks.met - 1]

    def _watch_limits(self, state: State) -> None:
        marks, scenario, limits = self.marks, self.scenario, self.scenario.plan.limits
        # A look each second would miss the troughs. One dip stays in her reading for a minute, but is still one fault.
        marks.least_ukc_m = min(marks.least_ukc_m, state.ukc_m if state.least_ukc_m is None else state.least_ukc_m)
        if limits.fairway:
            hull = placed(scenario.ship.outline, state.north_m, state.east_m, state.heading_deg)
            marks.outside_s += not shapely.intersects_xy(scenario.area(limits.fairway), hull).all()
        speed = speed_over_ground(state) / KNOT
        if not given(limits.speed_kn) or math.floor(speed * 10) / 10 <= limits.speed_kn:
            return
        if not limits.speed_area or shapely.contains_xy(scenario.area(limits.speed_area), state.north_m, state.east_m):
            marks.speeding_s += 1
            marks.top_speed_kn = max(marks.top_speed_kn, speed)
