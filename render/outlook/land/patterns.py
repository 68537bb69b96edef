"""A face ashore can have a regular pattern: windows, doors, cladding, slabs or containers.

Each is a grid of panes in a frame, and each pane takes one of eight colours by chance. `surfaces.py` paints them.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from render.drawing.theme import Colour
from render.outlook.land.surfaces import NIBBLE, PATTERN
from render.outlook.raster.mesh import triple

CONTAINER_PAINTS: tuple[Colour, ...] = (
    (150, 52, 40), (36, 84, 140), (176, 180, 182), (196, 104, 36), (44, 110, 84), (120, 44, 52), (70, 140, 176),
    (206, 200, 184), (150, 52, 40), (36, 84, 140),
)  # fmt: skip
_DARK = (0, 0, 0)
_ROOMS = ((238, 187, 102), (204, 187, 153), (136, 102, 51), _DARK, _DARK, _DARK, _DARK, _DARK)
_GREYS = tuple((tone, tone, tone) for tone in range(0, 256, 34))


class FacePattern(IntEnum):
    WINDOWS = 0
    RIBBONS = 1
    BALCONIES = 2
    LANCETS = 3
    DOORS = 4
    CLADDING = 5
    SKYLIGHTS = 6
    SLABS = 7
    KERB = 8
    PANELS = 9
    RUBBLE = 10
    CONTAINERS = 11


class _PatternSpec(NamedTuple):
    gaps: tuple[float, float]  # the frame's share of a cell, along and up
    frame: float  # times the face's colour
    pane: float  # likewise
    glass: Colour  # added to a pane
    palette: tuple[Colour, ...]
    painted: float  # how much of its colour from the palette a pane has as paint
    shining: float = 0.0  # and how much as light, at night
    is_floodlit: bool = False  # it lies on the ground, in the pools of light there


_SPECS = {
    FacePattern.WINDOWS: _PatternSpec((0.56, 0.52), 1.0, 0.08, (36, 46, 58), _ROOMS, 0.14, 0.72),
    FacePattern.RIBBONS: _PatternSpec((0.1, 0.55), 1.0, 0.08, (44, 62, 80), _ROOMS, 0.1, 0.5),
    FacePattern.BALCONIES: _PatternSpec((0.22, 0.44), 1.0, 0.3, (16, 22, 30), _ROOMS, 0.18, 0.5),
    FacePattern.LANCETS: _PatternSpec((0.72, 0.4), 1.0, 0.1, (30, 34, 44), _ROOMS, 0.05, 0.3),
    FacePattern.DOORS: _PatternSpec((0.62, 0.2), 0.94, 0.36, (4, 8, 14), _ROOMS, 0.14, 0.3),
    FacePattern.CLADDING: _PatternSpec((0.1, 0.0), 0.8, 0.98, _DARK, _GREYS, 0.04),
    FacePattern.SKYLIGHTS: _PatternSpec((0.8, 0.45), 1.0, 1.2, (8, 12, 16), _GREYS, 0.05),
    FacePattern.SLABS: _PatternSpec((0.035, 0.035), 0.5, 0.94, _DARK, _GREYS, 0.075, is_floodlit=True),
    FacePattern.KERB: _PatternSpec((0.5, 0.0), 0.16, 1.0, _DARK, _GREYS, 0.0, is_floodlit=True),
    FacePattern.PANELS: _PatternSpec((0.05, 0.0), 0.45, 0.9, _DARK, _GREYS, 0.1),
    FacePattern.RUBBLE: _PatternSpec((0.1, 0.14), 0.62, 0.8, _DARK, _GREYS, 0.24),
    FacePattern.CONTAINERS: _PatternSpec((0.05, 0.07), 0.2, 0.0, _DARK, CONTAINER_PAINTS[:8], 1.0),
}


def _table_row(spec: _PatternSpec) -> list[float]:
    nibbles = np.rint(np.array(spec.palette) / NIBBLE)
    words = 16.0 ** np.arange(len(nibbles)) @ nibbles
    lighting = (spec.painted, spec.shining, spec.is_floodlit)
    return [*spec.gaps, spec.frame, spec.pane, *spec.glass, *words, *nibbles.mean(axis=0), *lighting]


def colours_afar(patterns: ArrayLike, colours: ArrayLike) -> NDArray[np.float64]:
    """Return the colours of faces whose cells are too small to see. Containers keep their own, or all would be grey."""
    rows = TABLE[np.reshape(patterns, -1).astype(int)]
    panes = (1 - rows[:, PATTERN.gaps : PATTERN.gaps + 2]).prod(axis=1, keepdims=True)
    own = rows[:, [PATTERN.frame]] * (1 - panes) + rows[:, [PATTERN.pane]] * panes
    paint = NIBBLE * rows[:, [PATTERN.painted]] * rows[:, triple(PATTERN.mean)]
    added = panes * (rows[:, triple(PATTERN.glass)] + paint)
    return np.where(np.reshape(patterns, (-1, 1)) == FacePattern.CONTAINERS, colours, own * np.asarray(colours) + added)


TABLE = np.array([_table_row(_SPECS[pattern]) for pattern in FacePattern])
