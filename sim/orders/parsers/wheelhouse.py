"""Orders for the wheel, rudders, drives, engines, thrusters and sails are parsed here."""

import math

from sim.base.errors import OrderRefused
from sim.orders import kinds
from sim.orders.amounts import check_bearing, check_range, take_percentage, take_power
from sim.orders.tokens import Tokens
from sim.orders.vocabulary import Role

_ANGLES = {"easy": 5.0, "standard": 15.0, "hard": math.inf}
_WHEEL = ("wheel", "rudder")
_HEADING_DIGITS = 3
_MARKS = {
    "dead slow": 1, "minimum": 1, "slow": 2, "easy": 2, "1 third": 2, "half": 3, "2 thirds": 3, "full": 4,
    "standard": 4,
}  # fmt: skip
_WAYS = {"ahead": 1, "astern": -1, "back": -1, None: 0}
_KICK_MARK = 3


def parse_wheel(tokens: Tokens) -> kinds.Order | None:
    gear = tokens.take(Role.GEAR, *_WHEEL)
    tokens.take(Role.VERB, "put")
    if gear:
        tokens.take(Role.EVERY, "both")
    if len(tokens.all) > 1 and tokens.all[1].meaning == "rudder" and (own := _take_rudder_side(tokens)):
        degrees = _take_rudder_angle(tokens, is_gear_named=True)
        return None if degrees is None else kinds.OneRudder(own, degrees)
    degrees = _take_rudder_angle(tokens, is_gear_named=bool(gear))
    return None if degrees is None else kinds.Wheel(degrees)


def _take_rudder_side(tokens: Tokens) -> int:
    """Take the side that names one rudder, if the rest needs no side. In "port rudder 20" it is the helm's side."""
    rest = Tokens(tokens.all[2:])
    return tokens.take_side_of(1) if _take_rudder_angle(rest, is_gear_named=True) is not None else 0


def _take_rudder_angle(tokens: Tokens, *, is_gear_named: bool) -> float | None:
    if tokens.take(Role.WAY, "midships"):
        return 0.0
    side, degrees = tokens.take_side(), tokens.take_number()
    if degrees is None:
        if is_gear_named and tokens.take(Role.LEVEL, "full"):  # "port full" might be meant for an engine
            degrees = math.inf
        elif level := tokens.take(Role.LEVEL, *_ANGLES):
            degrees = _ANGLES[level]
    if degrees is None or not (side or (is_gear_named and degrees == 0)):
        return None
    return side * degrees


def parse_change_of_wheel(tokens: Tokens) -> kinds.Order | None:
    gear, verb = tokens.take(Role.GEAR, *_WHEEL), tokens.take(Role.VERB)
    if verb == "meet":
        return kinds.Meet()
    if verb == "shift" and gear:
        return kinds.ShiftRudder()
    if verb not in ("ease", "reduce", "increase"):
        return None
    if tokens.take(Role.WAY, "midships"):
        return kinds.Wheel(0.0)
    side, degrees = tokens.take_side(), tokens.take_number()
    if degrees is None:
        return kinds.Ease(None) if verb == "ease" and gear and not side else None
    if tokens.find(Role.LINK, "to") is None:
        raise OrderRefused(f"To {degrees:g}, or by {degrees:g}? Give the angle that she is to have, after 'to'.")
    return kinds.Increase(degrees, side) if verb == "increase" else kinds.Ease(degrees, side)


def parse_course(tokens: Tokens) -> kinds.Order | None:
    steer, come = tokens.find(Role.VERB, "steer", "steady"), tokens.take(Role.VERB, "come")
    verb, number, side_at = tokens.take_at(steer), tokens.find_number(), tokens.find(Role.SIDE)
    if number is None:
        return kinds.Steer(None) if verb == "steady" and not come else None
    if not (verb or come):
        return None
    if side_at is not None and verb:
        tokens.take(Role.GEAR, *_WHEEL)
    digits, side = tokens.take_at(number) or "", tokens.take_side()
    is_long = len(digits.partition(".")[0]) == _HEADING_DIGITS
    is_heading = tokens.follows(number, "to") or (is_long and (bool(verb) or digits[0] == "0"))
    if steer is not None and (side_at is None or side_at < steer < number):
        is_heading = True
    if is_heading:
        return kinds.Steer(check_bearing(digits), side)
    if verb or is_long or not side:
        raise OrderRefused(f"Is {digits} a heading, or a change of it? Give a heading in three figures, after 'to'.")
    return kinds.Alter(side * float(digits))


def parse_limit_of_course(tokens: Tokens) -> kinds.Order | None:
    verb, side = tokens.take(Role.VERB, "nothing"), tokens.take_side()
    tokens.take(Role.VERB, "steer")
    return kinds.NothingTo(side, check_bearing(tokens.take_number())) if verb and side else None


def parse_rate_of_turn(tokens: Tokens) -> kinds.Order | None:
    verb = tokens.take(Role.VERB, "rate of turn")
    tokens.take(Role.VERB, "come")
    rate = tokens.take_number("per minute", "") if verb else tokens.take_number("per minute")
    if rate is None:
        return None
    side = tokens.take_side()
    return kinds.Turn(side * check_range(rate, 720, "A rate of turn")) if side or rate == 0 else None


def parse_drive(tokens: Tokens) -> kinds.Order | None:
    """Parse the direction of a drive. With no side, the angle is a bearing from the bow, so 270 is 90 to port."""
    gear = tokens.find(Role.GEAR, "drive")
    own = tokens.take_side_of(gear)
    if not tokens.take_at(gear):
        return None
    if not own:
        tokens.take(Role.EVERY, "both", "all")
    if way := tokens.take(Role.WAY, "ahead", "midships", "astern"):
        return kinds.Drive(own, 180.0 if way == "astern" else 0.0)
    side, angle = tokens.take_side(), tokens.take_number()
    if angle is None:
        return None
    degrees = side * check_range(angle, 180, "A drive's angle to one side") if side else check_bearing(angle) or 0.0
    return kinds.Drive(own, degrees - 360 if degrees > 180 else degrees)


def _take_engines(tokens: Tokens) -> tuple[str | None, int]:
    """Take the word for the engines, and their side. Return both; the side is 0 for all engines."""
    side_at = tokens.find(Role.SIDE)
    is_no_engine = tokens.follows(side_at, "to") or tokens.has_stray_right()  # "to port" is a direction
    side = 0 if is_no_engine else tokens.take_side()
    if not side:
        tokens.take(Role.EVERY, "both", "all")
    if not side or side_at == 0:
        last = len(tokens.all) - 1
        if tokens.is_at(last, Role.EVERY, "both"):  # some say it after every order
            tokens.take_at(last)
    return tokens.take(Role.GEAR, "engine", "drive", "pitch"), side


def parse_telegraph(tokens: Tokens) -> kinds.Order | None:
    gear, side = _take_engines(tokens)
    if tokens.take(Role.VERB, "stop") or (gear and tokens.take(Role.VERB, "finished with")):
        return kinds.Ring(side, mark=0)
    tokens.take(Role.VERB, "ring", "put", "set", "increase", "reduce", "ease", "come")
    if tokens.take(Role.LEVEL, "sea speed"):
        tokens.take(Role.WAY, "ahead")
        return kinds.Ring(side, mark=kinds.SEA_MARK)
    way = _WAYS[tokens.take(Role.WAY, "ahead", "astern", "back")]
    if (rpm := tokens.take_number("rpm")) is not None:
        return kinds.Ring(side, rpm=rpm * (way or 1))
    if level := tokens.take(Role.LEVEL, *_MARKS):
        if not way:
            raise OrderRefused(f"{level.capitalize()} what? Say ahead or astern for an engine, or else name the gear.")
        return kinds.Ring(side, mark=way * _MARKS[level])
    if level := tokens.take(Role.LEVEL, "quarter", "three quarters"):
        return kinds.Ring(side, share=way * kinds.POWERS[level]) if way else None
    share = take_percentage(tokens, "") if gear == "pitch" else take_percentage(tokens)
    if share is None and way and gear != "drive":
        raise OrderRefused("At what speed? Say dead slow, slow, half or full.")
    return kinds.Ring(side, share=share * way) if share is not None and (way or (gear and share == 0)) else None


def parse_kick(tokens: Tokens) -> kinds.Order | None:
    if not tokens.take(Role.VERB, "kick"):
        return None
    side, way = _take_engines(tokens)[1], _WAYS[tokens.take(Role.WAY, "ahead", "astern", "back")]
    mark, seconds = _MARKS.get(tokens.take(Role.LEVEL, *_MARKS) or "", _KICK_MARK), tokens.take_number("seconds")
    if not way:
        raise OrderRefused("A kick ahead, or astern?")
    return kinds.Kick(side, way * mark, seconds)


def parse_thruster(tokens: Tokens) -> kinds.Order | None:
    """Parse a thruster order. "Bow" or "stern" is enough to name it: "bow to starboard half"."""
    if tokens.take(Role.GEAR, "thrust"):
        end = {"forward": "bow", "aft": "stern", "both": "both", None: ""}[tokens.take_end()]
        end = end or ("both" if tokens.take(Role.EVERY, "both", "all") else "")
    elif not (end := tokens.take(Role.END, "bow", "stern") or ""):
        return None
    if (
        tokens.take(Role.VERB, "stop", "finished with")
        or tokens.take(Role.LEVEL, "off")
        or tokens.take(Role.WAY, "midships")
    ):
        return kinds.Thrust(end, 0.0)
    tokens.take(Role.VERB, "increase", "reduce", "ease")
    side, power = tokens.take_side(), take_power(tokens)
    if power is None and side:
        raise OrderRefused("How hard? Say quarter, half, three quarters or full.")
    if power and not side:
        raise OrderRefused("To which side is she to thrust?")
    return None if power is None else kinds.Thrust(end, power * side)


def parse_sails(tokens: Tokens) -> kinds.Order | None:
    verb, gear = tokens.take(Role.VERB, "set", "shorten", "reef", "furl", "take in"), tokens.take(Role.GEAR, "sail")
    if verb in ("furl", "take in"):
        tokens.take(Role.EVERY, "all")
        return kinds.Sail(0.0)
    if not (verb and gear):
        return None
    share = None if tokens.take(Role.EVERY, "all") else take_power(tokens)
    if share is None:
        return kinds.Sail(1.0) if verb == "set" else None
    return kinds.Sail(share)


PARSERS = (
    parse_wheel, parse_change_of_wheel, parse_course, parse_limit_of_course, parse_rate_of_turn, parse_drive,
    parse_telegraph, parse_kick, parse_thruster, parse_sails,
)  # fmt: skip
