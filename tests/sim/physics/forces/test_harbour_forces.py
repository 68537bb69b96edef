"""Each as a ship-handling textbook would state it."""

import math
from contextlib import suppress

import numpy as np
import pytest
import shapely

from sim import OrderRefused, load_ship
from sim.base.kernel_records import blank_record
from sim.files.document import Document
from sim.orders import PHRASES
from sim.physics.environment import Solid, Whereabouts
from sim.physics.forces.anchor import cable_reach
from sim.physics.forces.load import Pose
from sim.physics.forces.passing import passing_load
from sim.setting import Tide, Traffic, Tug
from sim.ship.build import build_ship
from sim.ship.description import FLEET
from sim.ship.model import HullModel
from tests.yard import cases, distance, feature, harbour, launch, quay_to_starboard, sail, swing

TUGS = {"tugs": (Tug(station="forward", fast=True), Tug(station="aft", making_fast_s=60))}
FOOT, POUND = 0.3048, 4.44822


def bank(east, depth_m=2):
    return harbour(feature(shapely.box(-3000, east, 3000, east + 400), "depth", depth_m=depth_m), depth_m=12)


def test_a_bank_pushes_the_bow_away_and_draws_the_stern_toward_it(mariner):
    state = sail(mariner, bank(35), speed_kn=8, seconds=40)
    assert state.loads["bank"][1] > 0
    assert swing(state) < -0.5
    assert state.east_m - 80 * math.sin(math.radians(state.heading_deg)) > 1


def test_bank_effect_grows_with_nearness_steepness_and_the_square_of_speed(mariner):
    def moment(where, knots):
        return -sail(mariner, where, speed_kn=knots, seconds=0.02).loads["bank"][2]

    near = moment(bank(30), 6)
    assert near > 1.5 * moment(bank(60), 6) > 0
    assert near > 1.5 * moment(bank(30, depth_m=8), 6)
    assert moment(bank(30), 12) == pytest.approx(4 * near, rel=0.01)


def test_squat_matches_the_icorels_example_and_grows_with_the_square_of_speed():
    hull = {"length_m": 118, "beam_m": 18, "draught_m": 6.5, "volume_m3": 10443.97}
    own = build_ship(Document({"hull": hull, "service": {"speed_kn": 13}}, "example"))
    fast, slow = (sail(own, depth_m=10, speed_kn=knots, seconds=1) for knots in (8, 4))
    assert fast.squat_m == pytest.approx(0.34186, abs=0.001)
    assert fast.squat_m / slow.squat_m == pytest.approx(4, rel=0.08)
    assert fast.ukc_m == pytest.approx(3.5 - fast.squat_m, abs=1e-4)


def test_a_full_ship_squats_by_the_head_a_fine_one_by_the_stern_and_both_more_in_a_canal(tanker, mariner):
    full, fine = (sail(own, depth_m=14, speed_kn=9, seconds=1) for own in (tanker, mariner))
    assert full.squat_bow_m > full.squat_stern_m
    assert fine.squat_stern_m > fine.squat_bow_m
    canal = harbour(*(feature(shapely.box(-900, e, 900, e + 200), "land") for e in (-260, 60)), depth_m=14)
    assert sail(tanker, canal, speed_kn=9, seconds=1).squat_m > 1.5 * full.squat_m


def test_squat_alone_can_put_her_aground(tanker):
    assert [sail(tanker, depth_m=11.6, speed_kn=knots, seconds=2).aground for knots in (5, 11)] == [False, True]


def wang(ahead_ft):
    hull, other = blank_record(HullModel), blank_record(Solid)
    hull.length, hull.midship_area = 950 * FOOT, 3192 * FOOT**2
    other.length, other.midship_area = 475 * FOOT, 6413 * FOOT**2
    at = Whereabouts(ahead_ft * FOOT, 190 * FOOT, 0.0, 11.2 * FOOT)
    return passing_load(hull, Pose(0, 0, 1, 0, 0, 0, 0), 0, 95 * FOOT, other, at)


def test_the_sway_force_of_wangs_example():
    assert wang(0).sway / POUND == pytest.approx(76_440, rel=0.005)


def test_a_moored_ship_is_drawn_toward_the_passing_one_first_aft_then_ahead():
    assert wang(-250).surge < 0 < wang(250).surge
    assert wang(-250).yaw < 0 < wang(250).yaw
    assert wang(-700).sway < 0


def test_traffic_moves_her_and_a_collision_is_reported(mariner):
    def meet(east):
        other = Traffic(name="Other", length_m=200, route=((800, east), (-800, east)), speed_kn=10)
        simulation = launch(mariner, depth_m=12, setting={"traffic": (other,)})
        return simulation.advance(8000), simulation.state()

    entries, state = meet(-60)
    assert not entries
    assert distance(state) > 1
    assert (state.traffic[0].north_m, state.traffic[0].heading_deg) == pytest.approx((800 - 160 * 5.1444, 180), abs=0.1)
    assert {(entry.kind, entry.contact.against) for entry in meet(-20)[0]} == {("collision", "Other")}


def test_the_pivot_point_lies_forward_with_headway_and_moves_aft_with_sternway(mariner):
    def pivot(knots):
        simulation = launch(mariner, speed_kn=knots, telegraph="stop")
        simulation.live.body.r = 0.003
        simulation.advance(3000)
        state = simulation.state()
        return -state.v_ms / math.radians(state.rot_deg_min / 60) / 161

    assert pivot(4) > 0.15
    assert pivot(-4) < -0.15


def test_a_bow_in_slack_water_and_a_stern_in_the_stream_swing_her(mariner):
    stream = [
        feature(shapely.Point(north, 0), "current", current_kn=knots, to_deg=90)
        for north, knots in ((-100, 2), (100, 0))
    ]
    assert swing(sail(mariner, harbour(*stream), seconds=120)) < -15


def test_the_tide_changes_the_depth_and_turns_the_stream(mariner):
    tidal = harbour(feature(shapely.Point(0, 0), "current", current_kn=2, to_deg=0, tidal=True), depth_m=12)
    simulation = launch(mariner, tidal, setting={"tide": Tide(height_m=2, range_m=4, high_water_s=900, period_h=1)})
    seen = []
    for _ in range(4):
        seen.append(simulation.state())
        simulation.advance(45000)
    assert [state.depth_m for state in seen] == pytest.approx([14, 16, 14, 12], abs=0.01)
    assert [s.current_kn * math.cos(math.radians(s.current_to_deg)) for s in seen] == pytest.approx(
        [2, 0, -2, 0], abs=0.01
    )


def test_steaming_on_a_forward_spring_opens_the_stern(mariner):
    orders = ["dead slow ahead", "hard-a-starboard"]
    state = sail(mariner, quay_to_starboard(mariner), lines=("forward spring",), orders=orders, seconds=300)
    assert swing(state) > 8
    bow_north = state.north_m + 80 * math.cos(math.radians(state.heading_deg))
    assert abs(bow_north - 80) < 5, "the spring holds her bow, about which she swings"
    assert state.lines[0].load_t > 5


def test_heaving_brings_her_alongside_and_a_line_parts_at_speed(mariner):
    quay = quay_to_starboard(mariner, 10)
    assert sail(mariner, quay, orders=["make fast all lines", "heave all lines"], seconds=400).alongside
    entries = launch(mariner, quay, speed_kn=4, lines=("forward spring",)).advance(2000)
    assert "Forward spring parted" in [entry.text for entry in entries]
    slack = sail(mariner, quay, speed_kn=1, lines=("forward spring",), orders=["slack forward spring"], seconds=60)
    assert (slack.lines[0].load_t, slack.north_m > 25) == (0, True)


@pytest.mark.thorough
@pytest.mark.parametrize("name", FLEET.names())
def test_each_ship_lies_moored_for_two_hours_in_a_gusty_wind(name):
    own = load_ship(name)
    weather = {"wind_kn": 22, "wind_from_deg": 60, "gusts_percent": 15}
    simulation = launch(own, quay_to_starboard(own), lines=("all lines",), weather=weather)
    lines = 6 if own.hull.length > 20 else 2  # a boat that is no longer than the bollards are apart reaches only two
    assert len(simulation.state().lines) == lines
    track = simulation.sail(7200, every_s=10)
    assert len(simulation.state().lines) == lines
    simulation.live.air.gustiness = 0  # gusts keep her ranging; without them, any oscillation of her own must die
    after = simulation.sail(3600, every_s=10)
    for key in ("north_m", "east_m"):
        early, late = track[key][60:360], track[key][-300:]
        assert abs(late.mean() - early.mean()) < 0.15
        assert after[key][-60:].std() < 0.3 * early.std() + 0.002
        assert abs(track[key]).max() < 4


def test_the_catenary_of_a_cable_that_just_lifts():
    size = (100**2 - 20**2) / (2 * 20)
    assert cable_reach(100, 20, 1, size) == pytest.approx(size * math.acosh(1 + 20 / size), rel=1e-3)


def test_an_anchor_holds_on_long_scope_and_drags_on_short(mariner):
    def ride(shackles):
        weather = {"wind_kn": 35, "wind_from_deg": 0, "gusts_percent": 0}
        return sail(
            mariner, depth_m=20, weather=weather, orders=[f"let go port anchor {shackles} shackles"], seconds=2400
        )

    long, short = ride(8), ride(1.3)
    assert (long.anchors[0].doing, short.anchors[0].doing) == ("holding", "dragging")
    assert distance(long) < 250 < 600 < distance(short)


def test_she_swings_to_the_stream_at_anchor_and_can_weigh(mariner):
    simulation = launch(
        mariner,
        depth_m=15,
        heading_deg=60,
        weather={"current_kn": 1, "current_to_deg": 180},
        orders=["let go starboard anchor"],
    )
    simulation.advance(150_000)
    assert abs(swing(simulation.state())) < 20
    simulation.order("heave starboard anchor")
    assert "Starboard anchor aweigh" in [entry.text for entry in simulation.advance(75_000)]
    assert not simulation.state().anchors


def test_dredging_an_anchor_lets_her_use_power_without_gathering_way(mariner):
    free, dredging = (
        sail(mariner, depth_m=11, orders=["dead slow ahead", *anchor], seconds=600)
        for anchor in ([], ["let go port anchor 1.5 shackles"])
    )
    assert 0.05 < dredging.u_ms < 0.6 * free.u_ms


@pytest.mark.parametrize(
    ("order", "words"),
    [
        ("second aft tug push half", "no second aft tug in attendance"),
        ("aft tug pull full to port", "has no line"),
        ("forward tug pull full astern", "would foul"),
        ("make fast head line", "No bollard within reach"),
        ("heave aft spring", "is not out"),
        ("let go port anchor 30 shackles", "shackles on each anchor"),
        ("heave port anchor", "is home"),
        ("fail stern thrust", "no stern thrust"),
    ],
)
def test_an_impossible_order_is_refused_in_a_seamans_words_and_changes_nothing(mariner, order, words):
    simulation = launch(mariner, quay_to_starboard(mariner, 80), setting=TUGS)
    before = simulation.save()
    with pytest.raises(OrderRefused, match=words):
        simulation.order(order)
    assert simulation.save() == before


def test_failures(mariner):
    def after(*orders, seconds=10):
        return sail(mariner, speed_kn=4, orders=orders, seconds=seconds)

    assert after("fail rudder", "port 20").rudder_deg == 0
    assert after("fail steering pump", "hard-a-port").rudder_deg == pytest.approx(-11.6)
    dark = after("blackout", "hard-a-port", "bow thrust full to port", seconds=40)
    assert (dark.rpm, dark.thrusters[0].actual, dark.failures) == (0, 0, ("power",))
    assert dark.rudder_deg == pytest.approx(-11.6, abs=0.1)
    assert after("fail astern", "full astern", seconds=90).rpm >= 0
    assert after("fail starting air", "full astern", seconds=90).rpm >= 0
    assert after("fail starting air", "repair all", "full astern", seconds=90).rpm < -30
    assert after("fail bow thrust", "bow thrust full to port").thrusters[0].actual == 0


def test_too_many_starts_use_up_the_air(mariner):
    simulation = launch(mariner)
    for order in ["dead slow ahead", "dead slow astern"] * 9:
        simulation.order(order)
        simulation.advance(400)
    assert simulation.state().failures == ("starting air",)


@pytest.mark.thorough
@pytest.mark.parametrize("name", cases(FLEET.names(), "ferry"))
def test_seeded_random_orders_in_the_harbour_never_give_a_non_finite_state(name):
    own, rng = load_ship(name), np.random.default_rng(len(name))
    wall = own.model.hull.beam / 2 + 12
    dock = harbour(
        feature(shapely.box(-600, wall, 600, 300), "quay"),
        feature(shapely.box(400, -400, 402, wall), "quay"),
        feature(shapely.box(-900, -900, -350, wall), "depth", depth_m=0.8 * own.model.hull.draught),
        feature(shapely.Point(100, -90), "dolphin"),
        depth_m=1.25 * own.model.hull.draught,
    )
    simulation = launch(own, dock, setting=TUGS, weather={"wind_kn": 25, "wind_from_deg": 250, "current_kn": 1})
    for order in rng.choice(PHRASES, 400):
        with suppress(OrderRefused):
            simulation.order(order)
        simulation.advance(250)
        body = simulation.save()["body"]
        assert np.isfinite(list(body.values())).all()
        assert math.hypot(body["u"], body["v"]) < 15
