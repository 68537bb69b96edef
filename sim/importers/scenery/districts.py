"""Bare land shared out by use: industry round the terminals, town where the shore is built, and country beyond."""

import math
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.random import Generator

from sim.importers.scenery.plots import Axes, polygons_of
from sim.importers.scenery.site import Site

_SIDE, _MOST = 650.0, 400  # metres across a district, unless that would make more than so many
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


class District(NamedTuple):
    use: str
    shape: Any
    axes: Axes  # of its streets
    has_streets: bool = False  # of the map's own


class Shoreline:
    """The way that the shore runs, which streets and plots follow."""

    def __init__(self, site: Site) -> None:
        rings = shapely.get_rings(polygons_of(site.dry.simplify(_SHORE_ROUGHNESS)))
        ends = np.concatenate([np.stack([c[:-1], c[1:]], axis=1) for c in map(shapely.get_coordinates, rings)])
        self._runs, self._tree = ends[:, 1] - ends[:, 0], shapely.STRtree(shapely.linestrings(ends))

    def bearing_near(self, point: Any) -> float:
        """Of the longest stretch among the nearest."""
        nearest = self._tree.geometries[self._tree.nearest(point)]
        runs = self._runs[np.sort(self._tree.query(point, "dwithin", nearest.distance(point) + _SHORE_REACH))]
        north, east = runs[np.hypot(*runs.T).argmax()]
        return math.atan2(east, north)


def districts_of(site: Site, port_grounds: list[Any], dice: Generator) -> list[District]:
    if site.bare.is_empty:
        return []
    port = shapely.union_all(port_grounds)
    grown = port.simplify(_SHORE_ROUGHNESS).buffer(_INDUSTRY_REACH + _INDUSTRY_GAP, join_style="mitre", mitre_limit=1.5)
    works = grown.buffer(-_INDUSTRY_GAP, join_style="mitre")
    shoreline, quays = Shoreline(site), shapely.STRtree([shape for _, shape in site.of_kind("quay")])
    mainland = shapely.MultiPolygon(polygons_of(site.dry, _SMALLEST_TOWN_ISLAND))
    shapely.prepare([mainland, works, site.waterside])
    roads = shapely.STRtree([shape for about, shape in site.of_kind("ground") if about.get("style") == "road"])
    houses = shapely.STRtree([shape for _, shape in site.of_kind("building")])
    districts = []
    for cell in _cells(site, dice):
        middle = cell.centroid
        axes = Axes(shapely.get_coordinates(middle)[0], shoreline.bearing_near(middle))
        height = site.levels.heights(axes.origin[None])[0]
        quay = quays.nearest(middle)
        remoteness = math.inf if quay is None else quays.geometries[quay].distance(middle) / _TOWN_REACH
        is_habitable = mainland.intersects(cell) and height < _HIGHEST_TOWN
        is_built = len(houses.query(cell, "intersects")) >= _HAMLET
        if is_built or (is_habitable and dice.random() < _TOWN_SHARE * math.exp(-(remoteness**2))):
            use = "town"
        else:
            use = str(dice.choice(_SHORESIDE if shapely.dwithin(site.waterside, cell, _SHORE_REACH) else _COUNTRY))
        shares = [(use, cell)]
        if works.intersects(cell) and height < _HIGHEST_INDUSTRY:
            shares = [(use, cell - works), ("industry", (cell & works) - port)]
        elif port.intersects(cell):
            shares = [(use, cell - port)]
        if use == "wood" and site.sights.intersects(cell):  # trees would hide the leading marks
            shares[:1] = [(use, shares[0][1] - site.sights), ("green", shares[0][1] & site.sights)]
        has_streets = bool(roads.query(cell, "intersects").size)
        districts += [District(u, part, axes, has_streets) for u, s in shares for part in polygons_of(s, _SMALLEST)]
    return districts


def _cells(site: Site, dice: Generator) -> list[Any]:
    """A patchwork over the bare land."""
    low, high = np.reshape(site.bare.bounds, (2, 2))
    side = max(_SIDE, math.sqrt(site.bare.area / _MOST), math.sqrt(np.prod(high - low) / _MOST) / 4)
    norths, easts = (np.arange(first - side, last + side, side) for first, last in zip(low, high, strict=True))
    seeds = np.stack(np.meshgrid(norths, easts), axis=-1).reshape(-1, 2)
    seeds += dice.uniform(-0.35 * side, 0.35 * side, seeds.shape)
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(seeds)))
    return list(cells[shapely.intersects(site.bare, cells)])
