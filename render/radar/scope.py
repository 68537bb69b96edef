"""The scope is the round screen. It knows where on it a thing lies, and its scales are drawn here.

A place is a complex number of metres from own ship: north by her compass, and east as the imaginary part.

The mouse works the radar's picture. A click is about a target, and a drag moves a tool or the centre.
"""

import cmath
import itertools
import math
from collections.abc import Iterable, Sequence

import numpy as np
import pygame

from controls.commands import Command, SelectTarget
from render.drawing.pen import Pen, arc, polar
from render.drawing.theme import SMALL, Colour
from render.situation.radar_settings import RANGES, GuardZone, IndexLine, RadarSettings, RangeBearingMarker, bearing_of
from sim.base.units import MILE
from sim.geo.frames import vector
from sim.link.messages import Acquire, CancelTarget
from sim.radar.targets import FARTHEST, RadarPlot

RIM = 26  # outside the picture, for the bearing scale
GAP = (math.nan, math.nan)
_BREAK = complex(*GAP)
_RINGS = {0.25: 5, 0.5: 5, 0.75: 3}  # and 6 on the longer ranges

_DRAG, _PICK = 5, 14  # in the pen's units: the least drag, and how near a target a click must be


class Scope:
    def __init__(self, pen: Pen, settings: RadarSettings, heading_deg: float) -> None:
        self.pen, self.heading_deg, self.range_m = pen, heading_deg, settings.range_m
        self.up_deg = settings.up_deg(heading_deg)
        self.radius = max(min(pen.w, pen.h) / 2 - RIM, 1)
        self.per_metre = self.radius / self.range_m
        self._turn = vector(self.per_metre, -self.up_deg)
        self.middle = -settings.off_centre * self.radius / self._turn  # the place at the middle of the screen
        self.origin = x, y = self.at(0j)
        turn, left, top = self._turn * pen.scale, pen.rect.left + x * pen.scale, pen.rect.top + y * pen.scale
        self._affine = (turn.imag, turn.real, left, -turn.real, turn.imag, top)

    def at(self, place: complex) -> tuple[float, float]:
        shown = (place - self.middle) * self._turn
        return self.pen.w / 2 + shown.imag, self.pen.h / 2 - shown.real

    def from_middle(self, pixel: tuple[int, int]) -> complex:
        """Return a pixel's offset from the middle in radii: up, with right as the imaginary part."""
        x, y = self.pen.rect.center
        return complex(y - pixel[1], pixel[0] - x) / (self.radius * self.pen.scale)

    def place_of(self, pixel: tuple[int, int]) -> complex:
        return self.middle + self.from_middle(pixel) * self.radius / self._turn

    def shows(self, place: complex, margin: float = 0.0) -> bool:
        return abs(place - self.middle) <= self.range_m - margin / self.per_metre

    def cut(self, start: complex, end: complex) -> tuple[complex, complex] | None:
        """Return the part of a line that is on the screen, or None."""
        if self.shows(start) and self.shows(end):
            return start, end
        if start == end:
            return None
        middle, radius = (self.middle - start) / (end - start), self.range_m / abs(end - start)
        half = math.sqrt(max(radius**2 - middle.imag**2, 0))
        first, last = max(middle.real - half, 0), min(middle.real + half, 1)
        return (start + first * (end - start), start + last * (end - start)) if first < last else None

    def lines(self, paths: Iterable[Sequence[complex]], colour: Colour, width: float = 1.2, dash: float = 0) -> None:
        points: list[complex] = []
        for path in paths:
            if max([abs(point - self.middle) for point in path]) <= self.range_m:
                points += [*path, _BREAK]
                continue
            for start, end in itertools.pairwise(path):
                if piece := self.cut(start, end):
                    points += [*piece, _BREAK]
        if points:
            self.pen.line(np.array(points).view(float), colour, width, dash=dash, frame=self._affine)

    def ring(self, metres: float, colour: Colour, dash: float = 0) -> None:
        if abs(self.middle) + metres <= self.range_m * 1.001:
            self.pen.circle(*self.origin, metres * self.per_metre, colour, 1.2, dash)
        elif metres < self.range_m + abs(self.middle):
            apart = abs(self.middle)
            half = math.degrees(
                math.acos(min(max((metres**2 + apart**2 - self.range_m**2) / (2 * metres * apart), -1), 1))
            )
            way = math.degrees(cmath.phase(self.middle)) - self.up_deg
            self.pen.line(arc(*self.origin, metres * self.per_metre, way - half, way + half), colour, 1.2, dash=dash)

    def to_the_rim(self, bearing_deg: float) -> complex:
        middle = self.middle / vector(1.0, bearing_deg)
        return vector(middle.real + math.sqrt(self.range_m**2 - middle.imag**2), bearing_deg)


def ring_miles(settings: RadarSettings) -> float:
    return RANGES[settings.scale] / _RINGS.get(RANGES[settings.scale], 6)


def draw_rim(scope: Scope, *, large: bool) -> None:
    """Draw all that is outside the picture. The scale is of bearings from own ship, wherever she is on the screen."""
    pen, palette, (x, y) = scope.pen, scope.pen.palette, (scope.pen.w / 2, scope.pen.h / 2)
    pen.clear(palette.background if large else palette.panel)
    pen.circle(x, y, scope.radius + 0.5, palette.line, 2)
    ticks = []
    for degrees in range(0, 360, 5 if large else 10):
        turned = degrees - scope.up_deg
        if scope.middle:
            turned = math.degrees(cmath.phase(scope.to_the_rim(degrees) - scope.middle)) - scope.up_deg
        ticks += [polar(x, y, scope.radius + out, turned) for out in (0, 3 if degrees % 10 else 6)] + [GAP]
        if degrees % 30 == 0:
            out = scope.radius + 15 + 5 * abs(math.sin(math.radians(turned)))
            pen.text(f"{degrees:03}", *polar(x, y, out, turned), SMALL, palette.dim, align="centre")
    pen.line(ticks, palette.dim)


def draw_rings(scope: Scope, settings: RadarSettings) -> None:
    """Draw the range rings, and her heading line."""
    apart = ring_miles(settings) * MILE
    for ring in range(1, math.ceil((scope.range_m + abs(scope.middle)) / apart - 0.01) if settings.rings else 0):
        scope.ring(ring * apart, scope.pen.palette.line)
    scope.lines([(0j, scope.to_the_rim(scope.heading_deg))], scope.pen.palette.text)


def draw_tools(scope: Scope, settings: RadarSettings) -> None:
    palette = scope.pen.palette
    for name, tool in settings.tools.items():
        if not tool.shown:
            continue
        if isinstance(tool, RangeBearingMarker):
            dash = 7 if name.endswith("1") else 2.5
            scope.lines([(0j, scope.to_the_rim(tool.bearing_deg))], palette.actual, dash=dash)
            scope.ring(tool.miles * MILE, palette.actual, dash)
        elif isinstance(tool, IndexLine):
            _draw_index_line(scope, name, tool)
        elif isinstance(tool, GuardZone):
            turns = np.radians(scope.heading_deg + tool.bearing_deg + tool.width_deg * np.linspace(-0.5, 0.5, 37))
            outer, inner = (
                (np.exp(1j * turns) * miles * MILE).tolist()
                for miles in (tool.miles, max(tool.miles - tool.depth_miles, 0))
            )
            edges = [outer, inner] if tool.width_deg >= 360 else [[*outer, *inner[::-1], outer[0]]]
            scope.lines(edges, palette.caution)


def _draw_index_line(scope: Scope, name: str, line: IndexLine) -> None:
    abeam, along = vector(line.miles * MILE, line.bearing_deg + 90), vector(2 * scope.range_m, line.bearing_deg)
    if piece := scope.cut(abeam - along, abeam + along):
        colour = scope.pen.palette.index_line
        scope.lines([piece], colour, 1.5)
        x, y = scope.at(piece[1] + (piece[0] - piece[1]) * 0.07 + vector(10 / scope.per_metre, line.bearing_deg + 90))
        scope.pen.text(name.split()[-1], x, y, SMALL, colour, align="centre", bold=True)


class RadarMouse:
    """This follows one press of a button on the picture, from the press to the release."""

    def __init__(self, settings: RadarSettings) -> None:
        self._settings = settings
        self._pressed: tuple[int, tuple[int, int]] | None = None  # which button, and where
        self._is_dragging = False

    def press(self, scope: Scope, button: int, pixel: tuple[int, int]) -> None:
        self._pressed = (button, pixel) if scope.shows(scope.place_of(pixel)) else None
        self._is_dragging = False

    def move(self, scope: Scope, pixel: tuple[int, int]) -> None:
        settings = self._settings
        settings.cursor = pixel
        if not self._pressed:
            return
        button, start = self._pressed
        self._is_dragging = self._is_dragging or math.dist(start, pixel) > _DRAG * scope.pen.scale
        if self._is_dragging and button == pygame.BUTTON_LEFT:
            settings.select_tool(settings.tool_name)
            settings.tool.drag(scope.place_of(start), scope.place_of(pixel), scope.heading_deg)
        elif self._is_dragging:
            settings.move_centre(scope.from_middle(pixel))

    def release(self, scope: Scope, plot: RadarPlot) -> Command | None:
        """End the press, and return the command that a click stands for, or None."""
        pressed, self._pressed = self._pressed, None
        if not pressed or self._is_dragging:
            return None
        button, place = pressed[0], scope.place_of(pressed[1])
        target = min(plot.targets, key=lambda target: abs(target.place - place), default=None)
        if target and abs(target.place - place) * scope.per_metre <= _PICK:
            return SelectTarget(target.number) if button == pygame.BUTTON_LEFT else CancelTarget(number=target.number)
        if button == pygame.BUTTON_LEFT and 1 <= abs(place) <= FARTHEST:
            return Acquire(range_m=float(round(abs(place))), bearing_deg=round(bearing_of(place), 2))
        return None
