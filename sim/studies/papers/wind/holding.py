"""These functions find whether a ship holds her course in a wind, with her engines set for service speed in a calm."""

import math

from sim.base.units import KNOT
from sim.ship.model import Ship
from sim.studies.papers.balance import ForceBalance, SteadyCourse

STRONGEST_KN = 150.0
_FINEST_KN = 0.25


def _raise_wind(ship: Ship, course_deg: float, until_kn: float) -> tuple[float, SteadyCourse]:
    """Raise the wind from a calm for as long as she holds her course. Return the last wind, and her state in it."""
    balance, course = ForceBalance(ship, setting=1.0), math.radians(course_deg)
    wind, step, steady = 0.0, 16.0, SteadyCourse(ship.model.hull.service_speed, 0.0, 0.0)
    while wind < until_kn and step >= _FINEST_KN:
        stronger = min(wind + step, until_kn)
        if found := balance.solve(stronger * KNOT, course, steady):
            wind, steady = stronger, found
        else:
            step /= 2
    return wind, steady


def hold_course(ship: Ship, wind_kn: float, course_deg: float) -> SteadyCourse | None:
    """Return how she sails with the true wind this far to starboard of her track, or None if she cannot hold it."""
    reached, steady = _raise_wind(ship, course_deg, wind_kn)
    return steady if reached == wind_kn else None


def limiting_wind_kn(ship: Ship, course_deg: float) -> float | None:
    """Return the strongest wind in which she holds that course, or None if she holds it up to STRONGEST_KN."""
    reached, _ = _raise_wind(ship, course_deg, STRONGEST_KN)
    return reached if reached < STRONGEST_KN else None
