"""The tracking radar: what its sensor shows, what its tracker makes of that, and how the link serves it."""

import cmath
import math
from unittest import mock

import msgspec
import numpy as np
import pytest
import shapely
from pytest import approx

from scenarios.commands.serving import open_live
from sim.base.errors import NotNow
from sim.base.units import KNOT, MILE
from sim.geo.frames import vector
from sim.link.messages import Reply
from sim.link.replica import radar_of, replica_of
from sim.link.server import Server
from sim.radar.sensor import Coast, Sensor, chance_of_echo
from sim.radar.targets import MOST_TARGETS, bow_crossing, closest_approach
from sim.radar.tracker import Tracker
from tests import yard
from tests.validation.tracking import own_state, ship_at

SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.thorough) for seed in range(1, 10))]


class Watch:
    def __init__(self, seed=0, features=(), **tracker):
        self.sensor, self.tracker, self.t_s = Sensor(Coast(features), seed), Tracker(**tracker), -3

    def keep(self, seconds, ships, own=own_state):
        for _ in range(seconds // 3):
            self.t_s += 3
            self.tracker.take(self.sensor.scan(own(self.t_s), ships(self.t_s)))
        return self.tracker.plot().targets


def steady(*ships, length=100):
    """Each is a place at 0 s, and a velocity."""
    return lambda t_s: [ship_at(place + velocity * t_s, velocity, length) for place, velocity in ships]


def turning(t_s, speed, deg_s, begins=90):
    """Place and velocity of one that stands north through the origin, and then turns to east."""
    rate = math.radians(deg_s)
    turned = min(max(t_s - begins, 0), 90 / deg_s)
    way = cmath.exp(1j * rate * turned)
    place = min(t_s - begins, 0) + (way - 1) / (1j * rate) + way * max(t_s - begins - turned, 0)
    return speed * place, speed * way


def test_cpa_and_bow_crossing_are_those_of_the_plotting_sheet():
    place, relative = vector(2 * MILE, 45), vector(12 * KNOT, 270) - 8 * KNOT
    assert closest_approach(place, relative) == approx((0.392 * MILE, 8.16 * 60), rel=0.002)
    assert bow_crossing(place, relative, 0) == approx((0.4714 * MILE, 7.071 * 60), rel=0.002)
    assert bow_crossing(place, relative, 180).distance_m == approx(-0.4714 * MILE, rel=0.002)
    assert closest_approach(place, -relative).time_s < 0
    assert bow_crossing(place, -relative, 0) is None
    assert (closest_approach(place, 0j), bow_crossing(place, 0j, 0)) == ((approx(2 * MILE), 0), None)


def test_marks_echo_and_land_hides_what_is_behind_it():
    island = yard.feature(shapely.box(900, -200, 1100, 200), "land")
    buoys = [yard.feature(shapely.Point(north, 0), "buoy") for north in (500, 1500)]
    sensor = Sensor(Coast(yard.harbour(island, *buoys).features), 1)
    scan = sensor.scan(own_state(0), [ship_at(3000 + 0j), ship_at(2000j)])
    assert sorted(scan.ranges) == approx([500, 2000], abs=90)


def test_small_and_far_targets_are_missed_more_and_more_so_in_rain_and_wind():
    lengths, ranges = np.array([3.0, 3, 150]), np.array([1.0, 5, 5]) * MILE
    near, far, ship = chance_of_echo(lengths, ranges, 0, 0)
    assert far < 0.3 < 0.95 < min(near, ship)
    for weather in ((40, 0), (0, 20)):
        buoy, _, ship = chance_of_echo(lengths, ranges, *weather)
        assert buoy < 0.3 < 0.9 < ship


@pytest.mark.parametrize("seed", SEEDS)
def test_a_target_at_100_knots_is_held_on_five_scans_in_ten_and_is_lost_when_its_echoes_stop(seed):
    watch, ships = Watch(seed), steady((9000 + 1000j, -100 * KNOT))
    (first,) = watch.keep(30, ships)
    assert (first.status, first.cpa_m) == ("acquiring", None)
    (target,) = watch.keep(120, lambda t_s: ships(t_s) if t_s % 30 >= 15 else [])
    assert (target.number, target.status, target.speed_kn) == (first.number, "tracking", approx(100, abs=1))
    assert target.cpa_m == approx(1000, abs=60)
    assert [at.north_m for at in target.past] == approx([9000 - 51.44 * t for t in (30, 60, 90, 120)], abs=120)
    assert [target.status for target in watch.keep(33, steady())] == ["lost"]
    assert not watch.keep(30, steady())


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("speed", "deg_s", "length"), [(6, 0.75, 150), (12, 3, 30)])
def test_a_turning_target_is_followed_round(speed, deg_s, length, seed):
    def ships(t_s):
        place, velocity = turning(t_s, speed, deg_s)
        return [ship_at(place + 3000j, velocity, length)]

    watch = Watch(seed)
    (target,) = watch.keep(90 + round(90 / deg_s), ships)
    assert target.course_deg > 20
    (target,) = watch.keep(90, ships)
    assert (target.number, target.course_deg, target.speed_kn) == (1, approx(90, abs=8), approx(speed / KNOT, abs=1.5))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_targets_true_vector_stands_while_own_ship_turns(seed):
    def own(t_s):
        place, velocity = turning(t_s, 8, 1.5)
        return own_state(t_s, place, math.degrees(cmath.phase(velocity)), 8)

    watch, ships = Watch(seed), steady((3000 + 2000j, -6j))
    watch.keep(120, ships, own)
    for _ in range(4):
        (target,) = watch.keep(15, ships, own)
        assert abs(target.velocity + 6j) < 1.5 * KNOT
    assert target.relative_speed_kn == approx(14 / KNOT, abs=1)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("other", "apart"), [(-5, 30j), (5j, 0), (2, 40j)], ids=["meeting", "crossing", "overtaken"])
def test_two_that_pass_so_close_that_their_echoes_merge_are_not_swapped(other, apart, seed):
    watch, ships = Watch(seed), steady((3000j - 120 * 5, 5), (3000j + apart - 120 * other, other))
    watch.keep(15, ships)
    for ship in ships(watch.t_s):
        watch.tracker.acquire(abs(ship.place), math.degrees(cmath.phase(ship.place)))
    before = {target.number: abs(target.velocity - 5) < 1.5 for target in watch.keep(60, ships)}
    after = {target.number: abs(target.velocity - 5) < 1.5 for target in watch.keep(150, ships)}
    assert after == before
    assert sorted(after.values()) == [False, True]


@pytest.mark.parametrize("seed", SEEDS)
def test_clutter_and_buoys_are_seldom_acquired_and_a_ship_among_them_is(seed):
    places = [(north, east) for north in range(0, 4000, 400) for east in (-150, 150)]
    watch = Watch(seed, yard.harbour(*(yard.feature(shapely.Point(at), "buoy") for at in places)).features)
    ships, numbers = steady((3000 + 60j, -4)), set()
    for _ in range(20):
        targets = watch.keep(9, ships, lambda t_s: own_state(t_s, 4 * t_s - 60j, 0, 4, mean_wind_kn=22, rain_mm_h=4))
        numbers |= {target.number for target in targets}
    assert len(numbers) <= 2
    assert any(abs(target.velocity + 4) < KNOT for target in targets)


def test_a_full_radar_keeps_the_nearest_and_those_acquired_by_hand():
    ships = [(vector(1500 + 60 * n, 47 * n), vector(8, 47 * n + 90)) for n in range(MOST_TARGETS + 5)]
    watch = Watch()
    targets = watch.keep(60, steady(*ships))
    assert (len(targets), watch.tracker.plot().full) == (MOST_TARGETS, True)
    assert max(target.range_m for target in targets) < 1500 + 60 * (MOST_TARGETS + 2)
    for n in range(MOST_TARGETS):
        watch.tracker.acquire(9000, 6 * n)
    with pytest.raises(NotNow, match="Cancel one"):
        watch.tracker.acquire(15_000, 0)


def test_by_hand_it_takes_the_echo_pointed_at_and_a_cancelled_target_stays_cancelled():
    watch, ships = Watch(automatic=False), steady((2000, 5j), (-3000, 5j))
    assert watch.tracker.acquire(2080, 1) == 1
    assert watch.tracker.acquire(5000, 90) == 2
    found, nothing = watch.keep(51, ships)
    assert (found.status, found.automatic, nothing.status) == ("tracking", False, "lost")
    assert watch.tracker.acquire(found.range_m, found.bearing_deg) == 1
    watch.tracker.set_automatic(True)
    watch.tracker.cancel(1)
    assert [(target.number, target.automatic) for target in watch.keep(15, ships)] == [(3, True)]
    with pytest.raises(NotNow, match="no target 1"):
        watch.tracker.cancel(1)


TRAFFIC = [
    {"name": "Crosser", "route": [[2000, 2000], [2000, -9000]], "speed_kn": 12},
    {"name": "Anchored", "route": [[-1500, 0]]},
    {"name": "Silent", "route": [[0, -2000], [-9000, -2000]], "speed_kn": 7, "ais": False},
]


@pytest.mark.parametrize(("error", "names"), [(0, {"Crosser", "Anchored", ""}), (10, {""})])
def test_ais_names_the_targets_that_it_agrees_with_and_a_gyro_error_turns_them_from_it(error, names, tmp_path):
    source = open_live(yard.scenario(traffic=TRAFFIC, duration_s=200), demo=False, record=tmp_path / "run.jsonl")
    if error:
        source.order(f"gyro error {error}", "bridge")
    world = replica_of(source.setup(), "the test")
    radar, twin = radar_of(world), radar_of(world)
    for _ in range(121):
        state = source.state()
        radar.watch(state)
        twin.watch(state)
        twin.watch(state)  # as in a pause
        source.advance(50)
    assert radar.plot() == twin.plot()
    assert {target.name for target in radar.plot().targets} == names
    crosser = max(radar.plot().targets, key=lambda target: target.speed_kn)
    assert (crosser.bearing_deg, crosser.course_deg) == approx((32.2 + error, 270 + error), abs=2.5)


def test_any_station_works_its_own_vessels_radar_and_a_seek_clears_it(tmp_path):
    scenario = yard.scenario(traffic=TRAFFIC, tugs=[{"station": "aft"}], duration_s=200)
    source = open_live(scenario, demo=False, record=tmp_path / "run.jsonl")
    server = Server(source, mock.Mock())
    server._beat = 0.0

    def ask(kind, instructor=False, **keys):
        body = msgspec.json.encode({"type": kind} | keys)
        return msgspec.json.decode(server._reply_to(body, b"", allowed=True, instructor=instructor), type=Reply)

    for _ in range(20):
        source.advance(150)
        server.radars[0].watch(source.state())
        theirs = ask("targets", ship="aft").plot
    assert {target.name for target in theirs.targets} >= {"Crosser", "Anchored"}
    assert not ask("auto_acquire", on=False).plot.automatic
    assert not ask("cancel_target").plot.targets
    assert ask("targets", ship="aft").plot == theirs
    reply = ask("acquire", range_m=1500, bearing_deg=180)
    assert [(target.number, target.name) for target in reply.plot.targets] == [(reply.target, "Anchored")]
    assert "range_m" in ask("acquire", range_m=-1, bearing_deg=0).error
    assert ask("seek", instructor=True, t_s=59).ok
    assert (ask("targets").plot.targets, ask("targets").plot.automatic) == ((), False)
