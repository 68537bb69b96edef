"""Giving the ground its texture and faces their patterns, once it is known which pixels they have won.

Until then such a pixel holds the number of its skin, with the bit `SKINNED` set. So nothing hidden is textured.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera
from render.outlook.daylight import Daylight, Tint
from render.outlook.mesh import Rows
from render.outlook.raster import SKINNED, lighting
from render.outlook.sea import fixed, ray, texel
from sim.base.kernel import Floats, clamp, kernel, kernel_apart

GROUND = 1  # the skin of all land; 0 is none
NORMAL, PLANE, ALONG, UP, COLOUR, GLOW, PATTERN, SKIN_COLUMNS = 0, 3, 4, 8, 12, 15, 16, 17  # a skin's columns
GAPS, FRAME, PANE, GLASS, PALETTE, MEAN, PAINTED, SHINING, FLOODLIT = 0, 2, 3, 4, 7, 10, 13, 14, 15  # a pattern's
NIBBLE = 17  # a palette keeps each part of a colour in four bits, as a multiple of this
_BLOCK, _LANES, _GROUND_SPAN = 64, 8, 32  # pixels: searched at once, worked at once, and sharing a level of the map
_GRAIN = 0.45  # metres to a texel of the ground's fine grain
_PIXELS_TO_A_CELL = 3.0  # of the map, at the least
_NEAR_HORIZON = 24  # rows, within which the ground changes too fast for one row to do for two
_ALTERNATE_BYTES = 0x00FF00FF00FF00FF
F, U = np.float32, np.uint32


class GroundMap(NamedTuple):
    """The land from above: its colour, with the lamplight on it in the top byte. The last level repeats for ever."""

    texels: NDArray[np.uint32]
    levels: Floats  # finest first: north, east, cell, rows, columns, and where its texels begin
    grain: NDArray[np.int32]


class Surfaces(NamedTuple):
    skins: Rows  # a face's plane, the cells of its pattern as two linear functions of place, its colour and its pattern
    patterns: Floats
    ground: GroundMap


@kernel
def level_for(ground: GroundMap, north: float, east: float, finest: float) -> int:
    levels = ground.levels
    for level in range(len(levels) - 1):
        down, along, cell = north - levels[level, 0], east - levels[level, 1], levels[level, 2]
        if cell >= finest and 0 < down < cell * levels[level, 3] and 0 < along < cell * levels[level, 4]:
            return level
    return len(levels) - 1


@kernel
def spread(texels: NDArray[np.uint32], index: int) -> int:
    """Blue, red, green and lamplight, with room between them to be worked together."""
    value = int(texels[np.uint64(index)])
    return (value | value << 24) & _ALTERNATE_BYTES


@kernel
def blend(one: int, other: int, share: int) -> int:
    return (one * (256 - share) + other * share) >> 8 & _ALTERNATE_BYTES


@kernel
def map_sample(texels: NDArray[np.uint32], start: int, rows: int, columns: int, row: int, column: int) -> int:
    """Bilinear, at a place counted in 1/256 of a cell."""
    at = start + min(max(row >> 8, 0), rows - 2) * columns + min(max(column >> 8, 0), columns - 2)
    upper = blend(spread(texels, at), spread(texels, at + 1), column & 255)
    lower = blend(spread(texels, at + columns), spread(texels, at + columns + 1), column & 255)
    return blend(upper, lower, row & 255)


@kernel_apart
def lamplight_at(ground: GroundMap, north: float, east: float) -> float:
    level = ground.levels[level_for(ground, north, east, 0.0)]
    row, column = int(256 * (north - level[0]) / level[2]) - 128, int(256 * (east - level[1]) / level[2]) - 128
    return (map_sample(ground.texels, int(level[5]), int(level[3]), int(level[4]), row, column) >> 48) / 255


@kernel
def paint_ground(
    pixels: Pixels, nearness: Rows, row: int, left: int, ground: GroundMap, eye: Tint, camera: Camera, light: Daylight
) -> int:
    """Gives the column at which it stopped. One sample does for two pixels, and mostly for the two below as well."""
    mark, colours, depths = SKINNED | GROUND, pixels[row], nearness[row]
    way, onward = ray(camera, left + 1.0, row + 0.5), ray(camera, left + 2.0, row + 0.5)
    is_grazing = -_NEAR_HORIZON < way[2] * camera.focus < 0
    below = pixels[row if is_grazing else min(row + 1, len(pixels) - 1)]
    depth = 1 / depths[left]
    number = level_for(
        ground, eye[0] + way[0] * depth, eye[1] + way[1] * depth, _PIXELS_TO_A_CELL / 2 * depth / camera.focus
    )
    level = ground.levels[number]
    scale, rows, columns, start = 256 / level[2], int(level[3]), int(level[4]), int(level[5])
    wrap = 256 * (rows - 1) - 1 if number == len(ground.levels) - 1 else -1
    first_row, first_column = (eye[0] - level[0]) * scale - 128, (eye[1] - level[1]) * scale - 128
    size = _GRAIN if depth < 0.5 * camera.focus else 8 * _GRAIN  # it fades out before it changes
    rough = int(22 * clamp(abs(depth / camera.focus - 0.5) * 4, 0.0, 1.0))
    dark, bright = lighting(0.0, 1.0, light.sun_way[2], 0.0, light), lighting(0.0, 1.0, light.sun_way[2], 1.0, light)
    red, green, blue = int(256 * dark[0]), int(256 * dark[1]), int(256 * dark[2])
    more_red, more_green, more_blue = (
        int(256 * bright[0]) - red,
        int(256 * bright[1]) - green,
        int(256 * bright[2]) - blue,
    )
    column, end, fineness = left, min(left + _GROUND_SPAN, len(colours)), 1 / size
    while column < end and colours[np.uint64(column)] == mark:
        at, beside = np.uint64(column), np.uint64(min(column + 1, end - 1))
        depth, step = 1 / depths[at], column - left
        north, east = (way[0] + step * (onward[0] - way[0])) * depth, (way[1] + step * (onward[1] - way[1])) * depth
        map_row, map_column = int(first_row + north * scale) & wrap, int(first_column + east * scale) & wrap
        sample = map_sample(ground.texels, start, rows, columns, map_row, map_column)
        grain = texel(ground.grain, fixed((eye[0] + north) * fineness), fixed((eye[1] + east) * fineness))
        tone, lamp = 256 + (grain * rough >> 8), sample >> 48
        colour = (
            min((sample >> 16 & 255) * tone * (red + (more_red * lamp >> 8)) >> 16, 255) << 16
            | min((sample >> 32 & 255) * tone * (green + (more_green * lamp >> 8)) >> 16, 255) << 8
            | min((sample & 255) * tone * (blue + (more_blue * lamp >> 8)) >> 16, 255)
        )
        colours[at] = colour
        below[at] = colour if below[at] == mark else below[at]
        below[beside] = colour if below[beside] == mark else below[beside]
        if colours[beside] == mark:
            colours[beside] = colour
        elif colours[beside] & SKINNED:
            return column + 1
        column += 2
    return min(column, end)


@kernel
def dot(skin: Rows, first: int, way: Tint) -> float:
    return skin[first] * way[0] + skin[first + 1] * way[1] + skin[first + 2] * way[2]


@kernel
def filter_for(gap: float, footprint: float) -> tuple[F, F, F, F]:
    """What `pane_share` needs, for a pixel that covers so much of a cell. A grid too fine to see becomes its mean."""
    clear = clamp(2 - 3 * footprint, 0.0, 1.0)
    steepness = clear / (footprint + 1e-6)
    most = clear * min(gap / (footprint + 1e-6), 1.0)
    return F(steepness), F(steepness * (gap + footprint - 1) / 2), F(most), F(1 - gap * (1 - clear))


@kernel
def pane_share(within: F, blur: tuple[F, F, F, F]) -> F:
    frame = abs(within - F(0.5)) * blur[0] + blur[1]
    frame = frame if frame > F(0) else F(0)
    return blur[3] - (frame if frame < blur[2] else blur[2])


@kernel
def inks_for(skin: Rows, look: Floats, part: int, lit: float, darkness: float, variety: float) -> tuple[F, F, F, U]:
    """For red, green or blue: the frame, what a pane adds to that, the worth of the palette, and the palette."""
    own, gain = skin[COLOUR + part] * lit, NIBBLE * (look[PAINTED] * lit + look[SHINING] * darkness)
    pane = own * look[PANE] + look[GLASS + part] * lit + (1 - variety) * gain * look[MEAN + part]
    return F(own * look[FRAME]), F(pane - own * look[FRAME]), F(gain * variety), U(look[PALETTE + part])


@kernel
def inked(inks: tuple[F, F, F, U], choice: U, pane: F, level: F) -> U:
    value = (inks[0] + pane * (inks[1] + inks[2] * F(np.int32(U(inks[3] >> choice) & U(15))))) * level
    return U(np.int32(value if value < F(255) else F(255)))


@kernel
def paint_pattern(
    line: Pixels, row: int, left: int, surfaces: Surfaces, eye: Tint, camera: Camera, light: Daylight
) -> None:
    """The loop has no branches and keeps to 32 bits, so that the compiler does eight pixels at a time."""
    mark, count = line[left], _LANES
    while count < _BLOCK and left + count < len(line) and line[left + count] == mark:
        count += _LANES
    skin, axes, pixel = surfaces.skins[mark - SKINNED], camera.axes, 1 / camera.focus
    look, way = surfaces.patterns[int(skin[PATTERN])], ray(camera, left + 0.5, row + 0.5)
    right = (axes[0, 0] * pixel, axes[0, 1] * pixel, axes[0, 2] * pixel)
    up = (axes[1, 0] * pixel, axes[1, 1] * pixel, axes[1, 2] * pixel)
    off = 1 / (skin[PLANE] - dot(skin, NORMAL, eye))
    near, near_step, near_rise = (
        dot(skin, NORMAL, way) * off,
        dot(skin, NORMAL, right) * off,
        dot(skin, NORMAL, up) * off,
    )
    u, u_step, v, v_step = dot(skin, ALONG, way), dot(skin, ALONG, right), dot(skin, UP, way), dot(skin, UP, right)
    depth = 1 / near
    u_blur = (abs(u_step - u * depth * near_step) + abs(dot(skin, ALONG, up) - u * depth * near_rise)) * depth
    v_blur = (abs(v_step - v * depth * near_step) + abs(dot(skin, UP, up) - v * depth * near_rise)) * depth
    along, upward = filter_for(look[GAPS], u_blur), filter_for(look[GAPS + 1], v_blur)

    glow, brightening = float(skin[GLOW]), 0.0
    if look[FLOODLIT] and light.darkness:
        far = 1 / max(near + count * near_step, near / 2)
        glow = lamplight_at(surfaces.ground, eye[0] + way[0] * depth, eye[1] + way[1] * depth)
        last = lamplight_at(
            surfaces.ground, eye[0] + (way[0] + count * right[0]) * far, eye[1] + (way[1] + count * right[1]) * far
        )
        brightening = (last - glow) * light.darkness / (glow * light.darkness + 1.3 * light.ambient[0]) / count
    lit = lighting(skin[NORMAL], skin[NORMAL + 2], dot(skin, NORMAL, light.sun_way), glow, light)
    variety = clamp(2 - 1.5 * max(u_blur, v_blur), 0.0, 1.0)
    reds = inks_for(skin, look, 0, lit[0], light.darkness, variety)
    greens = inks_for(skin, look, 1, lit[1], light.darkness, variety)
    blues = inks_for(skin, look, 2, lit[2], light.darkness, variety)

    u_eye, v_eye = F(dot(skin, ALONG, eye) + skin[ALONG + 3]), F(dot(skin, UP, eye) + skin[UP + 3])
    seed, colours = U(0 if look[FLOODLIT] else mark * 7919 & 0xFFFFFF), line[left : left + count]
    for index in range(len(colours)):
        step = F(np.int32(index))
        deep = F(1) / (F(near) + F(near_step) * step)
        x, y = u_eye + (F(u) + F(u_step) * step) * deep, v_eye + (F(v) + F(v_step) * step) * deep
        cell_x, cell_y = np.floor(x), np.floor(y)
        pane = pane_share(x - cell_x, along) * pane_share(y - cell_y, upward)
        chance = U(U(U(np.int32(cell_x)) + seed) * U(0x9E3779B1) + U(np.int32(cell_y)) * U(0x85EBCA6B))
        choice = U(U(U(chance ^ U(chance >> U(15))) * U(0x2C1B3C6D)) >> U(27)) & U(28)
        level = F(1) + F(brightening) * step
        red, green = inked(reds, choice, pane, level), inked(greens, choice, pane, level)
        colour = U(U(red << U(16)) | U(green << U(8)) | inked(blues, choice, pane, level)) & U(0xFFFFFF)
        before = colours[index]
        colours[index] = U(colour) if before == mark else before


@kernel_apart
def paint_surfaces(
    pixels: Pixels, nearness: Rows, row: int, surfaces: Surfaces, eye: Tint, camera: Camera, light: Daylight
) -> None:
    line, column = pixels[row], 0
    while column < len(line):
        block, found = line[column : column + _BLOCK], U(0)
        for index in range(len(block)):
            found = U(found | block[index])
        end = column + len(block)
        if not found & SKINNED:
            column = end
        while column < end:
            mark = line[np.uint64(column)]
            if mark == SKINNED | GROUND:
                column = paint_ground(pixels, nearness, row, column, surfaces.ground, eye, camera, light)
            elif mark & SKINNED:
                paint_pattern(line, row, column, surfaces, eye, camera, light)
                column += 1
            else:
                column += 1
