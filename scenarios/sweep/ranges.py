"""What `--vary` and `--limit` ask for: keys, each with its values."""

import itertools
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from scenarios.definition.overrides import changes_in, key_named
from sim.base.errors import InputError

MOST_RUNS = 1_000_000
MOST_VALUES = 10_000


class Range(NamedTuple):
    name: str  # as it was typed
    values: tuple[str, ...]

    @property
    def field(self) -> str:
        return key_named(self.name).field


def ranges_in(texts: Sequence[str], option: str) -> list[Range]:
    return [Range(name, _values(name, text, option)) for name, text in changes_in(texts, option).items()]


def combinations(ranges: Sequence[Range]) -> Iterator[dict[str, str]]:
    """The last key changes fastest."""
    for values in itertools.product(*(each.values for each in ranges)):
        yield dict(zip((each.name for each in ranges), values, strict=True))


def count_of(ranges: Sequence[Range]) -> int:
    return math.prod(len(each.values) for each in ranges)


def _values(name: str, text: str, option: str) -> tuple[str, ...]:
    """A list, any of whose entries may be FROM:TO:STEP."""
    values: list[str] = []
    for entry in map(str.strip, text.split(",")):
        if not entry:
            raise InputError(f"{option}: {name} has an empty entry. Write a list as {name}=10,20,30.")
        is_range = ":" in entry and key_named(name).field not in ("start_time", "ship", "table")
        values += _steps(entry, f"{option}: {name}={entry[:60]}") if is_range else [entry]
    return tuple(dict.fromkeys(values))


def _steps(text: str, asked: str) -> list[str]:
    """Counted in decimals, so that 0:0.3:0.1 ends on 0.3."""
    try:
        first, last, step = map(Decimal, text.split(":"))
    except (ValueError, InvalidOperation):
        raise InputError(f"{asked} is not a range. Write FROM:TO:STEP, as in 10:30:5.") from None
    if not all(each.is_finite() and abs(each.adjusted()) < 20 for each in (first, last, step)):
        raise InputError(f"{asked} has a figure that is out of range. Write FROM:TO:STEP, as in 10:30:5.")
    if step == 0 or (last - first) * step < 0:
        raise InputError(f"{asked} never gets from FROM to TO. Give a STEP that leads there, as in 10:30:5.")
    if (last - first) / step >= MOST_VALUES:
        raise InputError(f"{asked} has more than {MOST_VALUES:,} values. Give a larger STEP.")
    steps = [first + count * step for count in range(int((last - first) / step) + 1)]
    return [f"{(value + 0).normalize():f}" for value in dict.fromkeys([*steps, last])]
