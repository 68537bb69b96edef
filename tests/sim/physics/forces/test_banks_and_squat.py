import math

import numpy as np
import pytest
import shapely

from sim.physics.forces.squat import channel_factor
from tests.validation import close_quarters as trials
from tests.validation.close_quarters import bank_force, channel, mole, squat_factor
from tests.yard import feature, harbour, launch, quay_to_starboard, sail, ship


@pytest.mark.thorough
@pytest.mark.parametrize("heading", [0, 340, 200])
@pytest.mark.parametrize(
    "wall",
    [{"thickness": 15}, {"thickness": 0.3}, {"thickness": 0}, {"thickness": 5, "kind": "depth"}],
    ids=["mole", "sheet piles", "line", "training wall"],
)
def test_a_thin_wall_pulls_less_with_every_metre_and_fades_to_nothing(mariner, wall, heading):
    if wall.get("kind") == "depth":
        where = harbour(feature(shapely.box(-600, 0, 600, 5), "depth", depth_m=1), depth_m=12)
    else:
        where = mole(0, **wall)
    offs = np.arange(42.0, 145.0)
    pull = np.array([abs(bank_force(mariner, where, east_m=-off, heading_deg=heading, speed_kn=8)[0]) for off in offs])
    assert (np.diff(pull)[pull[1:] > 0] < 0).all()
    assert pull[offs < 4 * mariner.hull.beam].all()
    assert pull[-1] == 0
    # Going as 1 / distance it would lose 1 / 42 in the first metre; her nearer end may lose twice that.
    assert abs(np.diff(pull)).max() < 2 / 42 * pull[0]
    assert pull[pull > 0][-1] < 0.002 * pull[0]


def test_a_wall_pulls_the_same_however_thick_and_whichever_way_it_runs(mariner):
    solid = bank_force(mariner, mole(40, 400), speed_kn=8)
    assert bank_force(mariner, mole(40, 0), speed_kn=8) == pytest.approx(solid, rel=1e-4)
    turned = shapely.affinity.rotate(shapely.box(-600, 40, 600, 40.3), 37, origin=(0, 0))
    aslant = bank_force(mariner, harbour(feature(turned, "quay"), depth_m=12), heading_deg=37, speed_kn=8)
    assert aslant == pytest.approx(solid, rel=1e-3)


@pytest.mark.thorough
def test_the_pull_comes_on_over_her_length_as_she_passes_a_mole_head(mariner):
    where = mole(40)
    pull = np.array([bank_force(mariner, where, north_m=north, speed_kn=8)[0] for north in range(-700, -500, 2)])
    assert (pull[0], pull[50] / pull[-1]) == (0, pytest.approx(0.5, abs=0.05))
    assert abs(np.diff(pull)).max() < 0.05 * pull[-1]


def test_the_water_goes_under_a_quay_on_piles_and_round_a_dolphin(mariner):
    assert not bank_force(mariner, mole(30, on_piles=True), speed_kn=8).any()
    assert not bank_force(mariner, harbour(feature(shapely.Point(0, 30), "dolphin")), speed_kn=8).any()


@pytest.mark.parametrize("gap", trials.FLANDERS_GAPS)
@pytest.mark.parametrize("depth_ratio", trials.FLANDERS)
def test_force_and_moment_are_those_of_the_flanders_tests(depth_ratio, gap):
    """Their law of distance and Norrbin's differ by 12 % between these gaps; the depth's fit may miss by 8 %."""
    ours, theirs = trials.against_flanders(depth_ratio, gap)
    assert ours == pytest.approx(theirs, rel=0.2)


def test_alongside_a_quay_the_pull_is_nothing_at_rest_and_a_part_of_the_flows_pressure_at_two_knots(mariner):
    hull, quay = mariner.hull, quay_to_starboard(mariner, 1.5, depth_m=9)
    assert not bank_force(mariner, quay).any()
    one, two = (bank_force(mariner, quay, speed_kn=knots)[0] for knots in (1, 2))
    stagnation = 0.5 * 1025 * 1.029**2 * hull.length * hull.draught
    assert 0.05 * stagnation < two < 0.4 * stagnation  # water sped up by 2.5 to 20 % along one side
    assert two == pytest.approx(4 * one, rel=0.01)


def test_moored_in_a_two_knot_stream_she_stays_alongside(mariner):
    stream = {"current_kn": 2, "current_to_deg": 180}
    quay = quay_to_starboard(mariner, 1.2, depth_m=9)
    state = sail(mariner, quay, weather=stream, speed_kn=2, telegraph="stop", lines=("all lines",), seconds=900)
    assert state.alongside
    assert abs(state.east_m) < 1
    assert max(line.strain for line in state.lines) < 0.3


@pytest.mark.parametrize(("blockage", "by_hand"), [(0.02, 1), (0.04, 1.058), (0.1, 1.505), (0.25, 2.6225)])
def test_squat_in_a_canal_is_huuskas(mariner, tanker, blockage, by_hand):
    for own in (mariner, tanker):
        assert squat_factor(own, channel(own, blockage, 1)) == pytest.approx(by_hand, rel=0.005)


@pytest.mark.parametrize(("height", "k1"), trials.K1_AT_ONE_SIXTH.items())
def test_squat_in_a_trench_is_huuskas(mariner, height, k1):
    """The mesh places each side to a metre or two in 55."""
    assert squat_factor(mariner, channel(mariner, 1 / 6, height)) == pytest.approx(7.45 / 6 / k1 + 0.76, rel=0.02)


def test_the_canals_section_counts_and_not_her_place_in_it(mariner):
    canal = channel(mariner, 0.07, 1)
    assert squat_factor(mariner, canal, east_m=100) == pytest.approx(squat_factor(mariner, canal), rel=1e-3)
    assert squat_factor(mariner, mole(30, depth_m=1.25 * mariner.hull.draught)) == pytest.approx(1)


def test_huuskas_factor_has_no_steps_and_grows_with_the_banks():
    grid = np.array([[channel_factor(s, h) for h in np.linspace(0, 1, 101)] for s in np.linspace(0, 0.25, 101)])
    assert (grid[:, 0] == 1).all()
    assert (np.diff(grid, axis=1) >= 0).all()
    assert max(abs(np.diff(grid, axis=axis)).max() for axis in (0, 1)) < 0.1
    assert math.isfinite(channel_factor(5.0, 1.0))


@pytest.mark.parametrize("block", [0.6, 0.7, 0.82])
@pytest.mark.parametrize("trim", [-1.0, 1.0])
def test_a_trimmed_ship_squats_most_at_her_deeper_end_and_as_much_as_on_an_even_keel(block, trim):
    def under_way(by_the_stern):
        hull = {"draught_fore_m": 11 - by_the_stern / 2, "draught_aft_m": 11 + by_the_stern / 2}
        own = ship(hull=hull | {"volume_m3": block * 180 * 32 * 11})
        return launch(own, depth_m=15, speed_kn=9).state()

    state = under_way(trim)
    deeper, higher = (state.squat_stern_m, state.squat_bow_m)[:: int(trim)]
    assert deeper == pytest.approx(under_way(0).squat_m)
    assert higher < 0.95 * deeper
    assert state.ukc_m == pytest.approx(3.5 - deeper, abs=1e-3)
