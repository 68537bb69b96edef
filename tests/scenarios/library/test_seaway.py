"""The two exercises in a seaway, and the pilot boat in anybody's scenario."""

import math

import pytest

from scenarios.definition.gear import Ladder
from scenarios.definition.loading import build_scenario
from scenarios.library.built_in import HARBOURS
from scenarios.recording.reader import read_recording
from scenarios.recording.verify import verify
from scenarios.running.run import Run
from scenarios.running.sailing import sail
from sim import InputError
from sim.base.units import TICKS_PER_SECOND
from sim.files.document import Document
from tests.scenarios.library.test_hints import says
from tests.scenarios.pupil import altered, attempt, keys_of, reasons, trial

LEE, BAR = "making-a-lee", "the-bar-in-a-swell"
BOARD = {"type": "board", "name": "aboard", "boat": "Petrel", "side": "port"}
BEAM_SEA = {"wave_height_m": 2.2, "wave_period_s": 5.5, "waves_from_deg": 90}
FAR_GATE = {"type": "gate", "points": [[9000, -100], [9000, 100]]}
SEEDS = range(2, 8)


def boarding(boat_at=(-30, -50), objective=BOARD, **keys):
    start = {"north_m": boat_at[0], "east_m": boat_at[1], "speed_kn": 6}
    usual = {
        "ship": "mariner", "duration_s": 150, "start": {"speed_kn": 6}, "objectives": [objective],
        "ships": [{"name": "Petrel", "ship": "pilot-boat", "start": start}], "events": [{"order": "steer 000"}],
    }  # fmt: skip
    return build_scenario(Document(usual | keys, "own.toml"), harbours=HARBOURS)


def calls(run):
    return "\n".join(entry.text for entry in run.entries if entry.by == "coxswain")


def places(scenario, states):
    ladder = Ladder(scenario.spec.objectives[0], scenario)
    return [ladder.offset_of(state.vessels[0], state) for state in states]


def test_the_boat_comes_alongside_by_orders_that_replay_and_rewind_exactly(tmp_path):
    scenario = boarding(events=[{"order": "steer 000"}, {"after": "aboard", "message": "Good day"}])
    run = sail(scenario, until_s=64, record=tmp_path / "a.jsonl")
    recording = read_recording(tmp_path / "a.jsonl")
    assert verify(recording).identical
    again = Run.resume(recording, scenario, run.tick, None)
    assert again.checkpoint() == run.checkpoint()
    assert again.exercise.boats == run.exercise.boats
    again.advance(90 * TICKS_PER_SECOND)
    assert again.result.score == 100
    assert "Alongside, and the pilot is on the ladder" in calls(again)
    assert [entry.text for entry in again.entries if entry.kind == "order"] == ["Steer 000"]
    assert "aboard" in again.exercise.progress.done


def test_he_gives_her_up_to_whoever_takes_her_helm():
    run = Run(boarding())
    run.begin()
    run.order("hard-a-port", "bridge", 1)
    run.advance(10 * TICKS_PER_SECOND)
    assert run.log.books[1][-1].text == "Hard-a-port"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"boat": "Petrol"}, "Petrel"),
        ({"boat": ""}, "needs boat"),
        ({"boat": "Mariner"}, "one of the"),
        ({"side": None}, "needs side"),
        ({"boarding_kn": 19}, "cannot catch"),
        ({"type": "heading", "heading_deg": 90}, "only for a board objective"),
    ],
)
def test_a_boarding_that_cannot_be_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        boarding(objective={key: value for key, value in (BOARD | change).items() if value})


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("keys", "call"),
    [
        ({"weather": BEAM_SEA | {"waves_from_deg": 270}}, "Make me a lee on your port side"),
        ({"start": {"speed_kn": 9}}, "I need 5 to 7"),
        ({"start": {"speed_kn": 0}}, "I need 5 to 7"),
        ({"events": [{"order": "hard-a-port"}], "start": {"speed_kn": 7}}, "You are swinging"),
    ],
)
def test_he_stands_off_and_says_why(keys, call):
    scenario, states = boarding(duration_s=300, boat_at=(-200, -150), **keys), []
    run = sail(scenario, on_frame=states.append)
    assert run.result.summary.startswith("Time ran out")
    assert call in calls(run)
    assert min(out for _, out in places(scenario, states)[-120:]) > 22


@pytest.mark.thorough
@pytest.mark.parametrize(("ship", "knots"), [("coastal-tanker", 7.5), ("kcs", 6)])
@pytest.mark.parametrize("boat_at", [(1500, 0), (350, 10), (0, 120), (-600, 300), (900, 900), (300, -600)], ids=str)
def test_he_reaches_the_ladder_from_anywhere_and_then_leaves_it(ship, knots, boat_at):
    weather, states = BEAM_SEA | {"wave_height_m": 1.8, "current_kn": 1, "current_to_deg": 60}, []
    scenario = boarding(
        boat_at, ship=ship, start={"speed_kn": knots}, weather=weather, duration_s=800, objectives=[BOARD, FAR_GATE]
    )
    run = sail(scenario, on_frame=states.append)
    assert reasons(run.result) == "Not done: Pass the gate"
    assert math.hypot(*places(scenario, states)[-1]) > scenario.ship.hull.length


def on_to(heading, *first):
    return [list(first) or "slow ahead", {"enters": "the boarding ground", "order": f"steer {heading:03}"}]


LAZY_LEES = {
    "standing on": (on_to(0), "Not done: Board"),
    "the wrong side": (on_to(270), "Not done: Board"),
    "too little of a lee": (on_to(35), "Not done: Board"),
    "at full speed": (on_to(90, "full ahead"), "Not done: Board"),
    "stopped dead": ([*on_to(90), {"turned_deg": 40, "order": "half astern"}, {"speed_below_kn": 1, "order": "stop"}],
                     "Not done: Board"),
    "holding on afterwards": (on_to(90), "Aground"),
}  # fmt: skip


@pytest.mark.thorough
@pytest.mark.parametrize("way", LAZY_LEES)
def test_a_lazy_lee_fails(way):
    steps, reason = LAZY_LEES[way]
    result = attempt(LEE, *steps, duration_s=1500)
    assert not result.passed
    assert reason in reasons(result)


@pytest.mark.thorough
def test_the_lee_is_as_the_hints_say():
    key = says(LEE, "East gives the best, and 30 degrees either way will do")
    sea = {
        way: trial(key, 1, "midships", start={"heading_deg": way})[-1].sea.port_side_m for way in (30, 60, 90, 120, 270)
    }
    assert sea[90] < min(sea[60], sea[120]) <= max(sea[60], sea[120]) < keys_of(key)["objectives"][0]["sea_m"] < sea[30]
    assert sea[270] > 2.2


def by_the_leading_line(first, then):
    return [[first, "steer 064"], {"enters": "the offing", "order": then}, {"enters": "the turn", "order": "steer 000"}]


CROSSINGS = {
    "with care": (by_the_leading_line("full ahead", "slow ahead"), True),
    "full ahead": (by_the_leading_line("full ahead", "full ahead"), False),
    "dead slow": (by_the_leading_line("dead slow ahead", "dead slow ahead"), False),
    "cutting the corner": ([["full ahead", "steer 049"], {"at_s": 540, "order": "slow ahead"}], False),
}


@pytest.mark.thorough
@pytest.mark.parametrize("way", CROSSINGS)
def test_handling_and_not_the_seed_decides_the_bar(way):
    steps, is_good = CROSSINGS[way]
    turn = {"name": "the turn", "points": [[-3000, -560], [-3000, 900], [0, 900], [0, -560]]}
    changes = {"areas": [*keys_of(BAR)["areas"], turn], "objectives": keys_of(BAR)["objectives"][:1]}
    for seed in SEEDS:
        result = attempt(BAR, *steps, seed=seed, **changes)
        assert result.passed if is_good else result.summary.startswith("Aground"), (seed, result)


@pytest.mark.thorough
def test_the_bar_is_as_the_briefing_says():
    key = says(BAR, "charted at 6.4 m", "4.6 m of tide", "ten centimetres every two and a half minutes",
               "half a metre at nine knots", "three times that at fifteen", "a quarter of a metre")  # fmt: skip
    assert altered(key).harbour.depth_at(0, 0) == pytest.approx(6.4)
    early = trial(key, 150, "steer 064")
    assert (early[0].tide_m, early[0].tide_m - early[-1].tide_m) == pytest.approx((4.6, 0.1), rel=0.05)

    def on_the_bar(knots, heading):
        start = {"north_m": -290, "east_m": -300, "heading_deg": heading, "speed_kn": knots, "telegraph": ""}
        return trial(key, 60 if knots > 9 else 130, f"steer {heading:03}", start=start)

    slow, fast, quartering = on_the_bar(9, 0), on_the_bar(15, 0), on_the_bar(9, 50)
    assert slow[20].squat_m == pytest.approx(0.5, abs=0.1)
    assert fast[5].squat_m > 3 * slow[20].squat_m
    assert max(abs(state.roll_deg) for state in quartering) > 3 * max(abs(state.roll_deg) for state in slow)
    assert max(point.y for point in altered(key).ship.model.keel) * math.radians(1) == pytest.approx(0.25, abs=0.04)
