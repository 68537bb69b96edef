"""Propeller, engine and rudder."""

import numpy as np
import pytest

from tests.yard import TANKER, launch, sail, ship, swing


def test_right_handed_screw_going_astern_swings_the_bow_to_starboard(tanker):
    assert swing(sail(tanker, speed_kn=4, orders=["half astern"], seconds=240)) > 5


def test_she_walks_from_rest_too_and_the_other_way_with_a_left_handed_screw(tanker):
    left_handed = ship(propellers=[TANKER["propellers"][0] | {"hand": "left"}])
    assert swing(sail(tanker, orders=["half astern"], seconds=120)) > 1
    assert swing(sail(left_handed, orders=["half astern"], seconds=120)) < -1


def test_a_kick_ahead_turns_a_stopped_ship_before_she_gathers_way(tanker):
    state = sail(tanker, orders=["hard-a-port", "half ahead"], seconds=60)
    assert swing(state) < -3
    assert state.north_m < 15


def test_the_rudder_dies_with_the_engine_astern(tanker):
    def side_force(telegraph):
        return abs(sail(tanker, speed_kn=4, telegraph=telegraph, orders=["hard-a-port"], seconds=16).loads["rudder"][1])

    assert side_force("half astern") < 0.1 * side_force("dead slow ahead")
    assert side_force("stop") < 0.5 * side_force("dead slow ahead")


def test_the_rudder_moves_at_its_rate_and_stops_hard_over(tanker):
    angles = launch(tanker, orders=["hard-a-starboard"]).sail(20)["rudder_deg"]
    assert angles[10] == pytest.approx(23)
    assert angles[-1] == pytest.approx(35)


def test_a_rudder_stalls():
    def lift(angle):
        own = ship(rudders=[TANKER["rudders"][0] | {"max_deg": 60, "rate_deg_s": 200}])
        return -sail(own, speed_kn=10, orders=[f"starboard {angle}"], seconds=0.5).loads["rudder"][1]

    assert lift(30) > 1.3 * lift(15)
    assert lift(50) < 0.7 * lift(30)


def test_service_rpm_gives_service_speed(tanker):
    state = sail(tanker, speed_kn=12, telegraph="full ahead", seconds=4000)
    assert (state.u_ms * 3600 / 1852, state.rpm) == pytest.approx((14.5, 110), rel=2e-3)


def test_the_engine_waits_longer_to_start_astern_the_faster_she_goes():
    own = ship(engine={"reversal_s": 115})
    waits = [
        np.argmax(launch(own, speed_kn=knots, orders=["full astern"]).sail(200)["rpm"] < -1) for knots in (0, 7, 14.5)
    ]
    assert 5 < waits[0] < 10 < waits[1] < 30
    assert waits[2] == pytest.approx(115, abs=3)


def test_the_torque_limit_holds_the_shaft_back_until_she_has_way_on():
    rpm = launch(ship(engine={"power_kw": 6500}), orders=["full ahead"]).sail(2500)["rpm"]
    assert rpm[60] < 100
    assert rpm[-1] == pytest.approx(110, abs=0.5)


def test_the_engine_runs_no_slower_than_its_minimum(tanker):
    assert sail(tanker, orders=["engine 5% ahead"], seconds=40).rpm == pytest.approx(33)
