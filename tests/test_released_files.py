"""Files that an earlier release wrote open whole. The samples are as it wrote them: never make them again."""

import shutil

import pytest

from scenarios.library.built_in import best_scores, load_scenario
from scenarios.recording.playback import Playback
from scenarios.recording.reader import read_recording
from scenarios.running.sailing import sail
from scenarios.running.served_run import ServedRun
from sim import load_ship
from sim.base.folders import data_folder
from sim.link.keys import load_key
from tests.yard import SAMPLES


def test_a_recording_with_an_anchor_a_tug_and_traffic_can_be_taken_over():
    director = ServedRun(Playback(read_recording(SAMPLES / "recording-1-gear.jsonl")))
    director.advance(3250)
    recorded = director.state()
    director.take_over(3250)
    director.advance(1)
    sailed = director.state()
    director.close()
    assert (sailed.north_m, sailed.east_m) == pytest.approx((recorded.north_m, recorded.east_m), abs=0.5)
    assert sailed.rudder_deg == pytest.approx(-20)
    assert sailed.anchors[0].shackles == pytest.approx(3)
    assert len(sailed.tugs) == len(sailed.traffic) == 1


def assert_sailed_alike(sailed, checkpoint, recorded):
    """That release knew of no lee, so it recorded the open wind."""
    assert sailed.tick == recorded.tick
    assert (sailed.tide_m, sailed.stream) == pytest.approx((recorded.tide_m, recorded.stream), abs=1e-9)
    open_wind = sailed.wind_kn / checkpoint["air"]["felt"]
    assert (sailed.current_kn, open_wind) == pytest.approx((recorded.current_kn, recorded.wind_kn), abs=1e-6)
    assert len(sailed.vessels) == len(recorded.vessels) > 0
    for now, then in zip((sailed, *sailed.vessels), (recorded, *recorded.vessels), strict=True):
        assert (now.north_m, now.east_m) == pytest.approx((then.north_m, then.east_m), abs=0.1)


@pytest.mark.parametrize("tick", [50, 250], ids=["before the orders to the tide", "after them"])
def test_a_recording_with_a_tidal_stream_gusts_a_tug_and_another_ship_can_be_taken_over(tick):
    recording = read_recording(SAMPLES / "recording-2-tide.jsonl")
    director = ServedRun(Playback(recording))
    director.take_over(tick)
    director.advance(recording.last_tick - tick)
    sailed, checkpoint = director.state(), director.checkpoint()
    director.close()
    assert_sailed_alike(sailed, checkpoint, recording.frames[-1])
    assert (sailed.tide_m, sailed.stream) == pytest.approx((2.5, -1), abs=0.01)


def test_its_scenario_sails_as_it_was_recorded():
    run = sail(load_scenario(SAMPLES / "scenario-1-tide.toml"), demo=False)
    assert_sailed_alike(run.state(), run.checkpoint(), read_recording(SAMPLES / "recording-2-tide.jsonl").frames[-1])


def test_a_fitted_ship_keeps_her_factors():
    factors = load_ship(SAMPLES / "ship-1-fitted.toml").description.factors
    assert (factors.rudder_force, factors.yaw_damping, factors.astern_thrust) == (1.142, 0.738, 1.25)


def test_scores_are_kept():
    data_folder().mkdir(parents=True, exist_ok=True)
    shutil.copy(SAMPLES / "scores-1.json", data_folder() / "scores.json")
    assert best_scores() == {"first-berthing": 96, "stopping": 100}


def test_keys_still_belong_together():
    """They were made for this test, and guard nothing."""
    server = load_key(SAMPLES / "keys-1" / "server.key", for_server=True)
    station = load_key(SAMPLES / "keys-1" / "station.key", for_server=False)
    assert station.server == server.server
    assert server.callback("", station.station.encode())
