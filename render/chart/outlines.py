"""The outlines of many features as one path, from which those out of view or too small to see are left."""

import numpy as np
import shapely

from render.chart.frame import Frame
from sim.base.kernel import Floats
from sim.harbour.geojson.features import Feature
from sim.harbour.walls import footprint

_STROKE = 4  # units by which a line may reach into the picture from outside it


class Outlines:
    def __init__(self, features: list[Feature]) -> None:
        shapes = shapely.get_parts(np.array([footprint(feature) for feature in features], object))
        are_areas = shapely.get_dimensions(shapes) == 2
        lines = np.concatenate([shapely.get_rings(shapely.orient_polygons(shapes[are_areas])), shapes[~are_areas]])
        counts = shapely.get_num_coordinates(lines)
        self._path = np.insert(shapely.get_coordinates(lines), counts.cumsum(), np.nan, axis=0)
        self._rows = counts + 1
        bounds = shapely.bounds(lines)
        self._middles, self._halves = (bounds[:, :2] + bounds[:, 2:]) / 2, (bounds[:, 2:] - bounds[:, :2]) / 2

    def seen_in(self, frame: Frame, least_size: float = 0.0) -> Floats:
        """In north and east. `least_size` is in the units of the picture."""
        reach = frame.reach + _STROKE / frame.per_metre
        seen = (np.abs(self._middles - (frame.north, frame.east)) < self._halves + reach).all(axis=1)
        seen &= 2 * self._halves.max(axis=1) * frame.per_metre >= least_size
        return self._path[np.repeat(seen, self._rows)]
