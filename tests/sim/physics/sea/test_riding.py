"""How a ship moves in the waves, and what they cost her."""

import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim import OtherShip, Start, Tug, load_ship
from sim.base.units import GRAVITY, WATER_DENSITY
from sim.physics.sea.riding import natural_frequency
from sim.readings.sea import surface_of
from sim.ship.hydro.radiation import SectionOutlines, heave_potential
from tests.validation.seakeeping import Basin, spectral_mean
from tests.yard import launch, sail, swing

MARINER, BOAT = load_ship("mariner"), load_ship("asd-tug")


def sea(height=2, period=10, whence=0, **more):
    return {"wave_height_m": height, "wave_period_s": period, "waves_from_deg": whence} | more


def section(power, depth, frequency):
    """The added mass and the damping over frequency of one that is 2 m wide and 1 m deep, over the water's density."""
    outline = SectionOutlines(np.array([2.0]), np.array([1.0]), np.array([power]))
    found = heave_potential(outline, 1.0, depth, np.array([frequency]))[0, 0, 0] / WATER_DENSITY
    return found.real, -found.imag


def test_a_round_section_moves_the_water_that_ursell_found():
    area = math.pi / 2
    assert section(area / (2 - area), 7, math.sqrt(GRAVITY)) == pytest.approx((0.61 * area, 0.40 * area), rel=0.12)


def test_close_to_the_bottom_a_box_must_squeeze_the_water_out_from_under_it():
    near, nearer = (section(1e4, 1 + gap, math.sqrt(GRAVITY))[0] for gap in (0.1, 0.05))
    assert nearer - near == pytest.approx(2 / 3 * (1 / 0.05 - 1 / 0.1), rel=0.1)


@pytest.mark.parametrize("depth", [1e4, 12])
def test_she_lies_on_a_very_long_wave_like_a_raft(depth):
    basin = Basin(MARINER, depth)
    wave = basin.wave(basin.frequency_of(200), 45, 0)
    heave, pitch, _ = basin.response(wave.frequency, 45, 0)
    assert heave == pytest.approx(1, abs=0.05)
    assert pitch == pytest.approx(-1j * wave.ahead, rel=0.1)


@given(st.floats(0.15, 4), st.floats(-180, 180), st.floats(-3, 10), st.sampled_from([7.6, 9, 15, 1e4]))
def test_no_wave_heaves_her_wildly_or_pulls_her_toward_itself(frequency, whence, speed, depth):
    basin = Basin(MARINER, depth)
    assert abs(basin.response(frequency, whence, speed).heave) < 2.5
    load, mirrored = basin.load(frequency, whence, speed), basin.load(frequency, -whence, speed)
    assert load.sway * whence <= 1e-6
    assert mirrored == pytest.approx((load.surge, -load.sway, -load.yaw), abs=1e-3)


def test_in_a_sea_she_heaves_and_pitches_as_its_spectrum_says():
    basin, simulation = (
        Basin(MARINER),
        launch(MARINER, weather=sea(wave_spreading=200), speed_kn=8, orders=["steer 000"]),
    )
    track = simulation.sail(900)
    speed = track["u_ms"].mean()
    heave, pitch = (
        math.sqrt(
            spectral_mean(lambda frequency, part=part: abs(basin.response(frequency, 0, speed)[part]) ** 2, 2, 10)
        )
        for part in (0, 1)
    )
    assert (track["heave_m"].std(), track["pitch_deg"].std()) == pytest.approx((heave, math.degrees(pitch)), rel=0.1)


def test_boats_ride_the_surface_that_is_published_from_another_ship():
    other = OtherShip(name="Boat", ship="asd-tug", start=Start(north_m=700, east_m=300, heading_deg=100, speed_kn=5))
    simulation = launch(BOAT, weather=sea(2, 14, 300), speed_kn=6, orders=["port 10"], setting={"ships": (other,)})
    rows = []
    for _ in range(60):
        simulation.advance(47)
        state = simulation.state()
        surface, (boat,) = surface_of(state.sea, simulation.setting), state.vessels
        place = complex(boat.north_m - state.north_m, boat.east_m - state.east_m)
        ends = place + 10 * np.exp(1j * math.radians(boat.heading_deg)) * np.array([1, -1, 1j, -1j])
        bow, stern, starboard, port = surface.at(ends.real, ends.imag)
        rows.append((boat.heave_m, (bow + stern) / 2, boat.pitch_deg, bow - stern, boat.heel_deg, port - starboard))
    likeness = np.corrcoef(np.array(rows).T)
    assert min(likeness[0, 1], likeness[2, 3]) > 0.95
    assert likeness[4, 5] > 0.5


def test_she_rolls_most_beam_on_to_a_swell_of_her_own_period():
    own = math.tau / natural_frequency(MARINER.hull)
    resonant, short, head = (
        launch(MARINER, weather=sea(2, period, whence, wave_spreading=50)).sail(400)["heel_deg"].std()
        for period, whence in ((own, 90), (own / 2, 90), (own, 0))
    )
    assert 1.5 < resonant < 6
    assert max(short, head) < resonant / 3


def test_she_strikes_in_a_trough_where_she_would_clear_in_a_calm():
    depth = max(point.draught for point in MARINER.model.keel) + 1.2
    assert sail(MARINER, seconds=5, depth_m=depth, speed_kn=4).ukc_m > 1
    slight, heavy = (launch(MARINER, weather=sea(height, 14), depth_m=depth, speed_kn=4) for height in (0.5, 3))
    assert not slight.advance(50 * 300)
    assert "grounding" in [entry.kind for entry in heavy.advance(50 * 300)]


def test_her_clearance_is_that_of_her_lowest_point_and_its_least_lasts_a_minute():
    simulation = launch(MARINER, weather=sea(2, 13, 60), depth_m=15)
    keel, clearances = np.asarray(MARINER.model.keel), []
    for _ in range(500):
        simulation.advance(10)
        state = simulation.state()
        heel, pitch = math.radians(state.heel_deg), math.radians(state.pitch_deg)
        lowest = (keel["draught"] * math.cos(heel) + keel["y"] * math.sin(heel) - keel["x"] * pitch).max()
        assert state.ukc_m == pytest.approx(15 - lowest + state.heave_m, abs=0.01)
        clearances.append(state.ukc_m)
        assert min(clearances[-315:]) <= state.least_ukc_m <= min(clearances[-300:]) or len(clearances) < 315
    assert np.ptp(clearances) > 1.5


def test_a_head_sea_slows_her_by_the_square_of_its_height():
    calm, moderate, rough = (
        sail(MARINER, seconds=1500, speed_kn=14, weather=sea(height, 9), orders=["steer 000"]).u_ms
        for height in (0, 1, 2)
    )
    assert 0.02 < 1 - rough / calm < 0.12
    assert (calm - rough) / (calm - moderate) == pytest.approx(4, rel=0.1)


def test_stopped_she_falls_off_and_drifts_down_the_sea():
    state = sail(MARINER, seconds=3000, weather=sea(3, 7, 30))
    assert swing(state) == pytest.approx(-60, abs=20)
    assert -0.9 < state.v_ms < -0.3
    held = launch(MARINER, weather=sea(3, 7, 30), heading_deg=state.heading_deg).live.sea.sway
    assert state.loads["waves"][1] / held == pytest.approx(0.6, abs=0.15)


def test_she_makes_a_lee_from_a_short_sea_but_hardly_from_a_long_swell():
    def beside(period):
        boat = OtherShip(name="Boat", ship="asd-tug", start=Start(east_m=-20))
        simulation = launch(MARINER, weather=sea(2, period, 90), setting={"ships": (boat,)})
        return simulation.state().sea, simulation.state("Boat").sea

    (ship, boat), (in_swell, _) = beside(6), beside(15)
    assert ship.port_side_m < 1.2 < 2.3 < ship.starboard_side_m
    assert boat.felt_m == pytest.approx(ship.port_side_m, rel=0.15)
    assert in_swell.port_side_m > 1.8


def test_a_tug_gives_less_as_the_sea_gets_up():
    def pull(height):
        tug = Tug(station="forward", fast=True)
        simulation = launch(load_ship("kvlcc2"), weather=sea(height, 7), setting={"tugs": (tug,)})
        simulation.order("forward tug pull full to starboard")
        simulation.advance(50 * 180)
        return simulation.state().tugs[0].load_t

    calm, moderate, rough = map(pull, (0, 1.5, 3))
    assert 0.15 * calm < rough < 0.5 * calm < moderate < 0.9 * calm


def test_a_sea_is_saved_and_restored_exactly():
    simulation = launch(MARINER, weather=sea(gust_shift_deg=10, wind_kn=20), speed_kn=8, orders=["port 20"])
    simulation.advance(333)
    saved = json.loads(json.dumps(simulation.save()))
    simulation.advance(777)
    other = launch(MARINER, weather=sea(gust_shift_deg=10, wind_kn=20))
    other.restore(saved)
    for _ in range(7):
        other.advance(111)
    assert other.state() == simulation.state()
