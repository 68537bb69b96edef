"""Each landing on a wall is watched from the first touch until the fenders have stopped her."""

import math
from collections.abc import Sequence

from sim.base.kernel import clamp, kernel
from sim.base.units import TICKS_PER_SECOND
from sim.harbour.structures import Wall
from sim.physics.forces import fender
from sim.physics.forces.fender import Press
from sim.physics.forces.load import NO_LOAD, Load, Pose, accelerations, add, along_ship, scaled, velocity_at
from sim.physics.scratch import EventKind, Scratch, Spring, emit
from sim.physics.state import FenderContact, VesselState
from sim.ship.hydro.derivatives import Coefficients
from sim.ship.model import HullModel, Model

PARTS = ("port bow", "starboard bow", "port quarter", "starboard quarter")
LONGEST_LANDING = 10 * TICKS_PER_SECOND
CLEAR_FOR = 2 * TICKS_PER_SECOND  # before the same part can land again


@kernel
def begin_landing(touch: FenderContact, wall: Wall, spring: Spring, press: Press, pose: Pose, tick: int) -> None:
    run_x, run_y = along_ship(pose, wall.to_north, wall.to_east)
    length = math.hypot(run_x, run_y)
    normal_x, normal_y = (press.normal_x, press.normal_y) if spring.corner else (-run_y / length, run_x / length)
    u, v = velocity_at(pose, press.x, press.y)
    touch.landing, touch.reported, touch.began, touch.energy = True, False, tick, 0.0
    touch.feature, touch.north, touch.east = wall.feature, spring.north, spring.east
    touch.speed, touch.angle = abs(u * normal_x + v * normal_y), math.atan2(abs(normal_x), abs(normal_y))
    touch.u, touch.v, touch.r = pose.u, pose.v, pose.r
    touch.surge_impulse = touch.sway_impulse = touch.yaw_impulse = touch.own_work = 0.0


@kernel
def work_against_arrival(touch: FenderContact, load: Load) -> float:
    """Return the work that a load does against the motion that she had as she touched."""
    return -(load.surge * touch.u + load.sway * touch.v + load.yaw * touch.r)


@kernel
def landing_energy(hull: HullModel, added: Coefficients, touch: FenderContact) -> float:
    """Return this part's share of the energy that a blow along the fenders' push takes from her arriving motion.

    The fenders' own work would not do: it includes that of the wind, tugs and thrusters, and of her sliding along.
    """
    blow = Load(touch.surge_impulse, touch.sway_impulse, touch.yaw_impulse)
    whole, (u, v, r) = work_against_arrival(touch, blow), accelerations(hull, added, blow)
    if touch.u == touch.v == touch.r == 0 and touch.speed > 0:  # restored from a release that did not keep them
        return touch.energy
    if whole <= 0:
        return 0.0
    energy = clamp(touch.own_work, 0.0, whole) * whole / (2 * (blow.surge * u + blow.sway * v + blow.yaw * r))
    if touch.rate == 0:  # it slid off before she was stopped, and the rest is left for whatever she meets next
        return min(energy, touch.energy)
    return energy


@kernel
def share_pressure(
    model: Model, walls: Sequence[Wall], live: VesselState, scratch: Scratch, pose: Pose, step: float
) -> Load:
    """Share the springs' pressure among her four parts. Return all of it, without friction."""
    hull, springs, standoff = model.hull, scratch.springs[: scratch.counts.springs], live.water.standoff
    mean_power, whole = 0.0, NO_LOAD
    for spring in springs:
        press = fender.press_of(model.plates, spring, standoff, pose)
        mean_power += fender.rubber_share(hull, spring, press) * press.squash
    scale = fender.rubber_scale(hull, mean_power)
    for touch in live.contacts:
        touch.force = touch.rate = touch.power = 0.0
    for spring in springs:
        press = fender.press_of(model.plates, spring, standoff, pose)
        if press.squash > 0:
            touch = live.contacts[(0 if press.x >= 0 else 2) + (1 if press.y >= 0 else 0)]
            if not touch.landing:
                begin_landing(touch, walls[spring.wall], spring, press, pose, live.body.tick)
            elastic = scale * fender.rubber_share(hull, spring, press)
            force, damping = fender.structure_force(hull, spring, press)
            force += elastic * fender.rubber_gain(hull, press)
            load = scaled(fender.unit_load(press, 0.0), force)
            whole = add(whole, load)
            touch.force += force
            touch.rate += (damping + fender.rubber_damping(hull, elastic)) / hull.mass
            touch.power += force * press.closing
            touch.own_work += work_against_arrival(touch, load) * step
    return whole


@kernel
def watch_landings(
    model: Model, walls: Sequence[Wall], live: VesselState, scratch: Scratch, pose: Pose, step: float
) -> None:
    pressure = share_pressure(model, walls, live, scratch, pose, step)
    for part in range(len(live.contacts)):
        touch = live.contacts[part]
        if not touch.landing:
            continue
        if not touch.reported:
            touch.energy += max(touch.power, 0.0) * step
            touch.surge_impulse += pressure.surge * step
            touch.sway_impulse += pressure.sway * step
            touch.yaw_impulse += pressure.yaw * step
            if touch.power <= 0 or live.body.tick - touch.began >= LONGEST_LANDING:
                touch.reported, touch.energy = True, landing_energy(model.hull, live.coefficients, touch)
                emit(scratch, EventKind.CONTACT, part, 0.0)
        touch.clear_ticks = 0 if touch.rate > 0 else touch.clear_ticks + 1
        touch.landing = touch.clear_ticks < CLEAR_FOR
