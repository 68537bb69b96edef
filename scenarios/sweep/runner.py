"""This module has a plan's runs sailed: all of them, or just those that close in on a limit by bisection."""

import hashlib
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import BinaryIO

import msgspec

from scenarios.definition.overrides import KeyValues
from scenarios.sweep.executors import Executor
from scenarios.sweep.outcome import RunOutcome
from scenarios.sweep.plan import KeyRange, SweepPlan
from scenarios.sweep.worker import OTHER_RELEASE
from sim.base.errors import InputError, error_reason
from sim.base.folders import data_folder
from sim.base.remarks import remark


class Journal:
    """This keeps the outcomes on disk, so that a stopped sweep can go on and their shapes take no memory.

    Each line has a run's name, a tab, and its outcome. The file is named after all that the sweep depends on.
    """

    def __init__(self, identity: bytes) -> None:
        self._path = data_folder() / "sweeps" / f"{hashlib.sha256(identity).hexdigest()[:24]}.jsonl"
        self._offsets: dict[str, int] = {}
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._file: BinaryIO = self._path.open("a+b")
        except OSError as error:
            why = error_reason(error)
            remark(f"{self._path.parent}: cannot be written ({why}), so a stopped sweep must begin again.")
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._file.seek(0)
        offset = 0
        for line in self._file:
            name, _, text = line.partition(b"\t")
            with suppress(ValueError, msgspec.DecodeError):  # a line that was cut short is sailed again
                if not msgspec.json.decode(text, type=RunOutcome).error:  # and so is one that could not be sailed
                    self._offsets[name.decode()] = offset
            offset += len(line)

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
                f"{self._path}: cannot be written ({error_reason(error)}). "
                "Make room, and give the same command to go on."
            ) from None
        self._offsets[name] = self._file.tell() - len(line)

    def close(self, *, is_finished: bool) -> None:
        with suppress(OSError):
            self._file.close()
            if is_finished or not self._offsets:
                self._path.unlink()


@dataclass
class _Bisection:
    """This searches the limit's values for one condition. It assumes that a harder value is never easier."""

    condition: KeyValues
    limit: KeyRange
    hardest_go: int  # an index into the limit's values, or -1
    easiest_no_go: int
    tried: list[int]

    @property
    def middle(self) -> int:
        return (self.hardest_go + self.easiest_no_go) // 2

    def condition_at(self, index: int) -> KeyValues:
        return {**self.condition, self.limit.name: self.limit.values[index]}


def sail_plan(plan: SweepPlan, journal: Journal, executor: Executor, tell: Callable[[int], None]) -> list[KeyValues]:
    """Sail what the journal lacks, and `tell` how many runs are done. Return the conditions, in a fixed order."""

    def sail(conditions: list[KeyValues]) -> list[KeyValues]:
        runs = (run for condition in conditions for run in plan.runs_of(condition) if run.name not in journal)
        for name, outcome in executor.sail((run.name, plan.encode_input(run)) for run in runs):
            journal.add(name, outcome)
            if journal[name].error == OTHER_RELEASE:
                raise InputError(f"{OTHER_RELEASE}, and would give other results. Install this one on every worker.")
            tell(len(journal))
        return conditions

    if not plan.limit:
        return sail(list(plan.conditions()))
    searches = [_Bisection(condition, plan.limit, -1, len(plan.limit.values), []) for condition in plan.conditions()]
    while open_searches := [search for search in searches if search.easiest_no_go - search.hardest_go > 1]:
        sail([search.condition_at(search.middle) for search in open_searches])
        for search in open_searches:
            search.tried.append(middle := search.middle)
            if all(journal[run.name].go for run in plan.runs_of(search.condition_at(middle))):
                search.hardest_go = middle
            else:
                search.easiest_no_go = middle
    return [search.condition_at(index) for search in searches for index in sorted(search.tried)]
