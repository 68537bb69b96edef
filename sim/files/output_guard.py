"""Which files a command reads and which it is to write, so that no output replaces an input or another output.

A command names its outputs first and then loads its inputs, so a clash shows before any work is done. Outside a
command nothing is noted: a program may write what it has read.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from sim.base.errors import InputError

FileIdentity = str | tuple[int, int]


@dataclass
class _CommandFiles:
    inputs: set[FileIdentity] = field(default_factory=set)
    outputs: dict[FileIdentity, Path] = field(default_factory=dict)


_ledger: _CommandFiles | None = None


@contextmanager
def guard_outputs() -> Iterator[None]:
    global _ledger
    outer, _ledger = _ledger, _CommandFiles()
    try:
        yield
    finally:
        _ledger = outer


def identity_of(path: Path) -> FileIdentity:
    """The same for every link to a file and every spelling of its name, even before it exists."""
    try:
        status = path.stat()
        if status.st_ino:  # some network drives number no files
            return status.st_dev, status.st_ino
    except OSError:
        pass
    name = os.path.realpath(path)
    return name.casefold() if sys.platform in ("win32", "darwin") else name


def also_input_error(path: Path) -> InputError:
    return InputError(f"{path}: is also an input, and would be lost. Choose another name.")


def note_input(path: Path) -> None:
    if _ledger:
        identity = identity_of(path)
        if output := _ledger.outputs.get(identity):
            raise also_input_error(output)
        _ledger.inputs.add(identity)


def is_input(path: Path) -> bool:
    return _ledger is not None and identity_of(path) in _ledger.inputs


def is_output(path: Path) -> bool:
    return _ledger is not None and identity_of(path) in _ledger.outputs


def claim_output(path: Path) -> None:
    if is_input(path):
        raise also_input_error(path)
    if is_output(path):
        raise InputError(f"{path}: is named for two outputs, and one would be lost. Give each a name of its own.")
    if _ledger:
        _ledger.outputs[identity_of(path)] = path


def release_output(path: Path) -> None:
    """Let the command read its own work, once whatever had that name is out of the way."""
    if _ledger:
        _ledger.outputs.pop(identity_of(path), None)
