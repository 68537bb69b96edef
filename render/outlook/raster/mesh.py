"""A mesh is a solid shape made of flat triangles and thin wires. Its x is north or ahead, and its z is up.

Its y is east or starboard. Kernels read a mesh as three plain tables, whose columns FACE, WIRE and GROUP name.
"""

import itertools
import math
from collections import namedtuple
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from render.drawing.theme import Colour
from render.outlook.camera import Vec3
from sim.base.kernel import Floats

Floats32 = NDArray[np.float32]
_GROWTH = 1.3  # a full store makes room for so many times the rows that are needed


def name_columns(**widths: int) -> Any:
    """Return a named tuple of the first column of each field of a table, and its `width`. Kernels can read it."""
    layout: Any = namedtuple("Columns", [*widths, "width"])  # type: ignore[misc]
    return layout(*itertools.accumulate(widths.values(), initial=0))


def triple(first: int) -> slice:
    return slice(first, first + 3)


# Only the shore's faces have the last three: the number of a texture, the size of its cells, and a fourth corner.
FACE = name_columns(a=3, b=3, c=3, normal=3, colour=3, glow=1, texture=1, cell=1, d=3)
WIRE = name_columns(start=3, end=3, thickness=1, colour=3)
# `faces` and `wires` are where its rows begin and end. Only the shore's groups have the `nearest` that they show.
GROUP = name_columns(centre=3, radius=1, sight=1, faces=2, wires=2, nearest=1)
FACE_WIDTH, GROUP_WIDTH = FACE.texture, GROUP.nearest  # without the shore's columns
CORNERS, ENDS = slice(FACE.a, FACE.normal), slice(WIRE.start, WIRE.thickness)


class Mesh3D(NamedTuple):
    faces: Floats32  # their normals point outward
    wires: Floats32
    groups: Floats  # each is a run of faces and wires, with a sphere around it


class Lamp(NamedTuple):
    place: Vec3
    colour: Colour
    power: float = 1.0
    character: str = ""  # as charted; steady if empty
    sector: tuple[float, float] = (-180.0, 180.0)  # the bearings, from the lamp's own ahead, on which it shows


def ring(x: float, y: float, radius: float, sides: int = 10) -> Floats:
    angles = (np.arange(sides) + 0.5) * 2 * np.pi / sides
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def shade(colour: Colour, factor: float) -> Colour:
    red, green, blue = (min(round(part * factor), 255) for part in colour)
    return red, green, blue


class MeshBuilder:
    def __init__(self) -> None:
        self.lamps: list[Lamp] = []
        self._faces: list[Any] = []
        self._wires: list[Any] = []
        self._groups: list[Any] = []
        self._counts = [0, 0]

    @contextmanager
    def group(self, at: Sequence[float] = (0, 0, 0), heading: float = 0.0, sight: float = math.inf) -> Iterator[None]:
        """Turn and move all that is built inside as one group, which is not drawn when it is out of sight."""
        first_face, first_wire, first_lamp = len(self._faces), len(self._wires), len(self.lamps)
        yield
        cosine, sine = math.cos(heading), math.sin(heading)
        turn = np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]])
        faces = np.concatenate([np.zeros((0, FACE_WIDTH)), *self._faces[first_face:]])
        wires = np.array(self._wires[first_wire:], float).reshape(-1, WIRE.width)
        corners, ends = faces[:, CORNERS].reshape(-1, 3) @ turn + at, wires[:, ENDS].reshape(-1, 3) @ turn + at
        faces[:, CORNERS], wires[:, ENDS] = corners.reshape(-1, 9), ends.reshape(-1, 6)
        faces[:, triple(FACE.normal)] = faces[:, triple(FACE.normal)] @ turn
        self._faces[first_face:], self._wires[first_wire:] = [faces], wires.tolist()
        lamps = self.lamps[first_lamp:]
        self.lamps[first_lamp:] = [lamp._replace(place=tuple(lamp.place @ turn + at)) for lamp in lamps]
        if len(points := np.concatenate([corners, ends])):
            low, high, (face, wire) = points.min(axis=0), points.max(axis=0), self._counts
            self._counts = [face + len(faces), wire + len(wires)]
            radius = math.dist(low, high) / 2
            self._groups.append([*(low + high) / 2, radius, sight, face, self._counts[0], wire, self._counts[1]])

    def mesh(self) -> Mesh3D:
        return Mesh3D(
            np.concatenate([np.zeros((0, FACE_WIDTH)), *self._faces]).astype(np.float32),
            np.array(self._wires, np.float32).reshape(-1, WIRE.width),
            np.array(self._groups, np.float64).reshape(-1, GROUP_WIDTH),
        )

    def triangles(self, corners: ArrayLike, normals: ArrayLike, colour: ArrayLike, glow: float = 0.0) -> None:
        flat = np.reshape(corners, (-1, 9))
        faces = np.empty((len(flat), FACE_WIDTH))
        faces[:, CORNERS], faces[:, triple(FACE.normal)] = flat, normals
        faces[:, triple(FACE.colour)], faces[:, FACE.glow] = colour, glow
        self._faces.append(faces)

    def panel(self, corners: Sequence[Vec3], normal: Vec3, colour: Colour, glow: float = 0.0) -> None:
        """Add a flat convex shape, which is seen from the side that its normal points to."""
        fan = [(corners[0], corners[index], corners[index + 1]) for index in range(1, len(corners) - 1)]
        self.triangles(fan, normal, colour, glow)

    def wall(self, lower: Any, upper: Any, colour: ArrayLike, glow: float = 0.0) -> None:
        """Add the strip between two lines of points. It faces left of their direction, seen from above with x up."""
        a, b, c, d = lower[:-1], lower[1:], upper[1:], upper[:-1]
        first, second = c - a, d - b
        normals = first[:, [1, 2, 0]] * second[:, [2, 0, 1]] - first[:, [2, 0, 1]] * second[:, [1, 2, 0]]
        normals /= np.sqrt((normals**2).sum(axis=1, keepdims=True)) + 1e-12
        colours = np.broadcast_to(colour, normals.shape)
        self.triangles(np.hstack([a, b, c, a, c, d]), normals.repeat(2, axis=0), colours.repeat(2, axis=0), glow)

    def loft(
        self, lower: Any, low: Any, upper: Any, high: Any, colour: Colour, top: Colour | None, glow: float = 0
    ) -> None:
        """Add a solid between two convex outlines that run clockwise, with a lid if `top` is given."""
        bottom, lid = at_height(lower, low), at_height(upper, high)
        self.wall(np.concatenate([bottom, bottom[:1]]), np.concatenate([lid, lid[:1]]), colour, glow)
        if top:
            self.panel(lid.tolist(), (0, 0, 1), top, glow)

    def box(
        self, x: Sequence[float], y: Sequence[float], z: Sequence[float], colour: Colour, top: Colour | None = None,
        glow: float = 0.0,
    ) -> None:  # fmt: skip
        (x0, x1), (y0, y1) = sorted(x), sorted(y)
        plan = np.array([(x1, y0), (x1, y1), (x0, y1), (x0, y0)])
        self.loft(plan, z[0], plan, z[1], colour, top or colour, glow)
        self.panel(at_height(plan, z[0]).tolist(), (0, 0, -1), colour)

    def cylinder(
        self, x: float, y: float, z: Any, radii: Any, colour: Colour, sides: int = 10, glow: float = 0.0
    ) -> None:
        """Add an upright cylinder or cone. `z` and `radii` are pairs, for its foot and its top."""
        lower, upper = (ring(x, y, radius, sides) for radius in radii)
        self.loft(lower, z[0], upper, z[1], colour, colour if radii[1] else None, glow)

    def wire(self, start: Sequence[float], end: Sequence[float], thickness: float, colour: Colour) -> None:
        self._wires.append([*start, *end, thickness, *colour])


def at_height(plan: Any, height: Any) -> Floats:
    points = np.empty((len(plan), 3))
    points[:, :2], points[:, 2] = plan, height
    return points


def rings_of(polygon: Any) -> list[Floats]:
    """Return a Shapely polygon's outlines, each running so that a wall along it faces out."""
    return [shapely.get_coordinates(edge) for edge in shapely.get_rings(shapely.orient_polygons(polygon))]


class MeshStore:
    """The store keeps every mesh of the outlook in one, so that one call can paint them all."""

    def __init__(self) -> None:
        self.mesh = MeshBuilder().mesh()
        self._static: dict[int, tuple[Mesh3D, tuple[int, int]]] = {}  # by id, which is not reused while it is held
        self._static_rows = (0, 0, 0)

    def spans_of(self, meshes: Sequence[Mesh3D], are_static: Sequence[bool]) -> list[tuple[int, int]]:
        """Store meshes, and return where the groups of each begin and end. Only static ones outlast the next call."""
        for mesh, is_static in zip(meshes, are_static, strict=True):
            if is_static and id(mesh) not in self._static:
                before, self._static_rows = self._static_rows, self._append(mesh, self._static_rows)
                self._static[id(mesh)] = mesh, (before[2], self._static_rows[2])
        spans, rows = [], self._static_rows
        for mesh, is_static in zip(meshes, are_static, strict=True):
            if is_static:
                spans.append(self._static[id(mesh)][1])
            else:
                before, rows = rows, self._append(mesh, rows)
                spans.append((before[2], rows[2]))
        return spans

    def _append(self, mesh: Mesh3D, rows: tuple[int, int, int]) -> tuple[int, int, int]:
        """Write a mesh after so many faces, wires and groups, and return how many there then are."""
        stored, (faces, wires, groups) = self.mesh, rows
        self.mesh = Mesh3D(
            _write_rows(stored.faces, mesh.faces, faces),
            _write_rows(stored.wires, mesh.wires, wires),
            _write_rows(stored.groups, offset_groups(mesh.groups, faces, wires), groups),
        )
        return faces + len(mesh.faces), wires + len(mesh.wires), groups + len(mesh.groups)


def offset_groups(groups: Floats, faces: int, wires: int) -> Floats:
    """Return the groups as they are when their faces and wires lie so many rows further on."""
    return np.add(groups, (0,) * GROUP.faces + (faces, faces, wires, wires))


def _write_rows(stored: NDArray[Any], part: NDArray[Any], start: int) -> NDArray[Any]:
    if start + len(part) > len(stored):
        stored = np.resize(stored, (int(_GROWTH * (start + len(part))) + 1, stored.shape[1]))
    stored[start : start + len(part)] = part
    return stored
