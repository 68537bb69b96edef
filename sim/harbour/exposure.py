"""How much of a sea from one direction reaches each place in a harbour.

Straight rays are sent in from the harbour's edge over the 180° that the waves are spread across, and stop at land and
at solid quays. The share that arrives stands in for diffraction too: on the edge of a breakwater's shadow it leaves
0.7 of the height, as Penney and Price's (1952) solution does when it is averaged over a spread sea.
"""

import functools
import math
from typing import Any, NamedTuple

import numpy as np

from sim.base.kernel import Floats
from sim.base.kernel_records import frozen
from sim.files.schema import given
from sim.geo.grid import Mesh, Raster, mesh_over, nodes
from sim.geo.outline_rasters import painted
from sim.harbour.bathymetry.sampling import nearest_nodes
from sim.harbour.model import Harbour

CLEAR, SILL, FETCH = range(3)
_RAYS = 24
_FINEST_CELL, _MOST_CELLS = 10.0, 200_000
_OPEN_MARGIN = 3000.0  # metres round a harbour that has no edge, in which its shadows close
_NO_SILL = 40.0  # metres; no sea that a ship manoeuvres in breaks in more
_FARTHEST_SLANT = 4.0  # a ray that skims the shore has at most so many times the fetch of one straight off it


class Exposure(NamedTuple):
    """Layer CLEAR is the share of the sea's energy that arrives, SILL the least depth below chart datum that it has
    crossed, and FETCH the metres of water that a wind from there has blown over."""

    mesh: Mesh
    layers: Raster


class _Site(NamedTuple):
    mesh: Mesh
    is_water: Any
    depth: Raster


@functools.lru_cache(maxsize=8)
def exposure_of(harbour: Harbour, from_deg: float, open_fetch: float) -> tuple[Exposure, float]:
    """With the depth, below chart datum, at which the sea comes in. `open_fetch` lies beyond the harbour's edge."""
    mesh, is_water, depth = _site_of(harbour)
    offsets = ((np.arange(_RAYS) + 0.5) / _RAYS - 0.5) * math.pi
    weights = np.cos(offsets) ** 2 / (_RAYS / 2)
    layers = np.zeros((3, *depth.shape))
    for offset, weight in zip(offsets, weights, strict=True):
        slant = min(1 / math.cos(offset), _FARTHEST_SLANT)
        arrived = _swept(is_water, np.minimum(depth, _NO_SILL), math.radians(from_deg) + offset, mesh.cell)
        arrived[FETCH] = (arrived[FETCH] / slant + arrived[CLEAR] * open_fetch).clip(max=open_fetch)
        layers += weight * arrived
    layers[SILL] /= np.maximum(layers[CLEAR], 1e-12)
    edge = np.ones(depth.shape, bool)
    edge[1:-1, 1:-1] = False
    inlet = edge & is_water & (layers[CLEAR] >= 0.9 * layers[CLEAR][edge & is_water].max(initial=0))
    return Exposure(mesh, frozen(layers, np.float32)), float(np.median(depth[inlet] if inlet.any() else depth))


@functools.lru_cache(maxsize=2)
def _site_of(harbour: Harbour) -> _Site:
    bottom = harbour.waters.bottom
    bounds = np.tile((bottom.mesh.north, bottom.mesh.east), 2)
    bounds[2:] += (np.array(bottom.depth.shape) - 2) * bottom.mesh.cell
    if harbour.features and given(harbour.about.depth_m):
        bounds += np.array([-1, -1, 1, 1]) * _OPEN_MARGIN
    cell = max(_FINEST_CELL, math.sqrt(np.prod(bounds[2:] - bounds[:2]) / _MOST_CELLS))
    mesh, shape = mesh_over(bounds, cell)
    # Widened, so that no ray slips through a thin wall, and no strip of water is left behind the land at the edge.
    walls = [f.shape.buffer(cell / 2, quad_segs=1) for f in harbour.of_kind("land", "quay") if not f.about.on_piles]
    depth, _ = nearest_nodes(bottom, nodes(mesh, shape))
    is_water = painted(walls, [1.0] * len(walls), mesh, shape) == 0
    is_water[-1] &= is_water[-2]
    is_water[:, -1] &= is_water[:, -2]
    return _Site(mesh, is_water, depth)


def _swept(is_water: Any, depth: Raster, whence: float, cell: float) -> Floats:
    """What arrives at each node along rays from one direction. SILL is multiplied by CLEAR."""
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
    """The rays go from each row to the next, and drift so much of a column meanwhile."""
    leaving = np.zeros((3, depth.shape[1] + 1))  # its first column lies beyond the edge
    leaving[CLEAR, 1:], leaving[SILL, 1:] = is_water[0], is_water[0] * depth[0]
    for row in range(len(depth)):
        leaving[:, 0] = is_water[row, 0], is_water[row, 0] * depth[row, 0], 0.0
        here = leaving[:, 1:] * (1 - drift) + leaving[:, :-1] * drift
        here[SILL] = np.minimum(here[SILL], here[CLEAR] * depth[row])
        here[FETCH] += run
        arrived[:, row] = here
        leaving[:, 1:] = here * is_water[row]
