"""The passage plan: a route laid out for one ship, with her wheel-over points and its dangers."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.base.units import DEGREE, KNOT
from sim.geo import positions
from sim.harbour.bathymetry.shown import unsurveyed_of
from sim.harbour.geojson.features import WIDEST
from sim.harbour.model import Harbour
from sim.navigation.clearance import channel_gauge, deepest_draught
from sim.navigation.dangers import Danger, Stretch, obstacles_in, shoals_in
from sim.navigation.layout import SHARPEST_TURN, Layout, Turn
from sim.navigation.wheel_over import swing_for
from sim.setting import Setting
from sim.ship.model import Ship

USUAL_MARGIN = 0.05  # of her draught, to be kept under her keel where the route asks for nothing
_USUAL_SPEED, _LEAST_SPEED = 6 * KNOT, 2 * KNOT
_LEAST_SWING = 3 * DEGREE  # a smaller alteration is left to the helmsman
_LEAST_DEPTH = 1.2  # draughts, in which a turn is tried
_MOST_GAUGINGS = 60  # on one leg
_MOST_TURNS = 50  # that are sailed
_FITS = 0.98  # of a radius


class WheelOver(NamedTuple):
    at: int  # its waypoint
    along: float
    place: complex
    way: complex
    helm_deg: float  # to starboard
    to_waypoint: float


@dataclass(frozen=True)
class Passage:
    layout: Layout
    wheel_overs: list[WheelOver]
    dangers: list[Danger]  # in the order in which she comes to them
    remarks: list[str]  # on the route itself
    least_clearances: dict[int, float]  # of each leg that is on the chart, by its waypoint
    tide: float  # with which they were found


def usual_speed(ship: Ship, setting: Setting) -> float:
    """For a leg that gives none: that at which the exercise begins, if she has way on."""
    start = setting.start.speed_kn * KNOT
    return start if start >= _LEAST_SPEED else min(_USUAL_SPEED, ship.model.hull.service_speed)


def speed_to(layout: Layout, waypoint: int, ship: Ship, usual: float) -> float:
    """On the leg that arrives there."""
    planned = layout.route.waypoints[waypoint].speed_kn * KNOT
    return min(planned, ship.model.hull.service_speed) if planned else usual


def plan_passage(layout: Layout, ship: Ship, harbour: Harbour, speed: float, tides: tuple[float, float]) -> Passage:
    """`speed` is for legs that give none. Depths are taken at the lower of the `tides`, and bridges at the higher."""
    try:
        return _plan(layout, ship, harbour, speed, tides)
    except InputError as error:  # her model cannot be sailed so, which must not end a run or a debrief
        return Passage(layout, [], [], [f"The route could not be checked. {error}"], {}, tides[0])


def _plan(layout: Layout, ship: Ship, harbour: Harbour, speed: float, tides: tuple[float, float]) -> Passage:
    chart, corridors = _extent(harbour), layout.corridors()
    remarks = _off_the_chart(layout, harbour, chart, corridors)
    remarks += _unsurveyed(layout, harbour, corridors)
    remarks += [remark for turn in layout.turns for remark in _misfit(layout, turn)]
    turns = [turn for turn in layout.turns if _LEAST_SWING <= abs(turn.angle) <= SHARPEST_TURN]
    turns, wheel_overs = [turn for turn in turns if shapely.intersects_xy(chart, *_pair(turn.place))], []
    if len(turns) > _MOST_TURNS:
        remarks.append(f"Only its first {_MOST_TURNS} turns have wheel-over points. Divide it into shorter routes.")
    for turn in turns[:_MOST_TURNS]:
        depth = max(harbour.depth_at(*_pair(turn.place)) + tides[0], _LEAST_DEPTH * deepest_draught(ship))
        wheel_over, remark = _wheel_over(layout, turn, ship, speed_to(layout, turn.at, ship, speed), depth)
        if wheel_over:
            wheel_overs.append(wheel_over)
        if remark:
            remarks.append(remark)
    dangers, least = [], {}
    gauge = channel_gauge(ship, harbour, tides[0])
    for to, corridor in corridors.items():
        if not (charted := corridor.intersection(chart)).area:
            continue
        own_speed = speed_to(layout, to, ship, speed)
        stations = _stations(layout, to, chart, ship.hull.length)
        gauged = [(*_pair(place), gauge(place, way, own_speed)) for place, way in stations] or [(0.0, 0.0, 1.0)]
        margin = layout.route.waypoints[to].ukc_m or USUAL_MARGIN * deepest_draught(ship)
        stretch = Stretch(to, charted, own_speed, margin, *tides, np.array(gauged))
        shoals, least[to] = shoals_in(ship, harbour, stretch)
        found = [*shoals, *obstacles_in(ship, harbour, stretch)]
        dangers += sorted(found, key=lambda danger: abs(complex(danger.north, danger.east) - layout.places[to - 1]))
    return Passage(layout, wheel_overs, dangers, remarks, least, tides[0])


def _pair(place: complex) -> tuple[float, float]:
    return place.real, place.imag


def _extent(harbour: Harbour) -> Any:
    if not harbour.features:
        return shapely.box(-WIDEST, -WIDEST, WIDEST, WIDEST)
    return shapely.box(*shapely.total_bounds([f.shape for f in harbour.features if f.about.kind != "terrain"]))


def _stations(layout: Layout, to: int, chart: Any, gap: float) -> list[tuple[complex, complex]]:
    """Places and directions along the part of a leg that is on the chart."""
    pieces = np.flatnonzero(layout.to == to)
    line = shapely.LineString([_pair(point) for point in layout.points[pieces[0] : pieces[-1] + 2]])
    if not (charted := line.intersection(chart)).length or charted.geom_type == "GeometryCollection":
        return []
    runs = np.linspace(0, charted.length, min(math.ceil(charted.length / gap), _MOST_GAUGINGS) + 1)
    places = shapely.get_coordinates(shapely.line_interpolate_point(charted, runs)) @ (1, 1j)
    return [(complex(place), complex(way)) for place, way in zip(places, np.gradient(places), strict=True)]


def _unsurveyed(layout: Layout, harbour: Harbour, corridors: dict[int, Any]) -> list[str]:
    areas = [area.shape for area in unsurveyed_of(harbour)]
    if crossing := [to for to, corridor in corridors.items() if shapely.intersects(areas, corridor).any()]:
        more = f", with {len(crossing) - 1} more," if crossing[1:] else ""
        leg = layout.route.label(crossing[0])
        return [f"The leg to {leg}{more} crosses unsurveyed water, and is checked there against an assumed depth."]
    return []


def _off_the_chart(layout: Layout, harbour: Harbour, chart: Any, corridors: dict[int, Any]) -> list[str]:
    if not any(chart.intersects(corridor) for corridor in corridors.values()):
        nearest = min(range(len(layout.places)), key=lambda index: abs(layout.places[index]))
        own, origin = layout.route.waypoints[nearest], harbour.projection
        return [
            f"This route is nowhere on the chart of {harbour.name}, so nothing was checked. Its nearest waypoint, "
            f"{layout.route.label(nearest)}, is at {positions.position(own.lat, own.lon)}, and the chart is about "
            f"{positions.position(origin.lat, origin.lon)}. Is it the right route?"
        ]
    if off := [to for to, corridor in corridors.items() if not chart.covers(corridor)]:
        legs = f"The leg to {layout.route.label(off[0])}" + (f", with {len(off) - 1} more," if off[1:] else "")
        return [f"{legs} runs off the chart, and is not checked there."]
    return []


def _misfit(layout: Layout, turn: Turn) -> list[str]:
    name = layout.route.label(turn.at)
    if abs(turn.angle) > SHARPEST_TURN:
        return [f"At {name} the route doubles back, so it has no arc and no wheel-over. Add a waypoint for a turn."]
    if layout.route.waypoints[turn.at].radius_nm and turn.radius < _FITS * turn.asked:
        return [
            f"At {name} a radius of {positions.distance(turn.asked)} does not fit the legs, and "
            f"{positions.distance(turn.radius)} is used. Make it smaller, or the legs longer."
        ]
    return []


def _wheel_over(layout: Layout, turn: Turn, ship: Ship, speed: float, depth: float) -> tuple[WheelOver | None, str]:
    """And what is wrong with the turn, if anything."""
    name, swing = layout.route.label(turn.at), swing_for(ship, max(speed, _LEAST_SPEED), depth, turn.angle, turn.radius)
    if not swing:
        return None, f"At {name} her helm alone will not bring her round, so there is no wheel-over."
    to_waypoint = swing.lead + swing.radius * math.tan(abs(turn.angle) / 2)
    along = turn.begins + turn.tangent - to_waypoint
    wheel_over = WheelOver(turn.at, along, *layout.at(along), math.copysign(swing.helm_deg, turn.angle), to_waypoint)
    if _FITS * swing.radius > turn.radius:
        return wheel_over, (
            f"At {name} she cannot turn on {positions.distance(turn.radius)}: hard over, she needs "
            f"{positions.distance(swing.radius)}. Widen the turn, or plan on a kick ahead or tugs."
        )
    return wheel_over, ""
