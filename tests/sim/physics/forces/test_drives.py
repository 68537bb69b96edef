"""Azimuth drives, pods and split rudders."""

import math

import numpy as np
import pytest

from sim import InputError, load_ship
from sim.base.errors import OrderRefused
from sim.base.units import KNOT
from sim.files.document import Document
from sim.physics.forces.load import Motion
from sim.physics.forces.stern import stern_loads
from sim.physics.state import new_vessel_state
from sim.physics.steady import run_engines_at
from sim.readings.pilot_card import particulars
from sim.ship.build import build_ship
from sim.ship.tugs import bollard_pull
from sim.studies.papers.wind.holding import hold_course
from tests.yard import launch, sail, swing, unwrapped

DRIVE = {"steerable": True}
OUTFITS = {
    "one drive": [DRIVE],
    "two pods": [DRIVE, DRIVE],
    "a drive at each end": [DRIVE | {"x_m": -35, "y_m": 0}, DRIVE | {"x_m": 35, "y_m": 0}],
    "a bow drive": [DRIVE | {"x_m": 30}],
    "drives beside a shaft": [DRIVE | {"y_m": -5}, {"y_m": 0}, DRIVE | {"y_m": 5}],
    "controllable pitch in nozzles": 2 * [DRIVE | {"nozzle": True, "controllable_pitch": True}],
    "a nozzle on a shaft": [{"nozzle": True}],
}


@pytest.fixture(scope="module")
def tug():
    return load_ship("asd-tug")


def supply_ship(propellers):
    hull = {"length_m": 80, "beam_m": 16, "draught_m": 5, "block_coefficient": 0.65}
    return build_ship(Document({"hull": hull, "service": {"speed_kn": 13}, "propellers": propellers}, "supply.toml"))


def angles(simulation):
    return [math.degrees(shaft.angle) for shaft in simulation.live.shafts]


def loads(own, setting, drive_deg, motion):
    """Of her drives' thrust, and of the flow across them."""
    live = new_vessel_state(own.model)
    run_engines_at(own.model, live, setting)
    for shaft in live.shafts:
        shaft.sine, shaft.cosine = math.sin(math.radians(drive_deg)), math.cos(math.radians(drive_deg))
    return stern_loads(own.model, live, motion)


def slewed(own, *orders):
    simulation = launch(own, orders=orders)
    simulation.advance(50 * 15)
    return simulation


def test_one_drive_ahead_and_one_astern_turn_her_on_the_spot(tug):
    simulation = slewed(tug, "port drive 30 to port", "starboard drive 150 to port")
    simulation.order("half ahead")
    track = simulation.sail(60)
    assert unwrapped(track["heading_deg"])[-1] > 360
    assert np.hypot(track["north_m"], track["east_m"]).max() < tug.hull.length / 2


def test_one_drive_toed_ahead_and_one_astern_walk_her_sideways(tug):
    """The orders are the manual's. Their lines cross abaft midships, where the water resists her."""
    simulation = slewed(tug, "port drive 25 to starboard", "starboard drive 155 to starboard")
    simulation.order("half ahead")
    simulation.advance(50 * 40)
    state = simulation.state()
    assert state.east_m > tug.hull.beam
    assert abs(state.north_m) < 0.3 * state.east_m
    assert abs(swing(state)) < 20


@pytest.mark.parametrize(("name", "knots"), [("asd-tug", 3), ("asd-tug", 12), ("cruise-ship", 6), ("cruise-ship", 22)])
def test_the_helmsman_steers_a_course_with_her_drives(name, knots):
    own = load_ship(name)
    simulation = launch(own, speed_kn=knots, orders=["steer 040"])
    headings = unwrapped(simulation.sail(20 * own.hull.length / (knots * KNOT), every_s=5)["heading_deg"])
    assert headings.max() < 45
    assert headings[-5:] == pytest.approx(40, abs=1)


def test_a_drive_slews_at_its_rate_and_the_shorter_way_round(tug):
    rate = tug.description.propellers[0].slew_rate_deg_s
    simulation = launch(tug, orders=["port drive 170 to port"])
    simulation.advance(100)
    assert angles(simulation) == pytest.approx([-2 * rate, 0])
    simulation.advance(500)
    simulation.order("port drive 160 to starboard")
    simulation.advance(50)
    assert angles(simulation)[0] == pytest.approx(190 - rate)


def test_a_helm_order_gathers_her_drives_again(tug):
    simulation = slewed(tug, "port drive 90 to port", "starboard drive 90")
    assert angles(simulation) == pytest.approx([-90, 90])
    simulation.order("starboard 20")
    simulation.advance(500)
    assert angles(simulation) == pytest.approx([-20, -20])
    assert simulation.state().rudder_deg == pytest.approx(20)


def test_a_flow_across_a_drive_drags_it_along_and_more_when_it_works(tug):
    stopped, slow, full = (loads(tug, setting, 90, Motion(2.0, 0.0, 0.0))[1].surge for setting in (0, 0.5, 1))
    assert full < slow < stopped < 0


def test_a_drive_turned_out_of_the_flow_gains_thrust(tug):
    thrusts = [math.hypot(*loads(tug, 0.7, angle, Motion(4.0, 0.0, 0.0))[0][:2]) for angle in (0, 45, 90)]
    assert thrusts == sorted(set(thrusts))


def test_a_drive_that_blows_on_the_other_costs_thrust(tug):
    def push(degrees):
        simulation = slewed(tug, f"both drives {degrees}")
        simulation.order("slow ahead")
        simulation.advance(150)
        return math.hypot(*simulation.state().loads["propeller"][:2])

    assert 0.5 * push(0) < push(90) < 0.8 * push(0) < push(45)


@pytest.mark.parametrize("name", ["asd-tug", "cruise-ship"])
def test_a_stopped_drive_only_takes_energy(name):
    own = load_ship(name)
    for drive_deg in range(0, 360, 45):
        for drift in np.radians(np.arange(0, 360, 30)):
            for yaw in (0.0, 4 / own.hull.length):
                motion = Motion(3 * math.cos(drift), 3 * math.sin(drift), yaw)
                assert np.sum(loads(own, 0.0, drive_deg, motion), axis=0) @ motion < 0


def test_drives_turned_outward_stop_her_sooner_than_coasting(tug):
    outward = ["port drive 90 to port", "starboard drive 90 to starboard"]
    braked, idle, coasting = (
        sail(tug, speed_kn=10, orders=orders, seconds=15) for orders in (outward, [*outward, "stop"], ["stop"])
    )
    assert 0 < braked.u_ms < idle.u_ms < coasting.u_ms
    assert abs(swing(braked)) < 1


def test_the_wind_study_finds_the_helm_that_she_sails_with():
    own = supply_ship(OUTFITS["two pods"])
    steady = hold_course(own, 40, 90)
    weather = {"wind_kn": 40, "wind_from_deg": 90 - math.degrees(steady.drift), "gusts_percent": 0}
    state = sail(own, speed_kn=13, orders=["steer 000"], weather=weather, seconds=900)
    assert state.rudder_deg == pytest.approx(math.degrees(steady.rudder), rel=0.05)


def test_split_rudders_brake_her_and_a_helm_order_joins_them():
    ferry = load_ship("ferry")
    simulation = launch(ferry, speed_kn=15, orders=["port rudder 35 to port", "starboard rudder 35 to starboard"])
    simulation.advance(50 * 120)
    assert [math.degrees(blade.angle) for blade in simulation.live.rudders] == pytest.approx([-35, 35])
    assert simulation.state().u_ms < 14 * KNOT
    assert abs(swing(simulation.state())) < 1
    simulation.order("port 10")
    simulation.advance(50 * 15)
    assert [math.degrees(blade.angle) for blade in simulation.live.rudders] == pytest.approx([-10, -10])


@pytest.mark.parametrize(
    ("name", "order", "reason"),
    [
        ("mariner", "both drives 90", "no azimuth drives"),
        ("mariner", "port rudder 10 to port", "no port rudder"),
        ("ferry", "port rudder 50 to port", "no further than 45"),
        ("asd-tug", "starboard rudder midships", "no starboard rudder"),
        ("asd-tug", "port 50", "For more, order 'both drives"),
        ("asd-tug", "port drive 200 to port", "from 0 to 180"),
        ("asd-tug", "both drives 400", "from 0 to 360"),
        ("asd-tug", "make fast towline", "a tug in attendance"),
    ],
)
def test_an_order_that_she_cannot_obey_is_refused_and_changes_nothing(name, order, reason):
    simulation = launch(load_ship(name))
    before = simulation.save()
    with pytest.raises(OrderRefused, match=reason):
        simulation.order(order)
    assert simulation.save() == before


def test_a_shaft_is_refused_a_slewing_rate():
    with pytest.raises(InputError, match="Add steerable = true"):
        supply_ship([{"slew_rate_deg_s": 5}])


@pytest.mark.parametrize("outfit", OUTFITS)
def test_any_outfit_makes_her_speed_answers_her_helm_and_stops(outfit):
    own = supply_ship(OUTFITS[outfit])
    assert len(own.model.rudders) == sum(not screw.get("steerable") for screw in OUTFITS[outfit])
    assert "Rudder" in dict(particulars(own))
    steady = sail(own, speed_kn=13, orders=["full ahead", "steer 000"], seconds=300)
    assert steady.u_ms == pytest.approx(13 * KNOT, rel=0.02)
    assert swing(sail(own, speed_kn=13, orders=["starboard 20"], seconds=25)) > 10
    assert launch(own, speed_kn=8, orders=["full astern"]).sail(240, every_s=10)["u_ms"].min() < 0


def test_a_nozzle_adds_to_her_bollard_pull():
    def pull_per_power(**screw):
        own = supply_ship([DRIVE | screw])
        return bollard_pull(own) / own.description.engine.power_kw ** (2 / 3)

    assert pull_per_power(nozzle=True) > 1.2 * pull_per_power()
