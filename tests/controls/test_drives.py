"""Drives and twin rudders, from a key or a lever to the ship."""

import pytest

from controls.azimuth import ORDER_INTERVAL_S, STOP, DriveOrders, Push
from controls.levers import Levers
from sim import load_ship
from sim.setting import Tug
from tests.yard import launch, ship


@pytest.fixture(scope="module")
def tug():
    return load_ship("asd-tug")


def tap(simulation, *actions, together=False):
    levers, before = Levers(), simulation.state()  # the taps come before the server has answered
    for action in actions:
        for order in levers.orders_for(action, simulation.ship, before, 0, together=together):
            simulation.order(order)
    simulation.advance(1)
    return simulation.state()


def pointing(state):
    return [round(engine.drive_order_deg) for engine in state.engines]


def test_keys_turn_each_drive_right_round_and_the_helm_gathers_them(tug):
    sailing = launch(tug)
    assert pointing(tap(sailing, *["port_drive_right"] * 13, "starboard_drive_left")) == [-165, -15]
    assert pointing(tap(sailing, "port_drive_centre")) == [0, -15]
    assert pointing(tap(sailing, "port_drive_right", "starboard_drive_right", together=True)) == [30, 30]
    state = tap(sailing, "helm_starboard", "ahead")
    assert (pointing(state), [engine.telegraph for engine in state.engines]) == ([-5, -5], [1, 1])


def test_the_keys_of_either_side_turn_a_single_drive():
    single = launch(ship(propellers=[{"diameter_m": 5, "steerable": True}], rudders=[]))
    assert pointing(tap(single, "port_drive_left", "starboard_drive_left")) == [-30]


def test_the_same_keys_split_twin_rudders():
    ferry = launch(load_ship("ferry"), orders=["starboard 10"])
    state = tap(ferry, "port_drive_centre", "port_drive_left", "starboard_drive_right")
    assert [round(rudder.order_deg) for rudder in state.rudders] == [-5, 15]
    assert not tap(ferry, "midships").rudders


def test_a_lever_swept_about_gives_few_orders_and_ends_where_the_hand_did(tug):
    sailing, lever, given = launch(tug), DriveOrders(), []
    for frame in range(120):
        if frame <= 60:
            lever.move(-1, Push(frame * 2, 40 + frame))
        for order in lever.due_orders(tug, sailing.state(), frame / 60):
            given.append(sailing.order(order))
    assert len(given) <= 2 * (1 / ORDER_INTERVAL_S + 1)
    assert given[-2:] == ["Port drive 120 to starboard", "Port engine 100% ahead"]


def test_a_lever_repeats_only_what_something_else_has_changed(tug):
    sailing, lever = launch(tug), DriveOrders()

    def move(push, now):
        lever.move(1, push)
        return [sailing.order(order) for order in lever.due_orders(tug, sailing.state(), now)]

    move(Push(90, 50), 0)
    assert move(Push(90, 60), 1) == ["Starboard engine 60% ahead"]
    tap(sailing, "midships")
    assert move(Push(90, 60), 2) == ["Starboard drive 90 to starboard"]
    assert move(STOP, 3) == ["Starboard engine stop"]


def test_from_a_tugs_own_bridge_the_tug_keys_work_only_her_towline(tanker, tug):
    towed = launch(tanker, setting={"tugs": (Tug(station="forward"), Tug(station="aft", fast=True))})

    def orders(action):
        return Levers().orders_for(action, tug, towed.state(2), 0)

    assert orders("forward_tug_port") == orders("aft_tug_starboard") == orders("aft_tug_stop") == []
    assert orders("forward_tug_line") == orders("aft_tug_line") == ["let go towline"]
    assert towed.order(*orders("automatic_master"), to=2) == "The automatic master has her"
