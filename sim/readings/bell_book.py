"""Putting what the step announced into the words of the bell book."""

import math
from typing import assert_never

from sim.base.units import KNOT
from sim.harbour.model import Harbour
from sim.orders.crew.aboard import Aboard
from sim.physics.state import Event, News
from sim.physics.surroundings.landings import PARTS
from sim.readings.published import Contact, Entry
from sim.ship.tackle import LINES

_SIDES = ("Port", "Starboard")


def entry_for(news: News, aboard: Aboard) -> Entry:
    live, harbour, setting = aboard.live, aboard.harbour, aboard.setting
    tick, event = live.body.tick, Event(news.event)
    match event:
        case Event.CONTACT:
            touch, part = live.touches[news.subject], PARTS[news.subject]
            contact = Contact(
                _name_of(harbour, touch.feature), part, touch.north, touch.east, touch.speed,
                math.degrees(touch.angle), touch.energy / 1000,
            )  # fmt: skip
            text = f"{part.capitalize()} on {contact.against} at {contact.speed_ms:.2f} m/s, {contact.angle_deg:.0f}°"
            return Entry(tick, "contact", text, contact=contact)
        case Event.GROUNDED:
            return Entry(tick, "grounding", f"Aground at {news.value / KNOT:.1f} knots")
        case Event.AFLOAT:
            return Entry(tick, "report", "Afloat again")
        case Event.MARK_HIT:
            return Entry(tick, "collision", f"Hit {_name_of(harbour, news.subject)}")
        case Event.SHIP_HIT:
            return Entry(tick, "collision", f"Collision with {setting.traffic[news.subject].name}")
        case Event.LINE_FAST:
            return Entry(tick, "report", f"{LINES[news.subject].capitalize()} fast")
        case Event.LINE_PARTED:
            return Entry(tick, "parting", f"{LINES[news.subject].capitalize()} parted")
        case Event.DRAGGING:
            return Entry(tick, "alarm", f"{_SIDES[news.subject]} anchor dragging")
        case Event.AWEIGH:
            return Entry(tick, "report", f"{_SIDES[news.subject]} anchor aweigh")
        case Event.BRAKE_SLIPPING:
            return Entry(tick, "alarm", f"{_SIDES[news.subject]} windlass brake slipping")
        case Event.BRAKE_BURNT:
            return Entry(tick, "alarm", f"{_SIDES[news.subject]} windlass brake burnt out; the cable is running")
        case Event.CABLE_PARTED:
            return Entry(tick, "parting", f"{_SIDES[news.subject]} cable parted; the anchor is lost")
        case Event.TUG_FAST:
            return Entry(tick, "report", f"{setting.tugs[news.subject].station.capitalize()} tug fast")
    assert_never(event)


def _name_of(harbour: Harbour, feature: int) -> str:
    about = harbour.features[feature].about
    return about.name or f"the {'shore' if about.kind == 'land' else about.kind}"
