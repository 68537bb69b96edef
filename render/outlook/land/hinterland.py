"""The land beyond the harbour's file. Where its land is cut off at its edge it goes on, and so does its sea."""

from typing import Any

import numpy as np
import shapely

from sim.base.kernel import Floats
from sim.harbour.geojson.layers import Layer
from sim.harbour.model import Harbour

HORIZON = 160_000.0  # metres; beyond the clearest day
_WATER = ("depth", "sounding", "contour")
_MARGIN = 0.004  # of the harbour's width: how far short of the edge a cut may lie, as where a grid is askew
_SHORTEST_CUT = 120.0  # metres; less is only a shore that happens to touch the edge
_STRAIGHT = 0.03  # how far a cut may slant from the edge, in metres a metre
_OVERLAP = 0.5  # metres, so that no sliver of sea shows at a join
_TERRAIN_CELLS = 200  # along a side, for the coast that only the terrain gives


def hinterland_of(harbour: Harbour) -> list[Any]:
    land = [feature.shape for feature in harbour.of_kind("land")]
    if not land:
        return []
    water = [feature.shape for feature in harbour.of_kind(*_WATER)]
    extent = shapely.total_bounds(land + water)
    if shapely.area(land).max() > 0.99 * shapely.box(*extent).area:
        # A lone rectangle says nothing of which side the sea is on, so the harbour's other features must.
        extent = shapely.total_bounds([*land, *(f.shape for f in harbour.features), shapely.Point(0, 0)])
        if shapely.area(land).max() > 0.99 * shapely.box(*extent).area:
            return []
    beyond = _carried_on(land, extent)
    if harbour.terrain:
        beyond = _by_terrain(harbour.terrain, beyond, extent)
    return [part for part in shapely.get_parts(beyond) if part.area]


def _carried_on(land: list[Any], extent: Floats) -> Any:
    """Straight out from each cut, and round each corner at which two meet."""
    points, rings = shapely.get_coordinates(shapely.get_rings(land), return_index=True)
    joined = rings[:-1] == rings[1:]
    starts, ends = points[:-1][joined], points[1:][joined]
    margin, strips = _MARGIN * (extent[2:] - extent[:2]).max(), []
    for side, edge in enumerate(extent):
        across, along, outward = side % 2, 1 - side % 2, 1 if side >= 2 else -1
        run = np.abs(ends - starts)
        is_cut = np.maximum(np.abs(starts[:, across] - edge), np.abs(ends[:, across] - edge)) <= margin
        is_cut &= run[:, across] < _STRAIGHT * run[:, along]
        if run[is_cut, along].sum() < _SHORTEST_CUT:
            continue
        for start, end in zip(starts[is_cut], ends[is_cut], strict=True):
            low, high = np.minimum(start, end) - _OVERLAP, np.maximum(start, end) + _OVERLAP
            (high if outward > 0 else low)[across] = edge + outward * HORIZON
            strips.append(shapely.box(*low, *high))
    beyond = shapely.union_all(strips)
    for north, east in ((0, 1), (0, 3), (2, 1), (2, 3)):
        corner, away = extent[[north, east]], np.array([north - 1, east - 2])
        beside = corner + 2 * margin * away * [(1, -1), (-1, 1)]
        if shapely.intersects_xy(beyond, beside).all():
            ends_of_square = np.sort([corner - 2 * margin * away, corner + HORIZON * away], axis=0)
            beyond = shapely.union(beyond, shapely.box(*ends_of_square.ravel()))
    return shapely.simplify(beyond, _OVERLAP / 2)


def _by_terrain(terrain: Layer, guessed: Any, extent: Floats) -> Any:
    """As far as the terrain reaches, it says what is land. Where it gives no height, the guess stands."""
    bounds = np.array(terrain.bounds)
    whole = np.concatenate([np.minimum(bounds, extent)[:2], np.maximum(bounds, extent)[2:]])
    norths, easts = (np.linspace(whole[axis], whole[axis + 2], _TERRAIN_CELLS + 1) for axis in (0, 1))
    middles = np.stack(np.meshgrid((norths[1:] + norths[:-1]) / 2, (easts[1:] + easts[:-1]) / 2, indexing="ij"), -1)
    heights = terrain.at(middles)

    def area_of(cells: Any) -> Any:
        steps = np.diff(cells.astype(int), axis=1, prepend=0, append=0)
        (rows, firsts), (_, lasts) = np.nonzero(steps > 0), np.nonzero(steps < 0)
        return shapely.union_all(shapely.box(norths[rows], easts[firsts], norths[rows + 1], easts[lasts]))

    high, harbour = area_of(heights > 0), shapely.box(*extent).buffer(-_OVERLAP, join_style="mitre")
    known = shapely.difference(area_of(heights <= 0), shapely.box(*extent))
    near = shapely.intersection(shapely.difference(guessed, known), shapely.box(*whole))
    near = shapely.union(near, shapely.difference(high, harbour))
    pieces = [part for part in shapely.get_parts(near) if part.area]
    far = _carried_on(pieces, whole) if pieces else near
    # On a side where the terrain stops short of the harbour's edge, the guess goes on as it was.
    margin = _MARGIN * (extent[2:] - extent[:2]).max()
    reach = np.where(np.abs(whole - extent) > margin, np.sign(whole - extent) * 2 * HORIZON, 0) + whole
    return shapely.union_all([near, far, shapely.difference(guessed, shapely.box(*reach))])
