"""This module shares bare land into districts, and lays out their streets and buildings.

The districts are Voronoi cells: industry round the terminals, town where the shore is built, and country beyond.
Buildings stand thickest where they are seen from the water.
"""

import math
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.random import Generator

from sim.importers.scenery.site import BuildingSite, Float64s, PlotAxes, SceneryFeature, building, polygons_of

_DISTRICT_SIDE, _MOST_DISTRICTS = 650.0, 400  # metres across a district, unless that would make more than so many
_INDUSTRY_REACH, _INDUSTRY_GAP = 250.0, 450.0  # metres behind a terminal; and half the gap that is filled between two
_TOWN_REACH = 2200.0  # metres from a quay, at which few districts are still town
_TOWN_SHARE = 0.8  # of the districts that lie by a quay
_HAMLET = 4  # real buildings that make a district town
_SMALLEST_TOWN_ISLAND = 1.0e6  # square metres
_SMALLEST = 2000.0  # square metres
_HIGHEST_TOWN, _HIGHEST_INDUSTRY = 200.0, 30.0  # metres
_SHORE_ROUGHNESS, _SHORE_REACH = 25.0, 300.0  # metres
_COUNTRY = ("wood", "wood", "wood", "green", "field")
_SHORESIDE = ("wood", "wood", "green")
_MOST_BUILDINGS, _MOST_STREETS = 2200, 700
_FARTHEST_BUILDING = 900.0  # metres from the shore, beyond which nothing is built
_FRONT = 60.0  # metres from the shore, within which every plot is as likely to be built on
_SHIP_DEPTH, _SHIP_REACH = 5.0, 1500.0  # metres; a shore further than that from such water is hardly seen
_OFFING = 150.0  # metres from the shore at which that depth is looked for
_STREET_WIDTH = 9.0
_TOWN_CENTRE = 1800.0  # metres from the industry, within which a town has blocks among its houses
_STOREY = 3.1


class District(NamedTuple):
    use: str
    shape: Any
    axes: PlotAxes  # of its streets
    has_streets: bool = False  # of the map's own


class Shoreline:
    """A shoreline gives the direction of the shore, which streets and plots follow."""

    def __init__(self, site: BuildingSite) -> None:
        rings = shapely.get_rings(polygons_of(site.dry.simplify(_SHORE_ROUGHNESS)))
        ends = np.concatenate([np.stack([c[:-1], c[1:]], axis=1) for c in map(shapely.get_coordinates, rings)])
        self._runs, self._tree = ends[:, 1] - ends[:, 0], shapely.STRtree(shapely.linestrings(ends))

    def bearing_near(self, point: Any) -> float:
        """Return the bearing of the longest stretch of shore among those nearest to a point."""
        nearest = self._tree.geometries[self._tree.nearest(point)]
        runs = self._runs[np.sort(self._tree.query(point, "dwithin", nearest.distance(point) + _SHORE_REACH))]
        north, east = runs[np.hypot(*runs.T).argmax()]
        return math.atan2(east, north)


def districts_of(site: BuildingSite, port_grounds: list[Any], rng: Generator) -> list[District]:
    if site.bare.is_empty:
        return []
    port = shapely.union_all(port_grounds)
    grown = port.simplify(_SHORE_ROUGHNESS).buffer(_INDUSTRY_REACH + _INDUSTRY_GAP, join_style="mitre", mitre_limit=1.5)
    industry = grown.buffer(-_INDUSTRY_GAP, join_style="mitre")
    shoreline, quays = Shoreline(site), shapely.STRtree([shape for _, shape in site.of_kind("quay")])
    mainland = shapely.MultiPolygon(polygons_of(site.dry, _SMALLEST_TOWN_ISLAND))
    shapely.prepare([mainland, industry, site.waterside])
    roads = shapely.STRtree([shape for about, shape in site.of_kind("ground") if about.get("style") == "road"])
    houses = shapely.STRtree([shape for _, shape in site.of_kind("building")])
    districts = []
    for cell in _voronoi_cells(site, rng):
        middle = cell.centroid
        axes = PlotAxes(shapely.get_coordinates(middle)[0], shoreline.bearing_near(middle))
        height = site.levels.heights(axes.origin[None])[0]
        quay = quays.nearest(middle)
        remoteness = math.inf if quay is None else quays.geometries[quay].distance(middle) / _TOWN_REACH
        is_habitable = mainland.intersects(cell) and height < _HIGHEST_TOWN
        is_built = len(houses.query(cell, "intersects")) >= _HAMLET
        if is_built or (is_habitable and rng.random() < _TOWN_SHARE * math.exp(-(remoteness**2))):
            use = "town"
        else:
            use = str(rng.choice(_SHORESIDE if shapely.dwithin(site.waterside, cell, _SHORE_REACH) else _COUNTRY))
        shares = [(use, cell)]
        if industry.intersects(cell) and height < _HIGHEST_INDUSTRY:
            shares = [(use, cell - industry), ("industry", (cell & industry) - port)]
        elif port.intersects(cell):
            shares = [(use, cell - port)]
        if use == "wood" and site.sight_corridors.intersects(cell):  # trees would hide the leading marks
            shares[:1] = [(use, shares[0][1] - site.sight_corridors), ("green", shares[0][1] & site.sight_corridors)]
        has_streets = bool(roads.query(cell, "intersects").size)
        districts += [District(u, part, axes, has_streets) for u, s in shares for part in polygons_of(s, _SMALLEST)]
    return districts


def _voronoi_cells(site: BuildingSite, rng: Generator) -> list[Any]:
    """Return irregular cells that cover the bare land."""
    low, high = np.reshape(site.bare.bounds, (2, 2))
    least_sides = math.sqrt(site.bare.area / _MOST_DISTRICTS), math.sqrt(np.prod(high - low) / _MOST_DISTRICTS) / 4
    side = max(_DISTRICT_SIDE, *least_sides)
    norths, easts = (np.arange(first - side, last + side, side) for first, last in zip(low, high, strict=True))
    seeds = np.stack(np.meshgrid(norths, easts), axis=-1).reshape(-1, 2)
    seeds += rng.uniform(-0.35 * side, 0.35 * side, seeds.shape)
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(seeds)))
    return list(cells[shapely.intersects(site.bare, cells)])


class _StreetPattern(NamedTuple):
    block: tuple[float, float]  # metres between streets, along and back
    plots: tuple[int, int]  # to a block
    weight: float  # of its buildings' claim to be among those kept


_PATTERNS = {
    "industry": _StreetPattern((260.0, 170.0), (2, 2), 5.0),
    "town": _StreetPattern((170.0, 90.0), (5, 2), 1.0),
}


class _CandidatePlots(NamedTuple):
    """Each of these arrays has a row for every building that might be placed."""

    shapes: Any
    uses: Any
    styles: Any
    heights: Any


class _ShoreDistance:
    """This measures how far things are from the shore, adding more if no ship can come near that shore."""

    def __init__(self, site: BuildingSite) -> None:
        from scipy.spatial import KDTree

        places = shapely.get_coordinates(site.waterside)
        offing = (places[:, None] + _OFFING * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])).reshape(-1, 2)
        deep = offing[(site.levels.depths(offing) >= _SHIP_DEPTH) & ~shapely.contains_xy(site.dry, offing)]
        from_ships = KDTree(deep).query(places)[0] if len(deep) else np.zeros(len(places))
        self._tree, self._handicaps = KDTree(places), np.minimum(from_ships / _SHIP_REACH, 1) * _FARTHEST_BUILDING / 3

    def remoteness(self, shapes: Any) -> Float64s:
        distances, nearest = self._tree.query(shapely.get_coordinates(shapely.centroid(np.array(shapes, object))))
        return np.asarray(np.maximum(distances, _FRONT) + self._handicaps[nearest])


def streets_and_buildings(site: BuildingSite, districts: list[District], rng: Generator) -> list[SceneryFeature]:
    shore = _ShoreDistance(site)
    industry = shapely.STRtree([district.shape for district in districts if district.use == "industry"])
    streets: list[tuple[float, SceneryFeature]] = []
    plots: list[_CandidatePlots] = []
    for district in districts:
        if district.use not in _PATTERNS or not shapely.dwithin(site.waterside, district.shape, _FARTHEST_BUILDING):
            continue
        shapely.prepare(district.shape)
        lines = [] if district.has_streets else _streets(site, district)
        road = {"kind": "ground", "style": "road", "width_m": _STREET_WIDTH}
        streets += zip(shore.remoteness(lines), ((road, line) for line in lines), strict=True)
        is_central = bool(industry.query(district.shape, "dwithin", _TOWN_CENTRE).size)
        plots.append(_candidate_plots(district, is_central, rng))
    if not plots:
        return []
    nearest_first = [street for far, street in sorted(streets, key=lambda pair: pair[0]) if far < _FARTHEST_BUILDING]
    candidates = _CandidatePlots(*map(np.concatenate, zip(*plots, strict=True)))
    return nearest_first[:_MOST_STREETS] + _buildings(site, shore, candidates, rng)


def _buildings(
    site: BuildingSite, shore: _ShoreDistance, plots: _CandidatePlots, rng: Generator
) -> list[SceneryFeature]:
    """Return buildings on the plots that are most likely to be seen and have room."""
    remoteness = shore.remoteness(plots.shapes)
    weights = np.array([_PATTERNS[use].weight for use in plots.uses])
    order = np.argsort(remoteness**1.5 * rng.uniform(0.05, 1, len(weights)) / weights, kind="stable")
    order = order[remoteness[order] < _FARTHEST_BUILDING][: 2 * _MOST_BUILDINGS]
    free = np.zeros(len(order), bool)
    for use in _PATTERNS:
        alike = plots.uses[order] == use
        free[alike] = site.has_room(plots.shapes[order[alike]], use)
    return [building(str(plots.styles[i]), plots.shapes[i], plots.heights[i]) for i in order[free][:_MOST_BUILDINGS]]


def _crossings(district: District) -> tuple[Float64s, Float64s]:
    """Return where a district's streets cross, along and back."""
    block, (low, high) = _PATTERNS[district.use].block, district.axes.span(district.shape)
    along, back = (np.arange(low[i] // block[i], high[i] // block[i] + 2) * block[i] for i in (0, 1))
    return along, back


def _streets(site: BuildingSite, district: District) -> list[Any]:
    """Return a district's streets, each running from corner to corner for as long as its way is clear."""
    along, back = _crossings(district)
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


def _candidate_plots(district: District, is_central: bool, rng: Generator) -> _CandidatePlots:
    pattern, (along, back) = _PATTERNS[district.use], _crossings(district)
    lot = (np.array(pattern.block) - 2 * _STREET_WIDTH) / pattern.plots
    along, back = (
        (corners[:-1, None] + _STREET_WIDTH + (np.arange(count) + 0.5) * size).ravel()
        for corners, count, size in zip((along, back), pattern.plots, lot, strict=True)
    )
    along, back = (v.ravel() for v in np.meshgrid(along, back))
    count = len(along)
    if district.use == "industry":
        styles, heights = np.full(count, "shed"), rng.uniform(7, 16, count)
        sizes = lot * rng.uniform((0.35, 0.35), (0.88, 0.75), (count, 2))
    else:
        is_block = rng.random(count) < (rng.choice((0.15, 0.7)) if is_central else 0.05)
        styles = np.where(is_block, "block", "house")
        heights = np.where(is_block, _STOREY * rng.integers(4, 9, count), rng.uniform(7, 10, count))
        shares = rng.uniform((0.45, 0.26), (0.7, 0.34), (count, 2))
        sizes = lot * np.where(is_block[:, None], shares * (1.35, 1.7), shares)
    slack = (lot - sizes) / 2 * rng.uniform(-0.8, 0.8, (count, 2))
    plots = district.axes.plots(along + slack[:, 0], back + slack[:, 1], *sizes.T)
    inside = shapely.contains(district.shape, plots)
    return _CandidatePlots(plots[inside], np.full(inside.sum(), district.use), styles[inside], heights[inside])
