"""The anchor party works the anchors, and tells the bridge how each cable leads."""

import math
from dataclasses import dataclass

import shapely

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.base.kernel_records import frozen_copy
from sim.base.units import SHACKLE
from sim.orders.crew.notes import CableNotes
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import side_name
from sim.physics.forces.anchor import holding_power
from sim.physics.forces.load import aboard, on_earth, pose_of
from sim.physics.state import AnchorState

HOLDING = {"mud": 5.0, "sand": 7.0, "clay": 9.0, "gravel": 4.0, "rock": 2.0}  # anchor weights; our estimates
USUAL_SCOPE = 5.0  # heights of the hawse above the bottom
DREDGING_SCOPE = 1.5
_HAWSE_HEIGHT = 0.8  # of her freeboard
_DROPPING = ("let go", "dredge", "stand by")

# Our own divisions. The stay is the cable's angle below the level, in degrees, and the weight is a share of the
# pull at which the anchor drags.
_UP_AND_DOWN = 75.0
_STAYS = ((55.0, "short stay"), (30.0, "medium stay"), (0.0, "long stay"))
HEAVY, _MODERATE = 0.7, 0.3
_WEIGHTS = ((HEAVY, "heavy weight"), (_MODERATE, "moderate weight"), (0.0, "light weight"))


def handle_anchors(vessel: Vessel, order: orders.Anchoring) -> str:
    reply = _work_anchors(vessel, order)
    vessel.notes.look_soon(vessel.live.body.tick)
    return reply


def anchors_for(vessel: Vessel, verb: str) -> list[int]:
    """Return the sides of the anchors in use that a verb could be meant for."""
    sides = []
    for side, anchor, notes in zip((-1, 1), vessel.live.anchors, vessel.notes.cables, strict=True):
        is_ready = notes.is_ready and not _is_down(anchor)
        fits = is_ready if verb in _DROPPING else (_is_out(anchor) or (is_ready and verb == "walk"))
        if fits:
            sides.append(side)
    return sides


def _is_out(anchor: AnchorState) -> bool:
    return anchor.length > 0 or anchor.wanted > 0


def _is_down(anchor: AnchorState) -> bool:
    """Return whether the anchor is on the bottom, or falling."""
    return anchor.length > anchor.height or (anchor.wanted > anchor.length and not anchor.in_gear)


def _work_anchors(vessel: Vessel, order: orders.Anchoring) -> str:
    """Carry out the order. One for both anchors is carried out with one, if the other is damaged."""
    damage = {side: _damage_report(vessel, side, order.verb) for side in _sides_meant(vessel, order)}
    sides, tackle = [side for side, why in damage.items() if not why], vessel.ship.model.tackle
    if not sides:
        raise NotNow(" ".join(damage.values()))
    name = f"{side_name(sides[0])} anchor" if len(sides) == 1 else "both anchors"
    length = None if order.shackles is None else order.shackles * SHACKLE
    if length is not None and not 0 < length <= tackle.chain_length:
        raise OrderRefused(f"She has {tackle.chain_length / SHACKLE:.1f} shackles on each anchor.")
    if order.verb == "stand by":
        for side in sides:
            vessel.notes.cables[int(side > 0)].is_ready = True
        return f"Standing by {name}"
    if order.verb in _DROPPING:
        return _let_go(vessel, sides, name, length, order.verb)
    if order.verb == "walk":
        return _walk(vessel, sides, name, length, is_more=order.is_more)
    out = [anchor for side in sides if _is_out(anchor := vessel.live.anchors[int(side > 0)])]
    if not out:
        raise NotNow(f"The {name} is home." if len(sides) == 1 else "Both anchors are home.")
    for anchor in out:
        anchor.wanted = _ordered_length(anchor, order, length, tackle.chain_length)
        anchor.in_gear &= order.verb == "hold at"
    if order.verb == "hold at":
        return f"Hold on {name} at {format_shackles(out[0].wanted)}"
    words = {"veer": "Veer", "hold": "Hold on"}.get(order.verb, "Heave in")
    if out[0].wanted > 0 and order.verb != "hold":
        return f"{words} {name} to {format_shackles(out[0].wanted)}"
    return f"{words} {name}"


def _sides_meant(vessel: Vessel, order: orders.Anchoring) -> list[int]:
    if order.side is not None:
        return [order.side] if order.side else [-1, 1]
    sides = anchors_for(vessel, order.verb) or (anchors_for(vessel, "heave") if order.verb == "stand by" else [])
    if not sides and order.verb not in (*_DROPPING, "walk"):
        raise NotNow("Both anchors are home.")
    if len(sides) != 1:
        raise NotNow("Which anchor? Say port, starboard or both.")
    return sides


def _ordered_length(anchor: AnchorState, order: orders.Anchoring, length: float | None, most: float) -> float:
    if order.verb == "hold":
        return anchor.length
    if order.verb == "hold at":  # only a cable that is moving that way goes on to it
        is_going_out = anchor.wanted > anchor.length
        goes_on = length and anchor.wanted != anchor.length and is_going_out == (length > anchor.length)
        return length if length and goes_on else anchor.length
    if order.verb == "heave short":
        return min(DREDGING_SCOPE * anchor.height, anchor.length)
    if order.verb == "heave":
        return max(anchor.length - length, 0.0) if length and order.is_more else min(length or 0.0, anchor.length)
    if length and not order.is_more:
        return length
    return min(max(anchor.wanted, anchor.length) + (length or SHACKLE), most)


def _damage_report(vessel: Vessel, side: int, verb: str) -> str:
    """Return the words for the damage that keeps an anchor from obeying, or ""."""
    anchor, name = vessel.live.anchors[int(side > 0)], side_name(side)
    if anchor.lost:
        return f"The {name} anchor is lost."
    if anchor.burnt and anchor.wanted > anchor.length:
        return f"The {name} brake is burnt out, and nothing will stop the cable."
    if anchor.burnt and verb in ("let go", "dredge", "veer", "walk"):
        return f"The {name} brake is burnt out: that anchor can only be hove in."
    return ""


def _let_go(vessel: Vessel, sides: list[int], name: str, length: float | None, verb: str) -> str:
    anchors = [vessel.live.anchors[int(side > 0)] for side in sides]
    if any(anchor.wanted > 0 and _is_down(anchor) for anchor in anchors):
        raise NotNow("That anchor is already out. Veer the cable, or heave it in.")
    for anchor, side in zip(anchors, sides, strict=True):
        find_bottom(vessel, side)
        scope = DREDGING_SCOPE if verb == "dredge" else USUAL_SCOPE
        anchor.wanted = length or min(scope * anchor.height, vessel.ship.model.tackle.chain_length)
        anchor.in_gear, vessel.notes.cables[int(side > 0)] = False, CableNotes()
    short = "; it will not reach the bottom" if anchors[0].wanted <= anchors[0].height else ""
    return f"Let go {name}, {format_shackles(anchors[0].wanted)}{' for dredging' if verb == 'dredge' else ''}{short}"


def _walk(vessel: Vessel, sides: list[int], name: str, length: float | None, *, is_more: bool) -> str:
    """Walk out cable. With no length, an anchor that is home goes to the water's edge, and another a shackle more."""
    model, anchors = vessel.ship.model, [vessel.live.anchors[int(side > 0)] for side in sides]
    if length and not is_more and any(length < anchor.length for anchor in anchors):
        raise NotNow(f"She has more than {format_shackles(length)} out already.")
    is_to_water = length is None and not any(map(_is_out, anchors))
    for anchor, side in zip(anchors, sides, strict=True):
        if anchor.length <= anchor.height:
            find_bottom(vessel, side)
            vessel.notes.cables[int(side > 0)] = CableNotes(is_ready=True)
        step = _HAWSE_HEIGHT * model.hull.freeboard if is_to_water else length or SHACKLE
        anchor.wanted = length if length and not is_more else min(anchor.length + step, model.tackle.chain_length)
        anchor.in_gear = True
    if is_to_water:
        return f"Walk out {name} to the water's edge"
    return f"Walk back {name} to {format_shackles(anchors[0].wanted)}"


def find_bottom(vessel: Vessel, side: int) -> None:
    """Note the depth and the holding ground under a hawse whose anchor is not yet down."""
    model, harbour, anchor = vessel.ship.model, vessel.harbour, vessel.live.anchors[int(side > 0)]
    anchor.north, anchor.east = on_earth(pose_of(vessel.live.body), model.tackle.hawse_x, side * model.tackle.hawse_y)
    depth = max(harbour.depth_at(anchor.north, anchor.east) + vessel.live.water.tide, 0.0)
    beds = [f.about.seabed for f in harbour.touching(shapely.Point(anchor.north, anchor.east)) if f.about.seabed]
    anchor.holding = HOLDING[beds[-1] if beds else harbour.about.seabed or "mud"]
    anchor.height = depth + _HAWSE_HEIGHT * model.hull.freeboard


@dataclass(frozen=True)
class CableLead:
    """A cable looks like this from the forecastle. `str` gives the words of the report."""

    hour: int  # of the clock, with 12 right ahead; 0 for up and down
    dip_deg: float
    weight: float

    def __str__(self) -> str:
        weight = weight_name(self.weight)
        if not self.hour:
            return f"up and down, {'no weight' if self.weight < _MODERATE else weight}"
        stay = next(name for least, name in _STAYS if self.dip_deg >= least)
        return f"leading {self.hour} o'clock, {stay}, {weight}"


def weight_name(weight: float) -> str:
    """Return the words for a pull, which is given as a share of what the anchor holds."""
    return next(name for least, name in _WEIGHTS if weight >= least)


def cable_lead(vessel: Vessel, side: int) -> CableLead:
    """Return the lead of a cable whose anchor is on the bottom."""
    anchor, tackle = frozen_copy(vessel.live.anchors[int(side > 0)]), frozen_copy(vessel.ship.model.tackle)
    x, y = aboard(pose_of(frozen_copy(vessel.live.body)), anchor.north, anchor.east)
    hour = round(math.degrees(math.atan2(y - side * tackle.hawse_y, x - tackle.hawse_x)) / 30) % 12 or 12
    # A catenary's tension grows by the weight of its height.
    dip = math.degrees(math.acos(anchor.pull / (anchor.pull + tackle.chain_weight * anchor.height)))
    return CableLead(hour if dip < _UP_AND_DOWN else 0, dip, anchor.pull / holding_power(tackle, anchor))


def format_shackles(length: float) -> str:
    """Return a length in metres as words, such as "4 shackles"."""
    count = f"{length / SHACKLE:.2g}"
    return f"{count} {'shackle' if count == '1' else 'shackles'}"


def report_cables(vessel: Vessel) -> str:
    answers = []
    for side, anchor, notes in zip((-1, 1), vessel.live.anchors, vessel.notes.cables, strict=True):
        name = side_name(side).capitalize()
        if anchor.length > anchor.height:
            standing = "; brought up" if notes.is_brought_up else ""
            if anchor.dragging:
                standing = "; dragging"
            answers.append(f"{name} cable: {format_shackles(anchor.length)}, {cable_lead(vessel, side)}{standing}")
        elif anchor.length > 0:
            answers.append(f"{name} anchor is off the bottom")
    if not answers:
        raise NotNow("There is no cable out.")
    return ". ".join(answers)
