"""A test fails when a figure stops meeting its target, a miss grows, or the card and the README quote other figures."""

import pytest

from sim import load_ship
from sim.ship.hydro import calibration
from tests.validation import forces_page, published, towing_tank, trials_page
from tests.validation.manoeuvring import mean_errors, measured
from tests.validation.misses import judge
from tests.yard import ROOT, cases


def test_with_the_calibrated_constants_every_figure_meets_its_target():
    for name, (error, target) in trials_page.headlines(trials_page.predicted).items():
        assert error <= target, name


@pytest.mark.parametrize("name", trials_page.TARGETS)
def test_each_held_out_figure_against_its_target(name):
    judge(name, *trials_page.headlines(trials_page.held_out)[name])


def test_the_card_and_the_readme_quote_the_held_out_figures():
    figures, readme = trials_page.headlines(trials_page.held_out), (ROOT / "README.md").read_text("utf-8")
    quoted = (calibration.HELD_OUT_TURNING_PERCENT, calibration.HELD_OUT_OVERSHOOT_DEG)
    for name, said, unit in zip(
        (trials_page.ALL_TURNING, trials_page.ALL_OVERSHOOTS), quoted, (" %", "°"), strict=True
    ):
        assert figures[name][0] == pytest.approx(said, abs=0.06)
        assert f"{said}{unit}" in readme


@pytest.mark.parametrize("path", [published.OCIMF, published.WHOLE_OCIMF], ids=["selection", "whole"])
def test_in_a_current_she_meets_ocimfs_forces_at_each_depth(path):
    if not path.exists():
        pytest.skip("OCIMF's whole table is not in this repository")
    curves = towing_tank.ocimf_measured(path)
    assert len(curves) == 4
    for depth, rows in curves.items():
        side, moment = forces_page.current_errors(depth, rows)
        assert side <= forces_page.SIDE_FORCE_PERCENT, depth
        assert moment <= forces_page.MOMENT_PERCENT, depth
    assert forces_page.most_force_ahead() < forces_page.FORCE_AHEAD


def test_towed_she_meets_hmris_forces_as_closely_as_ocimfs_are_asked_for():
    assert (forces_page.towed_errors() <= forces_page.SIDE_FORCE_PERCENT).all()


@pytest.mark.thorough
@pytest.mark.parametrize("speed_kn", cases([trials_page.HARBOUR_SPEED_KN, None], trials_page.HARBOUR_SPEED_KN))
@pytest.mark.parametrize("name", cases(trials_page.single_screw_ships(), "esso-osaka", "mariner", "kcs"))
def test_shallow_water_widens_her_turn_with_less_drift_and_a_slower_swing(name, speed_kn):
    circle, rate, drift = trials_page.circles_by_depth(load_ship(name), speed_kn)
    assert circle[1] >= circle[0]
    assert circle[2] >= 1.3 * circle[0]
    assert rate[2] < rate[0]
    assert drift[2] < drift[1] < drift[0]


@pytest.mark.thorough
@pytest.mark.parametrize("name", cases(["kvlcc2", "kcs"], "kcs"))
def test_fitting_meets_its_targets(name):
    turning, overshoots = mean_errors(measured(name), trials_page.fitted(name).after)
    assert turning <= 5
    assert overshoots <= 2.5
