"""Finding a scenario's mistakes on loading, rather than in the middle of a run."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
import shapely

from scenarios.description import Area, Event, Objective
from scenarios.scenario import Scenario
from scenarios.script import orders_of
from sim import orders
from sim.base.errors import InputError, NotNow, suggest
from sim.base.placing import placed
from sim.files.document import Place
from sim.files.schema import given
from sim.harbour.charted import is_charted, nearest_charted
from sim.harbour.walls import SOLID, footprint
from sim.orders.crew.mooring import lie_moored
from sim.orders.crew.obey import obey
from sim.orders.crew.vessel import Vessel, new_vessels
from sim.physics.environment import tide_height
from sim.setting import start_position

_NEEDS = {
    "berth": "berth", "unberth": "berth", "gate": "points", "reach": "area", "stop": "area", "heading": "heading_deg",
    "anchor": "area",
}  # fmt: skip
_OVERLAP = 0.01  # of her beam: she may start pressed on the fenders, but not inside the quay


@contextmanager
def _at(scenario: Scenario, *place: str | int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise scenario.document.error(place, str(error)) from None


def check(scenario: Scenario) -> None:
    plan, vessel = scenario.plan, new_vessels(scenario.ship, scenario.harbour, scenario.plan, scenario.others)[0]
    for index, area in enumerate(plan.areas):
        with _at(scenario, "areas", index):
            _check_area(area)
    for index, berth in enumerate(plan.berths):
        if berth.points[0] == berth.points[1]:
            raise scenario.document.error(("berths", index), "needs two different points. Give the ends of its face.")
    with _at(scenario, "start"):
        _check_start(scenario, tide_height(vessel.environment.tide, 0))
    with _at(scenario, "start", "lines"):
        body = vessel.live.body
        (body.north, body.east), body.heading = (
            start_position(plan.start, scenario.harbour),
            math.radians(plan.start.heading_deg),
        )
        lie_moored(vessel, plan.start.lines)
    if len({tug.station for tug in plan.tugs}) < len(plan.tugs):
        raise scenario.document.error(
            ("tugs",), "two have the same station. Make one 'second forward' or 'second aft'."
        )
    if plan.start.telegraph:
        with _at(scenario, "start", "telegraph"):
            if not isinstance(order := orders.parse(plan.start.telegraph), orders.Ring):
                raise InputError("is not an engine order. Write 'stop' or 'slow ahead', say.")
            obey(vessel, order)
    for index, objective in enumerate(plan.objectives):
        _check_objective(scenario, objective, ("objectives", index))
    for key in ("fairway", "speed_area"):
        if name := getattr(plan.limits, key):
            with _at(scenario, "limits", key):
                scenario.area(name)
    for key, events, earlier in (("events", plan.events, ()), ("demo", plan.demo, plan.events)):
        names = Counter(event.name for event in (*earlier, *events) if event.name)
        for index, event in enumerate(events):
            _check_condition(scenario, event, names, (key, index))
            _check_action(scenario, event, vessel, (key, index))
        _check_chains(scenario, key, events, earlier)


def _check_area(area: Area) -> None:
    is_circle = area.centre is not None and given(area.radius_m)
    if is_circle == (len(area.points) >= 3) or (area.centre and not is_circle):
        raise InputError("needs either three or more points, or a centre and a radius_m.")
    if area.points and not shapely.Polygon(area.points).is_valid:
        raise InputError("its outline crosses itself. List the points in order, going round it.")


def _check_start(scenario: Scenario, tide: float) -> None:
    start, ship, harbour = scenario.plan.start, scenario.ship, scenario.harbour
    if given(start.lat) != given(start.lon) or (given(start.lat) and (given(start.north_m) or given(start.east_m))):
        raise InputError("give either north_m and east_m, or both lat and lon.")
    north, east = start_position(start, harbour)
    hull = shapely.Polygon(placed(ship.outline, north, east, start.heading_deg))
    core = hull.buffer(-_OVERLAP * ship.model.hull.beam)
    for feature in harbour.touching(hull.buffer(200)):
        if feature.about.kind in SOLID and footprint(feature).intersects(core):
            name = feature.about.name or f"the {feature.about.kind}"
            raise InputError(f"she would start on land ({name}). Move her to open water.")
    if not is_charted(harbour, north, east):
        there = nearest_charted(harbour, north, east)
        raise InputError(
            f"she would start outside the charted water of {harbour.name}, which is "
            f"{math.dist(there, (north, east)):.0f} m off at north_m = {there[0]:.0f}, east_m = {there[1]:.0f}. "
            'Move her into it, or give the harbour a depth_m on its "harbour" feature.'
        )
    keel = placed(np.array([(point.x, point.y) for point in ship.model.keel]), north, east, start.heading_deg)
    for point, place in zip(ship.model.keel, keel.tolist(), strict=True):
        if (depth := harbour.depth_at(*place) + tide) < point.draught:
            deepest = max(point.draught for point in ship.model.keel)
            raise InputError(
                f"she would start aground: her draught is {deepest:.3g} m and the depth is {depth:.3g} m. "
                f"{'Move her to deeper water' if scenario.plan.harbour else 'Raise depth_m'}, or choose another ship."
            )


def _check_objective(scenario: Scenario, objective: Objective, place: Place) -> None:
    needed = _NEEDS[objective.type]
    value = getattr(objective, needed)
    if not (given(value) if isinstance(value, float) else value):
        raise scenario.document.error(place, f"a {objective.type} objective needs {needed}. Add it.")
    for key, find in (("berth", scenario.berth), ("area", scenario.area)):
        if name := getattr(objective, key):
            with _at(scenario, *place, key):
                find(name)


def _check_condition(scenario: Scenario, event: Event, names: Counter[str], place: Place) -> None:
    error = scenario.document.error
    if event.name and names[event.name] > 1:
        raise error((*place, "name"), f"'{event.name}' is the name of two events. Rename one.")
    for key in ("after", "unless"):
        if (name := getattr(event, key)) and name not in names:
            raise error((*place, key), f"there is no event named '{name}'. {suggest(name, names)}")
    for key in ("enters", "leaves"):
        if name := getattr(event, key):
            with _at(scenario, *place, key):
                scenario.area(name)
    if given(event.berth_within_m) and not scenario.berths:
        raise error((*place, "berth_within_m"), "needs a harbour with a berth. Add one, or use another condition.")


def _check_action(scenario: Scenario, event: Event, vessel: Vessel, place: Place) -> None:
    with _at(scenario, *place, "order"):
        texts = orders_of(event)
        for text in texts:
            with suppress(NotNow):
                obey(vessel, orders.parse(text))
    with _at(scenario, *place):
        if not (texts or event.name or event.follow or event.lay_alongside):
            raise InputError("does nothing. Add an order or a message.")
        if event.follow and (event.lay_alongside or not given(event.speed_kn)):
            raise InputError("a route to follow needs a speed_kn, and an event of its own.")
        if (event.follow or event.lay_alongside) and not (len(vessel.live.blades) and len(vessel.live.shafts)):
            raise InputError("the automatic pilot needs a ship with a rudder and an engine.")
        if event.lay_alongside:
            scenario.berth(event.lay_alongside)


def _check_chains(scenario: Scenario, key: str, events: tuple[Event, ...], earlier: tuple[Event, ...]) -> None:
    waits_for = {event.name: event.after for event in (*earlier, *events) if event.name}
    sound = {""}
    for index, event in enumerate(events):
        seen, name = set(), event.after
        while name not in sound:
            if name in seen:
                raise scenario.document.error((key, index, "after"), "waits in a circle, so never happens. Break it.")
            seen.add(name)
            name = waits_for[name]
        sound |= seen
