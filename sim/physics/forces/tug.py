"""A tug pushing on her side or pulling on a line. The loss with speed is our estimate for an azimuth tug."""

import math

from sim.base.kernel import clamp, kernel, mix
from sim.physics.environment import Tug
from sim.physics.forces.load import Load, Motion, acting_at
from sim.physics.state import Towage
from sim.ship.model import Hull

FREE_RUNNING = 7.0  # m/s at which she has nothing left to pull with
SIDEWAYS = 3.8  # at which she needs all her power just to keep station abeam


@kernel
def tug_force(tug: Tug, towage: Towage, motion: Motion) -> tuple[float, float]:
    """Along the ship's axes."""
    away = 2 * towage.reach - 1  # out on her line she pulls, and close in she pushes
    x, y = away * tug.end * math.cos(towage.angle), away * math.sin(towage.angle)
    u, v = motion.u, motion.v + motion.r * tug.lead_x
    left = clamp(1 - (u * x + v * y) / FREE_RUNNING, 0.0, 1.0) * max(1 - ((v * x - u * y) / SIDEWAYS) ** 2, 0.0)
    return tug.bollard_pull * towage.power * left * x, tug.bollard_pull * towage.power * left * y


@kernel
def working_point(hull: Hull, tug: Tug, towage: Towage) -> tuple[float, float]:
    return mix(tug.push_x, tug.lead_x, towage.reach), (1 - towage.reach) * math.copysign(hull.beam / 2, towage.angle)


@kernel
def tug_load(hull: Hull, tug: Tug, towage: Towage, motion: Motion) -> Load:
    (x, y), (surge, sway) = working_point(hull, tug, towage), tug_force(tug, towage, motion)
    return acting_at(x, y, surge, sway)
