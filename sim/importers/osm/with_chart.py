"""A map's scenery on a chart's land."""

import math
from typing import Any

import numpy as np
import shapely

from sim.geo.coordinate_systems import METRE
from sim.geo.projection import Projection
from sim.importers.drawn import GRID, Drawn, in_metres
from sim.importers.osm.elements import parts_of
from sim.importers.osm.ground import ashore

_SAME_THING = 15 * METRE  # a chart's tank or crane may be so far from the map's
_CRANE_REACH = 250 * METRE  # within which it looks for water
_FAMILIES = {"jib crane": "crane", "silo": "tank", "lighthouse": "tower", "church": "tower"}
_LANDMARKS = ("crane", "tank", "tower", "chimney")
_MOST_AFLOAT = 0.25  # of a building's plan: chart and map seldom agree on a quay's edge to the metre


def merged(mapped: list[Drawn], charted: list[Drawn]) -> list[Drawn]:
    """What the chart does not show as land or quay is water, or beyond the chart, and gets nothing from the map."""
    land = _union([shape for about, shape in charted if about["kind"] == "land" and "hazard" not in about])
    firm = _union([land, *(shape for about, shape in charted if about["kind"] == "quay" and shape.area)])
    buildings = [one for about, shape in mapped if about["kind"] == "building" for one in _standing(about, shape, firm)]
    ground = [
        (about, part)
        for about, shape in mapped
        if about["kind"] == "ground"
        for part in parts_of(shapely.set_precision(ashore(shape, land), GRID), shapely.get_dimensions(shape))
    ]
    buildings = [one for one in buildings if one[0].get("style") != "tree" or land.covers(one[1])]
    depths = shapely.STRtree([shape for about, shape in charted if about["kind"] == "depth"])
    buildings = [(_facing_water(about, shape, depths, firm), shape) for about, shape in buildings]
    tree = shapely.STRtree([shape for _, shape in buildings])
    kept = []
    for about, shape in charted:
        doubles = _doubles(about, shape, buildings, tree) if about["kind"] == "building" else []
        if not doubles:
            kept.append((about, shape))
        elif _family(about) in _LANDMARKS and not any(_family(buildings[i][0]) == _family(about) for i in doubles):
            kept.append((about, shape))  # a chimney on a roof
    names = {about.get("name", "").casefold() for about, _ in charted}
    labels = [
        (about, place)
        for about, place in mapped
        if about["kind"] == "label" and about["name"].casefold() not in names and land.covers(place)
    ]
    return [*kept, *ground, *buildings, *labels]


def _union(shapes: list[Any]) -> Any:
    whole = shapely.union_all(shapes)
    shapely.prepare(whole)
    return whole


def _standing(about: dict[str, Any], shape: Any, firm: Any) -> list[Drawn]:
    if firm.covers(shape):
        return [(about, shape)]
    if shape.area:
        parts = parts_of(shapely.set_precision(ashore(shape, firm), GRID), 2)
        largest = max(parts, key=lambda part: part.area, default=None)
        return [(about, largest)] if largest and largest.area >= (1 - _MOST_AFLOAT) * shape.area else []
    if _family(about) == "crane" and shapely.dwithin(firm, shape, _SAME_THING):  # it stands at the very edge
        edge = shapely.get_coordinates(shapely.shortest_line(shape, firm))
        inward = (edge[1] - edge[0]) / np.hypot(*(edge[1] - edge[0]))
        moved = shapely.set_precision(shapely.Point(edge[1] + inward * METRE), GRID)
        return [(about, moved)] if firm.covers(moved) else []
    return []


def _facing_water(about: dict[str, Any], place: Any, depths: Any, firm: Any) -> dict[str, Any]:
    if _family(about) != "crane":
        return about
    near = place.buffer(_CRANE_REACH, quad_segs=2)
    water = shapely.union_all(shapely.intersection(depths.geometries[depths.query(near)], near)) - (firm & near)
    if water.is_empty:
        return about
    way = shapely.shortest_line(shapely.Point(0, 0), in_metres(water, Projection(place.y, place.x)))
    north, east = way.coords[-1]
    return about | {"heading_deg": round(math.degrees(math.atan2(east, north))) % 360}


def _family(about: dict[str, Any]) -> str:
    style = about.get("style", "shed")
    return _FAMILIES.get(style, style)


def _doubles(about: dict[str, Any], shape: Any, buildings: list[Drawn], tree: Any) -> list[int]:
    """The map's buildings that stand where this one of the chart's does."""
    near = tree.query(shape, "dwithin", _SAME_THING).tolist()
    return [
        index
        for index in near
        if _family(buildings[index][0]) == _family(about)
        or (buildings[index][1].area and buildings[index][1].intersects(shape))
    ]
