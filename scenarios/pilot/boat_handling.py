"""Working a boat's helm and engines, so that she makes a given velocity through the water."""

import cmath
import math

from msgspec import Struct

from sim.base.kernel import clamp
from sim.base.units import signed_degrees
from sim.orders.crew.wheelhouse import side_name
from sim.readings.published import State
from sim.ship.model import Ship

LOOK_S = 2  # between orders
KEENNESS = 1.0  # shares of power, for each share of her full speed that she lacks
LEARNING_S = 15.0  # in which he learns her leeway, and the power that the weather takes
MOST_TRIM, SMALL_LACK = 0.3, 0.05  # shares of full power and speed; a greater lack is of his own making
LEAST_POWER, TURNING_SHARE = 0.1, 0.5  # of her power, for the rudders; and of the speed that he wants, in a turn
DRIFTING_MS = 0.3  # wanting less than this, he stops her
SMALL_TURN = 10.0  # degrees; for more he turns her faster than a ship's helmsman would
TURNING_S, FASTEST_TURN = 4.0, 600  # in which he would make such a turn; and degrees a minute


class Hands(Struct):
    leeway_deg: float = 0.0
    trim: float = 0.0  # of her power
    standing: tuple[str, ...] = ()  # his last orders


def has_twin_screws(boat: Ship) -> bool:
    return {-1, 1} == {(screw.y_m > 0) - (screw.y_m < 0) for screw in boat.description.propellers or ()}


def orders_for(through_water: complex, boat: State, full_speed: float, hands: Hands) -> list[str]:
    """The velocity is north + i east."""
    if abs(through_water) < DRIFTING_MS:
        return _fresh(("midships", "stop engine"), hands)
    leeway = math.degrees(math.atan2(boat.v_ms, max(boat.u_ms, 1.0)))
    heading = math.degrees(cmath.phase(through_water)) - hands.leeway_deg
    turn = signed_degrees(heading - boat.heading_deg)
    if abs(turn) <= SMALL_TURN:
        hands.leeway_deg += (leeway - hands.leeway_deg) * LOOK_S / LEARNING_S
        helm = f"steer {round(heading) % 360:03}"
    else:
        helm = f"rate of turn {min(round(abs(turn) / TURNING_S * 60), FASTEST_TURN)} to {side_name(turn)}"
    speed = min(abs(through_water), full_speed) * max(math.cos(math.radians(turn)), TURNING_SHARE)
    lacking = (speed - boat.u_ms) / full_speed
    hands.trim += clamp(lacking, -SMALL_LACK, SMALL_LACK) * KEENNESS * LOOK_S / LEARNING_S
    hands.trim = clamp(hands.trim, -MOST_TRIM, MOST_TRIM)
    power = clamp(speed / full_speed + hands.trim + KEENNESS * lacking, LEAST_POWER, 1.0)
    return _fresh((helm, f"engine {round(100 * power)}% ahead"), hands)


def twist_off(outward: int, hands: Hands) -> list[str]:
    """Flat against a ship, helm alone only presses her quarter harder on. With her screws it turns her bow out."""
    inner, outer = side_name(-outward), side_name(outward)
    return _fresh((f"hard-a-{outer}", f"{inner} engine full ahead", f"{outer} engine full astern"), hands)


def _fresh(wanted: tuple[str, ...], hands: Hands) -> list[str]:
    orders, hands.standing = [text for text in wanted if text not in hands.standing], wanted
    return orders
