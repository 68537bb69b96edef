"""A scan is all that passes from the sensor to the tracker. Both know the sizes of its errors, which are given here.

The errors are those of IMO's ARPA standard, Resolution A.422(XI), as printed in 33 CFR 164.38, appendix A.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.units import DEGREE, KNOT, MILE

RealArray = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
BoolArray = NDArray[np.bool_]
IndexArray = NDArray[np.intp]

SCAN_S = 3.0

# Standard deviations
GLINT_ALONG, GLINT_ACROSS = 30.0 / 200.0, 1.0  # as a share of the target's length; in metres
PULSE_SHAPE = 20.0
BEAM_SHAPE, ENCODER, GYRO_NOISE = 0.05 * DEGREE, 0.03 * DEGREE, 0.12 * DEGREE
LOG_NOISE = 0.2 / 3 * KNOT
# Uniform, to so much either way
RANGE_STEP = 0.01 * MILE
BACKLASH, BEARING_STEP = 0.5 * DEGREE, 0.01 * DEGREE
# Steady
GYRO_BIAS, LOG_BIAS = 0.5 * DEGREE, 0.5 * KNOT

RANGE_ERROR = math.sqrt(PULSE_SHAPE**2 + RANGE_STEP**2 / 3)
BEARING_ERROR = math.sqrt(BEAM_SHAPE**2 + ENCODER**2 + GYRO_NOISE**2 + (BACKLASH**2 + BEARING_STEP**2) / 3)

# Echoes that are closer than both of these run into one.
RANGE_RESOLUTION, BEAM_WIDTH = 40.0, 1.2 * DEGREE


class Scan(NamedTuple):
    """A scan is one turn of the scanner. Nothing in it tells which echo is what."""

    t_s: float
    ranges: RealArray
    bearings: RealArray  # in radians from her bow
    heading: float  # by her compass
    log: complex  # her speed over the ground, ahead and to starboard
