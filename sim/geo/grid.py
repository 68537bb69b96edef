"""This module holds values on a square mesh over the harbour, samples them, and rasterises shapes onto the mesh."""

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
    """Return a mesh that covers south, west, north and east bounds, and its numbers of rows and columns."""
    south, west, north, east = bounds
    shape = int((north - south) / cell) + 2, int((east - west) / cell) + 2
    return SquareMesh(north=south, east=west, cell=cell), shape


def nodes(mesh: SquareMesh, shape: tuple[int, int]) -> Floats:
    """Return the north and east of every node, along the last axis."""
    indices: Any = np.moveaxis(np.indices(shape), 0, -1)
    return indices * mesh.cell + (mesh.north, mesh.east)


@kernel
def sample(mesh: SquareMesh, raster: Raster, north: float, east: float) -> float:
    """Interpolate a raster bilinearly. Beyond the mesh its edge values hold, so that a chart's edge is no shore."""
    y = clamp((north - mesh.north) / mesh.cell, 0.0, raster.shape[0] - 1.0001)
    x = clamp((east - mesh.east) / mesh.cell, 0.0, raster.shape[1] - 1.0001)
    row, column = int(y), int(x)
    south_side = mix(float(raster[row, column]), float(raster[row, column + 1]), x - column)
    north_side = mix(float(raster[row + 1, column]), float(raster[row + 1, column + 1]), x - column)
    return mix(south_side, north_side, y - row)


def nodes_inside(polygon: Any, mesh: SquareMesh) -> tuple[tuple[slice, slice], NDArray[np.bool_]]:
    """Return the window of the mesh around a polygon, and which nodes of that window are inside the polygon."""
    rings = _pixel_lines(polygon, mesh)
    low, high = rings[0].min(axis=0), rings[0].max(axis=0) + 1
    mask = _polygon_mask([ring - low for ring in rings], tuple((high - low).tolist()), with_hole_edges=False)
    return (slice(low[1], high[1]), slice(low[0], high[0])), np.asarray(mask)


def rasterise(shapes: Sequence[Any], values: Sequence[float], mesh: SquareMesh, shape: tuple[int, int]) -> Raster:
    """Return at each node the greatest value of the shapes there, or 0. Edges count, so no thin shape is missed."""
    image = Image.new("F", shape[::-1])
    pen = ImageDraw.Draw(image)
    for index in np.argsort(values, kind="stable"):
        lines, value = _pixel_lines(shapes[index], mesh), float(values[index])
        if shapes[index].geom_type != "Polygon":
            pen.line(lines[0].ravel().tolist(), value)
        elif len(lines) == 1:  # far quicker than a mask
            pen.polygon(lines[0].ravel().tolist(), value)
        else:
            image.paste(value, mask=_polygon_mask(lines, image.size, with_hole_edges=True))
    return np.array(image)


def _pixel_lines(shape: Any, mesh: SquareMesh) -> list[NDArray[np.intp]]:
    """Return each ring of a polygon, or else the shape's one line, as the column and row of the nearest nodes."""
    lines = shapely.get_rings(shape) if shapely.get_num_interior_rings(shape) else [shape]
    points = (shapely.get_coordinates(line) - (mesh.north, mesh.east) for line in lines)
    return [np.rint(line / mesh.cell).astype(int)[:, ::-1] for line in points]


def _polygon_mask(rings: list[NDArray[np.intp]], size: tuple[int, int], *, with_hole_edges: bool) -> Image.Image:
    mask = Image.new("1", size)
    for number, ring in enumerate(rings):
        ImageDraw.Draw(mask).polygon(ring.ravel().tolist(), int(number == 0), outline=1 if with_hole_edges else None)
    return mask
