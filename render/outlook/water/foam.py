"""Spreading patches of white water on a raster."""

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import Floats, compiled, kernel


@kernel
def spread(foam: NDArray[np.int32], patches: Floats) -> None:
    """Patches are in cells. The rim stays clear, since the water reads the raster as repeating."""
    for patch in patches:
        row, column, radius, white = patch[0], patch[1], max(patch[2], 1.0), 256 * patch[3]
        for r in range(max(int(row - radius), 1), min(int(row + radius) + 2, len(foam) - 2)):
            for c in range(max(int(column - radius), 1), min(int(column + radius) + 2, len(foam) - 2)):
                foam[r, c] = max(foam[r, c], int(white * (1 - ((r - row) ** 2 + (c - column) ** 2) / radius**2)))


spread_compiled = compiled(spread)
