"""Two hulls press on each other by a spring at each corner that is inside the other. The figures are our estimates."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from sim.base.kernel import Floats, clamp, kernel, kernel_noinline
from sim.base.units import GRAVITY
from sim.physics.environment import Solid
from sim.physics.forces.fender import FRICTION, HYSTERESIS, depth_inside
from sim.physics.forces.load import Pose
from sim.physics.plane import cross, dot, facing, place_of, seen_from, size, velocity_of
from sim.ship.model import Plate

FREQUENCY = 3.0  # of one corner's spring with the two masses, over sqrt(g / L) of the shorter vessel
HARDENING = 1 / 30  # of the narrower beam: the dent that doubles the force
CRUSHED = 1 / 4  # of that beam: the dent beyond which the force grows no more
RUBBER_FRICTION = 0.6  # of a tug's fender
CREEP = 0.001  # Froude number over which friction, and the change from squashing to recovering, set in


class Pressure(NamedTuple):
    """This acts on the vessel whose corners press, on the earth's axes. The other vessel feels the opposite."""

    force: complex
    moment: float  # about her own midships
    closing: float  # of the corner that closes fastest, or -inf if none touches
    place: complex  # of that corner
    normal: complex


@kernel
def is_clear_of(solid: Solid, point: complex, margin: float) -> bool:
    """Return whether a point on her own axes is outside the box round her."""
    return abs(point.imag) > solid.beam / 2 + margin or abs(point.real) > solid.reach + margin


@kernel_noinline
def press_corners(
    solid: Solid, corners: Floats, pose: Pose, other: Solid, plates: Sequence[Plate], theirs: Pose, step: float
) -> Pressure:
    mass, length = 1 / (1 / solid.mass + 1 / other.mass), min(solid.length, other.length)
    beam, force, moment = min(solid.beam, other.beam), 0j, 0.0
    fastest, place, direction = -math.inf, 0j, 0j
    for index in range(len(corners)):
        corner = complex(corners[index, 0], corners[index, 1])
        point = seen_from(theirs, place_of(pose, corner))
        if is_clear_of(other, point, 0.0):
            continue
        depth, plate = depth_inside(plates, point.real, point.imag)
        if depth <= 0:
            continue
        normal = complex(plates[plate].normal_x, math.copysign(plates[plate].normal_y, point.imag)) * facing(theirs)
        velocity, dent = velocity_of(pose, corner) - velocity_of(theirs, point), min(depth, CRUSHED * beam)
        elastic = mass * FREQUENCY**2 * GRAVITY / length * dent * (1 + (dent / (HARDENING * beam)) ** 2)
        # Over any less, a step could overshoot and reverse the motion that the force only means to stop.
        creep = max(CREEP * math.sqrt(GRAVITY * length), 8 * elastic * step / mass)
        closing, sliding = -dot(velocity, normal), cross(normal, velocity)
        friction = RUBBER_FRICTION if solid.is_tug or other.is_tug else FRICTION
        push = normal * complex(1.0, -friction * clamp(sliding / creep, -1.0, 1.0))
        push *= elastic * (1 + HYSTERESIS * clamp(closing / creep, -1.0, 1.0))
        force += push
        moment += cross(corner * facing(pose), push)
        if closing > fastest:
            fastest, place, direction = closing, place_of(pose, corner), normal
    return Pressure(force, moment, fastest, place, direction)


@kernel
def pressure_between(
    solid: Solid, corners: Floats, plates: Sequence[Plate], pose: Pose,
    other: Solid, their_corners: Floats, their_plates: Sequence[Plate], theirs: Pose, step: float,
) -> Pressure:  # fmt: skip
    """Return the pressure on the first of two hulls."""
    apart = place_of(theirs, 0j) - place_of(pose, 0j)
    if (
        size(apart) > solid.reach + other.reach
        or is_clear_of(solid, seen_from(pose, place_of(theirs, 0j)), other.reach)
        or is_clear_of(other, seen_from(theirs, place_of(pose, 0j)), solid.reach)
    ):
        return Pressure(0j, 0.0, -math.inf, 0j, 0j)
    own = press_corners(solid, corners, pose, other, their_plates, theirs, step)
    back = press_corners(other, their_corners, theirs, solid, plates, pose, step)
    force, moment = own.force - back.force, own.moment - back.moment - cross(apart, back.force)
    if own.closing >= back.closing:
        return Pressure(force, moment, own.closing, own.place, own.normal)
    return Pressure(force, moment, back.closing, back.place, -back.normal)
