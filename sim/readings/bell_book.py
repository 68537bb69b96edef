"""Putting what the step emitted into the words of the bell book."""

import math
from typing import assert_never

from sim.base.units import KNOT
from sim.harbour.model import Harbour
from sim.orders.crew.vessel import Vessel
from sim.physics.state import Event, EventKind
from sim.physics.surroundings.landings import PARTS
from sim.readings.published import Contact, Entry
from sim.ship.tackle import LINES

_SIDES = ("Port", "Starboard")


def entry_for(event: Event, vessel: Vessel) -> Entry:
    live, harbour, setting = vessel.live, vessel.harbour, vessel.setting
    tick, kind = live.body.tick, EventKind(event.kind)
    match kind:
        case EventKind.CONTACT:
            touch, part = live.touches[event.subject], PARTS[event.subject]
            contact = Contact(
                _name_of(harbour, touch.feature), part, touch.north, touch.east, touch.speed,
                math.degrees(touch.angle), touch.energy / 1000,
            )  # fmt: skip
            text = f"{part.capitalize()} on {contact.against} at {contact.speed_ms:.2f} m/s, {contact.angle_deg:.0f}°"
            return Entry(tick, "contact", text, contact=contact)
        case EventKind.GROUNDED:
            return Entry(tick, "grounding", f"Aground at {event.value / KNOT:.1f} knots")
        case EventKind.AFLOAT:
            return Entry(tick, "report", "Afloat again")
        case EventKind.MARK_HIT:
            return Entry(tick, "collision", f"Hit {_name_of(harbour, event.subject)}")
        case EventKind.SHIP_HIT:
            return Entry(tick, "collision", f"Collision with {setting.traffic[event.subject].name}")
        case EventKind.LINE_FAST:
            return Entry(tick, "report", f"{LINES[event.subject].capitalize()} fast")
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
            return Entry(tick, "report", f"{setting.tugs[event.subject].station.capitalize()} tug fast")
    assert_never(kind)


def _name_of(harbour: Harbour, feature: int) -> str:
    about = harbour.features[feature].about
    return about.name or f"the {'shore' if about.kind == 'land' else about.kind}"
