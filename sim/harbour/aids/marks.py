"""This module lists the kinds, shapes and topmarks of buoys and beacons, and remarks on what cannot be shown.

A new kind of mark needs a name in `MarkName` (sim/harbour/geojson/properties.py), a row in `MARK_KINDS` below, and a
word in docs/harbours.md. The chart and the outlook then draw it. To import it, see `marks.py` in sim/importers/osm/ and
sim/importers/s57/. A new body or topmark needs a name below, and an outline in both render/chart/symbols.py and
render/outlook/marks/buoys_and_beacons.py. A test fails if any of these steps is left out, except the import.
"""

import re
from typing import NamedTuple

from sim.base.remarks import remark
from sim.harbour.aids.lights import read_sectors
from sim.harbour.aids.rhythms import MORSE
from sim.harbour.geojson.properties import MarkName, Properties


class MarkKind(NamedTuple):
    """A kind of mark has a title for the pick report, and the looks that it has unless the file gives others."""

    title: str
    paints: str  # of its bands from the top down, in buoyage A
    topmark: tuple[str, ...] = ()  # from the top down
    buoy_shape: str = "pillar"
    paints_in_b: str = ""  # if buoyage B has others
    has_stripes: bool = False  # a buoy's paints are upright stripes, and not bands


MARK_KINDS: dict[MarkName | None, MarkKind] = {
    "port": MarkKind("port-hand", "red", ("can",), "can", paints_in_b="green"),
    "starboard": MarkKind("starboard-hand", "green", ("up",), "conical", paints_in_b="red"),
    "north": MarkKind("north cardinal", "black yellow", ("up", "up")),
    "east": MarkKind("east cardinal", "black yellow black", ("up", "down")),
    "south": MarkKind("south cardinal", "yellow black", ("down", "down")),
    "west": MarkKind("west cardinal", "yellow black yellow", ("down", "up")),
    "danger": MarkKind("isolated danger", "black red black", ("ball", "ball")),
    "safe": MarkKind("safe water", "red white", ("ball",), has_stripes=True),
    "special": MarkKind("special", "yellow", ("cross",)),
    "leading": MarkKind("leading", "orange"),
    "light": MarkKind("light", "white"),
    None: MarkKind("", "grey"),
}
ALWAYS_WITH_TOPMARK = ("north", "east", "south", "west", "danger")  # even if an imported chart or map gives none
RACON_CODES = {letter: code for letter, code in MORSE.items() if letter.isalpha()}  # a racon answers with one letter

PAINT_NAMES = ("red", "green", "yellow", "black", "white", "orange", "blue", "grey")
BUOY_SHAPES = ("conical", "can", "spherical", "pillar", "spar", "barrel", "super")
TOPMARK_SHAPES = ("up", "down", "ball", "can", "cross", "plus", "diamond", "board")  # cones first; cross ×, plus +


class Topmark(NamedTuple):
    shapes: tuple[str, ...]  # from the top down
    paint: str  # empty for the usual one


def words_of(text: str) -> list[str]:
    """Return the words of a property, in lower case."""
    return re.findall(r"\w+", text.lower())


def shape_of(mark: Properties) -> str:
    """Return the shape of a buoy, as it is written or else as is usual for its kind."""
    written = mark.buoy_shape.lower()
    return written if written in BUOY_SHAPES else MARK_KINDS[mark.mark].buoy_shape


def topmark_of(mark: Properties) -> Topmark:
    """Return the topmark of a mark, as it is written or else as is usual for its kind."""
    words = words_of(mark.topmark)
    shapes = tuple(word for word in words if word in TOPMARK_SHAPES)
    if not shapes and "none" not in words:
        shapes = MARK_KINDS[mark.mark].topmark
    return Topmark(shapes, next((word for word in words if word in PAINT_NAMES), ""))


def remark_on_mark(place: str, mark: Properties) -> None:
    """Tell the user where a mark cannot be shown as written. That is no error, since it can still be drawn."""
    if mark.kind in ("buoy", "beacon"):
        doubts = _mark_doubts(mark)
    else:
        keys = [key for key in ("light", "light_sectors", "buoy_shape", "topmark", "racon") if getattr(mark, key)]
        doubts = [f"its {key} is not shown. Give it to a buoy or a beacon." for key in keys]
    for doubt in doubts:
        remark(f"{place} ({mark.name or mark.kind}): {doubt}")


def _mark_doubts(mark: Properties) -> list[str]:
    doubts = read_sectors(mark.light, mark.light_sectors)[1]
    if mark.buoy_shape and mark.kind == "beacon":
        doubts.append("its buoy_shape is not shown, since it is a beacon.")
    elif mark.buoy_shape and mark.buoy_shape.lower() not in BUOY_SHAPES:
        doubts.append(
            f"the buoy_shape '{mark.buoy_shape[:40]}' is not known, and is shown as '{shape_of(mark)}'. "
            f"Choose from: {', '.join(BUOY_SHAPES)}."
        )
    if not set(words_of(mark.topmark)) <= {*TOPMARK_SHAPES, *PAINT_NAMES, "none"}:
        doubts.append(
            f"the topmark '{mark.topmark[:40]}' is not understood, and is shown as "
            f"'{' '.join(topmark_of(mark).shapes) or 'none'}'. Choose from: {', '.join(TOPMARK_SHAPES)}, none."
        )
    if mark.racon and mark.racon.upper() not in RACON_CODES:
        doubts.append(f"the racon '{mark.racon[:40]}' is not shown. Give its Morse code as one letter, such as 'T'.")
    if unknown := [word for word in words_of(mark.colour) if word not in (*PAINT_NAMES, "and")]:
        doubts.append(
            f"the colour '{' '.join(unknown)[:40]}' is not known, and is left out. "
            f"Choose from: {', '.join(PAINT_NAMES)}."
        )
    return doubts
