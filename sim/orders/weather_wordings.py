"""The wording of the instructor's orders for the wind and the sea, in plain spelling."""

import re

from sim.base.errors import OrderRefused
from sim.files.measures import POINTS
from sim.orders import directives as say
from sim.orders.amounts import NUMBER, bearing, within

HIGHEST_WAVES, WAVE_PERIODS = 15.0, (0.5, 30.0)  # metres and seconds, as a scenario may give them
SEA_USAGE = "'waves 2 metres 9 seconds from 270' or any part of that, 'wind sea' or 'no waves'"

_CARDINAL = r"(?:north|east|south|west)"
DIRECTION = rf"(\d+(?:\.\d+)?|[nesw]{{1,3}}\b|{_CARDINAL}(?: ?{_CARDINAL}){{0,2}})"
_SECONDS = r"(?:seconds?|secs?|s)\b"
_PARTS = {
    "height": re.compile(rf" (?:height {NUMBER}(?: metres)?|(?:of )?{NUMBER} metres(?: high)?)"),
    "period": re.compile(rf" (?:period {NUMBER}(?: {_SECONDS})?|(?:at |every )?{NUMBER} {_SECONDS})"),
    "direction": re.compile(rf" from {DIRECTION}"),
}


def direction(written: str | None) -> float | None:
    """In degrees, or a point of the compass in letters or words."""
    if written is None or written[0].isdigit():
        return bearing(written)
    letters = re.sub(rf"{_CARDINAL} ?", lambda word: word[0][0], written).upper()
    if letters not in POINTS:
        raise OrderRefused(f"'{written}' is not a point of the compass. Write one such as NW, or give degrees.")
    return POINTS.index(letters) * 360 / len(POINTS)


def sea(rest: str) -> say.Sea:
    """`rest` follows the word "waves", and has its parts in any order."""
    found: dict[str, str] = {}
    for name, pattern in _PARTS.items():
        if match := pattern.search(rest):
            found[name] = next(filter(None, match.groups()))
            rest = rest[: match.start()] + rest[match.end() :]
    if rest:
        raise OrderRefused(f"Say again: {rest.strip()[:80]!r} is not understood. Write {SEA_USAGE}.")
    shortest, longest = WAVE_PERIODS
    return say.Sea(
        within(found["height"], HIGHEST_WAVES, "The waves' height, in metres,") if "height" in found else None,
        within(found["period"], longest, "The waves' period, in seconds,", shortest) if "period" in found else None,
        direction(found.get("direction")),
    )
