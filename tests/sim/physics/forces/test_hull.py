"""The hull where she is used: slow, sideways and in shallow water."""

import math

import numpy as np
import pytest

from sim import load_ship
from sim.ship.description import FLEET
from sim.ship.hydro.sections import HullForm
from sim.ship.hydro.slender_body import end_losses
from tests.validation.manoeuvring import ship_of
from tests.validation.towing_tank import Tank
from tests.yard import TANKER, sail, ship, swing


@pytest.mark.parametrize("name", ["kvlcc2", "kcs", "mariner", "coastal-tanker"])
@pytest.mark.parametrize("depth_ratio", [math.inf, 3, 1.5, 1.2])
def test_a_beam_current_pushes_as_the_us_navys_mooring_rule_says(name, depth_ratio):
    """UFC 4-159-03, which played no part in the calibration. It and OCIMF differ by 14 % at three draughts."""
    own = load_ship(name)
    hull = own.hull
    deep = 0.22 * math.sqrt(hull.length**2 * hull.midship_area / (hull.beam * hull.volume))
    assert Tank(own, depth_ratio).bare(1, 90)[1] == pytest.approx(deep + (3.2 - deep) / depth_ratio**2, rel=0.2)


@pytest.mark.parametrize("depth_m", [None, 13])
def test_pushed_sideways_she_gathers_no_headway(depth_m):
    own = ship(thrusters=[{"x_m": 80, "thrust_t": 30}, {"x_m": -80, "thrust_t": 31}])
    orders = ["bow thrust full to starboard", "stern thrust full to starboard"]
    state = sail(own, depth_m=depth_m, orders=orders, seconds=600)
    assert state.v_ms > 0.3
    assert abs(state.u_ms) < 0.15 * state.v_ms


def test_with_two_metres_under_her_keel_the_same_push_moves_her_half_as_fast():
    own = ship(thrusters=[{"x_m": 80, "thrust_t": 30}, {"x_m": -80, "thrust_t": 31}])
    orders = ["bow thrust full to starboard", "stern thrust full to starboard"]
    deep, shallow = (sail(own, depth_m=depth, orders=orders, seconds=900).v_ms for depth in (None, 13))
    assert shallow / deep == pytest.approx(math.sqrt(0.585 / 2.32), rel=0.15)  # OCIMF's drag abeam


def test_abeam_the_water_holds_a_tankers_stern():
    _, side, moment = Tank(load_ship("kvlcc2")).whole(1, 90)[:3]
    assert moment / side == pytest.approx(-0.018 / 0.585, abs=0.015)  # OCIMF


@pytest.mark.parametrize("name", FLEET.names())
def test_at_any_angle_swing_and_depth_the_hull_only_takes_energy(name):
    own = load_ship(name)
    for depth_ratio in (math.inf, 2, 1.15):
        tank = Tank(own, depth_ratio)
        for drift in range(0, 360, 15):
            for yaw in (0.1, 0.5, 3):
                motion = (math.cos(math.radians(drift)), -math.sin(math.radians(drift)), yaw)
                assert tank.bare(1, drift, yaw) @ motion < 0


def test_the_loss_at_her_ends_is_lambs_for_a_spheroid():
    """His table has 0.895 and 0.701 for a length of 4.99 diameters."""
    in_sway, in_yaw = end_losses(HullForm(499, 100, 30, 30, 1e6, 0.98, 0.8, 0))
    assert np.power([in_sway, in_yaw], 1 / 1.3) == pytest.approx([0.895, 0.701], abs=0.002)


def test_coasting_she_sheers_the_way_that_she_walks_and_twin_screws_run_straight(tanker):
    def sheer(own):
        return swing(sail(own, speed_kn=12, orders=["stop engine"], seconds=300))

    left_handed = ship(propellers=[TANKER["propellers"][0] | {"hand": "left"}])
    assert sheer(tanker) > 3
    assert sheer(left_handed) == pytest.approx(-sheer(tanker))
    assert sheer(load_ship("onr-tumblehome")) == pytest.approx(0, abs=1e-6)


def test_a_model_has_more_friction_and_more_wake_than_her_ship():
    """The ITTC's line gives 0.00138 at KCS's Reynolds number of 2.4e9, and 0.00299 at that of her 6 m model."""
    full_size, model = load_ship("kcs"), ship_of("kcs")
    friction = model.model.viscous_drag[52] / full_size.model.viscous_drag[52]
    assert 1.5 < friction < 0.00299 / 0.00138, "a ship's roughness makes up part of the difference"
    assert model.model.propellers[0].wake == pytest.approx(0.355, rel=0.2)  # Yoshimura et al. 2008
    assert model.model.propellers[0].wake > 1.05 * full_size.model.propellers[0].wake


def test_a_horn_rudder_gives_less_than_a_plain_one_and_one_of_unknown_type_lies_between():
    def side_force(**kind):
        own = ship(rudders=[TANKER["rudders"][0] | {"rate_deg_s": 200} | kind])
        return -sail(own, speed_kn=10, orders=["starboard 10"], seconds=0.2).loads["rudder"][1]

    plain, unknown, horn = side_force(type="plain"), side_force(), side_force(type="horn")
    assert 0.6 * plain < horn < 0.95 * plain
    assert unknown == pytest.approx(math.sqrt(plain * horn), rel=0.01)
