"""Reading only what a recording says of its outcome. Its track and her inner state are passed over, which is quick."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec import Struct

from scenarios.recording.assistance import Assistance
from scenarios.recording.decoding import lines_of
from scenarios.recording.lines import End, Logged
from scenarios.recording.reader import DAMAGE, LARGEST_MB, damaged, header_of, no_track
from sim.base.errors import InputError
from sim.files.text import read_bytes
from sim.readings.old_entries import upgrade_entry
from sim.readings.published import Entry, Result

_OPENING_BYTES = 200


class _Time(Struct):
    tick: int


class _Frame(Struct, tag="frame"):
    state: _Time


class _Exercise(Struct):
    assistance: Assistance = msgspec.field(default_factory=Assistance)


class _Checkpoint(Struct, tag="checkpoint"):
    exercise: _Exercise


_LINE = msgspec.json.Decoder(Logged | _Frame | _Checkpoint | End)


class Outcome(NamedTuple):
    title: str
    made: datetime
    demo: bool
    last_tick: int
    entries: list[Entry]  # of every vessel
    result: Result | None
    remarks: tuple[str, ...]  # which an unfinished run has too


def looks_like_a_recording(path: Path) -> bool:
    """By its name, or else by how it begins, in any encoding."""
    if path.suffix.lower() == ".jsonl":
        return True
    try:
        with path.open("rb") as file:
            return b'"type":"header"' in file.read(_OPENING_BYTES).replace(b"\0", b"")
    except OSError:
        return False


def skim(path: Path) -> Outcome:
    first, *rest = lines_of(read_bytes(path, LARGEST_MB), path)
    header = header_of(first, path)
    entries, last_tick, result, assistance = [], None, None, Assistance()
    for number, text in enumerate(rest, 2):
        try:
            line = _LINE.decode(text) if text.strip() else None
        except DAMAGE as error:
            if number <= len(rest):  # the last line may have been cut off as it was written
                raise damaged(path, number, error) from None
            break
        if isinstance(line, _Frame):
            last_tick = line.state.tick
        elif isinstance(line, Logged):
            entries.append(line.entry if header.setup.entry_fields else upgrade_entry(line.entry))
        elif isinstance(line, _Checkpoint):
            assistance = line.exercise.assistance
        elif isinstance(line, End):
            result = line.result
    if last_tick is None:
        raise no_track(path)
    try:
        made = datetime.fromisoformat(header.made).astimezone()
    except (ValueError, OverflowError, OSError):
        raise InputError(f"{path}, line 1: its date is damaged. Open the recording as it was written.") from None
    remarks = result.remarks if result else assistance.remarks()
    return Outcome(header.setup.briefing.title, made, header.demo, last_tick, entries, result, remarks)
