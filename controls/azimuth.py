"""The round lever of an azimuth drive points the way of the push, and its throw is the power."""

import math
from typing import NamedTuple

from controls.steering_gear import BOTH_SIDES, drive_order, drives_on, power_order, share_of_full
from sim.base.units import signed_degrees
from sim.readings.published import State
from sim.ship.model import Ship

POWER_STEP = 10  # per cent
DRIVE_STEP = 15  # degrees
_FINE_STEP, _FINE_ARC = 5, 30  # near ahead, where she is steered under way
_HYSTERESIS = 0.25  # of a notch, that a hand must go beyond its edge before it leaves it
ORDER_INTERVAL_S = 0.2  # seconds between the orders of one lever; a drive slews only a few degrees in that time
IN_TRANSIT_S = 0.5  # seconds for which an order counts as given, while it is on its way
_TOLERANCE = 0.5  # degrees, or per cent


class Push(NamedTuple):
    """A push is what a lever asks of a drive. A field that is None leaves that setting as it is."""

    degrees: int | None  # to starboard of the bow
    percent: int | None


STOP = Push(None, 0)


def notched_direction(degrees: float, held: int | None = None) -> int:
    """Return the notch nearest to a direction, or the `held` notch if the lever has barely left it."""
    step = _FINE_STEP if abs(degrees) < _FINE_ARC else DRIVE_STEP
    if held is not None and abs(signed_degrees(degrees - held)) < (0.5 + _HYSTERESIS) * step:
        return held
    notch = step * round(degrees / step)
    return 180 if notch == -180 else notch


def push_at(starboard: float, ahead: float, dead_zone: float, held: Push = STOP) -> Push:
    """Return the push for a lever's position, where 1 is full power. `held` is the notch that it is in now."""
    notches = 100 // POWER_STEP
    # The first notch begins at the edge of the dead zone, and the last is centred on full throw.
    throw = 0.5 + (notches - 0.5) * (min(math.hypot(starboard, ahead), 1) - dead_zone) / (1 - dead_zone)
    notch = (held.percent or 0) // POWER_STEP
    if abs(throw - notch) >= 0.5 + _HYSTERESIS:
        notch = max(round(throw), 0)
    if not notch:
        return STOP
    return Push(notched_direction(math.degrees(math.atan2(starboard, ahead)), held.degrees), notch * POWER_STEP)


class DriveOrders:
    """This turns the movements of round levers into as few orders as will follow them.

    A lever's first movement is ordered at once, and the place where it comes to rest is always ordered.
    """

    def __init__(self) -> None:
        self._waiting: dict[int, Push] = {}
        self._given: dict[int, tuple[Push, float]] = {}  # by side: the latest of each half, and when

    def move(self, side: int, push: Push) -> None:
        for overruled in (0,) if side else BOTH_SIDES:
            self._given.pop(overruled, None)
        self._waiting[side] = _merge_pushes(self._waiting.pop(side, Push(None, None)), push)

    def discard_pending(self) -> None:
        """Forget the movements that are not yet ordered, so that they cannot undo a later order from the keys."""
        self._waiting.clear()
        self._given.clear()

    def due_orders(self, ship: Ship, state: State, now: float) -> list[str]:
        orders = []
        for side, push in list(self._waiting.items()):
            given, when = self._given.get(side, (Push(None, None), -math.inf))
            if now - when < ORDER_INTERVAL_S:
                continue
            del self._waiting[side]
            if now - when > IN_TRANSIT_S:
                given = _still_in_force(given, ship, state, side)
            if push.degrees is not None and push.degrees != given.degrees:
                orders.append(drive_order(side, push.degrees))
            if push.percent is not None and push.percent != given.percent:
                orders.append(power_order(side, push.percent))
            self._given[side] = (_merge_pushes(given, push), now)
        return orders


def _merge_pushes(old: Push, new: Push) -> Push:
    return Push(
        old.degrees if new.degrees is None else new.degrees, old.percent if new.percent is None else new.percent
    )


def _still_in_force(given: Push, ship: Ship, state: State, side: int) -> Push:
    """Return the push without the settings that the helm, the telegraph or another station has changed since."""
    degrees, percent = given
    for drive in drives_on(ship, state, side):
        if degrees is not None and abs(signed_degrees((drive.drive_order_deg or 0.0) - degrees)) > _TOLERANCE:
            degrees = None
        if percent is not None and abs(100 * share_of_full(ship, drive.setting) - percent) > _TOLERANCE:
            percent = None
    return Push(degrees, percent)
