"""This module finds the cells that a survey covers, and fills in the bottom between its soundings.

The covered area is a morphological closing of the sounded cells, done with distance transforms. Its gaps are filled
from a triangulation of the soundings round them, or from a pyramid of coarser grids where those are too many.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.base.errors import InputError
from sim.geo.grid import Raster, SquareMesh

Mask = NDArray[np.bool_]

_ALWAYS_BRIDGED = 30.0  # metres; a wider hole in a dense survey is unsurveyed
_WIDEST_LINES = 200.0  # metres apart, for lines of close soundings to count as one survey
_MOST_COARSE_CELLS = 1_000_000
_MOST_TRIANGULATED = 150_000  # cells with soundings
_COLLAR = 2  # cells round the last sounding, so that the slope to the unsurveyed water begins beyond it
_BATCH = 1_000_000
_GAP_PER_DISTANCE = 10.0  # the widest gap, over the usual distance to a sounding: random ones then leave no hole


def surveyed_cells(sounded: Mask, cell: float, spacing: float) -> Mask:
    """Return the cells with a sounding, in a gap that is usual for this survey, or half a spacing outside."""
    from scipy import ndimage

    pool = int(np.ceil(np.sqrt(sounded.size / _MOST_COARSE_CELLS)))
    rows, columns = -(-np.array(sounded.shape) // pool)
    coarse = np.zeros((rows * pool, columns * pool), bool)
    coarse[: sounded.shape[0], : sounded.shape[1]] = sounded
    side, widest = pool * cell, max(_WIDEST_LINES, 4 * spacing)
    margin = int(min(widest / side, 1000)) + 2
    distances = _distances_to(np.pad(coarse.reshape(rows, pool, columns, pool).any(axis=(1, 3)), margin)) * side

    def bridging(gap: float) -> Any:
        return (_distances_to(distances > gap / 2) * side > gap / 2) | (distances == 0)

    usual = float(np.median(distances[bridging(widest)]))
    covered = bridging(min(max(_GAP_PER_DISTANCE * usual, _ALWAYS_BRIDGED, 4 * side), widest))
    if spacing > 2 * side:  # a closing scallops the edge between soundings that are far apart
        covered = _distances_to(covered) * side <= spacing / 2
    covered = covered[margin:-margin, margin:-margin].repeat(pool, axis=0).repeat(pool, axis=1)
    return covered[: sounded.shape[0], : sounded.shape[1]] | ndimage.maximum_filter(sounded, 2 * _COLLAR + 1)


def _distances_to(to: Mask) -> Any:
    from scipy import ndimage

    return ndimage.distance_transform_edt(~to) if to.any() else np.full(to.shape, np.inf)


def fill_gaps(depths: Raster, wanted: Mask) -> None:
    """Give the wanted cells a depth from their neighbours. A cell with a sounding keeps it."""
    from scipy import ndimage

    from sim.harbour.bathymetry.soundings import surface_through

    known = ~np.isnan(depths)
    empty = wanted & ~known
    if not empty.any():
        return
    rim = known & ndimage.maximum_filter(empty, 3)
    if rim.sum() <= _MOST_TRIANGULATED:
        surface, cells = surface_through(np.column_stack([np.argwhere(rim), depths[rim]])), np.argwhere(empty)
        depths[empty] = np.concatenate(
            [surface(part.astype(float)) for part in np.array_split(cells, len(cells) // _BATCH + 1)]
        )
    else:
        depths[empty] = _fill_from_coarser(depths)[empty]


def _fill_from_coarser(depths: Raster) -> Raster:
    """Fill each empty cell from a grid twice as coarse, which is filled likewise. It is always quick."""
    from PIL import Image

    known = ~np.isnan(depths)
    if known.all():
        return depths
    rows, columns = -(-np.array(depths.shape) // 2)
    even = ((0, 2 * rows - depths.shape[0]), (0, 2 * columns - depths.shape[1]))
    sums, counts = (
        np.pad(values, even).reshape(rows, 2, columns, 2).sum(axis=(1, 3), dtype=np.float32)
        for values in (np.nan_to_num(depths), known)
    )
    with np.errstate(invalid="ignore"):
        coarse = Image.fromarray(_fill_from_coarser(sums / counts))
    fine = np.asarray(coarse.resize((2 * int(columns), 2 * int(rows)), Image.Resampling.BILINEAR))
    return np.where(known, depths, fine[: depths.shape[0], : depths.shape[1]])


def cells_touching(shapes: Sequence[Any], mesh: SquareMesh, shape: tuple[int, ...]) -> Mask:
    """Return the cells of a grid that any of the shapes touches."""
    drawn = [one for one in shapes if not one.is_empty]
    if not drawn:
        return np.zeros(shape, bool)
    return (
        _rasterio_features().rasterize(drawn, shape, transform=_cell_transform(mesh), all_touched=True, dtype="uint8")
        > 0
    )


def outline_of(cells: Mask, mesh: SquareMesh) -> Any:
    """Return the chosen cells as one multipolygon."""
    pieces = _rasterio_features().shapes(cells.view(np.uint8), cells, transform=_cell_transform(mesh))
    return shapely.multipolygons(np.array([shapely.geometry.shape(piece) for piece, _ in pieces], object))


def _rasterio_features() -> Any:
    try:
        from rasterio import features
    except ImportError:
        raise InputError("Reading a survey needs an extra library. Install it: pip install rasterio") from None
    return features


def _cell_transform(mesh: SquareMesh) -> Any:
    """Return the affine transform from column and row to north and east."""
    from rasterio import Affine

    return Affine(0, mesh.cell, mesh.north, mesh.cell, 0, mesh.east)
