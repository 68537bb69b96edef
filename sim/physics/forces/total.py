"""This module sums the forces. To add one, name it in sim.physics.state.FORCES and give it a line in `total_load`."""

from sim.base.kernel import Floats, kernel
from sim.physics.forces import fender, ground
from sim.physics.forces.anchor import anchor_load
from sim.physics.forces.bank import bank_load
from sim.physics.forces.cushion import cushion_load
from sim.physics.forces.hull import hull_load
from sim.physics.forces.line import line_load
from sim.physics.forces.load import NO_LOAD, Load, Motion, Pose, add
from sim.physics.forces.sail import sail_load
from sim.physics.forces.stern import stern_loads
from sim.physics.forces.thruster import thruster_load
from sim.physics.forces.wind import air_load, apparent_wind
from sim.physics.scratch import Scratch
from sim.physics.state import FORCES, LineMode, VesselState
from sim.ship.model import Model

(
    HULL, PROPELLER, RUDDER, THRUSTER, WIND, FENDER, GROUND, BANK, PASSING, LINE, ANCHOR, TUG, SAIL, CUSHION, SHIP,
    WAVES,
) = range(len(FORCES))  # fmt: skip


@kernel
def total_load(
    model: Model, live: VesselState, scratch: Scratch, pose: Pose, motion: Motion, weight: float, step: float
) -> Load:
    """Return the sum. Each force also goes into `live.loads` at the integrator's `weight`, to be shown as used."""
    hull, water, loads, coupling = model.hull, live.water, live.loads, live.coupling
    screws, rudders = stern_loads(model, live, motion)
    from_ahead, from_starboard = apparent_wind(pose, live.air)
    total = tally(loads, HULL, weight, NO_LOAD, hull_load(model, live, motion))
    total = tally(loads, PROPELLER, weight, total, screws)
    total = tally(loads, RUDDER, weight, total, rudders)
    wind = air_load(model.windage, model.wind_table, from_ahead, from_starboard)
    total = tally(loads, WIND, weight, total, Load(wind.surge, wind.sway, wind.yaw + wind.sway * live.air.lee_lever))
    if live.sea.is_up:
        total = tally(loads, WAVES, weight, total, Load(live.sea.surge, live.sea.sway, live.sea.yaw))
    if live.sails.spread > 0:
        load = sail_load(model.sail_table, live.sails.spread, from_ahead, from_starboard)
        total = tally(loads, SAIL, weight, total, load)
    for index in range(len(model.thrusters)):
        load = thruster_load(model.thrusters[index], motion, live.thrusters[index].setting)
        total = tally(loads, THRUSTER, weight, total, load)
    total = tally(loads, BANK, weight, total, bank_load(hull, water, motion))
    traffic = Load(water.passing_surge, water.passing_sway, water.passing_yaw)
    vessels = Load(coupling.passing_surge, coupling.passing_sway, coupling.passing_yaw)
    total = tally(loads, PASSING, weight, total, add(traffic, vessels))
    if water.cushion_fore > 0 or water.cushion_aft > 0:
        total = tally(loads, CUSHION, weight, total, cushion_load(hull, live.coefficients.sway_mass, water, pose))
    for line in live.lines:
        if line.mode != LineMode.INBOARD.value and line.wait <= 0:
            total = tally(loads, LINE, weight, total, line_load(hull, model.tackle, line, pose))
    for index in range(len(live.anchors)):
        if live.anchors[index].pull > 0:
            load = anchor_load(model.tackle, live.anchors[index], 2.0 * index - 1, pose)
            total = tally(loads, ANCHOR, weight, total, load)
    if coupling.acting:
        total = tally(loads, TUG, weight, total, Load(coupling.tug_surge, coupling.tug_sway, coupling.tug_yaw))
        total = tally(loads, SHIP, weight, total, Load(coupling.ship_surge, coupling.ship_sway, coupling.ship_yaw))
    if scratch.counts.springs > 0:
        pressed = live.contacts[0].force + live.contacts[1].force + live.contacts[2].force + live.contacts[3].force
        creep = fender.creep_speed(model.hull, fender.FRICTION * pressed, step)
        springs = scratch.springs[: scratch.counts.springs]
        load = fender.fender_load(model.hull, model.plates, springs, water.standoff, pose, creep)
        total = tally(loads, FENDER, weight, total, load)
    if live.water.grip > 0:
        creep = fender.creep_speed(model.hull, live.water.grip, step)
        total = tally(loads, GROUND, weight, total, ground.ground_load(model.keel, live.keel_grips, pose, creep))
    return total


@kernel
def tally(loads: Floats, force: int, weight: float, total: Load, load: Load) -> Load:
    loads[force, 0] += weight * load.surge
    loads[force, 1] += weight * load.sway
    loads[force, 2] += weight * load.yaw
    return add(total, load)
