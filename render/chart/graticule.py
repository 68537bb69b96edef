"""Parallels and meridians, with their figures at the chart's edges."""

import functools
import math

import numpy as np

from render.chart.frame import Frame, joined
from render.chart.symbols import Labels
from render.drawing.theme import SMALL
from sim.base.kernel import Floats
from sim.base.units import MILE
from sim.harbour.projection import Projection
from sim.route import words

_STEPS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300)  # minutes of arc
_LEAST_GAP = 150  # units of the picture
_TOP = 44  # where the meridians' figures stand, clear of the buttons

Figures = list[tuple[float, str]]


@functools.lru_cache(maxsize=8)
def position_words(projection: Projection, north: float, east: float) -> str:
    return words.position(*projection.to_degrees(north, east).tolist())


def _minutes(low: float, high: float, least: float) -> tuple[Floats, int]:
    """Round angles between two, in degrees, and the decimals that their minutes need."""
    step = next((step for step in _STEPS if step >= least), _STEPS[-1])
    counts = np.arange(math.ceil(60 * low / step), math.floor(60 * high / step) + 1)
    return counts * step / 60, max(-math.floor(math.log10(step)), 0)


@functools.lru_cache(maxsize=4)
def _lines(
    projection: Projection, north: float, east: float, reach: float, gap: float
) -> tuple[Floats, Figures, Figures]:
    """Within reach of a place: as a path, and as the north of each parallel and the east of each meridian."""
    (south_lat, top_lat), _ = projection.to_degrees([north - reach, north + reach], [0, 0]).T
    per_degree = float(projection.to_metres(projection.lat, projection.lon + 1)[1])
    lats, decimals = _minutes(south_lat, top_lat, gap / MILE)
    parallels = [(float(projection.to_metres(lat, projection.lon)[0]), words.latitude(lat, decimals)) for lat in lats]
    west_lon, east_lon = (projection.lon + (east + way * reach) / per_degree for way in (-1, 1))
    lons, decimals = _minutes(west_lon, east_lon, 60 * gap / per_degree)
    meridians = [(float(lon - projection.lon) * per_degree, words.longitude(lon, decimals)) for lon in lons]
    path = joined(
        [
            *([(at, east - reach), (at, east + reach)] for at, _ in parallels),
            *([(north - reach, at), (north + reach, at)] for at, _ in meridians),
        ]
    )
    return path, parallels, meridians


def draw_graticule(frame: Frame, projection: Projection, labels: Labels) -> None:
    pen, reach = frame.pen, frame.reach
    north, east = round(frame.north / reach) * reach, round(frame.east / reach) * reach  # so that it is seldom new
    path, parallels, meridians = _lines(projection, north, east, 1.5 * reach, _LEAST_GAP / frame.per_metre)
    pen.line(path, pen.palette.faint, 0.6, 0.45, frame=frame.affine)
    for at, text in parallels:
        _put_figure(frame, frame.at(at, frame.east), frame.at(at, frame.east + 1), text, labels)
    for at, text in meridians:
        _put_figure(frame, frame.at(frame.north, at), frame.at(frame.north + 1, at), text, labels)


def _put_figure(frame: Frame, one: tuple[float, float], other: tuple[float, float], text: str, labels: Labels) -> None:
    """Where the line through two points meets the right edge, or the top if it stands more upright."""
    pen, (x, y), across, down = frame.pen, one, other[0] - one[0], other[1] - one[1]
    if abs(across) > abs(down):
        x, y, align = pen.w - 4, y + (pen.w - 4 - x) * down / across - 8, "right"
    else:
        x, y, align = x + (_TOP - y) * across / down + 3, _TOP, "left"
    if 0 < x < pen.w and 0 < y < pen.h:
        labels.put(text, x, y, pen.palette.faint, align, SMALL - 2)
