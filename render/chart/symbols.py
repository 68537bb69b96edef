"""Chart symbols, and words that keep out of each other's way."""

import math
from collections.abc import Sequence

import numpy as np
import pygame

from render.chart.frame import joined
from render.drawing.paths import Affine
from render.drawing.pen import Pen
from render.drawing.theme import SMALL, Colour
from render.outlook.marks.shapes import LIGHTS, paints_of
from sim.base.kernel import Floats
from sim.harbour.aids.lights import Sector, read_sectors
from sim.harbour.aids.marks import shape_of, topmark_of
from sim.harbour.geojson.features import Properties

_BUOYS = {
    "can": ((-5, 0), (-3, -10), (6, -10), (5, 0)),
    "conical": ((-6, 0), (2, -13), (6, 0)),
    "pillar": ((-6, 0), (-2, -3), (0, -12), (3, -12), (2, -3), (6, 0)),
    "spherical": ((-5, 0), (-6, -4), (-4, -8), (0, -10), (4, -8), (6, -4), (5, 0)),
    "spar": ((-2, 0), (1, -14), (4, -14), (1, 0)),
    "barrel": ((-6, 0), (-7, -4), (-5, -7), (5, -7), (7, -4), (6, 0)),
    "super": ((-9, 0), (-7, -5), (-2, -5), (0, -12), (3, -12), (3, -5), (7, -5), (9, 0)),
}
_TOPMARKS = {
    "up": ((-3, 0), (3, 0), (0, -5)),
    "down": ((-3, -5), (3, -5), (0, 0)),
    "ball": ((-1, 0), (-2.5, -1.5), (-2.5, -3.5), (-1, -5), (1, -5), (2.5, -3.5), (2.5, -1.5), (1, 0)),
    "can": ((-2, 0), (-2, -5), (2, -5), (2, 0)),
    "board": ((-3, 0), (-3, -5), (3, -5), (3, 0)),
    "diamond": ((0, 0), (-3, -2.5), (0, -5), (3, -2.5)),
    "cross": ((-2.5, 0), (2.5, -5), (0, -2.5), (-2.5, -5), (2.5, 0)),
    "plus": ((0, 0), (0, -5), (0, -2.5), (-2.5, -2.5), (2.5, -2.5)),
}
_TOPMARK_STEP = 6
_FLAG_TOP, _FLAG_FOOT = 36, 78  # clear of the buttons, and of the position
_SECTOR_RADIUS, _SECTOR_LEG, _ARC_STEP_DEG = 30, 42, 8
_DANGER_RADIUS = 6
_WHITE_LIGHT = (240, 200, 40)  # as charts print it
_DANGERS = {
    "wreck": (((-4, 0), (4, 0)), ((0, -3), (0, 3)), ((-2.5, -2), (-2.5, 2)), ((2.5, -2), (2.5, 2))),
    "rock": (((-3, 0), (3, 0)), ((0, -3), (0, 3))),
}
_STAKE = ((-3, 0), (-2, -13), (2, -13), (3, 0))
_FLARE = ((0, 0), (-4, 11), (-8, 13), (-11, 10), (-9, 6))


class Labels:
    def __init__(self, pen: Pen) -> None:
        self.pen = pen
        self._taken: list[pygame.Rect] = []
        self._words: list[pygame.Rect] = []
        self._cards: list[pygame.Rect] = []

    def reserve(self, x: float, y: float, w: float, h: float) -> None:
        self._taken.append(self.pen.pixels((x, y, w, h)))

    def has_room(self, x: float, y: float, w: float, h: float) -> bool:
        rect = self.pen.pixels((x, y, w, h))
        return self.pen.rect.contains(rect) and rect.collidelist(self._words + self._taken) < 0

    def put(
        self,
        text: str,
        x: float,
        y: float,
        colour: Colour,
        align: str = "left",
        size: float = SMALL,
        *,
        over: bool = False,
    ) -> bool:
        """`over` lets it lie on symbols, though still not on other words. Gives whether there was room."""
        if not (text and 0 < x < self.pen.w and 0 < y < self.pen.h):
            return False
        width = self.pen.measure(text, size)
        rect = self.pen.pixels((x - width * {"left": 0, "centre": 0.5, "right": 1}[align] - 2, y - 8, width + 4, 16))
        if self.pen.rect.contains(rect) and rect.collidelist(self._words if over else self._words + self._taken) < 0:
            self._words.append(rect)
            self.pen.text(text, x, y, size, colour, align=align)
            return True
        return False

    def flag(self, text: str, x: float, y: float, colour: Colour) -> None:
        """Words on a ground of their own, beside a place. They are always shown, at the edge if the place is off it."""
        pen = self.pen
        width = min(pen.measure(text, SMALL, bold=True) + 12, pen.w - 8)
        left = min(max(x + 14 if x + 14 + width < pen.w else x - 14 - width, 4), pen.w - width - 4)
        box = pen.pixels((left, min(max(y - 10, _FLAG_TOP), pen.h - _FLAG_FOOT), width, 20))
        for taken in self._cards:
            if box.colliderect(taken):
                box.top = taken.bottom + 2
        flag = Pen(pen.sheet, box.clamp(pen.rect), pen.scale, pen.palette)
        flag.block((0, 0, flag.w, flag.h), colour, 4)
        flag.text(text, 6, 10, SMALL, pen.palette.well, bold=True, most=width - 10)
        self._words.append(box)

    def keep_off(self, x: float, y: float, w: float, h: float) -> None:
        """A card that will lie over the chart."""
        self._cards.append(self.pen.pixels((x, y, w, h)))
        self._words.append(self._cards[-1])


def _frame_at(pen: Pen, x: float, y: float) -> Affine:
    return pen.scale, 0.0, pen.rect.left + x * pen.scale, 0.0, pen.scale, pen.rect.top + y * pen.scale


def _printed(colour: str) -> Colour:
    return _WHITE_LIGHT if colour == "W" else LIGHTS[colour]


def draw_mark(pen: Pen, mark: Properties, buoyage: str, x: float, y: float, north_deg: float = 0.0) -> None:
    """`north_deg` is where north lies on the picture, clockwise from its top."""
    frame = _frame_at(pen, x, y)
    shape = _STAKE if mark.kind == "beacon" else _BUOYS[shape_of(mark)]
    for sector in read_sectors(mark.light, mark.light_sectors)[0]:
        if sector.width < 360:
            _draw_sector(pen, sector, north_deg, frame)
        else:
            pen.fill(_FLARE, _printed(sector.colour), 0.75, frame)
    pen.fill(shape, paints_of(mark, buoyage)[0], 1, frame)
    pen.line((*shape, shape[0]), pen.palette.ink, 0.9, frame=frame)
    topmarks = topmark_of(mark).shapes
    if not mark.topmark and len(topmarks) < 2:  # the usual single one says no more than the body does
        return
    foot = y + min(height for _, height in shape) - 2
    for index, topmark in enumerate(reversed(topmarks)):
        above = _frame_at(pen, x + 2, foot - _TOPMARK_STEP * index)
        if topmark in ("cross", "plus"):
            pen.line(_TOPMARKS[topmark], pen.palette.ink, 1.1, frame=above)
        else:
            pen.fill(_TOPMARKS[topmark], pen.palette.ink, 1, above)


def _arc(start_deg: float, width_deg: float, radius: float) -> list[tuple[float, float]]:
    steps = math.ceil(width_deg / _ARC_STEP_DEG)
    angles = [math.radians(start_deg + width_deg * step / steps) for step in range(steps + 1)]
    return [(radius * math.sin(angle), -radius * math.cos(angle)) for angle in angles]


_DANGER_LINE = joined([_arc(0, 360, _DANGER_RADIUS)])


def _draw_sector(pen: Pen, sector: Sector, north_deg: float, frame: Affine) -> None:
    outward = north_deg + sector.start + 180
    ends = _arc(outward, sector.width, _SECTOR_LEG)
    pen.line((ends[0], (0, 0), ends[-1]), pen.palette.ink, 0.7, 0.6, frame=frame)
    pen.line(_arc(outward, sector.width, _SECTOR_RADIUS), _printed(sector.colour), 2.5, frame=frame)


def draw_hazards(pen: Pen, hazards: Sequence[tuple[Properties, float, float]]) -> None:
    """Each at its x and y: a dotted danger line, round the sign of a wreck or a rock if it is one."""

    def stamp(sign: Floats, places: list[tuple[float, float]], dash: float = 0) -> None:
        pen.line(np.reshape(places, (-1, 1, 2)) + sign, pen.palette.ink, 0.9, dash=dash)

    stamp(_DANGER_LINE, [(x, y) for _, x, y in hazards], dash=2)
    for kind, strokes in _DANGERS.items():
        stamp(joined(list(strokes)), [(x, y) for about, x, y in hazards if about.hazard.lower() == kind])
