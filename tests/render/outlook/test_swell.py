"""The outlook in a sea: that what is painted is what the physics has."""

import functools
import math

import numpy as np
import pygame
import pytest
import shapely
from msgspec.structs import replace

from render.drawing.pixels import new_canvas
from render.outlook.camera import camera_for
from render.outlook.scene import Scene
from render.outlook.vessels.rigging import rigging_of
from render.outlook.water.floating import float_traffic, water_at
from render.outlook.water.swell import sea_map_of
from render.situation.others import other_vessels
from render.situation.situation import Situation
from render.situation.viewing import Gaze
from sim import load_ship
from sim.link.messages import Briefing
from sim.link.replica import Replica
from sim.readings.interpolation import interpolate_state
from sim.readings.published import BuoyReading
from sim.readings.sea import surface_of
from sim.setting import Traffic, Tug, Waves
from tests import yard
from tests.sim.physics.sea.heights import height_elsewhere

SIZE = (800, 400)
BUOY = (300.0, -90.0)
FROM_ABOVE = Gaze("outside", dip_deg=10)


@functools.cache
def at_sea(height=3, period=10, whence=20, mole=False, company=False):
    features = [yard.feature(shapely.Point(BUOY), "buoy", mark="port", light="F R")]
    if mole:
        features = [yard.feature(shapely.box(150, -1600, 170, -40), "quay")]
    traffic = (Traffic(route=((400, 200),), length_m=12), Traffic(route=((400, -900),), length_m=350))
    simulation = yard.launch(
        load_ship("mariner"),
        yard.harbour(*features),
        weather={"wave_height_m": height, "wave_period_s": period, "waves_from_deg": whence},
        setting={"tugs": (Tug(station="forward", fast=True),), "traffic": traffic} if company else {},
    )
    simulation.advance(50)
    ships = tuple(vessel.ship for vessel in simulation.vessels)
    world = Replica(ships[0], simulation.harbour, simulation.setting, Briefing(title=""), 0, ships)
    return Scene(world), simulation.state()


def later(state, world, seconds):
    """The same sea, with her held still."""
    surface = surface_of(state.sea, world.setting)
    phases = tuple(surface.phases + surface.frequencies * seconds)
    return replace(state, t_s=state.t_s + seconds, sea=replace(state.sea, phases=phases))


def painted(scene, state, gaze=FROM_ABOVE):
    """Its colours, which pixels are water, and north, east and up of each of those."""
    canvas = new_canvas(SIZE)
    camera = scene.draw(canvas, canvas.get_rect(), Situation(scene.world, state), gaze)
    nearness = scene._buffers.nearness
    rows, columns = np.nonzero(nearness < 0)
    right, up = (columns + 0.5 - camera.centre_x) / camera.focal_px, (camera.centre_y - rows - 0.5) / camera.focal_px
    ways = np.column_stack([right, up, np.ones(len(up))]) @ camera.axes
    places = camera.eye - ways / nearness[rows, columns, None]
    return pygame.surfarray.array3d(canvas).swapaxes(0, 1).astype(int), nearness < 0, places


def swell_in(scene, state):
    now = Situation(scene.world, state)
    return scene._swells.swell(now, other_vessels(now), 20)


@pytest.mark.parametrize("gaze", [FROM_ABOVE, Gaze("starboard wing", 70), Gaze("outside", 200, 45)])
def test_the_painted_water_is_the_surface_that_moves_her(gaze):
    scene, state = at_sea()
    state = replace(state, heel_deg=7.0, pitch_deg=2.0, heave_m=1.0)
    north, east, up = painted(scene, state, gaze)[2][::37].T
    near = np.hypot(north, east) < 350
    true = surface_of(state.sea, scene.world.setting).at(north[near] - state.north_m, east[near] - state.east_m)
    assert true.std() > 0.4
    assert (up[near] - true).std() < 0.15 * true.std()


def test_the_horizon_falls_as_her_bow_rises_and_tilts_against_her_roll():
    scene, state = at_sea()
    level = replace(state, heel_deg=0.0, pitch_deg=0.0, heave_m=0.0, visibility_m=20000.0)
    focus = camera_for(scene.world.ship, level, Gaze(), SIZE).focal_px

    def horizon(**motion):
        return painted(scene, replace(level, **motion), Gaze())[1][:, [100, 700]].argmax(axis=0)

    assert horizon(pitch_deg=3.0) - horizon() == pytest.approx([focus * math.tan(math.radians(3))] * 2, abs=1)
    port, starboard = horizon(heel_deg=8.0)
    assert port - starboard == pytest.approx(600 * math.tan(math.radians(8)), abs=1.5)


def test_the_eye_rides_with_her_but_not_from_outside():
    scene, state = at_sea()
    ship, still = scene.world.ship, replace(state, heel_deg=0.0, pitch_deg=0.0, heave_m=0.0)
    moved = replace(still, heave_m=1.5, pitch_deg=1.0)
    aboard, outside = (
        camera_for(ship, moved, gaze, SIZE).eye[2] - camera_for(ship, still, gaze, SIZE).eye[2]
        for gaze in (Gaze(), FROM_ABOVE)
    )
    assert aboard == pytest.approx(1.5 + ship.description.hull.bridge_x_m * math.radians(1), abs=0.01)
    assert outside == 0


@pytest.mark.thorough
def test_from_outside_her_bow_lifts_by_her_heave_and_pitch():
    scene, state = at_sea()
    still, abeam = replace(state, heel_deg=0.0, pitch_deg=0.0, heave_m=0.0), Gaze("outside", 90, -15)
    camera, x = camera_for(scene.world.ship, still, abeam, SIZE), 0.42 * scene.world.ship.hull.length
    scale = camera.focal_px / math.hypot(*camera.eye[:2])

    def top(**motion):
        painted(scene, replace(still, **motion), abeam)
        column = round(camera.centre_x - x * scale)
        return (scene._buffers.nearness[:, column] > 1 / 400).argmax()

    assert top() - top(heave_m=2.0, pitch_deg=2.0) == pytest.approx(scale * (2 + x * math.radians(2)), rel=0.2)


def test_a_buoy_heaves_and_tilts_with_the_water_where_it_lies():
    scene, start = at_sea()
    camera, heights = camera_for(scene.world.ship, start, Gaze(), SIZE), []
    number = [feature.about.kind for feature in scene.world.harbour.features].index("buoy")
    mooring = scene.world.harbour.features[number].shape.coords[0]
    for seconds, (north, east) in enumerate([mooring] * 6 + [(280, -60)] * 3):
        state = later(start, scene.world, seconds)
        pushed = [BuoyReading(number, north, east)] if seconds > 5 else []
        (((_, lamps), place, axes),) = scene._buoys.on_swell(pushed, swell_in(scene, state), camera)
        surface = surface_of(state.sea, scene.world.setting)
        here, northward, eastward = surface.at(
            north - state.north_m + np.array([0, 0.1, 0]), east - state.east_m + np.array([0, 0, 0.1])
        )
        assert place + np.array([*mooring, 0]) @ axes == pytest.approx((north, east, here), abs=0.06)
        assert axes[2, :2] == pytest.approx(((here - northward) / 0.1, (here - eastward) / 0.1), abs=0.006)
        assert len(lamps.rows_at(0)) == 1
        heights.append(here)
    assert np.ptp(heights) > 0.8


@pytest.mark.thorough
def test_a_crest_hides_a_buoy_and_its_light_from_a_low_eye():
    scene, start = at_sea(height=7, period=11)
    low = replace(start, heave_m=2.5 - scene.world.ship.description.hull.eye_height_m, heel_deg=0.0, pitch_deg=0.0)
    gaze, shown = Gaze("port wing", -15), []
    for seconds in range(0, 24, 2):
        colours = painted(scene, replace(later(low, scene.world, seconds), daylight="night"), gaze)[0][:, :420]
        shown.append((colours[..., 0] - colours[..., 1] > 150).any())
    assert any(shown)
    assert not all(shown)


@pytest.mark.thorough
def test_a_scripted_boat_follows_the_water_and_a_scripted_ship_hardly_stirs():
    scene, start = at_sea(company=True)
    boats, ships, levels = [], [], []
    for seconds in range(20):
        state = later(start, scene.world, seconds)
        tug, boat, ship = float_traffic(other_vessels(Situation(scene.world, state)), swell_in(scene, state))
        places = np.array([0, 1, -1, 1j, -1j]) + complex(boat.north_m - state.north_m, boat.east_m - state.east_m)
        middle, bow, stern, starboard, port = surface_of(state.sea, scene.world.setting).at(places.real, places.imag)
        levels.append((middle, math.degrees((bow - stern) / 2), math.degrees((port - starboard) / 2)))
        boats.append((boat.heave_m, boat.pitch_deg, boat.heel_deg))
        ships.append(ship.heave_m)
    assert (np.std(np.subtract(boats, levels), axis=0) < 0.4 * np.std(levels, axis=0)).all()
    assert np.std(ships) < 0.25 * np.std(boats, axis=0)[0]
    assert (tug.heave_m, tug.pitch_deg) == (state.vessels[0].heave_m, state.vessels[0].pitch_deg) != (0, 0)


@pytest.mark.thorough
def test_a_towline_rises_with_the_vessel_at_each_end():
    scene, state = at_sea(company=True)

    def ends(ship, tug):
        vessels = (replace(state.vessels[0], heave_m=tug, pitch_deg=0.0),)
        now = Situation(scene.world, replace(state, heave_m=ship, pitch_deg=ship, vessels=vessels))
        wires = rigging_of(now, other_vessels(now), 4).wires
        return np.array([wires[0, 2], wires[-1, 5]])

    assert ends(1.0, 2.0) - ends(0.0, 0.0) == pytest.approx((1 + state.tugs[0].x_m * math.radians(1), 2), abs=0.01)


def test_it_is_calm_behind_a_mole_and_the_sea_breaks_on_its_face():
    scene, state = at_sea(whence=0, mole=True)
    state = replace(state, mean_wind_kn=0.0)
    colours, is_water, places = painted(scene, state, Gaze("outside", 300))
    north, east, up = places.T
    inside, outside = ((east < -250) & (east > -600) & (abs(north - at) < 60) for at in (80, 300))
    assert up[inside].std() < 0.2 * up[outside].std()
    white = colours[is_water].min(axis=1) > 170
    assert white.sum() > 30
    assert np.mean(abs(north[white & (east > -1500)] - 185) < 60) > 0.9

    spots = np.array([(80.0, -400), (300, -400), (-300, -100), (0, 500)])
    true = [height_elsewhere(state, scene.world.harbour, scene.world.setting, *spot) for spot in spots]
    assert water_at(swell_in(scene, state), *spots.T)[0] == pytest.approx(true, abs=0.1)


@pytest.mark.thorough
def test_the_sea_breaks_on_a_shoal_until_the_tide_covers_it():
    scene, _ = at_sea()
    shoal = yard.harbour(yard.feature(shapely.box(-200, -200, 200, 200), "depth", depth_m=4))

    def surf(tide):
        chart = sea_map_of(shoal, scene.world.setting, Waves(3.0, 10.0, 0.0), tide, 0.0)
        rows = (np.array([0, 900]) - chart.north) // chart.cell
        return (chart.surf[rows.astype(int), int(-chart.east // chart.cell)] & 255).tolist()

    assert surf(0.0) == pytest.approx([255, 0], abs=25)
    assert surf(6.0) == [0, 0]


@pytest.mark.thorough
def test_her_lee_is_painted_as_calm_as_a_boat_there_would_find_it():
    scene, state = at_sea(height=1.5, period=5, whence=90)
    off = scene.world.ship.hull.beam / 2 + 3
    lee, weather = water_at(swell_in(scene, state), np.full(2, state.north_m), state.east_m + np.array([-off, off]))[0]
    assert lee == pytest.approx(state.sea.port_side_m, rel=0.1)
    assert lee < 0.6 * weather == pytest.approx(0.6 * 1.5, rel=0.02)


def test_whitecaps_come_with_the_wind_and_sit_on_the_crests():
    scene, state = at_sea()
    shares = []
    for wind in (0.0, 20.0, 40.0):
        colours, is_water, places = painted(scene, replace(state, mean_wind_kn=wind, visibility_m=20000.0))
        near = np.hypot(*places.T[:2]) < 600
        white = near & (colours[is_water][:, 0] > 170)
        shares.append(white.sum() / near.sum())
    assert shares[0] == 0
    assert 0.001 < shares[1] < 0.5 * shares[2] < 0.08
    assert places[white, 2].mean() > 0.25 * state.sea.height_m


@pytest.mark.thorough
def test_the_sea_stands_still_in_a_pause_and_does_not_flicker_from_frame_to_frame():
    scene, state = at_sea()
    first, again, following, far_on = (
        painted(scene, later(state, scene.world, seconds), Gaze("port wing", -60))[0] for seconds in (0, 0, 1 / 60, 4)
    )
    assert (first == again).all()
    assert 0 < np.abs(following - first).mean() < 0.08 * np.abs(far_on - first).mean()


def test_between_two_states_the_waves_lengthen_and_veer_smoothly():
    _, state = at_sea()
    before, after = (
        replace(state, sea=replace(state.sea, depth_m=depth, from_deg=whence)) for depth, whence in ((20, 359), (22, 3))
    )
    between = interpolate_state(before, after, 0.5, after).sea
    assert (between.depth_m, between.from_deg) == pytest.approx((21, 1))


@pytest.mark.thorough
def test_a_live_window_takes_up_a_new_sea_and_is_flat_again_when_it_has_gone():
    old, state = at_sea()
    scene, canvas = Scene(old.world), new_canvas((333, 201))
    flat = replace(state, sea=None)
    before = painted(scene, flat)[0]
    for _ in range(2):
        scene.draw(canvas, canvas.get_rect(), Situation(scene.world, flat), FROM_ABOVE, live=True)
    scene.draw(canvas, canvas.get_rect(), Situation(scene.world, state), FROM_ABOVE, live=True)
    assert painted(scene, state)[2][:, 2].std() > 0.4
    assert (painted(scene, flat)[0] == before).all()
