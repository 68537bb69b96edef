"""The painter makes one picture of the outlook in one compiled call, so that its thread never waits for Python.

Solid faces are rasterised first. The picture is then composited from the top row down: sky and water go around the
solids, the solids are mirrored in the water and faded into the haze, and their edges are smoothed. After that the depth
buffer is negative on water, and zero on sky. The loops over whole rows do eight pixels at a time, either through `simd`
or by having no branches and keeping to 32 bits, so that the compiler vectorises them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels, blend_rgb
from render.outlook.camera import Camera, Vec3, pixel_ray
from render.outlook.daylight import EXTINCTION, SLANT_RANGE, Lighting, pack_tint
from render.outlook.land.districts import ShoreModel, choose_groups, draw_sprites, draw_town_lights
from render.outlook.land.surfaces import Surfaces, paint_surfaces
from render.outlook.marks.lamps import draw_lamps
from render.outlook.raster.mesh import Floats32, Mesh3D
from render.outlook.raster.sharpness import stretch
from render.outlook.raster.simd import LANES, count_from, first_true, load, store, to_float, to_int, vmax, vmin, where
from render.outlook.raster.triangles import Placement, draw_faces, draw_wires
from render.outlook.water.rain import RainStreaks, draw_rain
from render.outlook.water.sea import SeaTexture, paint_sky, paint_water
from render.outlook.water.swell import Swell
from render.outlook.water.swell_columns import SwellBuffers, paint_swell, place_ripples, trace_swell
from sim.base.kernel import Floats, compile_kernel, kernel, kernel_noinline

LONGEST_SPAN = 96  # pixels along a row that share their distance, haze and wave scale
_HORIZON_SPAN = 8  # the same, where the row crosses the horizon
DEEPEST_REFLECTION = 60  # rows
_SLIGHT_ROLL = 0.015  # radians


class RenderBuffers(NamedTuple):
    """These arrays hold the picture and the painter's working space, since a kernel allocates nothing."""

    picture: Pixels
    pixels: Pixels  # the picture itself, or a smaller one that is stretched over it
    nearness: Floats32
    waterlines: NDArray[np.int32]  # one row
    backdrop: Pixels  # one row, of sky and water
    swell: SwellBuffers


class DrawList(NamedTuple):
    """These arrays hold all that is drawn, nearest first. The last entry is the shore, whose mesh is kept apart."""

    mesh: Mesh3D
    lamps: Floats
    groups: NDArray[np.int64]  # [drawable]: where its groups begin and end in `mesh`
    lamp_spans: NDArray[np.int64]  # the same for its rows of `lamps`
    matrices: Floats  # [drawable], as in a Placement
    eyes: Floats
    to_suns: Floats
    lowest: Floats
    near: float
    is_rough: bool


@kernel
def placement_of(draw_list: DrawList, index: int) -> Placement:
    at, way, lowest = draw_list.eyes[index], draw_list.to_suns[index], draw_list.lowest[index]
    eye, to_sun = (at[0], at[1], at[2]), (way[0], way[1], way[2])
    return Placement(draw_list.matrices[index], eye, to_sun, draw_list.near, lowest, draw_list.is_rough)


@kernel
def mesh_of(draw_list: DrawList, index: int, ashore: Mesh3D) -> Mesh3D:
    if index == len(draw_list.groups) - 1:
        return ashore
    mesh = draw_list.mesh
    return Mesh3D(mesh.faces, mesh.wires, mesh.groups[draw_list.groups[index, 0] : draw_list.groups[index, 1]])


@kernel
def paint_outlook(
    buffers: RenderBuffers, draw_list: DrawList, shore: ShoreModel, camera: Camera, sea: SeaTexture, swell: Swell,
    light: Lighting, rain: RainStreaks,
) -> None:  # fmt: skip
    """Paint the solids first, then sea and sky, then wires, lights and rain."""
    pixels, nearness, count = buffers.pixels, buffers.nearness, len(draw_list.groups)
    for row in range(len(nearness)):
        depths = nearness[row]
        for column in range(len(depths)):
            depths[column] = 0
    land = placement_of(draw_list, count - 1)
    ashore = Mesh3D(shore.mesh.faces, shore.mesh.wires, shore.chosen[: choose_groups(shore, land, camera, light)])
    for index in range(count):
        draw_faces(pixels, nearness, mesh_of(draw_list, index, ashore), placement_of(draw_list, index), camera, light)
    draw_sprites(pixels, nearness, shore, land, camera, light)
    if len(swell.waves):
        trace_swell(buffers.swell, camera, swell, sea, light)
        place_ripples(buffers.swell, camera, sea)
    composite_scene(buffers, camera, sea, swell, light, shore.surfaces, land.eye)
    if light.darkness:
        draw_town_lights(pixels, nearness, shore, land, camera, light)
    for index in range(count):
        draw_wires(pixels, nearness, mesh_of(draw_list, index, ashore), placement_of(draw_list, index), camera, light)
    for index in range(count):
        lamps = draw_list.lamps[draw_list.lamp_spans[index, 0] : draw_list.lamp_spans[index, 1]]
        draw_lamps(pixels, nearness, lamps, placement_of(draw_list, index), camera, light, sea.time)
    if len(pixels) < len(buffers.picture):
        stretch(pixels, buffers.picture)
    draw_rain(buffers.picture, rain, light, sea.time)


@kernel_noinline
def composite_scene(
    buffers: RenderBuffers, camera: Camera, sea: SeaTexture, swell: Swell, light: Lighting, surfaces: Surfaces,
    eye_ashore: Vec3,
) -> None:  # fmt: skip
    """Turn the rasterised solids into a picture with sky, water, textures and haze, one row at a time."""
    pixels, nearness, backdrop, swell_buffers = buffers.pixels, buffers.nearness, buffers.backdrop, buffers.swell
    waterlines, waterline = buffers.waterlines, buffers.waterlines[0]
    if len(waterline) < LANES:
        return
    for column in range(len(waterline)):
        waterline[column], swell_buffers.water[0, column] = -1, 0
    line, is_flat, first_wet = backdrop[0], len(swell.waves) == 0, len(pixels)
    mirroring = int(120 / (1 + sea.roughness + swell.own_height))
    if not is_flat:
        for column in range(swell_buffers.skyline.shape[1]):
            first_wet = min(first_wet, int(swell_buffers.skyline[0, column]))
    for row in range(len(pixels)):
        needs_backdrop = row % 2 == 0 or (is_flat and is_near_horizon(camera, row))
        left, right = pixel_ray(camera, 0.5, row + 0.5)[2], pixel_ray(camera, len(waterline) + 0.5, row + 0.5)[2]
        if needs_backdrop and (is_flat or max(left, right) >= 0):
            paint_backdrop(line, nearness, row, camera, sea, light, is_flat)
        if not is_flat and row >= first_wet:
            paint_swell(backdrop, nearness, row, swell_buffers, camera, swell, sea, light)
        if needs_backdrop and min(left, right) < 0:  # the sky mirrors nothing
            paint_reflections(line, waterline, pixels, nearness, row, mirroring)
        paint_surfaces(pixels, nearness, row, surfaces, eye_ashore, camera, light)
        composite_row(pixels, nearness, backdrop, waterlines, swell_buffers.water, row, camera, light, is_flat)
        if row > 0:
            smooth_edges(pixels[row - 1], pixels[row], nearness[row - 1], nearness[row])


@kernel
def is_near_horizon(camera: Camera, row: int) -> bool:
    rows_off = abs(pixel_ray(camera, camera.centre_x, row + 0.5)[2]) * camera.focal_px
    return rows_off < abs(camera.axes[0, 2]) * camera.centre_x + 2


@kernel
def paint_backdrop(
    line: Pixels, nearness: Floats32, row: int, camera: Camera, sea: SeaTexture, light: Lighting, is_flat: bool
) -> None:
    """Paint the sky and the flat water that show on this row and the next into `line`. A swell is left out.

    When she heels, one row runs across many distances, so the spans are shorter.
    """
    is_rolled = abs(camera.axes[0, 2]) > _SLIGHT_ROLL
    usual = LONGEST_SPAN if abs(camera.axes[0, 2]) < 0.04 or not is_flat else 48
    below, left = min(row + 1, len(nearness) - 1), 0
    while left < nearness.shape[1]:
        start = pixel_ray(camera, left + 0.5, row + 0.5)
        span = usual if start[2] * pixel_ray(camera, left + usual + 0.5, row + 0.5)[2] > 0 else _HORIZON_SPAN
        end = pixel_ray(camera, left + span + 0.5, row + 0.5)
        if not is_flat and start[2] + end[2] < 0:
            left += span
            continue
        water = np.float32(max(2 / camera.focal_px - min(start[2], end[2]), 0.0) / abs(camera.eye[2]))
        open_view = left + span > nearness.shape[1]
        for column in range(left, left if open_view else left + span, LANES):
            if first_true(vmin(load(nearness, row, column), load(nearness, below, column)) <= water) < LANES:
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
    """Mirror solids in the water. `waterline` has the row where one last stood in the water in each column, or -1."""
    for column in range(0, len(waterline) - 1, 2):
        shore = waterline[column]
        if shore >= 0:
            below = row - shore
            source = shore - below - (((int(line[column]) & 15) - 8) * below >> 5)  # the ripples break it up
            if source < 0 or below > DEEPEST_REFLECTION or nearness[source, column] < 0.6 * nearness[shore, column]:
                waterline[column] = -1 if below > 3 else shore
            else:
                share = strength * (64 - below) >> 6
                line[column] = line[column + 1] = blend_rgb(line[column], pixels[source, column], share)


@kernel
def composite_row(
    pixels: Pixels, nearness: Floats32, backdrop: Pixels, waterlines: NDArray[np.int32], swell_nearness: Floats32,
    row: int, camera: Camera, light: Lighting, is_flat: bool,
) -> None:  # fmt: skip
    """Fade a row's solids into the haze, and put the backdrop around them. On flat water `swell_nearness` is 0."""
    left, right = pixel_ray(camera, 0.5, row + 0.5)[2], pixel_ray(camera, 1.5, row + 0.5)[2]
    surface, per_pixel = (-left / camera.eye[2], (left - right) / camera.eye[2]) if is_flat else (0.0, 0.0)
    haze, density = pack_tint(light.haze), np.float32(SLANT_RANGE * EXTINCTION / light.visibility)
    second, third = np.float32(0.48) * density * density, np.float32(0.235) * density * density * density
    width = pixels.shape[1]
    for column in range(0, width, LANES):
        at = min(column, width - LANES)
        near, behind, columns = load(nearness, row, at), load(backdrop, 0, at), count_from(at)
        water = vmax(to_float(columns) * per_pixel + surface, load(swell_nearness, 0, at))
        is_done = columns < column  # the last eight may overlap those before
        if at == column and first_true(near > water) == LANES:
            store(pixels, row, at, behind)
            store(nearness, row, at, 0.0 - water)
            continue
        own, cube, is_solid = load(pixels, row, at), near * near * near, (near > water) & (columns >= column)
        clear = to_int(cube * 256.0 / (cube + near * (near * density + second) + third))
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


paint_outlook_compiled = compile_kernel(paint_outlook)
