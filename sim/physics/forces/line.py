"""A mooring line is an elastic rope from a fairlead down to a bollard."""

import math
from typing import NamedTuple

from sim.base.kernel import kernel
from sim.physics.forces.load import Load, Pose, aboard, acting_at, velocity_at
from sim.physics.state import LineMode, LineState
from sim.ship.model import HullModel, Tackle

BREAKING_STRETCH = 0.11  # of a synthetic line
STIFFENING = 1.4  # the load grows as the stretch to this power
DAMPING_SPEED = 0.1  # m/s of stretching that doubles the load
RENDERING = 0.25  # of its strength: the load at which a line that is being checked runs out; our estimate


class LineSpan(NamedTuple):
    x: float  # from the fairlead to the bollard
    y: float
    length: float  # with the slope down to the quay


@kernel
def span_of(hull: HullModel, line: LineState, pose: Pose) -> LineSpan:
    """Return the span from a line's fairlead to its bollard, on her axes."""
    x, y = aboard(pose, line.north, line.east)
    x, y = x - line.x, y - line.y
    return LineSpan(x, y, math.sqrt(x**2 + y**2 + (0.4 * hull.freeboard) ** 2))


@kernel
def tension_of(hull: HullModel, tackle: Tackle, line: LineState, span: LineSpan) -> float:
    stretch = (span.length - line.length) / (line.length + hull.beam / 2)  # the part on deck stretches too
    return tackle.line_strength * (stretch / BREAKING_STRETCH) ** STIFFENING if stretch > 0 else 0.0


@kernel
def longest_line(hull: HullModel, tackle: Tackle) -> float:
    return hull.length + 2 * tackle.line_reach


@kernel
def rendered_length(hull: HullModel, span: LineSpan) -> float:
    """Return the unstretched length at which the line bears just the load that makes it render."""
    stretch = BREAKING_STRETCH * RENDERING ** (1 / STIFFENING)
    return (span.length - stretch * hull.beam / 2) / (1 + stretch)


@kernel
def line_load(hull: HullModel, tackle: Tackle, line: LineState, pose: Pose) -> Load:
    span = span_of(hull, line, pose)
    u, v = velocity_at(pose, line.x, line.y)
    stretching = -(u * span.x + v * span.y) / span.length
    pull = tension_of(hull, tackle, line, span) * max(1 + stretching / (DAMPING_SPEED * hull.pace), 0.0) / span.length
    if line.mode == LineMode.CHECKED.value and line.length < longest_line(hull, tackle):
        pull = min(pull, RENDERING * tackle.line_strength / span.length)
    return acting_at(line.x, line.y, pull * span.x, pull * span.y)
