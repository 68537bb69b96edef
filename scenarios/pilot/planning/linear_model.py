"""The linear model says how a ship answers each order, and how her motion dies away.

It is measured on her full model by finite differences over one tick, at each of a few speeds.
"""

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
_DIFFERENCE_STEP = 0.003  # as a Froude number: the change in her speed ahead, and in that of her ends sideways


class _ProbedShip:
    """This is her full model in open water, where it can be given any motion and stepped once."""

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
        helm = live.helm.order
        for blade in live.rudders:
            blade.angle, blade.sine, blade.cosine = helm, math.sin(helm), math.cos(helm)
        for tunnel in live.thrusters:
            tunnel.setting = tunnel.order

    def accelerations(self, u: float, v: float = 0.0, r: float = 0.0) -> Floats:
        self.world.states.body[0] = Body(tick=1, north=0, east=0, heading=0, u=u, v=v, r=r, heel=0, roll_rate=0)
        self.simulation.stepper(self.world, 1, TICK)
        body = self.simulation.live.body
        return np.array([body.u - u, body.v - v, body.r - r]) / TICK


class LinearModel(NamedTuple):
    """These tables give accelerations in surge, sway and yaw."""

    speeds: Floats
    damping: Floats  # [speed, acceleration, motion]
    inverse_mass: Floats  # [side force or moment, acceleration], for each newton or newton metre

    def interpolate(self, table: Floats, speeds: Floats) -> Floats:
        """Return a table's values at other speeds. The table's first index is one of the model's speeds."""
        places = np.interp(speeds, self.speeds, range(len(self.speeds)))
        shares = np.maximum(1 - np.abs(places[:, None] - np.arange(len(self.speeds))), 0)
        return (shares @ table.reshape(len(table), -1)).reshape(len(speeds), *table.shape[1:])


@functools.lru_cache(maxsize=16)
def linear_model_of(ship: Ship, depth_ratio: float) -> LinearModel:
    """Measure her damping, and her response to a side force and to a moment."""
    probe, length = _ProbedShip(ship, depth_ratio), ship.hull.length
    probe.settle()
    speeds = _speeds(ship)
    steps = np.diag([1, 1, 2 / length]) * _DIFFERENCE_STEP * math.sqrt(GRAVITY * length)
    damping = np.zeros((len(speeds), 3, 3))
    for (index, speed), (axis, step) in itertools.product(enumerate(speeds), enumerate(steps)):
        more, less = (probe.accelerations(*(np.array([speed, 0, 0]) + way * step)) for way in (1, -1))
        damping[index, :, axis] = (more - less) / (2 * step[axis])
    coupling, still, force = probe.simulation.live.coupling, probe.accelerations(0.0), 0.001 * ship.hull.mass
    coupling.passing_sway = force
    pushed = probe.accelerations(0.0) - still
    coupling.passing_sway, coupling.passing_yaw = 0.0, force * length
    twisted = probe.accelerations(0.0) - still
    return LinearModel(speeds, damping, np.array([pushed / force, twisted / (force * length)]))


@functools.lru_cache(maxsize=64)
def lever_accelerations(ship: Ship, depth_ratio: float, group: LeverGroup) -> Floats:
    """Return what each setting of a group's levers does to her, as [speed, setting, acceleration].

    The settings are all the combinations of the levers' notches, in one flat list.
    """
    probe, speeds = _ProbedShip(ship, depth_ratio), _speeds(ship)

    def measure(orders: tuple[str, ...]) -> list[Floats]:
        for text in orders:
            probe.simulation.order(text)
        probe.settle()
        return [probe.accelerations(speed) for speed in speeds]

    idle = np.array(measure(()))
    accelerations = np.array([measure(orders) for orders in itertools.product(*(lever.orders for lever in group))])
    return (accelerations - idle).swapaxes(0, 1)


def _speeds(ship: Ship) -> Floats:
    return np.array(_FROUDE_NUMBERS) * math.sqrt(GRAVITY * ship.hull.length)


def transition_matrices(model: LinearModel, speeds: Floats, headings: Floats, stride_s: float) -> tuple[Floats, Floats]:
    """Return A and B for each stride, where x' = A x + B a for a small deviation x and an added acceleration a.

    A deviation from the track is in her place ahead and to starboard, heading, u, v and r. `speeds` and `headings` are
    the track's.
    """
    strides = len(speeds)
    rates = np.zeros((strides, 6, 6))
    cosine, sine = np.cos(headings), np.sin(headings)
    rates[:, 0, 2:5] = np.column_stack([-speeds * sine, cosine, -sine])
    rates[:, 1, 2:5] = np.column_stack([speeds * cosine, sine, cosine])
    rates[:, 2, 5] = 1
    rates[:, 3:, 3:] = model.interpolate(model.damping, speeds)
    step, unit = rates * stride_s, np.eye(6)
    mean = unit + step @ (unit / 2 + step / 6)  # the series for the exponential
    return unit + step @ mean, mean[:, :, 3:] * stride_s
