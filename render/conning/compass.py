"""The compass tape, between the course and the speed over the ground."""

import math

from render.drawing.pen import Pen
from render.drawing.sides import bearing
from render.drawing.theme import HUGE, LARGE, SMALL
from render.situation.situation import Situation
from sim.base.units import signed_degrees

SPAN = 50  # degrees across the tape
_MARGIN = 132


def draw_compass(pen: Pen, now: Situation) -> None:
    palette, state, middle = pen.palette, now.state, pen.w / 2
    pen.face("compass", _face)
    pen.text(bearing(now.course_deg) if now.speed_kn > 0.1 else "–", 10, 48, LARGE + 4, bold=True)
    pen.text(f"{now.speed_kn:.1f} kn", pen.w - 10, 48, LARGE + 4, align="right", bold=True)
    pen.text(bearing(state.heading_deg, 1), middle, 21, HUGE, align="centre", bold=True)
    if state.steering_deg is not None:
        mode = "TRACK " if state.status and state.status.track_pilot else "STEER "
        pen.text(
            f"{mode * (pen.w > 600)}{bearing(state.steering_deg)}", middle + 90, 22, colour=palette.order, bold=True
        )

    tape = pen.within((_MARGIN, 42, pen.w - 2 * _MARGIN, 32))
    per_degree, ticks = tape.w / SPAN, []
    for degree in range(math.ceil(state.heading_deg - SPAN / 2), math.floor(state.heading_deg + SPAN / 2) + 1):
        x = tape.w / 2 + (degree - state.heading_deg) * per_degree
        ticks += [(x, 0.0), (x, 11.0 if degree % 5 == 0 else 5.0), (math.nan, math.nan)]
        if degree % 10 == 0 and 16 < x < tape.w - 16:
            tape.text(f"{degree % 360:03}", x, 22, SMALL, align="centre")
    tape.line(ticks, palette.dim, 1.2)
    if state.steering_deg is not None:
        x = (
            tape.w / 2
            + max(-0.48 * SPAN, min(signed_degrees(state.steering_deg - state.heading_deg), 0.48 * SPAN)) * per_degree
        )
        tape.fill([(x - 7, 0), (x + 7, 0), (x, 12)], palette.order)
    tape.line([(tape.w / 2, 0), (tape.w / 2, 14)], palette.actual, 3)
    tape.hotspot((0, 0, tape.w, tape.h), lambda x, _: f"steer {round(state.heading_deg + (x - 0.5) * SPAN) % 360:03}")


def _face(pen: Pen) -> None:
    pen.panel("COG")
    pen.text("SOG", pen.w - 10, 14, SMALL, pen.palette.dim, align="right")
    pen.text("HEADING", _MARGIN, 14, SMALL, pen.palette.dim)
    pen.block((_MARGIN, 42, pen.w - 2 * _MARGIN, 32), pen.palette.well, 3)
