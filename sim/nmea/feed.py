"""The feed decides which sentences are sent, and how often."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta

from sim.base.units import TICK, TICKS_PER_SECOND
from sim.files.document import Document
from sim.geo.projection import Projection
from sim.harbour.geojson.features import Feature, read_features
from sim.harbour.model import build_harbour
from sim.link.messages import Setup
from sim.link.replica import features_of, setting_and_ships
from sim.nmea import ais, sentences
from sim.nmea.ais import UNDER_WAY, TrafficStatus, ais_names, own_status, vessel_status
from sim.nmea.feed_sockets import FeedSockets
from sim.nmea.sentences import AntennaFix, own_fix, recorded_tug_fix, traffic_fix, vessel_fix
from sim.nmea.targets import LostTargetRepeater, own_ship_data, target_reports
from sim.orders.crew.vessel import names_of
from sim.radar.radar import TrackingRadar
from sim.readings.lookups import traffic_in
from sim.readings.published import State
from sim.readings.sensed import with_gyro_error, with_known_failures, with_position_error
from sim.setting import Setting, Traffic
from sim.ship.model import Ship
from sim.tides.timeline import start_in_utc

# The server beats by the wall clock, whether it is paused or running in fast time.
_INSTRUMENT_BEATS = TICKS_PER_SECOND // 5
_POSITION_BEATS = TICKS_PER_SECOND
_TARGET_BEATS = 2 * TICKS_PER_SECOND
_STATIC_BEATS = 5 * TICKS_PER_SECOND

# A ship's MMSI begins with a digit from 2 to 7, so these are nobody's.
OWN_MMSI, FIRST_TUG_MMSI, FIRST_TRAFFIC_MMSI = 100_000_001, 100_000_101, 100_000_201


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
