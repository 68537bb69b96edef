"""Streets and buildings for the districts of town and industry, thickest where they are seen from the water."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.random import Generator

from sim.importers.scenery.districts import District
from sim.importers.scenery.plots import Placed, Reals, building
from sim.importers.scenery.site import Site

_MOST_BUILDINGS, _MOST_STREETS = 2200, 700
_SIGHT = 900.0  # metres from the shore, beyond which nothing is built
_FRONT = 60.0  # metres from the shore, within which every plot is as likely to be built on
_SHIP_DEPTH, _SHIP_REACH = 5.0, 1500.0  # metres; a shore further than that from such water is hardly seen
_OFFING = 150.0  # metres from the shore at which that depth is looked for
_STREET_WIDTH = 9.0
_TOWN_CENTRE = 1800.0  # metres from the industry, within which a town has blocks among its houses
_STOREY = 3.1


class Pattern(NamedTuple):
    block: tuple[float, float]  # metres between streets, along and back
    plots: tuple[int, int]  # to a block
    weight: float  # of its buildings' claim to be among those kept


_PATTERNS = {"industry": Pattern((260.0, 170.0), (2, 2), 5.0), "town": Pattern((170.0, 90.0), (5, 2), 1.0)}


class Plots(NamedTuple):
    """Arrays, with a row to each building that might be."""

    shapes: Any
    uses: Any
    styles: Any
    heights: Any


class Shore:
    """How far things are from being seen: from the shore, and more if no ship can come near that shore."""

    def __init__(self, site: Site) -> None:
        from scipy.spatial import KDTree

        places = shapely.get_coordinates(site.waterside)
        offing = (places[:, None] + _OFFING * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])).reshape(-1, 2)
        deep = offing[(site.levels.depths(offing) >= _SHIP_DEPTH) & ~shapely.contains_xy(site.dry, offing)]
        from_ships = KDTree(deep).query(places)[0] if len(deep) else np.zeros(len(places))
        self._tree, self._handicaps = KDTree(places), np.minimum(from_ships / _SHIP_REACH, 1) * _SIGHT / 3

    def remoteness(self, shapes: Any) -> Reals:
        distances, nearest = self._tree.query(shapely.get_coordinates(shapely.centroid(np.array(shapes, object))))
        return np.asarray(np.maximum(distances, _FRONT) + self._handicaps[nearest])


def built_up(site: Site, districts: list[District], dice: Generator) -> list[Placed]:
    shore = Shore(site)
    works = shapely.STRtree([district.shape for district in districts if district.use == "industry"])
    streets: list[tuple[float, Placed]] = []
    plots: list[Plots] = []
    for district in districts:
        if district.use not in _PATTERNS or not shapely.dwithin(site.waterside, district.shape, _SIGHT):
            continue
        shapely.prepare(district.shape)
        lines = [] if district.has_streets else _streets(site, district)
        road = {"kind": "ground", "style": "road", "width_m": _STREET_WIDTH}
        streets += zip(shore.remoteness(lines), ((road, line) for line in lines), strict=True)
        is_central = bool(works.query(district.shape, "dwithin", _TOWN_CENTRE).size)
        plots.append(_plots(district, is_central, dice))
    if not plots:
        return []
    nearest_first = [street for far, street in sorted(streets, key=lambda pair: pair[0]) if far < _SIGHT]
    return nearest_first[:_MOST_STREETS] + _buildings(
        site, shore, Plots(*map(np.concatenate, zip(*plots, strict=True))), dice
    )


def _buildings(site: Site, shore: Shore, plots: Plots, dice: Generator) -> list[Placed]:
    """On the plots that have the best claim to be seen, and room."""
    remoteness = shore.remoteness(plots.shapes)
    weights = np.array([_PATTERNS[use].weight for use in plots.uses])
    order = np.argsort(remoteness**1.5 * dice.uniform(0.05, 1, len(weights)) / weights, kind="stable")
    order = order[remoteness[order] < _SIGHT][: 2 * _MOST_BUILDINGS]
    free = np.zeros(len(order), bool)
    for use in _PATTERNS:
        alike = plots.uses[order] == use
        free[alike] = site.has_room(plots.shapes[order[alike]], use)
    return [building(str(plots.styles[i]), plots.shapes[i], plots.heights[i]) for i in order[free][:_MOST_BUILDINGS]]


def _corners(district: District) -> tuple[Reals, Reals]:
    """Where its streets cross, along and back."""
    block, (low, high) = _PATTERNS[district.use].block, district.axes.span(district.shape)
    along, back = (np.arange(low[i] // block[i], high[i] // block[i] + 2) * block[i] for i in (0, 1))
    return along, back


def _streets(site: Site, district: District) -> list[Any]:
    """Each runs on from corner to corner for as long as its way is clear."""
    along, back = _corners(district)
    corners, streets = district.axes.places(along[:, None], back), []
    for rows in (corners, corners.swapaxes(0, 1)):
        lengths = shapely.linestrings(np.stack([rows[:, :-1], rows[:, 1:]], axis=2).reshape(-1, 2, 2))
        lengths = lengths[shapely.intersects(district.shape, lengths)]
        lengths = shapely.get_parts(shapely.intersection(lengths, district.shape))
        lengths = lengths[shapely.length(lengths) > _STREET_WIDTH]
        clear = site.has_room(shapely.buffer(lengths, _STREET_WIDTH / 2, cap_style="flat"), district.use)
        if clear.any():
            streets += list(shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lengths[clear])).simplify(1)))
    return streets


def _plots(district: District, is_central: bool, dice: Generator) -> Plots:
    pattern, (along, back) = _PATTERNS[district.use], _corners(district)
    lot = (np.array(pattern.block) - 2 * _STREET_WIDTH) / pattern.plots
    along, back = (
        (corners[:-1, None] + _STREET_WIDTH + (np.arange(count) + 0.5) * size).ravel()
        for corners, count, size in zip((along, back), pattern.plots, lot, strict=True)
    )
    along, back = (v.ravel() for v in np.meshgrid(along, back))
    count = len(along)
    if district.use == "industry":
        styles, heights = np.full(count, "shed"), dice.uniform(7, 16, count)
        sizes = lot * dice.uniform((0.35, 0.35), (0.88, 0.75), (count, 2))
    else:
        is_block = dice.random(count) < (dice.choice((0.15, 0.7)) if is_central else 0.05)
        styles = np.where(is_block, "block", "house")
        heights = np.where(is_block, _STOREY * dice.integers(4, 9, count), dice.uniform(7, 10, count))
        shares = dice.uniform((0.45, 0.26), (0.7, 0.34), (count, 2))
        sizes = lot * np.where(is_block[:, None], shares * (1.35, 1.7), shares)
    slack = (lot - sizes) / 2 * dice.uniform(-0.8, 0.8, (count, 2))
    plots = district.axes.plots(along + slack[:, 0], back + slack[:, 1], *sizes.T)
    inside = shapely.contains(district.shape, plots)
    return Plots(plots[inside], np.full(inside.sum(), district.use), styles[inside], heights[inside])
