"""The waves themselves: their spectrum, their lengths, and where they reach."""

import math

import numpy as np
import pytest
import shapely

from sim import load_ship
from sim.base.units import KNOT
from sim.physics.sea.seaway import wind_sea
from sim.physics.sea.spectrum import components_of, wavenumber
from sim.readings.sea import surface_of
from sim.setting import Tide
from tests.sim.physics.sea.heights import height_elsewhere
from tests.validation.seakeeping import measured_sea
from tests.yard import feature, harbour, launch

BOAT = load_ship("asd-tug")
SWELL = {"wave_height_m": 2, "wave_period_s": 9, "waves_from_deg": 0}


def heights(where, places, weather=SWELL, **more):
    simulation = launch(BOAT, where, weather=weather, north_m=900, **more)
    return [height_elsewhere(simulation.state(), where, simulation.setting, *place) for place in places]


@pytest.mark.parametrize(("period", "depth", "length"), [(8, 15, 81.79), (12, 15, 135.35), (8, 1e4, 99.92)])
def test_a_wave_has_the_length_that_its_depth_gives_it(period, depth, length):
    assert math.tau / wavenumber(math.tau / period, depth) == pytest.approx(length, abs=0.01)


def test_the_sea_has_the_height_and_the_period_that_were_asked_for():
    height, between_crossings = measured_sea(2, 8, 15, seed=1, seconds=900)
    assert height == pytest.approx(2, rel=0.05)
    assert between_crossings == pytest.approx(0.778 * 8, rel=0.12)  # its shortest ripples are left out


@pytest.mark.parametrize(("spreading", "deviation_deg"), [(2, 32.5), (50, 8.0)])
def test_it_is_spread_evenly_about_its_direction(spreading, deviation_deg):
    offsets = np.degrees(np.asarray(components_of(3, 3.3, spreading))["offset"])
    assert offsets.mean() == pytest.approx(0, abs=1e-9)
    assert offsets.std() == pytest.approx(deviation_deg, rel=0.1)


def test_each_seed_has_its_own_sea_and_no_waves_are_none():
    first, again, other = (
        launch(BOAT, weather=SWELL, setting={"seed": seed}).sail(30)["heave_m"] for seed in (1, 1, 2)
    )
    assert (first == again).all()
    assert np.abs(first - other).max() > 0.5
    calm = launch(BOAT, weather={"wind_kn": 40})
    assert not calm.sail(10)["heave_m"].any()
    assert calm.state().sea is None


def test_the_published_surface_stays_with_the_water_as_she_runs_through_it():
    simulation = launch(BOAT, weather=SWELL, speed_kn=10, heading_deg=40, orders=["port 10"], depth_m=20)
    before = simulation.state()
    simulation.advance(503)
    after, old = simulation.state(), surface_of(before.sea, simulation.setting)
    later = old._replace(phases=old.phases + old.frequencies * after.t_s)
    places = np.linspace(-100, 100, 21)
    expected = later.at(places + after.north_m - before.north_m, after.east_m - before.east_m)
    assert np.abs(expected).max() > 0.4
    assert surface_of(after.sea, simulation.setting).at(places, 0.0) == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("wall", [shapely.box(-4, -9000, 4, 0), shapely.LineString([(0, -9000), (0, 0)])])
def test_it_dies_away_behind_a_breakwater(wall):
    port = harbour(feature(wall, "quay"))
    outside, edge, near, far = heights(port, [(300, -500), (-600, 0), (-600, -600), (-200, -1500)])
    assert outside == pytest.approx(2, rel=0.02)
    assert edge == pytest.approx(0.7 * 2, rel=0.08)
    assert near == pytest.approx(0.3 * 2, rel=0.2)
    assert far < 0.15


def test_it_runs_under_a_jetty_on_piles():
    port = harbour(feature(shapely.box(-4, -2000, 4, 2000), "quay", on_piles=True))
    assert heights(port, [(-200, 0)]) == pytest.approx([2], rel=0.02)


@pytest.mark.thorough
def test_it_steepens_on_a_bar_and_breaks_on_a_reef_until_the_tide_covers_that():
    def port(depth):
        return harbour(feature(shapely.box(-100, -20_000, 100, 20_000), "depth", depth_m=depth))

    long_swell = SWELL | {"wave_period_s": 14}
    assert heights(port(7), [(0, 0), (-400, 0)], long_swell) == pytest.approx([2 * 1.28, 2], rel=0.03)
    assert heights(port(1), [(-400, 0)], long_swell) == pytest.approx([0.55], rel=0.05)
    assert heights(port(1), [(-400, 0)], long_swell, setting={"tide": Tide(height_m=2)}) == pytest.approx(
        [1.65], rel=0.05
    )


def test_a_wind_raises_it_over_its_fetch():
    assert wind_sea(15, 5000, 12) == pytest.approx((0.52, 2.99), abs=0.01)
    coast = harbour(feature(shapely.box(1000, -20_000, 1500, 20_000), "land"), depth_m=12)
    gale = {"wind_kn": 15 / KNOT, "wind_sea": True}
    inshore, offshore = heights(coast, [(500, 0), (-2000, 0)], gale)
    assert (inshore, offshore) == pytest.approx([wind_sea(15, fetch, 12)[0] for fetch in (500, 3000)], rel=0.15)
    sea = launch(BOAT, weather=gale | {"fetch_km": 5, "wind_from_deg": 200}, depth_m=12).state().sea
    assert (sea.height_m, sea.period_s, sea.from_deg) == pytest.approx((0.52, 2.99, 200), abs=0.01)
