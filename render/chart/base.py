"""This module draws the chart itself: depths, unsurveyed water, shore, fairways, soundings and marks."""

import copy
import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from render.chart.frame import ChartFrame
from render.chart.labels import ChartLabels
from render.chart.shading import shade_depths_compiled
from render.chart.symbols import draw_hazards, draw_mark
from render.drawing.pixels import pack_rgb
from render.drawing.theme import SMALL
from sim.base.kernel import Floats
from sim.harbour.bathymetry.bottom import depth_of, land_of
from sim.harbour.bathymetry.charted import assumed_depth, chart_limits, shown_features, unsurveyed_areas
from sim.harbour.geojson.features import WIDEST, Feature
from sim.harbour.model import Harbour
from sim.harbour.structures import footprint
from sim.readings.published import BuoyReading

_LINE_OVERHANG = 4  # units by which a line may reach into the picture from outside it
_HATCH_GAP, _HATCH_OPACITY = 17, 0.42
_HATCH_STROKE = np.array([(-3, 3), (3, -3), (np.nan, np.nan)])
_LABEL_GAPS = (430, 75)  # units between the words; the closer places are tried only if none of the others will do
_BEYOND, _BEYOND_OPACITY = 4 * WIDEST, 0.35  # metres of grey round the chart's limits
_HALF_LABEL_WIDTH, _LINE_HEIGHT = 46, 17
SAFETY_MARGIN = 1.1  # the safety contour, over her draught
_SOUNDING_GAP = 105  # units of the picture
_DEEPEST_SOUNDING = 999
_LEAST_BUILDING = 1.2  # units; smaller ones would only speckle the land
# A quay's line thins as the scale shrinks, or a marina would be one blot.
_STRUCTURE_METRES, _THINNEST, _THICKEST = 5.0, 0.6, 1.2
_MOST_NAMED_MARKS = 12
_CROWDING_GAP = 16  # units
_MOST_AVOIDED_HAZARDS = 40  # hazards that figures keep clear of; with more, it would slow every picture
_MOST_HAZARDS = 400  # on the picture; more would hide the chart, which shades them anyway


class FeatureOutlines:
    """This holds the outlines of many features as one path, so that they are drawn in one call."""

    def __init__(self, features: list[Feature]) -> None:
        shapes = shapely.get_parts(np.array([footprint(feature) for feature in features], object))
        are_areas = shapely.get_dimensions(shapes) == 2
        lines = np.concatenate([shapely.get_rings(shapely.orient_polygons(shapes[are_areas])), shapes[~are_areas]])
        counts = shapely.get_num_coordinates(lines)
        self._path = np.insert(shapely.get_coordinates(lines), counts.cumsum(), np.nan, axis=0)
        self._rows = counts + 1
        bounds = shapely.bounds(lines)
        self._middles, self._halves = (bounds[:, :2] + bounds[:, 2:]) / 2, (bounds[:, 2:] - bounds[:, :2]) / 2

    def visible_path(self, frame: ChartFrame, least_size: float = 0.0) -> Floats:
        """Return in north and east the outlines that are in view and at least `least_size` units of the picture."""
        reach = frame.reach + _LINE_OVERHANG / frame.per_metre
        seen = (np.abs(self._middles - (frame.north, frame.east)) < self._halves + reach).all(axis=1)
        seen &= 2 * self._halves.max(axis=1) * frame.per_metre >= least_size
        return self._path[np.repeat(seen, self._rows)]


class UnsurveyedAreas:
    """This draws water whose depth is only assumed: hatched, bounded by dashes, and labelled in place of soundings."""

    def __init__(self, harbour: Harbour) -> None:
        self._areas, self._bottom = unsurveyed_areas(harbour), harbour.waters.bottom
        self._edges, self._limits = FeatureOutlines(list(self._areas)), chart_limits(harbour)
        beyond = [] if self._limits is None else [self._limits.buffer(_BEYOND).envelope - self._limits]
        self._beyond = FeatureOutlines([Feature(harbour.about, shape) for shape in beyond])
        self._tree = shapely.STRtree([copy.copy(area.shape) for area in self._areas])
        # The hatch is drawn on another thread, and a prepared shape cannot be shared between two.
        self._hatched = shapely.multipolygons(shapely.get_parts(self._tree.geometries)) if self._areas else None
        shapely.prepare([self._hatched, *self._tree.geometries])
        self.depth_at = functools.lru_cache(maxsize=4096)(self._depth_at)

    def draw(self, frame: ChartFrame) -> None:
        """Draw the hatching. The land must be drawn afterwards, to cover what strays onto it."""
        frame.pen.fill(self._beyond.visible_path(frame), frame.pen.palette.faint, _BEYOND_OPACITY, frame.affine)
        if not self._areas:
            return
        pen, places = frame.pen, frame.lattice_places(_HATCH_GAP)
        places = places[shapely.contains_xy(self._hatched, places)]
        middles = np.column_stack(frame.at(*places.T))
        pen.line(middles[:, None] + _HATCH_STROKE, pen.palette.faint, 1, _HATCH_OPACITY)
        pen.line(self._edges.visible_path(frame), pen.palette.faint, 1.2, dash=6, frame=frame.affine)

    def annotate(self, frame: ChartFrame, labels: ChartLabels) -> None:
        if not self._areas:
            return
        wide, close = _LABEL_GAPS
        labelled = [self._try_label(frame, labels, *place) for place in frame.lattice(wide, offset=0.25)]
        if not any(labelled):
            for place in frame.lattice(close):
                if self._try_label(frame, labels, *place):
                    break

    def _try_label(self, frame: ChartFrame, labels: ChartLabels, north: float, east: float, x: float, y: float) -> bool:
        depth = self.depth_at(north, east)
        if depth is None:
            return False
        if any(
            land_of(self._bottom, *frame.place_of(x + side, y + _LINE_HEIGHT / 2))
            for side in (-_HALF_LABEL_WIDTH, _HALF_LABEL_WIDTH)
        ):
            return False
        colour = frame.pen.palette.faint
        if not labels.has_room(x - _HALF_LABEL_WIDTH, y - _LINE_HEIGHT / 2, 2 * _HALF_LABEL_WIDTH, 2 * _LINE_HEIGHT):
            return False
        labels.put("Unsurveyed", x, y, colour, "centre")
        labels.put(f"{depth:g} m assumed", x, y + _LINE_HEIGHT, colour, "centre", SMALL - 1)
        return True

    def contains(self, north: float, east: float) -> bool:
        """Return whether a place is unsurveyed, or beyond the chart's limits."""
        is_beyond = self._limits is not None and not self._limits.intersects(shapely.Point(north, east))
        return is_beyond or self.depth_at(north, east) is not None

    def _depth_at(self, north: float, east: float) -> float | None:
        """Return the assumed depth, or None where the water is surveyed."""
        for number in self._tree.query(shapely.Point(north, east)) if self._areas else ():
            if shapely.intersects_xy(self._tree.geometries[number], north, east):
                return assumed_depth(self._areas[number])
        return None


def _label_points(features: list[Feature]) -> Floats:
    return shapely.get_coordinates(shapely.point_on_surface([feature.shape for feature in features]))


class BaseChart:
    """The base chart draws what belongs to the harbour, and nothing of the ships in it."""

    def __init__(self, harbour: Harbour) -> None:
        self.harbour = harbour
        structures = shown_features(harbour, "quay", "dolphin", "fender")
        self._structures = FeatureOutlines(structures)
        self._built = FeatureOutlines([f for f in structures if not f.shape.length or f.shape.area])
        self._land = FeatureOutlines(shown_features(harbour, "land"))
        self._buildings = FeatureOutlines(shown_features(harbour, "building"))
        self._bridges = FeatureOutlines(shown_features(harbour, "bridge"))
        self._routes = FeatureOutlines(shown_features(harbour, "fairway", "anchorage"))
        self._leads = FeatureOutlines(shown_features(harbour, "leading line"))
        self._unsurveyed = UnsurveyedAreas(harbour)
        self._marks = harbour.of_kind("buoy", "beacon")
        self._names = [f for f in shown_features(harbour, "label", "anchorage", "berth") if f.about.name]
        self._mark_places, self._name_places = _label_points(self._marks), _label_points(self._names)
        self._hazards = [feature for feature in harbour.features if feature.about.hazard]
        self._sounding_at = functools.lru_cache(maxsize=4096)(self._printed_depth)
        self._hazard_places = _label_points(self._hazards)

    def draw(self, frame: ChartFrame, draught: float, tide: float) -> None:
        pen, palette, affine = frame.pen, frame.pen.palette, frame.affine
        safe, rect = SAFETY_MARGIN * draught, pen.rect.clip(pen.sheet.canvas.get_rect())
        to_earth: Any = np.linalg.inv([affine[:3], affine[3:], (0, 0, 1)])[:2].ravel().tolist()
        shade_depths_compiled(
            pen.sheet.pixels, (rect.left, rect.top, rect.right, rect.bottom), self.harbour.waters.bottom,
            tuple(to_earth), (0.0, max(safe / 2 - tide, 0.0), max(safe - tide, 0.0), max(2 * draught - tide, 0.0)),
            np.array([pack_rgb(*shade) for shade in palette.depths]), pack_rgb(*palette.contour),
        )  # fmt: skip
        self._unsurveyed.draw(frame)
        pen.line(self._routes.visible_path(frame), palette.magenta, 1, 0.7, dash=7, frame=affine)
        pen.fill(self._land.visible_path(frame), palette.land, frame=affine)
        pen.line(self._land.visible_path(frame), palette.contour, 1, frame=affine)
        pen.fill(self._built.visible_path(frame), palette.built, frame=affine)
        width = min(max(_STRUCTURE_METRES * frame.per_metre, _THINNEST), _THICKEST)
        pen.line(self._structures.visible_path(frame), palette.ink, width, frame=affine)
        pen.fill(self._buildings.visible_path(frame, _LEAST_BUILDING), palette.building, frame=affine)
        pen.line(self._bridges.visible_path(frame), palette.contour, 2, frame=affine)
        pen.line(self._leads.visible_path(frame), palette.ink, 0.8, 0.7, dash=12, frame=affine)
        if 0 < len(hazards := frame.visible(self._hazard_places, -10)) <= _MOST_HAZARDS:
            draw_hazards(pen, [(self._hazards[index].about, x, y) for index, x, y in hazards])

    def annotate(
        self, frame: ChartFrame, labels: ChartLabels, draught: float, tide: float, pushed: Sequence[BuoyReading] = ()
    ) -> None:
        """Draw the marks, and each label for which there is room."""
        pen, marks = frame.pen, self._thin_out_marks(frame, frame.visible(self._mark_positions(frame, pushed), -10))
        north_deg = math.degrees(math.atan2(frame.affine[0], -frame.affine[3]))
        for index, x, y in marks:
            draw_mark(pen, self._marks[index].about, self.harbour.about.buoyage, x, y, north_deg)
            labels.reserve(x - 7, y - 16, 14, 20)
        for index, x, y in frame.visible(self._name_places):
            name = self._names[index].about.name
            on_water = self._names[index].about.kind != "label"
            inland = frame.place_of(x - 12, y)
            west = on_water and land_of(self.harbour.waters.bottom, *inland) > 0.5
            labels.put(name, x + (-8 if west else 8), y, pen.palette.ink, "right" if west else "left")
        if len(marks) <= _MOST_NAMED_MARKS:
            for index, x, y in marks:
                about = self._marks[index].about
                number = about.name.removesuffix(" Buoy").rpartition(" ")[2]
                text = f"{number} {about.light}" if number.isdigit() else about.light
                labels.put(text.strip(), x + 9, y + 6, pen.palette.ink)
        if len(hazards := frame.visible(self._hazard_places)) <= _MOST_AVOIDED_HAZARDS:
            for _, x, y in hazards:
                labels.reserve(x - 6, y - 6, 12, 12)
        self._unsurveyed.annotate(frame, labels)
        self._draw_soundings(frame, labels, SAFETY_MARGIN * draught - tide)

    def _thin_out_marks(
        self, frame: ChartFrame, marks: list[tuple[int, float, float]]
    ) -> list[tuple[int, float, float]]:
        """Keep only one of the unlit special buoys that crowd together, as in a field of moorings seen from afar."""
        kept, taken = [], set()
        for index, x, y in marks:
            about = self._marks[index].about
            if about.kind == "buoy" and about.mark == "special" and not about.light:
                # The squares are fixed to the earth, so that no buoy blinks as the chart scrolls.
                square = tuple(self._mark_places[index] * frame.per_metre // _CROWDING_GAP)
                if square in taken:
                    continue
                taken.add(square)
            kept.append((index, x, y))
        return kept

    def _mark_positions(self, frame: ChartFrame, pushed: Sequence[BuoyReading]) -> Floats:
        """Return where each mark lies now, and draw a ring at the charted place of any that has been pushed off it."""
        places = self._mark_places.copy()
        for buoy in pushed:
            feature = self.harbour.features[buoy.feature]
            if feature.about.kind == "buoy":
                index = next(index for index, mark in enumerate(self._marks) if mark is feature)
                frame.pen.circle(*frame.at(*places[index]), 4, frame.pen.palette.alarm, 1.4)
                places[index] = buoy.north_m, buoy.east_m
        return places

    def _draw_soundings(self, frame: ChartFrame, labels: ChartLabels, safe: float) -> None:
        palette = frame.pen.palette
        for north, east, x, y in frame.lattice(_SOUNDING_GAP):
            if depth := self._sounding_at(north, east):
                figure = f"{math.floor(depth * 10 + 0.01) / 10:g}" if depth < 31 else f"{math.floor(depth)}"
                labels.put(figure, x, y, palette.ink if depth < safe else palette.faint, "centre", SMALL - 1)

    def _printed_depth(self, north: float, east: float) -> float:
        """Return the sounding to print at a place, or 0 for none."""
        if self._unsurveyed.contains(north, east):
            return 0.0
        bottom = self.harbour.waters.bottom
        depth = depth_of(bottom, north, east)
        return float(depth) if 0 < depth < _DEEPEST_SOUNDING and land_of(bottom, north, east) == 0 else 0.0
