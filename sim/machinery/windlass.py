"""Letting go, dragging and heaving in an anchor."""

import math

from sim.forces.anchor import holding_power, pull_at, reach_of
from sim.forces.load import Pose, on_earth
from sim.kernel import approach, kernel
from sim.ship.model import Hull
from sim.ship.tackle import Tackle
from sim.state import Anchor, Event, Scratch, announce
from sim.units import TICKS_PER_SECOND

RUNNING_OUT = 3.0  # m/s
HEAVING_IN = 0.15  # nine metres a minute
STALL = 4.0  # anchor weights
SETTLED = 20 * TICKS_PER_SECOND  # after which it no longer counts as dragging


@kernel
def tend_anchor(
    hull: Hull, tackle: Tackle, anchor: Anchor, number: int, pose: Pose, scratch: Scratch, step: float
) -> None:
    was_down, running = anchor.length > anchor.height, anchor.wanted > anchor.length
    heaving = HEAVING_IN * max(1 - anchor.pull / (STALL * tackle.anchor_weight), 0.0)
    anchor.length = approach(anchor.length, anchor.wanted, (RUNNING_OUT if running else heaving) * hull.pace * step)
    north, east = on_earth(pose, tackle.hawse_x, (2 * number - 1) * tackle.hawse_y)
    anchor.pull, anchor.dragging = 0.0, max(anchor.dragging - 1, 0)
    if anchor.length <= anchor.height:  # it hangs clear of the bottom
        anchor.north, anchor.east, anchor.dragging = north, east, 0
        if was_down:
            announce(scratch, Event.AWEIGH, number, 0.0)
        return
    distance, most = math.hypot(north - anchor.north, east - anchor.east), holding_power(tackle, anchor)
    farthest = reach_of(anchor.length, anchor.height, tackle.chain_weight, most)
    if distance <= farthest:
        anchor.pull = pull_at(tackle, anchor, distance, most)
        return
    anchor.north = north + (anchor.north - north) * farthest / distance
    anchor.east = east + (anchor.east - east) * farthest / distance
    anchor.pull = most
    if anchor.wanted == anchor.length:
        if anchor.dragging == 0:
            announce(scratch, Event.DRAGGING, number, 0.0)
        anchor.dragging = SETTLED
