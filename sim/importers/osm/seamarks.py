"""This module imports the rest of OpenSeaMap: leading lines, fairways, anchorages, depths, rocks and wrecks."""

from typing import Any

import numpy as np
import shapely

from sim.harbour.geojson.properties import DEEPEST, HIGHEST
from sim.importers.features import ImportedFeature, in_degrees, in_metres, parts_of
from sim.importers.osm.elements import MapElement, MapSite
from sim.importers.osm.marks import is_mark
from sim.importers.osm.waters import LandAndWater
from sim.importers.s57.cell import ChartObject
from sim.importers.s57.objects import hazard_patch, hazard_properties, remarks_on_hazards

_HAZARDS = {"wreck": "WRECKS", "rock": "UWTROC", "obstruction": "OBSTRN"}
_LEVELS = {"part_submerged": 1, "dry": 2, "always_dry": 2, "submerged": 3, "covers": 4, "awash": 5, "floating": 7}
_WRECKS = {"non-dangerous": 1, "dangerous": 2, "distributed_remains": 3, "mast_showing": 4, "hull_showing": 5}
_OBSTRUCTIONS = {"foul_ground": 7}
"""OpenSeaMap's words are S-57's codes spelt out, so a hazard is read as a chart's is."""
_AREAS = {"fairway": "fairway", "anchorage": "anchorage", "anchor_berth": "anchorage", "turning_basin": "area"}
_SEABEDS = {
    "mud": "mud", "silt": "mud", "clay": "clay", "sand": "sand", "gravel": "gravel", "pebbles": "gravel",
    "stones": "gravel", "cobbles": "gravel", "rock": "rock", "rocky": "rock", "boulders": "rock", "coral": "rock",
}  # fmt: skip
_READ_ELSEWHERE = (
    "mooring", "shoreline_construction", "pile", "pylon", "pontoon", "floating_dock", "hulk", "platform", "bridge",
    "harbour", "harbour_basin", "landmark", "crane", "tank", "silo", "building", "coastline",
)  # fmt: skip
_ANCHORAGE_RADIUS = 200.0  # metres, for one mapped as a point
_SOUNDED_RADIUS = 6.0  # metres


def seamarks_of(site: MapSite, waters: LandAndWater) -> list[ImportedFeature]:
    features: list[ImportedFeature] = []
    for element in site.tagged("seamark:type", "waterway"):
        sort = element.seamark or ("fairway" if element.tag("waterway") == "fairway" and element.area else "")
        if not sort or is_mark(element) or sort in _READ_ELSEWHERE:
            continue
        if sort in _HAZARDS:
            found = _hazard_features(site, element, waters)
        else:
            found = _seamark_features(site, element, sort, waters)
        if not found and sort != "lock_basin" and "seamark:light:character" not in element.tags:
            site.left_out[f"seamarks: {sort.replace('_', ' ')[:40]}"] += 1
        features += found
    site.remarks += remarks_on_hazards(features)
    return features


def _depth(element: MapElement, *keys: str) -> float | None:
    own = [f"seamark:{element.seamark}:{key}" for key in keys]
    return element.number(*own, *(f"seamark:{key}" for key in keys), *keys, least=HIGHEST, most=DEEPEST)


def _seamark_features(site: MapSite, element: MapElement, sort: str, waters: LandAndWater) -> list[ImportedFeature]:
    named, area = {"name": element.name}, element.area
    if sort in ("anchorage", "anchor_berth") and element.is_point:
        area = element.shape.buffer(element.number(f"seamark:{sort}:radius") or _ANCHORAGE_RADIUS, quad_segs=4)
    elif sort in ("anchorage", "depth_area", "dredged_area", "seabed_area", "turning_basin"):
        area = element.enclosed_area
    elif sort == "lock_basin" and area is None and (width := element.number("maxwidth", "width")):
        area = element.shape.buffer(width / 2, cap_style="flat")
    afloat = [] if area is None else parts_of(area & waters.water, 2)
    features: list[ImportedFeature] = []
    if sort in _AREAS:
        features += [(named | {"kind": _AREAS[sort]}, part) for part in afloat]
    if sort in ("depth_area", "dredged_area", "fairway", "lock_basin") and (depths := _depth_properties(element)):
        features += [({"kind": "depth"} | depths, part) for part in afloat]
    if sort == "seabed_area" and (seabed := _SEABEDS.get(element.seamark_tag("surface"))):
        features += [({"kind": "area", "seabed": seabed}, part) for part in afloat]
    is_leading = element.seamark_tag("category") in ("leading", "transit", "fixed_marks", "based_on_fixed_marks")
    if sort in ("navigation_line", "recommended_track") and (is_leading or _is_plain_line(element)):
        features += [(named | {"kind": "leading line"}, line) for line in site.within(_leading_line(site, element), 1)]
    if sort in ("berth", "pilot_boarding") and (element.name or sort == "pilot_boarding"):
        place = (element.outline & site.frame).point_on_surface()
        features.append(({"kind": "label", "name": element.name or "Pilots"}, place))
    if sort in ("sounding", "depth_contour") and (depth := _depth(element, "depth")) is not None:
        # As a patch of its own: a lone sounding would stand for the whole harbour's bottom.
        patch = element.shape.buffer(_SOUNDED_RADIUS, quad_segs=2) & waters.water
        features += [({"kind": "depth", "depth_m": depth}, part) for part in parts_of(patch, 2)]
    return features


def _leading_line(site: MapSite, element: MapElement) -> Any:
    """Return a line's shape. If the extract has cut it to one node, extend it on its bearing to the nearer edge."""
    bearing = element.number(f"seamark:{element.seamark}:orientation", least=0, most=360)
    if not element.is_point or bearing is None:
        return element.shape
    start = np.array(element.shape.coords[0])
    run = site.frame.length * np.array([np.cos(np.radians(bearing)), np.sin(np.radians(bearing))])
    ways = [shapely.LineString([start, start + way * run]) & site.frame for way in (1, -1)]
    return min(ways, key=lambda line: line.length)


def _is_plain_line(element: MapElement) -> bool:
    return element.seamark == "navigation_line" and not element.seamark_tag("category")


def _depth_properties(element: MapElement) -> dict[str, Any]:
    least, most = _depth(element, "minimum_depth", "depth"), _depth(element, "maximum_depth")
    if least is None:
        return {}
    return {"depth_m": least} if most is None or most <= least else {"min_depth_m": least, "max_depth_m": most}


def _hazard_features(site: MapSite, element: MapElement, waters: LandAndWater) -> list[ImportedFeature]:
    category = element.seamark_tag("category")
    attributes = {
        "OBJNAM": element.name, "VALSOU": _depth(element, "depth", "value_of_sounding"),
        "WATLEV": _LEVELS.get(element.seamark_tag("water_level")), "CATWRK": _WRECKS.get(category),
        "CATOBS": _OBSTRUCTIONS.get(category),
    }  # fmt: skip
    shape = in_degrees(element.outline, site.projection)
    about = hazard_properties(ChartObject(_HAZARDS[element.seamark], shape, attributes))
    if isinstance(about, str):
        return []
    patch = in_metres(hazard_patch(about, shape), site.projection)
    if about.get("max_depth_m"):  # deep enough to be harmless: such a figure could only deepen the water round it
        about = {key: value for key, value in about.items() if key != "max_depth_m"} | {"kind": "area"}
    elif "max_depth_m" in about:
        about["min_depth_m"] = about["max_depth_m"]
    return [(about, part) for part in parts_of(shapely.make_valid(patch) & waters.water, 2)]
