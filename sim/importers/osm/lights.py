"""A seamark's lights, from its tags to the character and sectors that a chart would print."""

import re
from typing import NamedTuple

from sim.harbour.aids.lights import COLOURS, read_character
from sim.importers.osm.elements import Element

_LETTERS = {name: letter for letter, name in COLOURS.items()} | {"magenta": "Vi"}
_LETTERS |= {letter.lower(): letter for letter in COLOURS}
_NUMBERED = re.compile(r"seamark:light:(\d{1,3}):")
_FIRST_RHYTHM = re.compile(r"(?:Al\.?)?[A-Za-z]+")
_NOT_FOR_SHIPS = ("aero", "air_obstruction", "fog_detector", "floodlight", "flood", "strip_light", "emergency")
_HIDDEN = ("obscured", "occasional")
_DIRECTED_HALF_WIDTH = 2.0  # degrees, of a directional light that gives only its bearing


class Light(NamedTuple):
    rhythm: str
    colours: tuple[str, ...]
    period: float | None
    limits: tuple[float, float] | None
    height: float | None
    is_leading: bool

    def character(self, colours: tuple[str, ...]) -> str:
        return " ".join(filter(None, (self.rhythm, "".join(colours), f"{self.period:g}s" if self.period else "")))


def lights_of(element: Element, doubts: list[str]) -> list[Light]:
    """Those that a ship sees at night. `doubts` gets each character of which something had to be assumed."""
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
        tags = Element(own if "character" in own else shared | own, None)
        is_unseen = tags.tag("visibility") in _HIDDEN or tags.tag("exhibition") in ("day", "fog")
        if not is_unseen and tags.tag("category") not in _NOT_FOR_SHIPS:
            lights += _lights(tags, doubts)
    return lights


def _lights(tags: Element, doubts: list[str]) -> list[Light]:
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
    return [Light(" ".join(words[:-1]), colours, period, _limits(tags), height, is_leading)]


def _period(tags: Element) -> float | None:
    """Where it is not given, the times of the sequence add up to it."""
    given = Element({"period": tags.tag("period").removesuffix("s")}, None).number("period")
    times = re.findall(r"\d{1,3}(?:\.\d+)?", tags.tag("sequence"))
    return given or (round(sum(map(float, times)), 2) if len(times) > 1 else None)


def _limits(tags: Element) -> tuple[float, float] | None:
    bearings = Element({key: value.replace("°", "") for key, value in tags.tags.items()}, None)
    start, end, axis = (
        bearings.number(key, least=0, most=360) for key in ("sector_start", "sector_end", "orientation")
    )
    if start is not None and end is not None:
        return None if (end - start) % 360 == 0 else (round(start, 2), round(end, 2))
    if axis is not None and "directional" in tags.values("category"):
        return round((axis - _DIRECTED_HALF_WIDTH) % 360, 2), round((axis + _DIRECTED_HALF_WIDTH) % 360, 2)
    return None


def light_and_sectors(lights: list[Light]) -> dict[str, str]:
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
    colours = (
        first.colours if len(first.colours) > 1 else tuple(dict.fromkeys(c for one in lights for c in one.colours))
    )
    return {"light": first.character(colours), "light_sectors": "; ".join(dict.fromkeys(entries))}
