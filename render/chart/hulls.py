"""Hulls on the chart. The painter places each, which is far quicker than placing its points first."""

import math

import numpy as np

from render.chart.frame import Frame
from render.drawing.paths import Affine
from sim.base.kernel import Floats

Fix = tuple[float, float, float]
"""North, east and heading."""

_closed: dict[int, tuple[Floats, Floats]] = {}
_MOST_KEPT = 256


def aboard(frame: Frame, fix: Fix, grown: float = 1.0) -> Affine:
    """From a vessel's own x and y to pixels."""
    (a, b, c, d, e, f), (north, east, heading_deg) = frame.affine, fix
    cosine, sine = grown * math.cos(math.radians(heading_deg)), grown * math.sin(math.radians(heading_deg))
    return (
        a * cosine + b * sine, b * cosine - a * sine, a * north + b * east + c,
        d * cosine + e * sine, e * cosine - d * sine, d * north + e * east + f,
    )  # fmt: skip


def bounds_of(frame: Frame, fix: Fix, length: float, beam: float) -> tuple[float, float, float, float]:
    """Left, top, width and height on the picture."""
    (x, y), turn = frame.at(fix[0], fix[1]), math.radians(fix[2] - frame.up_deg)
    upright, level = abs(math.cos(turn)) * frame.per_metre, abs(math.sin(turn)) * frame.per_metre
    width, height = length * level + beam * upright, length * upright + beam * level
    return x - width / 2, y - height / 2, width, height


def closed(outline: Floats) -> Floats:
    """With its first point again at its end."""
    if id(outline) not in _closed:
        if len(_closed) > _MOST_KEPT:
            _closed.clear()
        _closed[id(outline)] = outline, np.vstack([outline, outline[:1]])  # holding it keeps its id from being reused
    return _closed[id(outline)][1]
