"""How a text file of soundings is laid out, as its first lines show."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

from sim.base.errors import InputError
from sim.files.degrees import parse_position
from sim.files.numbers import decimal_mark, parse_number
from sim.importers.survey.meaning import Sense, metres_in, sense_named

COMMENTS = ("#", "//", "%", "!")
_DELIMITERS = (";", "\t", "|", ",", None)  # None is any white space
_LONGITUDE, _LATITUDE = ("lon", "long", "lng", "longitude"), ("lat", "latitude")
_EAST = (*_LONGITUDE, "easting", "eastings", "east", "x", "e", "xcoord", "rechtswert")
_NORTH = (*_LATITUDE, "northing", "northings", "north", "y", "n", "ycoord", "hochwert")
_NOT_THE_DEPTH = ("uncertainty", "error", "std", "stdev", "tide", "water", "accuracy", "quality")
_TITLE_UNIT = re.compile(r"\b(feet|ft|fathoms)\b", re.IGNORECASE)
_NAME_THEM = "Put a line above the figures that names the columns, such as easting,northing,depth_m."


class Layout(NamedTuple):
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
    def sense(self) -> Sense | None:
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


def figure_in(cell: str, mark: str) -> float:
    """A number, or degrees and minutes. The ValueError says what is wrong."""
    try:
        return parse_number(cell, mark)
    except ValueError:
        if hemisphere := re.search("^[NSEW]|[NSEW]$", cell):
            return parse_position(cell, "lat" if hemisphere[0] in "NS" else "lon")
        raise


def _figures(cells: list[str]) -> int:
    count = 0
    for cell in cells:
        try:
            figure_in(cell, ".")
        except ValueError:
            continue
        count += 1
    return count


def layout_of(path: Path, lines: list[str]) -> Layout:
    def rows_with(delimiter: str | None) -> list[int]:
        return [
            number
            for number, line in enumerate(lines)
            if not line.lstrip().startswith(COMMENTS) and _figures(_cells(line, delimiter)) >= 3
        ]

    delimiter = max(_DELIMITERS, key=lambda delimiter: len(rows_with(delimiter)))
    if not (numbers := rows_with(delimiter)):
        raise InputError(
            f"{path}: has no rows of three figures at its start. Give a sounding a line: east, north and depth."
        )
    rows = [_cells(lines[number], delimiter) for number in numbers]
    first = numbers[0]
    while first and _is_spoilt_row(lines[first - 1], delimiter, len(rows[0])):
        first -= 1
    above = [line for line in lines[:first] if _words(line)]
    width = max(index + 1 for index, cell in enumerate(rows[0]) if cell)
    titles, columns, preamble = [], None, above
    for index in reversed(range(len(above))):
        if columns := _named_columns(path, found := _titles(above[index], delimiter)):
            titles, preamble = found, above[:index] + above[index + 1 :]
            break
    if columns is None:
        columns = _first_three(path, rows, numbers[0] + 1, width)
        if above and len(found := _titles(above[-1], delimiter)) == width:
            titles, preamble = found, above[:-1]
    marks = {decimal_mark(row[column]) for row in rows for column in columns if column < len(row)}
    mark = "," if "," in marks and "." not in marks else "."
    return Layout(first, delimiter, mark, columns, titles, width, "\n".join(preamble))


def _is_spoilt_row(line: str, delimiter: str | None, width: int) -> bool:
    """It must be read, or refused, and not passed over as a title."""
    cells = _cells(line, delimiter)
    return len(cells) == width and _figures(cells) >= 2 and not line.lstrip().startswith(COMMENTS)


def _titles(line: str, delimiter: str | None) -> list[str]:
    bare = line.strip("\r\n").lstrip("".join(COMMENTS) + " ")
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


def _first_three(path: Path, rows: list[list[str]], line: int, width: int) -> tuple[int, int, int]:
    is_numbered = all(row[0].isdigit() and len(row[0]) < 5 for row in rows[:5])
    if width > 3 and (is_numbered or _figures(rows[0][:3]) < 3):
        raise InputError(
            f"{path}, line {line}: which of its {width} columns are the soundings is in doubt. {_NAME_THEM}"
        )
    return 0, 1, 2
