"""One recording holds every vessel, and is seen from any of them."""

import json

import pytest
from matplotlib.figure import Figure

from scenarios.commands.serving import open_live, open_replay
from scenarios.debrief.chart import ChartBounds
from scenarios.debrief.tracks import draw_other_vessels
from scenarios.recording.playback import Playback
from scenarios.recording.reader import read_recording
from scenarios.recording.verify import verify
from tests.yard import SAMPLES, deadslow, meeting, scenario

SANDPIPER, TUG = 1, 2
ORDERS = [
    (210, "port 20", "bridge", SANDPIPER),
    (900, "slow astern", "bridge", TUG),
    (3100, "sound 2 short blasts", "bridge", TUG),
    (3200, "automatic master", "server", TUG),
    (3600, "half ahead", "bridge", 0),
]


def con(source, until):
    for tick, *order in ORDERS:
        if source.tick <= tick:
            source.advance(tick - source.tick)
            source.order(*order)
    source.advance(until - source.tick)
    return source.checkpoint()


def seen(source):
    states = [source.state(vessel) for vessel in range(3)]
    counts = [state.status.entries for state in states]
    for state in states:
        state.status = None
    return states, counts, [source.history(0, 0, vessel) for vessel in range(3)]


@pytest.fixture
def live(tmp_path):
    source = open_live(scenario(**meeting(duration_s=600)), demo=False, record=tmp_path / "run.jsonl")
    yield source
    source.close()


@pytest.mark.parametrize("back_to", [1000, 3300])
def test_a_rewind_is_exact_for_every_vessel(live, tmp_path, back_to):
    first, tracks = con(live, 4000), [history.track for history in seen(live)[2]]
    live.take_over(back_to)
    assert con(live, 4000) == first
    assert [history.track for history in seen(live)[2]] == tracks
    assert verify(read_recording(tmp_path / "run-2.jsonl")).identical


def test_a_replay_shows_each_bridge_what_it_saw(live):
    con(live, 4000)
    then = seen(live)
    live.seek(4000)
    assert live.state(TUG).status.mode == "replay"
    assert seen(live) == then


def test_verify_finds_a_change_to_another_vessel(live, tmp_path):
    live.advance(100)
    *lines, last = (json.loads(line) for line in (tmp_path / "run.jsonl").read_text().splitlines())
    last["others"][0]["rpm"] += 1
    (tmp_path / "changed.jsonl").write_text("".join(json.dumps(line) + "\n" for line in (*lines, last)))
    assert "rpm of Sandpiper differs" in verify(read_recording(tmp_path / "changed.jsonl")).reason


def test_the_sample_of_format_two_plays_from_any_vessel_and_can_be_taken_over():
    source = open_replay(SAMPLES / "recording-2.jsonl")
    source.seek(150)
    assert source.state(source.find("Sandpiper")).rudder_order_deg == pytest.approx(-10)
    assert "Sandpiper sounds 1 short blast" in [e.text for e in source.history(0, 0, source.find("aft")).entries]
    recorded = source.state(TUG)
    source.take_over(150)
    assert source.state(TUG).north_m == pytest.approx(recorded.north_m, abs=0.5)
    source.close()


def test_the_debrief_charts_the_others():
    recording, axes = read_recording(SAMPLES / "recording-2.jsonl").seen_from(TUG), Figure().subplots()
    draw_other_vessels(axes, recording, recording.frames, ChartBounds(-999, -999, 999, 999))
    assert [text.get_text().split(" ", 1)[1] for text in axes.texts] == list(recording.names[:TUG])


def test_a_tug_of_format_one_has_a_bridge_only_from_a_take_over_on(tmp_path):
    old = SAMPLES / "recording-1-gear.jsonl"
    refused = deadslow("debrief", old, "--ship", "aft", "-o", tmp_path / "d.html")
    assert (refused.returncode, "before tugs had bridges" in refused.stderr) == (2, True)
    source = open_replay(old)
    source.take_over(3250)
    source.order("slow ahead", "bridge", source.find("aft"))
    source.advance(100)
    then = source.state(1)
    source.close()
    again = read_recording(source.current.log.recorder.path)
    assert again.header.format == 2
    assert Playback(again, 3350).state(1).north_m == then.north_m
    assert Playback(again, 0).state(1).north_m == again.seen_from(1).frames[0].north_m
