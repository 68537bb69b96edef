"""The figures of the validation page's section on azimuth drives."""

import pytest

from sim import load_ship
from sim.ship.hydro.wageningen import ducted_open_water
from sim.ship.tugs import bollard_pull
from tests.validation import drives_page as page
from tests.validation.misses import judge


def test_the_ducted_screw_has_oostervelds_thrust_and_torque():
    for (pitch, advance), check in page.KA_CHECKS.items():
        assert ducted_open_water(advance, pitch) == pytest.approx(check, abs=1e-4)


def test_the_tug_pulls_as_such_tugs_do():
    tug, (least, most) = load_ship("asd-tug"), page.PULL_PER_KW
    assert least <= page.pull_per_kw(tug) <= most
    assert bollard_pull(tug) == pytest.approx(page.dnv_pull(tug), rel=0.1)  # DNV's own allowance for sundry losses


def test_a_race_costs_what_the_formulae_say():
    for case, check in page.RACE_CHECKS.items():
        assert page.kept_in_race(*case) == pytest.approx(check, abs=1e-3)


@pytest.mark.parametrize("name", page.POSTER)
def test_the_fitted_cruise_ship_keeps_to_her_poster(name):
    assert abs(page.error(name, fitted=True)) <= page.TARGET


@pytest.mark.parametrize("name", page.HEADLINES)
def test_the_unfitted_cruise_ship_against_her_poster(name):
    judge(f"Poster: {name}", abs(page.error(name, fitted=False)), page.TARGET)


@pytest.mark.parametrize("rpm", [142.9, 131.3, 114.5, 70])
def test_her_speed_follows_her_rpm(rpm):
    """At 50 rpm she is too fast, as the page shows."""
    assert page.knots_at(rpm) == pytest.approx(page.POSTER_SPEEDS[rpm], rel=page.TARGET)
