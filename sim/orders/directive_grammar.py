"""The instructor's orders are parsed here, each by a regular expression and a function of its groups."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any, cast

from sim.base.errors import OrderRefused
from sim.files.measures import COMPASS_POINTS
from sim.orders import directives as say
from sim.orders.amounts import NUMBER, check_bearing, check_range
from sim.orders.directives import AIDS, TIDE_STAGES, Directive
from sim.ship.description import ShipType

HIGHEST_WAVES, WAVE_PERIODS = 15.0, (0.5, 30.0)  # metres and seconds, as a scenario may give them
USUAL_LENGTHS = {
    "cargo": 120, "tanker": 180, "bulker": 190, "container": 230, "ferry": 130, "car carrier": 200, "passenger": 250,
    "gas carrier": 220, "naval": 130, "research": 70, "fishing": 25, "supply": 80, "tug": 30, "sailing": 15,
}  # fmt: skip
LONGEST_NAME = 60

_Rules = list[tuple[str, Callable[..., Directive]]]

_UNPRINTABLE = ("Cc", "Cs")  # controls, and bytes that were not text
_GEAR = r"(rudder|steering pump|power|astern|starting air|bow thrust|stern thrust)"
_PLACE = r"(-?\d{1,6}(?:\.\d+)?),? (-?\d{1,6}(?:\.\d+)?)"
_SIGNED = r"([-+]?\d+(?:\.\d+)?)"
_DEGREES, _METRES, _KNOTS = r"(?: ?(?:°|degrees?|deg))?", r" ?(?:m|metres?|meters?)", r"(?: ?(?:knots?|kn|kts?))?"
_DRIFT = rf"drift(?:ing)? {_SIGNED}{_DEGREES}(?: (?:a|per) minute)?"
_WAY = rf"(?:,? (?:course|steer|heading) {NUMBER}{_DEGREES})?(?:,? speed {NUMBER}{_KNOTS})?"
_STATION = r"((?:second )?(?:forward|aft))"
_SEA_USAGE = "'waves 2 metres 9 seconds from 270' or any part of that, 'wind sea' or 'no waves'"

_CARDINAL = r"(?:north|east|south|west)"
_DIRECTION = rf"(\d+(?:\.\d+)?|[nesw]{{1,3}}\b|{_CARDINAL}(?: ?{_CARDINAL}){{0,2}})"
_SECONDS = r"(?:seconds?|secs?|s)\b"
_SEA_PARTS = {
    "height": re.compile(rf" (?:height {NUMBER}(?: metres)?|(?:of )?{NUMBER} metres(?: high)?)"),
    "period": re.compile(rf" (?:period {NUMBER}(?: {_SECONDS})?|(?:at |every )?{NUMBER} {_SECONDS})"),
    "direction": re.compile(rf" from {_DIRECTION}"),
}


def _parse_direction(written: str | None) -> float | None:
    """Return the degrees for a direction in figures, or for a point of the compass in letters or words."""
    if written is None or written[0].isdigit():
        return check_bearing(written)
    letters = re.sub(rf"{_CARDINAL} ?", lambda word: word[0][0], written).upper()
    if letters not in COMPASS_POINTS:
        raise OrderRefused(f"'{written}' is not a point of the compass. Write one such as NW, or give degrees.")
    return COMPASS_POINTS.index(letters) * 360 / len(COMPASS_POINTS)


def _parse_sea(rest: str) -> say.Sea:
    """Parse what follows the word "waves". Its height, period and direction may come in any order."""
    found: dict[str, str] = {}
    for name, pattern in _SEA_PARTS.items():
        if match := pattern.search(rest):
            found[name] = next(filter(None, match.groups()))
            rest = rest[: match.start()] + rest[match.end() :]
    if rest:
        raise OrderRefused(f"Say again: {rest.strip()[:80]!r} is not understood. Write {_SEA_USAGE}.")
    shortest, longest = WAVE_PERIODS
    height = check_range(found["height"], HIGHEST_WAVES, "The waves' height, in metres,") if "height" in found else None
    period = found.get("period")
    seconds = check_range(period, longest, "The waves' period, in seconds,", shortest) if period else None
    return say.Sea(height, seconds, _parse_direction(found.get("direction")))


def _gyro_error(degrees: str | None, way: str | None, drift: str | None) -> Directive:
    error = None if degrees is None else check_range(degrees, 180, "A gyro error", -180)
    if error and way:
        error = abs(error) if way.lower() == "high" else -abs(error)
    return say.GyroError(error, check_range(drift or 0, 60, "A gyro's drift, in degrees a minute,", -60))


def _check_traffic_speed(number: str | None) -> float | None:
    return None if number is None else check_range(number, 50, "The speed of traffic")


def _check_name(text: str) -> str:
    if len(text) > LONGEST_NAME:
        raise OrderRefused(f"A name has {LONGEST_NAME} characters at most. Shorten it.")
    if any(unicodedata.category(letter) in _UNPRINTABLE for letter in text):
        raise OrderRefused(f"The name {text!a} has a character that cannot be shown. Type it again.")
    return text


def _add_traffic(*parts: Any) -> Directive:
    kind, length, north, east, course, knots, name = parts
    kind = cast(ShipType, (kind or "cargo").lower())
    metres = check_range(length or USUAL_LENGTHS[kind], 500, "Her length", 3)
    course, knots = check_bearing(course) or 0.0, _check_traffic_speed(knots) or 0.0
    return say.AddTraffic(kind, metres, float(north), float(east), course, knots, _check_name(name or ""))


def _withhold(verb: str, aid: str) -> Directive:
    return say.Withhold((aid.lower(),) if aid.lower() in AIDS else AIDS, verb.lower() == "withhold")


# These are matched against the normalised spelling.
_NORMALISED_RULES: _Rules = [
    (rf"(fail|repair) {_GEAR}", lambda verb, what: say.Failure(what, verb == "fail")),
    (r"(?:(fail|repair) )?blackout", lambda verb: say.Failure("power", verb != "repair")),
    (r"repair all", lambda: say.Failure("all", False)),
    (
        rf"wind {NUMBER} knots(?: from {_DIRECTION})?",
        lambda knots, whence: say.Wind(check_range(knots, 150, "The wind"), _parse_direction(whence)),
    ),
    (r"no (?:waves|swell)|(?:waves|swell) off", lambda: say.Sea(0.0)),
    (r"(?:waves?|swell)( .+)", _parse_sea),
    (r"wind sea", say.WindSea),
    (
        rf"current {NUMBER} knots(?: to {_DIRECTION})?",
        lambda knots, to: say.Current(check_range(knots, 15, "The current"), _parse_direction(to)),
    ),
    (rf"visibility {NUMBER} metres", lambda metres: say.Visibility(check_range(metres, 100_000, "Visibility", 10))),
]
# These are matched against the text as it was typed, since they hold names or signs.
_TYPED_RULES: _Rules = [
    (r"note:? (.+)", say.Note),
    (r"pupil:? (.+)", lambda name: say.Pupil(_check_name(name))),
    (rf"gyro error {_SIGNED}{_DEGREES}(?: (high|low))?(?:,? {_DRIFT})?", _gyro_error),
    (rf"gyro {_DRIFT}", lambda drift: _gyro_error(None, None, drift)),
    (r"repair gyro(?: error)?", lambda: say.GyroError(0.0)),
    (
        rf"position offset {NUMBER}(?:{_METRES})?(?: to {NUMBER}{_DEGREES})?",
        lambda metres, to: say.PositionOffset(check_range(metres, 5000, "A position offset"), check_bearing(to)),
    ),
    (r"repair position(?: offset)?", lambda: say.PositionOffset(0.0, None)),
    (rf"part (?:the )?{_STATION} (?:tug(?:['’]?s)? (?:tow)?line|towline)", lambda at: say.PartTowline(at.lower())),
    (rf"tide {_SIGNED}(?:{_METRES})?", lambda metres: say.TideHeight(check_range(metres, 20, "The tide", -20))),
    (rf"tide ({'|'.join(TIDE_STAGES)})", lambda stage: say.TideStage(stage.lower())),
    (r"daylight (day|dusk|night)", lambda name: say.Daylight(name.lower())),
    (rf"rain {NUMBER}(?: ?mm(?:/h| an hour| per hour)?)?", lambda rate: say.Rain(check_range(rate, 200, "Rain"))),
    (r"no rain|rain off", lambda: say.Rain(0.0)),
    (rf"(withhold|restore) (?:the )?({'|'.join(AIDS)}|all aids|aids)", _withhold),
    (
        rf"add traffic(?: ({'|'.join(USUAL_LENGTHS)}))?(?: {NUMBER}{_METRES})? at {_PLACE}{_WAY}(?:,? named (.+))?",
        _add_traffic,
    ),
    (r"remove traffic (.+)", lambda which: say.RemoveTraffic(_check_name(which))),
    (r"traffic (.+?),? stop", lambda which: say.SteerTraffic(_check_name(which), None, 0.0)),
    (
        rf"traffic (.+?)(?=,? (?:course|steer|heading|speed) ){_WAY}",
        lambda which, course, knots: say.SteerTraffic(
            _check_name(which), check_bearing(course), _check_traffic_speed(knots)
        ),
    ),
]
_NORMALISED_PATTERNS = [(re.compile(pattern, re.ASCII), build) for pattern, build in _NORMALISED_RULES]
_TYPED_PATTERNS = [(re.compile(pattern, re.ASCII | re.IGNORECASE), build) for pattern, build in _TYPED_RULES]

# A text that begins like one of these, but matches no rule, is refused with this advice.
_USAGE = {
    r"(fail )?gyro": "'gyro error 5', 'gyro error -2 drifting 0.5' or 'repair gyro'",
    r"(fail )?position": "'position offset 50 metres to 090' or 'repair position'",
    r"part \w+ (\w+ )?(tug|towline)": "'part forward towline' or 'part aft towline'",
    r"tide": "'tide 2.5 metres', or 'tide' and high water, half ebb, low water or half flood",
    r"daylight": "'daylight day', 'daylight dusk' or 'daylight night'",
    r"rain": "'rain 10 mm/h' or 'no rain'",
    r"waves?|swell": _SEA_USAGE,
    r"withhold|restore": "'withhold' or 'restore', and position, predictor, forces or all aids",
    r"add traffic": "'add traffic tanker 180 m at 900 -200 course 180 speed 8 named Kestrel'",
    r"(remove )?traffic": "'traffic Kestrel course 090 speed 8' or 'remove traffic Kestrel'",
    r"note": "'note' and then its text",
    r"pupil": "'pupil' and then the name",
}

EXAMPLES = (
    "wind 20 knots from 270",
    "waves 2 metres 9 seconds from 270",
    "swell 2 metres",
    "current 1 knots to 090",
    "visibility 500 metres",
    *(f"{verb} {gear}" for verb in ("fail", "repair") for gear in _GEAR[1:-1].split("|")),
    "gyro error 5",
    "position offset 50 metres to 090",
    "daylight night",
    "rain 10 mm/h",
    "withhold position",
    "restore position",
)


def parse_directive(text: str, words: str) -> Directive | None:
    """Return the directive that a text stands for, or None. `words` is the same text in normalised spelling."""
    if message := re.fullmatch(r"\s*message:?\s+(\S.*)", text, re.IGNORECASE | re.DOTALL):
        return say.Message(" ".join(message[1].split()))
    if marker := re.fullmatch(rf"\s*marker {_PLACE}( .*)?", text, re.IGNORECASE | re.ASCII):
        return say.Marker(float(marker[1]), float(marker[2]), " ".join((marker[3] or "").split()) or "Marker")
    typed = " ".join(text.split())
    for patterns, spelling in ((_TYPED_PATTERNS, typed), (_NORMALISED_PATTERNS, words)):
        for pattern, build in patterns:
            if match := pattern.fullmatch(spelling):
                return build(*match.groups())
    for start, usage in _USAGE.items():
        if re.match(rf"({start})\b", typed, re.IGNORECASE):
            raise OrderRefused(f"Say again: {typed[:80]!r} is not an order. Write {usage}.")
    return None
