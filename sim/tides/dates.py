"""A table's dates as days, once it is known whether the day or the month comes first."""

import datetime
import itertools
from collections.abc import Mapping

from sim.base.remarks import remark
from sim.tides.sheet import Sheet
from sim.tides.stamps import Date

EPOCH = datetime.date(1970, 1, 1)
DAY_FIRST, MONTH_FIRST = "day first", "month first"
_LONGEST_SKIP = 2  # days, in a table that runs on


def day_of(date: Date, order: str, year: int = EPOCH.year) -> int:
    """Since 1970. Raises ValueError if there is no such day."""
    month, day = (date.second, date.first) if date.mark and order == DAY_FIRST else (date.first, date.second)
    return (datetime.date(date.year or year, month, day) - EPOCH).days


def order_of(sheet: Sheet, lines: Mapping[Date, int], given: str | None) -> str:
    """`lines` has each date, in the file's order, with the first line that it is on. Nothing, if none is in doubt."""
    doubtful = [date for date in lines if date.mark]
    if given or not doubtful:
        return given or ""
    for date in doubtful:
        if max(date.first, date.second) > 12:
            return DAY_FIRST if date.first > 12 else MONTH_FIRST
    if all(date.mark == "." or date.first == date.second for date in doubtful):  # nobody writes 03.14.2026
        return DAY_FIRST
    running = [order for order in (DAY_FIRST, MONTH_FIRST) if _runs_on(doubtful, order)]
    if len(running) == 1:
        remark(f"{sheet.path}: its dates are read with the {running[0]}, since only so do they follow one another.")
        return running[0]
    date = next(date for date in doubtful if date.first != date.second)
    raise sheet.error(
        lines[date],
        f"{date.first:02}{date.mark}{date.second:02} could have the day or the month first. "
        f'Give date_order = "{DAY_FIRST}" or "{MONTH_FIRST}" beside the table\'s name.',
    )


def _runs_on(dates: list[Date], order: str) -> bool:
    try:
        days = [day_of(date, order) for date in dates]
    except ValueError:
        return False
    return all(abs(b - a) <= _LONGEST_SKIP for a, b in itertools.pairwise(days))


def days_of(sheet: Sheet, lines: Mapping[Date, int], order: str, start: Date | None) -> dict[Date, int]:
    """Dates with no year are in the start's, or either side of it where the table passes New Year."""
    days, years, turned, last = {}, {}, 0, 0
    for date in lines:
        month = date.second if date.mark and order == DAY_FIRST else date.first
        turned, last = turned + ((last, month) == (12, 1)), month
        years[date] = turned, month
    year = start.year if start and start.year else None
    if year and start and not start.mark:
        year -= next((turned for turned, month in years.values() if month == start.first), 0)
    for date, line in lines.items():
        if not (date.year or year):
            raise sheet.error(line, 'its dates have no year. Give one in start_time, as in "2026-03-14 06:30".')
        try:
            days[date] = day_of(date, order, (year or 0) + years[date][0])
        except ValueError:
            read = f", with the {order}" if date.mark else ""
            raise sheet.error(line, f"there is no such date{read}. Correct it.") from None
    return days
