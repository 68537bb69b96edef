"""The instructor's failures are caused and repaired here. The bridge discovers one only when it uses the gear."""

import math

from sim.base.errors import NotNow, OrderRefused
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, compass_degrees
from sim.orders import directives
from sim.orders.crew.towing import tug_at
from sim.orders.crew.vessel import Vessel
from sim.physics.couplings.towline import cast_off
from sim.physics.state import FULL_STARTING_AIR, FailingGear, Faults
from sim.ship.model import Ship

ALARMS = {  # in the order of `FailingGear`
    "rudder": "Rudder jammed",
    "steering pump": "One steering pump out",
    "power": "Blackout",
    "astern": "Engine will not go astern",
    "starting air": "No starting air",
    "bow thrust": "Bow thruster tripped",
    "stern thrust": "Stern thruster tripped",
}
_BITS = {name: 1 << gear for name, gear in zip(ALARMS, FailingGear, strict=True)}


def active_failures(faults: Faults) -> tuple[str, ...]:
    """Return the names of the failures that she has, in the order of ALARMS."""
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


def is_undiscovered(faults: Faults, name: str) -> bool:
    """Return whether she has that failure, and the bridge does not know it yet."""
    return bool(faults.undetected & _BITS[name])


def discovered_failures(faults: Faults) -> tuple[str, ...]:
    """Return the names of the failures that the bridge knows of."""
    return tuple(name for name in active_failures(faults) if not is_undiscovered(faults, name))


def possible_failures(ship: Ship) -> list[str]:
    """Return the names of the failures for which she has the gear."""
    model = ship.model
    fitted = {
        "astern": len(model.propellers) > 0,
        "starting air": model.engine.starts_on_air,
        "bow thrust": any(tunnel.x >= 0 for tunnel in model.thrusters),
        "stern thrust": any(tunnel.x < 0 for tunnel in model.thrusters),
    }
    return [name for name in ALARMS if fitted.get(name, True)]


def set_failure(vessel: Vessel, order: directives.Failure) -> str:
    faults, possible = vessel.live.faults, possible_failures(vessel.ship)
    if order.what not in (*possible, "all"):
        raise OrderRefused(f"She has no {order.what} to fail. Choose from: {', '.join(possible)}.")
    if order.what == "all":
        for name in possible:
            _repair(faults, name)
        faults.gyro_error = faults.gyro_drift = faults.offset_north = faults.offset_east = 0.0
        return "All failures cleared"
    if order.failed:
        _fail(faults, order.what)
        return ALARMS[order.what]
    _repair(faults, order.what)
    return f"{order.what.capitalize()} restored"


def repair_undiscovered(faults: Faults) -> None:
    """Make her as the bridge believes her to be, so that a prediction gives nothing away."""
    believed = faults.starts_believed if is_undiscovered(faults, "starting air") else faults.starts
    for name in ALARMS:
        if is_undiscovered(faults, name):
            _repair(faults, name)
    faults.starts, faults.gyro_drift = believed, 0.0


def _fail(faults: Faults, name: str) -> None:
    if name != "power" and name not in active_failures(faults):  # a blackout is noticed at once
        faults.undetected |= _BITS[name]
        if name == "starting air":
            faults.starts_believed = faults.starts
    setattr(faults, name.replace(" ", "_"), True)
    if name == "starting air":
        faults.starts = 0.0


def _repair(faults: Faults, name: str) -> None:
    faults.undetected &= ~_BITS[name]
    setattr(faults, name.replace(" ", "_"), False)
    if name == "starting air":
        faults.starts = FULL_STARTING_AIR


def set_gyro_error(faults: Faults, order: directives.GyroError) -> str:
    if order.degrees is not None:
        faults.gyro_error = order.degrees * DEGREE
    faults.gyro_drift = order.drift_deg_min * DEGREE_PER_MINUTE
    return gyro_words(faults.gyro_error / DEGREE, order.drift_deg_min) or "Gyro restored"


def gyro_words(error_deg: float, drift_deg_min: float) -> str:
    """Return the words for a gyro's error and drift, or "" if it has neither."""
    error = f"Gyro reads {abs(error_deg):.1f}° {'low' if error_deg < 0 else 'high'}"
    if drift_deg_min:
        return f"{error}, drifting {drift_deg_min:+g}° a minute"
    return error if error_deg else ""


def set_position_offset(faults: Faults, order: directives.PositionOffset) -> str:
    way = math.atan2(faults.offset_east, faults.offset_north) if order.to_deg is None else order.to_deg * DEGREE
    faults.offset_north = order.metres * math.cos(way) if order.metres else 0.0
    faults.offset_east = order.metres * math.sin(way) if order.metres else 0.0
    return offset_words(faults.offset_north, faults.offset_east) or "Position fixing restored"


def offset_words(north_m: float, east_m: float) -> str:
    """Return the words for a position offset, or "" if there is none."""
    if not (north_m or east_m):
        return ""
    way = round(compass_degrees(math.atan2(east_m, north_m))) % 360
    return f"Position offset {math.hypot(north_m, east_m):.0f} m to {way:03}°"


def part_towline(own_ship: Vessel, order: directives.PartTowline) -> str:
    towage = own_ship.live.towages[tug_at(own_ship, order.station)]
    if not towage.fast:
        raise NotNow(f"The {order.station} tug has no line to part.")
    cast_off(towage)
    return f"{order.station.capitalize()} tug's line parted"
