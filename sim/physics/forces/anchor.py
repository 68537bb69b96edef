"""An anchor holds her by its cable, which hangs as a catenary."""

import math

from sim.base.kernel import kernel
from sim.base.units import KNOT
from sim.physics.forces.load import Load, Pose, aboard, acting_at
from sim.physics.state import AnchorState
from sim.ship.model import HullModel, Tackle

CHAIN_FRICTION = 0.7
LIFT_ANGLE = math.radians(17)  # the holding falls by e when the shank is pulled up this much; our estimate
CHAIN_STIFFNESS = 400_000.0  # EA over the weight of a metre
# Ripped through the bottom, an anchor bites and snatches far harder than it holds. Our estimate is a cube that is
# small at the speeds at which anchors are dredged, and is as much as the brake can hold at this one.
RUINOUS_SPEED = 6 * KNOT


@kernel
def cable_reach(length: float, height: float, weight: float, pull: float) -> float:
    """Return how far from the anchor the hawse lies, for a horizontal pull and the weight of a metre of cable."""
    size = pull / weight
    hanging, stretch = math.sqrt(height * height + 2 * height * size), size * length / CHAIN_STIFFNESS
    if hanging <= length:
        return length - hanging + size * math.asinh(hanging / size) + stretch
    return 2 * size * math.asinh(math.sqrt(length * length - height * height) / (2 * size)) + stretch


@kernel
def holding_power(tackle: Tackle, anchor: AnchorState) -> float:
    """Return the pull at which the anchor and the cable on the bottom drag. It falls as the shank is lifted."""
    length, height, weight = anchor.length, anchor.height, tackle.chain_weight
    low, high = 0.0, anchor.holding * tackle.anchor_weight + CHAIN_FRICTION * weight * length
    for _ in range(16):
        pull = (low + high) / 2
        lying = max(length - math.sqrt(height * height + 2 * height * pull / weight), 0.0)
        slope = max(height / math.sqrt(length * length - height * height) - weight * length / (2 * pull), 0.0)
        held = anchor.holding * tackle.anchor_weight * math.exp(-math.atan(slope) / LIFT_ANGLE)
        low, high = (pull, high) if held + CHAIN_FRICTION * weight * lying > pull else (low, pull)
    return high


@kernel
def ploughing_pull(hull: HullModel, tackle: Tackle, speed: float) -> float:
    """Return what dragging the anchor at a speed adds to its holding power."""
    return tackle.brake_holding * (speed / (RUINOUS_SPEED * hull.pace)) ** 3


@kernel
def ploughing_speed(hull: HullModel, tackle: Tackle, pull: float) -> float:
    """Return the speed at which dragging adds this pull."""
    return RUINOUS_SPEED * hull.pace * (pull / tackle.brake_holding) ** (1 / 3)


@kernel
def pull_at(tackle: Tackle, anchor: AnchorState, distance: float, most: float) -> float:
    if distance <= anchor.length - anchor.height:  # up and down
        return 0.0
    low, high = 0.0, most
    for _ in range(20):
        pull = (low + high) / 2
        too_far = cable_reach(anchor.length, anchor.height, tackle.chain_weight, pull) > distance
        low, high = (low, pull) if too_far else (pull, high)
    return low


@kernel
def anchor_load(tackle: Tackle, anchor: AnchorState, side: float, pose: Pose) -> Load:
    x, y = aboard(pose, anchor.north, anchor.east)
    x, y = x - tackle.hawse_x, y - side * tackle.hawse_y
    pull = anchor.pull / (math.hypot(x, y) + 1e-9)
    return acting_at(tackle.hawse_x, side * tackle.hawse_y, pull * x, pull * y)
