"""This module reads the times and heights in a tide table, however its columns are laid out."""

import re
from typing import NamedTuple

import numpy as np

from sim.base.kernel import Floats
from sim.base.remarks import remark
from sim.files.cells import is_blank
from sim.files.measures import amounts_in, convert_unit, parse_measure
from sim.files.numbers import common_decimal_mark
from sim.files.published_table import PublishedTable, has_word, is_number, length_unit, vocabulary, words_of
from sim.files.table import format_line_numbers
from sim.setting import Tide
from sim.tides.timeline import WrittenTime
from sim.tides.timestamps import TIME_WORDS, TimeColumns, find_time_columns

HIGH, LOW = 1, -1
_HIGH_WORDS = vocabulary("h hw hh hhw lhw high hi hochwasser hoogwater pm pleamar flut")
_LOW_WORDS = vocabulary("l lw ll llw hlw low lo nw niedrigwasser laagwater bm bajamar ebbe")
_TURN_WORDS = (_HIGH_WORDS | _LOW_WORDS) - {"h", "l", "hh", "pm"}  # which mean other things in a title
_HEIGHT_WORDS = vocabulary(
    "height heights ht hgt h pred prediction predictions predicted level wl waterlevel tide elevation elev eta zeta "
    "ssh value v verified observed hohe hoehe wasserstand pegel hauteur altura altezza hoogte waterstand"
)
_NOT_HEIGHTS = vocabulary("sigma residual surge range wave wind lat latitude lon longitude id coefficient coeff")
KNOWN_WORDS = TIME_WORDS | _TURN_WORDS | _HEIGHT_WORDS
_NOAA_WORDS = vocabulary("pred prediction sigma")  # whose downloads are in feet or metres, as was asked
_NO_DATA = re.compile(r"-99[.,]9+|-999+([.,][09]*)?|9999+([.,][09]*)?")
_GREATEST_M, _GREATEST_UNNAMED = 20.0, 16.0  # no tide in the world rises 17 m


class _ColumnPair(NamedTuple):
    """A pair is the columns of one time, and the column of its height. A row may have several."""

    when: TimeColumns
    height: int
    label: int | None  # the column that says H or L
    turn: int  # HIGH or LOW, where the titles say; otherwise 0


class TideRows(NamedTuple):
    time_column: int
    written: list[WrittenTime]
    heights: Floats  # metres above chart datum
    turns: list[int]
    is_by_kind: bool  # whether a row has its high and its low waters in columns of their own, and so not in order


def read_tide_rows(table: PublishedTable, keys: Tide) -> TideRows:
    """Return every time in the table that has a height, with that height in metres above chart datum."""
    pairs = _find_column_pairs(table)
    written, texts, turns, blank, date = [], [], [], [], ""
    for line, cells in table.rows():
        for pair in pairs:
            (own_date, clock), height = pair.when.written(cells), cells[pair.height].strip()
            date = own_date if own_date.strip("- ") else date  # a table may print it once a day
            if is_blank(height) or _NO_DATA.fullmatch(height):
                shares_its_time = sum(other.when == pair.when for other in pairs) > 1
                if not is_blank(clock) and not shares_its_time:
                    blank.append(line)
            elif is_blank(clock):
                raise table.error(line, f"has a height, {height[:20]}, but no time. Add it.")
            else:
                written.append(WrittenTime(line, date, clock))
                texts.append((height, pair.height))
                turns.append(pair.turn or (0 if pair.label is None else _turn_in(cells[pair.label])))
    if blank:
        remark(f"{table.path}, {format_line_numbers(blank)}: has a time but no height, and is left out.")
    if len(written) < 2:
        raise table.header_error("fewer than two heights follow. Give the tide from before the run until after it.")
    heights = _parse_heights(table, written, texts, keys)
    table.remark_on_unread(
        {at for pair in pairs for at in (*pair.when.date, *pair.when.clock, pair.height, pair.label) if at is not None}
        | {at for at, title in enumerate(table.titles) if words_of(title) in (("day",), ("weekday",))}
    )
    is_by_kind = any(pair.turn for pair in pairs)
    return TideRows(pairs[0].when.clock[0], written, heights, turns, is_by_kind)


def _turn_in(text: str, words: frozenset[str] = _HIGH_WORDS | _LOW_WORDS) -> int:
    """Return HIGH or LOW if the text names one and not the other, or else 0. "Lower high water" is a high water."""
    is_high, is_low = has_word(text, words & _HIGH_WORDS), has_word(text, words & _LOW_WORDS)
    if is_high == is_low:
        return 0
    return HIGH if is_high else LOW


def _find_column_pairs(table: PublishedTable) -> list[_ColumnPair]:
    """Pair each time with the likeliest column of heights between it and the next time."""
    times = find_time_columns(table, _TURN_WORDS)
    if not times:
        raise table.header_error("no column has times. Give a header such as 'time,height_m', with times below it.")
    taken = {at for when in times for at in (*when.date, *when.clock)}
    free = [at for at in range(len(table.titles)) if at not in taken]
    heights = [at for at in free if _height_score(table, at)]
    if not heights:
        raise table.header_error("no column has heights. Call theirs height_m or height_ft.")
    named = [at for at in heights if _height_score(table, at) > 1]
    heights, labels = named or heights, [at for at in free if _is_label_column(table, at)]
    starts = [when.clock[0] for when in times]
    if heights[-1] < starts[-1] and heights[0] < starts[0]:  # each height comes before its time
        spans = list(zip([-1, *starts], starts, strict=False))
    else:
        spans = list(zip(starts, [*starts[1:], len(table.titles)], strict=True))
    between = [[at for at in heights if left < at < right] for left, right in spans]
    groups = [(when, columns) for when, columns in zip(times, between, strict=True) if columns]
    if len(groups) == 1 and len(times) > 1:
        remark(f"{table.path}: of its columns of times, {table.name_of(groups[0][0].clock[0])} is read.")
    pairs = []
    for index, (when, columns) in enumerate(groups):
        if len(columns) > 1 and not named:
            both = " or ".join(map(table.name_of, columns[:2]))
            raise table.header_error(f"the heights could be {both}. Call theirs height_m or height_ft.")
        label = labels[index] if len(labels) >= len(groups) else None
        by_turn = {_turn_in(table.titles[at], _TURN_WORDS): at for at in reversed(columns)}
        if {HIGH, LOW} <= by_turn.keys():  # one time, and a height under either title
            pairs += [_ColumnPair(when, by_turn[turn], None, turn) for turn in (HIGH, LOW)]
            continue
        best = max(columns, key=lambda at: _height_score(table, at))
        if len(columns) > 1:
            remark(f"{table.path}: of its columns of heights, {table.name_of(best)} is read.")
        turn = _turn_in(f"{table.titles[when.clock[0]]} {table.titles[best]}", _TURN_WORDS)
        pairs.append(_ColumnPair(when, best, label, turn))
    return pairs


def _height_score(table: PublishedTable, column: int) -> int:
    """Score a column as that of the heights: 0 if it cannot be, and over 1 if its title says that it is."""
    title, cells = table.titles[column], [row[column] for row in table.sample if not is_blank(row[column])]
    is_named = has_word(title, _HEIGHT_WORDS | _TURN_WORDS) or bool(length_unit(title))
    numbers = sum(is_number(cell) or (is_named and any(map(str.isdigit, cell))) for cell in cells)
    if has_word(title, _NOT_HEIGHTS) or not numbers or 2 * numbers < len(cells):
        return 0
    return 1 + is_named + bool(length_unit(title))


def _is_label_column(table: PublishedTable, column: int) -> bool:
    """Tell whether most of a column's cells say high water or low water."""
    cells = [row[column] for row in table.sample if row[column]]
    return bool(cells) and 2 * sum(bool(_turn_in(cell)) and not is_number(cell) for cell in cells) > len(cells)


def _parse_heights(
    table: PublishedTable, written: list[WrittenTime], texts: list[tuple[str, int]], keys: Tide
) -> Floats:
    distinct = dict.fromkeys(texts)
    mark = common_decimal_mark(re.sub(r"[a-z ]+$", "", text) for text, _ in distinct)
    units = {column: _unit_of(table, column, keys) for column in {column for _, column in distinct}}
    usual = next(filter(None, units.values()), "")
    metres, unitless = {}, list[float]()
    for row, (text, column) in zip(written, texts, strict=True):
        if (text, column) in metres:
            continue
        try:
            metres[text, column] = height = parse_measure(text, "m", units[column] or usual, mark)
        except ValueError as error:
            raise table.error(row.line, f"{table.name_of(column)}: {error}") from None
        if not usual and not amounts_in(text, mark):
            unitless.append(height)
        elif abs(height + keys.datum_m) > _GREATEST_M:
            raise table.error(
                row.line,
                f"{text[:20]} makes a tide of {height + keys.datum_m:.4g} m. Correct it or its unit; "
                "or give datum_m, if the table's zero is not chart datum.",
            )
    if unitless:
        _assume_metres(table, texts[0][1], written[0], max(abs(height + keys.datum_m) for height in unitless))
    elif usual and convert_unit(1.0, usual, "m") != 1:
        remark(f"{table.path}: its heights are converted from {usual} to m.")
    return np.array([metres[text] for text in texts]) + keys.datum_m


def _unit_of(table: PublishedTable, column: int, keys: Tide) -> str:
    note = re.search(r"(?im)\b(?:units?\b|heights? (?:are )?in\b)(.*)", table.above)
    named = length_unit(table.titles[column])
    if not named and note:
        named = length_unit(re.sub(r"(?i)\bmetric\b", "m", re.sub(r"(?i)\benglish\b", "ft", note[1])))
    if named and keys.unit and convert_unit(1.0, named, "m") != convert_unit(1.0, keys.unit, "m"):
        raise table.header_error(f'it is in {named}, but the scenario says unit = "{keys.unit}". Remove that.')
    return named or keys.unit or ""


def _assume_metres(table: PublishedTable, column: int, first: WrittenTime, greatest: float) -> None:
    """Tell the user that metres are assumed. Refuse if the table may be American, or its figures are large."""
    is_noaa = any(has_word(title, _NOAA_WORDS) for title in table.titles) or "noaa" in table.above.lower()
    if is_noaa or first.clock.lower().endswith(("am", "pm")) or greatest > _GREATEST_UNNAMED:
        raise table.header_error(
            f"{table.name_of(column)} names no unit, and may not be in metres. "
            'Give unit = "ft", "m" or "cm" beside the table\'s name.',
        )
    remark(f'{table.path}: {table.name_of(column)} is taken to be in m, as it names no unit. If not, give unit = "ft".')
