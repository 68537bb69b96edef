"""What a sweep found: each condition at its worst seed, and the limits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from scenarios.definition.overrides import KeyValues
from scenarios.sweep.outcome import MEASURES, RunOutcome
from scenarios.sweep.plan import DIRECTION_KEYS, RunSpec, SweepPlan
from scenarios.sweep.runner import Journal
from sim.setting import waves_of


class Finding(NamedTuple):
    condition: KeyValues
    runs: int
    passed: int
    goes: int
    errors: int
    worst: dict[str, float]  # of each measure, over the seeds
    unmet_criteria: frozenset[str]
    why: str  # that it is no go
    worst_run: RunSpec  # the run most worth watching

    @property
    def go(self) -> bool:
        return self.goes == self.runs


class DirectionLimit(NamedTuple):
    """From one direction. Each is the greatest strength up to which every run that was sailed did so."""

    series: str  # the other keys' values
    direction_deg: float
    go: float | None  # None if not even the least
    passed: float | None
    is_reached: bool  # something stronger was no go


class Findings:
    def __init__(self, study: SweepPlan, journal: Journal, conditions: Sequence[KeyValues]) -> None:
        self.plan, self._journal, self._conditions = study, journal, conditions
        self.table = [self._summarise(condition) for condition in conditions]
        self.strength_key = _choose_strength_key(study)

    def outcomes(self) -> Iterator[tuple[RunSpec, RunOutcome]]:
        for condition in self._conditions:
            for trip in self.plan.runs_of(condition):
                yield trip, self._journal[trip.name]

    def total(self, count: str) -> int:
        return sum(getattr(finding, count) for finding in self.table)

    def polar_point(self, finding: Finding) -> tuple[str, float, float]:
        """Its series, and its direction and strength on the polar plot."""
        weather, on_plot = (
            self.plan.spec_of(finding.condition).weather,
            (self.strength_key, DIRECTION_KEYS[self.strength_key]),
        )
        others = [each.name for each in self.plan.keys if each.field not in on_plot]
        series = ", ".join(f"{name} {finding.condition[name]}" for name in others)
        if self.strength_key == "wave_height_m":
            waves = waves_of(weather)
            return series, (waves.from_deg if waves else weather.wind_from_deg) % 360, waves.height_m if waves else 0.0
        return series, getattr(weather, on_plot[1]) % 360, getattr(weather, on_plot[0])

    def limits(self) -> list[DirectionLimit]:
        """None unless the strength was varied, and no other limit sought."""
        if self.hardest_goes() or all(each.field != self.strength_key for each in self.plan.keys):
            return []
        spokes: dict[tuple[str, float], list[tuple[float, Finding]]] = defaultdict(list)
        for finding in self.table:
            series, direction, strength = self.polar_point(finding)
            spokes[series, direction].append((strength, finding))
        return [_limit_along(*spoke, sorted(points, key=lambda point: point[0])) for spoke, points in spokes.items()]

    def hardest_goes(self) -> dict[str, str | None]:
        """Of a key whose limit was sought and that has no direction, such as the tide: by the other keys' values."""
        limit, hardest = self.plan.limit, dict[str, str | None]()
        if limit is None or limit.field == self.strength_key:
            return hardest
        for finding in self.table:  # they run from easy to hard
            others = ", ".join(f"{name} {value}" for name, value in finding.condition.items() if name != limit.name)
            hardest[others] = finding.condition[limit.name] if finding.go else hardest.get(others)
        return hardest

    def _summarise(self, condition: KeyValues) -> Finding:
        trips = self.plan.runs_of(condition)
        outcomes = [self._journal[trip.name] for trip in trips]
        worst = {
            key: (max if measure.is_maximum else min)(values)
            for key, measure in MEASURES.items()
            if (values := [outcome.measured[key] for outcome in outcomes if key in outcome.measured])
        }
        trip, telling = min(zip(trips, outcomes, strict=True), key=lambda run: (run[1].passed, run[1].go))
        return Finding(
            condition=condition,
            runs=len(outcomes),
            passed=sum(outcome.passed for outcome in outcomes),
            goes=sum(outcome.go for outcome in outcomes),
            errors=sum(bool(outcome.error) for outcome in outcomes),
            worst=worst,
            unmet_criteria=frozenset(key for outcome in outcomes for key in outcome.unmet_criteria),
            why=why_not(telling),
            worst_run=trip,
        )


def _choose_strength_key(study: SweepPlan) -> str:
    """The key that the polar plot shows: that whose limit is sought, or else the first of these that is varied."""
    if study.limit and study.limit.field in DIRECTION_KEYS:
        return study.limit.field
    varied = [each.field for each in study.keys]
    return next((key for key in DIRECTION_KEYS if key in varied), "wind_kn")


def why_not(outcome: RunOutcome) -> str:
    if outcome.error:
        return f"Not sailed: {outcome.error}"
    if not outcome.passed:
        return outcome.summary
    unmet = ", ".join(MEASURES[key].title.lower() for key in outcome.unmet_criteria)
    return f"Not met: {unmet}" if unmet else ""


def _limit_along(series: str, direction: float, points: list[tuple[float, Finding]]) -> DirectionLimit:
    def up_to(failures: list[bool]) -> float | None:
        good = [*failures, True].index(True)
        return points[good - 1][0] if good else None

    no_go = [not finding.go for _, finding in points]
    failed = [finding.passed < finding.runs for _, finding in points]
    return DirectionLimit(series, direction, up_to(no_go), up_to(failed), any(no_go))
