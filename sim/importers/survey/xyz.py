"""The rows of a text file of soundings, a batch at a time, however large it is."""

import csv
import gzip
import io
import itertools
import re
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sim.base.errors import InputError, error_reason
from sim.base.kernel import Floats
from sim.files.cells import readings_of
from sim.files.numbers import decimal_mark, parse_number, parse_position
from sim.files.text import encoding_of
from sim.importers.survey.survey_file import DepthSense, metres_in, sense_named

# JOINED How a text file of soundings is laid out, as its first lines show.

_COMMENTS = ("#", "//", "%", "!")
_DELIMITERS = (";", "\t", "|", ",", None)  # None is any white space
_LONGITUDE, _LATITUDE = ("lon", "long", "lng", "longitude"), ("lat", "latitude")
_EAST = (*_LONGITUDE, "easting", "eastings", "east", "x", "e", "xcoord", "rechtswert")
_NORTH = (*_LATITUDE, "northing", "northings", "north", "y", "n", "ycoord", "hochwert")
_NOT_THE_DEPTH = ("uncertainty", "error", "std", "stdev", "tide", "water", "accuracy", "quality")
_TITLE_UNIT = re.compile(r"\b(feet|ft|fathoms)\b", re.IGNORECASE)
_NAME_THEM = "Put a line above the figures that names the columns, such as easting,northing,depth_m."


class XyzLayout(NamedTuple):
    first_row: int  # the number of lines before it
    delimiter: str | None
    mark: str  # of decimals
    columns: tuple[int, int, int]  # east, north, and depth or height
    titles: list[str]  # of all the columns; empty where there is no header
    width: int
    preamble: str

    @property
    def names_its_order(self) -> bool:
        """x and y do not: in many countries x is north."""
        return bool(self.titles) and bool(set(_words(self.titles[self.columns[0]])) & set(_EAST) - {"x", "xcoord"})

    @property
    def names_degrees(self) -> bool:
        return bool(self.titles) and bool(set(_words(self.titles[self.columns[0]])) & set(_LONGITUDE))

    @property
    def sense(self) -> DepthSense | None:
        return sense_named(self.titles[self.columns[2]]) if self.titles else None

    @property
    def unit(self) -> str:
        """That in the column's title, or else any but metres of which the lines above it speak."""
        words = _words(self.titles[self.columns[2]])[1:] if self.titles else []
        units = [word for word in words if word != "in" and metres_in(word)]
        return next(iter(units + _TITLE_UNIT.findall(self.preamble)), "")

    def cells(self, line: str) -> list[str]:
        return _cells(line, self.delimiter)


def _cells(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return line.replace('"', " ").split()
    cells = (
        next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if '"' in line else line.split(delimiter)
    )
    return [cell.strip() for cell in cells]


def _words(title: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", title.lower())


def _parse_figure(cell: str, mark: str) -> float:
    """A number, or degrees and minutes. The ValueError says what is wrong."""
    try:
        return parse_number(cell, mark)
    except ValueError:
        if hemisphere := re.search("^[NSEW]|[NSEW]$", cell):
            return parse_position(cell, "lat" if hemisphere[0] in "NS" else "lon")
        raise


def _count_figures(cells: list[str]) -> int:
    count = 0
    for cell in cells:
        try:
            _parse_figure(cell, ".")
        except ValueError:
            continue
        count += 1
    return count


def _find_layout(path: Path, lines: list[str]) -> XyzLayout:
    def rows_with(delimiter: str | None) -> list[int]:
        return [
            number
            for number, line in enumerate(lines)
            if not line.lstrip().startswith(_COMMENTS) and _count_figures(_cells(line, delimiter)) >= 3
        ]

    delimiter = max(_DELIMITERS, key=lambda delimiter: len(rows_with(delimiter)))
    if not (numbers := rows_with(delimiter)):
        raise InputError(
            f"{path}: has no rows of three figures at its start. Give a sounding a line: east, north and depth."
        )
    rows = [_cells(lines[number], delimiter) for number in numbers]
    first = numbers[0]
    while first and _is_damaged_row(lines[first - 1], delimiter, len(rows[0])):
        first -= 1
    above = [line for line in lines[:first] if _words(line)]
    width = max(index + 1 for index, cell in enumerate(rows[0]) if cell)
    titles, columns, preamble = [], None, above
    for index in reversed(range(len(above))):
        if columns := _named_columns(path, found := _titles(above[index], delimiter)):
            titles, preamble = found, above[:index] + above[index + 1 :]
            break
    if columns is None:
        columns = _default_columns(path, rows, numbers[0] + 1, width)
        if above and len(found := _titles(above[-1], delimiter)) == width:
            titles, preamble = found, above[:-1]
    marks = {decimal_mark(row[column]) for row in rows for column in columns if column < len(row)}
    mark = "," if "," in marks and "." not in marks else "."
    return XyzLayout(first, delimiter, mark, columns, titles, width, "\n".join(preamble))


def _is_damaged_row(line: str, delimiter: str | None, width: int) -> bool:
    """It must be read, or refused, and not passed over as a title."""
    cells = _cells(line, delimiter)
    return len(cells) == width and _count_figures(cells) >= 2 and not line.lstrip().startswith(_COMMENTS)


def _titles(line: str, delimiter: str | None) -> list[str]:
    bare = line.strip("\r\n").lstrip("".join(_COMMENTS) + " ")
    if delimiter is None:
        bare = re.sub(r"\s+(?=[(\[])", "", bare)  # a unit in brackets is no column
    return _cells(bare, delimiter)


def _named_columns(path: Path, titles: list[str]) -> tuple[int, int, int] | None:
    words = [_words(title) for title in titles]
    east, north = (
        next((index for name in names for index, own in enumerate(words) if name in own[:2]), None)
        for names in (_EAST, _NORTH)
    )
    if east is None or north is None or east == north:
        return None
    others = [index for index, own in enumerate(words) if own and index not in (east, north)]
    values = [index for index in others if sense_named(titles[index]) or "z" in words[index]] or others
    values = [index for index in values if not set(words[index]) & set(_NOT_THE_DEPTH)] or values
    if len(values) > 1:
        raise InputError(
            f"{path}: the soundings could be in any of the columns {', '.join(repr(titles[i][:30]) for i in values)}. "
            "Call the right one depth or elevation, and rename the others."
        )
    return (east, north, values[0]) if values else None


def _default_columns(path: Path, rows: list[list[str]], line: int, width: int) -> tuple[int, int, int]:
    is_numbered = all(row[0].isdigit() and len(row[0]) < 5 for row in rows[:5])
    if width > 3 and (is_numbered or _count_figures(rows[0][:3]) < 3):
        raise InputError(
            f"{path}, line {line}: which of its {width} columns are the soundings is in doubt. {_NAME_THEM}"
        )
    return 0, 1, 2


_BATCH, _SMALL_BATCH = 500_000, 5_000  # lines
_FIRST_LINES, _FIRST_BYTES = 300, 65_536
_NO_VALUE = ("", "nan", "null", "none", "na", "n/a", "nodata", "-", "*")
_WORKBOOKS = (".xlsx", ".xls")


class XyzBatch(NamedTuple):
    layout: XyzLayout
    rows: Floats  # east, north and value; NaN for a value left blank
    share_read: float


def read_batches(path: Path) -> Iterator[XyzBatch]:
    try:
        with path.open("rb") as file, _open_lines(path, file) as lines:
            size, first = max(path.stat().st_size, 1), list(itertools.islice(lines, _FIRST_LINES))
            layout = _find_layout(path, first)
            rest, number = itertools.chain(first[layout.first_row :], lines), layout.first_row + 1
            while batch := list(itertools.islice(rest, _BATCH)):
                yield XyzBatch(layout, _parse_lines(path, layout, batch, number), file.tell() / size)
                number += len(batch)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: cannot be read ({error_reason(error)}). Copy or download it again.") from None


@contextmanager
def _open_lines(path: Path, file: Any) -> Iterator[Iterator[str]]:
    if path.suffix.lower() in _WORKBOOKS:
        rows = {line.number: "\t".join(line.cells) for line in readings_of(path)[0]}
        yield (rows.get(number + 1, "") for number in range(max(rows, default=0)))
        return
    stream = gzip.GzipFile(fileobj=file) if path.suffix.lower() == ".gz" else file
    start = stream.read(_FIRST_BYTES)
    stream.seek(0)
    if start.startswith(b"PK\x03\x04"):
        raise InputError(f"{path}: is a zip. Unpack it, and give the survey that is in it.")
    if len(start) == _FIRST_BYTES and b"\0" not in start:
        start = start[: start.rfind(b"\n") + 1] or start  # not in the middle of a letter
    try:
        encoding = encoding_of(start, path)
        is_text = "\0" not in start.decode(encoding, "replace")
    except InputError:
        is_text = False
    if not is_text:
        raise InputError(f"{path}: is not text, GeoTIFF or BAG. Export the soundings as XYZ.")
    with io.TextIOWrapper(stream, encoding, errors="replace") as lines:
        yield lines


def _parse_lines(path: Path, layout: XyzLayout, lines: list[str], number: int) -> Floats:
    """NumPy reads clean lines ten times as fast, so only the neighbourhood of an odd one is read with care."""
    try:
        return _parse_with_numpy(layout, lines)
    except ValueError:
        if len(lines) <= _SMALL_BATCH:
            rows = [_parse_line(path, layout, line, at) for at, line in enumerate(lines, number)]
            return np.array([row for row in rows if row], float).reshape(-1, 3)
    starts = range(0, len(lines), _SMALL_BATCH)
    return np.concatenate([_parse_lines(path, layout, lines[at : at + _SMALL_BATCH], number + at) for at in starts])


def _parse_with_numpy(layout: XyzLayout, lines: list[str]) -> Floats:
    if layout.mark == ",":
        if layout.delimiter == "," or any("." in line for line in lines):
            raise ValueError("a point may part thousands")
        lines = [line.replace(",", ".") for line in lines]
    with warnings.catch_warnings(action="ignore"):  # of a batch that is all comments
        if layout.width > 3:
            return np.loadtxt(lines, delimiter=layout.delimiter, usecols=layout.columns, quotechar='"', ndmin=2)
        rows = np.loadtxt(lines, delimiter=layout.delimiter, quotechar='"', ndmin=2)
    if rows.shape[1] != layout.width:
        raise ValueError("not as wide as the first row")
    return rows[:, layout.columns]


def _parse_line(path: Path, layout: XyzLayout, line: str, number: int) -> list[float]:
    """Nothing for a line that holds no sounding, such as the header again where files were joined."""
    bare = line.strip("\ufeff\x1a\r\n")
    cells = layout.cells(bare.partition("#")[0])
    if not any(cells) or bare.lstrip().startswith(_COMMENTS) or cells == layout.titles:
        return []
    width = max(index + 1 for index, cell in enumerate(cells) if cell)
    if len(cells) <= max(layout.columns) or width > max(len(layout.titles), layout.width) == 3:
        raise InputError(
            f"{path}, line {number}: '{bare[:60]}' has {width} of the {layout.width} columns that the first row has. "
            "Mend or delete the line."
        )
    east, north, value = (cells[column] for column in layout.columns)
    if "nan" in (east.lower(), north.lower()):  # as NumPy's reader takes it
        return [np.nan] * 3
    try:
        depth = np.nan if value.lower() in _NO_VALUE else _parse_figure(value, layout.mark)
        return [_parse_figure(east, layout.mark), _parse_figure(north, layout.mark), depth]
    except ValueError as error:
        raise InputError(f"{path}, line {number}: {error}") from None
