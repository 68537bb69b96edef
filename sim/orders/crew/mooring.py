"""Orders to the mooring parties."""

import math

import numpy as np

from sim import orders
from sim.base.errors import NotNow
from sim.harbour.bollards import bollards_of
from sim.orders.crew.vessel import Vessel
from sim.physics.forces.line import span_of
from sim.physics.forces.load import aboard as from_midships
from sim.physics.forces.load import pose_of
from sim.physics.state import Rope
from sim.ship.tackle import LINES

PASSING_S = 15.0  # to get a line ashore and on a bollard
_MODES = {"heave": Rope.HEAVING, "hold": Rope.HELD, "slack": Rope.SLACK, "let go": Rope.INBOARD}
_SAID = {"make fast": "Make fast", "heave": "Heave on", "hold": "Hold on", "slack": "Slack away", "let go": "Let go"}


def handle_lines(vessel: Vessel, order: orders.Mooring) -> str:
    lines = vessel.live.lines
    out = [index for index in order.lines if lines[index].mode != Rope.INBOARD]
    if order.verb == "make fast":
        bollards = {
            index: found for index in order.lines if index not in out and (found := _bollard_for(vessel, index))
        }
        if not bollards and not out:
            reach = vessel.ship.model.tackle.line_reach
            raise NotNow(f"No bollard within reach of {order.name}. Bring her within {reach:.0f} m of a quay.")
        for index in out:
            lines[index].mode = Rope.HELD
        for index, bollard in bollards.items():
            _send_ashore(vessel, index, *bollard)
        missing = [LINES[index] for index in order.lines if index not in out and index not in bollards]
        if missing:
            return f"Make fast {order.name}; no bollard for the {', '.join(missing)}"
        return f"Make fast {order.name}"
    if not out:
        raise NotNow(
            f"{order.name.capitalize()} is not out." if len(order.lines) == 1 else "There are no such lines out."
        )
    for index in out:
        lines[index].mode = _MODES[order.verb]
        if order.verb == "let go":
            lines[index].tension = lines[index].wait = 0.0
    return f"{_SAID[order.verb]} {order.name}"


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


def _send_ashore(vessel: Vessel, index: int, north: float, east: float, side: float) -> None:
    model, line = vessel.ship.model, vessel.live.lines[index]
    line.mode, line.north, line.east, line.wait = Rope.HELD, north, east, PASSING_S * model.hull.pace
    line.x, line.y = model.fairleads[index].x, side * model.fairleads[index].y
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
