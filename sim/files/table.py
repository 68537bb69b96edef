"""A table as a spreadsheet or a person saved it. Whatever in it is not read is named."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sim.base.errors import InputError, closest_word
from sim.base.remarks import remark
from sim.files.cells import MOST_ROWS, CellRow, readings_of
from sim.files.measures import is_same_unit, is_unit, parse_measure, split_key, suggest_key, unit_suffix
from sim.files.numbers import decimal_mark

ColumnAliases = Mapping[str, tuple[str, ...]]
"""Each column's other names, without a unit. Any of them may end in a unit that converts to the column's own."""

_MOST_HEAD_ROWS = 30  # rows above the header
_MOST_LISTED = 8
_ANY_UNIT_COLUMN = "value"  # the column that may be in any unit, since its rows measure different things
_SPREADSHEET_ERROR = re.compile(r"#(N/?[ABDV]|Н/Д|\S+[!?]|#{2,})")  # #N/A, #DIV/0! and ####, in several languages


class _HeaderColumn(NamedTuple):
    name: str
    unit: str  # as its title writes it, if it does


@dataclass(frozen=True)
class TableRow:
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
        """In the unit that the column's own name ends in."""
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
    """Speed (m/s), speed_ms and SPEED MS are all one."""
    spelt = re.sub("[°º]", " deg", title.lower()).replace("/", "")
    return re.sub(r"[\W_]+", "_", spelt).strip("_")


def format_line_numbers(numbers: Iterable[int]) -> str:
    first, *rest = sorted(set(numbers))
    if len(rest) >= _MOST_LISTED:
        return f"line {first} and {len(rest)} more"
    return f"line{'s' if rest else ''} {', '.join(map(str, (first, *rest)))}"


def read_table(path: Path, columns: ColumnAliases, needed: tuple[tuple[str, ...], ...]) -> list[TableRow]:
    """Of each group in `needed`, one column must be there."""
    _, lines, start = max(
        ((sum(bool(_column_of(cell, columns)) for cell in line.cells), lines, index)
         for lines in readings_of(path) for index, line in enumerate(lines[:_MOST_HEAD_ROWS])),
        key=lambda found: found[0],
        default=(0, [CellRow(1, [])], 0),
    )  # fmt: skip
    for line in lines:
        if line.has_open_quote:
            raise InputError(f"{path}, line {line.number}: opens a quote that is not closed. Close it, or remove it.")
    titles = lines[start].cells
    header = _read_header(titles, columns, needed, f"{path}, line {lines[start].number}")
    body = [line for line in lines[start + 1 :] if line.cells != titles]
    comments = {line.number for line in body if _is_comment(line.cells, header, needed)}
    body = [line for line in body if line.number not in comments]
    _check_body(body, titles, path)
    _remark_on_unread(path, lines[:start], titles, header, comments)
    kept = [{own.name: cell for own, cell in zip(header, line.cells, strict=False) if own} for line in body]
    marks = {decimal_mark(cell) for cells in kept for cell in cells.values()} - {None}
    mark, units = marks.pop() if len(marks) == 1 else None, dict(filter(None, header))
    return [TableRow(str(path), line.number, cells, mark, units=units) for line, cells in zip(body, kept, strict=True)]


def _column_of(title: str, columns: ColumnAliases) -> _HeaderColumn | None:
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
    return max(found, key=lambda own: is_same_unit(own.unit, split_key(own.name).unit), default=None)


def _read_header(
    titles: list[str], columns: ColumnAliases, needed: tuple[tuple[str, ...], ...], where: str
) -> list[_HeaderColumn | None]:
    header = [_column_of(title, columns) for title in titles]
    names = [own.name for own in header if own]
    for name in names:
        if names.count(name) > 1:
            both = " and ".join(
                repr(title) for title, own in zip(titles, header, strict=True) if own and own.name == name
            )
            raise InputError(f"{where}: there are two columns for {name}, {both}. Keep one, or rename the other.")
    absent = [
        f"{alias}_{split_key(name).unit}".rstrip("_")
        for name, aliases in columns.items()
        for alias in (split_key(name).stem, *aliases)
        if name not in names
    ]
    for title, own in zip(titles, header, strict=True):
        before_unit = _column_of(re.split(r"[(\[]", title)[0], columns)
        is_slip = closest_word(column_key(title), absent, 0.8) or (before_unit and before_unit.name not in names)
        if not own and is_slip:  # any other column is the user's own
            raise InputError(f"{where}: '{title}' is not a known column. {suggest_key(column_key(title), absent)}")
    for group in needed:
        if not set(group) & set(names):
            raise InputError(f"{where}: the header has no column {' or '.join(group)}. Add it.")
    return header


def _is_comment(cells: list[str], header: list[_HeaderColumn | None], needed: tuple[tuple[str, ...], ...]) -> bool:
    """A full row is data, unless its # stands where it can only have been put to strike the row out."""
    if not cells[0].startswith("#") or (_SPREADSHEET_ERROR.fullmatch(cells[0]) and any(cells[1:])):
        return False
    filled = {own.name for own, cell in zip(header, cells, strict=False) if own and cell}
    is_full = bool(needed) and all(filled & set(group) for group in needed)
    return not is_full or any(header[0] and header[0].name in group for group in needed)


def _check_body(body: list[CellRow], titles: list[str], path: Path) -> None:
    if not 0 < len(body) <= MOST_ROWS:
        raise InputError(f"{path}: has {len(body)} rows below its header. Give from 1 to {MOST_ROWS}.")
    for line in body:
        if any(cell and not "".join(titles[place:]) for place, cell in enumerate(line.cells)):
            raise InputError(
                f"{path}, line {line.number}: has more cells than the header. "
                "If it has decimal commas, put semicolons between the cells."
            )


def _remark_on_unread(
    path: Path, above: list[CellRow], titles: list[str], header: list[_HeaderColumn | None], comments: set[int]
) -> None:
    if title_lines := [line.number for line in above if not line.cells[0].startswith("#")]:
        remark(f"{path}, {format_line_numbers(title_lines)}: taken as a title above the header, and not read.")
    if comments:
        remark(f"{path}, {format_line_numbers(comments)}: taken as a comment because of the #, and not read.")
    last = max(place for place, title in enumerate(titles) if title)
    unread = [repr(title) if title else f"number {place + 1}" for place, title in enumerate(titles[: last + 1])]
    if unread := [name for name, own in zip(unread, header, strict=False) if not own]:
        remark(f"{path}: columns that are not known, and so not read: {', '.join(unread)}.")
    for title, own in zip(titles, header, strict=True):
        if own and (unit := split_key(own.name).unit) and not is_same_unit(own.unit, unit):
            how = f"converted from {own.unit} to {unit}" if own.unit else f"taken to be in {unit}, as it names no unit"
            remark(f"{path}: the column '{title}' is {how}.")
