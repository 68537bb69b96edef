"""The mooring party and their winches."""

from sim.base.kernel import kernel
from sim.physics.forces.line import longest_line, rendered_length, span_of, tension_of
from sim.physics.forces.load import Pose
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import Line, Rope
from sim.ship.model import Hull
from sim.ship.tackle import Tackle

HEAVING_SPEED = 0.12  # m/s, under a light load
SLACK_SPEED = 0.7  # taking in slack
STALL = 0.18  # of the line's strength


@kernel
def tend_line(hull: Hull, tackle: Tackle, line: Line, number: int, pose: Pose, scratch: Scratch, step: float) -> None:
    span = span_of(hull, line, pose)
    if line.wait > 0:  # it is still on its way ashore
        line.wait -= step
        line.length = span.length
        if line.wait <= 0:
            emit(scratch, EventKind.LINE_FAST, number, 0.0)
    elif line.mode == Rope.SLACK.value:
        line.length = min(max(line.length, 1.02 * span.length), longest_line(hull, tackle))
    elif line.mode == Rope.CHECKED.value:
        line.length = max(line.length, min(rendered_length(hull, span), longest_line(hull, tackle)))
    line.tension = tension_of(hull, tackle, line, span)
    if line.mode == Rope.HEAVING.value and line.wait <= 0:
        speed = SLACK_SPEED if line.length > 1.01 * span.length else HEAVING_SPEED
        line.length -= speed * hull.pace * max(1 - line.tension / (STALL * tackle.line_strength), 0.0) * step
        line.length = max(line.length, 0.0)
    if line.tension > tackle.line_strength:
        line.mode, line.tension = Rope.INBOARD.value, 0.0
        emit(scratch, EventKind.LINE_PARTED, number, 0.0)
