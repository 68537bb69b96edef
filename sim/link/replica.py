"""A station's own copy of the ship and her harbour, built from what the server sent."""

from typing import NamedTuple

from sim.files.document import Document
from sim.files.schema import convert
from sim.harbour.berths import Berth
from sim.harbour.model import Harbour, build_harbour
from sim.link.messages import Briefing, Setup
from sim.setting import Setting
from sim.ship.build import build_ship
from sim.ship.model import Ship


class Replica(NamedTuple):
    ship: Ship
    harbour: Harbour
    setting: Setting
    briefing: Briefing

    @property
    def berth(self) -> Berth | None:
        """The one that the exercise is about."""
        name, ends = self.briefing.berth, self.briefing.berth_ends
        charted = (b for b in self.harbour.berths if b.name == name and ends in (None, (b.start, b.end)))
        return next(charted, Berth(name, *ends) if ends else None)


def replica_of(setup: Setup, origin: str) -> Replica:
    return Replica(
        build_ship(Document(setup.ship, f"{origin} (its ship)")),
        build_harbour(Document(setup.harbour, f"{origin} (its harbour)")),
        convert(Document(setup.setting, f"{origin} (its setting)"), Setting),
        setup.briefing,
    )
