"""This module converts between places on the earth and points on a chart or a radar, and shows the graticule.

Latitude and longitude are shown as text, and as ticks where parallels and meridians meet the border.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from render.chart.labels import ChartLabels
from render.drawing.paths import Affine
from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from sim.base.kernel import Floats
from sim.base.units import MILE
from sim.geo import formatting
from sim.geo.projection import Projection

_FEW = 24  # places, for which plain Python is quicker than NumPy

_STEPS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300)  # minutes of arc
_LEAST_GAP = 150  # units of the picture
_TICK, _FIGURE_Y = 9, 44  # the second is clear of the buttons
_GAP = (math.nan, math.nan)

_LabelledLines = list[tuple[float, str]]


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


@functools.lru_cache(maxsize=8)
def position_text(projection: Projection, north: float, east: float) -> str:
    return formatting.position(*projection.to_degrees(north, east).tolist())


def _round_angles(low: float, high: float, least: float) -> tuple[Floats, int]:
    """Return the round angles between two, in degrees, and the decimals that their minutes need."""
    step = next((step for step in _STEPS if step >= least), _STEPS[-1])
    counts = np.arange(math.ceil(60 * low / step), math.floor(60 * high / step) + 1)
    return counts * step / 60, max(-math.floor(math.log10(step)), 0)


@functools.lru_cache(maxsize=4)
def _parallels_and_meridians(
    projection: Projection, north: float, east: float, reach: float, gap: float
) -> tuple[_LabelledLines, _LabelledLines]:
    """Return the north of each parallel and the east of each meridian within reach of a place, with their labels."""
    (south_lat, top_lat), _ = projection.to_degrees([north - reach, north + reach], [0, 0]).T
    per_degree = float(projection.to_metres(projection.lat, projection.lon + 1)[1])
    lats, decimals = _round_angles(south_lat, top_lat, gap / MILE)
    parallels = [
        (float(projection.to_metres(lat, projection.lon)[0]), formatting.latitude(lat, decimals)) for lat in lats
    ]
    west_lon, east_lon = (projection.lon + (east + way * reach) / per_degree for way in (-1, 1))
    lons, decimals = _round_angles(west_lon, east_lon, 60 * gap / per_degree)
    return parallels, [(float(lon - projection.lon) * per_degree, formatting.longitude(lon, decimals)) for lon in lons]


def draw_graticule(frame: ChartFrame, projection: Projection, labels: ChartLabels) -> None:
    pen, reach, ticks = frame.pen, frame.reach, []
    north, east = round(frame.north / reach) * reach, round(frame.east / reach) * reach  # so that it is seldom new
    tall, wide = (reach, reach) if frame.up_deg else (pen.h / 2 / frame.per_metre, pen.w / 2 / frame.per_metre)
    parallels, meridians = _parallels_and_meridians(projection, north, east, 1.5 * reach, _LEAST_GAP / frame.per_metre)
    lines = [(frame.at(at, frame.east), 90, text) for at, text in parallels if abs(at - frame.north) < tall]
    lines += [(frame.at(frame.north, at), 0, text) for at, text in meridians if abs(at - frame.east) < wide]
    for (x, y), way_deg, text in lines:
        across, up = math.sin(math.radians(way_deg - frame.up_deg)), math.cos(math.radians(way_deg - frame.up_deg))
        if abs(across) > abs(up):
            spans = ((0, _TICK), (pen.w - _TICK, pen.w))
            ends = [[(at, y - (at - x) * up / across) for at in span] for span in spans]
            labels.put(text, pen.w - _TICK - 3, ends[1][0][1], pen.palette.faint, "right", SMALL - 2)
        else:
            spans = ((0, _FIGURE_Y + _TICK), (pen.h - _TICK, pen.h))
            ends = [[(x - (at - y) * across / up, at) for at in span] for span in spans]
            labels.put(text, ends[0][1][0] + 4, _FIGURE_Y, pen.palette.faint, "left", SMALL - 2)
        ticks += [*ends[0], _GAP, *ends[1], _GAP]
    pen.line(ticks, pen.palette.faint, 1)
