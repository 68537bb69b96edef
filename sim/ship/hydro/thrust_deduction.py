"""The thrust deduction is what a screw loses by sucking at the stern ahead of it."""

import math

from sim.base.kernel import kernel, mix
from sim.base.units import WATER_DENSITY

AT_BOLLARD = 0.2  # of the deduction under way; after HMRI's tests of KVLCC2
FREE_RUNNING = 0.3  # the inflow over the race's final speed, above which the whole deduction is felt


@kernel
def loading_of(thrust: float, diameter: float) -> float:
    """Return the rise in the square of the water's speed across the disc."""
    return 8 * thrust / (math.pi * WATER_DENSITY * diameter**2)


@kernel
def push_of(thrust: float, inflow: float, diameter: float, deduction: float) -> float:
    """Return what is left of a thrust ahead. A heavily loaded screw draws its water from all round, and loses less."""
    lightness = abs(inflow) / math.sqrt(inflow * inflow + loading_of(max(thrust, 0.0), diameter) + 1e-12)
    return thrust * (1 - deduction * mix(AT_BOLLARD, 1.0, min(lightness / FREE_RUNNING, 1.0)))
