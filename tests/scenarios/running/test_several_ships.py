"""Scenarios with more than one vessel: their events, their checks and their figures."""

import csv
import json

import pytest
import shapely

from scenarios.running.sailing import sail, summary_json
from sim import InputError
from tests.yard import deadslow, feature, harbour_data, meeting, scenario, write_scenario


def other(name="Sandpiper", **start):
    return {"name": name, "ship": "mariner", "start": start or {"east_m": 500}}


def book(run, name):
    return [entry.text for entry in run.history(0, 0, run.find(name)).entries]


def test_each_vessel_keeps_her_own_bell_book():
    events = [
        {"to": "sandpiper", "order": ["port 10", "sound 1 short blast"]},
        {"order": ["aft tug pull half astern", "sound prolonged blast"], "message": "Good morning", "wind_kn": 5},
    ]
    run = sail(scenario(**meeting(events=events, duration_s=90)))
    own, hers, tugs = (book(run, name) for name in ("", "Sandpiper", "aft"))
    assert [run.state(vessel).rudder_order_deg for vessel in (0, 1)] == pytest.approx([0, -10])
    assert own[:2] == ["Sandpiper sounds 1 short blast", "Aft tug pull half astern"]
    assert hers[:3] == ["Port 10", "Sound 1 short blast", f"{run.scenario.ship.name} sounds prolonged blast"]
    assert hers[3:] == own[3:5] == tugs[3:5]
    assert "Aft tug in position" in tugs
    assert [(e.kind, e.vessel) for e in run.history(0, 0, 2).entries[:3]] == [
        ("signal", 1),
        ("order", 0),
        ("signal", 0),
    ]
    assert [run.state(vessel).status.entries for vessel in range(3)] == [len(own), len(hers), len(tugs)]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"events": [{"to": "Sandpipe", "order": "midships"}]}, r"events.*to.*no vessel named.*Sandpiper"),
        ({"events": [{"to": "Sandpiper", "order": "aft tug stop"}]}, "Sandpiper has none"),
        ({"demo": [{"to": "aft", "follow": [[0, 9]], "speed_kn": 3}]}, "cons only own ship"),
        ({"ships": [other(north_m=50)]}, r"ships.*start.*inside"),
        ({"ships": [other(), other("Knot")]}, "inside Sandpiper"),
        ({"ships": [other(), other("SANDPIPER", east_m=900)]}, "already the name of ship 1"),
        ({"ships": [other("aft tug")]}, "already the name of the aft tug"),
        ({"ships": [other(" ")]}, "name.*is empty"),
        ({"ships": [other(lat=50, lon=1)]}, "until own ship's start gives them"),
        ({"ships": [other(east_m=500, telegraph="port 5")]}, r"ships.*telegraph.*not an engine order"),
        ({"ships": [other(east_m=500, lines=["all lines"])]}, r"ships.*lines"),
        ({"ships": [other() | {"ship": "kcs"}], "depth_m": 9.5}, r"ships.*aground"),
    ],
)
def test_a_mistake_about_another_vessel_is_found_on_loading(keys, words):
    with pytest.raises(InputError, match=words):
        scenario(**meeting(**keys))


def test_another_ship_may_start_by_lat_and_lon_in_open_water():
    loaded = scenario(start={"lat": 50, "lon": 1}, ships=[other(lat=50.01, lon=1)], duration_s=1)
    assert sail(loaded).state(1).north_m == pytest.approx(1112, abs=2)


def test_only_own_ship_is_examined(tmp_path):
    buoys = [feature(shapely.Point(110, east), "buoy") for east in (0, 500)]
    island = feature(shapely.box(130, 400, 300, 600), "land")
    (tmp_path / "h.geojson").write_text(json.dumps(harbour_data(*buoys, island)))
    keys = {"harbour": str(tmp_path / "h.geojson"), "ships": [other(east_m=500, speed_kn=6)], "duration_s": 30}
    still, moving = (sail(scenario(**keys, start={"speed_kn": speed})) for speed in (0, 6))
    assert any("Hit" in text for text in book(still, "Sandpiper"))
    assert still.result.score == 100
    assert [summary_json(run, run.result)["buoys_hit"] for run in (still, moving)] == [0, 1]
    assert (summary_json(still, still.result)["contacts"], summary_json(still, still.result)["grounded"]) == (0, False)
    with pytest.raises(InputError, match=r"ships.*on land"):
        scenario(**keys | {"ships": [other(north_m=200, east_m=500)]})


def test_the_track_is_that_of_the_ship_named(tmp_path):
    path = write_scenario(tmp_path, **meeting(duration_s=2))
    assert deadslow("run", path, "--ship", "Sandpiper", "--track", tmp_path / "t.csv").returncode == 0
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text().splitlines()))
    assert (len(rows), float(rows[0]["north_m"])) == (3, 600)
    refused = deadslow("run", path, "--ship", "Curlew")
    assert (refused.returncode, "no vessel named 'Curlew'" in refused.stderr) == (2, True)
