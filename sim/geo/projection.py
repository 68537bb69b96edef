"""This module converts between WGS 84 and the flat north and east of the simulation."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_RADIUS = 6378137.0
_ECCENTRICITY = 0.0818191908426215


def _isometric_latitude(latitude: Any) -> Any:
    sine = np.sin(latitude)
    return np.arctanh(sine) - _ECCENTRICITY * np.arctanh(_ECCENTRICITY * sine)


@dataclass(frozen=True)
class Projection:
    """This is a Mercator projection, true to scale at its origin. As on a chart, north is true everywhere."""

    lat: float = 0.0
    lon: float = 0.0

    @property
    def _scale(self) -> float:
        latitude = np.radians(self.lat)
        return float(_RADIUS * np.cos(latitude) / np.sqrt(1 - (_ECCENTRICITY * np.sin(latitude)) ** 2))

    def to_metres(self, lat: ArrayLike, lon: ArrayLike) -> NDArray[np.float64]:
        """Return north and east, along the last axis."""
        north = _isometric_latitude(np.radians(lat)) - _isometric_latitude(np.radians(self.lat))
        east = np.radians((np.subtract(lon, self.lon) + 180) % 360 - 180)
        return np.stack([north, east], axis=-1) * self._scale

    def metres_per_unit(self, north: ArrayLike) -> NDArray[np.float64]:
        """Return the true length of what the chart shows as one metre, so far north of its origin."""
        latitude = np.radians(self.to_degrees(north, np.zeros_like(north))[..., 0])
        return _RADIUS * np.cos(latitude) / np.sqrt(1 - (_ECCENTRICITY * np.sin(latitude)) ** 2) / self._scale

    def to_degrees(self, north: ArrayLike, east: ArrayLike) -> NDArray[np.float64]:
        """Return latitude and longitude, along the last axis."""
        isometric = np.divide(north, self._scale) + _isometric_latitude(np.radians(self.lat))
        sine = np.tanh(isometric)
        for _ in range(6):
            sine = np.tanh(isometric + _ECCENTRICITY * np.arctanh(_ECCENTRICITY * sine))
        lon = (self.lon + np.degrees(np.divide(east, self._scale)) + 180) % 360 - 180
        return np.stack([np.degrees(np.arcsin(sine)), lon], axis=-1)
