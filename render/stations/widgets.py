"""The menu and the editor use these buttons and scrolling lists."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import pygame

from render.drawing.pen import Pen
from render.drawing.theme import SMALL, Colour

Callback = Callable[[], object]

_WHEEL_STEP, _BAR, _SHORTEST_THUMB = 60, 7, 30
_GLOW = 22  # added to a colour under the pointer


def brighter(colour: Colour) -> Colour:
    red, green, blue = (min(part + _GLOW, 255) for part in colour)
    return red, green, blue


def pen_units(pen: Pen, pixel: tuple[int, int]) -> tuple[float, float]:
    """Return a pixel of the window as a position in a pen's box."""
    return (pixel[0] - pen.rect.left) / pen.scale, (pixel[1] - pen.rect.top) / pen.scale


class _Spot(NamedTuple):
    rect: pygame.Rect
    action: Callback
    drags: bool


class Mouse:
    """This records what has been drawn that answers to the mouse. The last drawn lies on top."""

    def __init__(self) -> None:
        self.at = (-1, -1)
        self.is_dragging = False  # rather than just pressed
        self._spots: list[_Spot] = []
        self._scrollers: list[tuple[pygame.Rect, Scroller]] = []
        self._held: Callback | None = None

    def forget(self) -> None:
        self._spots, self._scrollers = [], []

    def within(self, pen: Pen) -> tuple[float, float]:
        return pen_units(pen, self.at)

    def spot(self, pen: Pen, box: Sequence[float], action: Callback, *, drags: bool = False) -> bool:
        """Make a box answer to a click, and return whether the pointer is over it."""
        rect = pen.pixels(box).clip(pen.rect).clip(pen.sheet.canvas.get_clip())
        self._spots.append(_Spot(rect, action, drags))
        return bool(rect.collidepoint(self.at))

    def button(
        self,
        pen: Pen,
        box: Sequence[float],
        label: str,
        action: Callback | None,
        *,
        lit: bool = False,
        size: float = SMALL + 1,
    ) -> None:
        """Draw a button. With no action, it is greyed out."""
        (x, y, w, h), palette = box, pen.palette
        fill, ink = (palette.order, palette.inset) if lit else (palette.line, palette.text)
        if action is None:
            fill, ink = palette.inset, brighter(palette.line)
        elif self.spot(pen, box, action):
            fill = brighter(fill)
        pen.block(box, fill, 4)
        pen.text(label, x + w / 2, y + h / 2, size, ink, align="centre", most=w - 4)

    def scrolls(self, pen: Pen, scroller: "Scroller") -> None:
        self._scrollers.append((pen.rect, scroller))

    def action_here(self) -> Callback | None:
        spot = self._spot_here()
        return spot.action if spot else None

    def _spot_here(self) -> _Spot | None:
        return next((spot for spot in reversed(self._spots) if spot.rect.collidepoint(self.at)), None)

    def handle(self, event: pygame.event.Event) -> bool:
        """Take an event, and return whether it was for something here."""
        self.at = getattr(event, "pos", self.at)
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT and (spot := self._spot_here()):
            self._held, self.is_dragging = spot.action if spot.drags else None, False
            spot.action()
            return True
        if event.type == pygame.MOUSEMOTION and self._held:
            self.is_dragging = True
            self._held()
            return True
        if event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            self._held = None
        if event.type == pygame.MOUSEWHEEL:
            for rect, scroller in reversed(self._scrollers):
                if rect.collidepoint(self.at):
                    scroller.offset -= _WHEEL_STEP * event.y
                    return True
        return False


class Scroller:
    def __init__(self) -> None:
        self.offset = 0.0
        self._room = 0.0

    def reveal(self, top: float, bottom: float) -> None:
        self.offset = min(max(self.offset, bottom - self._room), top)

    @contextmanager
    def showing(
        self, pen: Pen, mouse: Mouse, height: float, reveal: tuple[float, float] | None = None
    ) -> Iterator[float]:
        """Yield the y at which contents of this height begin, and cut off what falls outside the pen's box."""
        self._room, canvas = pen.h, pen.sheet.canvas
        if reveal:
            self.reveal(*reveal)
        self.offset = max(min(self.offset, height - pen.h), 0)
        mouse.scrolls(pen, self)
        outer = canvas.get_clip()
        canvas.set_clip(pen.rect.clip(outer))
        try:
            yield -self.offset
        finally:
            canvas.set_clip(outer)
        if height > pen.h:
            thumb = max(pen.h**2 / height, _SHORTEST_THUMB)
            per_unit = (height - pen.h) / (pen.h - thumb)

            def follow() -> None:
                self.offset = (mouse.within(pen)[1] - thumb / 2) * per_unit

            pen.block((pen.w - _BAR - 2, 0, _BAR, pen.h), pen.palette.inset, 3)
            pen.block((pen.w - _BAR - 2, self.offset / per_unit, _BAR, thumb), pen.palette.dim, 3)
            mouse.spot(pen, (pen.w - _BAR - 4, 0, _BAR + 4, pen.h), follow, drags=True)
