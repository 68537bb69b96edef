"""Where each vessel's antenna is, and how it moves over the ground."""

import math
from typing import NamedTuple

from sim.base.units import DEGREE_PER_MINUTE, KNOT, compass
from sim.geo.projection import Projection
from sim.readings.published import ShipState, State, TugState, VesselState

_AT_REST_KN = 0.005  # too slow to have a course: it reads as her heading


class Fix(NamedTuple):
    lat: float
    lon: float
    speed_kn: float
    course_deg: float
    heading_deg: float
    rot_deg_min: float | None = None


def own_fix(state: State, projection: Projection, antenna_x: float) -> Fix:
    heading = math.radians(state.heading_deg)
    north, east = state.north_m + antenna_x * math.cos(heading), state.east_m + antenna_x * math.sin(heading)
    lat, lon = projection.to_degrees(north, east).tolist()
    return Fix(lat, lon, *_carried_along(state, north, east), state.heading_deg, state.rot_deg_min)


def vessel_fix(other: VesselState, projection: Projection) -> Fix:
    lat, lon = projection.to_degrees(other.north_m, other.east_m).tolist()
    return Fix(lat, lon, *_carried_along(other, other.north_m, other.east_m), other.heading_deg, other.rot_deg_min)


def recorded_tug_fix(state: State, tug: TugState, projection: Projection) -> Fix:
    """In a recording from before tugs were vessels, she keeps station on the ship."""
    lat, lon = projection.to_degrees(tug.north_m, tug.east_m).tolist()
    return Fix(lat, lon, *_carried_along(state, tug.north_m, tug.east_m), tug.heading_deg)


def traffic_fix(ship: ShipState, projection: Projection) -> Fix:
    lat, lon = projection.to_degrees(ship.north_m, ship.east_m).tolist()
    return Fix(lat, lon, ship.speed_kn, ship.heading_deg, ship.heading_deg)


def _carried_along(state: State | VesselState, north: float, east: float) -> tuple[float, float]:
    """Speed and course over the ground of a point that moves and turns with her."""
    heading, turn = math.radians(state.heading_deg), state.rot_deg_min * DEGREE_PER_MINUTE
    cos, sin = math.cos(heading), math.sin(heading)
    northward = state.ground_u_ms * cos - state.ground_v_ms * sin - turn * (east - state.east_m)
    eastward = state.ground_u_ms * sin + state.ground_v_ms * cos + turn * (north - state.north_m)
    speed_kn = math.hypot(northward, eastward) / KNOT
    return speed_kn, compass(math.atan2(eastward, northward)) if speed_kn > _AT_REST_KN else state.heading_deg
