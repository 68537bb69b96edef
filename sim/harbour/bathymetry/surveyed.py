"""A survey's depths on the nodes of the bottom's grid, such that no place between them is deeper than was sounded."""

import itertools

import numpy as np

from sim.base.kernel import Floats
from sim.geo.grid import Raster, SquareMesh
from sim.harbour.geojson.layers import Layer

_TOUCH_TOLERANCE = 1e-3  # cells; one that only touches a node's reach is not within it


class SurveyedBottom:
    def __init__(self, survey: Layer) -> None:
        self._pooled = [survey]  # each has the least of four cells of the one before

    def overlay(self, depth: Raster, places: Floats, cell: float) -> Raster:
        """`depth` at nodes a cell apart, with the survey's in its place wherever that reaches.

        Depth is interpolated between nodes, so each takes the least within a cell of it.
        """
        survey = self._pooled[0]
        low, high = np.reshape(survey.bounds, (2, 2))
        near = ((places > low - cell) & (places < high + cell)).all(axis=-1)
        least, depth = self._least_within(places[near], cell), depth.copy()
        depth[near] = np.where(np.isnan(survey.at(places[near])), np.fmin(depth[near], least), least)
        return depth

    def _least_within(self, places: Floats, reach: float) -> Raster:
        mesh, values = self._pooled_for(reach)
        cells = (places - (mesh.north, mesh.east)) / mesh.cell
        ends = np.subtract(values.shape, 1)
        first = np.floor(cells - reach / mesh.cell + _TOUCH_TOLERANCE).clip(0, ends).astype(np.int32)
        last = np.floor(cells + reach / mesh.cell - _TOUCH_TOLERANCE).clip(0, ends).astype(np.int32)
        least = np.full(len(places), np.nan, np.float32)
        for row, column in itertools.product(*map(range, (last - first).max(axis=0, initial=0) + 1)):
            rows, columns = np.minimum(first[:, 0] + row, last[:, 0]), np.minimum(first[:, 1] + column, last[:, 1])
            np.fmin(least, values[rows, columns], out=least)
        return least

    def _pooled_for(self, reach: float) -> Layer:
        """The finest layer in which a reach is no more than a few cells."""
        while self._pooled[-1].mesh.cell * 2.5 < reach:
            mesh, values = self._pooled[-1]
            even = np.pad(values, [(0, size % 2) for size in values.shape], constant_values=np.nan)
            least = np.fmin(np.fmin(even[::2, ::2], even[1::2, ::2]), np.fmin(even[::2, 1::2], even[1::2, 1::2]))
            self._pooled.append(Layer(SquareMesh(north=mesh.north, east=mesh.east, cell=2 * mesh.cell), least))
        return next(layer for layer in self._pooled if layer.mesh.cell * 2.5 >= reach)
