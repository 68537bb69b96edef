"""Holding a course in a wind, with the engines set as for service speed in a calm."""

import math

from sim.base.units import KNOT
from sim.ship.model import Ship
from sim.studies.papers.balance import Balance, Steady

STRONGEST_KN = 150.0
_FINEST_KN = 0.25


def _freshen(ship: Ship, course_deg: float, until_kn: float) -> tuple[float, Steady]:
    """Let the wind rise from a calm for as long as she holds her course. Gives the last wind, and how she lay in it."""
    balance, course = Balance(ship, setting=1.0), math.radians(course_deg)
    wind, step, steady = 0.0, 16.0, Steady(ship.model.hull.service_speed, 0.0, 0.0)
    while wind < until_kn and step >= _FINEST_KN:
        stronger = min(wind + step, until_kn)
        if found := balance.solve(stronger * KNOT, course, steady):
            wind, steady = stronger, found
        else:
            step /= 2
    return wind, steady


def hold_course(ship: Ship, wind_kn: float, course_deg: float) -> Steady | None:
    """With the true wind this far to starboard of her track. None if she cannot."""
    reached, steady = _freshen(ship, course_deg, wind_kn)
    return steady if reached == wind_kn else None


def limiting_wind_kn(ship: Ship, course_deg: float) -> float | None:
    """The strongest wind in which she holds that course. None if she holds it in any up to STRONGEST_KN."""
    reached, _ = _freshen(ship, course_deg, STRONGEST_KN)
    return reached if reached < STRONGEST_KN else None
