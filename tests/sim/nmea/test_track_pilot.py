"""A mock plotter reads the feed and sends APB and RMB, in the way that OpenCPN's source says it does."""

import cmath
import itertools
import math
import socket

import pynmea2
import pytest
import zmq
from pytest import approx

from scenarios.commands.serving import open_live
from scenarios.recording.reader import read_recording
from scenarios.recording.verify import verify
from sim.base.errors import NotNow
from sim.nmea import guidance
from sim.nmea.feed import FeedSockets
from sim.nmea.sentences import own_fix
from sim.nmea.track_pilot import TrackPilot
from tests import yard

APB = "ECAPB,A,A,0.050,L,N,V,V,37.000,T,002,35.500,T,35.500,T"
RMB = "ECRMB,A,0.050,L,001,002,5422.000,N,01011.000,E,1.910,35.500,8.000,V,A"
NO_ROUTE = "ECRMB,A,0.000,L,,,0000.000,N,00000.000,E,0.000,0.000,0.000,V,A"
DOG_LEG = (0j, 3000 + 0j, 3000 + cmath.rect(6000, math.radians(50)))


def line(body):
    return f"${body}*{pynmea2.NMEASentence.checksum(body):02X}\r\n".encode()


class Plotter:
    """Its waypoints' names are all cut to the same six letters."""

    def __init__(self, projection, route=DOG_LEG, kinds=("RMB", "APB"), variation=None, arrival_m=350):
        self.projection, self.kinds, self.variation, self.arrival_m = projection, kinds, variation, arrival_m
        self.legs = list(itertools.pairwise(route))
        self.off_track = 0.0

    def sentences(self, lat, lon):
        here = complex(*self.projection.to_metres(lat, lon))
        if len(self.legs) > 1 and abs(self.legs[0][1] - here) < self.arrival_m:
            self.legs.pop(0)
        start, end = self.legs[0]
        self.off_track = ((here - start) / (end - start)).imag * abs(end - start)
        error = f"{abs(self.off_track) / 1852:.3f},{'L' if self.off_track > 0 else 'R'}"
        leg, to_go = (math.degrees(cmath.phase(way)) % 360 for way in (end - start, end - here))
        place = ",".join(
            f"{int(abs(degrees)):0{digits}}{abs(degrees) % 1 * 60:06.3f},{sides[degrees < 0]}"
            for degrees, digits, sides in zip(
                self.projection.to_degrees(end.real, end.imag).tolist(), (2, 3), ("NS", "EW"), strict=True
            )
        )
        shown = [f"{(b - (self.variation or 0)) % 360:.3f},{'M' if self.variation else 'T'}" for b in (leg, to_go)]
        bodies = {
            "RMB": f"ECRMB,A,{error},Waypoi,Waypoi,{place},{abs(end - here) / 1852:.3f},{to_go:.3f},10.000,V,A",
            "APB": f"ECAPB,A,A,{error},N,V,V,{shown[0]},Waypoi,{shown[1]},{shown[1]}",
        }
        return b"".join(line(bodies[kind]) for kind in self.kinds)


class Bridge:
    """A live run and its track pilot, beaten by hand."""

    def __init__(self, folder, ship="mariner", weather=None, **start):
        start = {"lat": 54.3, "lon": 10.1, "speed_kn": 10} | start
        self.scenario = yard.scenario(ship=ship, start=start, weather=weather or {}, duration_s=3600)
        self.path, self.hull = folder / "run.jsonl", self.scenario.ship.description.hull
        self.source, self.sent = open_live(self.scenario, demo=False, record=self.path), {}
        self.pilot = TrackPilot(self.source, lambda: self.sent, self.hull.length_overall_m)

    def hear(self, *bodies, beats=1, **others):
        for _ in range(beats):
            self.sent = {"plotter": b"".join(map(line, bodies))} | others
            self.pilot.watch(self.source.state())

    def follow(self, plotter, seconds, every=1):
        """Gives the cross-track error of each second."""
        errors = []
        for second in range(seconds):
            state = self.source.state()
            said = plotter.sentences(*own_fix(state, plotter.projection, self.hull.bridge_x_m)[:2])
            self.sent = {"plotter": b"" if second % every else said}
            self.pilot.watch(state)
            self.source.advance(50)
            errors.append(plotter.off_track)
        return errors

    def entries(self, kind):
        return [entry.text for entry in self.source.history(0, 0).entries if entry.kind == kind]


def told(*bodies):
    route = guidance.PlotterRoute()
    return [route.take(fields, 0, 8) for fields in guidance.SentenceReader().read(b"".join(map(line, bodies)))][-1]


CROSS_CURRENT = {"current_kn": 2, "current_to_deg": 100, "wind_kn": 20, "wind_from_deg": 290}


@pytest.mark.thorough
def test_she_holds_a_route_with_a_turn_in_a_cross_current_by_few_orders_that_replay_and_rewind_exactly(tmp_path):
    bridge = Bridge(tmp_path, weather=CROSS_CURRENT)
    errors = bridge.follow(Plotter(bridge.scenario.harbour.projection), 1200)
    assert max(map(abs, errors[360:480] + errors[960:])) < 15  # left alone, she is set a metre in each second
    assert min(errors) > -bridge.hull.length_overall_m / 2  # by which she overshoots the turn
    assert bridge.source.state().heading_deg == approx(41, abs=3)
    assert 5 < len(bridge.entries("order")) < 35
    assert bridge.pilot.engaged

    bridge.source.advance(7)
    then = bridge.source.checkpoint(), bridge.entries("order")
    bridge.source.advance(100)
    bridge.source.take_over(1200 * 50 + 7)
    assert (bridge.source.checkpoint(), bridge.entries("order")) == then
    assert verify(read_recording(bridge.path)).identical
    bridge.hear(APB, beats=2)
    assert not bridge.pilot.engaged
    assert bridge.entries("report")[-1] == "Track pilot off"


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("ship", "plotter", "every", "orders"),
    [
        ("mariner", {"kinds": ["RMB"]}, 1, []),
        ("mariner", {"kinds": ["APB"]}, 1, []),
        ("mariner", {"variation": 15}, 1, []),
        ("mariner", {}, 30, []),
        ("mariner", {}, 1, ["gyro error 6"]),
        ("ferry", {}, 1, []),
    ],
)
def test_she_holds_it_on_either_sentence_on_magnetic_bearings_in_fast_time_and_with_a_gyro_error(
    ship, plotter, every, orders, tmp_path
):
    bridge = Bridge(tmp_path, ship, CROSS_CURRENT)
    for order in orders:
        bridge.source.order(order, "bridge")
    errors = bridge.follow(Plotter(bridge.scenario.harbour.projection, **plotter), 1200, every)
    assert max(map(abs, errors[1020:])) < 15
    assert len(bridge.entries("order")) < 40


def test_the_letter_is_the_side_to_steer_and_the_leg_is_followed_and_not_the_bearing_to_the_waypoint():
    assert told(APB) == approx((37, 92.6))
    assert told(APB.replace(",L,N", ",R,K") + ",D") == approx((37, -50))
    assert told(RMB) == approx((37, 92.6), abs=0.01)


def test_a_magnetic_leg_gives_way_to_the_true_one_of_rmb():
    magnetic = APB.replace("37.000,T", "22.000,M")
    assert told(RMB, magnetic) is None
    assert told(RMB, magnetic, RMB).leg_deg == approx(37, abs=0.01)
    with pytest.raises(guidance.UnusableGuidanceError, match="magnetic"):
        told(magnetic)


def test_a_new_leg_is_known_by_its_waypoints_position_and_an_overrun_by_the_waypoint_astern():
    astern = RMB.replace("1.910,35.500", "0.500,217.000").replace("0.050", "0.000")
    assert told(RMB, astern.replace("5422", "5421")).leg_deg == approx(217)
    assert told(RMB, astern.replace("0.500", "0.020")).leg_deg == approx(37, abs=0.01)
    with pytest.raises(guidance.UnusableGuidanceError, match="passed the waypoint"):
        told(RMB, astern)


def test_sentences_are_found_however_they_are_cut_and_among_whatever_else():
    good, reader = line(APB), guidance.SentenceReader()
    rubbish = [
        good.replace(b"0.050", b"0.950"), f"${APB}\r\n".encode(), line(APB.replace("002", "x" * 200)), b"\xff\0" * 300,
        line("ECRMC,120000,V"), line("ECXTE,A,A,0.050,L,N"),
    ]  # fmt: skip
    stream = b"".join([good, *rubbish, good.replace(b"\r", b"")])
    assert [fields for byte in stream for fields in reader.read(bytes([byte]))] == [APB[2:].split(",")] * 2
    flood = reader.read(good * 1000 + line(RMB))
    assert (len(flood), flood[-1][0]) == (8, "RMB")
    assert not reader.read(b"$ECAPB," + b"9" * 100_000)
    assert len(reader.read(good)) == 1


@pytest.mark.parametrize(
    ("body", "why"),
    [
        (NO_ROUTE, "no active route"),
        (APB.replace("A,A", "V,A"), "invalid"),
        (APB.replace("A,A", "A,V"), "invalid"),
        (APB + ",N", "invalid"),
        (RMB[:-1] + "N", "invalid"),
        (RMB.replace("B,A", "B,V"), "invalid"),
        (APB.replace("0.050", "nan"), "cannot be read"),
        (APB.replace("37.000", "400"), "cannot be read"),
        (APB.replace(",L,", ",,"), "cannot be read"),
        (APB[:20], "cannot be read"),
        (RMB[:30], "cannot be read"),
    ],
)
def test_what_must_not_be_steered_by_is_refused_with_the_reason(body, why):
    with pytest.raises(guidance.UnusableGuidanceError, match=why):
        told(body)


def test_it_gives_an_alarm_and_holds_her_heading_when_the_data_stops_or_goes_bad_and_waits_to_be_engaged(tmp_path):
    bridge = Bridge(tmp_path)
    bridge.hear(NO_ROUTE)
    with pytest.raises(NotNow, match="no active route"):
        bridge.pilot.engage(bridge.source.state())
    bridge.hear(APB)
    heading = bridge.source.state().steering_deg
    assert 25 < heading < 33  # to port of the leg's 037
    bridge.hear(beats=7 * 50, other=line(APB.replace("37.000", "80.000")))
    assert bridge.pilot.engaged
    bridge.hear(beats=2 * 50)
    bridge.hear(APB)
    assert (bridge.pilot.engaged, bridge.pilot.alarm) == (False, "Track pilot off")
    bridge.pilot.engage(bridge.source.state())
    assert not bridge.pilot.alarm
    bridge.hear(NO_ROUTE, APB)
    bridge.hear(APB)
    bridge.pilot.engage(bridge.source.state())
    bridge.sent = {}
    bridge.pilot.watch(bridge.source.state())
    reasons = ("no APB or RMB is coming from a plotter", guidance.NO_ROUTE, "the plotter has disconnected")
    assert bridge.entries("alarm") == [f"Track pilot off: {reason}. Holding {heading:03.0f}" for reason in reasons]
    assert bridge.source.state().steering_deg == heading


@pytest.mark.parametrize(
    ("start", "body", "why"),
    [({"speed_kn": 1}, APB, "headway"), ({"heading_deg": 200}, APB, "037"), ({}, APB.replace("0.05", "1.05"), "mile")],
)
def test_it_will_not_take_her_without_way_or_far_from_the_leg(start, body, why, tmp_path):
    bridge = Bridge(tmp_path, **start)
    bridge.hear(body)
    with pytest.raises(NotNow, match=why):
        bridge.pilot.engage(bridge.source.state())
    assert not bridge.entries("order")


def test_a_scripts_helm_order_takes_her_back_too(tmp_path):
    bridge = Bridge(tmp_path)
    bridge.hear(APB)
    bridge.source.order("port 10", "script")
    bridge.hear(APB, beats=3)
    assert (bridge.pilot.engaged, bridge.source.state().rudder_order_deg) == (False, approx(-10))


def test_without_the_flag_the_order_names_it():
    with pytest.raises(NotNow, match="--nmea-steer"):
        yard.launch(yard.ship(), orders=["follow the plotter"])


@pytest.mark.thorough
def test_the_command_steers_by_tcp_alone_and_a_helm_order_takes_her_back_until_it_is_engaged_again(tmp_path):
    (scenario := tmp_path / "sea.toml").write_text('ship = "mariner"\nduration_s = 600\n[start]\nspeed_kn = 10\n')
    with FeedSockets(port=0) as free:
        address = free.address
    with (
        yard.server(scenario, "--nmea-steer", "--nmea-port", address.port, "--record", tmp_path / "r.jsonl") as child,
        zmq.Context() as context,
        context.socket(zmq.REQ) as desk,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        socket.create_connection(address, timeout=20) as plotter,
        plotter.makefile("rb") as feed,
    ):
        desk.rcvtimeo, desk.linger = 20_000, 0
        desk.connect(child.address.requests)

        def ask(kind, **keys):
            desk.send_json({"type": kind} | keys)
            return desk.recv_json()

        def is_engaged():
            return ask("state")["state"]["status"]["track_pilot"]

        udp.sendto(line(APB), address)
        assert any(said.startswith(b"$RAOSD") for said in itertools.islice(feed, 100))
        assert "no APB or RMB" in ask("order", text="follow the plotter")["error"]
        plotter.sendall(line(RMB) + line(APB))
        yard.wait_for(is_engaged)
        assert ask("order", text="half ahead")["ok"]
        assert is_engaged()
        assert ask("order", text=f"steer {ask('state')['state']['steering_deg']:03.0f}")["ok"]
        assert not is_engaged()
        plotter.sendall(line(APB))
        assert ask("order", text="track pilot on")["reply"].startswith("Track pilot on")
        plotter.sendall(line(NO_ROUTE))
        yard.wait_for(lambda: ask("state")["state"]["status"]["alarm"] == "Track pilot off")
        assert ask("order", text="midships")["ok"]
        assert not ask("state")["state"]["status"]["alarm"]
