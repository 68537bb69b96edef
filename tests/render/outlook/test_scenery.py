"""What a pilot sees of the land, in small harbours that are made for the purpose."""

import functools
from typing import get_args

import numpy as np
import pygame
import pytest
import shapely
from msgspec.structs import replace

from render.outlook.land.districts import BOX, TREE, choose_groups
from render.outlook.land.land_model import LandModel, hinterland_of
from render.outlook.painter import placement_of
from render.outlook.raster import simd
from render.outlook.raster.mesh import GROUP
from render.outlook.scene import Scene
from render.situation.situation import Situation
from render.situation.viewing import Gaze
from sim import load_ship
from sim.geo.grid import SquareMesh
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.layers import Layer
from sim.harbour.geojson.properties import BuildingStyle, GroundStyle, Properties
from sim.harbour.model import Harbour, open_water
from sim.link.messages import Briefing
from sim.link.replica import Replica
from sim.orders.crew.vessel import new_vessels
from sim.readings.instruments import read_state
from sim.setting import Setting

SIZE = (640, 240)
ABEAM = Gaze("port wing", -90, -7)  # she heads east, so this is north and level, with none of her in sight


def feature(kind, shape, **properties):
    return Feature(Properties(kind=kind, **properties), shape)


WATER = feature("depth", shapely.box(-500, -500, 100, 500), depth_m=12)
COAST = feature("land", shapely.box(100, -500, 500, 500))
ISLAND = feature("land", shapely.box(40, -200, 400, 200), style="paved")
ALL_ROUND = feature("depth", shapely.box(-900, -900, 900, 900), depth_m=12)


def harbour(*features, terrain=None):
    sea = open_water(12)
    return Harbour("Test", sea.about, sea.projection, features, (), sea.source, sea.waters, terrain)


@functools.cache
def afloat():
    ship = load_ship("mariner")
    return ship, read_state(new_vessels(ship, open_water(), Setting(), ())[0])


def scene_of(*features, terrain=None):
    return Scene(Replica(afloat()[0], harbour(*features, terrain=terrain), Setting(), Briefing(title="")))


def situation(scene, **state):
    return Situation(scene.world, replace(afloat()[1], **{"heading_deg": 90, "visibility_m": 50_000} | state))


def look(scene, gaze=ABEAM, **state):
    """The picture by rows, and a function that gives the pixel of a place."""
    canvas = pygame.Surface(SIZE)
    camera = scene.draw(canvas, canvas.get_rect(), situation(scene, **state), gaze)

    def pixel_of(*place):
        right, up, ahead = camera.axes @ (place - camera.eye)
        return int(camera.centre_y - camera.focal_px * up / ahead), int(
            camera.centre_x + camera.focal_px * right / ahead
        )

    return pygame.surfarray.array3d(canvas).swapaxes(0, 1).astype(int), pixel_of


def ridge(height):
    """Its crest is 300 m north. It also claims 30 m of height over the water."""
    norths = np.arange(-490, 500, 20.0)
    heights = np.maximum(height * (1 - np.abs(norths - 300) / 170), 30 * (np.abs(norths - 80) < 60))
    return Layer(SquareMesh(north=-500, east=-500, cell=20), np.tile(heights[:, None], 50).astype(np.float32))


def test_land_that_is_cut_off_goes_on_to_the_horizon_and_so_does_the_sea():
    beyond = shapely.union_all(hinterland_of(harbour(WATER, COAST)))
    assert shapely.intersects_xy(beyond, [(90_000, 0), (90_000, 90_000), (300, -90_000)]).all()
    assert not shapely.intersects_xy(beyond, [(-90_000, 0), (90, 90_000), (-9000, -9000), (0, 0)]).any()
    assert (
        hinterland_of(harbour(ALL_ROUND, ISLAND))
        == hinterland_of(harbour(feature("land", ISLAND.shape.buffer(50))))
        == []
    )


def test_beyond_the_harbour_the_terrain_says_what_is_land():
    heights = np.zeros((100, 100), np.float32)
    heights[55:, :80] = 20  # the coast turns north, 1200 m east
    beyond = shapely.union_all(
        hinterland_of(harbour(WATER, COAST, terrain=Layer(SquareMesh(north=-2000, east=-2000, cell=40), heights)))
    )
    assert shapely.intersects_xy(beyond, [(1000, 1000), (50_000, 0), (1000, -50_000)]).all()
    assert not shapely.intersects_xy(beyond, [(1000, 1500), (1000, 50_000), (-1000, 0)]).any()


def test_no_sea_shows_behind_the_land():
    scene = scene_of(WATER, COAST._replace(about=Properties(kind="land", style="sand")))
    _, pixel_of = look(scene)
    horizon, shore = pixel_of(1e5, 0, 0)[0], pixel_of(100, 0, 0)[0]
    nearness = scene._buffers.nearness  # negative on water
    assert (nearness[horizon + 1 : shore - 1] > 0).all()
    assert (nearness[shore + 2 :] < 0).all()


def test_each_use_of_the_ground_has_its_own_colour_and_none_is_flat():
    styles = get_args(GroundStyle)
    plots = [
        feature("ground", shapely.box(100, 60 * n - 400, 160, 60 * n - 340), style=s) for n, s in enumerate(styles)
    ]
    scene, colours = scene_of(WATER, COAST, *plots), {}
    scene._shore.trees[:, TREE.sight] = 0
    for number, style in enumerate(styles):
        picture, pixel_of = look(scene, Gaze("port wing", -90, 15), north_m=70, east_m=60 * number - 370)
        row, column = pixel_of(125, 60 * number - 370, 2)
        patch = picture[row - 8 : row + 8, column - 40 : column + 40].reshape(-1, 3)
        colours[style] = patch.mean(axis=0)
        assert 2 < patch.std(axis=0).min() < 20, style
    assert colours["wood"].sum() < 0.8 * colours["green"].sum() < 0.7 * colours["sand"].sum()
    assert colours["road"].sum() < 0.7 * colours["paved"].sum()
    assert (colours["green"].argmax(), colours["water"].argmax(), colours["rail"].argmax()) == (1, 2, 0)


def test_the_joints_of_an_apron_are_five_metres_apart_and_lie_still_as_she_passes():
    scene = scene_of(ALL_ROUND, feature("quay", shapely.box(30, -300, 130, 300)))
    for east in (0, 1.7):
        picture, pixel_of = look(scene, Gaze("port wing", -90, 20), east_m=east)
        joints, slabs = ([picture[pixel_of(42.5, at + off, 3)].sum() for at in range(-20, 5, 5)] for off in (0, 2.5))
        assert max(joints) < 0.93 * min(slabs)


def test_every_style_of_building_stands_as_high_as_it_is_given_near_and_far():
    styles = get_args(BuildingStyle)
    easts = 60 * np.arange(len(styles)) - 360
    plots = [shapely.box(190, east - 14, 210, east + 14) for east in easts]
    built = [feature("building", plot, style=style, height_m=40) for plot, style in zip(plots, styles, strict=True)]
    scene = scene_of(ALL_ROUND, feature("land", shapely.box(180, -400, 220, 400), style="sand"), *built)
    for north in (-320, -900):
        _, pixel_of = look(scene, north_m=north)
        for east, style in zip(easts, styles, strict=True):
            (_, left), (_, right) = (pixel_of(200, east + side, 42) for side in (-18, 18))
            top = (scene._buffers.nearness[:, left:right] > 0).any(axis=1).argmax()
            tallest = 75 if style in ("crane", "jib crane", "church") else 46
            lowest = 25 if "crane" in style and north < -500 else 32  # its boom is then only wires
            assert pixel_of(200, east, tallest)[0] - 1 <= top <= pixel_of(200, east, lowest)[0] + 1, style


def test_a_hill_carries_its_house_hides_a_light_and_keeps_off_the_water():
    house = feature("building", shapely.box(240, -60, 255, -40), style="house", height_m=12)
    light = feature("beacon", shapely.Point(490, 0), light="F G", height_m=30)
    land = COAST._replace(about=Properties(kind="land", style="sand"))

    def green_at_the_light(scene):
        picture, pixel_of = look(scene, daylight="night")
        row, column = pixel_of(490, 0, 31)
        return picture[row - 2 : row + 3, column - 2 : column + 3, 1].max()

    hilly = scene_of(WATER, land, house, light, terrain=ridge(80))
    assert green_at_the_light(hilly) < 40 < 120 < green_at_the_light(scene_of(WATER, land, light))
    _, pixel_of = look(hilly)
    assert (hilly._buffers.nearness[:, pixel_of(300, 60, 0)[1]] > 0).argmax() == pytest.approx(
        pixel_of(300, 60, 80)[0], abs=8
    )
    assert hilly._shore.boxes[0, BOX.top] == pytest.approx(80 * (1 - 52.5 / 170) + 12, abs=1.5)
    assert hilly._buffers.nearness[pixel_of(92, 0, 0)] < 0
    assert LandModel(hilly.world.harbour).hill_at(np.array([(99.0, 0.0)])) == 0


def test_at_night_a_town_has_many_lights_but_none_as_large_as_a_buoys():
    blocks = [shapely.box(n, e, n + 20, e + 40) for n in (150, 250) for e in range(-400, 400, 60)]
    town = [feature("building", block, style="block", height_m=22) for block in blocks]
    scene = scene_of(WATER, COAST, *town, feature("buoy", shapely.Point(-100, 0), mark="starboard", light="F G"))
    picture, pixel_of = look(scene, daylight="night", north_m=-330)
    row, column = pixel_of(-100, 0, 5)
    assert ((picture[..., 0] > 70) & (picture[..., 0] > picture[..., 2])).sum() > 30
    assert picture[row - 3 : row + 4, column - 3 : column + 4, 1].max() > picture[: row - 4, :, 1].max()


def test_floodlights_line_a_mole_once_and_keep_clear_of_its_light():
    mole = feature("quay", shapely.box(30, -300, 44, 300))
    lamps = scene_of(ALL_ROUND, mole, feature("beacon", shapely.Point(37, 220), light="F G"))._scenery.fixed_lamps
    easts = sorted(lamp.place[1] for lamp in lamps)
    assert len(easts) >= 5
    assert np.diff(easts).min() > 70


def test_a_far_town_adds_no_faces_to_a_picture():
    def faces_drawn(rows):
        houses = [
            shapely.box(n, e, n + 10, e + 12) for n in range(110, 110 + 40 * rows, 40) for e in range(-90, 90, 30)
        ]
        land = feature("land", shapely.box(100, -500, 3000, 500), style="sand")
        scene = scene_of(WATER, land, *(feature("building", house, style="house") for house in houses))
        _, draw_list, shore, camera, _, _, light, _ = scene._prepare(SIZE, situation(scene), ABEAM, 0)[1]
        groups = shore.chosen[: choose_groups(shore, placement_of(draw_list, -1), camera, light)]
        return np.diff(groups[:, GROUP.faces : GROUP.wires]).sum()

    assert faces_drawn(1) + 100 < faces_drawn(70) < 600


def test_vectors_round_down_and_find_the_first_that_is_true():
    values = simd.to_float(simd.count_from(-4)) / 2
    assert simd.floor(values).tolist() == [-2, -2, -1, -1, 0, 0, 1, 1]
    assert (simd.first_true(values > 0), simd.first_true(values > 9)) == (5, simd.LANES)
