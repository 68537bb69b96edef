"""The crew report some things unasked: the cable, the distances off, lines that are clear, and a wheel with no effect.

They look round on ticks of their own choosing, so the reports do not depend on how the ticks are advanced. Each
`_watch` function adds to `reports`, and returns the seconds until it must look again.
"""

import math

from sim import orders
from sim.base.kernel_records import frozen_copy
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, KNOT, TICKS_PER_SECOND
from sim.orders.crew import anchoring, mooring
from sim.orders.crew.notes import LOOK_TICKS, CableNotes, WheelNotes
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import side_name
from sim.physics.forces.load import pose_of, velocity_at
from sim.readings.published import Entry

# Seconds, speeds and metres are those of a full-sized ship.
_LONGEST_IDLE_S = 60.0
_CABLE_LOOK_S = 8.0
_BETWEEN_LEADS_S, _BEFORE_WARNING_S = 90.0, 15.0  # the shorter is for a weight that has become heavy
_NEW_LEAD, _NEW_WEIGHT = 3, 0.2  # hours of the clock, and a share of what the anchor holds
_STILL, _SETTLING_S = 0.3 * KNOT, 30.0  # her hawse moves no faster for so long, when she is brought up
_SETTLING_SLACK_S = 120.0  # with the cable up and down, she may only be riding up to it
_MARKS_M = (100.0, 50.0, 30.0, 20.0, 10.0, 5.0, 2.0, 0.0)  # the distances off at which the mates call
_MARKED_LENGTH = 100.0  # a shorter ship has nearer marks
_OPENED = 1.5  # times a mark, by which she must go out again before it is called anew
_BERTHING_SPEED = 4 * KNOT  # any faster, and she is only passing
_BETWEEN_CALLS_S = 10.0
_SOME_WHEEL, _ANSWERING, _PATIENCE_S = 10 * DEGREE, 1 * DEGREE_PER_MINUTE, 40.0
_SUDDEN_SPEED = 0.03  # m/s by which she might close faster before the next look
_TRUSTED_S = 24.0  # for so long she is taken to close as she has been doing


def gather_reports(vessel: Vessel) -> list[Entry]:
    """Return what the crew have newly to report, and set the time of their next look."""
    tick, notes = vessel.live.body.tick, vessel.notes
    reports: list[str] = []
    watches = (_watch_cables, _watch_lines, _watch_quay, _watch_wheel)
    seconds = min(_LONGEST_IDLE_S, *(watch(vessel, reports) for watch in watches))
    notes.next_look = (tick // LOOK_TICKS + max(int(seconds * TICKS_PER_SECOND / LOOK_TICKS), 1)) * LOOK_TICKS
    return [Entry(tick, "report", text, vessel=vessel.index) for text in reports]


def _seconds_since(vessel: Vessel, tick: int) -> float:
    return (vessel.live.body.tick - tick) / TICKS_PER_SECOND / vessel.ship.model.hull.pace


def _watch_cables(vessel: Vessel, reports: list[str]) -> float:
    seconds = math.inf
    for side, anchor, notes in zip((-1, 1), vessel.live.anchors, vessel.notes.cables, strict=True):
        if anchor.length > anchor.height:
            notes.is_ready = False
            reports += _cable_news(vessel, side, notes)
        elif anchor.length > 0 or anchor.wanted > 0:
            notes.has_had_weight, notes.is_brought_up, notes.told_at = False, False, None
            if anchor.in_gear:  # she carries it over a changing bottom
                anchoring.find_bottom(vessel, side)
        else:
            continue
        seconds = _CABLE_LOOK_S * vessel.ship.model.hull.pace
    return seconds


def _cable_news(vessel: Vessel, side: int, notes: CableNotes) -> list[str]:
    anchor, body, model = vessel.live.anchors[int(side > 0)], frozen_copy(vessel.live.body), vessel.ship.model
    lead, name = anchoring.cable_lead(vessel, side), side_name(side)
    is_worked = anchor.wanted != anchor.length
    speed = math.hypot(*velocity_at(pose_of(body), model.tackle.hawse_x, side * model.tackle.hawse_y))
    notes.has_had_weight |= lead.hour != 0
    if is_worked or anchor.dragging:
        notes.is_brought_up = False
    if is_worked or anchor.dragging or not notes.has_had_weight or speed > _STILL * model.hull.pace:
        notes.quiet_since = body.tick
    settling = _SETTLING_S if lead.hour else _SETTLING_SLACK_S
    if not notes.is_brought_up and _seconds_since(vessel, notes.quiet_since) >= settling:
        notes.is_brought_up = True
        text = f"Brought up to the {name} anchor: {anchoring.format_shackles(anchor.length)}, {lead}"
    elif (anchor.in_gear or anchor.wanted <= anchor.length) and _has_changed(vessel, lead, notes):
        text = f"{name.capitalize()} cable {lead}"
    else:
        return []
    notes.told_at, notes.told_hour, notes.told_weight = body.tick, lead.hour, lead.weight
    return [text]


def _has_changed(vessel: Vessel, lead: anchoring.CableLead, notes: CableNotes) -> bool:
    if notes.told_at is None:
        return True
    since = _seconds_since(vessel, notes.told_at)
    if lead.weight >= anchoring.HEAVY > notes.told_weight:
        return since >= _BEFORE_WARNING_S
    is_other_weight = abs(lead.weight - notes.told_weight) >= _NEW_WEIGHT
    is_other_weight &= anchoring.weight_name(lead.weight) != anchoring.weight_name(notes.told_weight)
    if lead.hour and notes.told_hour:
        is_other_lead = abs((lead.hour - notes.told_hour + 6) % 12 - 6) >= _NEW_LEAD
    else:  # at rest it goes slack and taut by turns, which is no news
        is_other_lead = lead.hour != notes.told_hour and not notes.is_brought_up
    return since >= _BETWEEN_LEADS_S and (is_other_weight or is_other_lead)


def _watch_lines(vessel: Vessel, reports: list[str]) -> float:
    notes, tick = vessel.notes, vessel.live.body.tick
    if not notes.letting_go:
        return math.inf
    if tick < notes.clear_at:
        return (notes.clear_at - tick) / TICKS_PER_SECOND
    still_fast = {mooring.end_of(index) for index in mooring.lines_out(vessel)}
    gone, notes.letting_go = [end for end in notes.letting_go if end not in still_fast], []
    if gone:
        reports.append("All gone fore and aft" if len(gone) == len(orders.LINES_AT) else f"All gone {gone[0]}")
    return math.inf


def _watch_wheel(vessel: Vessel, reports: list[str]) -> float:
    """Report if she does not answer the wheel. She answers if she swings its way, or is beginning to."""
    notes, body, order = vessel.notes.wheel, vessel.live.body, vessel.live.helm.order
    if notes is None:
        return math.inf
    side = int(math.copysign(1, order)) if abs(order) >= _SOME_WHEEL else 0
    if side != notes.side or not side or side * body.r > min(side * notes.rate, 0.0) + _ANSWERING:
        vessel.notes.wheel = WheelNotes(side, body.tick, body.r)
    elif _seconds_since(vessel, notes.since) >= _PATIENCE_S:
        reports.append("She does not answer the wheel")
        vessel.notes.wheel = None
    return _PATIENCE_S / 5 * vessel.ship.model.hull.pace


def _watch_quay(vessel: Vessel, reports: list[str]) -> float:
    if (off := mooring.distances_off(vessel)) is None:
        return math.inf
    hull, body, notes = vessel.ship.model.hull, frozen_copy(vessel.live.body), vessel.notes
    marks = [mark * min(hull.length / _MARKED_LENGTH, 1.0) for mark in _MARKS_M]
    nearest, speed = min(off), math.hypot(body.u, body.v)
    closing = (notes.judged_m - nearest) * TICKS_PER_SECOND / max(body.tick - notes.judged_at, 1)
    is_first, notes.judged_m, notes.judged_at = notes.next_mark_m is None, nearest, body.tick
    is_passed = notes.next_mark_m is not None and notes.next_mark_m > 0 and nearest <= notes.next_mark_m
    if is_passed and _seconds_since(vessel, notes.called_at) < _BETWEEN_CALLS_S:
        return 0.0
    if is_passed and speed < _BERTHING_SPEED * hull.pace and not _is_moored(vessel):
        reports.append(mooring.format_distances(off, hull.length))
        notes.called_at = body.tick
    if is_passed or notes.next_mark_m is None:
        notes.next_mark_m = next((mark for mark in marks if mark < nearest), 0.0)
    notes.next_mark_m = max(notes.next_mark_m, next((mark for mark in marks if mark * _OPENED < nearest), 0.0))
    if not notes.next_mark_m:
        return math.inf
    left, sudden = nearest - notes.next_mark_m, _SUDDEN_SPEED * hull.pace
    soonest = left / (speed + abs(body.r) * hull.length / 2 + sudden)
    likely = 0.0 if is_first else left / (max(closing, 0.0) + sudden)
    return max(soonest, min(likely, _TRUSTED_S * hull.pace))


def _is_moored(vessel: Vessel) -> bool:
    fast = {mooring.end_of(index) for index in mooring.lines_out(vessel) if vessel.live.lines[index].wait <= 0}
    return len(fast) == len(orders.LINES_AT)
