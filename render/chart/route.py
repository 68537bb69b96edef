"""This module lays out the route, checks it on another thread, and draws it. None of that shows where she is.

The route's panel shows her progress, what is wrong with the route, and the buttons that edit it.
"""

import math
from concurrent.futures import Future

import numpy as np
import shapely

from controls.commands import ButtonAction, CentreChart, Command, StepWaypoint
from render.chart.frame import ChartFrame, join_paths
from render.chart.labels import EDGE, PAD, ROW, CardLine, ChartLabels, card_height, draw_card, wrap_card_lines
from render.drawing.pen import Pen
from render.drawing.theme import SMALL, Colour, Palette
from render.drawing.worker import Worker
from render.outlook.raster.mesh import rings_of
from render.situation.situation import Situation
from render.situation.viewing import ChartChoices, RouteSketch
from sim.base.kernel import Floats
from sim.base.units import DEGREE, KNOT, format_clock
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

WIDTH, _LIST_WIDTH = 226, 330
_LEAST_WAY = 0.2 * KNOT  # along the route, below which no time is given
_LONGEST_TIME_S = 100 * 3600
_WARNING_S = 30  # before a wheel-over
_BUTTON = 22
_FOOT = 36  # that is left for the scale bar
_EDIT_BUTTONS = {
    "Delete": ButtonAction.DELETE_WAYPOINT, "Undo": ButtonAction.UNDO_ROUTE, "Clear": ButtonAction.CLEAR_ROUTE,
    "Open": ButtonAction.OPEN_ROUTE, "Save": ButtonAction.SAVE_ROUTE, "Cancel": ButtonAction.CANCEL_ROUTE,
    "Use": ButtonAction.USE_ROUTE,
}  # fmt: skip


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


def progress_lines(
    now: Situation, layout: RouteLayout, passage: PassagePlan | None, palette: Palette
) -> list[CardLine]:
    state = now.state
    progress = layout.progress(state.north_m, state.east_m, state.heading_deg)
    if progress.along > layout.length:
        return [(f"{layout.route.name}: completed", palette.text)]
    way = now.speed_kn * KNOT * math.cos((now.course_deg - progress.course_deg) * DEGREE)

    def to_go(metres: float) -> str:
        has_time = way > _LEAST_WAY and metres < way * _LONGEST_TIME_S
        return formatting.distance(metres) + (f"  {format_clock(metres / way)}" if has_time else "")

    leg, side = layout.leg_to(progress.to), "stbd" if progress.across > 0 else "port"
    across = f"XTD {formatting.distance(abs(progress.across))} {side if abs(progress.across) >= 0.5 else ''}".strip()
    lines = [
        (f"{formatting.course(leg.course_deg)} to {layout.route.label(leg.to)}", palette.text),
        (f"{across}  OUTSIDE", palette.alarm) if progress.is_outside else (across, palette.good),
    ]
    ends = {turn.at: turn.begins + turn.radius * abs(turn.angle) for turn in layout.turns}
    if coming := next(
        (point for point in (passage.wheel_overs if passage else ()) if ends[point.at] > progress.along), None
    ):
        if (left := coming.along - progress.along) > 0:
            lines.append((f"Wheel over {to_go(left)}", palette.caution if left < way * _WARNING_S else palette.text))
        else:
            onward = next(leg for leg in layout.legs if leg.to > coming.at)
            text = f"Turn to {formatting.course(onward.course_deg)}: {formatting.helm(coming.helm_deg)}"
            lines.append((text, palette.caution))
    return [*lines, (f"End {to_go(layout.length - progress.along)}", palette.text)]


def _check_summary(check: RouteCheck | None, palette: Palette) -> CardLine:
    if not check:
        return "Checking…", palette.dim
    passage = check.passage
    if not passage.least_clearances:
        return "Not checked ▸", palette.alarm
    counts = (("danger", len(passage.dangers)), ("caution", len(passage.remarks)))
    found = ", ".join(f"{count} {name}{'s' if count > 1 else ''}" for name, count in counts if count)
    if not found:
        return "No danger found", palette.dim
    return f"{found} ▸", palette.alarm if passage.dangers else palette.caution


def draw_route_panel(pen: Pen, top: float, now: Situation, planner: RoutePlanner, choices: ChartChoices) -> float:
    """Draw the panel, and return the y of its lower edge."""
    layout, check, palette = planner.paths.layout if planner.paths else None, planner.check, pen.palette
    lines: list[CardLine] = []
    if layout and (choices.sketch or "position" in now.withheld):
        lines = [(layout.route.name, palette.text), (f"{formatting.distance(layout.length)} in all", palette.text)]
    elif layout and check and not check.passage.least_clearances:
        lines = [(layout.route.name, palette.text)]
    elif layout:
        lines = progress_lines(now, layout, check.passage if check else None, palette)
    foot = top - 4
    if layout:
        foot = draw_card(pen, EDGE, top, WIDTH, [*lines, _check_summary(check, palette)], ButtonAction.LIST_DANGERS)
    if choices.sketch:
        foot = _draw_edit_buttons(pen, foot + 4, choices.sketch, layout)
        _draw_prompt(pen, top, choices)
    if check and choices.lists_dangers and not (choices.sketch and choices.message):
        _draw_danger_list(pen, top, check.passage)
    return foot


def _draw_danger_list(pen: Pen, top: float, passage: PassagePlan) -> None:
    """Draw the list of dangers. A click on one moves the chart to it."""
    left, palette = EDGE + WIDTH + 4, pen.palette
    width, room = min(_LIST_WIDTH, pen.w - left - EDGE), int((pen.h - top - 2 * _FOOT) / ROW) - 1
    items: list[tuple[str, Colour, Command]] = [
        (f"Checked with {passage.tide:.1f} m of tide", palette.dim, ButtonAction.LIST_DANGERS)
    ]
    items += [
        (f"{number}. {danger.text}", palette.text, CentreChart(danger.north, danger.east))
        for number, danger in enumerate(passage.dangers[:room], 1)
    ]
    items += [(remark, palette.caution, ButtonAction.LIST_DANGERS) for remark in passage.remarks[:room]]
    lines: list[CardLine] = []
    spots = []
    for text, colour, command in items:
        if len(lines) + len(more := wrap_card_lines(pen, [(text, colour)], width)) > room:
            break
        spots.append(((left, top + PAD / 2 + ROW * len(lines), width, ROW * len(more)), command))
        lines += more
    if (unlisted := 1 + len(passage.dangers) + len(passage.remarks) - len(spots)) > 0:
        lines.append((f"and {unlisted} more; 'deadslow route' lists all", palette.dim))
    draw_card(pen, left, top, width, lines, ButtonAction.LIST_DANGERS)
    for box, command in spots:
        pen.hotspot(box, lambda *_, command=command: command)  # type: ignore[misc]


def _draw_edit_buttons(pen: Pen, top: float, sketch: RouteSketch, layout: RouteLayout | None) -> float:
    palette, index, sizes = pen.palette, sketch.selected, []
    if layout and index:
        port, starboard = layout.sides(index)
        sizes = [("Radius", "radius_nm", layout.radius(index))] if index < len(sketch.waypoints) - 1 else []
        sizes += [("Port side", "port_nm", port), ("Stbd side", "starboard_nm", starboard)]
    hints = [] if sizes else ["Click to add a waypoint.", "Drag one, or a leg's middle."]
    buttons = [("Delete", "Undo", "Clear"), ("Open", "Save"), ("Cancel", "Use")]
    y = top + card_height(len(hints))
    foot = y + (_BUTTON + 3) * (len(sizes) + len(buttons)) + 3
    pen.block((EDGE, top, WIDTH, foot - top), palette.panel, 4)
    pen.hotspot((EDGE, top, WIDTH, foot - top), lambda *_: None)
    draw_card(pen, EDGE, top, WIDTH, [(hint, palette.dim) for hint in hints])
    right = EDGE + WIDTH - PAD
    for label, key, metres in sizes:
        pen.text(label, EDGE + PAD, y + _BUTTON / 2, SMALL, palette.dim)
        pen.text(formatting.distance(metres), right - 66, y + _BUTTON / 2, SMALL, align="right")
        pen.button((right - 59, y, 28, _BUTTON), "−", StepWaypoint(key, metres, -1))
        pen.button((right - 28, y, 28, _BUTTON), "+", StepWaypoint(key, metres, 1))
        y += _BUTTON + 3
    for row in buttons:
        each = (WIDTH - 2 * PAD + 3) / len(row)
        for column, label in enumerate(row):
            box = (EDGE + PAD + each * column, y, each - 3, _BUTTON)
            pen.button(box, label, _EDIT_BUTTONS[label], lit=label == "Use")
        y += _BUTTON + 3
    return foot


def _draw_prompt(pen: Pen, top: float, choices: ChartChoices) -> None:
    left, palette = EDGE + WIDTH + 4, pen.palette
    width = min(_LIST_WIDTH, pen.w - left - EDGE)
    letters = int(width / (0.7 * SMALL))  # that surely fit; a path has no spaces to break at
    pieces = (word[at : at + letters] for word in choices.message.split() for at in range(0, len(word), letters))
    lines = wrap_card_lines(pen, [(" ".join(pieces), palette.caution)], width) if choices.message else []
    if choices.file_name.text is not None:
        lines.append((f"{choices.prompt.capitalize()} (.rtz or .gpx), then Enter:", palette.dim))
        lines.append((f"{choices.file_name.text[-letters:]}▏", palette.text))
    if not lines:
        return
    foot = draw_card(pen, left, top, width, lines, None if choices.prompt else ButtonAction.DISMISS_PROMPT)
    if choices.prompt == "replace":
        pen.button((left, foot + 3, 90, _BUTTON), "Replace it", ButtonAction.REPLACE_ROUTE_FILE)
        pen.button((left + 94, foot + 3, 90, _BUTTON), "Keep it", ButtonAction.DISMISS_PROMPT, lit=True)
