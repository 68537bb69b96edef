"""The theme has every colour and type size of the instruments, and the way that they write sides and bearings.

Sizes are in the units of a 1600 × 900 window. Port is red and starboard green, and a letter or an arrow always says the
same as the colour.
"""

import functools
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import pygame

Colour = tuple[int, int, int]

SMALL, NORMAL, LARGE, TITLE, HUGE = 13, 15, 20, 26, 32


class Palette(NamedTuple):
    """A palette has the colours for day or for night."""

    background: Colour
    panel: Colour
    inset: Colour
    line: Colour
    text: Colour
    dim: Colour
    port: Colour
    starboard: Colour
    order: Colour
    actual: Colour
    good: Colour
    caution: Colour
    alarm: Colour
    # The chart, after the colours of an ECDIS.
    depths: tuple[Colour, ...]  # drying, very shallow, unsafe, safe, deep
    contour: Colour
    land: Colour
    built: Colour
    building: Colour
    ink: Colour
    faint: Colour
    magenta: Colour
    own_ship: Colour
    vector: Colour
    predicted: Colour
    traffic: Colour
    echo: Colour
    index_line: Colour


DAY = Palette(
    background=(12, 16, 22), panel=(27, 34, 43), inset=(15, 20, 27), line=(62, 74, 88), text=(232, 238, 244),
    dim=(152, 166, 182), port=(246, 88, 80), starboard=(62, 204, 120), order=(255, 198, 72), actual=(104, 196, 255),
    good=(62, 204, 120), caution=(255, 178, 48), alarm=(255, 84, 76),
    depths=((150, 186, 140), (112, 176, 232), (160, 202, 238), (214, 228, 234), (242, 248, 250)),
    contour=(74, 92, 108), land=(214, 198, 142), built=(190, 176, 132), building=(160, 138, 88), ink=(22, 26, 32),
    faint=(96, 112, 126), magenta=(178, 52, 168), own_ship=(52, 62, 76), predicted=(216, 96, 16),
    vector=(20, 90, 190), traffic=(10, 122, 70), echo=(250, 214, 60), index_line=(240, 130, 230),
)  # fmt: skip
NIGHT = Palette(
    background=(2, 3, 5), panel=(11, 14, 19), inset=(4, 6, 9), line=(36, 43, 53), text=(176, 172, 160),
    dim=(116, 120, 124), port=(196, 66, 58), starboard=(44, 152, 88), order=(196, 146, 52), actual=(74, 140, 186),
    good=(44, 152, 88), caution=(200, 136, 36), alarm=(216, 62, 54),
    depths=((22, 42, 28), (14, 38, 70), (10, 26, 48), (9, 14, 22), (2, 4, 7)),
    contour=(84, 98, 112), land=(44, 40, 24), built=(54, 48, 32), building=(72, 60, 36), ink=(160, 164, 166),
    faint=(92, 104, 116), magenta=(152, 72, 150), own_ship=(120, 128, 138), predicted=(190, 106, 36),
    vector=(74, 140, 186), traffic=(48, 156, 96), echo=(200, 166, 44), index_line=(176, 92, 170),
)  # fmt: skip


@functools.lru_cache(maxsize=64)
def font(pixels: int, bold: bool = False) -> pygame.font.Font:
    """Return DejaVu Sans, which Matplotlib carries, so that no system font is needed."""
    if not pygame.font.get_init():
        pygame.font.init()
    spec = find_spec("matplotlib")
    folder = Path(spec.origin if spec and spec.origin else "").parent / "mpl-data" / "fonts" / "ttf"
    path = folder / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")
    return pygame.font.Font(path if path.exists() else None, pixels)


def side_colour(palette: Palette, value: float, dead_band: float = 0.0) -> Colour:
    """Return starboard's colour for a positive value, port's for a negative one, and the text's in the dead band."""
    if abs(value) <= dead_band:
        return palette.text
    return palette.starboard if value > 0 else palette.port


def side_text(value: float, decimals: int = 0, unit: str = "") -> str:
    """Return a value with the letter of its side, such as "P 12°" or "S 3.5"."""
    figure = f"{abs(value):.{decimals}f}"
    return f"{figure}{unit}" if not float(figure) else f"{'S' if value > 0 else 'P'} {figure}{unit}"


def bearing_text(degrees: float, decimals: int = 0) -> str:
    """Return a bearing in three figures, such as "085°"."""
    return f"{round(degrees, decimals) % 360:0{3 + decimals + bool(decimals)}.{decimals}f}°"
