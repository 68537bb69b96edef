"""The mooring parties work the lines, and judge how far off the quay is.

There is one party at each end, and it handles one line at a time.
"""

import cmath
import functools
import math
from typing import Any

import numpy as np
import shapely

from sim import orders
from sim.base.errors import NotNow
from sim.base.kernel_records import frozen_copy
from sim.base.units import TICKS_PER_SECOND
from sim.harbour.model import Harbour
from sim.harbour.quays import bollards_of
from sim.harbour.structures import fender_stroke, footprint
from sim.orders.crew.vessel import Vessel
from sim.physics.forces.line import span_of
from sim.physics.forces.load import aboard, pose_of
from sim.physics.state import LineMode
from sim.ship.model import Ship
from sim.ship.tackle import LINES

# Our estimates, for a smart crew with linesmen waiting.
PASSING_S = 30.0  # to get a line ashore and on a bollard, from alongside
HAULING_SPEED = 1.0  # m/s, at which it crosses the water
TAKING_IN_S = 20.0
_HANDLING_ORDER = (2, 3, 0, 5, 1, 4)  # springs first, and breast lines last
_MODES = {
    "heave": LineMode.HEAVING, "hold": LineMode.HELD, "stop heaving": LineMode.HELD,
    "slack": LineMode.SLACK, "check": LineMode.CHECKED,
}  # fmt: skip
_REPLY_VERBS = {"heave": "Heave on", "hold": "Hold on", "slack": "Slack away"}
_END_FROM_MIDSHIPS = 0.3  # of her length from midships, beyond which a mate looks after her side
_SIGHT_LENGTHS = 3.0  # beyond this, no distance can be judged
_TOUCHING_LENGTHS = 0.003  # within this, she is alongside
_JUDGING_STEPS = ((100, 10), (25, 5), (1, 1))  # beyond so many metres, a distance is rounded to so many


def lines_out(vessel: Vessel) -> list[int]:
    """Return the indices of the lines that are ashore, or on their way there."""
    modes = enumerate(line.mode for line in vessel.live.lines)
    return [index for index, mode in modes if mode not in (LineMode.INBOARD, LineMode.COMING_IN)]


def end_of(index: int) -> str:
    """Return "forward" or "aft", for the end at which a line is worked."""
    return "forward" if index in orders.LINES_AT["forward"] else "aft"


def handle_lines(vessel: Vessel, order: orders.Mooring) -> str:
    if order.is_one_of:
        order = _resolve_line(vessel, order)
    lines, out = vessel.live.lines, [index for index in lines_out(vessel) if index in order.lines]
    if order.verb == "send" and out:
        raise NotNow(f"The {LINES[out[0]]} is out already. Say what is to be done with it.")
    if order.verb in ("make fast", "send"):
        return _make_fast(vessel, order, out)
    if order.verb == "let go":
        out = [index for index in order.lines if lines[index].mode != LineMode.INBOARD]
    if not out:
        is_one = len(order.lines) == 1
        raise NotNow(f"{order.name.capitalize()} is not out." if is_one else "There are no such lines out.")
    if order.verb == "stop heaving":
        out = [index for index in out if lines[index].mode == LineMode.HEAVING]
    for index in out:
        if order.verb == "let go":
            _let_go(vessel, index)
        else:
            lines[index].mode = _MODES[order.verb]
    return f"{_REPLY_VERBS.get(order.verb, order.verb.capitalize())} {order.name}"


def _resolve_line(vessel: Vessel, order: orders.Mooring) -> orders.Mooring:
    """Return the order for the line that a name such as "the spring" means.

    That is the only one that is out. One that is to be made fast may be the only one that is not.
    """
    fitting = [index for index in lines_out(vessel) if index in order.lines]
    if order.verb == "make fast" and all(vessel.live.lines[index].mode == LineMode.HELD for index in fitting):
        fitting = [index for index in order.lines if index not in fitting] or fitting
    if not fitting:
        raise NotNow("There is no such line out.")
    if len(fitting) > 1:
        raise NotNow(f"Which line? Name one of these: {', '.join(LINES[index] for index in fitting)}.")
    return orders.Mooring(order.verb, f"the {LINES[fitting[0]]}", tuple(fitting))


def _make_fast(vessel: Vessel, order: orders.Mooring, out: list[int]) -> str:
    lines, wanted = vessel.live.lines, [index for index in _HANDLING_ORDER if index in order.lines and index not in out]
    bollards = {index: found for index in wanted if (found := _bollard_for(vessel, index))}
    if not bollards and not out:
        reach = vessel.ship.model.tackle.line_reach
        raise NotNow(f"No bollard within reach of {order.name}. Bring her within {reach:.0f} m of a quay.")
    for index in out:
        lines[index].mode = LineMode.HELD
    for index, bollard in bollards.items():
        _leave_the_queue(vessel, index)
        _lead_to(vessel, index, *bollard)
        off = abs(aboard(pose_of(vessel.live.body), *bollard[:2])[1]) - vessel.ship.model.hull.beam / 2
        pace = vessel.ship.model.hull.pace
        _join_the_queue(vessel, index, LineMode.HELD, PASSING_S * pace + max(off, 0.0) / (HAULING_SPEED * pace))
    if missing := [LINES[index] for index in sorted(wanted) if index not in bollards]:
        return f"Make fast {order.name}; no bollard for the {', '.join(missing)}"
    return f"Make fast {order.name}"


def _let_go(vessel: Vessel, index: int) -> None:
    line, notes, tick = vessel.live.lines[index], vessel.notes, vessel.live.body.tick
    _leave_the_queue(vessel, index)
    line.mode, line.tension = LineMode.INBOARD, 0.0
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
    for index in reversed(_HANDLING_ORDER):
        if index in out and index not in kept:
            _leave_the_queue(vessel, index)
            _join_the_queue(vessel, index, LineMode.COMING_IN, TAKING_IN_S * vessel.ship.model.hull.pace)
    return f"{'Single' if len(kept) < len(out) else 'Already singled'} up to {orders.name_lines(kept)}"


def _join_the_queue(vessel: Vessel, index: int, mode: LineMode, seconds: float) -> None:
    lines = vessel.live.lines
    busy_for = max(0.0, *(lines[other].wait for other in orders.LINES_AT[end_of(index)]))
    lines[index].mode, lines[index].wait, lines[index].tension = mode, busy_for + seconds, 0.0


def _leave_the_queue(vessel: Vessel, index: int) -> None:
    """Take a line out of its party's queue, so that those behind it move up."""
    party = [vessel.live.lines[other] for other in orders.LINES_AT[end_of(index)]]
    wait, vessel.live.lines[index].wait = vessel.live.lines[index].wait, 0.0
    if wait > 0:
        saved = wait - max(line.wait for line in party if line.wait < wait)
        for line in party:
            if line.wait > wait:
                line.wait -= saved


def finish_with_line(vessel: Vessel, index: int) -> list[str]:
    """Make a line fast or stow it, when the party's time with it is up. Return what they report."""
    line, end = vessel.live.lines[index], end_of(index)
    was_coming_in = line.mode == LineMode.COMING_IN
    if was_coming_in or not (bollard := _bollard_for(vessel, index)):
        line.mode, line.tension = LineMode.INBOARD, 0.0
        reports = [] if was_coming_in else [f"{LINES[index].capitalize()} fell short, and is back aboard"]
    else:
        _lead_to(vessel, index, *bollard)  # she may have moved since the order
        reports = [f"{LINES[index].capitalize()} fast"]
    party = [vessel.live.lines[each] for each in orders.LINES_AT[end]]
    if any(each.wait > 0 for each in party):
        return reports
    if was_coming_in:
        return [f"Singled up {end}"]
    is_all_fast = line.mode != LineMode.INBOARD and sum(each.mode != LineMode.INBOARD for each in party) > 1
    return [*reports, f"All fast {end}"] if is_all_fast else reports


def _bollard_for(vessel: Vessel, index: int) -> tuple[float, float, float] | None:
    """Return the north, east and side of the bollard that gives a line its best lead, or None."""
    model, bollards = vessel.ship.model, bollards_of(vessel.harbour)
    if not bollards:
        return None
    fairlead, places = model.fairleads[index], np.array([bollard[:2] for bollard in bollards])
    x, y = np.array(aboard(pose_of(vessel.live.body), places[:, 0], places[:, 1]))  # type: ignore[arg-type]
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


def start_moored(vessel: Vessel, names: tuple[str, ...]) -> None:
    """Have lines out from the start, hove just taut."""
    for name in names:
        order = orders.parse(f"make fast {name}")
        if not isinstance(order, orders.Mooring):
            raise NotNow(f"'{name}' is not a line. Choose from: all lines, {', '.join(LINES)}.")
        handle_lines(vessel, order)
    for line in vessel.live.lines:
        line.wait, line.length = 0.0, 0.99 * line.length


@functools.lru_cache(maxsize=4)
def _quay_tree(harbour: Harbour) -> Any:
    shapes = [footprint(feature) for feature in harbour.of_kind("quay", "dolphin", "fender", "berth")]
    return shapely.STRtree(shapes) if shapes else None


@functools.lru_cache(maxsize=8)
def _end_outlines(ship: Ship) -> tuple[Any, Any]:
    """Return the points round her bow and her stern, as complex numbers, and the end that each belongs to."""
    hull, length = shapely.Polygon(ship.outline), ship.model.hull.length
    boxes = (shapely.box(way * _END_FROM_MIDSHIPS * length, -length, way * length, length) for way in (1, -1))
    points, ends = shapely.get_coordinates([hull.intersection(box).convex_hull for box in boxes], return_index=True)
    return points @ (1, 1j), ends


def distances_off(vessel: Vessel) -> tuple[float, float] | None:
    """Return the metres from her bow and from her stern to the fenders, or None if the harbour has no quay."""
    if (quays := _quay_tree(vessel.harbour)) is None:
        return None
    body, (points, ends) = frozen_copy(vessel.live.body), _end_outlines(vessel.ship)
    places = points * cmath.rect(1.0, body.heading) + complex(body.north, body.east)
    outlines = shapely.linestrings(places.view(np.float64).reshape(-1, 2), indices=ends)
    stroke = fender_stroke(vessel.ship.model.hull.length)
    forward, aft = quays.query_nearest(outlines, return_distance=True, all_matches=False)[1].tolist()
    return max(forward - stroke, 0.0), max(aft - stroke, 0.0)


def format_distances(distances: tuple[float, float], length: float) -> str:
    """Return the mates' call for those distances, rounded as the eye would judge them."""
    reports = []
    for metres in distances:
        step = next((step for beyond, step in _JUDGING_STEPS if metres > beyond), 0.1)
        judged = f"{round(metres / step) * step:.4g}"
        unit = "metre" if judged == "1" else "metres"
        reports.append("alongside" if metres < _TOUCHING_LENGTHS * length else f"{judged} {unit} off")
    return f"Forward {reports[0]}, aft {reports[1]}"


def report_distances(vessel: Vessel) -> str:
    distances, length = distances_off(vessel), vessel.ship.model.hull.length
    if distances is None or min(distances) > _SIGHT_LENGTHS * length:
        raise NotNow("There is no quay near enough to judge the distance.")
    return format_distances(distances, length)
