"""The gear that turns a rudder, no faster than its pumps allow."""

import math

from sim.base.kernel import approach, clamp, kernel
from sim.physics.state import Blade, Faults
from sim.ship.model import Rudder

EMERGENCY_POWER = 30.0  # seconds after a blackout until one pump runs again; SOLAS allows 45


@kernel
def pump_share(faults: Faults) -> float:
    """Of the gear's full speed."""
    if faults.rudder or (faults.power and faults.dark_for < EMERGENCY_POWER):
        return 0.0
    return 0.5 if faults.steering_pump or faults.power else 1.0


@kernel
def turn_blade(rudder: Rudder, blade: Blade, order: float, step: float) -> None:
    angle = approach(blade.angle, clamp(order, -rudder.max_angle, rudder.max_angle), rudder.rate * step)
    if angle != blade.angle:
        blade.angle, blade.sine, blade.cosine = angle, math.sin(angle), math.cos(angle)
