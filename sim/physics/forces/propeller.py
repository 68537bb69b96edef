"""A propeller gives thrust and torque in four quadrants, and walks her stern (Zhao 1988, 5.1, 5.2 and 7.5)."""

import math
from typing import NamedTuple

from sim.base.kernel import Floats, clamp, kernel, look_up, mix
from sim.base.units import WATER_DENSITY
from sim.physics.forces.load import NO_LOAD, Load, Motion, acting_at, add
from sim.physics.state import ShaftState
from sim.ship.hydro.thrust_deduction import push_of
from sim.ship.model import PropellerModel

WALK_PEAK = 0.0865  # Zhao, 5.10
WALK_PEAK_ADVANCE = 0.355
WALK_LEVER = -0.31  # of the length: the wash presses on the stern well ahead of the screw
WALK_AT_REST = 0.1  # of the thrust; our estimate, since Zhao's formula has none and real ships do


class Wash(NamedTuple):
    inflow: float
    thrust: float
    torque: float


@kernel
def flow_at_drive(screw: PropellerModel, shaft: ShaftState, motion: Motion) -> tuple[float, float]:
    """Return a drive's speed through the water along its own axis, and across it."""
    u, v = inflow_of(screw, motion), motion.v + motion.r * screw.x
    return u * shaft.cosine + v * shaft.sine, v * shaft.cosine - u * shaft.sine


@kernel
def inflow_of(screw: PropellerModel, motion: Motion) -> float:
    inflow = motion.u - motion.r * screw.y
    if inflow > 0:  # going astern the screw leads, and meets no wake
        across = (motion.v + motion.r * screw.x) ** 2
        inflow *= 1 - screw.wake * math.exp(-screw.wake_loss * across / (across + inflow * inflow + 1e-12))
    return inflow


@kernel
def wash_of(screw: PropellerModel, curves: Floats, shaft: ShaftState, motion: Motion) -> Wash:
    """Return a screw's inflow, thrust and torque."""
    inflow = inflow_of(screw, motion) * shaft.cosine + (motion.v + motion.r * screw.x) * shaft.sine
    thrust, torque = thrust_and_torque(screw, curves, shaft.revs, shaft.pitch, inflow)
    return Wash(inflow, thrust, torque)


@kernel
def thrust_and_torque(
    screw: PropellerModel, curves: Floats, revs: float, pitch: float, inflow: float
) -> tuple[float, float]:
    blade = 0.7 * math.pi * revs * screw.diameter
    angle = (math.atan2(inflow, blade) / math.pi + 1) / 2 * (curves.shape[2] - 1)
    if screw.controllable:
        place = clamp((pitch + 1) / 2, 0.0, 0.999999) * (len(curves) - 1)
        low, share = int(place), place % 1
        thrust = mix(look_up(curves[low, 0], angle), look_up(curves[low + 1, 0], angle), share)
        torque = mix(look_up(curves[low, 1], angle), look_up(curves[low + 1, 1], angle), share)
    else:
        thrust, torque = look_up(curves[0, 0], angle), look_up(curves[0, 1], angle)
    force = math.pi / 8 * WATER_DENSITY * screw.diameter**2 * (inflow * inflow + blade * blade)
    if revs * pitch < 0 and thrust < 0:
        thrust *= screw.astern_thrust
    return force * thrust, force * torque * screw.diameter


@kernel
def propeller_load(screw: PropellerModel, shaft: ShaftState, wash: Wash, length: float) -> Load:
    astern = -shaft.revs * shaft.pitch * screw.diameter
    return add(thrust_load(screw, wash, astern), walk_load(screw, shaft, wash, astern, length))


@kernel
def thrust_load(screw: PropellerModel, wash: Wash, astern: float) -> Load:
    """Return what the hull feels of the thrust. `astern` is the revolutions astern times the diameter."""
    if wash.thrust > 0:
        push = push_of(wash.thrust, wash.inflow, screw.diameter, screw.thrust_deduction)
        return acting_at(screw.x, screw.y, push, 0.0)
    # A screw that is dragged through the water no longer holds the flow to the stern, nor balances her neutral helm.
    trailing = clamp(1 - astern / wash.inflow, 0.0, 1.0) if wash.inflow > 0 else 0.0
    drag = wash.thrust * mix(1 - screw.thrust_deduction, screw.trailing_drag, trailing)
    return acting_at(screw.x, screw.y, drag, wash.thrust * trailing * screw.trailing_walk * screw.hand)


@kernel
def walk_load(screw: PropellerModel, shaft: ShaftState, wash: Wash, astern: float, length: float) -> Load:
    """Return the walk going astern, the way that the top of the screw turns. Zhao's sine fades beyond its peak."""
    if astern <= 1e-9:
        return NO_LOAD
    advance = wash.inflow / astern / WALK_PEAK_ADVANCE
    with_headway = WALK_PEAK * advance * math.exp((1 - advance * advance) / 2) if advance > 0 else 0.0
    from_rest = WALK_AT_REST * max(-wash.thrust, 0.0) * math.exp(-advance * advance)
    walk = with_headway * WATER_DENSITY * (astern * screw.diameter) ** 2 + from_rest
    return acting_at(WALK_LEVER * length, 0.0, 0.0, math.copysign(walk, screw.hand * shaft.revs))
