"""A sweep's findings as a CSV file, as JSON, and as words for the terminal."""

from pathlib import Path
from typing import Any

from scenarios.sweep.findings import DirectionLimit, Finding, Findings, why_not
from scenarios.sweep.outcome import MEASURES
from sim.files.output import csv_writer

CAUTION = (
    "A failure may be the automatic pilot's, and not the ship's. Watch the runs near a limit, and have a pilot sail "
    "them."
)
UNITS = {"wind_kn": "kn", "current_kn": "kn", "wave_height_m": "m"}


def write_csv(findings: Findings, path: Path) -> None:
    study = findings.plan
    keys = [f"criteria.{each.name}" if each.name in MEASURES else each.name for each in study.keys]
    header = ["run", *keys, "seed", "passed", "go", "score", "time_s", "contacts"]
    header += ["grounded", *MEASURES, "why_not", "replay"]
    with csv_writer(path, header) as write:
        for number, (trip, outcome) in enumerate(findings.outcomes(), 1):
            verdicts = [str(flag).lower() for flag in (outcome.passed, outcome.go, outcome.grounded)]
            write(
                [
                    number, *map(_number_or_text, trip.condition.values()), trip.seed, *verdicts[:2], outcome.score,
                    outcome.time_s, outcome.contacts, verdicts[2], *map(outcome.measured.get, MEASURES),
                    why_not(outcome), study.replay_command(trip),
                ]
            )  # fmt: skip


def findings_json(findings: Findings) -> dict[str, Any]:
    totals = {"runs": "runs", "passed": "passed", "go": "goes", "errors": "errors"}
    limits = [{"key": findings.strength_key} | limit._asdict() for limit in findings.limits()]
    return {key: findings.total(count) for key, count in totals.items()} | {
        "limits": limits,
        "hardest_go": findings.hardest_goes(),
    }


def limit_in_words(limit: DirectionLimit, unit: str) -> str:
    if limit.go is None:
        return "none"
    return f"{limit.go:g} {unit}" + ("" if limit.is_reached else " or more")


def verdict_of(finding: Finding) -> str:
    return "Go" if finding.go else "Not sailed" if finding.errors == finding.runs else "No go"


def _number_or_text(text: str) -> object:
    """A figure is written as one, so that a negative one is not taken for a formula."""
    try:
        return int(text) if text.lstrip("-").isdecimal() else float(text)
    except ValueError:
        return text
