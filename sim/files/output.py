"""This module writes results. A file is replaced whole or not at all."""

import csv
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from sim.base.errors import InputError, error_reason
from sim.base.folders import cache_root
from sim.files import output_guard

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_PACKAGES = [Path(__file__).resolve().parents[2] / name for name in ("sim", "scenarios", "controls", "render")]


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Yield the path of a draft to write, and put the draft in the file's place once it is complete."""
    target = path.resolve()
    if target.is_dir():
        raise InputError(f"{path}: is a folder. Give the name of a file to write.")
    if target.is_file() and output_guard.is_input(path) and not target.is_relative_to(cache_root().resolve()):
        raise output_guard.also_input_error(path)
    is_device = path.exists() and not path.is_file()
    draft = path if is_device else target.with_name(f".{os.getpid()}.{target.name}")
    try:
        yield draft
        if not is_device:
            output_guard.release_output(path)
            draft.replace(target)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error_reason(error)}). Choose a folder that exists and has room."
        ) from None
    finally:
        if not is_device:
            with suppress(OSError):
                draft.unlink()


def write_text(path: Path, text: str) -> None:
    """Write a whole file as UTF-8, with Unix line ends."""
    with atomic_write(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")


@contextmanager
def csv_writer(path: Path, header: Sequence[str]) -> Iterator[Callable[[Sequence[object]], None]]:
    """Start a CSV file with this header, and yield a function that writes one row."""
    with atomic_write(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        yield lambda row: writer.writerow([_escape_formula(cell) for cell in row])


def _escape_formula(cell: object) -> object:
    """Keep a spreadsheet from taking a user's text for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def check_writable(path: Path | None, *inputs: Path) -> None:
    """Refuse an output before the work is done rather than after. Call it once for each, before loading anything.

    Within a command, whatever `sim.files.text` reads before or after is an input; `inputs` are any others.
    """
    if path is None:
        return
    try:
        _check_folder(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error_reason(error)}). Choose another name.") from None
    if path.is_file():
        if output_guard.identity_of(path) in map(output_guard.identity_of, inputs):
            raise output_guard.also_input_error(path)
        if is_built_in(path):
            raise InputError(f"{path}: is one of Deadslow's own files, and would be lost. Choose another name.")
    elif path.exists():  # a device or a pipe, which keeps nothing to lose
        return
    output_guard.claim_output(path)


def is_built_in(path: Path) -> bool:
    """Tell whether a path lies in the folders of Deadslow's own files."""
    return any(path.resolve().is_relative_to(package) for package in _PACKAGES)


def _check_folder(path: Path) -> None:
    if path.is_dir() or not path.parent.is_dir():
        problem = "is a folder" if path.is_dir() else f"the folder {path.parent} does not exist"
        raise InputError(f"{path}: {problem}. Give the name of a file in a folder that exists.")
    with suppress(FileNotFoundError):
        path.stat()  # raises for a link that leads back to itself
