"""The helmsman, who can hold a rudder angle, a heading or a rate of turn."""

import math

from sim.base.kernel import clamp, kernel, wrapped
from sim.base.units import DEGREE
from sim.physics.forces.load import Motion
from sim.physics.state import Helm, Steering
from sim.ship.model import Hull

# Gains, with time counted in ship lengths sailed, so that they suit any ship at any speed.
TURN_PER_ERROR = 0.9
FASTEST_TURN = 0.33  # radians for each length sailed
RUDDER_PER_TURN = 4.0
TRIM_GAIN = 1.2  # how fast he learns the standing helm that wind or a bank calls for
STEERAGE_WAY = 0.15  # of service speed; he steers as if she never went slower
ALLOWANCE = 1 * DEGREE  # that he keeps in hand, when told to go nothing to one side
KEENNESS = 3.0  # how much more helm he then gives against a swing to that side


@kernel
def steer(hull: Hull, helm: Helm, heading: float, motion: Motion, flow: float, most: float, step: float) -> None:
    """`flow` is the water's speed past the rudder: with it reversed, so is the helm."""
    if helm.mode == Steering.BY_ORDER.value:
        return
    lengths_per_second = max(abs(motion.u), STEERAGE_WAY * hull.service_speed) / hull.length
    wanted = helm.target / lengths_per_second
    if helm.mode == Steering.HEADING.value:
        wanted = clamp(TURN_PER_ERROR * left_to_turn(helm, heading), -FASTEST_TURN, FASTEST_TURN)
    shortfall = wanted - motion.r / lengths_per_second
    keenness = KEENNESS if shortfall * helm.barred < 0 else 1.0
    rudder = keenness * RUDDER_PER_TURN * shortfall + helm.standing
    if abs(rudder) < most:
        helm.standing += TRIM_GAIN * clamp(shortfall, -0.05, 0.05) * lengths_per_second * step
    helm.order = clamp(rudder if flow >= 0 else -rudder, -most, most)


@kernel
def left_to_turn(helm: Helm, heading: float) -> float:
    """The shorter way round, unless a way was named and she has yet to come near."""
    error = helm.target - heading
    if helm.is_way_named and abs(error) > math.pi / 2:
        return error
    helm.is_way_named = False
    return wrapped(error) - helm.barred * ALLOWANCE
