"""The route on the chart: legs, arcs, corridor, wheel-over points and dangers. None of it tells where she is."""

from render.chart.frame import Frame
from render.chart.planner import Checked, Drawing
from render.chart.symbols import Labels
from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.situation.route_sketch import Sketch
from sim.geo import positions
from sim.geo.projection import Projection

_WAYPOINT_RADIUS, _HANDLE_RADIUS, _WHEEL_OVER_REACH = 5, 3.5, 13
_SIGN_RADIUS, _SIGN_ASIDE = 9, 22
_SHORTEST_NAMED_LEG = 70  # units of the picture
_MOST_SIGNS = 30  # of one kind in view; more would hide the chart


def draw_route(frame: Frame, drawing: Drawing, checked: Checked | None) -> None:
    pen, affine, colour = frame.pen, frame.affine, frame.pen.palette.port
    if checked and checked.passage.dangers:
        pen.fill(checked.patches, pen.palette.alarm, 0.45, affine)
    pen.line(drawing.edges, colour, 0.9, 0.8, dash=5, frame=affine)
    pen.line(drawing.corners, colour, 0.8, 0.6, frame=affine)
    pen.line(drawing.line, colour, 1.8, frame=affine)


def annotate_route(frame: Frame, drawing: Drawing, checked: Checked | None, labels: Labels) -> None:
    pen, layout = frame.pen, drawing.layout
    if checked:
        for index, x, y in frame.showing(checked.places)[:_MOST_SIGNS]:
            _draw_danger_sign(pen, x, y, index + 1, labels)
        _draw_wheel_overs(frame, checked, labels)
    for index, x, y in frame.showing(drawing.places)[:_MOST_SIGNS]:
        pen.circle(x, y, _WAYPOINT_RADIUS, pen.palette.port, 1.6)
        name = layout.route.label(index)
        if not labels.put(name, x + 9, y, pen.palette.ink):
            labels.put(name, x - 9, y, pen.palette.ink, "right")
    for index, x, y in frame.showing(drawing.middles)[:_MOST_SIGNS]:
        if (leg := layout.legs[index]).length * frame.per_metre > _SHORTEST_NAMED_LEG:
            text = f"{positions.course(leg.course_deg)} {positions.distance(leg.length)}"
            if not labels.put(text, x + 12, y + 8, pen.palette.ink):
                labels.put(text, x - 12, y - 8, pen.palette.ink, "right")


def _draw_danger_sign(pen: Pen, x: float, y: float, number: int, labels: Labels) -> None:
    """Beside the place, where a mark's own symbol does not hide it."""
    pen.line([(x, y), (x + _SIGN_ASIDE, y + _SIGN_ASIDE)], pen.palette.alarm, 1.4)
    x, y = x + _SIGN_ASIDE, y + _SIGN_ASIDE
    pen.disc(x, y, _SIGN_RADIUS, pen.palette.alarm)
    labels.reserve(x - _SIGN_RADIUS, y - _SIGN_RADIUS, 2 * _SIGN_RADIUS, 2 * _SIGN_RADIUS)
    pen.text(str(number), x, y, SMALL - 2, pen.palette.well, align="centre", bold=True)


def _draw_wheel_overs(frame: Frame, checked: Checked, labels: Labels) -> None:
    pen = frame.pen
    for own in checked.passage.wheel_overs:
        x, y = frame.at(own.place.real, own.place.imag)
        if 0 < x < pen.w and 0 < y < pen.h:
            abeam = 1j * own.way * _WHEEL_OVER_REACH / frame.per_metre
            left, right = sorted(frame.at(end.real, end.imag) for end in (own.place - abeam, own.place + abeam))
            pen.line([left, right], pen.palette.ink, 2)
            text = f"W/O {positions.helm(own.helm_deg)}"
            if not labels.put(text, right[0] + 4, right[1], pen.palette.ink):
                labels.put(text, left[0] - 4, left[1], pen.palette.ink, "right")


def draw_handles(frame: Frame, sketch: Sketch, drawing: Drawing | None, projection: Projection) -> None:
    """What the mouse can take hold of."""
    pen = frame.pen
    for _, x, y in frame.showing(drawing.middles) if drawing else ():
        pen.disc(x, y, _HANDLE_RADIUS + 1.5, pen.palette.port)
        pen.disc(x, y, _HANDLE_RADIUS, pen.palette.depths[-1])
    places = drawing.places if drawing else sketch.places(projection)
    for index, x, y in frame.showing(places):
        pen.disc(x, y, _WAYPOINT_RADIUS + 2, pen.palette.ink)
        pen.disc(x, y, _WAYPOINT_RADIUS + 0.5, pen.palette.order if index == sketch.chosen else pen.palette.port)
