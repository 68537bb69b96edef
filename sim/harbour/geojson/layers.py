"""This module packs gridded depths and heights into the rectangles of text that a harbour file keeps, and back.

The cells are square on a Mercator chart, so they are square in the harbour wherever its origin is.
"""

import base64
import binascii
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.geo.grid import Raster, SquareMesh
from sim.harbour.geojson.features import Feature

MOST_CELLS = 40_000_000
_NO_VALUE = -(2**24)  # centimetres
_LONGEST_SIDE = 2048  # cells of one rectangle
_MISFIT = 0.1  # cells, by which a rectangle may be off the grid: a file's positions are rounded


class Layer(NamedTuple):
    """A layer is a grid of values, with NaN for none. The mesh gives the south-west corner of row 0, column 0."""

    mesh: SquareMesh
    values: Raster

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        (rows, columns), (north, east, cell) = self.values.shape, (self.mesh.north, self.mesh.east, self.mesh.cell)
        return north, east, north + rows * cell, east + columns * cell

    def at(self, places: Floats) -> Raster:
        """Return the value of the cell in which each place lies, for north and east along the last axis."""
        cells = np.floor((places - (self.mesh.north, self.mesh.east)) / self.mesh.cell).astype(np.intp)
        inside = ((cells >= 0) & (cells < self.values.shape)).all(axis=-1)
        values = np.full(inside.shape, np.nan, np.float32)
        values[inside] = self.values[tuple(cells[inside].T)]
        return values

    def smooth_at(self, places: Floats) -> Floats:
        """Interpolate linearly between the middles of the cells. Beyond the layer, its edge values hold."""
        from scipy import ndimage

        cells = (places.reshape(-1, 2) - (self.mesh.north, self.mesh.east)) / self.mesh.cell - 0.5
        return ndimage.map_coordinates(self.values, cells.T, float, order=1, mode="nearest").reshape(places.shape[:-1])


def pack_grid(values: Raster) -> str:
    """Return values as text (see docs/harbours.md), rounded down to a centimetre so that no depth grows."""
    centimetres = np.nan_to_num(np.floor(values.astype(float) * 100 + 0.01), nan=_NO_VALUE).astype("<i4")
    steps = np.diff(centimetres.ravel(), prepend=np.int32(0))
    rows, columns = values.shape
    return f"{rows} {columns} {base64.b64encode(zlib.compress(steps.tobytes())).decode()}"


def unpack_grid(text: str) -> Raster:
    """Return the values in a text, or raise ValueError if `pack_grid` did not write it."""
    rows_text, columns_text, code = text.split(" ")
    rows, columns = int(rows_text), int(columns_text)
    if not (0 < rows <= _LONGEST_SIDE and 0 < columns <= _LONGEST_SIDE):
        raise ValueError("no such size")
    try:
        stream = zlib.decompressobj()
        steps = stream.decompress(base64.b64decode(code, validate=True), 4 * rows * columns + 1)
    except (zlib.error, binascii.Error) as error:
        raise ValueError("damaged") from error
    if not stream.eof:
        raise ValueError("cut short")
    centimetres = np.frombuffer(steps, "<i4").cumsum().reshape(rows, columns)
    return np.where(centimetres == _NO_VALUE, np.nan, centimetres / 100).astype(np.float32)


def split_layer(layer: Layer, side: int = 256) -> list[tuple[str, Any]]:
    """Return a layer as pieces of text, each with its rectangle in north and east. Empty pieces are left out."""
    pieces, mesh = [], layer.mesh
    for row in range(0, layer.values.shape[0], side):
        for column in range(0, layer.values.shape[1], side):
            values = layer.values[row : row + side, column : column + side]
            if not np.isnan(values).all():
                north, east = mesh.north + row * mesh.cell, mesh.east + column * mesh.cell
                corner = SquareMesh(north=north, east=east, cell=mesh.cell)
                pieces.append((pack_grid(values), shapely.box(*Layer(corner, values).bounds)))
    return pieces


def join_layer(features: Sequence[Feature], kind: str, origin: str) -> Layer | None:
    """Join the rectangles of one kind of feature into a layer, or return None if there are none."""
    pieces = [feature for feature in features if feature.about.kind == kind]
    if not pieces:
        return None
    mend = "Import the harbour again, or delete its features of that kind."
    bounds = shapely.bounds([piece.shape for piece in pieces])
    low, high = bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)
    values: Any = None
    for piece, box in zip(pieces, bounds, strict=True):
        try:
            cells = unpack_grid(piece.about.packed_grid)
        except ValueError:
            raise InputError(f"{origin}: the packed_grid of a {kind} is missing or damaged. {mend}") from None
        if values is None:
            shape = np.rint((high - low) / ((box[2:] - box[:2]).sum() / sum(cells.shape)))
            if not 0 < shape.prod() <= MOST_CELLS:
                raise InputError(f"{origin}: its {kind} spans more than {MOST_CELLS:,} cells. {mend}")
            values, cell = np.full(shape.astype(int), np.nan, np.float32), float((high - low).sum() / shape.sum())
        corners = (box.reshape(2, 2) - low) / cell
        first, last = np.rint(corners).astype(int)
        if np.abs(corners - (first, last)).max() > _MISFIT or tuple(last - first) != cells.shape:
            raise InputError(f"{origin}: a rectangle of its {kind} has been moved or reshaped. {mend}")
        values[first[0] : last[0], first[1] : last[1]] = cells
    return Layer(SquareMesh(north=float(low[0]), east=float(low[1]), cell=cell), values)
