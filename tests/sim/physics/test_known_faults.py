"""Faults that users of other simulators report. Each has a test here, or beside the part that it concerns."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim.physics.state import FORCES
from sim.ship.hydro.wageningen import open_water
from tests.yard import TANKER, kinetic_energy, launch, sail, ship, swing

MANOEUVRE = ["starboard 20", "half ahead", "bow thrust full to port"]


def test_ten_knots_is_a_mile_in_six_minutes(tanker):
    assert sail(tanker, speed_kn=10, seconds=360).north_m == pytest.approx(1852, rel=1e-4)


def test_a_knot_of_current_carries_her_a_mile_in_an_hour(tanker):
    state = sail(tanker, weather={"current_kn": 1, "current_to_deg": 90}, seconds=3600)
    assert (state.north_m, state.east_m) == pytest.approx((0, 1852), abs=0.01)


def test_bollard_thrust_is_that_of_revolutions_a_second(tanker):
    state = sail(tanker, telegraph="engine 60 rpm ahead", seconds=0.02)
    thrust_coefficient = open_water(0.0, 0.72, 0.55, 4)[0]
    assert state.rpm == pytest.approx(60, abs=0.1)
    assert state.engines[0].thrust_t * 9810 == pytest.approx(thrust_coefficient * 1025 * 1**2 * 6**4, rel=0.01)


def test_moments_are_forces_times_levers_in_metres(tanker):
    loads = sail(tanker, telegraph="slow ahead", orders=["bow thrust full to port", "port 20"], seconds=9).loads
    assert loads["thruster"][2] / loads["thruster"][1] == pytest.approx(80, rel=0.01)
    assert loads["rudder"][2] / loads["rudder"][1] == pytest.approx(-90, rel=0.02)


def test_a_left_handed_ship_turning_to_port_mirrors_a_right_handed_one_turning_to_starboard(tanker):
    twin_sister = ship(propellers=[TANKER["propellers"][0] | {"hand": "left"}])
    one = sail(
        tanker, speed_kn=12, orders=["hard-a-starboard", "bow thrust full to starboard", "slow astern"], seconds=400
    )
    other = sail(
        twin_sister, speed_kn=12, orders=["hard-a-port", "bow thrust full to port", "slow astern"], seconds=400
    )
    assert (one.north_m, one.east_m, one.rudder_deg, one.heel_deg) == pytest.approx(
        (other.north_m, -other.east_m, -other.rudder_deg, -other.heel_deg), abs=1e-6
    )


@pytest.mark.parametrize("heading", [90, 179.9, 180, 271, 359.9, 360])
def test_the_first_heading_only_turns_the_track(tanker, heading):
    def run(turned):
        weather = {"wind_kn": 20, "wind_from_deg": (50 + turned) % 360}
        return sail(tanker, heading_deg=turned, speed_kn=8, orders=MANOEUVRE, weather=weather, seconds=300)

    north, turned = run(0), run(heading)
    place = complex(turned.north_m, turned.east_m) * np.exp(-1j * math.radians(heading))
    assert (place.real, place.imag, swing(turned, heading)) == pytest.approx(
        (north.north_m, north.east_m, swing(north)), abs=1e-5
    )
    assert 0 <= turned.heading_deg < 360


@pytest.mark.parametrize("wind_kn", [0, 20])
def test_a_uniform_current_only_carries_the_track_along(tanker, wind_kn):
    still, carried = (
        sail(
            tanker,
            speed_kn=8,
            orders=MANOEUVRE,
            weather={"wind_kn": wind_kn, "current_kn": knots, "current_to_deg": 90},
            seconds=360,
        )
        for knots in (0, 3)
    )
    assert (carried.north_m, carried.east_m - 555.6) == pytest.approx((still.north_m, still.east_m), abs=1e-4)
    assert (carried.heading_deg, carried.u_ms, carried.v_ms) == pytest.approx(
        (still.heading_deg, still.u_ms, still.v_ms), abs=1e-6
    )


def test_steering_follows_the_flow_and_not_the_thrust(tanker):
    def helm_effect(speed_kn, telegraph):
        turns = [
            sail(tanker, speed_kn=speed_kn, telegraph=telegraph, orders=[helm], seconds=40)
            for helm in ("starboard 20", "port 20")
        ]
        return turns[0].rot_deg_min - turns[1].rot_deg_min

    assert helm_effect(10, "stop") > 1, "the screw drags, yet she answers as with headway"
    assert helm_effect(-5, "stop") < -1, "the screw is pushed ahead, yet she answers as with sternway"
    assert helm_effect(-1, "half ahead") > 1, "the race outruns her sternway"


speeds = st.sampled_from([0.0, 1e-200, -1e-9]) | st.floats(-4, 4)


@given(
    u=speeds,
    v=speeds,
    r=speeds,
    helm=st.sampled_from(["midships", "hard-a-port", "starboard 15"]),
    depth=st.sampled_from([12.5, 16, 500]),
)
def test_with_no_power_any_motion_stays_finite_and_dies_away(tanker, u, v, r, helm, depth):
    simulation = launch(tanker, depth_m=depth, orders=[helm])
    body = simulation.live.body
    body.u, body.v, body.r = u, v, r / 90
    energies = [kinetic_energy(simulation)]
    for _ in range(30):
        simulation.advance(100)
        energies.append(kinetic_energy(simulation))
    assert np.isfinite(energies).all()
    assert (np.diff(energies) <= 1e-9 * energies[0]).all()


def test_at_rest_she_stays_at_rest(tanker):
    state = sail(tanker, orders=["hard-a-port"], seconds=100)
    assert (state.north_m, state.east_m, state.heading_deg, state.rpm) == (0, 0, 0, 0)


def test_she_does_not_speed_up_unpowered_going_astern(tanker):
    track = launch(tanker, speed_kn=-5, telegraph="stop", orders=["port 10"]).sail(900)
    assert (np.diff(track["u_ms"]) > 0).all()
    assert np.hypot(track["u_ms"], track["v_ms"]).max() == -track["u_ms"][0]


def test_the_published_forces_are_those_that_moved_her(tanker):
    simulation = launch(tanker, speed_kn=8, orders=MANOEUVRE, weather={"wind_kn": 30, "wind_from_deg": 70})
    simulation.advance(3003)
    before = kinetic_energy(simulation)
    start = simulation.state()
    simulation.advance(1)
    end = simulation.state()
    motion = np.mean([(s.u_ms, s.v_ms, math.radians(s.rot_deg_min) / 60) for s in (start, end)], axis=0)
    work = np.sum(list(end.loads.values()), axis=0) @ motion * 0.02
    assert set(end.loads) == {"hull", "propeller", "rudder", "thruster", "wind"} <= set(FORCES)
    assert kinetic_energy(simulation) - before == pytest.approx(work, rel=1e-5)
