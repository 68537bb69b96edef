"""A harbour file does not say what fenders a quay has, so every wall has those that would suit the ship."""

import math

from sim.base.kernel import kernel

_STROKE_AT_100_M = 0.9  # our estimate, which makes it 1.6 m for the largest tankers


@kernel
def fender_stroke(length: float) -> float:
    """How far the fenders stand out from a wall, and so how far they can give, for a ship of this length."""
    size = length / 100
    return _STROKE_AT_100_M * min(math.sqrt(size), size)
