"""Which of a table's columns tell the time: by what they hold, and for plain numbers by their titles."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from sim.files.numbers import decimal_mark, parse_number
from sim.tides.sheet import PublishedTable, has_word, is_number, length_unit, seconds_in_unit, vocabulary, words_of
from sim.tides.stamps import DAY, HOUR, Timestamp, WrittenDate, parse_timestamp, timestamp_in

# JOINED Times that are plain numbers: 0412, or so many seconds or hours.

_UNIX, _SPREADSHEET = WrittenDate(1970, 1, 1), WrittenDate(1899, 12, 30)  # from which they count
_UNIX_TIMES, _SPREADSHEET_DAYS = (1e9, 2e9), (36_526, 73_051)  # 2001 to 2033, and 2000 to 2099
_LEAST_STAMP_DIGITS = len("2026031404")


def parse_date(text: str) -> Timestamp:
    """Also one that a spreadsheet has turned into its count of days."""
    if text.isdigit() and _SPREADSHEET_DAYS[0] <= int(text) <= _SPREADSHEET_DAYS[1]:
        return Timestamp(_SPREADSHEET, int(text) * DAY)
    stamp = parse_timestamp(text)
    if not stamp.date:
        raise ValueError(f"'{text[:40]}' is not a date. Write it as 2026-03-14.")
    return Timestamp(stamp.date, 0.0, stamp.offset)


def time_parser_for(
    sheet: PublishedTable, column: int, texts: Sequence[str], *, is_dated: bool
) -> tuple[Callable[[str], Timestamp], bool]:
    """How to read a column's times, and whether they are counted from a nought of their own."""
    title, numbers = sheet.titles[column], [text for text in texts if is_number(text) and text.count(".") < 2]
    if 2 * len(numbers) <= len(texts):
        return parse_timestamp, "elapsed" in title.lower()
    if all(len(text) >= _LEAST_STAMP_DIGITS and text[:2] in ("19", "20") and timestamp_in(text) for text in numbers):
        return parse_timestamp, False
    unit, mark = seconds_in_unit(title), next(filter(None, map(decimal_mark, numbers)), None)
    if unit in (None, HOUR) and _are_clock_times(numbers, is_dated=is_dated, has_unit=bool(unit)):
        return lambda text: parse_timestamp(text.zfill(4).replace(",", ".")), False

    def counted(unit: float, since: Timestamp) -> Callable[[str], Timestamp]:
        return lambda text: since._replace(seconds=(since.seconds or 0) + round(unit * parse_number(text, mark), 1))

    since = re.search(r"since\W+(.*?)[)\]]?$", title, re.IGNORECASE)
    if unit and since and (origin := timestamp_in(since[1])) and origin.date:
        return counted(unit, origin), False
    if unit in (None, 1) and _all_within(numbers, mark, _UNIX_TIMES):
        return counted(1, Timestamp(_UNIX, 0, 0)), False
    if unit is None and "date" in title.lower() and _all_within(numbers, mark, _SPREADSHEET_DAYS):
        return counted(DAY, Timestamp(_SPREADSHEET, 0)), False
    if unit is None and not (is_dated and all(text.isdigit() for text in numbers)):
        raise sheet.error(
            sheet.line,
            f"{sheet.name_of(column)} has plain numbers, and names no unit. "
            "Call it time_s, time_min or time_h, or write its times as 04:12.",
        )
    return counted(unit or HOUR, Timestamp(None, 0)), not is_dated


def _are_clock_times(numbers: list[str], *, is_dated: bool, has_unit: bool) -> bool:
    if all(re.fullmatch(r"\d\d?[.,][0-5]\d", text) for text in numbers):
        return is_dated and not has_unit
    if not all(text.isdigit() and len(text) <= len("0412") for text in numbers):
        return False
    if is_dated:  # a spreadsheet may have dropped the noughts in front
        return any(int(text) > 24 or len(text) > 2 for text in numbers)
    is_full = all(len(text) == len("0412") for text in numbers)
    return is_full and all((stamp := timestamp_in(text)) and (stamp.seconds or 0) <= DAY for text in numbers)


def _all_within(numbers: list[str], mark: str | None, limits: tuple[float, float]) -> bool:
    try:
        return all(limits[0] <= parse_number(text, mark) <= limits[1] for text in numbers)
    except ValueError:
        return False


_DATE_WORDS = vocabulary("date datum fecha data day")
_CLOCK_WORDS = vocabulary(
    "time times t datetime timestamp epoch elapsed utc gmt hhmm hour hours hr hrs minutes min seconds sec secs days "
    "zeit uhrzeit heure hora ora tijd tid"
)
TIME_WORDS = _DATE_WORDS | _CLOCK_WORDS
_NOT_THE_TIME = vocabulary("sunrise sunset moonrise moonset sun moon")
_NOT_A_COUNT_OF_TIME = vocabulary("zone offset step index")
_PART_TITLES = {"year": "year yyyy yr yy", "month": "month mm mo mon", "day": "day dd", "hour": "hour hh hr",
          "minute": "minute min mn"}  # fmt: skip
_KIND_BY_TITLE = {("date",): "date", ("time",): "clock", ("date", "time"): "clock"}
_LEAST_DATE_DIGITS = 5  # a spreadsheet's count of days


class TimeColumns(NamedTuple):
    """The columns of one time. A date may be in three, and a time of day in two."""

    date: tuple[int, ...]
    clock: tuple[int, ...]

    def written(self, cells: list[str]) -> tuple[str, str]:
        date, clock = [cells[at].strip() for at in self.date], [cells[at].strip() for at in self.clock]
        if len(date) > 1:
            year, month, day = date
            date = [f"{year}-{month}-{day}" if month.isdigit() else f"{day} {month} {year}".strip()]
        return "".join(date), f"{clock[0]}:{clock[1]:0>2}" if len(clock) > 1 else "".join(clock)


def find_time_columns(sheet: PublishedTable, also: frozenset[str] = frozenset()) -> list[TimeColumns]:
    """From left to right. Under a title with one of the words `also`, 0412 is a time."""
    kinds = _column_kinds(sheet, also)
    parts = {
        part: column
        for column, title in enumerate(sheet.titles)
        for part, names in _PART_TITLES.items()
        if len(words := words_of(title)) == 1 and words[0] in names.split()
    }
    date = tuple(column for column, kind in enumerate(kinds) if kind == "date")[:1]
    if not date and {"year", "month", "day"} <= parts.keys():
        date = parts["year"], parts["month"], parts["day"]
    if {"hour", "minute"} <= parts.keys():
        return [TimeColumns(date, (parts["hour"], parts["minute"]))]
    times: list[TimeColumns] = []
    for column, kind in enumerate(kinds):
        if kind == "date" and times:  # each time has its own
            date = (column,)
        if kind in ("moment", "clock", "count") and column not in date:
            times.append(TimeColumns(() if kind == "moment" else date, (column,)))
    return times or ([TimeColumns((), date)] if len(date) == 1 else [])


def _column_kinds(sheet: PublishedTable, also: frozenset[str]) -> list[str]:
    """A spreadsheet writes a date as its midnight; and a model's first rows may all be at one."""
    kinds = [_column_kind(sheet, column, also) for column in range(len(sheet.titles))]
    has_clock = any(
        kind == "clock" or (kind == "count" and not seconds_in_unit(title))
        for kind, title in zip(kinds, sheet.titles, strict=True)
    )
    kinds = [("date" if has_clock else "moment") if kind == "midnight" else kind for kind in kinds]
    if "moment" in kinds or "clock" in kinds:  # which say more than a count beside them does
        return ["" if kind == "count" else kind for kind in kinds]
    return kinds


def _column_kind(sheet: PublishedTable, column: int, also: frozenset[str]) -> str:
    title, cells = sheet.titles[column], [row[column] for row in sheet.sample if row[column].strip("-–— ")]
    if has_word(title, _NOT_THE_TIME) or not cells:
        return ""
    numbers = [cell for cell in cells if is_number(cell) and cell.count(".") < 2]
    if 2 * len(numbers) > len(cells):
        if has_word(title, _NOT_A_COUNT_OF_TIME):
            return ""
        if has_word(title, _CLOCK_WORDS) and not (length_unit(title) and "hh" not in words_of(title)):
            return "count"
        if has_word(title, _DATE_WORDS) and min(map(len, numbers)) >= _LEAST_DATE_DIGITS:
            return "date" if all(number.isdigit() and len(number) <= len("20260314") for number in numbers) else "count"
        is_hhmm = all(len(number) == len("0412") and number.isdigit() and timestamp_in(number) for number in numbers)
        return "count" if is_hhmm and (not title or has_word(title, also)) and not length_unit(title) else ""
    stamps = [stamp for cell in cells if (stamp := timestamp_in(cell))]
    if 2 * len(stamps) < len(cells):
        return _KIND_BY_TITLE.get(words_of(title), "")  # whose cells will be refused
    if not Counter(bool(stamp.date) for stamp in stamps).most_common(1)[0][0]:
        return "clock"
    if any(stamp.seconds for stamp in stamps):
        return "moment"
    return "date" if all(stamp.seconds is None for stamp in stamps) else "midnight"
