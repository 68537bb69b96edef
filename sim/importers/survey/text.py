"""The rows of a text file of soundings, a batch at a time, however large it is."""

import gzip
import io
import itertools
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sim.base.errors import InputError, reason
from sim.base.kernel import Floats
from sim.files.cells import readings_of
from sim.files.text import encoding_of
from sim.importers.survey.layout import COMMENTS, Layout, figure_in, layout_of

_BATCH, _SMALL_BATCH = 500_000, 5_000  # lines
_FIRST_LINES, _FIRST_BYTES = 300, 65_536
_NO_VALUE = ("", "nan", "null", "none", "na", "n/a", "nodata", "-", "*")
_WORKBOOKS = (".xlsx", ".xls")


class Batch(NamedTuple):
    layout: Layout
    rows: Floats  # east, north and value; NaN for a value left blank
    share_read: float


def batches_of(path: Path) -> Iterator[Batch]:
    try:
        with path.open("rb") as file, _lines_of(path, file) as lines:
            size, first = max(path.stat().st_size, 1), list(itertools.islice(lines, _FIRST_LINES))
            layout = layout_of(path, first)
            rest, number = itertools.chain(first[layout.first_row :], lines), layout.first_row + 1
            while batch := list(itertools.islice(rest, _BATCH)):
                yield Batch(layout, _rows(path, layout, batch, number), file.tell() / size)
                number += len(batch)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: cannot be read ({reason(error)}). Copy or download it again.") from None


@contextmanager
def _lines_of(path: Path, file: Any) -> Iterator[Iterator[str]]:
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


def _rows(path: Path, layout: Layout, lines: list[str], number: int) -> Floats:
    """NumPy reads clean lines ten times as fast, so only the neighbourhood of an odd one is read with care."""
    try:
        return _clean_rows(layout, lines)
    except ValueError:
        if len(lines) <= _SMALL_BATCH:
            rows = [_row(path, layout, line, at) for at, line in enumerate(lines, number)]
            return np.array([row for row in rows if row], float).reshape(-1, 3)
    starts = range(0, len(lines), _SMALL_BATCH)
    return np.concatenate([_rows(path, layout, lines[at : at + _SMALL_BATCH], number + at) for at in starts])


def _clean_rows(layout: Layout, lines: list[str]) -> Floats:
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


def _row(path: Path, layout: Layout, line: str, number: int) -> list[float]:
    """Nothing for a line that holds no sounding, such as the header again where files were joined."""
    bare = line.strip("\ufeff\x1a\r\n")
    cells = layout.cells(bare.partition("#")[0])
    if not any(cells) or bare.lstrip().startswith(COMMENTS) or cells == layout.titles:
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
        depth = np.nan if value.lower() in _NO_VALUE else figure_in(value, layout.mark)
        return [figure_in(east, layout.mark), figure_in(north, layout.mark), depth]
    except ValueError as error:
        raise InputError(f"{path}, line {number}: {error}") from None
