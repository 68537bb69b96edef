"""This module turns a port's tide table into the curve that a run keeps.

A table of high and low waters is joined by half cosines, and a closer series by a monotone cubic (PCHIP). Either is
kept as knots, each with its time, height, rate of rise and strength of stream.

The table's times and heights are read however its columns are laid out.
"""

import math
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import Floats
from sim.base.remarks import remark
from sim.files.cells import is_blank
from sim.files.measures import amounts_in, convert_unit, parse_measure
from sim.files.numbers import common_decimal_mark
from sim.files.published_table import PublishedTable, has_word, is_number, length_unit, vocabulary, words_of
from sim.files.schema import is_given
from sim.files.table import format_line_numbers
from sim.setting import Tide
from sim.tides.packing import TideCurve, pack_tide
from sim.tides.timeline import PackedTable, Timeline, WrittenTime, read_timeline
from sim.tides.timestamps import HOUR, TIME_WORDS, TimeColumns, find_time_columns, timestamp_in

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

_PIECES = 24  # of one rise or fall; cubics then follow its cosine to a hundredth of a millimetre
_LONGEST_PIECE = 900  # seconds, of a series
_STREAM_SPAN = HOUR  # over which a series' rise is taken, so that its rounding does not make the stream pulse
_SEMIDIURNAL = 12.42 * HOUR

LARGEST_MB = 50
_MARGIN = 26 * HOUR  # either side of the run: for the instructor's stages, and for a route that outlasts it
_LONGEST_SERIES_STEP = 3.25 * HOUR  # high and low waters are further apart
_LONGEST_STAND = 5 * HOUR  # between the two high waters of a double tide
_LONGEST_TURN = 24 * HOUR
_ODD_TURN, _ODD_STEP = 2.5, 3.0  # times the usual
_WHOLE_RISE = 5 * HOUR
_OTHER_DATUMS = re.compile(r"(?i)\b(MSL|MTL|MHH?W|NAVD ?(?:88)?|STND|NAP|NHN|PNP|ODN|AHD|mean sea level)\b")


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


class _Points(NamedTuple):
    times: Floats
    heights: Floats
    turns: NDArray[np.int_]
    lines: NDArray[np.int_]

    def select(self, which: NDArray[np.bool_ | np.int_] | slice) -> "_Points":
        return _Points(self.times[which], self.heights[which], self.turns[which], self.lines[which])


class _Fault(NamedTuple):
    first: int  # it lies between these two points
    last: int
    problem: str
    is_certain: bool = True


def read_tide_table(path: Path, keys: Tide, start_time: str, run_s: float, has_streams: bool) -> PackedTable:
    """Read a tide table, and return the packed curve for a run of `run_s` seconds from `start_time`."""
    table = PublishedTable(path, LARGEST_MB, KNOWN_WORDS, "time,height_m", timestamp_in)
    rows = read_tide_rows(table, keys)
    timeline = read_timeline(table, rows.time_column, rows.written, keys, start_time)
    lines = np.array([row.line for row in rows.written])
    points = _Points(timeline.times, rows.heights, np.array(rows.turns), lines)
    if rows.is_by_kind:
        points = points.select(np.lexsort((points.times, points.lines)))
    points = _put_in_order(table, points, timeline)
    timeline.check_covers(table, (points.times[0], points.lines[0]), (points.times[-1], points.lines[-1]), run_s)
    lists_only_turns = _lists_only_turns(points)
    faults = _faults_of_turns(points) if lists_only_turns else _faults_of_series(points)
    kept = _trim_to_run(table, points, faults, run_s)
    knots = (_cosine_knots if lists_only_turns else _monotone_knots)(kept.times, kept.heights)
    if has_streams and kept.times[-1] - kept.times[0] < _WHOLE_RISE and not is_given(keys.spring_range_m):
        remark(
            f"{path}: is shorter than one rise or fall, and the harbour's streams run at their full rate when it rises "
            "or falls fastest. Give spring_range_m, or a longer table."
        )
    notes = [line for line in table.above.splitlines() if "datum" in line.lower()]
    if not keys.datum_m and (datum := _OTHER_DATUMS.search(" ".join(notes + table.titles).replace("_", " "))):
        remark(f"{path}: its heights are from {datum[0]}, and are taken as from chart datum. If not so, give datum_m.")
    curve = TideCurve(_scale_streams(knots, keys.spring_range_m), float(kept.heights.max()), run_s)
    return PackedTable(pack_tide(curve), timeline)


def _put_in_order(table: PublishedTable, points: _Points, timeline: Timeline) -> _Points:
    """Return the points from first to last. A repeated row counts once, and a table may run backwards."""
    is_repeat = (np.diff(points.times) == 0) & (np.diff(points.heights) == 0)
    points = points.select(np.concatenate([[True], ~is_repeat]))
    if len(points.times) > 2 and (np.diff(points.times) < 0).all():
        return points.select(slice(None, None, -1))
    if (out_of_order := np.diff(points.times) <= 0).any():
        index = out_of_order.argmax()
        before, after = (timeline.format_time(points.times[at]) for at in (index, index + 1))
        raise table.error(
            points.lines[index + 1],
            f"{after} is not after the {before} of line {points.lines[index]}. Put the times in order, each once.",
        )
    return points


def _lists_only_turns(points: _Points) -> bool:
    """Tell whether the table lists only high and low waters."""
    steps, changes = np.diff(points.times), np.diff(points.heights)
    if points.turns.all():
        return True
    if not len(steps) or np.median(steps) <= _LONGEST_SERIES_STEP:
        return False
    return bool(np.ptp(steps) > 0 or (changes[1:] * changes[:-1] < 0).all())


def _faults_of_turns(points: _Points) -> list[_Fault]:
    steps, changes, lines = np.diff(points.times), np.diff(points.heights), points.lines
    faults, usual = [], np.median(steps)
    for index, step in enumerate(steps.tolist()):
        first, second = points.turns[index : index + 2]
        since = f"since line {lines[index]}" if lines[index] != lines[index + 1] else "here"
        if first and first == second:
            if step > _LONGEST_STAND:
                missing = "low" if first == HIGH else "high"
                faults.append(_Fault(index, index + 1, f"a {missing} water is missing {since}. Add it."))
        elif first * second == HIGH * LOW and changes[index] * second < 0:
            problem = f"the high water is lower than the low water, {since}. Correct their heights."
            faults.append(_Fault(index, index + 1, problem))
        elif step > min(_LONGEST_TURN, _ODD_TURN * usual):
            problem = f"no high or low water is given for {step / HOUR:.0f} hours {since}. Add any that are missing."
            faults.append(_Fault(index, index + 1, problem, is_certain=step > _LONGEST_TURN))
        if index and not first and changes[index - 1] * changes[index] > 0:
            at = index if step > steps[index - 1] else index - 1  # the longer of the two hides it
            if min(steps[index - 1], step) > _LONGEST_SERIES_STEP:
                way = "rises" if changes[index] > 0 else "falls"
                problem = f"it {way} twice running, so a high or low water is missing since line {lines[at]}. Add it."
                faults.append(_Fault(at, at + 1, problem))
    return faults


def _faults_of_series(points: _Points) -> list[_Fault]:
    steps = np.diff(points.times)
    longest = min(max(_ODD_STEP * np.median(steps), HOUR), max(1.5 * np.median(steps), _LONGEST_SERIES_STEP))
    return [
        _Fault(
            index, index + 1,
            f"no height is given for {steps[index] / HOUR:.3g} hours since line {points.lines[index]}. Add the rows.",
            is_certain=steps[index] > _LONGEST_SERIES_STEP,
        )
        for index in np.flatnonzero(steps > longest).tolist()
    ]  # fmt: skip


def _trim_to_run(table: PublishedTable, points: _Points, faults: list[_Fault], run_s: float) -> _Points:
    """Keep the points within the margin of the run, as far as a certain fault. Refuse one inside the run."""
    times, has_remarked = points.times, False
    first = max(int(np.searchsorted(times, -_MARGIN, "right")) - 1, 0)
    last = min(int(np.searchsorted(times, run_s + _MARGIN)), len(times) - 1)
    for fault in faults:
        is_before, is_after = times[fault.last] <= 0, times[fault.first] >= run_s
        is_in_run = not (is_before or is_after)
        if is_in_run and fault.is_certain:
            raise table.error(points.lines[fault.last], fault.problem)
        if is_in_run or not has_remarked:
            where = "The curve is drawn across it." if is_in_run else "This run does not reach it."
            remark(f"{table.path}, line {points.lines[fault.last]}: {fault.problem} {where}")
            has_remarked = True
        if fault.is_certain:
            first, last = (max(first, fault.last), last) if is_before else (first, min(last, fault.first))
    return points.select(slice(first, last + 1))


def _cosine_knots(times: Floats, heights: Floats) -> Floats:
    """Join each high or low water to the next by half a cosine, which the rule of twelfths stands for."""
    spans, changes, angles = np.diff(times)[:, None], np.diff(heights)[:, None], np.arange(_PIECES) * np.pi / _PIECES
    at = times[:-1, None] + spans * angles / np.pi
    level = heights[:-1, None] + changes * (1 - np.cos(angles)) / 2
    rise = (changes / spans * np.pi / 2 * np.sin(angles)).ravel()
    return np.vstack([np.column_stack([at.ravel(), level.ravel(), rise, rise]), (times[-1], heights[-1], 0, 0)])


def _monotone_knots(times: Floats, heights: Floats) -> Floats:
    """Join a series of heights by a monotone cubic, which never goes beyond the heights either side."""
    from scipy.interpolate import PchipInterpolator

    curve = PchipInterpolator(times, heights)
    pieces = np.clip(np.ceil(np.diff(times) / _LONGEST_PIECE), 1, _PIECES).astype(int)
    parts = [np.linspace(a, b, count, endpoint=False) for a, b, count in zip(times, times[1:], pieces, strict=False)]
    at = np.concatenate([*parts, times[-1:]])
    before, after = (np.clip(at + side * _STREAM_SPAN / 2, times[0], times[-1]) for side in (-1, 1))
    return np.column_stack([at, curve(at), curve(at, 1), (curve(after) - curve(before)) / (after - before)])


def _scale_streams(knots: Floats, spring_range_m: float) -> Floats:
    """Turn the last column into a share of the rise at which the streams run at their charted rates."""
    full = math.pi * spring_range_m / _SEMIDIURNAL if is_given(spring_range_m) else np.abs(knots[:, -1]).max()
    return np.column_stack([knots[:, :-1], np.round(knots[:, -1] / (full or 1.0), 6)])
