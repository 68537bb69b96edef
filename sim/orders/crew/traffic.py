"""The instructor adds, steers and removes traffic here."""

import numpy as np
import shapely
from msgspec.structs import replace

from sim.base.errors import NotNow, OrderRefused, suggest
from sim.base.kernel import wrap_angle
from sim.base.units import DEGREE, KNOT, TICK, compass_degrees
from sim.files.schema import normalise_key
from sim.geo.frames import ship_to_earth
from sim.orders import directives
from sim.orders.crew.vessel import Vessel
from sim.physics.environment import Whereabouts
from sim.physics.overrides import TrafficLeg
from sim.setting import Traffic

MOST_TRAFFIC = 99  # in one run, with those that have been removed
# Our round figures for a merchant ship under moderate helm and ordinary engine movements.
_TURNING_RADIUS = 2.5  # of her lengths
_SECONDS_PER_KNOT = 0.15  # for each metre of her length
_BOX = [(0.5, 0.5), (0.5, -0.5), (-0.5, -0.5), (-0.5, 0.5)]


def add_traffic(vessel: Vessel, order: directives.AddTraffic) -> str:
    editor = vessel.editor
    number, now = len(editor.traffic), _now_s(vessel)
    if number >= MOST_TRAFFIC:
        raise OrderRefused(f"One run takes {MOST_TRAFFIC} of traffic at most. Steer one that is there already.")
    if vessel.harbour.is_land(order.north, order.east):
        raise OrderRefused(f"{order.north:.0f} {order.east:.0f} is on land. Choose a place on the water.")
    name = order.name or f"{order.type.capitalize()} {number + 1}"
    if normalise_key(name) in [normalise_key(editor.traffic[other].name) for other in editor.present]:
        raise NotNow(f"There is a {name} already. Give her another name.")
    ship = Traffic(
        name=name, type=order.type, length_m=order.length, route=((order.north, order.east),),
        speed_kn=order.knots, heading_deg=order.course_deg,
    )  # fmt: skip
    ship = replace(ship, beam_m=ship.beam, draught_m=ship.draught)  # a field that is left unset cannot be saved
    _check_room(vessel, ship)
    speed = order.knots * KNOT
    leg = _new_leg(ship, now, Whereabouts(order.north, order.east, order.course_deg * DEGREE, speed), 0.0, speed)
    editor.override(added=(*editor.overrides.added, ship), legs=editor.overrides.legs | {number: leg})
    return f"{name} added at {order.north:.0f} {order.east:.0f}, {_course_and_speed(leg)}"


def steer_traffic(vessel: Vessel, order: directives.SteerTraffic) -> str:
    """Take a ship off her route for good. What is not ordered stays as it was last ordered, or else as it is."""
    editor, number, now = vessel.editor, _find_traffic(vessel, order.which), _now_s(vessel)
    ship, at, last = editor.traffic[number], editor.whereabouts(number, now), editor.overrides.legs.get(number)
    course, speed = (last.heading + last.turn, last.speed) if last else (at.heading, at.speed)
    if order.course_deg is not None:
        course = order.course_deg * DEGREE
    if order.knots is not None:
        speed = order.knots * KNOT
    leg = _new_leg(ship, now, at, wrap_angle(course - at.heading), speed)
    editor.override(legs=editor.overrides.legs | {number: leg})
    return f"{ship.name}: {_course_and_speed(leg)}"


def remove_traffic(vessel: Vessel, order: directives.RemoveTraffic) -> str:
    editor, number = vessel.editor, _find_traffic(vessel, order.which)
    at = editor.whereabouts(number, _now_s(vessel))
    editor.override(removed=editor.overrides.removed | {number: (at.north, at.east, at.heading)})
    return f"{editor.traffic[number].name} removed"


def _now_s(vessel: Vessel) -> float:
    return vessel.live.body.tick * TICK


def _new_leg(ship: Traffic, now: float, at: Whereabouts, turn: float, speed: float) -> TrafficLeg:
    return TrafficLeg(
        start=now, north=at.north, east=at.east, heading=at.heading, turn=turn,
        radius=_TURNING_RADIUS * ship.length_m, first_speed=at.speed, speed=speed,
        changing=_SECONDS_PER_KNOT * ship.length_m * abs(speed - at.speed) / KNOT,
    )  # fmt: skip


def _course_and_speed(leg: TrafficLeg) -> str:
    return f"course {round(compass_degrees(leg.heading + leg.turn)) % 360:03}°, {round(leg.speed / KNOT, 1):g} knots"


def _find_traffic(vessel: Vessel, which: str) -> int:
    """Return the index of the ship that has this name, or this number counted from 1."""
    traffic, present = vessel.editor.traffic, vessel.editor.present
    named = [n for n, ship in enumerate(traffic) if normalise_key(ship.name) == normalise_key(which)]
    named = [n for n in range(len(traffic)) if which == str(n + 1)] or named
    if not named:
        raise OrderRefused(f"There is no traffic named '{which}'. {suggest(which, [traffic[n].name for n in present])}")
    still_there = [n for n in named if n in present]
    if not still_there:
        raise NotNow(f"{traffic[named[0]].name} has been removed.")
    if len(still_there) > 1:
        numbers = " or ".join(str(n + 1) for n in still_there)
        raise OrderRefused(f"More than one is named '{which}'. Give her number: {numbers}.")
    return still_there[0]


def _check_room(vessel: Vessel, ship: Traffic) -> None:
    """Refuse a new ship that overlaps a vessel, since a hull that appeared inside another would throw her clear."""
    corners = np.multiply(_BOX, (ship.length_m, ship.beam))
    hull = shapely.Polygon(ship_to_earth(corners, *ship.route[0], ship.heading_deg))
    for other in vessel.company:
        body = other.live.body
        outline = ship_to_earth(other.ship.outline, body.north, body.east, body.heading / DEGREE)
        if hull.intersects(shapely.Polygon(outline)):
            raise NotNow(f"That is on top of {other.name}. Choose a place clear of her.")
