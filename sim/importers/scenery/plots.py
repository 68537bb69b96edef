"""Rectangles laid out square to a quay or a street, in metres north and east."""

import math
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

Reals = NDArray[np.float64]
Placed = tuple[dict[str, Any], Any]
"""A feature's properties, and its shape in metres."""


class Axes(NamedTuple):
    """Places are given as so far along, and so far back: to the right of along, as seen from above."""

    origin: Reals
    bearing: float  # of along

    @property
    def _turn(self) -> Reals:
        cosine, sine = math.cos(self.bearing), math.sin(self.bearing)
        return np.array([[cosine, sine], [-sine, cosine]])

    def places(self, along: ArrayLike, back: ArrayLike) -> Reals:
        return np.asarray(np.stack(np.broadcast_arrays(along, back), axis=-1) @ self._turn + self.origin)

    def span(self, shape: Any) -> tuple[Reals, Reals]:
        """The least and the most of along and back that a shape reaches."""
        own = (shapely.get_coordinates(shape) - self.origin) @ self._turn.T
        return own.min(axis=0), own.max(axis=0)

    def plots(self, along: ArrayLike, back: ArrayLike, length: ArrayLike, width: ArrayLike) -> Any:
        """Rectangles about these middles, in a flat array."""
        along, back, length, width = (v.reshape(-1, 1) for v in np.broadcast_arrays(along, back, length, width))
        corners = self.places(along + length * (-0.5, 0.5, 0.5, -0.5), back + width * (-0.5, -0.5, 0.5, 0.5))
        return shapely.polygons(corners)


def spaced(length: float, pitch: float) -> Reals:
    """The middles of as many pitches as fit, centred in a length."""
    count = int(length // pitch)
    return (length - count * pitch) / 2 + (np.arange(count) + 0.5) * pitch


def building(style: str, shape: Any, height: float, **more: float) -> Placed:
    sizes = {key: round(float(value), 1) for key, value in ({"height_m": height} | more).items()}
    return {"kind": "building", "style": style, **sizes}, shape


def polygons_of(shape: Any, least_area: float = 0.0) -> list[Any]:
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area > least_area]
