"""Drawing meshes with a depth buffer. The buffer holds nearness, 1 / depth, which is linear across the picture."""

import math
from typing import NamedTuple

import numpy as np

from render.drawing.pixels import Pixels, pack
from render.outlook.camera import Camera
from render.outlook.daylight import Daylight, Tint
from render.outlook.raster.mesh import Mesh, Rows
from render.outlook.raster.simd import LANES, counting, first_of, floats, load, store, where
from sim.base.kernel import Floats, clamp, kernel, kernel_apart

EXTINCTION = 3.0  # at the visibility, contrast is down to 5 %
SLANT_RANGE = 1.12  # the mean of a thing's distance over its depth in the picture
LAMPLIGHT = (1.0, 0.82, 0.55)
SKIN, SKIN_CELL = 16, 17  # further columns of a face ashore: the number of its skin, and the size of that one's cells
FOURTH = 18  # and its fourth corner, which for a triangle is its third again
SKINNED = 1 << 24
_SMALLEST_CELL = 2.6  # pixels
_TALL = 4  # rows, above which it pays to ask whether a face is hidden


class Vertex(NamedTuple):
    x: float
    y: float
    z: float


class Placement(NamedTuple):
    """A mesh's own axes as the camera sees them."""

    matrix: Floats  # 3 × 4, from the mesh's axes to right, up and forward
    eye: Tint  # in the mesh's axes
    sun_way: Tint
    near: float  # nothing nearer than this is drawn
    lowest: float  # corners below this, in the mesh's axes, are under water, and are raised to it to save painting
    is_rough: bool = False  # the water can hide its wires and lamps


@kernel
def in_the_way(nearness: float, is_rough: bool) -> float:
    """The nearness of what a finished pixel shows, if that can hide anything."""
    return abs(nearness) if is_rough else nearness


@kernel
def haze_share(distance: float, visibility: float) -> int:
    """Out of 256. A ratio of polynomials stands in for the exponential, to within 2 %."""
    x = EXTINCTION * distance / visibility
    return int(256 - 256 / (1 + x * (1 + x * (0.48 + 0.235 * x))))


@kernel
def seen(m: Floats, x: float, y: float, z: float) -> Vertex:
    return Vertex(
        m[0, 0] * x + m[0, 1] * y + m[0, 2] * z + m[0, 3],
        m[1, 0] * x + m[1, 1] * y + m[1, 2] * z + m[1, 3],
        m[2, 0] * x + m[2, 1] * y + m[2, 2] * z + m[2, 3],
    )


@kernel
def on_screen(camera: Camera, point: Vertex) -> Vertex:
    nearness = 1 / point.z
    return Vertex(
        camera.centre_x + camera.focus * point.x * nearness,
        camera.centre_y - camera.focus * point.y * nearness,
        nearness,
    )


@kernel
def cut(inside: Vertex, outside: Vertex, near: float) -> Vertex:
    share = (inside.z - near) / (inside.z - outside.z)
    return Vertex(inside.x + (outside.x - inside.x) * share, inside.y + (outside.y - inside.y) * share, near)


@kernel
def in_sight(group: Floats, place: Placement, camera: Camera, visibility: float) -> bool:
    centre, radius = seen(place.matrix, group[0], group[1], group[2]), group[3]
    spread = camera.centre_x / camera.focus
    if centre.z < -radius or abs(centre.x) > centre.z * spread + radius * (1 + spread):
        return False
    return centre.z - radius < min(group[4] * camera.focus / 1000, 1.6 * visibility, 2.5 * radius * camera.focus)


@kernel
def bounds_of(start: Vertex, end: Vertex, area: float) -> tuple[float, float, float]:
    """An edge as the least and the greatest column that it allows on row 0, and how far those move with each row."""
    rise = end.y - start.y
    slope = (end.x - start.x) / rise if abs(rise) > 1e-6 else 0.0
    column = start.x + slope * (0.5 - start.y) + 0.5
    side = rise * area if abs(rise) > 1e-6 else 0.0
    return column if side < 0 else -math.inf, column if side > 0 else math.inf, slope


@kernel
def is_covered(nearness: Rows, first: int, last: int, left: int, right: int, near: float) -> bool:
    """Whether nearer things fill the top, the middle and the foot of a box. In a town that is so of most walls."""
    for row in (first, (first + last) // 2, last - 1):
        for column in range(left, right, LANES):
            at = min(column, nearness.shape[1] - LANES)
            if first_of((load(nearness, row, at) <= near) & (counting(at) < right)) < LANES:
                return False
    return True


@kernel_apart
def fill(pixels: Pixels, nearness: Rows, a: Vertex, b: Vertex, c: Vertex, d: Vertex, colour: int) -> None:
    """A flat, convex shape. A triangle has its last corner twice."""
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
    p, q, r, s = bounds_of(a, b, area), bounds_of(b, c, area), bounds_of(c, d, area), bounds_of(d, a, area)
    origin, steps = a.z + per_x * (0.5 - a.x) + per_y * (0.5 - a.y), floats(counting(0)) * per_x
    for row in range(first, last):
        one, two, three, four = p[2] * row, q[2] * row, r[2] * row, s[2] * row
        low = larger(larger(larger(p[0] + one, q[0] + two), larger(r[0] + three, s[0] + four)), leftmost)
        high = smaller(smaller(smaller(p[1] + one, q[1] + two), smaller(r[1] + three, s[1] + four)), rightmost)
        left, right = int(smaller(low, rightmost)), int(larger(high, leftmost))
        column = left
        while column < right:
            at = min(column, width - LANES)
            here, there, columns = steps + (origin + per_y * row + per_x * at), load(nearness, row, at), counting(at)
            wins = (here > there) & (columns >= left) & (columns < right)
            store(nearness, row, at, where(wins, here, there))
            store(pixels, row, at, where(wins, colour, load(pixels, row, at)))
            column += LANES


@kernel
def larger(one: float, other: float) -> float:
    """Quicker than `max`, which must look for NaN."""
    return one if one > other else other


@kernel
def smaller(one: float, other: float) -> float:
    return one if one < other else other


@kernel
def lighting(ahead: float, up: float, sunlit: float, glow: float, light: Daylight) -> Tint:
    """The factors on a face's colour, from how much of its normal points ahead, up and to the sun."""
    open_sky, sun, lamp = 0.9 + 0.16 * up + 0.07 * ahead, max(sunlit, 0.0), glow * light.darkness
    return (
        light.ambient[0] * open_sky + light.sun[0] * sun + lamp * LAMPLIGHT[0],
        light.ambient[1] * open_sky + light.sun[1] * sun + lamp * LAMPLIGHT[1],
        light.ambient[2] * open_sky + light.sun[2] * sun + lamp * LAMPLIGHT[2],
    )


@kernel
def face_colour(face: Rows, pixels_to_a_metre: float, place: Placement, light: Daylight) -> int:
    """Or the number of its skin, if it has one and is near enough for that to show."""
    if len(face) > SKIN and face[SKIN] and face[SKIN_CELL] * pixels_to_a_metre > _SMALLEST_CELL:
        return SKINNED | int(face[SKIN])
    sunlit = face[9] * place.sun_way[0] + face[10] * place.sun_way[1] + face[11] * place.sun_way[2]
    lit = lighting(face[9], face[11], sunlit, face[15], light)
    window = 220 * max(face[15] * light.darkness - 1, 0.0)  # a glow above 1 is a light of its own
    return pack(
        face[12] * lit[0] + window * LAMPLIGHT[0],
        face[13] * lit[1] + window * LAMPLIGHT[1],
        face[14] * lit[2] + window * LAMPLIGHT[2],
    )


@kernel
def draw_faces(pixels: Pixels, nearness: Rows, mesh: Mesh, place: Placement, camera: Camera, light: Daylight) -> None:
    m, eye, near, lowest = place.matrix, place.eye, place.near, place.lowest
    for group in mesh.groups:
        if not in_sight(group, place, camera, light.visibility):
            continue
        for f in mesh.faces[int(group[5]) : int(group[6])]:
            if f[9] * (eye[0] - f[0]) + f[10] * (eye[1] - f[1]) + f[11] * (eye[2] - f[2]) <= 0:
                continue
            a, b = seen(m, f[0], f[1], larger(f[2], lowest)), seen(m, f[3], f[4], larger(f[5], lowest))
            c = d = seen(m, f[6], f[7], larger(f[8], lowest))
            if len(f) > FOURTH:
                d = seen(m, f[FOURTH], f[FOURTH + 1], larger(f[FOURTH + 2], lowest))
            if smaller(smaller(a.z, b.z), smaller(c.z, d.z)) > near:
                a, b, c, d = on_screen(camera, a), on_screen(camera, b), on_screen(camera, c), on_screen(camera, d)
                if spans_a_pixel(a, b, c, d):  # as few of the distant ones do
                    fill(pixels, nearness, a, b, c, d, face_colour(f, larger(a.z, c.z) * camera.focus, place, light))
            else:
                colour = face_colour(f, camera.focus, place, light)
                fill_cut(pixels, nearness, a, b, c, camera, near, colour)
                fill_cut(pixels, nearness, a, c, d, camera, near, colour)


@kernel_apart
def fill_cut(
    pixels: Pixels, nearness: Rows, a: Vertex, b: Vertex, c: Vertex, camera: Camera, near: float, colour: int
) -> None:
    """What lies beyond the near plane of a triangle. Deepest first, so that it cuts off only the last one or two."""
    if a.z < b.z:
        a, b = b, a
    if b.z < c.z:
        b, c = c, b
    if a.z < b.z:
        a, b = b, a
    if a.z <= near:
        return
    second = third = b if b.z > near else cut(a, b, near)
    fourth = c if c.z > near else cut(a, c, near)
    if c.z <= near < b.z:
        third = cut(b, c, near)
    a, b, c, d = on_screen(camera, a), on_screen(camera, second), on_screen(camera, third), on_screen(camera, fourth)
    fill(pixels, nearness, a, b, c, d, colour)


@kernel
def has_middle_between(a: float, b: float, c: float, d: float) -> bool:
    return np.floor(smaller(smaller(a, b), smaller(c, d)) + 0.5) < np.floor(larger(larger(a, b), larger(c, d)) + 0.5)


@kernel
def spans_a_pixel(a: Vertex, b: Vertex, c: Vertex, d: Vertex) -> bool:
    """Whether the middle of some row, and of some column, lies between its corners."""
    return has_middle_between(a.y, b.y, c.y, d.y) and has_middle_between(a.x, b.x, c.x, d.x)
