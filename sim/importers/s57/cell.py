"""This module finds cells among files, folders and zips, applies their updates, and reads them into plain objects."""

import math
import re
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.errors import InputError, error_reason
from sim.files.output_guard import note_input
from sim.files.text import MEGABYTE
from sim.harbour.geojson.properties import DEEPEST, HIGHEST

LARGEST_MB = 100  # of one file; the standard allows 5
MOST_CELLS = 60
_NAME = re.compile(r"(?!CATALOG\.)([^.].*)\.(\d{3})", re.IGNORECASE)
_LEADER = 24  # bytes that open every ISO 8211 record
_RECORD_COUNTS = ("DSSI_NOMR", "DSSI_NOCR", "DSSI_NOGR", "DSSI_NOLR", "DSSI_NOIN", "DSSI_NOCN", "DSSI_NOED")


class CellFile(NamedTuple):
    cell: str
    number: int  # 0 for the base cell, and then its updates
    origin: str
    data: bytes


def find_cells(paths: Sequence[Path]) -> list[dict[int, CellFile]]:
    """Return the files of each cell, by number, after checking that each is whole."""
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
                yield from _files_in_zip(file)
            elif (named := _NAME.fullmatch(file.name)) and file.is_file():
                _check_size(str(file), file.stat().st_size)
                note_input(file)
                yield CellFile(named[1].upper(), int(named[2]), str(file), file.read_bytes())
    except OSError as error:
        raise InputError(
            f"{error.filename or path}: cannot be read ({error_reason(error)}). Give a file that you may read."
        ) from None


def _files_in_zip(path: Path) -> Iterator[CellFile]:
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
    """Count the records of a file, or raise InputError if it is cut short. GDAL would read part of it in silence."""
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


class ChartObject(NamedTuple):
    """An object of a chart has a class (its layer), a shape in longitude and latitude, and attributes."""

    layer: str
    shape: Any
    attributes: dict[str, Any]

    def number(self, name: str) -> float | None:
        try:
            value = float(self.attributes[name])
        except (KeyError, TypeError, ValueError):
            return None
        return value if math.isfinite(value) else None

    def depth(self, name: str) -> float | None:
        """Return a depth, or None if it is unknown. Some producers write a huge number for that."""
        depth = self.number(name)
        return depth if depth is not None and HIGHEST <= depth <= DEEPEST else None

    def text(self, name: str) -> str:
        value = self.attributes.get(name)
        return value.strip() if isinstance(value, str) else ""

    def words(self, name: str) -> list[str]:
        """Return the items of a list attribute, from any of the forms in which GDAL gives one."""
        value = self.attributes.get(name)
        items = value.split(",") if isinstance(value, str) else np.ravel([] if value is None else value).tolist()
        known = [item for item in items if not (isinstance(item, float) and math.isnan(item))]
        return [f"{item:g}" if isinstance(item, float) else str(item).strip() for item in known]

    def codes(self, name: str) -> list[int]:
        return [int(word) for word in self.words(name) if word.isdecimal()]

    def has_code(self, name: str, *codes: int) -> bool:
        return not set(codes).isdisjoint(self.codes(name))


class Cell(NamedTuple):
    title: str
    scale: float
    objects: list[ChartObject]
    warning: str = ""


def read_cell(files: dict[int, CellFile]) -> Cell:
    try:
        from pyogrio import errors
    except ImportError:
        raise InputError("Importing charts needs an extra library. Install it: pip install pyogrio") from None
    with tempfile.TemporaryDirectory(prefix="deadslow-") as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # GDAL remarks on every attribute that its catalogue lacks
        try:
            return _read_with_updates(files, Path(folder) / "CELL.000")
        except (errors.DataSourceError, errors.DataLayerError, IndexError, UnicodeError):
            raise InputError(f"{files[0].origin}: it or one of its updates is damaged. Download them again.") from None


def _read_with_updates(files: dict[int, CellFile], path: Path) -> Cell:
    from pyogrio import list_layers

    base = files[0]
    path.write_bytes(base.data)
    about = _read_layer(path, "DSID")[0]
    issued, last = int(about.number("DSID_UPDN") or 0), max(files)  # a re-issued cell holds its earlier updates
    stated_count = sum(about.number(count) or 0 for count in _RECORD_COUNTS)
    is_short = count_records(base) < stated_count  # or its producer miscounted
    warning = f"Warning: {base.origin} has fewer records than it says, and may be cut short. Download it again."
    for number in range(issued + 1, last + 1):
        if number not in files:
            raise InputError(
                f"{base.origin}: update {base.cell}.{number:03} is missing, though .{last:03} is there. "
                "Download the cell again with all its updates."
            )
        path.with_suffix(f".{number - issued:03}").write_bytes(files[number].data)
    about = _read_layer(path, "DSID")[0]
    reached = int(about.number("DSID_UPDN") or 0)
    if about.text("DSID_EDTN") == "0":
        raise InputError(f"{base.origin}: its producer has cancelled this cell. Download the cells that replace it.")
    if reached < last:
        raise InputError(
            f"{files[reached + 1].origin}: does not fit its base cell: it is damaged, or for another edition. "
            "Download the cell again with all its updates."
        )
    objects = [item for name, _ in list_layers(path) if name != "DSID" for item in _read_layer(path, name)]
    title = f"{base.cell} edition {about.text('DSID_EDTN')}, update {reached}"
    objects = [item for item in objects if item.shape is not None]
    return Cell(title, about.number("DSPM_CSCL") or 1e6, objects, warning if is_short else "")


def _read_layer(path: Path, name: str) -> list[ChartObject]:
    from pyogrio.raw import read

    meta, _, geometries, columns = read(path, layer=name)
    shapes = [None] * len(columns[0]) if geometries is None else shapely.from_wkb(geometries, on_invalid="fix")
    fields = [field.upper() for field in meta["fields"]]  # inland charts write theirs in lower case
    shapes = [None if shape is None or shape.is_empty else shape for shape in shapes]
    rows = zip(shapes, *(column.tolist() for column in columns), strict=True)
    return [ChartObject(name.upper(), shape, dict(zip(fields, row, strict=True))) for shape, *row in rows]
