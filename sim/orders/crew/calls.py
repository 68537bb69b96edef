"""The crew answer a call to stand by here, and put sound signals into words."""

import itertools

from sim import orders
from sim.base.errors import OrderRefused
from sim.orders.crew.notes import WheelNotes
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import stand_by_engine

_LENGTHS = {".": "short", "-": "prolonged"}


def name_of_signal(order: orders.Whistle | orders.Bell) -> str:
    """Return words such as "2 short blasts" or "the anchor bell"."""
    if isinstance(order, orders.Bell):
        return f"the {'aground' if order.is_aground else 'anchor'} bell"
    if order.blasts == "-":
        return "prolonged blast"
    runs = [(len(list(run)), _LENGTHS[blast]) for blast, run in itertools.groupby(order.blasts)]
    *others, last = (f"{count} {length}" for count, length in runs)
    listed = f"{', '.join(others)} and {last}" if others else last
    return f"{listed} {'blasts' if runs[-1][0] > 1 else 'blast'}"


def stand_by(vessel: Vessel, who: str) -> str:
    if who == "helmsman":
        vessel.notes.wheel = WheelNotes()
        vessel.notes.look_soon(vessel.live.body.tick)
        return "Report if she does not answer the wheel"
    if who == "engine":
        return stand_by_engine(vessel.ship, vessel.live)
    if (who == "tugs" and not len(vessel.live.towages)) or (who == "thrusters" and not len(vessel.live.thrusters)):
        raise OrderRefused(f"She has no {who}.")
    return f"{who.capitalize()} standing by" if who in ("tugs", "thrusters") else f"Standing by {who}"
