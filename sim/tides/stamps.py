"""One date or time of day, in any of the ways in which tables print them."""

import functools
import re
from typing import NamedTuple

from sim.files.cells import DATE_OR_TIME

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
_LOCAL_ZONES = (
    "",
    "lt",
    "lst",
    "ldt",
    "local",
    "h",
    "hr",
    "hrs",
    "uhr",
    "cst",
    "cdt",
)  # CST is in America and in China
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
    r"(?:(\d{1,3})[:.h](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?|(\d\d)(\d\d)(\d\d)?|(\d\d?))"
    r" ?(?:([ap])\.? ?m\b\.?)? ?\(?([a-z]*) ?(?:([+-])(\d\d?):?(\d\d)?)?\)?"
)
_NO_TIME = "is not a date or time that can be read. Write it as 2026-03-14 16:05."


class WrittenDate(NamedTuple):
    year: int | None
    first: int
    second: int
    mark: str = ""  # between day and month, where they could be either way round; otherwise the month is first


class Timestamp(NamedTuple):
    date: WrittenDate | None
    seconds: float | None  # after midnight
    offset: float | None = None  # of its zone, in seconds ahead of UTC


def parse_timestamp(text: str) -> Timestamp:
    """The ValueError says what is wrong."""
    words = " ".join(text.lower().removeprefix(DATE_OR_TIME).replace("−", "-").split())
    found = _DATE.match(words)
    date, rest = (_date_in(found), words[found.end() :]) if found else (None, words)
    if date and not rest:
        return Timestamp(date, None)
    if not (clock := _clock_in(rest if date else words, is_dated=bool(date))):
        raise ValueError(f"'{_for_message(text)}' {_NO_TIME}")
    return Timestamp(date, *clock)


def timestamp_in(text: str) -> Timestamp | None:
    try:
        return parse_timestamp(text)
    except ValueError:
        return None


def _for_message(text: str) -> str:
    return text.strip().removeprefix(DATE_OR_TIME)[:40]


def zone_in(text: str) -> float | None:
    """That a title or a line above the header names, as in Time (UTC+1)."""
    found = re.search(r"(?<![a-z])(?:utc|gmt|ut)(?![a-z]) ?(?:([+-]) ?(\d\d?):?(\d\d)?)?", text.lower())
    return _utc_offset(*found.groups()) if found else None


def _utc_offset(sign: str | None, hours: str | None, minutes: str | None) -> float:
    return (-1 if sign == "-" else 1) * (HOUR * int(hours or 0) + 60 * int(minutes or 0))


def _full_year(text: str | None) -> int | None:
    if not text:
        return None
    return int(text) if len(text) > 2 else int(text) + (2000 if int(text) < 70 else 1900)


def _date_in(found: re.Match[str]) -> WrittenDate | None:
    if iso := found["iso"]:
        return WrittenDate(*map(int, (iso[:4], iso[4:6], iso[6:]) if iso.isdigit() else re.split(r"\D", iso)))  # type: ignore[arg-type]
    if found["a"]:
        return WrittenDate(_full_year(found["c"]), int(found["a"]), int(found["b"]), found["mark"])
    name = found["month"] or found["month2"]
    if month := _MONTH_OF.get(name[:4]) or _MONTH_OF.get(name[:3]):
        return WrittenDate(_full_year(found["year"] or found["year2"]), month, int(found["day"] or found["day2"]))
    return None


@functools.lru_cache(maxsize=4096)
def _clock_in(text: str, *, is_dated: bool) -> tuple[float, float | None] | None:
    if not (found := _CLOCK.fullmatch(text)):
        return None
    half, zone, sign = found[8], found[9], found[10]
    hours, minutes = int(found[1] or found[4] or found[7]), int(found[2] or found[5] or 0)
    seconds = float((found[3] or found[6] or "0").replace(",", "."))
    if minutes >= 60 or seconds >= 60 or (found[7] and not (half or is_dated)) or (half and hours > 12):
        return None
    if zone not in _OFFSET_OF and zone not in _LOCAL_ZONES:
        return None
    total = HOUR * (hours % 12 + 12 * (half == "p") if half else hours) + 60 * minutes + seconds
    if is_dated and total > DAY:
        return None
    return total, _utc_offset(sign, found[11], found[12]) if sign else _OFFSET_OF.get(zone)
