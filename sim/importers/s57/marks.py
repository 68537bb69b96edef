"""This module imports a chart's buoys and beacons with their lights."""

import re
from collections import defaultdict
from typing import Any

from sim.harbour.aids.marks import ALWAYS_WITH_TOPMARK, RACON_CODES
from sim.importers.s57.cell import ChartObject

_PAINTS = {1: "white", 2: "black", 3: "red", 4: "green", 5: "blue", 6: "yellow", 7: "grey", 9: "yellow", 11: "orange"}
_LIGHTS = {1: "W", 3: "R", 4: "G", 5: "Bu", 6: "Y", 9: "Am", 10: "Vi", 11: "Or", 12: "Vi"}
_RHYTHMS = {
    1: "F", 2: "Fl", 3: "LFl", 4: "Q", 5: "VQ", 6: "UQ", 7: "Iso", 8: "Oc", 9: "IQ", 10: "IVQ", 11: "IUQ", 12: "Mo",
    13: "FFl", 14: "Fl+LFl", 15: "Oc+Fl", 16: "FLFl", 17: "Al.Oc", 18: "Al.LFl", 19: "Al.Fl", 20: "Al.Fl",
    25: "Q+LFl", 26: "VQ+LFl", 27: "UQ+LFl", 28: "Al", 29: "Al.FFl",
}  # fmt: skip
_BUOY_SHAPES = {1: "conical", 2: "can", 3: "spherical", 4: "pillar", 5: "spar", 6: "barrel", 7: "super", 8: "spar"}
_TOPMARK_LAYERS = ("TOPMAR", "DAYMAR")
_FITTINGS = (*_TOPMARK_LAYERS, "RTPBCN")
_TOPMARKS = {
    1: "up", 2: "down", 3: "ball", 4: "ball ball", 5: "can", 6: "board", 7: "cross", 8: "plus", 9: "diamond",
    10: "down up", 11: "up down", 12: "diamond", 13: "up up", 14: "down down", 15: "up", 16: "down", 17: "board",
    18: "ball diamond", 19: "board", 20: "board", 21: "board", 22: "board", 23: "board", 24: "up", 25: "down",
    26: "ball", 27: "plus plus", 28: "plus", 29: "up ball", 30: "plus ball", 31: "diamond ball", 32: "ball up",
}  # fmt: skip
"""Each code of TOPSHP has the nearest shape that can be drawn."""

_OBSCURED = 7  # LITVIS
_BY_DAY_OR_IN_FOG = (2, 3)  # EXCLIT
_SIDES = {1: "port", 2: "starboard", 3: "port", 4: "starboard"}  # a preferred-channel mark is left as its main colour
_QUARTERS = {1: "north", 2: "east", 3: "south", 4: "west"}
_MARKS = {"ISD": "danger", "SAW": "safe"}
_NOT_FOR_SHIPS = (5, 6, 7, 8, 17)  # CATLIT: aero, air obstruction, fog detector, flood and emergency lights
_LEADING_LIGHT, _LEADING_MARK = 4, 16


def is_mark(item: ChartObject) -> bool:
    return item.layer.startswith(("BOY", "BCN")) or item.layer in ("LITFLT", "LITVES")


def is_for_ships(light: ChartObject) -> bool:
    return not light.has_code("CATLIT", *_NOT_FOR_SHIPS)


def character_of(lights: list[ChartObject]) -> str:
    """Return a character as a chart prints it, such as "Fl(2) G 6s". The colours of several sectors run together."""
    if not lights:
        return ""
    colours = _colours(lights[0]) if len(lights) == 1 else dict.fromkeys(c for one in lights for c in _colours(one))
    period = lights[0].number("SIGPER")
    words = (_rhythm(lights[0]), "".join(colours), f"{period:g}s" if period else "")
    return " ".join(filter(None, words))


def _colours(light: ChartObject) -> list[str]:
    return [_LIGHTS.get(code, "?") for code in light.codes("COLOUR")]


def _rhythm(light: ChartObject) -> str:
    """Return a light's rhythm. An unknown one is "?", so that the harbour's reader remarks on it."""
    parts = _RHYTHMS.get(next(iter(light.codes("LITCHR")), 0), "?").split("+")
    written = light.text("SIGGRP")
    groups = [group.strip() for group in re.findall(r"\(([^)]*)\)", written)] or [written]
    if parts[0].endswith(("FFl", "FLFl")):  # its fixed light has a pair of brackets too
        groups = [max(groups)]
    return "+".join(
        part if group in ("", "1") and part != "Mo" else f"{part}({group})"
        for part, group in zip(parts, [*groups, ""], strict=False)
    )


def _sectors_of(lights: list[ChartObject]) -> str:
    entries = []
    for light in lights:
        start, end, colours = light.number("SECTR1"), light.number("SECTR2"), _colours(light)
        is_alike = (_rhythm(light), light.number("SIGPER")) == (_rhythm(lights[0]), lights[0].number("SIGPER"))
        shows_steady_colour = len(colours) == 1 and "Al" not in _rhythm(light)
        entry = colours[0] if is_alike and shows_steady_colour else character_of([light])
        entries.append(entry if start is None or end is None else f"{entry} {start:g}-{end:g}")
    if len(set(entries)) == 1 and lights[0].number("SECTR1") is None:
        return ""
    return "; ".join(dict.fromkeys(entries))


def marks_of(objects: list[ChartObject]) -> tuple[list[tuple[ChartObject, dict[str, Any]]], list[ChartObject]]:
    """Return each buoy, beacon and lone light with its properties, and then the objects that are not marks."""
    fittings = [c for c in objects if c.layer in _FITTINGS or (c.layer == "LIGHTS" and is_for_ships(c))]
    places = {fitting.text("LNAM"): fitting.shape for fitting in fittings if fitting.text("LNAM")}
    fittings_at: dict[Any, list[ChartObject]] = defaultdict(list)
    for fitting in fittings:
        fittings_at[fitting.shape].append(fitting)
    marks, others = [], [c for c in objects if not is_mark(c) and c.layer not in _FITTINGS]
    for item in filter(is_mark, objects):
        at = [item.shape, *(places[name] for name in item.words("LNAM_REFS") if name in places)]
        marks.append((item, _mark_properties(item, [one for place in at for one in fittings_at.pop(place, [])])))
    for together in fittings_at.values():
        if lights := [fitting for fitting in together if fitting.layer == "LIGHTS"]:
            marks.append((lights[0], _mark_properties(lights[0], together)))
        else:
            others += together
    return marks, others


def _shown_at_night(fittings: list[ChartObject]) -> list[ChartObject]:
    lights = [c for c in fittings if c.layer == "LIGHTS" and not c.has_code("LITVIS", _OBSCURED)]
    return [light for light in lights if not light.has_code("EXCLIT", *_BY_DAY_OR_IN_FOG)] or lights


def _mark_properties(item: ChartObject, fittings: list[ChartObject]) -> dict[str, Any]:
    fixed, lights = item.layer.startswith("BCN") or item.layer == "LIGHTS", _shown_at_night(fittings)
    heights = [height for c in (*lights, item) if (height := c.number("HEIGHT")) and 0 < height <= 1000]
    mark = _mark_kind(item, lights)
    return {
        "kind": "beacon" if fixed else "buoy",
        "mark": mark,
        "colour": "" if item.layer == "LIGHTS" else " ".join(_paints(item)),
        "light": character_of(lights),
        "light_sectors": _sectors_of(lights),
        "buoy_shape": next((_BUOY_SHAPES[code] for code in item.codes("BOYSHP") if code in _BUOY_SHAPES), ""),
        "topmark": _topmark(mark, fittings),
        "racon": _racon(fittings),
        "height_m": heights[0] if fixed and heights else None,
    }


def _racon(fittings: list[ChartObject]) -> str:
    """Return the racon's letter, which is charted as a signal group such as "(T)". With none, it shows one dash."""
    letters = [fitting.text("SIGGRP").strip("() ").upper() for fitting in fittings if fitting.layer == "RTPBCN"]
    return next((letter if letter in RACON_CODES else "T" for letter in letters), "")


def _paints(item: ChartObject) -> list[str]:
    return [_PAINTS[code] for code in item.codes("COLOUR") if code in _PAINTS]


def _topmark(mark: str, fittings: list[ChartObject]) -> str:
    """Return the `topmark` property, which is empty for the usual one of such a mark."""
    tops = [fitting for fitting in fittings if fitting.layer in _TOPMARK_LAYERS]
    for top in tops:
        if codes := top.codes("TOPSHP"):
            return " ".join([*_paints(top)[:1], _TOPMARKS.get(codes[0], "board")])
    return "" if tops or not mark or mark in ALWAYS_WITH_TOPMARK else "none"


def _mark_kind(item: ChartObject, lights: list[ChartObject]) -> str:
    if item.has_code("CATSPM", _LEADING_MARK) or any(light.has_code("CATLIT", _LEADING_LIGHT) for light in lights):
        return "leading"
    sides = [_SIDES[code] for code in item.codes("CATLAM") if code in _SIDES]
    quarters = [_QUARTERS[code] for code in item.codes("CATCAM") if code in _QUARTERS]
    usual = "" if item.layer == "LIGHTS" else _MARKS.get(item.layer[3:], "special")
    return [*sides, *quarters, usual][0]
