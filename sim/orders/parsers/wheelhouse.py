"""Orders to the wheel, to one of twin rudders, and for the direction of a drive."""

import math

from sim.base.errors import OrderRefused
from sim.orders import kinds
from sim.orders.amounts import check_bearing, check_range, take_percentage, take_power
from sim.orders.tokens import Tokens
from sim.orders.vocabulary import Role

# JOINED Orders to the engines, the thrusters and the hands aloft.

_MARKS = {
    "dead slow": 1, "minimum": 1, "slow": 2, "easy": 2, "1 third": 2, "half": 3, "2 thirds": 3, "full": 4,
    "standard": 4,
}  # fmt: skip
_WAYS = {"ahead": 1, "astern": -1, "back": -1, None: 0}
_KICK_MARK = 3


def _take_engines(parts: Tokens) -> tuple[str | None, int]:
    """The word for them, and their side, or 0 for all."""
    side_at = parts.find(Role.SIDE)
    is_no_engine = parts.follows(side_at, "to") or parts.has_stray_right()  # "to port" is a direction
    side = 0 if is_no_engine else parts.take_side()
    if not side:
        parts.take(Role.EVERY, "both", "all")
    if not side or side_at == 0:
        last = len(parts.all) - 1
        parts.take_at(last if parts.is_at(last, Role.EVERY, "both") else None)  # as some say after every order
    return parts.take(Role.GEAR, "engine", "drive", "pitch"), side


def parse_telegraph(parts: Tokens) -> kinds.Order | None:
    gear, side = _take_engines(parts)
    if parts.take(Role.VERB, "stop") or (gear and parts.take(Role.VERB, "finished with")):
        return kinds.Ring(side, mark=0)
    parts.take(Role.VERB, "ring", "put", "set", "increase", "reduce", "ease", "come")
    if parts.take(Role.LEVEL, "sea speed"):
        parts.take(Role.WAY, "ahead")
        return kinds.Ring(side, mark=kinds.SEA_MARK)
    way = _WAYS[parts.take(Role.WAY, "ahead", "astern", "back")]
    if (rpm := parts.take_number("rpm")) is not None:
        return kinds.Ring(side, rpm=rpm * (way or 1))
    if level := parts.take(Role.LEVEL, *_MARKS):
        if not way:
            raise OrderRefused(f"{level.capitalize()} what? Say ahead or astern for an engine, or else name the gear.")
        return kinds.Ring(side, mark=way * _MARKS[level])
    if level := parts.take(Role.LEVEL, "quarter", "three quarters"):
        return kinds.Ring(side, share=way * kinds.POWERS[level]) if way else None
    share = take_percentage(parts, "") if gear == "pitch" else take_percentage(parts)
    if share is None and way and gear != "drive":
        raise OrderRefused("At what speed? Say dead slow, slow, half or full.")
    return kinds.Ring(side, share=share * way) if share is not None and (way or (gear and share == 0)) else None


def parse_kick(parts: Tokens) -> kinds.Order | None:
    if not parts.take(Role.VERB, "kick"):
        return None
    side, way = _take_engines(parts)[1], _WAYS[parts.take(Role.WAY, "ahead", "astern", "back")]
    mark, seconds = _MARKS.get(parts.take(Role.LEVEL, *_MARKS) or "", _KICK_MARK), parts.take_number("seconds")
    if not way:
        raise OrderRefused("A kick ahead, or astern?")
    return kinds.Kick(side, way * mark, seconds)


def parse_thruster(parts: Tokens) -> kinds.Order | None:
    """Without the word for it, "bow" or "stern" will do: "bow to starboard half"."""
    if parts.take(Role.GEAR, "thrust"):
        end = {"forward": "bow", "aft": "stern", "both": "both", None: ""}[parts.take_end()]
        end = end or ("both" if parts.take(Role.EVERY, "both", "all") else "")
    elif not (end := parts.take(Role.END, "bow", "stern") or ""):
        return None
    if (
        parts.take(Role.VERB, "stop", "finished with")
        or parts.take(Role.LEVEL, "off")
        or parts.take(Role.WAY, "midships")
    ):
        return kinds.Thrust(end, 0.0)
    parts.take(Role.VERB, "increase", "reduce", "ease")
    side, power = parts.take_side(), take_power(parts)
    if power is None and side:
        raise OrderRefused("How hard? Say quarter, half, three quarters or full.")
    if power and not side:
        raise OrderRefused("To which side is she to thrust?")
    return None if power is None else kinds.Thrust(end, power * side)


def parse_sails(parts: Tokens) -> kinds.Order | None:
    verb, gear = parts.take(Role.VERB, "set", "shorten", "reef", "furl", "take in"), parts.take(Role.GEAR, "sail")
    if verb in ("furl", "take in"):
        parts.take(Role.EVERY, "all")
        return kinds.Sail(0.0)
    if not (verb and gear):
        return None
    share = None if parts.take(Role.EVERY, "all") else take_power(parts)
    if share is None:
        return kinds.Sail(1.0) if verb == "set" else None
    return kinds.Sail(share)


_ANGLES = {"easy": 5.0, "standard": 15.0, "hard": math.inf}
_WHEEL = ("wheel", "rudder")
_HEADING_DIGITS = 3


def parse_wheel(parts: Tokens) -> kinds.Order | None:
    gear = parts.take(Role.GEAR, *_WHEEL)
    parts.take(Role.VERB, "put")
    if gear:
        parts.take(Role.EVERY, "both")
    if len(parts.all) > 1 and parts.all[1].meaning == "rudder" and (own := _take_rudder_side(parts)):
        degrees = _take_rudder_angle(parts, is_gear_named=True)
        return None if degrees is None else kinds.OneRudder(own, degrees)
    degrees = _take_rudder_angle(parts, is_gear_named=bool(gear))
    return None if degrees is None else kinds.Wheel(degrees)


def _take_rudder_side(parts: Tokens) -> int:
    """In "port rudder 20" the side is that of the helm. It names a rudder only if the rest needs no side of it."""
    rest = Tokens(parts.all[2:])
    return parts.take_side_of(1) if _take_rudder_angle(rest, is_gear_named=True) is not None else 0


def _take_rudder_angle(parts: Tokens, *, is_gear_named: bool) -> float | None:
    if parts.take(Role.WAY, "midships"):
        return 0.0
    side, degrees = parts.take_side(), parts.take_number()
    if degrees is None:
        if is_gear_named and parts.take(Role.LEVEL, "full"):  # "port full" might be meant for an engine
            degrees = math.inf
        elif level := parts.take(Role.LEVEL, *_ANGLES):
            degrees = _ANGLES[level]
    if degrees is None or not (side or (is_gear_named and degrees == 0)):
        return None
    return side * degrees


def parse_change_of_wheel(parts: Tokens) -> kinds.Order | None:
    gear, verb = parts.take(Role.GEAR, *_WHEEL), parts.take(Role.VERB)
    if verb == "meet":
        return kinds.Meet()
    if verb == "shift" and gear:
        return kinds.ShiftRudder()
    if verb not in ("ease", "reduce", "increase"):
        return None
    if parts.take(Role.WAY, "midships"):
        return kinds.Wheel(0.0)
    side, degrees = parts.take_side(), parts.take_number()
    if degrees is None:
        return kinds.Ease(None) if verb == "ease" and gear and not side else None
    if parts.find(Role.LINK, "to") is None:
        raise OrderRefused(f"To {degrees:g}, or by {degrees:g}? Give the angle that she is to have, after 'to'.")
    return kinds.Increase(degrees, side) if verb == "increase" else kinds.Ease(degrees, side)


def parse_course(parts: Tokens) -> kinds.Order | None:
    steer, come = parts.find(Role.VERB, "steer", "steady"), parts.take(Role.VERB, "come")
    verb, number, side_at = parts.take_at(steer), parts.find_number(), parts.find(Role.SIDE)
    if number is None:
        return kinds.Steer(None) if verb == "steady" and not come else None
    if not (verb or come):
        return None
    if side_at is not None and verb:
        parts.take(Role.GEAR, *_WHEEL)
    digits, side = parts.take_at(number) or "", parts.take_side()
    is_long = len(digits.partition(".")[0]) == _HEADING_DIGITS
    is_heading = parts.follows(number, "to") or (is_long and (bool(verb) or digits[0] == "0"))
    if steer is not None and (side_at is None or side_at < steer < number):
        is_heading = True
    if is_heading:
        return kinds.Steer(check_bearing(digits), side)
    if verb or is_long or not side:
        raise OrderRefused(f"Is {digits} a heading, or a change of it? Give a heading in three figures, after 'to'.")
    return kinds.Alter(side * float(digits))


def parse_limit_of_course(parts: Tokens) -> kinds.Order | None:
    verb, side = parts.take(Role.VERB, "nothing"), parts.take_side()
    parts.take(Role.VERB, "steer")
    return kinds.NothingTo(side, check_bearing(parts.take_number())) if verb and side else None


def parse_rate_of_turn(parts: Tokens) -> kinds.Order | None:
    verb = parts.take(Role.VERB, "rate of turn")
    parts.take(Role.VERB, "come")
    rate = parts.take_number("per minute", "") if verb else parts.take_number("per minute")
    if rate is None:
        return None
    side = parts.take_side()
    return kinds.Turn(side * check_range(rate, 720, "A rate of turn")) if side or rate == 0 else None


def parse_drive(parts: Tokens) -> kinds.Order | None:
    """With no side, the angle is a bearing from the bow, so 270 is 90 to port."""
    gear = parts.find(Role.GEAR, "drive")
    own = parts.take_side_of(gear)
    if not parts.take_at(gear):
        return None
    if not own:
        parts.take(Role.EVERY, "both", "all")
    if way := parts.take(Role.WAY, "ahead", "midships", "astern"):
        return kinds.Drive(own, 180.0 if way == "astern" else 0.0)
    side, angle = parts.take_side(), parts.take_number()
    if angle is None:
        return None
    degrees = side * check_range(angle, 180, "A drive's angle to one side") if side else check_bearing(angle) or 0.0
    return kinds.Drive(own, degrees - 360 if degrees > 180 else degrees)
