"""This module finds where an order puts a tug, whether she has room there, and her way there round the ship's end.

It also puts her there at the start of a run. Places are on the ship's axes.

A tug must keep off walls, marks, shoals and other vessels.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sim.base.kernel import clamp, kernel, kernel_noinline, mix, smooth_step
from sim.base.units import KNOT, TICK
from sim.harbour.bathymetry.bottom import depth_of, land_of
from sim.harbour.model import HarbourWaters
from sim.harbour.structures import Wall, squares_near
from sim.physics.couplings.towline import towline_span
from sim.physics.environment import Environment, Solid, TugModel, solid_pose
from sim.physics.forces.fender import depth_inside
from sim.physics.forces.load import Pose, pose_of
from sim.physics.plane import dot, facing, place_of, seen_from, size, unit, velocity_of
from sim.physics.state import Body, Towage, TugStage
from sim.physics.steady import hold_speed
from sim.physics.tide import tide_height
from sim.physics.world import World, model_of, state_of
from sim.ship.model import Plate

# In her own lengths.
SWINGING_ROOM = 0.62  # from her midships
PASSING_ROOM = 0.42  # from another tug, who will keep clear too
SIGHT = 3.0
BRAKING = 0.07  # m/s², that he can count on whichever way she heads
CAUTION = 8.0  # seconds at the reference tug's size, in which he would close the last of a gap
BEARINGS = np.array([cmath.rect(1, math.tau * index / 12) for index in range(12)])
_SOUNDINGS = 7  # along each bearing

WIDEST_LEAD = math.radians(135)  # from her own end of the ship; farther round, the line would foul the hull
ESCORT_LEAD = math.radians(55)
SHORTEST_LINE = 0.3  # of the usual one
FORESIGHT = 30.0  # seconds at the reference tug's size; for other ships he looks twice as far
STAND_OFF = 1.0  # her lengths from the ship's side, as she goes round
_LINE_LENGTHS, _LEADS, _LOOKS = 5, 13, 5
_STEERAGE_WAY = 2 * KNOT  # with more, she lies bow first and not facing the ship
_RINGS, _BEARINGS = 30, 24


class TugSurroundings(NamedTuple):
    """This is all that the master looks at."""

    waters: HarbourWaters
    environment: Environment
    bodies: Sequence[Body]
    tide: float
    step: float


@kernel
def is_shoal(around: TugSurroundings, tug: TugModel, place: complex) -> bool:
    return depth_of(around.waters.bottom, place.real, place.imag) + around.tide < tug.least_depth


@kernel
def toward_wall(wall: Wall, place: complex) -> complex:
    start, run = complex(wall.north, wall.east) - place, complex(wall.to_north, wall.to_east)
    return start + run * clamp(-dot(start, run) / dot(run, run), 0.0, 1.0)


@kernel
def blocks_tug(wall: Wall, around: TugSurroundings, tug: TugModel) -> bool:
    return wall.headroom < tug.air_draught + around.tide


@kernel_noinline
def toward_hull(plates: Sequence[Plate], pose: Pose, place: complex) -> tuple[complex, float]:
    """Return the direction of a hull from a place, and its distance."""
    point = seen_from(pose, place)
    depth, plate = depth_inside(plates, point.real, point.imag)
    return -complex(plates[plate].normal_x, math.copysign(plates[plate].normal_y, point.imag)) * facing(pose), -depth


@kernel_noinline
def has_room(around: TugSurroundings, tug: TugModel, place: complex, room: float) -> bool:
    """Return whether a circle of this radius is clear of everything that does not move."""
    walls = around.waters.walls
    if land_of(around.waters.bottom, place.real, place.imag) > 0.5 or is_shoal(around, tug, place):
        return False
    for bearing in BEARINGS:
        if is_shoal(around, tug, place + bearing * room):
            return False
    south, north, west, east = squares_near(walls, place.real, place.imag, room, room)
    for row in range(south, north):
        for wall in walls.walls[walls.first[row, west] : walls.first[row, east]]:
            if blocks_tug(wall, around, tug) and size(toward_wall(wall, place)) < room:
                return False
    return True


@kernel_noinline
def is_clear_of_ships(around: TugSurroundings, place: complex, room: float, ahead: float) -> bool:
    """Return whether a circle is clear of all ships but own ship and her tugs, `ahead` seconds from now."""
    environment = around.environment
    for other in range(1, len(environment.solids)):
        if not environment.solids[other].in_attendance:
            pose = solid_pose(around.bodies, environment, other, around.step, ahead)
            if toward_hull(environment.plates[other], pose, place)[1] < room:
                return False
    return True


@kernel
def limit_approach(tug: TugModel, velocity: complex, toward: complex, gap: float, own_speed: float) -> complex:
    """Cut her speed toward something to what she can take off in the gap. `own_speed` is that thing's speed away."""
    allowed = gap / (CAUTION * tug.pace)
    if gap > 0:
        allowed = min(allowed, math.sqrt(2 * BRAKING * gap))
    return velocity - toward * max(dot(velocity, toward) - own_speed - allowed, 0.0)


@kernel_noinline
def keep_clear(
    around: TugSurroundings, tug: TugModel, place: complex, velocity: complex, may_touch_ship: bool
) -> complex:
    """Return the nearest safe velocity to the one that he wants. Fixed dangers are applied last, so they prevail."""
    walls, environment, room = around.waters.walls, around.environment, SWINGING_ROOM * tug.length
    sight = SIGHT * tug.length + dot(velocity, velocity) / (2 * BRAKING)
    for other in range(len(environment.solids) - 1, -1, -1):
        if other == tug.vessel or (other == 0 and may_touch_ship):
            continue
        pose, solid = solid_pose(around.bodies, environment, other, around.step, 0.0), environment.solids[other]
        if size(place_of(pose, 0j) - place) < solid.reach + sight:
            toward, distance = toward_hull(environment.plates[other], pose, place)
            away = dot(velocity_of(pose, seen_from(pose, place + toward * distance)), toward)
            gap = distance - (PASSING_ROOM * tug.length if solid.in_attendance else room)
            velocity = limit_approach(tug, velocity, toward, gap, away)
    if around.waters.bottom.depth.size <= 4:  # open water
        return velocity
    for bearing in BEARINGS:
        for sounding in range(_SOUNDINGS):
            gap = (sight - room) * (sounding / (_SOUNDINGS - 1)) ** 2
            if is_shoal(around, tug, place + bearing * (room + gap)):
                before = (sight - room) * ((sounding - 1) / (_SOUNDINGS - 1)) ** 2 if sounding else -room / 8
                velocity = limit_approach(tug, velocity, bearing, before, 0.0)
                break
    south, north, west, east = squares_near(walls, place.real, place.imag, sight, sight)
    for row in range(south, north):
        for wall in walls.walls[walls.first[row, west] : walls.first[row, east]]:
            toward = toward_wall(wall, place)
            if blocks_tug(wall, around, tug):
                velocity = limit_approach(tug, velocity, unit(toward), size(toward) - room, 0.0)
    return velocity


class TugStation(NamedTuple):
    bow: complex  # where her staple or her stem should be
    outward: complex  # from the ship
    reach: float  # from there to her midships
    has_room: bool


@kernel
def lead_of(tug: TugModel, angle: float) -> complex:
    """Return the direction of a towline that leads at an angle from the tug's own end of the ship."""
    return complex(tug.end * math.cos(angle), math.sin(angle))


@kernel
def escort_share(tug: TugModel, speed: float) -> float:
    """Return how far a tug astern works as an escort: 0 up to 4 knots of the ship's speed, and 1 from 8."""
    return smooth_step((speed / (KNOT * tug.pace) - 4) / 4) if tug.end < 0 else 0.0


@kernel
def limit_lead(tug: TugModel, angle: float, speed: float) -> float:
    """Return the angle that she can keep. With much way on, a tug astern goes no farther round than the quarter."""
    widest = mix(WIDEST_LEAD, ESCORT_LEAD, escort_share(tug, speed))
    return clamp(angle, -widest, widest)


@kernel
def midships_at(station: TugStation) -> complex:
    return station.bow + station.outward * station.reach


@kernel_noinline
def station_fits(
    around: TugSurroundings, tug: TugModel, ship: Pose, start: complex, point: complex, margin: float
) -> bool:
    """Return whether she has room now and in a little while, with nothing between her and the ship."""
    room, place = margin * SWINGING_ROOM * tug.length, place_of(ship, point)
    for look in range(_LOOKS):
        ahead = look / 2 * FORESIGHT * tug.pace
        later = place + velocity_of(ship, point) * ahead
        if not is_clear_of_ships(around, later, room, ahead) or (look <= 2 and not has_room(around, tug, later, room)):
            return False
    stops = int(size(point - start) / room)
    for stop in range(1, stops):
        if not has_room(around, tug, place_of(ship, point + unit(start - point) * (stop * room)), room / 2):
            return False
    return True


@kernel_noinline
def station_on_line(
    around: TugSurroundings, tug: TugModel, hull: Solid, ship: Pose, angle: float, margin: float
) -> TugStation:
    """Return her station on a line at this angle, with the line shortened as much as the room demands."""
    lead, outward = tug.lead_x + 0j, lead_of(tug, angle)
    for index in range(_LINE_LENGTHS):
        length = tug.line_length * mix(1.0, SHORTEST_LINE, index / (_LINE_LENGTHS - 1))
        middle = lead + outward * (length + tug.staple_x)
        is_off_ship = size(middle - nearest_on_keel(hull, middle)) > hull.beam / 2 + SWINGING_ROOM * tug.length
        if is_off_ship and station_fits(around, tug, ship, lead, middle, margin):
            return TugStation(lead + outward * length, outward, tug.staple_x, True)
    return TugStation(lead + outward * tug.line_length, outward, tug.staple_x, False)


@kernel
def choose_station(
    around: TugSurroundings, tug: TugModel, towage: Towage, ship: Pose, speed: float, now: complex, margin: float
) -> TugStation:
    """Return the ordered station or, if it has no room, the nearest place on her line at which she can wait."""
    hull = around.environment.solids[0]
    if towage.pushing:
        side = math.copysign(1.0, towage.wanted_angle)
        station = TugStation(complex(tug.push_x, side * tug.push_y), 1j * side, tug.stem_x, True)
        if station_fits(around, tug, ship, midships_at(station), midships_at(station), margin):
            return station
    else:
        station = station_on_line(around, tug, hull, ship, limit_lead(tug, towage.wanted_angle, speed), margin)
        if station.has_room:
            return station
    refuge, nearest = TugStation(now, unit(now), 0.0, False), math.inf
    for index in range(_LEADS):
        angle = WIDEST_LEAD * (2 * index / (_LEADS - 1) - 1)
        found = station_on_line(around, tug, hull, ship, angle, margin)
        if found.has_room and size(midships_at(found) - now) < nearest:
            refuge, nearest = TugStation(found.bow, found.outward, found.reach, False), size(midships_at(found) - now)
    return refuge


@kernel
def half_keel(hull: Solid) -> float:
    """Return half the length of a rod that stands for the ship, with half her beam all about it."""
    return hull.reach - hull.beam / 2


@kernel
def nearest_on_keel(hull: Solid, point: complex) -> complex:
    return clamp(point.real, -half_keel(hull), half_keel(hull)) + 0j


@kernel
def way_round(hull: Solid, tug: TugModel, point: complex, radius: float) -> float:
    """Return the distance round to a point from right off the tug's end of the ship, positive down to starboard."""
    x, keel = tug.end * point.real, half_keel(hull)
    turned = math.atan2(abs(point.imag), x - clamp(x, -keel, keel))
    return math.copysign(turned * radius + keel - clamp(x, -keel, keel), point.imag)


@kernel
def point_round(hull: Solid, tug: TugModel, way: float, radius: float, off: float) -> complex:
    keel = half_keel(hull)
    along = clamp(abs(way) - radius * math.pi / 2, 0.0, 2 * keel)
    turned = (abs(way) - along) / radius
    return complex(tug.end * (keel - along + off * math.cos(turned)), math.copysign(off * math.sin(turned), way))


@kernel
def way_to(hull: Solid, tug: TugModel, now: complex, goal: complex) -> complex:
    """Return the direction in which to go, times the distance that is left."""
    radius = hull.beam / 2 + STAND_OFF * tug.length
    here = way_round(hull, tug, now, radius)
    left, off = way_round(hull, tug, goal, radius) - here, size(goal - nearest_on_keel(hull, goal))
    if abs(left) < 0.3 * tug.length:
        return goal - now
    standing_off = mix(off, max(off, radius), smooth_step(abs(left) / (0.6 * tug.length) - 0.5))
    next_point = point_round(hull, tug, here + clamp(left, -tug.length, tug.length), radius, standing_off)
    return unit(next_point - now) * max(abs(left), size(goal - now))


def put_on_station(world: World, number: int) -> None:
    """Put a tug on her station or, where there is no room for that, in the nearest water that will hold her."""
    environment, first = world.environment, state_of(world, 0)
    tug, towage, ship = environment.tugs[number], first.towages[number], pose_of(first.body)
    tide = tide_height(environment.tide, environment.tide_knots, first.body.tick * TICK)
    around, live = (
        TugSurroundings(world.waters, environment, world.states.body, tide, TICK),
        state_of(world, tug.vessel),
    )
    usual = tug.lead_x + lead_of(tug, towage.wanted_angle) * (tug.line_length + tug.staple_x)
    station = choose_station(around, tug, towage, ship, 0.0, usual, 1.0)
    taken = [place_of(pose_of(world.states.body[other.vessel]), 0j) for other in environment.tugs[:number]]

    def is_free(point: complex) -> bool:
        place, room = place_of(ship, point), SWINGING_ROOM * tug.length
        is_off_ship = toward_hull(environment.plates[0], ship, place)[1] > tug.stem_x - 0.01
        is_off_tugs = all(size(place - other) > 0.45 * tug.length for other in taken)
        is_clear = is_off_ship and is_off_tugs and has_room(around, tug, place, room)
        return is_clear and is_clear_of_ships(around, place, room, 0.0)

    point = next(filter(is_free, _places_round(midships_at(station), tug.length)), usual)
    velocity = velocity_of(ship, point)
    through_water = velocity - complex(first.water.north, first.water.east)
    heading = through_water if size(through_water) > _STEERAGE_WAY * tug.pace else -station.outward * facing(ship)
    body, place = live.body, place_of(ship, point)
    body.north, body.east, body.heading = place.real, place.imag, cmath.phase(heading)
    own = velocity * facing(pose_of(body)).conjugate()
    body.tick, body.u, body.v = first.body.tick, own.real, own.imag
    towage.heading = towage.mean_heading = body.heading
    towage.stage, towage.following = TugStage.SHIFTING, True
    towage.length = size(towline_span(tug, ship, pose_of(body)))


def get_under_way(world: World, vessel: int) -> None:
    """Set a tug's engines for the speed that she has. The water must have been surveyed first."""
    live, model = state_of(world, vessel), model_of(world, vessel)
    velocity = velocity_of(pose_of(live.body), 0j) - complex(live.water.north, live.water.east)
    speed = (velocity * facing(pose_of(live.body)).conjugate()).real
    hold_speed(model, live, min(speed, model.hull.service_speed) if speed > _STEERAGE_WAY * model.hull.pace else 0.0)


def _places_round(point: complex, length: float) -> Iterator[complex]:
    yield point
    for ring in range(1, _RINGS):
        for bearing in range(_BEARINGS):
            yield point + cmath.rect(ring * length / 2, math.tau * bearing / _BEARINGS)
