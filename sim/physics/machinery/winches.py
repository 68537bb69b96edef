"""The mooring winches tend her lines, and the windlass lets go, holds and heaves in her anchors."""

import math

from sim.base.kernel import approach, kernel
from sim.base.units import TICKS_PER_SECOND
from sim.physics.forces.anchor import cable_reach, holding_power, ploughing_pull, ploughing_speed, pull_at
from sim.physics.forces.line import longest_line, rendered_length, span_of, tension_of
from sim.physics.forces.load import Pose, along_earth, on_earth, velocity_at
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import AnchorState, LineMode, LineState
from sim.ship.model import HullModel, Tackle

# The mooring winches.
HEAVING_SPEED = 0.12  # m/s, under a light load
SLACK_SPEED = 0.7  # taking in slack
WINCH_STALL = 0.18  # of the line's strength
# The windlass.
RUNNING_OUT = 3.0  # m/s, unless her own speed drags it out faster
HEAVING_IN = 0.15  # nine metres a minute
WALKING_OUT = 0.15  # the windlass turns no faster the other way
WINDLASS_STALL = 4.0  # anchor weights
SETTLING_TICKS = 20 * TICKS_PER_SECOND  # after which it no longer counts as dragging or slipping
# The brake's heat; our estimates.
BURNING_SLIP = 10.0  # metres of cable slipping through it at its full holding
BRAKE_FADE = 0.5  # of its holding, that it has lost by then
COOLING_TIME = 600.0  # seconds


@kernel
def tend_line(
    hull: HullModel, tackle: Tackle, line: LineState, number: int, pose: Pose, scratch: Scratch, step: float
) -> None:
    """Work one line's winch for a tick, and part the line if it is overloaded."""
    span = span_of(hull, line, pose)
    if line.wait > 0:  # it is still on its way ashore
        line.wait -= step
        line.length = span.length
        if line.wait <= 0:
            emit(scratch, EventKind.LINE_FAST, number, 0.0)
    elif line.mode == LineMode.SLACK.value:
        line.length = min(max(line.length, 1.02 * span.length), longest_line(hull, tackle))
    elif line.mode == LineMode.CHECKED.value:
        line.length = max(line.length, min(rendered_length(hull, span), longest_line(hull, tackle)))
    line.tension = tension_of(hull, tackle, line, span)
    if line.mode == LineMode.HEAVING.value and line.wait <= 0:
        speed = SLACK_SPEED if line.length > 1.01 * span.length else HEAVING_SPEED
        line.length -= speed * hull.pace * max(1 - line.tension / (WINCH_STALL * tackle.line_strength), 0.0) * step
        line.length = max(line.length, 0.0)
    if line.tension > tackle.line_strength:
        line.mode, line.tension = LineMode.INBOARD.value, 0.0
        emit(scratch, EventKind.LINE_PARTED, number, 0.0)


@kernel
def tend_anchor(
    hull: HullModel, tackle: Tackle, anchor: AnchorState, number: int, pose: Pose, scratch: Scratch, step: float
) -> None:
    """Work the windlass for a tick. Then let the brake slip, the cable part or the anchor drag, as the pull demands."""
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
        rate = HEAVING_IN * hull.pace * max(1 - anchor.pull / (WINDLASS_STALL * tackle.anchor_weight), 0.0)
    anchor.length = approach(anchor.length, anchor.wanted, rate * step)
    anchor.pull, anchor.dragging, anchor.slipping = 0.0, max(anchor.dragging - 1, 0), max(anchor.slipping - 1, 0)
    anchor.heat = max(anchor.heat - step / (COOLING_TIME * hull.pace), 0.0)
    if anchor.length <= anchor.height:  # it hangs clear of the bottom
        anchor.north, anchor.east, anchor.dragging = north, east, 0
        if was_down:
            emit(scratch, EventKind.AWEIGH, number, 0.0)
        return
    to_north, to_east = north - anchor.north, east - anchor.east
    distance, most = math.hypot(to_north, to_east), holding_power(tackle, anchor)
    farthest = cable_reach(anchor.length, anchor.height, tackle.chain_weight, most)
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
            anchor.dragging = SETTLING_TICKS


@kernel
def render_brake(
    hull: HullModel,
    tackle: Tackle,
    anchor: AnchorState,
    number: int,
    holding: float,
    away: float,
    scratch: Scratch,
    step: float,
) -> float:
    """Let the brake slip if the pull is too much for it and cable is left. Return the length that runs out."""
    grip = tackle.brake_holding * (1 - BRAKE_FADE * anchor.heat)
    if anchor.pull <= grip or anchor.burnt or anchor.length >= tackle.chain_length:
        return 0.0
    running = max(away - ploughing_speed(hull, tackle, max(grip - holding, 0.0)), 0.0)
    slip = min(running * step, tackle.chain_length - anchor.length)
    if anchor.wanted >= anchor.length:
        anchor.wanted = max(anchor.wanted, anchor.length + slip)
    anchor.length += slip
    anchor.pull = grip
    anchor.heat += grip * slip / (tackle.brake_holding * BURNING_SLIP * hull.pace**2)
    if anchor.heat >= 1:
        anchor.burnt, anchor.in_gear, anchor.wanted = True, False, tackle.chain_length
        emit(scratch, EventKind.BRAKE_BURNT, number, 0.0)
    elif anchor.slipping == 0:
        emit(scratch, EventKind.BRAKE_SLIPPING, number, 0.0)
    anchor.slipping = SETTLING_TICKS
    return slip
