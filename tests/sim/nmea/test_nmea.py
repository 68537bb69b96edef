"""The plotter feed, read by pynmea2 and pyais, which share no code with it."""

import math
import socket
import threading
import time
from contextlib import contextmanager

import pyais
import pynmea2
import pytest
import zmq
from pytest import approx

from scenarios.commands.serving import open_live, open_replay
from sim.base.errors import InputError
from sim.base.units import KNOT
from sim.geo.projection import Projection
from sim.link.server import Server
from sim.link.sockets import Address, ServerSockets
from sim.nmea import ais, sentences
from sim.nmea.feed import FeedSockets, NmeaFeed
from tests import yard

KINDS = {"RMC", "GGA", "VTG", "ZDA", "HDT", "ROT", "RSA", "RPM", "VHW", "VBW", "DPT", "MWV"}
COMPANY = {
    "tugs": [{"station": "forward", "fast": True}],
    "traffic": [{"name": "Søren Bjørk @ Café", "type": "tanker", "route": [[900, 0], [900, -5000]], "speed_kn": 7}],
}


def decode(lines):
    """Instruments by kind, and AIS by type and MMSI."""
    heard, parts = {}, []
    for line in lines:
        assert line.endswith(b"\r\n")
        assert len(line) <= 82
        if line.startswith(b"$"):
            message = pynmea2.parse(line.decode(), check=True)
            heard.setdefault(message.sentence_type, []).append(message)
            continue
        parts.append(line)
        if line.split(b",")[1] == line.split(b",")[2]:
            message, parts = pyais.decode(*parts, error_if_checksum_invalid=True), []
            assert line.startswith(b"!AIVDO" if message.mmsi == 100_000_001 else b"!AIVDM")
            heard[message.msg_type, message.mmsi % 1000] = message
    return heard


def first_round(read):
    lines = [read()]
    while not (line := read()).startswith(b"$GPRMC"):
        lines.append(line)
    return decode(lines)


def listen(port):
    with socket.create_connection(("127.0.0.1", port), timeout=20) as client, client.makefile("rb") as stream:
        return first_round(stream.readline)


@contextmanager
def paused_server(voyage):
    with FeedSockets(port=0) as outlet, ServerSockets(Address(port=0)) as ports:
        server = Server(voyage, ports, paused=True, listeners=[NmeaFeed(outlet, voyage.setup())])
        thread = threading.Thread(target=server.run)
        thread.start()
        try:
            yield outlet.address.port
        finally:
            server.stopping.set()
            thread.join()


def antenna(scenario, state):
    x, heading = scenario.ship.description.hull.bridge_x_m, math.radians(state.heading_deg)
    return state.north_m + x * math.cos(heading), state.east_m + x * math.sin(heading)


def seconds(message):
    stamp = message.timestamp
    return 3600 * stamp.hour + 60 * stamp.minute + stamp.second + stamp.microsecond / 1e6


@pytest.mark.parametrize(("lat", "lon"), [(47.1, 8.05), (47.1, -122.4), (-33.9, 179.9999), (-5.05, -70.9)])
def test_every_sentence_gives_her_true_values(lat, lon, tmp_path):
    start = {"lat": lat, "lon": lon, "heading_deg": 100, "speed_kn": 8}
    weather = {"wind_kn": 20, "wind_from_deg": 30, "current_kn": 1, "current_to_deg": 200}
    scenario = yard.scenario(start=start, weather=weather, depth_m=20, **COMPANY)
    voyage = open_live(scenario, demo=False, record=tmp_path / "run.jsonl")
    voyage.order("port 20", "bridge")
    voyage.advance(2000)
    before = antenna(scenario, voyage.state())
    voyage.advance(1)
    state, metres = voyage.state(), Projection(lat, lon).to_metres
    with paused_server(voyage) as port:
        heard = listen(port)
    assert heard.keys() >= KINDS
    rmc, gga, vtg, zda, vhw, vbw = (heard[kind][0] for kind in ("RMC", "GGA", "VTG", "ZDA", "VHW", "VBW"))
    here = antenna(scenario, state)
    speed = math.dist(before, here) / 0.02 / KNOT
    course = math.degrees(math.atan2(here[1] - before[1], here[0] - before[0])) % 360
    for fix in (rmc, gga):
        assert math.dist(metres(fix.latitude, fix.longitude), here) < 0.005
    assert [seconds(each) for each in (rmc, gga, zda)] == approx([40.02] * 3)
    assert [rmc.spd_over_grnd, float(vtg.spd_over_grnd_kts)] == approx([speed] * 2, abs=0.01)
    assert [rmc.true_course, vtg.true_track] == approx([course] * 2, abs=0.06)
    tenths = [heard["HDT"][0].heading, heard["ROT"][0].rate_of_turn, heard["RSA"][0].rsa_starboard]
    assert list(map(float, tenths)) == approx([state.heading_deg, state.rot_deg_min, -20], abs=0.051)
    assert float(heard["RPM"][0].speed) == approx(state.rpm, abs=0.051)
    log = [vhw.water_speed_knots, vbw.lon_water_spd, vbw.trans_water_spd, vbw.lon_grnd_spd, vbw.trans_grnd_spd]
    speeds = [state.u_ms, state.u_ms, state.v_ms, state.ground_u_ms, state.ground_v_ms]
    assert [float(each) * KNOT for each in log] == approx(speeds, abs=0.003)
    assert float(heard["DPT"][0].depth) == approx(state.ukc_m, abs=0.006)
    winds = [float(value) for wind in heard["MWV"] for value in (wind.wind_angle, wind.wind_speed)]
    true = [state.apparent_wind_deg % 360, state.apparent_wind_kn, (state.wind_from_deg - state.heading_deg) % 360]
    assert winds == approx([*true, state.wind_kn], abs=0.051)

    own, hull = heard[1, 1], scenario.ship.description.hull
    assert math.dist(metres(own.lat, own.lon), here) < 0.25
    assert (own.speed, own.course) == approx((speed, course), abs=0.06)
    assert (own.turn, own.heading, own.second) == approx((state.rot_deg_min, state.heading_deg, 40), abs=1.5)
    half = hull.length_overall_m / 2
    assert (heard[5, 1].to_bow, heard[5, 1].to_stern) == approx((half - hull.bridge_x_m, half + hull.bridge_x_m), abs=1)
    assert heard[5, 1].draught == approx(max(hull.draught_fore_m, hull.draught_aft_m), abs=0.051)
    for number, other in ((101, state.tugs[0]), (201, state.traffic[0])):
        assert math.dist(metres(heard[1, number].lat, heard[1, number].lon), (other.north_m, other.east_m)) < 0.25
        assert heard[1, number].heading == round(other.heading_deg) % 360
    assert (heard[1, 201].speed, heard[1, 201].course) == (7, 270)
    assert (heard[5, 101].shipname, heard[5, 201].shipname) == ("FORWARD TUG", "SOREN BJORK CAFE")


def test_a_heading_of_359_96_reads_0_and_minutes_never_read_60(tmp_path):
    x, heading = yard.scenario().ship.description.hull.bridge_x_m, math.radians(359.96)
    lat, lon = Projection(48, -9).to_degrees(-x * math.cos(heading), -x * math.sin(heading)).tolist()
    scenario = yard.scenario(start={"lat": lat, "lon": lon, "heading_deg": 359.96, "speed_kn": 5})
    at_lat, at_lon = scenario.harbour.projection.to_degrees(x * math.cos(heading), x * math.sin(heading)).tolist()
    start = {"lat": lat + 48 - at_lat - 2e-9, "lon": lon - 9 - at_lon + 2e-9, "heading_deg": 359.96, "speed_kn": 5}
    with paused_server(open_live(yard.scenario(start=start), demo=False, record=tmp_path / "run.jsonl")) as port:
        heard = listen(port)
    rmc = heard["RMC"][0]
    assert (rmc.lat, rmc.lon, rmc.lon_dir) == ("4800.000000", "00900.000000", "W")
    assert rmc.true_course == heard["HDT"][0].heading == heard[1, 1].heading == heard[1, 1].course == 0


def test_a_twin_screw_replay_is_fed_from_where_it_has_been_wound_to(tmp_path):
    scenario = yard.scenario(ship="ferry")
    live = open_live(scenario, demo=False, record=tmp_path / "run.jsonl")
    live.order("port engine half astern", "bridge")
    live.advance(1500)
    live.close()
    replay = open_replay(tmp_path / "run.jsonl")
    replay.seek(1000)
    with paused_server(replay) as port:
        heard = listen(port)
    assert seconds(heard["RMC"][0]) == 20
    pitches = {int(shaft.engine_no): float(shaft.speed) * float(shaft.pitch) for shaft in heard["RPM"]}
    assert pitches[2] < 0 <= pitches[1]
    assert heard["RSA"][0].rsa_port_status == "A"


def test_a_model_without_a_propeller_has_a_size_and_no_shafts():
    barge = yard.ship(propellers=[])
    assert sentences.shaft_numbers(barge) == []
    static = decode(ais.static_data(ais.AisVessel(100_000_001, "模型", "tanker", 3, 0.4, 0.02, -1.3, own=True)))[5, 1]
    assert (static.shipname, static.to_bow, static.to_stern, static.draught) == ("MOXING", 2, 1, 0.1)


def test_stalled_and_vanished_clients_are_dropped_without_a_wait():
    with FeedSockets(port=0) as outlet, socket.create_connection(outlet.address):
        socket.create_connection(outlet.address).close()
        yard.wait_for(lambda: outlet.accept_clients() is not None and len(outlet.clients) == 2)
        began = time.monotonic()
        for _ in range(2000):
            outlet.send([b"x" * 8000])
        assert not outlet.clients
        assert time.monotonic() - began < 2


def test_a_busy_port_is_refused_with_the_mend():
    with FeedSockets(port=0) as outlet, pytest.raises(InputError, match=r"already in use.*--nmea-port"):
        FeedSockets(port=outlet.address.port)


@pytest.mark.thorough
def test_the_command_feeds_udp_and_tcp_at_a_steady_rate_in_fast_time_and_follows_a_restart(tmp_path):
    with socket.socket(type=socket.SOCK_DGRAM) as udp, zmq.Context() as context, context.socket(zmq.REQ) as desk:
        with FeedSockets(port=0) as free:
            port = free.address.port
        udp.bind(("127.0.0.1", port))
        udp.settimeout(20)
        with yard.server("first-berthing", "--nmea-port", port, "--record", tmp_path / "run.jsonl") as child:
            assert first_round(lambda: udp.recv(200)).keys() >= KINDS
            desk.rcvtimeo, desk.linger = 20_000, 0
            desk.connect(child.address.requests)
            desk.send_json({"type": "rate", "rate": 60})
            assert desk.recv_json()["ok"]
            with socket.create_connection(("127.0.0.1", port), timeout=20) as client, client.makefile("rb") as stream:
                fixes = (seconds(pynmea2.parse(line.decode())) for line in stream if line.startswith(b"$GPRMC"))
                times = [next(fixes) for _ in range(3)]
            assert times[2] - times[1] > 5
            desk.send_json({"type": "restart"})
            assert desk.recv_json()["ok"]
            assert seconds(listen(port)["RMC"][0]) == 0
