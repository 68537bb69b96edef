"""The compiled painters see a picture as rows of pixels, each an integer 0xRRGGBB."""

from types import SimpleNamespace

import numpy as np
import pygame
from numpy.typing import NDArray

from sim.base.kernel import kernel

Pixels = NDArray[np.uint32]
_MASKS = (0xFF0000, 0x00FF00, 0x0000FF, 0)


def new_canvas(size: tuple[int, int]) -> pygame.Surface:
    """Return a surface whose pixels are laid out as the painters need."""
    return pygame.Surface(size, 0, 32, _MASKS)


def is_canvas(surface: pygame.Surface) -> bool:
    """Say whether the painters can write straight into a surface."""
    packed = surface.get_bytesize() == 4 and surface.get_pitch() == 4 * surface.get_width()
    return packed and tuple(surface.get_masks()) == _MASKS


def pixels_of(canvas: pygame.Surface) -> Pixels:
    """Return a plain array over the canvas's memory, to be used before the canvas is next resized.

    pygame's own array locks the canvas for as long as it lives, and the compiler keeps the arguments of a first call
    alive until the garbage collector runs. This one holds the canvas but no lock, which a plain surface does not need.
    """
    layout = pygame.surfarray.pixels2d(canvas).T.__array_interface__
    return np.asarray(SimpleNamespace(__array_interface__=layout, canvas=canvas))


@kernel
def pack_rgb(red: float, green: float, blue: float) -> int:
    """Return a colour as one pixel. Each part is limited to 255."""
    return int(min(red, 255.0)) << 16 | int(min(green, 255.0)) << 8 | int(min(blue, 255.0))


@kernel
def blend_rgb(under: int, over: int, share: int) -> int:
    """Blend by a share out of 256. Red and blue are worked together, since there is room between them."""
    rest = 256 - share
    outer = (int(under) & 0xFF00FF) * rest + (int(over) & 0xFF00FF) * share
    green = (int(under) & 0x00FF00) * rest + (int(over) & 0x00FF00) * share
    return (outer >> 8) & 0xFF00FF | (green >> 8) & 0x00FF00
