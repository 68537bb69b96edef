"""A bank draws her bodily toward it, and turns her bow away.

The form and the deep-water terms are Norrbin's (1974). The shallow-water terms are fitted to the tank tests of Van
Damme, Delefortrie and Eloot (2026, Flanders Hydraulics report 23_002_6).
"""

from sim.base.kernel import kernel
from sim.base.units import WATER_DENSITY
from sim.physics.forces.load import Load, Motion
from sim.physics.state import Water
from sim.ship.model import HullModel

DEEP_SUCTION, SHALLOW_SUCTION = 0.0926, 1.66
DEEP_MOMENT, SHALLOW_MOMENT = 0.0025, 0.128
# Draught over depth. With still less water the bow is pushed off (Lataire 2014), so the suction grows no further.
SHALLOWEST_TESTED = 1 / 1.35
UNEVEN_LEVER = 0.05  # of the length: how much it matters that one end is nearer the bank; our estimate


@kernel
def bank_load(hull: HullModel, water: Water, motion: Motion) -> Load:
    shallowness = min(hull.draught / water.depth, 1.0)
    scale = WATER_DENSITY * hull.block * hull.beam * hull.draught * motion.u
    nearness = (water.bank_fore + water.bank_aft) / 2
    suction = scale * (DEEP_SUCTION + SHALLOW_SUCTION * min(shallowness, SHALLOWEST_TESTED) ** 4)
    bow_out = scale * hull.length * (DEEP_MOMENT + SHALLOW_MOMENT * shallowness**2) * nearness
    side = suction * nearness  # these two are still to be multiplied by her speed
    uneven = suction * (water.bank_fore - water.bank_aft) * UNEVEN_LEVER * hull.length
    turning = uneven - (bow_out if motion.u > 0 else -bow_out)
    # A bank does no work, so whatever it gives her sideways comes out of her headway.
    return Load(-side * motion.v - turning * motion.r, side * motion.u, turning * motion.u)
