"""This module sums up a sweep, each condition at its worst seed, and writes that as CSV and JSON."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from scenarios.definition.overrides import KeyValues
from scenarios.sweep.outcome import MEASURES, RunOutcome
from scenarios.sweep.plan import DIRECTION_KEYS, RunSpec, SweepPlan
from scenarios.sweep.runner import Journal
from sim.files.output import csv_writer
from sim.setting import waves_of

CAUTION = (
    "A failure may be the automatic pilot's, and not the ship's. Watch the runs near a limit, and have a pilot sail "
    "them."
)
UNITS = {"wind_kn": "kn", "current_kn": "kn", "wave_height_m": "m"}
_RESULT_COLUMNS = ("passed", "go", "score", "time_s", "contacts", "grounded")  # attributes of a RunOutcome


class Finding(NamedTuple):
    condition: KeyValues
    runs: int
    passed: int
    goes: int
    errors: int
    worst: dict[str, float]  # of each measure, over the seeds
    unmet_criteria: frozenset[str]
    why: str  # why it is no go
    worst_run: RunSpec  # the run most worth watching

    @property
    def go(self) -> bool:
        return self.goes == self.runs

    @property
    def verdict(self) -> str:
        if self.go:
            return "Go"
        return "Not sailed" if self.errors == self.runs else "No go"


class DirectionLimit(NamedTuple):
    """This has the greatest strengths, from one direction, up to which every run was a go, and every run passed."""

    series: str  # the other keys' values
    direction_deg: float
    go: float | None  # None if not even the least
    passed: float | None
    is_reached: bool  # something stronger was no go

    def in_words(self, unit: str) -> str:
        if self.go is None:
            return "none"
        return f"{self.go:g} {unit}" + ("" if self.is_reached else " or more")


class Findings:
    """This holds a finished sweep. Its `table` has a `Finding` for each condition that was sailed."""

    def __init__(self, plan: SweepPlan, journal: Journal, conditions: Sequence[KeyValues]) -> None:
        self.plan, self._journal, self._conditions = plan, journal, conditions
        self.table = [self._summarise(condition) for condition in conditions]
        self.strength_key = _choose_strength_key(plan)

    def outcomes(self) -> Iterator[tuple[RunSpec, RunOutcome]]:
        for condition in self._conditions:
            for run in self.plan.runs_of(condition):
                yield run, self._journal[run.name]

    def total(self, count: str) -> int:
        """Return the sum over the table of "runs", "passed", "goes" or "errors"."""
        return sum(getattr(finding, count) for finding in self.table)

    def polar_point(self, finding: Finding) -> tuple[str, float, float]:
        """Return a finding's series, and its direction and strength on the polar plot."""
        weather, direction_key = self.plan.spec_of(finding.condition).weather, DIRECTION_KEYS[self.strength_key]
        others = [each.name for each in self.plan.keys if each.field not in (self.strength_key, direction_key)]
        series = ", ".join(f"{name} {finding.condition[name]}" for name in others)
        if self.strength_key == "wave_height_m":
            waves = waves_of(weather)
            return series, (waves.from_deg if waves else weather.wind_from_deg) % 360, waves.height_m if waves else 0.0
        return series, getattr(weather, direction_key) % 360, getattr(weather, self.strength_key)

    def limits(self) -> list[DirectionLimit]:
        """Return the limit from each direction, if the strength was varied and no other key's limit was sought."""
        if self.hardest_goes() or all(each.field != self.strength_key for each in self.plan.keys):
            return []
        spokes: dict[tuple[str, float], list[tuple[float, Finding]]] = defaultdict(list)
        for finding in self.table:
            series, direction, strength = self.polar_point(finding)
            spokes[series, direction].append((strength, finding))
        return [_limit_along(*spoke, sorted(points, key=lambda point: point[0])) for spoke, points in spokes.items()]

    def hardest_goes(self) -> dict[str, str | None]:
        """Return the limits of a key that has no direction, such as the tide, by the other keys' values."""
        limit, hardest = self.plan.limit, dict[str, str | None]()
        if limit is None or limit.field == self.strength_key:
            return hardest
        for finding in self.table:  # they run from easy to hard
            others = ", ".join(f"{name} {value}" for name, value in finding.condition.items() if name != limit.name)
            hardest[others] = finding.condition[limit.name] if finding.go else hardest.get(others)
        return hardest

    def _summarise(self, condition: KeyValues) -> Finding:
        runs = self.plan.runs_of(condition)
        outcomes = [self._journal[run.name] for run in runs]
        worst = {
            key: (max if measure.more_is_worse else min)(values)
            for key, measure in MEASURES.items()
            if (values := [outcome.measured[key] for outcome in outcomes if key in outcome.measured])
        }
        run, worst_outcome = min(zip(runs, outcomes, strict=True), key=lambda pair: (pair[1].passed, pair[1].go))
        return Finding(
            condition=condition,
            runs=len(outcomes),
            passed=sum(outcome.passed for outcome in outcomes),
            goes=sum(outcome.go for outcome in outcomes),
            errors=sum(bool(outcome.error) for outcome in outcomes),
            worst=worst,
            unmet_criteria=frozenset(key for outcome in outcomes for key in outcome.unmet_criteria),
            why=why_not(worst_outcome),
            worst_run=run,
        )


def _choose_strength_key(plan: SweepPlan) -> str:
    """Return the key that the polar plot shows: the one whose limit is sought, or else the first that is varied."""
    if plan.limit and plan.limit.field in DIRECTION_KEYS:
        return plan.limit.field
    varied = [each.field for each in plan.keys]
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


def write_csv(findings: Findings, path: Path) -> None:
    """Write a row for each run. A new measured column belongs in `MEASURES`, and then appears here by itself."""
    plan = findings.plan
    keys = [f"criteria.{each.name}" if each.name in MEASURES else each.name for each in plan.keys]
    with csv_writer(path, ["run", *keys, "seed", *_RESULT_COLUMNS, *MEASURES, "why_not", "replay"]) as write:
        for number, (run, outcome) in enumerate(findings.outcomes(), 1):
            results = [getattr(outcome, column) for column in _RESULT_COLUMNS]
            row = [number, *map(_number_or_text, run.condition.values()), run.seed]
            row += [str(value).lower() if isinstance(value, bool) else value for value in results]
            write([*row, *map(outcome.measured.get, MEASURES), why_not(outcome), plan.replay_command(run)])


def findings_json(findings: Findings) -> dict[str, Any]:
    """Return what `sweep --json` prints."""
    counts = {"runs": "runs", "passed": "passed", "go": "goes", "errors": "errors"}
    totals = {key: findings.total(count) for key, count in counts.items()}
    limits = [{"key": findings.strength_key} | limit._asdict() for limit in findings.limits()]
    return {**totals, "limits": limits, "hardest_go": findings.hardest_goes()}


def _number_or_text(text: str) -> object:
    """Return a figure as a number, so that a spreadsheet does not take a negative one for a formula."""
    try:
        return int(text) if text.lstrip("-").isdecimal() else float(text)
    except ValueError:
        return text
