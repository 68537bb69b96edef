"""What lies in a leg's corridor that she cannot pass over, under or through."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.files.schema import given
from sim.harbour.bathymetry.sampling import nearest_nodes
from sim.harbour.geojson.features import Feature
from sim.harbour.model import Harbour
from sim.harbour.walls import USUAL_CLEARANCE, footprint
from sim.navigation.clearance import deepest_draught, open_squats
from sim.ship.model import Ship

_IN_THE_WAY = ("land", "quay", "dolphin", "beacon", "buoy")
_WIDEST_POINT = 200.0  # metres: the greatest radius of a structure that is charted as a point
_MOST_SOUNDINGS = 400_000  # over the box that holds one stretch of corridor
_SAME_SHOAL = 50.0  # metres; patches that are closer are listed as one


class Danger(NamedTuple):
    kind: str  # shoal, hazard, or the kind of the harbour's feature
    text: str
    to: int  # the waypoint of its leg
    north: float
    east: float
    shape: Any  # the part of it that is in the corridor


class Stretch(NamedTuple):
    """The part of one leg's corridor that is on the chart, and how she sails it."""

    to: int
    shape: Any
    speed: float
    margin: float  # that she must keep under her keel
    low_tide: float
    high_tide: float
    gauged: NDArray[np.float64]  # rows of north, east, and the factor by which the banks raise her squat there


def _clearances(
    ship: Ship, stretch: Stretch, depths: NDArray[np.float64], places: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """And her squat at each."""
    water, factors, nearest = depths + stretch.low_tide, np.ones(len(places)), np.full(len(places), np.inf)
    for north, east, factor in stretch.gauged:
        away = (places[:, 0] - north) ** 2 + (places[:, 1] - east) ** 2
        factors[away < nearest] = factor
        nearest = np.minimum(nearest, away)
    squats = open_squats(ship, stretch.speed, water) * factors
    return water - deepest_draught(ship) - squats, squats


def shoals_in(ship: Ship, harbour: Harbour, stretch: Stretch) -> tuple[list[Danger], float]:
    """And her least clearance, which is infinite if it is all land."""
    places, cell = _nodes(harbour, stretch.shape)
    depths, land = nearest_nodes(harbour.waters.bottom, places)
    places, depths = places[land == 0], depths[land == 0].astype(float)
    if not len(places):
        return [], math.inf
    clearances, squats = _clearances(ship, stretch, depths, places)
    shoal, dangers = np.flatnonzero(clearances < stretch.margin), []
    for patch in _patches(places[shoal], cell):
        inside = shoal[shapely.intersects_xy(patch, *places[shoal].T)]
        worst = inside[np.lexsort((depths[inside], clearances[inside]))[0]]
        text = f"Shoal, {_charted(depths[worst])}: {_keel_words(clearances[worst], squats[worst], stretch.margin)}"
        north, east = places[worst].tolist()
        dangers.append(Danger("shoal", text, stretch.to, north, east, patch.intersection(stretch.shape)))
    return dangers, float(clearances.min())


def _charted(depth: float) -> str:
    return f"{depth:.1f} m" if depth >= 0 else f"dries {-depth:.1f} m"


def _keel_words(clearance: float, squat: float, margin: float) -> str:
    if clearance < 0:
        return f"{-clearance:.1f} m too little, with {squat:.1f} m of squat"
    return f"{clearance:.2f} m under her keel with {squat:.1f} m of squat, and she needs {margin:.2f}"


def _nodes(harbour: Harbour, shape: Any) -> tuple[NDArray[np.float64], float]:
    """Those of the bottom's mesh whose cells reach into a shape, and the gap between them."""
    bottom, (south, west, north, east) = harbour.waters.bottom, shape.bounds
    cell = bottom.finest * math.ceil(math.sqrt((north - south) * (east - west) / _MOST_SOUNDINGS) / bottom.finest)

    def between(low: float, high: float, origin: float) -> NDArray[np.float64]:
        return origin + cell * np.arange((low - origin) // cell, (high - origin) // cell + 2)

    rows, columns = between(south, north, bottom.mesh.north), between(west, east, bottom.mesh.east)
    places = np.stack(np.meshgrid(rows, columns, indexing="ij"), axis=-1).reshape(-1, 2)
    reach = shape.buffer(cell / 2)
    shapely.prepare(reach)
    return places[shapely.intersects_xy(reach, *places.T)], cell


def _patches(places: NDArray[np.float64], cell: float) -> list[Any]:
    """The ground that some nodes cover, given row by row."""
    if not len(places):
        return []
    breaks = np.flatnonzero((np.diff(places[:, 0]) != 0) | (np.diff(places[:, 1]) > 1.5 * cell))
    firsts, lasts = places[np.append(0, breaks + 1)], places[np.append(breaks, -1)]
    ground = shapely.union_all(shapely.box(*(firsts - 0.6 * cell).T, *(lasts + 0.6 * cell).T))
    groups = shapely.get_parts(ground.simplify(cell).buffer(_SAME_SHOAL / 2 + cell, quad_segs=2))
    return [ground.intersection(group) for group in groups]


def obstacles_in(ship: Ship, harbour: Harbour, stretch: Stretch) -> Iterator[Danger]:
    for feature in harbour.touching(stretch.shape.buffer(_WIDEST_POINT, quad_segs=2)):
        if not (feature.about.hazard or feature.about.kind in (*_IN_THE_WAY, "bridge")):
            continue
        inside = footprint(feature).intersection(stretch.shape)
        if inside.is_empty:
            continue
        place = shapely.get_coordinates(inside.point_on_surface())
        if text := _objection(ship, feature, stretch, place):
            kind = "hazard" if feature.about.hazard else feature.about.kind
            yield Danger(kind, text, stretch.to, float(place[0, 0]), float(place[0, 1]), inside)


def _objection(ship: Ship, feature: Feature, stretch: Stretch, place: NDArray[np.float64]) -> str:
    about = feature.about
    kind = about.hazard or about.kind
    title = (
        about.name if kind.lower() in about.name.lower() else ", ".join(filter(None, (kind.capitalize(), about.name)))
    )
    if about.kind == "bridge":
        headroom = (about.clearance_m if given(about.clearance_m) else USUAL_CLEARANCE) - stretch.high_tide
        height = ship.model.hull.air_draught
        return f"{title}: {headroom:.1f} m of headroom, and she stands {height:.1f}" if headroom < height else ""
    if about.kind in _IN_THE_WAY:
        return title
    depth = about.depth_m if given(about.depth_m) else about.min_depth_m
    if not given(depth):
        return f"{title}: depth unknown"
    (clearance,), (squat,) = _clearances(ship, stretch, np.array([depth]), place)
    is_clear = clearance >= stretch.margin
    return "" if is_clear else f"{title}, {_charted(depth)}: {_keel_words(clearance, squat, stretch.margin)}"
