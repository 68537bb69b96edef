"""This module draws the route's panel: her progress, what is wrong with the route, and the buttons that edit it."""

import math

from controls.commands import ButtonAction, CentreChart, Command, StepWaypoint
from render.chart.labels import EDGE, PAD, ROW, CardLine, card_height, draw_card, wrap_card_lines
from render.chart.route import RouteCheck, RoutePlanner
from render.drawing.pen import Pen
from render.drawing.theme import SMALL, Colour, Palette
from render.situation.chart_choices import ChartChoices, RouteSketch
from render.situation.situation import Situation
from sim.base.units import DEGREE, KNOT, format_clock
from sim.geo import formatting
from sim.navigation.layout import RouteLayout
from sim.navigation.passage import PassagePlan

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
