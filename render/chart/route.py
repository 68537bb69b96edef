"""This module lays out the route, checks it on another thread, and draws it. None of that shows where she is."""

from concurrent.futures import Future

import numpy as np
import shapely

from render.chart.frame import ChartFrame, join_paths
from render.chart.labels import ChartLabels
from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.drawing.worker import Worker
from render.outlook.raster.mesh import rings_of
from render.situation.chart_choices import RouteSketch
from render.situation.situation import Situation
from sim.base.kernel import Floats
from sim.geo import formatting
from sim.geo.projection import Projection
from sim.geo.route import Route
from sim.link.replica import Replica
from sim.navigation.layout import RouteLayout, as_rows
from sim.navigation.passage import PassagePlan, plan_passage, usual_speed
from sim.readings.lookups import route_in

_NEW_TIDE = 0.1  # metres, after which it is checked again
_WORKER = Worker("route")
_WAYPOINT_RADIUS, _HANDLE_RADIUS, _WHEEL_OVER_REACH = 5, 3.5, 13
_SIGN_RADIUS, _SIGN_ASIDE = 9, 22
_SHORTEST_NAMED_LEG = 70  # units of the picture
_MOST_SIGNS = 30  # of one kind in view; more would hide the chart


class RoutePaths:
    """This holds a route's layout as the paths that the chart draws."""

    def __init__(self, layout: RouteLayout) -> None:
        self.layout, self.line, self.places = layout, as_rows(layout.points), as_rows(layout.places)
        self.middles = as_rows(np.array([leg.middle for leg in layout.legs], complex))
        self.edges = join_paths([as_rows(edge) for edge in layout.edges()])
        corners = [
            [layout.at(turn.begins)[0], turn.place, turn.place + turn.tangent * turn.arriving * np.exp(1j * turn.angle)]
            for turn in layout.turns
        ]
        self.corners = join_paths([as_rows(corner) for corner in corners])


class RouteCheck:
    """This holds a passage plan, with its dangers as the paths and places that the chart draws."""

    def __init__(self, passage: PassagePlan) -> None:
        self.passage = passage
        parts = shapely.get_parts(shapely.get_parts([danger.shape for danger in passage.dangers]))
        self.patches = join_paths([ring for part in parts if part.area for ring in rings_of(part.simplify(1.0))])
        self.places: Floats = np.array([(danger.north, danger.east) for danger in passage.dangers]).reshape(-1, 2)


class RoutePlanner:
    """The planner follows the route in force or being edited, and checks it again when it or the tide changes."""

    def __init__(self, world: Replica) -> None:
        self._world = world
        self.in_force: Route | None = world.route
        self.paths: RoutePaths | None = None
        self._checked: RouteCheck | None = None
        self._checking: Future[float] | None = None
        self._read: tuple[int, object] = (0, None)  # how many entries, and the last of them

    @property
    def check(self) -> RouteCheck | None:
        """Return the check of the route that is drawn, or None until that is ready."""
        check = self._checked
        return check if check and self.paths and check.passage.layout is self.paths.layout else None

    def follow(self, now: Situation, sketch: RouteSketch | None, *, can_wait: bool) -> None:
        count = now.past_entry_count
        if (read := (count, now.entries[count - 1] if count else None)) != self._read:
            self._read, self.in_force = read, route_in(now.entries[:count], self._world.route)
        route = sketch.route if sketch else self.in_force
        if not route:
            self.paths = None
        elif not self.paths or self.paths.layout.route != route:
            layout = RouteLayout(route, self._world.harbour.projection, self._world.ship.hull.length)
            self.paths = RoutePaths(layout) if layout.legs else None
        if self._checking and self._checking.done():
            checking, self._checking = self._checking, None
            checking.result()
        tide, check = now.state.tide_m, self.check
        is_fresh = check and abs(check.passage.tide - tide) < _NEW_TIDE
        if not self.paths or is_fresh or self._checking or (sketch and sketch.is_dragging):
            return
        if can_wait:
            self._check(self.paths.layout, tide)
        else:
            self._checking = _WORKER.start(self._check, self.paths.layout, tide)

    def _check(self, layout: RouteLayout, tide: float) -> None:
        ship, harbour = self._world.ship, self._world.harbour
        speed = usual_speed(ship, self._world.setting)
        self._checked = RouteCheck(plan_passage(layout, ship, harbour, speed, (tide, tide)))


def draw_route(frame: ChartFrame, paths: RoutePaths, check: RouteCheck | None) -> None:
    """Draw the legs, the arcs, the corridor and the dangerous patches."""
    pen, affine, colour = frame.pen, frame.affine, frame.pen.palette.port
    if check and check.passage.dangers:
        pen.fill(check.patches, pen.palette.alarm, 0.45, affine)
    pen.line(paths.edges, colour, 0.9, 0.8, dash=5, frame=affine)
    pen.line(paths.corners, colour, 0.8, 0.6, frame=affine)
    pen.line(paths.line, colour, 1.8, frame=affine)


def annotate_route(frame: ChartFrame, paths: RoutePaths, check: RouteCheck | None, labels: ChartLabels) -> None:
    """Draw the signs of dangers, the wheel-over points, the waypoints and the labels of the legs."""
    pen, layout = frame.pen, paths.layout
    if check:
        for index, x, y in frame.visible(check.places)[:_MOST_SIGNS]:
            _draw_danger_sign(pen, x, y, index + 1, labels)
        _draw_wheel_overs(frame, check, labels)
    for index, x, y in frame.visible(paths.places)[:_MOST_SIGNS]:
        pen.circle(x, y, _WAYPOINT_RADIUS, pen.palette.port, 1.6)
        name = layout.route.label(index)
        if not labels.put(name, x + 9, y, pen.palette.ink):
            labels.put(name, x - 9, y, pen.palette.ink, "right")
    for index, x, y in frame.visible(paths.middles)[:_MOST_SIGNS]:
        if (leg := layout.legs[index]).length * frame.per_metre > _SHORTEST_NAMED_LEG:
            text = f"{formatting.course(leg.course_deg)} {formatting.distance(leg.length)}"
            if not labels.put(text, x + 12, y + 8, pen.palette.ink):
                labels.put(text, x - 12, y - 8, pen.palette.ink, "right")


def _draw_danger_sign(pen: Pen, x: float, y: float, number: int, labels: ChartLabels) -> None:
    """Draw a numbered sign beside a danger, where a mark's own symbol does not hide it."""
    pen.line([(x, y), (x + _SIGN_ASIDE, y + _SIGN_ASIDE)], pen.palette.alarm, 1.4)
    x, y = x + _SIGN_ASIDE, y + _SIGN_ASIDE
    pen.disc(x, y, _SIGN_RADIUS, pen.palette.alarm)
    labels.reserve(x - _SIGN_RADIUS, y - _SIGN_RADIUS, 2 * _SIGN_RADIUS, 2 * _SIGN_RADIUS)
    pen.text(str(number), x, y, SMALL - 2, pen.palette.inset, align="centre", bold=True)


def _draw_wheel_overs(frame: ChartFrame, check: RouteCheck, labels: ChartLabels) -> None:
    pen = frame.pen
    for wheel_over in check.passage.wheel_overs:
        x, y = frame.at(wheel_over.place.real, wheel_over.place.imag)
        if 0 < x < pen.w and 0 < y < pen.h:
            abeam = 1j * wheel_over.way * _WHEEL_OVER_REACH / frame.per_metre
            ends = wheel_over.place - abeam, wheel_over.place + abeam
            left, right = sorted(frame.at(end.real, end.imag) for end in ends)
            pen.line([left, right], pen.palette.ink, 2)
            text = f"W/O {formatting.helm(wheel_over.helm_deg)}"
            if not labels.put(text, right[0] + 4, right[1], pen.palette.ink):
                labels.put(text, left[0] - 4, left[1], pen.palette.ink, "right")


def draw_handles(frame: ChartFrame, sketch: RouteSketch, paths: RoutePaths | None, projection: Projection) -> None:
    """Draw the points that the mouse can drag."""
    pen = frame.pen
    for _, x, y in frame.visible(paths.middles) if paths else ():
        pen.disc(x, y, _HANDLE_RADIUS + 1.5, pen.palette.port)
        pen.disc(x, y, _HANDLE_RADIUS, pen.palette.depths[-1])
    places = paths.places if paths else sketch.places(projection)
    for index, x, y in frame.visible(places):
        pen.disc(x, y, _WAYPOINT_RADIUS + 2, pen.palette.ink)
        pen.disc(x, y, _WAYPOINT_RADIUS + 0.5, pen.palette.order if index == sketch.selected else pen.palette.port)
