"""This module imports OpenSeaMap's buoys and beacons with their lights, and finds the buoyage region."""

import re
from collections import Counter
from typing import Any, Literal, NamedTuple

from sim.harbour.aids.lights import COLOURS, read_character
from sim.harbour.aids.marks import ALWAYS_WITH_TOPMARK, BUOY_SHAPES, PAINT_NAMES, RACON_CODES
from sim.importers.features import ImportedFeature
from sim.importers.osm.elements import MapElement, MapSite

_LETTERS = {name: letter for letter, name in COLOURS.items()} | {"magenta": "Vi"}
_LETTERS |= {letter.lower(): letter for letter in COLOURS}
_NUMBERED = re.compile(r"seamark:light:(\d{1,3}):")
_FIRST_RHYTHM = re.compile(r"(?:Al\.?)?[A-Za-z]+")
_NOT_FOR_SHIPS = ("aero", "air_obstruction", "fog_detector", "floodlight", "flood", "strip_light", "emergency")
_HIDDEN = ("obscured", "occasional")
_DIRECTED_HALF_WIDTH = 2.0  # degrees, of a directional light that gives only its bearing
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
"""These rough boxes are west, south, east and north. The last are Taiwan, the Ryukyus and the Philippines."""
_PACIFIC_A = (-180.0, -60.0, -120.0, 10.0)


class _MapLight(NamedTuple):
    rhythm: str
    colours: tuple[str, ...]
    period: float | None
    limits: tuple[float, float] | None
    height: float | None
    is_leading: bool

    def character(self, colours: tuple[str, ...]) -> str:
        return " ".join(filter(None, (self.rhythm, "".join(colours), f"{self.period:g}s" if self.period else "")))


def marks_of(site: MapSite) -> list[ImportedFeature]:
    features: list[ImportedFeature] = []
    doubtful = []
    for element in site.tagged("seamark:type", "seamark:light:character"):
        doubts: list[str] = []
        lights = _lights_of(element, doubts)
        if (lights or is_mark(element)) and site.frame.covers(element.middle):
            features.append((_mark_properties(element, lights), element.middle))
            if doubts:
                doubtful.append(f"{element.name or site.position(element.middle)} as {features[-1][0]['light']}")
    if doubtful:
        site.remarks.append(
            f"The map does not give all of the character of {len(doubtful)} lights, which are shown as near as may be: "
            f"{'; '.join(doubtful[:3])}."
        )
    return features


def is_mark(element: MapElement) -> bool:
    is_fixed = element.seamark.startswith("beacon") or element.seamark in ("light_minor", "light_major")
    return is_fixed or _is_floating(element)


def _is_floating(element: MapElement) -> bool:
    is_mooring = element.seamark == "mooring" and element.seamark_tag("category") == "buoy"
    return element.seamark.startswith("buoy") or element.seamark in _AFLOAT or is_mooring


def _mark_properties(element: MapElement, lights: list[_MapLight]) -> dict[str, Any]:
    paints = _paints(element, f"seamark:{element.seamark}:colour")
    mark = _mark_kind(element, lights, paints)
    about: dict[str, Any] = {
        "kind": "buoy" if _is_floating(element) else "beacon", "name": element.name, "mark": mark,
        "colour": " ".join(paints) or ("white" if element.seamark_tag("category") == "buoy" else ""),
        "topmark": _topmark(element, mark), "racon": _racon(element),
    }  # fmt: skip
    if _is_floating(element):
        shape = _OTHER_SHAPES.get(element.seamark_tag("shape"), element.seamark_tag("shape"))
        usual_shape = "super" if element.seamark in _AFLOAT else ""
        about["buoy_shape"] = shape if shape in BUOY_SHAPES else usual_shape
    else:
        lantern = next((light.height for light in lights if light.height), None)
        about["height_m"] = lantern or element.number(f"seamark:{element.seamark}:height", "height")
    return about | _light_properties(lights)


def _paints(element: MapElement, key: str) -> list[str]:
    return [paint for word in element.values(key) if (paint := _OTHER_PAINTS.get(word, word)) in PAINT_NAMES]


def _mark_kind(element: MapElement, lights: list[_MapLight], paints: list[str]) -> str:
    category, purpose = element.seamark_tag("category"), element.seamark.partition("_")[2]
    if category == "leading" or any(light.is_leading for light in lights):
        return "leading"
    if purpose == "cardinal":
        return category if category in _QUARTERS else _QUARTER_OF_BANDS.get(" ".join(paints), "")
    if category in _SIDES:
        return _SIDES[category]
    if purpose == "lateral":
        return {"can": "port", "conical": "starboard"}.get(element.seamark_tag("shape"), "")
    return "special" if element.seamark == "mooring" and _is_floating(element) else _PURPOSES.get(purpose, "")


def _topmark(element: MapElement, mark: str) -> str:
    """Return the `topmark` property, which is empty for the usual one of such a mark."""
    for top in ("topmark", "daymark"):
        if shape := element.tag(f"seamark:{top}:shape").replace("_", " "):
            return " ".join([*_paints(element, f"seamark:{top}:colour")[:1], _TOPMARKS.get(shape, "board")])
    is_topped = element.has("topmark") or element.has("seamark:topmark:colour")
    return "" if is_topped or not mark or mark in ALWAYS_WITH_TOPMARK else "none"


def _racon(element: MapElement) -> str:
    """Return the letter of a mark's racon, or "". A racon with no letter shows a single dash, which is T."""
    if not any(key.startswith("seamark:radar_transponder") for key in element.tags):
        return ""
    letter = element.tag("seamark:radar_transponder:group").strip("() ").upper()
    return letter if letter in RACON_CODES else "T"


def buoyage_of(site: MapSite) -> Literal["A", "B"]:
    """Return the IALA region, by what the marks state, or else by their colours, or else by the position."""
    stated, painted = Counter[str](), Counter[str]()
    for element in site.tagged("seamark:type"):
        if (system := element.seamark_tag("system")) in ("iala-a", "iala-b"):
            stated[system[-1].upper()] += 1
        side, colour = _SIDES.get(element.seamark_tag("category")), element.seamark_tag("colour")
        if side and colour in ("red", "green") and element.seamark.endswith("lateral"):
            painted["A" if (side == "port") == (colour == "red") else "B"] += 1
    if votes := stated or painted:
        return "B" if votes["B"] > votes["A"] else "A"
    lon, lat = site.projection.lon, site.projection.lat
    holding = [box for box in (*_REGION_B, _PACIFIC_A) if box[0] <= lon <= box[2] and box[1] <= lat <= box[3]]
    region: Literal["A", "B"] = "B" if holding and _PACIFIC_A not in holding else "A"
    site.remarks.append(f"No mark on the map tells the buoyage region, so it is set to {region}, by where the port is.")
    return region


def _lights_of(element: MapElement, doubts: list[str]) -> list[_MapLight]:
    """Return the lights that a ship sees at night, and add to `doubts` each character that was partly assumed."""
    numbers = sorted({int(found[1]) for key in element.tags if (found := _NUMBERED.match(key))})
    prefixes = [f"seamark:light:{number}:" for number in numbers]
    has_plain = any(f"seamark:light:{key}" in element.tags for key in ("character", "colour"))
    # Beside numbered sectors, plain keys hold either what they all share or a light of its own.
    if has_plain and all(f"{prefix}character" in element.tags for prefix in prefixes):
        prefixes.insert(0, "seamark:light:")
    lights = []
    for prefix in prefixes:
        own = {key.removeprefix(prefix): value for key, value in element.tags.items() if key.startswith(prefix)}
        shared = {key.removeprefix("seamark:light:"): value for key, value in element.tags.items()}
        tags = MapElement(own if "character" in own else shared | own, None)
        is_unseen = tags.tag("visibility") in _HIDDEN or tags.tag("exhibition") in ("day", "fog")
        if not is_unseen and tags.tag("category") not in _NOT_FOR_SHIPS:
            lights += _read_light(tags, doubts)
    return lights


def _read_light(tags: MapElement, doubts: list[str]) -> list[_MapLight]:
    written = tags.tags.get("character", "").partition(";")[0].strip()
    group = tags.tag("group").strip("()").upper()
    if group and "(" not in written:  # that of Q(6)+LFl belongs to its first part
        written = _FIRST_RHYTHM.sub(lambda found: f"{found[0]}({group})", written, count=1)
    colours = tuple(_LETTERS[word] for word in tags.values("colour") if word in _LETTERS)
    period = _period(tags)
    read = read_character(" ".join([written or "F", "".join(colours), f"{period:g}s" if period else ""]))
    if read.doubts or not written:
        doubts.append(written or "no character")
    # Its plain spelling always reads back without a doubt.
    words = read.plain.split()
    period = float(words.pop().removesuffix("s")) if words[-1].endswith("s") else None
    colours = tuple(dict.fromkeys(read.colours)) if read.alternating else read.colours[:1]
    if read.alternating and len(colours) == 1:
        words.pop(0)
    if len(set(read.colours)) > 1 and not read.alternating:
        doubts.append(f"{written} {''.join(read.colours)}")
    is_leading = bool({"leading", "front", "rear", "upper", "lower"} & set(tags.values("category")))
    height = tags.number("height") or read.height
    return [_MapLight(" ".join(words[:-1]), colours, period, _sector_limits(tags), height, is_leading)]


def _period(tags: MapElement) -> float | None:
    """Return a light's period as it is given, or else as the sum of the times in its sequence."""
    given = MapElement({"period": tags.tag("period").removesuffix("s")}, None).number("period")
    times = re.findall(r"\d{1,3}(?:\.\d+)?", tags.tag("sequence"))
    return given or (round(sum(map(float, times)), 2) if len(times) > 1 else None)


def _sector_limits(tags: MapElement) -> tuple[float, float] | None:
    bearings = MapElement({key: value.replace("°", "") for key, value in tags.tags.items()}, None)
    start, end, axis = (
        bearings.number(key, least=0, most=360) for key in ("sector_start", "sector_end", "orientation")
    )
    if start is not None and end is not None:
        return None if (end - start) % 360 == 0 else (round(start, 2), round(end, 2))
    if axis is not None and "directional" in tags.values("category"):
        return round((axis - _DIRECTED_HALF_WIDTH) % 360, 2), round((axis + _DIRECTED_HALF_WIDTH) % 360, 2)
    return None


def _light_properties(lights: list[_MapLight]) -> dict[str, str]:
    """Return the `light` and `light_sectors` properties, as a chart would print them."""
    if not lights:
        return {}
    first = lights[0]
    if len(set(lights)) == 1 and not first.limits:
        return {"light": first.character(first.colours)}
    entries = []
    for light in lights:
        is_alike = (light.rhythm, light.period) == (first.rhythm, first.period) and len(light.colours) == 1
        entry = light.colours[0] if is_alike else light.character(light.colours)
        entries.append(f"{entry} {light.limits[0]:g}-{light.limits[1]:g}" if light.limits else entry)
    all_colours = tuple(dict.fromkeys(colour for light in lights for colour in light.colours))
    colours = first.colours if len(first.colours) > 1 else all_colours
    return {"light": first.character(colours), "light_sectors": "; ".join(dict.fromkeys(entries))}
