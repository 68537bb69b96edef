"""This module draws the chart symbols of buoys, beacons, lights and hazards."""

import math
from collections.abc import Sequence

import numpy as np

from render.chart.frame import join_paths
from render.drawing.paths import Affine
from render.drawing.pen import Pen, polar
from render.drawing.theme import Colour
from render.outlook.marks.buoys_and_beacons import LIGHTS, paints_of
from sim.base.kernel import Floats
from sim.harbour.aids.lights import LightSector, read_sectors
from sim.harbour.aids.marks import shape_of, topmark_of
from sim.harbour.geojson.properties import Properties

_BUOY_OUTLINES = {
    "can": ((-5, 0), (-3, -10), (6, -10), (5, 0)),
    "conical": ((-6, 0), (2, -13), (6, 0)),
    "pillar": ((-6, 0), (-2, -3), (0, -12), (3, -12), (2, -3), (6, 0)),
    "spherical": ((-5, 0), (-6, -4), (-4, -8), (0, -10), (4, -8), (6, -4), (5, 0)),
    "spar": ((-2, 0), (1, -14), (4, -14), (1, 0)),
    "barrel": ((-6, 0), (-7, -4), (-5, -7), (5, -7), (7, -4), (6, 0)),
    "super": ((-9, 0), (-7, -5), (-2, -5), (0, -12), (3, -12), (3, -5), (7, -5), (9, 0)),
}
_TOPMARK_OUTLINES = {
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

_SECTOR_RADIUS, _SECTOR_LEG, _ARC_STEP_DEG = 30, 42, 8
_DANGER_RADIUS = 6
_WHITE_LIGHT = (240, 200, 40)  # as charts print it
_HAZARD_SIGNS = {
    "wreck": (((-4, 0), (4, 0)), ((0, -3), (0, 3)), ((-2.5, -2), (-2.5, 2)), ((2.5, -2), (2.5, 2))),
    "rock": (((-3, 0), (3, 0)), ((0, -3), (0, 3))),
}
_STAKE = ((-3, 0), (-2, -13), (2, -13), (3, 0))
_FLARE = ((0, 0), (-4, 11), (-8, 13), (-11, 10), (-9, 6))


def _affine_at(pen: Pen, x: float, y: float) -> Affine:
    return pen.scale, 0.0, pen.rect.left + x * pen.scale, 0.0, pen.scale, pen.rect.top + y * pen.scale


def _light_colour(colour: str) -> Colour:
    return _WHITE_LIGHT if colour == "W" else LIGHTS[colour]


def draw_mark(pen: Pen, mark: Properties, buoyage: str, x: float, y: float, north_deg: float = 0.0) -> None:
    """Draw a buoy or a beacon. `north_deg` is where north lies on the picture, clockwise from its top."""
    frame = _affine_at(pen, x, y)
    shape = _STAKE if mark.kind == "beacon" else _BUOY_OUTLINES[shape_of(mark)]
    for sector in read_sectors(mark.light, mark.light_sectors)[0]:
        if sector.width < 360:
            _draw_sector(pen, sector, north_deg, frame)
        else:
            pen.fill(_FLARE, _light_colour(sector.colour), 0.75, frame)
    pen.fill(shape, paints_of(mark, buoyage)[0], 1, frame)
    pen.line((*shape, shape[0]), pen.palette.ink, 0.9, frame=frame)
    topmarks = topmark_of(mark).shapes
    if not mark.topmark and len(topmarks) < 2:  # the usual single one says no more than the body does
        return
    foot = y + min(height for _, height in shape) - 2
    for index, topmark in enumerate(reversed(topmarks)):
        above = _affine_at(pen, x + 2, foot - _TOPMARK_STEP * index)
        if topmark in ("cross", "plus"):
            pen.line(_TOPMARK_OUTLINES[topmark], pen.palette.ink, 1.1, frame=above)
        else:
            pen.fill(_TOPMARK_OUTLINES[topmark], pen.palette.ink, 1, above)


def _arc(start_deg: float, width_deg: float, radius: float) -> list[tuple[float, float]]:
    steps = math.ceil(width_deg / _ARC_STEP_DEG)  # fewer than the pen's `arc` takes, as a symbol is small
    return [polar(0, 0, radius, start_deg + width_deg * step / steps) for step in range(steps + 1)]


_DANGER_LINE = join_paths([_arc(0, 360, _DANGER_RADIUS)])


def _draw_sector(pen: Pen, sector: LightSector, north_deg: float, frame: Affine) -> None:
    outward = north_deg + sector.start + 180
    ends = _arc(outward, sector.width, _SECTOR_LEG)
    pen.line((ends[0], (0, 0), ends[-1]), pen.palette.ink, 0.7, 0.6, frame=frame)
    pen.line(_arc(outward, sector.width, _SECTOR_RADIUS), _light_colour(sector.colour), 2.5, frame=frame)


def draw_hazards(pen: Pen, hazards: Sequence[tuple[Properties, float, float]]) -> None:
    """Draw each hazard at its x and y as a dotted danger line, round the sign of a wreck or a rock if it is one."""

    def stamp(sign: Floats, places: list[tuple[float, float]], dash: float = 0) -> None:
        pen.line(np.reshape(places, (-1, 1, 2)) + sign, pen.palette.ink, 0.9, dash=dash)

    stamp(_DANGER_LINE, [(x, y) for _, x, y in hazards], dash=2)
    for kind, strokes in _HAZARD_SIGNS.items():
        stamp(join_paths(list(strokes)), [(x, y) for about, x, y in hazards if about.hazard.lower() == kind])
