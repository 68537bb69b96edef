"""This module finds a table's columns of dates and times, and parses one cell in any form that tables print.

A time may be words (14 Mar 2026 4:12 pm), a clock's figures (0412), or a count of seconds, hours or days.
`timeline.py` then settles what no single cell can: the order of day and month, the year and the zone.
"""

import functools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from sim.files.cells import DATE_OR_TIME
from sim.files.numbers import decimal_mark, parse_number
from sim.files.published_table import (
    PublishedTable,
    has_word,
    is_number,
    length_unit,
    seconds_in_unit,
    vocabulary,
    words_of,
)

HOUR, DAY = 3600, 86_400
_MONTHS = (
    "jan janv ene gen", "feb fev fév", "mar mär mrz maa mrt", "apr avr abr", "may mai mei mag", "jun juin giu",
    "jul juil lug", "aug ago aou aoû", "sep set", "oct okt ott out", "nov", "dec dez déc dic",
)  # fmt: skip
_MONTH_OF = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
_ZONES = {  # hours ahead of UTC
    "z ut utc gmt wet": 0, "bst cet mez west": 1, "cest mesz eet": 2, "eest": 3, "jst": 9, "aest": 10, "aedt": 11,
    "nzst": 12, "nzdt": 13, "edt": -4, "est": -5, "mdt": -6, "mst pdt": -7, "pst akdt": -8, "akst": -9, "hst": -10,
}  # fmt: skip
_OFFSET_OF = {name: hours * HOUR for names, hours in _ZONES.items() for name in names.split()}
_LOCAL_ZONES = ("", "lt", "lst", "ldt", "local", "h", "hr", "hrs", "uhr", "cst", "cdt")  # America and China have a CST
_WORD = r"[^\W\d_]"
_MONTH = f"(?:{'|'.join(_MONTH_OF)}){_WORD}*"
_DATE = re.compile(
    rf"""(?:{_WORD}+\.?,?\ )??  # a weekday
    (?:(?P<iso>\d{{4}}(?:[-/.]\d\d?[-/.]\d\d?|[01]\d[0-3]\d))
    |(?P<a>\d\d?)(?P<mark>[-/.])(?P<b>\d\d?)(?:(?P=mark)(?P<c>\d{{4}}|\d\d)|(?<=/\d)|(?<=/\d\d)|\.(?!\d))
    |(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[-/\ ]?(?P<month>{_MONTH})\.?
        (?:,?[-/\ ]?(?P<year>(?:19|20)\d\d|\d\d)(?![:.\d]))?
    |(?P<month2>{_MONTH})\.?[-/\ ](?P<day2>\d\d?)(?![:\d])(?:st|nd|rd|th)?(?:,?[-/\ ](?P<year2>(?:19|20)\d\d))?
    )(?:\ \(?(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\)?)?(?:,?\ (?:at\ )?|[t_]|$|(?<=\d{{8}}))""",
    re.VERBOSE,
)
_CLOCK = re.compile(
    r"""(?:(?P<h>\d{1,3})[:.h](?P<m>\d\d)(?:[:.](?P<s>\d\d(?:[.,]\d+)?))?  # 4:12:30
    |(?P<hh>\d\d)(?P<mm>\d\d)(?P<ss>\d\d)?|(?P<hour>\d\d?))  # 041230, or the hour alone
    \ ?(?:(?P<half>[ap])\.?\ ?m\b\.?)?
    \ ?\(?(?P<zone>[a-z]*)\ ?(?:(?P<sign>[+-])(?P<zone_h>\d\d?):?(?P<zone_m>\d\d)?)?\)?""",
    re.VERBOSE,
)
_NO_TIME = "is not a date or time that can be read. Write it as 2026-03-14 16:05."

_UNIX_TIMES, _SPREADSHEET_DAYS = (1e9, 2e9), (36_526, 73_051)  # 2001 to 2033, and 2000 to 2099
_LEAST_STAMP_DIGITS = len("2026031404")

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


class WrittenDate(NamedTuple):
    """A date is kept as it was written, until the whole table shows whether the day or the month is first."""

    year: int | None
    first: int
    second: int
    mark: str = ""  # between day and month, where they could be either way round; otherwise the month is first


_UNIX_EPOCH, _SPREADSHEET_EPOCH = WrittenDate(1970, 1, 1), WrittenDate(1899, 12, 30)


class Timestamp(NamedTuple):
    """A timestamp is a date, a time of day, or both."""

    date: WrittenDate | None
    seconds: float | None  # after midnight
    offset: float | None = None  # of its zone, in seconds ahead of UTC


class TimeColumns(NamedTuple):
    """These are the columns that give one time. A date may take three, and a time of day two."""

    date: tuple[int, ...]
    clock: tuple[int, ...]

    def written(self, cells: list[str]) -> tuple[str, str]:
        """Return a row's date and its time of day, each as one text."""
        date, clock = [cells[at].strip() for at in self.date], [cells[at].strip() for at in self.clock]
        if len(date) > 1:
            year, month, day = date
            date = [f"{year}-{month}-{day}" if month.isdigit() else f"{day} {month} {year}".strip()]
        return "".join(date), f"{clock[0]}:{clock[1]:0>2}" if len(clock) > 1 else "".join(clock)


def parse_timestamp(text: str) -> Timestamp:
    """Parse a date, a time of day, or both. The ValueError says what is wrong."""
    words = " ".join(text.lower().removeprefix(DATE_OR_TIME).replace("−", "-").split())
    found = _DATE.match(words)
    date, rest = (_date_in(found), words[found.end() :]) if found else (None, words)
    if date and not rest:
        return Timestamp(date, None)
    if not (clock := _clock_in(rest if date else words, is_dated=bool(date))):
        raise ValueError(f"'{text.strip().removeprefix(DATE_OR_TIME)[:40]}' {_NO_TIME}")
    return Timestamp(date, *clock)


def timestamp_in(text: str) -> Timestamp | None:
    """Return the timestamp that a cell holds, or None."""
    try:
        return parse_timestamp(text)
    except ValueError:
        return None


def parse_date(text: str) -> Timestamp:
    """Parse a date, which a spreadsheet may have turned into its count of days."""
    if text.isdigit() and _SPREADSHEET_DAYS[0] <= int(text) <= _SPREADSHEET_DAYS[1]:
        return Timestamp(_SPREADSHEET_EPOCH, int(text) * DAY)
    stamp = parse_timestamp(text)
    if not stamp.date:
        raise ValueError(f"'{text[:40]}' is not a date. Write it as 2026-03-14.")
    return Timestamp(stamp.date, 0.0, stamp.offset)


def zone_in(text: str) -> float | None:
    """Return the seconds ahead of UTC that a title or a note names, as in Time (UTC+1), or None."""
    found = re.search(r"(?<![a-z])(?:utc|gmt|ut)(?![a-z]) ?(?:([+-]) ?(\d\d?):?(\d\d)?)?", text.lower())
    return _utc_offset(*found.groups()) if found else None


def _utc_offset(sign: str | None, hours: str | None, minutes: str | None) -> float:
    return (-1 if sign == "-" else 1) * (HOUR * int(hours or 0) + 60 * int(minutes or 0))


def _full_year(text: str | None) -> int | None:
    if not text:
        return None
    century = 2000 if int(text) < 70 else 1900
    return int(text) if len(text) > 2 else century + int(text)


def _date_in(found: re.Match[str]) -> WrittenDate | None:
    if iso := found["iso"]:
        parts = (iso[:4], iso[4:6], iso[6:]) if iso.isdigit() else re.split(r"\D", iso)
        return WrittenDate(int(parts[0]), int(parts[1]), int(parts[2]))
    if found["a"]:
        return WrittenDate(_full_year(found["c"]), int(found["a"]), int(found["b"]), found["mark"])
    name = found["month"] or found["month2"]
    if month := _MONTH_OF.get(name[:4]) or _MONTH_OF.get(name[:3]):
        return WrittenDate(_full_year(found["year"] or found["year2"]), month, int(found["day"] or found["day2"]))
    return None


@functools.lru_cache(maxsize=4096)
def _clock_in(text: str, *, is_dated: bool) -> tuple[float, float | None] | None:
    """Return the seconds after midnight and the zone's offset, or None if the text is no time of day."""
    if not (found := _CLOCK.fullmatch(text)):
        return None
    half, zone, sign = found["half"], found["zone"], found["sign"]
    hours, minutes = int(found["h"] or found["hh"] or found["hour"]), int(found["m"] or found["mm"] or 0)
    seconds = float((found["s"] or found["ss"] or "0").replace(",", "."))
    if minutes >= 60 or seconds >= 60 or (found["hour"] and not (half or is_dated)) or (half and hours > 12):
        return None
    if zone not in _OFFSET_OF and zone not in _LOCAL_ZONES:
        return None
    if half:
        hours = hours % 12 + (12 if half == "p" else 0)
    total = HOUR * hours + 60 * minutes + seconds
    if is_dated and total > DAY:
        return None
    return total, _utc_offset(sign, found["zone_h"], found["zone_m"]) if sign else _OFFSET_OF.get(zone)


def find_time_columns(table: PublishedTable, also: frozenset[str] = frozenset()) -> list[TimeColumns]:
    """Return the table's times from left to right. Under a title with a word of `also`, 0412 is a time."""
    kinds = _column_kinds(table, also)
    parts = {
        part: column
        for column, title in enumerate(table.titles)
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


def _column_kinds(table: PublishedTable, also: frozenset[str]) -> list[str]:
    """Return each column's kind: "date", "clock", "moment" (both), "count" (plain numbers) or "".

    A column of midnights is a date if another column has the time of day, since a spreadsheet writes a date so.
    Otherwise it is a moment, since a model's first rows may all be at midnight.
    """
    kinds = [_column_kind(table, column, also) for column in range(len(table.titles))]
    has_clock = any(
        kind == "clock" or (kind == "count" and not seconds_in_unit(title))
        for kind, title in zip(kinds, table.titles, strict=True)
    )
    midnight_kind = "date" if has_clock else "moment"
    kinds = [midnight_kind if kind == "midnight" else kind for kind in kinds]
    if "moment" in kinds or "clock" in kinds:  # which say more than a count beside them does
        return ["" if kind == "count" else kind for kind in kinds]
    return kinds


def _column_kind(table: PublishedTable, column: int, also: frozenset[str]) -> str:
    """Return a column's kind by what it holds, and for plain numbers by its title. It may be "midnight"."""
    title, cells = table.titles[column], [row[column] for row in table.sample if row[column].strip("-–— ")]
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


def time_parser_for(
    table: PublishedTable, column: int, texts: Sequence[str], *, is_dated: bool
) -> tuple[Callable[[str], Timestamp], bool]:
    """Return the parser for a column's times, and whether they are elapsed times with a zero of their own."""
    title, numbers = table.titles[column], [text for text in texts if is_number(text) and text.count(".") < 2]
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
        return counted(1, Timestamp(_UNIX_EPOCH, 0, 0)), False
    if unit is None and "date" in title.lower() and _all_within(numbers, mark, _SPREADSHEET_DAYS):
        return counted(DAY, Timestamp(_SPREADSHEET_EPOCH, 0)), False
    if unit is None and not (is_dated and all(text.isdigit() for text in numbers)):
        raise table.header_error(
            f"{table.name_of(column)} has plain numbers, and names no unit. "
            "Call it time_s, time_min or time_h, or write its times as 04:12.",
        )
    return counted(unit or HOUR, Timestamp(None, 0)), not is_dated


def _are_clock_times(numbers: list[str], *, is_dated: bool, has_unit: bool) -> bool:
    """Tell whether plain numbers are times of day, such as 0412 or 4.12, and not a count of hours."""
    if all(re.fullmatch(r"\d\d?[.,][0-5]\d", text) for text in numbers):
        return is_dated and not has_unit
    if not all(text.isdigit() and len(text) <= len("0412") for text in numbers):
        return False
    if is_dated:  # a spreadsheet may have dropped the zeros in front
        return any(int(text) > 24 or len(text) > 2 for text in numbers)
    is_full = all(len(text) == len("0412") for text in numbers)
    return is_full and all((stamp := timestamp_in(text)) and (stamp.seconds or 0) <= DAY for text in numbers)


def _all_within(numbers: list[str], mark: str | None, limits: tuple[float, float]) -> bool:
    try:
        return all(limits[0] <= parse_number(text, mark) <= limits[1] for text in numbers)
    except ValueError:
        return False
