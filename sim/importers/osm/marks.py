"""OpenSeaMap's buoys and beacons, and the buoyage that they belong to."""

from collections import Counter
from typing import Any, Literal

from sim.harbour.aids.marks import BUOY_SHAPES, PAINT_NAMES
from sim.harbour.aids.racons import MORSE
from sim.importers.drawn import Drawn
from sim.importers.osm.elements import Element
from sim.importers.osm.lights import Light, light_and_sectors, lights_of
from sim.importers.osm.site import Site

_AFLOAT = ("light_float", "light_vessel")
_SIDES = {
    "port": "port", "starboard": "starboard", "preferred_channel_starboard": "port",
    "preferred_channel_port": "starboard", "waterway_right": "port", "waterway_left": "starboard",
    "channel_right": "port", "channel_left": "starboard", "danger_right": "port", "danger_left": "starboard",
}  # fmt: skip
"""A preferred-channel mark is left as its main colour. A river's right bank is to port of a ship going up it."""
_QUARTERS = ("north", "east", "south", "west")
_QUARTER_OF_BANDS = {
    "black yellow": "north", "black yellow black": "east", "yellow black": "south", "yellow black yellow": "west",
}  # fmt: skip
_PURPOSES = {"isolated_danger": "danger", "safe_water": "safe", "special_purpose": "special", "installation": "special"}
_ALWAYS_TOPPED = (*_QUARTERS, "danger")
_OTHER_PAINTS = {"gray": "grey", "amber": "yellow"}
_OTHER_SHAPES = {"super-buoy": "super", "ice-buoy": "spar", "cone": "conical", "cylinder": "can", "sphere": "spherical"}
_TOPMARKS = {
    "cone, point up": "up", "cone, point down": "down", "sphere": "ball", "2 spheres": "ball ball", "cylinder": "can",
    "x-shape": "cross", "saltire": "cross", "cross": "plus", "upright cross": "plus", "cube, point up": "diamond",
    "2 cones point together": "down up", "2 cones base together": "up down", "rhombus": "diamond",
    "2 cones up": "up up", "2 cones down": "down down", "besom, point up": "up", "besom, point down": "down",
    "sphere over rhombus": "ball diamond", "triangle, point up": "up", "triangle, point down": "down", "circle": "ball",
    "2 upright crosses": "plus plus", "t-shape": "plus", "triangle, point up over circle": "up ball",
    "upright cross over circle": "plus ball", "rhombus over circle": "diamond ball",
    "circle over triangle, point up": "ball up",
}  # fmt: skip
_REGION_B = (
    (-180.0, -60.0, -74.0, 85.0), (-74.0, -60.0, -30.0, 59.0), (-74.0, 59.0, -59.0, 70.0),  # the Americas
    (124.0, 33.0, 131.0, 39.8), (128.0, 24.0, 146.0, 42.0), (139.0, 42.0, 146.0, 45.7),  # Korea and Japan
    (119.9, 21.5, 128.0, 25.5), (123.0, 24.0, 128.0, 27.0), (119.5, 5.0, 127.0, 21.5), (116.9, 7.6, 119.5, 12.5),
)  # fmt: skip
"""Roughly, as west, south, east and north; the last are Taiwan, the Ryukyus and the Philippines."""
_PACIFIC_A = (-180.0, -60.0, -120.0, 10.0)


def marks_of(site: Site) -> list[Drawn]:
    drawn: list[Drawn] = []
    doubtful = []
    for element in site.tagged("seamark:type", "seamark:light:character"):
        doubts: list[str] = []
        lights = lights_of(element, doubts)
        if (lights or is_mark(element)) and site.frame.covers(element.middle):
            drawn.append((_about(element, lights), element.middle))
            if doubts:
                doubtful.append(f"{element.name or site.position(element.middle)} as {drawn[-1][0]['light']}")
    if doubtful:
        site.remarks.append(
            f"The map does not give all of the character of {len(doubtful)} lights, which are shown as near as may be: "
            f"{'; '.join(doubtful[:3])}."
        )
    return drawn


def is_mark(element: Element) -> bool:
    return _floats(element) or element.seamark.startswith("beacon") or element.seamark in ("light_minor", "light_major")


def _floats(element: Element) -> bool:
    is_mooring = element.seamark == "mooring" and element.own("category") == "buoy"
    return element.seamark.startswith("buoy") or element.seamark in _AFLOAT or is_mooring


def _about(element: Element, lights: list[Light]) -> dict[str, Any]:
    paints = _paints(element, f"seamark:{element.seamark}:colour")
    mark = _mark(element, lights, paints)
    about: dict[str, Any] = {
        "kind": "buoy" if _floats(element) else "beacon", "name": element.name, "mark": mark,
        "colour": " ".join(paints) or ("white" if element.own("category") == "buoy" else ""),
        "topmark": _topmark(element, mark), "racon": _racon(element),
    }  # fmt: skip
    if _floats(element):
        shape = _OTHER_SHAPES.get(element.own("shape"), element.own("shape"))
        about["buoy_shape"] = shape if shape in BUOY_SHAPES else "super" if element.seamark in _AFLOAT else ""
    else:
        lantern = next((light.height for light in lights if light.height), None)
        about["height_m"] = lantern or element.number(f"seamark:{element.seamark}:height", "height")
    return about | light_and_sectors(lights)


def _paints(element: Element, key: str) -> list[str]:
    return [paint for word in element.values(key) if (paint := _OTHER_PAINTS.get(word, word)) in PAINT_NAMES]


def _mark(element: Element, lights: list[Light], paints: list[str]) -> str:
    category, purpose = element.own("category"), element.seamark.partition("_")[2]
    if category == "leading" or any(light.is_leading for light in lights):
        return "leading"
    if purpose == "cardinal":
        return category if category in _QUARTERS else _QUARTER_OF_BANDS.get(" ".join(paints), "")
    if category in _SIDES:
        return _SIDES[category]
    if purpose == "lateral":
        return {"can": "port", "conical": "starboard"}.get(element.own("shape"), "")
    return "special" if element.seamark == "mooring" and _floats(element) else _PURPOSES.get(purpose, "")


def _topmark(element: Element, mark: str) -> str:
    """Nothing stands for the usual one of such a mark."""
    for top in ("topmark", "daymark"):
        if shape := element.tag(f"seamark:{top}:shape").replace("_", " "):
            return " ".join([*_paints(element, f"seamark:{top}:colour")[:1], _TOPMARKS.get(shape, "board")])
    is_topped = element.has("topmark") or element.has("seamark:topmark:colour")
    return "" if is_topped or not mark or mark in _ALWAYS_TOPPED else "none"


def _racon(element: Element) -> str:
    """One with no letter shows a single dash."""
    if not any(key.startswith("seamark:radar_transponder") for key in element.tags):
        return ""
    letter = element.tag("seamark:radar_transponder:group").strip("() ").upper()
    return letter if letter in MORSE else "T"


def buoyage_of(site: Site) -> Literal["A", "B"]:
    stated, painted = Counter[str](), Counter[str]()
    for element in site.tagged("seamark:type"):
        if (system := element.own("system")) in ("iala-a", "iala-b"):
            stated[system[-1].upper()] += 1
        side, colour = _SIDES.get(element.own("category")), element.own("colour")
        if side and colour in ("red", "green") and element.seamark.endswith("lateral"):
            painted["A" if (side == "port") == (colour == "red") else "B"] += 1
    if votes := stated or painted:
        return "B" if votes["B"] > votes["A"] else "A"
    lon, lat = site.projection.lon, site.projection.lat
    holding = [box for box in (*_REGION_B, _PACIFIC_A) if box[0] <= lon <= box[2] and box[1] <= lat <= box[3]]
    region: Literal["A", "B"] = "B" if holding and _PACIFIC_A not in holding else "A"
    site.remarks.append(f"No mark on the map tells the buoyage region, so it is set to {region}, by where the port is.")
    return region
