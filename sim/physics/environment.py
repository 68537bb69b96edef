"""What shares the water with her, as the step sees it: the tide, the tugs and the traffic. None of it changes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from sim import setting as file
from sim.base.kernel import Floats, clamp, kernel, mix
from sim.base.kernel_records import Record, frozen, table
from sim.base.units import KNOT, TONNE_FORCE
from sim.setting import Setting
from sim.ship.model import Ship

_MOST_ROUTE_POINTS = 4000
_MIDSHIP_COEFFICIENT = 0.97


class Tide(Record):
    mean: float
    amplitude: float
    frequency: float
    high_water: float


class Tug(Record):
    end: float  # +1 forward, -1 aft
    bollard_pull: float
    lead_x: float  # where her line is made fast
    push_x: float
    making_fast: float  # seconds


class TrafficShip(Record):
    length: float
    beam: float
    midship_area: float
    speed: float
    start: float
    first: int  # her rows of the routes, which are evenly spaced along the way
    last: int
    spacing: float


class Environment(NamedTuple):
    tide: Tide
    tugs: Sequence[Tug]
    traffic: Sequence[TrafficShip]
    routes: Floats  # north, east and heading


class Whereabouts(NamedTuple):
    north: float
    east: float
    heading: float
    speed: float


@kernel
def tide_height(tide: Tide, time: float) -> float:
    return tide.mean + tide.amplitude * math.cos(tide.frequency * (time - tide.high_water))


@kernel
def tidal_stream(tide: Tide, time: float) -> float:
    """As a share of the charted rate: 1 at half flood, 0 at high and low water, and -1 at half ebb."""
    return -math.sin(tide.frequency * (time - tide.high_water)) if tide.amplitude > 0 else 0.0


@kernel
def whereabouts(vessel: TrafficShip, routes: Floats, time: float) -> Whereabouts:
    run = (time - vessel.start) * vessel.speed / vessel.spacing
    place = clamp(run, 0.0, vessel.last - vessel.first - 1e-9)
    a, b, share = routes[vessel.first + int(place)], routes[vessel.first + int(place) + 1], place % 1
    speed = vessel.speed if place == run else 0.0
    return Whereabouts(mix(a[0], b[0], share), mix(a[1], b[1], share), mix(a[2], b[2], share), speed)


def _route(other: file.Traffic) -> tuple[Floats, float]:
    """Evenly spaced points with the corners rounded off, and their spacing."""
    line = shapely.LineString(other.route * 2 if len(other.route) == 1 else other.route)
    if line.length == 0:
        return np.array([(*other.route[0], math.radians(other.heading_deg))] * 2), 1.0
    along = np.linspace(0, line.length, min(int(20 * line.length / other.length_m) + 2, _MOST_ROUTE_POINTS))
    points = shapely.get_coordinates(shapely.line_interpolate_point(line, along))
    reach = min(int(1.5 * other.length_m / along[1]), len(points) - 1)
    padded = np.pad(points, ((reach, reach), (0, 0)), "reflect", reflect_type="odd")
    points = np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1, axis=0).mean(axis=-1)
    sailed = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    even = np.linspace(0, sailed[-1], len(points))
    north, east = (np.interp(even, sailed, column) for column in points.T)
    return np.column_stack([north, east, np.unwrap(np.arctan2(np.gradient(east), np.gradient(north)))]), even[1] or 1.0


def environment_of(ship: Ship, setting: Setting) -> Environment:
    length, routes, traffic = ship.description.hull.length_overall_m, np.zeros((0, 3)), list[TrafficShip]()
    for other in setting.traffic:
        rows, spacing = _route(other)
        vessel = TrafficShip(
            length=other.length_m,
            beam=other.beam,
            midship_area=_MIDSHIP_COEFFICIENT * other.beam * other.draught,
            speed=other.speed_kn * KNOT * (len(set(other.route)) > 1),
            start=other.start_s,
            first=len(routes),
            last=len(routes) + len(rows) - 1,
            spacing=spacing,
        )
        routes, traffic = np.concatenate([routes, rows]), [*traffic, vessel]
    tugs = [
        Tug(
            end=(end := 1.0 if tug.station.endswith("forward") else -1.0),
            bollard_pull=tug.bollard_pull_t * TONNE_FORCE,
            lead_x=end * length * (0.42 if tug.station.startswith("second") else 0.49),
            push_x=end * length * (0.17 if tug.station.startswith("second") else 0.3),
            making_fast=tug.making_fast_s,
        )
        for tug in setting.tugs
    ]
    tide = setting.tide
    return Environment(
        Tide(
            mean=tide.height_m,
            amplitude=tide.range_m / 2,
            frequency=2 * math.pi / (3600 * tide.period_h),
            high_water=tide.high_water_s,
        ),
        table(Tug, tugs, frozen=True),
        table(TrafficShip, traffic, frozen=True),
        frozen(routes),
    )
