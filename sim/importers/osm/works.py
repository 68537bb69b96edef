"""What is built in and along the water: piers, quays, breakwaters, dolphins and bollards."""

import itertools
from typing import Any

import numpy as np
import shapely

from sim.importers.drawn import Drawn
from sim.importers.osm.elements import Element, parts_of
from sim.importers.osm.site import Site
from sim.importers.osm.waters import Waters

LAND_HEIGHT = 2.8  # metres; just under a quay's
_PONTOON_HEIGHT, _JETTY_HEIGHT, _GROYNE_HEIGHT = 0.6, 1.5, 1.0
_WIDTHS = {"pier": 3.0, "pontoon": 2.5, "breakwater": 8.0, "groyne": 3.0, "fender": 1.0}  # metres, of a centre line
_WORKS = {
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
    "beach",
    "sand",
    "shingle",
    "bare_rock",
    "rock",
    "cliff",
    "wetland",
    "mud",
    "wood",
    "scrub",
    "dune",
    "heath",
)
_RURAL = ("forest", "farmland", "meadow")


def works_of(site: Site, waters: Waters) -> list[Drawn]:
    drawn: list[Drawn] = []
    for element in site.tagged("man_made", "seamark:type", "waterway"):
        work, post = _work(element), _post(element)
        if not work and not post:
            continue
        if _is_gone(element):
            site.left_out["ruined or submerged structures"] += 1
        elif not shapely.dwithin(waters.water, element.outline, _AT_THE_WATER):
            site.left_out["piers and moorings away from navigable water"] += 1
        elif post == "bollard":
            drawn.append(({"kind": "bollard", "name": element.name}, element.middle))
        elif post or element.is_point:
            drawn += _dolphins(site, element, _POSTS.get(post, _POSTS["dolphin"]), bool(post))
        else:
            drawn += _structure(site, element, work, waters)
    return drawn + _plain_walls(site, waters, drawn)


def _work(element: Element) -> str:
    if element.tag("waterway") == "dock" and element.tag("dock") == "floating":
        return "pontoon"
    work = _WORKS.get(element.tag("man_made")) or _WORKS.get(element.seamark, "")
    if not work and element.seamark in ("shoreline_construction", "mooring"):
        work = _WORKS.get(element.own("category"), "")
    return "pontoon" if work == "pier" and element.has("floating") else work


def _post(element: Element) -> str:
    if element.seamark == "mooring" and not _work(element):
        category = element.own("category") or "dolphin"
        return category if category in (*_POSTS, "bollard") else ""
    if element.tag("man_made") in ("bollard", "mooring_bollard"):
        return "bollard"
    return next((word for word in (element.seamark, element.tag("man_made")) if word in _POSTS), "")


def _is_gone(element: Element) -> bool:
    if element.own("condition") == "ruined" or element.own("water_level") == "submerged":
        return True
    return element.has("ruins") or element.has("submerged") or element.tag("location") == "underwater"


def _dolphins(site: Site, element: Element, radius: float, is_post: bool) -> list[Drawn]:
    about = {"kind": "dolphin", "name": element.name}
    if not is_post and element.tag("man_made") == "pier":
        site.left_out["piers mapped only as a point"] += 1
        return []
    if element.area is not None:
        return [(about, part) for part in site.within(element.area, 2)]
    places = shapely.points(shapely.get_coordinates(element.shape))
    return [(about | {"radius_m": radius}, place) for place in places if site.frame.covers(place)]


def _structure(site: Site, element: Element, work: str, waters: Waters) -> list[Drawn]:
    about: dict[str, Any] = {"kind": "quay", "name": element.name}
    shape = element.area
    if shape is None or element.tag("area") == "no" or work == "fender" or _is_walkway_round_water(element, work):
        if work == "quay":
            return [(about, line) for line in site.within(element.shape, 1) if line.length > _STRAIGHTNESS]
        width = element.number("width", "est_width", least=0.5, most=200) or _WIDTHS[work]
        shape = element.shape.buffer(width / 2, cap_style="flat", join_style="mitre", mitre_limit=2)
        if work == "pier" and width <= _WIDTHS["pier"]:
            about["height_m"] = _JETTY_HEIGHT
    if work == "groyne":
        about |= {"kind": "land", "style": "rock", "height_m": _GROYNE_HEIGHT}
    elif work == "pontoon":
        about |= {"height_m": _PONTOON_HEIGHT, "on_piles": True}
    elif work in ("pier", "fender") and waters.water.intersects(shape.point_on_surface()):
        about["on_piles"] = True
    return [(about, part) for part in site.within(shape, 2)]


def _is_walkway_round_water(element: Element, work: str) -> bool:
    """A closed centre line, which is told from an outline by having a width."""
    return work != "quay" and "width" in element.tags and not element.has("area") and not element.is_relation


def _plain_walls(site: Site, waters: Waters, works: list[Drawn]) -> list[Drawn]:
    """Few mappers tag a quay: it is just a straight piece of shore, with open water off it."""
    natural = [
        element.outline
        for element in site.tagged("natural", "landuse", "man_made", "seamark:type")
        if element.tag("natural") in _NATURAL or element.tag("landuse") in _RURAL or _work(element) == "groyne"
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
    quays = shapely.STRtree([shape for about, shape in works if about["kind"] == "quay"])
    walls: list[Drawn] = []
    for face in faces:
        strip = face.buffer(2 * _NATURAL_REACH)
        beside = [(wild.geometries[i] & strip).buffer(_NATURAL_REACH, quad_segs=2) for i in wild.query(strip)]
        for piece in parts_of(face - shapely.union_all([*beside, *barred.geometries[barred.query(face)]]), 1):
            if piece.length >= _SHORTEST_WALL and _is_free(piece, waters, quays):
                walls.append(({"kind": "quay"}, piece))
    if walls:
        site.remarks.append(f"{len(walls)} straight stretches of shore are taken for quays.")
    return walls


def _is_free(face: Any, waters: Waters, quays: Any) -> bool:
    """With room for a ship off it, and not a quay already."""
    along = face.interpolate([0.1, 0.3, 0.5, 0.7, 0.9], normalized=True)
    has_room = any(waters.water.intersects(face.offset_curve(off).centroid) for off in (_OFFING, -_OFFING))
    return has_room and len(set(quays.query(along, "dwithin", 2 * _STRAIGHTNESS)[0].tolist())) < len(along)
