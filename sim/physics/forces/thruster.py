"""A tunnel thruster pushes her sideways (Zhao 1988, chapter 6, after Brix, Chislett and Björheden, and Meyer)."""

import math

from sim.base.kernel import clamp, kernel
from sim.base.units import WATER_DENSITY
from sim.physics.forces.load import Load, Motion
from sim.ship.model import ThrusterModel

# The regression's moment is least here and then recovers, as in the tank. A real tunnel starves at such speeds,
# so beyond it the force is let go on fading.
WEAKEST_RATIO = 0.45


@kernel
def jet_speed(thruster: ThrusterModel, still_thrust: float) -> float:
    return math.sqrt(4 * abs(still_thrust) / (WATER_DENSITY * math.pi * thruster.diameter**2))


@kernel
def speed_ratio(thruster: ThrusterModel, motion: Motion, jet: float) -> float:
    """Return her speed over the jet's (6.3), positive when the thruster's end of the ship leads (6.6)."""
    return (motion.u if thruster.x >= 0 else -motion.u) / jet


@kernel
def force_factor(ratio: float) -> float:
    """Return the share of the side force that is left at a speed ratio (Zhao's 6.4)."""
    if ratio >= 0.15:
        return 1 / (-7.440 * ratio**2 + 10.610 * ratio - 0.350)
    if ratio >= -0.15:
        return 1 - (3.066 if ratio >= 0 else 4.228) * ratio**2
    return 1 / (-1.863 * ratio**2 - 2.174 * ratio + 0.821)


@kernel
def lever_factor(ratio: float) -> float:
    """Return the factor on its lever (6.5). The jet bends aft and sucks at the hull, losing more force than moment."""
    if ratio >= 0.2:
        return 3.018 * ratio**2 + 1
    if ratio >= 0:
        return (1 - 6.011 * ratio**2) / force_factor(ratio)
    return 0.714 * ratio + 1


@kernel
def thruster_load(thruster: ThrusterModel, motion: Motion, setting: float) -> Load:
    """Return the side force of a tunnel thruster, which fades as the ship gathers way."""
    if abs(setting) < 1e-9:
        return Load(0.0, 0.0, 0.0)
    still_thrust = setting * thruster.max_thrust
    jet = jet_speed(thruster, still_thrust)
    ratio = speed_ratio(thruster, motion, jet)
    # Water that already runs into the tunnel, as her end swings its way, is given less momentum.
    inflow = clamp(math.copysign(1.0, setting) * (motion.v + motion.r * thruster.x) / jet, -0.3, 0.5)
    held = clamp(ratio, -WEAKEST_RATIO, WEAKEST_RATIO)
    side = still_thrust * (1 - inflow) * force_factor(held) * WEAKEST_RATIO / max(abs(ratio), WEAKEST_RATIO)
    return Load(surge=0.0, sway=side, yaw=side * thruster.x * lever_factor(held))
