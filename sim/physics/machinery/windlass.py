"""Letting go, dragging and heaving in an anchor, and what its brake and its cable will stand."""

import math

from sim.base.kernel import approach, kernel
from sim.base.units import TICKS_PER_SECOND
from sim.physics.forces.anchor import holding_power, ploughing_pull, ploughing_speed, pull_at, reach_of
from sim.physics.forces.load import Pose, along_earth, on_earth, velocity_at
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import Anchor
from sim.ship.model import Hull
from sim.ship.tackle import Tackle

RUNNING_OUT = 3.0  # m/s, unless her own speed drags it out faster
HEAVING_IN = 0.15  # nine metres a minute
WALKING_OUT = 0.15  # the windlass turns no faster the other way
STALL = 4.0  # anchor weights
SETTLED = 20 * TICKS_PER_SECOND  # after which it no longer counts as dragging or slipping
# The brake's heat; our estimates.
BURNS_IN = 10.0  # metres of cable slipping through it at its full holding
FADE = 0.5  # of its holding, that it has lost by then
COOLING = 600.0  # seconds


@kernel
def tend_anchor(
    hull: Hull, tackle: Tackle, anchor: Anchor, number: int, pose: Pose, scratch: Scratch, step: float
) -> None:
    side = 2 * number - 1
    north, east = on_earth(pose, tackle.hawse_x, side * tackle.hawse_y)
    u, v = velocity_at(pose, tackle.hawse_x, side * tackle.hawse_y)
    was_down, paying_out = anchor.length > anchor.height, anchor.wanted > anchor.length
    running = paying_out and not anchor.in_gear
    if running:
        rate = max(RUNNING_OUT * hull.pace, math.hypot(u, v))
    elif paying_out:
        rate = WALKING_OUT * hull.pace
    else:
        rate = HEAVING_IN * hull.pace * max(1 - anchor.pull / (STALL * tackle.anchor_weight), 0.0)
    anchor.length = approach(anchor.length, anchor.wanted, rate * step)
    anchor.pull, anchor.dragging, anchor.slipping = 0.0, max(anchor.dragging - 1, 0), max(anchor.slipping - 1, 0)
    anchor.heat = max(anchor.heat - step / (COOLING * hull.pace), 0.0)
    if anchor.length <= anchor.height:  # it hangs clear of the bottom
        anchor.north, anchor.east, anchor.dragging = north, east, 0
        if was_down:
            emit(scratch, EventKind.AWEIGH, number, 0.0)
        return
    to_north, to_east = north - anchor.north, east - anchor.east
    distance, most = math.hypot(to_north, to_east), holding_power(tackle, anchor)
    farthest = reach_of(anchor.length, anchor.height, tackle.chain_weight, most)
    north_speed, east_speed = along_earth(pose, u, v)
    away = max((north_speed * to_north + east_speed * to_east) / (distance + 1e-9), 0.0)
    drags = distance > farthest
    anchor.pull = most if drags else pull_at(tackle, anchor, distance, most)
    if not running:
        if drags:
            anchor.pull += ploughing_pull(hull, tackle, away)
        farthest += render_brake(hull, tackle, anchor, number, most, away, scratch, step)
    if anchor.pull > tackle.chain_strength:
        anchor.lost, anchor.wanted, anchor.length, anchor.pull, anchor.dragging = True, 0.0, 0.0, 0.0, 0
        emit(scratch, EventKind.CABLE_PARTED, number, 0.0)
    elif distance > farthest:
        anchor.north, anchor.east = north - to_north * farthest / distance, east - to_east * farthest / distance
        if anchor.wanted == anchor.length:
            if anchor.dragging == 0:
                emit(scratch, EventKind.DRAGGING, number, 0.0)
            anchor.dragging = SETTLED


@kernel
def render_brake(
    hull: Hull, tackle: Tackle, anchor: Anchor, number: int, holding: float, away: float, scratch: Scratch, step: float
) -> float:
    """Let the brake slip if the pull is too much for it, and give the cable that runs. At the end none is left to."""
    grip = tackle.brake_holding * (1 - FADE * anchor.heat)
    if anchor.pull <= grip or anchor.burnt or anchor.length >= tackle.chain_length:
        return 0.0
    running = max(away - ploughing_speed(hull, tackle, max(grip - holding, 0.0)), 0.0)
    slip = min(running * step, tackle.chain_length - anchor.length)
    if anchor.wanted >= anchor.length:
        anchor.wanted = max(anchor.wanted, anchor.length + slip)
    anchor.length += slip
    anchor.pull = grip
    anchor.heat += grip * slip / (tackle.brake_holding * BURNS_IN * hull.pace**2)
    if anchor.heat >= 1:
        anchor.burnt, anchor.in_gear, anchor.wanted = True, False, tackle.chain_length
        emit(scratch, EventKind.BRAKE_BURNT, number, 0.0)
    elif anchor.slipping == 0:
        emit(scratch, EventKind.BRAKE_SLIPPING, number, 0.0)
    anchor.slipping = SETTLED
    return slip
