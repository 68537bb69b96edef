"""Values on a square mesh over the harbour."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import Floats, clamp, kernel, mix
from sim.base.kernel_records import Record

Raster = NDArray[np.float32]


class Mesh(Record):
    """Row 0, column 0 is at (north, east); rows run north and columns east."""

    north: float
    east: float
    cell: float


def mesh_over(bounds: Any, cell: float) -> tuple[Mesh, tuple[int, int]]:
    south, west, north, east = bounds
    return Mesh(north=south, east=west, cell=cell), (int((north - south) / cell) + 2, int((east - west) / cell) + 2)


def nodes(mesh: Mesh, shape: tuple[int, int]) -> Floats:
    """North and east of every node, along the last axis."""
    indices: Any = np.moveaxis(np.indices(shape), 0, -1)
    return indices * mesh.cell + (mesh.north, mesh.east)


@kernel
def sample(mesh: Mesh, raster: Raster, north: float, east: float) -> float:
    """Bilinear interpolation. Beyond the mesh its edge goes on, so that the edge of a chart is no shore."""
    y = clamp((north - mesh.north) / mesh.cell, 0.0, raster.shape[0] - 1.0001)
    x = clamp((east - mesh.east) / mesh.cell, 0.0, raster.shape[1] - 1.0001)
    row, column = int(y), int(x)
    south_side = mix(float(raster[row, column]), float(raster[row, column + 1]), x - column)
    north_side = mix(float(raster[row + 1, column]), float(raster[row + 1, column + 1]), x - column)
    return mix(south_side, north_side, y - row)
