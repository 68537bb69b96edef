import json

import pytest

from sim import InputError, load_ship
from sim.studies import trials
from sim.studies.card import write_card
from sim.studies.fit.measurements import read_measurements
from sim.studies.imo import assess_criteria, overshoot_limits
from sim.studies.trials import TrialConditions
from tests.yard import SAMPLES, TANKER, deadslow, launch, ship, unwrapped

ROUGH = TrialConditions(rough=True)


def test_a_trial_gives_what_the_same_orders_give_in_a_run(tanker):
    figures = trials.turning_circle(tanker, -35, TrialConditions(10, 1.5), circles=0.6).figures
    track = launch(tanker, depth_m=16.5, speed_kn=10, orders=["port 35"]).sail(900)
    turned = -unwrapped(track["heading_deg"])
    assert figures["advance_l"] == pytest.approx(track["north_m"][(turned >= 90).argmax()] / 180, rel=0.005)
    assert figures["tactical_diameter_l"] == pytest.approx(-track["east_m"][(turned >= 180).argmax()] / 180, rel=0.005)


@pytest.mark.thorough
def test_a_full_tanker_has_a_loop_in_her_spiral_and_a_trimmed_cargo_ship_none(mariner):
    assert trials.spiral(load_ship("kvlcc2"), ROUGH).figures["loop_width_deg"] >= 1
    assert trials.pull_out(load_ship("kvlcc2"), 20, ROUGH).figures["residual_rot_deg_min"] > 3
    assert trials.spiral(mariner, ROUGH).figures["loop_width_deg"] == 0


@pytest.mark.parametrize(("length_time", "limits"), [(5, (10, 25)), (20, (15, 32.5)), (40, (20, 40))])
def test_the_imo_overshoot_limits(length_time, limits):
    assert overshoot_limits(length_time) == limits


def test_a_small_rudder_fails_the_imo_standard_and_a_usual_one_meets_it(mariner):
    assert all(criterion.met for criterion in assess_criteria(mariner, ROUGH))
    weak = ship(rudders=[TANKER["rudders"][0] | {"area_m2": 7, "height_m": 4}])
    assert not assess_criteria(weak, ROUGH)[0].met


def test_a_speed_that_she_cannot_hold_is_said(tanker):
    trial = trials.turning_circle(tanker, 35, TrialConditions(20, rough=True), circles=0.3)
    assert trial.figures["speed_kn"] < 18
    assert "cannot hold 20.0 kn" in trial.notes[0]


def test_the_trial_command_gives_the_fixed_keys():
    keys = {
        "turn --rudder -35": {"advance_l", "transfer_l", "tactical_diameter_l", "max_advance_l", "max_transfer_l"},
        "zigzag --rudder 10 --heading 10 --speed-kn 8 --depth-ratio 2": {"overshoot_1_deg", "overshoot_2_deg"},
        "stop": {"track_reach_l", "time_to_stop_s"},
    }
    for arguments, wanted in keys.items():
        figures = json.loads(deadslow("trial", "mariner", *arguments.split(), "--json").stdout)
        assert all(figures[key] > 0 for key in wanted)


@pytest.mark.thorough
def test_the_card_stands_alone_and_keeps_a_name_as_text(tmp_path):
    write_card(ship(name="<script>Ann & $Co$</script>"), tmp_path / "card.html")
    page = (tmp_path / "card.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;Ann &amp; $Co$" in page
    assert "<script" not in page
    assert "http" not in page.replace("http-equiv", "")
    assert page.index("Estimated") < page.index('<tr class="estimated"><td>Side area')


@pytest.mark.thorough
def test_fit_finds_a_weaker_rudder_and_writes_a_ship_that_sails(tmp_path):
    true = ship(factors={"rudder_force": 0.7, "astern_thrust": 1.3})
    turn, stop = (
        trials.turning_circle(true, 35, TrialConditions()).figures,
        trials.crash_stop(true, TrialConditions()).figures,
    )
    (tmp_path / "poster.csv").write_text(
        "manoeuvre,quantity,value,unit\n"
        f"turn,advance,{180 * turn['advance_l']},m\nturn,tactical diameter,{turn['tactical_diameter_l']},L\n"
        f"crash stop,track reach,{stop['track_reach_l'] * 180 / 185.2},cables\n"
    )
    done = deadslow("fit", SAMPLES / "ship-1.toml", tmp_path / "poster.csv", "-o", tmp_path / "fitted.toml", "--json")
    for figure in json.loads(done.stdout)["figures"]:
        assert figure["after"] == pytest.approx(figure["measured"], rel=0.02)
        assert figure["before"] != pytest.approx(figure["measured"], rel=0.04)
    assert "Fitting: 100%" in done.stderr
    fitted = load_ship(tmp_path / "fitted.toml")
    assert (fitted.description.factors.rudder_force < 0.9, fitted.basis) == (True, "adjusted by fitted factors")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("turn,advanse,3,L", "line 2: quantity: .* Did you mean 'advance'"),
        ("turn,advance,540,", "line 2: unit: "),
        ("turn,advance,540,L", "Check the unit"),
        ("turn,advance,3,1,L", "more cells than the header"),
        ('turn,advance,"1,050",m', "could be 1050 or 1.050"),
    ],
)
def test_a_doubtful_trial_figure_is_refused(tanker, tmp_path, row, message):
    (tmp_path / "t.csv").write_text(f"manoeuvre,quantity,value,unit\n{row}\n")
    with pytest.raises(InputError, match=message):
        read_measurements(tmp_path / "t.csv", tanker)
