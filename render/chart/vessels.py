"""The other vessels on the chart, and the work of the tugs."""

import math

from render.chart.frame import Frame
from render.chart.hulls import aboard, bounds_of, closed
from render.chart.symbols import Labels
from render.drawing.pen import polar
from render.situation.others import Other, force_to_deg, lead_of, others_of, staple_of
from render.situation.situation import Situation
from sim.readings.published import TugState

VECTOR_S = 180
STRAINED = 0.55  # of the load that parts a line
_SMALLEST = 12  # units of the picture, to which a shorter vessel is enlarged
_SHORTEST_ARROW, _FULL_ARROW = 12, 44  # the first for no force, and that much more for her bollard pull
_LEAST_LOAD = 0.5  # tonnes
_NAME_GAP = 6


def draw_vessels(frame: Frame, others: list[Other]) -> None:
    pen, palette = frame.pen, frame.pen.palette
    for other in others:
        colour, grown = palette.predicted if other.tug else palette.traffic, _SMALLEST / frame.per_metre
        outline, affine = closed(other.looks.outline), aboard(frame, other.fix, max(1.0, grown / other.looks.length))
        pen.fill(outline, colour, 0.85, affine)
        pen.line(outline, palette.ink, 0.8, frame=affine)
        # A tug on her line goes with the ship, and a vector would hide her arrow.
        if other.velocity and not (other.tug and other.tug.fast):
            pen.line(vector_of(other), colour, 1.3, dash=6, frame=frame.affine)


def vector_of(other: Other) -> list[tuple[float, float]]:
    run = VECTOR_S * other.velocity
    return [(other.north_m, other.east_m), (other.north_m + run.real, other.east_m + run.imag)]


def name_vessels(frame: Frame, others: list[Other], labels: Labels) -> None:
    palette, gaps = frame.pen.palette, 2 * _NAME_GAP / frame.per_metre
    for other in others:
        left, top, width, height = bounds_of(frame, other.fix, other.looks.length + gaps, other.looks.beam + gaps)
        right, bottom = left + width, top + height
        if right < 0 or bottom < 0 or left > frame.pen.w or top > frame.pen.h:
            continue
        (x, y), colour = frame.at(other.north_m, other.east_m), palette.predicted if other.tug else palette.traffic
        places = [(right, y, "left"), (left, y, "right"), (x, top - 5, "centre"), (x, bottom + 5, "centre")]
        for at_x, at_y, align in places[2:] + places[:2] if other.tug else places:
            if labels.put(other.name, at_x, at_y, colour, align):
                break


def vessels_near(frame: Frame, now: Situation) -> list[Other]:
    return [
        other
        for other in others_of(now)
        if (other.ais or now.sees_all)
        and math.dist(other.fix[:2], (frame.north, frame.east))
        < frame.reach + other.looks.length + VECTOR_S * abs(other.velocity)
    ]


def draw_towage(frame: Frame, now: Situation, labels: Labels) -> None:
    pen = frame.pen
    for listed, tug in zip(now.world.setting.tugs, now.state.tugs, strict=False):
        if tug.fast:
            colour = pen.palette.alarm if tug.strain > STRAINED else pen.palette.ink
            is_slack = tug.load_t < _LEAST_LOAD or tug.order < 0
            line = [lead_of(now, tug), staple_of(tug)]
            pen.line(line, colour, 1.2 + 3 * tug.strain, dash=3 if is_slack else 0, frame=frame.affine)
        if "forces" not in now.withheld:
            _force(frame, tug, listed.bollard_pull_t, labels)


def _force(frame: Frame, tug: TugState, bollard_pull_t: float, labels: Labels) -> None:
    """From the tug: a broad pale arrow for what was ordered, and on it a fine one for what she gives."""
    pen, start = frame.pen, frame.at(tug.north_m, tug.east_m)
    if tug.vessel and tug.order:
        way, length = tug.order_to_deg - frame.up_deg, _SHORTEST_ARROW + _FULL_ARROW * abs(tug.order)
        neck = polar(*start, length - 8, way)
        pen.line([start, neck], pen.palette.order, 8, 0.7)
        head = [polar(*start, length + 5, way), polar(*neck, 10, way + 90), polar(*neck, 10, way - 90)]
        pen.fill(head, pen.palette.order, 0.7)
    if tug.load_t >= _LEAST_LOAD:
        way = force_to_deg(tug) - frame.up_deg
        end = polar(*start, _SHORTEST_ARROW + _FULL_ARROW * min(tug.load_t / bollard_pull_t, 2), way)
        pen.arrow(start, end, pen.palette.ink, 1.8)
        x, y = polar(*end, 9, way)
        align = "left" if x >= start[0] else "right"
        labels.put(f"{tug.load_t:.0f} t", x, y, pen.palette.ink, align, over=True)
