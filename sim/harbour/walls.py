"""Everything that a ship can hit, as short straight walls sorted into squares for quick finding."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from sim.base.kernel import clamp, kernel
from sim.base.kernel_records import Record, frozen
from sim.files.schema import given
from sim.geo.grid import Mesh, mesh_over
from sim.harbour.geojson.features import Feature

LONGEST_WALL = 40.0
SQUARE = 100.0
_RADIUS = {"dolphin": 4.0, "fender": 0.8, "buoy": 1.3, "beacon": 1.0}
SOLID = ("land", "quay", "dolphin", "fender")
_STRUCK = (*SOLID, "beacon", "bridge")
USUAL_CLEARANCE = 12.0  # under a bridge that gives none
_SHARP = np.cos(np.radians(5))


class Wall(Record):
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
    mesh: Mesh
    first: NDArray[np.int32]  # [row, column]: the first wall whose middle is in that square; one column to spare
    walls: Sequence[Wall]


@kernel
def squares_near(
    walls: Walls, north: float, east: float, north_reach: float, east_reach: float
) -> tuple[int, int, int, int]:
    """The ranges of rows and of columns that hold every wall within reach of a place."""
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
    """The shape that a structure takes up; a point becomes an octagon."""
    about, shape = feature
    if shape.geom_type != "Point":
        return shape
    return shape.buffer(about.radius_m if given(about.radius_m) else _RADIUS.get(about.kind, 1.0), quad_segs=2)


def _headroom(feature: Feature) -> float:
    if feature.about.kind != "bridge":
        return -np.inf
    return feature.about.clearance_m if given(feature.about.clearance_m) else USUAL_CLEARANCE


def walls_of(features: list[Feature]) -> Walls:
    numbers = np.array([i for i, f in enumerate(features) if f.about.kind in (*_STRUCK, "buoy")], int)
    shapes = np.array([footprint(features[number]) for number in numbers], object)
    edges = np.where(shapely.get_dimensions(shapes) == 2, shapely.boundary(shapes), shapes)
    lines, owners = shapely.get_parts(shapely.segmentize(edges, LONGEST_WALL), return_index=True)
    points, line = shapely.get_coordinates(lines, return_index=True)
    kept = (line[:-1] == line[1:]) & (np.diff(points, axis=0) != 0).any(axis=1)
    starts, runs, line = points[:-1][kept], np.diff(points, axis=0)[kept], line[:-1][kept]
    directions = runs / np.hypot(*runs.T)[:, None]

    walls: Any = np.zeros(len(starts), Wall.layout)
    walls["north"], walls["east"] = starts.T
    walls["to_north"], walls["to_east"] = runs.T
    walls["feature"] = numbers[owners[line]]
    walls["solid"] = np.array([f.about.kind in _STRUCK for f in features], bool)[walls["feature"]]
    walls["headroom"] = np.array([_headroom(f) for f in features], float)[walls["feature"]]
    watertight = [f.about.kind in ("land", "quay") and not f.about.on_piles for f in features]
    walls["watertight"] = np.array(watertight, bool)[walls["feature"]]
    walls["corner"] = ((directions * np.roll(directions, 1, axis=0)).sum(axis=1) < _SHARP) | (line != np.roll(line, 1))

    middles = starts + runs / 2
    bounds = (*middles.min(axis=0), *middles.max(axis=0)) if len(middles) else (0, 0, 0, 0)
    mesh, (rows, columns) = mesh_over(bounds, SQUARE)
    row, column = ((middles - (mesh.north, mesh.east)) // SQUARE).astype(int).T
    square = row * columns + column
    order = np.argsort(square, kind="stable")
    first = np.searchsorted(square[order], np.arange(rows * columns)).reshape(rows, columns)
    return Walls(mesh, frozen(first, np.int32), frozen(walls[order], Wall.layout))
