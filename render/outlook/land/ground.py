"""Painting the land from a map of it, with a fine grain near by."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera
from render.outlook.daylight import Daylight, Tint
from render.outlook.raster.mesh import Rows
from render.outlook.raster.simd import (
    LANES,
    Lanes,
    counting,
    first_of,
    floats,
    floor,
    gather,
    least,
    load,
    most,
    store,
    where,
    whole,
)
from render.outlook.raster.triangles import SKINNED, lighting
from render.outlook.water.sea import TILE, ray
from sim.base.kernel import Floats, clamp, kernel, kernel_apart

GROUND = 1  # the skin of all land; 0 is none
_SPAN = 64  # pixels that share a level of the map
_GRAIN, _COARSE_GRAIN, _ROUGHNESS = 0.4, 2.4, 0.06  # metres to a texel near by and far off; its share of the brightness
_GRAINS_CHANGE = 0.45  # metres to a pixel
_PIXELS_TO_A_CELL = 1.5  # of the map, at the least
_NEAR_HORIZON = 16  # rows, within which the ground changes too fast for one row to do for two
_ALTERNATE = 0x00FF00FF


class GroundMap(NamedTuple):
    """The land from above: its colour, with the lamplight on it in the top byte. The last level repeats for ever."""

    texels: NDArray[np.uint32]
    levels: Floats  # finest first: north, east, cell, rows, columns, and where its texels begin
    grain: NDArray[np.int32]  # a tile, with the four corners of each texel in its four bytes


@kernel
def level_for(ground: GroundMap, north: float, east: float, finest: float) -> int:
    levels = ground.levels
    for level in range(len(levels) - 1):
        down, along, cell = north - levels[level, 0], east - levels[level, 1], levels[level, 2]
        if cell >= finest and 0 < down < cell * levels[level, 3] and 0 < along < cell * levels[level, 4]:
            return level
    return len(levels) - 1


@kernel_apart
def lamplight_at(ground: GroundMap, north: float, east: float) -> float:
    level = ground.levels[0]
    row = clamp((north - level[0]) / level[2] - 0.5, 0.0, level[3] - 2)
    column = clamp((east - level[1]) / level[2] - 0.5, 0.0, level[4] - 2)
    light, down, along = 0.0, row - int(row), column - int(column)
    for corner in range(4):
        share = (down if corner // 2 else 1 - down) * (along if corner % 2 else 1 - along)
        light += share * (ground.texels[(int(row) + corner // 2) * int(level[4]) + int(column) + corner % 2] >> 24)
    return light / 255


@kernel
def blend(one: Lanes, other: Lanes, share: Lanes) -> Lanes:
    """Of the first and third bytes, by a share out of 256."""
    return (one & _ALTERNATE) * (256 - share) + (other & _ALTERNATE) * share >> 8


@kernel
def grain_at(grain: NDArray[np.int32], rows: Lanes, columns: Lanes) -> Lanes:
    """From -128 to 128, at places counted in 1/256 of a texel."""
    corners = gather(grain, (rows >> 8 & TILE - 1) * TILE + (columns >> 8 & TILE - 1))
    pair, down = blend(corners, corners >> 8, columns & 255), rows & 255
    return floats((pair & 255) * (256 - down) + (pair >> 16 & 255) * down) * (1 / 256) - 128.0


@kernel
def lit(part: Lanes, tone: Lanes, lamp: Lanes, dark: float, bright: float) -> Lanes:
    return whole(least(floats(part & 255) * tone * (lamp * ((bright - dark) / 255) + dark), 255.0))


@kernel
def paint_ground(
    pixels: Pixels, nearness: Rows, row: int, first: int, ground: GroundMap, eye: Tint, camera: Camera, light: Daylight
) -> None:
    """The land from this pixel on, and mostly that of the next row as well."""
    (height, width), mark, texels = pixels.shape, SKINNED | GROUND, ground.texels
    way, near = ray(camera, first + 0.5, row + 0.5), nearness[row, first]
    below = row if -_NEAR_HORIZON < way[2] * camera.focus < 0 else min(row + 1, height - 1)
    pixel = 1 / (near * camera.focus)
    number = level_for(ground, eye[0] + way[0] / near, eye[1] + way[1] / near, _PIXELS_TO_A_CELL * pixel)
    level = ground.levels[number]
    scale, rows, columns, start = 256 / level[2], int(level[3]), int(level[4]), int(level[5])
    wrap = 256 * (rows - 1) - 1 if number == len(ground.levels) - 1 else -1
    eye_row, eye_column = (eye[0] - level[0]) * scale - 128, (eye[1] - level[1]) * scale - 128
    north_step, east_step = camera.axes[0, 0] / camera.focus, camera.axes[0, 1] / camera.focus
    dark, bright = lighting(0.0, 1.0, light.sun_way[2], 0.0, light), lighting(0.0, 1.0, light.sun_way[2], 1.0, light)
    for column in range(first, min(first + _SPAN, width), LANES):
        at = min(column, width - LANES)
        before, under, steps = load(pixels, row, at), load(pixels, below, at), floats(counting(at - first))
        if first_of(before == mark) == LANES:
            break
        deep = 1.0 / where(before == mark, load(nearness, row, at), near)
        north, east = (steps * north_step + way[0]) * deep, (steps * east_step + way[1]) * deep
        down, along = floor(north * scale + eye_row) & wrap, floor(east * scale + eye_column) & wrap
        cell = least(most(down >> 8, 0), rows - 2) * columns + least(most(along >> 8, 0), columns - 2) + start
        a, b = gather(texels, cell), gather(texels, cell + 1)
        c, d = gather(texels, cell + columns), gather(texels, cell + (columns + 1))
        down, along = down & 255, along & 255
        blue_red = blend(blend(a, b, along), blend(c, d, along), down)
        green_lamp = blend(blend(a >> 8, b >> 8, along), blend(c >> 8, d >> 8, along), down)

        # The grain fades out where it changes its size.
        beyond = deep * (1 / (camera.focus * _GRAINS_CHANGE)) - 1.0
        fineness = where(beyond > 0.0, steps * 0.0 + 256 / _COARSE_GRAIN, 256 / _GRAIN)
        grain = grain_at(ground.grain, whole((north + eye[0]) * fineness), whole((east + eye[1]) * fineness))
        tone = grain * least(most(beyond, 0.0 - beyond) * 2.0, 1.0) * (_ROUGHNESS / 32) + 1.0
        lamp = floats(green_lamp >> 16 & 255)
        red, green = (
            lit(blue_red >> 16, tone, lamp, dark[0], bright[0]),
            lit(green_lamp, tone, lamp, dark[1], bright[1]),
        )
        colour = (red << 16 | green << 8 | lit(blue_red, tone, lamp, dark[2], bright[2])) & 0xFFFFFF
        store(pixels, below, at, where((under == mark) & (before == mark), colour, under))
        store(pixels, row, at, where(before == mark, colour, before))
