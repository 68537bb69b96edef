"""The water that she would have under her keel."""

import cmath
from collections.abc import Callable

import numpy as np

from sim.base.kernel import Floats
from sim.harbour.bathymetry.sampling import nearest_nodes
from sim.harbour.model import Harbour
from sim.navigation.layout import as_rows
from sim.physics.forces.squat import squat
from sim.setting import Setting, Tide
from sim.ship.model import Ship
from sim.simulation import Simulation

_DEPTHS = np.geomspace(1, 100, 40)  # draughts, between which her squat is interpolated


def deepest_draught(ship: Ship) -> float:
    hull = ship.description.hull
    return max(hull.draught_fore_m, hull.draught_aft_m)


def open_squat(ship: Ship, speed: float, water: float) -> float:
    """At the end that sinks more, with no banks near."""
    return float(max(squat(ship.model.hull, speed, max(water, ship.model.hull.draught), 1.0)))


def open_squats(ship: Ship, speed: float, water: Floats) -> Floats:
    depths = _DEPTHS * ship.model.hull.draught
    return np.interp(water, depths, [open_squat(ship, speed, depth) for depth in depths])


def channel_gauge(ship: Ship, harbour: Harbour, tide: float) -> Callable[[complex, complex, float], float]:
    """Gives the factor by which the banks raise her squat, for a place, a direction and a speed.

    It puts her there and lets the step look, so that the check and the ship cannot disagree.
    """
    simulation = Simulation(ship, harbour, Setting(tide=Tide(height_m=tide)))
    body, water = simulation.live.body, simulation.live.water

    def factor(place: complex, way: complex, speed: float) -> float:
        depth, land = nearest_nodes(harbour.waters.bottom, as_rows([place]))
        if land[0] or depth[0] + tide <= deepest_draught(ship):
            return 1.0
        body.north, body.east, body.heading = place.real, place.imag, cmath.phase(way)
        body.u, body.v = speed, 0.0
        simulation.look_afresh()
        in_the_open = open_squat(ship, simulation.state().u_ms, water.depth)
        return max(max(water.squat_bow, water.squat_stern) / in_the_open, 1.0) if in_the_open else 1.0

    return factor
