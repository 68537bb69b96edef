"""The real server in its own process, met with plain sockets."""

import json
import socket
import subprocess
import sys

import pytest
import zmq

from sim.link.server import Clock
from sim.readings.published import TRACK_KEYS
from tests.yard import COMMAND, deadslow, server, wait_for


class Plain:
    def __init__(self, address):
        self.context = zmq.Context()
        self.context.rcvtimeo, self.context.linger = 10_000, 0
        self.states, self.requests = self.context.socket(zmq.SUB), self.context.socket(zmq.REQ)
        self.states.subscribe(b"state")
        self.states.connect(address.states)
        self.requests.connect(address.requests)

    def ask(self, **request):
        self.requests.send_json(request)
        return self.requests.recv_json()

    def state(self):
        topic, body = self.states.recv_multipart()
        assert topic == b"state"
        return json.loads(body)

    def until(self, condition):
        return wait_for(lambda: condition(state := self.state()) and state)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.context.destroy()


def test_an_order_moves_the_rudder_and_the_recording_verifies(tmp_path):
    with server("first-berthing", "--record", tmp_path / "live.jsonl") as child, Plain(child.address) as client:
        assert {"tick", *TRACK_KEYS} <= client.state().keys()
        reply = client.ask(type="order", text="starboard 20")
        assert reply["ok"] is True
        state = client.until(lambda state: state["rudder_deg"] > 1)
        assert state["rudder_deg"] == pytest.approx(2.32 * 0.02 * (state["tick"] - reply["tick"]))
        assert client.ask(type="rate", rate=60)["ok"]
        client.until(lambda state: state["t_s"] > 20)
        client.ask(type="order", text="half astern")
        client.until(lambda state: state["rpm"] < -10)

        with Plain(child.address) as late:
            setup = late.ask(type="setup")["setup"]
            assert (setup["ship"]["name"], setup["briefing"]["title"]) == ("Mariner", "First berthing")
            entries = late.ask(type="history")["history"]["entries"]  # she sails on, so the crew may have reported too
            assert [entry["text"] for entry in entries if entry["kind"] != "report"] == ["Starboard 20", "Half astern"]

        refusal = client.ask(type="order", text="starbord twenny")
        assert refusal["ok"] is False
        assert "Did you mean" in refusal["error"]
        paused = client.ask(type="pause")["tick"]
        client.until(lambda state: state["status"]["paused"])
        assert [client.state()["tick"] for _ in range(5)] == [paused] * 5
    verified = deadslow("replay", tmp_path / "live.jsonl", "--verify", "--json")
    assert (verified.returncode, json.loads(verified.stdout)["identical"]) == (0, True)


def test_a_busy_port_gets_a_clear_message():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = deadslow("serve", "first-berthing", "--port", port)
    assert done.returncode == 2
    assert f"Port {port} is already in use" in done.stderr


@pytest.mark.thorough
def test_the_server_does_not_outlive_a_parent_that_is_killed():
    program = (
        "import time; from sim.commands.child_server import ChildServer\n"
        f"child = ChildServer({[*COMMAND, 'serve', '--child', '--port=0', 'first-berthing']!r})\n"
        "while not child.address: time.sleep(0.01)\n"
        "print(child.address.port, flush=True); time.sleep(60)"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, text=True) as parent:
        port = int(parent.stdout.readline())

        def listening():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        assert listening()
        parent.kill()
    wait_for(lambda: not listening())


def test_late_beats_never_add_up_to_drift():
    clock, tick = Clock(now=100.0, tick=0), 0
    for beat in range(1, 180_001):
        tick += clock.ticks_due(100 + beat * 0.02 + 0.013 * (beat % 3 == 1), tick)
    assert tick == 180_000


def test_after_a_long_stall_she_does_not_leap_ahead():
    clock = Clock(now=0.0, tick=0)
    assert (clock.ticks_due(3600, 0), clock.ticks_due(3601, 0)) == (0, 50)
