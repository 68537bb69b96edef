"""The editor's chart: looking about it, and placing, dragging and turning things on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pygame
import shapely

from render.chart.base import BaseChart
from render.chart.display import draw_scale
from render.chart.frame import Frame
from render.chart.symbols import Labels
from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.stations.editor.figures import GRIP_RADIUS, draw_figures, draw_sketch, grips_shown, hull_shown
from render.stations.editor.work import Work
from render.stations.widgets import Action
from sim.files.document import Place
from sim.harbour.bathymetry.shown import is_shown, is_unsurveyed
from sim.link.drafting import Figure, Grip, Waterway
from sim.setting import Point

_REACH = 8  # units of the picture within which a click is on something
_SLACK = 4  # that the pointer may wander in a click
_CREDIT = 20  # the height of the line under the chart that names its makers
_ZOOM_STEP, _PAN_STEP = 1.3, 60
_CLOSEST, _FARTHEST = 8.0, 0.002  # units to the metre
_LEAST_VIEW, _VIEW_MARGIN = 1600.0, 1.25  # metres; and over what must be seen
_PANS = {pygame.K_LEFT: (-1, 0), pygame.K_RIGHT: (1, 0), pygame.K_UP: (0, -1), pygame.K_DOWN: (0, 1)}
_ZOOMS = {pygame.K_PLUS: 1, pygame.K_EQUALS: 1, pygame.K_KP_PLUS: 1, pygame.K_MINUS: -1, pygame.K_KP_MINUS: -1}


@dataclass
class _Press:
    frame: Frame  # as it was then
    at: tuple[float, float]
    grip: Grip | None  # with none, the chart is dragged
    has_moved: bool = False


class ChartPane:
    def __init__(self, work: Work) -> None:
        self._work = work
        self.frame: Frame | None = None
        self._base: BaseChart | None = None
        self._press: _Press | None = None
        self._shown: Place = ()

    def draw(self, pen: Pen) -> None:
        work, waterway = self._work, self._work.draft.waterway()
        if credit := waterway.harbour.about.credit:
            pen.text(
                " ".join(credit.split()), pen.w, pen.h - _CREDIT / 2, SMALL, pen.palette.dim, align="right", most=pen.w
            )
            pen = pen.within((0, 0, pen.w, pen.h - _CREDIT))
        if not (self._base and self.frame and self._base.harbour is waterway.harbour):
            self._base, self.frame = BaseChart(waterway.harbour), Frame(pen, 0, 0, 1)
            self.show_exercise()
        self.frame = replace(self.frame, pen=pen)
        if work.selected != self._shown:
            self._shown = work.selected
            self._reveal(self.frame)
        frame = self.frame
        view = (frame.north, frame.east, frame.per_metre, *waterway)
        pen.face("editor's chart", lambda _: self._draw_base(frame, waterway), view)
        draw_figures(frame, work.draft.figures(), work.selected)
        pointer = frame.place_of(*work.mouse.within(pen)) if pen.rect.collidepoint(work.mouse.at) else None
        if work.tool:
            draw_sketch(frame, work.tool, [*work.clicked, *filter(None, [pointer])])
        draw_scale(frame)
        self._draw_controls(pen)
        if pointer and not work.overlay:
            self._draw_readout(pen, pointer, waterway)

    def _draw_base(self, frame: Frame, waterway: Waterway) -> None:
        assert self._base
        self._base.draw(frame, waterway.draught, waterway.tide)
        for berth in waterway.harbour.berths:
            frame.pen.line([berth.start, berth.end], frame.pen.palette.magenta, 3, 0.45, frame=frame.affine)
        self._base.annotate(frame, Labels(frame.pen), waterway.draught, waterway.tide)

    def _draw_controls(self, pen: Pen) -> None:
        work, x = self._work, pen.w - 4
        buttons: list[tuple[str, Action, int]] = [
            ("+", partial(self._zoom, 2), 28),
            ("−", partial(self._zoom, -2), 28),
            ("Exercise", self.show_exercise, 74),
        ]
        if self._base and self._base.harbour.features:
            buttons.append(("Harbour", self._show_harbour, 70))
        for label, action, width in buttons:
            x -= width + 4
            work.mouse.button(pen, (x, 8, width, 26), label, action, size=SMALL)
        if tool := work.tool:
            words = tool.prompt
            pen.block((8, 8, min(pen.measure(words, SMALL + 1) + 20, x - 16), 26), pen.palette.order, 4)
            pen.text(words, 18, 21, SMALL + 1, pen.palette.well, most=x - 32)

    def _draw_readout(self, pen: Pen, pointer: Point, waterway: Waterway) -> None:
        harbour, clicked = waterway.harbour, self._work.clicked
        depth = harbour.depth_at(*pointer)
        under = "land" if harbour.is_land(*pointer) else f"{depth:.1f} m" if depth < 1000 else "deep"
        if under != "land" and is_unsurveyed(harbour, *pointer):
            under = f"unsurveyed, {under} assumed"
        words = f"N {pointer[0]:.0f}   E {pointer[1]:.0f}   {under}"
        if clicked:
            north, east = np.subtract(pointer, clicked[-1])
            way = round(math.degrees(math.atan2(east, north))) % 360
            words = f"{way:03}°   {math.hypot(north, east):.0f} m      {words}"
        width = pen.measure(words, SMALL) + 16
        pen.block((pen.w - width - 6, pen.h - 30, width, 24), pen.palette.well, 4)
        pen.text(words, pen.w - 14, pen.h - 18, SMALL, align="right")

    def show_exercise(self) -> None:
        self._fit([point for figure in self._work.draft.figures() for point in (*figure.line, *figure.hull)])

    def _show_harbour(self) -> None:
        harbour = self._work.draft.waterway().harbour
        features = harbour.of_kind("quay", "berth", "fairway", "buoy", "anchorage")
        features = features or list(filter(is_shown, harbour.features)) or list(harbour.features)
        self._fit(shapely.total_bounds([feature.shape for feature in features]).reshape(2, 2).tolist())

    def _fit(self, points: Sequence[Sequence[float]]) -> None:
        if frame := self.frame:
            low, high = np.min(points, axis=0), np.max(points, axis=0)
            (tall, wide), (north, east) = np.maximum((high - low) * _VIEW_MARGIN, _LEAST_VIEW), (low + high) / 2
            self.frame = Frame(frame.pen, north, east, max(min(frame.pen.h / tall, frame.pen.w / wide), _FARTHEST))

    def _reveal(self, frame: Frame) -> None:
        """What is chosen from the list is brought into view."""
        for figure in self._work.draft.figures():
            points = np.array([*figure.hull, *figure.line])
            if figure.place == self._work.selected and not self._press and not frame.showing(points):
                self.frame = replace(frame, north=points[0, 0], east=points[0, 1])

    def _zoom(self, steps: float, about: tuple[float, float] | None = None) -> None:
        if frame := self.frame:
            x, y = about or (frame.pen.w / 2, frame.pen.h / 2)
            closer = replace(frame, per_metre=min(max(frame.per_metre * _ZOOM_STEP**steps, _FARTHEST), _CLOSEST))
            north, east = np.subtract(frame.place_of(x, y), closer.place_of(x, y))
            self.frame = replace(closer, north=closer.north + north, east=closer.east + east)

    def _pan(self, frame: Frame, right: float, down: float) -> None:
        self.frame = replace(
            frame, north=frame.north - down / frame.per_metre, east=frame.east + right / frame.per_metre
        )

    def press_key(self, key: int) -> None:
        if key in _ZOOMS:
            self._zoom(_ZOOMS[key])
        elif key in _PANS and self.frame:
            self._pan(self.frame, _PAN_STEP * _PANS[key][0], _PAN_STEP * _PANS[key][1])

    @property
    def is_held(self) -> bool:
        return self._press is not None

    def handle(self, event: pygame.event.Event) -> None:
        if not (frame := self.frame):
            return
        work, at = self._work, self._work.mouse.within(frame.pen)
        is_over = frame.pen.rect.collidepoint(work.mouse.at)
        if event.type == pygame.MOUSEWHEEL and is_over and not self._press:
            self._zoom(event.y, at)
        elif event.type == pygame.MOUSEBUTTONDOWN and is_over and event.button == pygame.BUTTON_LEFT:
            self._press = _Press(frame, at, None if work.tool else self._take_hold(frame, at))
        elif event.type == pygame.MOUSEBUTTONDOWN and is_over and event.button == pygame.BUTTON_RIGHT:
            self._take_back(frame, at)
        elif event.type == pygame.MOUSEMOTION and self._press:
            self._drag(self._press, at)
        elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            self.let_go()

    def _grip_at(self, frame: Frame, at: tuple[float, float]) -> Grip | None:
        figures = [figure for figure in self._work.draft.figures() if figure.place == self._work.selected]
        near = [(math.dist(xy, at), grip) for figure in figures for grip, xy in grips_shown(frame, figure)]
        distance, grip = min(near, key=lambda pair: pair[0], default=(math.inf, None))
        return grip if distance <= GRIP_RADIUS + _SLACK else None

    def _take_hold(self, frame: Frame, at: tuple[float, float]) -> Grip | None:
        if grip := self._grip_at(frame, at):
            return grip._replace(at=frame.place_of(*at)) if grip.kind == "turn" else grip
        there = shapely.Point(frame.place_of(*at))
        near = [(_distance(frame, figure, there), figure) for figure in reversed(self._work.draft.figures())]
        distance, figure = min(near, key=lambda pair: pair[0])
        if distance * frame.per_metre > _REACH:
            return None
        self._work.select(figure.place)
        return next(grip for grip in figure.grips if grip.kind == "whole")

    def _take_back(self, frame: Frame, at: tuple[float, float]) -> None:
        """The right button undoes a click of the tool, or takes a point out of a route or an outline."""
        work = self._work
        if work.clicked:
            work.clicked.pop()
        elif work.tool:
            work.take(None)
        elif not self._press and (grip := self._grip_at(frame, at)) and grip.kind == "point":
            work.draft.remove((*grip.place, grip.number))

    def _drag(self, press: _Press, at: tuple[float, float]) -> None:
        press.has_moved = press.has_moved or math.dist(at, press.at) > _SLACK
        right, down = at[0] - press.at[0], at[1] - press.at[1]
        if press.has_moved and press.grip:
            x, y = press.frame.at(*press.grip.at)
            self._work.draft.drag(press.grip, press.frame.place_of(x + right, y + down))
        elif press.has_moved:
            self._pan(press.frame, -right, -down)

    def let_go(self) -> None:
        work, press, self._press = self._work, self._press, None
        if press and press.grip:
            work.draft.drop()
        elif press and work.tool and not press.has_moved:
            # A click on the last point again, as in a double click, or on an outline's first, ends it.
            ends = work.clicked[-1:] + (work.clicked[:1] if work.tool.shape == "ring" else [])
            is_end = any(math.dist(press.frame.at(*point), press.at) <= _SLACK for point in ends)
            if not is_end:
                work.clicked.append(press.frame.place_of(*press.at))
            if is_end or len(work.clicked) == work.tool.most:
                work.use_tool()


def _distance(frame: Frame, figure: Figure, there: shapely.Point) -> float:
    """An area is taken by its edge, so that the chart can be dragged inside it."""
    parts = [shapely.Polygon(hull_shown(frame, figure))] if figure.hull else []
    if figure.line:
        parts.append(shapely.LineString([*figure.line, figure.line[-1]]))
    return min(part.distance(there) for part in parts)
