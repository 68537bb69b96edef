"""The flow round another ship acts on her, by slender-body theory. docs/harbour-forces.md has the derivation.

As in Wang (1975), each hull has a parabolic curve of areas and an added mass in sway equal to her own, and lies between
a rigid surface and the bottom. With our own ship at rest, this is his result.
"""

import math
from typing import NamedTuple

import numpy as np

from sim.base.kernel import kernel, kernel_noinline
from sim.base.units import WATER_DENSITY
from sim.physics.environment import Solid, Whereabouts
from sim.physics.forces.load import NO_LOAD, Load, Pose, aboard, add, along_ship
from sim.ship.model import HullModel

IMAGES = 10  # reflections in the surface and the bottom, each way
NEGLIGIBLE = 1e-3
FARTHEST = 1.5  # of the two lengths together
FARTHEST_AT_REST = 0.8  # a ship that makes no flow of her own is felt only close to
NODES, WEIGHTS = np.polynomial.legendre.leggauss(14)
_HALF_SPACE = 1 / (2 * math.pi)  # a source in the surface spreads over a hemisphere


class InducedFlow(NamedTuple):
    """This is a velocity along our axes, with its derivatives; u_y is also v_x."""

    u: float
    v: float
    u_x: float
    u_y: float
    v_y: float


class HullSlice(NamedTuple):
    """A hull is cut into one of these at each node of the quadrature."""

    x: float
    volume: float
    growth: float  # of her area across it, going forward


class FlowSums(NamedTuple):
    """These are sums over our slices of the flow that a unit source on each makes at one place."""

    headway: InducedFlow  # weighted by -growth: what we make there at unit speed
    sway: tuple[float, float]  # u_y and v_y, weighted by volume
    yaw: tuple[float, float]  # the same, by x volume
    slew: tuple[float, float]  # the same, by x growth
    lever_v: float  # v, by x growth
    bulk_v: float  # v, by volume


@kernel
def slice_of(length: float, midship_area: float, node: int) -> HullSlice:
    place, area = NODES[node], midship_area * WEIGHTS[node]
    return HullSlice(place * length / 2, area * (1 - place**2) * length / 2, -2 * area * place)


@kernel
def source_flow(x: float, y: float, nearest: float, depth: float) -> InducedFlow:
    """Return the flow at (x, y) from a unit source in the surface. Hulls that overlap are taken as just touching."""
    level, cubes, fifths = max(x * x + y * y, nearest * nearest), 0.0, 0.0
    for image in range(IMAGES + 1):
        per_square = 1 / (level + (2 * image * depth) ** 2)
        cube = (2 * _HALF_SPACE if image else _HALF_SPACE) * per_square * math.sqrt(per_square)
        cubes += cube
        fifths += 3 * cube * per_square
        if cube < NEGLIGIBLE * cubes:  # in deep water, all but the first
            break
    return InducedFlow(x * cubes, y * cubes, cubes - x * x * fifths, -x * y * fifths, cubes - y * y * fifths)


@kernel
def flow_sums_at(hull: HullModel, x: float, y: float, nearest: float, depth: float) -> FlowSums:
    headway, lever_v, bulk_v = InducedFlow(0.0, 0.0, 0.0, 0.0, 0.0), 0.0, 0.0
    sway = yaw = slew = (0.0, 0.0)
    for node in range(len(NODES)):
        own = slice_of(hull.length, hull.midship_area, node)
        flow = source_flow(x - own.x, y, nearest, depth)
        headway = InducedFlow(
            headway.u - own.growth * flow.u, headway.v - own.growth * flow.v, headway.u_x - own.growth * flow.u_x,
            headway.u_y - own.growth * flow.u_y, headway.v_y - own.growth * flow.v_y,
        )  # fmt: skip
        sway = (sway[0] + own.volume * flow.u_y, sway[1] + own.volume * flow.v_y)
        yaw = (yaw[0] + own.x * own.volume * flow.u_y, yaw[1] + own.x * own.volume * flow.v_y)
        slew = (slew[0] + own.x * own.growth * flow.u_y, slew[1] + own.x * own.growth * flow.v_y)
        lever_v += own.x * own.growth * flow.v
        bulk_v += own.volume * flow.v
    return FlowSums(headway, sway, yaw, slew, lever_v, bulk_v)


@kernel
def source_load(fields: FlowSums, strength: float, own_speed: float, ahead: float, across: float) -> Load:
    """Return the load on us from one of the other ship's sources, which moves through the water at (ahead, across)."""
    scale, flow = WATER_DENSITY * strength, fields.headway
    return Load(
        surge=scale * (ahead * flow.u - across * fields.sway[0]),
        sway=scale * ((2 * ahead - own_speed) * flow.v - 2 * across * fields.sway[1]),
        yaw=scale * ((own_speed - 2 * ahead) * fields.lever_v - 2 * ahead * fields.bulk_v - 2 * across * fields.yaw[1]),
    )


@kernel
def _weighted_product(a: tuple[float, float], b: tuple[float, float], cosine: float, sine: float) -> float:
    """Return the product of two flows at the other ship. The part across her counts twice, for her added mass."""
    return a[0] * b[0] + a[1] * b[1] + (a[1] * cosine - a[0] * sine) * (b[1] * cosine - b[0] * sine)


@kernel
def obstacle_load(fields: FlowSums, volume: float, own_speed: float, cosine: float, sine: float) -> Load:
    """Return the load on us because a slice of the other ship stands in the way of our own flow."""
    scale, flow = WATER_DENSITY * volume * own_speed**2, fields.headway
    here, along, across = (flow.u, flow.v), (flow.u_x, flow.u_y), (flow.u_y, flow.v_y)
    return Load(
        surge=scale * _weighted_product(here, along, cosine, sine),
        sway=scale
        * (_weighted_product(here, across, cosine, sine) - 2 * _weighted_product(along, fields.sway, cosine, sine)),
        yaw=-scale
        * (_weighted_product(here, fields.slew, cosine, sine) + 2 * _weighted_product(along, fields.yaw, cosine, sine)),
    )


@kernel_noinline
def passing_load(hull: HullModel, pose: Pose, speed: float, depth: float, other: Solid, at: Whereabouts) -> Load:
    """Return the load on us from another ship. Both speeds are through the water, along each ship's own heading."""
    ahead, abeam = aboard(pose, at.north, at.east)
    farthest = FARTHEST if at.speed != 0 else FARTHEST_AT_REST
    if math.hypot(ahead, abeam) > farthest * (hull.length + other.length) or speed == at.speed == 0:
        return NO_LOAD
    cosine, sine = along_ship(pose, math.cos(at.heading), math.sin(at.heading))
    nearest, load = (hull.beam + other.beam) / 2, NO_LOAD
    for node in range(len(NODES)):
        theirs = slice_of(other.length, other.midship_area, node)
        fields = flow_sums_at(hull, ahead + theirs.x * cosine, abeam + theirs.x * sine, nearest, depth)
        load = add(load, source_load(fields, -at.speed * theirs.growth, speed, at.speed * cosine, at.speed * sine))
        load = add(load, obstacle_load(fields, theirs.volume, speed, cosine, sine))
    return load
