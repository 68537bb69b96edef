"""The feed decides which sentences are sent, and how often, and sends them through sockets that never wait.

Among them are those in which the radar tells a plotter its targets (TTM and TLL) and own ship's data (OSD).
"""

import cmath
import errno
import math
import re
import socket
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Self

from msgspec.structs import replace

from sim.base.errors import InputError
from sim.base.units import KNOT, MILE, TICK, TICKS_PER_SECOND
from sim.files.document import Document
from sim.geo.frames import vector
from sim.geo.projection import Projection
from sim.harbour.geojson.features import Feature, read_features
from sim.harbour.model import build_harbour
from sim.link.messages import LOOPBACK, Setup
from sim.link.replica import features_of, setting_and_ships
from sim.link.sockets import Address
from sim.nmea import ais, sentences
from sim.nmea.ais import UNDER_WAY, TrafficStatus, ais_names, own_status, to_six_bit, vessel_status
from sim.nmea.sentences import (
    LONGEST_SENTENCE,
    AntennaFix,
    format_direction,
    format_position,
    format_time,
    own_fix,
    recorded_tug_fix,
    sentence,
    traffic_fix,
    vessel_fix,
)
from sim.orders.crew.vessel import names_of
from sim.radar.radar import TrackingRadar
from sim.radar.targets import Target
from sim.readings.lookups import traffic_in
from sim.readings.published import State
from sim.readings.sensed import with_gyro_error, with_known_failures, with_position_error
from sim.setting import Setting, Traffic
from sim.ship.model import Ship
from sim.tides.timeline import start_in_utc

LOST_REPORTS = 3  # so that one lost datagram leaves no ghost on the plotter
_STATUS = {"acquiring": "Q", "tracking": "T", "lost": "L"}
_LEAST_RANGE = 0.001  # miles; a plotter takes 0 to mean lost
_LONGEST_TCPA = 999.9  # minutes
_RESERVED = re.compile(r"[!$*,\\^~]")

DEFAULT_PORT = 10110
MOST_CLIENTS = 32
LONGEST_BACKLOG = 65_536  # bytes; a client that falls further behind is disconnected

# The server beats by the wall clock, whether it is paused or running in fast time.
_INSTRUMENT_BEATS = TICKS_PER_SECOND // 5
_POSITION_BEATS = TICKS_PER_SECOND
_TARGET_BEATS = 2 * TICKS_PER_SECOND
_STATIC_BEATS = 5 * TICKS_PER_SECOND

# A ship's MMSI begins with a digit from 2 to 7, so these are nobody's.
OWN_MMSI, FIRST_TUG_MMSI, FIRST_TRAFFIC_MMSI = 100_000_001, 100_000_101, 100_000_201


class LostTargetRepeater:
    """This reports as lost any target that has gone, even by a cancel or a seek, since a plotter keeps it till then."""

    def __init__(self) -> None:
        self._reported: dict[int, tuple[Target, int]] = {}  # by number, with the reports of its loss that are left

    def to_report(self, targets: Sequence[Target]) -> list[Target]:
        gone = {n: (replace(last, status="lost"), left - 1) for n, (last, left) in self._reported.items() if left}
        self._reported = gone | {target.number: (target, LOST_REPORTS) for target in targets if target.status != "lost"}
        return [target for target, _ in self._reported.values()]


def own_ship_data(state: State) -> bytes:
    """Return OSD. Her course and speed are by the bottom log, to which the targets' true motion is referred."""
    over_ground = complex(state.ground_u_ms, state.ground_v_ms)
    course = format_direction(state.heading_deg + math.degrees(cmath.phase(over_ground)))
    speed, current = (
        f"{abs(over_ground) / KNOT:.1f}",
        (format_direction(state.current_to_deg), f"{state.current_kn:.1f}"),
    )
    return sentence("RAOSD", format_direction(state.heading_deg), "A", course, "B", speed, "B", *current, "N")


def target_reports(
    targets: Sequence[Target], state: State, antenna_x: float, projection: Projection, utc: datetime
) -> Iterator[bytes]:
    """Yield TTM and TLL. A plotter lays a target off from her antenna now, so each is carried on to that moment."""
    if not targets:
        return
    ages = [0.0 if target.status == "lost" else state.t_s - target.t_s for target in targets]
    places = [target.place + target.relative_velocity * age for target, age in zip(targets, ages, strict=True)]
    degrees = projection.to_degrees([state.north_m + p.real for p in places], [state.east_m + p.imag for p in places])
    antenna, time = vector(antenna_x, state.heading_deg), format_time(utc)
    for target, age, place, (lat, lon) in zip(targets, ages, places, degrees.tolist(), strict=True):
        number, status, how = f"{target.number:02}", _STATUS[target.status], "A" if target.automatic else "M"
        miles, bearing = max(abs(place - antenna) / MILE, _LEAST_RANGE), math.degrees(cmath.phase(place - antenna))
        name = " ".join(_RESERVED.sub(" ", to_six_bit(target.name)).split()) or f"TGT{number}"
        data = ("RATTM", number, f"{miles:.3f}", format_direction(bearing), "T", *_motion_fields(target, age), "N")
        yield _sentence_with_name(data, name, (status, "", time, how))
        yield _sentence_with_name(("RATLL", number, format_position(lat, lon, decimals=4)), name, (time, status, ""))


def _motion_fields(target: Target, age: float) -> tuple[str, ...]:
    if target.cpa_m is None or target.tcpa_s is None:
        return "", "", "T", "", ""
    minutes = min(max((target.tcpa_s - age) / 60, -_LONGEST_TCPA), _LONGEST_TCPA)
    return (
        f"{target.speed_kn:.1f}",
        format_direction(target.course_deg),
        "T",
        f"{target.cpa_m / MILE:.2f}",
        f"{minutes:z.1f}",
    )


def _sentence_with_name(before: Sequence[str], name: str, after: Sequence[str]) -> bytes:
    """Return a sentence with as much of the name as there is room for."""
    room = LONGEST_SENTENCE - len(sentence(*before, "", *after))
    return sentence(*before, name[:room].rstrip(), *after)


class FeedSockets:
    """These are a TCP server at an address of this machine, and UDP datagrams to the same address.

    Nothing is ever read by UDP, where the feed would hear itself.
    """

    def __init__(self, host: str | None = None, port: int | None = None) -> None:
        wanted = Address(host or LOOPBACK, DEFAULT_PORT if port is None else port)
        try:
            self._listener = socket.create_server((socket.gethostbyname(wanted.host), wanted.port))
        except (OSError, UnicodeError) as error:
            if isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
                raise InputError(
                    f"Port {wanted.port} is already in use, so the NMEA feed cannot have it. "
                    "Stop the program that has it, or choose another --nmea-port."
                ) from None
            raise InputError(
                f"The NMEA feed cannot listen on {wanted}. Give an IPv4 address of this machine as --nmea-host, "
                "and an --nmea-port from 1024 to 65535."
            ) from None
        self.address = Address(*self._listener.getsockname())
        self.udp_address = Address(LOOPBACK, self.address.port) if self.address.host == "0.0.0.0" else self.address
        self._datagrams = socket.socket(type=socket.SOCK_DGRAM)
        self._listener.setblocking(False)
        self._datagrams.setblocking(False)
        self.clients: dict[socket.socket, bytearray] = {}  # each with what it has yet to take
        self._received: dict[socket.socket, bytes] = {}  # the last that each has sent, until it is asked for

    def accept_clients(self) -> bool:
        """Accept the clients that are waiting, and return whether there were any."""
        before = len(self.clients)
        with suppress(OSError):
            for _ in range(MOST_CLIENTS):
                client, _ = self._listener.accept()
                if len(self.clients) >= MOST_CLIENTS:
                    client.close()
                    continue
                client.setblocking(False)
                self.clients[client] = bytearray()
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                client.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, LONGEST_BACKLOG)
        return len(self.clients) > before

    def send(self, sentences: Sequence[bytes]) -> None:
        for datagram in sentences:
            with suppress(OSError):
                self._datagrams.sendto(datagram, self.udp_address)
        stream = b"".join(sentences)
        for client, backlog in list(self.clients.items()):
            backlog += stream
            if not self._exchange(client, backlog):
                del self.clients[client]
                self._received.pop(client, None)
                client.close()

    def incoming(self) -> dict[Hashable, bytes]:
        """Return what each client has sent since this was last asked. It is gathered as the feed is sent."""
        return {client: self._received.pop(client, b"") for client in self.clients}

    def _exchange(self, client: socket.socket, backlog: bytearray) -> bool:
        """Send to a client, and read so that it is not left blocked. Return whether it is there and keeping up."""
        try:
            with suppress(BlockingIOError):
                self._received[client] = client.recv(LONGEST_BACKLOG)
            with suppress(BlockingIOError):
                del backlog[: client.send(backlog)]
        except OSError:
            return False
        return len(backlog) <= LONGEST_BACKLOG

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for each in (self._listener, self._datagrams, *self.clients):
            each.close()


class NmeaFeed:
    """The feed is a listener of the server, which calls it with own ship's state at every beat."""

    def __init__(
        self,
        sockets: FeedSockets,
        setup: Setup,
        ship: Ship | None = None,
        projection: Projection | None = None,
        radar: TrackingRadar | None = None,
        features: Sequence[Feature] | None = None,
    ) -> None:
        """Work out the ship, projection and features from the setup, unless given. The server updates `radar`."""
        setting, self._ships = setting_and_ships(setup, "the server", ship)
        ship = self._ships[0]
        self._sockets, self._projection = sockets, projection or _projection_of(setup)
        self._hull, self._rudders = ship.description.hull, len(ship.model.rudders)
        self._shafts = sentences.shaft_numbers(ship)
        self._vessels, self._setting = _simulated_vessels(self._ships, setting), setting
        self._own = self._vessels[0]._replace(antenna_x_m=self._hull.bridge_x_m, own=True)
        self._tugs = self._vessels[1 + len(setting.ships) :]
        self._traffic_status = TrafficStatus(features_of(setup) if features is None else features)
        self._scripted: list[ais.AisVessel] | None = None  # the traffic that `_static` tells of
        self._static: list[bytes] = []
        midnight = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0)
        self._began = start_in_utc(setting.start_time) or midnight
        self._radar, self._lost_targets = radar, LostTargetRepeater()
        self._beat = -1

    def __call__(self, state: State) -> None:
        self._beat += 1
        if self._beat % _INSTRUMENT_BEATS:
            return
        newcomer = self._sockets.accept_clients()
        state = with_position_error(with_gyro_error(with_known_failures(state)))
        utc = self._began + timedelta(seconds=state.tick * TICK)
        fix = own_fix(state, self._projection, self._own.antenna_x_m)
        lines = [
            *sentences.receiver_sentences(fix, utc, self._hull.eye_height_m + state.tide_m),
            *sentences.instrument_sentences(state),
            *sentences.machinery_sentences(state, self._rudders, self._shafts),
        ]
        if newcomer or self._beat % _POSITION_BEATS == 0:
            lines += ais.position_report(self._own, fix, utc.second, own_status(state))
            for vessel, other, status in self._targets(state):
                lines += ais.position_report(vessel, other, utc.second, status)
        if self._radar and (newcomer or self._beat % _TARGET_BEATS == _INSTRUMENT_BEATS):  # not on a beat with AIS
            targets = self._lost_targets.to_report(self._radar.plot().targets)
            lines.append(own_ship_data(state))
            lines += target_reports(targets, state, self._own.antenna_x_m, self._projection, utc)
        if self._update_static_data(state) or newcomer or self._beat % _STATIC_BEATS == 0:
            lines += self._static
        self._sockets.send(lines)

    def _update_static_data(self, state: State) -> bool:
        """Encode the static data again if any traffic has come or gone, and return whether it has."""
        traffic = traffic_in(state, self._setting)
        scripted = [_traffic_vessel(number, listed) for number, listed, _ in traffic if listed.ais]
        if scripted == self._scripted:
            return False
        self._scripted, vessels = scripted, [self._own, *self._vessels[1:], *scripted]
        self._static = [
            line
            for vessel, name in zip(vessels, ais_names([vessel.name for vessel in vessels]), strict=True)
            for line in ais.static_data(vessel._replace(name=name))
        ]
        return True

    def _targets(self, state: State) -> Iterator[tuple[ais.AisVessel, AntennaFix, int]]:
        for other in state.vessels:
            yield self._vessels[other.vessel], vessel_fix(other, self._projection), vessel_status(self._ships, other)
        for vessel, tug in zip(self._tugs, state.tugs, strict=False):
            if not tug.vessel:
                yield vessel, recorded_tug_fix(state, tug, self._projection), UNDER_WAY
        for number, listed, ship in traffic_in(state, self._setting):
            if listed.ais:
                fix = traffic_fix(ship, self._projection)
                yield _traffic_vessel(number, listed), fix, self._traffic_status(listed, ship)


def _projection_of(setup: Setup) -> Projection:
    """Return the harbour's projection without gridding its depths, which is slow."""
    document = Document(setup.harbour, "the harbour")
    return (build_harbour(document) if "open_water" in setup.harbour else read_features(document)).projection


def _simulated_vessels(ships: Sequence[Ship], setting: Setting) -> list[ais.AisVessel]:
    """Return own ship, the other ships, whose MMSIs follow hers, and the tugs."""
    numbers = [OWN_MMSI + index for index in range(1 + len(setting.ships))]
    numbers += [FIRST_TUG_MMSI + index for index in range(len(setting.tugs))]
    vessels = []
    for mmsi, name, ship in zip(numbers, names_of(ships[0], setting), ships, strict=True):
        hull, kind = ship.description.hull, ship.description.type or "cargo"
        draught = max(hull.draught_fore_m, hull.draught_aft_m)
        vessels.append(ais.AisVessel(mmsi, name, kind, hull.length_overall_m, hull.beam_m, draught))
    return vessels


def _traffic_vessel(number: int, ship: Traffic) -> ais.AisVessel:
    return ais.AisVessel(FIRST_TRAFFIC_MMSI + number, ship.name, ship.type, ship.length_m, ship.beam, ship.draught)
