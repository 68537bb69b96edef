"""A scanline rasteriser with a depth buffer paints the faces and the wires of meshes.

The buffer holds nearness, 1 / depth, which is linear across the picture. A group whose bounding sphere is out of view
or too far is skipped, and so is a face that is turned away. The other faces are clipped at the near plane, projected,
and filled with one flat colour. Each edge of a convex face limits its rows on the left or on the right. Between those
limits the depth test and the fill take eight pixels at a time, with `simd`.

Texturing is deferred: a textured face writes the number of its texture, with the bit TEXTURED, in place of a colour,
and `land/surfaces.py` paints the pixels that stay visible. Wires are drawn last, as antialiased lines.
"""

import math
from typing import NamedTuple

import numpy as np

from render.drawing.pixels import Pixels, blend_rgb, pack_rgb
from render.outlook.camera import Camera, Vec3
from render.outlook.daylight import LAMPLIGHT, Lighting, haze_share, light_factors, pack_tint
from render.outlook.raster.mesh import FACE, GROUP, WIRE, Floats32, Mesh3D
from render.outlook.raster.simd import LANES, count_from, first_true, load, store, to_float, where
from sim.base.kernel import Floats, clamp, kernel, kernel_noinline

TEXTURED = 1 << 24
SIGHT_FOCAL_PX = 1000.0  # the focal length for which sights are given
_SMALLEST_CELL = 2.6  # pixels
_TALL = 4  # rows, above which it pays to ask whether a face is hidden


class Vertex(NamedTuple):
    x: float
    y: float
    z: float


class Placement(NamedTuple):
    """A placement says how the camera sees the axes of one mesh."""

    matrix: Floats  # 3 × 4, from the mesh's axes to right, up and forward
    eye: Vec3  # in the mesh's axes
    to_sun: Vec3
    near: float  # nothing nearer than this is drawn
    lowest: float  # corners below this, in the mesh's axes, are under water, and are raised to it to save painting
    is_rough: bool = False  # the water can hide its wires and lamps


@kernel
def larger(one: float, other: float) -> float:
    """Return the larger number. This is quicker than `max`, which must look for NaN."""
    return one if one > other else other


@kernel
def smaller(one: float, other: float) -> float:
    return one if one < other else other


@kernel
def occluder_nearness(nearness: float, is_rough: bool) -> float:
    """Return the nearness of what a composited pixel shows. It stays negative for flat water, which hides nothing."""
    return abs(nearness) if is_rough else nearness


@kernel
def to_camera(m: Floats, x: float, y: float, z: float) -> Vertex:
    return Vertex(
        m[0, 0] * x + m[0, 1] * y + m[0, 2] * z + m[0, 3],
        m[1, 0] * x + m[1, 1] * y + m[1, 2] * z + m[1, 3],
        m[2, 0] * x + m[2, 1] * y + m[2, 2] * z + m[2, 3],
    )


@kernel
def corner_to_camera(m: Floats, row: Floats32, first: int, lowest: float) -> Vertex:
    return to_camera(m, row[first], row[first + 1], larger(row[first + 2], lowest))


@kernel
def project(camera: Camera, point: Vertex) -> Vertex:
    nearness = 1 / point.z
    return Vertex(
        camera.centre_x + camera.focal_px * point.x * nearness,
        camera.centre_y - camera.focal_px * point.y * nearness,
        nearness,
    )


@kernel
def clip_edge(inside: Vertex, outside: Vertex, near: float) -> Vertex:
    share = (inside.z - near) / (inside.z - outside.z)
    return Vertex(inside.x + (outside.x - inside.x) * share, inside.y + (outside.y - inside.y) * share, near)


@kernel
def is_out_of_view(centre: Vertex, radius: float, camera: Camera) -> bool:
    """Say whether a sphere lies behind the eye, or beside the picture."""
    spread = camera.centre_x / camera.focal_px
    return centre.z < -radius or abs(centre.x) > centre.z * spread + radius * (1 + spread)


@kernel
def in_sight(group: Floats, place: Placement, camera: Camera, visibility: float) -> bool:
    centre = to_camera(place.matrix, group[GROUP.centre], group[GROUP.centre + 1], group[GROUP.centre + 2])
    radius, sight = group[GROUP.radius], group[GROUP.sight] * camera.focal_px / SIGHT_FOCAL_PX
    if is_out_of_view(centre, radius, camera):
        return False
    return centre.z - radius < min(sight, 1.6 * visibility, 2.5 * radius * camera.focal_px)


@kernel
def draw_faces(
    pixels: Pixels, nearness: Floats32, mesh: Mesh3D, place: Placement, camera: Camera, light: Lighting
) -> None:
    m, eye, near, lowest = place.matrix, place.eye, place.near, place.lowest
    for group in mesh.groups:
        if not in_sight(group, place, camera, light.visibility):
            continue
        for face in mesh.faces[int(group[GROUP.faces]) : int(group[GROUP.faces + 1])]:
            x, y, z = eye[0] - face[FACE.a], eye[1] - face[FACE.a + 1], eye[2] - face[FACE.a + 2]
            if face[FACE.normal] * x + face[FACE.normal + 1] * y + face[FACE.normal + 2] * z <= 0:  # turned away
                continue
            a, b = corner_to_camera(m, face, FACE.a, lowest), corner_to_camera(m, face, FACE.b, lowest)
            c = d = corner_to_camera(m, face, FACE.c, lowest)
            if len(face) > FACE.d:
                d = corner_to_camera(m, face, FACE.d, lowest)
            if smaller(smaller(a.z, b.z), smaller(c.z, d.z)) > near:
                a, b, c, d = project(camera, a), project(camera, b), project(camera, c), project(camera, d)
                if spans_a_pixel(a, b, c, d):  # as few of the distant ones do
                    colour = face_colour(face, larger(a.z, c.z) * camera.focal_px, place, light)
                    fill_quad(pixels, nearness, a, b, c, d, colour)
            else:
                colour = face_colour(face, camera.focal_px, place, light)
                fill_clipped(pixels, nearness, a, b, c, camera, near, colour)
                fill_clipped(pixels, nearness, a, c, d, camera, near, colour)


@kernel
def face_colour(face: Floats32, pixels_to_a_metre: float, place: Placement, light: Lighting) -> int:
    """Return a face's lit colour, or the number of its texture if it has one that is near enough to show."""
    if len(face) > FACE.texture and face[FACE.texture] and face[FACE.cell] * pixels_to_a_metre > _SMALLEST_CELL:
        return TEXTURED | int(face[FACE.texture])
    x, y, z, glow = face[FACE.normal], face[FACE.normal + 1], face[FACE.normal + 2], face[FACE.glow]
    lit = light_factors(x, z, x * place.to_sun[0] + y * place.to_sun[1] + z * place.to_sun[2], glow, light)
    window = 220 * max(glow * light.darkness - 1, 0.0)  # a glow above 1 is a light of its own
    return pack_rgb(
        face[FACE.colour] * lit[0] + window * LAMPLIGHT[0],
        face[FACE.colour + 1] * lit[1] + window * LAMPLIGHT[1],
        face[FACE.colour + 2] * lit[2] + window * LAMPLIGHT[2],
    )


@kernel
def spans_a_centre(a: float, b: float, c: float, d: float) -> bool:
    return np.floor(smaller(smaller(a, b), smaller(c, d)) + 0.5) < np.floor(larger(larger(a, b), larger(c, d)) + 0.5)


@kernel
def spans_a_pixel(a: Vertex, b: Vertex, c: Vertex, d: Vertex) -> bool:
    """Say whether the centre of some row, and of some column, lies between the corners."""
    return spans_a_centre(a.y, b.y, c.y, d.y) and spans_a_centre(a.x, b.x, c.x, d.x)


@kernel_noinline
def fill_clipped(
    pixels: Pixels, nearness: Floats32, a: Vertex, b: Vertex, c: Vertex, camera: Camera, near: float, colour: int
) -> None:
    """Fill the part of a triangle beyond the near plane. The corners are sorted so that only the last are cut off."""
    if a.z < b.z:
        a, b = b, a
    if b.z < c.z:
        b, c = c, b
    if a.z < b.z:
        a, b = b, a
    if a.z <= near:
        return
    second = third = b if b.z > near else clip_edge(a, b, near)
    fourth = c if c.z > near else clip_edge(a, c, near)
    if c.z <= near < b.z:
        third = clip_edge(b, c, near)
    a, b, c, d = project(camera, a), project(camera, second), project(camera, third), project(camera, fourth)
    fill_quad(pixels, nearness, a, b, c, d, colour)


@kernel
def edge_bounds(start: Vertex, end: Vertex, area: float) -> tuple[float, float, float]:
    """Return the least and the greatest column that an edge allows on row 0, and how far those move with each row."""
    rise = end.y - start.y
    slope = (end.x - start.x) / rise if abs(rise) > 1e-6 else 0.0
    column = start.x + slope * (0.5 - start.y) + 0.5
    side = rise * area if abs(rise) > 1e-6 else 0.0
    return column if side < 0 else -math.inf, column if side > 0 else math.inf, slope


@kernel
def is_covered(nearness: Floats32, first: int, last: int, left: int, right: int, near: float) -> bool:
    """Say whether nearer things fill the top, middle and foot of a box. In a town that is so of most walls."""
    for row in (first, (first + last) // 2, last - 1):
        for column in range(left, right, LANES):
            at = min(column, nearness.shape[1] - LANES)
            if first_true((load(nearness, row, at) <= near) & (count_from(at) < right)) < LANES:
                return False
    return True


@kernel_noinline
def fill_quad(pixels: Pixels, nearness: Floats32, a: Vertex, b: Vertex, c: Vertex, d: Vertex, colour: int) -> None:
    """Fill a flat, convex shape of four corners. A triangle has its last corner twice."""
    height, width = pixels.shape
    first = int(clamp(smaller(smaller(a.y, b.y), smaller(c.y, d.y)) + 0.5, 0.0, height))
    last = int(clamp(larger(larger(a.y, b.y), larger(c.y, d.y)) + 0.5, 0.0, height))
    area = (c.x - a.x) * (d.y - b.y) - (d.x - b.x) * (c.y - a.y)
    leftmost = larger(smaller(smaller(a.x, b.x), smaller(c.x, d.x)) + 0.5, 0.0)
    rightmost = smaller(larger(larger(a.x, b.x), larger(c.x, d.x)) + 0.5, float(width))
    if first >= last or abs(area) < 1e-9 or leftmost >= rightmost or width < LANES:
        return
    if last - first > _TALL and is_covered(
        nearness, first, last, int(leftmost), int(rightmost), larger(larger(a.z, b.z), larger(c.z, d.z))
    ):
        return
    per_x = ((c.z - a.z) * (d.y - b.y) - (d.z - b.z) * (c.y - a.y)) / area
    per_y = ((d.z - b.z) * (c.x - a.x) - (c.z - a.z) * (d.x - b.x)) / area
    p, q, r, s = edge_bounds(a, b, area), edge_bounds(b, c, area), edge_bounds(c, d, area), edge_bounds(d, a, area)
    origin, steps = a.z + per_x * (0.5 - a.x) + per_y * (0.5 - a.y), to_float(count_from(0)) * per_x
    for row in range(first, last):
        one, two, three, four = p[2] * row, q[2] * row, r[2] * row, s[2] * row
        low = larger(larger(larger(p[0] + one, q[0] + two), larger(r[0] + three, s[0] + four)), leftmost)
        high = smaller(smaller(smaller(p[1] + one, q[1] + two), smaller(r[1] + three, s[1] + four)), rightmost)
        left, right = int(smaller(low, rightmost)), int(larger(high, leftmost))
        column = left
        while column < right:
            at = min(column, width - LANES)
            here, there, columns = steps + (origin + per_y * row + per_x * at), load(nearness, row, at), count_from(at)
            wins = (here > there) & (columns >= left) & (columns < right)
            store(nearness, row, at, where(wins, here, there))
            store(pixels, row, at, where(wins, colour, load(pixels, row, at)))
            column += LANES


@kernel
def draw_wires(
    pixels: Pixels, nearness: Floats32, mesh: Mesh3D, place: Placement, camera: Camera, light: Lighting
) -> None:
    """Blend wires with what is behind them, so that a rail thinner than a pixel fades and does not break up."""
    haze, near, m = pack_tint(light.haze), place.near, place.matrix
    for group in mesh.groups:
        if group[GROUP.wires] == group[GROUP.wires + 1] or not in_sight(group, place, camera, light.visibility):
            continue
        for wire in mesh.wires[int(group[GROUP.wires]) : int(group[GROUP.wires + 1])]:
            a = to_camera(m, wire[WIRE.start], wire[WIRE.start + 1], wire[WIRE.start + 2])
            b = to_camera(m, wire[WIRE.end], wire[WIRE.end + 1], wire[WIRE.end + 2])
            if a.z < b.z:
                a, b = b, a
            if a.z <= near:
                continue
            colour = pack_rgb(
                wire[WIRE.colour] * (light.ambient[0] + 0.5 * light.sun[0]),
                wire[WIRE.colour + 1] * (light.ambient[1] + 0.5 * light.sun[1]),
                wire[WIRE.colour + 2] * (light.ambient[2] + 0.5 * light.sun[2]),
            )
            colour = blend_rgb(colour, haze, haze_share((a.z + max(b.z, 0.0)) / 2, light.visibility))
            start, end = project(camera, a), project(camera, b if b.z > near else clip_edge(a, b, near))
            stroke_wire(pixels, nearness, start, end, wire[WIRE.thickness] * camera.focal_px, colour, place.is_rough)


@kernel
def stroke_wire(
    pixels: Pixels, nearness: Floats32, a: Vertex, b: Vertex, thickness: float, colour: int, is_rough: bool
) -> None:
    steep = abs(b.y - a.y) > abs(b.x - a.x)
    if steep:
        a, b = Vertex(a.y, a.x, a.z), Vertex(b.y, b.x, b.z)
    if a.x > b.x:
        a, b = b, a
    along, across = (pixels.shape[0], pixels.shape[1]) if steep else (pixels.shape[1], pixels.shape[0])
    run = b.x - a.x + 1e-9
    slant = math.sqrt(1 + ((b.y - a.y) / run) ** 2)
    for step in range(int(clamp(a.x + 0.5, 0.0, along)), int(clamp(b.x + 0.5, 0.0, along))):
        share = (step + 0.5 - a.x) / run
        middle, here = a.y + (b.y - a.y) * share, a.z + (b.z - a.z) * share
        half = thickness * here * slant / 2
        for side in range(int(clamp(middle - half, 0.0, across)), int(clamp(middle + half + 1, 0.0, across))):
            row, column = (step, side) if steep else (side, step)
            covered = min(middle + half, side + 1.0) - max(middle - half, float(side))
            if covered > 0 and here * 1.002 > occluder_nearness(nearness[row, column], is_rough):
                pixels[row, column] = blend_rgb(pixels[row, column], colour, int(256 * covered))
                if covered > 0.6:
                    nearness[row, column] = here
