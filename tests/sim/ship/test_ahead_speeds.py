import pytest

from sim import InputError, load_ship
from sim.base.units import KNOT
from sim.studies import trials
from sim.studies.trials import TrialConditions
from tests.yard import launch, sail, ship

ORDERS = ("dead slow ahead", "slow ahead", "half ahead", "full ahead", "full sea speed")
CARD = {"ahead_kn": [5, 7, 9.5, 11.5]}
BOTH = CARD | {"ahead_rpm": [33, 50, 72, 90]}
PITCHED = [{"controllable_pitch": True}]
PLANTS = {
    "speeds alone": {"engine": CARD},
    "speeds and rpm": {"engine": BOTH},
    "speeds and rpm, with no service rpm": {"engine": BOTH, "service": {"rpm": None}, "propellers": [{}]},
    "an engine that cannot turn slowly enough": {"engine": CARD | {"min_rpm": 42}},
    "speeds and rpm out of step": {"engine": CARD | {"ahead_rpm": [33, 50, 72, 106]}},
    "twin screws": {"engine": BOTH, "propellers": [{}, {}], "rudders": [{}, {}]},
    "controllable": {"engine": CARD, "propellers": PITCHED},
    "twin controllable": {"engine": CARD | {"ahead_rpm": [110] * 4}, "propellers": 2 * PITCHED, "rudders": [{}, {}]},
    "in ballast": {"engine": BOTH, "hull": {"draught_m": 5, "design_draught_m": 11, "volume_m3": 21000}},
}


@pytest.mark.thorough
@pytest.mark.parametrize("plant", PLANTS)
def test_she_makes_each_speed_of_her_card(plant):
    own = ship(**PLANTS[plant])
    simulation, states = launch(own, speed_kn=3), []
    simulation.step = 0.2  # only the speed at which she settles matters
    for order in ORDERS:
        simulation.order(order)
        simulation.order("steer 000")
        simulation.advance(5 * 6000)
        states.append(simulation.state())
    assert [state.u_ms / KNOT for state in states] == pytest.approx([*CARD["ahead_kn"], 14.5], abs=0.2)
    if revs := PLANTS[plant]["engine"].get("ahead_rpm"):
        assert [state.rpm for state in states[:4]] == pytest.approx(revs, abs=0.5)


def test_faster_marks_need_more_revolutions_and_leave_her_resistance_alone(tanker):
    slow, fast = ship(engine=CARD), ship(engine={"ahead_kn": [6, 8, 11, 14.5]})
    assert all(a < b for a, b in zip(slow.telegraph[5:], fast.telegraph[5:], strict=True))
    assert (slow.model.viscous_drag == tanker.model.viscous_drag).all()
    assert (slow.has_sea_speed, fast.has_sea_speed) == (True, False)


@pytest.mark.parametrize("words", ["full sea speed", "Sea speed", "full away", "navigation full", "nav full ahead"])
def test_full_sea_speed_lies_beyond_full_ahead_where_she_has_one(words, tanker):
    simulation = launch(ship(engine=CARD))
    assert simulation.order(words) == "Full sea speed"
    assert (simulation.state().engines[0].telegraph, simulation.state().engines[0].setting) == (4, 1)
    assert launch(tanker).order(words) == "Full ahead"


def test_one_side_can_be_rung_full_away():
    simulation = launch(ship(**PLANTS["twin screws"]))
    assert simulation.order("port engine full away") == "Port engine full sea speed"
    assert [engine.setting for engine in simulation.state().engines] == [1, 0]


def test_a_share_is_of_full_ahead_and_rpm_may_be_ordered_up_to_sea_speed():
    own = ship(engine=BOTH)
    assert sail(own, telegraph="engine 100% ahead", seconds=1).rpm == pytest.approx(90, abs=0.5)
    assert launch(own).order("engine 110 rpm") == "110 rpm ahead"


@pytest.mark.parametrize("name", ["kcs", "car-carrier"])
def test_she_can_start_and_run_trials_at_service_speed(name):
    own = load_ship(name)
    knots = own.description.service.speed_kn
    assert own.has_sea_speed
    for telegraph in ("", "full sea speed"):
        assert sail(own, speed_kn=knots, telegraph=telegraph, seconds=600).u_ms / KNOT == pytest.approx(knots, abs=0.1)
    assert trials.crash_stop(own, TrialConditions(rough=True)).figures["speed_kn"] == pytest.approx(knots)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"engine": {"ahead_kn": [5, 9, 7, 11]}}, "ahead_kn: must rise"),
        ({"engine": {"ahead_kn": [5, 7, 9]}}, "ahead_kn: has 3 entries"),
        ({"engine": {"ahead_kn": [5, 7, 9, 16]}}, "ahead_kn: has full ahead above her service speed"),
        ({"engine": CARD, "propellers": []}, "ahead_kn: is given, but she has no propeller"),
        ({"engine": CARD | {"min_rpm": 70}}, "ahead_kn: needs .* below her min_rpm"),
        ({"engine": CARD | {"ahead_rpm": [15, 50, 72, 90]}}, "ahead_kn: has 5 knots at dead slow ahead, but at 15 rpm"),
        ({"engine": CARD | {"ahead_rpm": [33, 50, 72, 110]}}, "ahead_rpm: has 110 rpm for 11.5 knots"),
        ({"engine": BOTH, "propellers": PITCHED}, "ahead_rpm: cannot be kept: a controllable screw"),
        ({"engine": CARD | {"ahead_rpm": [3, 5, 7, 11]}, "service": {"rpm": None}}, "ahead_rpm: and ahead_kn mean"),
        ({"engine": CARD | {"ahead_rpm": [33, 50, 72, 108], "power_kw": 4000}}, "ahead_kn: .* overload her engine"),
    ],
)
def test_a_card_that_she_cannot_keep_is_refused(changes, message):
    with pytest.raises(InputError, match=rf"ship\.toml: engine\.{message}"):
        ship(**changes)
