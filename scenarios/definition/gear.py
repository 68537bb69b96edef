"""A scenario can name her gear, her pilot ladder and her whistle signals. Her state tells whether each is in use."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Objective
from sim import orders
from sim.base.errors import InputError, OrderRefused, suggest
from sim.base.units import KNOT, SHACKLE, TONNE_FORCE, signed_degrees
from sim.files.schema import is_given, normalise_key
from sim.readings.published import AnchorReading, State, VesselReading
from sim.ship.tackle import LINES

# These are our own round figures.
SEA_M, BOARDING_KN, SWING_DEG_MIN = 1.5, 6.0, 10.0  # unless the objective gives its own
EITHER_WAY_KN = 1.0
STEP_ACROSS = 2.5  # metres between the two hulls, amidships
ABREAST = 0.35  # of the boat's length, from her middle to the ladder


class Ladder:
    """This tells whether a boat can work at the ladder of a `board` objective, and whether she is there."""

    def __init__(self, objective: Objective, scenario: Scenario) -> None:
        self.vessel = scenario.find(objective.boat)
        self.boat, self.side = scenario.others[self.vessel - 1], objective.side or "port"
        self.outward = 1 if self.side == "starboard" else -1
        self.touching = (scenario.ship.hull.beam + self.boat.hull.beam) / 2  # between their centrelines
        self.sea_m = objective.sea_m if is_given(objective.sea_m) else SEA_M
        self.swing_deg_min = objective.swing_deg_min if is_given(objective.swing_deg_min) else SWING_DEG_MIN
        knots = objective.boarding_kn if is_given(objective.boarding_kn) else BOARDING_KN
        self.slowest_kn, self.fastest_kn = knots - EITHER_WAY_KN, knots + EITHER_WAY_KN

    def sea_at(self, state: State) -> float:
        if state.sea is None:
            return 0.0
        return state.sea.starboard_side_m if self.outward > 0 else state.sea.port_side_m

    def hindrances(self, state: State) -> dict[str, str]:
        """Return what keeps the boat off, by kind and in her coxswain's words. Figures are rounded as he says them."""
        found, sea, knots = {}, round(self.sea_at(state), 1), round(state.u_ms / KNOT, 1)
        if sea > self.sea_m:
            found["sea"] = f"There is {sea:.1f} m of sea at the ladder. Make me a lee on your {self.side} side."
        if not self.slowest_kn <= knots <= self.fastest_kn:
            wanted = f"{self.slowest_kn:g} to {self.fastest_kn:g}"
            found["speed"] = f"You are making {knots:.1f} knots. I need {wanted}."
        if abs(state.rot_deg_min) > self.swing_deg_min:
            found["swing"] = "You are swinging. Steady her, and I will come in."
        return found

    def offset_of(self, boat: State | VesselReading, state: State) -> tuple[float, float]:
        """Return the boat's metres ahead of the ladder, and out from the ship's centreline on the ladder's side."""
        north, east, heading = boat.north_m - state.north_m, boat.east_m - state.east_m, math.radians(state.heading_deg)
        cosine, sine = math.cos(heading), math.sin(heading)
        return north * cosine + east * sine, self.outward * (east * cosine - north * sine)

    def has_boat(self, state: State) -> bool:
        ahead, out = self.offset_of(next(seen for seen in state.vessels if seen.vessel == self.vessel), state)
        return abs(ahead) <= ABREAST * self.boat.hull.length and 0 < out <= self.touching + STEP_ACROSS


TAUT_STRAIN = 0.01  # of the load that parts a line
SLEWED_DEG = 45.0  # degrees from ahead, beyond which a drive is doing more than a rudder's work


class NamedGear(NamedTuple):
    title: str
    loads_t: Callable[[State], list[float]]  # of each of its parts that is at work

    def load_t(self, state: State) -> float | None:
        """Return the load on its hardest worked part, or None while it is idle."""
        return max(self.loads_t(state), default=None)


def find_gear(name: str, scenario: Scenario) -> NamedGear:
    """Return own ship's gear of that name, such as "bow thruster" or "springs"."""
    aboard = dict(_all_gear(scenario))
    for known, gear in aboard.items():
        if normalise_key(name) in (normalise_key(known), normalise_key(f"{known}s"), normalise_key(gear.title)):
            return gear
    raise InputError(f"she has no gear called '{name}'. {suggest(name, aboard)}")


def gear_names(scenario: Scenario) -> list[str]:
    """Return the names of all the gear that own ship has."""
    return [name for name, _ in _all_gear(scenario)]


def is_anchor_down(anchor: AnchorReading, state: State) -> bool:
    """Return whether an anchor has enough cable out to lie on the bottom."""
    return anchor.doing not in ("aweigh", "lost") and anchor.shackles * SHACKLE > state.depth_m


def _all_gear(scenario: Scenario) -> Iterator[tuple[str, NamedGear]]:
    model = scenario.ship.model
    if len(model.propellers):
        yield "engine", NamedGear("the engine", partial(_engine_loads, (-1, 1)))
        yield "ahead", NamedGear("the engine ahead", partial(_engine_loads, (1,)))
        yield "astern", NamedGear("the engine astern", partial(_engine_loads, (-1,)))
    if scenario.ship.has_drives:
        yield "drive", NamedGear(f"a drive turned beyond {SLEWED_DEG:g}°", _drive_loads)
    thrusters = {
        index: ("bow" if each.x >= 0 else "stern", each.max_thrust) for index, each in enumerate(model.thrusters)
    }
    if thrusters:
        yield "thruster", NamedGear("a thruster", partial(_thruster_loads, thrusters, ("bow", "stern")))
    for end in sorted({end for end, _ in thrusters.values()}):
        yield f"{end} thruster", NamedGear(f"the {end} thruster", partial(_thruster_loads, thrusters, (end,)))
    yield "anchor", NamedGear("an anchor", partial(_anchor_loads, ("port", "starboard")))
    for side in ("port", "starboard"):
        yield f"{side} anchor", NamedGear(f"the {side} anchor", partial(_anchor_loads, (side,)))
    yield "line", NamedGear("a line", partial(_line_loads, LINES))
    yield "spring", NamedGear("a spring", partial(_line_loads, tuple(line for line in LINES if "spring" in line)))
    for line in LINES:
        yield line, NamedGear(f"the {line}", partial(_line_loads, (line,)))
    if stations := tuple(tug.station for tug in scenario.spec.tugs):
        yield "tug", NamedGear("a tug", partial(_tug_loads, stations))
    for station in stations:
        yield f"{station} tug", NamedGear(f"the {station} tug", partial(_tug_loads, (station,)))


def _engine_loads(ways: tuple[int, ...], state: State) -> list[float]:
    """Return the thrusts of the engines at work. One that is rung but not yet turning that way is not at work."""
    if "power" in state.failures:
        return []
    working = (engine for engine in state.engines if not engine.starting)
    return [abs(e.thrust_t) for e in working if any(min(way * e.setting, way * e.rpm * e.pitch) > 0 for way in ways)]


def _drive_loads(state: State) -> list[float]:
    working = (engine for engine in state.engines if engine.setting)
    return [abs(e.thrust_t) for e in working if abs(signed_degrees(e.drive_deg or 0.0)) > SLEWED_DEG]


def _thruster_loads(thrusters: dict[int, tuple[str, float]], ends: tuple[str, ...], state: State) -> list[float]:
    return [
        abs(state.thrusters[index].actual) * most / TONNE_FORCE
        for index, (end, most) in thrusters.items()
        if end in ends and state.thrusters[index].order * state.thrusters[index].actual > 0
    ]


def _anchor_loads(sides: tuple[str, ...], state: State) -> list[float]:
    return [anchor.load_t for anchor in state.anchors if anchor.side in sides and is_anchor_down(anchor, state)]


def _line_loads(names: tuple[str, ...], state: State) -> list[float]:
    return [line.load_t for line in state.lines if line.name in names and line.strain >= TAUT_STRAIN]


def _tug_loads(stations: tuple[str, ...], state: State) -> list[float]:
    return [tug.load_t for tug in state.tugs if tug.name in stations and (tug.order or tug.manned) and tug.load_t >= 1]


def parse_signal(words: str) -> str:
    """Return the blasts of a signal that is written as an order, with or without "sound", as dots and dashes."""
    for text in (words, f"sound {words}"):
        try:
            order = orders.parse(text)
        except OrderRefused:
            continue
        if isinstance(order, orders.Whistle):
            return order.blasts
    raise InputError(f"'{words}' is not a sound signal. Write it as it is ordered, such as '2 short blasts'.")
