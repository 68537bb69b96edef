"""The shore sorted into districts, so that a picture costs what is in sight and not what is in the harbour.

Within a district, what shows farthest off comes first. Sights are in metres for a focus of 1000 pixels.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels, blend_rgb, pack_rgb
from render.outlook.camera import Camera
from render.outlook.daylight import Lighting, haze_share, light_factors
from render.outlook.land.surfaces import Surfaces
from render.outlook.raster.mesh import Floats32, Mesh3D
from render.outlook.raster.simd import LANES, count_from, first_true, gather, load, store, where
from render.outlook.raster.triangles import Placement, Vertex, project, to_camera
from sim.base.kernel import Floats, clamp, kernel, kernel_noinline

# JOINED Things ashore that are too many for triangles, painted straight into the picture: far buildings, trees and lights.

SIGHT = 3  # the column, after its place, that gives how far off each sprite shows
BOX_COLUMNS = 19  # then: how near it shows, its way (2), half sides (2), eaves, top, walls (3), roof (3), glow, storey
TREE_COLUMNS = 11  # then: half width, height, colour (3), which crown, and how much it spreads with distance
LIGHT_COLUMNS = 9  # then: how near it shows, colour (3) and strength
_SPREADS_IN = 3000.0  # metres, over which a tree of a wood doubles its width, to stand for those that are left out
_FADING = 0.2  # the last share of its sight, in which a tree shrinks and a light fades
_LIGHT_REACH = 1.6  # a town's lights are seen this much farther into the murk than its walls


@kernel
def is_hidden(nearness: Floats32, top: Vertex, half: float) -> bool:
    """Whether it is out of the picture, or something nearer covers the middle and both ends of its top."""
    height, width = nearness.shape
    if top.x + half < 0 or top.x - half >= width or top.y >= height or width < LANES:
        return True
    row, last = nearness[int(max(top.y + 0.5, 0.0)) if top.y < height - 1 else height - 1], width - 1.0
    ends = min(row[int(clamp(top.x - half, 0.0, last))], row[int(clamp(top.x + half, 0.0, last))])
    return min(ends, row[int(clamp(top.x, 0.0, last))]) > top.z


@kernel
def pixel_at(place: float, size: int) -> int:
    return int(clamp(place + 0.5, 0.0, size))


@kernel
def wall_colour(box: Floats32, north: float, east: float, place: Placement, light: Lighting) -> int:
    lit = light_factors(north, 0.0, north * place.to_sun[0] + east * place.to_sun[1], box[17], light)
    return pack_rgb(box[11] * lit[0], box[12] * lit[1], box[13] * lit[2])


@kernel
def draw_box(
    pixels: Pixels, nearness: Floats32, box: Floats32, zoom: float, place: Placement, camera: Camera, light: Lighting
) -> None:
    """A building as two walls and a roof."""
    north, east = box[0] - place.eye[0], box[1] - place.eye[1]
    distance, point = math.sqrt(north * north + east * east), to_camera(place.matrix, box[0], box[1], box[10])
    if distance < box[4] * zoom or point.z < box[7]:
        return
    top, (height, width) = project(camera, point), pixels.shape
    scale = top.z * camera.focal_px
    toward, across = north * box[5] + east * box[6], north * box[6] - east * box[5]
    side, end = box[7] * abs(across) * top.z * scale, box[8] * abs(toward) * top.z * scale
    if is_hidden(nearness, top, side + end):
        return
    side_way, end_way = math.copysign(1.0, across), -math.copysign(1.0, toward)
    first = wall_colour(box, -side_way * box[6], side_way * box[5], place, light)
    second = wall_colour(box, end_way * box[5], end_way * box[6], place, light)
    left, right, corner = top.x - side - end, top.x + side + end, top.x + side - end
    if toward * across < 0:
        first, second, corner = second, first, top.x + end - side
    lit = light_factors(0.0, 0.9, 0.8 * place.to_sun[2], 0.0, light)
    roof = pack_rgb(box[14] * lit[0], box[15] * lit[1], box[16] * lit[2])
    eaves, near = top.y + (box[10] - box[9]) * scale, np.float32(1 / (point.z - 0.9 * box[8]))
    lid = max(place.eye[2] - box[10], 0.0) * top.z * scale * box[8]  # how much of a flat roof shows from above
    storey, turn = box[18] * scale, pixel_at(corner, width)
    for row in range(pixel_at(top.y - lid, height), pixel_at(top.y + (box[10] - box[2]) * scale, height)):
        below = row + 0.5 - eaves
        inset = -below / (eaves - top.y + lid + 0.01) * end if below < 0 else 0.0
        floors = below / storey if storey > 1.3 else 0.0
        windows, start, stop = (
            int(floors - int(floors) > 0.5),
            pixel_at(left + inset, width),
            pixel_at(right - inset, width),
        )
        before, after = (roof, roof) if below < 0 else (first, second)
        for column in range(start, stop, LANES):
            at = min(column, width - LANES)
            there, columns = load(nearness, row, at), count_from(at)
            wins = (there < near) & (columns >= start) & (columns < stop)
            colours = where(columns < turn, columns * 0 + before, after)
            colours = where((columns - start & windows) > 0, colours - (colours >> 1 & 0x7F7F7F), colours)
            store(nearness, row, at, where(wins, near, there))
            store(pixels, row, at, where(wins, colours, load(pixels, row, at)))


@kernel
def draw_tree(
    pixels: Pixels, nearness: Floats32, tree: Floats32, crowns: NDArray[np.int32], zoom: float, place: Placement,
    camera: Camera, light: Lighting,
) -> None:  # fmt: skip
    distance = math.sqrt((tree[0] - place.eye[0]) ** 2 + (tree[1] - place.eye[1]) ** 2) / zoom
    grown = min((1 - distance / tree[SIGHT]) / _FADING, 1.0)
    point = to_camera(place.matrix, tree[0], tree[1], tree[2] + grown * tree[5])
    if grown <= 0 or point.z < tree[4]:
        return
    top, (height, width) = project(camera, point), pixels.shape
    tall = grown * tree[5] * top.z * camera.focal_px
    half = grown * tree[4] * top.z * camera.focal_px * (1 + tree[10] * min(distance / _SPREADS_IN, 2.0))
    if is_hidden(nearness, Vertex(top.x, top.y + 0.15 * tall, top.z), 0.6 * half):
        return
    lit, crown = light_factors(0.0, 0.7, 0.7 * place.to_sun[2] + 0.15, 0.0, light), crowns[int(tree[9])]
    colour, side = pack_rgb(tree[6] * lit[0], tree[7] * lit[1], tree[8] * lit[2]), len(crown) - 1
    outer, green, near = colour & 0xFF00FF, colour & 0x00FF00, np.float32(top.z)
    left, right = pixel_at(top.x - half, width), pixel_at(top.x + half, width)
    step, per_row = int(32768 * side / half), side / tall
    start = int(max(left + 0.5 - top.x + half, 0.0) * step)
    for row in range(pixel_at(top.y, height), pixel_at(top.y + tall, height)):
        line = int(clamp((row + 0.5 - top.y) * per_row, 0.0, side)) * (side + 1)
        for column in range(left, right, LANES):
            at = min(column, width - LANES)
            there, columns = load(nearness, row, at), count_from(at)
            wins = (there < near) & (columns >= left) & (columns < right)
            if first_true(wins) < LANES:
                shades = gather(crown, ((columns - left) * step + start >> 16 & side) + line)
                wins, colours = wins & (shades > 0), shades * outer >> 8 & 0xFF00FF | shades * green >> 8 & 0xFF00
                store(nearness, row, at, where(wins, near, there))
                store(pixels, row, at, where(wins, colours, load(pixels, row, at)))


@kernel
def draw_light(
    pixels: Pixels, nearness: Floats32, lamp: Floats32, zoom: float, place: Placement, camera: Camera, light: Lighting
) -> None:
    """A point shared among four pixels, with no halo: those are kept for the lights that a pilot must find."""
    point = to_camera(place.matrix, lamp[0], lamp[1], lamp[2])
    if point.z < max(lamp[4] * zoom, 1.0):
        return
    spot, (height, width) = project(camera, point), pixels.shape
    if not (0 <= spot.x < width - 1 and 0 <= spot.y < height - 1):
        return
    row, column, distance = int(spot.y), int(spot.x), math.sqrt(point.x * point.x + point.z * point.z)
    fading = min((1 - distance / (zoom * lamp[SIGHT])) / _FADING, 1.0)
    if fading <= 0 or nearness[row, column] > 1.012 * spot.z:
        return
    clear = 256 - haze_share(distance, _LIGHT_REACH * light.visibility)
    strength = clear * fading * light.darkness * lamp[8] * width / 1600 * (0.7 + 900 * zoom / (distance + 400))
    colour, down, along = pack_rgb(lamp[5], lamp[6], lamp[7]), spot.y - row, spot.x - column
    for corner in range(4):
        y, x = row + corner // 2, column + corner % 2
        share = (down if corner // 2 else 1 - down) * (along if corner % 2 else 1 - along)
        pixels[y, x] = blend_rgb(pixels[y, x], colour, int(min(strength * share, 230.0)))


GROUP_SPAN, BOX_SPAN, TREE_SPAN, LIGHT_SPAN = 4, 6, 8, 10  # after a district's centre and radius: the span of each
NEAREST = 9  # a further column of a group ashore: how near it shows
_FOCUS = 1000.0


class ShoreModel(NamedTuple):
    """Heights are above high water."""

    mesh: Mesh3D
    boxes: Floats32
    trees: Floats32
    lights: Floats32
    crowns: NDArray[np.int32]
    surfaces: Surfaces
    districts: Floats
    chosen: Floats  # room for the groups of one picture


def nearest_first(shore: ShoreModel, eye: Floats) -> ShoreModel:
    """So that what is hidden is soon known to be."""
    distances = np.hypot(*(shore.districts[:, :2] - eye[:2]).T)
    return shore._replace(districts=shore.districts[np.argsort(distances)])


@kernel
def district_range(district: Floats, place: Placement, camera: Camera, visibility: float) -> float:
    """To its nearest part, as a sight; infinite if it is out of the picture."""
    centre, radius = to_camera(place.matrix, district[0], district[1], district[2]), district[3]
    spread = camera.centre_x / camera.focal_px
    if centre.z < -radius or abs(centre.x) > centre.z * spread + radius * (1 + spread):
        return math.inf
    distance = math.sqrt(centre.x * centre.x + centre.z * centre.z) - radius
    return distance * _FOCUS / camera.focal_px if distance < 1.6 * visibility else math.inf


@kernel_noinline
def choose_groups(shore: ShoreModel, place: Placement, camera: Camera, light: Lighting) -> int:
    """Copies those that may show into `chosen`, and gives their number."""
    count = 0
    for district in shore.districts:
        nearest = district_range(district, place, camera, light.visibility)
        for group in shore.mesh.groups[int(district[GROUP_SPAN]) : int(district[GROUP_SPAN + 1])]:
            if group[4] <= nearest:
                break
            distance = math.sqrt((group[0] - place.eye[0]) ** 2 + (group[1] - place.eye[1]) ** 2)
            if group[NEAREST] <= distance * _FOCUS / camera.focal_px < group[4]:
                for column in range(NEAREST):
                    shore.chosen[count, column] = group[column]
                count += 1
    return count


@kernel_noinline
def draw_sprites(
    pixels: Pixels, nearness: Floats32, shore: ShoreModel, place: Placement, camera: Camera, light: Lighting
) -> None:
    zoom = camera.focal_px / _FOCUS
    for district in shore.districts:
        nearest = district_range(district, place, camera, light.visibility)
        for box in shore.boxes[int(district[BOX_SPAN]) : int(district[BOX_SPAN + 1])]:
            if box[SIGHT] <= nearest:
                break
            draw_box(pixels, nearness, box, zoom, place, camera, light)
        for tree in shore.trees[int(district[TREE_SPAN]) : int(district[TREE_SPAN + 1])]:
            if tree[SIGHT] <= nearest:
                break
            draw_tree(pixels, nearness, tree, shore.crowns, zoom, place, camera, light)


@kernel_noinline
def draw_town_lights(
    pixels: Pixels, nearness: Floats32, shore: ShoreModel, place: Placement, camera: Camera, light: Lighting
) -> None:
    for district in shore.districts:
        nearest = district_range(district, place, camera, light.visibility)
        for lamp in shore.lights[int(district[LIGHT_SPAN]) : int(district[LIGHT_SPAN + 1])]:
            if lamp[SIGHT] <= nearest:
                break
            draw_light(pixels, nearness, lamp, camera.focal_px / _FOCUS, place, camera, light)
