"""The environment is what all vessels share and the step never changes: tide, current, sea, tugs, traffic and hulls."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim import setting as file
from sim.base.kernel import Floats, clamp, kernel, kernel_noinline, mix
from sim.base.kernel_records import Record, frozen_array, record_array
from sim.base.units import KNOT, TONNE_FORCE
from sim.harbour.model import Harbour
from sim.harbour.shelter import NO_SKYLINE, Skyline, skyline_of
from sim.physics.forces.load import Pose, along_earth, pose_of
from sim.physics.sea.seaway import Seaway, seaway_of
from sim.physics.state import Body
from sim.physics.surroundings.current import FlowModel, flow_of
from sim.physics.tide import TideModel, tide_of
from sim.setting import Setting, Waves
from sim.ship.hydro.thrust_deduction import AT_BOLLARD
from sim.ship.model import SIDE_FORCE_HEIGHT, Plate, Ship
from sim.ship.outline import deck_outline, plates
from sim.ship.tackle import half_breadth
from sim.ship.topsides import PROPORTIONS
from sim.ship.tugs import bollard_pull

_MOST_ROUTE_POINTS = 4000
_MIDSHIP_COEFFICIENT = 0.97
_TRAFFIC_BLOCK = 0.7
_REFERENCE_TUG_LENGTH = 28.0  # of the tug for which the master's times and speeds are written
_MOST_PUSHING_SLOPE = 0.09  # the sine of the slope of a side that a tug can push on
_PAST_DECK_EDGE = 1.15  # the heel at which she is girted, over that at which her deck edge goes under
_IDLE_ADVANCE = 0.85


class TugModel(Record):
    """This holds the constant figures of a tug that attends own ship."""

    vessel: int
    end: float  # +1 forward, -1 aft
    bollard_pull: float
    making_fast: float  # seconds
    # On the ship. Heights are above the point where the water's side force acts.
    lead_x: float  # where the line is made fast
    lead_height: float
    push_x: float
    push_y: float
    line_length: float
    # Of the tug.
    length: float
    pace: float  # her times and speeds, over the reference tug's
    staple_x: float
    staple_height: float
    stem_x: float
    air_draught: float
    least_depth: float
    girting_heel: float
    drive_pull: float  # of one drive
    push_share: float  # of its thrust, that the hull feels
    idle_speed: float  # of the inflow at which it gives none
    fastest: float  # that the ship may go, if she is to get into position


class TrafficShip(Record):
    speed: float
    start: float
    first: int  # her rows of the routes, which are evenly spaced along the way
    last: int
    spacing: float
    # Once she is steered, she leaves her route: from `start` she comes round on a circle, and evenly to `speed`.
    steered: bool = False
    north: float = 0.0
    east: float = 0.0
    heading: float = 0.0
    turn: float = 0.0
    radius: float = 1.0
    first_speed: float = 0.0
    changing: float = 0.0  # seconds that the change of speed takes


class Solid(Record):
    """This is a hull as other hulls meet it."""

    length: float
    beam: float
    midship_area: float
    reach: float
    height: float  # the mean, of the side that the wind sees
    mass: float  # infinite for the traffic, which keeps to its route
    pace: float
    is_tug: bool
    in_attendance: bool


class Environment(NamedTuple):
    """This is the constant part of the world. `environment_of` builds it."""

    tide: TideModel
    tide_knots: Floats  # of its table, if it has one
    flow: FlowModel
    tugs: Sequence[TugModel]
    traffic: Sequence[TrafficShip]
    routes: Floats  # north, east and heading
    solids: Sequence[Solid]  # the vessels, and then the traffic
    corners: Floats  # [solid, corner, x or y]
    plates: Any  # [solid, plate]
    seaway: Seaway
    skyline: Skyline
    has_shelter: bool  # from the wind


class Whereabouts(NamedTuple):
    """This is a ship's position, heading and speed at one moment."""

    north: float
    east: float
    heading: float
    speed: float


@kernel
def steered_whereabouts(vessel: TrafficShip, time: float) -> Whereabouts:
    elapsed = max(time - vessel.start, 0.0)
    changing = min(elapsed, vessel.changing)
    speed = vessel.speed
    if elapsed < vessel.changing:
        speed = mix(vessel.first_speed, vessel.speed, elapsed / vessel.changing)
    run = (vessel.first_speed + speed) / 2 * changing + speed * (elapsed - changing)
    arc = min(run, abs(vessel.turn) * vessel.radius)
    turned = math.copysign(arc / vessel.radius, vessel.turn)
    chord = 2 * vessel.radius * math.sin(abs(turned) / 2)
    midway, heading = vessel.heading + turned / 2, vessel.heading + turned
    north = vessel.north + chord * math.cos(midway) + (run - arc) * math.cos(heading)
    east = vessel.east + chord * math.sin(midway) + (run - arc) * math.sin(heading)
    return Whereabouts(north, east, heading, speed)


@kernel
def whereabouts(vessel: TrafficShip, routes: Floats, time: float) -> Whereabouts:
    """Return where a traffic ship is at a time: on her route, or where she has been steered."""
    if vessel.steered:
        return steered_whereabouts(vessel, time)
    run = (time - vessel.start) * vessel.speed / vessel.spacing
    place = clamp(run, 0.0, vessel.last - vessel.first - 1e-9)
    a, b, share = routes[vessel.first + int(place)], routes[vessel.first + int(place) + 1], place % 1
    speed = vessel.speed if place == run else 0.0
    return Whereabouts(mix(a[0], b[0], share), mix(a[1], b[1], share), mix(a[2], b[2], share), speed)


def _smooth_route(other: file.Traffic) -> tuple[Floats, float]:
    """Return evenly spaced points along her route, with its corners rounded off, and their spacing."""
    line = shapely.LineString(other.route * 2 if len(other.route) == 1 else other.route)
    if line.length == 0:
        return np.array([(*other.route[0], math.radians(other.heading_deg))] * 2), 1.0
    along = np.linspace(0, line.length, min(int(20 * line.length / other.length_m) + 2, _MOST_ROUTE_POINTS))
    points = shapely.get_coordinates(shapely.line_interpolate_point(line, along))
    reach = min(int(1.5 * other.length_m / along[1]), len(points) - 1)
    padded = np.pad(points, ((reach, reach), (0, 0)), "reflect", reflect_type="odd")
    points = np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1, axis=0).mean(axis=-1)
    sailed = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    even = np.linspace(0, sailed[-1], len(points))
    north, east = (np.interp(even, sailed, column) for column in points.T)
    return np.column_stack([north, east, np.unwrap(np.arctan2(np.gradient(east), np.gradient(north)))]), even[1] or 1.0


def _build_tug(listed: file.Tug, vessel: int, own: Ship, ship: Ship) -> TugModel:
    """Return a tug's figures for work with this ship. The proportions are our estimates."""
    hull, overall, end = own.hull, ship.description.hull.length_overall_m, 1.0 if "forward" in listed.station else -1.0
    lead, push = 0.49 * overall, 0.3 * overall
    flat = [
        plate.fore if end > 0 else -plate.aft
        for plate in ship.model.plates
        if abs(plate.normal_x) < _MOST_PUSHING_SLOPE
    ]
    push = max(min(push, max(flat) - hull.beam / 2), 0.1 * overall)
    if listed.station.startswith("second"):
        lead, push = lead - max(0.07 * overall, hull.length), push - max(0.13 * overall, hull.length)
    pull, screw = bollard_pull(own), own.model.propellers[0]
    return TugModel(
        vessel=vessel,
        end=end,
        bollard_pull=listed.bollard_pull_t * TONNE_FORCE,
        making_fast=listed.making_fast_s,
        lead_x=end * lead,
        lead_height=ship.hull.freeboard + (1 - SIDE_FORCE_HEIGHT) * ship.hull.draught,
        push_x=end * push,
        push_y=half_breadth(ship.outline, end * push),
        line_length=hull.length + 0.75 * ship.hull.beam,
        length=hull.length,
        pace=math.sqrt(hull.length / _REFERENCE_TUG_LENGTH),
        staple_x=0.39 * hull.length,
        staple_height=1.6 * hull.freeboard + (1 - SIDE_FORCE_HEIGHT) * hull.draught,
        stem_x=float(own.outline[0, 0]),
        air_draught=hull.air_draught,
        least_depth=1.1 * hull.draught,
        girting_heel=_PAST_DECK_EDGE * math.atan(2 * hull.freeboard / hull.beam),
        drive_pull=pull / 2,
        push_share=1 - AT_BOLLARD * screw.thrust_deduction,
        idle_speed=_IDLE_ADVANCE * own.model.engine.service_revs * screw.diameter,
        fastest=0.88 * hull.service_speed,
    )


def _build_solid(ship: Ship, in_attendance: bool) -> Solid:
    hull, windage = ship.hull, ship.model.windage
    return Solid(
        length=hull.length, beam=hull.beam, midship_area=hull.midship_area, reach=hull.reach, mass=hull.mass,
        pace=math.sqrt(hull.length / _REFERENCE_TUG_LENGTH), is_tug=ship.description.type == "tug",
        in_attendance=in_attendance, height=windage.lateral_area / windage.length,
    )  # fmt: skip


def environment_of(ships: Sequence[Ship], harbour: Harbour, setting: Setting, waves: Waves | None) -> Environment:
    """Build the environment. `ships` holds the ship of every vessel, with the tugs last."""
    first_tug, routes, traffic = len(ships) - len(setting.tugs), np.zeros((0, 3)), list[TrafficShip]()
    solids = [_build_solid(ship, index >= first_tug) for index, ship in enumerate(ships)]
    outlines = [ship.outline for ship in ships]
    for other in setting.traffic:
        rows, spacing = _smooth_route(other)
        speed = other.speed_kn * KNOT if len(set(other.route)) > 1 else 0.0
        last = len(routes) + len(rows) - 1
        traffic.append(TrafficShip(speed=speed, start=other.start_s, first=len(routes), last=last, spacing=spacing))
        routes = np.concatenate([routes, rows])
        area, reach = _MIDSHIP_COEFFICIENT * other.beam * other.draught, math.hypot(other.length_m, other.beam) / 2
        solids.append(
            Solid(
                length=other.length_m, beam=other.beam, midship_area=area, reach=reach, mass=math.inf, pace=1.0,
                is_tug=False, in_attendance=False, height=PROPORTIONS[other.type].mean_height * other.beam,
            )
        )  # fmt: skip
        outlines.append(deck_outline(other.length_m, other.beam, _TRAFFIC_BLOCK))
    tugs = [_build_tug(tug, index, ships[index], ships[0]) for index, tug in enumerate(setting.tugs, first_tug)]
    skyline = skyline_of(harbour) if setting.weather.wind_shelter else NO_SKYLINE
    return Environment(
        *tide_of(setting.tide),
        flow_of(setting.currents),
        record_array(TugModel, tugs, frozen=True),
        record_array(TrafficShip, traffic, frozen=True),
        frozen_array(routes),
        record_array(Solid, solids, frozen=True),
        frozen_array(outlines),
        frozen_array([record_array(Plate, plates(outline)) for outline in outlines], Plate.layout),
        seaway_of(ships, harbour, setting, waves),
        skyline,
        setting.weather.wind_shelter and (len(skyline.heights) > 0 or len(solids) > 1),
    )


@kernel_noinline
def pose_ahead(body: Body, time: float) -> Pose:
    """Return her pose after a short time, if she holds her motion."""
    north, east = along_earth(pose_of(body), body.u, body.v)
    heading = body.heading + body.r * time
    north, east = body.north + north * time, body.east + east * time
    return Pose(north, east, math.cos(heading), math.sin(heading), body.u, body.v, body.r)


@kernel_noinline
def solid_pose(bodies: Sequence[Body], environment: Environment, solid: int, step: float, ahead: float) -> Pose:
    """Return the pose of a vessel or a traffic ship, `ahead` seconds from now."""
    if solid < len(bodies):
        return pose_ahead(bodies[solid], ahead)
    at = whereabouts(environment.traffic[solid - len(bodies)], environment.routes, bodies[0].tick * step + ahead)
    return Pose(at.north, at.east, math.cos(at.heading), math.sin(at.heading), at.speed, 0.0, 0.0)
