"""The bottom at many places at once, for those who work in NumPy."""

import numpy as np

from sim.base.kernel import Floats
from sim.geo.grid import Raster
from sim.harbour.bathymetry.bottom import SPLIT, WHOLE, Bottom


def nearest_nodes(bottom: Bottom, places: Floats) -> tuple[Raster, Raster]:
    """Depth and land at the node nearest each place, whose north and east are along the last axis."""
    mesh, last = bottom.mesh, np.subtract(bottom.depth.shape, 1)
    position = np.clip((places.reshape(-1, 2) - (mesh.north, mesh.east)) / mesh.cell, 0, last - 1e-4)
    row, column = np.rint(position).astype(int).T
    depth, land = bottom.depth[row, column], bottom.land[row, column]
    if len(bottom.tiles):
        row, column = position.astype(int).T
        tile, which = bottom.outer[row, column], np.arange(len(position))
        while (split := tile != WHOLE).any():
            tile, which, position = tile[split], which[split], position[split] % 1 * SPLIT
            row, column = np.rint(position).astype(int).T
            depth[which], land[which] = bottom.tiles[tile, :, row, column].T
            row, column = position.astype(int).T
            tile = bottom.inner[tile, row, column]
    return depth.reshape(places.shape[:-1]), land.reshape(places.shape[:-1])
