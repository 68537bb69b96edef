"""A scenario with a tide table and a flow model: all that uses them follows them, and needs their files only once."""

import json
import zlib

import msgspec
import pytest
import shapely

from scenarios.editing.draft import open_draft
from scenarios.library.built_in import load_scenario
from scenarios.recording.playback import Playback
from scenarios.recording.reader import read_recording
from scenarios.running.briefing import setup_of
from scenarios.running.served_run import ServedRun
from sim import OrderRefused, Simulation
from sim.base.errors import InputError
from sim.base.units import KNOT
from sim.link.messages import Setup
from sim.link.replica import replica_of
from sim.physics.tide import high_water, lowest_and_highest
from sim.tides.packing import unpack_currents, unpack_tide
from tests.yard import deadslow, feature, harbour_data, meeting, swing, write_scenario

TIDES = "time,height_m\n2026-03-14 00:00,0.6\n2026-03-14 06:00,4.2\n2026-03-14 12:00,1.2\n2026-03-14 18:00,4.0\n"
HALF_FLOOD = {"start_time": "2026-03-14 03:00", "tide": {"table": "tides.csv"}}
FLOW = {"currents": {"table": "flow.csv"}}


@pytest.fixture
def write(tmp_path):
    def write(current=lambda hour, north, east: (0, 0.5), **keys):
        rows = [
            "2026-03-14 0{}:00,{},{},{},{}\n".format(hour, north, east, *current(hour, north, east))
            for hour in (2, 3, 4)
            for north in range(-1000, 1001, 500)
            for east in range(-1000, 1001, 500)
        ]
        stream = feature(shapely.Point(0, 0), "current", current_kn=2, to_deg=0, tidal=True)
        (tmp_path / "flow.csv").write_text("time,north_m,east_m,v_ms,u_ms\n" + "".join(rows))
        (tmp_path / "tides.csv").write_text(TIDES)
        (tmp_path / "port.geojson").write_text(json.dumps(harbour_data(stream)))
        return write_scenario(tmp_path, **HALF_FLOOD | keys)

    return write


def launch(path):
    scenario = load_scenario(path)
    return Simulation(scenario.ship, scenario.harbour, scenario.spec, scenario.others)


def test_her_clearance_and_the_harbours_stream_follow_the_table(write):
    ship = launch(write(harbour="port.geojson", duration_s=3600))
    before = ship.state()
    ship.advance(50 * 3600)
    after = ship.state()
    assert (before.tide_m, before.current_kn) == pytest.approx((2.4, 2), abs=1e-3)
    assert (after.tide_m, after.current_kn) == pytest.approx((3.3, 3**0.5), abs=1e-3)
    assert after.ukc_m - before.ukc_m == pytest.approx(0.9, abs=0.02)


def test_she_cannot_start_where_the_table_leaves_her_aground(write):
    load_scenario(write(depth_m=7))
    with pytest.raises(InputError, match="Raise depth_m"):
        load_scenario(write(depth_m=7, start_time="2026-03-14 00:10"))


def test_the_outlook_and_a_routes_check_take_their_levels_from_it(write):
    tide = load_scenario(write()).spec.tide
    assert high_water(tide) == 4.2
    assert lowest_and_highest(tide, 9 * 3600) == pytest.approx((1.2, 4.2))


def test_the_instructor_raises_it_and_moves_it_to_another_stage(write):
    ship = launch(write())
    saved = ship.save()
    for stage, height, stream in (("high water", 4.2, 0), ("half ebb", 2.7, -3 / 3.6), ("low water", 0.6, 0)):
        ship.order(f"tide {stage}")
        assert (ship.state().tide_m, ship.state().stream) == pytest.approx((height, stream), abs=1e-3)
    ship.order("tide 5 metres")
    ship.order("tide half flood")
    ship.advance(500)
    assert ship.state().tide_m == pytest.approx(5 + 1.8 + 0.0026, abs=1e-4)
    ship.restore(saved)
    ship.advance(10)
    assert ship.state().tide_m == pytest.approx(2.4, abs=1e-3)


def test_the_tide_is_not_moved_out_of_step_with_the_flow_model(write):
    with pytest.raises(OrderRefused, match="currents keep to their table's time"):
        launch(write(**FLOW)).order("tide low water")


def test_every_vessel_feels_the_model_where_she_is_and_as_time_goes(write):
    ship = launch(write(lambda hour, north, east: (0, hour - 2.5 + north / 2000), **FLOW, **meeting()))
    ship.advance(50 * 36)
    for state in map(ship.state, range(3)):
        assert state.current_kn * KNOT == pytest.approx(0.51 + state.north_m / 2000, abs=0.002)
        assert state.current_to_deg == pytest.approx(90)


def test_shear_turns_her_at_its_own_rate(write):
    ship = launch(write(lambda hour, north, east: (0, north / 1000), **FLOW, duration_s=600))
    ship.advance(50 * 600)
    assert swing(ship.state()) > 10
    assert 0.5 * 3.44 < ship.state().rot_deg_min < 3.44  # a thousandth of a radian a second


def test_the_model_takes_the_place_of_the_harbours_streams_in_its_own_area(write):
    inside = launch(write(harbour="port.geojson", **FLOW)).state()
    outside = launch(write(harbour="port.geojson", **FLOW, start={"east_m": 4000})).state()
    assert (inside.current_kn * KNOT, inside.current_to_deg) == pytest.approx((0.5, 90))
    assert (outside.current_kn, outside.current_to_deg) == pytest.approx((2, 0), abs=1e-3)


def test_a_recording_needs_no_file_and_is_taken_over_exactly(write, tmp_path):
    events = [{"at_s": 2, "order": "tide 3 metres"}]
    path = write(lambda hour, north, east: (east / 3000, hour / 9), **FLOW, **meeting(), duration_s=6, events=events)
    assert deadslow("run", path, "--record", tmp_path / "run.jsonl").returncode == 0
    for name in ("tides.csv", "flow.csv", "scenario.toml"):
        (tmp_path / name).unlink()
    assert json.loads(deadslow("replay", tmp_path / "run.jsonl", "--verify", "--json").stdout)["identical"]
    recording = read_recording(tmp_path / "run.jsonl")
    director = ServedRun(Playback(recording))
    director.take_over(150)
    director.advance(150)
    sailed, recorded = director.state(), recording.frames[-1]
    director.close()
    assert (sailed.east_m, sailed.tide_m, sailed.current_kn) == (recorded.east_m, recorded.tide_m, recorded.current_kn)
    assert recorded.tide_m == pytest.approx(3.001, abs=1e-4)


def test_a_station_sails_the_same_water_from_what_the_link_gave_it(write):
    path = write(**FLOW)
    world = replica_of(msgspec.json.decode(msgspec.json.encode(setup_of(load_scenario(path))), type=Setup), "link")
    assert Simulation(world.ship, world.harbour, world.setting).state() == launch(path).state()


@pytest.mark.parametrize("unpack", [unpack_tide, unpack_currents])
def test_damaged_tables_are_refused(write, unpack):
    packed = load_scenario(write(**FLOW)).spec.currents.packed
    for damaged in (packed[:-9], zlib.compress(b"\x80")):
        with pytest.raises(InputError, match="is damaged"):
            unpack(damaged)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"start_time": ""}, 'start_time: is missing.*start_time = "2026-03-14 00:00"'),
        ({"start_time": "soon"}, "start_time: 'soon' is no time"),
        ({"start_time": "2026-03-14 03:00Z"}, "start_time: names a zone, but tides.csv does not"),
        ({"tide": {"table": "tides.csv", "range_m": 3}}, "tide.range_m: is for a tide with no table"),
        ({"tide": {"unit": "ft"}}, "tide.unit: is for a table"),
        ({"tide": {"packed": "AAAA"}}, "tide.packed: is not a known key"),
        ({"tide": {"table": "tide.csv"}}, "tide.table: there is no file 'tide.csv'"),
        (
            {"tide": {"table": "tides.csv", "utc_offset_h": 1}, "currents": {"table": "flow.csv", "utc_offset_h": 0}},
            "start_time: names no zone, and the two tables keep different ones",
        ),
    ],
)
def test_a_mistake_is_laid_at_its_key(write, keys, message):
    with pytest.raises(InputError, match=f"scenario.toml, line .*: {message}"):
        load_scenario(write(**keys))


@pytest.mark.parametrize("written", ["2026-03-14 03:00:00", "2026-03-14 03:00", "03:00:00", '"14.03.2026 0300"'])
def test_the_start_needs_no_quotes(write, written):
    path = write()
    path.write_text(path.read_text().replace('"2026-03-14 03:00"', written))
    assert launch(path).state().tide_m == pytest.approx(2.4)
    assert not open_draft(str(path)).problems()


def test_the_editor_takes_a_table_and_keeps_it_in_a_copy(write, tmp_path):
    draft = open_draft(str(write(tide={"range_m": 2}, start_time="")))
    draft.enter(("tide", "table"), "tides.csv")
    assert "range_m" not in draft.text
    assert [problem.place for problem in draft.problems()] == [("tide",)]
    draft.enter(("start_time",), "2026-03-14 03:00")
    draft.enter(("currents", "table"), "flow.csv")
    assert not draft.problems()
    assert draft.waterway().tide == pytest.approx(2.4)
    (tmp_path / "class").mkdir()
    state = launch(draft.copy_to(tmp_path / "class")).state()
    assert (state.tide_m, state.current_kn * KNOT) == pytest.approx((2.4, 0.5))
