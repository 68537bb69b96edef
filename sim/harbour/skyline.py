"""How high everything ashore stands that the wind cannot blow through."""

import functools
import math
from typing import NamedTuple

import numpy as np
import shapely

from sim.base.kernel import kernel
from sim.base.kernel_records import frozen
from sim.files.schema import given
from sim.geo.grid import Mesh, Raster, mesh_over, nodes
from sim.geo.outline_rasters import painted
from sim.harbour.geojson.features import Feature
from sim.harbour.model import Harbour

USUAL_HEIGHTS = {
    "shed": 10.0, "house": 9.0, "block": 17.0, "church": 18.0, "tower": 30.0, "lighthouse": 20.0, "tank": 14.0,
    "silo": 28.0, "crane": 40.0, "jib crane": 28.0, "containers": 10.0, "chimney": 50.0, "tree": 13.0,
}  # fmt: skip
USUAL_RADIUS = 7.0  # of a building that is drawn as a point
_LAND_HEIGHT, _QUAY_HEIGHT = 2.0, 3.0
_OPEN_OR_SLENDER = ("crane", "jib crane", "chimney", "lighthouse", "tree")
_HILL_SHARE = 0.5  # of its height: the wind follows a slope, and leaves a smaller wake than a wall's. Our estimate.
_FINEST_CELL, _MOST_CELLS = 4.0, 3_000_000


class Skyline(NamedTuple):
    mesh: Mesh
    heights: Raster  # above high water, and 0 over the water; empty if nothing stands anywhere


NO_SKYLINE = Skyline(Mesh(north=0, east=0, cell=1), frozen(np.zeros((0, 0)), np.float32))


@kernel
def height_at(skyline: Skyline, north: float, east: float) -> float:
    mesh, (rows, columns) = skyline.mesh, skyline.heights.shape
    row, column = (north - mesh.north) / mesh.cell + 0.5, (east - mesh.east) / mesh.cell + 0.5
    if 0 <= row < rows and 0 <= column < columns:
        return float(skyline.heights[int(row), int(column)])
    return 0.0


@functools.lru_cache(maxsize=4)
def skyline_of(harbour: Harbour) -> Skyline:
    """Invented scenery is left out: a pilot should learn no lee that his port may not have."""
    grounds = [feature for feature in harbour.of_kind("land", "quay") if not feature.about.on_piles]
    buildings = [f for f in harbour.of_kind("building") if not (f.about.invented or f.about.style in _OPEN_OR_SLENDER)]
    if not grounds and not buildings:
        return NO_SKYLINE
    ground_shapes, building_shapes = [feature.shape for feature in grounds], list(map(_plan, buildings))
    south, west, north, east = bounds = shapely.total_bounds(ground_shapes + building_shapes)
    mesh, shape = mesh_over(bounds, max(_FINEST_CELL, math.sqrt((north - south) * (east - west) / _MOST_CELLS)))
    heights = painted(ground_shapes, list(map(ground_level, grounds)), mesh, shape)
    if harbour.terrain is not None:
        ashore = heights > 0
        hills = _HILL_SHARE * harbour.ground_height(nodes(mesh, shape)[ashore])
        heights[ashore] = np.maximum(heights[ashore], hills)
    heights += painted(building_shapes, list(map(_building_height, buildings)), mesh, shape)
    return Skyline(mesh, frozen(heights, np.float32))


def ground_level(feature: Feature) -> float:
    """Return the height of the top of land, or of a quay or the like: as the file gives it, or else the usual one."""
    if given(feature.about.height_m):
        return feature.about.height_m
    return _LAND_HEIGHT if feature.about.kind == "land" else _QUAY_HEIGHT


def _building_height(feature: Feature) -> float:
    if given(feature.about.height_m):
        return feature.about.height_m
    return USUAL_HEIGHTS.get(feature.about.style or "", USUAL_HEIGHTS["shed"])


def _plan(building: Feature) -> shapely.Geometry:
    about, shape = building
    if shape.geom_type != "Point":
        return shape
    return shape.buffer(about.radius_m if given(about.radius_m) else USUAL_RADIUS, quad_segs=2)
