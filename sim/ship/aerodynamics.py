"""The wind's load comes from Blendermann's formula (1994), or from tables of her wind-tunnel figures and sail polar.

Each table holds surge, sway and yaw over the wind's dynamic pressure, for every degree of apparent wind to starboard.
"""

import math

import numpy as np

from sim.base.kernel import Floats, kernel
from sim.base.units import AIR_DENSITY
from sim.files.document import Document
from sim.ship import description as file
from sim.ship.model import WindageModel

CENTRE_SHIFT = 0.18  # of the length, toward the wind, for each radian off the beam
NO_TABLE = np.zeros((0, 181))
_DEGREES = np.arange(181.0)
_ANGLES = np.radians(_DEGREES)
_FADE_DEG = 30.0  # beyond the measured angles, over which the estimate takes over
_HULL_GLIDE = 0.15  # what the crew reckon side force costs in resistance; Wagner (1972) has 0.13 to 0.19 at 6° of drift
_IN_IRONS_DEG = 15.0  # within this of the wind's eye her yards are on neither tack


@kernel
def wind_forces(windage: WindageModel, from_ahead: float, from_starboard: float) -> tuple[float, float, float]:
    """Return the wind's surge, sway and yaw on a ship of her type, by Blendermann's formula."""
    square = from_ahead * from_ahead + from_starboard * from_starboard
    if square < 1e-12:
        return (0.0, 0.0, 0.0)
    end_drag = (windage.head_drag if from_ahead >= 0 else windage.stern_drag) * windage.frontal_area
    side_drag = windage.side_drag * windage.lateral_area
    slant = (2 * from_ahead * from_starboard / square) ** 2
    divisor = 1 - windage.cross_force / 2 * (1 - end_drag / side_drag) * slant
    pressure = 0.5 * AIR_DENSITY * math.sqrt(square) / divisor
    sway = -pressure * side_drag * from_starboard
    centre = windage.centre_x + CENTRE_SHIFT * windage.length * math.atan2(from_ahead, abs(from_starboard))
    return (-pressure * end_drag * from_ahead, sway, sway * centre)


def _check_table(
    document: Document, place: tuple[str, str], angles: tuple[float, ...], **lists: tuple[float, ...]
) -> None:
    if len(angles) < 2 or not file.is_rising(angles):
        raise document.error(place, "needs two or more angles. Give them in rising order.")
    for key, values in lists.items():
        if len(values) != len(angles):
            raise document.error((place[0], key), f"has {len(values)} entries. Give one for each of {place[1]}.")


def wind_table(given: file.Windage, windage: WindageModel, document: Document) -> Floats:
    """Return the table of her wind-tunnel figures, filled out by the formula, or an empty one."""
    if not (given.angle_deg or given.c_x or given.c_y or given.c_n):
        return NO_TABLE
    angles = given.angle_deg
    _check_table(document, ("windage", "angle_deg"), angles, c_x=given.c_x, c_y=given.c_y, c_n=given.c_n or angles)
    if angles[0] != 0:
        raise document.error(("windage", "angle_deg"), "lacks the head wind. Begin it at 0.")
    if given.c_x[0] >= 0:
        raise document.error(("windage", "c_x"), "has a head wind driving her ahead. Count the force positive ahead.")
    estimate = np.array([wind_forces(windage, np.cos(angle), np.sin(angle)) for angle in _ANGLES]).T / (AIR_DENSITY / 2)
    nearest = np.clip(_DEGREES, angles[0], angles[-1])
    weight = np.maximum(1 - np.abs(_DEGREES - nearest) / _FADE_DEG, 0)

    def joined(estimated: Floats, coefficients: tuple[float, ...], scale: float) -> Floats:
        measured = scale * np.interp(_DEGREES, angles, coefficients)
        return np.asarray(estimated + weight * (measured - np.interp(nearest, _DEGREES, estimated)))

    surge = joined(estimate[0], given.c_x, windage.lateral_area)
    sway = joined(estimate[1], given.c_y, -windage.lateral_area)
    yaw = sway * (windage.centre_x + CENTRE_SHIFT * windage.length * (np.pi / 2 - _ANGLES))
    if given.c_n:
        yaw = joined(yaw, given.c_n, -windage.lateral_area * windage.length)
    table = np.array([surge, sway, yaw])
    table[1:, [0, -1]] = 0  # one table serves both sides, so she is symmetric
    return table


def sail_table(sails: file.Sails | None, length: float, document: Document) -> Floats:
    """Return the table of her sails, with the yards braced for the most drive less what the side force costs."""
    if sails is None:
        return NO_TABLE
    _check_table(document, ("sails", "attack_deg"), sails.attack_deg, lift=sails.lift, drag=sails.drag)
    attack = _DEGREES[:, None] - np.linspace(sails.sharpest_deg, 90, 121)
    acute = np.minimum(np.abs(attack), 180 - np.abs(attack))
    lift = np.interp(acute, sails.attack_deg, sails.lift) * np.sign(attack) * np.sign(90 - np.abs(attack))
    drag = np.interp(acute, sails.attack_deg, sails.drag)
    sine, cosine = np.sin(_ANGLES)[:, None], np.cos(_ANGLES)[:, None]
    drive, side = lift * sine - drag * cosine, lift * cosine + drag * sine
    best = np.arange(len(_DEGREES)), np.argmax(drive - _HULL_GLIDE * np.abs(side), axis=1)
    sway = -side[best] * np.minimum(np.minimum(_DEGREES, 180 - _DEGREES) / _IN_IRONS_DEG, 1)
    centre = sails.centre_x_m + CENTRE_SHIFT * length * np.maximum(np.pi / 2 - _ANGLES, 0)
    return np.asarray(sails.area_m2 * np.array([drive[best], sway, sway * centre]))
