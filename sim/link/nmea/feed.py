"""What the feed says, and how often."""

from datetime import UTC, datetime, timedelta

from sim.base.units import TICK, TICKS_PER_SECOND
from sim.files.document import Document
from sim.files.schema import convert
from sim.harbour.features import Feature, read_features
from sim.harbour.model import build_harbour
from sim.harbour.projection import Projection
from sim.link.messages import Setup
from sim.link.nmea import ais, sentences
from sim.link.nmea.antenna import other_fixes, own_fix
from sim.link.nmea.names import ais_names
from sim.link.nmea.outlet import Outlet
from sim.link.nmea.status import UNDER_WAY, TrafficStatus, own_status
from sim.readings.published import TUG_BEAM, TUG_LENGTH, State
from sim.setting import Setting
from sim.ship.build import build_ship
from sim.ship.model import Ship

# The server beats by the wall clock, whether it is paused or running in fast time.
_INSTRUMENT_BEATS = TICKS_PER_SECOND // 5
_POSITION_BEATS = TICKS_PER_SECOND
_STATIC_BEATS = 5 * TICKS_PER_SECOND

# A ship's MMSI begins with a digit from 2 to 7, so these are nobody's.
OWN_MMSI, FIRST_TUG_MMSI, FIRST_TRAFFIC_MMSI = 100_000_001, 100_000_101, 100_000_201
_TUG_DRAUGHT = 4.5


class Feed:
    """A listener to the server. The ship and the projection are worked out from the setup unless they are given."""

    def __init__(
        self, outlet: Outlet, setup: Setup, ship: Ship | None = None, projection: Projection | None = None
    ) -> None:
        ship = ship or build_ship(Document(setup.ship, "the ship"))
        self._outlet, self._projection = outlet, projection or _projection_of(setup)
        self._hull, self._rudders = ship.description.hull, len(ship.model.rudders)
        self._shafts = sentences.shaft_numbers(ship)
        setting = convert(Document(setup.setting, "the setting"), Setting)
        self._own, self._others = _own_vessel(ship), _other_vessels(setting)
        self._traffic = setting.traffic
        self._traffic_status = TrafficStatus(_features_of(setup) if setting.traffic else [])
        vessels = [self._own, *self._others]
        self._static = [
            line
            for vessel, name in zip(vessels, ais_names([vessel.name for vessel in vessels]), strict=True)
            for line in ais.static_data(vessel._replace(name=name))
        ]
        self._midnight = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0)
        self._beat = -1

    def __call__(self, state: State) -> None:
        self._beat += 1
        if self._beat % _INSTRUMENT_BEATS:
            return
        newcomer = self._outlet.admit()
        utc = self._midnight + timedelta(seconds=state.tick * TICK)
        fix = own_fix(state, self._projection, self._own.antenna_x_m)
        lines = [
            *sentences.receiver(fix, utc, self._hull.eye_height_m + state.tide_m),
            *sentences.instruments(state),
            *sentences.machinery(state, self._rudders, self._shafts),
        ]
        if newcomer or self._beat % _POSITION_BEATS == 0:
            lines += ais.position_report(self._own, fix, utc.second, own_status(state))
            statuses = [UNDER_WAY] * len(state.tugs) + list(map(self._traffic_status, self._traffic, state.traffic))
            fixes = other_fixes(state, self._projection)
            for vessel, other, status in zip(self._others, fixes, statuses, strict=False):
                lines += ais.position_report(vessel, other, utc.second, status)
        if newcomer or self._beat % _STATIC_BEATS == 0:
            lines += self._static
        self._outlet.send(lines)


def _projection_of(setup: Setup) -> Projection:
    """Without gridding a harbour's depths, which is slow."""
    document = Document(setup.harbour, "the harbour")
    return (build_harbour(document) if "open_water" in setup.harbour else read_features(document)).projection


def _features_of(setup: Setup) -> list[Feature]:
    return [] if "open_water" in setup.harbour else read_features(Document(setup.harbour, "the harbour")).features


def _own_vessel(ship: Ship) -> ais.Vessel:
    hull = ship.description.hull
    return ais.Vessel(
        OWN_MMSI, ship.name, ship.description.type or "cargo", hull.length_overall_m, hull.beam_m,
        max(hull.draught_fore_m, hull.draught_aft_m), hull.bridge_x_m, own=True,
    )  # fmt: skip


def _other_vessels(setting: Setting) -> list[ais.Vessel]:
    return [
        ais.Vessel(mmsi, f"{tug.station} tug", "tug", TUG_LENGTH, TUG_BEAM, _TUG_DRAUGHT)
        for mmsi, tug in enumerate(setting.tugs, FIRST_TUG_MMSI)
    ] + [
        ais.Vessel(mmsi, other.name, other.type, other.length_m, other.beam, other.draught)
        for mmsi, other in enumerate(setting.traffic, FIRST_TRAFFIC_MMSI)
    ]
