"""The lee of land, sheds and ships, and gusts that shift."""

import numpy as np
import pytest
import shapely

from sim import OtherShip, Start, load_ship
from sim.setting import Traffic
from tests.yard import feature, harbour, launch, swing

SHIP = load_ship("mariner")
EASTERLY = {"wind_kn": 30, "wind_from_deg": 90, "gusts_percent": 0}


def shed(east, height=25, south=-2000, north=2000, **more):
    return harbour(feature(shapely.box(south, east, north, east + 40), "building", height_m=height, **more))


def push(where=None, weather=EASTERLY, **more):
    """The wind's side force and its moment, and the force in the open."""
    loads = []
    for simulation in (launch(SHIP, where, weather=weather, **more), launch(SHIP, weather=EASTERLY)):
        simulation.advance(1)
        loads.append(np.array(simulation.state().loads["wind"][1:]))
    return loads[0][0] / loads[1][0], loads[0][1] / loads[0][0] - loads[1][1] / loads[1][0]


def test_a_shed_takes_the_wind_and_gives_it_back_within_thirty_of_its_heights():
    shares = [push(shed(25 * heights))[0] for heights in (2, 10, 20, 30, 45)]
    assert shares == pytest.approx([0.03, 0.33, 0.7, 0.87, 1], abs=0.06)


def test_a_low_wall_shelters_only_the_foot_of_her_side():
    tall = SHIP.model.windage.lateral_area / SHIP.model.windage.length
    assert push(shed(15, tall / 3))[0] == pytest.approx(0.78, abs=0.06)


@pytest.mark.parametrize(
    ("where", "weather"),
    [
        (shed(-90), {}),
        (shed(50, style="crane"), {}),
        (shed(50, invented=True), {}),
        (shed(50), {"wind_shelter": False}),
    ],
)
def test_no_lee_comes_from_leeward_from_a_crane_or_from_invented_scenery_or_when_it_is_turned_off(where, weather):
    assert push(where, EASTERLY | weather) == pytest.approx((1, 0), abs=1e-5)


def test_her_bow_blows_off_as_it_comes_out_of_a_lee():
    share, lever = push(shed(40, north=0))
    assert share == pytest.approx(0.5, abs=0.1)
    assert lever == pytest.approx(SHIP.model.windage.length / 4, rel=0.2)
    simulation = launch(SHIP, shed(40, north=0), weather=EASTERLY, north_m=-120, speed_kn=3)
    simulation.advance(50 * 20)
    assert abs(swing(simulation.state())) < 0.2
    simulation.advance(50 * 60)
    assert simulation.state().rot_deg_min < -2
    assert simulation.state().wind_shares[0] < 0.3 < 0.95 < simulation.state().wind_shares[-1]


def test_another_ship_gives_a_lee_whether_she_is_sailed_or_scripted():
    sailed = OtherShip(name="Other", ship="car-carrier", start=Start(east_m=70))
    scripted = Traffic(type="car carrier", length_m=200, route=((0, 70),))
    assert push(setting={"ships": (sailed,)})[0] < 0.1
    assert push(setting={"traffic": (scripted,)})[0] < 0.1
    assert push(setting={"traffic": (scripted,)}, east_m=140)[0] == pytest.approx(1, abs=0.01)


def test_gusts_shift_only_when_asked_and_their_speeds_stay_the_same():
    def winds(**more):
        simulation, rows = launch(SHIP, weather={"wind_kn": 20, "wind_from_deg": 180} | more), []
        for _ in range(300):
            simulation.advance(500)
            rows.append((simulation.state().wind_kn, simulation.state().wind_from_deg))
        return np.array(rows).T

    (speeds, steady), (same, shifting) = winds(), winds(gust_shift_deg=12)
    assert (steady == 180).all()
    assert (speeds == same).all()
    assert (shifting.mean(), shifting.std()) == pytest.approx((180, 12), abs=2.5)
