"""Causing and clearing failures."""

from sim import orders
from sim.base.errors import OrderRefused
from sim.orders.crew.vessel import Vessel
from sim.physics.state import FULL_AIR, Faults
from sim.ship.model import Ship

ALARMS = {
    "rudder": "Rudder jammed",
    "steering pump": "One steering pump out",
    "power": "Blackout",
    "astern": "Engine will not go astern",
    "starting air": "No starting air",
    "bow thrust": "Bow thruster tripped",
    "stern thrust": "Stern thruster tripped",
}


def failures_of(faults: Faults) -> tuple[str, ...]:
    """Their names, in the order of ALARMS."""
    standing = (
        faults.rudder,
        faults.steering_pump,
        faults.power,
        faults.astern,
        faults.starts < 1,
        faults.bow_thrust,
        faults.stern_thrust,
    )
    return tuple(name for name, stands in zip(ALARMS, standing, strict=True) if stands)


def possible_failures(ship: Ship) -> list[str]:
    model = ship.model
    fitted = {
        "astern": len(model.propellers) > 0,
        "starting air": model.engine.starts_on_air,
        "bow thrust": any(tunnel.x >= 0 for tunnel in model.thrusters),
        "stern thrust": any(tunnel.x < 0 for tunnel in model.thrusters),
    }
    return [name for name in ALARMS if fitted.get(name, True)]


def set_failure(vessel: Vessel, order: orders.Failure) -> str:
    faults, possible = vessel.live.faults, possible_failures(vessel.ship)
    if order.what not in (*possible, "all"):
        raise OrderRefused(f"She has no {order.what} to fail. Choose from: {', '.join(possible)}.")
    for name in possible if order.what == "all" else [order.what]:
        if name == "starting air":
            faults.starting_air, faults.starts = order.failed, 0.0 if order.failed else FULL_AIR
        else:
            setattr(faults, name.replace(" ", "_"), order.failed)
    if order.what == "all":
        return "All failures cleared"
    return ALARMS[order.what] if order.failed else f"{order.what.capitalize()} restored"
