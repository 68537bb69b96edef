import math

import numpy as np
import pytest

from sim.ship.hydro import sections, wageningen
from sim.ship.hydro.holtrop import Holtrop
from sim.ship.hydro.sections import HullForm
from sim.ship.hydro.slender_body import blockage
from tests.validation import published, zhao_page


def test_a_half_circle_in_deep_water_carries_its_own_mass_of_water():
    circle = 3 * np.exp(1j * np.linspace(0, np.pi, 61))[None]
    area = math.pi * 3**2 / 2
    assert 2 * 500 * blockage(circle, 500)[0] - area == pytest.approx(area, rel=0.005)


def test_generated_sections_have_her_volume_and_centre():
    strips = sections.generate(HullForm(200, 30, 9, 10, 42000, 0.99, 0.85, 3.0))
    assert strips.area.sum() * strips.spacing == pytest.approx(42000)
    assert strips.area @ strips.x / strips.area.sum() == pytest.approx(3.0, abs=0.01)


@pytest.mark.parametrize("ratio", published.ZHAO_BLOCKAGE)
def test_mariners_midship_blockage_is_zhaos(ratio):
    assert zhao_page.blockages(ratio, 0)[4] == pytest.approx(published.ZHAO_BLOCKAGE[ratio][0][4], rel=0.03)
    assert zhao_page.blockages(ratio, 15)[4] > 1.05 * zhao_page.blockages(ratio, 0)[4]


@pytest.mark.parametrize(("key", "within"), [("y_v", 0.12), ("n_v", 0.14)])
def test_mariners_drift_derivatives_follow_zhaos_at_every_depth(key, within):
    ours = [zhao_page.theory(ratio)[key] for ratio in published.ZHAO_RATIOS]
    assert ours == pytest.approx(published.ZHAO_2_1[key][0], rel=within)


def test_the_polynomials_give_the_published_test_point():
    assert wageningen.open_water(0.5, 1.0, 0.7, 4) == pytest.approx((0.271033, 0.043433), abs=1e-6)


def test_b4_70_has_its_measured_values_in_the_other_quadrants():
    thrust, torque = wageningen.four_quadrants(1.0, 0.7, 4)
    assert thrust[[270, 360, 90]] == pytest.approx((-0.7719, -0.1792, 0.6951), abs=1e-3)
    assert torque[[270, 360, 90]] == pytest.approx((-0.11553, -0.03331, 0.09569), abs=1e-4)


def test_a_controllable_screw_gives_no_thrust_at_zero_pitch_and_more_with_every_step():
    bollard = wageningen.controllable(1.1, 0.65, 4)[:, 0, 180]
    assert bollard[10] == pytest.approx(0, abs=1e-9)
    assert (np.diff(bollard) > 0).all()


def test_holtrop_and_mennens_example():
    """Their 205 m ship at 25 knots by the formulas of 1984, which has a transom and a U-shaped stern that ours lack."""
    ship, speed = Holtrop(HullForm(205, 32, 10, 10, 37500, 0.98, 0.75, -0.0075 * 205, 20)), 25 * 1852 / 3600
    assert ship.wetted_surface == pytest.approx(7381.45, abs=0.01)
    assert 0.93 + (ship.form_factor - 0.93) * 1.11 == pytest.approx(1.18508, abs=1e-4)
    assert ship.wave_resistance(speed) * 0.959184 == pytest.approx(553_785, rel=1e-3)
    assert ship.correlation == pytest.approx(0.000352, abs=1e-6)
    assert ship.thrust_deduction(8, twin=False) + 0.015 == pytest.approx(0.198376, abs=1e-5)
