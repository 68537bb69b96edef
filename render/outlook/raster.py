"""Drawing meshes with a depth buffer. The buffer holds nearness, 1 / depth, which is linear across the picture."""

import math
from typing import NamedTuple

import numpy as np

from render.drawing.pixels import Pixels, cover, pack
from render.outlook.camera import Camera
from render.outlook.daylight import Daylight, Tint
from render.outlook.mesh import Mesh, Rows
from sim.base.kernel import Floats, clamp, kernel

EXTINCTION = 3.0  # at the visibility, contrast is down to 5 %
LAMPLIGHT = (1.0, 0.82, 0.55)
SKIN, SKIN_CELL = 16, 17  # further columns of a face ashore: the number of its skin, and the size of that one's cells
SKINNED = 1 << 24
_SMALLEST_CELL = 2.2  # pixels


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
def fill(pixels: Pixels, nearness: Rows, a: Vertex, b: Vertex, c: Vertex, colour: int) -> None:
    if a.y > b.y:
        a, b = b, a
    if b.y > c.y:
        b, c = c, b
    if a.y > b.y:
        a, b = b, a
    height, width = pixels.shape
    first, last = int(clamp(a.y + 0.5, 0.0, height)), int(clamp(c.y + 0.5, 0.0, height))
    area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)
    if first >= last or abs(area) < 1e-9 or max(a.x, b.x, c.x) < 0 or min(a.x, b.x, c.x) > width:
        return
    per_x = ((b.z - a.z) * (c.y - a.y) - (c.z - a.z) * (b.y - a.y)) / area
    per_y = ((c.z - a.z) * (b.x - a.x) - (b.z - a.z) * (c.x - a.x)) / area
    long, upper, lower = (c.x - a.x) / (c.y - a.y), (b.x - a.x) / (b.y - a.y + 1e-12), (c.x - b.x) / (c.y - b.y + 1e-12)
    slope, paint = np.float32(per_x), np.uint32(colour)
    for row in range(first, last):
        y = row + 0.5
        one, other = a.x + long * (y - a.y), a.x + upper * (y - a.y) if y < b.y else b.x + lower * (y - b.y)
        left, right = int(clamp(min(one, other) + 0.5, 0.0, width)), int(clamp(max(one, other) + 0.5, 0.0, width))
        start = np.float32(a.z + per_x * (left + 0.5 - a.x) + per_y * (y - a.y))
        depths, colours = nearness[row, left:right], pixels[row, left:right]
        for step in range(len(depths)):
            here, there, before = start + slope * np.float32(np.int32(step)), depths[step], colours[step]
            depths[step] = here if here > there else there  # with no branch, the compiler does eight at a time
            colours[step] = paint if here > there else before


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
            a, b = seen(m, f[0], f[1], max(f[2], lowest)), seen(m, f[3], f[4], max(f[5], lowest))
            c = seen(m, f[6], f[7], max(f[8], lowest))
            # Deepest first, so that the near plane cuts off only the last one or two.
            if a.z < b.z:
                a, b = b, a
            if b.z < c.z:
                b, c = c, b
            if a.z < b.z:
                a, b = b, a
            if a.z <= near:
                continue
            if c.z > near:
                a, b, c = on_screen(camera, a), on_screen(camera, b), on_screen(camera, c)
                if spans_a_pixel(a, b, c):  # as few of the distant ones do
                    fill(pixels, nearness, a, b, c, face_colour(f, c.z * camera.focus, place, light))
                continue
            second, third = on_screen(camera, b if b.z > near else cut(a, b, near)), on_screen(camera, cut(a, c, near))
            for piece in range(2 if b.z > near else 1):
                first = on_screen(camera, a if piece == 0 else cut(b, c, near))
                fill(pixels, nearness, first, second, third, face_colour(f, camera.focus, place, light))


@kernel
def spans_a_pixel(a: Vertex, b: Vertex, c: Vertex) -> bool:
    """Whether the middle of some row, and of some column, lies between its corners."""
    has_row = math.floor(min(a.y, b.y, c.y) + 0.5) < math.floor(max(a.y, b.y, c.y) + 0.5)
    return has_row and math.floor(min(a.x, b.x, c.x) + 0.5) < math.floor(max(a.x, b.x, c.x) + 0.5)


@kernel
def draw_wires(pixels: Pixels, nearness: Rows, mesh: Mesh, place: Placement, camera: Camera, light: Daylight) -> None:
    """Wires blend with what is behind them, so that a rail thinner than a pixel fades instead of breaking up."""
    haze, near = pack(light.haze[0], light.haze[1], light.haze[2]), place.near
    for group in mesh.groups:
        if group[7] == group[8] or not in_sight(group, place, camera, light.visibility):
            continue
        for w in mesh.wires[int(group[7]) : int(group[8])]:
            a, b = seen(place.matrix, w[0], w[1], w[2]), seen(place.matrix, w[3], w[4], w[5])
            if a.z < b.z:
                a, b = b, a
            if a.z <= near:
                continue
            colour = pack(
                w[7] * (light.ambient[0] + 0.5 * light.sun[0]),
                w[8] * (light.ambient[1] + 0.5 * light.sun[1]),
                w[9] * (light.ambient[2] + 0.5 * light.sun[2]),
            )
            colour = cover(colour, haze, haze_share((a.z + max(b.z, 0.0)) / 2, light.visibility))
            start, end = on_screen(camera, a), on_screen(camera, b if b.z > near else cut(a, b, near))
            stroke(pixels, nearness, start, end, w[6] * camera.focus, colour)


@kernel
def stroke(pixels: Pixels, nearness: Rows, a: Vertex, b: Vertex, thickness: float, colour: int) -> None:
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
            if covered > 0 and here * 1.002 > nearness[row, column]:
                pixels[row, column] = cover(pixels[row, column], colour, int(256 * covered))
                if covered > 0.6:
                    nearness[row, column] = here
