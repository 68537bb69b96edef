"""This module finds the engine setting for a steady speed on a straight course, and the speed for a setting."""

import math

from sim.base.roots import bisect
from sim.physics.forces.hull import hull_load
from sim.physics.forces.load import Motion
from sim.physics.forces.stern import stern_loads
from sim.physics.forces.wind import air_load
from sim.physics.state import VesselState, new_vessel_state
from sim.physics.surroundings.depth import look_up_coefficients
from sim.ship.model import Model

HIGHEST_SETTING = 3.0


def run_engines_at(model: Model, live: VesselState, setting: float) -> None:
    """Have the shafts already turning as ordered."""
    for screw, shaft in zip(model.propellers, live.shafts, strict=True):
        shaft.setting = setting
        shaft.demand, shaft.pitch = (1.0, setting) if screw.controllable else (setting, 1.0)
        shaft.revs = shaft.demand * model.engine.service_revs
        shaft.running = int(math.copysign(1, shaft.demand)) if shaft.demand else 0


def _straight_drag(model: Model, live: VesselState, speed: float) -> float:
    """Return the surge force of water and still air."""
    air = air_load(model.windage, model.wind_table, speed, 0.0)
    return hull_load(model, live, Motion(speed, 0.0, 0.0)).surge + air.surge


def _straight_push(model: Model, live: VesselState, speed: float, setting: float) -> float:
    run_engines_at(model, live, setting)
    return stern_loads(model, live, Motion(speed, 0.0, 0.0))[0].surge


def hold_speed(model: Model, live: VesselState, speed: float) -> float:
    """Set the shafts for a speed at the depth last surveyed, and return the setting."""
    most = 1.0 if any(screw.controllable for screw in model.propellers) else HIGHEST_SETTING
    drag = _straight_drag(model, live, speed)
    setting = (
        bisect(lambda tried: drag + _straight_push(model, live, speed, tried), -most, most, halvings=40)
        if speed
        else 0.0
    )
    run_engines_at(model, live, setting)
    return setting


def steady_speed(model: Model, setting: float) -> float:
    """Return the speed at which a setting drives her in deep water."""
    live, most = new_vessel_state(model), 2 * model.hull.service_speed
    look_up_coefficients(model.by_depth, 0.0, live.coefficients)
    return bisect(
        lambda speed: -_straight_drag(model, live, speed) - _straight_push(model, live, speed, setting),
        -most,
        most,
        halvings=14,
    )
