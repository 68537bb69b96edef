"""Orders to the mooring parties. There is one at each end, and it handles one line at a time."""

import math

import numpy as np

from sim import orders
from sim.base.errors import NotNow
from sim.base.units import TICKS_PER_SECOND
from sim.harbour.bollards import bollards_of
from sim.orders.crew.vessel import Vessel
from sim.physics.forces.line import span_of
from sim.physics.forces.load import aboard as from_midships
from sim.physics.forces.load import pose_of
from sim.physics.state import Rope
from sim.ship.tackle import LINES

# Our estimates, for a smart crew with linesmen waiting.
PASSING_S = 30.0  # to get a line ashore and on a bollard, from alongside
HAULING_SPEED = 1.0  # m/s, at which it crosses the water
TAKING_IN_S = 20.0
_IN_TURN = (2, 3, 0, 5, 1, 4)  # springs first, and breast lines last
_MODES = {
    "heave": Rope.HEAVING, "hold": Rope.HELD, "stop heaving": Rope.HELD, "slack": Rope.SLACK, "check": Rope.CHECKED,
}  # fmt: skip
_SAID = {"heave": "Heave on", "hold": "Hold on", "slack": "Slack away"}


def lines_out(vessel: Vessel) -> list[int]:
    """With those that are on their way ashore."""
    return [index for index, line in enumerate(vessel.live.lines) if line.mode not in (Rope.INBOARD, Rope.COMING_IN)]


def end_of(index: int) -> str:
    return "forward" if index in orders.LINES_AT["forward"] else "aft"


def handle_lines(vessel: Vessel, order: orders.Mooring) -> str:
    if order.is_one_of:
        order = _the_one_meant(vessel, order)
    lines, out = vessel.live.lines, [index for index in lines_out(vessel) if index in order.lines]
    if order.verb == "send" and out:
        raise NotNow(f"The {LINES[out[0]]} is out already. Say what is to be done with it.")
    if order.verb in ("make fast", "send"):
        return _make_fast(vessel, order, out)
    if order.verb == "let go":
        out = [index for index in order.lines if lines[index].mode != Rope.INBOARD]
    if not out:
        raise NotNow(
            f"{order.name.capitalize()} is not out." if len(order.lines) == 1 else "There are no such lines out."
        )
    if order.verb == "stop heaving":
        out = [index for index in out if lines[index].mode == Rope.HEAVING]
    for index in out:
        if order.verb == "let go":
            _let_go(vessel, index)
        else:
            lines[index].mode = _MODES[order.verb]
    return f"{_SAID.get(order.verb, order.verb.capitalize())} {order.name}"


def _the_one_meant(vessel: Vessel, order: orders.Mooring) -> orders.Mooring:
    """Of "the spring", say: the only one that is out. One to be made fast may be the only one that is not."""
    fitting = [index for index in lines_out(vessel) if index in order.lines]
    if order.verb == "make fast" and all(vessel.live.lines[index].mode == Rope.HELD for index in fitting):
        fitting = [index for index in order.lines if index not in fitting] or fitting
    if not fitting:
        raise NotNow("There is no such line out.")
    if len(fitting) > 1:
        raise NotNow(f"Which line? Name one of these: {', '.join(LINES[index] for index in fitting)}.")
    return orders.Mooring(order.verb, f"the {LINES[fitting[0]]}", tuple(fitting))


def _make_fast(vessel: Vessel, order: orders.Mooring, out: list[int]) -> str:
    lines, wanted = vessel.live.lines, [index for index in _IN_TURN if index in order.lines and index not in out]
    bollards = {index: found for index in wanted if (found := _bollard_for(vessel, index))}
    if not bollards and not out:
        reach = vessel.ship.model.tackle.line_reach
        raise NotNow(f"No bollard within reach of {order.name}. Bring her within {reach:.0f} m of a quay.")
    for index in out:
        lines[index].mode = Rope.HELD
    for index, bollard in bollards.items():
        _leave_the_queue(vessel, index)
        _lead_to(vessel, index, *bollard)
        off = abs(from_midships(pose_of(vessel.live.body), *bollard[:2])[1]) - vessel.ship.model.hull.beam / 2
        pace = vessel.ship.model.hull.pace
        _join_the_queue(vessel, index, Rope.HELD, PASSING_S * pace + max(off, 0.0) / (HAULING_SPEED * pace))
    if missing := [LINES[index] for index in sorted(wanted) if index not in bollards]:
        return f"Make fast {order.name}; no bollard for the {', '.join(missing)}"
    return f"Make fast {order.name}"


def _let_go(vessel: Vessel, index: int) -> None:
    line, notes, tick = vessel.live.lines[index], vessel.notes, vessel.live.body.tick
    _leave_the_queue(vessel, index)
    line.mode, line.tension = Rope.INBOARD, 0.0
    notes.letting_go = [end for end in orders.LINES_AT if end in (*notes.letting_go, end_of(index))]
    notes.clear_at = tick + round(TAKING_IN_S * vessel.ship.model.hull.pace * TICKS_PER_SECOND)
    notes.look_soon(tick)


def single_up(vessel: Vessel, order: orders.SingleUp) -> str:
    out = [index for index in lines_out(vessel) if index in order.lines]
    kept = tuple(index for index in out if index in order.kept)
    if not out:
        raise NotNow("There are no such lines out.")
    if not kept:
        raise NotNow("That would leave her with no line there. Name those that are to stay, or let go.")
    for index in reversed(_IN_TURN):
        if index in out and index not in kept:
            _leave_the_queue(vessel, index)
            _join_the_queue(vessel, index, Rope.COMING_IN, TAKING_IN_S * vessel.ship.model.hull.pace)
    return f"{'Single' if len(kept) < len(out) else 'Already singled'} up to {orders.name_of(kept)}"


def _join_the_queue(vessel: Vessel, index: int, mode: Rope, seconds: float) -> None:
    lines = vessel.live.lines
    busy_for = max(0.0, *(lines[other].wait for other in orders.LINES_AT[end_of(index)]))
    lines[index].mode, lines[index].wait, lines[index].tension = mode, busy_for + seconds, 0.0


def _leave_the_queue(vessel: Vessel, index: int) -> None:
    """Those behind it move up."""
    party = [vessel.live.lines[other] for other in orders.LINES_AT[end_of(index)]]
    wait, vessel.live.lines[index].wait = vessel.live.lines[index].wait, 0.0
    if wait > 0:
        saved = wait - max(line.wait for line in party if line.wait < wait)
        for line in party:
            if line.wait > wait:
                line.wait -= saved


def finish_with_line(vessel: Vessel, index: int) -> list[str]:
    """When the party has done with a line: land it or stow it, and give what they report."""
    line, end = vessel.live.lines[index], end_of(index)
    was_coming_in = line.mode == Rope.COMING_IN
    if was_coming_in or not (bollard := _bollard_for(vessel, index)):
        line.mode, line.tension = Rope.INBOARD, 0.0
        said = [] if was_coming_in else [f"{LINES[index].capitalize()} fell short, and is back aboard"]
    else:
        _lead_to(vessel, index, *bollard)  # she may have moved since the order
        said = [f"{LINES[index].capitalize()} fast"]
    party = [vessel.live.lines[each] for each in orders.LINES_AT[end]]
    if any(each.wait > 0 for each in party):
        return said
    if was_coming_in:
        return [f"Singled up {end}"]
    is_all_fast = line.mode != Rope.INBOARD and sum(each.mode != Rope.INBOARD for each in party) > 1
    return [*said, f"All fast {end}"] if is_all_fast else said


def _bollard_for(vessel: Vessel, index: int) -> tuple[float, float, float] | None:
    """The one that gives the best lead: its north and east, and the side that it is on."""
    model, bollards = vessel.ship.model, bollards_of(vessel.harbour)
    if not bollards:
        return None
    fairlead, places = model.fairleads[index], np.array([bollard[:2] for bollard in bollards])
    x, y = np.array(from_midships(pose_of(vessel.live.body), places[:, 0], places[:, 1]))  # type: ignore[arg-type]
    along, off = x - fairlead.x, np.abs(y) - model.hull.beam / 2
    astray = np.abs(along - fairlead.lead)
    fits = (off <= model.tackle.line_reach) & (astray <= 0.12 * model.hull.length + model.tackle.line_reach / 3)
    fits &= along * fairlead.lead >= 0
    if not fits.any():
        return None
    best = int(np.argmin(np.where(fits, astray + np.maximum(off, 0), np.inf)))
    return places[best, 0], places[best, 1], math.copysign(1, y[best])


def _lead_to(vessel: Vessel, index: int, north: float, east: float, side: float) -> None:
    model, line = vessel.ship.model, vessel.live.lines[index]
    line.north, line.east, line.x, line.y = north, east, model.fairleads[index].x, side * model.fairleads[index].y
    line.length = span_of(model.hull, line, pose_of(vessel.live.body)).length


def lie_moored(vessel: Vessel, names: tuple[str, ...]) -> None:
    """Have lines out from the start, hove just taut."""
    for name in names:
        order = orders.parse(f"make fast {name}")
        if not isinstance(order, orders.Mooring):
            raise NotNow(f"'{name}' is not a line. Choose from: all lines, {', '.join(LINES)}.")
        handle_lines(vessel, order)
    for line in vessel.live.lines:
        line.wait, line.length = 0.0, 0.99 * line.length
