"""This module finds the header and rows of a table that others publish, such as a tide table or a flow model's.

Such a table has titles of its own choosing, may have notes above its header, and may have a million rows. The header
is the row of words, with figures below it, that has the most of the words which the caller expects.
"""

import functools
import itertools
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from anyascii import anyascii

from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.cells import SPACES, TOO_MANY_CELLS, NumberedRow, TableSource, collapse_spaces, find_separator
from sim.files.measures import can_convert, is_unit
from sim.files.table import format_line_numbers

_SPEED_UNIT = re.compile(
    r"\b(?:(kn|kts?|knots?|mph)"
    r"|(cm|centimet(?:er|re)s?|m|met(?:er|re)s?|ft|f|feet|km|k) ?(?:per |p)?(s|sec|second|h))\b"
)
_LENGTH_SPELLINGS = {"centimeter": "cm", "centimetre": "cm", "meter": "m", "metre": "m", "feet": "ft", "f": "ft"}
_SECONDS_IN = {
    spelling: seconds
    for spellings, seconds in (
        ("s sec secs second seconds", 1), ("min mins minute minutes", 60), ("h hr hrs hour hours", 3600),
        ("d days", 86_400),
    )
    for spelling in spellings.split()
}  # fmt: skip

_HEAD_ROWS = 200  # among which the header is looked for
_NEARBY_ROWS = 3
_NUMBER = re.compile(r"[+\-−–]?(\d[\d.,' ]*|[.,]\d+)(e[+-]?\d+)? ?(m|cm|ft|kn|m/s|°)?", re.IGNORECASE)
_SPACED_CELL = re.compile(r"\S+(?:\s+(?:[ap]\.?m\.?(?!\S)|[(\[][^)\]]*[)\]]))*", re.IGNORECASE)
_OTHER_UNITS = {"utc", "gmt", "local", "degrees", "hh", "hhmm", "yyyy", "dd"}
_FIGURES_BEGIN = frozenset("0123456789-")


class _Header(NamedTuple):
    score: tuple[int, ...]
    line: int
    titles: list[str]
    last_line: int  # before the body


class PublishedTable:
    """This is a table whose separator and header have been found. Its rows are read when they are asked for."""

    def __init__(
        self, path: Path, limit_mb: float, known: frozenset[str], example: str, is_time: Callable[[str], object]
    ) -> None:
        """Find the header. `known` are words that its titles are likely to have, and `example` is such a header."""
        self.path, self._is_time, self._file = path, is_time, TableSource(path, limit_mb, _split_at_spaces)

        def score(separator: str, head: list[NumberedRow]) -> tuple[object, ...]:
            header = self._find_header(head, known)
            return (separator != SPACES, header.score) if header else ()

        read_head = functools.partial(self._file.head, count=_HEAD_ROWS, is_row=self._is_row)
        self._separator, head = find_separator(read_head, score, or_spaces=True)
        if not (header := self._find_header(head, known)):
            raise InputError(f"{path}: has no rows of figures. Give a header such as '{example}', and rows below it.")
        _, self.line, titles, self._last_line = header
        body = [cells for line, cells in head if line > self._last_line]
        may_be_aligned = self._separator == "\t" and titles[0] and "" in titles  # by as many tabs as it takes
        if may_be_aligned and all(sum(map(bool, cells)) <= sum(map(bool, titles)) for cells in body):
            titles = [title for title in titles if title]
        self.titles = titles  # which are blank, if it has no header
        self.above = "\n".join(" ".join(cells) for line, cells in head if line < self.line)
        self.sample = [self._fit_to_titles(cells)[: len(titles)] for cells in body if self._count_figures(cells)]

    def error(self, line: int, problem: str) -> InputError:
        """Return an error that names the file and the line."""
        return InputError(f"{self.path}, line {line}: {problem}")

    def header_error(self, problem: str) -> InputError:
        """Return an error that names the file and the header's line."""
        return self.error(self.line, problem)

    def name_of(self, column: int) -> str:
        """Return a column's title in quotes, or else its number."""
        return f"'{self.titles[column][:60]}'" if self.titles[column] else f"column {column + 1}"

    def rows(self) -> Iterator[NumberedRow]:
        """Yield the rows of figures, each with a cell for every title. The user is told of the rows left out."""
        width, comments = len(self.titles), list[int]()
        rows = self._file.rows(self._separator, self._is_row)
        for line, cells in itertools.dropwhile(lambda row: row[0] <= self._last_line, rows):
            if len(cells) == width and cells[0][:1] in _FIGURES_BEGIN:
                yield line, cells
            elif _is_comment(cells) or not any(map(self._is_figure, cells)):
                if any(words := collapse_spaces(cells)) and words[:width] != self.titles[: len(words)]:
                    comments.append(line)
            elif len(fitted := self._fit_to_titles(cells)) == width:
                yield line, fitted
            else:
                raise self.error(line, TOO_MANY_CELLS)
        if comments:
            remark(f"{self.path}, {format_line_numbers(comments)}: taken as a comment, and not read.")

    def remark_on_unread(self, read: set[int]) -> None:
        """Tell the user of the columns that have a title and are not among those `read`."""
        if unread := [self.name_of(at) for at, title in enumerate(self.titles) if title and at not in read]:
            remark(f"{self.path}: columns that are not read: {', '.join(unread)}.")

    def _is_row(self, cells: list[str], _width: int) -> bool:
        return self._count_figures(cells) > 1

    def _is_figure(self, cell: str) -> bool:
        return is_number(cell) or bool(self._is_time(cell))

    def _count_figures(self, cells: list[str]) -> int:
        return 0 if _is_comment(cells) else sum(map(self._is_figure, cells))

    def _fit_to_titles(self, cells: list[str]) -> list[str]:
        """Pad or trim a row to the number of titles. It stays too long if trimming would lose a value."""
        width = len(self.titles)
        if any(cell.strip() for cell in cells[width:]):
            if self._separator != "\t":
                return cells
            cells = [cell for cell in cells if cell.strip()]
            if len(cells) > width:
                return cells
        return cells[:width] + [""] * (width - len(cells))

    def _find_header(self, head: list[NumberedRow], known: frozenset[str]) -> _Header | None:
        """Return the best header, or one of blank titles if there are only figures, or else None."""
        figures, found = [self._count_figures(cells) for _, cells in head], []
        for index, (line, cells) in enumerate(head):
            if any(map(self._is_figure, cells)) or sum(map(bool, cells)) < 2:
                continue
            titles, last = [cells[0].lstrip("#% "), *cells[1:]], index
            if not titles[0] and _is_comment(cells) and len(titles) > len(head[-1][1]):
                titles = titles[1:]
            units = head[index + 1][1] if index + 1 < len(head) and not figures[index + 1] else []
            if len(units) == len(titles) and _is_units_row(units):
                titles, last = [f"{title} {unit}".strip() for title, unit in zip(titles, units, strict=True)], index + 1
            below, count = figures[last + 1 : last + 1 + _NEARBY_ROWS], sum(has_word(title, known) for title in titles)
            if max(below, default=0) > 1 and (count or len(head[last + 1][1]) == len(titles)):
                found.append(_Header((count, max(below), bool(below[0]), -index), line, titles, head[last][0]))
        if found:
            return max(found)
        body = {line: cells for (line, cells), count in zip(head, figures, strict=True) if count > 1}
        if not body:
            return None
        return _Header((-1, max(figures)), min(body), [""] * max(map(len, body.values())), min(body) - 1)


def is_number(cell: str) -> bool:
    """Tell whether a cell looks like a number, with or without one of the usual units."""
    return bool(_NUMBER.fullmatch(cell.strip()))


def _split_at_spaces(line: str) -> list[str]:
    """Split a line at its spaces, but not before a.m., p.m. or a unit in brackets."""
    return _SPACED_CELL.findall(line) if "(" in line or "m" in line.lower() else line.split()


def _is_comment(cells: list[str]) -> bool:
    return bool(cells) and cells[0].lstrip().startswith("#")


def _is_units_row(cells: list[str]) -> bool:
    return all(
        is_unit(cell) or speed_unit(cell) or _OTHER_UNITS.intersection(words_of(cell)[:1]) or not words_of(cell)
        for cell in cells
    )


@functools.lru_cache(maxsize=1024)
def words_of(title: str) -> tuple[str, ...]:
    """Return a title's words in lower-case ASCII: Pred(Ft), pred_ft and predFt all give the same."""
    return tuple(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", anyascii(title)).lower()))


def has_word(title: str, words: frozenset[str]) -> bool:
    """Tell whether a title has any of these words."""
    return not words.isdisjoint(words_of(title))


def vocabulary(words: str) -> frozenset[str]:
    """Return the set of the words in a text, for `has_word`."""
    return frozenset(words.split())


def length_unit(title: str) -> str:
    """Return the unit of length that a column's title names, or ""."""
    words = words_of(title)
    words = tuple(word for word in words[:-1] if word != "in") + words[-1:]  # "height in feet" is not in inches
    for word in map(_singular, words):
        if can_convert(word, "m") or word.startswith("centimet"):
            return _LENGTH_SPELLINGS.get(word, word)
    return ""


def _singular(word: str) -> str:
    return word.removesuffix("s") if word.removesuffix("s") in _LENGTH_SPELLINGS else word


def speed_unit(title: str) -> str:
    """Return the unit of speed that a column's title names, or ""."""
    for found in _SPEED_UNIT.finditer(" ".join(words_of(title))):
        if found[1]:
            return found[1]
        length = _singular(found[2])
        unit = f"{'km' if length == 'k' else _LENGTH_SPELLINGS.get(length, length)}/{found[3][0]}"
        if can_convert(unit, "ms"):
            return unit
    return ""


def seconds_in_unit(title: str) -> int | None:
    """Return the number of seconds in the unit of time that a column's title names, or None."""
    return next((_SECONDS_IN[word] for word in words_of(title) if word in _SECONDS_IN), None)
