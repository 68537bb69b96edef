"""A published table's header and rows, wherever in the file they begin. It may have a million rows."""

import csv
import functools
import io
import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from anyascii import anyascii

from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.cells import workbook_lines
from sim.files.measures import can_convert, is_unit
from sim.files.table import format_line_numbers
from sim.files.text import decode_text, read_bytes
from sim.tides.stamps import timestamp_in

# JOINED The words and the units in a column's title.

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


@functools.lru_cache(maxsize=1024)
def words_of(title: str) -> tuple[str, ...]:
    """Pred(Ft), pred_ft and predFt are all one."""
    return tuple(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", anyascii(title)).lower()))


def has_word(title: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(words_of(title))


def vocabulary(words: str) -> frozenset[str]:
    return frozenset(words.split())


def length_unit(title: str) -> str:
    """Or nothing, if it names none."""
    words = words_of(title)
    words = tuple(word for word in words[:-1] if word != "in") + words[-1:]  # height in feet
    return next((_LENGTH_SPELLINGS.get(own, own) for word in words if _is_length(own := _singular(word))), "")


def _singular(word: str) -> str:
    return word.removesuffix("s") if word.removesuffix("s") in _LENGTH_SPELLINGS else word


def _is_length(word: str) -> bool:
    return can_convert(word, "m") or word.startswith("centimet")


def speed_unit(title: str) -> str:
    for found in _SPEED_UNIT.finditer(" ".join(words_of(title))):
        if found[1]:
            return found[1]
        length = _singular(found[2])
        unit = f"{'km' if length == 'k' else _LENGTH_SPELLINGS.get(length, length)}/{found[3][0]}"
        if can_convert(unit, "ms"):
            return unit
    return ""


def seconds_in_unit(title: str) -> int | None:
    return next((_SECONDS_IN[word] for word in words_of(title) if word in _SECONDS_IN), None)


Row = tuple[int, list[str]]
"""Its line, and its cells."""

SPACES = " "
_DELIMITERS = ",;\t|"
_HEAD_ROWS = 200  # among which the header is looked for
_NEARBY_ROWS = 3
_NUMBER = re.compile(r"[+\-−–]?(\d[\d.,' ]*|[.,]\d+)(e[+-]?\d+)? ?(m|cm|ft|kn|m/s|°)?", re.IGNORECASE)
_SPACED_CELL = re.compile(r"\S+(?:\s+(?:[ap]\.?m\.?(?!\S)|[(\[][^)\]]*[)\]]))*", re.IGNORECASE)
_OTHER_UNITS = {"utc", "gmt", "local", "degrees", "hh", "hhmm", "yyyy", "dd"}
_FIGURES_BEGIN = frozenset("0123456789-")


class _Header(NamedTuple):
    merit: tuple[int, ...]
    line: int
    titles: list[str]
    last_line: int  # before the body


@dataclass(frozen=True)
class PublishedTable:
    path: Path
    above: str  # the lines before the header
    line: int  # of the header
    titles: list[str]  # blank, if it has none
    sample: list[list[str]]  # its first rows, tidied
    delimiter: str
    _last_line: int
    _split: Callable[[], Iterator[Row]]

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {problem}")

    def name_of(self, column: int) -> str:
        return f"'{self.titles[column][:60]}'" if self.titles[column] else f"column {column + 1}"

    def rows(self) -> Iterator[Row]:
        """Each has a cell for every title. Whatever else is left out is named."""
        width, words = len(self.titles), list[int]()
        for line, cells in itertools.dropwhile(lambda row: row[0] <= self._last_line, self._split()):
            if len(cells) == width and cells[0][:1] in _FIGURES_BEGIN:
                yield line, cells
            elif _is_comment(cells) or not any(map(is_figure, cells)):
                if any(tidy := _tidy(cells)) and tidy[:width] != self.titles[: len(tidy)]:
                    words.append(line)
            elif len(fitted := _fit_to_width(cells, width, self.delimiter)) == width:
                yield line, fitted
            else:
                raise self.error(
                    line, "has more cells than the header. If it has decimal commas, put semicolons between the cells."
                )
        if words:
            remark(f"{self.path}, {format_line_numbers(words)}: taken as a comment, and not read.")

    def name_the_unread(self, read: set[int]) -> None:
        if unread := [self.name_of(at) for at, title in enumerate(self.titles) if title and at not in read]:
            remark(f"{self.path}: columns that are not read: {', '.join(unread)}.")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip()))


def is_figure(cell: str) -> bool:
    return is_number(cell) or bool(timestamp_in(cell))


def read_published_table(path: Path, known: frozenset[str], limit_mb: float, example: str) -> PublishedTable:
    """`known` are words that the header's titles are likely to have, and `example` is such a header."""
    data = read_bytes(path, limit_mb)
    if (lines := workbook_lines(data, path)) is not None:
        splits: dict[str, Callable[[], Iterator[Row]]] = {"": lambda: ((line.number, line.cells) for line in lines)}
    else:
        text = decode_text(data, path)
        splits = {own: _splitter(text, own, path) for own in (*_DELIMITERS, SPACES)}
    heads = {own: _head(split()) for own, split in splits.items()}
    headers = {own: header for own, head in heads.items() if (header := _find_header(head, known))}
    if not headers:
        raise InputError(f"{path}: has no rows of figures. Give a header such as '{example}', and rows below it.")
    delimiter = max(headers, key=lambda own: (own != SPACES, headers[own].merit))
    _, line, titles, last_line = headers[delimiter]
    if delimiter == "\t" and any(titles) and titles[0]:  # as many tabs as line the columns up
        body = [cells for number, cells in heads[delimiter] if number > last_line]
        if all(sum(map(bool, cells)) <= sum(map(bool, titles)) for cells in body) and "" in titles:
            titles = [*filter(None, titles)]
    above = "\n".join(" ".join(cells) for number, cells in heads[delimiter] if number < line)
    sample = [
        _fit_to_width(cells, len(titles), delimiter)[: len(titles)]
        for number, cells in heads[delimiter]
        if number > last_line and _count_figures(cells)
    ]
    return PublishedTable(path, above, line, titles, sample, delimiter, last_line, splits[delimiter])


def _splitter(text: str, delimiter: str, path: Path) -> Callable[[], Iterator[Row]]:
    def by_spaces() -> Iterator[Row]:
        for number, line in enumerate(_lines(text), 1):
            yield number, _SPACED_CELL.findall(line) if "(" in line or "m" in line.lower() else line.split()

    def by_delimiter() -> Iterator[Row]:
        reader, number = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True), 1
        try:
            for cells in reader:
                if reader.line_num > number and _has_swallowed_rows(cells, delimiter):
                    raise csv.Error
                yield number, cells
                number = reader.line_num + 1
        except csv.Error:
            raise InputError(f"{path}, line {number}: opens a quote that is not closed. Close it.") from None

    return by_spaces if delimiter == SPACES else by_delimiter


def _lines(text: str) -> Iterator[str]:
    """A piece at a time, since a StringIO of the whole would take four times its size."""
    start, piece = 0, 1_000_000
    while start < len(text):
        end = text.find("\n", start + piece) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def _has_swallowed_rows(cells: list[str], delimiter: str) -> bool:
    return any(_count_figures(line.split(delimiter)) > 1 for cell in cells for line in cell.split("\n")[1:])


def _head(rows: Iterator[Row]) -> list[Row]:
    head = []
    try:
        for line, cells in itertools.islice(rows, _HEAD_ROWS):
            if any(tidy := _tidy(cells)):
                head.append((line, tidy))
    except InputError:  # it is told when the rows are read, if this is the file's delimiter
        pass
    return head


def _tidy(cells: list[str]) -> list[str]:
    return [" ".join(cell.split()) for cell in cells]


def _is_comment(cells: list[str]) -> bool:
    return bool(cells) and cells[0].lstrip().startswith("#")


def _count_figures(cells: list[str]) -> int:
    return 0 if _is_comment(cells) else sum(map(is_figure, cells))


def _fit_to_width(cells: list[str], width: int, delimiter: str) -> list[str]:
    """It stays too long if it has more to say than there are titles."""
    if any(cell.strip() for cell in cells[width:]):
        if delimiter != "\t":
            return cells
        cells = [cell for cell in cells if cell.strip()]
        if len(cells) > width:
            return cells
    return cells[:width] + [""] * (width - len(cells))


def _is_units_row(cells: list[str]) -> bool:
    return all(
        is_unit(cell) or speed_unit(cell) or _OTHER_UNITS.intersection(words_of(cell)[:1]) or not words_of(cell)
        for cell in cells
    )


def _find_header(head: list[Row], known: frozenset[str]) -> _Header | None:
    """The row of words that is most like a header, of those that figures follow."""
    figures, found = [_count_figures(cells) for _, cells in head], []
    for index, (line, cells) in enumerate(head):
        if any(map(is_figure, cells)) or sum(map(bool, cells)) < 2:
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
    if (most := max(figures, default=0)) < 2:
        return None
    line = next(line for (line, _), count in zip(head, figures, strict=True) if count > 1)
    width = max(len(cells) for (_, cells), count in zip(head, figures, strict=True) if count > 1)
    return _Header((-1, most), line, [""] * width, line - 1)
