"""A class's results for the terminal, a page, a spreadsheet and a program."""

from pathlib import Path
from typing import Any

import msgspec

from scenarios.debrief.classes.reading import Attempt, Results
from sim.base.units import clock
from sim.files.output import csv_rows
from sim.files.pages.page import write_page

_TEMPLATE = Path(__file__).with_name("class.html")
_NO_NAME = "(no name)"


def figures_of(results: Results) -> dict[str, Any]:
    figures: dict[str, Any] = msgspec.to_builtins(results)
    return figures


def write_html(results: Results, output: Path) -> None:
    write_page(_TEMPLATE, output, results=results, who=_who, score=_score, clock=clock, no_name=_NO_NAME)


def write_csv(results: Results, output: Path) -> None:
    """A row for each run, with the pupil's best score and attempts in that exercise beside it."""
    standings = {(one.pupil.casefold(), one.exercise.casefold()): one for one in results.standings}
    with csv_rows(output, (*Attempt.__struct_fields__, "best", "attempts")) as write:
        for run in results.runs:
            cells = ["; ".join(cell) if isinstance(cell, tuple) else cell for cell in msgspec.structs.astuple(run)]
            standing = None if run.demonstration else standings[run.pupil.casefold(), run.exercise.casefold()]
            write([*cells, standing and standing.best, standing and standing.attempts])


def _who(run: Attempt) -> str:
    return f"{run.pupil} (demonstration)".lstrip() if run.demonstration else run.pupil or _NO_NAME


def _score(score: int | None) -> str:
    return "–" if score is None else str(score)
