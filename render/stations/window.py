"""This module opens the one resizable window, and keeps it drawn whether or not it has the focus."""

import ctypes
import os
import sys
from collections.abc import Callable
from typing import Protocol, Self, runtime_checkable

import pygame

from render.drawing.pen import DrawingSheet
from render.drawing.pixels import is_canvas
from render.drawing.worker import drawing_a_frame
from sim.base.errors import InputError

_UNSCALED_DPI = 96
FRAMES_PER_SECOND = 60
DEFAULT_SIZE, SMALLEST_SIZE = (1600, 900), (320, 180)
_NO_SCREEN = ("dummy", "offscreen")


def ask_for_real_pixels() -> None:
    """Stop Windows from stretching and blurring the window on a scaled display. SDL reads this as its video starts."""
    os.environ.setdefault("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2")


def display_scale() -> float:
    """Return the factor by which Windows enlarges everything, so that the sharp window opens no smaller."""
    if sys.platform == "win32":
        dpi_of = getattr(ctypes.windll.user32, "GetDpiForSystem", None)  # from Windows 10
        if dpi_of:
            return max(dpi_of() / _UNSCALED_DPI, 1.0)
    return 1.0


class Page(Protocol):
    """A page is what the window shows. It sets `leaving` to a reason when it is done."""

    leaving: str

    def handle(self, event: pygame.event.Event, sheet: DrawingSheet) -> None: ...

    def draw(self, sheet: DrawingSheet, elapsed: float) -> None: ...


@runtime_checkable
class GuardedPage(Protocol):
    """A guarded page may have work to lose, and so decides for itself what closing the window does."""

    def ask_to_quit(self) -> None: ...


def has_display() -> bool:
    """Return whether a real window can be opened."""
    ask_for_real_pixels()  # nothing starts the video without asking here first
    if driver := os.environ.get("SDL_VIDEODRIVER"):
        return driver not in _NO_SCREEN
    if sys.platform not in ("win32", "darwin") and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return False
    try:
        pygame.display.init()
    except pygame.error:
        return False
    return pygame.display.get_driver() not in _NO_SCREEN


class Window:
    """The window shows one page at a time."""

    def __init__(self, size: tuple[int, int] | None = None) -> None:
        if not (has_display() or os.environ.get("SDL_VIDEODRIVER") in _NO_SCREEN):
            raise InputError("There is no display to open a window on. Use 'run', 'snapshot' or 'debrief' instead.")
        try:
            pygame.display.init()
            desktop = pygame.display.get_desktop_sizes()[0]
            fit = min(display_scale(), 0.98 * desktop[0] / DEFAULT_SIZE[0], 0.92 * desktop[1] / DEFAULT_SIZE[1])
            pygame.display.set_mode(
                size or (round(DEFAULT_SIZE[0] * fit), round(DEFAULT_SIZE[1] * fit)), pygame.RESIZABLE
            )
        except pygame.error as error:
            raise InputError(f"The window cannot be opened ({error}). Use 'run' or 'snapshot' instead.") from None
        pygame.display.set_caption("Deadslow")
        self.sheet = DrawingSheet(SMALLEST_SIZE)
        self._spare = self.sheet.canvas  # for a window that the painters cannot draw on directly
        self._clock = pygame.time.Clock()

    def show(self, page: Page, interrupted: Callable[[], bool] = lambda: False) -> str:
        """Show a page until it is left, and return the reason. For a closed window that is "quit"."""
        elapsed = 0.0
        while not (page.leaving or interrupted()):
            self.frame(page, elapsed)
            elapsed = self._clock.tick(FRAMES_PER_SECOND) / 1000
        return page.leaving

    def frame(self, page: Page, elapsed: float) -> None:
        for event in pygame.event.get():
            if event.type in (pygame.WINDOWSIZECHANGED, pygame.WINDOWEXPOSED):  # its picture may be gone
                self.sheet.intact_layers.clear()
            if event.type != pygame.QUIT:
                page.handle(event, self.sheet)
            elif isinstance(page, GuardedPage):
                page.ask_to_quit()
            else:
                page.leaving = "quit"
        surface = pygame.display.get_surface()
        size = (max(surface.get_width(), SMALLEST_SIZE[0]), max(surface.get_height(), SMALLEST_SIZE[1]))
        if size != self._spare.get_size():
            self.sheet = DrawingSheet(size)
            self._spare = self.sheet.canvas
        self.sheet.is_live = True
        direct = surface.get_size() == size and is_canvas(surface)
        self.sheet.canvas = surface if direct else self._spare
        with drawing_a_frame():
            page.draw(self.sheet, elapsed)
        if not direct:
            surface.blit(self._spare, (0, 0))
        pygame.display.flip()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pygame.display.quit()
