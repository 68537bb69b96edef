"""A classroom on loopback: many stations, bad messages, keys and a restart."""

import json
import re
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, closing, contextmanager

import pytest
import zmq
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.commands.serving import open_live
from sim import InputError
from sim.link import messages
from sim.link.client import Client
from sim.link.keys import load_key, make_keys, require_key_if_remote
from sim.link.server import Server
from sim.link.sockets import Address, ServerSockets
from tests.sim.link.test_server import Plain
from tests.yard import ROOT, scenario, wait_for


@contextmanager
def serving(folder, port=0, key=None):
    with ServerSockets(Address(port=port), key) as ports:
        server = Server(open_live(scenario(duration_s=3600), demo=False, record=folder / "run.jsonl"), ports)
        thread = threading.Thread(target=server.run)
        thread.start()
        try:
            yield ports.address
            assert thread.is_alive()
        finally:
            server.stopping.set()
            thread.join()


def answer(client, request):
    def attempt():
        replies = []
        client.poll()
        client.send(request, replies.append)
        wait_for(lambda: client.poll() or replies)
        return not replies[0].error.startswith("Not sent") and replies[0]

    return wait_for(attempt)


@pytest.mark.thorough
def test_twenty_stations_see_the_same_ship_though_one_never_reads(tmp_path):
    with serving(tmp_path) as address, ExitStack() as stack:
        _stalled, *stations = (stack.enter_context(Plain(address)) for _ in range(20))
        assert all(station.ask(type="setup")["ok"] for station in stations)
        tick = stations[0].ask(type="order", text="port 35")["tick"]
        for station in stations:
            state = station.until(lambda state: state["tick"] > tick + 20)
            assert state["rudder_deg"] == pytest.approx(-2.32 * 0.02 * (state["tick"] - tick))


def test_a_station_joins_a_restarted_server_and_is_told_of_an_order_that_could_not_go(tmp_path):
    with serving(tmp_path) as address:
        client = Client(address)
        assert answer(client, messages.GiveOrder(text="port 5")).ok
        first = client.status.server
    with closing(client):
        wait_for(lambda: client.poll() or not client.connected)
        replies = []
        client.send(messages.GiveOrder(text="full ahead"), replies.append)
        assert "no link" in replies[0].error
        with serving(tmp_path, address.port):
            wait_for(lambda: client.poll() or client.status.server != first)
            assert answer(client, messages.AskHistory()).history.entries == []


def test_an_order_sent_twice_is_obeyed_once(tmp_path):
    with serving(tmp_path) as address, Plain(address) as client:
        assert len({json.dumps(client.ask(type="order", text="port 5", id="a")) for _ in range(3)}) == 1
        assert len(client.ask(type="history")["history"]["entries"]) == 1


@pytest.mark.thorough
def test_a_flood_is_refused_while_another_station_is_served(tmp_path):
    with serving(tmp_path) as address, Plain(address) as client, client.context.socket(zmq.DEALER) as flooder:
        flooder.connect(address.requests)

        def refused():
            for _ in range(500):
                flooder.send_multipart([b"", b'{"type": "state"}'])
            return [body for _ in range(500) if b"Too many" in (body := flooder.recv_multipart()[-1])]

        wait_for(refused)
        assert client.ask(type="order", text="midships")["ok"]


def test_any_message_gets_an_answer_and_she_sails_on(tmp_path):
    values = st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=20)
    kinds = st.sampled_from(["order", "history", "pause", "rate", "seek", "take_over", "restart", "checkpoint", "x"])
    fields = st.dictionaries(st.sampled_from(["text", "t_s", "rate", "id", "first_entry", "demo"]), values, max_size=1)
    requests = st.builds(lambda kind, more: json.dumps({"type": kind} | more).encode(), kinds, fields)

    with serving(tmp_path) as address, Plain(address) as client:

        @settings(max_examples=150)
        @given(st.binary(max_size=40) | requests | st.just(b"[" * 4000) | st.just(b" " * 1_000_000))
        def ask(body):
            client.requests.send(body)
            reply = client.requests.recv_json()
            assert reply["ok"] or reply["error"]

        ask()
        assert client.ask(type="restart")["ok"]
        assert client.ask(type="order", text="midships")["ok"]


def test_with_keys_a_student_cons_the_ship_and_only_the_instructor_runs_the_lesson(tmp_path):
    server, *ours = make_keys(tmp_path / "ours")
    stranger = load_key(make_keys(tmp_path / "theirs")[1], for_server=False)
    key = load_key(server, for_server=True)
    stranger = type(key)(**{name: getattr(stranger, name) for name in key.__struct_fields__} | {"server": key.server})
    with serving(tmp_path, key=key) as address, ExitStack() as stack:
        keys = [*(load_key(path, for_server=False) for path in ours), stranger, None]
        student, instructor, *outsiders = (stack.enter_context(closing(Client(address, key))) for key in keys)
        assert answer(student, messages.GiveOrder(text="port 5")).ok
        for request in (messages.Pause(), messages.Restart(), messages.GiveOrder(text="wind 30 knots from 090")):
            assert "instructor's key" in answer(student, request).error
            assert answer(instructor, request).ok
        time.sleep(0.2)
        assert [outsider.poll() or outsider.state for outsider in outsiders] == [None, None]


def test_only_loopback_goes_without_a_key(tmp_path):
    require_key_if_remote("127.0.0.1", None)
    with pytest.raises(InputError, match="needs a key"):
        require_key_if_remote("0.0.0.0", None)  # a comparison of names: nothing is opened
    with pytest.raises(InputError, match=r"Give server\.key"):
        load_key(make_keys(tmp_path)[1], for_server=True)
    with pytest.raises(InputError, match="would be lost"):
        make_keys(tmp_path)


def test_the_manuals_client_works(tmp_path):
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "protocol.md").read_text("utf-8"), re.DOTALL)[1]
    with serving(tmp_path) as address:
        done = subprocess.run([sys.executable, "-c", example, str(address.port)], capture_output=True, timeout=60)
    assert b"The rudder is at 2 degrees" in done.stdout
