"""This module reads a text file of soundings in batches, however large it is. Its first lines show its layout."""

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
from sim.files.cells import SPACES, ZIP_SIGNATURE, NumberedRow, TableSource, find_separator, is_blank, split_line
from sim.files.numbers import common_decimal_mark, parse_number, parse_position
from sim.files.text import encoding_of
from sim.importers.survey.survey_file import DepthSense, metres_in, sense_named

_COMMENTS = ("#", "//", "%", "!")
_LONGITUDE, _LATITUDE = ("lon", "long", "lng", "longitude"), ("lat", "latitude")
_EAST = (*_LONGITUDE, "easting", "eastings", "east", "x", "e", "xcoord", "rechtswert")
_NORTH = (*_LATITUDE, "northing", "northings", "north", "y", "n", "ycoord", "hochwert")
_NOT_THE_DEPTH = ("uncertainty", "error", "std", "stdev", "tide", "water", "accuracy", "quality")
_TITLE_UNIT = re.compile(r"\b(feet|ft|fathoms)\b", re.IGNORECASE)
_NAME_THEM = "Put a line above the figures that names the columns, such as easting,northing,depth_m."

_BATCH, _SMALL_BATCH = 500_000, 5_000  # lines
_FIRST_LINES, _FIRST_BYTES = 300, 65_536
_WORKBOOKS = (".xlsx", ".xls")


class XyzLayout(NamedTuple):
    """A layout says where a file's soundings begin, and how their lines are written."""

    first_row: int  # the number of lines before it
    separator: str
    mark: str  # of decimals
    columns: tuple[int, int, int]  # east, north, and depth or height
    titles: list[str]  # of all the columns; empty where there is no header
    width: int
    preamble: str

    @property
    def names_its_order(self) -> bool:
        """Tell whether the titles say which column is east. In many countries x is north."""
        return bool(self.titles) and bool(set(_words(self.titles[self.columns[0]])) & set(_EAST) - {"x", "xcoord"})

    @property
    def names_degrees(self) -> bool:
        return bool(self.titles) and bool(set(_words(self.titles[self.columns[0]])) & set(_LONGITUDE))

    @property
    def sense(self) -> DepthSense | None:
        return sense_named(self.titles[self.columns[2]]) if self.titles else None

    @property
    def unit(self) -> str:
        """Return the unit in the depths' title, or else feet or fathoms if the lines above name them, or ""."""
        words = _words(self.titles[self.columns[2]])[1:] if self.titles else []
        units = [word for word in words if word != "in" and metres_in(word)]
        return next(iter(units + _TITLE_UNIT.findall(self.preamble)), "")


class XyzBatch(NamedTuple):
    layout: XyzLayout
    rows: Floats  # east, north and value; NaN for a value left blank
    share_read: float


def read_batches(path: Path) -> Iterator[XyzBatch]:
    """Yield the rows of a text file, a gzipped one or a workbook, in batches."""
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
        rows = {line: "\t".join(cells) for line, cells in TableSource(path).head(",")}
        yield (rows.get(number + 1, "") for number in range(max(rows, default=0)))
        return
    stream = gzip.GzipFile(fileobj=file) if path.suffix.lower() == ".gz" else file
    start = stream.read(_FIRST_BYTES)
    stream.seek(0)
    if start.startswith(ZIP_SIGNATURE):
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


def _find_layout(path: Path, lines: list[str]) -> XyzLayout:
    def soundings_with(separator: str) -> list[NumberedRow]:
        rows = ((number, split_line(line, separator)) for number, line in enumerate(lines, 1) if not _is_comment(line))
        return [(number, cells) for number, cells in rows if _count_figures(cells) >= 3]

    # A comma or a space may be part of a number, so any other separator wins a tie with them.
    separator, soundings = find_separator(
        soundings_with, lambda tried, rows: (len(rows), tried not in (",", SPACES)), or_spaces=True
    )
    if not soundings:
        raise InputError(
            f"{path}: has no rows of three figures at its start. Give a sounding a line: east, north and depth."
        )
    first_line, rows = soundings[0][0], [cells for _, cells in soundings]
    first = first_line - 1
    while first and _is_damaged_row(lines[first - 1], separator, len(rows[0])):
        first -= 1
    above = [line for line in lines[:first] if _words(line)]
    width = max(index + 1 for index, cell in enumerate(rows[0]) if cell)
    titles, columns, preamble = [], None, above
    for index in reversed(range(len(above))):
        if columns := _named_columns(path, found := _titles(above[index], separator)):
            titles, preamble = found, above[:index] + above[index + 1 :]
            break
    if columns is None:
        columns = _default_columns(path, rows, first_line, width)
        if above and len(found := _titles(above[-1], separator)) == width:
            titles, preamble = found, above[:-1]
    mark = common_decimal_mark(row[column] for row in rows for column in columns if column < len(row)) or "."
    return XyzLayout(first, separator, mark, columns, titles, width, "\n".join(preamble))


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(_COMMENTS)


def _is_damaged_row(line: str, separator: str, width: int) -> bool:
    """Tell whether a line is a sounding with a bad cell. It is read or refused, and not taken for a title."""
    cells = split_line(line, separator)
    return len(cells) == width and _count_figures(cells) >= 2 and not _is_comment(line)


def _titles(line: str, separator: str) -> list[str]:
    bare = line.strip("\r\n").lstrip("".join(_COMMENTS) + " ")
    if separator == SPACES:
        bare = re.sub(r"\s+(?=[(\[])", "", bare)  # a unit in brackets is no column
    return split_line(bare, separator)


def _words(title: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", title.lower())


def _named_columns(path: Path, titles: list[str]) -> tuple[int, int, int] | None:
    """Return the columns of east, north and depth if the titles name them, or None."""
    words = [_words(title) for title in titles]
    east, north = (
        next((index for name in names for index, its_words in enumerate(words) if name in its_words[:2]), None)
        for names in (_EAST, _NORTH)
    )
    if east is None or north is None or east == north:
        return None
    others = [index for index, its_words in enumerate(words) if its_words and index not in (east, north)]
    values = [index for index in others if sense_named(titles[index]) or "z" in words[index]] or others
    values = [index for index in values if not set(words[index]) & set(_NOT_THE_DEPTH)] or values
    if len(values) > 1:
        raise InputError(
            f"{path}: the soundings could be in any of the columns {', '.join(repr(titles[i][:30]) for i in values)}. "
            "Call the right one depth or elevation, and rename the others."
        )
    return (east, north, values[0]) if values else None


def _default_columns(path: Path, rows: list[list[str]], line: int, width: int) -> tuple[int, int, int]:
    """Return the first three columns, unless a wider file may begin with a point's number or name."""
    is_numbered = all(row[0].isdigit() and len(row[0]) < 5 for row in rows[:5])
    if width > 3 and (is_numbered or _count_figures(rows[0][:3]) < 3):
        raise InputError(
            f"{path}, line {line}: which of its {width} columns are the soundings is in doubt. {_NAME_THEM}"
        )
    return 0, 1, 2


def _count_figures(cells: list[str]) -> int:
    count = 0
    for cell in cells:
        try:
            _parse_figure(cell, ".")
        except ValueError:
            continue
        count += 1
    return count


def _parse_figure(cell: str, mark: str) -> float:
    """Parse a number, or degrees and minutes. The ValueError says what is wrong."""
    try:
        return parse_number(cell, mark)
    except ValueError:
        if hemisphere := re.search("^[NSEW]|[NSEW]$", cell):
            return parse_position(cell, "lat" if hemisphere[0] in "NS" else "lon")
        raise


def _parse_lines(path: Path, layout: XyzLayout, lines: list[str], number: int) -> Floats:
    """Parse lines with NumPy, which is ten times as fast. Only those near an odd one are parsed singly."""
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
        if layout.separator == "," or any("." in line for line in lines):
            raise ValueError("a point may separate thousands")
        lines = [line.replace(",", ".") for line in lines]
    between = None if layout.separator == SPACES else layout.separator
    with warnings.catch_warnings(action="ignore"):  # of a batch that is all comments
        if layout.width > 3:
            return np.loadtxt(lines, delimiter=between, usecols=layout.columns, quotechar='"', ndmin=2)
        rows = np.loadtxt(lines, delimiter=between, quotechar='"', ndmin=2)
    if rows.shape[1] != layout.width:
        raise ValueError("not as wide as the first row")
    return rows[:, layout.columns]


def _parse_line(path: Path, layout: XyzLayout, line: str, number: int) -> list[float]:
    """Return east, north and value, or [] for a line with no sounding, such as the header of a joined file."""
    bare = line.strip("\ufeff\x1a\r\n")
    cells = split_line(bare.partition("#")[0], layout.separator)
    if not any(cells) or _is_comment(bare) or cells == layout.titles:
        return []
    width = max(index + 1 for index, cell in enumerate(cells) if cell)
    has_three_columns = max(len(layout.titles), layout.width) == 3
    if len(cells) <= max(layout.columns) or (has_three_columns and width > 3):
        raise InputError(
            f"{path}, line {number}: '{bare[:60]}' has {width} of the {layout.width} columns that the first row has. "
            "Mend or delete the line."
        )
    east, north, value = (cells[column] for column in layout.columns)
    if "nan" in (east.lower(), north.lower()):  # as NumPy's reader takes it
        return [np.nan] * 3
    try:
        depth = np.nan if is_blank(value) else _parse_figure(value, layout.mark)
        return [_parse_figure(east, layout.mark), _parse_figure(north, layout.mark), depth]
    except ValueError as error:
        raise InputError(f"{path}, line {number}: {error}") from None
