"""Each kind of rule, on a short run in open water."""

import msgspec
import pytest

from scenarios.recording.reader import read_recording
from scenarios.running.briefing import setup_of
from scenarios.running.run import Run
from scenarios.running.sailing import sail
from scenarios.scoring.examiner import ScoringState, criteria, running_score
from sim.base.errors import InputError
from tests.scenarios.pupil import reasons
from tests.yard import scenario

AREAS = [
    {"name": "the reach", "centre": [300, 0], "radius_m": 100},
    {"name": "the sea", "centre": [0, 0], "radius_m": 9000},
]


def ruled(*rules, orders=(), seconds=60, **keys):
    """She passes at the end, unless a rule says otherwise. `orders` are pairs of a time and what is ordered."""
    events = [{"at_s": at_s, "order": order} for at_s, order in orders] + keys.pop("events", [])
    usual = {"start": {"speed_kn": 8}, "objectives": [{"type": "reach", "area": "the sea", "for_s": seconds}]}
    return scenario(**usual | keys, areas=AREAS, rules=list(rules), events=events, duration_s=seconds, depth_m=20)


def result(*rules, **keys):
    return sail(ruled(*rules, **keys)).result


def meeting(east_m, kind="traffic"):
    if kind == "ships":
        start = {"north_m": 600, "east_m": east_m, "heading_deg": 180, "speed_kn": 8}
        return {"ships": [{"name": "Tern", "ship": "mariner", "start": start}], "seconds": 100}
    route = [[600, east_m], [-2000, east_m]]
    return {"traffic": [{"name": "Tern", "beam_m": 20, "route": route}], "seconds": 100}


@pytest.mark.parametrize("kind", ["traffic", "ships"])
def test_she_must_pass_on_the_side_that_is_named(kind):
    rule = {"type": "passing", "vessel": "tern", "side": "port"}
    assert result(rule, **meeting(-200, kind)).score == 100
    wrong = result(rule, **meeting(200, kind))
    assert (wrong.passed, wrong.score) == (False, 55)
    assert "Passed Tern with her on your starboard side (01:1" in reasons(wrong)


@pytest.mark.parametrize(
    ("agreed_by", "at_s", "passed"), [("2 short blasts", 5, True), ("2 short blasts", 40, False), ("", 5, False)]
)
def test_the_other_side_needs_leave_and_a_signal_in_good_time(agreed_by, at_s, passed):
    rule = {"type": "passing", "side": "port", "agreed_by": agreed_by}
    assert result(rule, orders=[(at_s, "sound 2 short blasts")], **meeting(200)).passed == passed


def test_passing_distance_is_from_hull_to_hull_and_speed_is_taken_abeam():
    assert result({"type": "passing", "distance_m": 170, "speed_kn": 8.1}, **meeting(200)).score == 100
    faults = reasons(result({"type": "passing", "distance_m": 190, "speed_kn": 7}, **meeting(200)))
    assert "Only 178 m from Tern" in faults  # 200, less half of each beam
    assert "Passed Tern at 8.0 knots" in faults


def test_a_vessel_that_is_nearest_when_ahead_has_passed_on_neither_side():
    crossing = [{"route": [[500, 300], [500, -900]], "speed_kn": 15}]
    rules = [{"type": "passing", "side": side} for side in ("port", "starboard")]
    assert result(*rules, traffic=crossing, start={"speed_kn": 0}).score == 100


@pytest.mark.parametrize(("speed_kn", "score"), [(1.4, 100), (2.5, 55)])
def test_an_anchor_is_let_go_only_at_a_low_speed(speed_kn, score):
    rule, orders = {"type": "letting go", "speed_kn": 1.5}, [(1, "let go port anchor 2 shackles")]
    assert result(rule, orders=orders, start={"speed_kn": speed_kn}).score == score


def test_each_missed_fog_signal_costs_points_up_to_a_limit_and_only_in_fog():
    def score(every_s, signal="prolonged blast", visibility_m=500):
        events = [{"every_s": every_s, "order": f"sound {signal}"}]
        rule = {"type": "fog signal", "every_s": 20}
        return result(rule, events=events, weather={"visibility_m": visibility_m}, seconds=130).score

    assert [score(20), score(90), score(20, "1 short blast"), score(200, visibility_m=5000)] == [100, 55, 55, 100]
    assert score(50) == 70


@pytest.mark.parametrize(
    ("at_s", "signal", "score"), [(70, "prolonged blast", 100), (10, "prolonged blast", 85), (70, "2 short blasts", 85)]
)
def test_a_signal_is_owed_at_its_place(at_s, signal, score):
    rule = {"type": "signal", "signal": "prolonged blast", "area": "the reach"}
    assert result(rule, orders=[(at_s, f"sound {signal}")], seconds=110).score == score


@pytest.mark.parametrize(
    ("orders", "fault"),
    [
        (["sound 1 short blast", "hard-a-starboard"], ""),
        (["sound 2 short blasts", "hard-a-starboard"], "Altered course to starboard without one short blast"),
        (["sound 2 short blasts", "sound 1 short blast", "hard-a-port"], "Altered course to port without two short"),
        (["steer 010"], ""),
        (["slow astern"], "Went astern without three short blasts"),
        (["slow astern", "sound 3 short blasts"], ""),
    ],
)
def test_a_manoeuvre_in_sight_of_another_is_signalled(orders, fault):
    start = {"speed_kn": 1, "telegraph": "stop"} if "slow astern" in orders else {"speed_kn": 12}
    found = reasons(result({"type": "manoeuvring signals"}, orders=[(1, orders)], start=start, **meeting(-1500)))
    assert found.startswith(fault)
    assert bool(found) == bool(fault)


def test_no_manoeuvring_signal_is_owed_to_a_vessel_out_of_sight():
    keys = meeting(-1500) | {"weather": {"visibility_m": 500}, "start": {"speed_kn": 12}}
    assert result({"type": "manoeuvring signals"}, orders=[(1, "hard-a-starboard")], **keys).score == 100


def test_gear_must_work_for_long_enough_and_hard_enough():
    def faults(power, until_s):
        rule = {"type": "use", "gear": "Bow Thruster", "for_s": 20, "load_t": 6}
        return reasons(result(rule, orders=[(0, f"bow thrust {power} to port"), (until_s, "bow thrust stop")]))

    assert faults("full", 50) == ""
    assert faults("quarter", 50) == "Never used the bow thruster at 6 tonnes or more"
    assert "of the 20 asked" in faults("full", 18)


@pytest.mark.parametrize(("at_s", "score"), [(5, 70), (35, 100)])
def test_gear_may_be_forbidden_until_an_event(at_s, score):
    rule = {"type": "avoid", "gear": "thrusters", "before": "the call", "points": 30}
    events = [{"name": "the call", "at_s": 30}]
    assert result(rule, orders=[(at_s, "bow thrust full to port")], events=events).score == score


def test_an_objective_may_ask_for_her_to_be_steady_and_not_only_to_pass_through_the_heading():
    def passed(**more):
        objectives = [{"type": "heading", "heading_deg": 20, "for_s": 3} | more]
        return result(objectives=objectives, orders=[(0, "hard-a-starboard")], seconds=90).passed

    assert [passed(), passed(swing_deg_min=5), passed(speed_kn=3), passed(using="thruster")] == [True, *[False] * 3]


def test_the_running_score_counts_faults_but_not_what_is_still_to_do():
    rules = {"type": "avoid", "gear": "thruster", "points": 20}, {"type": "use", "gear": "anchor"}
    run = sail(ruled(*rules, orders=[(1, "bow thrust full to port")]), until_s=30)
    assert running_score(run.examiner, 30) == 80


def test_rules_and_repeating_events_go_through_a_checkpoint(tmp_path):
    rules = {"type": "fog signal", "every_s": 20}, {"type": "passing", "side": "port", "distance_m": 190}
    keys = meeting(200) | {"weather": {"visibility_m": 500}, "events": [{"every_s": 45, "order": "prolonged blast"}]}
    first = sail(ruled(*rules, **keys), until_s=70, record=tmp_path / "run.jsonl")
    second = Run.resume(read_recording(tmp_path / "run.jsonl"), first.scenario, first.tick, None)
    for run in (first, second):
        run.advance(10_000)
    assert second.result == first.result
    assert [entry.tick for entry in second.entries if entry.kind == "order"] == [0, 45 * 50, 90 * 50]
    assert len(first.result.penalties) == 4
    assert msgspec.convert({"met": 1}, ScoringState).rules == {}


def test_the_rules_are_stated_beforehand_and_their_areas_drawn():
    rules = (
        {"type": "passing", "vessel": "Tern", "side": "port", "distance_m": 50},
        {"type": "signal", "signal": "3 short blasts", "area": "the reach"},
        {"type": "avoid", "gear": "anchors", "speed_above_kn": 3},
    )
    lesson = ruled(*rules, withheld=["position", "forces"], **meeting(200))
    assert criteria(lesson)[-4:] == (
        "Pass Tern with her on your port side, at least 50 m clear: a fault costs 45 points.",
        "In the reach, sound three short blasts: missing it costs 15 points.",
        "Above 3 knots, do not use an anchor: the fault costs 45 points.",
        "The bridge will not show her place on the chart or the forces on her.",
    )
    assert len(setup_of(lesson).briefing.outlines) == 2


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ({"type": "pasing"}, "Did you mean 'passing'"),
        ({"type": "passing"}, "needs side or distance_m or speed_kn"),
        ({"type": "passing", "side": "port", "vessel": "Turn"}, "vessel: .*Did you mean 'Tern'"),
        ({"type": "passing", "distance_m": 9, "agreed_by": "2 short blasts"}, "names no side"),
        ({"type": "letting go", "speed_kn": 1, "gear": "anchor"}, "gear: means nothing to a 'letting go' rule"),
        ({"type": "signal", "signal": "full ahead"}, "not a sound signal"),
        ({"type": "use", "gear": "aft tug"}, "no gear called 'aft tug'"),
        ({"type": "avoid", "gear": "anchor", "before": "noon"}, "no event named 'noon'"),
        ({"type": "avoid", "gear": "anchor", "area": "the beach"}, "Did you mean 'the reach'"),
    ],
)
def test_a_mistake_in_a_rule_is_reported_on_loading(rule, message):
    with pytest.raises(InputError, match=f"rules.*{message}"):
        ruled(rule, **meeting(200))


@pytest.mark.parametrize(
    ("objectives", "message"),
    [
        ([], "never scored"),
        ([{"type": "stop", "area": "the sea", "scope": 5}], "only for an anchor objective"),
        ([{"type": "stop", "area": "the sea", "using": "oars"}], "no gear called 'oars'"),
        ([{"type": "stop", "area": "the sea", "vessel": "Tern"}], "Tern"),
    ],
)
def test_a_mistake_in_an_objective_is_reported_on_loading(objectives, message):
    with pytest.raises(InputError, match=message):
        ruled({"type": "fog signal"}, objectives=objectives)
