"""The forces between vessels, found before each tick and held through it.

They are found for where the vessels will be half a tick on. That makes a spring's step the leapfrog, which gains no
energy, where a force held from the start of the tick would.
"""

import math

from sim.base.kernel import kernel, kernel_apart
from sim.base.units import TICKS_PER_SECOND
from sim.physics.couplings.hulls import Pressure, pressure_between
from sim.physics.couplings.poses import pose_ahead, solid_pose
from sim.physics.couplings.towline import pass_towline, span_of, tend_towline, towline_pull
from sim.physics.forces.inertia import accelerations
from sim.physics.forces.load import Load, Pose
from sim.physics.plane import cross, facing, load_of, place_of, seen_from, size
from sim.physics.scratch import emit_collision
from sim.physics.state import Body, Coupling
from sim.physics.world import World, scratch_of

CLEAR_FOR = 10 * TICKS_PER_SECOND  # before the same two can be reported again
TUGS_TOUCH = 1.2  # m/s at the pattern tug's size; a tug is fendered for anything slower
FORGETTING = 2.0  # seconds over which what a tug delivers is averaged


@kernel_apart
def couple(world: World, step: float) -> None:
    couplings = world.lives.coupling
    for coupling in couplings:
        coupling.acting = False
        coupling.tug_surge = coupling.tug_sway = coupling.tug_yaw = coupling.heeling = 0.0
        coupling.ship_surge = coupling.ship_sway = coupling.ship_yaw = 0.0
    for vessel in range(len(world.lives.body)):
        if couplings[vessel].has_neighbour:
            meet_hulls(world, vessel, step)
    for number in range(len(world.environment.tugs)):
        tow(world, number, step)


@kernel
def hold(coupling: Coupling, load: Load, is_towage: bool) -> None:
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
def tow(world: World, number: int, step: float) -> None:
    tug, towage, lives = world.environment.tugs[number], world.lives.towages[number], world.lives
    ship, own = pose_ahead(lives.body[0], step / 2), pose_ahead(lives.body[tug.vessel], step / 2)
    span, scratch = size(span_of(tug, ship, own)), scratch_of(world, 0)
    if towage.wait > 0:
        pass_towline(tug, towage, number, span, scratch, step)
    if towage.fast:
        tend_towline(tug, towage, number, span, lives.body[tug.vessel], scratch, step)
    pull = towline_pull(tug, towage, ship, own) if towage.fast else 0j
    towage.tension = size(pull)
    on_tug = lives.coupling[tug.vessel]
    if towage.tension > 0:
        on_ship_end, on_tug_end = load_of(ship, tug.lead_x + 0j, pull), load_of(own, tug.staple_x + 0j, -pull)
        hold(lives.coupling[0], on_ship_end, True)
        hold(on_tug, on_tug_end, True)
        lives.coupling[0].heeling += on_ship_end.sway * tug.lead_height
        on_tug.heeling += on_tug_end.sway * tug.staple_height
    delivered, share = -complex(on_tug.tug_surge, on_tug.tug_sway) * facing(own), min(step / FORGETTING, 1.0)
    towage.force_north += (delivered.real - towage.force_north) * share
    towage.force_east += (delivered.imag - towage.force_east) * share


@kernel
def meet_hulls(world: World, vessel: int, step: float) -> None:
    """With the vessels after her, and with the traffic."""
    environment, lives, count = world.environment, world.lives, len(world.lives.body)
    solids, corners, plates = environment.solids, environment.corners, environment.plates
    pose = pose_ahead(lives.body[vessel], step / 2)
    for other in range(vessel + 1, len(solids)):
        reach = 1.05 * (solids[vessel].reach + solids[other].reach)
        if other < count and not is_within(lives.body[vessel], lives.body[other], reach):
            continue
        theirs = solid_pose(lives.body, environment, other, step, step / 2)
        pressure = pressure_between(
            solids[vessel], corners[vessel], plates[vessel], pose,
            solids[other], corners[other], plates[other], theirs, step,
        )  # fmt: skip
        if pressure.closing == -math.inf:
            continue
        is_towage = vessel == 0 and solids[other].in_attendance
        on_her, apart = load_of(pose, 0j, pressure.force), place_of(theirs, 0j) - place_of(pose, 0j)
        hold(lives.coupling[vessel], Load(on_her.surge, on_her.sway, pressure.moment), is_towage)
        if other < count:
            back = load_of(theirs, 0j, -pressure.force)
            hold(
                lives.coupling[other],
                Load(back.surge, back.sway, cross(apart, pressure.force) - pressure.moment),
                is_towage,
            )
        note_touch(world, vessel, pose, other, theirs, pressure)


@kernel
def is_within(a: Body, b: Body, distance: float) -> bool:
    return (a.north - b.north) ** 2 + (a.east - b.east) ** 2 < distance**2


@kernel_apart
def note_touch(world: World, vessel: int, pose: Pose, other: int, theirs: Pose, pressure: Pressure) -> None:
    """Its energy is what a dead blow at that point would take from their motion."""
    solids, tick = world.environment.solids, world.lives.body[0].tick
    is_new = tick - world.last_touch[vessel, other] > CLEAR_FOR
    for party in (vessel, other):
        if solids[party].is_tug and pressure.closing < TUGS_TOUCH * solids[party].pace:
            is_new = False
    world.last_touch[vessel, other] = tick
    if not is_new:
        return
    speed, yielding = max(pressure.closing, 0.0), 0.0
    for party, at in ((vessel, pose), (other, theirs)):
        if party < len(world.lives.body):
            blow = load_of(at, seen_from(at, pressure.place), pressure.normal)
            u, v, r = accelerations(world.models.hull[party], world.lives.coefficients[party], blow)
            yielding += blow.surge * u + blow.sway * v + blow.yaw * r
    angle = math.asin(min(abs(cross(facing(pose), facing(theirs))), 1.0))
    for party, met in ((vessel, other), (other, vessel)):
        if party < len(world.lives.body):
            emit_collision(scratch_of(world, party), met, speed, speed**2 / (2 * yielding), pressure.place, angle)
