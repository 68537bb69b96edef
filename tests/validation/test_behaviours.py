"""What Zhao (1988) reports of Tokyo Maru in sections 7.3.2 to 7.3.5."""

import numpy as np
import pytest

from sim.files.document import Document
from sim.ship.build import build_ship
from sim.studies import trials
from sim.studies.trials import TrialConditions
from tests.validation.manoeuvring import document_of, mariner_turn
from tests.yard import distance, launch, sail, swing, unwrapped


@pytest.fixture(scope="module")
def tokyo():
    thrusters = [{"x_m": 125, "thrust_t": 30}, {"x_m": -125, "thrust_t": 30}]
    return build_ship(Document(document_of("tokyo-maru").data | {"thrusters": thrusters}, "tokyo"))


def test_stopping_sheers_her_to_starboard_and_less_in_shallow_water(tokyo):
    sheers = [trials.crash_stop(tokyo, TrialConditions(8, depth)).figures["sheer_deg"] for depth in (None, 1.2, 1.12)]
    assert sheers[0] > sheers[1] > sheers[2] > 0


def test_two_thrusters_together_move_her_sideways(tokyo):
    state = sail(tokyo, orders=["bow thrust full to starboard", "stern thrust 95% to starboard"], seconds=400)
    assert state.east_m > 40
    assert abs(swing(state)) < 5
    assert abs(state.north_m) < 0.1 * state.east_m


def test_two_thrusters_opposed_turn_her_on_the_spot(tokyo):
    state = sail(tokyo, orders=["bow thrust full to starboard", "stern thrust full to port"], seconds=600)
    assert swing(state) > 60
    assert distance(state) < 0.1 * 290


def test_the_thruster_circle_widens_with_headway(tokyo):
    def radius(knots):
        state = sail(tokyo, speed_kn=knots, orders=["bow thrust full to starboard"], seconds=900)
        return state.u_ms / state.rot_deg_min

    assert radius(1) < radius(2) < radius(4)


@pytest.mark.thorough
def test_the_turning_circle_drifts_downwind_and_more_in_more_wind(tokyo):
    def drift(wind_kn):
        weather = {"wind_kn": wind_kn, "wind_from_deg": 0, "gusts_percent": 0}
        track = launch(tokyo, speed_kn=8, orders=["hard-a-port"], weather=weather).sail(7000, every_s=5)
        return np.diff(np.interp([540, 900], -unwrapped(track["heading_deg"]), track["north_m"]))[0]

    assert abs(drift(0)) < 3
    assert drift(32) < drift(16) < -5


@pytest.mark.thorough
def test_accelerating_tightens_the_circle_and_slowing_widens_it(tokyo):
    def diameter(*orders):
        track = launch(tokyo, speed_kn=10, orders=["hard-a-port", *orders]).sail(3000, every_s=5)
        return -np.interp(180, -unwrapped(track["heading_deg"]), track["east_m"])

    assert 1.05 * diameter("full ahead") < diameter() < diameter("dead slow ahead") / 1.05


def test_heel_tightens_a_fast_turn():
    assert (mariner_turn(25, 0.6) < mariner_turn(25, 100)).all()
