"""Finding a scenario's mistakes on loading, rather than in the middle of a run."""

from collections import Counter
from contextlib import suppress
from typing import NamedTuple

import shapely

from scenarios.definition.gear import find_gear, parse_signal
from scenarios.definition.ladder import Ladder
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Area, Event, Objective, Rule
from scenarios.definition.script import orders_of
from scenarios.definition.start_checks import check_names, check_starts
from sim import orders
from sim.base.errors import InputError, NotNow, suggest
from sim.base.units import KNOT
from sim.files.document import KeyPath
from sim.files.schema import is_given, normalise_key
from sim.orders.crew.obey import obey
from sim.orders.crew.vessel import Vessel, new_vessels
from sim.setting import shortest_period

# JOINED Finding the mistakes in a scenario's rules on loading.

_COMMON_RULE_KEYS = ("type", "points", "area", "after", "before", "speed_above_kn")


class RuleKeys(NamedTuple):
    needs: tuple[str, ...] = ()  # of which one must be given
    takes: tuple[str, ...] = ()  # others that it may have


RULE_KEYS = {
    "passing": RuleKeys(("side", "distance_m", "speed_kn"), ("vessel", "agreed_by")),
    "letting go": RuleKeys(("speed_kn",)),
    "signal": RuleKeys(("signal",)),
    "fog signal": RuleKeys(takes=("signal", "every_s", "visibility_m")),
    "manoeuvring signals": RuleKeys(takes=("distance_m",)),
    "use": RuleKeys(("gear",), ("load_t", "for_s")),
    "avoid": RuleKeys(("gear",), ("load_t", "for_s")),
}


def _check_rules(scenario: Scenario) -> None:
    for index, rule in enumerate(scenario.spec.rules):
        kind, keys = RULE_KEYS[rule.type], [key for key in Rule.__struct_fields__ if _is_given(getattr(rule, key))]
        for key in keys:
            with scenario.errors_at("rules", index, key):
                if key not in (*_COMMON_RULE_KEYS, *kind.needs, *kind.takes):
                    own = ", ".join((*kind.needs, *kind.takes))
                    raise InputError(f"means nothing to a '{rule.type}' rule, whose own keys are {own}. Remove it.")
                _check_rule_key(scenario, rule, key)
        with scenario.errors_at("rules", index):
            if kind.needs and not set(kind.needs) & set(keys):
                raise InputError(f"a '{rule.type}' rule needs {' or '.join(kind.needs)}. Add it.")
            if not scenario.spec.objectives:
                raise InputError("is never scored, since a run with no objectives always passes. Add an objective.")


def _is_given(value: object) -> bool:
    return is_given(value) if isinstance(value, float) else bool(value)


def _check_rule_key(scenario: Scenario, rule: Rule, key: str) -> None:
    value = getattr(rule, key)
    match key:
        case "area":
            scenario.area(value)
        case "gear":
            find_gear(value, scenario)
        case "signal":
            parse_signal(value)
        case "agreed_by":
            parse_signal(value)
            if not rule.side:
                raise InputError("agrees to the other side, but the rule names no side. Add one.")
        case "after" | "before":
            names = [event.name for event in scenario.spec.events if event.name]
            if value not in names:
                raise InputError(f"there is no event named '{value}' among the [[events]]. {suggest(value, names)}")
            if rule.after == rule.before:
                raise InputError("the rule would end as it began. Name two different events.")
        case "vessel":
            names = _passable_names(scenario)
            if normalise_key(value) not in map(normalise_key, names):
                raise InputError(f"there is no ship or traffic named '{value}'. {suggest(value, names)}")


def _passable_names(scenario: Scenario) -> list[str]:
    return [each.name for each in scenario.spec.ships] + [each.name for each in scenario.spec.traffic]


# JOINED Finding the mistakes in a scenario's waves.


def _check_waves(scenario: Scenario) -> None:
    weather, error = scenario.spec.weather, scenario.document.error
    named = [key for key in ("wave_height_m", "wave_period_s", "waves_from_deg") if is_given(getattr(weather, key))]
    if weather.wind_sea and named:
        raise error(("weather", named[0]), "is set by the wind, since wind_sea is true. Remove one of the two.")
    if named and not is_given(weather.wave_height_m):
        raise error(("weather", named[0]), "needs wave_height_m as well. Add it.")
    if named and weather.wave_period_s < (least := shortest_period(weather.wave_height_m)):
        raise error(
            ("weather", "wave_period_s"),
            f"is too short for waves of {weather.wave_height_m:g} m, which would break. Give {least:g} s or more.",
        )


_REQUIRED_OBJECTIVE_KEY = {
    "berth": "berth", "unberth": "berth", "gate": "points", "reach": "area", "stop": "area", "heading": "heading_deg",
    "anchor": "area", "board": "boat",
}  # fmt: skip


def check_scenario(scenario: Scenario) -> None:
    _check_waves(scenario)
    plan, vessels = scenario.spec, new_vessels(scenario.ship, scenario.harbour, scenario.spec, scenario.others)
    for index, area in enumerate(plan.areas):
        with scenario.errors_at("areas", index):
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
    _check_rules(scenario)
    for key in ("fairway", "speed_area"):
        if name := getattr(plan.limits, key):
            with scenario.errors_at("limits", key):
                scenario.area(name)
    for key, events, earlier in (("events", plan.events, ()), ("demo", plan.demo, plan.events)):
        names = Counter(event.name for event in (*earlier, *events) if event.name)
        names.update(scenario.awaitable_objectives.values())
        for index, event in enumerate(events):
            _check_condition(scenario, event, names, (key, index))
            _check_action(scenario, event, vessels, (key, index))
        _check_no_cycle(scenario, key, events, earlier)


def _check_area(area: Area) -> None:
    is_circle = area.centre is not None and is_given(area.radius_m)
    if is_circle == (len(area.points) >= 3) or (area.centre and not is_circle):
        raise InputError("needs either three or more points, or a centre and a radius_m.")
    if area.points and not shapely.Polygon(area.points).is_valid:
        raise InputError("its outline crosses itself. List the points in order, going round it.")


def _check_objective(scenario: Scenario, objective: Objective, place: KeyPath) -> None:
    needed = _REQUIRED_OBJECTIVE_KEY[objective.type]
    value = getattr(objective, needed)
    if not (is_given(value) if isinstance(value, float) else value):
        raise scenario.document.error(place, f"a {objective.type} objective needs {needed}. Add it.")
    for key, find in (("berth", scenario.berth), ("area", scenario.area), ("vessel", scenario.find)):
        if name := getattr(objective, key):
            with scenario.errors_at(*place, key):
                find(name)
    if objective.using:
        with scenario.errors_at(*place, "using"):
            find_gear(objective.using, scenario)
    error = scenario.document.error
    if objective.vessel and objective.type not in ("reach", "stop", "heading"):
        raise error((*place, "vessel"), "is only for a reach, stop or heading objective. Remove it.")
    for key, is_present in (("scope", is_given(objective.scope)), ("brought_up", objective.brought_up)):
        if is_present and objective.type != "anchor":
            raise error((*place, key), "is only for an anchor objective. Remove it.")
    for key, is_present in (
        ("boat", bool(objective.boat)), ("sea_m", is_given(objective.sea_m)), ("boarding_kn", is_given(objective.boarding_kn))
    ):  # fmt: skip
        if is_present and objective.type != "board":
            raise error((*place, key), "is only for a board objective. Remove it.")
    if objective.type == "board":
        _check_boarding(scenario, objective, place)
    if objective.for_s and objective.type == "gate":
        raise error((*place, "for_s"), "cannot be met, since a gate is passed in a moment. Remove it.")


def _check_boarding(scenario: Scenario, objective: Objective, place: KeyPath) -> None:
    if not objective.side:
        raise scenario.document.error(place, "a board objective needs side, which is that of the ladder. Add it.")
    with scenario.errors_at(*place, "boat"):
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


def _check_condition(scenario: Scenario, event: Event, names: Counter[str], place: KeyPath) -> None:
    error = scenario.document.error
    if event.name and names[event.name] > 1:
        raise error((*place, "name"), f"'{event.name}' is the name of two events. Rename one.")
    for key in ("after", "unless"):
        if (name := getattr(event, key)) and name not in names:
            raise error((*place, key), f"there is no event named '{name}'. {suggest(name, names)}")
    for key in ("enters", "leaves"):
        if name := getattr(event, key):
            with scenario.errors_at(*place, key):
                scenario.area(name)
    if is_given(event.berth_within_m) and not scenario.berths:
        raise error((*place, "berth_within_m"), "needs a harbour with a berth. Add one, or use another condition.")


def _check_action(scenario: Scenario, event: Event, vessels: list[Vessel], place: KeyPath) -> None:
    with scenario.errors_at(*place, "to"):
        vessel = vessels[scenario.find(event.to)]
        if vessel.index and (event.follow or event.lay_alongside):
            raise InputError(
                f"the automatic pilot cons only own ship. Give {vessel.name} orders instead, such as 'steer 090'."
            )
    with scenario.errors_at(*place, "order"):
        texts = orders_of(event)
        for text in texts:
            with suppress(NotNow):
                obey(vessel, orders.parse(text))
    with scenario.errors_at(*place):
        if not (texts or event.name or event.follow or event.lay_alongside):
            raise InputError("does nothing. Add an order or a message.")
        if event.follow and (event.lay_alongside or not is_given(event.speed_kn)):
            raise InputError("a route to follow needs a speed_kn, and an event of its own.")
        can_steer = len(vessel.live.rudders) or vessel.ship.has_drives
        if (event.follow or event.lay_alongside) and not (can_steer and len(vessel.live.shafts)):
            raise InputError("the automatic pilot needs a ship with an engine, and a rudder or drives.")
        if event.lay_alongside:
            scenario.berth(event.lay_alongside)


def _check_no_cycle(scenario: Scenario, key: str, events: tuple[Event, ...], earlier: tuple[Event, ...]) -> None:
    waits_for = {event.name: event.after for event in (*earlier, *events) if event.name}
    sound = {"", *scenario.awaitable_objectives.values()}
    for index, event in enumerate(events):
        seen, name = set(), event.after
        while name not in sound:
            if name in seen:
                raise scenario.document.error((key, index, "after"), "waits in a circle, so never happens. Break it.")
            seen.add(name)
            name = waits_for[name]
        sound |= seen
