"""Giving the ground its texture and faces their patterns, once it is known which pixels they have won.

Until then such a pixel holds the number of its skin, with the bit `SKINNED` set. So nothing hidden is textured.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera, pixel_ray
from render.outlook.daylight import Lighting, Tint, light_factors
from render.outlook.raster.mesh import Floats32
from render.outlook.raster.simd import (
    LANES,
    Vec8,
    count_from,
    first_true,
    floor,
    gather,
    load,
    maximum,
    minimum,
    store,
    to_float,
    to_int,
    where,
)
from render.outlook.raster.textures import blend_bytes, sample_tile
from render.outlook.raster.triangles import TEXTURED
from sim.base.kernel import Floats, clamp, kernel, kernel_noinline

# JOINED Painting the land from a map of it, with a fine grain near by.

GROUND = 1  # the skin of all land; 0 is none
_SPAN = 64  # pixels that share a level of the map
_GRAIN, _COARSE_GRAIN, _ROUGHNESS = 0.4, 2.4, 0.06  # metres to a texel near by and far off; its share of the brightness
_GRAINS_CHANGE = 0.45  # metres to a pixel
_PIXELS_TO_A_CELL = 1.5  # of the map, at the least
_NEAR_HORIZON = 16  # rows, within which the ground changes too fast for one row to do for two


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


@kernel_noinline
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
def lit_channel(part: Vec8, tone: Vec8, lamp: Vec8, dark: float, bright: float) -> Vec8:
    return to_int(minimum(to_float(part & 255) * tone * (lamp * ((bright - dark) / 255) + dark), 255.0))


@kernel
def paint_ground(
    pixels: Pixels,
    nearness: Floats32,
    row: int,
    first: int,
    ground: GroundMap,
    eye: Tint,
    camera: Camera,
    light: Lighting,
) -> None:
    """The land from this pixel on, and mostly that of the next row as well."""
    (height, width), mark, texels = pixels.shape, TEXTURED | GROUND, ground.texels
    way, near = pixel_ray(camera, first + 0.5, row + 0.5), nearness[row, first]
    below = row if -_NEAR_HORIZON < way[2] * camera.focal_px < 0 else min(row + 1, height - 1)
    pixel = 1 / (near * camera.focal_px)
    number = level_for(ground, eye[0] + way[0] / near, eye[1] + way[1] / near, _PIXELS_TO_A_CELL * pixel)
    level = ground.levels[number]
    scale, rows, columns, start = 256 / level[2], int(level[3]), int(level[4]), int(level[5])
    wrap = 256 * (rows - 1) - 1 if number == len(ground.levels) - 1 else -1
    eye_row, eye_column = (eye[0] - level[0]) * scale - 128, (eye[1] - level[1]) * scale - 128
    north_step, east_step = camera.axes[0, 0] / camera.focal_px, camera.axes[0, 1] / camera.focal_px
    dark, bright = (
        light_factors(0.0, 1.0, light.to_sun[2], 0.0, light),
        light_factors(0.0, 1.0, light.to_sun[2], 1.0, light),
    )
    for column in range(first, min(first + _SPAN, width), LANES):
        at = min(column, width - LANES)
        before, under, steps = load(pixels, row, at), load(pixels, below, at), to_float(count_from(at - first))
        if first_true(before == mark) == LANES:
            break
        deep = 1.0 / where(before == mark, load(nearness, row, at), near)
        north, east = (steps * north_step + way[0]) * deep, (steps * east_step + way[1]) * deep
        down, along = floor(north * scale + eye_row) & wrap, floor(east * scale + eye_column) & wrap
        cell = minimum(maximum(down >> 8, 0), rows - 2) * columns + minimum(maximum(along >> 8, 0), columns - 2) + start
        a, b = gather(texels, cell), gather(texels, cell + 1)
        c, d = gather(texels, cell + columns), gather(texels, cell + (columns + 1))
        down, along = down & 255, along & 255
        blue_red = blend_bytes(blend_bytes(a, b, along), blend_bytes(c, d, along), down)
        green_lamp = blend_bytes(blend_bytes(a >> 8, b >> 8, along), blend_bytes(c >> 8, d >> 8, along), down)

        # The grain fades out where it changes its size.
        beyond = deep * (1 / (camera.focal_px * _GRAINS_CHANGE)) - 1.0
        fineness = where(beyond > 0.0, steps * 0.0 + 256 / _COARSE_GRAIN, 256 / _GRAIN)
        grain = sample_tile(ground.grain, to_int((north + eye[0]) * fineness), to_int((east + eye[1]) * fineness))
        tone = grain * minimum(maximum(beyond, 0.0 - beyond) * 2.0, 1.0) * (_ROUGHNESS / 32) + 1.0
        lamp = to_float(green_lamp >> 16 & 255)
        red, green = (
            lit_channel(blue_red >> 16, tone, lamp, dark[0], bright[0]),
            lit_channel(green_lamp, tone, lamp, dark[1], bright[1]),
        )
        colour = (red << 16 | green << 8 | lit_channel(blue_red, tone, lamp, dark[2], bright[2])) & 0xFFFFFF
        store(pixels, below, at, where((under == mark) & (before == mark), colour, under))
        store(pixels, row, at, where(before == mark, colour, before))


NORMAL, PLANE, ALONG, UP, COLOUR, GLOW, PATTERN, TEXTURE_COLUMNS = 0, 3, 4, 8, 12, 15, 16, 17  # a skin's columns
GAPS, FRAME, PANE, GLASS, PALETTE, MEAN, PAINTED, SHINING, FLOODLIT = 0, 2, 3, 4, 7, 10, 13, 14, 15  # a pattern's
NIBBLE = 17  # a palette keeps each part of a colour in four bits, as a multiple of this
_WIDEST, _ROWS = 64, 8  # pixels of a face that share their lighting and their blur
_SCRAMBLE = (0x1E3779B1, 0x05EBCA6B, 0x2C1B3C6D)  # large odd numbers
Four = tuple[float, float, float, float]


class Surfaces(NamedTuple):
    textures: Floats32  # a face's plane, the cells of its pattern as two linear functions of place, its colour and its pattern
    patterns: Floats
    ground: GroundMap


@kernel
def dot(skin: Floats32, first: int, way: Tint) -> float:
    return skin[first] * way[0] + skin[first + 1] * way[1] + skin[first + 2] * way[2]


@kernel
def filter_for(gap: float, footprint: float) -> Four:
    """What `pane_share` needs, for a pixel that covers so much of a cell. A grid too fine to see becomes its mean."""
    clear = clamp(2 - 3 * footprint, 0.0, 1.0)
    steepness = clear / (footprint + 1e-6)
    return steepness, steepness * (gap + footprint - 1) / 2, min(gap * steepness, clear), 1 - gap * (1 - clear)


@kernel
def pane_share(within: Vec8, blur: Four) -> Vec8:
    frame = maximum(within - 0.5, 0.5 - within) * blur[0] + blur[1]
    return blur[3] - minimum(maximum(frame, 0.0), blur[2])


@kernel
def channel_terms(skin: Floats32, look: Floats, part: int, lit: float, darkness: float, variety: float) -> Four:
    """For red, green or blue: the frame, what a pane adds to that, the worth of the palette, and the palette."""
    own, gain = skin[COLOUR + part] * lit, NIBBLE * (look[PAINTED] * lit + look[SHINING] * darkness)
    pane = own * look[PANE] + look[GLASS + part] * lit + (1 - variety) * gain * look[MEAN + part]
    return own * look[FRAME], pane - own * look[FRAME], gain * variety, look[PALETTE + part]


@kernel
def pattern_channel(inks: Four, choice: Vec8, pane: Vec8, level: Vec8) -> Vec8:
    nibble = to_float(int(inks[3]) >> choice & 15)
    return to_int(minimum((inks[0] + pane * (inks[1] + inks[2] * nibble)) * level, 255.0))


@kernel
def paint_pattern(
    pixels: Pixels, row: int, first: int, surfaces: Surfaces, eye: Tint, camera: Camera, light: Lighting
) -> None:
    """The face that has this pixel, here and on the next few rows."""
    (height, width), mark = pixels.shape, int(pixels[row, first])
    left, right = max(first - 1, 0), first + LANES - 1
    while right < min(left + _WIDEST, width) and pixels[row, right] == mark:
        right += LANES
    skin, axes, pixel = surfaces.textures[mark - TEXTURED], camera.axes, 1 / camera.focal_px
    look, way = surfaces.patterns[int(skin[PATTERN])], pixel_ray(camera, first + 0.5, row + 0.5)
    across = (axes[0, 0] * pixel, axes[0, 1] * pixel, axes[0, 2] * pixel)
    down = (-axes[1, 0] * pixel, -axes[1, 1] * pixel, -axes[1, 2] * pixel)
    off = 1 / (skin[PLANE] - dot(skin, NORMAL, eye))
    near, near_across = max(dot(skin, NORMAL, way) * off, 1e-6), dot(skin, NORMAL, across) * off
    near_down, depth = dot(skin, NORMAL, down) * off, 1 / near
    u, u_across, u_down = dot(skin, ALONG, way), dot(skin, ALONG, across), dot(skin, ALONG, down)
    v, v_across, v_down = dot(skin, UP, way), dot(skin, UP, across), dot(skin, UP, down)
    u_blur = (abs(u_across - u * depth * near_across) + abs(u_down - u * depth * near_down)) * depth
    v_blur = (abs(v_across - v * depth * near_across) + abs(v_down - v * depth * near_down)) * depth
    along, upward = filter_for(look[GAPS], u_blur), filter_for(look[GAPS + 1], v_blur)

    glow, brightening, rows = float(skin[GLOW]), 0.0, _ROWS
    if look[FLOODLIT] and light.darkness:
        count, rows = right - first, 2
        far = 1 / max(near + count * near_across, near / 2)
        north, east = eye[0] + (way[0] + count * across[0]) * far, eye[1] + (way[1] + count * across[1]) * far
        glow = lamplight_at(surfaces.ground, eye[0] + way[0] * depth, eye[1] + way[1] * depth)
        more = (lamplight_at(surfaces.ground, north, east) - glow) * light.darkness
        brightening = more / (glow * light.darkness + 1.3 * light.ambient[0]) / count
    lit = light_factors(skin[NORMAL], skin[NORMAL + 2], dot(skin, NORMAL, light.to_sun), glow, light)
    variety = clamp(2 - 1.5 * max(u_blur, v_blur), 0.0, 1.0)
    reds = channel_terms(skin, look, 0, lit[0], light.darkness, variety)
    greens = channel_terms(skin, look, 1, lit[1], light.darkness, variety)
    blues = channel_terms(skin, look, 2, lit[2], light.darkness, variety)

    u_eye, v_eye = dot(skin, ALONG, eye) + skin[ALONG + 3], dot(skin, UP, eye) + skin[UP + 3]
    seed = 0 if look[FLOODLIT] else mark * 7919 & 0xFFFFFF  # slabs run on from one face to the next
    for below in range(min(rows, height - row)):
        for column in range(left, right, LANES):
            at = min(column, width - LANES)
            before, steps = load(pixels, row + below, at), to_float(count_from(at - first))
            if first_true(before == mark) == LANES:
                continue
            deep = 1.0 / maximum(steps * near_across + (near + below * near_down), 1e-6)
            x = (steps * u_across + (u + below * u_down)) * deep + u_eye
            y = (steps * v_across + (v + below * v_down)) * deep + v_eye
            cell_x, cell_y = floor(x), floor(y)
            pane = pane_share(x - to_float(cell_x), along) * pane_share(y - to_float(cell_y), upward)
            chance = (cell_x + seed) * _SCRAMBLE[0] + cell_y * _SCRAMBLE[1]
            choice, level = (chance ^ chance >> 15) * _SCRAMBLE[2] >> 27 & 28, maximum(steps * brightening + 1.0, 0.0)
            colour = (
                pattern_channel(reds, choice, pane, level) << 16 | pattern_channel(greens, choice, pane, level) << 8
            )
            colour = (colour | pattern_channel(blues, choice, pane, level)) & 0xFFFFFF
            store(pixels, row + below, at, where(before == mark, colour, before))


@kernel_noinline
def paint_surfaces(
    pixels: Pixels, nearness: Floats32, row: int, surfaces: Surfaces, eye: Tint, camera: Camera, light: Lighting
) -> None:
    width, column = pixels.shape[1], 0
    while column < width and width >= LANES:
        at = min(column, width - LANES)
        first = at + first_true(load(pixels, row, at) >= TEXTURED)
        if first == at + LANES:
            column += LANES
        elif pixels[row, first] == TEXTURED | GROUND:
            paint_ground(pixels, nearness, row, first, surfaces.ground, eye, camera, light)
        else:
            paint_pattern(pixels, row, first, surfaces, eye, camera, light)
