"""The helmsman, who can hold a rudder angle, a heading or a rate of turn."""

import math

from sim.base.kernel import clamp, kernel
from sim.physics.forces.load import Motion
from sim.physics.state import Helm, Steering
from sim.ship.model import Hull

# Gains, with time counted in ship lengths sailed, so that they suit any ship at any speed.
TURN_PER_ERROR = 0.9
FASTEST_TURN = 0.33  # radians for each length sailed
RUDDER_PER_TURN = 4.0
TRIM_GAIN = 1.2  # how fast he learns the standing helm that wind or a bank calls for
STEERAGE_WAY = 0.15  # of service speed; he steers as if she never went slower


@kernel
def steer(hull: Hull, helm: Helm, heading: float, motion: Motion, flow: float, most: float, step: float) -> None:
    """`flow` is the water's speed past the rudder: with it reversed, so is the helm."""
    if helm.mode == Steering.BY_ORDER.value:
        return
    lengths_per_second = max(abs(motion.u), STEERAGE_WAY * hull.service_speed) / hull.length
    wanted = helm.target / lengths_per_second
    if helm.mode == Steering.HEADING.value:
        error = (helm.target - heading + math.pi) % (2 * math.pi) - math.pi
        wanted = clamp(TURN_PER_ERROR * error, -FASTEST_TURN, FASTEST_TURN)
    shortfall = wanted - motion.r / lengths_per_second
    rudder = RUDDER_PER_TURN * shortfall + helm.standing
    if abs(rudder) < most:
        helm.standing += TRIM_GAIN * clamp(shortfall, -0.05, 0.05) * lengths_per_second * step
    helm.order = clamp(rudder if flow >= 0 else -rudder, -most, most)
