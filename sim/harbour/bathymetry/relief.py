"""The bottom as the features give it, at any places at all, with no grid between."""

from typing import Any

import numpy as np
import shapely

from sim.base.kernel import Floats
from sim.geo.grid import Raster
from sim.harbour.bathymetry.areas import NO_AREA, depth_areas, depth_range, is_dry, topmost_polygon
from sim.harbour.bathymetry.soundings import known_depths, surface_through
from sim.harbour.bathymetry.surveyed import SurveyedBottom
from sim.harbour.geojson.features import Feature

SOUNDING_CELL = 8.0  # metres; soundings are far apart, so a finer cell would show no more of them
_MOST_CONTOUR_CELLS = 600_000
_WIDENING = 0.75  # cells; more than half a cell's diagonal, so that a node is sure to fall inside


class UngriddedBottom:
    def __init__(self, features: list[Feature], elsewhere: float, survey: SurveyedBottom | None, finest: float) -> None:
        self._survey = survey
        areas = depth_areas(features)
        dry = [feature for feature in features if is_dry(feature)]
        self.polygons = [_widen_if_thin(feature.shape, finest) for feature in (*areas, *dry)]
        self._first_dry, self._elsewhere = len(areas), elsewhere
        # A row for each polygon, and a last one for NO_AREA.
        bands = [depth_range(area.about) for area in areas] + [(np.nan, np.nan)] * len(dry) + [(-np.inf, np.inf)]
        self._bands = np.array(bands)
        length = sum(feature.shape.length for feature in features if feature.about.kind != "land")
        points = known_depths(features, max(SOUNDING_CELL, length / _MOST_CONTOUR_CELLS), finest)
        self.soundings = points[:, :2]
        self._surface = surface_through(points) if len(points) else None
        self.least_sloping_cell = finest if survey else SOUNDING_CELL if len(points) else np.inf

    def at(self, places: Floats, cell: float) -> Raster:
        """Depth and land along the last axis, for nodes of such a cell. Where the file gives no depth it is NaN."""
        rows = places.reshape(-1, 2)
        numbers = topmost_polygon(self.polygons, rows)
        low, high = self._bands[numbers].T
        depth = np.where(numbers == NO_AREA, self._elsewhere, low)
        if self._surface is not None:
            sloping = low < high
            depth[sloping] = np.clip(self._surface(rows[sloping]), low[sloping], high[sloping])
        if self._survey:
            depth = self._survey.overlay(depth, rows, cell)
        return np.column_stack([depth, numbers >= self._first_dry]).astype(np.float32).reshape(places.shape)


def _widen_if_thin(polygon: Any, cell: float) -> Any:
    """A ledge or a pinnacle must not slip between the nodes."""
    if 2 * polygon.area < cell * polygon.length:
        return shapely.buffer(polygon, _WIDENING * cell, quad_segs=2)
    return polygon
