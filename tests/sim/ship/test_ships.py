import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import InputError, load_ship
from sim.files.document import Document
from sim.ship.build import build_ship
from sim.ship.description import FLEET
from sim.studies import trials
from sim.studies.trials import TrialConditions
from tests.yard import SAMPLES, TANKER, distance, launch, sail, ship, swing

ROUGH = TrialConditions(rough=True)


def bare(length, slenderness=6.0, breadth=2.8, block=0.7, froude=0.18):
    beam = length / slenderness
    hull = {"length_m": length, "beam_m": beam, "draught_m": beam / breadth, "block_coefficient": block}
    return build_ship(
        Document({"hull": hull, "service": {"speed_kn": froude * math.sqrt(9.81 * length) / 0.5144}}, "bare.toml")
    )


@pytest.mark.thorough
@settings(max_examples=20)
@given(
    st.sampled_from([3, 7, 25, 100, 250, 400]),
    st.floats(4.5, 8.5),
    st.floats(2.2, 4.5),
    st.floats(0.48, 0.87),
    st.floats(0.1, 0.3),
)
def test_a_ship_with_only_the_required_keys_turns_and_stops_like_a_ship(length, slenderness, breadth, block, froude):
    own = bare(length, slenderness, breadth, block, froude)
    assert 1.5 < trials.turning_circle(own, 35, ROUGH, circles=0.6).figures["tactical_diameter_l"] < 6.5
    assert 2 < trials.crash_stop(own, ROUGH).figures["track_reach_l"] < 25
    assert "propellers[1].diameter_m" in own.estimated


def test_a_model_turns_much_as_her_ship_does():
    model, full = (
        trials.turning_circle(bare(length), 35, TrialConditions(), circles=0.6).figures for length in (3, 200)
    )
    assert model["tactical_diameter_l"] == pytest.approx(full["tactical_diameter_l"], rel=0.15)


@pytest.mark.parametrize("name", FLEET.names())
def test_every_ship_of_the_fleet_says_where_her_figures_come_from(name):
    assert "invented" in load_ship(name).description.source.lower()


def test_the_sample_of_format_one_opens_whole():
    own = load_ship(SAMPLES / "ship-1.toml")
    assert (own.name, own.description.engine.full_astern_rpm, own.description.thrusters[0].thrust_t) == (
        "Example",
        75,
        12,
    )
    assert not {"service.rpm", "hull.gm_m", "rudders[1].area_m2"} & set(own.estimated)


def test_measured_derivatives_replace_the_estimates():
    deep = ship(derivatives={"y_v": -0.4, "n_r": -0.06}).model.by_depth[0]
    scale = 0.5 * 1025 * 180 * 11
    assert (deep.y_v / scale, deep.n_r / scale / 180**2) == pytest.approx((-0.4, -0.06))


def test_a_resistance_curve_replaces_the_estimate():
    own = build_ship(
        Document(
            TANKER
            | {"service": {"speed_kn": 14.5}, "resistance": {"speed_kn": [8, 12, 15], "kilonewtons": [200, 480, 800]}},
            "s",
        )
    )
    assert sail(own, speed_kn=12, seconds=1).loads["hull"][0] == pytest.approx(-480e3, rel=0.005)


def test_given_sections_replace_the_generated():
    box = [{"x_m": x, "breadth_m": 32, "draught_m": 11, "area_m2": 350} for x in (-90, -45, 0, 45, 90)]
    assert ship(hull={"sections": box}).model.by_depth[0].yaw_inertia > 1.2 * ship().model.by_depth[0].yaw_inertia


def test_trim_by_the_stern_steadies_her_and_a_high_lift_rudder_turns_her_sooner():
    def turn(**changes):
        return trials.turning_circle(ship(**changes), 20, ROUGH, circles=0.6).figures

    assert (
        turn(hull={"draught_fore_m": 9.5, "draught_aft_m": 12.5})["tactical_diameter_l"]
        > 1.1 * turn()["tactical_diameter_l"]
    )
    assert turn(rudders=[TANKER["rudders"][0] | {"type": "high-lift"}])["advance_l"] < 0.95 * turn()["advance_l"]


def test_shallow_water_slows_her(tanker):
    deep, shallow = (
        sail(tanker, depth_m=depth, speed_kn=9, telegraph="half ahead", seconds=2500).u_ms for depth in (500, 15)
    )
    assert 0.8 < shallow / deep < 0.95


def test_she_heels_outward_in_a_turn_and_more_when_tender():
    stiff, tender = (
        sail(ship(hull={"gm_m": gm}), speed_kn=14, orders=["hard-a-starboard"], seconds=90).heel_deg
        for gm in (2.5, 0.6)
    )
    assert tender < 2 * stiff < 0


def test_twin_screws_split_turn_her_on_the_spot():
    state = sail(load_ship("ferry"), orders=["port engine slow ahead", "starboard engine 60% astern"], seconds=200)
    assert swing(state) > 15
    assert distance(state) < 70


def test_controllable_pitch_goes_astern_at_constant_rpm_with_no_wait():
    track = launch(load_ship("ferry"), speed_kn=8, orders=["half astern"]).sail(200)
    assert track["rpm"] == pytest.approx(track["rpm"][0], rel=0.05)
    assert track["u_ms"][-1] < 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"hull": {"lenght_m": 3}}, "hull.lenght_m: is not a known key. Did you mean 'length_m'"),
        ({"hull": {"beam_m": -3}}, "hull.beam_m: -3 is out of range"),
        ({"hull": {"gm_m": math.nan}}, "hull.gm_m: nan is not a finite number"),
        ({"hull": {"volume_m3": 500_000}}, "hull.volume_m3: 500000 does not suit her dimensions"),
        ({"hull": {"block_coefficient": 0.5}}, "disagrees with volume_m3"),
        ({"service": {"rpm": 20}}, "service.rpm: 20 cannot give her service speed"),
        ({"thrusters": [{"x_m": 170}]}, r"thrusters\[1\].x_m: 170 does not suit this hull"),
        ({"type": "tankre"}, "Did you mean 'tanker'"),
        ({"format": 2}, "newer than this Deadslow reads"),
    ],
)
def test_a_mistake_is_named_with_its_place_and_its_mend(changes, message):
    with pytest.raises(InputError, match=f"ship.toml: .*{message}"):
        ship(**changes)
