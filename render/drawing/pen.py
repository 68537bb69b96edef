"""A pen draws into one box of the window, in units that scale with the window."""

import functools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pygame
from numpy.typing import ArrayLike

from controls.commands import Command
from render.drawing.lettering import render_text, wrap_text
from render.drawing.paths import Affine, fill_path_compiled, stroke_path_compiled
from render.drawing.pixels import new_canvas, pack_rgb, pixels_of
from render.drawing.theme import NORMAL, SMALL, Colour, Palette
from sim.base.kernel import Floats

_CIRCLE = np.exp(1j * np.linspace(0, 2 * np.pi, 65)).view(float).reshape(-1, 2)


class LayoutBox(NamedTuple):
    """This is a box in a pen's units."""

    x: float
    y: float
    w: float
    h: float


class Hotspot(NamedTuple):
    """A hotspot is a part of the window that gives a command when it is clicked or dragged."""

    rect: pygame.Rect
    command: Callable[[float, float], Command | None]  # from where the pointer is, as shares of the width and height
    drags: bool


DrawnText = tuple[str, pygame.Rect, pygame.Rect]  # the text, the box of its letters, and the box that it was meant for


class _Layer(NamedTuple):
    key: object
    image: pygame.Surface
    hotspots: list[Hotspot]
    texts: list[DrawnText]


class DrawingSheet:
    """A sheet holds a canvas, and what has been drawn on it that can be clicked or read."""

    def __init__(self, size: tuple[int, int]) -> None:
        self._canvas = new_canvas(size)
        self.pixels = pixels_of(self._canvas)
        self.is_live = False  # a window's, where a slow part may be left to another thread and come a frame late
        self.coverage = np.zeros((size[1], size[0] + 3), np.float32)
        self.hotspots: list[Hotspot] = []
        self.texts: list[DrawnText] = []
        self.layers: dict[str, _Layer] = {}
        self.intact_layers: dict[str, pygame.Rect] = {}  # the layers that nothing has since been drawn over
        self._last_dirty: pygame.Rect | None = None

    @property
    def canvas(self) -> pygame.Surface:
        return self._canvas

    @canvas.setter
    def canvas(self, surface: pygame.Surface) -> None:
        """Set the canvas. Do so in every frame, since a window's memory may move."""
        before, self._canvas, self.pixels = self.pixels, surface, pixels_of(surface)
        if self.pixels.ctypes.data != before.ctypes.data:
            self.intact_layers.clear()

    def mark_dirty(self, rect: pygame.Rect) -> None:
        """Note that something is being drawn in this rectangle, so that the layers under it are painted again."""
        if rect is not self._last_dirty:
            self._last_dirty = rect
            for name, _ in rect.collidedictall(self.intact_layers, True):  # type: ignore[call-overload]
                del self.intact_layers[name]

    def mark_intact(self, name: str, rect: pygame.Rect) -> None:
        self.intact_layers[name], self._last_dirty = rect, None

    def command_at(self, place: tuple[int, int]) -> Command | None:
        """Return the command of the topmost button at a place, or None."""
        spot = next((spot for spot in reversed(self.hotspots) if spot.rect.collidepoint(place)), None)
        return spot.command(0, 0) if spot else None


def polar(x: float, y: float, radius: float, degrees: float) -> tuple[float, float]:
    """Return the point at a radius and an angle from (x, y), clockwise from straight up."""
    return x + radius * math.sin(math.radians(degrees)), y - radius * math.cos(math.radians(degrees))


def arc(x: float, y: float, radius: float, start: float, end: float) -> list[tuple[float, float]]:
    """Return points along an arc between two angles, in degrees clockwise from straight up."""
    count = int(abs(end - start) / 4) + 1
    return [polar(x, y, radius, start + (end - start) * step / count) for step in range(count + 1)]


class Pen:
    """A pen draws shapes, text and buttons in one rectangle of a sheet, which is `w` by `h` of its units."""

    def __init__(self, sheet: DrawingSheet, rect: pygame.Rect, scale: float, palette: Palette) -> None:
        self.sheet, self.rect, self.scale, self.palette = sheet, rect, scale, palette
        self.w, self.h = rect.width / scale, rect.height / scale
        self.units: Affine = (scale, 0.0, float(rect.left), 0.0, scale, float(rect.top))
        inside = rect.clip(sheet.canvas.get_rect())
        self._clip = (inside.left, inside.top, inside.right, inside.bottom)

    def pixels(self, box: Sequence[float]) -> pygame.Rect:
        """Return the sheet's pixels that a box covers."""
        x, y, w, h = box
        left, top = round(x * self.scale), round(y * self.scale)
        size = round((x + w) * self.scale) - left, round((y + h) * self.scale) - top
        return pygame.Rect((self.rect.left + left, self.rect.top + top), size)

    def within(self, box: Sequence[float]) -> "Pen":
        """Return a pen for a box inside this one's."""
        return Pen(self.sheet, self.pixels(box), self.scale, self.palette)

    def fit(self, w: float, h: float) -> "Pen":
        """Return a pen for the largest centred box of these proportions, scaled to measure `w` by `h`."""
        scale = min(self.rect.width / w, self.rect.height / h)
        rect = pygame.Rect(0, 0, round(w * scale), round(h * scale))
        rect.center = self.rect.center
        return Pen(self.sheet, rect, scale, self.palette)

    def clear(self, colour: Colour) -> None:
        self.sheet.mark_dirty(self.rect)
        self.sheet.canvas.fill(colour, self.rect)

    def block(self, box: Sequence[float], colour: Colour, radius: float = 0, opacity: float = 1) -> None:
        x, y, w, h = box
        if opacity < 1:
            self.fill([(x, y), (x + w, y), (x + w, y + h), (x, y + h)], colour, opacity)
        else:
            self.sheet.mark_dirty(rect := self.pixels(box))
            pygame.draw.rect(self.sheet.canvas, colour, rect, border_radius=round(radius * self.scale))

    def fill(self, path: ArrayLike, colour: Colour, opacity: float = 1, frame: Affine | None = None) -> None:
        """Fill a path. A `frame` maps it to pixels, if it is not in the pen's units."""
        sheet, points = self.sheet, _as_points(path)
        sheet.mark_dirty(self.rect)
        fill_path_compiled(
            sheet.pixels, sheet.coverage, self._clip, points, frame or self.units, _pack_colour(colour), float(opacity)
        )

    def line(
        self, path: ArrayLike, colour: Colour, width: float = 1, opacity: float = 1, dash: float = 0,
        frame: Affine | None = None,
    ) -> None:  # fmt: skip
        self.sheet.mark_dirty(self.rect)
        stroke_path_compiled(
            self.sheet.pixels, self._clip, _as_points(path), frame or self.units, width * self.scale,
            dash * self.scale, _pack_colour(colour), float(opacity),
        )  # fmt: skip

    def _circle_path(self, x: float, y: float, radius: float) -> tuple[Floats, Affine]:
        size = float(radius * self.scale)
        frame = (size, 0.0, self.rect.left + x * self.scale, 0.0, size, self.rect.top + y * self.scale)
        return _CIRCLE if size > 8 else _CIRCLE[::4], frame

    def disc(self, x: float, y: float, radius: float, colour: Colour, opacity: float = 1) -> None:
        path, frame = self._circle_path(x, y, radius)
        self.fill(path, colour, opacity, frame)

    def circle(self, x: float, y: float, radius: float, colour: Colour, width: float = 1, dash: float = 0) -> None:
        path, frame = self._circle_path(x, y, radius)
        self.line(path, colour, width, 1, dash, frame)

    def arrow(self, start: Sequence[float], end: Sequence[float], colour: Colour, width: float = 2) -> None:
        length, way = math.dist(start, end), math.degrees(math.atan2(end[0] - start[0], start[1] - end[1]))
        head = min(3 * width + 3, length)
        neck = polar(end[0], end[1], -head, way)
        self.line([start, neck], colour, width)
        self.fill([end, polar(*neck, head / 2, way + 90), polar(*neck, head / 2, way - 90)], colour)

    def text(
        self, text: str, x: float, y: float, size: float = NORMAL, colour: Colour | None = None, *, align: str = "left",
        bold: bool = False, most: float = math.inf,
    ) -> float:  # fmt: skip
        """Draw text with its middle at height `y`, and return its width. Text wider than `most` is cut short."""
        pixels, colour = max(round(size * self.scale), 1), colour or self.palette.text
        image = render_text(text, pixels, bold, colour)
        while image.get_width() > most * self.scale and len(text) > 1:
            text = text[: min(len(text) - 2, int(len(text) * most * self.scale / image.get_width()))].rstrip() + "…"
            image = render_text(text, pixels, bold, colour)
        width, height = image.get_size()
        left = self.rect.left + round(x * self.scale - width * {"left": 0, "centre": 0.5, "right": 1}[align])
        place = pygame.Rect(left, self.rect.top + round(y * self.scale - height / 2), width, height)
        shown = place.clip(self.rect)
        self.sheet.mark_dirty(self.rect)
        self.sheet.canvas.blit(image, shown, shown.move(-place.left, -place.top))
        self.sheet.texts.append((text, place.inflate(0, -round(0.3 * height)), self.rect))
        return width / self.scale

    def measure(self, text: str, size: float = NORMAL, *, bold: bool = False) -> float:
        return render_text(text, max(round(size * self.scale), 1), bold, self.palette.text).get_width() / self.scale

    def wrap(self, text: str, width: float, size: float = NORMAL) -> tuple[str, ...]:
        return wrap_text(text, max(round(size * self.scale), 1), round(width * self.scale))

    def layer(self, name: str, draw: Callable[["Pen"], object], *showing: object, stays: bool = False) -> None:
        """Paint the whole box from a cached image, and call `draw` only when what it is `showing` has changed.

        A layer that `stays` is not even painted again until a pen has been over it. Only pens may draw there.
        """
        sheet, key = self.sheet, (showing, tuple(self.rect), self.palette.panel)
        cached = sheet.layers.get(name)
        if cached and cached.key == key:
            if name not in sheet.intact_layers:
                sheet.mark_dirty(self.rect)
                sheet.canvas.blit(cached.image, self.rect)
            sheet.hotspots += cached.hotspots
            sheet.texts += cached.texts
        else:
            hotspots, texts = len(sheet.hotspots), len(sheet.texts)
            draw(self)
            image = cached.image if cached and cached.image.get_size() == self.rect.size else new_canvas(self.rect.size)
            image.blit(sheet.canvas, (0, 0), self.rect)
            sheet.layers[name] = _Layer(key, image, sheet.hotspots[hotspots:], sheet.texts[texts:])
        if stays:
            sheet.mark_intact(name, self.rect)

    def panel(self, title: str = "") -> None:
        self.clear(self.palette.background)
        self.block((0, 0, self.w, self.h), self.palette.panel, 6)
        if title:
            self.text(title, 10, 14, SMALL, self.palette.dim)

    def hotspot(
        self, box: Sequence[float], command: Callable[[float, float], Command | None], *, drags: bool = False
    ) -> None:
        self.sheet.hotspots.append(Hotspot(self.pixels(box), command, drags))

    def button(
        self, box: Sequence[float], label: str, command: Command | None, *, lit: bool = False, size: float = SMALL
    ) -> None:
        x, y, w, h = box
        rect, colour = self.pixels(box), self.palette.inset if lit else self.palette.text
        if rect.width > 0 and rect.height > 0:
            shade = self.palette.order if lit else self.palette.line
            self.sheet.mark_dirty(rect)
            self.sheet.canvas.blit(_button_image(rect.size, round(4 * self.scale), shade), rect)
        self.text(label, x + w / 2, y + h / 2, size, colour, align="centre", most=w - 2)
        self.sheet.hotspots.append(Hotspot(rect, lambda *_: command, False))


def _as_points(path: ArrayLike) -> Floats:
    points = np.ascontiguousarray(path, float).reshape(-1, 2)
    return points if points.flags.writeable else points.copy()  # to the compiler, read-only is another type


@functools.lru_cache(maxsize=512)
def _pack_colour(colour: Colour) -> int:
    return pack_rgb(*colour)


@functools.lru_cache(maxsize=512)
def _button_image(size: tuple[int, int], radius: int, colour: Colour) -> pygame.Surface:
    """Return a button's background, which is cached because rounded corners are slow to draw."""
    image, hole = new_canvas(size), (colour[0] ^ 1, *colour[1:])
    image.fill(hole)
    pygame.draw.rect(image, colour, image.get_rect(), border_radius=radius)
    image.set_colorkey(hole, pygame.RLEACCEL)
    return image
