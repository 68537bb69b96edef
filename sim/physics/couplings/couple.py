"""This module applies the forces between vessels: towlines, hulls in contact, and the flow round a passing ship.

Towlines and hulls are worked out before each tick, for where the vessels will be half a tick on, and are held through
it. A spring is thus stepped by leapfrog, which gains no energy; a force held from the start of the tick would.

Two hulls press on each other by a spring at each corner that is inside the other. The figures are our estimates.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from sim.base.kernel import Floats, clamp, kernel, kernel_noinline
from sim.base.units import GRAVITY, TICKS_PER_SECOND
from sim.physics.couplings.towline import pass_towline, tend_towline, towline_pull, towline_span
from sim.physics.environment import Environment, Solid, Whereabouts, pose_ahead, solid_pose
from sim.physics.forces.fender import FRICTION, HYSTERESIS, depth_inside
from sim.physics.forces.load import Load, Pose, accelerations, pose_of, through_water
from sim.physics.forces.passing import FARTHEST, passing_load
from sim.physics.plane import cross, dot, facing, load_of, place_of, seen_from, size, velocity_of
from sim.physics.scratch import emit_collision
from sim.physics.state import Body, Coupling, Water
from sim.physics.world import World, scratch_of
from sim.ship.model import HullModel, Plate

FREQUENCY = 3.0  # of one corner's spring with the two masses, over sqrt(g / L) of the shorter vessel
HARDENING = 1 / 30  # of the narrower beam: the dent that doubles the force
CRUSHED = 1 / 4  # of that beam: the dent beyond which the force grows no more
RUBBER_FRICTION = 0.6  # of a tug's fender
CREEP = 0.001  # Froude number over which friction, and the change from squashing to recovering, set in

CLEAR_FOR = 10 * TICKS_PER_SECOND  # before the same two can be reported again
TUG_COLLISION_SPEED = 1.2  # m/s at the reference tug's size; a tug is fendered for anything slower
AVERAGING_TIME = 2.0  # seconds over which what a tug delivers is averaged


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


@kernel_noinline
def couple(world: World, step: float) -> None:
    """Set every vessel's `Coupling` to the forces of towlines and hulls for the coming tick."""
    couplings = world.states.coupling
    for coupling in couplings:
        coupling.acting = False
        coupling.tug_surge = coupling.tug_sway = coupling.tug_yaw = coupling.heeling = 0.0
        coupling.ship_surge = coupling.ship_sway = coupling.ship_yaw = 0.0
    for vessel in range(len(world.states.body)):
        if couplings[vessel].has_neighbour:
            press_hulls(world, vessel, step)
    for number in range(len(world.environment.tugs)):
        apply_towline(world, number, step)


@kernel
def add_coupling_load(coupling: Coupling, load: Load, is_towage: bool) -> None:
    coupling.acting = True
    if is_towage:
        coupling.tug_surge += load.surge
        coupling.tug_sway += load.sway
        coupling.tug_yaw += load.yaw
    else:
        coupling.ship_surge += load.surge
        coupling.ship_sway += load.sway
        coupling.ship_yaw += load.yaw


@kernel
def apply_towline(world: World, number: int, step: float) -> None:
    tug, towage, states = world.environment.tugs[number], world.states.towages[number], world.states
    ship, own = pose_ahead(states.body[0], step / 2), pose_ahead(states.body[tug.vessel], step / 2)
    span, scratch = size(towline_span(tug, ship, own)), scratch_of(world, 0)
    if towage.wait > 0:
        pass_towline(tug, towage, number, span, scratch, step)
    if towage.fast:
        tend_towline(tug, towage, number, span, states.body[tug.vessel], scratch, step)
    pull = towline_pull(tug, towage, ship, own) if towage.fast else 0j
    towage.tension = size(pull)
    on_tug = states.coupling[tug.vessel]
    if towage.tension > 0:
        on_ship_end, on_tug_end = load_of(ship, tug.lead_x + 0j, pull), load_of(own, tug.staple_x + 0j, -pull)
        add_coupling_load(states.coupling[0], on_ship_end, True)
        add_coupling_load(on_tug, on_tug_end, True)
        states.coupling[0].heeling += on_ship_end.sway * tug.lead_height
        on_tug.heeling += on_tug_end.sway * tug.staple_height
    delivered, share = -complex(on_tug.tug_surge, on_tug.tug_sway) * facing(own), min(step / AVERAGING_TIME, 1.0)
    towage.force_north += (delivered.real - towage.force_north) * share
    towage.force_east += (delivered.imag - towage.force_east) * share


@kernel
def press_hulls(world: World, vessel: int, step: float) -> None:
    """Apply the contact forces between a vessel and each later vessel, and between her and the traffic."""
    environment, states, count = world.environment, world.states, len(world.states.body)
    solids, corners, plates = environment.solids, environment.corners, environment.plates
    pose = pose_ahead(states.body[vessel], step / 2)
    for other in range(vessel + 1, len(solids)):
        reach = 1.05 * (solids[vessel].reach + solids[other].reach)
        if other < count and not is_within(states.body[vessel], states.body[other], reach):
            continue
        theirs = solid_pose(states.body, environment, other, step, step / 2)
        pressure = pressure_between(
            solids[vessel], corners[vessel], plates[vessel], pose,
            solids[other], corners[other], plates[other], theirs, step,
        )  # fmt: skip
        if pressure.closing == -math.inf:
            continue
        is_towage = vessel == 0 and solids[other].in_attendance
        on_her, apart = load_of(pose, 0j, pressure.force), place_of(theirs, 0j) - place_of(pose, 0j)
        add_coupling_load(states.coupling[vessel], Load(on_her.surge, on_her.sway, pressure.moment), is_towage)
        if other < count:
            back = load_of(theirs, 0j, -pressure.force)
            moment = cross(apart, pressure.force) - pressure.moment
            add_coupling_load(states.coupling[other], Load(back.surge, back.sway, moment), is_towage)
        report_collision(world, vessel, pose, other, theirs, pressure)


@kernel
def is_within(a: Body, b: Body, distance: float) -> bool:
    return (a.north - b.north) ** 2 + (a.east - b.east) ** 2 < distance**2


@kernel_noinline
def report_collision(world: World, vessel: int, pose: Pose, other: int, theirs: Pose, pressure: Pressure) -> None:
    """Report a new collision, with the energy that a blow with no rebound would take from the two hulls' motion."""
    solids, tick = world.environment.solids, world.states.body[0].tick
    is_new = tick - world.last_touch[vessel, other] > CLEAR_FOR
    for party in (vessel, other):
        if solids[party].is_tug and pressure.closing < TUG_COLLISION_SPEED * solids[party].pace:
            is_new = False
    world.last_touch[vessel, other] = tick
    if not is_new:
        return
    speed, yielding = max(pressure.closing, 0.0), 0.0
    for party, at in ((vessel, pose), (other, theirs)):
        if party < len(world.states.body):
            blow = load_of(at, seen_from(at, pressure.place), pressure.normal)
            u, v, r = accelerations(world.models.hull[party], world.states.coefficients[party], blow)
            yielding += blow.surge * u + blow.sway * v + blow.yaw * r
    angle = math.asin(min(abs(cross(facing(pose), facing(theirs))), 1.0))
    for party, met in ((vessel, other), (other, vessel)):
        if party < len(world.states.body):
            emit_collision(scratch_of(world, party), met, speed, speed**2 / (2 * yielding), pressure.place, angle)


@kernel
def find_neighbours(
    environment: Environment, bodies: Sequence[Body], couplings: Sequence[Coupling], step: float, interval: float
) -> None:
    """Flag each vessel that might touch a later one, or the traffic, before the next survey."""
    solids = environment.solids
    for vessel in range(len(bodies)):
        body, is_near = bodies[vessel], False
        for other in range(vessel + 1, len(solids)):
            theirs = solid_pose(bodies, environment, other, step, 0.0)
            run = 2 * interval * (abs(body.u) + abs(body.v) + abs(theirs.u) + abs(theirs.v))
            gap = size(place_of(theirs, 0j) - complex(body.north, body.east))
            is_near = is_near or gap < 1.05 * (solids[vessel].reach + solids[other].reach) + run
        couplings[vessel].has_neighbour = is_near


@kernel_noinline
def passing_load_on(hull: HullModel, body: Body, water: Water, other: Solid, theirs: Body, their_water: Water) -> Load:
    pose = pose_of(body)
    at = Whereabouts(theirs.north, theirs.east, theirs.heading, through_water(pose_of(theirs), their_water).u)
    return passing_load(hull, pose, through_water(pose, water).u, water.depth, other, at)


@kernel
def add_passing(coupling: Coupling, pose: Pose, force: complex, yaw: float) -> None:
    load = load_of(pose, 0j, force)
    coupling.passing_surge += load.surge
    coupling.passing_sway += load.sway
    coupling.passing_yaw += yaw


@kernel
def apply_passing_loads(hulls: Sequence[HullModel], states: Any, solids: Sequence[Solid]) -> None:
    """Give each pair the mean of their two forces. Each keeps her own moment, since the water takes up the rest."""
    count = len(states.body)
    for coupling in states.coupling:
        coupling.passing_surge = coupling.passing_sway = coupling.passing_yaw = 0.0
    for vessel in range(count):
        for other in range(vessel + 1, count):
            a, b = states.body[vessel], states.body[other]
            farthest = FARTHEST * (solids[vessel].length + solids[other].length)
            if math.hypot(a.north - b.north, a.east - b.east) > farthest:
                continue
            pose, theirs = pose_of(a), pose_of(b)
            own = passing_load_on(hulls[vessel], a, states.water[vessel], solids[other], b, states.water[other])
            back = passing_load_on(hulls[other], b, states.water[other], solids[vessel], a, states.water[vessel])
            both = complex(own.surge, own.sway) * facing(pose) - complex(back.surge, back.sway) * facing(theirs)
            force = both * 0.5
            add_passing(states.coupling[vessel], pose, force, own.yaw)
            add_passing(states.coupling[other], theirs, -force, back.yaw)
