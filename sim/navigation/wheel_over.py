"""Where to put the wheel over, found by sailing her own model round each turn in calm water."""

import functools
import math
from typing import NamedTuple

import numpy as np

from sim.base.units import KNOT, TICK
from sim.harbour.model import open_water
from sim.orders.crew.wheelhouse import hard_over
from sim.setting import Setting, Start
from sim.ship.model import Ship
from sim.simulation import Simulation

_HELMS = (1.0, 0.7, 0.5, 0.35, 0.25, 0.17, 0.11, 0.06, 0.03)  # shares of hard over, tried in turn
_LOOK_EVERY, _FARTHEST = 0.2, 80  # ship lengths
_LONGEST_STEP, _STEP_PER_METRE = 0.1, 0.001  # seconds; a long ship answers slowly


class Swing(NamedTuple):
    """A turn under one helm, from the order until she makes good the new course."""

    helm_deg: float
    radius: float  # of the arc that has the same transfer
    lead: float  # how far before that arc the order was given


@functools.lru_cache(maxsize=256)  # moving one waypoint changes only three turns
def swing_for(ship: Ship, speed: float, depth: float, angle: float, radius: float) -> Swing | None:
    """The one that brings her onto the new leg where the arc ends, or else her tightest. None if she will not turn."""
    if not (len(ship.model.rudders) or any(screw.steerable for screw in ship.model.propellers)):
        return None
    simulation = Simulation(ship, open_water(depth), Setting(start=Start(speed_kn=speed / KNOT)))
    simulation.step = min(max(_STEP_PER_METRE * ship.hull.length, TICK), _LONGEST_STEP)
    steady, tighter = simulation.save(), None
    for share in _HELMS:
        simulation.restore(steady)
        swing = _swing(simulation, share * hard_over(ship), speed, angle)
        if not swing:
            break
        if swing.radius < radius:
            tighter = swing
            continue
        if not tighter:
            return swing
        between = (radius - tighter.radius) / (swing.radius - tighter.radius)
        simulation.restore(steady)
        swing = (
            _swing(simulation, tighter.helm_deg * (swing.helm_deg / tighter.helm_deg) ** between, speed, angle) or swing
        )
        # What little its radius is out goes into its lead, so that she still comes onto the leg.
        return Swing(swing.helm_deg, radius, swing.lead + (swing.radius - radius) * math.tan(abs(angle) / 2))
    return tighter and tighter._replace(radius=radius)  # a wider arc is steered with less helm, after the same lag


def _swing(simulation: Simulation, helm_deg: float, speed: float, angle: float) -> Swing | None:
    side, turn, body = math.copysign(1, angle), abs(angle), simulation.live.body
    simulation.order(f"{'starboard' if side > 0 else 'port'} {helm_deg:g}")
    ticks = max(round(_LOOK_EVERY * simulation.ship.hull.length / speed / simulation.step), 1)
    before = (0.0, 0.0, 0.0)
    for _ in range(round(_FARTHEST / _LOOK_EVERY)):
        simulation.advance(ticks)
        now = (side * (body.heading + math.atan2(body.v, body.u)), body.north, side * body.east)
        if now[0] >= turn:
            advance, transfer = (float(np.interp(turn, (before[0], now[0]), (before[i], now[i]))) for i in (1, 2))
            radius = transfer / (1 - math.cos(turn))
            return Swing(helm_deg, radius, advance - radius * math.sin(turn))
        before = now
    return None
