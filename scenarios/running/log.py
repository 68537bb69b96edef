"""A run's log keeps every vessel's bell book and track, and writes the recording."""

from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path

from msgspec import Struct, to_builtins
from msgspec.structs import replace

from scenarios.definition.scenario import Scenario
from scenarios.recording.lines import (
    FIX_TICKS,
    CheckpointLine,
    EntryLine,
    FrameLine,
    HeaderLine,
    RecordingLine,
    fixes_of,
    frame_of,
)
from scenarios.recording.writer import Recorder
from scenarios.running.briefing import setup_of
from sim import orders
from sim.link.messages import TrackFix
from sim.orders.crew.calls import name_of_signal
from sim.physics import fingerprint
from sim.readings.published import Entry, State
from sim.simulation import Simulation


class RunLog:
    """This keeps what has happened in a run. `books` and `tracks` have one list for each vessel."""

    def __init__(self, scenario: Scenario, simulation: Simulation) -> None:
        names, tugs = scenario.names, scenario.spec.tugs
        self._scenario, self._simulation = scenario, simulation
        self._tugs = {str(tug.station): index for index, tug in enumerate(tugs, len(names) - len(tugs))}
        self.books: list[list[Entry]] = [[] for _ in names]
        self.tracks: list[list[TrackFix]] = [[] for _ in names]
        self.recorder: Recorder | None = None

    def begin_recording(self, recorder: Recorder, *, demo: bool) -> None:
        """Write the header of a new recording, and record from now on."""
        self.recorder, scenario = recorder, self._scenario
        header = HeaderLine(
            physics=fingerprint.physics(),
            machine=fingerprint.machine(),
            made=datetime.now(UTC).isoformat(timespec="seconds"),
            demo=demo,
            origin=Path(scenario.document.origin).name,
            scenario=scenario.document.data,
            setup=setup_of(scenario),
            vessels=scenario.names,
        )
        recorder.write(header)

    def resume(self, lines: Iterable[RecordingLine], recorder: Recorder | None) -> None:
        """Fill the log, and the new recording if there is one, with the lines of an earlier recording."""
        self.recorder = recorder
        for line in lines:
            self.add_line(line)

    def add(self, entry: Entry, said: str = "", *, to_all: bool = False) -> None:
        """Put an entry in the books of its own vessel and of the tugs that it names, or else in every book."""
        readers = {entry.vessel, *(self._tugs[station] for station in entry.tugs)}
        if to_all:
            readers = set(range(len(self.books)))
        self.add_line(EntryLine(entry, said, tuple(sorted(readers)) if len(readers) > 1 else ()))

    def add_signal(self, order: orders.Whistle | orders.Bell, sounded: Entry) -> None:
        """Tell the other vessels of a signal that one has sounded."""
        if hearers := tuple(vessel for vessel in range(len(self.books)) if vessel != sounded.vessel):
            text = f"{self._scenario.names[sounded.vessel]} sounds {name_of_signal(order)}"
            self.add_line(EntryLine(replace(sounded, kind="signal", text=text, by=""), books=hearers))

    def add_frame(self, state: State) -> None:
        """Log own ship's state. The other vessels' instruments are read only if there is a recording."""
        self.add_line(frame_of(self._simulation, state) if self.recorder else FrameLine(state))

    def add_checkpoint(self, exercise: Struct, *, demo: bool) -> None:
        if self.recorder:
            simulation, saved = self._simulation, to_builtins(exercise, str_keys=True)
            self.add_line(CheckpointLine(tick=simulation.tick, demo=demo, simulation=simulation.save(), exercise=saved))

    def add_line(self, line: RecordingLine) -> None:
        """Record a line. An entry also goes in its bell books, and a frame adds to the tracks when a fix is due."""
        if isinstance(line, EntryLine):
            for vessel, book in enumerate(self.books):
                if line.is_for(vessel):
                    book.append(line.entry)
        elif isinstance(line, FrameLine) and line.state.tick % FIX_TICKS == 0:
            for vessel, fix in fixes_of(line.state).items():
                self.tracks[vessel].append(fix)
        if self.recorder:
            self.recorder.write(line)

    def flush(self) -> None:
        if self.recorder:
            self.recorder.flush()
