"""Many polygons at once, as the arrays of edges and triangles that walls and floors are made from."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from render.outlook.land.bulk import Numbers
from sim.base.kernel import Floats


class Edges(NamedTuple):
    starts: Floats
    ends: Floats
    owners: Numbers  # the shape that each belongs to
    lines: Numbers  # and its ring or line

    @property
    def lengths(self) -> Floats:
        return np.linalg.norm(self.ends - self.starts, axis=1)

    def following(self) -> Numbers:
        """The next edge round each one's ring."""
        after = np.arange(1, len(self.lines) + 1)
        is_last = np.append(self.lines[1:] != self.lines[:-1], True)[: len(after)]
        return np.where(is_last, np.searchsorted(self.lines, self.lines), after)


def edges_of(shapes: Any) -> Edges:
    """Each runs so that a wall along it faces out. A line has them both ways."""
    shapes = np.array(shapes, object)
    rings, owners = shapely.get_rings(shapely.orient_polygons(shapes), return_index=True)
    lone = np.flatnonzero(shapely.get_dimensions(shapes) == 1)
    every = np.concatenate([rings, shapes[lone], shapely.reverse(shapes[lone])])
    points, lines = shapely.get_coordinates(every, return_index=True)
    kept = (lines[:-1] == lines[1:]) & (points[:-1] != points[1:]).any(axis=1)
    lines = lines[:-1][kept]
    return Edges(points[:-1][kept], points[1:][kept], np.concatenate([owners, lone, lone])[lines], lines)


def triangles_of(polygons: Any) -> tuple[Floats, Numbers]:
    """Three corners of north and east for each, and the polygon that it belongs to."""
    pieces = shapely.constrained_delaunay_triangles(np.array(polygons, object))
    points, owners = shapely.get_coordinates(pieces, return_index=True)
    return points.reshape(-1, 4, 2)[:, :3], owners[::4]


def raised(corners: Floats, heights: Floats) -> Floats:
    """Triangles of north and east, each at its height."""
    return np.dstack([corners, np.broadcast_to(heights[:, None], corners.shape[:2])])
