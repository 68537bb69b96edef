"""Orders to the tugs, and on a tug's own bridge, are parsed here."""

from sim.base.errors import OrderRefused
from sim.orders import kinds
from sim.orders.amounts import check_range, take_power
from sim.orders.tokens import Tokens
from sim.orders.vocabulary import Role


def parse_towing(tokens: Tokens) -> kinds.Order | None:
    gear = tokens.find(Role.GEAR, "tug", "tugs")
    if gear is None and tokens.find(Role.VERB, "push", "pull") is None:
        return None
    if not _is_plainly_named(tokens, gear):
        return None
    if gear is not None and tokens.take(Role.VERB, "make fast"):
        return _parse_make_fast(tokens)
    is_placed = tokens.follows(tokens.find(Role.SIDE), "on")
    toward, station = _take_direction(tokens), _take_station(tokens)
    if verb := tokens.take(Role.VERB, "let go", "finished with", "stop", "slack"):
        if verb == "stop":
            tokens.take(Role.EVERY, "all")
            tokens.take(Role.GEAR, "tug")  # the second, in "aft tug stop pulling"
        return None if toward else kinds.Towing(station, "stop" if verb in ("stop", "slack") else "let go")
    verb = tokens.take(Role.VERB, "push", "pull", "move")
    if not verb and toward == "back":
        verb, toward = "pull", None
    if verb == "push" and (is_placed or "o'clock" in (toward or "")):
        raise OrderRefused("Is that where she lies, or the way that she is to push? Give the way, after 'to'.")
    tokens.take(Role.VERB, "increase", "reduce", "ease")
    tonnes = tokens.take_number("tonnes")
    power = None if tonnes is not None else take_power(tokens)
    if verb == "move" and not toward:
        return None
    if not verb and (toward or (power is None and tonnes is None)):
        raise OrderRefused("Is the tug to push or to pull, and how hard?")
    return kinds.Towing(station, verb or "work", power, "astern" if toward == "back" else toward, tonnes)


def _is_plainly_named(tokens: Tokens, gear: int | None) -> bool:
    """Return whether it is clear which tug is meant.

    In "tug pull aft" the end might be a direction, and in "port tug pull" the side might be her name.
    """
    if gear is not None and tokens.is_at(gear - 1, Role.SIDE):
        return False
    ends = [place for place in range(len(tokens.all)) if tokens.is_at(place, Role.END)]
    ends = [place for place in ends if not tokens.is_at(place - 1, Role.SIDE)]  # "port bow" is a direction
    if not ends or tokens.find(Role.VERB, "make fast") is not None:
        return True
    return any(place == 0 or (gear is not None and abs(place - gear) == 1) for place in ends)


def _take_station(tokens: Tokens) -> str:
    """Take the tug's station. Return ALL_TUGS for all of them, and "" for the one in use."""
    is_second, gear = tokens.take(Role.UNIT, "seconds"), tokens.take(Role.GEAR, "tug", "tugs")
    end = tokens.take_end()
    if end in ("forward", "aft") and gear != "tugs":
        return f"second {end}" if is_second else end
    if is_second or end in ("forward", "aft"):
        raise OrderRefused("Which tug? Call each by her station: forward, aft, second forward or second aft.")
    is_all_first = tokens.is_at(0, Role.EVERY)  # in "tug all stop" it is her engines that are all to stop
    is_every = tokens.take(Role.EVERY, "both") or ((gear == "tugs" or is_all_first) and tokens.take(Role.EVERY, "all"))
    return kinds.ALL_TUGS if is_every or end or gear == "tugs" else ""


def _take_direction(tokens: Tokens) -> str | None:
    if (hour := tokens.take_number("o'clock")) is not None:
        if not hour.is_integer():
            raise OrderRefused("Give the direction in whole hours of the clock.")
        return f"{check_range(hour, 12, 'The clock', 1):g} o'clock"
    if straight := tokens.take(Role.MANNER, "straight ahead", "straight astern"):
        return straight.removeprefix("straight ")
    place = tokens.find(Role.SIDE)
    toward = tokens.take_at(place) or tokens.take(Role.WAY, "ahead", "astern", "back")
    if place is not None and (
        tokens.is_at(place + 1, Role.END, "bow") or tokens.is_at(place + 1, Role.LEVEL, "quarter")
    ):
        toward = f"{toward} {tokens.take_at(place + 1)}"
    if toward:
        tokens.take(Role.MANNER, "beam")
    return toward


def _parse_make_fast(tokens: Tokens) -> kinds.Order | None:
    """Parse where a tug is to make fast. A bow or a quarter gives both her station and her side."""
    lead = tokens.find(Role.MANNER, "centre lead")
    tokens.take_at(lead)
    side, _, place = (_take_direction(tokens) or "").partition(" ")
    station, end = _take_station(tokens), {"bow": "forward", "quarter": "aft"}.get(place, "")
    if lead is not None and tokens.is_at(lead + 1, Role.END, station):
        tokens.take_at(lead + 1)  # "aft tug, centre lead aft"
    if side not in ("", "port", "starboard") or (station and not station.endswith(end)):
        return None
    return kinds.Towing(station or end, "make fast", toward=side or None)


def parse_towline(tokens: Tokens) -> kinds.Order | None:
    if tokens.take(Role.GEAR, "automatic master"):
        return kinds.AutomaticMaster()
    if not tokens.take(Role.GEAR, "towline"):
        return None
    if verb := tokens.take(Role.VERB, "make fast", "let go"):
        return kinds.Towline(verb)
    tokens.take(Role.VERB, "veer", "heave", "shorten")
    metres = tokens.take_number("metres")
    return None if metres is None else kinds.Towline("veer", metres)


PARSERS = (parse_towing, parse_towline)
