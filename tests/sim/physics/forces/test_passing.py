"""Two ships under way. Wang's moored ship is in test_harbour_forces.py."""

import math

import numpy as np
import pytest
import shapely

from sim.base.kernel_records import blank_record
from sim.physics.environment import Solid, Whereabouts
from sim.physics.forces.load import Pose
from sim.physics.forces.passing import passing_load
from sim.setting import Traffic
from sim.ship.model import HullModel
from tests.yard import feature, harbour, sail

OWN, OTHER, DEEP = (160.0, 170.0), (200.0, 300.0), 1e5  # length and midship area


def load(own_speed, other_speed, ahead=0.0, abeam=70.0, heading=0.0, depth=14.0):
    hull, other = blank_record(HullModel), blank_record(Solid)
    (hull.length, hull.midship_area), (other.length, other.midship_area) = OWN, OTHER
    at = Whereabouts(ahead, abeam, heading, other_speed)
    return np.array(passing_load(hull, Pose(0, 0, 1, 0, 0, 0, 0), own_speed, depth, other, at))


def felt(ship, other_kn, **start):
    """From a ship abreast of her and heading north."""
    other = Traffic(name="Other", length_m=200, route=((0, 70), (9000 * bool(other_kn), 70)), speed_kn=other_kn or 1)
    state = sail(ship, setting={"traffic": (other,)}, seconds=0.02, **start)
    return state.loads.get("passing", (0, 0, 0))[1]


def water_energy(place, velocity, other_place, other_speed):
    """The part of the water's energy that depends on both ships, in deep water, with each a row of dipoles."""

    def row(size, north, east, heading):
        x = (np.arange(60) + 0.5) / 60 - 0.5
        along, across = np.array([[math.cos(heading), math.sin(heading)], [-math.sin(heading), math.cos(heading)]])
        points = np.add((north, east), np.outer(x * size[0], along))
        return x * size[0], points, size[1] * (1 - 4 * x**2) * size[0] / 60, along, across

    x, ours, our_volumes, along, across = row(OWN, *place)
    _, theirs, volumes, their_along, their_across = row(OTHER, *other_place)
    sideways = velocity[:2] @ across + velocity[2] * x
    dipoles = our_volumes[:, None] * (velocity[:2] @ along * along + 2 * np.outer(sideways, across))
    apart = theirs[:, None] - ours
    distance = np.linalg.norm(apart, axis=2, keepdims=True)
    flow = (3 * apart * (apart * dipoles).sum(2, keepdims=True) / distance**5 - dipoles / distance**3).sum(1) / math.tau
    lengthwise, crosswise = flow @ their_along, flow @ their_across
    return 1025 * volumes @ (-other_speed * lengthwise + lengthwise**2 / 2 + crosswise**2)


def by_lagrange(own_speed, other_speed, ahead, abeam, heading):
    """The load from that energy by Lagrange's equations and finite differences, which share no algebra with ours."""
    velocity, way = np.array([own_speed, 0, 0.0]), other_speed * np.array([math.cos(heading), math.sin(heading), 0])

    def energy(time, shift=0.0, faster=0.0):
        other = np.array([ahead, abeam, heading]) + way * time
        return water_energy(velocity * time + shift, velocity + faster, other, other_speed)

    def force(nudge):
        late, early = (energy(time, faster=nudge) - energy(time, faster=-nudge) for time in (0.01, -0.01))
        return (energy(0, nudge) - energy(0, -nudge) - (late - early) / 0.02) / (2 * nudge.sum())

    return np.array([force(nudge) for nudge in np.diag([1e-2, 1e-2, 1e-4])])


@pytest.mark.parametrize(("ahead", "abeam", "heading"), [(40, 70, 0), (-90, -80, math.pi), (60, 130, 0.7)])
@pytest.mark.parametrize("speeds", [(5, 0), (0, 5), (5, 5), (3, 6)])
def test_the_load_is_that_of_potential_flow(speeds, ahead, abeam, heading):
    """The two keep different terms of the next order, which are small, but for a ship at rest they keep the same."""
    ours, theirs = load(*speeds, ahead, abeam, heading, DEEP), by_lagrange(*speeds, ahead, abeam, heading)
    ours, theirs = ours / (1, 1, 80), theirs / (1, 1, 80)
    assert np.linalg.norm(ours - theirs) < (0.03 if all(speeds) else 0.01) * np.linalg.norm(theirs)


def test_abreast_the_pull_is_half_wangs_in_company_and_half_as_much_again_on_meeting():
    moored, own_share = load(0, 5)[1], load(5, 0)[1]
    assert load(5, 5)[1] - own_share == pytest.approx(0.5 * moored)
    assert load(5, 5, heading=math.pi)[1] - own_share == pytest.approx(1.5 * moored)


def test_a_ship_at_rest_draws_one_that_passes_her_more_when_near_fast_and_in_shallow_water(mariner):
    pull = load(5, 0)[1]
    assert 0 < load(5, 0, abeam=120)[1] < pull < load(5, 0, depth=10)[1]
    assert load(10, 0)[1] == pytest.approx(4 * pull)
    assert pull < load(0, 5)[1]
    assert felt(mariner, 0, speed_kn=10, depth_m=12) > 9810


@pytest.mark.parametrize("charted", [False, True])
def test_a_stream_changes_nothing_but_the_speeds_through_the_water(mariner, charted):
    stream = {"depth_m": 14, "weather": {"current_kn": 3, "current_to_deg": 0}}
    if charted:
        stream = {"where": harbour(feature(shapely.Point(0, 0), "current", current_kn=3, to_deg=0), depth_m=14)}
    assert felt(mariner, 3, **stream) == pytest.approx(0, abs=1e-3)  # both adrift
    assert felt(mariner, 11, speed_kn=5, **stream) == pytest.approx(felt(mariner, 8, speed_kn=5, depth_m=14), rel=1e-3)
    both_moored = felt(mariner, 0, speed_kn=-3, **stream)
    assert both_moored == pytest.approx(felt(mariner, 3, speed_kn=3, depth_m=14), rel=1e-3)


def test_a_ship_dead_ahead_pushes_her_to_neither_side():
    assert load(5, 3, ahead=230, abeam=0)[1:] == pytest.approx((0, 0))
