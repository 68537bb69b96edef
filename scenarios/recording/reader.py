"""This module reads a recording, or just its summary, wherever the file was cut and however it was saved since."""

import bisect
import codecs
import functools
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
from msgspec import Struct

from scenarios.definition.loading import assemble_scenario
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import LONGEST_RUN, ScenarioSpec
from scenarios.recording.lines import (
    FIX_TICKS,
    FORMAT,
    Assistance,
    EndLine,
    EntryLine,
    FrameLine,
    HeaderLine,
    RecordingLine,
    state_in,
)
from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.base.units import TICKS_PER_SECOND
from sim.files.document import Document
from sim.files.schema import convert
from sim.files.text import decode_text, read_bytes
from sim.link.messages import TrackFix
from sim.link.replica import replica_of
from sim.orders.crew.vessel import index_among, ships_of
from sim.readings.old_entries import upgrade_entry
from sim.readings.published import Entry, Result, State
from sim.setting import Setting
from sim.ship.model import Ship

_LARGEST_MB = 1000
_DECODER = msgspec.json.Decoder(RecordingLine)
_DECODE_ERRORS = (msgspec.DecodeError, UnicodeError, RecursionError)


@dataclass(frozen=True, eq=False)
class Recording:
    """This holds every vessel of a recorded run. Its `frames`, `entries`, `track` and `ship` are those of one."""

    path: Path
    header: HeaderLine
    lines: list[RecordingLine]  # after the header
    vessel: int = 0
    _views: dict[int, "Recording"] = field(default_factory=dict, repr=False)

    def seen_from(self, vessel: int) -> "Recording":
        """Return the same run, seen from another vessel."""
        if vessel == self.vessel:
            return self
        if vessel not in self._views:
            self._views[vessel] = Recording(self.path, self.header, self.lines, vessel)
        if not self._views[vessel].frames:
            raise InputError(
                f"{self.path}: was recorded before tugs had bridges, so it has no view from {self.names[vessel]}. "
                "Leave out --ship to see it from own ship."
            )
        return self._views[vessel]

    @functools.cached_property
    def names(self) -> tuple[str, ...]:
        return self.header.vessels or self.scenario.names

    def find(self, name: str) -> int:
        """Return the index of the vessel of that name, if the recording follows her. No name means own ship."""
        return self.seen_from(index_among(name, self.names, self._setting)).vessel if name else 0

    @functools.cached_property
    def _setting(self) -> Setting:
        return convert(Document(self.header.setup.setting, f"{self.path} (its setting)"), Setting)

    @functools.cached_property
    def ship(self) -> Ship:
        return ships_of(self.scenario.ship, self.scenario.spec, self.scenario.others)[self.vessel]

    @functools.cached_property
    def frames(self) -> list[State]:
        """Return her states. In a run taken over from format 1, those of other vessels begin only about there."""
        own_name = self.header.vessels[0] if self.header.vessels else ""
        frames = (line for line in self.lines if isinstance(line, FrameLine) and len(line.others) >= self.vessel)
        return [state_in(frame, self.vessel, own_name) for frame in frames]

    @functools.cached_property
    def entries(self) -> list[Entry]:
        return [line.entry for line in self.lines if isinstance(line, EntryLine) and line.is_for(self.vessel)]

    @functools.cached_property
    def track(self) -> list[TrackFix]:
        return [(s.t_s, s.north_m, s.east_m, s.heading_deg) for s in self.frames if s.tick % FIX_TICKS == 0]

    @functools.cached_property
    def result(self) -> Result | None:
        return next((line.result for line in reversed(self.lines) if isinstance(line, EndLine)), None)

    @property
    def last_tick(self) -> int:
        return self.frames[-1].tick

    def frame_before(self, tick: int) -> int:
        return max(bisect.bisect_right(self.frames, tick, key=lambda state: state.tick) - 1, 0)

    @functools.cached_property
    def scenario(self) -> Scenario:
        """Return the scenario as today's model builds it from the files that the recording keeps."""
        header, setup = self.header, self.header.setup
        world = replica_of(setup, str(self.path))
        spec = convert(Document(header.scenario, f"{self.path} (its scenario)"), ScenarioSpec)
        if len(header.vessels) not in (0, len(world.ships)) or len(spec.ships) != len(world.others):
            raise InputError(
                f"{self.path}, line 1: its lists of vessels disagree. Open the recording as it was written."
            )
        document, tables = Document(header.scenario, header.origin), (setup.tide_table, setup.current_table)
        return assemble_scenario(document, spec, (world.ships[0], *world.others), world.harbour, setup.route, tables)


def read_recording(path: Path) -> Recording:
    """Return a whole recording, with the entries of an old one upgraded."""
    first, *rest = _split_lines(read_bytes(path, _LARGEST_MB), path)
    header = _decode_header(first, path)
    lines = list(_decode_lines(rest, lambda text: _decode_line(text, max(len(header.vessels), 1)), path))
    if not header.setup.entry_fields:
        header.setup = msgspec.structs.replace(header.setup, entry_fields=True)
        for line in lines:
            if isinstance(line, EntryLine):
                line.entry = upgrade_entry(line.entry)
    recording = Recording(path, header, lines)
    ticks = [state.tick for state in recording.frames]
    if not ticks:
        raise _no_track_error(path)
    if ticks != sorted(ticks) or not 0 <= ticks[0] <= ticks[-1] <= LONGEST_RUN * TICKS_PER_SECOND:
        raise InputError(f"{path}: its track is out of order. Open the recording as it was written.")
    return recording


def _decode_lines(texts: list[str], decode: Callable[[str], Any], path: Path, *, quiet: bool = False) -> Iterator[Any]:
    """Yield the lines after the header. A damaged last line was cut off as it was written, and is left out."""
    for number, text in enumerate(texts, 2):
        try:
            if text.strip():
                yield decode(text)
        except _DECODE_ERRORS as error:
            if number <= len(texts):
                raise InputError(
                    f"{path}, line {number}: is damaged ({error}). Delete that line to keep the rest."
                ) from None
            if not quiet:
                remark(f"{path}, line {number}: was cut off, and is left out.")


def _no_track_error(path: Path) -> InputError:
    return InputError(f"{path}: holds no track. The run ended before it began, so there is nothing to open.")


def _decode_line(text: str, vessels: int) -> RecordingLine:
    line = _DECODER.decode(text)
    if isinstance(line, EntryLine) and not 0 <= line.entry.vessel < vessels:
        raise msgspec.DecodeError(f"there is no vessel {line.entry.vessel}")
    if isinstance(line, FrameLine) and len(line.others) not in (0, vessels - 1):
        raise msgspec.DecodeError("it has the wrong number of vessels")
    if isinstance(line, FrameLine) and not all(0 < other.vessel < vessels for other in line.state.vessels):
        raise msgspec.DecodeError("it has a vessel that the recording has not")
    return line


def _decode_header(text: str, path: Path) -> HeaderLine:
    try:
        Document(msgspec.json.decode(text, type=dict), str(path)).check_format(FORMAT)
        if isinstance(header := _DECODER.decode(text), HeaderLine):
            return header
    except _DECODE_ERRORS:
        pass
    raise InputError(f"{path}, line 1: is not the start of a Deadslow recording. Give a file written by a run.")


_OPENING_BYTES = 200


class _SummaryState(Struct):
    tick: int


class _SummaryFrame(Struct, tag="frame"):
    state: _SummaryState


class _SummaryExercise(Struct):
    assistance: Assistance = msgspec.field(default_factory=Assistance)


class _SummaryCheckpoint(Struct, tag="checkpoint"):
    exercise: _SummaryExercise


_SUMMARY_DECODER = msgspec.json.Decoder(EntryLine | _SummaryFrame | _SummaryCheckpoint | EndLine)


class RecordingSummary(NamedTuple):
    """This is what a recording says of its outcome."""

    title: str
    made: datetime
    demo: bool
    last_tick: int
    entries: list[Entry]  # of every vessel
    result: Result | None
    remarks: tuple[str, ...]  # which an unfinished run has too


def looks_like_a_recording(path: Path) -> bool:
    """Return whether a file seems to be a recording, by its name or by how it begins in any encoding."""
    if path.suffix.lower() == ".jsonl":
        return True
    try:
        with path.open("rb") as file:
            return b'"type":"header"' in file.read(_OPENING_BYTES).replace(b"\0", b"")
    except OSError:
        return False


def read_summary(path: Path) -> RecordingSummary:
    """Return a recording's summary. That is quick, since its track and its checkpoints are mostly skipped."""
    first, *rest = _split_lines(read_bytes(path, _LARGEST_MB), path)
    header = _decode_header(first, path)
    entries, last_tick, result, assistance = [], None, None, Assistance()
    for line in _decode_lines(rest, _SUMMARY_DECODER.decode, path, quiet=True):
        if isinstance(line, _SummaryFrame):
            last_tick = line.state.tick
        elif isinstance(line, EntryLine):
            entries.append(line.entry if header.setup.entry_fields else upgrade_entry(line.entry))
        elif isinstance(line, _SummaryCheckpoint):
            assistance = line.exercise.assistance
        elif isinstance(line, EndLine):
            result = line.result
    if last_tick is None:
        raise _no_track_error(path)
    try:
        made = datetime.fromisoformat(header.made).astimezone()
    except (ValueError, OverflowError, OSError):
        raise InputError(f"{path}, line 1: its date is damaged. Open the recording as it was written.") from None
    remarks = result.remarks if result else assistance.remarks()
    return RecordingSummary(header.setup.briefing.title, made, header.demo, last_tick, entries, result, remarks)


# Each is known by its byte-order mark, or by a recording's first characters. UTF-32's marks begin as UTF-16's do.
_WIDE_ENCODINGS = {"utf-32-le": 4, "utf-32-be": 4, "utf-16-le": 2, "utf-16-be": 2}
_FIRST_CHARACTERS = ("\ufeff", '{"')
_LINE_END = re.compile(r"\r*\n|\r")
_DOS_END_OF_FILE = "\x1a"


def _split_lines(data: bytes, path: Path) -> list[str]:
    """Return the lines, and last whatever follows the last whole one. A bad letter spoils only its own line."""
    text = _decode_text(data.rstrip(b"\0"), path).lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    if (body := text.rstrip("\r\n")).endswith("\0"):  # an editor has ended the line of zeros
        text = body.rstrip("\0")
    if not text.strip():
        raise InputError(f"{path}: is empty. Is it the right file?")
    text = unicodedata.normalize("NFC", text)
    return _LINE_END.split(text) if "\r" in text else text.split("\n")


def _decode_text(data: bytes, path: Path) -> str:
    for encoding, width in _WIDE_ENCODINGS.items():
        if data.startswith(tuple(start.encode(encoding) for start in _FIRST_CHARACTERS)):
            padding = bytes(-len(data) % width)  # the last letter's own zeros went with the trailing ones
            try:
                return (data + padding).decode(encoding, "surrogatepass")
            except UnicodeDecodeError:
                return (data + padding).decode(encoding, "replace")
    if _is_in_a_code_page(data):
        return decode_text(data, path)
    return data.decode("utf-8", "surrogateescape")


def _is_in_a_code_page(data: bytes) -> bool:
    """Return whether most of what is not ASCII is not UTF-8 either. The last line may be cut, so is ignored."""
    if data.isascii() or data.startswith(codecs.BOM_UTF8):
        return False
    whole_lines = data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1]
    text = whole_lines.decode("utf-8", "ignore")
    bad_bytes = len(whole_lines) - len(text.encode())
    return bad_bytes > len(text) - len(text.encode("ascii", "ignore"))
