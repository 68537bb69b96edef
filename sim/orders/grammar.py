"""The wording of orders: the IMO Standard Marine Communication Phrases, and finer forms for levers."""

import functools
import math
import re
from collections.abc import Callable

from sim.base.errors import OrderRefused, closest
from sim.orders import directives
from sim.orders.amounts import NUMBER, bearing, within
from sim.orders.kinds import (
    BEARINGS,
    LEVER,
    SEA_MARK,
    SIDES,
    TELEGRAPH,
    Anchoring,
    AskPilot,
    AutomaticMaster,
    Drive,
    Ease,
    Mooring,
    OneRudder,
    Order,
    Ring,
    Sail,
    Steer,
    Thrust,
    Towing,
    Towline,
    Turn,
    Wheel,
    Whistle,
)
from sim.orders.phrasing import plain_words
from sim.ship.tackle import LINES

LONGEST_ORDER = 500
_LINES = {f"the {name}": (index,) for index, name in enumerate(LINES)} | {
    "all lines": (0, 1, 2, 3, 4, 5), "the forward lines": (0, 1, 2), "the aft lines": (3, 4, 5), "the springs": (2, 3),
    "the breast lines": (1, 4),
}  # fmt: skip


_N = NUMBER
_SIDE = r"(port|starboard)"
_ENGINES = rf"(?:(?:{_SIDE}|both|all) )?(?:(?:engine|drive|pod)s? )?"
_DRIVES = rf"(?:(?:{_SIDE}|both|all) )?(?:drives?|pods?)"
_WAY = r"(ahead|astern)"
_FULL_AWAY = r"(?:(?:full (?:ahead )?)?sea speed|full away(?: on passage)?|nav(?:igation)? full)"
_POWERS = {"full": 1.0, "three quarters": 0.75, "half": 0.5, "quarter": 0.25, "slow": 0.25, "easy": 0.25}
_POWER = rf"({'|'.join(_POWERS)}|\d+(?:\.\d+)?%)"
_LINE = "|".join(name.removeprefix("the ") for name in _LINES)
_HANDLING = r"(make fast|heave|hold|slack|let go)"
_ANCHOR = rf"(?:{_SIDE}|both) (?:anchors?|cables?)"
_SHACKLES = rf"(?: (?:to |with )?{_N} shackles?(?: (?:in water|on deck))?)?"
_TUG = r"((?:second )?(?:forward|aft)) tug"


def _power(word: str) -> float:
    return _POWERS.get(word) or within(word[:-1], 100, "A percentage") / 100


def _way(word: str) -> int:
    return -1 if word == "astern" else 1


def _drive(own: str | None, angle: str, side: str | None) -> Drive:
    """With no side it is a bearing from the bow, so 270 is 90 to port."""
    degrees = SIDES[side] * within(angle, 180, "A drive's angle to one side") if side else bearing(angle) or 0.0
    return Drive(SIDES[own], degrees - 360 if degrees > 180 else degrees)


def _mooring(verb: str, name: str) -> Mooring:
    name = name if name in _LINES else f"the {name}"
    return Mooring(verb, name, _LINES[name])


def _anchoring(verb: str, side: str | None, shackles: str | None = None) -> Anchoring:
    return Anchoring(
        {"slack": "veer", "weigh": "heave"}.get(verb, verb), SIDES[side], float(shackles) if shackles else None
    )


_GRAMMAR: list[tuple[str, Callable[..., Order]]] = [
    (rf"{_SIDE} {_N}", lambda side, angle: Wheel(SIDES[side] * float(angle))),
    (rf"hard {_SIDE}", lambda side: Wheel(SIDES[side] * math.inf)),
    (r"(?:rudder |wheel )?midships", lambda: Wheel(0.0)),
    (
        rf"{_SIDE} rudder {_N} (?:to )?{_SIDE}",
        lambda own, angle, side: OneRudder(SIDES[own], SIDES[side] * float(angle)),
    ),
    (rf"{_SIDE} rudder {_SIDE} {_N}", lambda own, side, angle: OneRudder(SIDES[own], SIDES[side] * float(angle))),
    (rf"{_SIDE} rudder hard {_SIDE}", lambda own, side: OneRudder(SIDES[own], SIDES[side] * math.inf)),
    (rf"{_SIDE} rudder (?:midships|0)", lambda own: OneRudder(SIDES[own], 0.0)),
    (rf"{_DRIVES} {_N}(?: (?:to )?{_SIDE})?", _drive),
    (rf"{_DRIVES} {_SIDE} {_N}", lambda own, side, angle: _drive(own, angle, side)),
    (rf"{_DRIVES} (ahead|midships|astern)", lambda own, way: Drive(SIDES[own], 180.0 if way == "astern" else 0.0)),
    (r"(make fast|let go) tow ?line", Towline),
    (rf"(?:veer |heave |shorten )?tow ?line (?:to )?{_N} metres", lambda metres: Towline("veer", float(metres))),
    (r"automatic master", AutomaticMaster),
    (rf"ease to {_N}", lambda angle: Ease(float(angle))),
    (rf"(?:(?:port|starboard) )?(?:steer|steady on|autopilot) {_N}", lambda heading: Steer(bearing(heading))),
    (r"steady(?: as she goes)?", lambda: Steer(None)),
    (
        rf"(?:rate of turn|rot) {_N}(?: (?:per|a) minute)? (?:to )?{_SIDE}",
        lambda rate, side: Turn(SIDES[side] * within(rate, 720, "A rate of turn")),
    ),
    (
        rf"{_ENGINES}(dead slow|slow|half|full) {_WAY}(?: both)?",
        lambda side, speed, way: Ring(SIDES[side], mark=TELEGRAPH.index(f"{speed} {way}") - 4),
    ),
    (
        rf"{_ENGINES}{_FULL_AWAY}(?: ahead)?(?: both)?",
        lambda side: Ring(SIDES[side], mark=SEA_MARK),
    ),
    (rf"(?:emergency) full {_WAY}", lambda way: Ring(0, mark=4 * _way(way))),
    (rf"{_ENGINES}stop", lambda side: Ring(SIDES[side], mark=0)),
    (rf"stop (?:(?:{_SIDE}|both|all) )?(?:engine|drive|pod)s?", lambda side: Ring(SIDES[side], mark=0)),
    (r"finished with engines?", lambda: Ring(0, mark=0)),
    (rf"{_ENGINES}{_N}% {_WAY}", lambda side, share, way: Ring(SIDES[side], share=_power(f"{share}%") * _way(way))),
    (rf"{_ENGINES}{_N} rpm(?: {_WAY})?", lambda side, rpm, way: Ring(SIDES[side], rpm=float(rpm) * _way(way))),
    (
        rf"(bow|stern) thrust {_POWER} (?:to )?{_SIDE}",
        lambda end, power, side: Thrust(end, _power(power) * SIDES[side]),
    ),
    (r"(bow|stern) thrust (?:stop|0%)", lambda end: Thrust(end, 0.0)),
    (r"stop (bow|stern) thrust", lambda end: Thrust(end, 0.0)),
    (r"(?:set|make) (?:all )?sails?", lambda: Sail(1.0)),
    (rf"(?:set|make) {_POWER} sails?", lambda share: Sail(_power(share))),
    (rf"(?:set|shorten|reef) sails? (?:to )?{_POWER}", lambda share: Sail(_power(share))),
    (r"(?:furl|take in)(?: all)?(?: sails?)?", lambda: Sail(0.0)),
    (rf"{_HANDLING} ({_LINE})", _mooring),
    (rf"({_LINE}) {_HANDLING}", lambda name, verb: _mooring(verb, name)),
    (rf"{_HANDLING} (forward|aft)", lambda verb, end: _mooring(verb, f"{end} lines")),
    (rf"{_HANDLING} (?:all|everything|forward and aft)", lambda verb: _mooring(verb, "all lines")),
    (rf"(let go|veer|slack|heave|weigh|hold) {_ANCHOR}{_SHACKLES}", _anchoring),
    (rf"{_TUG} (make fast|let go|stop)", Towing),
    (rf"(make fast|let go|stop) {_TUG}", lambda verb, station: Towing(station, verb)),
    (
        rf"{_TUG} (push|pull) {_POWER}(?: (?:to )?({'|'.join(BEARINGS)})(?: beam)?)?",
        lambda station, verb, power, toward: Towing(station, verb, _power(power), toward),
    ),
    (r"(?:sound )?([1235]) short blasts?", lambda count: Whistle("." * int(count))),
    (r"(?:sound )?(?:1 )?(?:prolonged|long) blast", lambda: Whistle("-")),
    (r"ask pilot", AskPilot),
]
_PATTERNS = [(re.compile(pattern, re.ASCII), build) for pattern, build in _GRAMMAR]

PHRASES = (
    *(f"{side} {angle}" for side in ("port", "starboard") for angle in (5, 10, 15, 20, 25)),
    "midships",
    "hard-a-port",
    "hard-a-starboard",
    "ease to 5",
    "ease to 10",
    "steer 085",
    "steady as she goes",
    "rate of turn 15 to port",
    "rate of turn 15 to starboard",
    *(f"{side}{mark}" for side in ("", "port engine ", "starboard engine ") for mark in LEVER if mark != "stop"),
    "stop engine",
    "stop port engine",
    "stop starboard engine",
    "engine 35% ahead",
    "engine 40 rpm astern",
    *(
        f"{end} thrust {power}"
        for end in ("bow", "stern")
        for power in ("full to port", "half to port", "full to starboard", "half to starboard", "stop")
    ),
    *(
        f"{verb} {name.removeprefix('the ')}"
        for verb in ("make fast", "heave", "hold", "slack", "let go")
        for name in _LINES
    ),
    *(
        order.format(side)
        for side in ("port", "starboard")
        for order in (
            "let go {} anchor 4 shackles",
            "veer {} anchor to 6 shackles",
            "heave {} anchor",
            "hold {} anchor",
        )
    ),
    *(
        f"{station} tug {work}"
        for station in ("forward", "aft")
        for work in (
            "make fast",
            "let go",
            "stop",
            "push half",
            "push full",
            "pull half to port",
            "pull half to starboard",
            "pull full to port quarter",
            "pull full to starboard bow",
        )
    ),
    *(f"{own} drive 90 to {side}" for own in ("port", "starboard") for side in ("port", "starboard")),
    "both drives 0",
    "both drives 180",
    *(f"{own} rudder 20 to {side}" for own in ("port", "starboard") for side in ("port", "starboard")),
    "make fast towline",
    "let go towline",
    "towline 50 metres",
    "automatic master",
    "set all sail",
    "set half sail",
    "shorten sail to 30%",
    "furl all sail",
    "sound 1 short blast",
    "sound 2 short blasts",
    "sound 3 short blasts",
    "sound prolonged blast",
)
"""Examples of every order from the bridge, for completion and for "did you mean"."""


@functools.lru_cache(maxsize=1024)
def parse(text: str) -> Order:
    if len(text) > LONGEST_ORDER:
        raise OrderRefused(f"That order is over {LONGEST_ORDER} characters. Keep it short.")
    words = plain_words(text)
    if directive := directives.directive_in(text, words):
        return directive
    for pattern, build in _PATTERNS:
        if match := pattern.fullmatch(words):
            return build(*match.groups())
    guess = closest(words, PHRASES + directives.EXAMPLES, 0.55)
    mend = f"Did you mean '{guess}'?" if guess else "Try 'starboard 20', 'slow ahead' or 'bow thrust half to port'."
    raise OrderRefused(f"Say again: {' '.join(text.split())[:80]!r} is not an order. {mend}")
