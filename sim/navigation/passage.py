"""This module makes a passage plan: a route laid out for one ship, with her wheel-over points and its dangers.

Each wheel-over point is found by sailing her own model round the turn in calm water, with less helm each time.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.base.units import DEGREE, KNOT, TICK
from sim.geo import formatting
from sim.harbour.bathymetry.charted import unsurveyed_areas
from sim.harbour.geojson.features import WIDEST
from sim.harbour.model import Harbour, open_water
from sim.navigation.dangers import Danger, Stretch, bank_squat_gauge, deepest_draught, obstacles_in, shoals_in
from sim.navigation.layout import SHARPEST_TURN, RouteLayout, RouteTurn
from sim.orders.crew.wheelhouse import hard_over
from sim.setting import Setting, Start
from sim.ship.model import Ship
from sim.simulation import Simulation

_HELMS = (1.0, 0.7, 0.5, 0.35, 0.25, 0.17, 0.11, 0.06, 0.03)  # shares of hard over, tried in turn
_LOOK_EVERY, _FARTHEST = 0.2, 80  # ship lengths
_LONGEST_STEP, _STEP_PER_METRE = 0.1, 0.001  # seconds; a long ship answers slowly
USUAL_MARGIN = 0.05  # of her draught, to be kept under her keel where the route asks for nothing
_USUAL_SPEED, _LEAST_SPEED = 6 * KNOT, 2 * KNOT
_LEAST_SWING = 3 * DEGREE  # a smaller alteration is left to the helmsman
_LEAST_DEPTH = 1.2  # draughts, in which a turn is tried
_MOST_STATIONS = 60  # on one leg
_MOST_TURNS = 50  # that are sailed
_RADIUS_TOLERANCE = 0.98  # of a radius


class WheelOver(NamedTuple):
    at: int  # its waypoint
    along: float
    place: complex
    way: complex
    helm_deg: float  # to starboard
    to_waypoint: float


@dataclass(frozen=True)
class PassagePlan:
    """A passage plan holds what was found by checking a route for one ship at one tide."""

    layout: RouteLayout
    wheel_overs: list[WheelOver]
    dangers: list[Danger]  # in the order in which she comes to them
    remarks: list[str]  # on the route itself
    least_clearances: dict[int, float]  # of each leg that is on the chart, by its waypoint
    tide: float  # with which they were found


def usual_speed(ship: Ship, setting: Setting) -> float:
    """Return the speed for a leg that gives none, which is her speed at the start if she has way on."""
    start = setting.start.speed_kn * KNOT
    return start if start >= _LEAST_SPEED else min(_USUAL_SPEED, ship.model.hull.service_speed)


def speed_to(layout: RouteLayout, waypoint: int, ship: Ship, usual: float) -> float:
    """Return her speed on the leg that arrives at a waypoint."""
    planned = layout.route.waypoints[waypoint].speed_kn * KNOT
    return min(planned, ship.model.hull.service_speed) if planned else usual


def plan_passage(
    layout: RouteLayout, ship: Ship, harbour: Harbour, speed: float, tides: tuple[float, float]
) -> PassagePlan:
    """Check a route: depths at the lower of the `tides`, bridges at the higher. `speed` is for legs that give none."""
    try:
        return _plan(layout, ship, harbour, speed, tides)
    except InputError as error:  # her model cannot be sailed so, which must not end a run or a debrief
        return PassagePlan(layout, [], [], [f"The route could not be checked. {error}"], {}, tides[0])


def _plan(layout: RouteLayout, ship: Ship, harbour: Harbour, speed: float, tides: tuple[float, float]) -> PassagePlan:
    chart, corridors = _extent(harbour), layout.corridors()
    remarks = _off_chart_remarks(layout, harbour, chart, corridors)
    remarks += _unsurveyed_remarks(layout, harbour, corridors)
    remarks += [remark for turn in layout.turns for remark in _turn_remarks(layout, turn)]
    turns = [turn for turn in layout.turns if _LEAST_SWING <= abs(turn.angle) <= SHARPEST_TURN]
    turns, wheel_overs = [turn for turn in turns if shapely.intersects_xy(chart, *_north_east(turn.place))], []
    if len(turns) > _MOST_TURNS:
        remarks.append(f"Only its first {_MOST_TURNS} turns have wheel-over points. Divide it into shorter routes.")
    for turn in turns[:_MOST_TURNS]:
        depth = max(harbour.depth_at(*_north_east(turn.place)) + tides[0], _LEAST_DEPTH * deepest_draught(ship))
        wheel_over, remark = _wheel_over(layout, turn, ship, speed_to(layout, turn.at, ship, speed), depth)
        if wheel_over:
            wheel_overs.append(wheel_over)
        if remark:
            remarks.append(remark)
    dangers, least = [], {}
    gauge = bank_squat_gauge(ship, harbour, tides[0])
    for to, corridor in corridors.items():
        if not (charted := corridor.intersection(chart)).area:
            continue
        own_speed = speed_to(layout, to, ship, speed)
        stations = _stations(layout, to, chart, ship.hull.length)
        gauged = [(*_north_east(place), gauge(place, way, own_speed)) for place, way in stations] or [(0.0, 0.0, 1.0)]
        margin = layout.route.waypoints[to].ukc_m or USUAL_MARGIN * deepest_draught(ship)
        stretch = Stretch(to, charted, own_speed, margin, *tides, np.array(gauged))
        shoals, least[to] = shoals_in(ship, harbour, stretch)
        found = [*shoals, *obstacles_in(ship, harbour, stretch)]
        dangers += sorted(found, key=lambda danger: abs(complex(danger.north, danger.east) - layout.places[to - 1]))
    return PassagePlan(layout, wheel_overs, dangers, remarks, least, tides[0])


def _north_east(place: complex) -> tuple[float, float]:
    return place.real, place.imag


def _extent(harbour: Harbour) -> Any:
    if not harbour.features:
        return shapely.box(-WIDEST, -WIDEST, WIDEST, WIDEST)
    return shapely.box(*shapely.total_bounds([f.shape for f in harbour.features if f.about.kind != "terrain"]))


def _stations(layout: RouteLayout, to: int, chart: Any, gap: float) -> list[tuple[complex, complex]]:
    """Return places and directions along the part of a leg that is on the chart."""
    pieces = np.flatnonzero(layout.to == to)
    line = shapely.LineString([_north_east(point) for point in layout.points[pieces[0] : pieces[-1] + 2]])
    if not (charted := line.intersection(chart)).length or charted.geom_type == "GeometryCollection":
        return []
    runs = np.linspace(0, charted.length, min(math.ceil(charted.length / gap), _MOST_STATIONS) + 1)
    places = shapely.get_coordinates(shapely.line_interpolate_point(charted, runs)) @ (1, 1j)
    return [(complex(place), complex(way)) for place, way in zip(places, np.gradient(places), strict=True)]


def _unsurveyed_remarks(layout: RouteLayout, harbour: Harbour, corridors: dict[int, Any]) -> list[str]:
    areas = [area.shape for area in unsurveyed_areas(harbour)]
    if crossing := [to for to, corridor in corridors.items() if shapely.intersects(areas, corridor).any()]:
        more = f", with {len(crossing) - 1} more," if crossing[1:] else ""
        leg = layout.route.label(crossing[0])
        return [f"The leg to {leg}{more} crosses unsurveyed water, and is checked there against an assumed depth."]
    return []


def _off_chart_remarks(layout: RouteLayout, harbour: Harbour, chart: Any, corridors: dict[int, Any]) -> list[str]:
    if not any(chart.intersects(corridor) for corridor in corridors.values()):
        nearest = min(range(len(layout.places)), key=lambda index: abs(layout.places[index]))
        waypoint, origin = layout.route.waypoints[nearest], harbour.projection
        return [
            f"This route is nowhere on the chart of {harbour.name}, so nothing was checked. Its nearest waypoint, "
            f"{layout.route.label(nearest)}, is at {formatting.position(waypoint.lat, waypoint.lon)}, and the chart "
            f"is about {formatting.position(origin.lat, origin.lon)}. Is it the right route?"
        ]
    if off := [to for to, corridor in corridors.items() if not chart.covers(corridor)]:
        legs = f"The leg to {layout.route.label(off[0])}" + (f", with {len(off) - 1} more," if off[1:] else "")
        return [f"{legs} runs off the chart, and is not checked there."]
    return []


def _turn_remarks(layout: RouteLayout, turn: RouteTurn) -> list[str]:
    name = layout.route.label(turn.at)
    if abs(turn.angle) > SHARPEST_TURN:
        return [f"At {name} the route doubles back, so it has no arc and no wheel-over. Add a waypoint for a turn."]
    if layout.route.waypoints[turn.at].radius_nm and turn.radius < _RADIUS_TOLERANCE * turn.asked:
        return [
            f"At {name} a radius of {formatting.distance(turn.asked)} does not fit the legs, and "
            f"{formatting.distance(turn.radius)} is used. Make it smaller, or the legs longer."
        ]
    return []


def _wheel_over(
    layout: RouteLayout, turn: RouteTurn, ship: Ship, speed: float, depth: float
) -> tuple[WheelOver | None, str]:
    """Return the wheel-over point of a turn, and a remark if anything is wrong with the turn."""
    name = layout.route.label(turn.at)
    trial = _find_turn(ship, max(speed, _LEAST_SPEED), depth, turn.angle, turn.radius)
    if not trial:
        return None, f"At {name} her helm alone will not bring her round, so there is no wheel-over."
    to_waypoint = trial.lead + trial.radius * math.tan(abs(turn.angle) / 2)
    along = turn.begins + turn.tangent - to_waypoint
    wheel_over = WheelOver(turn.at, along, *layout.at(along), math.copysign(trial.helm_deg, turn.angle), to_waypoint)
    if _RADIUS_TOLERANCE * trial.radius > turn.radius:
        return wheel_over, (
            f"At {name} she cannot turn on {formatting.distance(turn.radius)}: hard over, she needs "
            f"{formatting.distance(trial.radius)}. Widen the turn, or plan on a kick ahead or tugs."
        )
    return wheel_over, ""


class _TrialTurn(NamedTuple):
    """A trial turn is sailed under one helm, from the order until she makes good the new course."""

    helm_deg: float
    radius: float  # of the arc that has the same transfer
    lead: float  # how far before that arc the order was given


@functools.lru_cache(maxsize=256)  # moving one waypoint changes only three turns
def _find_turn(ship: Ship, speed: float, depth: float, angle: float, radius: float) -> _TrialTurn | None:
    """Return the turn that ends on the new leg where the arc does, or else her tightest; None if she will not turn."""
    if not (len(ship.model.rudders) or any(screw.steerable for screw in ship.model.propellers)):
        return None
    simulation = Simulation(ship, open_water(depth), Setting(start=Start(speed_kn=speed / KNOT)))
    simulation.step = min(max(_STEP_PER_METRE * ship.hull.length, TICK), _LONGEST_STEP)
    steady, tighter = simulation.save(), None
    for share in _HELMS:
        simulation.restore(steady)
        trial = _sail_turn(simulation, share * hard_over(ship), speed, angle)
        if not trial:
            break
        if trial.radius < radius:
            tighter = trial
            continue
        if not tighter:
            return trial
        between = (radius - tighter.radius) / (trial.radius - tighter.radius)
        simulation.restore(steady)
        helm_deg = tighter.helm_deg * (trial.helm_deg / tighter.helm_deg) ** between
        trial = _sail_turn(simulation, helm_deg, speed, angle) or trial
        # The small error in its radius is moved into its lead, so that she still comes onto the leg.
        return _TrialTurn(trial.helm_deg, radius, trial.lead + (trial.radius - radius) * math.tan(abs(angle) / 2))
    return tighter and tighter._replace(radius=radius)  # a wider arc is steered with less helm, after the same lag


def _sail_turn(simulation: Simulation, helm_deg: float, speed: float, angle: float) -> _TrialTurn | None:
    side, turn, body = math.copysign(1, angle), abs(angle), simulation.live.body
    simulation.order(f"{'starboard' if side > 0 else 'port'} {helm_deg:g}")
    ticks = max(round(_LOOK_EVERY * simulation.ship.hull.length / speed / simulation.step), 1)
    before = (0.0, 0.0, 0.0)
    for _ in range(round(_FARTHEST / _LOOK_EVERY)):
        simulation.advance(ticks)
        now = (side * (body.heading + math.atan2(body.v, body.u)), body.north, side * body.east)
        if now[0] >= turn:
            advance, transfer = (float(np.interp(turn, (before[0], now[0]), (before[i], now[i]))) for i in (1, 2))
            radius = transfer / (1 - math.cos(turn))
            return _TrialTurn(helm_deg, radius, advance - radius * math.sin(turn))
        before = now
    return None
