"""The sky and flat water are painted here, a short span of one row at a time."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels, blend_rgb
from render.outlook.camera import Camera, Vec3
from render.outlook.daylight import Lighting, haze_share, pack_tint
from render.outlook.raster.textures import ONE, THREE, TWO, noise_tile, to_fixed
from sim.base.kernel import clamp, kernel

FINEST_TEXEL = 0.2  # metres
CLOUD_BASE = 22.0  # in texels


class SeaTexture(NamedTuple):
    ripples: NDArray[np.int32]  # slopes, on a tile whose rows run downwind
    clouds: NDArray[np.int32]
    foam: NDArray[np.int32]  # around the ship, rows north
    foam_north: float
    foam_east: float
    foam_cell: float
    wind_north: float  # the way that it blows, of length 1
    wind_east: float
    roughness: float
    whitecaps: int  # slopes above this break
    drift_north: float  # how far the current has carried the pattern
    drift_east: float
    time: float


def ripple_tile() -> NDArray[np.int32]:
    return noise_tile(1, 1.15, 2.2, 60.0)


@kernel
def texel_at(texture: NDArray[np.int32], row: int, column: int) -> int:
    """Sample a repeating texture bilinearly, at a place counted in 1/65536 of a texel. Its side is a power of two."""
    wrap = texture.shape[0] - 2
    r, c = np.uint64((row >> 16) & wrap), np.uint64((column >> 16) & wrap)
    down, along = (row >> 8) & 255, (column >> 8) & 255
    upper = texture[r, c] * (256 - along) + texture[r, c + ONE] * along
    lower = texture[r + ONE, c] * (256 - along) + texture[r + ONE, c + ONE] * along
    return (upper * (256 - down) + lower * down) >> 16


@kernel
def sky_colour(light: Lighting, rise: float) -> int:
    return blend_rgb(pack_tint(light.haze), pack_tint(light.zenith), int(256 * rise / (rise + 0.16)))


@kernel
def elevation_of(ray: Vec3) -> float:
    return max(ray[2], 0.0) / math.sqrt(ray[0] ** 2 + ray[1] ** 2)


@kernel
def paint_sky(line: Pixels, start: Vec3, end: Vec3, sea: SeaTexture, light: Lighting, is_graded: bool) -> None:
    """Paint a span of sky, with one sample of cloud for four pixels. Unless it `is_graded`, it has one blue."""
    rise = max((start[2] + end[2]) / 2, 0.0) / math.sqrt(start[0] ** 2 + start[1] ** 2)
    clear, cloud, samples = sky_colour(light, rise), pack_tint(light.cloud), len(line) // 4
    first, last = CLOUD_BASE / (max(start[2], 0.0) + 0.07), CLOUD_BASE / (max(end[2], 0.0) + 0.07)
    row, column = to_fixed(start[0] * first + 0.02 * sea.time), to_fixed(start[1] * first)
    row_step = to_fixed((end[0] * last - start[0] * first) / samples)
    column_step = to_fixed((end[1] * last - start[1] * first) / samples)
    strength, first_clear, last_clear, share = int(110 * clamp(rise * 12, 0.0, 1.0)), clear, clear, 65536 // samples
    if is_graded:
        first_clear, last_clear = sky_colour(light, elevation_of(start)), sky_colour(light, elevation_of(end))
    for step in range(samples):
        if is_graded:
            clear = blend_rgb(first_clear, last_clear, step * share >> 8)
        thick = min(max(texel_at(sea.clouds, row + step * row_step, column + step * column_step) - 30, 0), 512)
        at, colour = np.uint64(4 * step), blend_rgb(clear, cloud, thick * strength >> 8)
        line[at] = line[at + ONE] = line[at + TWO] = line[at + THREE] = colour


@kernel
def ripple_texel(sea: SeaTexture, north: float, east: float, octave: int, finest: float) -> tuple[int, int]:
    """Return where a place lies on one octave's tile. Longer waves run faster, and each runs a little off the wind."""
    size, slant = finest * (1 << octave), 0.22 if octave & 1 else -0.16
    north, east = north - sea.drift_north, east - sea.drift_east
    down, across = north * sea.wind_north + east * sea.wind_east, east * sea.wind_north - north * sea.wind_east
    run = 1.6 * math.sqrt(size) * sea.time
    return to_fixed((down + slant * across - run) / size), to_fixed((across - slant * down) / size)


@kernel
def paint_water(line: Pixels, start: Vec3, end: Vec3, camera: Camera, sea: SeaTexture, light: Lighting) -> None:
    """Paint a span of flat water, with one sample for two pixels, since waves lie flat across the picture.

    Two scales of ripple are mixed. They are chosen by distance, so that the finer is never smaller than a pixel.
    """
    height, samples = camera.eye[2], len(line) // 2
    first, last = height / max(-start[2], 1e-4), height / max(-end[2], 1e-4)
    distance = (first + last) / 2 * math.sqrt(start[0] ** 2 + start[1] ** 2)
    north, east = camera.eye[0] + start[0] * first, camera.eye[1] + start[1] * first
    run_north, run_east = (end[0] * last - start[0] * first) / samples, (end[1] * last - start[1] * first) / samples
    footprint = 0.3 * (first + height) * math.sqrt(1 + first / height) / camera.focal_px
    level = clamp(math.log2(footprint / FINEST_TEXEL + 1), 0.0, 14.0)
    octave, coarse = int(level), level - int(level)
    row_a, column_a = ripple_texel(sea, north, east, octave, FINEST_TEXEL)
    row_b, column_b = ripple_texel(sea, north, east, octave + 1, FINEST_TEXEL)
    next_row_a, next_column_a = ripple_texel(sea, north + run_north, east + run_east, octave, FINEST_TEXEL)
    next_row_b, next_column_b = ripple_texel(sea, north + run_north, east + run_east, octave + 1, FINEST_TEXEL)
    gain = 256 / math.sqrt(coarse**2 + (1 - coarse) ** 2) / (1 + 0.16 * level * level)
    weight_a, weight_b = int(gain * (1 - coarse)), int(gain * coarse)

    grazing = height / math.sqrt(height**2 + distance**2)
    mirrored, swing = int(256 * (0.1 + 0.52 * (1 - grazing) ** 7 / (1 + sea.roughness))), int(46 * sea.roughness)
    haze, haziness = pack_tint(light.haze), haze_share(distance, 1.3 * light.visibility)
    deep, foam = blend_rgb(pack_tint(light.sea), haze, haziness), blend_rgb(pack_tint(light.foam), haze, haziness)
    sky = blend_rgb(sky_colour(light, grazing + 0.12 * sea.roughness), haze, haziness)
    foam_row, foam_column = (north - sea.foam_north) / sea.foam_cell, (east - sea.foam_east) / sea.foam_cell
    foamy = min(foam_row, foam_column) > 0 and max(foam_row, foam_column) < len(sea.foam) - 2
    row_c, column_c = to_fixed(foam_row), to_fixed(foam_column)
    row_step, column_step = to_fixed(run_north / sea.foam_cell), to_fixed(run_east / sea.foam_cell)
    for step in range(samples):
        fine = texel_at(sea.ripples, row_a + (next_row_a - row_a) * step, column_a + (next_column_a - column_a) * step)
        long = texel_at(sea.ripples, row_b + (next_row_b - row_b) * step, column_b + (next_column_b - column_b) * step)
        slope = (weight_a * fine + weight_b * long) >> 8
        colour = blend_rgb(deep, sky, min(max(mirrored + (slope * swing >> 8), 0), 256))
        white = 3 * (slope - sea.whitecaps)
        wake = texel_at(sea.foam, row_c + row_step * step, column_c + column_step * step) if foamy else 0
        if wake > 0:
            white = max(white, wake * (230 + (slope >> 1)) >> 8)
        at = np.uint64(2 * step)
        line[at] = line[at + ONE] = blend_rgb(colour, foam, min(white, 230)) if white > 0 else colour
