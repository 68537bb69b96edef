"""All that a worker needs to sail a sweep's runs, with no disk in common: sent once, as plain data."""

import functools
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from scenarios.definition.checks import check
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Description
from sim.base.source_hash import source_files, source_hash
from sim.base.units import DEEP
from sim.files.document import Document
from sim.files.schema import convert, given
from sim.geo.route import Route
from sim.harbour.model import Harbour, build_harbour, open_water
from sim.physics import fingerprint
from sim.setting import with_tables
from sim.ship.build import build_ship
from sim.ship.model import Ship


class Cargo(msgspec.Struct, kw_only=True):
    origin: str
    ships: dict[str, dict[str, Any]]  # by the name that the scenario calls each
    harbour: dict[str, Any] | None  # None for open water
    route: Route | None
    tables: tuple[bytes, bytes]  # of the tide and the currents


class Case(msgspec.Struct, kw_only=True):
    """One run."""

    data: dict[str, Any]  # its scenario
    tables: tuple[bytes, bytes] | None = None  # where they are not the cargo's


class Unloaded(NamedTuple):
    cargo: Cargo
    ships: dict[str, Ship]  # built as they are needed
    harbour: Harbour | None


def packed(scenario: Scenario, ships: Iterable[tuple[str, Ship]]) -> bytes:
    plan = scenario.plan
    cargo = Cargo(
        origin=Path(scenario.document.origin).name,
        ships={name: ship.source | ({} if ship.description.name else {"name": ship.name}) for name, ship in ships},
        harbour=scenario.harbour.source if plan.harbour else None,
        route=scenario.route,
        tables=(plan.tide.packed, plan.currents.packed),
    )
    return msgspec.json.encode(cargo)


@functools.lru_cache(maxsize=2)
def unloaded(cargo: bytes) -> Unloaded:
    read = msgspec.json.decode(cargo, type=Cargo)
    return Unloaded(read, {}, build_harbour(Document(read.harbour, "the harbour")) if read.harbour else None)


def scenario_of(hold: Unloaded, case: Case) -> Scenario:
    document = Document(case.data, hold.cargo.origin)
    plan = with_tables(convert(document, Description), *case.tables or hold.cargo.tables)
    names = [plan.ship, *(other.ship for other in plan.ships)]
    for name in set(names) - hold.ships.keys():
        hold.ships[name] = build_ship(Document(hold.cargo.ships[name], name))
    origin = (plan.start.lat, plan.start.lon) if given(plan.start.lat + plan.start.lon) else ()
    harbour = hold.harbour or open_water(plan.depth_m if given(plan.depth_m) else DEEP, *origin)
    own, *others = (hold.ships[name] for name in names)
    scenario = Scenario(document, plan, own, harbour, tuple(others), hold.cargo.route)
    check(scenario)
    return scenario


@functools.cache
def release() -> str:
    """Changes with any source that decides how a run goes, the pilot's as well as the physics'."""
    return source_hash(source_files("scenarios"), fingerprint.physics())
