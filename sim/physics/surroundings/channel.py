"""How a confined channel adds to her resistance: the water that she displaces must run aft past her."""

import math

from sim.base.kernel import kernel
from sim.base.units import GRAVITY

MOST_RETURN_FLOW = 1.5  # our bound: a real channel is neither endless nor evenly filled by the flow
_CREEPING = 1e-3  # depth Froude number; keeps 0/0 away from a ship at rest


@kernel
def critical_froude(blockage: float) -> float:
    """The depth Froude number beyond which the water cannot get past her in a steady flow (Schijf 1949)."""
    return math.pow(2 * math.sin(math.asin(1 - blockage) / 3), 1.5)


@kernel
def return_flow_gain(speed: float, depth: float, blockage: float) -> float:
    """The water's speed past her over her own, from continuity and Bernoulli. It is held beyond critical speed."""
    if blockage <= 0:
        return 1.0
    froude = min(max(abs(speed) / math.sqrt(GRAVITY * depth), _CREEPING), critical_froude(blockage))
    # The slow root of F² w³ - (2 - 2 blockage + F²) w + 2 = 0.
    size = math.sqrt((2 * (1 - blockage) / froude**2 + 1) / 3)
    return min(2 * size * math.sin(math.asin(min(1 / (froude**2 * size**3), 1.0)) / 3), MOST_RETURN_FLOW)
