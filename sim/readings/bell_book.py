"""The bell book's entries are made here, from the orders that were obeyed and the events that the step left."""

import math
from collections.abc import Sequence
from typing import assert_never

from msgspec.structs import replace

from sim import orders
from sim.base.units import KNOT
from sim.harbour.model import Harbour
from sim.orders.crew.failures import ALARMS
from sim.orders.crew.mooring import finish_with_line
from sim.orders.crew.towing import has_automatic_master
from sim.orders.crew.vessel import ReadBack, Vessel
from sim.physics.forces.load import pose_of
from sim.physics.plane import seen_from
from sim.physics.scratch import EventKind, StepEvent
from sim.physics.state import TugStage
from sim.physics.surroundings.walls import PARTS
from sim.readings.published import ALL_GEAR, ENGINE, TOWLINE, Contact, Entry, MarkedPlace
from sim.setting import Tug
from sim.ship.tackle import LINES

_NEVER_TOUCHED = ("beacon", "bridge")
_TUG_REPORTS = {
    TugStage.IN_POSITION: " in position", TugStage.NO_ROOM: ": no room", TugStage.TOO_FAST: ": too fast for me",
}  # fmt: skip
_SIDES = ("Port", "Starboard")
_KINDS: dict[type, str] = {
    orders.Message: "message", orders.Marker: "marker", orders.Note: "note", orders.Pupil: "pupil",
    orders.Withhold: "aids", orders.Failure: "alarm", orders.GyroError: "alarm",
    orders.PositionOffset: "alarm", orders.PartTowline: "alarm", orders.Enquiry: "report",
}  # fmt: skip


def entry_for_order(order: orders.Order, answer: ReadBack, vessel: Vessel, by: str, *, unseen: bool) -> Entry:
    """Return the entry for an order that a vessel has just obeyed."""
    kind, tick = _KINDS.get(type(order), "order"), vessel.live.body.tick
    entry = Entry(tick, kind, answer.text, by=by, vessel=vessel.index, unseen=unseen, tugs=answer.tugs)
    match order:
        case orders.Ring() | orders.Kick() | orders.StandBy(who="engine"):
            return replace(entry, gear=ENGINE)
        case orders.Whistle():
            return replace(entry, blasts=order.blasts)
        case orders.Bell():
            return replace(entry, bell="aground" if order.is_aground else "anchor")
        case orders.Failure():
            return replace(entry, gear=order.what, restored=order.what == ALL_GEAR or not order.failed)
        case orders.PartTowline():
            return replace(entry, gear=TOWLINE, tugs=(order.station,))
        case orders.Marker():
            return replace(entry, marker=MarkedPlace(round(order.north, 0), round(order.east, 0), order.label))
        case orders.Pupil():
            return replace(entry, pupil=order.name)
    return entry


def pupil_in(entries: Sequence[Entry]) -> str:
    """Return the name that the pupil was last given in a bell book, or ""."""
    return next((entry.pupil for entry in reversed(entries) if entry.kind == "pupil"), "")


def entries_for(event: StepEvent, vessel: Vessel) -> list[Entry]:
    """Return the entries for an event that the step left. A line that is ready is also made fast or stowed."""
    if event.kind == EventKind.LINE_FAST:  # the step only knows that the party's time with it is up
        reports = finish_with_line(vessel, event.subject)
        return [Entry(vessel.live.body.tick, "report", text, vessel=vessel.index) for text in reports]
    return [replace(_entry_for(event, vessel), vessel=vessel.index)]


def _entry_for(event: StepEvent, vessel: Vessel) -> Entry:
    live, harbour = vessel.live, vessel.harbour
    tick, kind = live.body.tick, EventKind(event.kind)
    match kind:
        case EventKind.CONTACT:
            touch, part = live.contacts[event.subject], PARTS[event.subject]
            contact = Contact(
                _feature_name(harbour, touch.feature), part, touch.north, touch.east, touch.speed,
                math.degrees(touch.angle), touch.energy / 1000,
            )  # fmt: skip
            if harbour.features[touch.feature].about.kind in _NEVER_TOUCHED:
                return Entry(tick, "collision", f"Hit {contact.against}{_describe_impact(contact)}", contact=contact)
            text = f"{part.capitalize()} on {contact.against} at {contact.speed_ms:.2f} m/s, {contact.angle_deg:.0f}°"
            return Entry(tick, "contact", text, contact=contact)
        case EventKind.GROUNDED:
            return Entry(tick, "grounding", f"Aground at {event.value / KNOT:.1f} knots")
        case EventKind.FAILURE_DETECTED:
            gear = list(ALARMS)[event.subject]
            return Entry(tick, "alarm", ALARMS[gear], gear=gear)
        case EventKind.AFLOAT:
            return Entry(tick, "report", "Afloat again")
        case EventKind.MARK_HIT:
            return Entry(tick, "collision", f"Hit {_feature_name(harbour, event.subject)}")
        case EventKind.SHIP_HIT:
            contact = _collision(event, vessel)
            impact = _describe_impact(contact)
            if tug := _automatic_tug(vessel, event.subject):  # it is her master's fault, and not the pilot's
                return Entry(tick, "alarm", f"{tug.title} landed heavily{impact}", tugs=(tug.station,))
            return Entry(tick, "collision", f"Collision with {contact.against}{impact}", contact=contact)
        case EventKind.KICK_OVER:
            return Entry(tick, "report", "Kick over; engine as before" if event.value else "Kick over; engine stopped")
        case EventKind.LINE_FAST:
            raise AssertionError("The mooring party reports that.")
        case EventKind.LINE_PARTED:
            return Entry(tick, "parting", f"{LINES[event.subject].capitalize()} parted")
        case EventKind.DRAGGING:
            return Entry(tick, "alarm", f"{_SIDES[event.subject]} anchor dragging")
        case EventKind.AWEIGH:
            return Entry(tick, "report", f"{_SIDES[event.subject]} anchor aweigh")
        case EventKind.BRAKE_SLIPPING:
            return Entry(tick, "alarm", f"{_SIDES[event.subject]} windlass brake slipping")
        case EventKind.BRAKE_BURNT:
            return Entry(tick, "alarm", f"{_SIDES[event.subject]} windlass brake burnt out; the cable is running")
        case EventKind.CABLE_PARTED:
            return Entry(tick, "parting", f"{_SIDES[event.subject]} cable parted; the anchor is lost")
        case EventKind.TUG_FAST:
            return _tug_entry(vessel, event, "report", " fast")
        case EventKind.TUG_REPORT:
            return _tug_entry(vessel, event, "report", _TUG_REPORTS[TugStage(round(event.value))])
        case EventKind.TOWLINE_PARTED:
            return replace(_tug_entry(vessel, event, "parting", "'s line parted"), gear=TOWLINE)
        case EventKind.TOWLINE_SLIPPED:
            return _tug_entry(vessel, event, "alarm", " cannot keep up, and has slipped her line")
        case EventKind.GIRTED:
            heel = math.degrees(event.value)
            return _tug_entry(vessel, event, "parting", f" girted, heeling {heel:.0f}°; her line is tripped")
    assert_never(kind)


def _tug_entry(vessel: Vessel, event: StepEvent, kind: str, words: str) -> Entry:
    """Return an entry about the event's tug. The words follow her call sign."""
    station = vessel.setting.tugs[event.subject].station
    return Entry(vessel.live.body.tick, kind, f"{station.capitalize()} tug{words}", tugs=(station,))


def _describe_impact(contact: Contact) -> str:
    return f" at {contact.speed_ms:.2f} m/s, {contact.energy_kj:,.0f} kJ"


def _automatic_tug(vessel: Vessel, solid: int) -> Tug | None:
    """Return the tug, if the two that met are own ship and a tug under her automatic master."""
    ship, other = sorted((vessel.index, solid))
    if ship == 0 and other < len(vessel.company) and has_automatic_master(vessel.company[other]):
        return vessel.setting.tugs[other - 1 - len(vessel.setting.ships)]
    return None


def _collision(event: StepEvent, vessel: Vessel) -> Contact:
    editor = vessel.editor
    names = [other.name for other in vessel.company] + [editor.traffic[number].name for number in editor.present]
    point = seen_from(pose_of(vessel.live.body), complex(event.north, event.east))
    part = PARTS[(0 if point.real >= 0 else 2) + (1 if point.imag >= 0 else 0)]
    return Contact(
        names[event.subject], part, event.north, event.east, event.value, math.degrees(event.angle), event.energy / 1000
    )


def _feature_name(harbour: Harbour, feature: int) -> str:
    about = harbour.features[feature].about
    return about.name or f"the {'shore' if about.kind == 'land' else about.kind}"
