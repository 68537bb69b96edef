"""A flow model's rows as arrays, read many at a time."""

import itertools
import re
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import Floats
from sim.files.degrees import parse_position
from sim.files.measures import parse_measure
from sim.files.numbers import decimal_mark, parse_number
from sim.tides.sheet import Sheet
from sim.tides.time_columns import When
from sim.tides.timeline import Written

_AT_ONCE = 2000  # rows
_BLANKS = ("", "nan", "na", "n/a", "#n/a", "null", "none", "dry", "land", "masked")
_TOO_FREE = re.compile(r"_|inf", re.IGNORECASE)  # which Python takes in a number, and no table means as one


class Rows(NamedTuple):
    lines: NDArray[np.int_]
    moments: NDArray[np.int_]  # for each, its place in `written`
    written: list[Written]  # every time, where it is first met
    values: dict[str, Floats]  # NaN where the cell is blank


def rows_in(sheet: Sheet, when: When | None, columns: dict[str, int]) -> Rows:
    marks = {decimal_mark(row[column]) for row in sheet.sample for column in columns.values()} - {None}
    mark, rows = marks.pop() if len(marks) == 1 else None, sheet.rows()
    time_of = itemgetter(*when.date, *when.clock) if when else lambda _: ""
    known: dict[object, int] = {}
    lines, moments, written, values = [], [], [], {role: list[Floats]() for role in columns}
    while batch := list(itertools.islice(rows, _AT_ONCE)):
        numbers, cells = zip(*batch, strict=True)
        times = list(map(time_of, cells))
        for time in [time for time in dict.fromkeys(times) if time not in known]:
            known[time], first = len(known), times.index(time)
            written.append(Written(numbers[first], *(when.written(cells[first]) if when else ("", ""))))
        lines.append(np.array(numbers))
        moments.append(np.array(list(map(known.__getitem__, times))))
        for role, column in columns.items():
            texts = list(map(itemgetter(column), cells))
            values[role].append(_figures(sheet, role, column, numbers, texts, mark))
    if not lines:
        raise sheet.error(sheet.line, "no rows follow the header. Add them.")
    joined = {role: np.concatenate(parts) for role, parts in values.items()}
    return Rows(np.concatenate(lines), np.concatenate(moments), written, joined)


def _figures(sheet: Sheet, role: str, column: int, lines: Sequence[int], texts: list[str], mark: str | None) -> Floats:
    whole = "\0".join(texts)
    if not _TOO_FREE.search(whole) and not (mark == "," and "." in whole):
        plain = whole.replace(",", ".").split("\0") if mark == "," else texts
        try:
            return np.array([float(text) if text else np.nan for text in plain])
        except ValueError:
            pass
    figures: dict[str, float] = {}
    for line, text in zip(lines, texts, strict=True):
        if text not in figures:
            try:
                figures[text] = _figure(text, role, mark)
            except ValueError as error:
                raise sheet.error(line, f"{sheet.name_of(column)}: {error}") from None
    return np.array([figures[text] for text in texts])


def _figure(text: str, role: str, mark: str | None) -> float:
    if text.lower().strip("-–—*_ \u00a0") in _BLANKS:
        return np.nan
    try:
        return parse_number(text.rstrip("°"), mark)
    except ValueError:
        if role in ("lat", "lon"):
            return parse_position(text, role)
        if role == "direction":
            return parse_measure(text, "deg", mark=mark)
        raise
