"""This module finds her under-keel clearance, and what lies in a leg's corridor that she cannot pass."""

import cmath
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.base.kernel import Floats
from sim.files.schema import is_given
from sim.harbour.bathymetry.bottom import nearest_nodes
from sim.harbour.geojson.features import Feature
from sim.harbour.model import Harbour
from sim.harbour.structures import bridge_clearance, footprint
from sim.navigation.layout import as_rows
from sim.physics.forces.squat import squat
from sim.setting import Setting, Tide
from sim.ship.model import Ship
from sim.simulation import Simulation

_SQUAT_DEPTHS = np.geomspace(1, 100, 40)  # draughts, between which her squat is interpolated
_IN_THE_WAY = ("land", "quay", "dolphin", "beacon", "buoy")
_WIDEST_POINT = 200.0  # metres: the greatest radius of a structure that is charted as a point
_MOST_SOUNDINGS = 400_000  # over the box that holds one stretch of corridor
_SAME_SHOAL = 50.0  # metres; patches that are closer are listed as one


def deepest_draught(ship: Ship) -> float:
    """Return the greater of her draughts fore and aft."""
    hull = ship.description.hull
    return max(hull.draught_fore_m, hull.draught_aft_m)


def open_water_squat(ship: Ship, speed: float, water: float) -> float:
    """Return her squat at the end that sinks more, with no banks near."""
    return float(max(squat(ship.model.hull, speed, max(water, ship.model.hull.draught), 1.0)))


def _open_water_squats(ship: Ship, speed: float, water: Floats) -> Floats:
    depths = _SQUAT_DEPTHS * ship.model.hull.draught
    return np.interp(water, depths, [open_water_squat(ship, speed, depth) for depth in depths])


def bank_squat_gauge(ship: Ship, harbour: Harbour, tide: float) -> Callable[[complex, complex, float], float]:
    """Return a function that gives the factor by which banks raise her squat, at a place, direction and speed.

    It puts her there in a simulation, so that the check and the ship cannot disagree.
    """
    simulation = Simulation(ship, harbour, Setting(tide=Tide(height_m=tide)))
    body, water = simulation.live.body, simulation.live.water

    def factor(place: complex, way: complex, speed: float) -> float:
        depth, land = nearest_nodes(harbour.waters.bottom, as_rows([place]))
        if land[0] or depth[0] + tide <= deepest_draught(ship):
            return 1.0
        body.north, body.east, body.heading = place.real, place.imag, cmath.phase(way)
        body.u, body.v = speed, 0.0
        simulation.resurvey()
        in_the_open = open_water_squat(ship, simulation.state().u_ms, water.depth)
        return max(max(water.squat_bow, water.squat_stern) / in_the_open, 1.0) if in_the_open else 1.0

    return factor


class Danger(NamedTuple):
    kind: str  # shoal, hazard, or the kind of the harbour's feature
    text: str
    to: int  # the waypoint of its leg
    north: float
    east: float
    shape: Any  # the part of it that is in the corridor


class Stretch(NamedTuple):
    """A stretch is the part of one leg's corridor that is on the chart, with the conditions in which she sails it."""

    to: int
    shape: Any
    speed: float
    margin: float  # that she must keep under her keel
    low_tide: float
    high_tide: float
    squat_factors: NDArray[np.float64]  # rows of north, east, and the factor by which the banks raise her squat there


def _clearances(
    ship: Ship, stretch: Stretch, depths: NDArray[np.float64], places: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return her under-keel clearance and her squat at each place."""
    water, factors, nearest = depths + stretch.low_tide, np.ones(len(places)), np.full(len(places), np.inf)
    for north, east, factor in stretch.squat_factors:
        away = (places[:, 0] - north) ** 2 + (places[:, 1] - east) ** 2
        factors[away < nearest] = factor
        nearest = np.minimum(nearest, away)
    squats = _open_water_squats(ship, stretch.speed, water) * factors
    return water - deepest_draught(ship) - squats, squats


def shoals_in(ship: Ship, harbour: Harbour, stretch: Stretch) -> tuple[list[Danger], float]:
    """Return the shoals in a stretch, and her least clearance, which is infinite if it is all land."""
    places, cell = _nodes_within(harbour, stretch.shape)
    depths, land = nearest_nodes(harbour.waters.bottom, places)
    places, depths = places[land == 0], depths[land == 0].astype(float)
    if not len(places):
        return [], math.inf
    clearances, squats = _clearances(ship, stretch, depths, places)
    shoal, dangers = np.flatnonzero(clearances < stretch.margin), []
    for patch in _patches(places[shoal], cell):
        inside = shoal[shapely.intersects_xy(patch, *places[shoal].T)]
        worst = inside[np.lexsort((depths[inside], clearances[inside]))[0]]
        clearance = _clearance_text(clearances[worst], squats[worst], stretch.margin)
        text = f"Shoal, {_depth_text(depths[worst])}: {clearance}"
        north, east = places[worst].tolist()
        dangers.append(Danger("shoal", text, stretch.to, north, east, patch.intersection(stretch.shape)))
    return dangers, float(clearances.min())


def _depth_text(depth: float) -> str:
    return f"{depth:.1f} m" if depth >= 0 else f"dries {-depth:.1f} m"


def _clearance_text(clearance: float, squat: float, margin: float) -> str:
    if clearance < 0:
        return f"{-clearance:.1f} m too little, with {squat:.1f} m of squat"
    return f"{clearance:.2f} m under her keel with {squat:.1f} m of squat, and she needs {margin:.2f}"


def _nodes_within(harbour: Harbour, shape: Any) -> tuple[NDArray[np.float64], float]:
    """Return the nodes of the bottom's mesh whose cells reach into a shape, and the gap between them."""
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
    """Return the patches of ground that some nodes cover. The nodes must be given row by row."""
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
        if text := _danger_text(ship, feature, stretch, place):
            kind = "hazard" if feature.about.hazard else feature.about.kind
            yield Danger(kind, text, stretch.to, float(place[0, 0]), float(place[0, 1]), inside)


def _danger_text(ship: Ship, feature: Feature, stretch: Stretch, place: NDArray[np.float64]) -> str:
    about = feature.about
    kind = about.hazard or about.kind
    title = about.name
    if kind.lower() not in title.lower():
        title = ", ".join(filter(None, (kind.capitalize(), about.name)))
    if about.kind == "bridge":
        headroom = bridge_clearance(about) - stretch.high_tide
        height = ship.model.hull.air_draught
        return f"{title}: {headroom:.1f} m of headroom, and she stands {height:.1f}" if headroom < height else ""
    if about.kind in _IN_THE_WAY:
        return title
    depth = about.depth_m if is_given(about.depth_m) else about.min_depth_m
    if not is_given(depth):
        return f"{title}: depth unknown"
    (clearance,), (squat,) = _clearances(ship, stretch, np.array([depth]), place)
    is_clear = clearance >= stretch.margin
    return "" if is_clear else f"{title}, {_depth_text(depth)}: {_clearance_text(clearance, squat, stretch.margin)}"
