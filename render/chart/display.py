"""The chart display: its layers in order, and its own controls."""

import math
from dataclasses import replace

import numpy as np

from render.chart.base import BaseChart
from render.chart.forces import draw_forces
from render.chart.frame import Frame
from render.chart.own_ship import draw_own_ship, draw_past
from render.chart.predictor import Predictor
from render.chart.surroundings import draw_currents, draw_markers, draw_tackle
from render.chart.symbols import Labels
from render.chart.vessels import draw_towage, draw_vessels, name_vessels
from render.conning.sides import bearing
from render.drawing.pen import Pen, polar
from render.drawing.theme import SMALL
from render.situation import Situation
from render.viewing import Viewing
from sim.base.placing import placed
from sim.link.replica import Replica

USUAL_RANGE = 5.5  # ship lengths from the top of the picture to the bottom
_SCALE_LEFT, _LONGEST_SCALE = 46, 130
_NORTH_X, _NORTH_RISE, _NORTH_RADIUS = 21, 20, 15


class Chart:
    def __init__(self, world: Replica) -> None:
        self.base, self.predictor = BaseChart(world.harbour), Predictor(world)
        self.frame: Frame | None = None  # as last drawn, for the mouse

    def draw(self, pen: Pen, now: Situation, viewing: Viewing) -> None:
        frame = self.frame = self._frame(pen, now, viewing)
        hull = now.world.ship.description.hull
        draught, labels = max(hull.draught_fore_m, hull.draught_aft_m), Labels(pen)
        self.base.draw(frame, draught, now.state.tide_m)
        labels.reserve(0, 0, pen.w, 34)
        labels.reserve(0, pen.h - 34, 190, 34)
        corners = np.column_stack(
            frame.at(*placed(now.world.ship.outline, now.state.north_m, now.state.east_m, now.state.heading_deg).T)
        )
        labels.reserve(*corners.min(axis=0), *np.ptp(corners, axis=0))
        _draw_exercise(frame, now, labels)
        draw_currents(frame, now)
        draw_vessels(frame, now)
        draw_markers(frame, now, labels)
        draw_past(frame, now)
        if viewing.predictor:
            self.predictor.draw(frame)
        draw_own_ship(frame, now)
        draw_tackle(frame, now)
        draw_towage(frame, now, labels)
        name_vessels(frame, now, labels)
        if viewing.forces:
            draw_forces(frame, now, labels)
        self.base.annotate(frame, labels, draught, now.state.tide_m, now.state.buoys)
        draw_scale(frame)
        _draw_ruler(frame, now, viewing)

    def pan(self, viewing: Viewing, right: float, down: float) -> None:
        if frame := self.frame:
            centred = (
                replace(frame, north=viewing.chart_centre[0], east=viewing.chart_centre[1])
                if viewing.chart_centre
                else frame
            )
            viewing.chart_centre = centred.place_of(frame.pen.w / 2 + right, frame.pen.h / 2 + down)

    def _frame(self, pen: Pen, now: Situation, viewing: Viewing) -> Frame:
        state = now.state
        height = USUAL_RANGE * _scale_length(now) * 2 ** (-viewing.zoom / 2)
        lead = 0.2 * height * math.tanh(state.ground_u_ms / 1.5)  # see more of where she is going
        centre = viewing.chart_centre or tuple(
            placed(np.array([lead, 0.0]), state.north_m, state.east_m, state.heading_deg).tolist()
        )
        return Frame(
            pen,
            centre[0],
            centre[1],
            math.sqrt(420 * min(pen.h, pen.w)) / height,
            state.heading_deg if viewing.head_up else 0.0,
        )


def _scale_length(now: Situation) -> float:
    """A tug's master needs the ship that he attends on his chart."""
    length = now.world.ship.hull.length
    return max(length, now.world.ships[0].hull.length / 2) if now.own_tug else length


def _draw_exercise(frame: Frame, now: Situation, labels: Labels) -> None:
    pen, briefing = frame.pen, now.world.briefing
    for outline in briefing.outlines:
        pen.line(outline.points, pen.palette.magenta, 2.2, frame=frame.affine)
        x, y = frame.at(*max(outline.points, key=lambda point: frame.at(*point)[0]))
        labels.put(outline.label, x + 6, y, pen.palette.magenta)
    if berth := now.world.berth:
        pen.line([berth.start, berth.end], pen.palette.magenta, 4, frame=frame.affine)
        pen.disc(*frame.at(*berth.mark), 5, pen.palette.predicted)


def draw_scale(frame: Frame) -> None:
    pen, ink = frame.pen, frame.pen.palette.ink
    decade = 10 ** math.floor(math.log10(_LONGEST_SCALE / frame.per_metre))
    metres = max(step * decade for step in (1, 2, 5) if step * decade * frame.per_metre <= _LONGEST_SCALE)
    right, y = _SCALE_LEFT + metres * frame.per_metre, pen.h - 10
    pen.line([(_SCALE_LEFT, y - 5), (_SCALE_LEFT, y), (right, y), (right, y - 5)], ink, 1.6)
    pen.text(
        f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m",
        (_SCALE_LEFT + right) / 2,
        y - 12,
        SMALL,
        ink,
        align="centre",
    )
    pen.disc(_NORTH_X, pen.h - _NORTH_RISE, _NORTH_RADIUS, pen.palette.depths[-1], 0.85)
    pen.arrow(
        polar(_NORTH_X, pen.h - _NORTH_RISE, -12, -frame.up_deg),
        polar(_NORTH_X, pen.h - _NORTH_RISE, 13, -frame.up_deg),
        ink,
        2,
    )


def _draw_ruler(frame: Frame, now: Situation, viewing: Viewing) -> None:
    if not viewing.ruler:
        return
    pen, (start, end) = frame.pen, (viewing.ruler[0] or (now.state.north_m, now.state.east_m), viewing.ruler[1])
    metres, degrees = math.dist(start, end), math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    harbour = now.world.harbour
    under = f"N {end[0]:.0f} E {end[1]:.0f}   "
    under += "land" if harbour.is_land(*end) else f"{harbour.depth_at(*end):.1f} m"
    pen.line([frame.at(*start), frame.at(*end)], pen.palette.ink, 1, dash=5)
    words = f"{bearing(degrees, 1)}   {metres:.0f} m   {under}"
    width = pen.measure(words, SMALL) + 16
    pen.block((pen.w - width - 6, pen.h - 30, width, 24), pen.palette.well, 4)
    pen.text(words, pen.w - 14, pen.h - 18, SMALL, align="right")
