"""The movements of round levers and sticks, as few orders as will follow them."""

import math

from controls.azimuth import Push
from controls.steering_gear import BOTH_SIDES, drive_order, drives_on, power_order, share_of_full
from sim.base.units import signed_degrees
from sim.readings.published import State
from sim.ship.model import Ship

INTERVAL = 0.2  # seconds between the orders of one lever; a drive slews only a few degrees in that time
_TRUST = 0.5  # seconds for which an order counts as given, while it is on its way
_SAME = 0.5  # degrees, or per cent


class DriveOrders:
    """A lever's first movement is ordered at once, and the place where it comes to rest always is."""

    def __init__(self) -> None:
        self._waiting: dict[int, Push] = {}
        self._given: dict[int, tuple[Push, float]] = {}  # by side: the latest of each half, and when

    def move(self, side: int, push: Push) -> None:
        for overruled in (0,) if side else BOTH_SIDES:
            self._given.pop(overruled, None)
        self._waiting[side] = _over(self._waiting.pop(side, Push(None, None)), push)

    def drop(self) -> None:
        """Forget what has not gone yet, lest it undo a later order from the keys."""
        self._waiting.clear()
        self._given.clear()

    def due(self, ship: Ship, state: State, now: float) -> list[str]:
        orders = []
        for side, push in list(self._waiting.items()):
            given, when = self._given.get(side, (Push(None, None), -math.inf))
            if now - when < INTERVAL:
                continue
            del self._waiting[side]
            if now - when > _TRUST:
                given = _still_standing(given, ship, state, side)
            if push.degrees is not None and push.degrees != given.degrees:
                orders.append(drive_order(side, push.degrees))
            if push.percent is not None and push.percent != given.percent:
                orders.append(power_order(side, push.percent))
            self._given[side] = (_over(given, push), now)
        return orders


def _over(old: Push, new: Push) -> Push:
    return Push(
        old.degrees if new.degrees is None else new.degrees, old.percent if new.percent is None else new.percent
    )


def _still_standing(given: Push, ship: Ship, state: State, side: int) -> Push:
    """Without what the helm, the telegraph or another station has changed since."""
    degrees, percent = given
    for drive in drives_on(ship, state, side):
        if degrees is not None and abs(signed_degrees((drive.drive_order_deg or 0.0) - degrees)) > _SAME:
            degrees = None
        if percent is not None and abs(100 * share_of_full(ship, drive.setting) - percent) > _SAME:
            percent = None
    return Push(degrees, percent)
