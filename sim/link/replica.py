"""The ships, the harbour and the radars are built again here from a `Setup`, for a station or for the server."""

from collections.abc import Sequence
from typing import NamedTuple

from sim.files.document import Document
from sim.files.schema import convert
from sim.geo.route import Route
from sim.harbour.geojson.features import Feature, read_features
from sim.harbour.model import Harbour, build_harbour
from sim.harbour.structures import BerthFace
from sim.link.messages import Briefing, Setup
from sim.orders.crew.vessel import names_of, ships_of
from sim.radar.radar import TrackingRadar
from sim.radar.sensor import Coast
from sim.setting import Setting, with_packed_tables
from sim.ship.build import build_ship
from sim.ship.model import Ship


class Replica(NamedTuple):
    """A replica is a station's own copy of the ships and their world."""

    ship: Ship  # of the vessel that the station is aboard
    harbour: Harbour
    setting: Setting
    briefing: Briefing
    vessel: int = 0  # her place among the vessels
    company: tuple[Ship, ...] = ()  # of every vessel; it may be left empty if she is alone
    route: Route | None = None  # with which she begins

    @property
    def ships(self) -> tuple[Ship, ...]:
        """Return own ship, the scenario's other ships, and the tugs."""
        return self.company or (self.ship,)

    @property
    def name(self) -> str:
        """Return the name of the vessel that the station is aboard."""
        return names_of(self.ships[0], self.setting)[self.vessel]

    @property
    def others(self) -> tuple[Ship, ...]:
        """Return the scenario's other ships, as a Simulation takes them."""
        return self.ships[1 : 1 + len(self.setting.ships)]

    @property
    def berth(self) -> BerthFace | None:
        """Return the berth that the exercise is about, if any."""
        name, ends = self.briefing.berth, self.briefing.berth_ends
        charted = (b for b in self.harbour.berths if b.name == name and ends in (None, (b.start, b.end)))
        return next(charted, BerthFace(name, *ends) if ends else None)


def setting_and_ships(setup: Setup, origin: str, first: Ship | None = None) -> tuple[Setting, tuple[Ship, ...]]:
    """Return the setting, and every vessel's ship. Own ship is built from the setup unless `first` is given."""
    first = first or build_ship(Document(setup.ship, f"{origin} (its ship)"))
    others = [build_ship(Document(data, f"{origin} (its other ship)")) for data in setup.others]
    setting = convert(Document(setup.setting, f"{origin} (its setting)"), Setting)
    setting = with_packed_tables(setting, setup.tide_table, setup.current_table)
    return setting, tuple(ships_of(first, setting, others))


def replica_of(setup: Setup, origin: str) -> Replica:
    """Build a replica. `origin` says where the setup came from, for error messages."""
    setting, ships = setting_and_ships(setup, origin)
    harbour = build_harbour(Document(setup.harbour, f"{origin} (its harbour)"))
    route = None if setup.vessel else setup.route
    return Replica(ships[setup.vessel], harbour, setting, setup.briefing, setup.vessel, ships, route)


def features_of(setup: Setup) -> list[Feature]:
    """Return the harbour's features without gridding its depths, which is slow."""
    return [] if "open_water" in setup.harbour else read_features(Document(setup.harbour, "the harbour")).features


class VesselRadars:
    """The server keeps a tracking radar here for each vessel that is watched from, by her index."""

    def __init__(self, setup: Setup, features: Sequence[Feature] | None = None, ship: Ship | None = None) -> None:
        """Work out the harbour's features and own ship from the setup, unless they are given."""
        self._coast = Coast(features_of(setup) if features is None else features)
        self._setting, self._ships = setting_and_ships(setup, "the server", ship)
        self._radars: dict[int, TrackingRadar] = {}

    def __getitem__(self, vessel: int) -> TrackingRadar:
        if vessel not in self._radars:
            self._radars[vessel] = TrackingRadar(self._coast, self._setting, self._ships, vessel)
        return self._radars[vessel]

    def clear(self) -> None:
        for radar in self._radars.values():
            radar.clear()


def radar_of(world: Replica) -> TrackingRadar:
    """Return a new tracking radar for the vessel that a replica is aboard."""
    return TrackingRadar(Coast(world.harbour.features), world.setting, world.ships, world.vessel)
