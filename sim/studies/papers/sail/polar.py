"""A sailing ship's steady speed on every course, and what she makes good by tacking (Wagner 1967)."""

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from sim.base.errors import InputError
from sim.ship.build import load_ship
from sim.ship.model import Ship
from sim.studies.papers.balance import Balance, Steady

Polar = Mapping[float, Steady | None]
"""By the true wind's angle off her track, in degrees. None where she cannot sail."""

COURSES = (*range(30, 90, 5), *range(90, 181, 15))
_EASIEST = 120  # the course from which the others are worked out, each from its neighbour
_WIND_PROFILE = 0.11  # the power of height to which the wind grows over the sea


def load_sailing_ship(name: str) -> Ship:
    own = Path(__file__).parent / f"{name.lower().replace('ö', 'o').replace('oe', 'o')}.toml"
    ship = load_ship(own if name.isalpha() and len(name) < 30 and own.exists() else name)
    if ship.description.sails is None:
        raise InputError(f"{name}: has no sails. Add a [sails] table to her file, or try barque or prolss.")
    if not ship.description.rudders:
        raise InputError(f"{name}: rudders: she has none to balance her sails with. Give her one.")
    return ship


def wind_at_sails(ship: Ship, force: float) -> float:
    """In m/s. A Beaufort force is a speed at 10 m."""
    height = ship.description.sails.centre_height_m if ship.description.sails else 10.0
    return float(0.836 * force**1.5 * (height / 10) ** _WIND_PROFILE)


def speed_polar(ship: Ship, wind: float, *more_courses: float) -> Polar:
    """Under sail alone, in a true wind of this many m/s."""
    balance, courses = Balance(ship, under_sail=True), sorted({*COURSES, *more_courses})
    polar: dict[float, Steady | None] = dict.fromkeys(courses)
    first = Steady(min(0.5 * wind, ship.model.hull.service_speed), 0.03, -0.03)
    for side in ([c for c in courses if c >= _EASIEST], [c for c in courses[::-1] if c < _EASIEST]):
        guess, misses = polar[_EASIEST] or first, 0
        for course in side if wind > 0 else ():
            angle = math.radians(course)
            found = balance.solve(wind, angle, guess) or balance.solve(wind, angle, first)
            polar[course], guess, misses = found, found or guess, 0 if found else misses + 1
            if misses > 1 and course < 70:
                break
    return polar


def made_good(polar: Polar, toward_deg: float) -> float:
    """Her best speed toward a mark this far off the wind: straight, or on any two courses in turn."""
    legs = [(steady.speed, math.radians(course)) for course, steady in polar.items() if steady]
    if not legs:
        return 0.0
    speed, course = np.array(legs + [(speed, -course) for speed, course in legs]).T
    off = course - math.radians(toward_deg)
    along, across = speed * np.cos(off), speed * np.sin(off)
    right, left = across > 1e-9, across < -1e-9
    # The time on each leg is such that what she goes to one side she comes back from the other.
    share = -across[left] / (across[right, None] - across[left])
    tacking = share * along[right, None] + (1 - share) * along[left]
    return float(max(tacking.max(initial=0), along[~(right | left)].max(initial=0)))
