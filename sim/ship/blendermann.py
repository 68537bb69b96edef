"""The wind on a ship of a given type (Blendermann 1994), from which her tables are filled out too."""

import math

from sim.base.kernel import kernel
from sim.base.units import AIR_DENSITY
from sim.ship.model import Windage

CENTRE_SHIFT = 0.18  # of the length, toward the wind, for each radian off the beam


@kernel
def wind_forces(windage: Windage, from_ahead: float, from_starboard: float) -> tuple[float, float, float]:
    """Surge, sway and yaw."""
    square = from_ahead * from_ahead + from_starboard * from_starboard
    if square < 1e-12:
        return (0.0, 0.0, 0.0)
    end_drag = (windage.head_drag if from_ahead >= 0 else windage.stern_drag) * windage.frontal_area
    side_drag = windage.side_drag * windage.lateral_area
    slant = (2 * from_ahead * from_starboard / square) ** 2
    pressure = (
        0.5 * AIR_DENSITY * math.sqrt(square) / (1 - windage.cross_force / 2 * (1 - end_drag / side_drag) * slant)
    )
    sway = -pressure * side_drag * from_starboard
    centre = windage.centre_x + CENTRE_SHIFT * windage.length * math.atan2(from_ahead, abs(from_starboard))
    return (-pressure * end_drag * from_ahead, sway, sway * centre)
