"""A row of the swell is painted from the traced columns, with ripples, whitecaps and foam laid over it."""

import math

import numpy as np

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera
from render.outlook.daylight import SLANT_RANGE, Lighting
from render.outlook.raster import simd
from render.outlook.raster.mesh import Floats32
from render.outlook.raster.simd import LANES, Vec8, clip, first_true, load, store, to_float, to_int, vmax, vmin, where
from render.outlook.raster.textures import TILE, blend_bytes, sample_tile
from render.outlook.water.sea import SeaTexture, ripple_texel
from render.outlook.water.swell import RIPPLE_BYTES, Swell
from render.outlook.water.swell_columns import FINEST_RIPPLE, HORIZON, OCTAVES, RIPPLE, SAMPLE, SPACING, SwellBuffers
from render.outlook.water.swell_shading import clearness
from sim.base.kernel import kernel, kernel_noinline

_FINE_ROWS = 40  # below the skyline, in which the water changes too fast for one row to do for two
_BASELINE = 1000.0  # metres, over which the run of the ripples is taken
_RIPPLING = 0.1  # of the sky, that a ripple of one standard deviation mirrors in a roughness of 1
_FAR_WHITE, _WHITE_LOST = 1.25, 0.075  # with each octave; far off a pixel holds more than the whitecap
_CAP_WHITE, _MOTTLE = 0.62, 0.2
_CAP_EDGE, _WHITEST = 0.75, 0.92


@kernel_noinline
def place_ripples(buffers: SwellBuffers, camera: Camera, sea: SeaTexture) -> None:
    """Work out where each scale of ripple lies in the picture."""
    eye, axes, runs = camera.eye, camera.axes, buffers.octaves
    for octave in range(OCTAVES):
        row, column = ripple_texel(sea, eye[0], eye[1], octave, FINEST_RIPPLE)
        runs[octave, RIPPLE.eye], runs[octave, RIPPLE.eye + 1] = (row >> 8) % (256 * TILE), (column >> 8) % (256 * TILE)
        for axis in range(3):
            north, east = eye[0] + _BASELINE * axes[axis, 0], eye[1] + _BASELINE * axes[axis, 1]
            there = ripple_texel(sea, north, east, octave, FINEST_RIPPLE)
            runs[octave, RIPPLE.right + 2 * axis] = (there[0] - row) / (256 * _BASELINE)
            runs[octave, RIPPLE.right + 2 * axis + 1] = (there[1] - column) / (256 * _BASELINE)


@kernel
def ripple_at(swell: Swell, runs: Floats32, octave: int, right: Vec8, up: np.float32, depth: Vec8) -> Vec8:
    at, run = np.uint64(octave), RIPPLE
    rows = (right * runs[at, run.right] + (up * runs[at, run.up] + runs[at, run.forward])) * depth + runs[at, run.eye]
    columns = right * runs[at, run.right + 1] + (up * runs[at, run.up + 1] + runs[at, run.forward + 1])
    columns = columns * depth + runs[at, run.eye + 1]
    return sample_tile(swell.ripples, to_int(rows), to_int(columns))


@kernel
def interpolate(samples: Floats32, row: int, at: int, shares: Vec8) -> Vec8:
    """Interpolate one field of the samples from one traced column toward the next."""
    first = samples[np.uint64(row), np.uint64(at)]
    return shares * (samples[np.uint64(row), np.uint64(at + LANES)] - first) + first


@kernel_noinline
def paint_swell(
    backdrop: Pixels, nearness: Floats32, row: int, buffers: SwellBuffers, camera: Camera, swell: Swell,
    sea: SeaTexture, light: Lighting,
) -> None:  # fmt: skip
    """Paint one row of water over the sky in `backdrop`. An odd row keeps most of the colours of the one above."""
    samples, skyline, (height, width) = buffers.samples, buffers.skyline, nearness.shape
    up, below = np.float32((camera.centre_y - row - 0.5) / camera.focal_px), min(row + 1, height - 1)
    swing, haze, foam = _RIPPLING * sea.roughness, light.haze, light.foam
    red_swing = ((haze[0] + light.zenith[0]) / 2 - light.sea[0]) * swing
    green_swing = ((haze[1] + light.zenith[1]) / 2 - light.sea[1]) * swing
    blue_swing = ((haze[2] + light.zenith[2]) / 2 - light.sea[2]) * swing
    for pixel in range(0, width, LANES):
        column = pixel // SPACING
        at, shares = column * LANES, (to_float(simd.count_from(pixel % SPACING)) + 0.5) * (1 / SPACING)
        wet = (row + 1.0) - (shares * (skyline[0, column + 1] - skyline[0, column]) + skyline[0, column])
        if first_true(wet > 0.0) == LANES:
            store(buffers.water, 0, pixel, shares * 0.0)
            continue
        near = vmax(interpolate(samples, row, at + SAMPLE.nearness, shares), 1 / HORIZON)
        store(buffers.water, 0, pixel, where(wet > 0.5, near, 0.0))
        if row % 2 and first_true(wet < _FINE_ROWS) == LANES:
            continue
        if pixel + LANES <= width:
            solid = vmin(load(nearness, row, pixel), load(nearness, below, pixel))
            if first_true(solid <= near * 1.1) == LANES:
                continue

        scale = interpolate(samples, row, at + SAMPLE.octave, shares)
        octave = min(max(int(samples[row, at + SAMPLE.octave]), 0), OCTAVES - 2)
        coarse, depth = clip(scale - octave, 0.0, 1.0), 1.0 / near
        right = (to_float(simd.count_from(pixel)) + (0.5 - camera.centre_x)) * (1 / camera.focal_px)
        fine = ripple_at(swell, buffers.octaves, octave, right, up, depth)
        long = ripple_at(swell, buffers.octaves, octave + 1, right, up, depth)
        # A mixture of two varies less than either, and is made up for that.
        evened = (coarse - coarse * coarse) * (4 * (math.sqrt(2) - 1) / RIPPLE_BYTES) + 1 / RIPPLE_BYTES
        ripple = (fine + (long - fine) * coarse) * evened
        glint = ripple * interpolate(samples, row, at + SAMPLE.glint, shares)
        red = interpolate(samples, row, at + SAMPLE.red, shares) + glint * red_swing
        green = interpolate(samples, row, at + SAMPLE.green, shares) + glint * green_swing
        blue = interpolate(samples, row, at + SAMPLE.blue, shares) + glint * blue_swing

        breaking = ripple - interpolate(samples, row, at + SAMPLE.caps, shares)
        caps = vmin(breaking * _CAP_EDGE, ripple * _MOTTLE + _CAP_WHITE)
        white = vmax(caps, interpolate(samples, row, at + SAMPLE.foam, shares) * (ripple * 0.35 + 0.9))
        if first_true(white > 0.0) < LANES:
            white = vmin(vmax(white, 0.0), vmin(vmax(_FAR_WHITE - scale * _WHITE_LOST, 0.0), _WHITEST))
            clear = clearness(depth * SLANT_RANGE, light)
            red = red + (clear * (foam[0] - haze[0]) + haze[0] - red) * white
            green = green + (clear * (foam[1] - haze[1]) + haze[1] - green) * white
            blue = blue + (clear * (foam[2] - haze[2]) + haze[2] - blue) * white
        colour = to_int(clip(red, 0.0, 255.0)) << 16 | to_int(clip(green, 0.0, 255.0)) << 8
        colour = colour | to_int(clip(blue, 0.0, 255.0))
        if first_true(wet < 1.0) < LANES:
            sky, share = load(backdrop, 0, pixel), to_int(clip(wet, 0.0, 1.0) * 256.0)
            green_byte = blend_bytes(sky >> 8, colour >> 8, share) & 0xFF
            colour = blend_bytes(sky, colour, share) & 0xFF00FF | green_byte << 8
        store(backdrop, 0, pixel, colour)
