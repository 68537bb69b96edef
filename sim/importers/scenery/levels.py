"""How deep the water is and how high the land, near enough to tell what a shore is used for."""

from collections.abc import Sequence

import numpy as np
import shapely

from sim.harbour.bathymetry.areas import NO_AREA
from sim.harbour.geojson.features import Feature, Properties
from sim.harbour.geojson.layers import Layer, layer_of
from sim.importers.scenery.plots import Placed, Reals


class Levels:
    def __init__(self, features: Sequence[Placed]) -> None:
        areas = sorted((f for f in features if f[0]["kind"] == "depth"), key=lambda f: -f[1].envelope.area)
        self._areas = shapely.STRtree([shape for _, shape in areas])
        shapely.prepare(self._areas.geometries)
        depths = [about.get("depth_m", about.get("min_depth_m", 0.0)) for about, _ in areas]
        self._depths = np.array([*depths, features[0][0].get("depth_m", np.nan)], float)  # the last is for no area
        self._survey, self._terrain = _layer(features, "depth grid"), _layer(features, "terrain")

    def depths(self, places: Reals) -> Reals:
        """The least that the file allows; NaN where it says nothing."""
        place, area = self._areas.query(shapely.points(places))
        inside = shapely.intersects_xy(self._areas.geometries[area], places[place])
        topmost = np.full(len(places), NO_AREA)
        np.maximum.at(topmost, place[inside], area[inside])
        depths = self._depths[topmost]
        if self._survey is None:
            return depths
        surveyed = self._survey.at(places)
        return np.where(np.isnan(surveyed), depths, surveyed)

    def heights(self, places: Reals) -> Reals:
        if self._terrain is None:
            return np.zeros(len(places))
        return np.nan_to_num(self._terrain.at(places)).astype(float)

    def rises(self, shapes: Sequence[object]) -> Reals:
        """From the lowest to the highest corner of each shape's bounds."""
        if self._terrain is None:
            return np.zeros(len(shapes))
        corners = shapely.bounds(shapes)[:, [0, 1, 0, 3, 2, 1, 2, 3]].reshape(-1, 2)
        return np.asarray(np.ptp(self.heights(corners).reshape(-1, 4), axis=1))


def _layer(features: Sequence[Placed], kind: str) -> Layer | None:
    pieces = [
        Feature(Properties(kind=about["kind"], packed_grid=about["packed_grid"]), shape)
        for about, shape in features
        if about["kind"] == kind
    ]
    return layer_of(pieces, kind, "the harbour")
