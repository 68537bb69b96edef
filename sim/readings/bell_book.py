"""Putting what the step emitted into the words of the bell book."""

import math
from typing import assert_never

from msgspec.structs import replace

from sim.base.units import KNOT
from sim.harbour.model import Harbour
from sim.orders.crew.failures import ALARMS
from sim.orders.crew.mooring import finish_with_line
from sim.orders.crew.towing import has_automatic_master
from sim.orders.crew.vessel import Vessel
from sim.physics.forces.load import pose_of
from sim.physics.plane import seen_from
from sim.physics.scratch import Event, EventKind
from sim.physics.state import Stage
from sim.physics.surroundings.landings import PARTS
from sim.readings.published import Contact, Entry
from sim.setting import Setting
from sim.ship.tackle import LINES

_NEVER_TOUCHED = ("beacon", "bridge")
_TUG_REPORTS = {Stage.IN_POSITION: " in position", Stage.NO_ROOM: ": no room", Stage.TOO_FAST: ": too fast for me"}
_SIDES = ("Port", "Starboard")


def entries_for(event: Event, vessel: Vessel) -> list[Entry]:
    if event.kind == EventKind.LINE_FAST:  # the step only knows that the party's time with it is up
        reports = finish_with_line(vessel, event.subject)
        return [Entry(vessel.live.body.tick, "report", text, vessel=vessel.index) for text in reports]
    return [replace(_worded(event, vessel), vessel=vessel.index)]


def _worded(event: Event, vessel: Vessel) -> Entry:
    live, harbour, setting = vessel.live, vessel.harbour, vessel.setting
    tick, kind = live.body.tick, EventKind(event.kind)
    match kind:
        case EventKind.CONTACT:
            touch, part = live.touches[event.subject], PARTS[event.subject]
            contact = Contact(
                _name_of(harbour, touch.feature), part, touch.north, touch.east, touch.speed,
                math.degrees(touch.angle), touch.energy / 1000,
            )  # fmt: skip
            if harbour.features[touch.feature].about.kind in _NEVER_TOUCHED:
                return Entry(tick, "collision", f"Hit {contact.against}{_blow(contact)}", contact=contact)
            text = f"{part.capitalize()} on {contact.against} at {contact.speed_ms:.2f} m/s, {contact.angle_deg:.0f}°"
            return Entry(tick, "contact", text, contact=contact)
        case EventKind.GROUNDED:
            return Entry(tick, "grounding", f"Aground at {event.value / KNOT:.1f} knots")
        case EventKind.FAILURE_MET:
            return Entry(tick, "alarm", list(ALARMS.values())[event.subject])
        case EventKind.AFLOAT:
            return Entry(tick, "report", "Afloat again")
        case EventKind.MARK_HIT:
            return Entry(tick, "collision", f"Hit {_name_of(harbour, event.subject)}")
        case EventKind.SHIP_HIT:
            contact = _collision(event, vessel)
            if tug := _automatic_tug(vessel, event.subject):  # her master's doing, and not the pilot's
                return Entry(tick, "alarm", f"{tug.name} landed heavily{_blow(contact)}")
            return Entry(tick, "collision", f"Collision with {contact.against}{_blow(contact)}", contact=contact)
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
            return Entry(tick, "report", f"{_tug(setting, event)} fast")
        case EventKind.TUG_REPORT:
            return Entry(tick, "report", f"{_tug(setting, event)}{_TUG_REPORTS[Stage(round(event.value))]}")
        case EventKind.TOWLINE_PARTED:
            return Entry(tick, "parting", f"{_tug(setting, event)}'s line parted")
        case EventKind.TOWLINE_SLIPPED:
            return Entry(tick, "alarm", f"{_tug(setting, event)} cannot keep up, and has slipped her line")
        case EventKind.GIRTED:
            heel = math.degrees(event.value)
            return Entry(tick, "parting", f"{_tug(setting, event)} girted, heeling {heel:.0f}°; her line is tripped")
    assert_never(kind)


def _tug(setting: Setting, event: Event) -> str:
    return f"{setting.tugs[event.subject].station.capitalize()} tug"


def _blow(contact: Contact) -> str:
    return f" at {contact.speed_ms:.2f} m/s, {contact.energy_kj:,.0f} kJ"


def _automatic_tug(vessel: Vessel, solid: int) -> Vessel | None:
    """The tug, if these two are own ship and one of her tugs in her master's hands."""
    ship, other = sorted((vessel.index, solid))
    if ship == 0 and other < len(vessel.company) and has_automatic_master(vessel.company[other]):
        return vessel.company[other]
    return None


def _collision(event: Event, vessel: Vessel) -> Contact:
    staging = vessel.staging
    names = [other.name for other in vessel.company] + [staging.traffic[number].name for number in staging.present]
    point = seen_from(pose_of(vessel.live.body), complex(event.north, event.east))
    part = PARTS[(0 if point.real >= 0 else 2) + (1 if point.imag >= 0 else 0)]
    return Contact(
        names[event.subject], part, event.north, event.east, event.value, math.degrees(event.angle), event.energy / 1000
    )


def _name_of(harbour: Harbour, feature: int) -> str:
    about = harbour.features[feature].about
    return about.name or f"the {'shore' if about.kind == 'land' else about.kind}"
