"""Building solid shapes out of flat triangles and thin wires. Axes: x north or ahead, y east or starboard, z up."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from render.outlook.camera import Vec3

Colour = tuple[int, int, int]
Floats32 = NDArray[np.float32]


class Mesh3D(NamedTuple):
    faces: Floats32  # three corners, the outward normal, red, green, blue, and how much of it is lit at night
    wires: Floats32  # two ends, thickness, red, green, blue
    groups: NDArray[np.float64]  # centre, radius, farthest sight, and where its faces and its wires begin and end


class Lamp(NamedTuple):
    place: Vec3
    colour: Colour
    power: float = 1.0
    character: str = ""  # as charted; steady if empty
    sector: tuple[float, float] = (-180.0, 180.0)  # the bearings, from the lamp's own ahead, on which it shows


def ring(x: float, y: float, radius: float, sides: int = 10) -> NDArray[np.float64]:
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
        """What is built inside is turned and moved as one, and left undrawn as one when out of sight."""
        marks = len(self._faces), len(self._wires), len(self.lamps)
        yield
        cosine, sine = math.cos(heading), math.sin(heading)
        turn = np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]])
        faces = np.concatenate([np.zeros((0, 16)), *self._faces[marks[0] :]])
        wires = np.array(self._wires[marks[1] :], float).reshape(-1, 10)
        corners, ends = faces[:, :9].reshape(-1, 3) @ turn + at, wires[:, :6].reshape(-1, 3) @ turn + at
        faces[:, :9], faces[:, 9:12], wires[:, :6] = corners.reshape(-1, 9), faces[:, 9:12] @ turn, ends.reshape(-1, 6)
        self._faces[marks[0] :], self._wires[marks[1] :] = [faces], wires.tolist()
        self.lamps[marks[2] :] = [lamp._replace(place=tuple(lamp.place @ turn + at)) for lamp in self.lamps[marks[2] :]]
        if len(points := np.concatenate([corners, ends])):
            low, high, (face, wire) = points.min(axis=0), points.max(axis=0), self._counts
            self._counts = [face + len(faces), wire + len(wires)]
            radius = math.dist(low, high) / 2
            self._groups.append([*(low + high) / 2, radius, sight, face, self._counts[0], wire, self._counts[1]])

    def mesh(self) -> Mesh3D:
        return Mesh3D(
            np.concatenate([np.zeros((0, 16)), *self._faces]).astype(np.float32),
            np.array(self._wires, np.float32).reshape(-1, 10),
            np.array(self._groups, np.float64).reshape(-1, 9),
        )

    def include(self, mesh: Mesh3D) -> None:
        self._faces.append(mesh.faces)
        self._wires += mesh.wires.tolist()

    def triangles(self, corners: ArrayLike, normals: ArrayLike, colour: ArrayLike, glow: float = 0.0) -> None:
        flat = np.reshape(corners, (-1, 9))
        faces = np.empty((len(flat), 16))
        faces[:, :9], faces[:, 9:12], faces[:, 12:15], faces[:, 15] = flat, normals, colour, glow
        self._faces.append(faces)

    def panel(self, corners: Sequence[Vec3], normal: Vec3, colour: Colour, glow: float = 0.0) -> None:
        """A flat convex shape, seen from the side that its normal points to."""
        fan = [(corners[0], corners[index], corners[index + 1]) for index in range(1, len(corners) - 1)]
        self.triangles(fan, normal, colour, glow)

    def wall(self, lower: Any, upper: Any, colour: ArrayLike, glow: float = 0.0) -> None:
        """The strip between two lines of points. It faces to the left of their way, seen from above with x up."""
        a, b, c, d = lower[:-1], lower[1:], upper[1:], upper[:-1]
        first, second = c - a, d - b
        normals = first[:, [1, 2, 0]] * second[:, [2, 0, 1]] - first[:, [2, 0, 1]] * second[:, [1, 2, 0]]
        normals /= np.sqrt((normals**2).sum(axis=1, keepdims=True)) + 1e-12
        colours = np.broadcast_to(colour, normals.shape)
        self.triangles(np.hstack([a, b, c, a, c, d]), normals.repeat(2, axis=0), colours.repeat(2, axis=0), glow)

    def loft(
        self, lower: Any, low: Any, upper: Any, high: Any, colour: Colour, top: Colour | None, glow: float = 0
    ) -> None:
        """A solid between two convex outlines that run clockwise, with a lid if `top` is given."""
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
        self, x: float, y: float, z: Any, radii: Any, colour: Colour, sides: int = 10,
        glow: float = 0.0,
    ) -> None:  # fmt: skip
        """A cylinder or a cone, from its lower radius to its upper."""
        lower, upper = (ring(x, y, radius, sides) for radius in radii)
        self.loft(lower, z[0], upper, z[1], colour, colour if radii[1] else None, glow)

    def floor(self, polygon: Any, height: float, colour: Colour, glow: float = 0.0) -> None:
        """A level Shapely polygon of any shape."""
        pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(polygon))
        corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
        self.triangles(at_height(corners, height), (0, 0, 1), colour, glow)

    def wire(self, start: Sequence[float], end: Sequence[float], thickness: float, colour: Colour) -> None:
        self._wires.append([*start, *end, thickness, *colour])


def at_height(plan: Any, height: Any) -> NDArray[np.float64]:
    points = np.empty((len(plan), 3))
    points[:, :2], points[:, 2] = plan, height
    return points


def rings_of(polygon: Any) -> list[NDArray[np.float64]]:
    """A Shapely polygon's outlines, each running so that a wall along it faces out."""
    return [shapely.get_coordinates(edge) for edge in shapely.get_rings(shapely.orient_polygons(polygon))]


# JOINED Every mesh of the outlook in one, so that one call can paint them all.


_GROWTH = 1.3  # room for so many times the rows that are needed


class MeshStore:
    def __init__(self) -> None:
        self.mesh = MeshBuilder().mesh()
        self._static: dict[int, tuple[Mesh3D, tuple[int, int]]] = {}  # holding a mesh keeps its id its own
        self._static_rows = (0, 0, 0)

    def spans_of(self, meshes: Sequence[Mesh3D], lasting: Sequence[bool]) -> list[tuple[int, int]]:
        """Where the groups of each begin and end. One that is not lasting is there only until the next call."""
        for mesh, lasts in zip(meshes, lasting, strict=True):
            if lasts and id(mesh) not in self._static:
                before, self._static_rows = self._static_rows, self._append(mesh, self._static_rows)
                self._static[id(mesh)] = mesh, (before[2], self._static_rows[2])
        spans, rows = [], self._static_rows
        for mesh, lasts in zip(meshes, lasting, strict=True):
            if lasts:
                spans.append(self._static[id(mesh)][1])
            else:
                before, rows = rows, self._append(mesh, rows)
                spans.append((before[2], rows[2]))
        return spans

    def _append(self, mesh: Mesh3D, rows: tuple[int, int, int]) -> tuple[int, int, int]:
        """After so many faces, wires and groups. Gives how many there then are."""
        whole, (faces, wires, groups) = self.mesh, rows
        self.mesh = Mesh3D(
            _write_rows(whole.faces, mesh.faces, faces),
            _write_rows(whole.wires, mesh.wires, wires),
            _write_rows(whole.groups, np.add(mesh.groups, (0, 0, 0, 0, 0, faces, faces, wires, wires)), groups),
        )
        return faces + len(mesh.faces), wires + len(mesh.wires), groups + len(mesh.groups)


def _write_rows(whole: NDArray[Any], part: NDArray[Any], start: int) -> NDArray[Any]:
    if start + len(part) > len(whole):
        whole = np.resize(whole, (int(_GROWTH * (start + len(part))) + 1, whole.shape[1]))
    whole[start : start + len(part)] = part
    return whole
