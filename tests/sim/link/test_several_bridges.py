"""Stations aboard different vessels of one server."""

import json
import threading
import time
from contextlib import closing, contextmanager

import pytest

from scenarios.commands.serving import open_live
from scenarios.recording.reader import read_recording
from sim.link import client, messages, stations
from sim.link.client import Client
from sim.link.server import Server
from sim.link.sockets import Address, ServerSockets
from tests.sim.link.test_hardening import answer
from tests.sim.link.test_server import Plain
from tests.yard import meeting, scenario, wait_for


@contextmanager
def serving(folder, **keys):
    source = open_live(scenario(**meeting(duration_s=3600, **keys)), demo=False, record=folder / "run.jsonl")
    with ServerSockets(Address(port=0)) as ports:
        server = Server(source, ports)
        thread = threading.Thread(target=server.run)
        thread.start()
        try:
            yield ports.address
            assert thread.is_alive()
        finally:
            server.stopping.set()
            thread.join()


def is_by_hand(plain):
    return plain.ask(type="state")["state"]["tugs"][0]["doing"] == "by hand"


def test_a_client_that_names_no_ship_has_own_ship_alone(tmp_path):
    with serving(tmp_path) as address, Plain(address) as plain, Plain(address) as second:
        reply = second.ask(type="setup", ship="Sandpiper")
        assert (reply["setup"]["vessel"], reply["topic"]) == (1, "vessel/1/")
        second.states.unsubscribe(b"state")
        second.states.subscribe(reply["topic"].encode())
        assert second.ask(type="order", text="port 20", ship="Sandpiper")["ok"]
        hers = wait_for(lambda: (frames := second.states.recv_multipart())[0] != b"state" and json.loads(frames[1]))
        assert hers["vessel"] == 1
        tick = plain.ask(type="order", text="starboard 5")["tick"]
        own = plain.until(lambda state: state["tick"] > tick)
        assert (own["rudder_order_deg"], own["status"]["entries"]) == (pytest.approx(5), 1)
        assert [entry["text"] for entry in plain.ask(type="history")["history"]["entries"]] == ["Starboard 5"]
        assert second.ask(type="state", ship="sandpiper")["state"]["rudder_order_deg"] == pytest.approx(-20)
        assert "no vessel named 'Curlew'" in plain.ask(type="state", ship="Curlew")["error"]


def test_a_tug_goes_back_to_her_master_when_her_last_station_closes(tmp_path, monkeypatch):
    monkeypatch.setattr(stations, "ABSENCE_S", 1000)
    with serving(tmp_path) as address, Plain(address) as plain:
        with closing(Client(address, ship="aft")) as bridge:
            with closing(Client(address, ship="Aft tug")) as outlook:
                assert answer(bridge, messages.GiveOrder(text="slow astern")).ok
                wait_for(lambda: outlook.poll() or outlook.entries)
                assert (outlook.state.vessel, outlook.setup.vessel, outlook.entries[0].vessel) == (2, 2, 2)
            time.sleep(0.1)
            assert is_by_hand(plain)
        wait_for(lambda: not is_by_hand(plain))
    last = [line for line in read_recording(tmp_path / "run.jsonl").lines if getattr(line, "said", "")][-1]
    assert (last.said, last.entry.by, last.entry.vessel) == ("automatic master", "server", 2)


def test_a_silent_bridge_loses_its_tug_but_one_that_polls_and_a_script_keep_theirs(tmp_path, monkeypatch):
    monkeypatch.setattr(stations, "ABSENCE_S", 0.7)
    monkeypatch.setattr(client, "_HEARTBEAT_INTERVAL", 0.02)
    tugs, events = [{"station": "aft"}, {"station": "forward"}], [{"to": "forward", "order": "stop engine"}]
    with (
        serving(tmp_path, tugs=tugs, events=events) as address,
        Plain(address) as plain,
        closing(Client(address, ship="aft")) as bridge,
    ):
        tick = answer(bridge, messages.GiveOrder(text="stop engine")).tick
        wait_for(lambda: bridge.poll() or bridge.state.tick > tick + 50)
        assert is_by_hand(plain)
        wait_for(lambda: not is_by_hand(plain))
        assert plain.ask(type="state")["state"]["tugs"][1]["doing"] == "by hand"


def test_a_station_is_told_that_there_is_no_such_ship(tmp_path):
    with serving(tmp_path) as address, closing(Client(address, ship="Sandpipe")) as station:
        assert "Sandpiper" in wait_for(lambda: station.poll() or station.refusal)
        assert station.state is None
