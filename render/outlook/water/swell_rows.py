"""Painting one row of a heaving sea: its relief, with ripples, whitecaps and foam laid over it."""

import math

import numpy as np

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera
from render.outlook.daylight import SLANT_RANGE, Lighting
from render.outlook.raster.mesh import Floats32
from render.outlook.raster.simd import (
    LANES,
    Vec8,
    clip,
    count_from,
    first_true,
    load,
    maximum,
    minimum,
    store,
    to_float,
    to_int,
    where,
)
from render.outlook.raster.textures import TILE, blend_bytes, sample_tile
from render.outlook.water.sea import SeaSurface, ripple_texel
from render.outlook.water.swell import RIPPLE_BYTES, Swell
from render.outlook.water.swell_columns import (
    BLUE,
    CAPS,
    FINEST_RIPPLE,
    FOAM,
    GLINT,
    GREEN,
    HORIZON,
    NEARNESS,
    OCTAVE,
    OCTAVES,
    RED,
    SPACING,
    SwellBuffers,
)
from render.outlook.water.swell_shading import clearness
from sim.base.kernel import kernel, kernel_noinline

_FINE_ROWS = 40  # below the skyline, in which the water changes too fast for one row to do for two
_BASELINE = 1000.0  # metres, over which the run of the ripples is taken
_RIPPLING = 0.1  # of the sky, that a ripple of one standard deviation mirrors in a roughness of 1
_FAR_WHITE, _WHITE_LOST = 1.25, 0.075  # with each octave; far off a pixel holds more than the whitecap
_CAP_WHITE, _MOTTLE = 0.62, 0.2
_CAP_EDGE, _WHITEST = 0.75, 0.92


@kernel_noinline
def place_ripples(relief: SwellBuffers, camera: Camera, sea: SeaSurface) -> None:
    """For each scale, in 1/256 of a texel: the eye's place, and the run of a metre right, up and forward."""
    eye, axes = camera.eye, camera.axes
    for octave in range(OCTAVES):
        row, column = ripple_texel(sea, eye[0], eye[1], octave, FINEST_RIPPLE)
        relief.octaves[octave, 0], relief.octaves[octave, 1] = (row >> 8) % (256 * TILE), (column >> 8) % (256 * TILE)
        for axis in range(3):
            there = ripple_texel(
                sea, eye[0] + _BASELINE * axes[axis, 0], eye[1] + _BASELINE * axes[axis, 1], octave, FINEST_RIPPLE
            )
            relief.octaves[octave, 2 + 2 * axis] = (there[0] - row) / (256 * _BASELINE)
            relief.octaves[octave, 3 + 2 * axis] = (there[1] - column) / (256 * _BASELINE)


@kernel
def ripple_at(swell: Swell, runs: Floats32, octave: int, right: Vec8, up: np.float32, depth: Vec8) -> Vec8:
    at = np.uint64(octave)
    rows = (right * runs[at, 2] + (up * runs[at, 4] + runs[at, 6])) * depth + runs[at, 0]
    columns = (right * runs[at, 3] + (up * runs[at, 5] + runs[at, 7])) * depth + runs[at, 1]
    return sample_tile(swell.ripples, to_int(rows), to_int(columns))


@kernel
def interpolate(seen: Floats32, row: int, at: int, shares: Vec8) -> Vec8:
    """From one of the relief's columns toward the next."""
    first = seen[np.uint64(row), np.uint64(at)]
    return shares * (seen[np.uint64(row), np.uint64(at + LANES)] - first) + first


@kernel_noinline
def paint_swell(
    lines: Pixels,
    nearness: Floats32,
    row: int,
    relief: SwellBuffers,
    camera: Camera,
    swell: Swell,
    sea: SeaSurface,
    light: Lighting,
) -> None:
    """Over the sky in `lines[0]`. An odd row keeps most of the colours of the one above."""
    seen, skyline, (height, width) = relief.samples, relief.skyline, nearness.shape
    up, below = np.float32((camera.centre_y - row - 0.5) / camera.focal_px), min(row + 1, height - 1)
    swing, haze, foam = _RIPPLING * sea.roughness, light.haze, light.foam
    red_swing = ((haze[0] + light.zenith[0]) / 2 - light.sea[0]) * swing
    green_swing = ((haze[1] + light.zenith[1]) / 2 - light.sea[1]) * swing
    blue_swing = ((haze[2] + light.zenith[2]) / 2 - light.sea[2]) * swing
    for pixel in range(0, width, LANES):
        column = pixel // SPACING
        at, shares = column * LANES, (to_float(count_from(pixel % SPACING)) + 0.5) * (1 / SPACING)
        wet = (row + 1.0) - (shares * (skyline[0, column + 1] - skyline[0, column]) + skyline[0, column])
        if first_true(wet > 0.0) == LANES:
            store(relief.water, 0, pixel, shares * 0.0)
            continue
        near = maximum(interpolate(seen, row, at + NEARNESS, shares), 1 / HORIZON)
        store(relief.water, 0, pixel, where(wet > 0.5, near, 0.0))
        if row % 2 and first_true(wet < _FINE_ROWS) == LANES:
            continue
        if pixel + LANES <= width:
            solid = minimum(load(nearness, row, pixel), load(nearness, below, pixel))
            if first_true(solid <= near * 1.1) == LANES:
                continue

        scale = interpolate(seen, row, at + OCTAVE, shares)
        octave = min(max(int(seen[row, at + OCTAVE]), 0), OCTAVES - 2)
        coarse, depth = clip(scale - octave, 0.0, 1.0), 1.0 / near
        right = (to_float(count_from(pixel)) + (0.5 - camera.centre_x)) * (1 / camera.focal_px)
        fine = ripple_at(swell, relief.octaves, octave, right, up, depth)
        long = ripple_at(swell, relief.octaves, octave + 1, right, up, depth)
        # A mixture of two varies less than either, and is made up for that.
        evened = (coarse - coarse * coarse) * (4 * (math.sqrt(2) - 1) / RIPPLE_BYTES) + 1 / RIPPLE_BYTES
        ripple = (fine + (long - fine) * coarse) * evened
        glint = ripple * interpolate(seen, row, at + GLINT, shares)
        red = interpolate(seen, row, at + RED, shares) + glint * red_swing
        green = interpolate(seen, row, at + GREEN, shares) + glint * green_swing
        blue = interpolate(seen, row, at + BLUE, shares) + glint * blue_swing

        caps = minimum((ripple - interpolate(seen, row, at + CAPS, shares)) * _CAP_EDGE, ripple * _MOTTLE + _CAP_WHITE)
        white = maximum(caps, interpolate(seen, row, at + FOAM, shares) * (ripple * 0.35 + 0.9))
        if first_true(white > 0.0) < LANES:
            white = minimum(maximum(white, 0.0), minimum(maximum(_FAR_WHITE - scale * _WHITE_LOST, 0.0), _WHITEST))
            clear = clearness(depth * SLANT_RANGE, light)
            red = red + (clear * (foam[0] - haze[0]) + haze[0] - red) * white
            green = green + (clear * (foam[1] - haze[1]) + haze[1] - green) * white
            blue = blue + (clear * (foam[2] - haze[2]) + haze[2] - blue) * white
        colour = to_int(clip(red, 0.0, 255.0)) << 16 | to_int(clip(green, 0.0, 255.0)) << 8
        colour = colour | to_int(clip(blue, 0.0, 255.0))
        if first_true(wet < 1.0) < LANES:
            sky, share = load(lines, 0, pixel), to_int(clip(wet, 0.0, 1.0) * 256.0)
            colour = (
                blend_bytes(sky, colour, share) & 0xFF00FF | (blend_bytes(sky >> 8, colour >> 8, share) & 0xFF) << 8
            )
        store(lines, 0, pixel, colour)
