"""This module turns a scenario's file into a `Scenario` that has been checked from end to end."""

from collections.abc import Callable, Sequence
from pathlib import Path

from scenarios.definition.checks import check_scenario
from scenarios.definition.port_tables import TableReaders, load_port_tables
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import FORMAT, ScenarioSpec
from sim.base.errors import InputError
from sim.base.units import DEEP
from sim.files.document import Catalogue, Document
from sim.files.schema import convert, is_given
from sim.geo.route import Route
from sim.harbour.model import Harbour, load_harbour, open_water
from sim.navigation.files import ROUTES, read_route
from sim.setting import with_packed_tables
from sim.ship.build import load_ship
from sim.ship.description import FLEET
from sim.ship.model import Ship


def build_scenario(
    document: Document,
    folder: Path = Path(),
    read_ship: Callable[[Path], Ship] = load_ship,
    read_harbour: Callable[[Path], Harbour] = load_harbour,
    read_tables: TableReaders | None = None,
    *,
    harbours: Catalogue,
) -> Scenario:
    """Return the scenario that a document describes. `harbours` has those that it may name without a path."""
    document.check_format(FORMAT)
    spec = convert(document, ScenarioSpec)

    def find(catalogue: Catalogue, name: str, *place: str | int) -> Path:
        try:
            return catalogue.find(name, folder)
        except InputError as error:
            raise document.error(place, str(error)) from None

    ships = [read_ship(find(FLEET, spec.ship, "ship"))]
    ships += [read_ship(find(FLEET, other.ship, "ships", index, "ship")) for index, other in enumerate(spec.ships)]
    if spec.harbour and is_given(spec.depth_m):
        raise document.error(("depth_m",), "is for open water, and a harbour has its own depths. Remove one of them.")
    harbour = read_harbour(find(harbours, spec.harbour, "harbour")) if spec.harbour else _open_water_of(spec)
    route = read_route(find(ROUTES, spec.route, "route")) if spec.route else None
    spec = load_port_tables(document, spec, harbour, folder, read_tables or TableReaders())
    scenario = assemble_scenario(document, spec, ships, harbour, route)
    check_scenario(scenario)
    return scenario


def assemble_scenario(
    document: Document, spec: ScenarioSpec, ships: Sequence[Ship], harbour: Harbour | None, route: Route | None,
    tables: tuple[bytes, bytes] | None = None,
) -> Scenario:  # fmt: skip
    """Return the unchecked scenario made of parts that came from files, a recording or a sweep's payload.

    Own ship comes first. No harbour means open water. `tables` are the packed tide and currents, if `spec` has none.
    """
    spec = with_packed_tables(spec, *tables) if tables else spec
    return Scenario(document, spec, ships[0], harbour or _open_water_of(spec), tuple(ships[1:]), route)


def _open_water_of(spec: ScenarioSpec) -> Harbour:
    origin = (spec.start.lat, spec.start.lon) if is_given(spec.start.lat) and is_given(spec.start.lon) else ()
    return open_water(spec.depth_m if is_given(spec.depth_m) else DEEP, *origin)
