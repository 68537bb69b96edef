"""What the instructor can do to the ship and her world."""

import itertools
import json
import math

import pytest
import shapely

from sim import OrderRefused, Setting, Simulation, Tug, load_ship
from sim.base.units import KNOT, signed_degrees
from sim.readings import sensed
from sim.setting import Start, Tide, Traffic
from tests import yard


def ferry(**setting):
    return Simulation(load_ship("ferry"), setting=Setting(**{"start": Start(speed_kn=8)} | setting))


def mariner(harbour=None, **setting):
    return Simulation(load_ship("mariner"), harbour, Setting(**{"start": Start(speed_kn=10)} | setting))


def give(simulation, *texts):
    return [simulation.order(text) for text in texts][-1]


@pytest.mark.parametrize(
    ("launch", "gear", "harmless", "telling", "alarm"),
    [
        (mariner, "astern", "full ahead", "slow astern", "Engine will not go astern"),
        (ferry, "astern", "stop engine", "port engine slow astern", "Engine will not go astern"),
        (mariner, "rudder", "stop engine", "port 5", "Rudder jammed"),
        (mariner, "steering pump", "stop engine", "hard-a-port", "One steering pump out"),
        (mariner, "starting air", "half ahead", "half astern", "No starting air"),
        (ferry, "bow thrust", "port 10", "bow thrust half to port", "Bow thruster tripped"),
    ],
)
def test_a_failure_raises_no_alarm_until_the_gear_is_asked_for(launch, gear, harmless, telling, alarm):
    ship = launch()
    starts = ship.state().starts_left
    give(ship, f"fail {gear}", harmless)
    assert ship.advance(500) == []
    state = ship.state()
    assert (state.failures, state.alarms, state.showing) == ((gear,), (), "under way")
    assert (sensed.with_known_failures(state).failures, sensed.with_known_failures(state).starts_left) == ((), starts)
    ship.order(telling)
    assert [(entry.tick, entry.kind, entry.text) for entry in ship.advance(500)] == [(501, "alarm", alarm)]
    assert ship.state().alarms == (gear,)
    assert ship.state().showing == ("not under command" if gear == "rudder" else "under way")
    give(ship, f"fail {gear}")
    assert ship.state().alarms == (gear,), "what he has met is not hidden again"


def test_jammed_drives_are_met_when_they_are_turned_and_a_blackout_at_once():
    ship = Simulation(load_ship("cruise-ship"))
    ship.order("fail rudder")
    assert ship.advance(100) == []
    ship.order("both drives 90 to port")
    assert [entry.text for entry in ship.advance(100)] == ["Rudder jammed"]
    ship.order("blackout")
    assert ship.state().alarms == ("rudder", "power")


def test_the_helmsman_steers_by_the_faulty_compass():
    ship = mariner()
    give(ship, "steer 000", "gyro error 6 high")
    ship.advance(50 * 400)
    state = ship.state()
    assert signed_degrees(state.heading_deg) == pytest.approx(-6, abs=0.3)
    assert signed_degrees(sensed.with_gyro_error(state).heading_deg) == pytest.approx(0, abs=0.3)
    assert give(ship, "gyro error -10", "steady as she goes") == "Steady on 344"


def test_a_drifting_gyro_leads_her_steadily_astray_and_her_course_over_the_ground_tells():
    ship = mariner()
    give(ship, "steer 000", "gyro drift -1.5")
    track = ship.sail(600, every_s=300)
    assert ship.state().gyro_error_deg == pytest.approx(-15)
    assert track["heading_deg"][2] - track["heading_deg"][1] == pytest.approx(7.5, abs=0.5)
    true, shown = ship.state(), sensed.with_gyro_error(ship.state())
    courses = [s.heading_deg + math.degrees(math.atan2(s.ground_v_ms, s.ground_u_ms)) for s in (true, shown)]
    assert signed_degrees(courses[0] - courses[1]) == pytest.approx(0, abs=1e-9)


def test_a_position_offset_moves_her_fix_and_not_her():
    ship, twin = mariner(), mariner()
    ship.order("position offset 50 m to 090")
    assert ship.sail(20)["east_m"].tolist() == twin.sail(20)["east_m"].tolist()
    assert sensed.with_position_error(ship.state()).east_m - ship.state().east_m == pytest.approx(50)
    give(ship, "gyro error 3 drifting 1", "repair all")
    assert ship.state() == twin.state()


def test_a_parted_towline_pulls_no_more():
    ship = mariner(start=Start(), tugs=(Tug(station="forward", fast=True),))
    ship.order("forward tug pull half")
    ship.advance(50 * 60)
    assert ship.state().tugs[0].load_t > 15
    assert ship.order("part the forward tug's line") == "Forward tug's line parted"
    ship.advance(50 * 20)
    assert not ship.state().tugs[0].fast
    assert ship.state().tugs[0].load_t < 0.1
    with pytest.raises(OrderRefused, match="no line to part"):
        ship.order("part forward towline")


def test_the_tide_is_set_and_goes_on_from_there():
    ship = mariner(yard.harbour(depth_m=14), start=Start(), tide=Tide(height_m=2, range_m=4))
    before = ship.state().ukc_m
    ship.order("tide -0.5 m")
    ship.advance(10)
    assert before - ship.state().ukc_m == pytest.approx(4.5, abs=0.01)
    ship.order("tide half flood")
    assert (ship.state().tide_m, ship.state().stream) == pytest.approx((-2.5, 1))
    ship.advance(50 * 600)
    assert ship.state().tide_m == pytest.approx(-2.5 + 2 * math.sin(2 * math.pi * 600 / (12.42 * 3600)), abs=0.01)


def test_steered_traffic_comes_round_and_slows_without_a_jump():
    ship = mariner(traffic=(Traffic(name="Kestrel", route=((0, 3000), (5000, 3000)), speed_kn=10),))
    ship.advance(500)
    fixes = [ship.state().traffic[0]]
    assert ship.order("traffic kestrel course 270 speed 4") == "Kestrel: course 270°, 4 knots"
    for _ in range(200):
        ship.advance(50)
        fixes.append(ship.state().traffic[0])
    for a, b in itertools.pairwise(fixes):
        run = math.hypot(b.north_m - a.north_m, b.east_m - a.east_m)
        assert run == pytest.approx((a.speed_kn + b.speed_kn) / 2 * KNOT, rel=1e-3)
        assert -1 < signed_degrees(b.heading_deg - a.heading_deg) <= 0
    assert (fixes[-1].heading_deg, fixes[-1].speed_kn) == pytest.approx((270, 4))
    assert fixes[-1].north_m - fixes[0].north_m == pytest.approx(2.5 * 120)


def test_added_traffic_is_solid_and_pulls_as_a_scenarios_does_until_it_is_removed():
    listed = mariner(traffic=(Traffic(length_m=200, route=((400, 60), (-2000, 60))),))
    added = mariner()
    added.order("add traffic 200 m at 400 60 course 180 speed 8")
    for ship in (listed, added):
        ship.advance(50 * 40)
    assert abs(added.state().loads["passing"][1]) > 10_000
    assert added.state().loads["passing"] == pytest.approx(listed.state().loads["passing"], rel=1e-3)
    give(added, "remove traffic 1", "add traffic ferry at 600 0 course 90 named Wren")
    added.advance(20)
    assert abs(added.state().loads.get("passing", (0, 0))[1]) < 1000
    assert added.advance(50 * 80)[0].text.startswith("Collision with Wren")


def test_all_of_it_is_saved_and_restored_exactly():
    ship, other = (mariner(traffic=(Traffic(route=((900, 0),)),)) for _ in range(2))
    start = ship.save()
    give(ship, "add traffic tug at 150 40 course 200 speed 3", "remove traffic 1", "tide 3", "daylight night")
    give(ship, "fail astern", "gyro drift 2", "steer 010", "position offset 20 m to 10", "traffic 2 stop")
    ship.advance(333)
    other.restore(json.loads(json.dumps(ship.save())))
    for each in (ship, other):
        each.order("full astern")
    assert ship.advance(2000) == other.advance(2000)
    assert ship.state() == other.state()
    ship.restore(start)
    assert (ship.save(), len(ship.state().traffic), ship.state().daylight) == (start, 1, "")


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("add traffic at 0 10", "on top of"), ("add traffic at 0 450", "on land"),
        ("add traffic 900 m at 0 0", "to 500"),
        ("add traffic", "Write 'add traffic tanker"), ("traffic Kestral speed 3", "Did you mean 'Kestrel'"),
        ("traffic 1 speed fast", "Write 'traffic Kestrel"), ("traffic a ship stop", "Give her number: 2 or 3"),
        ("add traffic at 900 0 named kestrel", "already"), ("remove traffic 4", "no traffic named"),
        ("gyro error 200", "to 180"), ("fail gyro", "gyro error 5"), ("tide low water", "no range"),
        ("part aft towline", "no aft tug"), ("withhold radar", "position, predictor"), ("pupil " + "x" * 61, "60"),
        ("pupil a\x1b[2J", "cannot be shown"),
    ],
)  # fmt: skip
def test_a_refused_order_says_the_mend_and_changes_nothing(beside_land, text, mend):
    before = beside_land.save()
    with pytest.raises(OrderRefused, match=mend):
        beside_land.order(text)
    assert beside_land.save() == before


@pytest.fixture(scope="module")
def beside_land():
    traffic = (Traffic(name="Kestrel", route=((-900, 0),)), *(Traffic(route=((-900, -e),)) for e in (200, 400)))
    return mariner(yard.harbour(yard.feature(shapely.box(-500, 400, 500, 500), "land")), traffic=traffic)
