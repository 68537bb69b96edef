"""Opening a recording, even one whose server was killed in the middle of a line."""

import bisect
import functools
from dataclasses import dataclass, field
from pathlib import Path

import msgspec

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import LONGEST_RUN, Description
from scenarios.recording.decoding import lines_of
from scenarios.recording.frames import state_in
from scenarios.recording.lines import FORMAT, End, Frame, Header, Line, Logged
from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.base.units import TICKS_PER_SECOND
from sim.files.document import Document
from sim.files.schema import convert
from sim.files.text import read_bytes
from sim.link.messages import Fix
from sim.link.replica import replica_of
from sim.orders.crew.vessel import index_among, ships_of
from sim.readings.old_entries import upgrade_entry
from sim.readings.published import Entry, Result, State
from sim.setting import Setting, with_tables
from sim.ship.model import Ship

LARGEST_MB = 1000
FIX_TICKS = 5 * TICKS_PER_SECOND
_LINE = msgspec.json.Decoder(Line)
DAMAGE = (msgspec.DecodeError, UnicodeError, RecursionError)


@dataclass(frozen=True, eq=False)
class Recording:
    """It holds every vessel. Its `frames`, `entries`, `track` and `ship` are those of one."""

    path: Path
    header: Header
    lines: list[Line]  # after the header
    vessel: int = 0
    _views: dict[int, "Recording"] = field(default_factory=dict, repr=False)

    def aboard(self, vessel: int) -> "Recording":
        """The same run, from another vessel."""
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
        """A vessel's place among them, provided that the recording follows her. No name is own ship."""
        return self.aboard(index_among(name, self.names, self._setting)).vessel if name else 0

    @functools.cached_property
    def _setting(self) -> Setting:
        return convert(Document(self.header.setup.setting, f"{self.path} (its setting)"), Setting)

    @functools.cached_property
    def ship(self) -> Ship:
        return ships_of(self.scenario.ship, self.scenario.plan, self.scenario.others)[self.vessel]

    @functools.cached_property
    def frames(self) -> list[State]:
        """In a run taken over from format 1, the others' begin only about there."""
        own_name = self.header.vessels[0] if self.header.vessels else ""
        frames = (line for line in self.lines if isinstance(line, Frame) and len(line.others) >= self.vessel)
        return [state_in(frame, self.vessel, own_name) for frame in frames]

    @functools.cached_property
    def entries(self) -> list[Entry]:
        return [line.entry for line in self.lines if isinstance(line, Logged) and line.is_for(self.vessel)]

    @functools.cached_property
    def track(self) -> list[Fix]:
        return [(s.t_s, s.north_m, s.east_m, s.heading_deg) for s in self.frames if s.tick % FIX_TICKS == 0]

    @functools.cached_property
    def result(self) -> Result | None:
        return next((line.result for line in reversed(self.lines) if isinstance(line, End)), None)

    @property
    def last_tick(self) -> int:
        return self.frames[-1].tick

    def frame_before(self, tick: int) -> int:
        return max(bisect.bisect_right(self.frames, tick, key=lambda state: state.tick) - 1, 0)

    @functools.cached_property
    def scenario(self) -> Scenario:
        """As today's model builds it from the files that the recording keeps."""
        document = Document(self.header.scenario, self.header.origin)
        world = replica_of(self.header.setup, str(self.path))
        plan = convert(Document(self.header.scenario, f"{self.path} (its scenario)"), Description)
        plan = with_tables(plan, self.header.setup.tide_table, self.header.setup.current_table)
        if len(self.header.vessels) not in (0, len(world.ships)) or len(plan.ships) != len(world.others):
            raise InputError(
                f"{self.path}, line 1: its lists of vessels disagree. Open the recording as it was written."
            )
        return Scenario(document, plan, world.ships[0], world.harbour, world.others, self.header.setup.route)


def read_recording(path: Path) -> Recording:
    first, *rest = lines_of(read_bytes(path, LARGEST_MB), path)
    header = header_of(first, path)
    lines: list[Line] = []
    for number, text in enumerate(rest, 2):
        try:
            if text.strip():
                lines.append(_line(text, max(len(header.vessels), 1)))
        except DAMAGE as error:
            if number <= len(rest):  # the last line has no end, so it was cut off as it was written
                raise damaged(path, number, error) from None
            remark(f"{path}, line {number}: was cut off, and is left out.")
    if not header.setup.entry_fields:
        header.setup = msgspec.structs.replace(header.setup, entry_fields=True)
        for line in lines:
            if isinstance(line, Logged):
                line.entry = upgrade_entry(line.entry)
    recording = Recording(path, header, lines)
    ticks = [state.tick for state in recording.frames]
    if not ticks:
        raise no_track(path)
    if ticks != sorted(ticks) or not 0 <= ticks[0] <= ticks[-1] <= LONGEST_RUN * TICKS_PER_SECOND:
        raise InputError(f"{path}: its track is out of order. Open the recording as it was written.")
    return recording


def damaged(path: Path, number: int, error: Exception) -> InputError:
    return InputError(f"{path}, line {number}: is damaged ({error}). Delete that line to keep the rest.")


def no_track(path: Path) -> InputError:
    return InputError(f"{path}: holds no track. The run ended before it began, so there is nothing to open.")


def _line(text: str, vessels: int) -> Line:
    line = _LINE.decode(text)
    if isinstance(line, Logged) and not 0 <= line.entry.vessel < vessels:
        raise msgspec.DecodeError(f"there is no vessel {line.entry.vessel}")
    if isinstance(line, Frame) and len(line.others) not in (0, vessels - 1):
        raise msgspec.DecodeError("it has the wrong number of vessels")
    if isinstance(line, Frame) and not all(0 < other.vessel < vessels for other in line.state.vessels):
        raise msgspec.DecodeError("it has a vessel that the recording has not")
    return line


def header_of(text: str, path: Path) -> Header:
    try:
        Document(msgspec.json.decode(text, type=dict), str(path)).check_format(FORMAT)
        if isinstance(header := _LINE.decode(text), Header):
            return header
    except DAMAGE:
        pass
    raise InputError(f"{path}, line 1: is not the start of a Deadslow recording. Give a file written by a run.")
