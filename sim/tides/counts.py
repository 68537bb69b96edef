"""Times that are plain numbers: 0412, or so many seconds or hours."""

import re
from collections.abc import Callable, Sequence

from sim.files.numbers import decimal_mark, parse_number
from sim.tides.sheet import Sheet, is_number
from sim.tides.stamps import DAY, HOUR, Date, Stamp, read_stamp, stamp_in
from sim.tides.titles import seconds_in_unit

_UNIX, _SPREADSHEET = Date(1970, 1, 1), Date(1899, 12, 30)  # from which they count
_UNIX_TIMES, _SPREADSHEET_DAYS = (1e9, 2e9), (36_526, 73_051)  # 2001 to 2033, and 2000 to 2099
_LEAST_STAMP_DIGITS = len("2026031404")


def read_date(text: str) -> Stamp:
    """Also one that a spreadsheet has turned into its count of days."""
    if text.isdigit() and _SPREADSHEET_DAYS[0] <= int(text) <= _SPREADSHEET_DAYS[1]:
        return Stamp(_SPREADSHEET, int(text) * DAY)
    stamp = read_stamp(text)
    if not stamp.date:
        raise ValueError(f"'{text[:40]}' is not a date. Write it as 2026-03-14.")
    return Stamp(stamp.date, 0.0, stamp.offset)


def reader_for(
    sheet: Sheet, column: int, texts: Sequence[str], *, is_dated: bool
) -> tuple[Callable[[str], Stamp], bool]:
    """How to read a column's times, and whether they are counted from a nought of their own."""
    title, numbers = sheet.titles[column], [text for text in texts if is_number(text) and text.count(".") < 2]
    if 2 * len(numbers) <= len(texts):
        return read_stamp, "elapsed" in title.lower()
    if all(len(text) >= _LEAST_STAMP_DIGITS and text[:2] in ("19", "20") and stamp_in(text) for text in numbers):
        return read_stamp, False
    unit, mark = seconds_in_unit(title), next(filter(None, map(decimal_mark, numbers)), None)
    if unit in (None, HOUR) and _are_clock_times(numbers, is_dated=is_dated, has_unit=bool(unit)):
        return lambda text: read_stamp(text.zfill(4).replace(",", ".")), False

    def counted(unit: float, since: Stamp) -> Callable[[str], Stamp]:
        return lambda text: since._replace(seconds=(since.seconds or 0) + round(unit * parse_number(text, mark), 1))

    since = re.search(r"since\W+(.*?)[)\]]?$", title, re.IGNORECASE)
    if unit and since and (origin := stamp_in(since[1])) and origin.date:
        return counted(unit, origin), False
    if unit in (None, 1) and _all_within(numbers, mark, _UNIX_TIMES):
        return counted(1, Stamp(_UNIX, 0, 0)), False
    if unit is None and "date" in title.lower() and _all_within(numbers, mark, _SPREADSHEET_DAYS):
        return counted(DAY, Stamp(_SPREADSHEET, 0)), False
    if unit is None and not (is_dated and all(text.isdigit() for text in numbers)):
        raise sheet.error(
            sheet.line,
            f"{sheet.name_of(column)} has plain numbers, and names no unit. "
            "Call it time_s, time_min or time_h, or write its times as 04:12.",
        )
    return counted(unit or HOUR, Stamp(None, 0)), not is_dated


def _are_clock_times(numbers: list[str], *, is_dated: bool, has_unit: bool) -> bool:
    if all(re.fullmatch(r"\d\d?[.,][0-5]\d", text) for text in numbers):
        return is_dated and not has_unit
    if not all(text.isdigit() and len(text) <= len("0412") for text in numbers):
        return False
    if is_dated:  # a spreadsheet may have dropped the noughts in front
        return any(int(text) > 24 or len(text) > 2 for text in numbers)
    is_full = all(len(text) == len("0412") for text in numbers)
    return is_full and all((stamp := stamp_in(text)) and (stamp.seconds or 0) <= DAY for text in numbers)


def _all_within(numbers: list[str], mark: str | None, limits: tuple[float, float]) -> bool:
    try:
        return all(limits[0] <= parse_number(text, mark) <= limits[1] for text in numbers)
    except ValueError:
        return False
