"""A class's results are read from a folder of recordings: every run, and how each pupil stands in each exercise."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

from scenarios.recording.lines import ALTERED
from scenarios.recording.reader import RecordingSummary, looks_like_a_recording, read_summary
from sim.base.errors import InputError
from sim.base.units import TICKS_PER_SECOND, format_clock
from sim.files.output import csv_writer
from sim.files.pages.page import write_page
from sim.readings.bell_book import pupil_in

PASSED, NOT_PASSED, UNFINISHED = "passed", "not passed", "unfinished"
MAIN_FAULTS = 3
_NO_CHANGE = ("message", "marker", "note", "pupil")  # kinds of entry

_TEMPLATE = Path(__file__).with_name("class.html")
NO_NAME = "(no name)"


class Attempt(Struct, frozen=True, kw_only=True):
    """An attempt is one recorded run. Its fields are the columns of the table."""

    pupil: str  # empty if none was named
    exercise: str
    date: str
    result: str
    score: int | None
    time_s: float
    demonstration: bool
    faults: tuple[str, ...]
    remarks: tuple[str, ...]
    notes: tuple[str, ...]
    file: str


class PupilStanding(Struct, frozen=True, kw_only=True):
    """This sums up one pupil's attempts at one exercise. Demonstrations do not count."""

    pupil: str
    exercise: str
    attempts: int
    finished: int
    result: str
    best: int | None
    remarks: tuple[str, ...]  # on the best run


class SkippedFile(Struct, frozen=True):
    file: str
    reason: str


class ClassResults(Struct, frozen=True):
    """This is all that was found in a folder, in the form that `--json` prints."""

    folder: str
    runs: list[Attempt]
    standings: list[PupilStanding]
    skipped: list[SkippedFile]


def find_files(folder: Path) -> tuple[list[Path], list[Path]]:
    """Return the files that may be recordings, and the others. Hidden files are left out."""
    if not folder.is_dir():
        problem = "is not a folder" if folder.exists() else "there is no such folder"
        raise InputError(f"{folder}: {problem}. Give the folder that the recordings are in.")
    recordings, others = list[Path](), list[Path]()
    for path in sorted(folder.rglob("*")):
        if path.is_file() and not any(part.startswith(".") for part in path.relative_to(folder).parts):
            (recordings if looks_like_a_recording(path) else others).append(path)
    return recordings, others


def read_class(folder: Path, recordings: Sequence[Path], others: Sequence[Path]) -> ClassResults:
    """Read the recordings, and return the class's results. A file that cannot be read is listed as skipped."""
    found, skipped = [], [SkippedFile(_printable(path.relative_to(folder)), "is not a recording.") for path in others]
    for path in recordings:
        name = _printable(path.relative_to(folder))
        try:
            outcome = read_summary(path)
        except InputError as error:
            skipped.append(SkippedFile(name, _printable(str(error).removeprefix(str(path)).lstrip(":, "))))
        else:
            found.append((outcome.made, _attempt_of(outcome, name)))
    found.sort(key=lambda dated: (dated[1].demonstration, not dated[1].pupil, _group_of(dated[1]), dated[0]))
    runs = [run for _, run in found]
    return ClassResults(_printable(folder.resolve().name), runs, list(_standings_of(runs)), skipped)


def _printable(name: Path | str) -> str:
    """Replace what cannot be printed with "?". A file's name may hold bytes that are not characters."""
    return "".join(letter if letter.isprintable() else "?" for letter in str(name))


def _group_of(run: Attempt) -> tuple[str, str]:
    return run.pupil.casefold(), run.exercise.casefold()


def _attempt_of(outcome: RecordingSummary, file: str) -> Attempt:
    result, own = outcome.result, [entry for entry in outcome.entries if entry.vessel == 0]
    worst = sorted(result.penalties if result else (), key=lambda penalty: -penalty.points)[:MAIN_FAULTS]
    remarks = outcome.remarks
    is_altered = any(entry.by == "instructor" and entry.kind not in _NO_CHANGE for entry in outcome.entries)
    if is_altered and not any(remark.startswith(ALTERED) for remark in remarks):  # as in an older recording
        remarks += (f"{ALTERED}.",)
    verdict = UNFINISHED
    if result:
        verdict = PASSED if result.passed else NOT_PASSED
    return Attempt(
        pupil=pupil_in(own),
        exercise=outcome.title,
        date=f"{outcome.made:%Y-%m-%d %H:%M}",
        result=verdict,
        score=result.score if result else None,
        time_s=outcome.last_tick / TICKS_PER_SECOND,
        demonstration=outcome.demo,
        faults=tuple(f"{penalty.reason} (−{penalty.points})" for penalty in worst),
        remarks=remarks,
        notes=tuple(entry.text for entry in own if entry.kind == "note"),
        file=file,
    )


def _standings_of(runs: Sequence[Attempt]) -> Iterator[PupilStanding]:
    groups: dict[tuple[str, str], list[Attempt]] = {}
    for run in runs:
        if not run.demonstration:
            groups.setdefault(_group_of(run), []).append(run)
    for group in groups.values():
        best = max(group, key=_ranking)
        yield PupilStanding(
            pupil=group[0].pupil,
            exercise=group[0].exercise,
            attempts=len(group),
            finished=sum(run.result != UNFINISHED for run in group),
            result=best.result,
            best=best.score,
            remarks=best.remarks,
        )


def _ranking(run: Attempt) -> tuple[bool, int, bool]:
    """Return a key that sorts the best run last: a pass first of all, then the score, then having no remarks."""
    return run.result == PASSED, -1 if run.score is None else run.score, not run.remarks


def figures_of(results: ClassResults) -> dict[str, Any]:
    """Return the results as plain data, for `--json`."""
    figures: dict[str, Any] = msgspec.to_builtins(results)
    return figures


def write_html(results: ClassResults, output: Path) -> None:
    """Write the results as a page."""
    formats = {"who": pupil_label, "score": format_score, "clock": format_clock}
    write_page(_TEMPLATE, output, results=results, no_name=NO_NAME, **formats)


def write_csv(results: ClassResults, output: Path) -> None:
    """Write a row for each run, with the pupil's best score and attempts in that exercise beside it."""
    standings = {(one.pupil.casefold(), one.exercise.casefold()): one for one in results.standings}
    with csv_writer(output, (*Attempt.__struct_fields__, "best", "attempts")) as write:
        for run in results.runs:
            cells = ["; ".join(cell) if isinstance(cell, tuple) else cell for cell in msgspec.structs.astuple(run)]
            standing = None if run.demonstration else standings[run.pupil.casefold(), run.exercise.casefold()]
            write([*cells, standing and standing.best, standing and standing.attempts])


def pupil_label(run: Attempt) -> str:
    """Return who sailed a run, as the tables show it."""
    return f"{run.pupil} (demonstration)".lstrip() if run.demonstration else run.pupil or NO_NAME


def format_score(score: int | None) -> str:
    """Return a score as text, or a dash if there is none."""
    return "–" if score is None else str(score)
