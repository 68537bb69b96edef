"""Putting a draft on the disk: whole or not at all, and over nothing that the user has not agreed to lose."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from scenarios.library.own_files import own_folder
from sim.base.errors import InputError, reason
from sim.files.ledger import one_command
from sim.files.output import is_built_in, replacing
from sim.link.drafting import WouldReplace


def check_target(path: Path, expected: bytes | None, inputs: list[Path], *, replace: bool) -> None:
    """`expected` is what the draft last read from this file or wrote to it."""
    try:
        if is_built_in(path):
            raise InputError(f"{path.parent} holds Deadslow's own files. Choose another folder.")
        if not path.exists():
            return
        if not path.is_file():
            raise InputError(f"{path.name} is not a file that can hold a scenario. Choose another name.")
        if any(map(path.samefile, inputs)):
            raise InputError(
                f"{path.name} is this exercise's own ship or harbour, and would be lost. Choose another name."
            )
        if not os.access(path, os.W_OK):
            raise InputError(f"{path.name} is read-only. Save under another name.")
        if replace or (expected is not None and path.read_bytes() == expected):
            return
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path.name}: cannot be written ({reason(error)}). Choose another name.") from None
    why = "is there already" if expected is None else "has been changed by another program since you opened it"
    raise WouldReplace(f"{path.name} {why}.")


def write_whole(path: Path, data: bytes) -> None:
    with suppress(OSError):  # writing will say so
        if path.parent == own_folder():
            path.parent.mkdir(parents=True, exist_ok=True)
    # A ledger of its own, since the command has read this file, and is meant to replace it.
    with one_command(), replacing(path) as draft:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # a full disk may not show before
        with suppress(OSError):
            shutil.copymode(path, draft)
