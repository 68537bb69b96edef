"""This module works out the shelter that a harbour gives from the sea (`Exposure`) and from the wind (`Skyline`).

Exposure is found by ray casting. Straight rays are sent in from the harbour's edge over the 180° that the waves are
spread across, and stop at land and at solid quays. The share that arrives stands in for diffraction too: on the edge of
a breakwater's shadow it leaves 0.7 of the height, as Penney and Price's (1952) solution does when it is averaged over a
spread sea.
"""

import functools
import math
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.kernel import Floats, kernel
from sim.base.kernel_records import frozen_array
from sim.files.schema import is_given
from sim.geo.grid import Raster, SquareMesh, mesh_over, nodes, rasterise
from sim.harbour.bathymetry.bottom import nearest_nodes
from sim.harbour.geojson.features import Feature
from sim.harbour.model import Harbour

CLEAR, SILL, FETCH = range(3)
_RAYS = 24
_FINEST_WAVE_CELL, _MOST_WAVE_CELLS = 10.0, 200_000
_OPEN_MARGIN = 3000.0  # metres round a harbour that has no edge, in which its shadows close
_NO_SILL = 40.0  # metres; no sea that a ship manoeuvres in breaks in more
_FARTHEST_SLANT = 4.0  # a ray that skims the shore has at most so many times the fetch of one straight off it
USUAL_HEIGHTS = {
    "shed": 10.0, "house": 9.0, "block": 17.0, "church": 18.0, "tower": 30.0, "lighthouse": 20.0, "tank": 14.0,
    "silo": 28.0, "crane": 40.0, "jib crane": 28.0, "containers": 10.0, "chimney": 50.0, "tree": 13.0,
}  # fmt: skip
USUAL_RADIUS = 7.0  # of a building that is drawn as a point
_LAND_HEIGHT, _QUAY_HEIGHT = 2.0, 3.0
_OPEN_OR_SLENDER = ("crane", "jib crane", "chimney", "lighthouse", "tree")
_HILL_SHARE = 0.5  # of its height: the wind follows a slope, and leaves a smaller wake than a wall's. Our estimate.
_FINEST_SKYLINE_CELL, _MOST_SKYLINE_CELLS = 4.0, 3_000_000


class Exposure(NamedTuple):
    """The exposure tells how much of a sea from one direction reaches each place.

    Layer CLEAR is the share of the sea's energy that arrives, SILL the least depth below chart datum that it has
    crossed, and FETCH the metres of water that a wind from there has blown over.
    """

    mesh: SquareMesh
    layers: Raster


class _WaveGrid(NamedTuple):
    mesh: SquareMesh
    is_water: Any
    depth: Raster


@functools.lru_cache(maxsize=8)
def exposure_of(harbour: Harbour, from_deg: float, open_fetch: float) -> tuple[Exposure, float]:
    """Return the exposure, and the charted depth where the sea comes in. `open_fetch` is the fetch beyond the edge."""
    mesh, is_water, depth = _wave_grid(harbour)
    offsets = ((np.arange(_RAYS) + 0.5) / _RAYS - 0.5) * math.pi
    weights = np.cos(offsets) ** 2 / (_RAYS / 2)
    layers = np.zeros((3, *depth.shape))
    for offset, weight in zip(offsets, weights, strict=True):
        slant = min(1 / math.cos(offset), _FARTHEST_SLANT)
        arrived = _cast_rays(is_water, np.minimum(depth, _NO_SILL), math.radians(from_deg) + offset, mesh.cell)
        arrived[FETCH] = (arrived[FETCH] / slant + arrived[CLEAR] * open_fetch).clip(max=open_fetch)
        layers += weight * arrived
    layers[SILL] /= np.maximum(layers[CLEAR], 1e-12)
    edge = np.ones(depth.shape, bool)
    edge[1:-1, 1:-1] = False
    inlet = edge & is_water & (layers[CLEAR] >= 0.9 * layers[CLEAR][edge & is_water].max(initial=0))
    return Exposure(mesh, frozen_array(layers, np.float32)), float(np.median(depth[inlet] if inlet.any() else depth))


@functools.lru_cache(maxsize=2)
def _wave_grid(harbour: Harbour) -> _WaveGrid:
    bottom = harbour.waters.bottom
    bounds = np.tile((bottom.mesh.north, bottom.mesh.east), 2)
    bounds[2:] += (np.array(bottom.depth.shape) - 2) * bottom.mesh.cell
    if harbour.features and is_given(harbour.about.depth_m):
        bounds += np.array([-1, -1, 1, 1]) * _OPEN_MARGIN
    cell = max(_FINEST_WAVE_CELL, math.sqrt(np.prod(bounds[2:] - bounds[:2]) / _MOST_WAVE_CELLS))
    mesh, shape = mesh_over(bounds, cell)
    # Widened, so that no ray slips through a thin wall, and no strip of water is left behind the land at the edge.
    walls = [f.shape.buffer(cell / 2, quad_segs=1) for f in harbour.of_kind("land", "quay") if not f.about.on_piles]
    depth, _ = nearest_nodes(bottom, nodes(mesh, shape))
    is_water = rasterise(walls, [1.0] * len(walls), mesh, shape) == 0
    is_water[-1] &= is_water[-2]
    is_water[:, -1] &= is_water[:, -2]
    return _WaveGrid(mesh, is_water, depth)


def _cast_rays(is_water: Any, depth: Raster, whence: float, cell: float) -> Floats:
    """Return what arrives at each node along rays from one direction. SILL is multiplied by CLEAR."""
    north, east = -math.cos(whence), -math.sin(whence)
    arrived = np.empty((3, *depth.shape))
    views: list[Any] = [is_water[None], depth[None], arrived]
    views = [view[:, :: 1 if north > 0 else -1, :: 1 if east > 0 else -1] for view in views]
    if abs(east) > abs(north):
        views = [view.swapaxes(1, 2) for view in views]
    slower, faster = sorted((abs(north), abs(east)))
    _sweep_rows(views[0][0], views[1][0], views[2], slower / faster, cell / faster)
    return arrived


def _sweep_rows(is_water: Any, depth: Raster, arrived: Floats, drift: float, run: float) -> None:
    """Fill `arrived` by carrying the rays from each row to the next, while they move `drift` columns sideways."""
    leaving = np.zeros((3, depth.shape[1] + 1))  # its first column lies beyond the edge
    leaving[CLEAR, 1:], leaving[SILL, 1:] = is_water[0], is_water[0] * depth[0]
    for row in range(len(depth)):
        leaving[:, 0] = is_water[row, 0], is_water[row, 0] * depth[row, 0], 0.0
        here = leaving[:, 1:] * (1 - drift) + leaving[:, :-1] * drift
        here[SILL] = np.minimum(here[SILL], here[CLEAR] * depth[row])
        here[FETCH] += run
        arrived[:, row] = here
        leaving[:, 1:] = here * is_water[row]


class Skyline(NamedTuple):
    """The skyline gives the height of everything ashore that the wind cannot blow through."""

    mesh: SquareMesh
    heights: Raster  # above high water, and 0 over the water; empty if nothing stands anywhere


NO_SKYLINE = Skyline(SquareMesh(north=0, east=0, cell=1), frozen_array(np.zeros((0, 0)), np.float32))


@kernel
def height_at(skyline: Skyline, north: float, east: float) -> float:
    """Return the height of the skyline at the nearest node, or 0 beyond its mesh."""
    mesh, (rows, columns) = skyline.mesh, skyline.heights.shape
    row, column = (north - mesh.north) / mesh.cell + 0.5, (east - mesh.east) / mesh.cell + 0.5
    if 0 <= row < rows and 0 <= column < columns:
        return float(skyline.heights[int(row), int(column)])
    return 0.0


@functools.lru_cache(maxsize=4)
def skyline_of(harbour: Harbour) -> Skyline:
    """Return a harbour's skyline. It omits invented scenery, lest a pilot learn a lee that his port does not have."""
    grounds = [feature for feature in harbour.of_kind("land", "quay") if not feature.about.on_piles]
    buildings = [f for f in harbour.of_kind("building") if not (f.about.invented or f.about.style in _OPEN_OR_SLENDER)]
    if not grounds and not buildings:
        return NO_SKYLINE
    ground_shapes, building_shapes = [feature.shape for feature in grounds], list(map(_building_outline, buildings))
    south, west, north, east = bounds = shapely.total_bounds(ground_shapes + building_shapes)
    cell = max(_FINEST_SKYLINE_CELL, math.sqrt((north - south) * (east - west) / _MOST_SKYLINE_CELLS))
    mesh, shape = mesh_over(bounds, cell)
    heights = rasterise(ground_shapes, list(map(ground_level, grounds)), mesh, shape)
    if harbour.terrain is not None:
        ashore = heights > 0
        hills = _HILL_SHARE * harbour.ground_height(nodes(mesh, shape)[ashore])
        heights[ashore] = np.maximum(heights[ashore], hills)
    heights += rasterise(building_shapes, list(map(_building_height, buildings)), mesh, shape)
    return Skyline(mesh, frozen_array(heights, np.float32))


def ground_level(feature: Feature) -> float:
    """Return the height of the top of land, or of a quay or the like: as the file gives it, or else the usual one."""
    if is_given(feature.about.height_m):
        return feature.about.height_m
    return _LAND_HEIGHT if feature.about.kind == "land" else _QUAY_HEIGHT


def _building_height(feature: Feature) -> float:
    if is_given(feature.about.height_m):
        return feature.about.height_m
    return USUAL_HEIGHTS.get(feature.about.style or "", USUAL_HEIGHTS["shed"])


def _building_outline(building: Feature) -> shapely.Geometry:
    about, shape = building
    if shape.geom_type != "Point":
        return shape
    return shape.buffer(about.radius_m if is_given(about.radius_m) else USUAL_RADIUS, quad_segs=2)
