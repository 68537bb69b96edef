"""Tugs in attendance, under their automatic master and by hand."""

import numpy as np
import pytest
import shapely

from sim import OrderRefused
from sim.base.units import TONNE_FORCE
from sim.setting import Tug
from sim.ship.tugs import bollard_pull, tug_of
from tests.validation.tugs import ORDERS, delivery, ship_named, under_random_orders
from tests.validation.tugs_page import DIRECTION_DEG, EXERCISES, FORCE_PERCENT
from tests.yard import cases, feature, harbour, launch, quay_to_starboard, swing

BOTH = {"tugs": (Tug(station="forward", fast=True), Tug(station="aft", making_fast_s=60))}
AFT = {"tugs": (Tug(station="aft", fast=True),)}


def said(entries):
    return [entry.text for entry in entries if entry.vessel == 0]


@pytest.mark.parametrize("tonnes", [0.01, 10, 50, 300])
def test_a_tug_is_sized_from_her_bollard_pull(tonnes):
    tug = tug_of(tonnes * TONNE_FORCE)
    assert bollard_pull(tug) / TONNE_FORCE == pytest.approx(tonnes, rel=0.05)
    assert tug.hull.length == pytest.approx(28 * (tonnes / 70) ** (1 / 3), rel=0.01)


@pytest.mark.parametrize("speed_kn", cases([2, 0, -1.5], 2))
@pytest.mark.parametrize("order", ORDERS)
def test_at_harbour_speeds_she_delivers_what_was_ordered(order, speed_kn):
    found = delivery(order, speed_kn, depth_m=12)
    assert (found.least, found.most) == pytest.approx((1, 1), abs=FORCE_PERCENT / 100)
    assert found.worst_deg < DIRECTION_DEG
    assert not found.reports


@pytest.mark.parametrize("lead", ["astern", "to port quarter", "to starboard"])
def test_an_escort_at_nine_knots_pulls_more_than_her_bollard_pull(lead):
    assert 1 < delivery(f"aft tug pull full {lead}", 9, "kcs").least < 2


def test_she_pushes_less_with_speed_until_it_is_too_fast():
    slow, quick, too_fast = (delivery("forward tug push full", knots, "kcs") for knots in (2, 6, 8))
    assert 0.4 < quick.most < 0.85 * slow.least
    assert (too_fast.most, too_fast.reports) == (0, ["Forward tug: too fast for me"])


def test_she_takes_time_to_go_round_and_then_both_push_the_ship_bodily(mariner):
    simulation = launch(
        mariner, setting=BOTH, orders=["forward tug push half to starboard", "aft tug push half to starboard"]
    )
    simulation.advance(1500)
    assert [(tug.doing, round(tug.load_t)) for tug in simulation.state().tugs] == [("shifting", 0)] * 2
    assert sorted(said(simulation.advance(10_500))) == ["Aft tug in position", "Forward tug in position"]
    state = simulation.state()
    assert state.v_ms > 0.2
    assert abs(swing(state)) < 15
    assert state.loads["tug"][1] == pytest.approx(50 * TONNE_FORCE, rel=0.15)


def test_she_pulls_only_once_fast_and_with_way_on_she_runs_bow_first(mariner):
    simulation = launch(mariner, speed_kn=5, setting=BOTH, orders=["aft tug make fast", "aft tug pull full astern"])
    assert [(entry.tick // 50, entry.text) for entry in simulation.advance(3100)] == [(60, "Aft tug fast")]
    assert simulation.state().loads.get("tug", (0,))[0] > -5 * TONNE_FORCE
    idle = simulation.state("forward")
    assert (abs(swing(idle)) < 10, idle.u_ms) == (True, pytest.approx(simulation.state().u_ms, abs=0.2))


@pytest.mark.parametrize("order", ["pull full to starboard", "push full to port"])
def test_between_the_ship_and_a_quay_there_is_no_room(mariner, order):
    simulation = launch(mariner, quay_to_starboard(mariner, 12), setting=AFT, orders=[f"aft tug {order}"])
    assert said(simulation.advance(6000)) == ["Aft tug: no room"]
    (tug,) = simulation.state().tugs
    assert (tug.doing, round(tug.load_t)) == ("no room", 0)
    assert tug.east_m < 11.6 + 12 - 10


def test_she_shortens_her_line_to_keep_off_a_shoal(mariner):
    shoal = harbour(feature(shapely.box(-500, 66, 500, 300), "depth", depth_m=1))
    simulation = launch(mariner, shoal, setting=AFT, orders=["aft tug pull 10% to starboard"])
    assert said(simulation.advance(3000)) == ["Aft tug in position"]
    assert simulation.state().tugs[0].line_m < 40
    assert simulation.state("aft").ukc_m > 30


@pytest.mark.thorough
@pytest.mark.parametrize("seed", cases(range(5), 0))
@pytest.mark.parametrize("key", cases(EXERCISES, "meeting-in-the-channel"))
def test_under_random_orders_no_tug_is_on_land_or_inside_the_ship(key, seed):
    trouble = under_random_orders(key, seed)
    assert trouble.seconds_on_land == 0
    assert trouble.deepest_m < 1  # the depth of a tug's fender


def test_an_order_takes_her_from_her_master_and_a_refused_one_does_not(mariner):
    simulation = launch(mariner, setting=AFT, orders=["aft tug pull half to starboard"])
    simulation.advance(3000)
    before = simulation.save()
    with pytest.raises(OrderRefused):
        simulation.order("port 80", "aft")
    assert simulation.save() == before
    simulation.order("stop engine", "aft")
    simulation.advance(2000)
    assert simulation.state().tugs[0].load_t < 5
    simulation.order("automatic master", "aft")
    simulation.advance(6000)
    assert simulation.state().tugs[0].load_t == pytest.approx(25, rel=0.15)


@pytest.mark.parametrize(("speed_kn", "girted"), [(6, False), (14, True)])
def test_a_tug_that_sheers_across_her_line_at_speed_is_girted(mariner, speed_kn, girted):
    simulation = launch(mariner, speed_kn=speed_kn, setting=AFT)
    for order in ("full ahead", "steer 045"):
        simulation.order(order, "aft")
    assert any("girted" in text for text in said(simulation.advance(4000))) == girted
    assert simulation.state().tugs[0].fast != girted


def test_a_snatch_parts_the_line_and_a_gentle_start_does_not():
    def run_out(metres):
        simulation = launch(ship_named("kvlcc2"), setting=AFT)
        for order in ("both drives 180", f"towline {metres} metres"):
            simulation.order(order, "aft")
        simulation.advance(4000)
        simulation.order("full ahead", "aft")
        return said(simulation.advance(3000)), simulation.state().tugs[0]

    assert run_out(130)[0] == ["Aft tug's line parted"]
    entries, tug = run_out(40)
    assert (entries, tug.load_t) == ([], pytest.approx(50, rel=0.1))


def test_a_saved_tow_goes_on_bit_for_bit(mariner):
    simulation = launch(
        mariner, speed_kn=2, setting=BOTH, orders=["forward tug pull full to port", "aft tug push half"]
    )
    simulation.advance(3003)
    saved = simulation.save()
    simulation.advance(3000)
    other = launch(mariner, speed_kn=2, setting=BOTH)
    other.restore(saved)
    for ticks in np.diff([0, 1, 8, 700, 3000]):
        other.advance(ticks)
    assert other.save() == simulation.save()
