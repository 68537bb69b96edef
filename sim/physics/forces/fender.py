"""Quays, corners and dolphins press against her side.

Every wall is a row of springs, each of which presses on the nearest plate of her side: first through rubber, which
stands out from the wall, and when that is squashed flat, with the structure itself. Since she is only ever pushed off,
a thin pier holds her as well as a thick one. The figures are our estimates.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from sim.base.kernel import clamp, kernel
from sim.base.units import GRAVITY
from sim.harbour.structures import fender_stroke
from sim.physics.forces.load import NO_LOAD, Load, Pose, aboard, acting_at, add, scaled, velocity_at
from sim.physics.scratch import Spring
from sim.ship.model import HullModel, Plate

RATED_SPEED = 0.22  # m/s: a flat landing that takes the whole stroke, with an added mass equal to her own
HYSTERESIS = 0.9  # the rubber pushes this share harder as it is squashed, and this share less as it recovers
TURNING_SPEED = 0.004  # m/s over which it changes from the one to the other
# A berth is built so that one fender can take a landing, so the rubber's force follows the deepest squash and hardly
# the length that touches. The mean of this power of the squash says that, and has a potential.
SHARING = 8
FREQUENCY = 4.0  # of a flat landing on the bare structure, over sqrt(g / L)
HARDENING = 1 / 150  # of her beam: the dent that doubles the structure's stiffness
REBOUND = 0.002  # Froude number: the speed that doubles the structure's force, and the most that it can give back
FRICTION = 0.25
CREEP = 0.002  # m/s; friction rises from nothing to full over this speed, or a greater one when pressed hard


class Press(NamedTuple):
    """This says how one spring bears on the ship."""

    squash: float  # nothing if it does not touch
    x: float
    y: float
    normal_x: float  # out of her side
    normal_y: float
    closing: float
    sliding: float


@kernel
def depth_inside(plates: Sequence[Plate], x: float, y: float) -> tuple[float, int]:
    """Return how far a point is inside her outline (negative outside), and the index of the nearest plate."""
    depth, nearest = math.inf, 0
    for index in range(len(plates)):
        own = depth_behind(plates[index], x, y)
        if own < depth:
            depth, nearest = own, index
    return depth, nearest


@kernel
def depth_behind(plate: Plate, x: float, y: float) -> float:
    return plate.offset - plate.normal_x * x - plate.normal_y * abs(y)


@kernel
def press_of(plates: Sequence[Plate], spring: Spring, standoff: float, pose: Pose) -> Press:
    x, y = aboard(pose, spring.north, spring.east)
    nearest, plate = spring.plate, plates[spring.plate]
    depth = depth_behind(plate, x, y)
    if depth <= -standoff:
        return Press(0.0, x, y, 0.0, 0.0, 0.0, 0.0)
    is_off_flat_side = depth <= 0 and plate.normal_x == 0 and plate.aft <= x <= plate.fore
    if not is_off_flat_side:  # most are, and need no search
        depth, nearest = depth_inside(plates, x, y)
    normal_x, normal_y = plates[nearest].normal_x, math.copysign(plates[nearest].normal_y, y)
    u, v = velocity_at(pose, x, y)
    closing, sliding = u * normal_x + v * normal_y, v * normal_x - u * normal_y
    return Press(max(depth + standoff, 0.0), x, y, normal_x, normal_y, closing, sliding)


@kernel
def rubber_share(hull: HullModel, spring: Spring, press: Press) -> float:
    """Return a spring's elastic force over `rubber_scale`. Times its squash, it is its part of `mean_power`."""
    return spring.width / hull.length * press.squash ** (SHARING - 1)


@kernel
def rubber_scale(hull: HullModel, mean_power: float) -> float:
    """Return the scale that makes the whole force grow as the root of the squash, as a buckling fender's does."""
    if mean_power <= 0:
        return 0.0
    stroke, squash = fender_stroke(hull.length), mean_power ** (1 / SHARING)
    rated = 1.5 * hull.mass * (RATED_SPEED * hull.pace) ** 2 / (stroke * (1 + HYSTERESIS))
    return rated * math.sqrt(squash / stroke) * squash / mean_power


@kernel
def rubber_gain(hull: HullModel, press: Press) -> float:
    return 1 + HYSTERESIS * clamp(press.closing / (TURNING_SPEED * hull.pace), -1.0, 1.0)


@kernel
def rubber_damping(hull: HullModel, elastic: float) -> float:
    """Return the most that the rubber's force changes with her speed."""
    return elastic * HYSTERESIS / (TURNING_SPEED * hull.pace)


@kernel
def structure_force(hull: HullModel, spring: Spring, press: Press) -> tuple[float, float]:
    """Return the force of the hardening structure and its change with speed, damped as by Hunt and Crossley (1975)."""
    dent = press.squash - fender_stroke(hull.length)
    if dent <= 0:
        return 0.0, 0.0
    stiffness = 2 * hull.mass * FREQUENCY**2 * GRAVITY / hull.length**2 * spring.width
    elastic = stiffness * dent * (1 + (dent / (HARDENING * hull.beam)) ** 2)
    damping = elastic / (REBOUND * math.sqrt(GRAVITY * hull.length))
    return max(elastic + damping * press.closing, 0.0), damping


@kernel
def unit_load(press: Press, friction: float) -> Load:
    """Return the load of one newton of pressure, with this much friction against her sliding."""
    surge, sway = friction * press.normal_y - press.normal_x, -friction * press.normal_x - press.normal_y
    return acting_at(press.x, press.y, surge, sway)


@kernel
def fender_load(
    hull: HullModel, plates: Sequence[Plate], springs: Sequence[Spring], standoff: float, pose: Pose, creep: float
) -> Load:
    rubber, structure, mean_power = NO_LOAD, NO_LOAD, 0.0
    for spring in springs:
        press = press_of(plates, spring, standoff, pose)
        if press.squash > 0:
            unit = unit_load(press, FRICTION * press.sliding / max(abs(press.sliding), creep))
            share = rubber_share(hull, spring, press)
            mean_power += share * press.squash
            rubber = add(rubber, scaled(unit, share * rubber_gain(hull, press)))
            structure = add(structure, scaled(unit, structure_force(hull, spring, press)[0]))
    return add(structure, scaled(rubber, rubber_scale(hull, mean_power)))


@kernel
def creep_speed(hull: HullModel, friction: float, step: float) -> float:
    """Return the slowest slide to which a step can give full friction without reversing the motion."""
    return max(CREEP * hull.pace, 4 * friction * step / hull.mass)
