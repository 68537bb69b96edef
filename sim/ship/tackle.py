"""Her lines and anchors are sized from the equipment number of the classification societies (IACS UR A1 and A2).

The formulas are our own fits to the rules' tables as we recall them, and are unverified.
"""

import math
from collections.abc import Sequence

import numpy as np

from sim.base.kernel import Floats
from sim.base.kernel_records import record_array
from sim.base.units import GRAVITY
from sim.ship.description import ShipDescription
from sim.ship.model import Fairlead, Tackle

LINES = ("head line", "forward breast line", "forward spring", "aft spring", "aft breast line", "stern line")
_LEADS = ((0.475, 0.16), (0.41, 0.0), (0.36, -0.2), (-0.36, 0.2), (-0.43, 0.0), (-0.485, -0.16))  # in lengths
_SMALLEST_CLASSED = 30.0  # metres; a smaller vessel gets the tackle of one this long, scaled down
_IN_WATER = 0.87  # of steel's weight
_PARTS_PER_LINE = 2  # each named line is doubled up
_CHAIN_GRADE = 13.7  # grade 2 stud link breaks at this times d² (44 - 0.08 d) newtons, with d in millimetres
_THICKEST_CHAIN = 162.0  # the end of the rules' table; a thicker one is taken to bear the same stress
_BRAKE_SHARE = 0.45  # of the cable's breaking load, where a stopper is fitted (IACS UR A3, 3.1.5)


def half_breadth(outline: Floats, x: float) -> float:
    """Return the half-breadth of her deck at x."""
    return float(np.interp(x, *outline[: len(outline) // 2][::-1].T))


def tackle_of(ship: ShipDescription, outline: Floats) -> Tackle:
    hull, windage = ship.hull, ship.windage
    size = min(hull.length_m / _SMALLEST_CLASSED, 1.0)
    number = (hull.displacement_t ** (2 / 3) + 2 * windage.frontal_area_m2 + windage.lateral_area_m2 / 10) / size**2
    hawse = 0.46 * hull.length_overall_m
    diameter = 1.55 * math.sqrt(number)
    strength = _CHAIN_GRADE * diameter**2 * (44 - 0.08 * min(diameter, _THICKEST_CHAIN)) * size**3
    return Tackle(
        line_strength=_PARTS_PER_LINE * (1000 * 0.22 * number + 25 * windage.lateral_area_m2 / size**2) * size**3,
        line_reach=max(45 * size, 1.3 * hull.beam_m),
        anchor_weight=_IN_WATER * GRAVITY * 3 * number * size**3,
        chain_weight=_IN_WATER * GRAVITY * 0.0219 * diameter**2 * size**2,
        chain_length=min(45 * number**0.25, 385) * size,
        chain_strength=strength,
        brake_holding=_BRAKE_SHARE * strength,
        hawse_x=hawse,
        hawse_y=half_breadth(outline, hawse),
    )


def fairleads(length_overall: float, outline: Floats) -> Sequence[Fairlead]:
    leads = [
        Fairlead(x=x * length_overall, y=half_breadth(outline, x * length_overall), lead=lead * length_overall)
        for x, lead in _LEADS
    ]
    return record_array(Fairlead, leads, frozen=True)
