"""Building the shore by the thousand: each call takes arrays, with a row for each thing. One value does for all."""

import math
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from render.outlook.land import patterns, surfaces
from render.outlook.land.districts import (
    BOX_COLUMNS,
    BOX_SPAN,
    GROUP_SPAN,
    LIGHT_COLUMNS,
    LIGHT_SPAN,
    NEAREST,
    SIGHT,
    TREE_COLUMNS,
    TREE_SPAN,
    ShoreModel,
)
from render.outlook.land.patterns import FacePattern
from render.outlook.land.surfaces import GROUND, GroundMap, Surfaces
from render.outlook.raster.mesh import Floats32, Lamp, Mesh3D
from render.outlook.raster.triangles import FOURTH
from sim.base.kernel import Floats

Indices = NDArray[np.intp]
ANY_DISTANCE = 1e9
_DISTRICT = 300.0  # metres square
_SPRITE_REACH = 40.0  # metres by which a sprite may stand out of its district


def join_columns(count: int, *columns: ArrayLike) -> Floats32:
    """A tuple is several columns that every row shares."""
    parts = [np.array([part]) if isinstance(part, tuple) else np.asarray(part) for part in columns]
    parts = [part if part.ndim == 2 else part.reshape(-1, 1) for part in parts]
    return np.concatenate([np.broadcast_to(part, (count, part.shape[1])) for part in parts], axis=1, dtype=np.float32)


def normalise(vectors: Floats) -> Floats:
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-12)


def with_height(plan: Floats, height: ArrayLike) -> Floats:
    return np.column_stack([plan, np.broadcast_to(height, len(plan))])


def number_parts(counts: Indices) -> tuple[Indices, Indices]:
    """For things with so many parts each: every part's thing, and its number within that."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


class MeshBatch:
    def __init__(self) -> None:
        self.lamps: list[Lamp] = []
        self.boxes, self.trees, self.lights = (
            [np.zeros((0, columns), np.float32)] for columns in (BOX_COLUMNS, TREE_COLUMNS, LIGHT_COLUMNS)
        )
        self._faces = [(np.zeros(0, np.intp), np.zeros((0, FOURTH + 3), np.float32))]
        self._wires = [(np.zeros(0, np.intp), np.zeros((0, 10), np.float32))]
        self._sights = [np.zeros((0, 2), np.float32)]
        self._textures = [np.zeros((GROUND + 1, surfaces.TEXTURE_COLUMNS), np.float32)]

    def groups(self, count: int, sight: ArrayLike = ANY_DISTANCE, nearest: ArrayLike = 0.0) -> Indices:
        """New ones, each drawn as a whole while it is between two distances."""
        first = sum(map(len, self._sights))
        self._sights.append(join_columns(count, sight, nearest))
        return np.arange(first, first + count)

    def groups_by_place(
        self, places: Floats, side: float, sight: float = ANY_DISTANCE, nearest: float = 0.0
    ) -> Indices:
        """The group for each place, shared with those in the same square."""
        squares, numbers = np.unique(_square_of(places, side), return_inverse=True)
        return self.groups(len(squares), sight, nearest)[numbers]

    def triangles(
        self, groups: Indices, corners: Floats, normals: ArrayLike, colour: ArrayLike, glow: ArrayLike = 0.0,
        skin: ArrayLike = 0, cell: ArrayLike = ANY_DISTANCE,
    ) -> None:  # fmt: skip
        flat = corners.reshape(-1, 9)
        self._faces.append((groups, join_columns(len(groups), flat, normals, colour, glow, skin, cell, flat[:, 6:])))

    def quads(
        self, groups: Indices, corners: tuple[Floats, Floats, Floats, Floats], colour: ArrayLike,
        glow: ArrayLike = 0.0, pattern: ArrayLike | None = None, cells: tuple[Any, Any] = (1, 1),
        first_cell: tuple[Any, Any] = (0, 0),
    ) -> None:  # fmt: skip
        """A pattern has so many `cells` from the first corner to the second, and from the first to the last."""
        (a, b, c, d), count = corners, len(groups)
        normals = normalise(np.cross(c - a, d - b))
        skin: ArrayLike = 0
        size: ArrayLike = 0.0
        if pattern is not None:
            columns, sizes = [normals, (normals * a).sum(axis=1)], []
            for side, number, first in zip((b - a, d - a), cells, first_cell, strict=True):
                length = np.linalg.norm(side, axis=1) + 1e-9
                gradient = side * (number / length**2)[:, None]
                columns += [gradient, first - (gradient * a).sum(axis=1)]
                sizes.append(length / np.maximum(number, 1e-3))
            skin, size = sum(map(len, self._textures)) + np.arange(count), np.minimum(*sizes)
            self._textures.append(join_columns(count, *columns, colour, glow, pattern))
            colour = patterns.colours_afar(pattern, colour)
        self._faces.append((groups, join_columns(count, a, b, c, normals, colour, glow, skin, size, d)))

    def walls(
        self, groups: Indices, starts: Floats, ends: Floats, low: ArrayLike, high: ArrayLike, colour: ArrayLike,
        glow: ArrayLike = 0.0, pattern: ArrayLike | FacePattern | None = None, cells: tuple[Any, Any] = (1, 1),
        first_cell: tuple[Any, Any] = (0, 0),
    ) -> None:  # fmt: skip
        """Upright, and facing to the left of their way."""
        corners = with_height(starts, low), with_height(ends, low), with_height(ends, high), with_height(starts, high)
        self.quads(groups, corners, colour, glow, pattern, cells, first_cell)

    def wires(self, groups: Indices, starts: Floats, ends: Floats, thickness: ArrayLike, colour: ArrayLike) -> None:
        self._wires.append((groups, join_columns(len(groups), starts, ends, thickness, colour)))

    def copies(self, groups: Indices, kit: Mesh3D, places: Floats, headings: ArrayLike = 0.0, sizes: Any = 1.0) -> None:
        """`sizes` multiply the kit's x, y and z."""
        count = len(groups)
        sizes, headings = np.broadcast_to(sizes, (count, 3)), np.broadcast_to(headings, count)
        turns = np.zeros((count, 3, 3))
        turns[:, 0, 0] = turns[:, 1, 1] = np.cos(headings)
        turns[:, 0, 1], turns[:, 1, 0], turns[:, 2, 2] = np.sin(headings), -np.sin(headings), 1
        faces = _merge_into_quads(kit.faces)
        corners, ends = (
            (points.reshape(-1, 3) * sizes[:, None]) @ turns + places[:, None]
            for points in (np.hstack([faces[:, :9], faces[:, 16:]]), kit.wires[:, :6])
        )
        normals = normalise((faces[:, 9:12] / np.maximum(sizes[:, None], 1e-6)) @ turns).reshape(-1, 3)
        corners, ends, wires = corners.reshape(-1, 12), ends.reshape(-1, 6), np.tile(kit.wires, (count, 1))
        rows = join_columns(
            len(corners), corners[:, :9], normals, np.tile(faces[:, 12:16], (count, 1)), 0, 0, corners[:, 9:]
        )
        self._faces.append((groups.repeat(len(faces)), rows))
        thickness = wires[:, 6] * sizes[:, 0].repeat(len(kit.wires))
        self.wires(groups.repeat(len(kit.wires)), ends[:, :3], ends[:, 3:], thickness, wires[:, 7:])

    def include(self, mesh: Mesh3D) -> None:
        groups = self.groups(len(mesh.groups), np.minimum(mesh.groups[:, 4], ANY_DISTANCE))
        faces, wires = (groups.repeat(np.diff(mesh.groups[:, at : at + 2]).ravel().astype(int)) for at in (5, 7))
        self._faces.append((faces, join_columns(len(faces), mesh.faces, 0, 0, mesh.faces[:, 6:9])))
        self._wires.append((wires, mesh.wires))

    def shore(self, ground: GroundMap, crowns: NDArray[np.int32]) -> ShoreModel:
        mesh = self._mesh()
        sprites = [np.concatenate(parts) for parts in (self.boxes, self.trees, self.lights)]
        kinds: list[Any] = [mesh.groups, *sprites]
        radii = [mesh.groups[:, 3], sprites[0][:, 7] + sprites[0][:, 10] - sprites[0][:, 2]]
        radii += [np.full(len(rows), _SPRITE_REACH) for rows in sprites[1:]]
        centres, reach = np.concatenate([rows[:, :3] for rows in kinds]), np.concatenate(radii)[:, None]
        # What is larger than a district would make its own seem near from everywhere.
        keys = np.where(reach[:, 0] > _DISTRICT, -1, _square_of(centres, _DISTRICT))
        squares, homes = np.unique(keys, return_inverse=True)
        districts = np.zeros((len(squares), LIGHT_SPAN + 2))
        order = np.argsort(homes)
        low, high = _bounds(homes[order], centres[order], centres[order], len(squares))
        districts[:, :3] = (low + high) / 2
        np.maximum.at(districts[:, 3], homes, np.linalg.norm(centres - districts[homes, :3], axis=1) + reach[:, 0])
        homes_by_kind = np.split(homes, np.cumsum([len(rows) for rows in kinds])[:-1])
        for kind, (column, home) in enumerate(
            zip((GROUP_SPAN, BOX_SPAN, TREE_SPAN, LIGHT_SPAN), homes_by_kind, strict=True)
        ):
            order = np.lexsort((-kinds[kind][:, 4 if column == GROUP_SPAN else SIGHT], home))
            kinds[kind], districts[:, column : column + 2] = kinds[kind][order], _spans(home[order], len(squares))
        groups, boxes, trees, lights = kinds
        skins = Surfaces(np.concatenate(self._textures), patterns.TABLE, ground)
        chosen = np.zeros((len(groups), NEAREST))
        return ShoreModel(mesh._replace(groups=groups), boxes, trees, lights, crowns, skins, districts, chosen)

    def _mesh(self) -> Mesh3D:
        sights, count = np.concatenate(self._sights), sum(map(len, self._sights))
        low, high = np.full((count, 3), math.inf), np.full((count, 3), -math.inf)
        rows, spans = [], []
        for batches, points in ((self._faces, (0, 3, 6, FOURTH)), (self._wires, (0, 3))):
            owners = np.concatenate([groups for groups, _ in batches])
            order = np.argsort(owners, kind="stable")
            rows.append(np.concatenate([batch for _, batch in batches])[order])
            spans.append(_spans(owners[order], count))
            corners = [rows[-1][:, first : first + 3] for first in points]
            least, most = _bounds(owners[order], np.minimum.reduce(corners), np.maximum.reduce(corners), count)
            low, high = np.minimum(low, least), np.maximum(high, most)
        used = np.isfinite(low[:, 0])
        low, high, sights = low[used], high[used], sights[used]
        radii = np.linalg.norm(high - low, axis=1) / 2
        groups = np.column_stack([(low + high) / 2, radii, sights[:, 0], spans[0][used], spans[1][used], sights[:, 1]])
        return Mesh3D(rows[0], rows[1], groups)


def _merge_into_quads(faces: Floats32) -> Floats32:
    """Each with a fourth corner after it. Two triangles of one fan are made one face, which is quicker to draw."""
    rows: list[list[float]] = []
    for face in faces.tolist():
        last = rows[-1] if rows else []
        if last[:3] == face[:3] and last[6:9] == last[16:] == face[3:6] and last[9:16] == face[9:]:
            last[16:] = face[6:9]
        else:
            rows.append(face + face[6:9])
    return np.array(rows, np.float32).reshape(-1, 19)


def _square_of(places: Any, side: float) -> Indices:
    """A number of 0 or more for each square."""
    squares = np.floor(places[:, :2] / side).astype(np.intp) + 2**20
    return squares[:, 0] * 2**21 + squares[:, 1]


def _spans(owners: Indices, count: int) -> Indices:
    """Where the rows of each owner begin and end, in a sorted list."""
    edges = np.searchsorted(owners, np.arange(count + 1))
    return np.column_stack([edges[:-1], edges[1:]])


def _bounds(owners: Indices, lows: Any, highs: Any, count: int) -> tuple[Floats, Floats]:
    low, high = np.full((count, 3), math.inf), np.full((count, 3), -math.inf)
    present, firsts = np.unique(owners, return_index=True)
    if len(present):
        low[present], high[present] = np.minimum.reduceat(lows, firsts), np.maximum.reduceat(highs, firsts)
    return low, high


# JOINED Many polygons at once, as the arrays of edges and triangles that walls and floors are made from.


class Edges(NamedTuple):
    starts: Floats
    ends: Floats
    owners: Indices  # the shape that each belongs to
    lines: Indices  # and its ring or line

    @property
    def lengths(self) -> Floats:
        return np.linalg.norm(self.ends - self.starts, axis=1)

    def next_edges(self) -> Indices:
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


def triangles_of(polygons: Any) -> tuple[Floats, Indices]:
    """Three corners of north and east for each, and the polygon that it belongs to."""
    pieces = shapely.constrained_delaunay_triangles(np.array(polygons, object))
    points, owners = shapely.get_coordinates(pieces, return_index=True)
    return points.reshape(-1, 4, 2)[:, :3], owners[::4]


def with_heights(corners: Floats, heights: Floats) -> Floats:
    """Triangles of north and east, each at its height."""
    return np.dstack([corners, np.broadcast_to(heights[:, None], corners.shape[:2])])
