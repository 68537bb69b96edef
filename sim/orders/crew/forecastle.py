"""Orders to the anchor party."""

import shapely

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.base.units import SHACKLE
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import side_name
from sim.physics.forces.load import on_earth, pose_of
from sim.physics.state import Anchor

HOLDING = {"mud": 5.0, "sand": 7.0, "clay": 9.0, "gravel": 4.0, "rock": 2.0}  # anchor weights; our estimates
USUAL_SCOPE = 5.0


def handle_anchors(vessel: Vessel, order: orders.Anchoring) -> str:
    """An order for both anchors is carried out with the one, if the other cannot obey it."""
    hindrances = {side: _hindrance(vessel, side, order.verb) for side in ((order.side,) if order.side else (-1, 1))}
    sides, tackle = [side for side, why in hindrances.items() if not why], vessel.ship.model.tackle
    if not sides:
        raise NotNow(" ".join(hindrances.values()))
    name = f"{side_name(sides[0])} anchor" if len(sides) == 1 else "both anchors"
    anchors = [vessel.live.anchors[int(side > 0)] for side in sides]
    length = None if order.shackles is None else order.shackles * SHACKLE
    if length is not None and not 0 < length <= tackle.chain_length:
        raise OrderRefused(f"She has {tackle.chain_length / SHACKLE:.1f} shackles on each anchor.")
    if order.verb == "let go":
        if any(anchor.wanted > 0 for anchor in anchors):
            raise NotNow("That anchor is already out. Veer the cable, or heave it in.")
        for anchor, side in zip(anchors, sides, strict=True):
            _let_go(vessel, anchor, side, length)
        short = "; it will not reach the bottom" if anchors[0].wanted <= anchors[0].height else ""
        return f"Let go {name}, {anchors[0].wanted / SHACKLE:.2g} shackles{short}"
    out = [anchor for anchor in anchors if anchor.length > 0 or anchor.wanted > 0]
    if not out:
        raise NotNow(f"The {name} is home." if len(sides) == 1 else "Both anchors are home.")
    for anchor in out:
        if order.verb == "veer":
            anchor.wanted = length or min(max(anchor.wanted, anchor.length) + SHACKLE, tackle.chain_length)
        else:
            anchor.wanted = anchor.length if order.verb == "hold" else min(length or 0.0, anchor.length)
    words = {"veer": "Veer", "heave": "Heave in", "hold": "Hold on"}[order.verb]
    if out[0].wanted > 0 and order.verb != "hold":
        return f"{words} {name} to {out[0].wanted / SHACKLE:.2g} shackles"
    return f"{words} {name}"


def _hindrance(vessel: Vessel, side: int, verb: str) -> str:
    """The damage that keeps an anchor from obeying, if any."""
    anchor, name = vessel.live.anchors[int(side > 0)], side_name(side)
    if anchor.lost:
        return f"The {name} anchor is lost."
    if anchor.burnt and anchor.wanted > anchor.length:
        return f"The {name} brake is burnt out, and nothing will stop the cable."
    if anchor.burnt and verb in ("let go", "veer"):
        return f"The {name} brake is burnt out: that anchor can only be hove in."
    return ""


def _let_go(vessel: Vessel, anchor: Anchor, side: int, length: float | None) -> None:
    model, harbour = vessel.ship.model, vessel.harbour
    anchor.north, anchor.east = on_earth(pose_of(vessel.live.body), model.tackle.hawse_x, side * model.tackle.hawse_y)
    depth = max(harbour.depth_at(anchor.north, anchor.east) + vessel.live.water.tide, 0.0)
    beds = [f.about.seabed for f in harbour.touching(shapely.Point(anchor.north, anchor.east)) if f.about.seabed]
    anchor.holding = HOLDING[beds[-1] if beds else harbour.about.seabed or "mud"]
    anchor.height = depth + 0.8 * model.hull.freeboard
    anchor.wanted = length or min(USUAL_SCOPE * anchor.height, model.tackle.chain_length)
