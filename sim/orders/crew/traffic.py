"""Adding, steering and removing traffic."""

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
    staging = vessel.editor
    number, now = len(staging.traffic), _now_s(vessel)
    if number >= MOST_TRAFFIC:
        raise OrderRefused(f"One run takes {MOST_TRAFFIC} of traffic at most. Steer one that is there already.")
    if vessel.harbour.is_land(order.north, order.east):
        raise OrderRefused(f"{order.north:.0f} {order.east:.0f} is on land. Choose a place on the water.")
    name = order.name or f"{order.type.capitalize()} {number + 1}"
    if normalise_key(name) in [normalise_key(staging.traffic[other].name) for other in staging.present]:
        raise NotNow(f"There is a {name} already. Give her another name.")
    ship = Traffic(
        name=name, type=order.type, length_m=order.length, route=((order.north, order.east),),
        speed_kn=order.knots, heading_deg=order.course_deg,
    )  # fmt: skip
    ship = replace(ship, beam_m=ship.beam, draught_m=ship.draught)  # what is not given could not be saved
    _check_room(vessel, ship)
    speed = order.knots * KNOT
    leg = _new_leg(ship, now, Whereabouts(order.north, order.east, order.course_deg * DEGREE, speed), 0.0, speed)
    staging.override(added=(*staging.overrides.added, ship), legs=staging.overrides.legs | {number: leg})
    return f"{name} added at {order.north:.0f} {order.east:.0f}, {_course_and_speed(leg)}"


def steer_traffic(vessel: Vessel, order: directives.SteerTraffic) -> str:
    """She leaves her route for good. What is not ordered stays as it was last ordered, or else as it is."""
    staging, number, now = vessel.editor, _find_traffic(vessel, order.which), _now_s(vessel)
    ship, at, last = staging.traffic[number], staging.whereabouts(number, now), staging.overrides.legs.get(number)
    course, speed = (last.heading + last.turn, last.speed) if last else (at.heading, at.speed)
    if order.course_deg is not None:
        course = order.course_deg * DEGREE
    if order.knots is not None:
        speed = order.knots * KNOT
    leg = _new_leg(ship, now, at, wrap_angle(course - at.heading), speed)
    staging.override(legs=staging.overrides.legs | {number: leg})
    return f"{ship.name}: {_course_and_speed(leg)}"


def remove_traffic(vessel: Vessel, order: directives.RemoveTraffic) -> str:
    staging, number = vessel.editor, _find_traffic(vessel, order.which)
    at = staging.whereabouts(number, _now_s(vessel))
    staging.override(removed=staging.overrides.removed | {number: (at.north, at.east, at.heading)})
    return f"{staging.traffic[number].name} removed"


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
    """By her name, or by her number, which counts from 1."""
    traffic, present = vessel.editor.traffic, vessel.editor.present
    named = [n for n, ship in enumerate(traffic) if normalise_key(ship.name) == normalise_key(which)]
    named = [n for n in range(len(traffic)) if which == str(n + 1)] or named
    if not named:
        raise OrderRefused(f"There is no traffic named '{which}'. {suggest(which, [traffic[n].name for n in present])}")
    afloat = [n for n in named if n in present]
    if not afloat:
        raise NotNow(f"{traffic[named[0]].name} has been removed.")
    if len(afloat) > 1:
        numbers = " or ".join(str(n + 1) for n in afloat)
        raise OrderRefused(f"More than one is named '{which}'. Give her number: {numbers}.")
    return afloat[0]


def _check_room(vessel: Vessel, ship: Traffic) -> None:
    """A hull that appeared inside another would throw her clear."""
    corners = np.multiply(_BOX, (ship.length_m, ship.beam))
    hull = shapely.Polygon(ship_to_earth(corners, *ship.route[0], ship.heading_deg))
    for other in vessel.company:
        body = other.live.body
        if hull.intersects(
            shapely.Polygon(ship_to_earth(other.ship.outline, body.north, body.east, body.heading / DEGREE))
        ):
            raise NotNow(f"That is on top of {other.name}. Choose a place clear of her.")
