"""This module turns a table's times into seconds from the start of the run.

A table has dates, times of day alone, or elapsed times. For dates it settles whether the day or the month comes
first, a missing year, the zone, and a change to or from summer time. Begin with `read_timeline`.
"""

import datetime
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.base.remarks import remark
from sim.files.measures import parse_measure
from sim.files.published_table import PublishedTable, is_number
from sim.files.schema import is_given
from sim.setting import Currents, Tide
from sim.tides.timestamps import DAY, HOUR, Timestamp, WrittenDate, parse_date, time_parser_for, timestamp_in, zone_in

_ByDate = dict[WrittenDate, int]

DAY_FIRST, MONTH_FIRST = "day first", "month first"
_LONGEST_SKIP = 2  # days, between dates that count as consecutive
_EPOCH = datetime.datetime(1970, 1, 1)
_YEARS = (1800, 2300)
_LONGEST_NIGHT = 15 * HOUR  # between two rows, where times alone pass midnight
_CHANGING_MONTHS, _SUNDAY, _CHANGING_HOURS = (3, 4, 9, 10, 11), 6, range(4)  # of summer time


class StartTimeError(InputError):
    """This error is the fault of the scenario's start_time, and not of the table."""


class WrittenTime(NamedTuple):
    line: int
    date: str
    clock: str


class Timeline(NamedTuple):
    """A timeline holds each row's time in seconds from the start of the run."""

    times: Floats
    start: float  # by the table's own clock
    kind: str  # "dated", "clock" or "elapsed"
    zone: float | None = None  # of that clock, in seconds ahead of UTC, where it is known

    def format_time(self, time: float) -> str:
        """Return a time of the run as the table would write it."""
        if self.kind == "elapsed":
            return f"{self.start + time:.10g} s"
        moment = _EPOCH + datetime.timedelta(seconds=round(self.start + time))
        return f"{moment:%Y-%m-%d %H:%M}" if self.kind == "dated" else f"{moment:%H:%M}"

    def check_covers(
        self, table: PublishedTable, first: tuple[float, int], last: tuple[float, int], run_s: float
    ) -> None:
        """Refuse a table that does not cover the run. `first` and `last` are its ends' times and lines."""
        span = f"It runs from {self.format_time(first[0])} to {self.format_time(last[0])}"
        if first[0] > 0 or last[0] < 0:
            line, which = (first[1], "earlier") if first[0] > 0 else (last[1], "later")
            advice = f"Change start_time, or add {which} rows."
            raise table.error(line, f"the table does not cover the start, {self.format_time(0)}. {span}. {advice}")
        if last[0] < run_s:
            raise table.error(
                last[1],
                f"the table ends before the run does, at {self.format_time(run_s)}. {span}. "
                f"Add later rows, start earlier, or give a duration_s of at most {math.floor(last[0])}.",
            )


class PackedTable(NamedTuple):
    """This is what a run keeps of a table."""

    packed: bytes
    timeline: Timeline | None  # None for steady currents


def parse_start_time(text: str) -> Timestamp | None:
    """Parse start_time, which is a date and time, a time of day, or a span such as 90 min."""
    if not text:
        return None
    stamp = None if is_number(text) and text.count(".") == 1 else timestamp_in(text)
    if stamp and stamp.seconds is not None and _has_plausible_year(stamp.date):
        return stamp
    if not is_number(text) or text == "0":
        try:
            if abs(seconds := parse_measure(text, "s")) < 1e9:
                return Timestamp(None, seconds)
        except ValueError:
            pass
    raise StartTimeError(f"""'{text[:40]}' is no time. Write it as "2026-03-14 06:30", "06:30" or "90 min".""")


def _has_plausible_year(date: WrittenDate | None) -> bool:
    return not (date and date.year) or _YEARS[0] <= date.year <= _YEARS[1]


def start_in_utc(text: str) -> datetime.datetime | None:
    """Return start_time in UTC if it has a date that can be read alone. One with no zone is taken as UTC."""
    try:
        if (start := parse_start_time(text)) and start.date and start.date.year:
            seconds = _start_day(start.date, "", 0) * DAY + (start.seconds or 0) - (start.offset or 0)
            return _EPOCH.replace(tzinfo=datetime.UTC) + datetime.timedelta(seconds=seconds)
    except StartTimeError:
        pass
    return None


def read_timeline(
    table: PublishedTable, column: int, rows: Sequence[WrittenTime], keys: Tide | Currents, start_time: str
) -> Timeline:
    """Return the timeline of a table's rows. `column` has the times; its title may name their unit and zone."""
    start, (stamps, is_elapsed) = parse_start_time(start_time), _parse_rows(table, column, rows)
    seconds = np.array([stamp.seconds or 0.0 for stamp in stamps])
    lines = {stamp.date: row.line for stamp, row in zip(stamps[::-1], rows[::-1], strict=True) if stamp.date}
    if not lines:
        return _elapsed_timeline(table, seconds, start) if is_elapsed else _clock_timeline(table, seconds, start)
    lines = dict(sorted(lines.items(), key=lambda item: item[1]))
    order = _date_order(table, lines, keys.date_order)
    days = _day_numbers(table, lines, order, start.date if start else None)
    for index, stamp in enumerate(stamps):
        if not stamp.date:
            raise table.error(rows[index].line, "has a time but no date. Add it.")
        seconds[index] += days[stamp.date] * DAY
        if not _YEARS[0] <= _EPOCH.year + seconds[index] / DAY / 365.25 <= _YEARS[1]:
            raise table.error(rows[index].line, "its date is centuries away. Correct it.")
    zone = keys.utc_offset_h * HOUR if is_given(keys.utc_offset_h) else _named_zone(table, column)
    offsets = [zone if stamp.offset is None else stamp.offset for stamp in stamps]
    if None in offsets and any(offset is not None for offset in offsets):
        line = rows[offsets.index(None)].line
        raise table.error(line, "names no zone, though other rows do. Add it, or give utc_offset_h for such rows.")
    return _dated_timeline(table, rows, seconds, offsets, start, order)


def _parse_rows(table: PublishedTable, column: int, rows: Sequence[WrittenTime]) -> tuple[list[Timestamp], bool]:
    is_dated = any(row.date for row in rows)
    read, is_elapsed = time_parser_for(table, column, list({row.clock for row in rows}), is_dated=is_dated)
    stamps, clocks, dates = [], dict[str, Timestamp](), dict[str, Timestamp]()
    for line, date, clock in rows:
        try:
            stamp = clocks.get(clock) or clocks.setdefault(clock, read(clock))
            if date and not stamp.date:
                day = dates.get(date) or dates.setdefault(date, parse_date(date))
                stamp = Timestamp(day.date, (day.seconds or 0) + (stamp.seconds or 0), stamp.offset)
        except ValueError as error:
            raise table.error(line, str(error)) from None
        stamps.append(stamp)
    return stamps, is_elapsed


def _named_zone(table: PublishedTable, column: int) -> float | None:
    notes = [line for line in table.above.lower().splitlines() if "zone" in line]
    return next((zone for text in (table.titles[column], *notes) if (zone := zone_in(text)) is not None), None)


def _date_order(table: PublishedTable, lines: _ByDate, given: str | None) -> str:
    """Return "day first" or "month first", or "" if no date is in doubt.

    `lines` has each date, in the file's order, with the first line that it is on.
    """
    doubtful = [date for date in lines if date.mark]
    if given or not doubtful:
        return given or ""
    for date in doubtful:
        if max(date.first, date.second) > 12:
            return DAY_FIRST if date.first > 12 else MONTH_FIRST
    if all(date.mark == "." or date.first == date.second for date in doubtful):  # nobody writes 03.14.2026
        return DAY_FIRST
    running = [order for order in (DAY_FIRST, MONTH_FIRST) if _are_consecutive(doubtful, order)]
    if len(running) == 1:
        remark(f"{table.path}: its dates are read with the {running[0]}, since only so do they follow one another.")
        return running[0]
    date = next(date for date in doubtful if date.first != date.second)
    raise table.error(
        lines[date],
        f"{date.first:02}{date.mark}{date.second:02} could have the day or the month first. "
        f'Give date_order = "{DAY_FIRST}" or "{MONTH_FIRST}" beside the table\'s name.',
    )


def _are_consecutive(dates: list[WrittenDate], order: str) -> bool:
    try:
        days = [_day_number(date, order) for date in dates]
    except ValueError:
        return False
    return all(abs(b - a) <= _LONGEST_SKIP for a, b in itertools.pairwise(days))


def _day_number(date: WrittenDate, order: str, year: int = _EPOCH.year) -> int:
    """Return a date as days since 1970. Raise ValueError if there is no such day."""
    month, day = (date.second, date.first) if date.mark and order == DAY_FIRST else (date.first, date.second)
    return (datetime.date(date.year or year, month, day) - _EPOCH.date()).days


def _day_numbers(table: PublishedTable, lines: _ByDate, order: str, start: WrittenDate | None) -> _ByDate:
    """Return each date as days since 1970. Dates with no year are in the start's, until they pass New Year."""
    days, years, new_years, last_month = {}, {}, 0, 0
    for date in lines:
        month = date.second if date.mark and order == DAY_FIRST else date.first
        if (last_month, month) == (12, 1):
            new_years += 1
        years[date], last_month = (new_years, month), month
    year = start.year if start and start.year else None
    if year and start and not start.mark:
        year -= next((passed for passed, month in years.values() if month == start.first), 0)
    for date, line in lines.items():
        if not (date.year or year):
            raise table.error(line, 'its dates have no year. Give one in start_time, as in "2026-03-14 06:30".')
        try:
            days[date] = _day_number(date, order, (year or 0) + years[date][0])
        except ValueError:
            read = f", with the {order}" if date.mark else ""
            raise table.error(line, f"there is no such date{read}. Correct it.") from None
    return days


def _start_day(date: WrittenDate, order: str, year: int) -> int:
    if date.mark and (date.mark == "." or max(date.first, date.second) > 12 or date.first == date.second):
        order = DAY_FIRST if date.second <= 12 else MONTH_FIRST
    if date.mark and not order:
        raise StartTimeError('could have the day or the month first. Write it as "2026-03-14 06:30".')
    try:
        return _day_number(date, order, year)
    except ValueError:
        raise StartTimeError('there is no such date. Write it as "2026-03-14 06:30".') from None


def _elapsed_timeline(table: PublishedTable, seconds: Floats, start: Timestamp | None) -> Timeline:
    into = (start.seconds or 0.0) if start and not start.date else 0.0
    if start:
        remark(f"{table.path}: its times have no date, and the run starts at {into:.10g} s of them.")
    return Timeline(seconds - into, into, "elapsed")


def _clock_timeline(table: PublishedTable, seconds: Floats, start: Timestamp | None) -> Timeline:
    steps = np.diff(seconds, prepend=seconds[0])
    passes_midnight = (steps < 0) & (steps + DAY <= _LONGEST_NIGHT)
    seconds = seconds + DAY * passes_midnight.cumsum()
    if not start:
        raise StartTimeError(
            f'is missing, and {table.path.name} has times of day. Say when the run starts, as start_time = "'
            f'{Timeline(seconds, 0, "clock").format_time(seconds[0])}", above the first [table].'
        )
    begins = _occurrences(seconds, start.seconds or 0)
    if len(begins) > 1:
        remark(f"{table.path}: has no dates, so the run starts on the first day on which it has that time.")
    return Timeline(seconds - begins[0], begins[0], "clock")


def _occurrences(seconds: Floats, time_of_day: float) -> list[float]:
    """Return the first two times at which the table has this time of day, or else that on its first day."""
    first = time_of_day + DAY * math.ceil((seconds.min() - time_of_day) / DAY)
    found = [time for time in (first, first + DAY) if time <= seconds.max()]
    return found or [seconds.min() // DAY * DAY + time_of_day]


def _dated_timeline(
    table: PublishedTable,
    rows: Sequence[WrittenTime],
    local: Floats,
    offsets: list[float | None],
    start: Timestamp | None,
    order: str,
) -> Timeline:
    """Return the timeline for `local` seconds since 1970, each by a clock that is its offset ahead of UTC."""
    format_time, is_zoned = Timeline(local, 0, "dated").format_time, offsets[0] is not None
    first, last = format_time(local.min()), format_time(local.max())
    if not start or (not start.date and len(_occurrences(local, start.seconds or 0)) > 1):
        raise StartTimeError(
            f"{'has no date' if start else 'is missing'}, and {table.path.name} runs from {first} to {last}. "
            f'Say when the run starts, as start_time = "{first}", above the first [table].'
        )
    if start.offset is not None and not is_zoned:
        raise StartTimeError(
            f"names a zone, but {table.path.name} does not. Leave the zone out, to go by the table's clock; "
            "or give utc_offset_h beside the table's name."
        )
    begin = start.seconds or 0.0
    year = int(first[:4])
    begin = begin + DAY * _start_day(start.date, order, year) if start.date else _occurrences(local, begin)[0]
    offset_s = np.array([offset or 0.0 for offset in offsets], float)
    changes = _summer_time_shifts(table, rows, local - offset_s) if len(set(offsets)) == 1 else np.zeros(len(local))
    before = np.flatnonzero(local <= begin)
    start_row = int(before[local[before].argmax()]) if len(before) else 0
    offset_s += changes - changes[start_row]
    if start.offset is not None:
        begin += offset_s[np.abs(local - offset_s - (begin - start.offset)).argmin()] - start.offset
        start_row = int(np.abs(local - begin).argmin())
    zone = float(offset_s[start_row])
    return Timeline(local - offset_s - (begin - zone), begin, "dated", zone if is_zoned else None)


def _summer_time_shifts(table: PublishedTable, rows: Sequence[WrittenTime], seconds: Floats) -> Floats:
    """Return how far the clocks have gone forward at each row.

    A change shows as a jump of an hour in an even series, early on a Sunday in spring or autumn.
    """
    steps, changes = np.diff(seconds), np.zeros(len(seconds))
    usual = float(np.median(steps)) if len(steps) else 0.0
    if not 0 < usual <= HOUR:
        return changes
    for index in np.flatnonzero(np.abs(steps - usual) == HOUR).tolist():
        moment = _EPOCH + datetime.timedelta(seconds=seconds[index])
        if moment.month in _CHANGING_MONTHS and moment.weekday() == _SUNDAY and moment.hour in _CHANGING_HOURS:
            changes[index + 1 :] += steps[index] - usual
            way = "forward" if steps[index] > usual else "back"
            remark(f"{table.path}, line {rows[index + 1].line}: the clocks are taken to go {way} an hour here.")
    return changes
