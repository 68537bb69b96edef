"""Orders to the wheel, to one of twin rudders, and for the direction of a drive."""

import math

from sim.base.errors import OrderRefused
from sim.orders import kinds
from sim.orders.amounts import bearing, within
from sim.orders.parts import Parts
from sim.orders.vocabulary import Role

_ANGLES = {"easy": 5.0, "standard": 15.0, "hard": math.inf}
_WHEEL = ("wheel", "rudder")
_HEADING_DIGITS = 3


def wheel(parts: Parts) -> kinds.Order | None:
    gear = parts.take(Role.GEAR, *_WHEEL)
    parts.take(Role.VERB, "put")
    if gear:
        parts.take(Role.EVERY, "both")
    if len(parts.all) > 1 and parts.all[1].meaning == "rudder" and (own := _own_rudder(parts)):
        degrees = _rudder_angle(parts, is_gear_named=True)
        return None if degrees is None else kinds.OneRudder(own, degrees)
    degrees = _rudder_angle(parts, is_gear_named=bool(gear))
    return None if degrees is None else kinds.Wheel(degrees)


def _own_rudder(parts: Parts) -> int:
    """In "port rudder 20" the side is that of the helm. It names a rudder only if the rest needs no side of it."""
    rest = Parts(parts.all[2:])
    return parts.take_side_of(1) if _rudder_angle(rest, is_gear_named=True) is not None else 0


def _rudder_angle(parts: Parts, *, is_gear_named: bool) -> float | None:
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


def change_of_wheel(parts: Parts) -> kinds.Order | None:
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


def course(parts: Parts) -> kinds.Order | None:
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
        return kinds.Steer(bearing(digits), side)
    if verb or is_long or not side:
        raise OrderRefused(f"Is {digits} a heading, or a change of it? Give a heading in three figures, after 'to'.")
    return kinds.Alter(side * float(digits))


def limit_of_course(parts: Parts) -> kinds.Order | None:
    verb, side = parts.take(Role.VERB, "nothing"), parts.take_side()
    parts.take(Role.VERB, "steer")
    return kinds.NothingTo(side, bearing(parts.take_number())) if verb and side else None


def rate_of_turn(parts: Parts) -> kinds.Order | None:
    verb = parts.take(Role.VERB, "rate of turn")
    parts.take(Role.VERB, "come")
    rate = parts.take_number("per minute", "") if verb else parts.take_number("per minute")
    if rate is None:
        return None
    side = parts.take_side()
    return kinds.Turn(side * within(rate, 720, "A rate of turn")) if side or rate == 0 else None


def drive(parts: Parts) -> kinds.Order | None:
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
    degrees = side * within(angle, 180, "A drive's angle to one side") if side else bearing(angle) or 0.0
    return kinds.Drive(own, degrees - 360 if degrees > 180 else degrees)
