"""What each vessel's lights and shapes are to say, where the state does not tell it all."""

import math

from render.situation.others import Other
from sim.base.units import KNOT
from sim.geo.placing import vector
from sim.link.replica import Replica
from sim.nmea import status
from sim.readings.published import ShipState, State

_MAKING_WAY = 0.5 * KNOT  # through the water
_OF_TRAFFIC = {status.MOORED: "moored", status.AT_ANCHOR: "at anchor", status.SAILING: "sailing"}


def own_showing(state: State) -> tuple[str, bool]:
    """And whether she is making way."""
    showing, is_driven = state.showing, any(engine.setting for engine in state.engines)
    if not state.vessels and showing == "under way":  # an older recording does not say
        showing = {status.AGROUND: "aground", status.MOORED: "moored"}.get(status.own_status(state), showing)
    if showing == "under way" and (state.sail or not state.engines):
        showing = "motor sailing" if is_driven else "sailing"
    return showing, math.hypot(state.u_ms, state.v_ms) > _MAKING_WAY


def through_water(other: Other, state: State) -> complex:
    """Her velocity, taking the current to be that where we are. Traffic feels none."""
    if other.vessel is None:
        return other.velocity
    return other.velocity - state.current_kn * KNOT * vector(1.0, state.current_to_deg)


class Showings:
    """Traffic shows what it reports by AIS."""

    def __init__(self, world: Replica) -> None:
        self._world = world
        self._status = status.TrafficStatus(world.harbour.features)
        self._known: dict[int, tuple[ShipState, str]] = {}

    def of(self, other: Other, state: State) -> tuple[str, bool]:
        """And whether she is making way."""
        showing = other.showing
        if other.traffic is not None:
            showing = self._of_traffic(other.traffic, state.traffic[other.traffic])
        elif showing == "under way" and status.is_sailing_ship(self._world.ships, other.vessel):
            showing = "sailing"
        return showing, abs(through_water(other, state)) > _MAKING_WAY

    def _of_traffic(self, number: int, now: ShipState) -> str:
        known = self._known.get(number)
        if not known or known[0] != now:
            reported = self._status(now.added or self._world.setting.traffic[number], now)
            known = self._known[number] = now, _OF_TRAFFIC.get(reported, "under way")
        return known[1]
