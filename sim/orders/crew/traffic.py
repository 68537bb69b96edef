"""Adding, steering and removing traffic."""

import numpy as np
import shapely
from msgspec.structs import replace

from sim.base.errors import NotNow, OrderRefused, suggest
from sim.base.kernel import wrapped
from sim.base.units import DEGREE, KNOT, TICK, compass
from sim.files.schema import key_of
from sim.geo.placing import placed
from sim.orders import directives
from sim.orders.crew.vessel import Vessel
from sim.physics.environment import Whereabouts
from sim.physics.staging import Leg
from sim.setting import Traffic

MOST_TRAFFIC = 99  # in one run, with those that have been removed
# Our round figures for a merchant ship under moderate helm and ordinary engine movements.
_TURNING_RADIUS = 2.5  # of her lengths
_SECONDS_PER_KNOT = 0.15  # for each metre of her length
_BOX = [(0.5, 0.5), (0.5, -0.5), (-0.5, -0.5), (-0.5, 0.5)]


def add(vessel: Vessel, order: directives.AddTraffic) -> str:
    staging = vessel.staging
    number, now = len(staging.traffic), _time(vessel)
    if number >= MOST_TRAFFIC:
        raise OrderRefused(f"One run takes {MOST_TRAFFIC} of traffic at most. Steer one that is there already.")
    if vessel.harbour.is_land(order.north, order.east):
        raise OrderRefused(f"{order.north:.0f} {order.east:.0f} is on land. Choose a place on the water.")
    name = order.name or f"{order.type.capitalize()} {number + 1}"
    if key_of(name) in [key_of(staging.traffic[other].name) for other in staging.present]:
        raise NotNow(f"There is a {name} already. Give her another name.")
    ship = Traffic(
        name=name, type=order.type, length_m=order.length, route=((order.north, order.east),),
        speed_kn=order.knots, heading_deg=order.course_deg,
    )  # fmt: skip
    ship = replace(ship, beam_m=ship.beam, draught_m=ship.draught)  # what is not given could not be saved
    _check_room(vessel, ship)
    speed = order.knots * KNOT
    leg = _leg(ship, now, Whereabouts(order.north, order.east, order.course_deg * DEGREE, speed), 0.0, speed)
    staging.amend(added=(*staging.amendments.added, ship), legs=staging.amendments.legs | {number: leg})
    return f"{name} added at {order.north:.0f} {order.east:.0f}, {_course_and_speed(leg)}"


def steer(vessel: Vessel, order: directives.SteerTraffic) -> str:
    """She leaves her route for good. What is not ordered stays as it was last ordered, or else as it is."""
    staging, number, now = vessel.staging, _find(vessel, order.which), _time(vessel)
    ship, at, last = staging.traffic[number], staging.whereabouts(number, now), staging.amendments.legs.get(number)
    course, speed = (last.heading + last.turn, last.speed) if last else (at.heading, at.speed)
    if order.course_deg is not None:
        course = order.course_deg * DEGREE
    if order.knots is not None:
        speed = order.knots * KNOT
    leg = _leg(ship, now, at, wrapped(course - at.heading), speed)
    staging.amend(legs=staging.amendments.legs | {number: leg})
    return f"{ship.name}: {_course_and_speed(leg)}"


def remove(vessel: Vessel, order: directives.RemoveTraffic) -> str:
    staging, number = vessel.staging, _find(vessel, order.which)
    at = staging.whereabouts(number, _time(vessel))
    staging.amend(removed=staging.amendments.removed | {number: (at.north, at.east, at.heading)})
    return f"{staging.traffic[number].name} removed"


def _time(vessel: Vessel) -> float:
    return vessel.live.body.tick * TICK


def _leg(ship: Traffic, now: float, at: Whereabouts, turn: float, speed: float) -> Leg:
    return Leg(
        start=now, north=at.north, east=at.east, heading=at.heading, turn=turn,
        radius=_TURNING_RADIUS * ship.length_m, first_speed=at.speed, speed=speed,
        changing=_SECONDS_PER_KNOT * ship.length_m * abs(speed - at.speed) / KNOT,
    )  # fmt: skip


def _course_and_speed(leg: Leg) -> str:
    return f"course {round(compass(leg.heading + leg.turn)) % 360:03}°, {round(leg.speed / KNOT, 1):g} knots"


def _find(vessel: Vessel, which: str) -> int:
    """By her name, or by her number, which counts from 1."""
    traffic, present = vessel.staging.traffic, vessel.staging.present
    named = [n for n, ship in enumerate(traffic) if key_of(ship.name) == key_of(which)]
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
    hull = shapely.Polygon(placed(corners, *ship.route[0], ship.heading_deg))
    for other in vessel.company:
        body = other.live.body
        if hull.intersects(shapely.Polygon(placed(other.ship.outline, body.north, body.east, body.heading / DEGREE))):
            raise NotNow(f"That is on top of {other.name}. Choose a place clear of her.")
