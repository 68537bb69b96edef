"""This module turns steps of the wheel, telegraph and thrusters into the orders that a person would type."""

import math

from controls import steering_gear
from controls.actions import Action
from controls.azimuth import DRIVE_STEP, IN_TRANSIT_S
from controls.commands import KeyCommand, OrderText
from controls.deck import deck_order
from sim.base.units import signed_degrees
from sim.orders import LEVER
from sim.orders.crew.wheelhouse import highest_mark, lever_mark, power_name, side_name
from sim.readings.published import State
from sim.ship.model import Ship

HELM_STEP = 5
FULL_MARK = 4
THRUST_STEP = 0.25
_SAIL_STEPS = {Action.AHEAD: 0.25, Action.ASTERN: -0.25, Action.STOP_ENGINE: -1.0}  # for a ship with no engine
_TURNS = {"left": -1, "right": 1, "centre": 0}
_CENTRING_ORDERS = {
    Action.MIDSHIPS: ("midships", {"helm": 0.0}),
    Action.STEADY: ("steady as she goes", {}),
    Action.STOP_ENGINE: ("stop engine", {"engine-1": 0.0, "engine0": 0.0, "engine1": 0.0}),
    Action.BOW_STOP: ("bow thrust stop", {"bow": 0.0}),
    Action.STERN_STOP: ("stern thrust stop", {"stern": 0.0}),
}


def wheel_order(degrees: float, hard_over: float) -> KeyCommand:
    """Return the helm order for an angle to starboard. Midships is the action, which also overrules round levers."""
    if abs(degrees) >= hard_over:
        return OrderText(f"hard-a-{side_name(degrees)}")
    return OrderText(f"{side_name(degrees)} {abs(degrees):g}") if degrees else Action.MIDSHIPS


def telegraph_order(side: int, mark: int) -> OrderText:
    """Return the engine order for a mark of the telegraph. Side 0 is all engines."""
    engine = f"{side_name(side)} engine " if side else ""
    return OrderText(f"{engine}{LEVER[mark + FULL_MARK]}" if mark else f"stop {engine or 'engine'}".strip())


def thrust_order(end: str, share: float) -> OrderText:
    """Return the order for the "bow" or "stern" thruster, at a share of full power to starboard."""
    percent = min(round(abs(share) * 100), 100)
    setting = f"{power_name(percent / 100)} to {side_name(share)}" if percent else "stop"
    return OrderText(f"{end} thrust {setting}")


def _next_notch(value: float, step: float) -> float:
    """Return the next multiple of a step, in the step's direction."""
    return (math.floor(value / step + 1e-6) + 1) * step


def _screw_sides(ship: Ship) -> list[int]:
    """Return the sides on which she has a screw, with the centre line first."""
    return [
        side for side in (0, -1, 1) if any(steering_gear.side_of(screw.y) == side for screw in ship.model.propellers)
    ]


def _telegraph_mark(ship: Ship, state: State, side: int) -> float:
    """Return the mark at which the telegraph of one side stands."""
    engines = zip(ship.model.propellers, state.engines, strict=False)
    marks = [lever_mark(ship, engine.setting) for screw, engine in engines if steering_gear.side_of(screw.y) == side]
    return sum(marks) / max(len(marks), 1)


def _last_mark(ship: Ship, sign: int) -> int:
    return highest_mark(ship) if sign > 0 else FULL_MARK


def _turn_of(action: Action) -> tuple[int, int] | None:
    """Return the side and the direction, if the action turns one drive or one rudder."""
    for side in steering_gear.BOTH_SIDES:
        if (way := action.removeprefix(f"{side_name(side)}_drive_")) in _TURNS:
            return side, _TURNS[way]
    return None


class Levers:
    """This remembers where keys have just moved each lever, so that quick taps add up before the server answers."""

    def __init__(self) -> None:
        self._moved: dict[str, tuple[float, float]] = {}  # to where, and when

    def orders_for(self, action: Action, ship: Ship, state: State, now: float, *, together: bool = False) -> list[str]:
        """Return an action's orders: one or none, but one for each engine when split engines move a mark."""
        if together and ship.has_drives and (turn := _turn_of(action)):
            return [self._turn_drive(*turn, ship, state, now, together=True)]
        marks = {
            side: self._position(f"engine{side}", _telegraph_mark(ship, state, side), now)
            for side in _screw_sides(ship)
        }
        if action not in (Action.AHEAD, Action.ASTERN) or len(set(marks.values())) < 2:
            order = self.order_for(action, ship, state, now)
            return [order] if order else []
        orders, sign = list[str](), 1 if action == Action.AHEAD else -1
        for side, mark in marks.items():
            moved = self._step(f"engine{side}", mark, sign, _last_mark(ship, sign), now)
            # A centre screw answers only an order to all engines, after which each side must be rung again.
            if moved is not None or 0 in marks:
                orders.append(telegraph_order(side, round(mark if moved is None else moved)))
        return orders

    def order_for(self, action: Action, ship: Ship, state: State, now: float) -> str | None:
        """Return an action's order; None if it moves no lever, and "" if the lever is at its stop."""
        if ship.description.sails and not state.engines and action in _SAIL_STEPS:
            canvas = _next_notch(state.sail_order, _SAIL_STEPS[action])
            return f"set {min(canvas, 1):.0%} sail" if canvas > 0 else "furl all sail"
        if turn := _turn_of(action):
            return (self._turn_drive if ship.has_drives else self._turn_rudder)(*turn, ship, state, now)
        if action in _CENTRING_ORDERS:
            order, positions = _CENTRING_ORDERS[action]
            self._moved |= {lever: (position, now) for lever, position in positions.items()}
            return order
        if (for_deck := deck_order(action, state)) is not None:
            return for_deck
        lever, _, way = action.rpartition("_")
        sign = {"port": -1, "starboard": 1, "astern": -1, "ahead": 1}.get(way, 0)
        if lever == "trim" and state.steering_deg is not None:
            course = self._step("course", round(state.steering_deg), sign, math.inf, now) or 0
            return f"steer {course % 360:03.0f}"
        if lever in ("helm", "trim") and sign:
            most, step = steering_gear.max_helm(ship), HELM_STEP if lever == "helm" else 1
            degrees = self._step("helm", state.rudder_order_deg, sign * step, most, now)
            return "" if degrees is None else wheel_order(degrees, most)
        if lever in ("bow", "stern") and sign:
            thrusters = zip(ship.model.thrusters, state.thrusters, strict=False)
            orders = [shown.order for fitted, shown in thrusters if (fitted.x >= 0) == (lever == "bow")]
            share = self._step(lever, orders[0] if orders else 0.0, sign * THRUST_STEP, 1, now)
            return "" if share is None else thrust_order(lever, share)
        if lever in ("", "port", "starboard") and way in ("ahead", "astern"):
            side = {"port": -1, "starboard": 1}.get(lever, 0)
            sides = [side] if side else _screw_sides(ship) or [0]
            mark = self._step(
                f"engine{sides[0]}", _telegraph_mark(ship, state, sides[0]), sign, _last_mark(ship, sign), now
            )
            if mark is None:
                return ""
            self._moved |= {f"engine{each}": (mark, now) for each in sides}
            return telegraph_order(side, round(mark))
        return None

    def _turn_drive(self, side: int, sign: int, ship: Ship, state: State, now: float, *, together: bool = False) -> str:
        """Return the order that turns a drive one step, with no stop. With one lever, either side's keys work it."""
        sides = steering_gear.drive_sides(ship)
        if side not in sides:
            side = sides[0]
        shown = steering_gear.drives_on(ship, state, side)[0].drive_order_deg or 0.0
        position = self._position(f"drive{side}", shown, now)
        degrees = signed_degrees(_next_notch(position, sign * DRIVE_STEP)) if sign else 0.0
        self._moved |= {f"drive{each}": (degrees, now) for each in (sides if together else (side,))}
        return steering_gear.drive_order(0 if together else side, degrees)

    def _turn_rudder(self, side: int, sign: int, ship: Ship, state: State, now: float) -> str:
        if not sign:
            self._moved[f"rudder{side}"] = (0.0, now)
            return steering_gear.rudder_order(side, 0)
        shown = steering_gear.rudder_on(ship, state, side).order_deg
        degrees = self._step(f"rudder{side}", shown, sign * HELM_STEP, steering_gear.max_helm(ship), now)
        return "" if degrees is None else steering_gear.rudder_order(side, degrees)

    def _position(self, lever: str, shown: float, now: float) -> float:
        position, when = self._moved.get(lever, (shown, -math.inf))
        return position if now - when < IN_TRANSIT_S else shown

    def _step(self, lever: str, shown: float, step: float, most: float, now: float) -> float | None:
        position = self._position(lever, shown, now)
        moved = max(-most, min(_next_notch(position, step), most))
        if abs(moved - position) < 1e-6:
            return None
        self._moved[lever] = (moved, now)
        return moved
