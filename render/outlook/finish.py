"""Filling in sky and water around the solids, mirroring those in it, and fading them into the haze.

The loops over whole rows have no branches and keep to 32 bits, so that the compiler does eight pixels at a time.
Afterwards the depth buffer is negative on water, and zero on sky.
"""

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels, cover
from render.outlook.camera import Camera
from render.outlook.daylight import Daylight, Tint
from render.outlook.lanes import LANES, first_of, least, load
from render.outlook.mesh import Rows
from render.outlook.raster import EXTINCTION, SLANT_RANGE
from render.outlook.relief import Relief, raise_relief
from render.outlook.sea import Sea, colour_of, paint_sky, paint_water, ray
from render.outlook.surfaces import Surfaces, paint_surfaces
from render.outlook.swell import Swell
from render.outlook.swell_rows import paint_swell, place_ripples
from sim.base.kernel import kernel, kernel_apart

LONGEST_SPAN = 96  # pixels along a row that share their distance, haze and wave scale
DEEPEST_REFLECTION = 60  # rows
_SLIGHT_ROLL = 0.015  # radians


@kernel
def is_near_horizon(camera: Camera, row: int) -> bool:
    return abs(ray(camera, camera.centre_x, row + 0.5)[2]) * camera.focus < abs(camera.axes[0, 2]) * camera.centre_x + 2


@kernel
def paint_backdrop(
    line: Pixels, nearness: Rows, row: int, camera: Camera, sea: Sea, light: Daylight, is_flat: bool
) -> None:
    """For this row and the next. When she heels, a row runs across distances, so the spans are shorter.

    Water that is not flat is left out.
    """
    is_rolled = abs(camera.axes[0, 2]) > _SLIGHT_ROLL
    usual = LONGEST_SPAN if abs(camera.axes[0, 2]) < 0.04 or not is_flat else 48
    below, left = min(row + 1, len(nearness) - 1), 0
    while left < nearness.shape[1]:
        start = ray(camera, left + 0.5, row + 0.5)
        span = usual if start[2] * ray(camera, left + usual + 0.5, row + 0.5)[2] > 0 else 8  # less, across the horizon
        end = ray(camera, left + span + 0.5, row + 0.5)
        if not is_flat and start[2] + end[2] < 0:
            left += span
            continue
        water = np.float32(max(2 / camera.focus - min(start[2], end[2]), 0.0) / abs(camera.eye[2]))
        open_view = left + span > nearness.shape[1]
        for column in range(left, left if open_view else left + span, LANES):
            if first_of(least(load(nearness, row, column), load(nearness, below, column)) <= water) < LANES:
                open_view = True
                break
        if open_view and start[2] + end[2] < 0:
            paint_water(line[left : left + span], start, end, camera, sea, light)
        elif open_view:
            paint_sky(line[left : left + span], start, end, sea, light, is_rolled and not is_flat)
        left += span


@kernel
def mirror(line: Pixels, waterline: NDArray[np.int32], pixels: Pixels, nearness: Rows, row: int, strength: int) -> None:
    """`waterline` holds, for each column, the row on which something last stood in the water, or -1."""
    for column in range(0, len(waterline) - 1, 2):
        shore = waterline[column]
        if shore >= 0:
            below = row - shore
            source = shore - below - (((int(line[column]) & 15) - 8) * below >> 5)  # the ripples break it up
            if source < 0 or below > DEEPEST_REFLECTION or nearness[source, column] < 0.6 * nearness[shore, column]:
                waterline[column] = -1 if below > 3 else shore
            else:
                line[column] = line[column + 1] = cover(
                    line[column], pixels[source, column], strength * (64 - below) >> 6
                )


@kernel
def compose(
    colours: Pixels, depths: Rows, line: Pixels, waterline: NDArray[np.int32], heaving: Rows, row: int, camera: Camera,
    light: Daylight, is_flat: bool,
) -> None:  # fmt: skip
    """`heaving` is the nearness of the water, unless that is flat."""
    left, right = ray(camera, 0.5, row + 0.5)[2], ray(camera, 1.5, row + 0.5)[2]
    surface, per_pixel = np.float32(-left / camera.eye[2]), np.float32((left - right) / camera.eye[2])
    haze, murk = colour_of(light.haze), np.float32(SLANT_RANGE * EXTINCTION / light.visibility)
    haze_outer, haze_green = np.uint32(haze & 0xFF00FF), np.uint32(haze & 0x00FF00)
    second, third = np.float32(0.48) * murk * murk, np.float32(0.235) * murk * murk * murk
    for column in range(len(colours)):
        near, own, behind, shore = depths[column], colours[column], line[column], waterline[column]
        water = surface + per_pixel * np.float32(np.int32(column))
        water = water if water > np.float32(0) else np.float32(0)
        water = water if is_flat else heaving[column]
        cube = near * near * near
        clear = np.uint32(np.int32(np.float32(256) * cube / (cube + near * (murk * near + second) + third)))
        misty = np.uint32(np.uint32(256) - clear)
        outer = np.uint32(np.uint32(own & np.uint32(0xFF00FF)) * clear + haze_outer * misty)
        green = np.uint32(np.uint32(own & np.uint32(0x00FF00)) * clear + haze_green * misty)
        faded = np.uint32(((outer & np.uint32(0xFF00FF00)) | (green & np.uint32(0x00FF0000))) >> np.uint32(8))
        standing = np.int32(row) if near < np.float32(1.25) * water else np.int32(-1)
        colours[column] = faded if near > water else behind
        waterline[column] = standing if near > water else shore
        depths[column] = near if near > water else -water


@kernel
def soften(colours: Pixels, under: Pixels, depths: Rows, lower: Rows) -> None:
    """Take the stair-steps off the edges of solid things."""
    for column in range(len(colours) - 1):
        own = colours[column]
        blurred = (own >> 1 & 0x7F7F7F) + (colours[column + 1] >> 2 & 0x3F3F3F) + (under[column] >> 2 & 0x3F3F3F)
        colours[column] = np.uint32(blurred + 0x010101) if max(depths[column], lower[column]) > np.float32(0) else own


@kernel_apart
def finish_scene(
    pixels: Pixels,
    nearness: Rows,
    waterline: NDArray[np.int32],
    lines: Pixels,
    relief: Relief,
    camera: Camera,
    sea: Sea,
    swell: Swell,
    light: Daylight,
    surfaces: Surfaces,
    eye_ashore: Tint,
) -> None:
    for column in range(len(waterline)):
        waterline[column] = -1
    line, is_flat, first_wet = lines[0], len(swell.waves) == 0, len(pixels)
    mirroring = int(120 / (1 + sea.roughness + swell.here))
    if not is_flat:
        raise_relief(relief, camera, swell, sea, light)
        place_ripples(relief, camera, sea)
        for column in range(relief.skyline.shape[1]):
            first_wet = min(first_wet, int(relief.skyline[0, column]))
    for row in range(len(pixels)):
        is_fresh = row % 2 == 0 or (is_flat and is_near_horizon(camera, row))
        is_all_below = max(ray(camera, 0.5, row + 0.5)[2], ray(camera, len(line) + 0.5, row + 0.5)[2]) < 0
        if is_fresh and (is_flat or not is_all_below):
            paint_backdrop(line, nearness, row, camera, sea, light, is_flat)
        if not is_flat and (row >= first_wet or row == 0):
            paint_swell(lines, nearness, row, relief, camera, swell, sea, light)
        # The sky mirrors nothing.
        if is_fresh and min(ray(camera, 0.5, row + 0.5)[2], ray(camera, len(waterline) + 0.5, row + 0.5)[2]) < 0:
            mirror(line, waterline, pixels, nearness, row, mirroring)
        paint_surfaces(pixels, nearness, row, surfaces, eye_ashore, camera, light)
        compose(pixels[row], nearness[row], line, waterline, relief.water[0], row, camera, light, is_flat)
        if row > 0:
            soften(pixels[row - 1], pixels[row], nearness[row - 1], nearness[row])
