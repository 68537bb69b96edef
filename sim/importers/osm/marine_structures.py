"""This module imports piers, quays, breakwaters, dolphins and bollards, and the bridges over navigable water."""

import itertools
from typing import Any

import numpy as np
import shapely

from sim.importers.features import ImportedFeature, parts_of
from sim.importers.osm.elements import MapElement, MapSite
from sim.importers.osm.waters import LandAndWater

_PATHS = ("footway", "path", "steps", "cycleway", "pedestrian", "bridleway")
_OPENING = ("opening", "swing", "lifting", "bascule", "drawbridge", "pontoon", "movable")
_ROAD_WIDTH, _PATH_WIDTH = 10.0, 3.0  # metres
_SIDE_BY_SIDE = 6.0  # metres; decks within twice this of each other are one bridge
_ABUTMENT = 10.0  # metres of deck kept over the land
_SHORTEST_SPAN = 3.0  # metres
_NOTICE_REACH = 25.0  # metres from the deck, for the node that gives its clearance
_GANGWAY_HEIGHT, _LONGEST_RAMP = 1.5, 60.0  # metres
_GUESSED_CLEARANCES = ((300.0, 40.0), (100.0, 12.0), (0.0, 4.0))  # the water's least width and the clearance, in metres
_CLEARANCE_KEYS = ("seamark:bridge:clearance_height", "seamark:bridge:clearance_height_safe")
_MOST_NAMED = 5


LAND_HEIGHT = 2.8  # metres; just under a quay's
_PONTOON_HEIGHT, _JETTY_HEIGHT, _GROYNE_HEIGHT = 0.6, 1.5, 1.0
_WIDTHS = {"pier": 3.0, "pontoon": 2.5, "breakwater": 8.0, "groyne": 3.0, "fender": 1.0}  # metres, of a centre line
_STRUCTURE_KINDS = {
    "pier": "pier", "jetty": "pier", "landing_steps": "pier", "promenade_pier": "pier", "open_face_wharf": "pier",
    "quay": "quay", "wharf": "quay", "solid_face_wharf": "quay", "sea_wall": "quay", "wall": "quay",
    "tie-up_wall": "quay", "breakwater": "breakwater", "mole": "breakwater", "training_wall": "breakwater",
    "groyne": "groyne", "rip_rap": "groyne", "fender": "fender", "pontoon": "pontoon", "floating_dock": "pontoon",
    "hulk": "pontoon", "offshore_platform": "pier", "platform": "pier",
}  # fmt: skip
_POSTS = {"dolphin": 2.0, "deviation_dolphin": 2.0, "pylon": 2.0, "pile": 0.5, "post": 0.5}  # radii, in metres
_AT_THE_WATER = 30.0  # metres
_SHORTEST_WALL, _STRAIGHTNESS, _OFFING = 50.0, 1.0, 20.0  # metres
_NATURAL_REACH = 10.0  # metres from a beach or a wood within which a shore is no wall
_NATURAL = (
    "beach", "sand", "shingle", "bare_rock", "rock", "cliff", "wetland", "mud", "wood", "scrub", "dune", "heath",
)  # fmt: skip
_RURAL = ("forest", "farmland", "meadow")


def structures_of(site: MapSite, waters: LandAndWater) -> list[ImportedFeature]:
    features: list[ImportedFeature] = []
    for element in site.tagged("man_made", "seamark:type", "waterway"):
        kind, post = _structure_kind(element), _post_kind(element)
        if not kind and not post:
            continue
        if _is_ruined_or_submerged(element):
            site.left_out["ruined or submerged structures"] += 1
        elif not shapely.dwithin(waters.water, element.outline, _AT_THE_WATER):
            site.left_out["piers and moorings away from navigable water"] += 1
        elif post == "bollard":
            features.append(({"kind": "bollard", "name": element.name}, element.middle))
        elif post or element.is_point:
            features += _dolphins(site, element, _POSTS.get(post, _POSTS["dolphin"]), bool(post))
        else:
            features += _structure_features(site, element, kind, waters)
    return features + _inferred_quays(site, waters, features)


def _structure_kind(element: MapElement) -> str:
    if element.tag("waterway") == "dock" and element.tag("dock") == "floating":
        return "pontoon"
    kind = _STRUCTURE_KINDS.get(element.tag("man_made")) or _STRUCTURE_KINDS.get(element.seamark, "")
    if not kind and element.seamark in ("shoreline_construction", "mooring"):
        kind = _STRUCTURE_KINDS.get(element.seamark_tag("category"), "")
    return "pontoon" if kind == "pier" and element.has("floating") else kind


def _post_kind(element: MapElement) -> str:
    if element.seamark == "mooring" and not _structure_kind(element):
        category = element.seamark_tag("category") or "dolphin"
        return category if category in (*_POSTS, "bollard") else ""
    if element.tag("man_made") in ("bollard", "mooring_bollard"):
        return "bollard"
    return next((word for word in (element.seamark, element.tag("man_made")) if word in _POSTS), "")


def _is_ruined_or_submerged(element: MapElement) -> bool:
    if element.seamark_tag("condition") == "ruined" or element.seamark_tag("water_level") == "submerged":
        return True
    return element.has("ruins") or element.has("submerged") or element.tag("location") == "underwater"


def _dolphins(site: MapSite, element: MapElement, radius: float, is_post: bool) -> list[ImportedFeature]:
    about = {"kind": "dolphin", "name": element.name}
    if not is_post and element.tag("man_made") == "pier":
        site.left_out["piers mapped only as a point"] += 1
        return []
    if element.area is not None:
        return [(about, part) for part in site.within(element.area, 2)]
    places = shapely.points(shapely.get_coordinates(element.shape))
    return [(about | {"radius_m": radius}, place) for place in places if site.frame.covers(place)]


def _structure_features(site: MapSite, element: MapElement, kind: str, waters: LandAndWater) -> list[ImportedFeature]:
    about: dict[str, Any] = {"kind": "quay", "name": element.name}
    shape = element.area
    if shape is None or element.tag("area") == "no" or kind == "fender" or _is_walkway_round_water(element, kind):
        if kind == "quay":
            return [(about, line) for line in site.within(element.shape, 1) if line.length > _STRAIGHTNESS]
        width = element.number("width", "est_width", least=0.5, most=200) or _WIDTHS[kind]
        shape = element.shape.buffer(width / 2, cap_style="flat", join_style="mitre", mitre_limit=2)
        if kind == "pier" and width <= _WIDTHS["pier"]:
            about["height_m"] = _JETTY_HEIGHT
    if kind == "groyne":
        about |= {"kind": "land", "style": "rock", "height_m": _GROYNE_HEIGHT}
    elif kind == "pontoon":
        about |= {"height_m": _PONTOON_HEIGHT, "on_piles": True}
    elif kind in ("pier", "fender") and waters.water.intersects(shape.point_on_surface()):
        about["on_piles"] = True
    return [(about, part) for part in site.within(shape, 2)]


def _is_walkway_round_water(element: MapElement, kind: str) -> bool:
    """Return whether a closed way is a centre line and not an outline, which is shown by its having a width."""
    return kind != "quay" and "width" in element.tags and not element.has("area") and not element.is_relation


def _inferred_quays(site: MapSite, waters: LandAndWater, structures: list[ImportedFeature]) -> list[ImportedFeature]:
    """Take each straight piece of shore with open water off it for a quay, since few mappers tag one."""
    natural = [
        e.outline
        for e in site.tagged("natural", "landuse", "man_made", "seamark:type")
        if e.tag("natural") in _NATURAL or e.tag("landuse") in _RURAL or _structure_kind(e) == "groyne"
    ]
    faces = [
        shapely.LineString(ends)
        for ring in shapely.get_rings(parts_of(waters.land, 2))
        for ends in itertools.pairwise(shapely.get_coordinates(ring.simplify(_STRAIGHTNESS)))
        if np.hypot(*(ends[1] - ends[0])) >= _SHORTEST_WALL
    ]
    unmapped = shapely.buffer(waters.made_up, 2 * _STRAIGHTNESS, cap_style="flat")
    edge = site.frame.exterior.buffer(_STRAIGHTNESS, join_style="mitre")
    barred = shapely.STRtree([edge, *unmapped])
    wild = shapely.STRtree(natural)
    quays = shapely.STRtree([shape for about, shape in structures if about["kind"] == "quay"])
    walls: list[ImportedFeature] = []
    for face in faces:
        strip = face.buffer(2 * _NATURAL_REACH)
        beside = [(wild.geometries[i] & strip).buffer(_NATURAL_REACH, quad_segs=2) for i in wild.query(strip)]
        for piece in parts_of(face - shapely.union_all([*beside, *barred.geometries[barred.query(face)]]), 1):
            if piece.length >= _SHORTEST_WALL and _is_open_face(piece, waters, quays):
                walls.append(({"kind": "quay"}, piece))
    if walls:
        site.remarks.append(f"{len(walls)} straight stretches of shore are taken for quays.")
    return walls


def _is_open_face(face: Any, waters: LandAndWater, quays: Any) -> bool:
    """Return whether a face has room for a ship off it, and is not a quay already."""
    along = face.interpolate([0.1, 0.3, 0.5, 0.7, 0.9], normalized=True)
    has_room = any(waters.water.intersects(face.offset_curve(off).centroid) for off in (_OFFING, -_OFFING))
    return has_room and len(set(quays.query(along, "dwithin", 2 * _STRAIGHTNESS)[0].tolist())) < len(along)


def bridges_of(site: MapSite, waters: LandAndWater) -> list[ImportedFeature]:
    crossing = [e for e in site.tagged("bridge", "man_made", "seamark:type") if _is_bridge(e) and not e.is_point]
    crossing = [e for e in crossing if waters.water.intersects(e.outline)]
    if not crossing:
        return []
    notices = [e for e in site.tagged("seamark:type", "waterway") if e.seamark == "bridge" or _limits_height(e)]
    decks = [_deck(element) for element in crossing]
    deck_tree, notice_tree = shapely.STRtree(decks), shapely.STRtree([notice.shape for notice in notices])
    joined = shapely.union_all(shapely.buffer(decks, _SIDE_BY_SIDE, join_style="mitre"))
    features: list[ImportedFeature] = []
    guessed, opened = [], []
    for whole in parts_of(joined.buffer(-_SIDE_BY_SIDE, join_style="mitre"), 2):
        over = whole & waters.water
        ways = [crossing[index] for index in sorted(deck_tree.query(whole, "intersects"))]
        span = max((element.shape & over).length / (1 if element.area is None else 2) for element in ways)
        span = max(span, over.area / max(_ROAD_WIDTH * len(ways), 1.0))
        if span < _SHORTEST_SPAN:
            continue
        elements = ways + [notices[index] for index in sorted(notice_tree.query(whole, "dwithin", _NOTICE_REACH))]
        name = next((text for e in elements if (text := _bridge_name(e))), "")
        place = f"{name or 'one'} at {site.position(over)}"
        clearance = _clearance(elements)
        if clearance is None and any(map(_is_opening, elements)):
            opened.append(place)
            continue
        about: dict[str, Any] = {"kind": "bridge", "name": name, "clearance_m": clearance}
        if clearance is None and _is_gangway(site, ways, whole, span, waters):
            about = {"kind": "quay", "height_m": _GANGWAY_HEIGHT, "on_piles": True}
        elif clearance is None:
            about["clearance_m"] = next(guess for width, guess in _GUESSED_CLEARANCES if span >= width)
            guessed.append(f"{place}, {about['clearance_m']:g} m")
        features += [(about, part) for part in site.within(whole & over.buffer(_ABUTMENT, quad_segs=2), 2)]
    if guessed:
        site.remarks.append(
            f"Bridges for which the map gives no clearance stop any ship taller than a guess: {_list_places(guessed)}. "
            "Put the true clearance_m in the harbour file."
        )
    if opened:
        site.left_out["opening bridges"] += len(opened)
        site.remarks.append(f"Opening bridges are left out, as if they stood open: {_list_places(opened)}.")
    return features


def _list_places(places: list[str]) -> str:
    more = len(places) - _MOST_NAMED
    return "; ".join(places[:_MOST_NAMED]) + (f"; and {more} more" if more > 0 else "")


def _is_bridge(element: MapElement) -> bool:
    if element.tag("man_made") == "bridge" or (element.seamark == "bridge" and not element.has("waterway")):
        return True
    is_built = element.tag("highway") != "proposed" and element.tag("railway") not in ("proposed", "razed")
    is_way = element.has("highway") or element.has("railway") or element.has("waterway")
    return element.has("bridge") and is_way and is_built and element.tag("man_made") != "pier"


def _limits_height(element: MapElement) -> bool:
    """Return whether an element limits the height of ships. On a road, `maxheight` is for lorries."""
    return element.has("waterway") and ("maxheight" in element.tags or "maxheight:physical" in element.tags)


def _deck(element: MapElement) -> Any:
    if element.area is not None and not element.has("highway"):
        return element.area
    usual = _PATH_WIDTH if element.tag("highway") in _PATHS else _ROAD_WIDTH
    return element.shape.buffer((element.number("width", least=1, most=100) or usual) / 2, cap_style="flat")


def _bridge_name(element: MapElement) -> str:
    is_own = element.tag("man_made") == "bridge" or element.seamark == "bridge"
    return element.tags.get("bridge:name", "").strip() or (element.name if is_own else "")


def _is_opening(element: MapElement) -> bool:
    kinds = element.seamark_tag("category"), element.tag("bridge")
    return any(kind in _OPENING for kind in kinds) or element.has("bridge:movable")


def _clearance(elements: list[MapElement]) -> float | None:
    """Return the clearance of the highest span, when open: a ship takes the fairway, and asks for the bridge."""
    heights = [element.number("seamark:bridge:clearance_height_open") for element in elements]
    if not any(heights) and not any(map(_is_opening, elements)):
        heights = [element.number(*_CLEARANCE_KEYS, "seamark:bridge:clearance_height_closed") for element in elements]
        if not any(heights):
            heights = [e.number("maxheight:physical", "maxheight") for e in elements if _limits_height(e)]
    return max(filter(None, heights), default=None)


def _is_gangway(site: MapSite, ways: list[MapElement], deck: Any, span: float, waters: LandAndWater) -> bool:
    """Return whether a bridge is a footway or a ramp that leads out to a pontoon, and not to another shore."""
    landings = parts_of(deck.buffer(_SHORTEST_SPAN) & waters.land, 2)
    is_slight = span < _LONGEST_RAMP or all(way.tag("highway") in _PATHS for way in ways)
    return is_slight and len(landings) < 2 and site.frame.covers(deck)
