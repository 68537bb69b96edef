"""These checks find a scenario's mistakes on loading, rather than in the middle of a run."""

import math
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import shapely

from scenarios.definition.gear import Ladder, find_gear, parse_signal
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Area, Event, Objective, Rule
from scenarios.definition.script import orders_of
from sim import orders
from sim.base.errors import InputError, NotNow, suggest
from sim.base.units import KNOT
from sim.files.document import KeyPath
from sim.files.schema import is_given, normalise_key
from sim.geo.frames import ship_to_earth
from sim.harbour.bathymetry.charted import is_charted, nearest_charted
from sim.harbour.structures import SOLID, footprint
from sim.orders.crew.mooring import start_moored
from sim.orders.crew.obey import obey
from sim.orders.crew.vessel import Vessel, new_vessels
from sim.physics.tide import tide_height, tide_of
from sim.setting import shortest_period, start_position

_OVERLAP = 0.01  # of her beam: she may start pressed on the fenders, but not inside the quay
_REQUIRED_OBJECTIVE_KEY = {
    "berth": "berth", "unberth": "berth", "gate": "points", "reach": "area", "stop": "area", "heading": "heading_deg",
    "anchor": "area", "board": "boat",
}  # fmt: skip
_KEYS_FOR_SOME_OBJECTIVES = (  # the keys, the types that take them, and those types in words
    (("vessel",), ("reach", "stop", "heading"), "a reach, stop or heading"),
    (("scope", "brought_up"), ("anchor",), "an anchor"),
    (("boat", "sea_m", "boarding_kn"), ("board",), "a board"),
)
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


def check_scenario(scenario: Scenario) -> None:
    """Raise an `InputError` that names the place of the scenario's first mistake, if it has one."""
    _check_waves(scenario)
    spec, error = scenario.spec, scenario.document.error
    vessels = new_vessels(scenario.ship, scenario.harbour, spec, scenario.others)
    for index, area in enumerate(spec.areas):
        with scenario.errors_at("areas", index):
            _check_area(area)
    for index, berth in enumerate(spec.berths):
        if berth.points[0] == berth.points[1]:
            raise error(("berths", index), "needs two different points. Give the ends of its face.")
    if len({tug.station for tug in spec.tugs}) < len(spec.tugs):
        raise error(("tugs",), "two have the same station. Make one 'second forward' or 'second aft'.")
    _check_names(scenario)
    _check_starts(scenario, vessels)
    for index, objective in enumerate(spec.objectives):
        _check_objective(scenario, objective, ("objectives", index))
    _check_rules(scenario)
    for key in ("fairway", "speed_area"):
        if name := getattr(spec.limits, key):
            with scenario.errors_at("limits", key):
                scenario.area(name)
    for key, events, earlier in (("events", spec.events, ()), ("demo", spec.demo, spec.events)):
        names = Counter(event.name for event in (*earlier, *events) if event.name)
        names.update(scenario.awaitable_objectives.values())
        for index, event in enumerate(events):
            _check_condition(scenario, event, names, (key, index))
            _check_action(scenario, event, vessels, (key, index))
        _check_no_cycle(scenario, key, events, earlier)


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


def _check_names(scenario: Scenario) -> None:
    spec = scenario.spec
    taken = {normalise_key(scenario.ship.name): "own ship"}
    for tug in spec.tugs:
        taken[normalise_key(tug.station)] = taken[normalise_key(f"{tug.station} tug")] = f"the {tug.station} tug"
    named = [("ships", index, other.name, f"ship {index + 1} of [[ships]]") for index, other in enumerate(spec.ships)]
    named += [("tugs", index, tug.name, f"the {tug.station} tug") for index, tug in enumerate(spec.tugs) if tug.name]
    for table, index, name, who in named:
        with scenario.errors_at(table, index, "name"):
            if not normalise_key(name):
                raise InputError("is empty. Give her a name, by which orders and bridges can find her.")
            if (holder := taken.setdefault(normalise_key(name), who)) != who:
                raise InputError(f"'{name}' is already the name of {holder}. Rename one.")


def _check_starts(scenario: Scenario, vessels: list[Vessel]) -> None:
    """Check that each ship has room and water to start in. It leaves her at her start, with her lines out."""
    for vessel in vessels:
        if vessel.tug_number is not None:
            continue
        place: KeyPath = ("ships", vessel.index - 1, "start") if vessel.index else ("start",)
        start, body = vessel.start, vessel.live.body
        with scenario.errors_at(*place):
            _check_position(scenario, vessel)
            _check_room(vessel)
            _check_water(scenario, vessel)
        with scenario.errors_at(*place, "lines"):
            body.north, body.east = start_position(start, scenario.harbour)
            body.heading = math.radians(start.heading_deg)
            start_moored(vessel, start.lines)
        if start.telegraph:
            with scenario.errors_at(*place, "telegraph"):
                if not isinstance(order := orders.parse(start.telegraph), orders.Ring):
                    raise InputError("is not an engine order. Write 'stop' or 'slow ahead', say.")
                obey(vessel, order)


def _check_position(scenario: Scenario, vessel: Vessel) -> None:
    start = vessel.start
    has_metres = is_given(start.north_m) or is_given(start.east_m)
    if is_given(start.lat) != is_given(start.lon) or (is_given(start.lat) and has_metres):
        raise InputError("give either north_m and east_m, or both lat and lon.")
    if is_given(start.lat) and not scenario.spec.harbour and not is_given(scenario.spec.start.lat):
        raise InputError(
            "open water has no lat and lon until own ship's start gives them. "
            "Give them there too, or give north_m and east_m here."
        )


def _hull_at_start(vessel: Vessel) -> shapely.Polygon:
    north, east = start_position(vessel.start, vessel.harbour)
    return shapely.Polygon(ship_to_earth(vessel.ship.outline, north, east, vessel.start.heading_deg))


def _check_room(vessel: Vessel) -> None:
    hull = _hull_at_start(vessel)
    core = hull.buffer(-_OVERLAP * vessel.ship.model.hull.beam)
    for feature in vessel.harbour.touching(hull.buffer(200)):
        if feature.about.kind in SOLID and footprint(feature).intersects(core):
            name = feature.about.name or f"the {feature.about.kind}"
            raise InputError(f"she would start on land ({name}). Move her to open water.")
    for other in vessel.company[: vessel.index]:
        if _hull_at_start(other).intersects(core):
            raise InputError(f"she would start inside {other.name}. Move one of them clear.")


def _check_water(scenario: Scenario, vessel: Vessel) -> None:
    start, ship, harbour = vessel.start, vessel.ship, vessel.harbour
    (north, east), tide = start_position(start, harbour), tide_height(*tide_of(vessel.setting.tide), 0)
    if not is_charted(harbour, north, east):
        there = nearest_charted(harbour, north, east)
        raise InputError(
            f"she would start outside the charted water of {harbour.name}, which is "
            f"{math.dist(there, (north, east)):.0f} m off at north_m = {there[0]:.0f}, east_m = {there[1]:.0f}. "
            'Move her into it, or give the harbour a depth_m on its "harbour" feature.'
        )
    keel = ship_to_earth(np.array([(point.x, point.y) for point in ship.model.keel]), north, east, start.heading_deg)
    for point, place in zip(ship.model.keel, keel.tolist(), strict=True):
        if (depth := harbour.depth_at(*place) + tide) < point.draught:
            deepest = max(point.draught for point in ship.model.keel)
            raise InputError(
                f"she would start aground: her draught is {deepest:.3g} m and the depth is {depth:.3g} m. "
                f"{'Move her to deeper water' if scenario.spec.harbour else 'Raise depth_m'}, or choose another ship."
            )


def _check_area(area: Area) -> None:
    is_circle = area.centre is not None and is_given(area.radius_m)
    if is_circle == (len(area.points) >= 3) or (area.centre and not is_circle):
        raise InputError("needs either three or more points, or a centre and a radius_m.")
    if area.points and not shapely.Polygon(area.points).is_valid:
        raise InputError("its outline crosses itself. List the points in order, going round it.")


def _check_objective(scenario: Scenario, objective: Objective, place: KeyPath) -> None:
    needed = _REQUIRED_OBJECTIVE_KEY[objective.type]
    if not _is_given(getattr(objective, needed)):
        raise scenario.document.error(place, f"a {objective.type} objective needs {needed}. Add it.")
    for key, find in (("berth", scenario.berth), ("area", scenario.area), ("vessel", scenario.find)):
        if name := getattr(objective, key):
            with scenario.errors_at(*place, key):
                find(name)
    if objective.using:
        with scenario.errors_at(*place, "using"):
            find_gear(objective.using, scenario)
    error = scenario.document.error
    for keys, types, words in _KEYS_FOR_SOME_OBJECTIVES:
        for key in keys:
            if _is_given(getattr(objective, key)) and objective.type not in types:
                raise error((*place, key), f"is only for {words} objective. Remove it.")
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
            names = [each.name for each in scenario.spec.ships] + [each.name for each in scenario.spec.traffic]
            if normalise_key(value) not in map(normalise_key, names):
                raise InputError(f"there is no ship or traffic named '{value}'. {suggest(value, names)}")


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
    acyclic = {"", *scenario.awaitable_objectives.values()}
    for index, event in enumerate(events):
        chain: dict[str, None] = {}  # a set that keeps its order
        name = event.after
        while name not in acyclic:
            if name in chain:
                cycle = " → ".join([*list(chain)[list(chain).index(name) :], name])
                raise scenario.document.error((key, index, "after"), f"forms a cycle: {cycle}. Remove one `after`.")
            chain[name] = None
            name = waits_for[name]
        acyclic.update(chain)
