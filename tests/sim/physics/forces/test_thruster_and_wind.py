import math

import pytest

from sim.physics.forces.load import Motion
from sim.physics.forces.thruster import force_factor, lever_factor, thruster_load
from sim.physics.forces.wind import wind_load
from sim.ship.model import ThrusterModel, WindageModel
from tests.yard import sail, swing

BOW = ThrusterModel(x=80, max_thrust=1e5, diameter=2)
WINDAGE = WindageModel(
    lateral_area=2000, frontal_area=500, length=200, centre_x=-10, centre_height=9, side_drag=0.9, head_drag=0.55,
    stern_drag=0.6, cross_force=0.4,
)  # fmt: skip


@pytest.mark.parametrize("ratio", [-0.15, 0, 0.15, 0.2])
def test_the_branches_of_zhaos_regression_meet(ratio):
    for factor in (force_factor, lever_factor):
        assert factor(ratio - 1e-9) == pytest.approx(factor(ratio + 1e-9), abs=0.005)


def test_a_thruster_fades_with_headway():
    moments = [thruster_load(BOW, Motion(u, 0, 0), 1).yaw for u in (0, 1, 2, 4, 8)]
    assert moments[0] == pytest.approx(8e6)
    assert moments == sorted(moments, reverse=True)
    assert moments[2] < 0.65 * moments[0]


def test_a_stern_thruster_going_astern_is_a_bow_thruster_going_ahead():
    stern = ThrusterModel(x=-80, max_thrust=1e5, diameter=2)
    ahead, astern = thruster_load(BOW, Motion(1.5, 0, 0), 0.7), thruster_load(stern, Motion(-1.5, 0, 0), 0.7)
    assert (astern.sway, astern.yaw) == (ahead.sway, -ahead.yaw)


def test_bow_thrust_to_port_swings_the_bow_to_port(tanker):
    assert swing(sail(tanker, orders=["bow thrust full to port"], seconds=120)) < -5


def test_wind_on_the_port_bow_as_worked_out_by_hand():
    pressure, angle = 0.5 * 1.225 * 20**2, math.radians(45)
    denominator = 1 - 0.2 * (1 - 0.55 * 500 / 2000 / 0.9)
    side = pressure * 2000 * 0.9 * math.sin(angle) / denominator
    load = wind_load(WINDAGE, 20 * math.cos(angle), -20 * math.sin(angle))
    assert load == pytest.approx(
        (-pressure * 500 * 0.55 * math.cos(angle) / denominator, side, side * (-10 + 0.18 * 200 * math.pi / 4))
    )


def test_a_stopped_ship_drifts_downwind(tanker):
    state = sail(tanker, weather={"wind_kn": 25, "wind_from_deg": 270}, seconds=600)
    assert state.east_m > 50
    assert state.heel_deg > 0
