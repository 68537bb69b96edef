import pytest

from sim import OrderRefused, load_ship
from sim.base.units import TONNE_FORCE
from tests.yard import launch


def let_go(ship, knots, order="let go both anchors 4 shackles", seconds=400):
    simulation = launch(ship, depth_m=1.6 * ship.hull.draught, speed_kn=knots, telegraph="stop", orders=[order])
    return simulation, [entry.text for entry in simulation.advance(50 * seconds)]


def harm(said):
    return max(
        (grade for grade, word in enumerate(("slipping", "burnt", "parted"), 1) if word in " ".join(said)), default=0
    )


def test_the_cable_has_the_strength_of_its_size_and_the_brake_45_percent_of_that(mariner):
    tackle = mariner.model.tackle
    diameter = (tackle.chain_weight / (0.87 * 9.81 * 0.0219)) ** 0.5
    assert 54 < diameter < 68
    assert 490e6 * 0.6 < tackle.chain_strength / (2 * 0.785e-6 * diameter**2) < 490e6  # two bars of grade 2 steel
    assert tackle.brake_holding == pytest.approx(0.45 * tackle.chain_strength)


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["coastal-tanker", "mariner", "kvlcc2"])
@pytest.mark.parametrize("shackles", [2, 6])
def test_the_harm_grows_with_speed_from_none_at_three_knots(name, shackles):
    own = load_ship(name)
    harms = [harm(let_go(own, knots, f"let go both anchors {shackles} shackles")[1]) for knots in (1, 3, 7, 9, 12, 16)]
    assert harms == sorted(harms)
    assert harms[:2] == [0, 0]
    assert harms[4] >= 2
    assert harms[5] == 3


def test_the_pull_is_never_more_than_the_brake_holds_until_the_cable_has_run_out(mariner):
    simulation, _ = let_go(mariner, 12, "let go port anchor 3 shackles", seconds=0)
    pulls = []
    while (anchor := simulation.state().anchors[0]).brake != "burnt out":
        pulls.append(anchor.load_t * TONNE_FORCE)
        simulation.advance(1)
    assert max(pulls) == pytest.approx(mariner.model.tackle.brake_holding, rel=0.01)
    assert anchor.shackles > 3.3
    with pytest.raises(OrderRefused, match="nothing will stop the cable"):
        simulation.order("hold port anchor")


def test_a_lost_anchor_is_reported_holds_nothing_and_leaves_the_other_to_obey(mariner):
    simulation, said = let_go(mariner, 14, "let go port anchor 4 shackles", seconds=120)
    assert [text for text in said if "dragging" not in text and "weight" not in text] == [
        "Port windlass brake slipping",
        "Port windlass brake burnt out; the cable is running",
        "Port cable parted; the anchor is lost",
    ]
    state = simulation.state()
    assert [(anchor.side, anchor.doing, anchor.load_t) for anchor in state.anchors] == [("port", "lost", 0)]
    assert "anchor" not in state.loads
    assert state.u_ms > 3
    for verb in ("let go", "veer", "heave", "hold"):
        with pytest.raises(OrderRefused, match="port anchor is lost"):
            simulation.order(f"{verb} port anchor")
    assert simulation.order("let go both anchors").startswith("Let go starboard anchor")


def test_after_a_burnt_brake_the_anchor_can_be_weighed_but_not_used_again(mariner):
    simulation, said = let_go(mariner, 10, seconds=900)
    assert harm(said) == 2
    simulation.order("heave both anchors")
    assert "Port anchor aweigh" in [entry.text for entry in simulation.advance(200_000)]
    with pytest.raises(OrderRefused, match="burnt out"):
        simulation.order("let go port anchor")


@pytest.mark.parametrize("knots", [1, 2, 3])
def test_an_anchor_can_be_dredged_for_a_quarter_of_an_hour(mariner, knots):
    simulation, _ = let_go(mariner, knots, "let go port anchor 1.5 shackles", seconds=0)
    for _ in range(900):
        simulation.live.body.u = knots * 0.5144
        assert harm(entry.text for entry in simulation.advance(50)) == 0
    anchor = simulation.state().anchors[0]
    assert (anchor.doing, anchor.shackles) == ("dragging", pytest.approx(1.5))
    assert 2 < anchor.load_t < 30  # more than it takes to slide its own weight, and less than her engine gives
