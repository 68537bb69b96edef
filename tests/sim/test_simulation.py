import json

import pytest

from sim import OrderRefused
from tests.yard import distance, launch, quay_to_starboard, swing

GUSTY = {"wind_kn": 25, "wind_from_deg": 270}


def test_save_step_restore_step_gives_the_same_bits_even_on_the_fenders(mariner):
    simulation = launch(mariner, quay_to_starboard(mariner, 2), weather=GUSTY, orders=["dead slow ahead", "port 5"])
    while not simulation.state().alongside:
        simulation.advance(13)
    saved = json.loads(json.dumps(simulation.save()))
    simulation.advance(3000)
    other = launch(mariner, simulation.harbour)
    other.restore(saved)
    other.advance(3000)
    assert other.save() == simulation.save()


def test_the_size_of_the_strides_changes_no_bit(mariner):
    ends = []
    for stride in (1, 7, 4200):
        simulation = launch(mariner, quay_to_starboard(mariner, 2), weather=GUSTY, orders=["slow astern"])
        entries = [entry for _ in range(4200 // stride) for entry in simulation.advance(stride)]
        ends.append((simulation.save(), entries))
    assert ends[0] == ends[1] == ends[2]
    assert ends[0][1]


@pytest.mark.thorough
def test_gusts_follow_the_seed_and_keep_the_mean(mariner):
    one, again, other = (
        launch(mariner, weather=GUSTY, setting={"seed": seed}).sail(3000)["wind_kn"] for seed in (1, 1, 2)
    )
    assert (one == again).all()
    assert (one != other).all()
    assert one.mean() == pytest.approx(25, rel=0.04)
    assert one.std() == pytest.approx(2.5, rel=0.25)


def test_halving_the_step_moves_a_turning_circle_by_centimetres(mariner):
    ends = []
    for parts in (1, 2):
        simulation = launch(mariner, speed_kn=15, orders=["hard-a-starboard"])
        simulation.step /= parts
        simulation.advance(15000 * parts)
        ends.append(simulation.state())
    assert 0 < distance(ends[0], ends[1].north_m, ends[1].east_m) < 0.1


@pytest.mark.parametrize(
    "order",
    [
        "stern thrust full to port",
        "port engine slow ahead",
        "starboard 50",
        "ease to 30",
        "engine 5 rpm ahead",
        "splice the mainbrace",
    ],
)
def test_a_refused_order_changes_nothing(mariner, order):
    simulation = launch(mariner, speed_kn=5, orders=["port 10"])
    before = simulation.save()
    with pytest.raises(OrderRefused):
        simulation.order(order)
    assert simulation.save() == before


@pytest.mark.parametrize(("start", "course"), [(350, 20), (10, 340), (170, 200)])
def test_the_helmsman_takes_the_short_way_and_settles(tanker, start, course):
    track = launch(tanker, heading_deg=start, speed_kn=10, orders=[f"steer {course:03}"], weather=GUSTY).sail(700)
    errors = abs((track["heading_deg"] - course + 180) % 360 - 180)
    assert errors.max() < 30.5
    assert errors[-120:].max() < 1


def test_steady_as_she_goes_checks_the_swing_and_comes_back(mariner):
    simulation = launch(mariner, speed_kn=12, orders=["starboard 20"])
    simulation.advance(3000)
    heading = simulation.state().heading_deg
    simulation.order("steady as she goes")
    simulation.advance(15000)
    assert abs(swing(simulation.state(), heading)) < 0.7


def test_the_helmsman_holds_a_rate_of_turn(mariner):
    track = launch(mariner, speed_kn=12, orders=["rate of turn 15 to port"]).sail(500)
    assert track["rot_deg_min"][-60:] == pytest.approx(-15, abs=0.5)
