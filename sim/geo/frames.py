"""Where a hull lies on the earth, for those who work in plain Python."""

import cmath
import math

import numpy as np

from sim.base.kernel import Floats


def ship_to_earth(points: Floats, north: float, east: float, heading_deg: float) -> Floats:
    """Points of a ship, (x, y), as (north, east)."""
    cosine, sine = math.cos(math.radians(heading_deg)), math.sin(math.radians(heading_deg))
    return points @ np.array([[cosine, sine], [-sine, cosine]]) + (north, east)


def vector(size: float, toward_deg: float) -> complex:
    """Return a vector of this size and true direction, as north + east·j."""
    return cmath.rect(size, math.radians(toward_deg))
