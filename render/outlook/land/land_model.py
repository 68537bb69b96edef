"""The land model says where the land is, how high it is, and how far it lies from the water.

It includes the hinterland. Where the harbour's file cuts its land off at the edge, the land goes on to the horizon, and
so does the sea.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pygame
import shapely
from numpy.typing import NDArray
from scipy import ndimage

from sim.base.kernel import Floats
from sim.geo.grid import SquareMesh
from sim.harbour.bathymetry.areas import is_dry, topmost_polygon
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.layers import Layer
from sim.harbour.geojson.properties import Properties
from sim.harbour.model import Harbour
from sim.harbour.shelter import ground_level

HORIZON = 160_000.0  # metres; beyond the clearest day
_WATER = ("depth", "sounding", "contour")
_CUT_MARGIN = 0.004  # of the harbour's width: how far short of the edge a cut may lie, as where a grid is askew
_SHORTEST_CUT = 120.0  # metres; less is only a shore that happens to touch the edge
_STRAIGHT = 0.03  # how far a cut may slant from the edge, in metres a metre
_OVERLAP = 0.5  # metres, so that no sliver of sea shows at a join
_TERRAIN_CELLS = 200  # along a side, for the coast that only the terrain gives
_SURROUNDINGS = 3000.0  # metres beyond the harbour's own land in which there are still trees
_FOOTHILLS = 1500.0  # metres in which hills sink to the plain, beyond the edge of the terrain
_MOST_CELLS = 600_000
_FINEST_CELL = 10.0
_SHORE_CELLS, _STEEPEST = 1.5, 2.0  # hills begin so far from the water, and rise from there no faster than this
_LEVEL = 2.5  # metres of terrain, below which land counts as flat


class LandGrid(NamedTuple):
    north: float
    east: float
    cell: float
    rows: int
    columns: int

    def cells_of(self, places: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Return the row and column of each place, or of the nearest cell if it lies outside."""
        cells = np.clip((places - (self.north, self.east)) // self.cell, 0, (self.rows - 1, self.columns - 1))
        return cells[:, 0].astype(np.intp), cells[:, 1].astype(np.intp)

    def contains(self, places: Floats) -> NDArray[np.bool_]:
        cells = (places - (self.north, self.east)) / self.cell
        return np.asarray(np.logical_and(cells >= 0, cells < (self.rows, self.columns)).all(axis=1))

    def middles(self) -> tuple[Floats, Floats]:
        """Return the north of the middle of each row, and the east of that of each column."""
        rows, columns = np.arange(self.rows) + 0.5, np.arange(self.columns) + 0.5
        return self.north + self.cell * rows, self.east + self.cell * columns

    def rasterise(self, shapes: Sequence[Any], values: Iterable[int]) -> NDArray[np.uint8]:
        """Return a grid of zeros with the polygons filled in, each over those before it."""
        canvas, whole = pygame.Surface((self.columns, self.rows), 0, 8), (0, 0, self.rows, self.columns)
        scaled = shapely.transform(np.array(shapes, object), lambda xy: (xy - (self.north, self.east)) / self.cell)
        bounds = shapely.bounds(scaled).reshape(-1, 4)
        juts = (bounds[:, :2] < -self.rows).any(axis=1) | (bounds[:, 2:] > 2 * max(whole)).any(axis=1)
        scaled[juts] = shapely.intersection(scaled[juts], shapely.box(*whole))
        parts, owners = shapely.get_parts(scaled, return_index=True)
        rings, polygons = shapely.get_rings(parts, return_index=True)
        points = np.floor(shapely.get_coordinates(rings)[:, ::-1]).astype(int).tolist()
        ends = [0, *np.cumsum(shapely.get_num_coordinates(rings)).tolist()]
        firsts = np.searchsorted(polygons, np.arange(len(parts) + 1)).tolist()
        fills = np.fromiter(values, int, len(shapes))[owners].tolist()
        for value, first, last in zip(fills, firsts[:-1], firsts[1:], strict=True):
            if first < last:
                _fill_polygon(canvas, value, [points[ends[ring] : ends[ring + 1]] for ring in range(first, last)])
        return np.ascontiguousarray(pygame.surfarray.array2d(canvas).T, np.uint8)


def _fill_polygon(canvas: pygame.Surface, value: int, rings: list[list[list[int]]]) -> None:
    """Fill a polygon whose first ring is its outline, and whose other rings are holes."""
    if len(rings) == 1:
        pygame.draw.polygon(canvas, value, rings[0])
        return
    (left, top), (right, bottom) = np.min(rings[0], axis=0), np.max(rings[0], axis=0)
    box = canvas.get_rect().clip((left, top, right - left + 1, bottom - top + 1))
    if box:
        stencil = pygame.Surface(box.size, 0, 8)
        for number, ring in enumerate(rings):
            pygame.draw.polygon(stencil, int(number == 0), np.subtract(ring, box.topleft).tolist())
        cells = pygame.surfarray.pixels2d(canvas)[box.left : box.right, box.top : box.bottom]
        cells[pygame.surfarray.pixels2d(stencil) > 0] = value


def grid_over(bounds: Any, most_cells: int, finest: float) -> LandGrid:
    south, west, north, east = map(float, bounds)
    cell = max(math.sqrt((north - south) * (east - west) / most_cells), finest)
    return LandGrid(south, west, cell, math.ceil((north - south) / cell) + 2, math.ceil((east - west) / cell) + 2)


def widen_bounds(bounds: Any, margin: float) -> Floats:
    return np.add(bounds, (-margin, -margin, margin, margin))


class LandModel:
    def __init__(self, harbour: Harbour) -> None:
        self.harbour, charted = harbour, list(filter(is_dry, harbour.features))
        self.beyond = [Feature(Properties(kind="land"), shape) for shape in hinterland_of(harbour)]
        self.land = sorted(self.beyond + charted, key=ground_level)
        self.bounds = shapely.total_bounds([feature.shape for feature in charted]) if charted else np.zeros(4)
        bounds = widen_bounds(self.bounds, _SURROUNDINGS if self.beyond else _FINEST_CELL)
        if harbour.terrain:
            hills = widen_bounds(harbour.terrain.bounds, _FOOTHILLS)
            bounds = np.concatenate([np.minimum(bounds, hills)[:2], np.maximum(bounds, hills)[2:]])
        self.grid = grid = grid_over(bounds, _MOST_CELLS // (1 if harbour.terrain else 6), _FINEST_CELL)
        is_land = grid.rasterise([feature.shape for feature in self.land], [1] * len(self.land))
        self.inland: Floats = grid.cell * ndimage.distance_transform_edt(is_land)  # metres from the water
        self.hills = self._hills(harbour.terrain) if harbour.terrain else None

    def _hills(self, terrain: Layer) -> Layer:
        """Return the hills, kept back from the shore so that a coarse terrain covers no water that a ship can reach."""
        grid, (south, west, north, east) = self.grid, terrain.bounds
        places = np.stack(np.meshgrid(*grid.middles(), indexing="ij"), axis=-1)
        heights = terrain._replace(values=np.nan_to_num(terrain.values)).smooth_at(places)
        outside = np.linalg.norm(places - np.clip(places, (south, west), (north, east)), axis=-1)
        heights *= 0.5 + 0.5 * np.cos(np.pi * np.minimum(outside / _FOOTHILLS, 1))
        heights = np.minimum(heights, _STEEPEST * (self.inland - (_SHORE_CELLS + 0.5) * grid.cell))
        heights[heights < _LEVEL] = 0
        return Layer(SquareMesh(north=grid.north, east=grid.east, cell=grid.cell), heights.astype(np.float32))

    def level_at(self, places: Floats) -> Floats:
        """Return the level of the land or quay itself at each place, or NaN on the water."""
        levels = np.array([*map(ground_level, self.land), math.nan])
        return levels[topmost_polygon([feature.shape for feature in self.land], places)]

    def hill_at(self, places: Floats) -> Floats:
        return self.hills.smooth_at(places) if self.hills else np.zeros(len(places))

    def height_at(self, places: Floats) -> Floats:
        """Return the height of the ground at each place, with its hills."""
        return np.fmax(self.level_at(places), self.hill_at(places))

    def inland_at(self, places: Floats) -> Floats:
        """Return roughly the least distance that a ship can be from each place."""
        return self.inland[self.grid.cells_of(places)]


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
    beyond = _extend_to_horizon(land, extent)
    if harbour.terrain:
        beyond = _correct_by_terrain(harbour.terrain, beyond, extent)
    return [part for part in shapely.get_parts(beyond) if part.area]


def _extend_to_horizon(land: list[Any], extent: Floats) -> Any:
    """Return the land continued straight out from each cut, and round each corner at which two cuts meet."""
    points, rings = shapely.get_coordinates(shapely.get_rings(land), return_index=True)
    joined = rings[:-1] == rings[1:]
    starts, ends = points[:-1][joined], points[1:][joined]
    margin, strips = _CUT_MARGIN * (extent[2:] - extent[:2]).max(), []
    for side, edge in enumerate(extent):
        across, along, outward = side % 2, 1 - side % 2, 1 if side >= 2 else -1
        run = np.abs(ends - starts)
        is_cut = np.maximum(np.abs(starts[:, across] - edge), np.abs(ends[:, across] - edge)) <= margin
        is_cut &= run[:, across] < _STRAIGHT * run[:, along]
        if run[is_cut, along].sum() < _SHORTEST_CUT:
            continue
        for start, end in zip(starts[is_cut], ends[is_cut], strict=True):
            low, high = np.minimum(start, end) - _OVERLAP, np.maximum(start, end) + _OVERLAP
            outer_corner = high if outward > 0 else low
            outer_corner[across] = edge + outward * HORIZON
            strips.append(shapely.box(*low, *high))
    beyond = shapely.union_all(strips)
    for north, east in ((0, 1), (0, 3), (2, 1), (2, 3)):
        corner, away = extent[[north, east]], np.array([north - 1, east - 2])
        beside = corner + 2 * margin * away * [(1, -1), (-1, 1)]
        if shapely.intersects_xy(beyond, beside).all():
            ends_of_square = np.sort([corner - 2 * margin * away, corner + HORIZON * away], axis=0)
            beyond = shapely.union(beyond, shapely.box(*ends_of_square.ravel()))
    return shapely.simplify(beyond, _OVERLAP / 2)


def _correct_by_terrain(terrain: Layer, guessed: Any, extent: Floats) -> Any:
    """Return the hinterland that the terrain gives, as far as it reaches. Where it has no height, the guess stands."""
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
    far = _extend_to_horizon(pieces, whole) if pieces else near
    # On a side where the terrain stops short of the harbour's edge, the guess goes on as it was.
    margin = _CUT_MARGIN * (extent[2:] - extent[:2]).max()
    reach = np.where(np.abs(whole - extent) > margin, np.sign(whole - extent) * 2 * HORIZON, 0) + whole
    return shapely.union_all([near, far, shapely.difference(guessed, shapely.box(*reach))])
