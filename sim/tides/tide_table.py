"""This module turns a port's tide table into the curve that a run keeps.

A table of high and low waters is joined by half cosines, and a closer series by a monotone cubic (PCHIP). Either is
kept as knots, each with its time, height, rate of rise and strength of stream.
"""

import math
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import Floats
from sim.base.remarks import remark
from sim.files.published_table import PublishedTable
from sim.files.schema import is_given
from sim.setting import Tide
from sim.tides.packing import TideCurve, pack_tide
from sim.tides.tide_rows import HIGH, KNOWN_WORDS, LOW, read_tide_rows
from sim.tides.timeline import PackedTable, Timeline, read_timeline
from sim.tides.timestamps import HOUR, timestamp_in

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
