"""This module looks up the depth and the land at any place, in kernels or for many places at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import Floats, clamp, kernel, mix
from sim.geo.grid import Raster, SquareMesh, sample

SPLIT = 4  # a tile is one cell cut into so many each way, and its own cells may be tiles in turn
NO_TILE = -1  # in place of a tile's number, for a cell that is not split
DEPTH, LAND = 0, 1  # the layers of a tile


class Bottom(NamedTuple):
    """The bottom is a raster of depth and land, whose cells in a wide harbour may be split into finer tiles."""

    mesh: SquareMesh
    depth: Raster  # below chart datum; under land, that of the nearest water, so that a quay's face is sheer
    land: Raster  # 1 on land, 0 on water
    finest: float  # the side of the smallest cell
    tiles: Raster  # [tile, layer, row, column]; none where the raster is fine enough
    outer: NDArray[np.int32]  # [row, column]: the tile that takes the place of that cell of the raster
    inner: NDArray[np.int32]  # [tile, row, column]: the same for the cells of a tile


@kernel
def smallest_cell(bottom: Bottom, north: float, east: float) -> tuple[int, float, float, float]:
    """Return the innermost tile at a place (or NO_TILE), the fractional row and column in it, and its cells' side."""
    mesh = bottom.mesh
    y = clamp((north - mesh.north) / mesh.cell, 0.0, bottom.depth.shape[0] - 1.0001)
    x = clamp((east - mesh.east) / mesh.cell, 0.0, bottom.depth.shape[1] - 1.0001)
    tile, side, within = NO_TILE, mesh.cell, bottom.outer[int(y), int(x)]
    while within != NO_TILE:
        tile, side, y, x = within, side / SPLIT, (y - int(y)) * SPLIT, (x - int(x)) * SPLIT
        within = bottom.inner[tile, int(y), int(x)]
    return tile, y, x, side


@kernel
def interpolate_cell(bottom: Bottom, raster: Raster, layer: int, tile: int, y: float, x: float) -> tuple[float, bool]:
    """Return the bilinear interpolation in one cell, and whether that cell is level."""
    nodes = raster if tile == NO_TILE else bottom.tiles[tile, layer]
    row, column = int(y), int(x)
    south_west, south_east = float(nodes[row, column]), float(nodes[row, column + 1])
    north_west, north_east = float(nodes[row + 1, column]), float(nodes[row + 1, column + 1])
    value = mix(mix(south_west, south_east, x - column), mix(north_west, north_east, x - column), y - row)
    return value, south_west == south_east == north_west == north_east


@kernel
def depth_of(bottom: Bottom, north: float, east: float) -> float:
    """Return the depth below chart datum at a place."""
    if len(bottom.tiles) == 0:
        return sample(bottom.mesh, bottom.depth, north, east)
    tile, y, x, _ = smallest_cell(bottom, north, east)
    return interpolate_cell(bottom, bottom.depth, DEPTH, tile, y, x)[0]


@kernel
def land_of(bottom: Bottom, north: float, east: float) -> float:
    """Return 1 on land, 0 on water, and a value between them within a cell of the shore."""
    if len(bottom.tiles) == 0:
        return sample(bottom.mesh, bottom.land, north, east)
    tile, y, x, _ = smallest_cell(bottom, north, east)
    return interpolate_cell(bottom, bottom.land, LAND, tile, y, x)[0]


@kernel
def depth_along(bottom: Bottom, north: float, east: float, to_north: float, to_east: float) -> tuple[float, float]:
    """Return the depth at a place, and a distance in the given direction over which it surely stays the same."""
    if len(bottom.tiles) == 0:
        return sample(bottom.mesh, bottom.depth, north, east), 0.0
    tile, y, x, side = smallest_cell(bottom, north, east)
    depth, is_level = interpolate_cell(bottom, bottom.depth, DEPTH, tile, y, x)
    if not is_level:
        return depth, 0.0
    rows_left = int(y) + 1 - y if to_north > 0 else y - int(y)
    columns_left = int(x) + 1 - x if to_east > 0 else x - int(x)
    return depth, side * min(rows_left / (abs(to_north) + 1e-12), columns_left / (abs(to_east) + 1e-12))


def nearest_nodes(bottom: Bottom, places: Floats) -> tuple[Raster, Raster]:
    """Return depth and land at the node nearest each place, whose north and east are along the last axis."""
    mesh, last = bottom.mesh, np.subtract(bottom.depth.shape, 1)
    position = np.clip((places.reshape(-1, 2) - (mesh.north, mesh.east)) / mesh.cell, 0, last - 1e-4)
    row, column = np.rint(position).astype(int).T
    depth, land = bottom.depth[row, column], bottom.land[row, column]
    if len(bottom.tiles):
        row, column = position.astype(int).T
        tile, which = bottom.outer[row, column], np.arange(len(position))
        while (split := tile != NO_TILE).any():
            tile, which, position = tile[split], which[split], position[split] % 1 * SPLIT
            row, column = np.rint(position).astype(int).T
            depth[which], land[which] = bottom.tiles[tile, :, row, column].T
            row, column = position.astype(int).T
            tile = bottom.inner[tile, row, column]
    return depth.reshape(places.shape[:-1]), land.reshape(places.shape[:-1])
