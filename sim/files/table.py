"""This module reads a small table whose columns we name, such as trial results. The user is told what is not read."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sim.base.errors import InputError, closest_word
from sim.base.remarks import remark
from sim.files.cells import END_OF_FILE, TOO_MANY_CELLS, NumberedRow, TableSource, collapse_spaces, find_separator
from sim.files.measures import is_same_unit, is_unit, parse_measure, split_key, suggest_key, unit_suffix
from sim.files.numbers import common_decimal_mark

ColumnAliases = Mapping[str, tuple[str, ...]]
"""This gives each column's other names, without a unit. A title may add any unit that converts to the column's."""

_MOST_ROWS = 10_000
_MOST_HEAD_ROWS = 30  # among which the header is looked for
_MOST_LISTED = 8
_ANY_UNIT_COLUMN = "value"  # the column that may be in any unit, since its rows measure different things
_SPREADSHEET_ERROR = re.compile(r"#(N/?[ABDV]|Н/Д|\S+[!?]|#{2,})")  # #N/A, #DIV/0! and ####, in several languages


class _HeaderColumn(NamedTuple):
    name: str
    unit: str  # as its title writes it, if it does


@dataclass(frozen=True)
class TableRow:
    """A row holds its cells under our names for the columns, and knows its file and line for the errors."""

    origin: str
    line: int
    cells: dict[str, str]
    mark: str | None  # the file's decimal mark, where it shows one
    units: Mapping[str, str] = field(default_factory=dict, kw_only=True)  # that the titles name

    def error(self, column: str, problem: str) -> InputError:
        return InputError(f"{self.origin}, line {self.line}: {column}: {problem}")

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str, low: float = -1e12, high: float = 1e12, default: float | None = None) -> float:
        """Return a cell's figure in the unit that the column's name ends in. Refuse one that is out of range."""
        if not self.text(column):
            if default is None:
                raise self.error(column, "is empty. Give a number, or delete the row.")
            return default
        unit = split_key(column).unit
        try:
            value = parse_measure(self.text(column), unit, self.units.get(column, "") if unit else "", self.mark)
        except ValueError as error:
            raise self.error(column, str(error)) from None
        if not low <= value <= high:
            raise self.error(column, f"{value:g} is out of range. Give from {low:g} to {high:g}.")
        return value


def column_key(title: str) -> str:
    """Return a title in the form of a key: Speed (m/s), speed_ms and SPEED MS all become speed_ms."""
    spelt = re.sub("[°º]", " deg", title.lower()).replace("/", "")
    return re.sub(r"[\W_]+", "_", spelt).strip("_")


def format_line_numbers(numbers: Iterable[int]) -> str:
    """Return words such as "lines 3, 7", or "line 3 and 20 more" where there are many."""
    first, *rest = sorted(set(numbers))
    if len(rest) >= _MOST_LISTED:
        return f"line {first} and {len(rest)} more"
    return f"line{'s' if rest else ''} {', '.join(map(str, (first, *rest)))}"


def read_table(path: Path, columns: ColumnAliases, needed: tuple[tuple[str, ...], ...]) -> list[TableRow]:
    """Return the rows below a table's header. Of each group in `needed`, one column must be there."""

    def header_scores(rows: list[NumberedRow]) -> list[int]:
        return [sum(bool(_column_of(cell, columns)) for cell in cells) for _, cells in rows[:_MOST_HEAD_ROWS]]

    file = TableSource(path)
    separator, _ = find_separator(file.head, lambda _, head: max(header_scores(head), default=-1), or_spaces=False)
    collapsed = ((line, collapse_spaces(cells)) for line, cells in file.rows(separator, _is_row))
    rows = [(line, cells) for line, cells in collapsed if any(cells)] or [(1, [])]
    scores = header_scores(rows)
    start = scores.index(max(scores))
    header_line, titles = rows[start]
    header = _read_header(titles, columns, needed, f"{path}, line {header_line}")
    body = {line: cells for line, cells in rows[start + 1 :] if cells != titles}
    comments = {line for line, cells in body.items() if _is_comment(cells, header, needed)}
    body = {line: cells for line, cells in body.items() if line not in comments}
    _check_body(body, titles, path)
    _remark_on_unread(path, rows[:start], titles, header, comments)
    named = {
        line: {column.name: cell for column, cell in zip(header, cells, strict=False) if column}
        for line, cells in body.items()
    }
    mark = common_decimal_mark(cell for cells in named.values() for cell in cells.values())
    units = dict(filter(None, header))
    return [TableRow(str(path), line, cells, mark, units=units) for line, cells in named.items()]


def _is_row(cells: list[str], width: int) -> bool:
    """Tell whether a line in a quote is a row. A note may run on, but not over a row's worth of cells or the end."""
    return cells == [END_OF_FILE] or len(cells) >= max(width, 2)


def _column_of(title: str, columns: ColumnAliases) -> _HeaderColumn | None:
    """Return the column that a title names, or None. Of several, one in our own unit is preferred."""
    key, found = column_key(title), []
    for name, aliases in columns.items():
        stem, unit = split_key(name)
        for alias in (stem, *aliases):
            ending = key.removeprefix(f"{alias}_")
            if key == alias:
                found.append(_HeaderColumn(name, ""))
            elif written := unit_suffix(key, alias, unit):
                found.append(_HeaderColumn(name, written))
            elif name == _ANY_UNIT_COLUMN and ending != key and (is_unit(ending) or ending == "l"):
                found.append(_HeaderColumn(name, ending))
    return max(found, key=lambda column: is_same_unit(column.unit, split_key(column.name).unit), default=None)


def _read_header(
    titles: list[str], columns: ColumnAliases, needed: tuple[tuple[str, ...], ...], where: str
) -> list[_HeaderColumn | None]:
    """Return the column under each title, or None. Refuse a column that is doubled, misspelt or missing."""
    header = [_column_of(title, columns) for title in titles]
    names = [column and column.name for column in header]
    for name in filter(None, names):
        if names.count(name) > 1:
            both = " and ".join(repr(title) for title, other in zip(titles, names, strict=True) if other == name)
            raise InputError(f"{where}: there are two columns for {name}, {both}. Keep one, or rename the other.")
    absent = [
        f"{alias}_{split_key(name).unit}".rstrip("_")
        for name, aliases in columns.items()
        for alias in (split_key(name).stem, *aliases)
        if name not in names
    ]
    for title, column in zip(titles, header, strict=True):
        before_unit = _column_of(re.split(r"[(\[]", title)[0], columns)
        is_misspelt = closest_word(column_key(title), absent, 0.8) or (before_unit and before_unit.name not in names)
        if not column and is_misspelt:  # any other column is the user's own
            raise InputError(f"{where}: '{title}' is not a known column. {suggest_key(column_key(title), absent)}")
    for group in needed:
        if not set(group) & set(names):
            raise InputError(f"{where}: the header has no column {' or '.join(group)}. Add it.")
    return header


def _is_comment(cells: list[str], header: list[_HeaderColumn | None], needed: tuple[tuple[str, ...], ...]) -> bool:
    """Tell whether a row is a comment. A full row is data, unless its # is in a column that is needed."""
    if not cells[0].startswith("#") or (_SPREADSHEET_ERROR.fullmatch(cells[0]) and any(cells[1:])):
        return False
    filled = {column.name for column, cell in zip(header, cells, strict=False) if column and cell}
    is_full = bool(needed) and all(filled & set(group) for group in needed)
    return not is_full or any(header[0] and header[0].name in group for group in needed)


def _check_body(body: dict[int, list[str]], titles: list[str], path: Path) -> None:
    if not 0 < len(body) <= _MOST_ROWS:
        raise InputError(f"{path}: has {len(body)} rows below its header. Give from 1 to {_MOST_ROWS}.")
    for line, cells in body.items():
        if any(cell and not "".join(titles[index:]) for index, cell in enumerate(cells)):
            raise InputError(f"{path}, line {line}: {TOO_MANY_CELLS}")


def _remark_on_unread(
    path: Path, above: list[NumberedRow], titles: list[str], header: list[_HeaderColumn | None], comments: set[int]
) -> None:
    if title_lines := [line for line, cells in above if not cells[0].startswith("#")]:
        remark(f"{path}, {format_line_numbers(title_lines)}: taken as a title above the header, and not read.")
    if comments:
        remark(f"{path}, {format_line_numbers(comments)}: taken as a comment because of the #, and not read.")
    last = max(index for index, title in enumerate(titles) if title)
    unread = [repr(title) if title else f"number {index + 1}" for index, title in enumerate(titles[: last + 1])]
    if unread := [name for name, column in zip(unread, header, strict=False) if not column]:
        remark(f"{path}: columns that are not known, and so not read: {', '.join(unread)}.")
    for title, column in zip(titles, header, strict=True):
        if not column or not (unit := split_key(column.name).unit):
            continue
        if not column.unit:
            remark(f"{path}: the column '{title}' is taken to be in {unit}, as it names no unit.")
        elif not is_same_unit(column.unit, unit):
            remark(f"{path}: the column '{title}' is converted from {column.unit} to {unit}.")
