"""This module imports what stands ashore: buildings, tanks, towers, cranes and trees."""

import math
from typing import Any

import numpy as np
import shapely

from sim.importers.features import ImportedFeature, parts_of
from sim.importers.osm.elements import MapElement, MapSite
from sim.importers.osm.land_hints import AFLOAT
from sim.importers.osm.waters import LandAndWater

MOST_BUILDINGS = 100_000  # with the rest, well within a harbour's limits on features and on bytes
_MOST_CORNERS = 1_500_000
_STOREY, _ROOF = 3.0, 2.0  # metres
_STRAIGHTNESS = 0.4  # metres
_SMALLEST = 6.0  # square metres
_HUT, _HOUSE, _HALL = 35.0, 250.0, 1500.0  # square metres: the largest hut, the largest house, and the smallest hall
_TALLEST_HOUSE, _LOWEST_TOWER = 12.0, 45.0  # metres
_TREE_REACH, _TREE_SPACING = 500.0, 12.0  # metres from the water, and apart in a row
_SQUARE_TO_QUAY = 150.0  # metres from the water, beyond which a crane is no quay's
_LOWEST_GANTRY = 30.0  # metres
_MASTS = ("lighting", "communication", "siren")
_STRUCTURES = {
    "storage_tank": "tank", "tank": "tank", "gasometer": "tank", "silo": "silo", "chimney": "chimney", "tower": "tower",
    "water_tower": "tower", "communications_tower": "tower", "cooling_tower": "silo", "lighthouse": "lighthouse",
    "crane": "jib crane", "windmill": "tower", "bell_tower": "tower",
}  # fmt: skip
_USES = {
    "house": "house detached semidetached_house terrace bungalow cabin farm villa hut static_caravan houseboat",
    "block": "apartments office hotel dormitory commercial hospital university college school public civic government",
    "shed": "industrial warehouse hangar factory manufacture shed garage garages carport roof barn farm_auxiliary "
    "greenhouse service boathouse supermarket retail sports_hall sports_centre stadium parking transportation",
    "church": "church cathedral chapel mosque temple synagogue",
}
_STYLE_OF_USE = {use: style for style, uses in _USES.items() for use in uses.split()}
_LOW_USES = ("garage", "garages", "carport", "shed", "hut", "roof", "greenhouse", "bungalow", "static_caravan", *AFLOAT)
_LOW = 3.5  # metres
_HEIGHTS = {
    "house": 8.0, "block": 15.0, "church": 20.0, "tower": 25.0, "lighthouse": 15.0, "silo": 25.0, "chimney": 40.0,
    "crane": 50.0, "jib crane": 25.0, "tank": 12.0,
}  # fmt: skip
_RADII = {"tower": 3.0, "lighthouse": 2.5, "chimney": 2.0, "silo": 4.0}  # metres, for one mapped as a point
_SMALL_CRANE = 8.0  # metres: one that lifts yachts


def buildings_of(site: MapSite, waters: LandAndWater, structures: list[ImportedFeature]) -> list[ImportedFeature]:
    shore = _shore_tree(site, waters)
    found: list[ImportedFeature] = []
    for element in site.tagged("building", "man_made", "seamark:type"):
        structure = _structure_style(element)
        if not structure and (not element.has("building") or element.is_point):
            continue
        if element.is_underground or (element.tag("layer").startswith("-") and "building:levels" not in element.tags):
            site.left_out["underground buildings"] += 1
        elif _is_raised(element) and waters.water.intersects(element.middle):
            site.left_out["buildings that span the water"] += 1
        elif structure.endswith("crane"):
            found.append(_crane(element, structure, shore))
        elif element.is_point:
            sizes = {"height_m": _height(element, structure, 0.0), "radius_m": _RADII.get(structure)}
            found.append(({"kind": "building", "name": element.name, "style": structure} | sizes, element.shape))
        elif element.area is None:
            site.left_out["buildings whose outline is not closed"] += 1
        else:
            parts = [element.area] if element.area.geom_type == "Polygon" else parts_of(element.area, 2)
            parts = [part for part in parts if structure or part.area > _SMALLEST]
            found += [(_building_properties(element, structure, part.area), part) for part in parts]
    shapes = shapely.simplify(np.array([shape for _, shape in found], object), _STRAIGHTNESS)
    found = [(about, shape) for (about, _), shape in zip(found, shapes, strict=True)]
    found = _add_platforms(site, _drop_duplicates(found), waters, structures) + _trees(site, waters)
    return _drop_least_visible(site, found, shore)


def _is_raised(element: MapElement) -> bool:
    if "min_height" in element.tags or "building:min_level" in element.tags:
        return True
    return element.tags.get("building") in ("roof", "bridge")


def _shore_tree(site: MapSite, waters: LandAndWater) -> Any:
    """Return a tree of the straight pieces of the shore, for finding the nearest."""
    points, owners = shapely.get_coordinates(shapely.get_rings(parts_of(waters.water, 2)), return_index=True)
    pieces = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1)[owners[1:] == owners[:-1]])
    return shapely.STRtree(pieces[~shapely.dwithin(site.frame.exterior, shapely.centroid(pieces), _STRAIGHTNESS)])


def _structure_style(element: MapElement) -> str:
    words = [element.tag("man_made"), element.tag("building")]
    if element.seamark:
        words += [element.seamark, element.seamark_tag("category") if element.seamark == "landmark" else ""]
    style = next((_STRUCTURES[word] for word in words if word in _STRUCTURES), "")
    if style == "tower" and element.tag("tower:type") in _MASTS and element.is_point and "height" not in element.tags:
        return ""
    if style == "jib crane":
        sort = f"{element.tag('crane:type')} {element.seamark_tag('category')}"
        is_tall = (element.number("height") or _LOWEST_GANTRY) >= _LOWEST_GANTRY
        if "container" in sort or ("gantry" in sort and is_tall):
            return "crane"
    return style


def _building_properties(element: MapElement, structure: str, area: float) -> dict[str, Any]:
    style = structure or _STYLE_OF_USE.get(element.tag("building"), "")
    if not style and element.tag("amenity") == "place_of_worship":
        style = "church"
    height = _height(element, style, area)
    if not style and area >= _HALL and height <= _TALLEST_HOUSE and element.tag("building") != "residential":
        style = "shed"
    elif not style or style == "house":
        is_small = area <= _HOUSE or style == "house"
        style = "house" if is_small and height <= _TALLEST_HOUSE else "block"
        if area <= _HUT and height <= _LOW:
            style = "shed"
    name = element.name if structure or style == "church" or height >= _LOWEST_TOWER else ""
    return {"kind": "building", "style": style, "height_m": height, "name": name}


def _height(element: MapElement, style: str, area: float) -> float:
    if height := element.number("height", "building:height", "seamark:landmark:height", "est_height", least=1):
        return height
    has_storeys = style not in ("church", "tank", "silo", "chimney", "lighthouse")
    if has_storeys and (levels := element.number("building:levels", least=0.5, most=200)):
        return round(levels * _STOREY + _ROOF, 1)
    if style == "lighthouse":
        return element.number("seamark:light:height", "seamark:light:1:height", least=3, most=40) or _HEIGHTS[style]
    if style == "tank" and area:  # about as high as it is wide, until it is large
        return round(min(max(1.5 * math.sqrt(area / math.pi), _LOW), 18.0), 1)
    if element.tag("building") in _LOW_USES or (0 < area <= _HUT and style in ("", "shed", "house")):
        return _LOW
    if style in _HEIGHTS:
        return _HEIGHTS[style]
    if style == "shed" and area <= _HOUSE:
        return 5.0
    if style == "shed":
        return 8.0 if area < _HALL else 12.0
    return _HEIGHTS["house"] if area <= _HOUSE else _TALLEST_HOUSE


def _crane(element: MapElement, style: str, shore: Any) -> ImportedFeature:
    """Return a crane as a point that faces the water. A crane that is mapped as a line is its rails."""
    is_line = element.area is None and not element.is_point
    place = element.shape.interpolate(0.5, normalized=True) if is_line else element.middle
    lifts_yachts = element.tag("crane:type") in ("travel_lift", "floor-mounted_crane")
    usual_height = _SMALL_CRANE if lifts_yachts or element.seamark.startswith("small") else _HEIGHTS[style]
    height = element.number("height", "seamark:crane:height", least=2) or usual_height
    about = {"kind": "building", "style": style, "height_m": height, "name": element.name}
    if len(nearest := shore.query_nearest(place, all_matches=False)):
        start, end = shapely.get_coordinates(shapely.shortest_line(place, shore.geometries[nearest[0]]))
        if math.dist(start, end) < _SQUARE_TO_QUAY or style == "crane":
            about["heading_deg"] = round(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))) % 360
    return about, place


def _drop_duplicates(found: list[ImportedFeature]) -> list[ImportedFeature]:
    """Drop each point that lies within an outline of the same style, as a tank or a tower is often mapped."""
    points = [index for index, (_, shape) in enumerate(found) if isinstance(shape, shapely.Point)]
    tree, duplicates = shapely.STRtree([shape for _, shape in found]), set[int]()
    for index in points:
        about, place = found[index]
        for other in tree.query(place, "within"):
            if (
                other not in (index, *duplicates)
                and found[other][1].area
                and found[other][0]["style"] == about["style"]
            ):
                duplicates.add(index)
    return [one for index, one in enumerate(found) if index not in duplicates]


def _add_platforms(
    site: MapSite, found: list[ImportedFeature], waters: LandAndWater, structures: list[ImportedFeature]
) -> list[ImportedFeature]:
    """Give each building in the water a platform, so that it does not hover and a ship cannot sail through it."""
    middles = shapely.point_on_surface(np.array([shape for _, shape in found], object))
    inside, wet = shapely.covers(site.frame, middles), shapely.contains(waters.water, middles)
    decks = shapely.STRtree([shape for about, shape in structures if shape.area])
    features: list[ImportedFeature] = []
    for (about, shape), middle, is_inside, is_wet in zip(found, middles, inside, wet, strict=True):
        if is_wet and not len(decks.query(middle, "intersects")):
            platform = shape if shape.area else shape.buffer(about.get("radius_m") or _STOREY, quad_segs=2)
            features.append(({"kind": "quay", "on_piles": True, "height_m": 1.0}, platform))
        if is_inside:
            features.append((about, shape))
    return features


def _trees(site: MapSite, waters: LandAndWater) -> list[ImportedFeature]:
    trees: list[ImportedFeature] = []
    for element in site.tagged("natural"):
        if element.tag("natural") == "tree" and element.is_point:
            places = [element.shape]
        elif element.tag("natural") == "tree_row" and not element.is_point:
            places = element.shape.interpolate(np.arange(0, element.shape.length, _TREE_SPACING))
        else:
            continue
        about = {"kind": "building", "style": "tree", "height_m": element.number("height", least=2, most=100)}
        trees += [(about, place) for place in places]
    spots = np.array([place for _, place in trees], object)
    shapely.prepare(waters.land)
    is_near = waters.water.is_empty | shapely.dwithin(waters.water, spots, _TREE_REACH)
    is_seen = shapely.contains(waters.land, spots) & is_near
    site.left_out["trees far from the water"] += int((~is_seen).sum())
    return [tree for tree, seen in zip(trees, is_seen, strict=True) if seen]


def _drop_least_visible(site: MapSite, found: list[ImportedFeature], shore: Any) -> list[ImportedFeature]:
    """Drop the buildings that look smallest from the water, until the rest are within a harbour's limits."""
    shapes = np.array([shape for _, shape in found], object)
    corners = shapely.get_num_coordinates(shapes)
    if len(found) <= MOST_BUILDINGS and corners.sum() <= _MOST_CORNERS:
        return found
    middles, distances = shapely.centroid(shapes), np.zeros(len(found))
    if len(shore.geometries):
        distances = shore.query_nearest(middles, return_distance=True, all_matches=False)[1]
    heights = np.array([about.get("height_m") or _STOREY for about, _ in found])
    apparent_sizes = heights * np.sqrt(np.maximum(shapely.area(shapes), _HUT)) / (distances + _TREE_SPACING) ** 2
    is_platform = [about["kind"] == "quay" for about, _ in found]
    order = np.argsort(np.where(is_platform, -math.inf, -apparent_sizes))
    kept = order[np.cumsum(corners[order]) <= _MOST_CORNERS][:MOST_BUILDINGS]
    dropped = len(found) - len(kept)
    site.left_out["small buildings far from the water"] += dropped
    site.remarks.append(
        f"{dropped:,} small buildings far from the water are left out, to stay within a harbour's limits. "
        "A smaller --box keeps more."
    )
    return [found[index] for index in np.sort(kept)]
