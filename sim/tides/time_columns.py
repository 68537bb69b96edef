"""Which of a table's columns tell the time: by what they hold, and for plain numbers by their titles."""

from collections import Counter
from typing import NamedTuple

from sim.tides.sheet import Sheet, is_number
from sim.tides.stamps import stamp_in
from sim.tides.titles import has_word, length_unit, seconds_in_unit, vocabulary, words_of

_DATE_WORDS = vocabulary("date datum fecha data day")
_CLOCK_WORDS = vocabulary(
    "time times t datetime timestamp epoch elapsed utc gmt hhmm hour hours hr hrs minutes min seconds sec secs days "
    "zeit uhrzeit heure hora ora tijd tid"
)
TIME_WORDS = _DATE_WORDS | _CLOCK_WORDS
_NOT_THE_TIME = vocabulary("sunrise sunset moonrise moonset sun moon")
_NOT_A_COUNT_OF_TIME = vocabulary("zone offset step index")
_PARTS = {"year": "year yyyy yr yy", "month": "month mm mo mon", "day": "day dd", "hour": "hour hh hr",
          "minute": "minute min mn"}  # fmt: skip
_BY_TITLE = {("date",): "date", ("time",): "clock", ("date", "time"): "clock"}
_LEAST_DATE_DIGITS = 5  # a spreadsheet's count of days


class When(NamedTuple):
    """The columns of one time. A date may be in three, and a time of day in two."""

    date: tuple[int, ...]
    clock: tuple[int, ...]

    def written(self, cells: list[str]) -> tuple[str, str]:
        date, clock = [cells[at].strip() for at in self.date], [cells[at].strip() for at in self.clock]
        if len(date) > 1:
            year, month, day = date
            date = [f"{year}-{month}-{day}" if month.isdigit() else f"{day} {month} {year}".strip()]
        return "".join(date), f"{clock[0]}:{clock[1]:0>2}" if len(clock) > 1 else "".join(clock)


def times_in(sheet: Sheet, also: frozenset[str] = frozenset()) -> list[When]:
    """From left to right. Under a title with one of the words `also`, 0412 is a time."""
    kinds = _kinds(sheet, also)
    parts = {
        part: column
        for column, title in enumerate(sheet.titles)
        for part, names in _PARTS.items()
        if len(words := words_of(title)) == 1 and words[0] in names.split()
    }
    date = tuple(column for column, kind in enumerate(kinds) if kind == "date")[:1]
    if not date and {"year", "month", "day"} <= parts.keys():
        date = parts["year"], parts["month"], parts["day"]
    if {"hour", "minute"} <= parts.keys():
        return [When(date, (parts["hour"], parts["minute"]))]
    times: list[When] = []
    for column, kind in enumerate(kinds):
        if kind == "date" and times:  # each time has its own
            date = (column,)
        if kind in ("moment", "clock", "count") and column not in date:
            times.append(When(() if kind == "moment" else date, (column,)))
    return times or ([When((), date)] if len(date) == 1 else [])


def _kinds(sheet: Sheet, also: frozenset[str]) -> list[str]:
    """A spreadsheet writes a date as its midnight; and a model's first rows may all be at one."""
    kinds = [_kind_of(sheet, column, also) for column in range(len(sheet.titles))]
    has_clock = any(
        kind == "clock" or (kind == "count" and not seconds_in_unit(title))
        for kind, title in zip(kinds, sheet.titles, strict=True)
    )
    kinds = [("date" if has_clock else "moment") if kind == "midnight" else kind for kind in kinds]
    if "moment" in kinds or "clock" in kinds:  # which say more than a count beside them does
        return ["" if kind == "count" else kind for kind in kinds]
    return kinds


def _kind_of(sheet: Sheet, column: int, also: frozenset[str]) -> str:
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
        is_hhmm = all(len(number) == len("0412") and number.isdigit() and stamp_in(number) for number in numbers)
        return "count" if is_hhmm and (not title or has_word(title, also)) and not length_unit(title) else ""
    stamps = [stamp for cell in cells if (stamp := stamp_in(cell))]
    if 2 * len(stamps) < len(cells):
        return _BY_TITLE.get(words_of(title), "")  # whose cells will be refused
    if not Counter(bool(stamp.date) for stamp in stamps).most_common(1)[0][0]:
        return "clock"
    if any(stamp.seconds for stamp in stamps):
        return "moment"
    return "date" if all(stamp.seconds is None for stamp in stamps) else "midnight"
