"""Hulls against each other, against marks and under bridges; and what couples them conserves what it should."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import Start
from sim.geo.frames import ship_to_earth
from sim.setting import OtherShip, Tide, Traffic, Tug
from tests.yard import feature, harbour, kinetic_energy, launch

STOPPED = {"telegraph": "stop"}


def with_other(own, ship="mariner", own_kn=0, **start):
    other = OtherShip(name="Other", ship=ship, start=Start(**start, **STOPPED))
    return launch(own, setting={"ships": (other,)}, speed_kn=own_kn, **STOPPED)


def energy(simulation):
    return sum(kinetic_energy(vessel) for vessel in simulation.vessels)


def on_earth(state, name):
    """A force, and its moment about the origin."""
    surge, sway, yaw = state.loads.get(name, (0, 0, 0))
    north, east = ship_to_earth(np.array([surge, sway]), 0, 0, state.heading_deg)
    return np.array([north, east, yaw + state.north_m * east - state.east_m * north])


def test_a_ship_that_is_rammed_is_pushed_and_both_log_the_blow(mariner):
    simulation = with_other(mariner, own_kn=4, north_m=100, heading_deg=90)
    entries = simulation.advance(3000)
    assert [(entry.vessel, entry.kind, entry.contact.against) for entry in entries] == [
        (0, "collision", "Other"), (1, "collision", "Mariner"),
    ]  # fmt: skip
    blow, hull, added = entries[0].contact, mariner.hull, simulation.live.coefficients
    reduced = 1 / (1 / (hull.mass + added.surge_mass) + 1 / (hull.mass + added.sway_mass))
    assert blow.speed_ms == pytest.approx(2.05, abs=0.06)
    assert blow.energy_kj == pytest.approx(reduced * blow.speed_ms**2 / 2000, rel=0.03)
    own, other = simulation.state(), simulation.state("Other")
    assert other.north_m - own.north_m > mariner.outline[0, 0] + hull.beam / 2 - 3
    assert other.north_m > 115


@settings(max_examples=20)
@given(
    ship=st.sampled_from(["mariner", "asd-tug", "kvlcc2"]), heading=st.floats(0, 360), east=st.floats(-15, 15),
    knots=st.floats(0.5, 14),
)  # fmt: skip
def test_no_collision_gains_energy_and_neither_passes_through(mariner, ship, heading, east, knots):
    probe = with_other(mariner, ship, north_m=1000, east_m=east, heading_deg=heading).vessel(1).ship
    stern = ship_to_earth(probe.outline, 0, 0, heading)[:, 0].min()
    simulation = with_other(mariner, ship, knots, north_m=90 - stern, east_m=east, heading_deg=heading)
    first = energy(simulation)
    for _ in range(60):
        simulation.advance(25)
        assert energy(simulation) <= first
        states = [simulation.state(vessel) for vessel in (0, 1)]
        a, b = (
            shapely.Polygon(ship_to_earth(own.outline, s.north_m, s.east_m, s.heading_deg))
            for own, s in zip((mariner, probe), states, strict=True)
        )
        assert not a.contains(b.centroid)
        assert not b.contains(a.centroid)


def test_hulls_and_the_water_between_them_act_equally_and_oppositely(mariner):
    simulation, greatest = with_other(mariner, "kcs", 6, north_m=200, east_m=55, heading_deg=205, speed_kn=4), {}
    simulation.advance(1)
    for _ in range(60):
        simulation.advance(50)  # to just after the water's forces are found, which are then held for a second
        for name, parts in (("ship", 3), ("passing", 2)):
            own, other = (on_earth(simulation.state(vessel), name)[:parts] for vessel in (0, 1))
            size = math.hypot(*own[:2])
            greatest[name] = max(greatest.get(name, 0), size)
            assert (np.abs(own + other) <= 0.02 * size * np.array([1, 1, 200])[:parts] + 1e-6).all()
    assert greatest["ship"] > 1e6
    assert greatest["passing"] > 1e4


@pytest.mark.parametrize("speed", [0.3, 1.0, 2.0])
def test_a_towline_gives_back_less_than_it_took(mariner, speed):
    simulation = launch(mariner, setting={"tugs": (Tug(station="aft", fast=True),)}, **STOPPED)
    simulation.order("stop engine", "aft")
    simulation.vessel("aft").live.body.u = -speed
    first, strains = energy(simulation), []
    for _ in range(300):
        simulation.advance(10)
        assert energy(simulation) <= first
        own, tug = (on_earth(simulation.state(vessel), "tug") for vessel in (0, 1))
        assert (own + tug)[:2] == pytest.approx((0, 0), abs=1e-3 * math.hypot(*own[:2]) + 1e-6)
        strains.append(simulation.state().tugs[0].strain)
    assert max(strains) > 0.1 * speed
    assert energy(simulation) < 0.5 * first


def test_scripted_traffic_is_solid_and_keeps_its_place(mariner):
    moored = Traffic(name="Petrel", route=((110, 0),), heading_deg=90)
    simulation = launch(mariner, setting={"traffic": (moored,)}, speed_kn=3, **STOPPED)
    (entry,) = simulation.advance(3000)
    assert entry.text.startswith("Collision with Petrel at 1.5")
    assert simulation.state().north_m < 110 - 84 - 9
    assert abs(simulation.state().u_ms) < 0.5


def test_a_beacon_stops_her_and_a_buoy_is_pushed_aside(mariner):
    def run_down(kind, east):
        where = harbour(feature(shapely.Point(100, east), kind, name="No. 3"))
        simulation = launch(mariner, where, speed_kn=2, **STOPPED)
        return simulation.advance(4000), simulation.state()

    entries, state = run_down("beacon", 0)
    assert (entries[0].kind, max(entry.contact.speed_ms for entry in entries)) == (
        "collision",
        pytest.approx(1, abs=0.15),
    )
    assert state.north_m < 25
    entries, state = run_down("buoy", 0.5)
    assert [entry.text for entry in entries] == ["Hit No. 3"]
    assert state.north_m > 70
    assert state.buoys[0].east_m > mariner.hull.beam / 2


@pytest.mark.parametrize(("spare", "tide", "stopped"), [(1, 0, False), (-1, 0, True), (1, 2, True)])
def test_a_bridge_stops_a_ship_that_is_too_tall(mariner, spare, tide, stopped):
    span = feature(
        shapely.LineString([(100, -200), (100, 200)]), "bridge", clearance_m=mariner.hull.air_draught + spare
    )
    simulation = launch(mariner, harbour(span), speed_kn=4, setting={"tide": Tide(height_m=tide)})
    entries = simulation.advance(3000)
    assert (simulation.state().north_m < 30) == stopped
    assert {entry.kind for entry in entries} == ({"collision"} if stopped else set())


def test_a_ship_far_off_changes_nothing(mariner):
    alone, in_company = launch(mariner, speed_kn=8, **STOPPED), with_other(mariner, "ferry", 8, east_m=9000)
    for simulation in (alone, in_company):
        simulation.order("port 20")
        simulation.advance(5003)
    assert alone.save()["body"] == in_company.save()["body"]
