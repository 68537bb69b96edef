"""This module says which drives and rudders a ship can work one by one, and gives the orders for them."""

from controls.commands import OrderText
from sim.orders.crew.wheelhouse import hard_over, side_name
from sim.readings.published import EngineReading, RudderReading, State
from sim.ship.model import Ship

BOTH_SIDES = (-1, 1)
_USUAL_HELM = 35.0  # degrees, for the keys of a ship that cannot steer, whose orders the server refuses


def side_of(y: float) -> int:
    return int(y > 0) - int(y < 0)


def max_helm(ship: Ship) -> float:
    """Return the angle of hard over, in degrees."""
    return hard_over(ship) if ship.can_steer else _USUAL_HELM


def drive_sides(ship: Ship) -> tuple[int, ...]:
    """Return the side of each round lever: two if she has drives to port and starboard, or else one for them all."""
    sides = {side_of(screw.y_m) for screw in ship.description.propellers or () if screw.steerable}
    if sides >= set(BOTH_SIDES):
        return BOTH_SIDES
    if len(sides) > 1:
        return (0,)
    return tuple(sides)


def has_twin_drives(ship: Ship) -> bool:
    """Return whether she has a round lever for each side."""
    return drive_sides(ship) == BOTH_SIDES


def has_twin_rudders(ship: Ship) -> bool:
    """Return whether she has rudders to port and to starboard."""
    return {side_of(rudder.y_m) for rudder in ship.description.rudders or ()} >= set(BOTH_SIDES)


def drives_on(ship: Ship, state: State, side: int) -> list[EngineReading]:
    """Return the states of the drives on one side. Side 0 is all of them."""
    screws = zip(ship.description.propellers or (), state.engines, strict=False)
    return [engine for screw, engine in screws if screw.steerable and side in (0, side_of(screw.y_m))]


def rudder_on(ship: Ship, state: State, side: int) -> RudderReading:
    """Return the state of the rudder on one side, or that of the wheel if the rudders are not split."""
    for rudder, blade in zip(ship.description.rudders or (), state.rudders, strict=False):
        if side_of(rudder.y_m) == side:
            return blade
    return RudderReading(state.rudder_deg, state.rudder_order_deg)


def share_of_full(ship: Ship, setting: float) -> float:
    """Return an engine's setting as a share of full power, as an order counts it. Astern is negative."""
    full = ship.telegraph[-1] if setting > 0 else -ship.telegraph[0]
    return setting / full if full else 0.0


def drive_order(side: int, degrees: float) -> str:
    name = f"{side_name(side)} drive" if side else "all drives"
    return f"{name} {abs(degrees):g} to {side_name(degrees)}" if degrees % 180 else f"{name} {abs(degrees):g}"


def power_order(side: int, percent: int) -> str:
    engine = f"{side_name(side)} engine" if side else "engine"
    return f"{engine} {percent}% ahead" if percent else f"stop {engine}"


def rudder_order(side: int, degrees: float) -> OrderText:
    """Return the order that puts one of twin rudders to an angle."""
    name = f"{side_name(side)} rudder"
    return OrderText(f"{name} {abs(degrees):g} to {side_name(degrees)}" if degrees else f"{name} midships")
