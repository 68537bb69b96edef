"""A mesh batch builds the shore by the thousand: each call takes arrays, with a row for each thing.

A single value serves for all the rows. At the end the batch sorts its rows into groups and districts.
"""

import math
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from render.outlook.land import patterns
from render.outlook.land.districts import BOX, DISTRICT, LIGHT, TREE, ShoreModel
from render.outlook.land.patterns import FacePattern
from render.outlook.land.surfaces import GROUND, TEXTURE, GroundMap, Surfaces
from render.outlook.raster.mesh import FACE, FACE_WIDTH, GROUP, WIRE, Floats32, Lamp, Mesh3D, at_height, triple
from sim.base.kernel import Floats

Indices = NDArray[np.intp]
ANY_DISTANCE = 1e9
_DISTRICT = 300.0  # metres square
_SPRITE_REACH = 40.0  # metres by which a sprite may stand out of its district


def join_columns(count: int, *columns: ArrayLike) -> Floats32:
    """Return a table of `count` rows from its columns. A tuple is several columns that every row shares."""
    parts = [np.array([part]) if isinstance(part, tuple) else np.asarray(part) for part in columns]
    parts = [part if part.ndim == 2 else part.reshape(-1, 1) for part in parts]
    return np.concatenate([np.broadcast_to(part, (count, part.shape[1])) for part in parts], axis=1, dtype=np.float32)


def normalise(vectors: Floats) -> Floats:
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-12)


def number_parts(counts: Indices) -> tuple[Indices, Indices]:
    """Return, for things with so many parts each, every part's thing and its number within that thing."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


class Edges(NamedTuple):
    starts: Floats
    ends: Floats
    owners: Indices  # the shape that each belongs to
    lines: Indices  # and its ring or line

    @property
    def lengths(self) -> Floats:
        return np.linalg.norm(self.ends - self.starts, axis=1)

    def next_edges(self) -> Indices:
        """Return the next edge round each one's ring."""
        after = np.arange(1, len(self.lines) + 1)
        is_last = np.append(self.lines[1:] != self.lines[:-1], True)[: len(after)]
        return np.where(is_last, np.searchsorted(self.lines, self.lines), after)


def edges_of(shapes: Any) -> Edges:
    """Return the edges of shapes, each running so that a wall along it faces out. A line has them both ways."""
    shapes = np.array(shapes, object)
    rings, owners = shapely.get_rings(shapely.orient_polygons(shapes), return_index=True)
    lone = np.flatnonzero(shapely.get_dimensions(shapes) == 1)
    every = np.concatenate([rings, shapes[lone], shapely.reverse(shapes[lone])])
    points, lines = shapely.get_coordinates(every, return_index=True)
    kept = (lines[:-1] == lines[1:]) & (points[:-1] != points[1:]).any(axis=1)
    lines = lines[:-1][kept]
    return Edges(points[:-1][kept], points[1:][kept], np.concatenate([owners, lone, lone])[lines], lines)


def triangles_of(polygons: Any) -> tuple[Floats, Indices]:
    """Triangulate polygons. Return the north and east of each triangle's corners, and the polygon that it is from."""
    pieces = shapely.constrained_delaunay_triangles(np.array(polygons, object))
    points, owners = shapely.get_coordinates(pieces, return_index=True)
    return points.reshape(-1, 4, 2)[:, :3], owners[::4]


class MeshBatch:
    def __init__(self) -> None:
        self.lamps: list[Lamp] = []
        self.boxes, self.trees, self.lights = ([np.zeros((0, kind.width), np.float32)] for kind in (BOX, TREE, LIGHT))
        self._faces = [(np.zeros(0, np.intp), np.zeros((0, FACE.width), np.float32))]
        self._wires = [(np.zeros(0, np.intp), np.zeros((0, WIRE.width), np.float32))]
        self._sights = [np.zeros((0, 2), np.float32)]
        self._textures = [np.zeros((GROUND + 1, TEXTURE.width), np.float32)]

    def groups(self, count: int, sight: ArrayLike = ANY_DISTANCE, nearest: ArrayLike = 0.0) -> Indices:
        """Make new groups and return their numbers. Each is drawn whole while it is between `nearest` and `sight`."""
        first = sum(map(len, self._sights))
        self._sights.append(join_columns(count, sight, nearest))
        return np.arange(first, first + count)

    def groups_by_place(
        self, places: Floats, side: float, sight: float = ANY_DISTANCE, nearest: float = 0.0
    ) -> Indices:
        """Make a group for each square of this side that has a place in it, and return the group of each place."""
        squares, numbers = np.unique(_square_of(places, side), return_inverse=True)
        return self.groups(len(squares), sight, nearest)[numbers]

    def triangles(
        self, groups: Indices, corners: Floats, normals: ArrayLike, colour: ArrayLike, glow: ArrayLike = 0.0,
        texture: ArrayLike = 0, cell: ArrayLike = ANY_DISTANCE,
    ) -> None:  # fmt: skip
        flat = corners.reshape(-1, 9)
        rows = join_columns(len(groups), flat, normals, colour, glow, texture, cell, flat[:, FACE.c :])
        self._faces.append((groups, rows))

    def quads(
        self, groups: Indices, corners: tuple[Floats, Floats, Floats, Floats], colour: ArrayLike,
        glow: ArrayLike = 0.0, pattern: ArrayLike | None = None, cells: tuple[Any, Any] = (1, 1),
        first_cell: tuple[Any, Any] = (0, 0),
    ) -> None:  # fmt: skip
        """Add faces. A pattern has so many `cells` from the first corner to the second, and to the last."""
        (a, b, c, d), count = corners, len(groups)
        normals = normalise(np.cross(c - a, d - b))
        texture: ArrayLike = 0
        size: ArrayLike = 0.0
        if pattern is not None:
            columns, sizes = [normals, (normals * a).sum(axis=1)], []
            for side, number, first in zip((b - a, d - a), cells, first_cell, strict=True):
                length = np.linalg.norm(side, axis=1) + 1e-9
                gradient = side * (number / length**2)[:, None]
                columns += [gradient, first - (gradient * a).sum(axis=1)]
                sizes.append(length / np.maximum(number, 1e-3))
            texture, size = sum(map(len, self._textures)) + np.arange(count), np.minimum(*sizes)
            self._textures.append(join_columns(count, *columns, colour, glow, pattern))
            colour = patterns.colours_afar(pattern, colour)
        self._faces.append((groups, join_columns(count, a, b, c, normals, colour, glow, texture, size, d)))

    def walls(
        self, groups: Indices, starts: Floats, ends: Floats, low: ArrayLike, high: ArrayLike, colour: ArrayLike,
        glow: ArrayLike = 0.0, pattern: ArrayLike | FacePattern | None = None, cells: tuple[Any, Any] = (1, 1),
        first_cell: tuple[Any, Any] = (0, 0),
    ) -> None:  # fmt: skip
        """Add upright faces, which look to the left of the way from their starts to their ends."""
        corners = at_height(starts, low), at_height(ends, low), at_height(ends, high), at_height(starts, high)
        self.quads(groups, corners, colour, glow, pattern, cells, first_cell)

    def wires(self, groups: Indices, starts: Floats, ends: Floats, thickness: ArrayLike, colour: ArrayLike) -> None:
        self._wires.append((groups, join_columns(len(groups), starts, ends, thickness, colour)))

    def copies(
        self, groups: Indices, model: Mesh3D, places: Floats, headings: ArrayLike = 0.0, sizes: Any = 1.0
    ) -> None:
        """Add a copy of a model at each place. `sizes` multiply its x, y and z."""
        count = len(groups)
        sizes, headings = np.broadcast_to(sizes, (count, 3)), np.broadcast_to(headings, count)
        turns = np.zeros((count, 3, 3))
        turns[:, 0, 0] = turns[:, 1, 1] = np.cos(headings)
        turns[:, 0, 1], turns[:, 1, 0], turns[:, 2, 2] = np.sin(headings), -np.sin(headings), 1
        faces = _merge_into_quads(model.faces)
        corners, ends = (
            (points.reshape(-1, 3) * sizes[:, None]) @ turns + places[:, None]
            for points in (
                np.hstack([faces[:, : FACE.normal], faces[:, FACE_WIDTH:]]),
                model.wires[:, : WIRE.thickness],
            )
        )
        normals = normalise((faces[:, triple(FACE.normal)] / np.maximum(sizes[:, None], 1e-6)) @ turns).reshape(-1, 3)
        corners, ends, wires = corners.reshape(-1, 12), ends.reshape(-1, 6), np.tile(model.wires, (count, 1))
        colours_and_glow = np.tile(faces[:, FACE.colour : FACE_WIDTH], (count, 1))
        rows = join_columns(len(corners), corners[:, :-3], normals, colours_and_glow, 0, 0, corners[:, -3:])
        self._faces.append((groups.repeat(len(faces)), rows))
        thickness, colours = wires[:, WIRE.thickness] * sizes[:, 0].repeat(len(model.wires)), wires[:, WIRE.colour :]
        self.wires(groups.repeat(len(model.wires)), ends[:, :3], ends[:, 3:], thickness, colours)

    def include(self, mesh: Mesh3D) -> None:
        groups = self.groups(len(mesh.groups), np.minimum(mesh.groups[:, GROUP.sight], ANY_DISTANCE))
        spans = (mesh.groups[:, at : at + 2] for at in (GROUP.faces, GROUP.wires))
        faces, wires = (groups.repeat(np.diff(span).ravel().astype(int)) for span in spans)
        self._faces.append((faces, join_columns(len(faces), mesh.faces, 0, 0, mesh.faces[:, triple(FACE.c)])))
        self._wires.append((wires, mesh.wires))

    def shore(self, ground: GroundMap, crowns: NDArray[np.int32]) -> ShoreModel:
        """Return all that was added, sorted into districts."""
        mesh = self._mesh()
        boxes, trees, lights = (np.concatenate(parts) for parts in (self.boxes, self.trees, self.lights))
        kinds: list[Any] = [mesh.groups, boxes, trees, lights]  # each begins with north, east and up
        radii = [mesh.groups[:, GROUP.radius], boxes[:, BOX.halves] + boxes[:, BOX.top] - boxes[:, BOX.up]]
        radii += [np.full(len(rows), _SPRITE_REACH) for rows in (trees, lights)]
        centres, reach = np.concatenate([rows[:, :3] for rows in kinds]), np.concatenate(radii)
        # What is larger than a district would make its own seem near from everywhere.
        keys = np.where(reach > _DISTRICT, -1, _square_of(centres, _DISTRICT))
        squares, homes = np.unique(keys, return_inverse=True)
        districts = np.zeros((len(squares), DISTRICT.width))
        order = np.argsort(homes)
        low, high = _bounds(homes[order], centres[order], centres[order], len(squares))
        districts[:, triple(DISTRICT.centre)] = middles = (low + high) / 2
        extents = np.linalg.norm(centres - middles[homes], axis=1) + reach
        np.maximum.at(districts[:, DISTRICT.radius], homes, extents)
        homes_by_kind = np.split(homes, np.cumsum([len(rows) for rows in kinds])[:-1])
        for kind, sight in enumerate((GROUP.sight, BOX.sight, TREE.sight, LIGHT.sight)):
            home, column = homes_by_kind[kind], DISTRICT.groups + 2 * kind
            order = np.lexsort((-kinds[kind][:, sight], home))
            kinds[kind], districts[:, column : column + 2] = kinds[kind][order], _spans(home[order], len(squares))
        groups, boxes, trees, lights = kinds
        textures = Surfaces(np.concatenate(self._textures), patterns.TABLE, ground)
        chosen = np.zeros_like(groups[:, : GROUP.nearest], order="C")
        return ShoreModel(mesh._replace(groups=groups), boxes, trees, lights, crowns, textures, districts, chosen)

    def _mesh(self) -> Mesh3D:
        sights, count = np.concatenate(self._sights), sum(map(len, self._sights))
        low, high = np.full((count, 3), math.inf), np.full((count, 3), -math.inf)
        rows, spans = [], []
        face_points, wire_points = (FACE.a, FACE.b, FACE.c, FACE.d), (WIRE.start, WIRE.end)
        for batches, points in ((self._faces, face_points), (self._wires, wire_points)):
            owners = np.concatenate([groups for groups, _ in batches])
            order = np.argsort(owners, kind="stable")
            rows.append(np.concatenate([batch for _, batch in batches])[order])
            spans.append(_spans(owners[order], count))
            corners = [rows[-1][:, triple(first)] for first in points]
            least, most = _bounds(owners[order], np.minimum.reduce(corners), np.maximum.reduce(corners), count)
            low, high = np.minimum(low, least), np.maximum(high, most)
        used = np.isfinite(low[:, 0])
        low, high, sights = low[used], high[used], sights[used]
        radii = np.linalg.norm(high - low, axis=1) / 2
        groups = np.column_stack([(low + high) / 2, radii, sights[:, 0], spans[0][used], spans[1][used], sights[:, 1]])
        return Mesh3D(rows[0], rows[1], groups)


def _merge_into_quads(faces: Floats32) -> Floats32:
    """Append a fourth corner to each face. Two triangles of one fan become one face, which is quicker to draw."""
    rows: list[list[float]] = []
    a, b, c, d = map(triple, (FACE.a, FACE.b, FACE.c, FACE_WIDTH))
    shading = slice(FACE.normal, FACE_WIDTH)  # its normal, colour and glow
    for face in faces.tolist():
        last = rows[-1] if rows else []
        if last[a] == face[a] and last[c] == last[d] == face[b] and last[shading] == face[shading]:
            last[d] = face[c]
        else:
            rows.append(face + face[c])
    return np.array(rows, np.float32).reshape(-1, FACE_WIDTH + 3)


def _square_of(places: Any, side: float) -> Indices:
    """Return a number of 0 or more for the square that each place lies in."""
    squares = np.floor(places[:, :2] / side).astype(np.intp) + 2**20
    return squares[:, 0] * 2**21 + squares[:, 1]


def _spans(owners: Indices, count: int) -> Indices:
    """Return where the rows of each owner begin and end, in a sorted list."""
    edges = np.searchsorted(owners, np.arange(count + 1))
    return np.column_stack([edges[:-1], edges[1:]])


def _bounds(owners: Indices, lows: Any, highs: Any, count: int) -> tuple[Floats, Floats]:
    low, high = np.full((count, 3), math.inf), np.full((count, 3), -math.inf)
    present, firsts = np.unique(owners, return_index=True)
    if len(present):
        low[present], high[present] = np.minimum.reduceat(lows, firsts), np.maximum.reduceat(highs, firsts)
    return low, high
