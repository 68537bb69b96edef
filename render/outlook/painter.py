"""Painting one picture of the outlook. It is one compiled call, so that its thread need never wait for Python."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera
from render.outlook.composite import finish_scene
from render.outlook.daylight import Daylight
from render.outlook.land.districts import Shore, choose_groups, draw_sprites, draw_town_lights
from render.outlook.marks.lamps import draw_lamps
from render.outlook.rain import Rain, draw_rain
from render.outlook.raster.mesh import Mesh, Rows
from render.outlook.raster.stretch import stretch
from render.outlook.raster.triangles import Placement, draw_faces
from render.outlook.raster.wires import draw_wires
from render.outlook.water.relief import Relief, raise_relief
from render.outlook.water.sea import Sea
from render.outlook.water.swell import Swell
from render.outlook.water.swell_rows import place_ripples
from sim.base.kernel import Floats, compiled, kernel


class Easel(NamedTuple):
    picture: Pixels
    pixels: Pixels  # the picture itself, or a smaller one that is stretched over it
    nearness: Rows
    waterlines: NDArray[np.int32]  # one row
    lines: Pixels  # one row, of sky and water
    relief: Relief


class Things(NamedTuple):
    """All that is to be drawn, nearest first. The last is the shore, whose mesh is kept apart."""

    mesh: Mesh
    lamps: Floats
    spans: NDArray[np.int64]  # [thing]: where its groups and its lamps begin and end
    matrices: Floats  # [thing], as in a Placement
    eyes: Floats
    sun_ways: Floats
    lowest: Floats
    near: float
    is_rough: bool


@kernel
def placement_of(things: Things, thing: int) -> Placement:
    eye, sun_way = things.eyes[thing], things.sun_ways[thing]
    return Placement(
        things.matrices[thing],
        (eye[0], eye[1], eye[2]),
        (sun_way[0], sun_way[1], sun_way[2]),
        things.near,
        things.lowest[thing],
        things.is_rough,
    )


@kernel
def mesh_of(things: Things, thing: int, ashore: Mesh) -> Mesh:
    if thing == len(things.spans) - 1:
        return ashore
    whole = things.mesh
    return Mesh(whole.faces, whole.wires, whole.groups[things.spans[thing, 0] : things.spans[thing, 1]])


@kernel
def paint(
    easel: Easel, things: Things, shore: Shore, camera: Camera, sea: Sea, swell: Swell, light: Daylight, rain: Rain
) -> None:
    """Solids first, then sea and sky, then wires, lights and rain."""
    pixels, nearness, count = easel.pixels, easel.nearness, len(things.spans)
    for row in range(len(nearness)):
        depths = nearness[row]
        for column in range(len(depths)):
            depths[column] = 0
    land = placement_of(things, count - 1)
    ashore = Mesh(shore.mesh.faces, shore.mesh.wires, shore.chosen[: choose_groups(shore, land, camera, light)])
    for thing in range(count):
        draw_faces(pixels, nearness, mesh_of(things, thing, ashore), placement_of(things, thing), camera, light)
    draw_sprites(pixels, nearness, shore, land, camera, light)
    if len(swell.waves):
        raise_relief(easel.relief, camera, swell, sea, light)
        place_ripples(easel.relief, camera, sea)
    finish_scene(
        pixels,
        nearness,
        easel.waterlines,
        easel.lines,
        easel.relief,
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


paint_compiled = compiled(paint)
