"""A lever is one control that the pilot works. It has a few notches, each of which is an order in round figures."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from sim.base.units import signed_degrees
from sim.orders import TELEGRAPH
from sim.orders.crew.wheelhouse import hard_over, side_name
from sim.readings.published import State
from sim.setting import Tug
from sim.ship.model import Ship

UNSET = -1  # the lever stands at none of his notches

_POWERS = ("stop", "quarter", "half", "three quarters", "full")
_QUARTERS = tuple(range(-4, 5))
_EIGHTHS = tuple(eighths / 2 for eighths in range(-8, 9))  # in quarters
_COARSEST_PULL_T = 20.0  # with larger steps than this he cannot land her gently
_HELM_ANGLES = (10, 20)  # and hard over
_DRIVE_ANGLES = tuple(range(-175, 181, 5))


class Lever(NamedTuple):
    """This is the helm, an engine, a drive, a thruster or a tug, with the order for each of its notches."""

    gear: Literal["helm", "engine", "drive", "thruster", "tug"]
    side: int  # of an engine, a drive or a tug; 0 is all
    name: str  # a thruster's end, or a tug's station
    notches: tuple[float, ...]  # degrees, marks of the telegraph, or quarters of power to starboard
    orders: tuple[str, ...]

    @property
    def neutral(self) -> int:
        return self.notches.index(0)


LeverGroup = tuple[Lever, ...]
"""A group holds levers whose forces depend on each other, as the rudder's force depends on the screw's race."""


def lever_groups(ship: Ship, state: State, tugs: Sequence[Tug] = (), *, fine: bool = False) -> tuple[LeverGroup, ...]:
    """Return the levers that work, as far as the bridge knows. With `fine`, every tug is ordered in eighths."""
    failures = state.alarms or ()
    groups = _propulsion_groups(ship, failures)
    for end, is_bow in (("bow", True), ("stern", False)):
        is_fitted = any((tunnel.x_m >= 0) == is_bow for tunnel in ship.description.thrusters)
        if is_fitted and f"{end} thrust" not in failures:
            groups.append((_thruster_lever(end),))
    in_eighths = [listed.station for listed in tugs if fine or listed.bollard_pull_t / 4 > _COARSEST_PULL_T]
    groups += [
        (_tug_lever(tug.name, tug.side, _EIGHTHS if tug.name in in_eighths else _QUARTERS),)
        for tug in state.tugs
        if tug.fast and not tug.manned
    ]
    return tuple(groups)


def has_twin_screws(ship: Ship) -> bool:
    """Return whether she has screws on both sides, and none on the centreline."""
    return {-1, 1} == {(screw.y_m > 0) - (screw.y_m < 0) for screw in ship.description.propellers or ()}


def _propulsion_groups(ship: Ship, failures: Sequence[str]) -> list[LeverGroup]:
    screws = ship.description.propellers or ()
    sides, can_steer = (-1, 1) if has_twin_screws(ship) else (0,), "rudder" not in failures
    if all(screw.steerable for screw in screws) and can_steer:
        return [(_engine_lever(side, 0, 3), _drive_lever(side)) for side in sides]
    most_astern = 0 if "astern" in failures else -4
    engines = tuple(_engine_lever(side, most_astern, 3) for side in sides)
    return [(_helm_lever(ship), *engines) if can_steer else engines]


def _helm_lever(ship: Ship) -> Lever:
    angles = [angle for angle in _HELM_ANGLES if angle < hard_over(ship)]
    to_port = ["hard-a-port", *(f"port {angle}" for angle in reversed(angles))]
    to_starboard = [*(f"starboard {angle}" for angle in angles), "hard-a-starboard"]
    degrees = (*angles, hard_over(ship))
    notches = (*(-angle for angle in reversed(degrees)), 0, *degrees)
    return Lever("helm", 0, "", notches, (*to_port, "midships", *to_starboard))


def engine_order(mark: int, side: int = 0) -> str:
    """Return the order for a mark of the telegraph, counted from stop. Side 0 is all her engines."""
    if side:
        return f"{side_name(side)} engine {TELEGRAPH[mark + 4]}"
    return TELEGRAPH[mark + 4] if mark else "stop engine"


def _engine_lever(side: int, lowest: int, highest: int) -> Lever:
    marks = tuple(range(lowest, highest + 1))
    return Lever("engine", side, "", marks, tuple(engine_order(mark, side) for mark in marks))


def _drive_lever(side: int) -> Lever:
    name = f"{side_name(side)} drive" if side else "all drives"
    orders = (
        f"{name} {abs(angle)} to {side_name(angle)}" if angle % 180 else f"{name} {angle}" for angle in _DRIVE_ANGLES
    )
    return Lever("drive", side, "", _DRIVE_ANGLES, tuple(orders))


def _thruster_lever(end: str) -> Lever:
    orders = (f"{end} thrust {_POWERS[abs(n)]}" + (f" to {side_name(n)}" if n else "") for n in _QUARTERS)
    return Lever("thruster", 0, end, _QUARTERS, tuple(orders))


def _tug_lever(station: str, side: int, notches: tuple[float, ...]) -> Lever:
    def work(quarters: float) -> str:
        verb = "pull" if quarters * side > 0 else "push"
        power = f"{25 * abs(quarters):g}%" if quarters % 1 else _POWERS[int(abs(quarters))]
        return f"{verb} {power} to {side_name(quarters)}" if quarters else "stop"

    return Lever("tug", side, station, notches, tuple(f"{station} tug {work(n)}" for n in notches))


def notch_of(lever: Lever, ship: Ship, state: State) -> int:
    """Return the index of the notch at which a lever stands now, whoever put it there, or UNSET."""
    reading = _lever_position(lever, ship, state)
    for index, notch in enumerate(lever.notches):
        if reading is not None and abs(notch - reading) < 1e-3:
            return index
    return UNSET


def _lever_position(lever: Lever, ship: Ship, state: State) -> float | None:
    if lever.gear == "helm":
        is_by_order = state.steering_deg is None and state.steering_deg_min is None and not state.rudders
        return state.rudder_order_deg if is_by_order else None
    if lever.gear == "thruster":
        tunnels = zip(ship.description.thrusters, state.thrusters, strict=True)
        return next(4 * now.order for tunnel, now in tunnels if (tunnel.x_m >= 0) == (lever.name == "bow"))
    if lever.gear == "tug":
        tug = next(tug for tug in state.tugs if tug.name == lever.name)
        is_abeam = abs(abs(signed_degrees(tug.order_to_deg - state.heading_deg)) - 90) < 1
        return 4 * tug.order * tug.side if is_abeam or not tug.order else None
    screws = zip(ship.description.propellers or (), state.engines, strict=True)
    engine = next(now for screw, now in screws if lever.side * screw.y_m >= 0)
    if lever.gear == "drive":
        return engine.drive_order_deg if state.steering_deg is None and state.steering_deg_min is None else None
    return engine.telegraph if engine.setting == ship.telegraph[engine.telegraph + 4] else None
