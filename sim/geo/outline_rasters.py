"""Shapes drawn onto the nodes of a mesh."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from PIL import Image, ImageDraw

from sim.geo.grid import Mesh, Raster


def painted(shapes: Sequence[Any], values: Sequence[float], mesh: Mesh, shape: tuple[int, int]) -> Raster:
    """The greatest value of those at each node, or 0. Their edges are drawn too, so that no thin one is missed."""
    image = Image.new("F", shape[::-1])
    pen = ImageDraw.Draw(image)
    for index in np.argsort(values, kind="stable"):
        one, value = shapes[index], float(values[index])
        if one.geom_type != "Polygon":
            pen.line(_pixels(one, mesh), value)
        elif not shapely.get_num_interior_rings(one):
            pen.polygon(_pixels(one, mesh), value)
        else:
            mask = Image.new("1", image.size)
            for number, ring in enumerate(shapely.get_rings(one)):
                ImageDraw.Draw(mask).polygon(_pixels(ring, mesh), int(number == 0), outline=1)
            image.paste(value, mask=mask)
    return np.array(image)


def _pixels(shape: Any, mesh: Mesh) -> list[int]:
    cells = np.rint((shapely.get_coordinates(shape) - (mesh.north, mesh.east)) / mesh.cell)
    return cells[:, ::-1].astype(int).ravel().tolist()
