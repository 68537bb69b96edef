"""The bottom between the soundings and contours."""

from collections.abc import Callable

import numpy as np
import shapely
from PIL import Image

from sim.base.kernel import Floats
from sim.files.schema import is_given
from sim.geo.grid import Raster, SquareMesh, nodes
from sim.harbour.geojson.features import Feature

_COARSENING = 4  # soundings are interpolated on a coarser mesh, since they are far apart anyway
_LEAST_DREDGED = 10_000.0  # m²; the edge of a flat area this large counts as a contour
_WALL_REACH, _BERTH_WIDTH, _SHORTEST_WHARF = 15.0, 80.0, 100.0  # metres


def _depth_points(features: list[Feature], spacing: float) -> Floats:
    groups = [np.zeros((0, 3))]
    for about, shape in features:
        groups.append(shapely.get_coordinates(shapely.segmentize(shape, spacing), include_z=True))
        if is_given(about.depth_m):
            groups[-1][:, 2] = about.depth_m
    return np.concatenate(groups)


def known_depths(features: list[Feature], cell: float, apart: float) -> Floats:
    """Rows of north, east and depth, with no more than one in a square of side `apart`.

    A chart crowds its contours against a quay's face. They stand for the wall, and say nothing of the berth.
    """
    soundings, contours, areas, quays = (
        [f for f in features if f.about.kind == kind] for kind in ("sounding", "contour", "depth", "quay")
    )
    if not soundings and not contours:
        return np.zeros((0, 3))
    dredged = [f for f in areas if f.about.depth_m > 0 and f.shape.area > _LEAST_DREDGED]
    measured, drawn = _depth_points(soundings + dredged, 3 * cell), _depth_points(contours, 3 * cell)
    on_walls = shapely.STRtree([f.shape for f in quays]).query(shapely.points(drawn[:, :2]), "dwithin", _WALL_REACH)[0]
    points = np.concatenate(
        [measured, _depths_at_wharves(features, measured, cell), np.delete(drawn, on_walls, axis=0)]
    )
    return points[np.unique(np.rint(points[:, :2] / apart), axis=0, return_index=True)[1]]


def _depths_at_wharves(features: list[Feature], measured: Floats, cell: float) -> Floats:
    """The depth measured off a wharf holds up to its face, and a cell beyond so that nothing shows through."""
    wharves = np.array(
        [f.shape for f in features if f.about.kind == "quay" and f.shape.length > _SHORTEST_WHARF], object
    )
    faces, around = (
        shapely.points(shapely.get_coordinates(shapely.segmentize(shapes, cell)))
        for shapes in (wharves, shapely.buffer(wharves, cell, quad_segs=1))
    )
    behind = shapely.STRtree(around).query(
        np.array([f.shape for f in features if f.about.kind == "land"], object), "contains"
    )
    places = np.concatenate([faces, around[behind[1]]])
    near, source = shapely.STRtree(shapely.points(measured[:, :2])).query_nearest(
        places, _BERTH_WIDTH, all_matches=False
    )
    return np.column_stack([shapely.get_coordinates(places[near]), measured[source, 2]])


def surface_through(points: Floats) -> Callable[[Floats], Floats]:
    """The depth at any places: linear between the points, and that of the nearest beyond them."""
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
