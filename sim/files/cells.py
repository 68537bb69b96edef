"""The cells of a CSV file or of a workbook's first sheet, as text."""

import csv
import datetime
import io
import warnings
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.text import MEGABYTE, decode_text, read_bytes

MOST_ROWS = 10_000
DATE_OR_TIME = "a date or time, "  # before such a cell of a workbook
_LARGEST_MB, _LARGEST_UNPACKED_MB = 2, 50
_MOST_COLUMNS = 200
_DELIMITERS = ",;\t|"
_ZIP, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_END = "\0"  # a last line of our own, which a quote that is never closed would swallow
_SAVE_IT = "Save it as .xlsx, with no password, or as CSV."


class CellRow(NamedTuple):
    number: int
    cells: list[str]
    has_open_quote: bool = False


def readings_of(path: Path) -> list[list[CellRow]]:
    """The rows that are not empty, for each way in which the file might be split into cells."""
    data = read_bytes(path, _LARGEST_MB)
    if (lines := workbook_lines(data, path)) is not None:
        return [lines]
    text = decode_text(data, path)
    return [_split(text, delimiter, path) for delimiter in _DELIMITERS]


def workbook_lines(data: bytes, path: Path) -> list[CellRow] | None:
    """None if it is no workbook."""
    if data.startswith(_OLD_WORKBOOK):
        raise InputError(f"{path}: is an old or locked Excel workbook. {_SAVE_IT}")
    return _first_sheet(data, path) if data.startswith(_ZIP) else None


def collapse_spaces(cell: str) -> str:
    return " ".join(cell.split())


def _split(text: str, delimiter: str, path: Path) -> list[CellRow]:
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    lines, number = [], 1
    try:
        for cells in reader:
            if cells != [_END] and any(map(collapse_spaces, cells)):
                is_open = any(_has_swallowed_rows(cell, delimiter, len(cells)) for cell in cells)
                lines.append(CellRow(number, list(map(collapse_spaces, cells)), is_open))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {number}: {error}. Look for a quote that is not closed.") from None
    return lines


def _has_swallowed_rows(cell: str, delimiter: str, width: int) -> bool:
    """A note may run over several lines, but not over lines that have a row's worth of cells."""
    return _END in cell or any(line.count(delimiter) >= max(width - 1, 1) for line in cell.split("\n")[1:])


def _first_sheet(data: bytes, path: Path) -> list[CellRow]:
    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > (
            _LARGEST_UNPACKED_MB * MEGABYTE
        ):
            raise InputError(f"{path}: unpacks to over {_LARGEST_UNPACKED_MB} MB. Save the one sheet that is needed.")
        (titles, results), (_, formulas) = _sheet(data, results=True), _sheet(data, results=False)
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in whichever of the library's parsers meets the damage
        raise InputError(f"{path}: is not a workbook that can be read. {_SAVE_IT}") from None
    if len(titles) > 1:
        remark(f"{path}: only its first sheet, '{titles[0]}', is read, and not {', '.join(map(repr, titles[1:]))}.")
    lines = [
        CellRow(number, list(map(_cell_text, row, written)))
        for number, (row, written) in enumerate(zip(results, formulas, strict=True), 1)
    ]
    return [line for line in lines if any(line.cells)]


def _sheet(data: bytes, *, results: bool) -> tuple[list[str], list[tuple[Any, ...]]]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles and other things that are not read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
        sheet = book.worksheets[0]
        sheet.reset_dimensions()  # some programs state them wrongly
        rows = [row[:_MOST_COLUMNS] for row in sheet.iter_rows(values_only=True)]
    return [sheet.title for sheet in book.worksheets], rows


def _cell_text(result: object, written: object) -> str:
    """A date, or a formula that was never worked out, becomes words that no reader takes for a figure."""
    if result is None:
        return "" if written is None else f"a formula with no result, {written}"
    if isinstance(result, datetime.date | datetime.time | datetime.timedelta):
        return f"{DATE_OR_TIME}{result}"
    if isinstance(result, float):
        return f"{result:.15e}" if f"{result}"[-4:-3] == "." else f"{result}"  # 1.234 must never be read as 1234
    return collapse_spaces(str(result))
