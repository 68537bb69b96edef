"""The gear that a scenario can name, and how to tell from her state that it is at work."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from scenarios.definition.scenario import Scenario
from sim.base.errors import InputError, suggest
from sim.base.units import SHACKLE, TONNE_FORCE, signed_degrees
from sim.files.schema import key_of
from sim.readings.published import AnchorState, State
from sim.ship.tackle import LINES

TAUT = 0.01  # of the load that parts a line
SLEWED = 45.0  # degrees from ahead, beyond which a drive is doing more than a rudder's work


class Gear(NamedTuple):
    title: str
    loads_t: Callable[[State], list[float]]  # of each of its parts that is at work

    def load_t(self, state: State) -> float | None:
        """Nothing while it is idle."""
        return max(self.loads_t(state), default=None)


def gear_named(name: str, scenario: Scenario) -> Gear:
    aboard = dict(_aboard(scenario))
    for known, gear in aboard.items():
        if key_of(name) in (key_of(known), key_of(f"{known}s"), key_of(gear.title)):
            return gear
    raise InputError(f"she has no gear called '{name}'. {suggest(name, aboard)}")


def gear_aboard(scenario: Scenario) -> list[str]:
    return [name for name, _ in _aboard(scenario)]


def is_down(anchor: AnchorState, state: State) -> bool:
    return anchor.doing not in ("aweigh", "lost") and anchor.shackles * SHACKLE > state.depth_m


def _aboard(scenario: Scenario) -> Iterator[tuple[str, Gear]]:
    model = scenario.ship.model
    if len(model.propellers):
        yield "engine", Gear("the engine", partial(_engines, (-1, 1)))
        yield "ahead", Gear("the engine ahead", partial(_engines, (1,)))
        yield "astern", Gear("the engine astern", partial(_engines, (-1,)))
    if scenario.ship.has_drives:
        yield "drive", Gear(f"a drive turned beyond {SLEWED:g}°", _drives)
    tunnels = {
        index: ("bow" if each.x >= 0 else "stern", each.max_thrust) for index, each in enumerate(model.thrusters)
    }
    if tunnels:
        yield "thruster", Gear("a thruster", partial(_thrusters, tunnels, ("bow", "stern")))
    for end in sorted({end for end, _ in tunnels.values()}):
        yield f"{end} thruster", Gear(f"the {end} thruster", partial(_thrusters, tunnels, (end,)))
    yield "anchor", Gear("an anchor", partial(_anchors, ("port", "starboard")))
    for side in ("port", "starboard"):
        yield f"{side} anchor", Gear(f"the {side} anchor", partial(_anchors, (side,)))
    yield "line", Gear("a line", partial(_lines, LINES))
    yield "spring", Gear("a spring", partial(_lines, tuple(line for line in LINES if "spring" in line)))
    for line in LINES:
        yield line, Gear(f"the {line}", partial(_lines, (line,)))
    if stations := tuple(tug.station for tug in scenario.plan.tugs):
        yield "tug", Gear("a tug", partial(_tugs, stations))
    for station in stations:
        yield f"{station} tug", Gear(f"the {station} tug", partial(_tugs, (station,)))


def _engines(ways: tuple[int, ...], state: State) -> list[float]:
    """One that is rung but not yet turning that way, or has no power, is not at work."""
    if "power" in state.failures:
        return []
    working = (engine for engine in state.engines if not engine.starting)
    return [abs(e.thrust_t) for e in working if any(min(way * e.setting, way * e.rpm * e.pitch) > 0 for way in ways)]


def _drives(state: State) -> list[float]:
    return [abs(e.thrust_t) for e in state.engines if e.setting and abs(signed_degrees(e.drive_deg or 0.0)) > SLEWED]


def _thrusters(tunnels: dict[int, tuple[str, float]], ends: tuple[str, ...], state: State) -> list[float]:
    return [
        abs(state.thrusters[index].actual) * most / TONNE_FORCE
        for index, (end, most) in tunnels.items()
        if end in ends and state.thrusters[index].order * state.thrusters[index].actual > 0
    ]


def _anchors(sides: tuple[str, ...], state: State) -> list[float]:
    return [anchor.load_t for anchor in state.anchors if anchor.side in sides and is_down(anchor, state)]


def _lines(names: tuple[str, ...], state: State) -> list[float]:
    return [line.load_t for line in state.lines if line.name in names and line.strain >= TAUT]


def _tugs(stations: tuple[str, ...], state: State) -> list[float]:
    return [tug.load_t for tug in state.tugs if tug.name in stations and (tug.order or tug.manned) and tug.load_t >= 1]
