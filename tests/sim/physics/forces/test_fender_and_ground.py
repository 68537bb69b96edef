import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from sim.geo.frames import ship_to_earth
from tests.yard import feature, harbour, kinetic_energy, launch, quay_to_starboard, sail, swing


@pytest.fixture(scope="module")
def quay(mariner):
    return quay_to_starboard(mariner, 0.05)


def drifting(simulation, u=0.0, v=0.0, r=0.0):
    body = simulation.live.body
    body.u, body.v, body.r = u, v, r
    return simulation


def test_a_landing_reports_its_speed_and_the_energy_that_she_lost(mariner, quay):
    simulation = drifting(launch(mariner, quay), v=0.2)
    before, least, contacts = kinetic_energy(simulation), np.inf, []
    for _ in range(500):
        contacts += [entry.contact for entry in simulation.advance(1)]
        least = min(least, kinetic_energy(simulation))
    assert {contact.part for contact in contacts} == {"starboard bow", "starboard quarter"}
    assert [(c.against, c.speed_ms, c.angle_deg) for c in contacts] == [
        ("the quay", pytest.approx(0.2, abs=0.005), pytest.approx(0, abs=0.1))
    ] * 2
    assert sum(contact.energy_kj for contact in contacts) * 1000 == pytest.approx(before - least, rel=0.02)


@settings(max_examples=25)
@given(heading=st.floats(0, 360), u=st.floats(-3, 8), v=st.floats(-1.5, 1.5), r=st.floats(-0.01, 0.01))
def test_contact_never_adds_energy(mariner, quay, heading, u, v, r):
    reach = ship_to_earth(mariner.outline, 0, 0, heading)[:, 1].max()
    simulation = drifting(launch(mariner, quay, heading_deg=heading, east_m=11.5 - reach), u, v, r)
    first = kinetic_energy(simulation)
    for _ in range(100):
        simulation.advance(20)
        assert kinetic_energy(simulation) <= first * (1 + 1e-9) + 1e-6  # a microjoule, for rounding in a ship at rest


def test_an_onshore_wind_holds_her_quietly_on_the_fenders(mariner, quay):
    state = sail(mariner, quay, weather={"wind_kn": 25, "wind_from_deg": 270, "gusts_percent": 0}, seconds=300)
    assert state.alongside
    assert 0.05 < state.east_m < 0.15
    assert state.loads["fender"][1] == pytest.approx(-state.loads["wind"][1], rel=0.01)


def test_she_slides_along_the_quay_against_its_friction(mariner, quay):
    weather = {"wind_kn": 20, "wind_from_deg": 270, "gusts_percent": 0}
    state = sail(mariner, quay, weather=weather, telegraph="slow ahead", seconds=120)
    assert state.north_m > 20
    assert state.loads["fender"][0] == pytest.approx(0.25 * state.loads["fender"][1], rel=0.05)


def test_she_pivots_on_a_dolphin(mariner):
    dolphin = harbour(feature(shapely.Point(-25, 16), "dolphin", name="No. 1", radius_m=4))
    simulation = drifting(launch(mariner, dolphin), v=0.25)
    entries = simulation.advance(3000)
    assert (entries[0].contact.against, entries[0].contact.part) == ("No. 1", "starboard quarter")
    assert swing(simulation.state()) > 1


@pytest.mark.parametrize("heading", [0, 25, 60])
@pytest.mark.parametrize("pier", [shapely.box(200, -900, 200.4, 900), shapely.LineString([(200, -900), (200, 900)])])
def test_she_never_passes_through_a_thin_pier_even_at_full_speed(mariner, pier, heading):
    track = launch(
        mariner, harbour(feature(pier, "quay")), heading_deg=heading, speed_kn=25, telegraph="full ahead"
    ).sail(120)
    farthest = max(
        ship_to_earth(mariner.outline, *fix)[:, 0].max()
        for fix in zip(track["north_m"], track["east_m"], track["heading_deg"], strict=True)
    )
    assert 200 < farthest < 208


def test_hitting_a_buoy_is_reported_once_and_does_not_stop_her(mariner):
    simulation = launch(mariner, harbour(feature(shapely.Point(200, 5), "buoy", name="No. 3")), speed_kn=8)
    assert [(entry.kind, entry.text) for entry in simulation.advance(5000)] == [("collision", "Hit No. 3")]
    assert simulation.state().north_m > 400


def test_a_shoal_under_one_bilge_stops_and_slews_her(mariner):
    shoal = harbour(feature(shapely.box(150, 7, 900, 300), "depth", depth_m=6.9), depth_m=30)
    simulation = launch(mariner, shoal, speed_kn=5, telegraph="stop")
    entries = simulation.advance(12000)
    state = simulation.state()
    assert entries[0].kind == "grounding"
    assert state.aground
    assert abs(state.u_ms) < 0.01
    assert swing(state) > 1


def test_a_light_touch_can_be_backed_off_and_a_hard_one_cannot(mariner):
    beach = harbour(
        *(
            feature(shapely.LineString([(n, -400), (n, 400)]), "contour", depth_m=d)
            for n, d in ((-600, 14), (60, 9), (700, 0))
        )
    )

    def still_aground(speed_kn):
        simulation = launch(mariner, beach, speed_kn=speed_kn, telegraph="stop", north_m=90)
        simulation.advance(20000)
        assert simulation.state().aground
        simulation.order("full astern")
        simulation.advance(9000)
        return simulation.state().aground

    assert not still_aground(1.0)
    assert still_aground(10)
