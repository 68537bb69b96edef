"""This module finds the walls and marks that she may touch, and watches each landing until it has stopped her."""

import math
from collections.abc import Sequence

from sim.base.kernel import clamp, kernel, kernel_noinline
from sim.base.units import TICKS_PER_SECOND
from sim.harbour.structures import Wall, Walls, fender_stroke, squares_near
from sim.physics.forces import fender
from sim.physics.forces.fender import Press, depth_inside
from sim.physics.forces.load import NO_LOAD, Load, Pose, aboard, accelerations, add, along_ship, scaled, velocity_at
from sim.physics.scratch import EventKind, Scratch, Spring, emit
from sim.physics.state import FenderContact, VesselState
from sim.ship.hydro.derivatives import Coefficients
from sim.ship.model import HullModel, Model

SPRINGS_TO_THE_BEAM = 24
PARTS = ("port bow", "starboard bow", "port quarter", "starboard quarter")
LONGEST_LANDING = 10 * TICKS_PER_SECOND
CLEAR_FOR = 2 * TICKS_PER_SECOND  # before the same part can land again


@kernel
def within_band(start: float, run: float, half: float, first: float, last: float) -> tuple[float, float]:
    """Narrow the part of a wall from `first` to `last` to where start + t run lies within ±half."""
    if abs(run) < 1e-12:
        return (first, last) if abs(start) <= half else (1.0, 0.0)
    one, other = (-half - start) / run, (half - start) / run
    return max(first, min(one, other)), min(last, max(one, other))


@kernel
def gather_wall(model: Model, wall: Wall, number: int, pose: Pose, margin: float, scratch: Scratch) -> bool:
    """Add a solid wall's nearby springs. For a buoy's wall, only return whether she is on it."""
    x, y = aboard(pose, wall.north, wall.east)
    run_x, run_y = along_ship(pose, wall.to_north, wall.to_east)
    first, last = within_band(y, run_y, model.hull.beam / 2 + margin, 0.0, 1.0)
    first, last = within_band(x, run_x, model.hull.reach + margin, first, last)
    if first > last:
        return False
    length = math.sqrt(wall.to_north**2 + wall.to_east**2)  # not from run_x, whose last bit depends on her heading
    count = math.ceil(length * SPRINGS_TO_THE_BEAM / model.hull.beam)
    for index in range(math.ceil(first * count), int(last * count) + 1):
        share = index / count
        depth, plate = depth_inside(model.plates, x + run_x * share, y + run_y * share)
        if not wall.solid and depth > 0:
            return True
        if wall.solid and depth > -margin and scratch.counts.springs < len(scratch.springs):
            spring = scratch.springs[scratch.counts.springs]
            spring.north, spring.east = wall.north + wall.to_north * share, wall.east + wall.to_east * share
            spring.width = length / count * (0.5 if index == 0 or index == count else 1.0)
            spring.wall, spring.plate, spring.corner = number, plate, wall.corner and index == 0
            scratch.counts.springs += 1
    return False


@kernel_noinline
def gather_springs(model: Model, walls: Walls, pose: Pose, tide: float, interval: float, scratch: Scratch) -> int:
    """Refill the springs. Return the feature number of a buoy that she is hitting, or -1."""
    hull, mark = model.hull, -1
    margin = 2 * interval * (math.hypot(pose.u, pose.v) + abs(pose.r) * hull.reach) + 0.01 * hull.beam
    margin += fender_stroke(hull.length)
    south, north, west, east = squares_near(walls, pose.north, pose.east, hull.reach + margin, hull.reach + margin)
    scratch.counts.springs = 0
    for row in range(south, north):
        for number in range(walls.first[row, west], walls.first[row, east]):
            wall = walls.walls[number]
            if wall.headroom < hull.air_draught + tide and gather_wall(model, wall, number, pose, margin, scratch):
                mark = wall.feature
    return mark


@kernel
def set_fenders(model: Model, live: VesselState, scratch: Scratch, pose: Pose) -> None:
    """Set how far the fenders stand out, so that a ship put down within their reach is not shot off.

    They then begin at her side, and stand out fully once she has left them.
    """
    stroke = gap = fender_stroke(model.hull.length)
    if live.water.standoff == stroke and live.body.tick > 0:
        return
    for spring in scratch.springs[: scratch.counts.springs]:
        x, y = aboard(pose, spring.north, spring.east)
        gap = min(gap, -depth_inside(model.plates, x, y)[0])
    if gap == stroke or live.body.tick == 0:
        live.water.standoff = max(gap, 0.0)


@kernel
def begin_landing(contact: FenderContact, wall: Wall, spring: Spring, press: Press, pose: Pose, tick: int) -> None:
    run_x, run_y = along_ship(pose, wall.to_north, wall.to_east)
    length = math.hypot(run_x, run_y)
    normal_x, normal_y = (press.normal_x, press.normal_y) if spring.corner else (-run_y / length, run_x / length)
    u, v = velocity_at(pose, press.x, press.y)
    contact.landing, contact.reported, contact.began, contact.energy = True, False, tick, 0.0
    contact.feature, contact.north, contact.east = wall.feature, spring.north, spring.east
    contact.speed, contact.angle = abs(u * normal_x + v * normal_y), math.atan2(abs(normal_x), abs(normal_y))
    contact.u, contact.v, contact.r = pose.u, pose.v, pose.r
    contact.surge_impulse = contact.sway_impulse = contact.yaw_impulse = contact.own_work = 0.0


@kernel
def work_against_arrival(contact: FenderContact, load: Load) -> float:
    """Return the work that a load does against the motion that she had as she touched."""
    return -(load.surge * contact.u + load.sway * contact.v + load.yaw * contact.r)


@kernel
def landing_energy(hull: HullModel, added: Coefficients, contact: FenderContact) -> float:
    """Return this part's share of the energy that a blow along the fenders' push takes from her arriving motion.

    The fenders' own work would not do: it includes that of the wind, tugs and thrusters, and of her sliding along.
    """
    blow = Load(contact.surge_impulse, contact.sway_impulse, contact.yaw_impulse)
    whole, (u, v, r) = work_against_arrival(contact, blow), accelerations(hull, added, blow)
    if contact.u == contact.v == contact.r == 0 and contact.speed > 0:  # restored from a release that did not keep them
        return contact.energy
    if whole <= 0:
        return 0.0
    energy = clamp(contact.own_work, 0.0, whole) * whole / (2 * (blow.surge * u + blow.sway * v + blow.yaw * r))
    if contact.rate == 0:  # it slid off before she was stopped, and the rest is left for whatever she meets next
        return min(energy, contact.energy)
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
    for contact in live.contacts:
        contact.force = contact.rate = contact.power = 0.0
    for spring in springs:
        press = fender.press_of(model.plates, spring, standoff, pose)
        if press.squash > 0:
            contact = live.contacts[(0 if press.x >= 0 else 2) + (1 if press.y >= 0 else 0)]
            if not contact.landing:
                begin_landing(contact, walls[spring.wall], spring, press, pose, live.body.tick)
            elastic = scale * fender.rubber_share(hull, spring, press)
            force, damping = fender.structure_force(hull, spring, press)
            force += elastic * fender.rubber_gain(hull, press)
            load = scaled(fender.unit_load(press, 0.0), force)
            whole = add(whole, load)
            contact.force += force
            contact.rate += (damping + fender.rubber_damping(hull, elastic)) / hull.mass
            contact.power += force * press.closing
            contact.own_work += work_against_arrival(contact, load) * step
    return whole


@kernel
def watch_landings(
    model: Model, walls: Sequence[Wall], live: VesselState, scratch: Scratch, pose: Pose, step: float
) -> None:
    pressure = share_pressure(model, walls, live, scratch, pose, step)
    for part in range(len(live.contacts)):
        contact = live.contacts[part]
        if not contact.landing:
            continue
        if not contact.reported:
            contact.energy += max(contact.power, 0.0) * step
            contact.surge_impulse += pressure.surge * step
            contact.sway_impulse += pressure.sway * step
            contact.yaw_impulse += pressure.yaw * step
            if contact.power <= 0 or live.body.tick - contact.began >= LONGEST_LANDING:
                contact.reported, contact.energy = True, landing_energy(model.hull, live.coefficients, contact)
                emit(scratch, EventKind.CONTACT, part, 0.0)
        contact.clear_ticks = 0 if contact.rate > 0 else contact.clear_ticks + 1
        contact.landing = contact.clear_ticks < CLEAR_FOR
