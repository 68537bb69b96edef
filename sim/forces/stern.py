"""Propellers and rudders together."""

import math

from sim.forces.load import NO_LOAD, Load, Motion, add
from sim.forces.propeller import Wash, propeller_load, wash_of
from sim.forces.rudder import flow_along, rudder_load
from sim.kernel import kernel
from sim.ship.model import Model, Rudder
from sim.state import Live
from sim.units import WATER_DENSITY


@kernel
def stern_loads(model: Model, live: Live, motion: Motion) -> tuple[Load, Load]:
    """The propellers' load and the rudders', together because each rudder stands in a propeller's race."""
    screws = rudders = NO_LOAD
    for index in range(-1, len(model.propellers)):  # -1 takes the rudders that stand in no race
        wash, disc = Wash(0.0, 0.0, 0.0), 1.0
        if index >= 0:
            screw, shaft = model.propellers[index], live.shafts[index]
            wash, disc = wash_of(screw, model.propeller_curves[index], shaft, motion), math.pi / 4 * screw.diameter**2
            screws = add(screws, propeller_load(screw, shaft, wash, model.hull.length))
        for number in range(len(model.rudders)):
            rudder = model.rudders[number]
            if rudder.propeller == index:
                along = flow_at(rudder, motion, wash, disc)
                rudders = add(rudders, rudder_load(rudder, live.blades[number], live.coefficients, motion, along))
    return screws, rudders


@kernel
def flow_at(rudder: Rudder, motion: Motion, wash: Wash, disc: float) -> float:
    u = motion.u - motion.r * rudder.y
    inflow = wash.inflow if rudder.propeller >= 0 else u - rudder.own_wake * max(u, 0.0)
    return flow_along(rudder, u, inflow, 2 * wash.thrust / (WATER_DENSITY * disc))
