"""This module spreads the current over the harbour from the places where it is given, by inverse distance weighting."""

from typing import NamedTuple

import numpy as np
import shapely

from sim.base.kernel_records import frozen_array
from sim.base.units import KNOT
from sim.geo.grid import Raster, SquareMesh, mesh_over, nodes
from sim.harbour.geojson.features import Feature

_CELLS = 160  # along the longer side
_MARGIN = 0.3  # of the span of the points


class HarbourCurrents(NamedTuple):
    """The field holds the harbour's steady current and its tidal stream on a mesh."""

    mesh: SquareMesh
    rates: Raster  # [steady north, steady east, tidal north, tidal east]; the tidal stream is that at half flood
    present: bool


def build_currents(features: list[Feature]) -> HarbourCurrents:
    points = [feature for feature in features if feature.about.kind == "current"]
    if not points:
        return HarbourCurrents(
            SquareMesh(north=0, east=0, cell=1), frozen_array(np.zeros((4, 2, 2)), np.float32), False
        )
    low, high = np.reshape(shapely.total_bounds([point.shape for point in points]), (2, 2))
    margin = _MARGIN * (high - low).max() + 100
    mesh, shape = mesh_over((*(low - margin), *(high + margin)), ((high - low).max() + 2 * margin) / _CELLS)
    places, rates, weights = nodes(mesh, shape), np.zeros((2, 2, *shape)), np.zeros((2, 1, *shape))
    for about, point in points:  # each counts as the inverse fourth power of its distance
        weight = (((places - (point.x, point.y)) ** 2).sum(axis=-1) + mesh.cell**2) ** -2.0
        way = np.radians(about.to_deg)
        rates[int(about.tidal)] += about.current_kn * KNOT * np.multiply.outer([np.cos(way), np.sin(way)], weight)
        weights[int(about.tidal)] += weight
    return HarbourCurrents(
        mesh, frozen_array((rates / np.maximum(weights, 1e-300)).reshape(4, *shape), np.float32), True
    )
