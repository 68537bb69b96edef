"""Her roll in the waves, which builds up and dies away in its own time. It adds to the heel of wind and helm."""

import math

from sim.base.kernel import clamp, kernel, mix
from sim.base.units import GRAVITY
from sim.physics.sea.sea_state import Sea
from sim.ship.model import Hull

# Shares of critical damping: our estimates, for a hull with bilge keels.
AT_REST = 0.04
BY_SPEED = 0.2  # for each unit of Froude number
BY_AMPLITUDE = 0.35  # for each radian
GREATEST_ROLL = math.radians(35)
_STEPS_A_PERIOD = 60


@kernel
def natural_frequency(hull: Hull) -> float:
    return math.sqrt(hull.mass * GRAVITY * hull.gm / hull.roll_inertia)


@kernel
def roll_on(hull: Hull, sea: Sea, slope: float, speed: float, interval: float) -> None:
    """From the last survey's slope to this one."""
    natural = natural_frequency(hull)
    linear = 2 * natural * (AT_REST + BY_SPEED * abs(speed) / math.sqrt(GRAVITY * hull.length))
    quadratic = 3 * math.pi / 4 * BY_AMPLITUDE
    parts = int(_STEPS_A_PERIOD * interval * natural / math.tau) + 1
    step = interval / parts
    for part in range(parts):
        pull = natural * natural * (mix(sea.slope, slope, part / parts) - sea.roll)
        sea.roll_rate = (sea.roll_rate + pull * step) / (1 + (linear + quadratic * abs(sea.roll_rate)) * step)
        sea.roll = clamp(sea.roll + sea.roll_rate * step, -GREATEST_ROLL, GREATEST_ROLL)
    sea.slope = slope
