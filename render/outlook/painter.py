"""Painting one picture of the outlook. It is one compiled call, so that its thread need never wait for Python."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels, blend_rgb
from render.outlook.camera import Camera, pixel_ray
from render.outlook.daylight import EXTINCTION, SLANT_RANGE, Lighting, Tint, pack_tint
from render.outlook.land.districts import ShoreModel, choose_groups, draw_sprites, draw_town_lights
from render.outlook.land.surfaces import Surfaces, paint_surfaces
from render.outlook.marks.lamps import draw_lamps
from render.outlook.raster.mesh import Floats32, Mesh3D
from render.outlook.raster.sharpness import stretch
from render.outlook.raster.simd import (
    LANES,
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
from render.outlook.raster.triangles import Placement, draw_faces, draw_wires
from render.outlook.water.rain import RainStreaks, draw_rain
from render.outlook.water.sea import SeaSurface, paint_sky, paint_water
from render.outlook.water.swell import Swell
from render.outlook.water.swell_columns import SwellBuffers, trace_swell
from render.outlook.water.swell_rows import paint_swell, place_ripples
from sim.base.kernel import Floats, compile_kernel, kernel, kernel_noinline

# JOINED Filling in sky and water around the solids, mirroring those in it, and fading them into the haze.
# JOINED The loops over whole rows do eight pixels at a time: in lanes, or with no branches and in 32 bits.
# JOINED Afterwards the depth buffer is negative on water, and zero on sky.

LONGEST_SPAN = 96  # pixels along a row that share their distance, haze and wave scale
DEEPEST_REFLECTION = 60  # rows
_SLIGHT_ROLL = 0.015  # radians


@kernel
def is_near_horizon(camera: Camera, row: int) -> bool:
    return (
        abs(pixel_ray(camera, camera.centre_x, row + 0.5)[2]) * camera.focal_px
        < abs(camera.axes[0, 2]) * camera.centre_x + 2
    )


@kernel
def paint_backdrop(
    line: Pixels, nearness: Floats32, row: int, camera: Camera, sea: SeaSurface, light: Lighting, is_flat: bool
) -> None:
    """For this row and the next. When she heels, a row runs across distances, so the spans are shorter.

    Water that is not flat is left out.
    """
    is_rolled = abs(camera.axes[0, 2]) > _SLIGHT_ROLL
    usual = LONGEST_SPAN if abs(camera.axes[0, 2]) < 0.04 or not is_flat else 48
    below, left = min(row + 1, len(nearness) - 1), 0
    while left < nearness.shape[1]:
        start = pixel_ray(camera, left + 0.5, row + 0.5)
        span = (
            usual if start[2] * pixel_ray(camera, left + usual + 0.5, row + 0.5)[2] > 0 else 8
        )  # less, across the horizon
        end = pixel_ray(camera, left + span + 0.5, row + 0.5)
        if not is_flat and start[2] + end[2] < 0:
            left += span
            continue
        water = np.float32(max(2 / camera.focal_px - min(start[2], end[2]), 0.0) / abs(camera.eye[2]))
        open_view = left + span > nearness.shape[1]
        for column in range(left, left if open_view else left + span, LANES):
            if first_true(minimum(load(nearness, row, column), load(nearness, below, column)) <= water) < LANES:
                open_view = True
                break
        if open_view and start[2] + end[2] < 0:
            paint_water(line[left : left + span], start, end, camera, sea, light)
        elif open_view:
            paint_sky(line[left : left + span], start, end, sea, light, is_rolled and not is_flat)
        left += span


@kernel
def paint_reflections(
    line: Pixels, waterline: NDArray[np.int32], pixels: Pixels, nearness: Floats32, row: int, strength: int
) -> None:
    """`waterline` holds, for each column, the row on which something last stood in the water, or -1."""
    for column in range(0, len(waterline) - 1, 2):
        shore = waterline[column]
        if shore >= 0:
            below = row - shore
            source = shore - below - (((int(line[column]) & 15) - 8) * below >> 5)  # the ripples break it up
            if source < 0 or below > DEEPEST_REFLECTION or nearness[source, column] < 0.6 * nearness[shore, column]:
                waterline[column] = -1 if below > 3 else shore
            else:
                line[column] = line[column + 1] = blend_rgb(
                    line[column], pixels[source, column], strength * (64 - below) >> 6
                )


@kernel
def composite_row(
    pixels: Pixels, nearness: Floats32, lines: Pixels, waterlines: NDArray[np.int32], heaving: Floats32, row: int,
    camera: Camera, light: Lighting, is_flat: bool,
) -> None:  # fmt: skip
    """`heaving` is the nearness of the water, or nought if that is flat."""
    left, right = pixel_ray(camera, 0.5, row + 0.5)[2], pixel_ray(camera, 1.5, row + 0.5)[2]
    surface, per_pixel = (-left / camera.eye[2], (left - right) / camera.eye[2]) if is_flat else (0.0, 0.0)
    haze, murk = pack_tint(light.haze), np.float32(SLANT_RANGE * EXTINCTION / light.visibility)
    second, third = np.float32(0.48) * murk * murk, np.float32(0.235) * murk * murk * murk
    width = pixels.shape[1]
    for column in range(0, width, LANES):
        at = min(column, width - LANES)
        near, behind, columns = load(nearness, row, at), load(lines, 0, at), count_from(at)
        water = maximum(to_float(columns) * per_pixel + surface, load(heaving, 0, at))
        is_done = columns < column  # the last eight may overlap those before
        if at == column and first_true(near > water) == LANES:
            store(pixels, row, at, behind)
            store(nearness, row, at, 0.0 - water)
            continue
        own, cube, is_solid = load(pixels, row, at), near * near * near, (near > water) & (columns >= column)
        clear = to_int(cube * 256.0 / (cube + near * (near * murk + second) + third))
        outer = (own & 0xFF00FF) * clear + (256 - clear) * (haze & 0xFF00FF)
        green = (own & 0x00FF00) * clear + (256 - clear) * (haze & 0x00FF00)
        faded = outer >> 8 & 0xFF00FF | green >> 8 & 0x00FF00
        standing = where(near < water * 1.25, columns * 0 + row, -1)
        store(pixels, row, at, where(is_solid, faded, where(is_done, own, behind)))
        store(waterlines, 0, at, where(is_solid, standing, load(waterlines, 0, at)))
        store(nearness, row, at, where(is_solid | is_done, near, 0.0 - water))


@kernel
def smooth_edges(colours: Pixels, under: Pixels, depths: Floats32, lower: Floats32) -> None:
    """Take the stair-steps off the edges of solid things."""
    for column in range(len(colours) - 1):
        own = colours[column]
        blurred = (own >> 1 & 0x7F7F7F) + (colours[column + 1] >> 2 & 0x3F3F3F) + (under[column] >> 2 & 0x3F3F3F)
        colours[column] = np.uint32(blurred + 0x010101) if max(depths[column], lower[column]) > np.float32(0) else own


@kernel_noinline
def composite_scene(
    pixels: Pixels,
    nearness: Floats32,
    waterlines: NDArray[np.int32],
    lines: Pixels,
    relief: SwellBuffers,
    camera: Camera,
    sea: SeaSurface,
    swell: Swell,
    light: Lighting,
    surfaces: Surfaces,
    eye_ashore: Tint,
) -> None:
    waterline = waterlines[0]
    if len(waterline) < LANES:
        return
    for column in range(len(waterline)):
        waterline[column], relief.water[0, column] = -1, 0
    line, is_flat, first_wet = lines[0], len(swell.waves) == 0, len(pixels)
    mirroring = int(120 / (1 + sea.roughness + swell.own_height))
    if not is_flat:
        for column in range(relief.skyline.shape[1]):
            first_wet = min(first_wet, int(relief.skyline[0, column]))
    for row in range(len(pixels)):
        is_fresh = row % 2 == 0 or (is_flat and is_near_horizon(camera, row))
        left, right = pixel_ray(camera, 0.5, row + 0.5)[2], pixel_ray(camera, len(waterline) + 0.5, row + 0.5)[2]
        if is_fresh and (is_flat or max(left, right) >= 0):
            paint_backdrop(line, nearness, row, camera, sea, light, is_flat)
        if not is_flat and row >= first_wet:
            paint_swell(lines, nearness, row, relief, camera, swell, sea, light)
        if is_fresh and min(left, right) < 0:  # the sky mirrors nothing
            paint_reflections(line, waterline, pixels, nearness, row, mirroring)
        paint_surfaces(pixels, nearness, row, surfaces, eye_ashore, camera, light)
        composite_row(pixels, nearness, lines, waterlines, relief.water, row, camera, light, is_flat)
        if row > 0:
            smooth_edges(pixels[row - 1], pixels[row], nearness[row - 1], nearness[row])


class RenderBuffers(NamedTuple):
    picture: Pixels
    pixels: Pixels  # the picture itself, or a smaller one that is stretched over it
    nearness: Floats32
    waterlines: NDArray[np.int32]  # one row
    backdrop: Pixels  # one row, of sky and water
    swell: SwellBuffers


class DrawList(NamedTuple):
    """All that is to be drawn, nearest first. The last is the shore, whose mesh is kept apart."""

    mesh: Mesh3D
    lamps: Floats
    spans: NDArray[np.int64]  # [thing]: where its groups and its lamps begin and end
    matrices: Floats  # [thing], as in a Placement
    eyes: Floats
    to_suns: Floats
    lowest: Floats
    near: float
    is_rough: bool


@kernel
def placement_of(things: DrawList, thing: int) -> Placement:
    eye, sun_way = things.eyes[thing], things.to_suns[thing]
    return Placement(
        things.matrices[thing],
        (eye[0], eye[1], eye[2]),
        (sun_way[0], sun_way[1], sun_way[2]),
        things.near,
        things.lowest[thing],
        things.is_rough,
    )


@kernel
def mesh_of(things: DrawList, thing: int, ashore: Mesh3D) -> Mesh3D:
    if thing == len(things.spans) - 1:
        return ashore
    whole = things.mesh
    return Mesh3D(whole.faces, whole.wires, whole.groups[things.spans[thing, 0] : things.spans[thing, 1]])


@kernel
def paint_outlook(
    easel: RenderBuffers,
    things: DrawList,
    shore: ShoreModel,
    camera: Camera,
    sea: SeaSurface,
    swell: Swell,
    light: Lighting,
    rain: RainStreaks,
) -> None:
    """Solids first, then sea and sky, then wires, lights and rain."""
    pixels, nearness, count = easel.pixels, easel.nearness, len(things.spans)
    for row in range(len(nearness)):
        depths = nearness[row]
        for column in range(len(depths)):
            depths[column] = 0
    land = placement_of(things, count - 1)
    ashore = Mesh3D(shore.mesh.faces, shore.mesh.wires, shore.chosen[: choose_groups(shore, land, camera, light)])
    for thing in range(count):
        draw_faces(pixels, nearness, mesh_of(things, thing, ashore), placement_of(things, thing), camera, light)
    draw_sprites(pixels, nearness, shore, land, camera, light)
    if len(swell.waves):
        trace_swell(easel.swell, camera, swell, sea, light)
        place_ripples(easel.swell, camera, sea)
    composite_scene(
        pixels,
        nearness,
        easel.waterlines,
        easel.backdrop,
        easel.swell,
        camera,
        sea,
        swell,
        light,
        shore.surfaces,
        land.eye,
    )
    if light.darkness:
        draw_town_lights(pixels, nearness, shore, land, camera, light)
    for thing in range(count):
        draw_wires(pixels, nearness, mesh_of(things, thing, ashore), placement_of(things, thing), camera, light)
    for thing in range(count):
        lamps = things.lamps[things.spans[thing, 2] : things.spans[thing, 3]]
        draw_lamps(pixels, nearness, lamps, placement_of(things, thing), camera, light, sea.time)
    if len(pixels) < len(easel.picture):
        stretch(pixels, easel.picture)
    draw_rain(easel.picture, rain, light, sea.time)


paint_outlook_compiled = compile_kernel(paint_outlook)
