"""This module has what every force takes and returns, the changes of frame, and her acceleration under a load."""

import math
from typing import NamedTuple

from sim.base.kernel import kernel
from sim.physics.state import Body, Water
from sim.ship.hydro.derivatives import Coefficients
from sim.ship.model import HullModel


class Load(NamedTuple):
    """A load is a force along her axes and a moment about midships."""

    surge: float
    sway: float
    yaw: float


class Motion(NamedTuple):
    """This is her velocity and yaw rate through the water."""

    u: float
    v: float
    r: float


class Pose(NamedTuple):
    """A pose says where she is and how she moves over the ground."""

    north: float
    east: float
    cosine: float
    sine: float
    u: float
    v: float
    r: float


NO_LOAD = Load(0.0, 0.0, 0.0)


@kernel
def add(a: Load, b: Load) -> Load:
    return Load(a.surge + b.surge, a.sway + b.sway, a.yaw + b.yaw)


@kernel
def scaled(load: Load, factor: float) -> Load:
    return Load(load.surge * factor, load.sway * factor, load.yaw * factor)


@kernel
def acting_at(x: float, y: float, surge: float, sway: float) -> Load:
    return Load(surge, sway, x * sway - y * surge)


@kernel
def pose_of(body: Body) -> Pose:
    """Return her present pose."""
    return Pose(body.north, body.east, math.cos(body.heading), math.sin(body.heading), body.u, body.v, body.r)


@kernel
def along_ship(pose: Pose, north: float, east: float) -> tuple[float, float]:
    """Return a vector on the earth's axes as its parts along her axes."""
    return north * pose.cosine + east * pose.sine, east * pose.cosine - north * pose.sine


@kernel
def along_earth(pose: Pose, x: float, y: float) -> tuple[float, float]:
    """Return a vector on her axes as its parts to the north and the east."""
    return x * pose.cosine - y * pose.sine, x * pose.sine + y * pose.cosine


@kernel
def aboard(pose: Pose, north: float, east: float) -> tuple[float, float]:
    """Return a place on the earth as x and y from her midships."""
    return along_ship(pose, north - pose.north, east - pose.east)


@kernel
def on_earth(pose: Pose, x: float, y: float) -> tuple[float, float]:
    """Return the north and east of a point aboard."""
    north, east = along_earth(pose, x, y)
    return pose.north + north, pose.east + east


@kernel
def velocity_at(pose: Pose, x: float, y: float) -> tuple[float, float]:
    """Return the velocity over the ground of a point aboard, along her axes."""
    return pose.u - pose.r * y, pose.v + pose.r * x


@kernel
def through_water(pose: Pose, water: Water) -> Motion:
    """Return her motion through the water."""
    u, v = along_ship(pose, water.north, water.east)
    return Motion(pose.u - u, pose.v - v, pose.r - water.turning)


@kernel
def accelerations(hull: HullModel, added: Coefficients, load: Load) -> tuple[float, float, float]:
    """Return her accelerations in surge, sway and yaw under a load, counting the water that moves with her."""
    mass, inertia = hull.mass + added.sway_mass, hull.yaw_inertia + added.yaw_inertia
    coupling = hull.mass * hull.lcg + added.coupling_mass
    determinant = mass * inertia - coupling * coupling
    return (
        load.surge / (hull.mass + added.surge_mass),
        (inertia * load.sway - coupling * load.yaw) / determinant,
        (mass * load.yaw - coupling * load.sway) / determinant,
    )
