"""A tug must keep off walls, marks, shoals and other vessels."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sim.base.kernel import clamp, kernel, kernel_noinline
from sim.harbour.bathymetry.bottom import depth_of, land_of
from sim.harbour.model import HarbourWaters
from sim.harbour.structures import Wall, squares_near
from sim.physics.environment import Environment, TugModel, solid_pose
from sim.physics.forces.fender import depth_inside
from sim.physics.forces.load import Pose
from sim.physics.plane import dot, facing, place_of, seen_from, size, unit, velocity_of
from sim.physics.state import Body
from sim.ship.model import Plate

# In her own lengths.
SWINGING_ROOM = 0.62  # from her midships
PASSING_ROOM = 0.42  # from another tug, who will keep clear too
SIGHT = 3.0
BRAKING = 0.07  # m/s², that he can count on whichever way she heads
CAUTION = 8.0  # seconds at the reference tug's size, in which he would close the last of a gap
BEARINGS = np.array([cmath.rect(1, math.tau * index / 12) for index in range(12)])
_SOUNDINGS = 7  # along each bearing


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
