"""This module orders the polygons that shape the bottom, and finds which of them lies at a place."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.base.kernel import Floats
from sim.files.schema import is_given
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.properties import Properties

NO_AREA = -1


def depth_range(area: Properties) -> tuple[float, float]:
    """Return the least and the greatest depth that a depth area allows."""
    if is_given(area.depth_m):
        return area.depth_m, area.depth_m
    return area.min_depth_m, area.max_depth_m if is_given(area.max_depth_m) else np.inf


def is_dry(feature: Feature) -> bool:
    """Return whether a feature is an area of land or quay."""
    return feature.about.kind in ("land", "quay") and feature.shape.geom_type == "Polygon"


def depth_areas(features: Sequence[Feature]) -> list[Feature]:
    """Return the depth areas from the lowest to the topmost. The smaller area lies on top."""
    return sorted((f for f in features if f.about.kind == "depth"), key=lambda f: -f.shape.envelope.area)


def topmost_polygon(polygons: Sequence[Any], places: Floats) -> NDArray[np.intp]:
    """Return the number of the last polygon that holds each row of north and east, or NO_AREA."""
    order = np.argsort(places[:, 0], kind="stable")
    north, east = places[order, 0], places[order, 1]
    found = np.full(len(places), NO_AREA)
    for number in reversed(range(len(polygons))):
        low, west, high, far_east = polygons[number].bounds
        strip = slice(np.searchsorted(north, low), np.searchsorted(north, high, "right"))
        near = strip.start + np.flatnonzero((east[strip] >= west) & (east[strip] <= far_east))
        near = near[found[near] == NO_AREA]
        if len(near):
            shapely.prepare(polygons[number])
            found[near[shapely.intersects_xy(polygons[number], north[near], east[near])]] = number
    numbers = np.empty_like(found)
    numbers[order] = found
    return numbers
