"""The grid of a wide harbour: a coarse raster, split again and again where the depth or the shore varies.

A level is all the cells of one size. A cell is known by its row and column, counted at that size from the raster's
corner, and the two are packed into one integer so that NumPy can sort and search them.
"""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.base.kernel import Floats
from sim.geo.grid import Raster, mesh_over, nodes
from sim.harbour.bathymetry.bottom import DEPTH, NO_TILE, SPLIT
from sim.harbour.bathymetry.depth_cache import Arrays
from sim.harbour.bathymetry.relief import UngriddedBottom
from sim.harbour.bathymetry.surveyed import SurveyedBottom
from sim.harbour.geojson.features import Feature

Cells = NDArray[np.int64]

MOST_TILES = 400_000  # of 264 bytes each
_MOST_COARSE_CELLS = 500_000
_MOST_EDGE_POINTS = 4_000_000
_EDGE_SHARE = 0.75  # of the tiles, at most, go to the edges of areas; the rest are for soundings
_TOLERANCE_M, _TOLERANCE_SHARE = 0.1, 0.01  # by which a cell may miss the sounded depth: the greater counts
_BATCH = 20_000  # tiles worked out at once
_NEAREST_TOLERANCE = (
    0.1  # the nearest water may be this share farther than the true nearest, which is much quicker to find
)
_ROW = 2**32
_TILE_NODES = np.moveaxis(np.indices((SPLIT + 1, SPLIT + 1)), 0, -1)
_TILE_CELLS = _TILE_NODES[:-1, :-1]


def build_tiles(
    features: list[Feature], elsewhere: float, survey: SurveyedBottom | None, bounds: Floats, finest: float
) -> Arrays:
    """The raster's two layers, the tiles, `outer`, `inner`, and [cell, finest, whether soundings went short of tiles].

    The finest cell is doubled until the tiles fit in MOST_TILES.
    """
    corner = bounds[:2]
    outline = sum(feature.shape.length for feature in features if feature.shape.area)
    while outline / finest > _MOST_EDGE_POINTS:
        finest *= 2
    while True:
        relief, sides = UngriddedBottom(features, elsewhere, survey, finest), _cell_sides(bounds, finest)
        mesh, shape = mesh_over(bounds, sides[0])
        edges = _cells_on_edges(relief.polygons, corner, sides, np.subtract(shape, 1) * sides[0])
        if sum(map(len, edges)) <= _EDGE_SHARE * MOST_TILES:
            break
        finest *= 2

    # The raster is handled as a single large tile, so that every level is [tile, row, column, …].
    places = [nodes(mesh, shape)[None]]
    values = [relief.at(places[0], sides[0])]
    cells = _pack_cells(np.moveaxis(np.indices((shape[0] - 1, shape[1] - 1)), 0, -1))[None]
    links, count, spare, went_short = [], 0, MOST_TILES - sum(map(len, edges)), False
    for side, on_edges in zip(sides[:-1], edges, strict=True):
        split = np.isin(cells, on_edges)
        if side > relief.least_sloping_cell:
            misfit = np.where(split, 0, _misfit(relief, cells, values[-1][..., DEPTH], corner, side)).ravel()
            wanted = np.flatnonzero(misfit > 1)
            worst = wanted[np.argsort(-misfit[wanted], kind="stable")[:spare]]
            split.flat[worst] = True
            spare, went_short = spare - len(worst), went_short or len(worst) < len(wanted)
        links.append(np.where(split, count + split.cumsum().reshape(split.shape) - 1, NO_TILE).astype(np.int32))
        first = _unpack_cells(cells[split])[:, None, None] * SPLIT
        places.append(corner + (first + _TILE_NODES) * (side / SPLIT))
        batches = np.array_split(places[-1], len(first) // _BATCH + 1)
        values.append(np.concatenate([relief.at(batch, side / SPLIT) for batch in batches]))
        cells, count = _pack_cells(first + _TILE_CELLS), count + len(first)
    links.append(np.full(cells.shape, NO_TILE, np.int32))
    _fill_from_nearest_water(places, values)
    raster, tiles = np.moveaxis(values[0][0], -1, 0), np.moveaxis(np.concatenate(values[1:]), -1, 1)
    arrays = raster, tiles, links[0][0], np.concatenate(links[1:]), np.array([sides[0], finest, went_short])
    return [np.ascontiguousarray(array) for array in arrays]


def _cell_sides(bounds: Floats, finest: float) -> list[float]:
    """Of the cells of each level, from the raster's down to the finest."""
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
    """For each level but the finest, the cells through which the edge of a polygon may pass."""
    finest = sides[-1]
    points = shapely.get_coordinates(shapely.segmentize(shapely.boundary(np.array(polygons, object)), finest)) - corner
    # Every part of an edge is within half a step of one of its points, and so within the square around that point.
    squares = (points + np.multiply(way, finest / 2) for way in ((-1, -1), (-1, 1), (1, -1), (1, 1)))
    found = [np.unique(_pack_cells(np.clip(square, 0, extent - finest / 2) / sides[-2])) for square in squares]
    levels = [np.unique(np.concatenate(found))]
    for _ in sides[:-2]:
        levels.insert(0, np.unique(_pack_cells(_unpack_cells(levels[0]) // SPLIT)))
    return levels


def _misfit(relief: UngriddedBottom, cells: Cells, depth: Raster, corner: Floats, side: float) -> Floats:
    """How many tolerances each cell is from the true depth, at its middle and at the soundings within it."""
    misfit = np.zeros(cells.size)
    if cells.size == 0:
        return misfit.reshape(cells.shape)
    listed, order = cells.ravel(), np.argsort(cells, axis=None)
    soundings = (relief.soundings - corner) / side
    homes = order[np.searchsorted(listed, _pack_cells(soundings), sorter=order).clip(max=cells.size - 1)]
    here = listed[homes] == _pack_cells(soundings)
    homes = np.concatenate([np.arange(cells.size), homes[here]])
    probes = np.concatenate([_unpack_cells(listed) + 0.5, soundings[here]])
    for part in np.array_split(np.arange(len(homes)), len(homes) // (_BATCH * SPLIT**2) + 1):
        true = relief.at(corner + probes[part] * side, side / SPLIT)[:, DEPTH]
        (tile, row, column), (y, x) = np.unravel_index(homes[part], cells.shape), (probes[part] % 1).T
        south = depth[tile, row, column] * (1 - x) + depth[tile, row, column + 1] * x
        north = depth[tile, row + 1, column] * (1 - x) + depth[tile, row + 1, column + 1] * x
        error = np.abs(south * (1 - y) + north * y - true) / np.maximum(_TOLERANCE_M, _TOLERANCE_SHARE * true)
        np.maximum.at(misfit, homes[part], np.nan_to_num(error))
    return misfit.reshape(cells.shape)


def _fill_from_nearest_water(places: list[Floats], values: list[Raster]) -> None:
    """Under land and outside the chart. The nearest water is at an edge, and so in one of the finest tiles."""
    from scipy.spatial import KDTree

    finest = values[-1][..., DEPTH]
    on_shore = np.isnan(finest).any(axis=(1, 2), keepdims=True) & ~np.isnan(finest)
    depths = finest[on_shore]
    shore = KDTree(places[-1][on_shore], balanced_tree=False, compact_nodes=False) if len(depths) else None
    for where, level in zip(places, values, strict=True):
        unknown = np.isnan(level[..., DEPTH])
        level[unknown, DEPTH] = 0 if shore is None else depths[shore.query(where[unknown], eps=_NEAREST_TOLERANCE)[1]]
