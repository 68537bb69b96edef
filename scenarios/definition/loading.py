"""From a scenario's file to a Scenario that has been checked from end to end."""

from collections.abc import Callable
from pathlib import Path

from scenarios.definition.checks import check_scenario
from scenarios.definition.port_tables import TableReaders, load_port_tables
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import FORMAT, ScenarioSpec
from sim.base.errors import InputError
from sim.base.units import DEEP
from sim.files.document import Catalogue, Document
from sim.files.schema import convert, is_given
from sim.harbour.model import Harbour, load_harbour, open_water
from sim.navigation.files import ROUTES, read_route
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
    plan = convert(document, ScenarioSpec)

    def find(shelf: Catalogue, name: str, *place: str | int) -> Path:
        try:
            return shelf.find(name, folder)
        except InputError as error:
            raise document.error(place, str(error)) from None

    ship = read_ship(find(FLEET, plan.ship, "ship"))
    others = tuple(read_ship(find(FLEET, own.ship, "ships", index, "ship")) for index, own in enumerate(plan.ships))
    if plan.harbour and is_given(plan.depth_m):
        raise document.error(("depth_m",), "is for open water, and a harbour has its own depths. Remove one of them.")
    if plan.harbour:
        harbour = read_harbour(find(harbours, plan.harbour, "harbour"))
    else:
        origin = (plan.start.lat, plan.start.lon) if is_given(plan.start.lat + plan.start.lon) else ()
        harbour = open_water(plan.depth_m if is_given(plan.depth_m) else DEEP, *origin)
    route = read_route(find(ROUTES, plan.route, "route")) if plan.route else None
    plan = load_port_tables(document, plan, harbour, folder, read_tables or TableReaders())
    scenario = Scenario(document, plan, ship, harbour, others, route)
    check_scenario(scenario)
    return scenario
