"""The shore is sorted into districts, so that a picture costs only as much as is in sight.

Within a district, what shows farthest off comes first. Far buildings, trees and lights are too many for triangles, so
they are sprites, which are painted straight into the picture.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels, blend_rgb, pack_rgb
from render.outlook.camera import Camera
from render.outlook.daylight import Lighting, Tint, haze_share, light_factors
from render.outlook.land.surfaces import Surfaces
from render.outlook.raster.mesh import GROUP, GROUP_WIDTH, Floats32, Mesh3D, name_columns
from render.outlook.raster.simd import LANES, count_from, first_true, gather, load, store, where
from render.outlook.raster.triangles import SIGHT_FOCAL_PX, Placement, Vertex, is_out_of_view, project, to_camera
from sim.base.kernel import Floats, clamp, kernel, kernel_noinline

DISTRICT = name_columns(centre=3, radius=1, groups=2, boxes=2, trees=2, lights=2)  # the last four are spans of rows
_SPRITE = {"north": 1, "east": 1, "up": 1, "sight": 1}  # every kind begins so; `nearest` is how near it shows
BOX = name_columns(**_SPRITE, nearest=1, direction=2, halves=2, eaves=1, top=1, walls=3, roof=3, glow=1, storey=1)
TREE = name_columns(**_SPRITE, radius=1, height=1, colour=3, crown=1, spread=1)  # how much it spreads with distance
LIGHT = name_columns(**_SPRITE, nearest=1, colour=3, strength=1)
_SPREADS_IN = 3000.0  # metres, over which a tree of a wood doubles its width, to stand for those that are left out
_FADING = 0.2  # the last share of its sight, in which a tree shrinks and a light fades
_LIGHT_REACH = 1.6  # a town's lights are seen this much farther into the haze than its walls


class ShoreModel(NamedTuple):
    """These tables hold all that is fixed ashore. Heights are above high water."""

    mesh: Mesh3D
    boxes: Floats32
    trees: Floats32
    lights: Floats32
    crowns: NDArray[np.int32]
    surfaces: Surfaces
    districts: Floats
    chosen: Floats  # room for the groups of one picture


def nearest_first(shore: ShoreModel, eye: Floats) -> ShoreModel:
    """Sort the districts by their distance from the eye, so that what is hidden is soon known to be."""
    distances = np.hypot(*(shore.districts[:, :2] - eye[:2]).T)
    return shore._replace(districts=shore.districts[np.argsort(distances)])


@kernel
def district_range(district: Floats, place: Placement, camera: Camera, visibility: float) -> float:
    """Return the range of a district's nearest part, as a sight, or infinity if it is out of the picture."""
    at, radius = DISTRICT.centre, district[DISTRICT.radius]
    centre = to_camera(place.matrix, district[at], district[at + 1], district[at + 2])
    if is_out_of_view(centre, radius, camera):
        return math.inf
    distance = math.sqrt(centre.x * centre.x + centre.z * centre.z) - radius
    return distance * SIGHT_FOCAL_PX / camera.focal_px if distance < 1.6 * visibility else math.inf


@kernel_noinline
def choose_groups(shore: ShoreModel, place: Placement, camera: Camera, light: Lighting) -> int:
    """Copy the groups that may show into `shore.chosen`, and return their number."""
    count = 0
    for district in shore.districts:
        nearest = district_range(district, place, camera, light.visibility)
        for group in shore.mesh.groups[int(district[DISTRICT.groups]) : int(district[DISTRICT.groups + 1])]:
            if group[GROUP.sight] <= nearest:
                break
            north, east = group[GROUP.centre] - place.eye[0], group[GROUP.centre + 1] - place.eye[1]
            distance = math.sqrt(north**2 + east**2)
            if group[GROUP.nearest] <= distance * SIGHT_FOCAL_PX / camera.focal_px < group[GROUP.sight]:
                for column in range(GROUP_WIDTH):
                    shore.chosen[count, column] = group[column]
                count += 1
    return count


@kernel_noinline
def draw_sprites(
    pixels: Pixels, nearness: Floats32, shore: ShoreModel, place: Placement, camera: Camera, light: Lighting
) -> None:
    zoom = camera.focal_px / SIGHT_FOCAL_PX
    for district in shore.districts:
        nearest = district_range(district, place, camera, light.visibility)
        for box in shore.boxes[int(district[DISTRICT.boxes]) : int(district[DISTRICT.boxes + 1])]:
            if box[BOX.sight] <= nearest:
                break
            draw_box(pixels, nearness, box, zoom, place, camera, light)
        for tree in shore.trees[int(district[DISTRICT.trees]) : int(district[DISTRICT.trees + 1])]:
            if tree[TREE.sight] <= nearest:
                break
            draw_tree(pixels, nearness, tree, shore.crowns, zoom, place, camera, light)


@kernel_noinline
def draw_town_lights(
    pixels: Pixels, nearness: Floats32, shore: ShoreModel, place: Placement, camera: Camera, light: Lighting
) -> None:
    for district in shore.districts:
        nearest = district_range(district, place, camera, light.visibility)
        for lamp in shore.lights[int(district[DISTRICT.lights]) : int(district[DISTRICT.lights + 1])]:
            if lamp[LIGHT.sight] <= nearest:
                break
            draw_light(pixels, nearness, lamp, camera.focal_px / SIGHT_FOCAL_PX, place, camera, light)


@kernel
def is_hidden(nearness: Floats32, top: Vertex, half: float) -> bool:
    """Say whether a sprite is out of the picture, or something nearer covers the middle and both ends of its top."""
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
def lit_colour(row: Floats32, first: int, lit: Tint) -> int:
    return pack_rgb(row[first] * lit[0], row[first + 1] * lit[1], row[first + 2] * lit[2])


@kernel
def wall_colour(box: Floats32, north: float, east: float, place: Placement, light: Lighting) -> int:
    sunlit = north * place.to_sun[0] + east * place.to_sun[1]
    return lit_colour(box, BOX.walls, light_factors(north, 0.0, sunlit, box[BOX.glow], light))


@kernel
def draw_box(
    pixels: Pixels, nearness: Floats32, box: Floats32, zoom: float, place: Placement, camera: Camera, light: Lighting
) -> None:
    """Draw a far building as two walls and a roof."""
    north, east = box[BOX.north] - place.eye[0], box[BOX.east] - place.eye[1]
    ridge, half_length, half_width = box[BOX.top], box[BOX.halves], box[BOX.halves + 1]
    point = to_camera(place.matrix, box[BOX.north], box[BOX.east], ridge)
    if math.sqrt(north * north + east * east) < box[BOX.nearest] * zoom or point.z < half_length:
        return
    top, (height, width) = project(camera, point), pixels.shape
    scale, cosine, sine = top.z * camera.focal_px, box[BOX.direction], box[BOX.direction + 1]
    toward, across = north * cosine + east * sine, north * sine - east * cosine
    side, end = half_length * abs(across) * top.z * scale, half_width * abs(toward) * top.z * scale
    if is_hidden(nearness, top, side + end):
        return
    side_way, end_way = math.copysign(1.0, across), -math.copysign(1.0, toward)
    first = wall_colour(box, -side_way * sine, side_way * cosine, place, light)
    second = wall_colour(box, end_way * cosine, end_way * sine, place, light)
    left, right, corner = top.x - side - end, top.x + side + end, top.x + side - end
    if toward * across < 0:
        first, second, corner = second, first, top.x + end - side
    roof = lit_colour(box, BOX.roof, light_factors(0.0, 0.9, 0.8 * place.to_sun[2], 0.0, light))
    eaves, near = top.y + (ridge - box[BOX.eaves]) * scale, np.float32(1 / (point.z - 0.9 * half_width))
    lid = max(place.eye[2] - ridge, 0.0) * top.z * scale * half_width  # how much of a flat roof shows from above
    storey, turn = box[BOX.storey] * scale, pixel_at(corner, width)
    for row in range(pixel_at(top.y - lid, height), pixel_at(top.y + (ridge - box[BOX.up]) * scale, height)):
        below = row + 0.5 - eaves
        inset = -below / (eaves - top.y + lid + 0.01) * end if below < 0 else 0.0
        floors = below / storey if storey > 1.3 else 0.0
        windows = int(floors - int(floors) > 0.5)
        start, stop = pixel_at(left + inset, width), pixel_at(right - inset, width)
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
    distance = math.sqrt((tree[TREE.north] - place.eye[0]) ** 2 + (tree[TREE.east] - place.eye[1]) ** 2) / zoom
    grown = min((1 - distance / tree[TREE.sight]) / _FADING, 1.0)
    point = to_camera(place.matrix, tree[TREE.north], tree[TREE.east], tree[TREE.up] + grown * tree[TREE.height])
    if grown <= 0 or point.z < tree[TREE.radius]:
        return
    top, (height, width) = project(camera, point), pixels.shape
    tall = grown * tree[TREE.height] * top.z * camera.focal_px
    spread = 1 + tree[TREE.spread] * min(distance / _SPREADS_IN, 2.0)
    half = grown * tree[TREE.radius] * top.z * camera.focal_px * spread
    if is_hidden(nearness, Vertex(top.x, top.y + 0.15 * tall, top.z), 0.6 * half):
        return
    lit, crown = light_factors(0.0, 0.7, 0.7 * place.to_sun[2] + 0.15, 0.0, light), crowns[int(tree[TREE.crown])]
    colour, side = lit_colour(tree, TREE.colour, lit), len(crown) - 1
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
    """Draw a point of light across four pixels. Only the lights that a pilot must find have a halo."""
    point = to_camera(place.matrix, lamp[LIGHT.north], lamp[LIGHT.east], lamp[LIGHT.up])
    if point.z < max(lamp[LIGHT.nearest] * zoom, 1.0):
        return
    spot, (height, width) = project(camera, point), pixels.shape
    if not (0 <= spot.x < width - 1 and 0 <= spot.y < height - 1):
        return
    row, column, distance = int(spot.y), int(spot.x), math.sqrt(point.x * point.x + point.z * point.z)
    fading = min((1 - distance / (zoom * lamp[LIGHT.sight])) / _FADING, 1.0)
    if fading <= 0 or nearness[row, column] > 1.012 * spot.z:
        return
    clear = 256 - haze_share(distance, _LIGHT_REACH * light.visibility)
    closeness = 0.7 + 900 * zoom / (distance + 400)
    strength = clear * fading * light.darkness * lamp[LIGHT.strength] * width / 1600 * closeness
    colour = pack_rgb(lamp[LIGHT.colour], lamp[LIGHT.colour + 1], lamp[LIGHT.colour + 2])
    down, along = spot.y - row, spot.x - column
    for corner in range(4):
        y, x = row + corner // 2, column + corner % 2
        share = (down if corner // 2 else 1 - down) * (along if corner % 2 else 1 - along)
        pixels[y, x] = blend_rgb(pixels[y, x], colour, int(min(strength * share, 230.0)))
