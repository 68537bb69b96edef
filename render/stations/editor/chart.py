"""The editor's chart draws a scenario's ships, routes, gates and areas, and lets the user place and drag them."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pygame
import shapely

from render.chart.base import BaseChart
from render.chart.display import draw_scale
from render.chart.frame import ChartFrame
from render.chart.labels import ChartLabels
from render.drawing.pen import Pen, polar
from render.drawing.theme import SMALL, Colour
from render.stations.editor.state import EditorState
from render.stations.widgets import Callback
from sim.base.kernel import Floats
from sim.editor_protocol import ChartFigure, DragHandle, EditorTool, Waterway
from sim.files.document import KeyPath
from sim.harbour.bathymetry.charted import is_shown, is_unsurveyed
from sim.setting import NorthEast

GRIP_RADIUS = 5.5
_SMALLEST_HULL, _SMALLEST_TUG = 24, 10  # units of the picture, to which a shorter vessel is enlarged
_NEAREST_TURN = 40  # from her middle to the grip that turns her
_SHORTEST_LEG = 44  # that has room for an arrow, or a grip in its middle
_WIDTHS = {"berth": 5.0, "goal": 3.0}
_ROUTES = ("traffic", "pilot")
_REACH = 8  # units of the picture within which a click is on something
_SLACK = 4  # that the pointer may wander in a click
_CREDIT = 20  # the height of the line under the chart that names its makers
_ZOOM_STEP, _PAN_STEP = 1.3, 60
_CLOSEST, _FARTHEST = 8.0, 0.002  # units to the metre
_LEAST_VIEW, _VIEW_MARGIN = 1600.0, 1.25  # metres; and over what must be seen
_PANS = {pygame.K_LEFT: (-1, 0), pygame.K_RIGHT: (1, 0), pygame.K_UP: (0, -1), pygame.K_DOWN: (0, 1)}
_ZOOMS = {pygame.K_PLUS: 1, pygame.K_EQUALS: 1, pygame.K_KP_PLUS: 1, pygame.K_MINUS: -1, pygame.K_KP_MINUS: -1}


def _figure_colour(pen: Pen, figure: ChartFigure) -> Colour:
    palette = pen.palette
    colours = {
        "own": palette.own_ship, "ship": palette.traffic, "traffic": palette.traffic, "tug": palette.predicted,
        "pilot": palette.vector,
    }  # fmt: skip
    return palette.alarm if figure.is_wrong else colours.get(figure.kind, palette.magenta)


def hull_shown(frame: ChartFrame, figure: ChartFigure) -> Floats:
    """Return a hull's outline, enlarged if it would be too small to see."""
    hull = np.array(figure.hull)
    middle = (hull.min(axis=0) + hull.max(axis=0)) / 2
    length = 2 * np.hypot(*(hull - middle).T).max() * frame.per_metre
    return middle + (hull - middle) * max(1.0, (_SMALLEST_TUG if figure.kind == "tug" else _SMALLEST_HULL) / length)


def grips_shown(frame: ChartFrame, figure: ChartFigure) -> Iterator[tuple[DragHandle, tuple[float, float]]]:
    """Yield each of a figure's visible drag handles, with its place in the picture."""
    middle = frame.at(*figure.grips[0].at)
    for grip in figure.grips:
        x, y = frame.at(*grip.at)
        if grip.kind == "turn":
            way = math.degrees(math.atan2(x - middle[0], middle[1] - y))
            yield grip, polar(*middle, max(math.dist(middle, (x, y)), _NEAREST_TURN), way)
        elif grip.kind == "between":
            if 2 * math.dist(grip.at, figure.line[grip.number]) * frame.per_metre > _SHORTEST_LEG:
                yield grip, (x, y)
        elif grip.kind != "whole":
            yield grip, (x, y)


def draw_figures(frame: ChartFrame, figures: Sequence[ChartFigure], selected: KeyPath) -> None:
    for figure in figures:
        _draw_figure(frame, figure, is_selected=figure.place == selected)
    _draw_labels(frame, sorted(figures, key=lambda figure: figure.place == selected)[::-1])
    for figure in figures:
        if figure.place == selected:
            _draw_grips(frame, figure)


def _draw_figure(frame: ChartFrame, figure: ChartFigure, *, is_selected: bool) -> None:
    pen, affine, colour = frame.pen, frame.affine, _figure_colour(frame.pen, figure)
    if figure.line:
        width = _WIDTHS.get(figure.kind, 1.8)
        if figure.kind == "area":
            pen.fill(figure.line, colour, 0.08, affine)
        if is_selected:
            pen.line(figure.line, pen.palette.order, width + 5, 0.8, frame=affine)
        pen.line(figure.line, colour, width, dash=8 if figure.kind in _ROUTES else 0, frame=affine)
    for start, end in itertools.pairwise(figure.line if figure.kind in _ROUTES else ()):
        if (length := math.dist(start, end) * frame.per_metre) > _SHORTEST_LEG:
            tail, tip = (np.subtract(end, start) * share + start for share in (0.75 - 10 / length, 0.75))
            pen.arrow(frame.at(*tail), frame.at(*tip), colour, 2)
    if figure.kind in ("berth", "pilot"):
        pen.disc(*frame.at(*(figure.line[0] if figure.kind == "pilot" else np.mean(figure.line, axis=0))), 4, colour)
    if figure.hull:
        hull = hull_shown(frame, figure)
        edge = np.vstack([hull, hull[:1]])
        if is_selected:
            pen.line(edge, pen.palette.order, 6, 0.9, frame=affine)
        pen.fill(hull, colour, 0.6 if figure.kind == "traffic" else 1, affine)
        pen.line(edge, pen.palette.ink, 1, frame=affine)


def _draw_labels(frame: ChartFrame, figures: Sequence[ChartFigure]) -> None:
    """Draw each label to the right of its figure, or else to the left, where there is room."""
    pen, taken = frame.pen, list[pygame.Rect]()
    for figure in figures:
        points = hull_shown(frame, figure) if figure.hull else np.array(figure.line)
        if not figure.label or not (seen := frame.visible(points)):
            continue
        seen = seen[:1] if figure.kind == "pilot" else sorted(seen, key=lambda point: point[1])
        width = min(pen.measure(figure.label, SMALL) + 10, pen.w / 3)
        for box in (
            (seen[-1][1] + 10, seen[-1][2] - 9, width, 18),
            (seen[0][1] - 10 - width, seen[0][2] - 9, width, 18),
        ):
            if pen.rect.contains(rect := pen.pixels(box)) and rect.collidelist(taken) < 0:
                taken.append(rect)
                pen.block(box, pen.palette.depths[-1], opacity=0.88)
                pen.text(figure.label, box[0] + 5, box[1] + 9, SMALL, _figure_colour(pen, figure), most=width - 8)
                break


def _draw_grips(frame: ChartFrame, figure: ChartFigure) -> None:
    pen = frame.pen
    for grip, (x, y) in grips_shown(frame, figure):
        if grip.kind == "turn":
            pen.line([frame.at(*figure.grips[0].at), (x, y)], pen.palette.ink, 1, dash=3)
        is_between = grip.kind == "between"
        radius = GRIP_RADIUS - 2 if is_between else GRIP_RADIUS
        pen.disc(x, y, radius, pen.palette.depths[-1] if is_between else pen.palette.order)
        pen.circle(x, y, radius, pen.palette.ink, 1.2)


def draw_sketch(frame: ChartFrame, tool: EditorTool, points: Sequence[NorthEast]) -> None:
    """Draw what the tool would make, with the pointer as its last point."""
    pen, colour, places = frame.pen, frame.pen.palette.predicted, [frame.at(*point) for point in points]
    if len(places) > 1:
        pen.line([*places, places[0]] if tool.shape == "ring" else places, colour, 2, dash=5)
    if len(places) > 1 and tool.shape == "circle":
        pen.circle(*places[0], math.dist(*places[:2]), colour, 2)
    for place in places:
        pen.disc(*place, 4, colour)


@dataclass
class _Press:
    frame: ChartFrame  # as it was then
    at: tuple[float, float]
    grip: DragHandle | None  # with none, the chart is dragged
    has_moved: bool = False


class ChartPane:
    def __init__(self, state: EditorState) -> None:
        self._state = state
        self.frame: ChartFrame | None = None
        self._base: BaseChart | None = None
        self._press: _Press | None = None
        self._shown: KeyPath = ()

    def draw(self, pen: Pen) -> None:
        state, waterway = self._state, self._state.draft.waterway()
        if credit := waterway.harbour.about.credit:
            credit = " ".join(credit.split())
            pen.text(credit, pen.w, pen.h - _CREDIT / 2, SMALL, pen.palette.dim, align="right", most=pen.w)
            pen = pen.within((0, 0, pen.w, pen.h - _CREDIT))
        if not (self._base and self.frame and self._base.harbour is waterway.harbour):
            self._base, self.frame = BaseChart(waterway.harbour), ChartFrame(pen, 0, 0, 1)
            self.show_exercise()
        self.frame = replace(self.frame, pen=pen)
        if state.selected != self._shown:
            self._shown = state.selected
            self._reveal(self.frame)
        frame = self.frame
        view = (frame.north, frame.east, frame.per_metre, *waterway)
        pen.layer("editor's chart", lambda _: self._draw_base(frame, waterway), view)
        draw_figures(frame, state.draft.figures(), state.selected)
        pointer = frame.place_of(*state.mouse.within(pen)) if pen.rect.collidepoint(state.mouse.at) else None
        if state.tool:
            draw_sketch(frame, state.tool, [*state.clicked, *filter(None, [pointer])])
        draw_scale(frame)
        self._draw_controls(pen)
        if pointer and not state.overlay:
            self._draw_readout(pen, pointer, waterway)

    def _draw_base(self, frame: ChartFrame, waterway: Waterway) -> None:
        assert self._base
        self._base.draw(frame, waterway.draught, waterway.tide)
        for berth in waterway.harbour.berths:
            frame.pen.line([berth.start, berth.end], frame.pen.palette.magenta, 3, 0.45, frame=frame.affine)
        self._base.annotate(frame, ChartLabels(frame.pen), waterway.draught, waterway.tide)

    def _draw_controls(self, pen: Pen) -> None:
        state, x = self._state, pen.w - 4
        buttons: list[tuple[str, Callback, int]] = [
            ("+", partial(self._zoom, 2), 28),
            ("−", partial(self._zoom, -2), 28),
            ("Exercise", self.show_exercise, 74),
        ]
        if self._base and self._base.harbour.features:
            buttons.append(("Harbour", self._show_harbour, 70))
        for label, action, width in buttons:
            x -= width + 4
            state.mouse.button(pen, (x, 8, width, 26), label, action, size=SMALL)
        if tool := state.tool:
            words = tool.prompt
            pen.block((8, 8, min(pen.measure(words, SMALL + 1) + 20, x - 16), 26), pen.palette.order, 4)
            pen.text(words, 18, 21, SMALL + 1, pen.palette.inset, most=x - 32)

    def _draw_readout(self, pen: Pen, pointer: NorthEast, waterway: Waterway) -> None:
        harbour, clicked = waterway.harbour, self._state.clicked
        depth = harbour.depth_at(*pointer)
        under = f"{depth:.1f} m" if depth < 1000 else "deep"
        if harbour.is_land(*pointer):
            under = "land"
        elif is_unsurveyed(harbour, *pointer):
            under = f"unsurveyed, {under} assumed"
        words = f"N {pointer[0]:.0f}   E {pointer[1]:.0f}   {under}"
        if clicked:
            north, east = np.subtract(pointer, clicked[-1])
            way = round(math.degrees(math.atan2(east, north))) % 360
            words = f"{way:03}°   {math.hypot(north, east):.0f} m      {words}"
        width = pen.measure(words, SMALL) + 16
        pen.block((pen.w - width - 6, pen.h - 30, width, 24), pen.palette.inset, 4)
        pen.text(words, pen.w - 14, pen.h - 18, SMALL, align="right")

    def show_exercise(self) -> None:
        self._fit([point for figure in self._state.draft.figures() for point in (*figure.line, *figure.hull)])

    def _show_harbour(self) -> None:
        harbour = self._state.draft.waterway().harbour
        features = harbour.of_kind("quay", "berth", "fairway", "buoy", "anchorage")
        features = features or list(filter(is_shown, harbour.features)) or list(harbour.features)
        self._fit(shapely.total_bounds([feature.shape for feature in features]).reshape(2, 2).tolist())

    def _fit(self, points: Sequence[Sequence[float]]) -> None:
        if frame := self.frame:
            low, high = np.min(points, axis=0), np.max(points, axis=0)
            (tall, wide), (north, east) = np.maximum((high - low) * _VIEW_MARGIN, _LEAST_VIEW), (low + high) / 2
            self.frame = ChartFrame(frame.pen, north, east, max(min(frame.pen.h / tall, frame.pen.w / wide), _FARTHEST))

    def _reveal(self, frame: ChartFrame) -> None:
        """Bring the selected figure into view."""
        for figure in self._state.draft.figures():
            points = np.array([*figure.hull, *figure.line])
            if figure.place == self._state.selected and not self._press and not frame.visible(points):
                self.frame = replace(frame, north=points[0, 0], east=points[0, 1])

    def _zoom(self, steps: float, about: tuple[float, float] | None = None) -> None:
        if frame := self.frame:
            x, y = about or (frame.pen.w / 2, frame.pen.h / 2)
            closer = replace(frame, per_metre=min(max(frame.per_metre * _ZOOM_STEP**steps, _FARTHEST), _CLOSEST))
            north, east = np.subtract(frame.place_of(x, y), closer.place_of(x, y))
            self.frame = replace(closer, north=closer.north + north, east=closer.east + east)

    def _pan(self, frame: ChartFrame, right: float, down: float) -> None:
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
        state, at = self._state, self._state.mouse.within(frame.pen)
        is_over = frame.pen.rect.collidepoint(state.mouse.at)
        if event.type == pygame.MOUSEWHEEL and is_over and not self._press:
            self._zoom(event.y, at)
        elif event.type == pygame.MOUSEBUTTONDOWN and is_over and event.button == pygame.BUTTON_LEFT:
            self._press = _Press(frame, at, None if state.tool else self._grab(frame, at))
        elif event.type == pygame.MOUSEBUTTONDOWN and is_over and event.button == pygame.BUTTON_RIGHT:
            self._right_click(frame, at)
        elif event.type == pygame.MOUSEMOTION and self._press:
            self._drag(self._press, at)
        elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            self.release()

    def _grip_at(self, frame: ChartFrame, at: tuple[float, float]) -> DragHandle | None:
        figures = [figure for figure in self._state.draft.figures() if figure.place == self._state.selected]
        near = [(math.dist(xy, at), grip) for figure in figures for grip, xy in grips_shown(frame, figure)]
        distance, grip = min(near, key=lambda pair: pair[0], default=(math.inf, None))
        return grip if distance <= GRIP_RADIUS + _SLACK else None

    def _grab(self, frame: ChartFrame, at: tuple[float, float]) -> DragHandle | None:
        if grip := self._grip_at(frame, at):
            return grip._replace(at=frame.place_of(*at)) if grip.kind == "turn" else grip
        there = shapely.Point(frame.place_of(*at))
        near = [(_distance(frame, figure, there), figure) for figure in reversed(self._state.draft.figures())]
        distance, figure = min(near, key=lambda pair: pair[0])
        if distance * frame.per_metre > _REACH:
            return None
        self._state.select(figure.place)
        return next(grip for grip in figure.grips if grip.kind == "whole")

    def _right_click(self, frame: ChartFrame, at: tuple[float, float]) -> None:
        """Undo a click of the tool, or take a point out of a route or an outline."""
        state = self._state
        if state.clicked:
            state.clicked.pop()
        elif state.tool:
            state.select_tool(None)
        elif not self._press and (grip := self._grip_at(frame, at)) and grip.kind == "point":
            state.draft.remove((*grip.place, grip.number))

    def _drag(self, press: _Press, at: tuple[float, float]) -> None:
        press.has_moved = press.has_moved or math.dist(at, press.at) > _SLACK
        right, down = at[0] - press.at[0], at[1] - press.at[1]
        if press.has_moved and press.grip:
            x, y = press.frame.at(*press.grip.at)
            self._state.draft.drag(press.grip, press.frame.place_of(x + right, y + down))
        elif press.has_moved:
            self._pan(press.frame, -right, -down)

    def release(self) -> None:
        state, press, self._press = self._state, self._press, None
        if press and press.grip:
            state.draft.drop()
        elif press and state.tool and not press.has_moved:
            # A click on the last point again, as in a double click, or on an outline's first, ends it.
            ends = state.clicked[-1:] + (state.clicked[:1] if state.tool.shape == "ring" else [])
            is_end = any(math.dist(press.frame.at(*point), press.at) <= _SLACK for point in ends)
            if not is_end:
                state.clicked.append(press.frame.place_of(*press.at))
            if is_end or len(state.clicked) == state.tool.most:
                state.use_tool()


def _distance(frame: ChartFrame, figure: ChartFigure, there: shapely.Point) -> float:
    """Return the distance to a figure. An area counts by its edge, so that the chart can be dragged inside it."""
    parts = [shapely.Polygon(hull_shown(frame, figure))] if figure.hull else []
    if figure.line:
        parts.append(shapely.LineString([*figure.line, figure.line[-1]]))
    return min(part.distance(there) for part in parts)
