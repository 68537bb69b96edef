"""What only a script or the instructor may order, and its wording."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from sim.orders.amounts import NUMBER, bearing, within


@dataclass(frozen=True)
class Failure:
    what: str
    failed: bool


@dataclass(frozen=True)
class Marker:
    north: float
    east: float
    label: str


@dataclass(frozen=True)
class Wind:
    knots: float
    from_deg: float | None


@dataclass(frozen=True)
class Current:
    knots: float
    to_deg: float | None


@dataclass(frozen=True)
class Visibility:
    metres: float


@dataclass(frozen=True)
class Message:
    text: str


Directive = Wind | Current | Visibility | Message | Failure | Marker

_GEAR = r"(rudder|steering pump|power|astern|starting air|bow thrust|stern thrust)"
_WORDINGS: list[tuple[str, Callable[..., Directive]]] = [
    (rf"(fail|repair) {_GEAR}", lambda verb, what: Failure(what, verb == "fail")),
    (r"(?:(fail|repair) )?blackout", lambda verb: Failure("power", verb != "repair")),
    (r"repair all", lambda: Failure("all", False)),
    (
        rf"wind {NUMBER} knots(?: from {NUMBER})?",
        lambda knots, whence: Wind(within(knots, 150, "The wind"), bearing(whence)),
    ),
    (
        rf"current {NUMBER} knots(?: to {NUMBER})?",
        lambda knots, to: Current(within(knots, 15, "The current"), bearing(to)),
    ),
    (rf"visibility {NUMBER} metres", lambda metres: Visibility(within(metres, 100_000, "Visibility", 10))),
]
_PATTERNS = [(re.compile(pattern, re.ASCII), build) for pattern, build in _WORDINGS]

EXAMPLES = (
    "wind 20 knots from 270",
    "current 1 knots to 090",
    "visibility 500 metres",
    *(f"{verb} {gear}" for verb in ("fail", "repair") for gear in _GEAR[1:-1].split("|")),
)


def directive_in(text: str, words: str) -> Directive | None:
    """`text` is as it was typed, and `words` is the same in plain spelling."""
    if message := re.fullmatch(r"\s*message:?\s+(\S.*)", text, re.IGNORECASE | re.DOTALL):
        return Message(" ".join(message[1].split()))
    if marker := re.fullmatch(
        r"\s*marker (-?\d{1,6}(?:\.\d+)?) (-?\d{1,6}(?:\.\d+)?)( .*)?", text, re.IGNORECASE | re.ASCII
    ):
        return Marker(float(marker[1]), float(marker[2]), " ".join((marker[3] or "").split()) or "Marker")
    for pattern, build in _PATTERNS:
        if match := pattern.fullmatch(words):
            return build(*match.groups())
    return None
