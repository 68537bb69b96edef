import json
import random

import msgspec
import pytest

from scenarios.library.built_in import best_scores, load_scenario
from scenarios.recording.playback import Playback
from scenarios.recording.reader import read_recording
from scenarios.recording.verify import verify
from scenarios.recording.writer import Recorder
from scenarios.running.run import Run
from scenarios.running.sailing import sail
from scenarios.running.served_run import ServedRun
from sim import InputError
from tests.sim.link.test_server import Plain
from tests.yard import SAMPLES, kill, server

ORDERS = {1010: "port 20", 3500: "wind 25 knots from 100", 4321: "half ahead", 7000: "bow thrust full to port"}


def begin(path, key="blackout", demo=False):
    run = Run(load_scenario(key), demo=demo)
    run.begin(Recorder(path))
    return ServedRun(run, beside=path)


def con(director, until):
    for tick, order in ORDERS.items():
        if director.tick <= tick:
            director.advance(tick - director.tick)
            director.order(order, "bridge")
    director.advance(until - director.tick)
    return director.checkpoint(), msgspec.structs.replace(director.current.exercise, assistance=None)


@pytest.mark.parametrize("back_to", [0, 3000, 4321, 4400])
def test_rewinding_and_giving_the_same_orders_gives_the_same_bits_and_keeps_the_original(tmp_path, back_to):
    director = begin(tmp_path / "run.jsonl")
    first = con(director, 9013)
    director.take_over(back_to)
    assert director.tick == back_to
    assert con(director, 9013) == first
    director.close()
    original, second = (read_recording(tmp_path / name) for name in ("run.jsonl", "run-2.jsonl"))
    assert original.last_tick == second.last_tick == 9013
    assert verify(original).identical
    assert verify(second).identical


def test_a_demonstration_can_be_taken_over_from_its_replay(tmp_path):
    shown = []
    sail(load_scenario("first-berthing"), demo=True, record=tmp_path / "demo.jsonl", on_frame=shown.append)
    director = ServedRun(Playback(read_recording(tmp_path / "demo.jsonl")))
    director.seek(50 * 200 + 25)
    assert director.state().north_m == pytest.approx((shown[200].north_m + shown[201].north_m) / 2)
    with pytest.raises(InputError, match="Take over"):
        director.order("midships", "bridge")
    director.take_over(50 * 200)
    assert (director.state().north_m, director.state().status.mode) == (shown[200].north_m, "live")
    said = len(director.current.entries)
    director.advance(5000)
    assert len(director.current.entries) == said
    director.close()


def test_only_a_run_sailed_whole_by_hand_sets_a_best_score(tmp_path):
    director = begin(tmp_path / "run.jsonl", "stopping", demo=True)
    director.advance(10**6)
    given = [(entry.tick, entry.text) for entry in director.current.entries if entry.kind == "order"]
    assert best_scores() == {}
    director.restart(demo=False)
    for tick, order in given:
        director.advance(tick - director.tick)
        director.order(order, "bridge")
    director.advance(10**6)
    director.close()
    assert best_scores() == {"stopping": 100}


def test_a_killed_server_loses_at_most_the_last_second(tmp_path):
    with server("first-berthing", "--record", tmp_path / "r.jsonl") as child, Plain(child.address) as client:
        client.ask(type="rate", rate=10)
        seen = client.until(lambda state: state["t_s"] > 4.5)
        kill(child)
    with (tmp_path / "r.jsonl").open("a") as file:
        file.write('{"type":"frame","state":{"tick":')
    recording = read_recording(tmp_path / "r.jsonl")
    assert recording.last_tick >= seen["tick"] - 50
    assert verify(recording).identical


def test_the_sample_of_format_one_plays_whole_and_can_be_taken_over():
    director = ServedRun(Playback(read_recording(SAMPLES / "recording-1.jsonl")))
    director.advance(10**6)
    assert (director.state().t_s, director.state().rudder_deg, director.state().status.result.passed) == (20, 35, True)
    assert [entry.text for entry in director.history(0, 0).entries] == ["Hard-a-starboard", "Dead slow ahead"]
    director.take_over(500)
    director.advance(50)
    assert director.state().rudder_deg == pytest.approx(2.3 * 9)
    director.close()


def test_a_recording_made_with_other_physics_plays_and_verify_says_why_it_differs(tmp_path):
    lines = [json.loads(line) for line in (SAMPLES / "recording-1.jsonl").read_text().splitlines()]
    lines[0]["physics"] = "elsewhere"
    next(line for line in reversed(lines) if line["type"] == "frame")["state"]["north_m"] = 77.0
    (tmp_path / "old.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))
    recording = read_recording(tmp_path / "old.jsonl")
    assert Playback(recording, 10**6).state().north_m == 77
    assert not verify(recording).identical
    assert "other physics (elsewhere" in verify(recording).reason


def test_a_damaged_recording_either_opens_or_is_refused_by_name(tmp_path):
    whole, dice, refused = (SAMPLES / "recording-1.jsonl").read_bytes(), random.Random(1), 0
    for _ in range(120):
        at = dice.randrange(len(whole)) // dice.choice((1, 1, 6))
        (tmp_path / "r.jsonl").write_bytes(
            whole[:at]
            + dice.choice((b"", b"9", b"-", b'"', b"\n", b"\xff", b"e999", b"null"))
            + whole[at + dice.choice((0, 1, 40)) :]
        )
        try:
            recording = read_recording(tmp_path / "r.jsonl")
            Playback(recording, 333).state()
            verify(recording)
        except InputError as error:
            assert "r.jsonl" in str(error)
            refused += 1
    assert 30 < refused < 120


def test_a_full_disk_costs_the_recording_and_not_the_run(tmp_path):
    director = begin(tmp_path / "run.jsonl")

    class Full:
        def write(self, data):
            raise OSError(28, "No space left on device")

        close = director.current.log.recorder._file.close

    director.current.log.recorder._file = Full()
    director.advance(500)
    assert director.tick == 500
    assert "no space left on device" in director.state().status.warning
    with pytest.raises(InputError, match="not being recorded"):
        director.take_over(0)
