"""Orders to the engines, the thrusters and the hands aloft."""

from sim.base.errors import OrderRefused
from sim.orders import kinds
from sim.orders.parts import Parts
from sim.orders.readers.powers import take_percentage, take_power
from sim.orders.vocabulary import Role

_MARKS = {
    "dead slow": 1, "minimum": 1, "slow": 2, "easy": 2, "1 third": 2, "half": 3, "2 thirds": 3, "full": 4,
    "standard": 4,
}  # fmt: skip
_WAYS = {"ahead": 1, "astern": -1, "back": -1, None: 0}
_KICK_MARK = 3


def _take_engines(parts: Parts) -> tuple[str | None, int]:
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


def telegraph(parts: Parts) -> kinds.Order | None:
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


def kick(parts: Parts) -> kinds.Order | None:
    if not parts.take(Role.VERB, "kick"):
        return None
    side, way = _take_engines(parts)[1], _WAYS[parts.take(Role.WAY, "ahead", "astern", "back")]
    mark, seconds = _MARKS.get(parts.take(Role.LEVEL, *_MARKS) or "", _KICK_MARK), parts.take_number("seconds")
    if not way:
        raise OrderRefused("A kick ahead, or astern?")
    return kinds.Kick(side, way * mark, seconds)


def thruster(parts: Parts) -> kinds.Order | None:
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


def sails(parts: Parts) -> kinds.Order | None:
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
