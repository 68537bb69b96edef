"""This module builds the grid of the bottom from depth areas, soundings, contours and surveys.

A wide harbour is gridded adaptively: a coarse raster is split into tiles where the depth or the shore varies. It is
like a quadtree, with SPLIT parts each way. A level is all the cells of one size. A cell is known by its row and column,
counted at that size from the raster's corner, and the two are packed into one integer so that NumPy can sort and search
them.

Grids are kept between runs. A file holds its arrays one after another, and then a checksum.
"""

import hashlib
import io
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.base.errors import InputError, error_reason
from sim.base.folders import cache_folder
from sim.base.kernel import Floats
from sim.base.kernel_records import frozen_array
from sim.base.remarks import remark
from sim.base.source_hash import source_files, source_hash
from sim.files.output import atomic_write
from sim.files.schema import is_given
from sim.geo.grid import Raster, SquareMesh, mesh_over, nodes, nodes_inside
from sim.harbour.bathymetry.areas import NO_AREA, depth_areas, depth_range, is_dry, topmost_polygon
from sim.harbour.bathymetry.bottom import DEPTH, NO_TILE, SPLIT, Bottom
from sim.harbour.bathymetry.soundings import SurveyedBottom, interpolate_soundings, known_depths, surface_through
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.layers import join_layer

Arrays = Sequence[NDArray[Any]]

_CACHED_HARBOURS = 12
_CHECKSUM_BYTES = 4
_NO_CACHE_ADVICE = (
    "so the harbour's depths are worked out at every start. Make room, or set DEADSLOW_CACHE to another folder."
)

SOUNDING_CELL = 8.0  # metres; soundings are far apart, so a finer cell would show no more of them
_MOST_CONTOUR_CELLS = 600_000
_WIDENING = 0.75  # cells; more than half a cell's diagonal, so that a node is sure to fall inside
Cells = NDArray[np.int64]
MOST_TILES = 400_000  # of 264 bytes each
_MOST_COARSE_CELLS = 500_000
_MOST_EDGE_POINTS = 4_000_000
_EDGE_SHARE = 0.75  # of the tiles, at most, go to the edges of areas; the rest are for soundings
_TOLERANCE_M, _TOLERANCE_SHARE = 0.1, 0.01  # by which a cell may miss the sounded depth: the greater counts
_BATCH = 20_000  # tiles worked out at once
_NEAREST_TOLERANCE = 0.1  # water this share farther than the nearest will do, and is much quicker to find
_ROW = 2**32
_TILE_NODES = np.moveaxis(np.indices((SPLIT + 1, SPLIT + 1)), 0, -1)
_TILE_CELLS = _TILE_NODES[:-1, :-1]

MOST_CELLS = 4_000_000
_FINEST_CELL = 2.0
_COARSEST_CELL = 5.0  # a harbour too wide for one raster of such cells is tiled
_BOTTOM_KINDS = ("depth", "depth grid", "sounding", "contour", "land", "quay")


def cached_arrays(key: str, work_out: Callable[[], Arrays]) -> Arrays:
    """Return the arrays stored under a key, or else work them out and store them. A faulty cache is no error."""
    folder = cache_folder("depths")
    if folder is None:
        remark(f"The cache folder cannot be written, {_NO_CACHE_ADVICE}")
        return work_out()
    path = folder / f"{key}.npy"
    arrays = _read(path)
    if arrays is None:
        arrays = work_out()
        _delete_oldest(folder)
        _write(path, arrays)
    return arrays


def _checksum(path: Path, content: memoryview) -> bytes:
    """Return a checksum of the content and the name, so that one harbour's file cannot pass for another's."""
    return zlib.crc32(content, zlib.crc32(path.name.encode())).to_bytes(_CHECKSUM_BYTES)


def _read(path: Path) -> Arrays | None:
    try:
        stored = path.read_bytes()
    except FileNotFoundError:
        return None
    except OSError as error:
        remark(f"{path}: this cached depth grid cannot be read ({error_reason(error)}), so it is rebuilt.")
        return None
    end = len(stored) - _CHECKSUM_BYTES
    if end <= 0 or stored[end:] != _checksum(path, memoryview(stored)[:end]):
        remark(f"{path}: this cached depth grid is damaged, so it is rebuilt.")
        return None
    stream, arrays = io.BytesIO(stored), []
    while stream.tell() < end:
        arrays.append(np.load(stream))
    return arrays


def _write(path: Path, arrays: Arrays) -> None:
    stream = io.BytesIO()
    for array in arrays:
        np.save(stream, array)
    stream.write(_checksum(path, stream.getbuffer()))
    try:
        with atomic_write(path) as draft:
            draft.write_bytes(stream.getbuffer())
    except (InputError, OSError):
        remark(f"{path.parent}: the cache is full or cannot be written, {_NO_CACHE_ADVICE}")


def _delete_oldest(folder: Path) -> None:
    with suppress(OSError):  # another process may be doing the same
        for old in sorted(folder.glob("*.npy"), key=lambda file: -file.stat().st_mtime)[_CACHED_HARBOURS:]:
            old.unlink()


class UngriddedBottom:
    """This gives the bottom straight from the features, at any places, with no grid between."""

    def __init__(self, features: list[Feature], elsewhere: float, survey: SurveyedBottom | None, finest: float) -> None:
        self._survey = survey
        areas = depth_areas(features)
        dry = [feature for feature in features if is_dry(feature)]
        self.polygons = [_widen_if_thin(feature.shape, finest) for feature in (*areas, *dry)]
        self._first_dry, self._elsewhere = len(areas), elsewhere
        # A row for each polygon, and a last one for NO_AREA.
        bands = [depth_range(area.about) for area in areas] + [(np.nan, np.nan)] * len(dry) + [(-np.inf, np.inf)]
        self._bands = np.array(bands)
        length = sum(feature.shape.length for feature in features if feature.about.kind != "land")
        points = known_depths(features, max(SOUNDING_CELL, length / _MOST_CONTOUR_CELLS), finest)
        self.soundings = points[:, :2]
        self._surface = surface_through(points) if len(points) else None
        self.least_sloping_cell = finest if survey else SOUNDING_CELL if len(points) else np.inf

    def at(self, places: Floats, cell: float) -> Raster:
        """Return depth (NaN if the file gives none) and land along the last axis, for nodes a `cell` apart."""
        rows = places.reshape(-1, 2)
        numbers = topmost_polygon(self.polygons, rows)
        low, high = self._bands[numbers].T
        depth = np.where(numbers == NO_AREA, self._elsewhere, low)
        if self._surface is not None:
            sloping = low < high
            depth[sloping] = np.clip(self._surface(rows[sloping]), low[sloping], high[sloping])
        if self._survey:
            depth = self._survey.overlay(depth, rows, cell)
        return np.column_stack([depth, numbers >= self._first_dry]).astype(np.float32).reshape(places.shape)


def _widen_if_thin(polygon: Any, cell: float) -> Any:
    """Widen a ledge or a pinnacle, so that it does not slip between the nodes."""
    if 2 * polygon.area < cell * polygon.length:
        return shapely.buffer(polygon, _WIDENING * cell, quad_segs=2)
    return polygon


def build_tiles(
    features: list[Feature], elsewhere: float, survey: SurveyedBottom | None, bounds: Floats, finest: float
) -> Arrays:
    """Return the raster's layers, the tiles, `outer`, `inner`, and [cell, finest, whether soundings lacked tiles].

    The finest cell is doubled until the tiles fit in MOST_TILES.
    """
    corner = bounds[:2]
    outline = sum(feature.shape.length for feature in features if feature.shape.area)
    while outline / finest > _MOST_EDGE_POINTS:
        finest *= 2
    while True:
        bottom, sides = UngriddedBottom(features, elsewhere, survey, finest), _cell_sides(bounds, finest)
        mesh, shape = mesh_over(bounds, sides[0])
        edges = _cells_on_edges(bottom.polygons, corner, sides, np.subtract(shape, 1) * sides[0])
        if sum(map(len, edges)) <= _EDGE_SHARE * MOST_TILES:
            break
        finest *= 2

    # The raster is handled as a single large tile, so that every level is [tile, row, column, …].
    places = [nodes(mesh, shape)[None]]
    values = [bottom.at(places[0], sides[0])]
    cells = _pack_cells(np.moveaxis(np.indices((shape[0] - 1, shape[1] - 1)), 0, -1))[None]
    links, count, spare, lacks_tiles = [], 0, MOST_TILES - sum(map(len, edges)), False
    for side, on_edges in zip(sides[:-1], edges, strict=True):
        split = np.isin(cells, on_edges)
        if side > bottom.least_sloping_cell:
            misfit = np.where(split, 0, _misfit(bottom, cells, values[-1][..., DEPTH], corner, side)).ravel()
            wanted = np.flatnonzero(misfit > 1)
            worst = wanted[np.argsort(-misfit[wanted], kind="stable")[:spare]]
            split.flat[worst] = True
            spare, lacks_tiles = spare - len(worst), lacks_tiles or len(worst) < len(wanted)
        links.append(np.where(split, count + split.cumsum().reshape(split.shape) - 1, NO_TILE).astype(np.int32))
        first = _unpack_cells(cells[split])[:, None, None] * SPLIT
        places.append(corner + (first + _TILE_NODES) * (side / SPLIT))
        batches = np.array_split(places[-1], len(first) // _BATCH + 1)
        values.append(np.concatenate([bottom.at(batch, side / SPLIT) for batch in batches]))
        cells, count = _pack_cells(first + _TILE_CELLS), count + len(first)
    links.append(np.full(cells.shape, NO_TILE, np.int32))
    _fill_from_nearest_water(places, values)
    raster, tiles = np.moveaxis(values[0][0], -1, 0), np.moveaxis(np.concatenate(values[1:]), -1, 1)
    arrays = raster, tiles, links[0][0], np.concatenate(links[1:]), np.array([sides[0], finest, lacks_tiles])
    return [np.ascontiguousarray(array) for array in arrays]


def _cell_sides(bounds: Floats, finest: float) -> list[float]:
    """Return the side of the cells of each level, from the raster's down to the finest."""
    sides = [finest * SPLIT, finest]
    while np.prod(mesh_over(bounds, sides[0])[1]) > _MOST_COARSE_CELLS:
        sides.insert(0, sides[0] * SPLIT)
    return sides


def _pack_cells(rows_and_columns: Any) -> Cells:
    whole = rows_and_columns.astype(np.int64)
    return whole[..., 0] * _ROW + whole[..., 1]


def _unpack_cells(cells: Cells) -> Cells:
    return np.stack(np.divmod(cells, _ROW), axis=-1)


def _cells_on_edges(polygons: list[Any], corner: Floats, sides: list[float], extent: Floats) -> list[Cells]:
    """Return for each level but the finest the cells through which the edge of a polygon may pass."""
    finest = sides[-1]
    points = shapely.get_coordinates(shapely.segmentize(shapely.boundary(np.array(polygons, object)), finest)) - corner
    # Every part of an edge is within half a step of one of its points, and so within the square around that point.
    squares = (points + np.multiply(way, finest / 2) for way in ((-1, -1), (-1, 1), (1, -1), (1, 1)))
    found = [np.unique(_pack_cells(np.clip(square, 0, extent - finest / 2) / sides[-2])) for square in squares]
    levels = [np.unique(np.concatenate(found))]
    for _ in sides[:-2]:
        levels.insert(0, np.unique(_pack_cells(_unpack_cells(levels[0]) // SPLIT)))
    return levels


def _misfit(bottom: UngriddedBottom, cells: Cells, depth: Raster, corner: Floats, side: float) -> Floats:
    """Return by how many tolerances each cell misses the true depth, at its middle and at the soundings in it."""
    misfit = np.zeros(cells.size)
    if cells.size == 0:
        return misfit.reshape(cells.shape)
    listed, order = cells.ravel(), np.argsort(cells, axis=None)
    soundings = (bottom.soundings - corner) / side
    owners = order[np.searchsorted(listed, _pack_cells(soundings), sorter=order).clip(max=cells.size - 1)]
    here = listed[owners] == _pack_cells(soundings)
    owners = np.concatenate([np.arange(cells.size), owners[here]])
    probes = np.concatenate([_unpack_cells(listed) + 0.5, soundings[here]])
    for part in np.array_split(np.arange(len(owners)), len(owners) // (_BATCH * SPLIT**2) + 1):
        true = bottom.at(corner + probes[part] * side, side / SPLIT)[:, DEPTH]
        (tile, row, column), (y, x) = np.unravel_index(owners[part], cells.shape), (probes[part] % 1).T
        south = depth[tile, row, column] * (1 - x) + depth[tile, row, column + 1] * x
        north = depth[tile, row + 1, column] * (1 - x) + depth[tile, row + 1, column + 1] * x
        error = np.abs(south * (1 - y) + north * y - true) / np.maximum(_TOLERANCE_M, _TOLERANCE_SHARE * true)
        np.maximum.at(misfit, owners[part], np.nan_to_num(error))
    return misfit.reshape(cells.shape)


def _fill_from_nearest_water(places: list[Floats], values: list[Raster]) -> None:
    """Give nodes under land or off the chart the depth of the nearest water, which is in one of the finest tiles."""
    from scipy.spatial import KDTree

    finest = values[-1][..., DEPTH]
    on_shore = np.isnan(finest).any(axis=(1, 2), keepdims=True) & ~np.isnan(finest)
    depths = finest[on_shore]
    shore = KDTree(places[-1][on_shore], balanced_tree=False, compact_nodes=False) if len(depths) else None
    for where, level in zip(places, values, strict=True):
        unknown = np.isnan(level[..., DEPTH])
        level[unknown, DEPTH] = 0 if shore is None else depths[shore.query(where[unknown], eps=_NEAREST_TOLERANCE)[1]]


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
