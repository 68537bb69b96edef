"""This module shows latitude and longitude, as text and as ticks where parallels and meridians meet the border."""

import functools
import math

import numpy as np

from render.chart.frame import ChartFrame
from render.chart.labels import ChartLabels
from render.drawing.theme import SMALL
from sim.base.kernel import Floats
from sim.base.units import MILE
from sim.geo import formatting
from sim.geo.projection import Projection

_STEPS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300)  # minutes of arc
_LEAST_GAP = 150  # units of the picture
_TICK, _FIGURE_Y = 9, 44  # the second is clear of the buttons
_GAP = (math.nan, math.nan)

_LabelledLines = list[tuple[float, str]]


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
