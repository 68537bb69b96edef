"""The wind acts on her hull and upperworks as Blendermann (1994) gives, or by her own wind-tunnel table."""

import math

from sim.base.kernel import Floats, kernel, look_up
from sim.base.units import AIR_DENSITY
from sim.physics.forces.load import Load, Pose, along_ship
from sim.physics.state import Air
from sim.ship.aerodynamics import wind_forces
from sim.ship.model import WindageModel


@kernel
def apparent_wind(pose: Pose, air: Air) -> tuple[float, float]:
    """Return the parts of the wind on deck that come from ahead and from starboard."""
    x, y = along_ship(pose, air.north, air.east)
    return pose.u - x, pose.v - y


@kernel
def wind_load(windage: WindageModel, from_ahead: float, from_starboard: float) -> Load:
    surge, sway, yaw = wind_forces(windage, from_ahead, from_starboard)
    return Load(surge, sway, yaw)


@kernel
def tabled_load(table: Floats, from_ahead: float, from_starboard: float) -> Load:
    """Return the load from a table of loads over the dynamic pressure, for each degree of wind to starboard."""
    pressure = 0.5 * AIR_DENSITY * (from_ahead * from_ahead + from_starboard * from_starboard)
    angle, sided = math.degrees(math.atan2(abs(from_starboard), from_ahead)), math.copysign(pressure, from_starboard)
    return Load(pressure * look_up(table[0], angle), sided * look_up(table[1], angle), sided * look_up(table[2], angle))


@kernel
def air_load(windage: WindageModel, table: Floats, from_ahead: float, from_starboard: float) -> Load:
    """Return the wind's load, from her wind-tunnel table if she has one."""
    if len(table) > 0:
        return tabled_load(table, from_ahead, from_starboard)
    return wind_load(windage, from_ahead, from_starboard)
