"""How fenders give, what a landing reports, and the quay's cushion."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from sim import load_ship
from sim.base.kernel_records import blank_record
from sim.geo.frames import ship_to_earth
from sim.harbour.structures import BerthFace, fender_stroke
from sim.physics.forces.cushion import cushion_load
from sim.physics.forces.load import Pose
from sim.physics.state import Water
from sim.readings.approach import measure_approach
from tests.validation.close_quarters import land, mole
from tests.yard import feature, harbour, kinetic_energy, launch, quay_to_starboard, sail

ONSHORE = {"wind_kn": 30, "wind_from_deg": 270, "gusts_percent": 0}


def reported(contacts):
    return 1000 * sum(contact.energy_kj for contact in contacts)


@pytest.mark.parametrize("name", ["mariner", "kcs", "kvlcc2"])
@pytest.mark.parametrize("heading", [0, 5])
def test_fenders_give_half_a_metre_keep_her_off_the_wall_and_return_little(name, heading):
    gentle, firm = (land(load_ship(name), speed, heading=heading) for speed in (0.05, 0.15))
    assert firm.give > 0.5
    assert firm.give > 2 * gentle.give
    assert firm.least_gap > 0
    assert max(gentle.rebound, firm.rebound) < 0.35


def test_a_damaging_landing_squashes_them_flat_and_still_does_not_throw_her_off(mariner):
    landing = land(mariner, 0.35)
    assert -0.5 < landing.least_gap < 0
    assert landing.rebound < 0.35


@pytest.mark.parametrize("gap", [0, 0.5])
def test_put_down_inside_the_fenders_reach_she_is_not_pushed_off_and_they_stand_out_once_she_has_left(mariner, gap):
    simulation = launch(mariner, quay_to_starboard(mariner, gap))
    simulation.advance(3000)
    assert simulation.state().east_m == pytest.approx(0, abs=1e-3)
    simulation.live.body.v = -0.1
    simulation.advance(2000)
    simulation.live.body.v, simulation.live.body.r = 0.1, 0
    while not simulation.state().alongside:
        simulation.advance(5)
    state = simulation.state()
    nearest = ship_to_earth(mariner.outline, state.north_m, state.east_m, state.heading_deg)[:, 1].max()
    assert mariner.hull.beam / 2 + gap - nearest == pytest.approx(fender_stroke(mariner.hull.length), abs=0.05)


def test_a_checkpoint_from_before_the_fenders_stood_out_leaves_her_where_she_lay(mariner):
    simulation = launch(mariner, quay_to_starboard(mariner, 30), weather=ONSHORE)
    saved = simulation.save()
    saved["body"] |= {"tick": 5000, "east": 30.01}
    del saved["water"]["standoff"]
    saved["loads"] = [[1.0, 2.0, 3.0]] * 13
    simulation.restore(saved)
    assert (simulation.state().loads["sail"], "cushion" in simulation.state().loads) == ((1, 2, 3), False)
    track = simulation.sail(120)
    assert abs(track["east_m"] - 30).max() < 0.3
    assert simulation.state().alongside


def test_on_the_fenders_the_largest_ship_counts_as_alongside():
    own = load_ship("kvlcc2")
    state = sail(own, quay_to_starboard(own, 3), weather=ONSHORE, seconds=600)
    face = own.hull.beam / 2 + 3
    stand = measure_approach(BerthFace("", (-200, face), (200, face)), state, own.hull.length, own.outline)
    assert state.alongside
    assert -0.3 < stand.nearest_m < 0


@pytest.mark.parametrize("weather", [None, ONSHORE], ids=["calm", "onshore wind"])
def test_a_flat_landing_reports_half_m_v_squared_and_none_of_the_winds_work(mariner, weather):
    landing = land(mariner, 0.08, off=1.2, weather=weather, seconds=12)
    simulation = launch(mariner, depth_m=1.5 * mariner.hull.draught)
    mass = mariner.hull.mass + simulation.live.coefficients.sway_mass
    assert reported(landing.contacts) == pytest.approx(mass * landing.contacts[0].speed_ms ** 2 / 2, rel=0.05)


def eccentric_energy(simulation, contact, heading):
    """½ m v² k² / (k² + a²), with the water's mass, about the centre of both."""
    hull, added = simulation.ship.hull, simulation.live.coefficients
    mass = hull.mass + added.sway_mass
    centre = (hull.mass * hull.lcg + added.coupling_mass) / mass
    gyradius_squared = (hull.yaw_inertia + added.yaw_inertia) / mass - centre**2
    arm = contact.north_m - simulation.state().north_m - centre * math.cos(math.radians(heading))
    return mass * contact.speed_ms**2 / 2 * gyradius_squared / (gyradius_squared + arm**2)


@pytest.mark.parametrize("heading", [6, -6])
@pytest.mark.parametrize("orders", [(), ("bow thrust full to starboard",)])
def test_an_angled_landing_reports_its_eccentric_share_and_none_of_the_thrusters_work(mariner, heading, orders):
    """The point of contact moves a few metres along her side as the rubber gives, which is worth up to a tenth."""
    contact = land(mariner, 0.12, heading=heading, off=1.2, orders=orders, seconds=12).contacts[0]
    by_hand = eccentric_energy(launch(mariner, depth_m=1.5 * mariner.hull.draught), contact, heading)
    assert 1000 * contact.energy_kj == pytest.approx(by_hand, rel=0.1)


def test_sliding_along_the_quay_is_no_part_of_a_landings_energy(mariner):
    def energy(headway):
        simulation = launch(mariner, quay_to_starboard(mariner, 1.2), telegraph="stop")
        simulation.live.body.u, simulation.live.body.v = headway, 0.1
        return reported(entry.contact for entry in simulation.advance(600))

    assert energy(1.0) == pytest.approx(energy(0.0), rel=0.1)


@pytest.mark.parametrize("heading", [0.1, 0.3, 1, 3])
def test_one_end_after_the_other_they_report_no_more_than_she_brought(mariner, heading):
    landing = land(mariner, 0.15, heading=heading, seconds=150)
    assert len({contact.part for contact in landing.contacts}) == 2
    assert 0.5 * landing.energy < reported(landing.contacts) < 1.05 * landing.energy


@pytest.mark.parametrize("north", [-0.3, 0, 0.3])
def test_a_dolphin_that_slides_past_midships_is_not_counted_twice(mariner, north):
    pile = harbour(feature(shapely.Point(north, mariner.hull.beam / 2 + 5.2), "dolphin"))
    simulation = launch(mariner, pile, telegraph="stop")
    simulation.live.body.u, simulation.live.body.v = math.copysign(0.1, north), 0.1
    brought = kinetic_energy(simulation)
    assert reported(entry.contact for entry in simulation.advance(1000)) < brought


def cushioned(mariner, depth_ratio, **quay):
    """The share of her energy that is left at the fenders, over what open water leaves."""

    def speed(where):
        simulation = launch(mariner, where)
        simulation.live.body.v = 0.3
        while simulation.live.body.east < 13.5:
            simulation.advance(5)
        return simulation.live.body.v

    depth = depth_ratio * mariner.hull.draught
    return (speed(mole(mariner.hull.beam / 2 + 15, depth_m=depth, **quay)) / speed(mole(400, depth_m=depth))) ** 2


def test_a_solid_quay_cushions_her_the_more_as_the_water_shoals_and_an_open_one_does_not(mariner):
    shallow, usual, deep = (cushioned(mariner, ratio) for ratio in (1.2, 1.5, 5))
    assert 0.75 < shallow < usual < 0.92 < deep < 1
    assert cushioned(mariner, 1.2, on_piles=True) == pytest.approx(1)
    assert cushioned(mariner, 1.2, kind="dolphin") == pytest.approx(1)


@given(st.floats(0, 1), st.floats(0, 1), st.floats(-2, 2), st.floats(-0.02, 0.02))
def test_the_cushion_only_takes_energy(mariner, fore, aft, v, r):
    water = blank_record(Water)
    water.cushion_fore, water.cushion_aft = fore, aft
    load = cushion_load(mariner.hull, 2e7, water, Pose(0, 0, 1, 0, 1, v, r))
    assert np.dot(load, (1, v, r)) <= 1e-9
