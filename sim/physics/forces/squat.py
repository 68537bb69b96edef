"""She squats as ICORELS (1980) gives for open water, and more in a canal or a trench by Huuska's factor (1976)."""

import math

import numpy as np

from sim.base.kernel import clamp, kernel, mix
from sim.base.units import GRAVITY
from sim.ship.model import HullModel

ICORELS = 2.4
HUUSKA_SLOPE, HUUSKA_BASE = 7.45, 0.76
# Huuska's K1 as cubics in the blockage, from the Finnish Transport Infrastructure Agency's fairway cards (dvk).
# We take them for trenches whose sides are 0.2, 0.4, 0.6 and 0.8 of the depth, the middles of their ranges.
TRENCH_CUBICS = np.array(
    [
        (0.46, 15.85, 124.06, -380.04),
        (0.21, 28.2, -53.17, 87.97),
        (1.1, -5.55, 167.76, -417.72),
        (0.82, 6.11, 16.9, -70.86),
    ]
)
CUBICS_TURN_AT = 0.25  # blockage; beyond it they fall
MOST_BLOCKAGE = 0.5  # our bound, for a lock or a dock
HIGHEST_FROUDE = 0.8  # of the depth; the formula has a pole at 1
EVEN_KEEL_BLOCK = 0.7  # fuller ships squat by the head and finer ones by the stern (Barrass 2004)
OTHER_END, MOST_DIFFERENCE = 40.0, 0.6  # the other end squats less by this times the square of the block's departure
TRIMMED = 1 / 500  # of her length: the trim that outweighs her form; our estimate
TRIMMED_DIFFERENCE = 0.1  # the least by which her higher end then squats less; our estimate


@kernel
def _blockage_share(row: int, blockage: float) -> float:
    """Return Huuska's 1 / K1, for banks as high as `row` fifths of the depth."""
    if row == 0:
        return 0.0
    if row > len(TRENCH_CUBICS):
        return 1.0
    cubic, s = TRENCH_CUBICS[row - 1], min(blockage, CUBICS_TURN_AT)
    return 1 / max(cubic[0] + s * (cubic[1] + s * (cubic[2] + s * cubic[3])), 1.0)


@kernel
def channel_factor(blockage: float, bank_height: float) -> float:
    """Return Huuska's Ks. The banks' height is a share of the depth: 0 in open water and 1 in a canal."""
    blockage, place = min(blockage, MOST_BLOCKAGE), bank_height * (len(TRENCH_CUBICS) + 1)
    felt = mix(_blockage_share(int(place), blockage), _blockage_share(int(place) + 1, blockage), place % 1)
    return max(HUUSKA_SLOPE * blockage * felt + HUUSKA_BASE, 1.0)


@kernel
def by_the_head(hull: HullModel) -> float:
    """Return the share by which the stern squats less than the bow, or minus that by which the bow squats less."""
    fullness = hull.block - EVEN_KEEL_BLOCK
    difference = min(OTHER_END * fullness**2, MOST_DIFFERENCE)
    trimmed = -math.copysign(max(difference, TRIMMED_DIFFERENCE), hull.trim)
    return mix(math.copysign(difference, fullness), trimmed, clamp(abs(hull.trim) / (TRIMMED * hull.length), 0.0, 1.0))


@kernel
def squat(hull: HullModel, speed: float, depth: float, in_channel: float) -> tuple[float, float]:
    """Return her squat at the bow and at the stern, given the channel's factor."""
    froude = min(abs(speed) / math.sqrt(GRAVITY * depth), HIGHEST_FROUDE)
    most = ICORELS * hull.volume / hull.length**2 * froude**2 / math.sqrt(1 - froude**2) * in_channel
    head = by_the_head(hull)
    return most * (1 + min(head, 0.0)), most * (1 - max(head, 0.0))
