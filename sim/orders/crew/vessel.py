"""The vessels of a world are built here, and found by name. Own ship comes first, then other ships, then tugs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sim.base.errors import OrderRefused, suggest
from sim.base.units import TONNE_FORCE
from sim.files.schema import normalise_key
from sim.harbour.model import Harbour
from sim.orders.crew.notes import CrewNotes
from sim.orders.crew.wheelhouse import set_sail
from sim.orders.kinds import SIDES, Sail
from sim.physics.environment import Environment, environment_of
from sim.physics.overrides import EnvironmentEditor
from sim.physics.state import VesselState
from sim.physics.world import World, new_world, state_of
from sim.setting import Setting, Start, waves_of
from sim.ship.build import load_ship
from sim.ship.model import Ship
from sim.ship.tugs import tug_of


class ReadBack(NamedTuple):
    """The crew answer an order with these words."""

    text: str
    tugs: tuple[str, ...] = ()  # the stations of those that took it, which the order itself may have left out


@dataclass(frozen=True, eq=False)
class Vessel:
    """A vessel holds all that her crew can see and reach: her ship, her live state, and the world about her."""

    index: int
    name: str
    ship: Ship
    start: Start
    harbour: Harbour
    setting: Setting
    editor: EnvironmentEditor
    live: VesselState
    company: list["Vessel"]  # every vessel, with herself: own ship, then the other ships, then the tugs
    notes: CrewNotes = field(default_factory=CrewNotes)

    @property
    def world(self) -> World:
        return self.editor.world

    @property
    def environment(self) -> Environment:
        return self.world.environment

    @property
    def tug_number(self) -> int | None:
        """Return her index among the tugs in attendance, or None if she is not one."""
        number = self.index - 1 - len(self.setting.ships)
        return number if number >= 0 else None


def ships_of(ship: Ship, setting: Setting, others: Sequence[Ship] | None = None) -> list[Ship]:
    """Return every vessel's ship. `others` are those of `setting.ships`, and are loaded by name if not given."""
    if others is None:
        others = [load_ship(other.ship) for other in setting.ships]
    tugs = [tug_of(tug.bollard_pull_t * TONNE_FORCE, ship.hull.draught) for tug in setting.tugs]
    return [ship, *others, *tugs]


def names_of(ship: Ship, setting: Setting) -> list[str]:
    """Return every vessel's name. `ship` is own ship."""
    return [ship.name, *(other.name for other in setting.ships), *(tug.title for tug in setting.tugs)]


def index_of(name: str, ship: Ship, setting: Setting) -> int:
    """Return the index of the vessel that has a name, as `index_among` does."""
    return index_among(name, names_of(ship, setting), setting)


def index_among(name: str, names: Sequence[str], setting: Setting) -> int:
    """Return the index of the vessel that has a name. "" is own ship, and a tug also answers to her station."""
    first_tug = 1 + len(setting.ships)
    known = {"": 0, normalise_key(names[0]): 0}
    for index, tug in enumerate(setting.tugs, first_tug):
        known |= {normalise_key(tug.station): index, normalise_key(f"{tug.station} tug"): index}
    known |= {normalise_key(own): index for index, own in enumerate(names) if index}
    if normalise_key(name) not in known:
        raise OrderRefused(f"There is no vessel named '{name[:60]}'. {suggest(name, names)}")
    return known[normalise_key(name)]


def new_vessels(ship: Ship, harbour: Harbour, setting: Setting, others: Sequence[Ship] | None = None) -> list[Vessel]:
    """Build a new world, and return its vessels."""
    ships = ships_of(ship, setting, others)
    world = new_world(ships, harbour.waters, environment_of(ships, harbour, setting, waves_of(setting.weather)))
    editor = EnvironmentEditor(ships, harbour, setting, world)
    starts = [setting.start, *(other.start for other in setting.ships), *(Start() for _ in setting.tugs)]
    company: list[Vessel] = []
    for index, (name, own, start) in enumerate(zip(names_of(ship, setting), ships, starts, strict=True)):
        live = state_of(world, index)
        if start.sail_percent:
            set_sail(own, live, Sail(start.sail_percent / 100))
            live.sails.spread = live.sails.wanted
        company.append(Vessel(index, name, own, start, harbour, setting, editor, live, company))
    for towage, tug in zip(company[0].live.towages, setting.tugs, strict=True):
        towage.wanted_angle, towage.fast = math.pi / 2 * SIDES[tug.side], tug.fast
    return company
