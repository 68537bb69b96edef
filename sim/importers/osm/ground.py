"""This module imports the look of the land, from what it is used for, and the names of places."""

from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from sim.importers.features import ImportedFeature, parts_of
from sim.importers.osm.elements import MapElement, MapSite
from sim.importers.osm.waters import LandAndWater

MOST_AREAS, MOST_ROADS = 25_000, 15_000
_USES = {
    "industrial": {"port": "port shipyard container_terminal"},
    "amenity": {"parking": "parking", "port": "ferry_terminal"},
    "natural": {
        "wood": "wood", "green": "scrub grassland heath wetland", "sand": "beach sand dune mud",
        "rock": "bare_rock scree shingle rock",
    },
    "landuse": {
        "wood": "forest orchard", "field": "farmland vineyard farmyard plant_nursery",
        "green": "grass meadow allotments cemetery village_green recreation_ground greenfield",
        "town": "residential commercial retail", "industry": "industrial brownfield construction depot garages",
        "port": "port harbour", "rail": "railway", "rock": "quarry",
    },
    "leisure": {"green": "park garden golf_course pitch common"},
    "aeroway": {"paved": "apron", "green": "aerodrome"},
    "man_made": {"port": "container_terminal", "industry": "works wastewater_plant"},
    "place": {"paved": "square"},
}  # fmt: skip
_STYLES = {key: {use: style for style, uses in styles.items() for use in uses.split()} for key, styles in _USES.items()}
_WAYS = {
    "highway": ("road", {"motorway": 11, "trunk": 10, "primary": 9, "secondary": 8, "tertiary": 7, "motorway_link": 6}),
    "railway": ("rail", {"rail": 4, "light_rail": 4}),
    "aeroway": ("paved", {"runway": 40, "taxiway": 18}),
}
"""Each kind of way has a style, and its usual widths in metres."""
_STREETS, _STREET_WIDTH, _STREET_REACH = ("residential", "unclassified"), 6, 300.0  # metres; only those by the water
_STRAIGHTNESS, _SMALLEST, _SHORTEST = 1.5, 150.0, 15.0  # metres, square metres, metres
_CUT_REACH, _MOST_CUT_ENDS = 300.0, 100  # metres from the edge; ends
_PLACES = ("city", "town", "harbour", "bay", "island", "suburb", "village", "islet", "cape")  # by rank
_MOST_LABELS, _LABELS_ACROSS = 60, 14


def ground_of(site: MapSite, waters: LandAndWater) -> list[ImportedFeature]:
    """Return the areas of ground and then the roads, with the larger first since later ones lie on top."""
    areas = [("water", pond) for pond in waters.ponds]
    for element in site.tagged(*_STYLES):
        if element.is_point or element.is_underground or not (style := _style(element)):
            continue
        if element.area is not None or _is_cut_by_edge(site, element):
            areas.append((style, element.enclosed_area))
        else:
            site.left_out["areas of ground whose outline is not closed"] += 1
    land = waters.land
    shapely.prepare(land)
    patches = [
        ({"kind": "ground", "style": style}, part)
        for style, area in areas
        for part in parts_of(clip_to_land(area.simplify(_STRAIGHTNESS), land), 2)
        if part.area >= _SMALLEST
    ]
    patches.sort(key=lambda patch: -patch[1].area)
    roads = sorted(_roads(site, waters), key=lambda road: -road[1].length)
    site.left_out["small areas of ground"] += max(len(patches) - MOST_AREAS, 0)
    site.left_out["short roads"] += max(len(roads) - MOST_ROADS, 0)
    return patches[:MOST_AREAS] + roads[:MOST_ROADS]


def _is_cut_by_edge(site: MapSite, element: MapElement) -> bool:
    """Return whether the extract's edge has cut an outline, so that closing it draws no line across the harbour."""
    ends = parts_of(element.shape.boundary, 0)
    at_edge = shapely.dwithin(site.frame.exterior, ends, _CUT_REACH) | ~shapely.covers(site.frame, ends)
    return bool(at_edge.all()) and len(ends) <= _MOST_CUT_ENDS


def clip_to_land(shape: Any, land: Any) -> Any:
    """Return the part of a shape that is on land. If `land` is prepared, most shapes need no cutting."""
    if land.covers(shape):
        return shape
    return shape & land if land.intersects(shape) else shapely.Polygon()


def _style(element: MapElement) -> str:
    if element.tag("parking") in ("underground", "multi-storey", "rooftop") or element.has("building"):
        return ""
    style = next((styles[use] for key, styles in _STYLES.items() if (use := element.tag(key)) in styles), "")
    return "port" if style == "industry" and (element.has("harbour") or element.has("port")) else style


def _roads(site: MapSite, waters: LandAndWater) -> list[ImportedFeature]:
    alike: dict[tuple[str, float], list[Any]] = defaultdict(list)
    for element in site.tagged(*_WAYS):
        if element.is_point or element.is_underground or element.has("area"):
            continue
        for key, (style, widths) in _WAYS.items():
            if width := widths.get(element.tag(key)):
                alike[style, width] += parts_of(element.shape, 1)
        if element.tag("highway") in _STREETS and shapely.dwithin(waters.water, element.shape, _STREET_REACH):
            alike["road", _STREET_WIDTH] += parts_of(element.shape, 1)
    return [
        ({"kind": "ground", "style": style, "width_m": width}, part)
        for (style, width), lines in alike.items()
        for line in parts_of(shapely.line_merge(shapely.MultiLineString(lines)), 1)
        for part in parts_of(clip_to_land(line.simplify(_STRAIGHTNESS), waters.land), 1)
        if part.length >= _SHORTEST
    ]


def labels_of(site: MapSite, waters: LandAndWater) -> list[ImportedFeature]:
    """Return the names of places, with the greater places first and none that would crowd another."""
    named = [
        (_PLACES.index(sort), element)
        for element in site.tagged("place", "natural", "harbour", "seamark:type", "leisure", "waterway", "water")
        if element.name and (sort := _place_kind(element)) in _PLACES
    ]
    spacing = np.sqrt(site.frame.area) / _LABELS_ACROSS
    labels: dict[str, Any] = {}
    for _, element in sorted(named, key=lambda entry: entry[0]):
        shape = element.outline & site.frame
        if _place_kind(element) in ("bay", "harbour") and not element.is_point:
            afloat = element.enclosed_area & waters.water
            shape = shape if afloat.is_empty else afloat
        place = shape.point_on_surface()
        if len(labels) < _MOST_LABELS and not shapely.dwithin(place, list(labels.values()), spacing).any():
            labels.setdefault(element.name, place)
    return [({"kind": "label", "name": name}, place) for name, place in labels.items()]


def _place_kind(element: MapElement) -> str:
    if element.seamark in ("harbour", "harbour_basin") or element.has("harbour") or element.tag("leisure") == "marina":
        return "harbour"
    if element.tag("waterway") == "dock" or element.tag("water") == "harbour":
        return "harbour"
    if element.is_relation and element.area is None:
        return ""
    return element.tag("place") or element.tag("natural")
