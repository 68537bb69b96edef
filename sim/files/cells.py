"""This is the one table reader: it splits a CSV file, or a workbook's first sheet, into rows of text cells.

It finds the separator by trying each on the head of the file, and it knows what a blank cell is. What makes a good
header differs with the kind of table, so the caller scores each try. The callers are `table.py` (our own tables),
`published_table.py` (tide tables and flow models) and the importer of surveys.
"""

import contextlib
import csv
import datetime
import io
import itertools
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.text import MEGABYTE, decode_text, read_bytes

NumberedRow = tuple[int, list[str]]
"""A row is the number of its first line, and its cells. A plain tuple is quickest, and there may be a million."""
RowTest = Callable[[list[str], int], bool]
"""It is given a line inside a quoted cell, and its row's width. It tells whether that line is really another row."""

SPACES = " "  # as a separator, it stands for any run of white space
END_OF_FILE = "\0"  # a last line of our own, which a quote that is never closed takes in
DATE_OR_TIME = "a date or time, "  # is put before such a cell of a workbook
TOO_MANY_CELLS = "has more cells than the header. If it has decimal commas, put semicolons between the cells."
ZIP_SIGNATURE, _OLD_WORKBOOK_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SEPARATORS = ",;\t|"
_BLANK_WORDS = ("", "nan", "na", "n/a", "#n/a", "<na>", "null", "none", "nodata")
_BLANK_SIGNS = "-–—*:._ \t\n\u00a0"
_LARGEST_UNPACKED_MB, _MOST_COLUMNS = 50, 200
_SAVE_IT = "Save it as .xlsx, with no password, or as CSV."


def is_blank(cell: str, other_words: tuple[str, ...] = ()) -> bool:
    """Tell whether a cell has no value: it is empty, has only signs such as --:--, or has a word such as NaN."""
    word = cell.lower().strip().strip(_BLANK_SIGNS)
    return word in _BLANK_WORDS or word in other_words


def collapse_spaces(cells: list[str]) -> list[str]:
    """Return the cells with no white space at their ends, and with single spaces inside."""
    return [" ".join(cell.split()) for cell in cells]


def find_separator(
    read_head: Callable[[str], list[NumberedRow]], score: Callable[[str, list[NumberedRow]], Any], *, or_spaces: bool
) -> tuple[str, list[NumberedRow]]:
    """Return the separator that gives the file's head the best score, and that head. The first wins a tie."""
    separators = _SEPARATORS + SPACES if or_spaces else _SEPARATORS
    return max(((separator, read_head(separator)) for separator in separators), key=lambda tried: score(*tried))


def split_line(line: str, separator: str) -> list[str]:
    """Return the cells of one line, for a file in which no cell runs over several lines."""
    if separator == SPACES:
        return line.replace('"', " ").split()
    cells = next(_csv_reader([line], separator)) if '"' in line else line.split(separator)
    return [cell.strip() for cell in cells]


class TableSource:
    """This holds a CSV file or a workbook, and splits it by any separator. A workbook ignores the separator."""

    def __init__(self, path: Path, limit_mb: float = 2, split_at_spaces: Callable[[str], list[str]] = str.split):
        data = read_bytes(path, limit_mb)
        if data.startswith(_OLD_WORKBOOK_SIGNATURE):
            raise InputError(f"{path}: is an old or locked Excel workbook. {_SAVE_IT}")
        self.path, self._split_at_spaces = path, split_at_spaces
        self._content = _read_workbook(data, path) if data.startswith(ZIP_SIGNATURE) else decode_text(data, path)

    def rows(self, separator: str, is_row: RowTest | None = None) -> Iterator[NumberedRow]:
        """Return every row as it is written. With `is_row`, refuse a quote that takes in the rows below it."""
        if isinstance(self._content, list):
            return iter(self._content)
        if separator == SPACES:
            return enumerate(map(self._split_at_spaces, _iter_lines(self._content)), 1)
        return self._csv_rows(self._content, separator, is_row)

    def head(self, separator: str, count: int | None = None, is_row: RowTest | None = None) -> list[NumberedRow]:
        """Return those of the first `count` rows that are not empty, with spaces collapsed, up to any open quote."""
        head = []
        with contextlib.suppress(InputError):  # it is raised again by `rows`, if this is the file's separator
            for line, written in itertools.islice(self.rows(separator, is_row), count):
                if any(cells := collapse_spaces(written)):
                    head.append((line, cells))
        return head

    def _csv_rows(self, text: str, separator: str, is_row: RowTest | None) -> Iterator[NumberedRow]:
        reader, line = _csv_reader(itertools.chain(_iter_lines(text), ["\n", END_OF_FILE]), separator), 1
        try:
            for cells in reader:
                if reader.line_num > line:  # a quoted cell runs over several lines
                    inner_lines = (inner for cell in cells for inner in cell.split("\n")[1:])
                    if is_row and any(is_row(inner.split(separator), len(cells)) for inner in inner_lines):
                        raise csv.Error
                    cells[-1] = cells[-1].removesuffix(END_OF_FILE)
                if cells != [END_OF_FILE]:
                    yield line, cells
                line = reader.line_num + 1
        except csv.Error:
            problem = "opens a quote that is not closed. Close it, or remove it."
            raise InputError(f"{self.path}, line {line}: {problem}") from None


def _csv_reader(lines: Iterable[str], separator: str) -> Any:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _iter_lines(text: str) -> Iterator[str]:
    """Yield the lines of a text a piece at a time, since a StringIO of the whole would take four times its size."""
    start, piece = 0, 1_000_000
    while start < len(text):
        end = text.find("\n", start + piece) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def _read_workbook(data: bytes, path: Path) -> list[NumberedRow]:
    """Return the rows of a workbook's first sheet that are not empty."""
    try:
        unpacked_size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked_size > _LARGEST_UNPACKED_MB * MEGABYTE:
            raise InputError(f"{path}: unpacks to over {_LARGEST_UNPACKED_MB} MB. Save the one sheet that is needed.")
        (titles, results), (_, formulas) = _load_sheet(data, results=True), _load_sheet(data, results=False)
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in whichever of the library's parsers meets the damage
        raise InputError(f"{path}: is not a workbook that can be read. {_SAVE_IT}") from None
    if len(titles) > 1:
        remark(f"{path}: only its first sheet, '{titles[0]}', is read, and not {', '.join(map(repr, titles[1:]))}.")
    rows = (list(map(_cell_text, row, written)) for row, written in zip(results, formulas, strict=True))
    return [(line, cells) for line, cells in enumerate(rows, 1) if any(cells)]


def _load_sheet(data: bytes, *, results: bool) -> tuple[list[str], list[tuple[Any, ...]]]:
    """Return the names of all the sheets, and the first one's rows, with either its formulas or their results."""
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles and other things that are not read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
        sheet = book.worksheets[0]
        sheet.reset_dimensions()  # some programs state them wrongly
        rows = [row[:_MOST_COLUMNS] for row in sheet.iter_rows(values_only=True)]
    return [sheet.title for sheet in book.worksheets], rows


def _cell_text(result: object, written: object) -> str:
    """Return a cell as text. A date, or a formula with no result, becomes words that are never taken for a figure."""
    if result is None:
        return "" if written is None else f"a formula with no result, {written}"
    if isinstance(result, datetime.date | datetime.time | datetime.timedelta):
        return f"{DATE_OR_TIME}{result}"
    if isinstance(result, float):
        return f"{result:.15e}" if f"{result}"[-4:-3] == "." else f"{result}"  # 1.234 must never be read as 1234
    return " ".join(str(result).split())
