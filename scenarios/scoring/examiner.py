"""The examiner watches a run, and keeps the facts on which it is scored.

The score is a hundred points, less a stated penalty for each fault. The criteria say the same beforehand.
"""

import dataclasses
import math
from collections.abc import Collection, Iterator

import shapely
from msgspec import Struct
from msgspec.structs import replace

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import ScenarioSpec
from scenarios.scoring.objectives import RIDING, RIDING_SWING, BoardingJudge, objective_judges
from scenarios.scoring.rules import RuleState, WhistleSignal, rule_judges
from scenarios.scoring.sightings import speed_over_ground
from sim.base.units import KNOT, TICK, format_clock
from sim.files.schema import is_given
from sim.geo.frames import ship_to_earth
from sim.harbour.structures import BerthFace
from sim.readings.published import Contact, Entry, Goal, Penalty, Result, State
from sim.setting import NorthEast

ANY_QUAY = BerthFace("", (0, 0), (0, 1))  # it has the usual landing speeds
_BERTH_REACH = 40.0  # metres from a berth's face within which a landing counts as made there
_LEAST_LANDING_SPEED = 0.02  # m/s; a slower touch is no landing

FULL_MARKS = 100
ACCIDENT = 60
HARD_LANDING = 30  # at the damaging speed; in proportion below it
STRAY_LANDING = 10
PARTED_LINE = 15
BREACH, BREACH_STEP_S, WORST_BREACH = 10, 5, 45  # leaving the fairway, or speeding
SHALLOW = 45
LATE_STEP_S, WORST_LATENESS = 30, 20
_AIDS = {"position": "her place on the chart", "predictor": "the predicted path", "forces": "the forces on her"}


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


def criteria(scenario: Scenario) -> tuple[str, ...]:
    """Return the sentences of the briefing that say how the run will be scored."""
    spec, limits = scenario.spec, scenario.spec.limits
    if not spec.objectives:
        return (f"There is nothing to achieve: the run ends after {format_clock(spec.duration_s)}.",)
    breach = f"{BREACH} points, and one more for every {BREACH_STEP_S} s, up to {WORST_BREACH}"
    berth = scenario.target_berth or ANY_QUAY
    lines = [
        f"To pass, meet every objective by {format_clock(spec.duration_s)} and keep {spec.pass_mark} points.",
        f"Grounding, a collision, or landing at {berth.damaging_speed:.2f} m/s or more fails at once.",
    ]
    if scenario.target_berth:
        lines.append(f"Land at {berth.good_speed:.2f} m/s or less: harder costs up to {HARD_LANDING} points.")
    elsewhere = "anywhere else" if scenario.target_berth else "a quay"
    lines.append(f"Touching {elsewhere} costs {STRAY_LANDING} points, and parting a line or a cable {PARTED_LINE}.")
    if limits.fairway:
        lines.append(f"Keep the whole ship in {limits.fairway}: leaving costs {breach}.")
    if is_given(limits.speed_kn):
        where = f" in {limits.speed_area}" if limits.speed_area else ""
        lines.append(f"Keep to {limits.speed_kn:g} knots over the ground{where}: speeding costs {breach}.")
    if is_given(limits.ukc_m):
        lines.append(f"Keep {limits.ukc_m:g} m under the keel: less costs {SHALLOW} points.")
    if any(objective.brought_up for objective in spec.objectives):
        lines.append(
            "She rides quietly when the cable has weight, no anchor drags and the engine is stopped, while she "
            f"makes under {RIDING / KNOT:g} knots and swings under {RIDING_SWING:g}° a minute."
        )
    lines += [_boarding_criterion(judge) for judge in objective_judges(scenario) if isinstance(judge, BoardingJudge)]
    lines += [judge.criterion() for judge in rule_judges(scenario, {})]
    if is_given(limits.time_s):
        deadline = format_clock(limits.time_s)
        lines.append(f"Finish by {deadline}: every {LATE_STEP_S} s more costs a point, up to {WORST_LATENESS}.")
    if spec.withheld:
        lines.append(f"The bridge will not show {' or '.join(_AIDS[aid] for aid in dict.fromkeys(spec.withheld))}.")
    return tuple(lines)


def _boarding_criterion(judge: BoardingJudge) -> str:
    ladder = judge.ladder
    return (
        f"The pilot needs {judge.seconds} s with the boat alongside, at most {ladder.sea_m:g} m of sea at the ladder, "
        f"{ladder.slowest_kn:g} to {ladder.fastest_kn:g} knots through the water, and a swing under "
        f"{ladder.swing_deg_min:g}° a minute."
    )


def _penalties(examiner: Examiner, time_s: float, *, at_end: bool) -> Iterator[Penalty]:
    scoring, limits = examiner.scoring, examiner.scenario.spec.limits
    if scoring.accident:
        yield Penalty(ACCIDENT, scoring.accident)
    for judge in examiner.rules:  # before the objectives, which may take all the points that are left
        yield from judge.penalties(at_end=at_end)
    if at_end:
        for goal in examiner.goals():
            if not goal.met:
                yield Penalty(math.ceil(FULL_MARKS / len(examiner.objectives)), f"Not done: {goal.text}")
    if scoring.hardest:
        yield Penalty(math.ceil(HARD_LANDING * scoring.hardest_share), f"Hard landing: {scoring.hardest}")
    for stray in scoring.strays:
        yield Penalty(STRAY_LANDING, f"Touched away from the berth: {stray}")
    for parting in scoring.partings:
        yield Penalty(PARTED_LINE, parting)
    for seconds, fault in (
        (scoring.outside_s, f"Outside {limits.fairway}"),
        (scoring.speeding_s, f"Up to {scoring.top_speed_kn:.1f} knots, over the limit of {limits.speed_kn:g},"),
    ):
        if seconds:
            yield Penalty(min(BREACH + seconds // BREACH_STEP_S, WORST_BREACH), f"{fault} for {seconds} s")
    if scoring.least_ukc_m < limits.ukc_m:
        yield Penalty(SHALLOW, f"Only {scoring.least_ukc_m:.2f} m under the keel; the limit is {limits.ukc_m:g} m")
    if time_s > limits.time_s:
        late = time_s - limits.time_s
        yield Penalty(min(math.ceil(late / LATE_STEP_S), WORST_LATENESS), f"{format_clock(late)} over the time allowed")


def running_score(examiner: Examiner, time_s: float) -> int:
    """Return the points that she has kept so far. What is still to be done costs nothing yet."""
    return max(FULL_MARKS - sum(penalty.points for penalty in _penalties(examiner, time_s, at_end=False)), 0)


def result_of(examiner: Examiner, time_s: float) -> Result:
    """Return the verdict, the score and the penalties of a run that ends now."""
    scoring, pass_mark = examiner.scoring, examiner.scenario.spec.pass_mark
    score, penalties = FULL_MARKS, []
    for penalty in _penalties(examiner, time_s, at_end=True):
        if points := min(penalty.points, score):  # so that the points listed add up to those lost
            penalties.append(Penalty(points, penalty.reason))
            score -= points
    if not examiner.objectives:
        passed, summary = True, "The run reached its end."
    elif scoring.accident:
        passed, summary = False, f"{scoring.accident}."
    elif scoring.met < len(examiner.objectives):
        passed, summary = False, "Time ran out before every objective was met."
    else:
        passed = score >= pass_mark
        shortfall = "" if passed else f", but under {pass_mark} points"
        summary = f"Every objective met in {format_clock(time_s)}{shortfall}."
    return Result(passed, score, summary, tuple(penalties))


class OtherScores:
    """This scores the other crewed ships from their bell books, for accidents, landings and partings only."""

    def __init__(self, scenario: Scenario) -> None:
        spec, count = scenario.spec, len(scenario.others)
        unexamined = dataclasses.replace(scenario, spec=ScenarioSpec(ship=spec.ship, berths=spec.berths))
        self._examiners = [Examiner(unexamined, ScoringState()) for _ in range(count)]
        self._entries_read = [0] * count
        self._scores = [running_score(examiner, 0.0) for examiner in self._examiners]

    def scores(self, books: list[list[Entry]]) -> list[int]:
        """Return the other ships' scores. `books` are every vessel's, with own ship's first."""
        for index, examiner in enumerate(self._examiners):
            vessel, book = index + 1, books[index + 1]
            if fresh := book[self._entries_read[index] :]:
                for entry in fresh:
                    if entry.vessel == vessel:
                        examiner.note(replace(entry, vessel=0))
                self._entries_read[index], self._scores[index] = len(book), running_score(examiner, 0.0)
        return self._scores
