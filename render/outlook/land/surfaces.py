"""Giving the ground its texture and faces their patterns, once it is known which pixels they have won.

Until then such a pixel holds the number of its skin, with the bit `SKINNED` set. So nothing hidden is textured.
"""

from typing import NamedTuple

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera
from render.outlook.daylight import Daylight, Tint
from render.outlook.land.ground import GROUND, GroundMap, lamplight_at, paint_ground
from render.outlook.raster.mesh import Rows
from render.outlook.raster.simd import (
    LANES,
    Lanes,
    counting,
    first_of,
    floats,
    floor,
    least,
    load,
    most,
    store,
    where,
    whole,
)
from render.outlook.raster.triangles import SKINNED, lighting
from render.outlook.water.sea import ray
from sim.base.kernel import Floats, clamp, kernel, kernel_apart

NORMAL, PLANE, ALONG, UP, COLOUR, GLOW, PATTERN, SKIN_COLUMNS = 0, 3, 4, 8, 12, 15, 16, 17  # a skin's columns
GAPS, FRAME, PANE, GLASS, PALETTE, MEAN, PAINTED, SHINING, FLOODLIT = 0, 2, 3, 4, 7, 10, 13, 14, 15  # a pattern's
NIBBLE = 17  # a palette keeps each part of a colour in four bits, as a multiple of this
_WIDEST, _ROWS = 64, 8  # pixels of a face that share their lighting and their blur
_SCRAMBLE = (0x1E3779B1, 0x05EBCA6B, 0x2C1B3C6D)  # large odd numbers
Four = tuple[float, float, float, float]


class Surfaces(NamedTuple):
    skins: Rows  # a face's plane, the cells of its pattern as two linear functions of place, its colour and its pattern
    patterns: Floats
    ground: GroundMap


@kernel
def dot(skin: Rows, first: int, way: Tint) -> float:
    return skin[first] * way[0] + skin[first + 1] * way[1] + skin[first + 2] * way[2]


@kernel
def filter_for(gap: float, footprint: float) -> Four:
    """What `pane_share` needs, for a pixel that covers so much of a cell. A grid too fine to see becomes its mean."""
    clear = clamp(2 - 3 * footprint, 0.0, 1.0)
    steepness = clear / (footprint + 1e-6)
    return steepness, steepness * (gap + footprint - 1) / 2, min(gap * steepness, clear), 1 - gap * (1 - clear)


@kernel
def pane_share(within: Lanes, blur: Four) -> Lanes:
    frame = most(within - 0.5, 0.5 - within) * blur[0] + blur[1]
    return blur[3] - least(most(frame, 0.0), blur[2])


@kernel
def inks_for(skin: Rows, look: Floats, part: int, lit: float, darkness: float, variety: float) -> Four:
    """For red, green or blue: the frame, what a pane adds to that, the worth of the palette, and the palette."""
    own, gain = skin[COLOUR + part] * lit, NIBBLE * (look[PAINTED] * lit + look[SHINING] * darkness)
    pane = own * look[PANE] + look[GLASS + part] * lit + (1 - variety) * gain * look[MEAN + part]
    return own * look[FRAME], pane - own * look[FRAME], gain * variety, look[PALETTE + part]


@kernel
def inked(inks: Four, choice: Lanes, pane: Lanes, level: Lanes) -> Lanes:
    nibble = floats(int(inks[3]) >> choice & 15)
    return whole(least((inks[0] + pane * (inks[1] + inks[2] * nibble)) * level, 255.0))


@kernel
def paint_pattern(
    pixels: Pixels, row: int, first: int, surfaces: Surfaces, eye: Tint, camera: Camera, light: Daylight
) -> None:
    """The face that has this pixel, here and on the next few rows."""
    (height, width), mark = pixels.shape, int(pixels[row, first])
    left, right = max(first - 1, 0), first + LANES - 1
    while right < min(left + _WIDEST, width) and pixels[row, right] == mark:
        right += LANES
    skin, axes, pixel = surfaces.skins[mark - SKINNED], camera.axes, 1 / camera.focus
    look, way = surfaces.patterns[int(skin[PATTERN])], ray(camera, first + 0.5, row + 0.5)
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
    lit = lighting(skin[NORMAL], skin[NORMAL + 2], dot(skin, NORMAL, light.sun_way), glow, light)
    variety = clamp(2 - 1.5 * max(u_blur, v_blur), 0.0, 1.0)
    reds = inks_for(skin, look, 0, lit[0], light.darkness, variety)
    greens = inks_for(skin, look, 1, lit[1], light.darkness, variety)
    blues = inks_for(skin, look, 2, lit[2], light.darkness, variety)

    u_eye, v_eye = dot(skin, ALONG, eye) + skin[ALONG + 3], dot(skin, UP, eye) + skin[UP + 3]
    seed = 0 if look[FLOODLIT] else mark * 7919 & 0xFFFFFF  # slabs run on from one face to the next
    for below in range(min(rows, height - row)):
        for column in range(left, right, LANES):
            at = min(column, width - LANES)
            before, steps = load(pixels, row + below, at), floats(counting(at - first))
            if first_of(before == mark) == LANES:
                continue
            deep = 1.0 / most(steps * near_across + (near + below * near_down), 1e-6)
            x = (steps * u_across + (u + below * u_down)) * deep + u_eye
            y = (steps * v_across + (v + below * v_down)) * deep + v_eye
            cell_x, cell_y = floor(x), floor(y)
            pane = pane_share(x - floats(cell_x), along) * pane_share(y - floats(cell_y), upward)
            chance = (cell_x + seed) * _SCRAMBLE[0] + cell_y * _SCRAMBLE[1]
            choice, level = (chance ^ chance >> 15) * _SCRAMBLE[2] >> 27 & 28, most(steps * brightening + 1.0, 0.0)
            colour = inked(reds, choice, pane, level) << 16 | inked(greens, choice, pane, level) << 8
            colour = (colour | inked(blues, choice, pane, level)) & 0xFFFFFF
            store(pixels, row + below, at, where(before == mark, colour, before))


@kernel_apart
def paint_surfaces(
    pixels: Pixels, nearness: Rows, row: int, surfaces: Surfaces, eye: Tint, camera: Camera, light: Daylight
) -> None:
    width, column = pixels.shape[1], 0
    while column < width and width >= LANES:
        at = min(column, width - LANES)
        first = at + first_of(load(pixels, row, at) >= SKINNED)
        if first == at + LANES:
            column += LANES
        elif pixels[row, first] == SKINNED | GROUND:
            paint_ground(pixels, nearness, row, first, surfaces.ground, eye, camera, light)
        else:
            paint_pattern(pixels, row, first, surfaces, eye, camera, light)
