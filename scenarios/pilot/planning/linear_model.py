"""The pilot's feel for a ship: how she answers each order, and how her motion dies away, as tried on her model."""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np

from scenarios.pilot.levers import LeverGroup
from sim.base.kernel import Floats
from sim.base.units import GRAVITY, TICK
from sim.harbour.model import open_water
from sim.physics.state import Body
from sim.ship.model import Ship
from sim.simulation import Simulation

_FROUDE_NUMBERS = (-0.02, 0.0, 0.02, 0.04, 0.08)  # Froude numbers
_DIFFERENCE_STEP = (
    0.003  # likewise: the change of speed, and of her ends' sideways speed, at which her damping is tried
)


class _ProbedShip:
    def __init__(self, ship: Ship, depth_ratio: float) -> None:
        self.simulation = Simulation(ship, open_water(depth_ratio * ship.hull.draught))
        self.world = self.simulation.vessels[0].world
        self.simulation.live.water.no_ground = True

    def settle(self) -> None:
        """Put all her machinery where it has been ordered."""
        live, model = self.simulation.live, self.simulation.ship.model
        for screw, shaft in zip(model.propellers, live.shafts, strict=True):
            shaft.demand, shaft.pitch = (1.0, shaft.setting) if screw.controllable else (shaft.setting, 1.0)
            shaft.revs, shaft.running = shaft.demand * model.engine.service_revs, int(np.sign(shaft.demand))
            shaft.angle = shaft.angle_order
            shaft.sine, shaft.cosine = math.sin(shaft.angle), math.cos(shaft.angle)
        for blade in live.rudders:
            blade.angle, blade.sine, blade.cosine = (
                live.helm.order,
                math.sin(live.helm.order),
                math.cos(live.helm.order),
            )
        for tunnel in live.thrusters:
            tunnel.setting = tunnel.order

    def accelerations(self, u: float, v: float = 0.0, r: float = 0.0) -> Floats:
        self.world.states.body[0] = Body(tick=1, north=0, east=0, heading=0, u=u, v=v, r=r, heel=0, roll_rate=0)
        self.simulation.stepper(self.world, 1, TICK)
        body = self.simulation.live.body
        return np.array([body.u - u, body.v - v, body.r - r]) / TICK


class LinearModel(NamedTuple):
    """Accelerations are in surge, sway and yaw. The first index of each table is one of the speeds."""

    speeds: Floats
    damping: Floats  # [speed, acceleration, motion]
    inverse_mass: Floats  # [side force or moment, acceleration], for each newton or newton metre

    def interpolate(self, table: Floats, speeds: Floats) -> Floats:
        """A table's values at other speeds."""
        places = np.interp(speeds, self.speeds, range(len(self.speeds)))
        shares = np.maximum(1 - np.abs(places[:, None] - np.arange(len(self.speeds))), 0)
        return (shares @ table.reshape(len(table), -1)).reshape(len(speeds), *table.shape[1:])


@functools.lru_cache(maxsize=16)
def linear_model_of(ship: Ship, depth_ratio: float) -> LinearModel:
    trial, length = _ProbedShip(ship, depth_ratio), ship.hull.length
    trial.settle()
    speeds = _speeds(ship)
    nudges = np.diag([1, 1, 2 / length]) * _DIFFERENCE_STEP * math.sqrt(GRAVITY * length)
    damping = np.zeros((len(speeds), 3, 3))
    for (index, speed), (axis, nudge) in itertools.product(enumerate(speeds), enumerate(nudges)):
        more, less = (trial.accelerations(*(np.array([speed, 0, 0]) + way * nudge)) for way in (1, -1))
        damping[index, :, axis] = (more - less) / (2 * nudge[axis])
    coupling, still, force = trial.simulation.live.coupling, trial.accelerations(0.0), 0.001 * ship.hull.mass
    coupling.passing_sway = force
    pushed = trial.accelerations(0.0) - still
    coupling.passing_sway, coupling.passing_yaw = 0.0, force * length
    twisted = trial.accelerations(0.0) - still
    return LinearModel(speeds, damping, np.array([pushed / force, twisted / (force * length)]))


@functools.lru_cache(maxsize=64)
def lever_accelerations(ship: Ship, depth_ratio: float, group: LeverGroup) -> Floats:
    """[speed, notches, acceleration], with every way of setting the group's levers in one flat list."""
    trial, speeds = _ProbedShip(ship, depth_ratio), _speeds(ship)

    def tried(orders: tuple[str, ...]) -> list[Floats]:
        for text in orders:
            trial.simulation.order(text)
        trial.settle()
        return [trial.accelerations(speed) for speed in speeds]

    idle = np.array(tried(()))
    answers = np.array([tried(orders) for orders in itertools.product(*(lever.orders for lever in group))])
    return (answers - idle).swapaxes(0, 1)


def _speeds(ship: Ship) -> Floats:
    return np.array(_FROUDE_NUMBERS) * math.sqrt(GRAVITY * ship.hull.length)


def transition_matrices(feel: LinearModel, speeds: Floats, headings: Floats, stride_s: float) -> tuple[Floats, Floats]:
    """How a small departure from a track is carried through each stride, and how a small push adds to it.

    A departure is in her place ahead and to starboard, heading, u, v and r. `speeds` and `headings` are the track's.
    """
    strides = len(speeds)
    rates = np.zeros((strides, 6, 6))
    cosine, sine = np.cos(headings), np.sin(headings)
    rates[:, 0, 2:5] = np.column_stack([-speeds * sine, cosine, -sine])
    rates[:, 1, 2:5] = np.column_stack([speeds * cosine, sine, cosine])
    rates[:, 2, 5] = 1
    rates[:, 3:, 3:] = feel.interpolate(feel.damping, speeds)
    step, unit = rates * stride_s, np.eye(6)
    mean = unit + step @ (unit / 2 + step / 6)  # the series for the exponential
    return unit + step @ mean, mean[:, :, 3:] * stride_s
