"""The server's radars: one for each vessel that is watched from."""

from collections.abc import Sequence

from sim.files.document import Document
from sim.harbour.geojson.features import Feature, read_features
from sim.link.messages import Setup
from sim.link.replica import Replica, company_of
from sim.radar.radar import TrackingRadar
from sim.radar.sensor import Coast
from sim.ship.model import Ship


def features_of(setup: Setup) -> list[Feature]:
    """Without gridding a harbour's depths, which is slow."""
    return [] if "open_water" in setup.harbour else read_features(Document(setup.harbour, "the harbour")).features


class Radars:
    def __init__(self, setup: Setup, features: Sequence[Feature] | None = None, ship: Ship | None = None) -> None:
        """The harbour's features and own ship are worked out from the setup unless they are given."""
        self._coast = Coast(features_of(setup) if features is None else features)
        self._setting, self._ships = company_of(setup, "the server", ship)
        self._radars: dict[int, TrackingRadar] = {}

    def __getitem__(self, vessel: int) -> TrackingRadar:
        if vessel not in self._radars:
            self._radars[vessel] = TrackingRadar(self._coast, self._setting, self._ships, vessel)
        return self._radars[vessel]

    def clear(self) -> None:
        for radar in self._radars.values():
            radar.clear()


def radar_of(world: Replica) -> TrackingRadar:
    return TrackingRadar(Coast(world.harbour.features), world.setting, world.ships, world.vessel)
