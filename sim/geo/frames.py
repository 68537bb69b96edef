"""This module turns a ship's frame into the earth's, for code that is not compiled."""

import cmath
import math

import numpy as np

from sim.base.kernel import Floats


def ship_to_earth(points: Floats, north: float, east: float, heading_deg: float) -> Floats:
    """Return points of a ship, which are rows of x and y, as rows of north and east."""
    cosine, sine = math.cos(math.radians(heading_deg)), math.sin(math.radians(heading_deg))
    return points @ np.array([[cosine, sine], [-sine, cosine]]) + (north, east)


def vector(size: float, toward_deg: float) -> complex:
    """Return a vector of this size and true direction, as north + east·j."""
    return cmath.rect(size, math.radians(toward_deg))
