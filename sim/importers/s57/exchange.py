"""Finding the cells and their updates among files, folders and zips, and checking that each is whole."""

import math
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from sim.base.errors import InputError, reason
from sim.files.ledger import note_input
from sim.files.text import MEGABYTE

LARGEST_MB = 100  # of one file; the standard allows 5
MOST_CELLS = 60
_NAME = re.compile(r"(?!CATALOG\.)([^.].*)\.(\d{3})", re.IGNORECASE)
_LEADER = 24  # bytes that open every ISO 8211 record


class CellFile(NamedTuple):
    cell: str
    number: int  # 0 for the base cell, and then its updates
    origin: str
    data: bytes


def gather(paths: Sequence[Path]) -> list[dict[int, CellFile]]:
    """The files of each cell, by number."""
    cells: dict[str, dict[int, CellFile]] = {}
    for path in paths:
        found = False
        for file in _files_at(path):
            found, first = True, cells.setdefault(file.cell, {}).setdefault(file.number, file)
            if first.data != file.data:
                raise InputError(f"{file.origin}: differs from {first.origin}. Give one edition of each cell.")
            if len(cells) > MOST_CELLS:
                raise InputError(f"{path}: makes more than {MOST_CELLS} cells. Give only those of one port.")
        if not found:
            raise InputError(f"{path}: holds no S-57 cell. Give a file ending in .000, or a folder or a zip with one.")
    for name, files in cells.items():
        if 0 not in files:
            raise InputError(f"{files[min(files)].origin}: is an update with no base cell. Put {name}.000 beside it.")
        for file in files.values():
            count_records(file)
    return list(cells.values())


def _files_at(path: Path) -> Iterator[CellFile]:
    try:
        if not path.exists():
            raise InputError(f"{path}: there is no such file or folder. Check the name.")
        if path.is_dir():
            files = sorted(file for file in path.rglob("*") if file.is_file())
        elif named := _NAME.fullmatch(path.name):
            files = sorted(file for file in path.parent.iterdir() if file.stem.upper() == named[1].upper())
        else:
            files = [path]
        for file in files:
            if file.suffix.lower() == ".zip":
                note_input(file)
                yield from _unzipped(file)
            elif (named := _NAME.fullmatch(file.name)) and file.is_file():
                _check_size(str(file), file.stat().st_size)
                note_input(file)
                yield CellFile(named[1].upper(), int(named[2]), str(file), file.read_bytes())
    except OSError as error:
        raise InputError(
            f"{error.filename or path}: cannot be read ({reason(error)}). Give a file that you may read."
        ) from None


def _unzipped(path: Path) -> Iterator[CellFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            for member in archive.infolist():
                name, origin = PurePosixPath(member.filename.replace("\\", "/")).name, f"{path} ({member.filename})"
                if (named := _NAME.fullmatch(name)) and not member.is_dir():
                    _check_size(origin, member.file_size)
                    yield CellFile(named[1].upper(), int(named[2]), origin, archive.read(member))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{path}: cannot be unzipped ({error}). Download it again, or unzip it first.") from None


def _check_size(origin: str, size: int) -> None:
    if size > LARGEST_MB * MEGABYTE:
        raise InputError(f"{origin}: is over the limit of {LARGEST_MB} MB for a cell. Is it the right file?")


def count_records(file: CellFile) -> float:
    """GDAL reads what it can of a cut file and says nothing, so the chain of records is followed here first."""
    data, place, count = file.data, 0, 0
    if len(data) >= _LEADER and not (data[:5].isdigit() and data[6:7] == b"L"):
        raise InputError(
            f"{file.origin}: is encrypted (S-63), or is not an S-57 cell. Encrypted cells cannot be imported: "
            "use an unencrypted edition."
        )
    while place == 0 or data[place : place + _LEADER].strip(b"\0\x1a^ \r\n"):
        length = int(head) if len(head := data[place : place + 5]) == 5 and head.isdigit() else -1
        if length == 0:  # a record too long for its leader to measure
            return math.inf
        if length < _LEADER or data[place + length - 1 : place + length] != b"\x1e":
            raise InputError(f"{file.origin}: is damaged or cut short, at byte {place}. Download it again.")
        place, count = place + length, count + 1
    return count
