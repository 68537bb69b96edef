"""Rows of tanks, beside those that are charted and behind the dolphins of a deep-water jetty."""

from typing import Any

import numpy as np
import shapely
from numpy.random import Generator

from sim.importers.scenery.districts import Shoreline
from sim.importers.scenery.plots import Axes, Placed, building, polygons_of
from sim.importers.scenery.site import Site

_MOST_FARMS, _APART = 10, 700.0  # metres
_CLUSTER, _FEWEST = 90.0, 3  # metres between the tanks or dolphins of one group, and how many make one
_JETTY_DEPTH, _JETTY_REACH, _JETTY_OFFING = 9.0, 300.0, 30.0  # metres
_THINNEST_DOLPHIN = 1.0  # metres of radius; a thinner one is a pile
_PITCH, _ROWS, _COLUMNS = 46.0, 3, 4
_SIZES = ((18.0, 15.0), (14.0, 17.0), (11.0, 13.0))  # radius and height
_SHIFTS = np.arange(-180.0, 181.0, 60.0)  # metres, tried each way


def tank_farms(site: Site, dice: Generator) -> list[Placed]:
    placed: list[Placed] = []
    farms: list[Any] = []
    shoreline = Shoreline(site)
    for anchor in _anchors(site):
        if len(farms) < _MOST_FARMS and not shapely.dwithin(farms, anchor, _APART).any():
            place = shapely.get_coordinates(anchor)[0]
            if farm := _farm(site, Axes(place, shoreline.bearing_near(anchor)), dice):
                farms.append(anchor)
                placed += farm
    return placed


def _anchors(site: Site) -> list[Any]:
    tanks = [shape for about, shape in site.of_kind("building") if about.get("style") == "tank"]
    stout = [s for a, s in site.of_kind("dolphin") if a.get("radius_m", _THINNEST_DOLPHIN) >= _THINNEST_DOLPHIN]
    anchors = [group.centroid for group in _groups(tanks)]
    for group in _groups(stout):
        about = shapely.get_coordinates(group.centroid.buffer(_JETTY_OFFING, quad_segs=2))
        if (site.levels.depths(about) >= _JETTY_DEPTH).any() and shapely.dwithin(
            site.dry, group.centroid, _JETTY_REACH
        ):
            anchors.append(shapely.get_point(shapely.shortest_line(site.dry, group.centroid), 0))
    return [anchor for anchor in anchors if not site.is_near_mapped(anchor)]


def _groups(shapes: list[Any]) -> list[Any]:
    """The largest first."""
    middles = shapely.centroid(np.array(shapes, object))
    groups = polygons_of(shapely.union_all(shapely.buffer(middles, _CLUSTER / 2, quad_segs=2)))
    members = shapely.STRtree(middles)
    return sorted((g for g in groups if len(members.query(g, "contains")) >= _FEWEST), key=lambda g: -g.area)


def _farm(site: Site, axes: Axes, dice: Generator) -> list[Placed]:
    """Wherever nearby the most of its tanks have room."""
    shifts = np.array(sorted(((a, b) for a in _SHIFTS for b in _SHIFTS), key=lambda shift: np.hypot(*shift)))
    columns, rows = (_PITCH * (v - v.mean()).ravel() for v in np.meshgrid(np.arange(_COLUMNS), np.arange(_ROWS)))
    bunds = axes.plots(shifts[:, :1] + columns, shifts[:, 1:] + rows, _PITCH, _PITCH)
    free = site.has_room(bunds, "industry").reshape(len(shifts), -1)
    best = int(free.sum(axis=1).argmax())
    if free[best].mean() < 0.5:
        return []
    bunds = bunds.reshape(free.shape)[best, free[best]]
    site.take(bunds)
    sizes = np.repeat(dice.choice(_SIZES, _ROWS), _COLUMNS, axis=0)[free[best]]
    ground = site.ground(shapely.union_all(shapely.buffer(bunds, 1, join_style="mitre")).simplify(1), "industry")
    return ground + [
        building("tank", bund.centroid, height, radius_m=radius)
        for bund, (radius, height) in zip(bunds, sizes, strict=True)
    ]
