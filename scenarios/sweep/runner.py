"""Getting a study's runs sailed: all of them, or just those that close in on a limit."""

import hashlib
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import BinaryIO

import msgspec

from scenarios.definition.overrides import KeyValues
from scenarios.sweep.executors import Executor, Job
from scenarios.sweep.outcome import RunOutcome
from scenarios.sweep.plan import KeyRange, RunSpec, SweepPlan
from scenarios.sweep.worker import OTHER_RELEASE
from sim.base.errors import InputError, error_reason
from sim.base.folders import data_folder
from sim.base.remarks import remark

# JOINED The outcomes of a sweep so far, on disk: so that a stopped sweep can go on, and their shapes take no memory.


class Journal:
    """A line for each run: its name, a tab, and its outcome. It is named after all that the sweep depends on."""

    def __init__(self, identity: bytes) -> None:
        self._path = data_folder() / "sweeps" / f"{hashlib.sha256(identity).hexdigest()[:24]}.jsonl"
        self._offsets: dict[str, int] = {}
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._file: BinaryIO = self._path.open("a+b")
        except OSError as error:
            remark(
                f"{self._path.parent}: cannot be written ({error_reason(error)}), so a stopped sweep must begin again."
            )
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._file.seek(0)
        place = 0
        for line in self._file:
            name, _, text = line.partition(b"\t")
            with suppress(ValueError, msgspec.DecodeError):  # a line that was cut short is sailed again
                if not msgspec.json.decode(text, type=RunOutcome).error:  # and so is one that could not be sailed
                    self._offsets[name.decode()] = place
            place += len(line)

    def __len__(self) -> int:
        return len(self._offsets)

    def __contains__(self, name: str) -> bool:
        return name in self._offsets

    def __getitem__(self, name: str) -> RunOutcome:
        self._file.seek(self._offsets[name])
        return msgspec.json.decode(self._file.readline().partition(b"\t")[2], type=RunOutcome)

    def add(self, name: str, outcome: bytes) -> None:
        line = b"%s\t%s\n" % (name.encode(), outcome)
        try:
            self._file.seek(0, 2)
            self._file.write(b"\n" + line)  # whatever came before may have been cut short
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"{self._path}: cannot be written ({error_reason(error)}). Make room, and give the same command to go on."
            ) from None
        self._offsets[name] = self._file.tell() - len(line)

    def close(self, *, is_finished: bool) -> None:
        with suppress(OSError):
            self._file.close()
            if is_finished or not self._offsets:
                self._path.unlink()


@dataclass
class _Search:
    """Halving the range of one condition, on the belief that a harder value is never easier."""

    condition: KeyValues
    goes: int  # the place among the values of the hardest that is known to be a go, or -1
    fails: int  # and of the easiest that is not
    tried: list[int]

    @property
    def middle(self) -> int:
        return (self.goes + self.fails) // 2


class Sailing:
    def __init__(self, study: SweepPlan, journal: Journal, crew: Executor, progress: Callable[[int], None]) -> None:
        """`progress` is told how many runs are done."""
        self._study, self._journal, self._crew, self._progress = study, journal, crew, progress

    def sail(self) -> list[KeyValues]:
        """Gives the conditions that were sailed, in an order that does not depend on who finished first."""
        if self._study.limit:
            return self._search(self._study.limit)
        conditions: list[KeyValues] = list(self._study.conditions())
        self._sail(conditions)
        return conditions

    def _search(self, limit: KeyRange) -> list[KeyValues]:
        def probe(search: _Search, place: int) -> KeyValues:
            return {**search.condition, limit.name: limit.values[place]}

        searches = [_Search(condition, -1, len(limit.values), []) for condition in self._study.conditions()]
        while open_searches := [search for search in searches if search.fails - search.goes > 1]:
            self._sail([probe(search, search.middle) for search in open_searches])
            for search in open_searches:
                search.tried.append(middle := search.middle)
                if all(self._journal[trip.name].go for trip in self._study.runs_of(probe(search, middle))):
                    search.goes = middle
                else:
                    search.fails = middle
        return [probe(search, place) for search in searches for place in sorted(search.tried)]

    def _sail(self, conditions: Iterable[KeyValues]) -> None:
        trips = (trip for condition in conditions for trip in self._study.runs_of(condition))
        for name, outcome in self._crew.sail(self._jobs(trips)):
            self._journal.add(name, outcome)
            if self._journal[name].error == OTHER_RELEASE:
                raise InputError(f"{OTHER_RELEASE}, and would give other results. Install this one on every worker.")
            self._progress(len(self._journal))

    def _jobs(self, trips: Iterable[RunSpec]) -> Iterator[Job]:
        return ((trip.name, self._study.encode_input(trip)) for trip in trips if trip.name not in self._journal)
