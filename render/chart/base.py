"""The chart itself: depths, shore, routes, soundings and marks."""

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from render.chart.frame import Frame
from render.chart.outlines import Outlines
from render.chart.shading import shade_depths_compiled
from render.chart.symbols import Labels, draw_hazards, draw_mark
from render.chart.unsurveyed import Unsurveyed
from render.drawing.pixels import pack
from render.drawing.theme import SMALL
from sim.base.kernel import Floats
from sim.harbour.bathymetry.bottom import depth_of, land_of
from sim.harbour.bathymetry.shown import shown_of
from sim.harbour.geojson.features import Feature
from sim.harbour.model import Harbour
from sim.readings.published import BuoyState

SAFETY_MARGIN = 1.1  # the safety contour, over her draught
_SOUNDING_GAP = 105  # units of the picture
_DEEPEST_SOUNDING = 999
_LEAST_BUILDING = 1.2  # units; smaller ones would only speckle the land
# A quay's line thins as the scale shrinks, or a marina would be one blot.
_STRUCTURE_METRES, _THINNEST, _THICKEST = 5.0, 0.6, 1.2
_MOST_NAMED_MARKS = 12
_CROWDED = 16  # units
_MOST_AVOIDED = 40  # hazards that figures keep clear of; with more, it would slow every picture
_MOST_HAZARDS = 400  # on the picture; more would hide the chart, which shades them anyway


def _places(features: list[Feature]) -> Floats:
    return shapely.get_coordinates(shapely.point_on_surface([feature.shape for feature in features]))


class BaseChart:
    def __init__(self, harbour: Harbour) -> None:
        self.harbour = harbour
        structures = shown_of(harbour, "quay", "dolphin", "fender")
        self._land, self._structures = Outlines(shown_of(harbour, "land")), Outlines(structures)
        self._built = Outlines([feature for feature in structures if not feature.shape.length or feature.shape.area])
        self._buildings, self._bridges = Outlines(shown_of(harbour, "building")), Outlines(shown_of(harbour, "bridge"))
        self._routes = Outlines(shown_of(harbour, "fairway", "anchorage"))
        self._leads, self._unsurveyed = Outlines(shown_of(harbour, "leading line")), Unsurveyed(harbour)
        self._marks = harbour.of_kind("buoy", "beacon")
        self._names = [f for f in shown_of(harbour, "label", "anchorage", "berth") if f.about.name]
        self._mark_places, self._name_places = _places(self._marks), _places(self._names)
        self._hazards = [feature for feature in harbour.features if feature.about.hazard]
        self._sounding_at = functools.lru_cache(maxsize=4096)(self._sound)
        self._hazard_places = _places(self._hazards)

    def draw(self, frame: Frame, draught: float, tide: float) -> None:
        pen, palette, affine = frame.pen, frame.pen.palette, frame.affine
        safe, rect = SAFETY_MARGIN * draught, pen.rect.clip(pen.sheet.canvas.get_rect())
        back: Any = np.linalg.inv([affine[:3], affine[3:], (0, 0, 1)])[:2].ravel().tolist()
        shade_depths_compiled(
            pen.sheet.pixels, (rect.left, rect.top, rect.right, rect.bottom), self.harbour.waters.bottom,
            tuple(back), (0.0, max(safe / 2 - tide, 0.0), max(safe - tide, 0.0), max(2 * draught - tide, 0.0)),
            np.array([pack(*shade) for shade in palette.depths]), pack(*palette.contour),
        )  # fmt: skip
        self._unsurveyed.draw(frame)
        pen.line(self._routes.seen_in(frame), palette.magenta, 1, 0.7, dash=7, frame=affine)
        pen.fill(self._land.seen_in(frame), palette.land, frame=affine)
        pen.line(self._land.seen_in(frame), palette.contour, 1, frame=affine)
        pen.fill(self._built.seen_in(frame), palette.built, frame=affine)
        width = min(max(_STRUCTURE_METRES * frame.per_metre, _THINNEST), _THICKEST)
        pen.line(self._structures.seen_in(frame), palette.ink, width, frame=affine)
        pen.fill(self._buildings.seen_in(frame, _LEAST_BUILDING), palette.building, frame=affine)
        pen.line(self._bridges.seen_in(frame), palette.contour, 2, frame=affine)
        pen.line(self._leads.seen_in(frame), palette.ink, 0.8, 0.7, dash=12, frame=affine)
        if 0 < len(hazards := frame.showing(self._hazard_places, -10)) <= _MOST_HAZARDS:
            draw_hazards(pen, [(self._hazards[index].about, x, y) for index, x, y in hazards])

    def annotate(
        self, frame: Frame, labels: Labels, draught: float, tide: float, pushed: Sequence[BuoyState] = ()
    ) -> None:
        """Symbols and words, each word only where there is room for it."""
        pen, marks = frame.pen, self._thinned(frame, frame.showing(self._marks_now(frame, pushed), -10))
        north_deg = math.degrees(math.atan2(frame.affine[0], -frame.affine[3]))
        for index, x, y in marks:
            draw_mark(pen, self._marks[index].about, self.harbour.about.buoyage, x, y, north_deg)
            labels.reserve(x - 7, y - 16, 14, 20)
        for index, x, y in frame.showing(self._name_places):
            name = self._names[index].about.name
            on_water = self._names[index].about.kind != "label"
            inland = frame.place_of(x - 12, y)
            west = on_water and land_of(self.harbour.waters.bottom, *inland) > 0.5
            labels.put(name, x + (-8 if west else 8), y, pen.palette.ink, "right" if west else "left")
        for index, x, y in marks if len(marks) <= _MOST_NAMED_MARKS else ():
            about = self._marks[index].about
            number = about.name.removesuffix(" Buoy").rpartition(" ")[2]
            labels.put(f"{number * number.isdigit()} {about.light}".strip(), x + 9, y + 6, pen.palette.ink)
        if len(hazards := frame.showing(self._hazard_places)) <= _MOST_AVOIDED:
            for _, x, y in hazards:
                labels.reserve(x - 6, y - 6, 12, 12)
        self._unsurveyed.annotate(frame, labels)
        self._soundings(frame, labels, SAFETY_MARGIN * draught - tide)

    def _thinned(self, frame: Frame, marks: list[tuple[int, float, float]]) -> list[tuple[int, float, float]]:
        """Where unlit special buoys crowd, as in a field of moorings seen from afar, one stands for its neighbours."""
        kept, taken = [], set()
        for index, x, y in marks:
            about = self._marks[index].about
            if about.kind == "buoy" and about.mark == "special" and not about.light:
                # The squares are fixed to the earth, so that no buoy blinks as the chart scrolls.
                square = tuple(self._mark_places[index] * frame.per_metre // _CROWDED)
                if square in taken:
                    continue
                taken.add(square)
            kept.append((index, x, y))
        return kept

    def _marks_now(self, frame: Frame, pushed: Sequence[BuoyState]) -> Floats:
        """Where each mark lies. One that is off its place leaves a ring there."""
        places = self._mark_places.copy()
        for buoy in pushed:
            feature = self.harbour.features[buoy.feature]
            if feature.about.kind == "buoy":
                index = next(index for index, mark in enumerate(self._marks) if mark is feature)
                frame.pen.circle(*frame.at(*places[index]), 4, frame.pen.palette.alarm, 1.4)
                places[index] = buoy.north_m, buoy.east_m
        return places

    def _soundings(self, frame: Frame, labels: Labels, safe: float) -> None:
        palette = frame.pen.palette
        for north, east, x, y in frame.lattice(_SOUNDING_GAP):
            if depth := self._sounding_at(north, east):
                figure = f"{math.floor(depth * 10 + 0.01) / 10:g}" if depth < 31 else f"{math.floor(depth)}"
                labels.put(figure, x, y, palette.ink if depth < safe else palette.faint, "centre", SMALL - 1)

    def _sound(self, north: float, east: float) -> float:
        """Nothing where none is printed."""
        if self._unsurveyed.holds(north, east):
            return 0.0
        bottom = self.harbour.waters.bottom
        depth = depth_of(bottom, north, east)
        return float(depth) if 0 < depth < _DEEPEST_SOUNDING and land_of(bottom, north, east) == 0 else 0.0
