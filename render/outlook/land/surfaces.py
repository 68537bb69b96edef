"""The ground gets its texture, and faces their patterns, once it is known which pixels they show in.

Until then such a pixel holds the number of its texture, with the bit TEXTURED set. So nothing hidden is textured. The
ground is sampled bilinearly from a mipmap, with a fine grain near by. A pattern is worked out for each pixel, and is
box-filtered so that a far grid fades to its mean colour.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera, Vec3, pixel_ray
from render.outlook.daylight import Lighting, light_factors
from render.outlook.raster import simd
from render.outlook.raster.mesh import Floats32, name_columns
from render.outlook.raster.simd import LANES, Vec8, floor, gather, load, store, to_float, to_int, vmax, vmin, where
from render.outlook.raster.textures import blend_bytes, sample_tile
from render.outlook.raster.triangles import TEXTURED
from sim.base.kernel import Floats, clamp, kernel, kernel_noinline

GROUND = 1  # the texture of all land; 0 is none
_SPAN = 64  # pixels that share a level of the map
_GRAIN, _COARSE_GRAIN, _ROUGHNESS = 0.4, 2.4, 0.06  # metres to a texel near by and far off; its share of the brightness
_GRAINS_CHANGE = 0.45  # metres to a pixel
_PIXELS_TO_A_CELL = 1.5  # of the map, at the least
_NEAR_HORIZON = 16  # rows, within which the ground changes too fast for one row to do for two
# A texture has its face's plane, and the cells `along` and `up` as linear functions of place.
TEXTURE = name_columns(normal=3, plane=1, along=4, up=4, colour=3, glow=1, pattern=1)
PATTERN = name_columns(gaps=2, frame=1, pane=1, glass=3, palette=3, mean=3, painted=1, shining=1, floodlit=1)
_LEVEL = name_columns(north=1, east=1, cell=1, rows=1, columns=1, start=1)  # `start` is where its texels begin
NIBBLE = 17  # a palette keeps each part of a colour in four bits, as a multiple of this
_WIDEST, _ROWS = 64, 8  # pixels of a face that share their lighting and their blur
_SCRAMBLE = (0x1E3779B1, 0x05EBCA6B, 0x2C1B3C6D)  # large odd numbers
_Terms = tuple[float, float, float, float]


class GroundMap(NamedTuple):
    """The map has the land's colour from above, with the lamplight in the top byte. Its last level repeats for ever."""

    texels: NDArray[np.uint32]
    levels: Floats  # rows of _LEVEL, the finest first
    grain: NDArray[np.int32]  # a tile, with the four corners of each texel in its four bytes


class Surfaces(NamedTuple):
    textures: Floats32  # rows of TEXTURE
    patterns: Floats  # rows of PATTERN; see `patterns.py`
    ground: GroundMap


@kernel_noinline
def paint_surfaces(
    pixels: Pixels, nearness: Floats32, row: int, surfaces: Surfaces, eye: Vec3, camera: Camera, light: Lighting
) -> None:
    """Replace every texture's number in one row by its colour."""
    width, column = pixels.shape[1], 0
    while column < width and width >= LANES:
        at = min(column, width - LANES)
        first = at + simd.first_true(load(pixels, row, at) >= TEXTURED)
        if first == at + LANES:
            column += LANES
        elif pixels[row, first] == TEXTURED | GROUND:
            paint_ground(pixels, nearness, row, first, surfaces.ground, eye, camera, light)
        else:
            paint_pattern(pixels, row, first, surfaces, eye, camera, light)


@kernel
def level_for(ground: GroundMap, north: float, east: float, finest: float) -> int:
    for number in range(len(ground.levels) - 1):
        level = ground.levels[number]
        down, along, cell = north - level[_LEVEL.north], east - level[_LEVEL.east], level[_LEVEL.cell]
        if cell >= finest and 0 < down < cell * level[_LEVEL.rows] and 0 < along < cell * level[_LEVEL.columns]:
            return number
    return len(ground.levels) - 1


@kernel_noinline
def lamplight_at(ground: GroundMap, north: float, east: float) -> float:
    level = ground.levels[0]
    row = clamp((north - level[_LEVEL.north]) / level[_LEVEL.cell] - 0.5, 0.0, level[_LEVEL.rows] - 2)
    column = clamp((east - level[_LEVEL.east]) / level[_LEVEL.cell] - 0.5, 0.0, level[_LEVEL.columns] - 2)
    light, down, along = 0.0, row - int(row), column - int(column)
    for corner in range(4):
        share = (down if corner // 2 else 1 - down) * (along if corner % 2 else 1 - along)
        texel = (int(row) + corner // 2) * int(level[_LEVEL.columns]) + int(column) + corner % 2
        light += share * (ground.texels[texel] >> 24)
    return light / 255


@kernel
def lit_channel(part: Vec8, tone: Vec8, lamp: Vec8, dark: float, bright: float) -> Vec8:
    return to_int(vmin(to_float(part & 255) * tone * (lamp * ((bright - dark) / 255) + dark), 255.0))


@kernel
def paint_ground(
    pixels: Pixels, nearness: Floats32, row: int, first: int, ground: GroundMap, eye: Vec3, camera: Camera,
    light: Lighting,
) -> None:  # fmt: skip
    """Paint the land from pixel `first` on, and mostly that of the next row as well."""
    (height, width), tag, texels = pixels.shape, TEXTURED | GROUND, ground.texels
    ray, near = pixel_ray(camera, first + 0.5, row + 0.5), nearness[row, first]
    below = row if -_NEAR_HORIZON < ray[2] * camera.focal_px < 0 else min(row + 1, height - 1)
    pixel = 1 / (near * camera.focal_px)
    number = level_for(ground, eye[0] + ray[0] / near, eye[1] + ray[1] / near, _PIXELS_TO_A_CELL * pixel)
    level = ground.levels[number]
    scale, start = 256 / level[_LEVEL.cell], int(level[_LEVEL.start])
    rows, columns = int(level[_LEVEL.rows]), int(level[_LEVEL.columns])
    wrap = 256 * (rows - 1) - 1 if number == len(ground.levels) - 1 else -1
    eye_row, eye_column = (eye[0] - level[_LEVEL.north]) * scale - 128, (eye[1] - level[_LEVEL.east]) * scale - 128
    north_step, east_step = camera.axes[0, 0] / camera.focal_px, camera.axes[0, 1] / camera.focal_px
    dark = light_factors(0.0, 1.0, light.to_sun[2], 0.0, light)
    bright = light_factors(0.0, 1.0, light.to_sun[2], 1.0, light)
    for column in range(first, min(first + _SPAN, width), LANES):
        at = min(column, width - LANES)
        before, under, steps = load(pixels, row, at), load(pixels, below, at), to_float(simd.count_from(at - first))
        if simd.first_true(before == tag) == LANES:
            break
        deep = 1.0 / where(before == tag, load(nearness, row, at), near)
        north, east = (steps * north_step + ray[0]) * deep, (steps * east_step + ray[1]) * deep
        down, along = floor(north * scale + eye_row) & wrap, floor(east * scale + eye_column) & wrap
        cell = vmin(vmax(down >> 8, 0), rows - 2) * columns + vmin(vmax(along >> 8, 0), columns - 2) + start
        a, b = gather(texels, cell), gather(texels, cell + 1)
        c, d = gather(texels, cell + columns), gather(texels, cell + (columns + 1))
        down, along = down & 255, along & 255
        blue_red = blend_bytes(blend_bytes(a, b, along), blend_bytes(c, d, along), down)
        green_lamp = blend_bytes(blend_bytes(a >> 8, b >> 8, along), blend_bytes(c >> 8, d >> 8, along), down)

        # The grain fades out where it changes its size.
        beyond = deep * (1 / (camera.focal_px * _GRAINS_CHANGE)) - 1.0
        fineness = where(beyond > 0.0, steps * 0.0 + 256 / _COARSE_GRAIN, 256 / _GRAIN)
        grain = sample_tile(ground.grain, to_int((north + eye[0]) * fineness), to_int((east + eye[1]) * fineness))
        tone = grain * vmin(vmax(beyond, 0.0 - beyond) * 2.0, 1.0) * (_ROUGHNESS / 32) + 1.0
        lamp = to_float(green_lamp >> 16 & 255)
        red = lit_channel(blue_red >> 16, tone, lamp, dark[0], bright[0])
        green = lit_channel(green_lamp, tone, lamp, dark[1], bright[1])
        colour = (red << 16 | green << 8 | lit_channel(blue_red, tone, lamp, dark[2], bright[2])) & 0xFFFFFF
        store(pixels, below, at, where((under == tag) & (before == tag), colour, under))
        store(pixels, row, at, where(before == tag, colour, before))


@kernel
def dot(texture: Floats32, first: int, ray: Vec3) -> float:
    return texture[first] * ray[0] + texture[first + 1] * ray[1] + texture[first + 2] * ray[2]


@kernel
def filter_for(gap: float, footprint: float) -> _Terms:
    """Return the terms of `pane_share` for a pixel that covers so much of a cell. A fine grid becomes its mean."""
    clear = clamp(2 - 3 * footprint, 0.0, 1.0)
    steepness = clear / (footprint + 1e-6)
    return steepness, steepness * (gap + footprint - 1) / 2, min(gap * steepness, clear), 1 - gap * (1 - clear)


@kernel
def pane_share(within: Vec8, blur: _Terms) -> Vec8:
    frame = vmax(within - 0.5, 0.5 - within) * blur[0] + blur[1]
    return blur[3] - vmin(vmax(frame, 0.0), blur[2])


@kernel
def channel_terms(texture: Floats32, spec: Floats, part: int, lit: float, darkness: float, variety: float) -> _Terms:
    """Return one channel's frame colour, what a pane adds to that, the gain on the palette, and the palette."""
    own = texture[TEXTURE.colour + part] * lit
    gain = NIBBLE * (spec[PATTERN.painted] * lit + spec[PATTERN.shining] * darkness)
    pane = own * spec[PATTERN.pane] + spec[PATTERN.glass + part] * lit
    pane, frame = pane + (1 - variety) * gain * spec[PATTERN.mean + part], own * spec[PATTERN.frame]
    return frame, pane - frame, gain * variety, spec[PATTERN.palette + part]


@kernel
def pattern_channel(terms: _Terms, choice: Vec8, pane: Vec8, level: Vec8) -> Vec8:
    frame, pane_gain, palette_gain, palette = terms
    nibble = to_float(int(palette) >> choice & 15)
    return to_int(vmin((frame + pane * (pane_gain + palette_gain * nibble)) * level, 255.0))


@kernel
def paint_pattern(
    pixels: Pixels, row: int, first: int, surfaces: Surfaces, eye: Vec3, camera: Camera, light: Lighting
) -> None:
    """Paint the face that shows in pixel `first`, on this row and on the next few."""
    (height, width), tag = pixels.shape, int(pixels[row, first])
    left, right = max(first - 1, 0), first + LANES - 1
    while right < min(left + _WIDEST, width) and pixels[row, right] == tag:
        right += LANES
    texture, axes, pixel = surfaces.textures[tag - TEXTURED], camera.axes, 1 / camera.focal_px
    spec, ray = surfaces.patterns[int(texture[TEXTURE.pattern])], pixel_ray(camera, first + 0.5, row + 0.5)
    across = (axes[0, 0] * pixel, axes[0, 1] * pixel, axes[0, 2] * pixel)
    down = (-axes[1, 0] * pixel, -axes[1, 1] * pixel, -axes[1, 2] * pixel)
    normal, u_axis, v_axis = TEXTURE.normal, TEXTURE.along, TEXTURE.up
    off = 1 / (texture[TEXTURE.plane] - dot(texture, normal, eye))
    near, near_across = max(dot(texture, normal, ray) * off, 1e-6), dot(texture, normal, across) * off
    near_down, depth = dot(texture, normal, down) * off, 1 / near
    u, u_across, u_down = dot(texture, u_axis, ray), dot(texture, u_axis, across), dot(texture, u_axis, down)
    v, v_across, v_down = dot(texture, v_axis, ray), dot(texture, v_axis, across), dot(texture, v_axis, down)
    u_blur = (abs(u_across - u * depth * near_across) + abs(u_down - u * depth * near_down)) * depth
    v_blur = (abs(v_across - v * depth * near_across) + abs(v_down - v * depth * near_down)) * depth
    along, upward = filter_for(spec[PATTERN.gaps], u_blur), filter_for(spec[PATTERN.gaps + 1], v_blur)

    glow, brightening, rows = float(texture[TEXTURE.glow]), 0.0, _ROWS
    if spec[PATTERN.floodlit] and light.darkness:
        count, rows = right - first, 2
        far = 1 / max(near + count * near_across, near / 2)
        north, east = eye[0] + (ray[0] + count * across[0]) * far, eye[1] + (ray[1] + count * across[1]) * far
        glow = lamplight_at(surfaces.ground, eye[0] + ray[0] * depth, eye[1] + ray[1] * depth)
        more = (lamplight_at(surfaces.ground, north, east) - glow) * light.darkness
        brightening = more / (glow * light.darkness + 1.3 * light.ambient[0]) / count
    lit = light_factors(texture[normal], texture[normal + 2], dot(texture, normal, light.to_sun), glow, light)
    variety = clamp(2 - 1.5 * max(u_blur, v_blur), 0.0, 1.0)
    reds = channel_terms(texture, spec, 0, lit[0], light.darkness, variety)
    greens = channel_terms(texture, spec, 1, lit[1], light.darkness, variety)
    blues = channel_terms(texture, spec, 2, lit[2], light.darkness, variety)

    u_eye, v_eye = dot(texture, u_axis, eye) + texture[u_axis + 3], dot(texture, v_axis, eye) + texture[v_axis + 3]
    seed = 0 if spec[PATTERN.floodlit] else tag * 7919 & 0xFFFFFF  # slabs run on from one face to the next
    for below in range(min(rows, height - row)):
        for column in range(left, right, LANES):
            at = min(column, width - LANES)
            before, steps = load(pixels, row + below, at), to_float(simd.count_from(at - first))
            if simd.first_true(before == tag) == LANES:
                continue
            deep = 1.0 / vmax(steps * near_across + (near + below * near_down), 1e-6)
            x = (steps * u_across + (u + below * u_down)) * deep + u_eye
            y = (steps * v_across + (v + below * v_down)) * deep + v_eye
            cell_x, cell_y = floor(x), floor(y)
            pane = pane_share(x - to_float(cell_x), along) * pane_share(y - to_float(cell_y), upward)
            chance = (cell_x + seed) * _SCRAMBLE[0] + cell_y * _SCRAMBLE[1]
            choice, level = (chance ^ chance >> 15) * _SCRAMBLE[2] >> 27 & 28, vmax(steps * brightening + 1.0, 0.0)
            red, green = pattern_channel(reds, choice, pane, level), pattern_channel(greens, choice, pane, level)
            colour = (red << 16 | green << 8 | pattern_channel(blues, choice, pane, level)) & 0xFFFFFF
            store(pixels, row + below, at, where(before == tag, colour, before))
