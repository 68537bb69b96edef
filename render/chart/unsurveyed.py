"""Water whose depth is only assumed: hatched, bounded by dashes, and named in place of soundings."""

import copy
import functools

import numpy as np
import shapely

from render.chart.frame import Frame
from render.chart.outlines import Outlines
from render.chart.symbols import Labels
from render.drawing.theme import SMALL
from sim.harbour.bathymetry.bottom import land_of
from sim.harbour.bathymetry.shown import assumed_depth, limits_of, unsurveyed_of
from sim.harbour.geojson.features import WIDEST, Feature
from sim.harbour.model import Harbour

_HATCH_GAP, _HATCH_OPACITY = 17, 0.42
_STROKE = np.array([(-3, 3), (3, -3), (np.nan, np.nan)])
_WORDS_GAPS = (430, 75)  # units between the words; the closer places are tried only if none of the others will do
_BEYOND, _BEYOND_OPACITY = 4 * WIDEST, 0.35  # metres of grey round the chart's limits
_HALF_WORDS, _LINE = 46, 17


class Unsurveyed:
    def __init__(self, harbour: Harbour) -> None:
        self._areas, self._bottom = unsurveyed_of(harbour), harbour.waters.bottom
        self._edges, self._limits = Outlines(list(self._areas)), limits_of(harbour)
        beyond = [] if self._limits is None else [self._limits.buffer(_BEYOND).envelope - self._limits]
        self._beyond = Outlines([Feature(harbour.about, shape) for shape in beyond])
        self._tree = shapely.STRtree([copy.copy(area.shape) for area in self._areas])
        # The hatch is drawn on another thread, and a prepared shape cannot be shared between two.
        self._hatched = shapely.multipolygons(shapely.get_parts(self._tree.geometries)) if self._areas else None
        shapely.prepare([self._hatched, *self._tree.geometries])
        self.depth_at = functools.lru_cache(maxsize=4096)(self._depth_at)

    def draw(self, frame: Frame) -> None:
        """Before the land, which covers what strays onto it."""
        frame.pen.fill(self._beyond.seen_in(frame), frame.pen.palette.faint, _BEYOND_OPACITY, frame.affine)
        if not self._areas:
            return
        pen, places = frame.pen, frame.lattice_places(_HATCH_GAP)
        places = places[shapely.contains_xy(self._hatched, places)]
        middles = np.column_stack(frame.at(*places.T))
        pen.line(middles[:, None] + _STROKE, pen.palette.faint, 1, _HATCH_OPACITY)
        pen.line(self._edges.seen_in(frame), pen.palette.faint, 1.2, dash=6, frame=frame.affine)

    def annotate(self, frame: Frame, labels: Labels) -> None:
        if not self._areas:
            return
        wide, close = _WORDS_GAPS
        if not [place for place in frame.lattice(wide, offset=0.25) if self._name(frame, labels, *place)]:
            any(self._name(frame, labels, *place) for place in frame.lattice(close))

    def _name(self, frame: Frame, labels: Labels, north: float, east: float, x: float, y: float) -> bool:
        depth = self.depth_at(north, east)
        if depth is None:
            return False
        if any(land_of(self._bottom, *frame.place_of(x + side, y + _LINE / 2)) for side in (-_HALF_WORDS, _HALF_WORDS)):
            return False
        colour = frame.pen.palette.faint
        if not labels.has_room(x - _HALF_WORDS, y - _LINE / 2, 2 * _HALF_WORDS, 2 * _LINE):
            return False
        labels.put("Unsurveyed", x, y, colour, "centre")
        labels.put(f"{depth:g} m assumed", x, y + _LINE, colour, "centre", SMALL - 1)
        return True

    def holds(self, north: float, east: float) -> bool:
        """Whether a place is unsurveyed, or beyond the chart's limits."""
        is_beyond = self._limits is not None and not self._limits.intersects(shapely.Point(north, east))
        return is_beyond or self.depth_at(north, east) is not None

    def _depth_at(self, north: float, east: float) -> float | None:
        """That which is assumed; None where the water is surveyed."""
        for number in self._tree.query(shapely.Point(north, east)) if self._areas else ():
            if shapely.intersects_xy(self._tree.geometries[number], north, east):
                return assumed_depth(self._areas[number])
        return None
