"""A route in a scenario, its recording, its debrief, its editor and the command that checks it."""

import json

import pytest

from scenarios.commands.serving import open_live, open_replay
from scenarios.debrief.route import route_facts, route_keeping_of
from scenarios.editing.draft import open_draft
from scenarios.library.built_in import load_scenario
from scenarios.recording.reader import read_recording
from scenarios.recording.verify import verify
from sim.base.errors import InputError
from sim.geo.route import Route
from sim.navigation.files import save_route
from sim.readings.lookups import route_in
from tests.yard import deadslow, route_through, write_scenario

FIRST = route_through((-100, 0), (3000, 0))
SECOND = Route("<b>Second</b>", route_through((-100, -200), (3000, -200)).waypoints)


@pytest.fixture
def path(tmp_path):
    save_route(FIRST, tmp_path / "first.gpx")
    return write_scenario(tmp_path, route="first.gpx", start={"lat": 50, "lon": 0, "speed_kn": 6}, duration_s=40)


@pytest.fixture
def recorded(path):
    live = open_live(load_scenario(path), demo=False, record=path.with_name("run.jsonl"))
    live.advance(500)
    live.set_route(SECOND, "bridge")
    live.advance(2000)
    live.close()
    path.with_name("first.gpx").unlink()
    return path.with_name("run.jsonl")


def in_force(source):
    return route_in(source.history(0, 0).entries, source.setup().route)


def test_a_recording_keeps_both_routes_without_their_files(recorded):
    recording = read_recording(recorded)
    assert verify(recording).identical
    keeping = route_keeping_of(recording)
    assert (keeping.across[5], keeping.across[30]) == pytest.approx((0, 200), abs=2)
    assert dict(route_facts(recording, keeping))["Outside the corridor"] == "For 00:30"
    for tick, route in ((200, FIRST), (900, SECOND)):
        replay = open_replay(recorded)
        replay.take_over(tick)
        assert in_force(replay) == route
        replay.close()


def test_going_back_does_not_lose_a_route_that_was_drawn(path):
    live = open_live(load_scenario(path), demo=False, record=path.with_name("run.jsonl"))
    live.advance(500)
    live.set_route(SECOND, "bridge")
    live.take_over(100)
    assert in_force(live) == SECOND
    live.close()


@pytest.mark.thorough
def test_the_debrief_names_the_route_as_text(recorded):
    assert deadslow("debrief", recorded, "-o", recorded.with_suffix(".html")).returncode == 0
    page = recorded.with_suffix(".html").read_text()
    assert "&lt;b&gt;Second" in page and "<b>Second" not in page and "Farthest off track" in page


def test_a_missing_route_is_blamed_on_its_key(tmp_path):
    with pytest.raises(InputError, match=r"scenario\.toml.*route.*'gone\.rtz'"):
        load_scenario(write_scenario(tmp_path, route="gone.rtz"))


def test_save_as_keeps_the_route(path):
    (elsewhere := path.parent / "other").mkdir()
    open_draft(str(path)).save(elsewhere / "copy.toml")
    assert load_scenario(elsewhere / "copy.toml").route == FIRST


@pytest.mark.thorough
def test_the_command_passes_a_safe_route_and_fails_it_for_a_deeper_ship():
    safe, deep = (deadslow("route", "saltmere-inward", "--json", *more) for more in ((), ("--ship", "kvlcc2")))
    assert (safe.returncode, deep.returncode) == (0, 1)
    assert [round(leg["course_deg"]) for leg in json.loads(safe.stdout)["legs"]] == [0, 45, 4]
    assert {danger["kind"] for danger in json.loads(deep.stdout)["dangers"]} == {"shoal"}
