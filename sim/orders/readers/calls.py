"""What moves no gear: sound signals, and calls to stand by."""

from sim.base.errors import OrderRefused
from sim.orders import kinds
from sim.orders.amounts import within
from sim.orders.parts import Parts
from sim.orders.vocabulary import Role

MOST_BLASTS = 12
_BLASTS = {"short": ".", "prolonged": "-"}
_PARTIES = {
    "engine": "engine", "thrust": "thrusters", "lines": "forward and aft", "tug": "tugs", "tugs": "tugs",
}  # fmt: skip


def whistle(parts: Parts) -> kinds.Order | None:
    parts.take(Role.VERB, "sound")
    parts.take(Role.GEAR, "whistle")
    blasts = ""
    for place, part in enumerate(parts.all):
        if part.unit in _BLASTS and float(part.meaning).is_integer():
            blasts += _BLASTS[part.unit] * int(within(parts.take_at(place) or 0, MOST_BLASTS, "A count of blasts", 1))
        elif parts.is_at(place, Role.UNIT, *_BLASTS):
            blasts += _BLASTS[parts.take_at(place) or ""]
    if len(blasts) > MOST_BLASTS:
        raise OrderRefused(f"No signal has more than {MOST_BLASTS} blasts.")
    return kinds.Whistle(blasts) if blasts else None


def bell(parts: Parts) -> kinds.Order | None:
    verb, gear = parts.take(Role.VERB, "sound", "ring"), parts.take(Role.GEAR, "bell", "aground bell")
    return kinds.Bell(is_aground=gear == "aground bell") if verb and gear else None


def follow_plotter(parts: Parts) -> kinds.Order | None:
    return kinds.FollowPlotter() if parts.take(Role.VERB, "follow plotter") else None


def stand_by(parts: Parts) -> kinds.Order | None:
    """An anchor is stood by in an order of its own."""
    if parts.take(Role.VERB, "watch wheel"):
        return kinds.StandBy("helmsman")
    if not parts.take(Role.VERB, "stand by"):
        return None
    purpose = parts.take(Role.MANNER, "to let go", "to make fast")
    if purpose is None and parts.find(Role.LINK, "to") is not None:
        purpose = parts.take(Role.VERB, "single up")
    parts.take(Role.EVERY, "both", "all")
    gear, end = parts.take(Role.GEAR, *_PARTIES), parts.take_end()
    if end and gear in (None, "lines"):
        return kinds.StandBy("forward and aft" if end == "both" else end)
    if gear or purpose:
        return kinds.StandBy(_PARTIES[gear or "lines"])
    raise OrderRefused("Who is to stand by? Name the engine, an anchor, or forward and aft.")
