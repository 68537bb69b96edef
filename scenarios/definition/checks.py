"""Finding a scenario's mistakes on loading, rather than in the middle of a run."""

from collections import Counter
from contextlib import suppress

import shapely

from scenarios.definition.gear import gear_named
from scenarios.definition.ladder import Ladder
from scenarios.definition.rule_checks import check_rules
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Area, Event, Objective
from scenarios.definition.script import orders_of
from scenarios.definition.start_checks import check_names, check_starts
from scenarios.definition.weather_checks import check_waves
from sim import orders
from sim.base.errors import InputError, NotNow, suggest
from sim.base.units import KNOT
from sim.files.document import Place
from sim.files.schema import given
from sim.orders.crew.obey import obey
from sim.orders.crew.vessel import Vessel, new_vessels

_NEEDS = {
    "berth": "berth", "unberth": "berth", "gate": "points", "reach": "area", "stop": "area", "heading": "heading_deg",
    "anchor": "area", "board": "boat",
}  # fmt: skip


def check(scenario: Scenario) -> None:
    check_waves(scenario)
    plan, vessels = scenario.plan, new_vessels(scenario.ship, scenario.harbour, scenario.plan, scenario.others)
    for index, area in enumerate(plan.areas):
        with scenario.blaming("areas", index):
            _check_area(area)
    for index, berth in enumerate(plan.berths):
        if berth.points[0] == berth.points[1]:
            raise scenario.document.error(("berths", index), "needs two different points. Give the ends of its face.")
    if len({tug.station for tug in plan.tugs}) < len(plan.tugs):
        raise scenario.document.error(
            ("tugs",), "two have the same station. Make one 'second forward' or 'second aft'."
        )
    check_names(scenario)
    check_starts(scenario, vessels)
    for index, objective in enumerate(plan.objectives):
        _check_objective(scenario, objective, ("objectives", index))
    check_rules(scenario)
    for key in ("fairway", "speed_area"):
        if name := getattr(plan.limits, key):
            with scenario.blaming("limits", key):
                scenario.area(name)
    for key, events, earlier in (("events", plan.events, ()), ("demo", plan.demo, plan.events)):
        names = Counter(event.name for event in (*earlier, *events) if event.name)
        names.update(scenario.cues.values())
        for index, event in enumerate(events):
            _check_condition(scenario, event, names, (key, index))
            _check_action(scenario, event, vessels, (key, index))
        _check_chains(scenario, key, events, earlier)


def _check_area(area: Area) -> None:
    is_circle = area.centre is not None and given(area.radius_m)
    if is_circle == (len(area.points) >= 3) or (area.centre and not is_circle):
        raise InputError("needs either three or more points, or a centre and a radius_m.")
    if area.points and not shapely.Polygon(area.points).is_valid:
        raise InputError("its outline crosses itself. List the points in order, going round it.")


def _check_objective(scenario: Scenario, objective: Objective, place: Place) -> None:
    needed = _NEEDS[objective.type]
    value = getattr(objective, needed)
    if not (given(value) if isinstance(value, float) else value):
        raise scenario.document.error(place, f"a {objective.type} objective needs {needed}. Add it.")
    for key, find in (("berth", scenario.berth), ("area", scenario.area), ("vessel", scenario.find)):
        if name := getattr(objective, key):
            with scenario.blaming(*place, key):
                find(name)
    if objective.using:
        with scenario.blaming(*place, "using"):
            gear_named(objective.using, scenario)
    error = scenario.document.error
    if objective.vessel and objective.type not in ("reach", "stop", "heading"):
        raise error((*place, "vessel"), "is only for a reach, stop or heading objective. Remove it.")
    for key, is_given in (("scope", given(objective.scope)), ("brought_up", objective.brought_up)):
        if is_given and objective.type != "anchor":
            raise error((*place, key), "is only for an anchor objective. Remove it.")
    for key, is_given in (
        ("boat", bool(objective.boat)), ("sea_m", given(objective.sea_m)), ("boarding_kn", given(objective.boarding_kn))
    ):  # fmt: skip
        if is_given and objective.type != "board":
            raise error((*place, key), "is only for a board objective. Remove it.")
    if objective.type == "board":
        _check_boarding(scenario, objective, place)
    if objective.for_s and objective.type == "gate":
        raise error((*place, "for_s"), "cannot be met, since a gate is passed in a moment. Remove it.")


def _check_boarding(scenario: Scenario, objective: Objective, place: Place) -> None:
    if not objective.side:
        raise scenario.document.error(place, "a board objective needs side, which is that of the ladder. Add it.")
    with scenario.blaming(*place, "boat"):
        if not 0 < scenario.find(objective.boat) <= len(scenario.others):
            raise InputError('must be one of the [[ships]]. Add one with ship = "pilot-boat", and give her name.')
        ladder = Ladder(objective, scenario)
        boat = ladder.boat
        if not len(boat.model.propellers) or not (len(boat.model.rudders) or boat.has_drives):
            raise InputError('needs an engine, and a rudder or drives. Make her a "pilot-boat".')
        if (knots := boat.hull.service_speed / KNOT) <= ladder.fastest_kn:
            raise InputError(
                f"makes only {knots:.3g} knots, and cannot catch a ship at {ladder.fastest_kn:g}. Lower boarding_kn."
            )


def _check_condition(scenario: Scenario, event: Event, names: Counter[str], place: Place) -> None:
    error = scenario.document.error
    if event.name and names[event.name] > 1:
        raise error((*place, "name"), f"'{event.name}' is the name of two events. Rename one.")
    for key in ("after", "unless"):
        if (name := getattr(event, key)) and name not in names:
            raise error((*place, key), f"there is no event named '{name}'. {suggest(name, names)}")
    for key in ("enters", "leaves"):
        if name := getattr(event, key):
            with scenario.blaming(*place, key):
                scenario.area(name)
    if given(event.berth_within_m) and not scenario.berths:
        raise error((*place, "berth_within_m"), "needs a harbour with a berth. Add one, or use another condition.")


def _check_action(scenario: Scenario, event: Event, vessels: list[Vessel], place: Place) -> None:
    with scenario.blaming(*place, "to"):
        vessel = vessels[scenario.find(event.to)]
        if vessel.index and (event.follow or event.lay_alongside):
            raise InputError(
                f"the automatic pilot cons only own ship. Give {vessel.name} orders instead, such as 'steer 090'."
            )
    with scenario.blaming(*place, "order"):
        texts = orders_of(event)
        for text in texts:
            with suppress(NotNow):
                obey(vessel, orders.parse(text))
    with scenario.blaming(*place):
        if not (texts or event.name or event.follow or event.lay_alongside):
            raise InputError("does nothing. Add an order or a message.")
        if event.follow and (event.lay_alongside or not given(event.speed_kn)):
            raise InputError("a route to follow needs a speed_kn, and an event of its own.")
        can_steer = len(vessel.live.blades) or vessel.ship.has_drives
        if (event.follow or event.lay_alongside) and not (can_steer and len(vessel.live.shafts)):
            raise InputError("the automatic pilot needs a ship with an engine, and a rudder or drives.")
        if event.lay_alongside:
            scenario.berth(event.lay_alongside)


def _check_chains(scenario: Scenario, key: str, events: tuple[Event, ...], earlier: tuple[Event, ...]) -> None:
    waits_for = {event.name: event.after for event in (*earlier, *events) if event.name}
    sound = {"", *scenario.cues.values()}
    for index, event in enumerate(events):
        seen, name = set(), event.after
        while name not in sound:
            if name in seen:
                raise scenario.document.error((key, index, "after"), "waits in a circle, so never happens. Break it.")
            seen.add(name)
            name = waits_for[name]
        sound |= seen
