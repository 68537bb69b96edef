"""The shapes and topmarks of buoys and beacons, and what to tell the user where a mark cannot be shown as written."""

import re
from typing import TYPE_CHECKING, NamedTuple

from sim.base.remarks import remark
from sim.harbour.aids.lights import read_sectors

# JOINED Radar beacons, which answer a radar with a letter in Morse.

RACON_CODES = {
    "A": ".-", "B": "-...", "C": "-.-.", "D": "-..", "E": ".", "F": "..-.", "G": "--.", "H": "....", "I": "..",
    "J": ".---", "K": "-.-", "L": ".-..", "M": "--", "N": "-.", "O": "---", "P": ".--.", "Q": "--.-", "R": ".-.",
    "S": "...", "T": "-", "U": "..-", "V": "...-", "W": ".--", "X": "-..-", "Y": "-.--", "Z": "--..",
}  # fmt: skip


if TYPE_CHECKING:
    from sim.harbour.geojson.features import Properties

PAINT_NAMES = ("red", "green", "yellow", "black", "white", "orange", "blue", "grey")
BUOY_SHAPES = ("conical", "can", "spherical", "pillar", "spar", "barrel", "super")
TOPMARK_SHAPES = ("up", "down", "ball", "can", "cross", "plus", "diamond", "board")
_USUAL_SHAPES = {"port": "can", "starboard": "conical"}
_USUAL_TOPMARKS = {
    "port": ("can",), "starboard": ("up",), "north": ("up", "up"), "east": ("up", "down"), "south": ("down", "down"),
    "west": ("down", "up"), "danger": ("ball", "ball"), "safe": ("ball",), "special": ("cross",),
}  # fmt: skip


class Topmark(NamedTuple):
    shapes: tuple[str, ...]  # from the top down
    paint: str  # empty for the usual one


def words_of(text: str) -> list[str]:
    return re.findall(r"\w+", text.lower())


def shape_of(mark: "Properties") -> str:
    written = mark.buoy_shape.lower()
    return written if written in BUOY_SHAPES else _USUAL_SHAPES.get(mark.mark or "", "pillar")


def topmark_of(mark: "Properties") -> Topmark:
    words = words_of(mark.topmark)
    shapes = tuple(word for word in words if word in TOPMARK_SHAPES)
    if not shapes and "none" not in words:
        shapes = _USUAL_TOPMARKS.get(mark.mark or "", ())
    return Topmark(shapes, next((word for word in words if word in PAINT_NAMES), ""))


def remark_on_mark(place: str, mark: "Properties") -> None:
    """None of these is an error, since the mark can still be drawn."""
    if mark.kind in ("buoy", "beacon"):
        doubts = _mark_doubts(mark)
    else:
        keys = [key for key in ("light", "light_sectors", "buoy_shape", "topmark", "racon") if getattr(mark, key)]
        doubts = [f"its {key} is not shown. Give it to a buoy or a beacon." for key in keys]
    for doubt in doubts:
        remark(f"{place} ({mark.name or mark.kind}): {doubt}")


def _mark_doubts(mark: "Properties") -> list[str]:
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
