"""Values on a square mesh over the harbour."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from sim.base.kernel import Floats, clamp, kernel, mix
from sim.base.kernel_records import Record

Raster = NDArray[np.float32]


class SquareMesh(Record):
    """Row 0, column 0 is at (north, east); rows run north and columns east."""

    north: float
    east: float
    cell: float


def mesh_over(bounds: Any, cell: float) -> tuple[SquareMesh, tuple[int, int]]:
    south, west, north, east = bounds
    return SquareMesh(north=south, east=west, cell=cell), (
        int((north - south) / cell) + 2,
        int((east - west) / cell) + 2,
    )


def nodes(mesh: SquareMesh, shape: tuple[int, int]) -> Floats:
    """North and east of every node, along the last axis."""
    indices: Any = np.moveaxis(np.indices(shape), 0, -1)
    return indices * mesh.cell + (mesh.north, mesh.east)


@kernel
def sample(mesh: SquareMesh, raster: Raster, north: float, east: float) -> float:
    """Bilinear interpolation. Beyond the mesh its edge goes on, so that the edge of a chart is no shore."""
    y = clamp((north - mesh.north) / mesh.cell, 0.0, raster.shape[0] - 1.0001)
    x = clamp((east - mesh.east) / mesh.cell, 0.0, raster.shape[1] - 1.0001)
    row, column = int(y), int(x)
    south_side = mix(float(raster[row, column]), float(raster[row, column + 1]), x - column)
    north_side = mix(float(raster[row + 1, column]), float(raster[row + 1, column + 1]), x - column)
    return mix(south_side, north_side, y - row)


# JOINED Shapes drawn onto the nodes of a mesh.


def rasterise(shapes: Sequence[Any], values: Sequence[float], mesh: SquareMesh, shape: tuple[int, int]) -> Raster:
    """The greatest value of those at each node, or 0. Their edges are drawn too, so that no thin one is missed."""
    image = Image.new("F", shape[::-1])
    pen = ImageDraw.Draw(image)
    for index in np.argsort(values, kind="stable"):
        one, value = shapes[index], float(values[index])
        if one.geom_type != "Polygon":
            pen.line(_node_indices(one, mesh), value)
        elif not shapely.get_num_interior_rings(one):
            pen.polygon(_node_indices(one, mesh), value)
        else:
            mask = Image.new("1", image.size)
            for number, ring in enumerate(shapely.get_rings(one)):
                ImageDraw.Draw(mask).polygon(_node_indices(ring, mesh), int(number == 0), outline=1)
            image.paste(value, mask=mask)
    return np.array(image)


def _node_indices(shape: Any, mesh: SquareMesh) -> list[int]:
    cells = np.rint((shapely.get_coordinates(shape) - (mesh.north, mesh.east)) / mesh.cell)
    return cells[:, ::-1].astype(int).ravel().tolist()
