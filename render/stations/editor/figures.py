"""Drawing a scenario's ships, routes, gates and areas on the editor's chart."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np
import pygame

from render.chart.frame import Frame
from render.drawing.pen import Pen, polar
from render.drawing.theme import SMALL, Colour
from sim.base.kernel import Floats
from sim.files.document import Place
from sim.link.drafting import Figure, Grip, Tool
from sim.setting import Point

GRIP_RADIUS = 5.5
_SMALLEST_HULL, _SMALLEST_TUG = 24, 10  # units of the picture, to which a shorter vessel is enlarged
_NEAREST_TURN = 40  # from her middle to the grip that turns her
_SHORTEST_LEG = 44  # that has room for an arrow, or a grip in its middle
_WIDTHS = {"berth": 5.0, "goal": 3.0}
_ROUTES = ("traffic", "pilot")


def _colour(pen: Pen, figure: Figure) -> Colour:
    palette = pen.palette
    colours = {
        "own": palette.own_ship, "ship": palette.traffic, "traffic": palette.traffic, "tug": palette.predicted,
        "pilot": palette.vector,
    }  # fmt: skip
    return palette.alarm if figure.is_wrong else colours.get(figure.kind, palette.magenta)


def hull_shown(frame: Frame, figure: Figure) -> Floats:
    hull = np.array(figure.hull)
    middle = (hull.min(axis=0) + hull.max(axis=0)) / 2
    length = 2 * np.hypot(*(hull - middle).T).max() * frame.per_metre
    return middle + (hull - middle) * max(1.0, (_SMALLEST_TUG if figure.kind == "tug" else _SMALLEST_HULL) / length)


def grips_shown(frame: Frame, figure: Figure) -> Iterator[tuple[Grip, tuple[float, float]]]:
    """Each with its place in the picture."""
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


def draw_figures(frame: Frame, figures: Sequence[Figure], selected: Place) -> None:
    for figure in figures:
        _draw_figure(frame, figure, is_selected=figure.place == selected)
    _draw_labels(frame, sorted(figures, key=lambda figure: figure.place == selected)[::-1])
    for figure in figures:
        if figure.place == selected:
            _draw_grips(frame, figure)


def _draw_figure(frame: Frame, figure: Figure, *, is_selected: bool) -> None:
    pen, affine, colour = frame.pen, frame.affine, _colour(frame.pen, figure)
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


def _draw_labels(frame: Frame, figures: Sequence[Figure]) -> None:
    """Each to the right of its figure or else to the left, where there is room."""
    pen, taken = frame.pen, list[pygame.Rect]()
    for figure in figures:
        points = hull_shown(frame, figure) if figure.hull else np.array(figure.line)
        if not figure.label or not (seen := frame.showing(points)):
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
                pen.text(figure.label, box[0] + 5, box[1] + 9, SMALL, _colour(pen, figure), most=width - 8)
                break


def _draw_grips(frame: Frame, figure: Figure) -> None:
    pen = frame.pen
    for grip, (x, y) in grips_shown(frame, figure):
        if grip.kind == "turn":
            pen.line([frame.at(*figure.grips[0].at), (x, y)], pen.palette.ink, 1, dash=3)
        is_between = grip.kind == "between"
        radius = GRIP_RADIUS - 2 * is_between
        pen.disc(x, y, radius, pen.palette.depths[-1] if is_between else pen.palette.order)
        pen.circle(x, y, radius, pen.palette.ink, 1.2)


def draw_sketch(frame: Frame, tool: Tool, points: Sequence[Point]) -> None:
    """What the tool would make, with the pointer as its last point."""
    pen, colour, places = frame.pen, frame.pen.palette.predicted, [frame.at(*point) for point in points]
    if len(places) > 1:
        pen.line([*places, places[0]] if tool.shape == "ring" else places, colour, 2, dash=5)
    if len(places) > 1 and tool.shape == "circle":
        pen.circle(*places[0], math.dist(*places[:2]), colour, 2)
    for place in places:
        pen.disc(*place, 4, colour)
