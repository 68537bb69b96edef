"""This module lays a route on a harbour's chart: its legs, the arcs that join them, and the corridor about both.

A place is a complex number here: north, and east as the imaginary part. So a positive angle is to starboard.
"""

import cmath
import itertools
import math
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.base.units import DEGREE, MILE, compass_degrees, signed_degrees
from sim.geo.projection import Projection
from sim.geo.route import FARTHEST_LAT, Route, Waypoint

USUAL_RADIUS, USUAL_SIDE = 4.0, 0.5  # ship lengths, where the route gives none
SHARPEST_TURN = 170 * DEGREE  # beyond it she turns short round, and no arc is drawn
_LEAST_TURN = 0.5 * DEGREE
_ARC_STEP = 3 * DEGREE
_SHORTEST = 0.01  # metres; two points that are closer are one
_CIRCLE_STEP, _MOST_CIRCLE_STEPS = 10 / 60 * DEGREE, 40  # in which a great circle is drawn


class RouteLeg(NamedTuple):
    to: int  # the waypoint at which it arrives
    middle: complex
    course_deg: float  # on which it sets out
    length: float  # between its waypoints
    port: float
    starboard: float


class RouteTurn(NamedTuple):
    at: int  # its waypoint
    place: complex
    arriving: complex  # the direction, of length 1
    angle: float
    radius: float  # as drawn, which is less than was asked for if the legs are too short
    asked: float
    begins: float  # how far along the route

    @property
    def tangent(self) -> float:
        """Return the distance from the start of the arc to its waypoint."""
        return self.radius * math.tan(abs(self.angle) / 2)


class RouteProgress(NamedTuple):
    to: int  # the waypoint of the leg that she is on
    along: float  # negative before the start, and more than the route's length after its end
    across: float  # to starboard
    course_deg: float  # of the route there
    is_outside: bool  # of the corridor's sides


class _Corner(NamedTuple):
    place: complex
    to: int
    is_waypoint: bool  # or else it only bends a great circle


class RouteLayout:
    """A layout is a route in metres, for a ship of one length. It has no legs if all its waypoints coincide."""

    def __init__(self, route: Route, projection: Projection, ship_length: float) -> None:
        self.route, self._projection, self._ship_length = route, projection, ship_length
        corners = _corners(route, projection)
        self.places = [corner.place for corner in corners if corner.is_waypoint]
        corners = [corners[0], *(b for a, b in itertools.pairwise(corners) if abs(b.place - a.place) > _SHORTEST)]
        self.legs = self._legs(corners)
        turns = self._turns(corners)
        points, to, firsts = _centre_line(corners, turns)
        self.points, self.to = np.array(points), np.array(to[1:], int)  # `to` has one entry for each piece
        runs = np.diff(self.points)
        self._spans = np.abs(runs)
        self._ways = runs / self._spans
        self.along = np.concatenate([[0.0], np.cumsum(self._true_lengths(self.points))])
        self.length = float(self.along[-1])
        self.turns = [turn._replace(begins=float(self.along[firsts[index]])) for index, turn in turns.items()]
        self._leg_to = {leg.to: leg for leg in self.legs}
        self._port, self._starboard = np.array([self.sides(index) for index in self.to]).reshape(-1, 2).T

    def sides(self, index: int) -> tuple[float, float]:
        """Return the corridor's width to port and to starboard, on the leg that arrives at a waypoint."""
        waypoint, usual = self.route.waypoints[index], USUAL_SIDE * self._ship_length
        return waypoint.port_nm * MILE or usual, waypoint.starboard_nm * MILE or usual

    def radius(self, index: int) -> float:
        return self.route.waypoints[index].radius_nm * MILE or USUAL_RADIUS * self._ship_length

    def leg_to(self, index: int) -> RouteLeg:
        return self._leg_to[index]

    def at(self, along: float) -> tuple[complex, complex]:
        """Return the place and the direction at a distance along it. The first and last legs run on beyond its ends."""
        piece = min(max(int(np.searchsorted(self.along, along)) - 1, 0), len(self.to) - 1)
        share = (along - self.along[piece]) / (self.along[piece + 1] - self.along[piece])
        return complex(self.points[piece] + share * self._spans[piece] * self._ways[piece]), complex(self._ways[piece])

    def progress(self, north: float, east: float, heading_deg: float) -> RouteProgress:
        """Return where she is on the nearest part of the route, or, where it doubles back, the part she heads along."""
        relative = (complex(north, east) - self.points[:-1]) / self._ways
        abreast = np.minimum(np.maximum(relative.real, 0.0), self._spans)
        off = np.abs(relative - abreast)
        near = off <= off.min() + self._port + self._starboard
        misalignment = 1 - (self._ways * cmath.rect(1, -heading_deg * DEGREE)).real
        is_abreast = near & (abreast == relative.real) & (misalignment < 0.5)
        piece = int(off.argmin())
        if misalignment[piece] >= 0.5 and is_abreast.any():
            piece = int(np.where(is_abreast, off, np.inf).argmin())
        ahead, across = float(relative[piece].real), float(relative[piece].imag)
        is_beyond = (piece == 0 and ahead < 0) or (piece == len(off) - 1 and ahead > self._spans[piece])
        if not is_beyond:
            ahead, across = float(abreast[piece]), math.copysign(off[piece], across)
        along = self.along[piece] + ahead / self._spans[piece] * (self.along[piece + 1] - self.along[piece])
        is_outside = not -self._port[piece] <= across <= self._starboard[piece]
        course_deg = compass_degrees(cmath.phase(self._ways[piece]))
        return RouteProgress(int(self.to[piece]), float(along), across, course_deg, is_outside)

    def edges(self) -> list[Any]:
        """Return the corridor's port and starboard sides, as two lines."""
        ends, abeam = np.column_stack([self.points[:-1], self.points[1:]]), 1j * self._ways
        return [(ends + (abeam * width)[:, None]).ravel() for width in (-self._port, self._starboard)]

    def corridors(self) -> dict[int, Any]:
        """Return each leg's corridor as a Shapely shape, by the waypoint at which the leg arrives."""
        port, starboard = -1j * self._ways * self._port, 1j * self._ways * self._starboard
        starts, ends = self.points[:-1], self.points[1:]
        following = np.append(self._ways[1:], self._ways[-1:]) / self._ways  # turns its end to meet the next piece
        corners = [starts + port, starts + starboard, ends + port, ends + starboard]
        corners += [ends + port * following, ends + starboard * following]
        pieces = shapely.convex_hull(shapely.multipoints(as_rows(np.column_stack(corners))))
        pieces = shapely.buffer(pieces, _SHORTEST, quad_segs=1)  # so that no crack is left between them
        return {leg.to: shapely.union_all(pieces[self.to == leg.to]) for leg in self.legs}

    def _true_lengths(self, points: Any) -> NDArray[np.float64]:
        """Return the lengths of the rhumb lines between points. The chart is true to scale only at its own latitude."""
        shares = (np.arange(8) + 0.5) / 8
        norths = points[:-1, None].real + np.diff(points).real[:, None] * shares
        return np.abs(np.diff(points)) * self._projection.metres_per_unit(norths).mean(axis=1)

    def _legs(self, corners: list[_Corner]) -> list[RouteLeg]:
        places, legs = np.array([corner.place for corner in corners]), []
        lengths = self._true_lengths(places)
        for to, group in itertools.groupby(range(len(lengths)), lambda piece: corners[piece + 1].to):
            pieces = list(group)
            first, middle = pieces[0], pieces[len(pieces) // 2]
            course = compass_degrees(cmath.phase(places[first + 1] - places[first]))
            halfway = complex(places[middle : middle + 2].mean())
            legs.append(RouteLeg(to, halfway, course, float(lengths[pieces].sum()), *self.sides(to)))
        return legs

    def _turns(self, corners: list[_Corner]) -> dict[int, RouteTurn]:
        """Return the turn at each corner. Two arcs that need more than the leg between them share it in proportion."""
        runs, turns = [b.place - a.place for a, b in itertools.pairwise(corners)], {}
        for index, corner in enumerate(corners[1:-1], 1):
            angle, arriving = cmath.phase(runs[index] / runs[index - 1]), runs[index - 1] / abs(runs[index - 1])
            if corner.is_waypoint and abs(angle) >= _LEAST_TURN:
                asked = self.radius(corner.to)
                radius = asked if abs(angle) <= SHARPEST_TURN else 0.0
                turns[index] = RouteTurn(corner.to, corner.place, arriving, angle, radius, asked, 0.0)
        needs = [turns[index].tangent if index in turns else 0.0 for index in range(len(corners))]
        room = [abs(run) / max(needs[index] + needs[index + 1], abs(run)) for index, run in enumerate(runs)]
        return {i: turn._replace(radius=turn.radius * min(room[i - 1], room[i])) for i, turn in turns.items()}


def as_rows(places: Any) -> NDArray[np.float64]:
    """Return complex places as an array with north and east along the last axis."""
    return np.stack([np.real(places), np.imag(places)], axis=-1)


def _centre_line(
    corners: list[_Corner], turns: dict[int, RouteTurn]
) -> tuple[list[complex], list[int], dict[int, int]]:
    """Return the route's points, the waypoint that she makes for on the way to each, and each turn's first point."""
    points, to, firsts = [corners[0].place], [0], {}

    def add(point: complex, waypoint: int) -> None:
        if abs(point - points[-1]) > _SHORTEST / 2:
            points.append(point)
            to.append(waypoint)

    for index, corner in enumerate(corners[1:], 1):
        if not (turn := turns.get(index)):
            add(corner.place, corner.to)
            continue
        start = turn.place - turn.tangent * turn.arriving
        add(start, corner.to)
        firsts[index] = len(points) - 1
        centre = start + 1j * math.copysign(turn.radius, turn.angle) * turn.arriving
        steps = 2 * math.ceil(abs(turn.angle) / _ARC_STEP / 2)
        for step in range(1, steps + 1):
            point = centre + (start - centre) * cmath.rect(1, turn.angle * step / steps)
            add(point, corner.to if 2 * step <= steps else corners[index + 1].to)
    return points, to, firsts


def _corners(route: Route, projection: Projection) -> list[_Corner]:
    """Project the route. Each leg goes the short way round the earth, counted from the waypoint nearest the harbour."""
    rows = [(route.waypoints[0].lat, route.waypoints[0].lon, 0, True)]
    for index, (start, end) in enumerate(itertools.pairwise(route.waypoints), 1):
        rows += [(lat, lon, index, False) for lat, lon in (_great_circle(start, end) if end.great_circle else ())]
        rows.append((end.lat, end.lon, index, True))
    lat, lon = np.array([row[:2] for row in rows]).T
    north, east = projection.to_metres(lat, lon).T
    nearest, run = int(np.hypot(north, east).argmin()), np.unwrap(lon, period=360)
    per_degree = projection.to_metres(projection.lat, projection.lon + 1)[1]
    east = (run - run[nearest] + signed_degrees(lon[nearest] - projection.lon)) * per_degree
    return [_Corner(complex(n, e), *row[2:]) for n, e, row in zip(north, east, rows, strict=True)]


def _great_circle(start: Waypoint, end: Waypoint) -> list[tuple[float, float]]:
    """Return latitudes and longitudes between two waypoints, on a sphere."""
    lat, lon = np.radians([(start.lat, end.lat), (start.lon, end.lon)])
    one, other = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    angle = math.acos(min(max(one @ other, -1.0), 1.0))
    shares = np.linspace(0, 1, min(int(angle / _CIRCLE_STEP), _MOST_CIRCLE_STEPS) + 2)[1:-1, None]
    x, y, z = (np.sin((1 - shares) * angle) * one + np.sin(shares * angle) * other).T
    lats = np.clip(np.degrees(np.arctan2(z, np.hypot(x, y))), -FARTHEST_LAT, FARTHEST_LAT)
    return list(zip(lats.tolist(), np.degrees(np.arctan2(y, x)).tolist(), strict=True))
