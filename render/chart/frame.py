"""This module converts between places on the earth and points on a chart or a radar."""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from render.drawing.paths import Affine
from render.drawing.pen import Pen
from sim.base.kernel import Floats

_FEW = 24  # places, for which plain Python is quicker than NumPy


@dataclass(frozen=True)
class ChartFrame:
    """A frame says which piece of the earth a picture shows, at what scale, and which way up."""

    pen: Pen
    north: float  # of the middle
    east: float
    per_metre: float  # the pen's units
    up_deg: float = 0.0

    @functools.cached_property
    def _rotation(self) -> tuple[float, float]:
        return math.cos(math.radians(self.up_deg)), math.sin(math.radians(self.up_deg))

    @functools.cached_property
    def affine(self) -> Affine:
        """Return the transform from north and east to pixels."""
        (cosine, sine), size, rect = self._rotation, self.per_metre * self.pen.scale, self.pen.rect
        a, b, d, e = -sine * size, cosine * size, -cosine * size, -sine * size
        x, y = rect.left + rect.width / 2, rect.top + rect.height / 2
        return a, b, x - a * self.north - b * self.east, d, e, y - d * self.north - e * self.east

    @property
    def reach(self) -> float:
        """Return the metres from the middle to a corner."""
        return math.hypot(self.pen.w, self.pen.h) / 2 / self.per_metre

    def at(self, north: float, east: float) -> tuple[float, float]:
        """Return the x and y of a place, in the pen's units."""
        (cosine, sine), north, east = self._rotation, north - self.north, east - self.east
        return (
            self.pen.w / 2 + (east * cosine - north * sine) * self.per_metre,
            self.pen.h / 2 - (north * cosine + east * sine) * self.per_metre,
        )

    def place_of(self, x: float, y: float) -> tuple[float, float]:
        """Return the north and east of a point of the picture."""
        cosine, sine = self._rotation
        right, up = (x - self.pen.w / 2) / self.per_metre, (self.pen.h / 2 - y) / self.per_metre
        return self.north + up * cosine - right * sine, self.east + right * cosine + up * sine

    def visible(self, places: Floats, margin: float = 0.0) -> list[tuple[int, float, float]]:
        """Return the number, x and y of each place that is on the picture by at least a margin."""
        if len(places) <= _FEW:
            right, foot = self.pen.w - margin, self.pen.h - margin
            each = ((index, *self.at(*place)) for index, place in enumerate(places.tolist()))
            return [(index, x, y) for index, x, y in each if margin < x < right and margin < y < foot]
        x, y = self.at(places[:, 0], places[:, 1])  # type: ignore[arg-type]
        half_w, half_h = self.pen.w / 2, self.pen.h / 2
        inside = np.flatnonzero((np.abs(x - half_w) < half_w - margin) & (np.abs(y - half_h) < half_h - margin))
        return list(zip(inside.tolist(), np.take(x, inside).tolist(), np.take(y, inside).tolist(), strict=True))

    def lattice(self, least_gap: float, offset: float = 0.0) -> list[tuple[float, float, float, float]]:
        """Return north, east, x and y of evenly spread points that stay fixed to the earth as the picture moves."""
        places = self.lattice_places(least_gap, offset)
        return [(float(places[index, 0]), float(places[index, 1]), x, y) for index, x, y in self.visible(places, 16)]

    def lattice_places(self, least_gap: float, offset: float = 0.0) -> Floats:
        """Return north and east of the points of `lattice`, with some beyond the picture."""
        gap = 2 ** (math.ceil(2 * math.log2(least_gap / self.per_metre)) / 2)
        rows, columns = (
            np.arange((mid - self.reach) // gap - 1, (mid + self.reach) // gap + 1) for mid in (self.north, self.east)
        )
        places = np.stack(np.broadcast_arrays(rows[:, None], columns + rows[:, None] % 2 / 2), axis=-1).reshape(-1, 2)
        return (places + offset) * gap


def join_paths(pieces: list[ArrayLike]) -> Floats:
    """Join several lines into one path, with a row of NaN after each."""
    gap = np.full((1, 2), np.nan)
    return np.concatenate([np.zeros((0, 2)), *(part for piece in pieces for part in (np.reshape(piece, (-1, 2)), gap))])
