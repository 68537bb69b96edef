"""The outcomes of a sweep so far, on disk: so that a stopped sweep can go on, and their shapes take no memory."""

import hashlib
import tempfile
from contextlib import suppress
from typing import BinaryIO

import msgspec

from scenarios.sweep.outcome import Outcome
from sim.base.errors import InputError, reason
from sim.base.folders import data_folder
from sim.base.remarks import remark


class Journal:
    """A line for each run: its name, a tab, and its outcome. It is named after all that the sweep depends on."""

    def __init__(self, identity: bytes) -> None:
        self._path = data_folder() / "sweeps" / f"{hashlib.sha256(identity).hexdigest()[:24]}.jsonl"
        self._places: dict[str, int] = {}
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._file: BinaryIO = self._path.open("a+b")
        except OSError as error:
            remark(f"{self._path.parent}: cannot be written ({reason(error)}), so a stopped sweep must begin again.")
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._file.seek(0)
        place = 0
        for line in self._file:
            name, _, text = line.partition(b"\t")
            with suppress(ValueError, msgspec.DecodeError):  # a line that was cut short is sailed again
                if not msgspec.json.decode(text, type=Outcome).error:  # and so is one that could not be sailed
                    self._places[name.decode()] = place
            place += len(line)

    def __len__(self) -> int:
        return len(self._places)

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def __getitem__(self, name: str) -> Outcome:
        self._file.seek(self._places[name])
        return msgspec.json.decode(self._file.readline().partition(b"\t")[2], type=Outcome)

    def add(self, name: str, outcome: bytes) -> None:
        line = b"%s\t%s\n" % (name.encode(), outcome)
        try:
            self._file.seek(0, 2)
            self._file.write(b"\n" + line)  # whatever came before may have been cut short
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"{self._path}: cannot be written ({reason(error)}). Make room, and give the same command to go on."
            ) from None
        self._places[name] = self._file.tell() - len(line)

    def close(self, *, is_finished: bool) -> None:
        with suppress(OSError):
            self._file.close()
            if is_finished or not self._places:
                self._path.unlink()
