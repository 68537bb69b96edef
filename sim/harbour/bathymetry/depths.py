"""This module builds the grid of the bottom from depth areas, soundings, contours and surveys."""

import hashlib
from typing import Any

import numpy as np
import shapely

from sim.base.kernel_records import frozen_array
from sim.base.remarks import remark
from sim.base.source_hash import source_files, source_hash
from sim.files.schema import is_given
from sim.geo.grid import Raster, SquareMesh, mesh_over, nodes, nodes_inside
from sim.harbour.bathymetry.areas import depth_areas, depth_range, is_dry
from sim.harbour.bathymetry.bottom import SPLIT, Bottom
from sim.harbour.bathymetry.depth_cache import cached_arrays
from sim.harbour.bathymetry.soundings import SurveyedBottom, interpolate_soundings
from sim.harbour.bathymetry.tiling import build_tiles
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.layers import join_layer

MOST_CELLS = 4_000_000
_FINEST_CELL = 2.0
_COARSEST_CELL = 5.0  # a harbour too wide for one raster of such cells is tiled
_BOTTOM_KINDS = ("depth", "depth grid", "sounding", "contour", "land", "quay")


def build_bottom(features: list[Feature], elsewhere: float, origin: str) -> Bottom | None:
    """Return the bottom, or None if the file gives no depths. `elsewhere` is its depth for all other water, if any."""
    used = [f for f in features if f.about.kind in _BOTTOM_KINDS]
    if not is_given(elsewhere) and all(f.about.kind in ("land", "quay") for f in used):
        return None
    bounds = shapely.total_bounds([f.shape for f in used or features])
    if is_given(elsewhere):
        bounds += np.array([-1, -1, 1, 1]) * 0.01 * (np.ptp(bounds) + 1000)
    area = (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])
    mesh, shape = mesh_over(bounds, max(_FINEST_CELL, float(np.sqrt(area / MOST_CELLS))))
    key = _cache_key(used, elsewhere, bounds)

    def survey() -> SurveyedBottom | None:
        layer = join_layer(used, "depth grid", origin)
        return SurveyedBottom(layer) if layer else None

    if mesh.cell <= _COARSEST_CELL:
        (rasters,) = cached_arrays(key, lambda: [_depth_and_land_rasters(used, elsewhere, survey(), mesh, shape)])
        return untiled_bottom(mesh, rasters[0], rasters[1])

    arrays = cached_arrays(key, lambda: build_tiles(used, elsewhere, survey(), bounds, _FINEST_CELL))
    rasters, tiles, outer, inner, figures = arrays
    cell, finest, lacks_tiles = figures.tolist()
    if finest > _COARSEST_CELL:
        remark(f"{origin}: has so much shore that it is gridded at {finest:g} m. Cut it smaller for a finer grid.")
    if lacks_tiles:
        remark(f"{origin}: has so uneven a bottom that its lesser bumps are smoothed. Cut it smaller to keep them.")
    depth, land, tiles = (frozen_array(array, np.float32) for array in (*rasters, tiles))
    outer, inner = frozen_array(outer, np.int32), frozen_array(inner, np.int32)
    return Bottom(mesh_over(bounds, cell)[0], depth, land, finest, tiles, outer, inner)


def untiled_bottom(mesh: SquareMesh, depth: Raster, land: Raster) -> Bottom:
    """Return a bottom that is a single raster."""
    return Bottom(
        mesh,
        frozen_array(depth, np.float32),
        frozen_array(land, np.float32),
        finest=mesh.cell,
        tiles=frozen_array(np.zeros((0, 2, SPLIT + 1, SPLIT + 1)), np.float32),
        outer=frozen_array(np.zeros((0, 0)), np.int32),
        inner=frozen_array(np.zeros((0, SPLIT, SPLIT)), np.int32),
    )


def _cache_key(features: list[Feature], elsewhere: float, bounds: Any) -> str:
    source = source_hash(source_files("sim/harbour", "sim/geo"))
    digest = hashlib.sha256(repr((source, elsewhere, bounds.tolist())).encode())
    for about, shape in features:
        digest.update(repr((about.kind, about.depth_m, about.min_depth_m, about.max_depth_m)).encode() + shape.wkb)
        digest.update(about.packed_grid.encode(errors="replace"))
    return digest.hexdigest()[:24]


def _depth_and_land_rasters(
    features: list[Feature], elsewhere: float, survey: SurveyedBottom | None, mesh: SquareMesh, shape: tuple[int, int]
) -> Raster:
    from scipy import ndimage

    sounded = interpolate_soundings(features, mesh, shape)
    depth = np.full(shape, elsewhere, np.float32) if sounded is None else sounded.copy()
    for feature in depth_areas(features):
        window, inside = nodes_inside(feature.shape, mesh)
        low, high = depth_range(feature.about)
        guess = low if sounded is None else sounded[window][inside]
        depth[window][inside] = np.clip(guess, low, high)
    land = np.zeros(shape, np.float32)
    for feature in filter(is_dry, features):
        window, inside = nodes_inside(feature.shape, mesh)
        land[window][inside] = 1
    depth[land > 0] = np.nan
    if survey:
        depth = survey.overlay(depth, nodes(mesh, shape), mesh.cell)
    unknown = np.isnan(depth)
    if unknown.any() and not unknown.all():
        depth = depth[tuple(ndimage.distance_transform_edt(unknown, return_distances=False, return_indices=True))]
    return np.array([np.nan_to_num(depth), land])
