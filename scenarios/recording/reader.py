"""Opening a recording, even one whose server was killed in the middle of a line."""

import bisect
import functools
from dataclasses import dataclass
from pathlib import Path

import msgspec

from scenarios.description import LONGEST_RUN, Description
from scenarios.recording.decoding import lines_of
from scenarios.recording.lines import FORMAT, End, Frame, Header, Line, Logged
from scenarios.scenario import Scenario
from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.base.units import TICKS_PER_SECOND
from sim.files.document import Document
from sim.files.schema import convert
from sim.files.text import read_bytes
from sim.link.messages import Fix
from sim.link.replica import replica_of
from sim.readings.published import Entry, Result, State

LARGEST_MB = 1000
FIX_TICKS = 5 * TICKS_PER_SECOND
_LINE = msgspec.json.Decoder(Line)
_DAMAGE = (msgspec.DecodeError, UnicodeError, RecursionError)


def fix_of(state: State) -> Fix:
    return state.t_s, state.north_m, state.east_m, state.heading_deg


@dataclass(frozen=True, eq=False)
class Recording:
    path: Path
    header: Header
    lines: list[Line]  # after the header

    @functools.cached_property
    def frames(self) -> list[State]:
        return [line.state for line in self.lines if isinstance(line, Frame)]

    @functools.cached_property
    def entries(self) -> list[Entry]:
        return [line.entry for line in self.lines if isinstance(line, Logged)]

    @functools.cached_property
    def track(self) -> list[Fix]:
        return [fix_of(state) for state in self.frames if state.tick % FIX_TICKS == 0]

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
        return Scenario(document, plan, world.ships[0], world.harbour, world.others)


def read_recording(path: Path) -> Recording:
    first, *rest = lines_of(read_bytes(path, LARGEST_MB), path)
    header = _header(first, path)
    lines: list[Line] = []
    for number, text in enumerate(rest, 2):
        try:
            if text.strip():
                lines.append(_LINE.decode(text))
        except _DAMAGE as error:
            if number <= len(rest):  # the last line has no end, so it was cut off as it was written
                raise InputError(
                    f"{path}, line {number}: is damaged ({error}). Delete that line to keep the rest."
                ) from None
            remark(f"{path}, line {number}: was cut off, and is left out.")
    recording = Recording(path, header, lines)
    ticks = [state.tick for state in recording.frames]
    if not ticks:
        raise InputError(f"{path}: holds no track. The run ended before it began, so there is nothing to open.")
    if ticks != sorted(ticks) or not 0 <= ticks[0] <= ticks[-1] <= LONGEST_RUN * TICKS_PER_SECOND:
        raise InputError(f"{path}: its track is out of order. Open the recording as it was written.")
    return recording


def _header(text: str, path: Path) -> Header:
    try:
        Document(msgspec.json.decode(text, type=dict), str(path)).check_format(FORMAT)
        if isinstance(header := _LINE.decode(text), Header):
            return header
    except _DAMAGE:
        pass
    raise InputError(f"{path}, line 1: is not the start of a Deadslow recording. Give a file written by a run.")
