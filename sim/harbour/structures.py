"""This module describes what a ship can hit or lie alongside: walls, their fenders, and berths."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.base.kernel import clamp, kernel
from sim.base.kernel_records import Record, frozen_array
from sim.files.schema import is_given
from sim.geo.grid import SquareMesh, mesh_over
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.properties import Properties

_STROKE_AT_100_M = 0.9  # our estimate, which makes it 1.6 m for the largest tankers
_NorthEast = tuple[float, float]
LONGEST_WALL = 40.0
SQUARE = 100.0
_USUAL_RADII = {"dolphin": 4.0, "fender": 0.8, "buoy": 1.3, "beacon": 1.0}
SOLID = ("land", "quay", "dolphin", "fender")
_OBSTACLES = (*SOLID, "beacon", "bridge")
_USUAL_CLEARANCE = 12.0  # under a bridge that gives none
_CORNER_COSINE = np.cos(np.radians(5))


class Wall(Record):
    """A wall is one short straight piece of the outline of anything that a ship can hit."""

    north: float
    east: float
    to_north: float  # from its start to its end
    to_east: float
    feature: int
    solid: bool  # a buoy gives way
    headroom: float  # above chart datum, under a bridge; nothing else has any
    watertight: bool  # the water goes round a dolphin, and under a quay on piles
    corner: bool  # at its start


class Walls(NamedTuple):
    """The walls of a harbour are sorted into squares, so that those near a ship are found quickly."""

    mesh: SquareMesh
    first: NDArray[np.int32]  # [row, column]: the first wall whose middle is in that square; one column to spare
    walls: Sequence[Wall]


@kernel
def squares_near(
    walls: Walls, north: float, east: float, north_reach: float, east_reach: float
) -> tuple[int, int, int, int]:
    """Return the ranges of rows and of columns that hold every wall within reach of a place."""
    north, east = north - walls.mesh.north, east - walls.mesh.east
    north_reach, east_reach = north_reach + LONGEST_WALL / 2, east_reach + LONGEST_WALL / 2
    rows, columns = walls.first.shape
    return (
        int(clamp((north - north_reach) / SQUARE, 0.0, rows)),
        int(clamp((north + north_reach) / SQUARE + 1, 0.0, rows)),
        int(clamp((east - east_reach) / SQUARE, 0.0, columns - 1.0)),
        int(clamp((east + east_reach) / SQUARE + 1, 0.0, columns - 1.0)),
    )


def footprint(feature: Feature) -> Any:
    """Return the shape that a structure takes up. A point becomes an octagon."""
    about, shape = feature
    if shape.geom_type != "Point":
        return shape
    return shape.buffer(about.radius_m if is_given(about.radius_m) else _USUAL_RADII.get(about.kind, 1.0), quad_segs=2)


def bridge_clearance(bridge: Properties) -> float:
    """Return the headroom under a bridge, above chart datum."""
    return bridge.clearance_m if is_given(bridge.clearance_m) else _USUAL_CLEARANCE


def build_walls(features: list[Feature]) -> Walls:
    """Cut the outlines of all obstacles and buoys into walls, and sort them into squares."""
    numbers = np.array([i for i, f in enumerate(features) if f.about.kind in (*_OBSTACLES, "buoy")], int)
    shapes = np.array([footprint(features[number]) for number in numbers], object)
    edges = np.where(shapely.get_dimensions(shapes) == 2, shapely.boundary(shapes), shapes)
    lines, owners = shapely.get_parts(shapely.segmentize(edges, LONGEST_WALL), return_index=True)
    points, line = shapely.get_coordinates(lines, return_index=True)
    is_wall = (line[:-1] == line[1:]) & (np.diff(points, axis=0) != 0).any(axis=1)
    starts, runs, line = points[:-1][is_wall], np.diff(points, axis=0)[is_wall], line[:-1][is_wall]
    directions = runs / np.hypot(*runs.T)[:, None]

    walls: Any = np.zeros(len(starts), Wall.layout)
    walls["north"], walls["east"] = starts.T
    walls["to_north"], walls["to_east"] = runs.T
    walls["feature"] = numbers[owners[line]]
    walls["solid"] = np.array([f.about.kind in _OBSTACLES for f in features], bool)[walls["feature"]]
    headrooms = [bridge_clearance(f.about) if f.about.kind == "bridge" else -np.inf for f in features]
    walls["headroom"] = np.array(headrooms, float)[walls["feature"]]
    watertight = [f.about.kind in ("land", "quay") and not f.about.on_piles for f in features]
    walls["watertight"] = np.array(watertight, bool)[walls["feature"]]
    is_sharp = (directions * np.roll(directions, 1, axis=0)).sum(axis=1) < _CORNER_COSINE
    walls["corner"] = is_sharp | (line != np.roll(line, 1))

    middles = starts + runs / 2
    bounds = (*middles.min(axis=0), *middles.max(axis=0)) if len(middles) else (0, 0, 0, 0)
    mesh, (rows, columns) = mesh_over(bounds, SQUARE)
    row, column = ((middles - (mesh.north, mesh.east)) // SQUARE).astype(int).T
    square = row * columns + column
    order = np.argsort(square, kind="stable")
    first = np.searchsorted(square[order], np.arange(rows * columns)).reshape(rows, columns)
    return Walls(mesh, frozen_array(first, np.int32), frozen_array(walls[order], Wall.layout))


@kernel
def fender_stroke(length: float) -> float:
    """Return how far the fenders stand out from a wall, and so how far they can give, for a ship of this length.

    A harbour file does not say what fenders a quay has, so every wall has those that would suit the ship.
    """
    size = length / 100
    return _STROKE_AT_100_M * min(math.sqrt(size), size)


class BerthFace(NamedTuple):
    """A berth is a straight face of quay. Its mark, where her midships should come, is its middle."""

    name: str
    start: _NorthEast
    end: _NorthEast
    good_speed: float = 0.10
    damaging_speed: float = 0.30

    @property
    def mark(self) -> _NorthEast:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def direction(self) -> float:
        return math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0])
