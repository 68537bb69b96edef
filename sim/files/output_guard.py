"""This module notes a command's inputs and outputs, so that no output replaces an input or another output.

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


_files: _CommandFiles | None = None


@contextmanager
def guard_outputs() -> Iterator[None]:
    """Note the inputs and outputs of the one command that runs inside this block."""
    global _files
    outer, _files = _files, _CommandFiles()
    try:
        yield
    finally:
        _files = outer


def identity_of(path: Path) -> FileIdentity:
    """Return a key that is the same for every link to a file and spelling of its name, even before it exists."""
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
    """Note that the command reads a file. Refuse it if it is also an output."""
    if _files:
        identity = identity_of(path)
        if output := _files.outputs.get(identity):
            raise also_input_error(output)
        _files.inputs.add(identity)


def is_input(path: Path) -> bool:
    return _files is not None and identity_of(path) in _files.inputs


def is_output(path: Path) -> bool:
    """Tell whether the command has named this file as an output."""
    return _files is not None and identity_of(path) in _files.outputs


def claim_output(path: Path) -> None:
    """Note that the command will write a file. Refuse it if it is also an input or another output."""
    if is_input(path):
        raise also_input_error(path)
    if is_output(path):
        raise InputError(f"{path}: is named for two outputs, and one would be lost. Give each a name of its own.")
    if _files:
        _files.outputs[identity_of(path)] = path


def release_output(path: Path) -> None:
    """Let the command read its own output, now that the old file of that name is gone."""
    if _files:
        _files.outputs.pop(identity_of(path), None)
