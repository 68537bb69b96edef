"""How deep the water is and how high the land, near enough to tell what a shore is used for."""

from collections.abc import Sequence

import numpy as np
import shapely

from sim.base.kernel import Floats
from sim.harbour.areas import topmost
from sim.harbour.features import Feature, Properties
from sim.harbour.importers.scenery.plots import Placed
from sim.harbour.layers import Layer, layer_of


class Levels:
    def __init__(self, features: Sequence[Placed]) -> None:
        areas = sorted((f for f in features if f[0]["kind"] == "depth"), key=lambda f: -f[1].envelope.area)
        self._areas = [shape for _, shape in areas]
        depths = [about.get("depth_m", about.get("min_depth_m", 0.0)) for about, _ in areas]
        self._depths = np.array([*depths, features[0][0].get("depth_m", np.nan)], float)  # the last is for no area
        self._survey, self._terrain = _layer(features, "depth grid"), _layer(features, "terrain")

    def depths(self, places: Floats) -> Floats:
        """The least that the file allows; NaN where it says nothing."""
        depths = self._depths[topmost(self._areas, places)]
        if self._survey is None:
            return depths
        surveyed = self._survey.at(places)
        return np.where(np.isnan(surveyed), depths, surveyed)

    def heights(self, places: Floats) -> Floats:
        if self._terrain is None:
            return np.zeros(len(places))
        return np.nan_to_num(self._terrain.at(places)).astype(float)

    def rises(self, shapes: Sequence[object]) -> Floats:
        """From the lowest to the highest corner of each shape's bounds."""
        corners = shapely.bounds(shapes)[:, [0, 1, 0, 3, 2, 1, 2, 3]].reshape(-1, 2)
        return np.asarray(np.ptp(self.heights(corners).reshape(-1, 4), axis=1))


def _layer(features: Sequence[Placed], kind: str) -> Layer | None:
    pieces = [
        Feature(Properties(kind=about["kind"], packed_grid=about["packed_grid"]), shape)
        for about, shape in features
        if about["kind"] == kind
    ]
    return layer_of(pieces, kind, "the harbour")
