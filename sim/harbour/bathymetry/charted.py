"""This module tells which water is charted, which depths are only assumed, and what a chart may show.

Water is charted where the file gives its depth. Elsewhere the grid only repeats the nearest depth, and a ship may not
start there.
"""

import functools
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.base.kernel import Floats
from sim.files.schema import is_given
from sim.harbour.bathymetry.areas import NO_AREA, depth_areas, depth_range, is_dry, topmost_polygon
from sim.harbour.geojson.features import Feature
from sim.harbour.model import LARGEST_GAP, Harbour

_NOT_OBJECTS = ("ground", "depth grid", "terrain")
_OFFING = 0.2  # of a survey's width, to which its outer soundings hold beyond it, so that she can come in from sea
_ON_THE_EDGE = 10.0  # metres from an area within which a sounding or a contour belongs to it


def is_shown(feature: Feature) -> bool:
    """Return whether a chart may show a feature. It shows no scenery, lest a navigator take a bearing of it."""
    about = feature.about
    return not (about.invented or about.kind in _NOT_OBJECTS or about.style == "tree")


def shown_features(harbour: Harbour, *kinds: str) -> list[Feature]:
    """Return the features of some kinds that a chart may show."""
    return list(filter(is_shown, harbour.of_kind(*kinds)))


@functools.lru_cache(maxsize=4)
def unsurveyed_areas(harbour: Harbour) -> tuple[Feature, ...]:
    """Return each unsurveyed area, less the depth areas that lie on top of it."""
    if not any(feature.about.unsurveyed for feature in harbour.features):
        return ()
    areas = depth_areas(harbour.features)
    tree, remaining = shapely.STRtree([area.shape for area in areas]), []
    for number, (about, shape) in enumerate(areas):
        if about.unsurveyed:
            near = tree.query(shape, "intersects")
            if not (rest := shape - shapely.union_all(tree.geometries[near[near > number]])).is_empty:
                remaining.append(Feature(about, rest))
    return tuple(remaining)


@functools.lru_cache(maxsize=4)
def chart_limits(harbour: Harbour) -> Any:
    """Return the rectangle that was cut from a map or a survey, or None where the nearest depth simply goes on."""
    if is_given(harbour.about.depth_m) or not (unsurveyed_areas(harbour) or harbour.of_kind("depth grid")):
        return None
    shapes = [feature.shape for feature in harbour.of_kind("land", "depth", "sounding", "depth grid")]
    return shapely.box(*shapely.total_bounds(shapes))


def assumed_depth(area: Feature) -> float:
    """Return the depth that is assumed for an unsurveyed area."""
    return depth_range(area.about)[0]


def is_unsurveyed(harbour: Harbour, north: float, east: float) -> bool:
    """Return whether a place is in an unsurveyed area or beyond the chart's limits."""
    point = shapely.Point(north, east)
    if (limits := chart_limits(harbour)) is not None and not limits.intersects(point):
        return True
    areas = depth_areas(harbour.touching(point)) if unsurveyed_areas(harbour) else []
    return bool(areas) and areas[-1].about.unsurveyed


@functools.lru_cache(maxsize=4)
def _charted_polygons(harbour: Harbour) -> list[Any]:
    """Return the depth areas, and the water among the soundings and contours that lie outside them."""
    areas = [feature.shape for feature in harbour.of_kind("depth")]
    drawn = areas + [feature.shape for feature in harbour.features if is_dry(feature)]
    points = shapely.points(shapely.get_coordinates([f.shape for f in harbour.of_kind("sounding", "contour")]))
    if areas:
        points = points[topmost_polygon(drawn, shapely.get_coordinates(points)) == NO_AREA]
        points = np.delete(points, shapely.STRtree(points).query(drawn, "dwithin", _ON_THE_EDGE)[1])
    if len(points):
        sounded = shapely.multipoints(points).convex_hull
        areas.append(sounded.buffer(max(LARGEST_GAP, _OFFING * sounded.area**0.5)))
    return areas


def are_charted(harbour: Harbour, places: Floats) -> NDArray[np.bool_]:
    """Return whether each place (north and east on the last axis) is charted. With a harbour-wide depth, all are."""
    if is_given(harbour.about.depth_m):
        return np.ones(places.shape[:-1], bool)
    return (topmost_polygon(_charted_polygons(harbour), places.reshape(-1, 2)) != NO_AREA).reshape(places.shape[:-1])


def is_charted(harbour: Harbour, north: float, east: float) -> bool:
    """Return whether a place is charted or in a narrow gap, such as a dock or the strip along a quay."""
    if are_charted(harbour, np.array([[north, east]]))[0]:
        return True
    if not harbour.covers(north, east):
        return False
    place = shapely.Point(north, east)
    around = place.buffer(2 * LARGEST_GAP)
    shores = [feature.shape for feature in harbour.touching(around) if feature.about.kind in ("land", "quay")]
    waters = shapely.intersection(_charted_polygons(harbour), around)
    drawn = shapely.union_all([*waters, *shapely.intersection(shores, around)])
    return bool(drawn.buffer(LARGEST_GAP / 2).buffer(_ON_THE_EDGE - LARGEST_GAP / 2).intersects(place))


def nearest_charted(harbour: Harbour, north: float, east: float) -> tuple[float, float]:
    """Return the nearest place that is charted."""
    polygons, place = _charted_polygons(harbour), shapely.Point(north, east)
    nearest = polygons[int(np.argmin(shapely.distance(polygons, place)))]
    return shapely.shortest_line(nearest, place).coords[0][:2]
