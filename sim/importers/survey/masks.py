"""Between shapes and the cells of a layer."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.geo.grid import Mesh
from sim.importers.survey.gaps import Mask


def _features() -> Any:
    try:
        from rasterio import features
    except ImportError:
        raise InputError("Reading a survey needs an extra library. Install it: pip install rasterio") from None
    return features


def _to_metres(mesh: Mesh) -> Any:
    """From column and row, to north and east."""
    from rasterio import Affine

    return Affine(0, mesh.cell, mesh.north, mesh.cell, 0, mesh.east)


def cells_touching(shapes: Sequence[Any], mesh: Mesh, shape: tuple[int, ...]) -> Mask:
    drawn = [one for one in shapes if not one.is_empty]
    if not drawn:
        return np.zeros(shape, bool)
    return _features().rasterize(drawn, shape, transform=_to_metres(mesh), all_touched=True, dtype="uint8") > 0


def outline_of(cells: Mask, mesh: Mesh) -> Any:
    pieces = _features().shapes(cells.view(np.uint8), cells, transform=_to_metres(mesh))
    return shapely.multipolygons(np.array([shapely.geometry.shape(piece) for piece, _ in pieces], object))
