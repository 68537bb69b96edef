"""This module finds the bottom from measured depths: scattered soundings and contours, or a gridded survey."""

import itertools
from collections.abc import Callable

import numpy as np
import shapely
from PIL import Image

from sim.base.kernel import Floats
from sim.files.schema import is_given
from sim.geo.grid import Raster, SquareMesh, nodes
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.layers import Layer

_COARSENING = 4  # soundings are interpolated on a coarser mesh, since they are far apart anyway
_LEAST_DREDGED = 10_000.0  # m²; the edge of a flat area this large counts as a contour
_WALL_REACH, _BERTH_WIDTH, _SHORTEST_WHARF = 15.0, 80.0, 100.0  # metres
_TOUCH_TOLERANCE = 1e-3  # cells; one that only touches a node's reach is not within it


def _depth_points(features: list[Feature], spacing: float) -> Floats:
    groups = [np.zeros((0, 3))]
    for about, shape in features:
        groups.append(shapely.get_coordinates(shapely.segmentize(shape, spacing), include_z=True))
        if is_given(about.depth_m):
            groups[-1][:, 2] = about.depth_m
    return np.concatenate(groups)


def known_depths(features: list[Feature], cell: float, apart: float) -> Floats:
    """Return rows of north, east and depth, with no more than one in a square of side `apart`.

    Contours that crowd against a quay's face are left out. They stand for the wall, and say nothing of the berth.
    """
    soundings, contours, areas, quays = (
        [f for f in features if f.about.kind == kind] for kind in ("sounding", "contour", "depth", "quay")
    )
    if not soundings and not contours:
        return np.zeros((0, 3))
    dredged = [f for f in areas if f.about.depth_m > 0 and f.shape.area > _LEAST_DREDGED]
    measured, drawn = _depth_points(soundings + dredged, 3 * cell), _depth_points(contours, 3 * cell)
    on_walls = shapely.STRtree([f.shape for f in quays]).query(shapely.points(drawn[:, :2]), "dwithin", _WALL_REACH)[0]
    at_wharves = _depths_at_wharves(features, measured, cell)
    points = np.concatenate([measured, at_wharves, np.delete(drawn, on_walls, axis=0)])
    return points[np.unique(np.rint(points[:, :2] / apart), axis=0, return_index=True)[1]]


def _depths_at_wharves(features: list[Feature], measured: Floats, cell: float) -> Floats:
    """Return points that carry the depth off a wharf up to its face, and a cell beyond so that no shoal appears."""
    quays, land = (np.array([f.shape for f in features if f.about.kind == kind], object) for kind in ("quay", "land"))
    wharves = quays[shapely.length(quays) > _SHORTEST_WHARF]
    faces, around = (
        shapely.points(shapely.get_coordinates(shapely.segmentize(shapes, cell)))
        for shapes in (wharves, shapely.buffer(wharves, cell, quad_segs=1))
    )
    behind = shapely.STRtree(around).query(land, "contains")
    places = np.concatenate([faces, around[behind[1]]])
    tree = shapely.STRtree(shapely.points(measured[:, :2]))
    near, source = tree.query_nearest(places, _BERTH_WIDTH, all_matches=False)
    return np.column_stack([shapely.get_coordinates(places[near]), measured[source, 2]])


def surface_through(points: Floats) -> Callable[[Floats], Floats]:
    """Return a function for the depth at any places: linear between the points, and the nearest beyond them."""
    from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator
    from scipy.spatial import QhullError

    nearest = NearestNDInterpolator(points[:, :2], points[:, 2])
    try:
        linear = LinearNDInterpolator(points[:, :2], points[:, 2])
    except QhullError:  # too few soundings, or all in a row
        return nearest

    def depth_at(places: Floats) -> Floats:
        depth = linear(places)
        outside = np.isnan(depth)
        depth[outside] = nearest(places[outside])
        return depth

    return depth_at


def interpolate_soundings(features: list[Feature], mesh: SquareMesh, shape: tuple[int, int]) -> Raster | None:
    """Return the depth between the soundings at each node of a mesh, or None if there are none."""
    cell = mesh.cell * _COARSENING
    points = known_depths(features, cell, mesh.cell)
    if not len(points):
        return None
    coarse_shape = (shape[0] // _COARSENING + 2, shape[1] // _COARSENING + 2)
    coarse = surface_through(points)(nodes(SquareMesh(north=mesh.north, east=mesh.east, cell=cell), coarse_shape))
    step, shift = 1 / _COARSENING, 0.5 - 0.5 / _COARSENING  # Pillow counts from the corner of a pixel
    fine = Image.fromarray(coarse.astype(np.float32)).transform(
        shape[::-1], Image.Transform.AFFINE, (step, 0, shift, 0, step, shift), Image.Resampling.BILINEAR
    )
    return np.array(fine)


class SurveyedBottom:
    """This puts a survey on the nodes of a grid, such that no place between them is deeper than was sounded."""

    def __init__(self, survey: Layer) -> None:
        self._pooled = [survey]  # each has the least of four cells of the one before

    def overlay(self, depth: Raster, places: Floats, cell: float) -> Raster:
        """Return `depth`, given at nodes a cell apart, with the survey's depth in its place wherever that reaches.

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
        """Return the finest layer in which a reach is no more than a few cells."""
        while self._pooled[-1].mesh.cell * 2.5 < reach:
            mesh, values = self._pooled[-1]
            even = np.pad(values, [(0, size % 2) for size in values.shape], constant_values=np.nan)
            least = np.fmin(np.fmin(even[::2, ::2], even[1::2, ::2]), np.fmin(even[::2, 1::2], even[1::2, 1::2]))
            self._pooled.append(Layer(SquareMesh(north=mesh.north, east=mesh.east, cell=2 * mesh.cell), least))
        return next(layer for layer in self._pooled if layer.mesh.cell * 2.5 >= reach)
