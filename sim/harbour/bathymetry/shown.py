"""What a chart may show of a harbour, and which of its depths are only assumed."""

import functools
from typing import Any

import shapely

from sim.files.schema import given
from sim.harbour.bathymetry.areas import band_of, depth_areas
from sim.harbour.geojson.features import Feature
from sim.harbour.model import Harbour

_NOT_OBJECTS = ("ground", "depth grid", "terrain")


def is_shown(feature: Feature) -> bool:
    """Scenery is for the outlook alone: no navigator should take a bearing of what was invented."""
    about = feature.about
    return not (about.invented or about.kind in _NOT_OBJECTS or about.style == "tree")


def shown_of(harbour: Harbour, *kinds: str) -> list[Feature]:
    return list(filter(is_shown, harbour.of_kind(*kinds)))


@functools.lru_cache(maxsize=4)
def unsurveyed_of(harbour: Harbour) -> tuple[Feature, ...]:
    """Each unsurveyed area, less the depth areas that lie on top of it."""
    if not any(feature.about.unsurveyed for feature in harbour.features):
        return ()
    areas = depth_areas(harbour.features)
    tree, left = shapely.STRtree([area.shape for area in areas]), []
    for number, (about, shape) in enumerate(areas):
        if about.unsurveyed:
            near = tree.query(shape, "intersects")
            if not (rest := shape - shapely.union_all(tree.geometries[near[near > number]])).is_empty:
                left.append(Feature(about, rest))
    return tuple(left)


@functools.lru_cache(maxsize=4)
def limits_of(harbour: Harbour) -> Any:
    """The rectangle that was cut from a map or a survey. Other harbours have none: their nearest depth goes on."""
    if given(harbour.about.depth_m) or not (unsurveyed_of(harbour) or harbour.of_kind("depth grid")):
        return None
    return shapely.box(
        *shapely.total_bounds([f.shape for f in harbour.of_kind("land", "depth", "sounding", "depth grid")])
    )


def assumed_depth(area: Feature) -> float:
    return band_of(area.about)[0]


def is_unsurveyed(harbour: Harbour, north: float, east: float) -> bool:
    point = shapely.Point(north, east)
    if (limits := limits_of(harbour)) is not None and not limits.intersects(point):
        return True
    areas = depth_areas(harbour.touching(point)) if unsurveyed_of(harbour) else []
    return bool(areas) and areas[-1].about.unsurveyed
