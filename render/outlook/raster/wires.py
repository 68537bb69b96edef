"""Drawing a mesh's wires, over the finished picture."""

import math

from render.drawing.pixels import Pixels, cover, pack
from render.outlook.camera import Camera
from render.outlook.daylight import Daylight
from render.outlook.raster.mesh import Mesh, Rows
from render.outlook.raster.triangles import Placement, Vertex, cut, haze_share, in_sight, in_the_way, on_screen, seen
from sim.base.kernel import clamp, kernel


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
            stroke(pixels, nearness, start, end, w[6] * camera.focus, colour, place.is_rough)


@kernel
def stroke(pixels: Pixels, nearness: Rows, a: Vertex, b: Vertex, thickness: float, colour: int, is_rough: bool) -> None:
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
            if covered > 0 and here * 1.002 > in_the_way(nearness[row, column], is_rough):
                pixels[row, column] = cover(pixels[row, column], colour, int(256 * covered))
                if covered > 0.6:
                    nearness[row, column] = here
