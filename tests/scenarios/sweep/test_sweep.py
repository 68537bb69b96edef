"""The command, and what it writes."""

import csv
import json
import re
import shlex

import pytest
import shapely

from scenarios.sweep import worker
from scenarios.sweep.concept_width import ChannelConditions, concept_beams
from scenarios.sweep.envelope import widths_across
from scenarios.sweep.plan import parse_ranges
from sim import load_ship, open_water
from sim.base.folders import data_folder
from sim.geo.frames import ship_to_earth
from tests.yard import deadslow, write_scenario


def sweep(scenario, *options):
    table = scenario.with_name("runs.csv")
    done = deadslow("sweep", scenario, "--jobs=1", "--json", "--csv", table, *options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), list(csv.DictReader(table.read_text().splitlines()))


@pytest.mark.parametrize(
    ("text", "values"),
    [("0:0.3:0.1", "0 0.1 0.2 0.3"), ("30:10:-10", "30 20 10"), ("5, 10:20:10,5", "5 10 20"), ("0:10:4", "0 4 8 10")],
)
def test_a_range_includes_its_end(text, values):
    assert parse_ranges([f"wind_kn={text}"], "--vary")[0].values == tuple(values.split())


def test_every_condition_is_sailed_with_every_seed_and_reported(gate):
    page = gate.with_name("study.html")
    figures, rows = sweep(gate, "--vary=current_kn=0:1.5:0.5", "--vary=ship=mariner,kcs", "--seeds=2", "-o", page)
    assert (figures["runs"], figures["passed"]) == (16, 8)  # 0.5 kn sets her 25 m, and 1 kn 50 m
    assert [(row["current_kn"], row["ship"], row["seed"]) for row in rows[3:5]] == [
        ("0", "kcs", "2"),
        ("0.5", "mariner", "1"),
    ]
    assert [(limit["series"], limit["direction_deg"], limit["go"]) for limit in figures["limits"]] == [
        ("ship mariner", 90, 0.5),
        ("ship kcs", 90, 0.5),
    ]
    assert float(rows[0]["ukc_m"]) - float(rows[2]["ukc_m"]) == pytest.approx(3.2, abs=0.5)
    text = page.read_text("utf-8")
    assert "&lt;b&gt;The gate" in text
    assert "automatic pilot&#39;s, and not the ship&#39;s" in text
    assert len(re.findall('src="data:', text)) == len(re.findall("src=|href=", text)) == 2
    every, go = json.loads(page.with_name("study-envelope.geojson").read_text())["features"]
    lon, lat = shapely.get_coordinates(shapely.geometry.shape(go["geometry"])).T
    east = open_water().projection.to_metres(lat, lon)[:, 1]
    assert (east.min(), east.max()) == pytest.approx((-16, 16 + 25), abs=4)
    assert (every["properties"]["runs"], go["properties"]["runs"]) == (16, 8)
    assert not list((data_folder() / "sweeps").iterdir())


def test_halving_finds_the_limit_that_the_whole_range_does(gate):
    whole, _ = sweep(gate, "--vary=current_kn=0:1.5:0.1")
    halved, _ = sweep(gate, "--limit=current_kn=0:1.5:0.1")
    assert halved["limits"] == whole["limits"]
    assert whole["limits"][0]["go"] == pytest.approx(8 * 40 / 400, abs=0.11)
    assert halved["runs"] <= 5 < whole["runs"]


def test_the_least_depth_is_a_limit_too(tmp_path):
    page = tmp_path / "study.html"
    figures, _ = sweep(
        write_scenario(tmp_path, duration_s=5), "--limit=depth_m=12:8:-0.25", "--set=ukc_m=2", "-o", page
    )
    deepest = max(point.draught for point in load_ship("mariner").model.keel)
    assert 0 <= float(figures["hardest_go"][""]) - deepest - 2 < 0.25
    assert "Hardest depth_m that is a go" in page.read_text("utf-8")


@pytest.mark.thorough
def test_a_winds_limit_is_sought_from_every_direction(gate):
    figures, _ = sweep(gate, "--limit=wind_kn=5,90")
    limits = {limit["direction_deg"]: limit["passed"] for limit in figures["limits"]}
    assert (len(limits), limits[180], limits[90], limits[270]) == (8, 90, 5, 5)


def test_a_run_that_passes_is_no_go_without_the_ports_reserves(tmp_path):
    orders = [{"at_s": 0, "order": "bow thrust half to port"}, {"at_s": 60, "order": "bow thrust stop"}]
    scenario = write_scenario(tmp_path, duration_s=100, demo=orders, pilot={"reaction_s": 0})
    _, rows = sweep(scenario, "--vary=sustained_s=30,120", "--set=thruster_reserve_percent=60")
    assert [(row["passed"], row["go"], row["why_not"]) for row in rows] == [
        ("true", "false", "Not met: thruster in reserve"),
        ("true", "true", ""),
    ]
    assert [float(row["thruster_reserve_percent"]) for row in rows] == pytest.approx([50, 75], abs=1)


def test_the_wheel_takes_less_of_her_reserve_at_dead_slow_than_at_half_ahead(tmp_path):
    scenario = write_scenario(tmp_path, duration_s=150, demo=[{"at_s": 0, "order": "hard-a-port"}])
    _, rows = sweep(scenario, "--vary=telegraph=stop,dead slow ahead,half ahead")
    marks = load_ship("mariner").telegraph
    expected = [100, 100 * (1 - (marks[5] / marks[7]) ** 2), 0]
    assert [float(row["rudder_reserve_percent"]) for row in rows] == pytest.approx(expected, abs=1)


def test_the_distance_off_is_from_hull_to_hull(tmp_path):
    moored = {"length_m": 100, "beam_m": 20, "route": [[200, 60]]}
    scenario = write_scenario(tmp_path, duration_s=80, start={"speed_kn": 8}, traffic=[moored])
    _, (row,) = sweep(scenario)
    assert float(row["distance_off_m"]) == pytest.approx(60 - 10 - load_ship("mariner").hull.beam / 2, abs=1.5)


def test_the_command_in_a_row_sails_that_very_run(tmp_path):
    demo = [{"follow": [[300, 100], [600, 100]], "speed_kn": 8}]
    goal = [{"type": "gate", "points": [[550, -200], [550, 300]]}]
    scenario = write_scenario(tmp_path, duration_s=300, depth_m=12, start={"speed_kn": 8}, demo=demo, objectives=goal)
    _, rows = sweep(scenario, "--vary=wind_kn=20", "--seeds=2")
    assert rows[0]["rudder_reserve_percent"] != rows[1]["rudder_reserve_percent"]
    _, play, *words = shlex.split(rows[1]["replay"])
    recording = tmp_path / "again.jsonl"
    again = json.loads(
        deadslow("run", *words, "--json", "--record", recording, "--track", tmp_path / "track.csv").stdout
    )
    least = min(float(row["ukc_m"]) for row in csv.DictReader((tmp_path / "track.csv").read_text().splitlines()))
    assert (play, again["time_s"]) == ("play", float(rows[1]["time_s"]))
    assert least == pytest.approx(float(rows[1]["ukc_m"]), abs=1e-3)
    assert deadslow("replay", recording, "--verify").returncode == 0


def test_a_run_that_raises_loses_nothing_else_and_a_stopped_sweep_goes_on(gate, monkeypatch):
    _, whole = sweep(gate, "--vary=current_kn=0:1:0.25")
    real, sailed = worker.measure_run, []

    def troubled(run, *rest):
        sailed.append(run.scenario.spec.weather.current_kn)
        if len(sailed) in troubles:
            raise troubles[len(sailed)]
        return real(run, *rest)

    monkeypatch.setattr(worker, "measure_run", troubled)
    troubles = {2: ZeroDivisionError("oh")}
    figures, rows = sweep(gate, "--vary=current_kn=0:1:0.25")
    assert (figures["errors"], rows[1]["why_not"]) == (1, "Not sailed: ZeroDivisionError: oh")
    assert rows[:1] + rows[2:] == whole[:1] + whole[2:]

    troubles, sailed = {2: ZeroDivisionError(), 4: KeyboardInterrupt()}, []
    assert deadslow("sweep", gate, "--jobs=1", "--vary=current_kn=0:1:0.25").returncode == 130
    (journal,) = (data_folder() / "sweeps").iterdir()
    journal.write_bytes(journal.read_bytes() + b'["0.75", 1]\t{"passed": tr')
    assert sweep(gate, "--vary=current_kn=0:1:0.25")[1] == whole
    assert sailed[4:] == [0.25, 0.75, 1]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--vary=wind_nk=0:10:5", "Did you mean 'wind_kn'"),
        ("--vary=wind_kn", "is not KEY=VALUE"),
        ("--vary=wind_kn=0:10", "Write FROM:TO:STEP"),
        ("--vary=wind_kn=10:0:5", "never gets from FROM to TO"),
        ("--vary=wind_kn=0:nan:5", "out of range"),
        ("--vary=wind_kn=100:200:100", "--vary: weather.wind_kn: 200 is out of range"),
        ("--vary=wind_kn=1,2 --set=weather.wind_kn=3", "given twice"),
        ("--vary=ship=mariner,marnier", "Did you mean 'mariner'"),
        ("--vary=bollard_pull_t=40,60", "has no [[tugs]]"),
        ("--vary=harbour=saltmere", "a sweep has one harbour"),
        ("--vary=wind_kn=0:99:0.01 --seeds=1000", "Give larger steps"),
        ("--vary=depth_m=2,3", "No run could be sailed"),
        ("--limit=wind_kn=20", "needs a range"),
        ("--scheduler=127.0.0.1:1", "Leave out one"),
    ],
)
def test_bad_input_is_refused_with_its_mend(gate, options, said):
    done = deadslow("sweep", gate, "--jobs=1", *options.split())
    assert done.returncode == 2
    assert said in done.stderr


def test_piancs_width_is_that_of_the_worked_example():
    assert sum(concept_beams(ChannelConditions(10, 25, 1, 0, 1.5, 1.3)).values()) == pytest.approx(4.5)
    assert sum(concept_beams(ChannelConditions(6, 5, 0, 0, 0, 3)).values()) == pytest.approx(1.5 + 0.3 + 0.2 + 0.6)


def test_a_ship_at_a_drift_angle_sweeps_more_than_her_beam():
    box = shapely.get_coordinates(shapely.box(-115, -16.1, 115, 16.1))
    swept = shapely.MultiPoint([*ship_to_earth(box, -500, 0, 5), *ship_to_earth(box, 1500, 0, 5)]).convex_hull
    widths = widths_across(swept | shapely.box(0, 200, 1000, 300), shapely.LineString([(0, 0), (1000, 0)]), 600)
    assert widths == pytest.approx([52.1] * 60, abs=0.1)
