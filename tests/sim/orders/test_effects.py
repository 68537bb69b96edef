"""Each order does what a pilot means by it."""

import json
import random

import numpy as np
import pytest

from sim import OrderRefused, load_ship
from sim.base.units import SHACKLE, TONNE_FORCE
from sim.orders import PHRASES
from sim.setting import Tug
from tests.yard import launch, quay_to_starboard, ship, swing, unwrapped

SECOND = 50
TUGS = {"tugs": (Tug(station="forward", fast=True), Tug(station="aft", fast=True))}


@pytest.fixture(scope="module")
def ferry():
    return load_ship("ferry")


@pytest.fixture(scope="module")
def quay(mariner):
    return quay_to_starboard(mariner, gap_m=3)


def after(simulation, *orders, seconds=0):
    for order in orders:
        simulation.order(order)
    simulation.advance(round(seconds * SECOND))
    return simulation.state()


def doings(state):
    return {line.name: line.doing for line in state.lines}


def reports(simulation, seconds):
    return [(entry.tick / SECOND, entry.text) for entry in simulation.advance(seconds * SECOND)]


def refused(simulation, order, why):
    before = simulation.save()
    with pytest.raises(OrderRefused, match=why):
        simulation.order(order)
    assert simulation.save() == before


@pytest.mark.parametrize(
    ("orders", "degrees"),
    [
        (["right 10"], 10),
        (["left full rudder"], -35),
        (["port easy"], -5),
        (["port 20", "ease her"], -10),
        (["hard-a-starboard", "ease her"], 15),
        (["port 20", "shift your rudder"], 20),
        (["port 10", "increase to 25"], -25),
    ],
)
def test_the_rudder_goes_where_it_is_told(mariner, orders, degrees):
    assert after(launch(mariner), *orders, seconds=20).rudder_deg == pytest.approx(degrees)


def test_the_wheel_is_never_eased_to_the_other_side(mariner):
    refused(launch(mariner, orders=["port 20"]), "ease to starboard 5", "wheel is to port")
    refused(launch(mariner), "shift your rudder", "nothing to shift")


@pytest.mark.parametrize(
    ("order", "turned"),
    [
        ("starboard, steer 200", 200),
        ("port, steer 010", -350),
        ("steer 200", -160),
        ("port, steer 002", 2),
        ("course 090", 90),
        ("come to 010", 10),
        ("alter course 30 to port", -30),
    ],
)
def test_she_turns_the_way_that_was_named(mariner, order, turned):
    headings = unwrapped(launch(mariner, speed_kn=14, orders=[order]).sail(900, every_s=10)["heading_deg"])
    assert headings[-1] == pytest.approx(turned, abs=1)
    assert (headings * np.sign(turned)).min() > -0.5


@pytest.mark.parametrize("order", ["meet her", "check her", "steady so"])
def test_meeting_her_stops_the_swing_sooner_than_midships(mariner, order):
    met, left = (launch(mariner, speed_kn=10, orders=["starboard 20"]) for _ in range(2))
    rate = after(met, seconds=60).rot_deg_min
    after(left, seconds=60)
    assert after(met, order, seconds=20).rudder_deg < -10
    assert after(left, "midships", seconds=60).rot_deg_min > rate / 4
    assert after(met, seconds=40).rot_deg_min < rate / 10
    assert abs(after(met, seconds=180).rot_deg_min) < 1


@pytest.mark.parametrize(("side", "sign"), [("port", -1), ("starboard", 1)])
def test_nothing_to_one_side_holds_where_a_plain_course_does_not(mariner, side, sign):
    def farthest(order):
        weather = {"wind_kn": 25, "wind_from_deg": 180 - sign * 70, "gusts_percent": 25}
        simulation = launch(mariner, speed_kn=9, weather=weather, orders=[order])
        after(simulation, seconds=120)
        return (sign * ((simulation.sail(400, every_s=5)["heading_deg"] + 180) % 360 - 180)).max()

    assert -1.5 < farthest(f"nothing to {side}") < 0 < farthest("steady")


@pytest.mark.parametrize(("speed_kn", "said"), [(0, ["She does not answer the wheel"]), (5, [])])
def test_the_helmsman_reports_if_she_does_not_answer(mariner, speed_kn, said):
    simulation = launch(mariner, speed_kn=speed_kn, orders=["report if she does not answer the wheel", "port 20"])
    assert [text for _, text in reports(simulation, 120)] == said


@pytest.mark.parametrize(
    ("order", "marks"),
    [
        ("half ahead starboard", [0, 3]),
        ("half astern port", [-3, 0]),
        ("ahead slow", [2, 2]),
        ("all back full", [-4, -4]),
    ],
)
def test_the_engine_that_is_named_is_rung(ferry, order, marks):
    engines = zip(ferry.model.propellers, after(launch(ferry), order).engines, strict=True)
    assert [engine.telegraph for _, engine in sorted(engines, key=lambda pair: pair[0].y)] == marks


def test_stand_by_engine_brings_her_down_from_sea_speed():
    simulation = launch(ship(engine={"ahead_kn": [4, 6, 9, 11]}))
    assert after(simulation, "full sea speed").engines[0].sea_speed
    (engine,) = after(simulation, "stand by engine").engines
    assert (engine.telegraph, engine.sea_speed) == (4, False)


@pytest.mark.parametrize("name", ["mariner", "ferry"])
def test_a_kick_swings_her_and_ends_by_itself_with_little_way(name):
    simulation = launch(load_ship(name), orders=["hard-a-starboard", "kick ahead"])
    ((ended, text),) = reports(simulation, 60)
    state = simulation.state()
    assert text == "Kick over; engine stopped"
    assert 8 <= ended < 35
    assert state.engines[0].telegraph == 0
    assert swing(state) > 1
    assert 0.05 < state.u_ms < 1.2


def test_a_kick_goes_back_to_her_order_and_gives_way_to_a_new_one(mariner):
    simulation = launch(mariner, speed_kn=3, telegraph="dead slow ahead")
    assert after(simulation, "kick ahead", seconds=5).engines[0].telegraph == 3
    assert after(simulation, "kick ahead", seconds=30).engines[0].telegraph == 1
    assert after(simulation, "kick ahead", "full ahead", seconds=60).engines[0].telegraph == 4
    refused(simulation, "kick ahead", "no kick")


def test_a_thruster_need_not_be_named_where_there_is_no_doubt(ferry):
    simulation = launch(ferry)
    assert simulation.order("bow to starboard half") == "Bow thrust half to starboard"
    assert after(simulation, seconds=30).rot_deg_min > 1
    assert simulation.order("thruster 75% to port") == "Bow thrust three quarters to port"
    assert not any(each.order for each in after(simulation, "stop thrusters").thrusters)


@pytest.mark.parametrize(
    ("order", "name"),
    [("send headline", "head line"), ("head lines", "head line"), ("send out the forward spring", "forward spring")],
)
def test_a_line_is_sent(mariner, quay, order, name):
    assert doings(after(launch(mariner, quay), order, seconds=40)) == {name: "held"}


def test_lines_go_ashore_one_at_a_time_at_each_end_and_slower_from_afar(mariner, quay):
    said = reports(launch(mariner, quay, orders=["make fast fore and aft"]), 150)
    forward = [(time, text) for time, text in said if "forward" in text.lower() or "Head" in text]
    assert [text for _, text in forward] == [
        "Forward spring fast", "Head line fast", "Forward breast line fast", "All fast forward",
    ]  # fmt: skip
    assert [time for time, _ in forward] == pytest.approx([34, 68, 102, 102], abs=1)
    assert {text: time for time, text in said}["All fast aft"] == pytest.approx(102, abs=1)
    far = launch(mariner, quay_to_starboard(mariner, gap_m=30), orders=["send head line"])
    assert reports(far, 80) == [(pytest.approx(61, abs=1), "Head line fast")]


def test_a_line_that_is_let_go_on_its_way_gives_up_its_turn(mariner, quay):
    simulation = launch(mariner, quay, orders=["make fast forward", "let go forward spring"])
    assert reports(simulation, 40) == [(pytest.approx(34, abs=1), "Head line fast")]


def test_a_line_falls_short_if_she_has_gone(mariner, quay):
    simulation = launch(mariner, quay, heading_deg=330, speed_kn=8, east_m=-50, orders=["send stern line"])
    assert [text for _, text in reports(simulation, 80)] == ["Stern line fell short, and is back aboard"]
    assert not simulation.state().lines


@pytest.mark.parametrize(
    ("order", "left"),
    [
        ("single up", {"head line", "forward spring", "aft spring", "stern line"}),
        ("single up fore and aft", {"head line", "forward spring", "aft spring", "stern line"}),
        ("single up to the forward spring", {"forward spring"}),
    ],
)
def test_singling_up_and_letting_go_are_reported(mariner, quay, order, left):
    simulation = launch(mariner, quay, lines=("all lines",), orders=[order])
    assert sorted(text for _, text in reports(simulation, 70)) == ["Singled up aft", "Singled up forward"]
    assert doings(simulation.state()) == dict.fromkeys(left, "held")
    simulation.order("let go forward")
    assert [text for _, text in reports(simulation, 60)][:1] == ["All gone forward"]


def test_the_gear_may_be_left_out_only_when_one_is_in_use(mariner, quay):
    one = launch(mariner, quay, lines=("aft spring",))
    assert doings(after(one, "heave on the spring")) == {"aft spring": "heaving"}
    assert doings(after(one, "stop heaving")) == {"aft spring": "held"}
    assert doings(after(one, "slack away")) == {"aft spring": "slack"}
    two = launch(mariner, quay, lines=("springs",))
    refused(two, "heave on the spring", "Which line")
    refused(two, "let go", "Let go what")
    refused(two, "stop heaving", "Nothing is being hove")
    state = after(two, "slack forward spring", "heave aft spring", "stop heaving")
    assert doings(state) == {"forward spring": "slack", "aft spring": "held"}


def test_a_checked_spring_renders_and_stops_her_where_a_held_one_parts(mariner, quay):
    def surge(order):
        simulation = launch(mariner, quay, speed_kn=3, telegraph="stop", lines=("forward spring",), orders=[order])
        strains = [line.strain for _ in range(70) for line in after(simulation, seconds=2).lines]
        return simulation.state(), max(strains, default=0)

    assert not surge("hold the forward spring")[0].lines
    state, strain = surge("check the forward spring")
    assert strain == pytest.approx(0.25, abs=0.01)
    assert doings(state) == {"forward spring": "checked"}
    assert state.north_m > 10
    assert state.ground_u_ms < 0.1


def test_an_anchor_is_stood_by_walked_out_and_dropped(mariner):
    simulation = launch(mariner, depth_m=20)
    refused(simulation, "let go the anchor", "Which anchor")
    assert not after(simulation, "stand by the port anchor", seconds=10).anchors
    (anchor,) = after(simulation, "walk out the port anchor", seconds=120).anchors
    assert (anchor.side, anchor.doing) == ("port", "aweigh")
    assert 0 < anchor.shackles * SHACKLE < mariner.model.hull.freeboard
    (anchor,) = after(simulation, "let go", seconds=60).anchors
    assert (anchor.side, anchor.doing, anchor.shackles > 4) == ("port", "holding", True)
    after(simulation, "weigh anchor", seconds=60)
    shackles = after(simulation, "stop heaving").anchors[0].shackles
    assert after(simulation, seconds=60).anchors[0].shackles == shackles < anchor.shackles


def test_a_cable_is_walked_back_at_the_speed_of_the_windlass(mariner):
    def metres_in_a_minute(order):
        return after(launch(mariner, depth_m=20), order, seconds=60).anchors[0].shackles * SHACKLE

    assert metres_in_a_minute("walk back the port anchor to 4 shackles") == pytest.approx(9)
    assert metres_in_a_minute("drop the port anchor 4 shackles") == pytest.approx(4 * SHACKLE)


def test_a_cable_is_held_at_a_length_and_hove_short(mariner):
    simulation = launch(mariner, depth_m=20, orders=["let go port anchor 6 shackles"])
    assert after(simulation, "hold at 2 shackles", seconds=60).anchors[0].shackles == 2
    assert after(simulation, "hold at 1 shackle", seconds=20).anchors[0].shackles == 2
    (anchor,) = after(simulation, "heave short", seconds=150).anchors
    assert (anchor.doing, anchor.shackles < 1.6) == ("holding", True)


def test_the_forecastle_reports_the_cable_without_chatter_until_she_is_brought_up(mariner):
    weather = {"current_kn": 1, "current_to_deg": 180, "wind_kn": 15, "gusts_percent": 20}
    simulation = launch(mariner, depth_m=20, weather=weather, orders=["let go port anchor 5 shackles"])
    said = [text for _, text in reports(simulation, 1800)]
    assert said[0] == "Port cable up and down, no weight"
    assert any(text.startswith("Port cable leading 12 o'clock") for text in said)
    assert sum(text.startswith("Brought up to the port anchor: 5 shackles") for text in said) == 1
    assert len(said) <= 10  # in half an hour
    assert simulation.order("how is the cable leading?").endswith("; brought up")


def test_she_is_not_brought_up_while_she_drags(mariner):
    simulation = launch(mariner, depth_m=20, weather={"wind_kn": 45}, orders=["let go port anchor 1.5 shackles"])
    assert not any("Brought up" in text for _, text in reports(simulation, 900))
    assert simulation.order("is she brought up?").endswith("heavy weight; dragging")


def closing(mariner):
    return launch(mariner, quay_to_starboard(mariner, gap_m=60), weather={"current_kn": 0.4, "current_to_deg": 90})


def test_the_distances_are_called_as_she_closes_a_quay(mariner):
    simulation = closing(mariner)
    assert simulation.order("how far off?") == "Forward 60 metres off, aft 60 metres off"
    called = [float(text.split()[1]) for _, text in reports(simulation, 330) if " off" in text]
    assert called == pytest.approx([50, 30, 20, 10, 5, 2], abs=1.1)
    refused(launch(mariner), "how far off?", "no quay")


@pytest.mark.parametrize(
    ("order", "station", "tonnes", "to_deg"),
    [
        ("tug forward push 25", 0, 12.5, 270),
        ("forward tug pull 20 tonnes", 0, 20, 90),
        ("aft tug pull half at 9 o'clock", 1, 25, 270),
        ("aft tug pull straight astern half", 1, 25, 180),
        ("aft tug pull half at 5 o'clock", 1, 25, 150),
        ("aft tug lean on", 1, 5, 270),
    ],
)
def test_a_tug_gives_the_force_that_is_asked_for(order, station, tonnes, to_deg):
    simulation = launch(load_ship("kvlcc2"), setting=TUGS, orders=[order])
    state = after(simulation, seconds=230 if "9 o" in order else 130)
    tug = state.tugs[station]
    assert tug.load_t == pytest.approx(tonnes, rel=0.15)
    assert (tug.load_to_deg - state.heading_deg) % 360 == pytest.approx(to_deg, abs=12)
    assert simulation.vessels[0].environment.tugs[station].bollard_pull == 50 * TONNE_FORCE


def test_tugs_are_ordered_together_or_without_a_name(mariner):
    simulation = launch(mariner, setting=TUGS)
    refused(simulation, "pull minimum", "Which tug")
    refused(simulation, "both tugs pull half ahead", "aft tug cannot pull ahead")
    refused(simulation, "aft tug pull 80 tonnes", "50 tonnes at most")
    assert [tug.order for tug in after(simulation, "both tugs push half").tugs] == [-0.5, -0.5]
    assert [tug.order for tug in after(simulation, "both tugs stop").tugs] == [0, 0]
    assert [tug.order for tug in after(simulation, "let go forward tug", "pull minimum").tugs] == [0, 0.1]
    assert [tug.order for tug in after(simulation, "pull straight astern half").tugs] == [0, 0.5]
    assert not any(tug.fast for tug in after(simulation, "let go tugs").tugs)
    assert [tug.doing for tug in after(simulation, "make fast the tug forward").tugs] == ["making fast", "stopped"]


@pytest.mark.parametrize(
    ("order", "reply"),
    [
        ("two prolonged blasts", "Sound 2 prolonged blasts"),
        ("one prolonged and two short", "Sound 1 prolonged and 2 short blasts"),
        ("1 short blast", "Sound 1 short blast"),
        ("long blast", "Sound prolonged blast"),
    ],
)
def test_a_signal_is_repeated_back(mariner, order, reply):
    assert launch(mariner).order(order) == reply


def test_orders_and_reports_survive_saving_and_do_not_depend_on_the_stride(mariner):
    script = [
        ["port, steer 030", "kick ahead for 8 seconds", "walk back port anchor to 3 shackles"],
        ["nothing to port", "let go starboard anchor 2 shackles"],
        ["make fast fore and aft"],
        ["check the forward spring"],
        ["single up"],
        ["let go fore and aft"],
    ]

    def sailed(stride, *, reloading):
        simulation, spare, entries = closing(mariner), closing(mariner), []
        for orders in script:
            after(simulation, *orders)
            for _ in range(3500 // stride):
                entries += simulation.advance(stride)
                if reloading:
                    spare.restore(json.loads(json.dumps(simulation.save())))
                    simulation, spare = spare, simulation
        return entries, simulation.save()

    entries, saved = sailed(3500, reloading=False)
    assert len(entries) > 12
    assert sailed(175, reloading=True) == sailed(7, reloading=False) == (entries, saved)


def test_a_refused_order_changes_nothing_at_all(mariner, quay):
    """It is not recorded, so a replay would part from the run if it did."""
    dice, simulation, refusals = random.Random(1), launch(mariner, quay), 0
    for order in dice.choices([text for text in PHRASES if "tug" not in text], k=500):
        before = simulation.save()
        try:
            simulation.order(order)
        except OrderRefused:
            refusals += 1
            assert simulation.save() == before, order
        simulation.advance(110)
    assert refusals > 50
