"""Propellers and rudders are worked out together, because a rudder stands in a propeller's race."""

from sim.base.kernel import kernel
from sim.physics.forces.drive import drive_side_load, drive_thrust_load
from sim.physics.forces.load import NO_LOAD, Load, Motion, add
from sim.physics.forces.propeller import propeller_load, wash_of
from sim.physics.forces.rudder import flow_along, rudder_load
from sim.physics.state import VesselState
from sim.ship.hydro.thrust_deduction import loading_of
from sim.ship.model import Model, RudderModel


@kernel
def stern_loads(model: Model, live: VesselState, motion: Motion) -> tuple[Load, Load]:
    """Return the propellers' load and the rudders' load."""
    screws = rudders = NO_LOAD
    for index in range(-1, len(model.propellers)):  # -1 takes the rudders that stand in no race
        inflow = loading = 0.0
        if index >= 0:
            screw, shaft = model.propellers[index], live.shafts[index]
            wash = wash_of(screw, model.propeller_curves[index], shaft, motion)
            inflow, loading = wash.inflow, loading_of(wash.thrust, screw.diameter)
            if screw.steerable:
                screws = add(screws, drive_thrust_load(screw, shaft, wash))
                rudders = add(rudders, drive_side_load(screw, shaft, wash, motion))
            else:
                screws = add(screws, propeller_load(screw, shaft, wash, model.hull.length))
        for number in range(len(model.rudders)):
            rudder = model.rudders[number]
            if rudder.propeller == index:
                along = flow_at_rudder(rudder, motion, inflow, loading)
                rudders = add(rudders, rudder_load(rudder, live.rudders[number], live.coefficients, motion, along))
    return screws, rudders


@kernel
def flow_at_rudder(rudder: RudderModel, motion: Motion, inflow: float, loading: float) -> float:
    u = motion.u - motion.r * rudder.y
    if rudder.propeller < 0:
        inflow = u - rudder.own_wake * max(u, 0.0)
    return flow_along(rudder, u, motion.v + motion.r * rudder.x, inflow, loading)
