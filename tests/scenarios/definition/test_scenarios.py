import re

import pytest

from scenarios.library.built_in import load_scenario
from scenarios.library.free import FreeOptions, free_sailing
from scenarios.running.briefing import setup_of
from scenarios.running.sailing import sail
from sim import InputError
from tests.yard import ROOT, SAMPLES, scenario

CIRCLE = {"name": "ring", "centre": [500, 0], "radius_m": 100}
GATE = {"type": "gate", "points": [[300, -50], [300, 50]]}


def heard(run):
    return {entry.text: entry.tick / 50 for entry in run.entries}


def test_events_happen_on_times_and_conditions():
    events = [
        {"name": "first", "at_s": 2.5, "message": "time"},
        {"after": "first", "delay_s": 1.1, "message": "after"},
        {"enters": "ring", "message": "in"},
        {"name": "out", "leaves": "ring", "order": ["hard-a-port", "stop engine"], "wind_kn": 12, "wind_from_deg": 90},
        {"after": "out", "turned_deg": -20, "failure": "rudder"},
        {"speed_below_kn": 9, "message": "slow"},
        {"speed_above_kn": 11, "message": "never"},
        {"at_s": 150, "unless": "out", "message": "overtaken"},
    ]
    run = sail(scenario(duration_s=300, start={"speed_kn": 10}, areas=[CIRCLE], events=events))
    times = heard(run)
    assert [times[text] for text in ("time", "after", "in", "Hard-a-port")] == [2.5, 3.6, 78, 117]
    assert 117 == times["Wind 12 knots from 090°"] < times["slow"] < times["Rudder jammed"]
    assert not {"never", "overtaken"} & times.keys()
    assert run.result.passed


def test_every_lost_point_has_a_reason_that_the_briefing_foretold():
    lane = {"name": "lane", "points": [[-200, -40], [-200, 40], [250, 40], [250, -40]]}
    limits = {"fairway": "lane", "speed_kn": 9, "time_s": 20}
    own = scenario(duration_s=200, start={"speed_kn": 10}, areas=[lane], objectives=[GATE], limits=limits)
    result = sail(own).result
    assert [(p.points, p.reason.split()[0]) for p in result.penalties] == [(15, "Outside"), (22, "Up"), (2, "00:39")]
    assert (result.score, result.passed) == (61, True)
    assert all(word in " ".join(setup_of(own).briefing.criteria) for word in ("lane", "9 knots", "00:20", "0.30 m/s"))


@pytest.mark.parametrize(("drift_kn", "fault"), [(0.1, None), (0.4, "Hard landing"), (0.7, "Damage")])
def test_a_landing_is_good_to_ten_centimetres_a_second_and_damaging_from_thirty(drift_kn, fault):
    own = scenario(
        harbour="saltmere", duration_s=100, start={"north_m": 250, "east_m": -387.5},
        weather={"current_kn": drift_kn, "current_to_deg": 270}, objectives=[{"type": "berth", "berth": "No. 2"}],
    )  # fmt: skip
    result = sail(own).result
    assert [p.reason.split(":")[0] for p in result.penalties][:1] == ([fault] if fault else [])
    assert result.passed == (fault != "Damage")


def test_too_little_water_under_the_keel_fails():
    result = sail(scenario(depth_m=9.5, start={"speed_kn": 11}, objectives=[GATE], limits={"ukc_m": 1})).result
    assert (result.passed, result.score) == (False, 55)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"wether": {}}, "wether: is not a known key. Did you mean 'weather'"),
        ({"events": [{"at_s": 900, "order": "slow asterm"}]}, r"events\[1\].order: .* Did you mean 'slow astern'"),
        ({"demo": [{"order": "aft tug push half"}]}, "no aft tug in attendance"),
        ({"harbour": "saltmere", "start": {"east_m": -600}}, r"start: she would start on land \(West Quay\)"),
        ({"depth_m": 6}, "her draught is 8.07 m and the depth is 6 m. Raise depth_m"),
        ({"ship": "marriner"}, "Did you mean 'mariner'"),
        ({"events": [{"after": "frist", "order": "midships"}, {"name": "first"}]}, "Did you mean 'first'"),
        ({"events": [{"name": "a", "after": "b"}, {"name": "b", "after": "a"}]}, "forms a cycle: b → a → b"),
        ({"harbour": "saltmere", "objectives": [{"type": "berth", "berth": "No 2"}]}, "Did you mean 'No. 2'"),
        ({"areas": [{"name": "bow tie", "points": [[0, 0], [9, 9], [0, 9], [9, 0]]}]}, "crosses itself"),
        ({"start": {"lines": ["head line"]}}, "No bollard within reach"),
    ],
)
def test_a_mistake_is_reported_on_loading(keys, message):
    with pytest.raises(InputError, match=f"scenario.toml: .*{message}"):
        scenario(**keys)


def test_the_sample_of_format_one_opens_whole():
    own = load_scenario(SAMPLES / "scenario-1.toml")
    assert (own.ship.name, own.harbour.name, len(own.harbour.features)) == ("Example", "Sample Dock", 9)
    assert sail(own).state().rudder_deg == pytest.approx(35)


def test_the_teachers_example_passes_with_its_demonstration_and_fails_without(tmp_path):
    page = (ROOT / "docs" / "editor.md").read_text(encoding="utf-8")
    (tmp_path / "own.toml").write_text("\n".join(re.findall(r"```toml\n(.*?)```", page, re.DOTALL)), encoding="utf-8")
    own = load_scenario(tmp_path / "own.toml")
    assert (sail(own, demo=True).result.passed, sail(own).result.passed) == (True, False)


@pytest.mark.parametrize("ship", ["coastal-tanker", "tokyo-maru"])
def test_free_sailing_finds_her_sea_room(ship):
    run = sail(free_sailing(FreeOptions(ship=ship, speed_kn=4, tugs=True)), until_s=120)
    assert not run.entries
    assert len(run.state().tugs) == 2
