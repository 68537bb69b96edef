"""The large radar's two panels are drawn here.

The left has own ship's figures and every control. The right has the alarms, the selected target and the list of all.
"""

from collections.abc import Mapping, Sequence

from controls.actions import Action
from controls.commands import Command, OrientRadar, SelectRadarTool, SelectTarget, SetRadarSwitch, TurnDial
from render.drawing.pen import Pen
from render.drawing.theme import LARGE, NORMAL, SMALL, bearing_text, side_text
from render.radar.alarms import RadarAlarms, is_too_close, passing_of
from render.situation.radar_settings import (
    DIALS,
    INDEX_LINES,
    MARKERS,
    MAX_MILES,
    ORIENTATIONS,
    RANGES,
    Dial,
    IndexLine,
    RadarSettings,
)
from render.situation.situation import Situation
from sim.base.units import KNOT, MILE
from sim.link.messages import AutoAcquire, CancelTarget
from sim.radar.targets import PassingPoint, RadarPlot, Target

OWN_HEIGHT = 108
_EDGE, _ROW, _BUTTON, _LABEL, _STEP = 10, 29, 25, 92, 28
_DRAG_HINTS = {"Guard": "Drag from corner to corner", "Trial": "Drag toward the course"}

_LIST_ROW = 22
_ALARM_ROWS, _DATA_TOP, _BUTTONS_TOP, _LIST_TOP = 3, 116, 318, 366
_COLUMNS = {"Brg": 182, "Range": 236, "CPA": 286, "TCPA": 340}  # their right edges
_STILL_KN = 0.8  # below which a course means nothing
_LONGEST_MIN = 99.9
_Button = tuple[str, Command | None, bool]  # its label, its command, and whether it is lit


def own_figures(now: Situation) -> tuple[tuple[str, str], ...]:
    state = now.state
    return (
        ("Heading", bearing_text(state.heading_deg + now.compass_error_deg, 1)),
        ("Log, kn", f"{round(state.u_ms / KNOT, 1) + 0:.1f}"),
        ("Turn, °/min", side_text(state.rot_deg_min)),
        ("COG", bearing_text(now.course_deg) if now.speed_kn >= 0.1 else "–"),
        ("SOG, kn", f"{now.speed_kn:.1f}"),
        ("Rudder", side_text(state.rudder_deg, unit="°")),
    )


def draw_own_figures(pen: Pen, figures: Sequence[tuple[str, str]]) -> None:
    pen.panel()
    for index, (label, figure) in enumerate(figures):
        x, y = _EDGE + (pen.w - _EDGE) / 3 * (index % 3), 15 + 50 * (index // 3)
        pen.text(label, x, y, SMALL, pen.palette.dim)
        pen.text(figure, x, y + 22, LARGE, bold=index < 2)


def draw_buttons(pen: Pen, y: float, buttons: Sequence[_Button], left: float = _EDGE) -> None:
    width = (pen.w - _EDGE - left + 4) / len(buttons)
    for index, (label, command, lit) in enumerate(buttons):
        pen.button((left + index * width, y, width - 4, _BUTTON), label, command, lit=lit)


class _Rows:
    """This draws controls one under another."""

    def __init__(self, pen: Pen, settings: RadarSettings) -> None:
        self.pen, self.settings, self.y = pen, settings, 2.0

    def heading(self, words: str, aside: str = "") -> None:
        self.pen.text(words, _EDGE, self.y + 13, SMALL, self.pen.palette.text, bold=True)
        if aside:
            self.pen.text(aside, self.pen.w - _EDGE, self.y + 13, SMALL, self.pen.palette.dim, align="right")
        self.y += 26

    def buttons(self, *buttons: _Button, label: str = "") -> None:
        if label:
            self.pen.text(label, _EDGE, self.y + _BUTTON / 2, SMALL, self.pen.palette.dim)
        draw_buttons(self.pen, self.y, buttons, _EDGE + _LABEL if label else _EDGE)
        self.y += _ROW

    def switch(self, label: str, name: str) -> _Button:
        return label, SetRadarSwitch(name), getattr(self.settings, name)

    def motion(self, name: str) -> None:
        is_true = getattr(self.settings, name)
        choices = (
            ("True", SetRadarSwitch(name, on=True), is_true),
            ("Relative", SetRadarSwitch(name, on=False), not is_true),
        )
        draw_buttons(self.pen, self.y, choices, _EDGE + _LABEL)
        self.y += _ROW

    def dial(self, dial: Dial, value: float, words: str = "") -> None:
        """Draw a slider with a button at each end. One that is in miles slides over the range that is shown."""
        pen, y, left = self.pen, self.y, _EDGE + _LABEL
        shrink = RANGES[self.settings.scale] / MAX_MILES if dial.high == MAX_MILES else 1
        low, span = dial.low * shrink, (dial.high - dial.low) * shrink
        x, width = left + _STEP + 3, pen.w - _EDGE - left - 2 * _STEP - 6
        pen.text(dial.label, _EDGE, y + _BUTTON / 2, SMALL, pen.palette.dim)
        pen.button((left, y, _STEP, _BUTTON), "−", TurnDial(dial.field, -1, is_step=True))
        pen.button((pen.w - _EDGE - _STEP, y, _STEP, _BUTTON), "+", TurnDial(dial.field, 1, is_step=True))
        pen.block((x, y, width, _BUTTON), pen.palette.inset)
        pen.block((x, y + _BUTTON - 3, max(width * min((value - low) / span, 1), 2), 3), pen.palette.actual)
        pen.text(words or dial.template.format(value), x + width / 2, y + _BUTTON / 2 - 1, SMALL + 1, align="centre")
        pen.hotspot((x, y, width, _BUTTON), lambda at, _: TurnDial(dial.field, round(low + at * span, 3)), drags=True)
        self.y += _ROW

    def setting(self, name: str, at_nought: str = "") -> None:
        value = getattr(self.settings, name)
        self.dial(DIALS[name], value, "" if value else at_nought)


def draw_controls(pen: Pen, settings: RadarSettings) -> None:
    pen.panel()
    rows = _Rows(pen, settings)
    rows.heading("Picture")
    rows.buttons(
        ("Shorter", Action.ZOOM_IN, False),
        ("Longer", Action.ZOOM_OUT, False),
        label=f"Range {RANGES[settings.scale]:g} M",
    )
    rows.buttons(*((f"{up.title()} up", OrientRadar(up), up == settings.orientation) for up in ORIENTATIONS))
    rows.buttons(
        ("Off centre", Action.CENTRE, bool(settings.off_centre)), rows.switch("Rings", "rings"),
        rows.switch("Auto sea", "automatic_sea"),
    )  # fmt: skip
    for name in ("gain", "sea", "rain"):
        rows.setting(name)
    rows.heading("Targets")
    rows.setting("vector_min", "Off")
    rows.motion("true_vectors")
    rows.setting("trail_min", "Off")
    rows.motion("true_trails")
    rows.buttons(
        rows.switch("Past positions", "past_positions"), rows.switch("AIS", "ais"), rows.switch("Names", "names")
    )
    rows.heading("Alarm")
    rows.setting("cpa_miles", "Off")
    rows.setting("tcpa_min")
    _draw_tools(rows, settings)


def _draw_tools(rows: _Rows, settings: RadarSettings) -> None:
    tool = settings.tool
    rows.heading("Tools", _DRAG_HINTS.get(settings.tool_name, "Drag on the picture to place it"))
    for names in ((*MARKERS, "Guard", "Trial"), INDEX_LINES):
        labels = {name: f"● {name}" if settings.tools[name].shown else name for name in names}
        rows.buttons(*((labels[name], SelectRadarTool(name), name == settings.tool_name) for name in names))
    for dial in tool.dials:
        words = tool.offset_words if isinstance(tool, IndexLine) and dial.field == "miles" else ""
        rows.dial(dial, getattr(tool, dial.field), words)
    rows.buttons((f"Switch {settings.tool_name} {'off' if tool.shown else 'on'}", Action.RADAR_SHOW_TOOL, False))


def _format_minutes(seconds: float) -> str:
    return f"{seconds / 60:.1f}".replace("-", "−") if abs(seconds) < 60 * _LONGEST_MIN else "–"


def passing_figures(passing: PassingPoint | None) -> tuple[str, str]:
    """Return the CPA in miles and the TCPA in minutes, as text."""
    return (f"{passing.distance_m / MILE:.2f}", _format_minutes(passing.time_s)) if passing else ("–", "–")


def motion_figures(target: Target) -> tuple[str, str]:
    if target.status != "tracking":
        return "–", "–"
    return bearing_text(target.course_deg) if target.speed_kn >= _STILL_KN else "–", f"{target.speed_kn:.1f}"


def selected_target(plot: RadarPlot, settings: RadarSettings) -> Target | None:
    return next((target for target in plot.targets if target.number == settings.selected), None)


def sorted_targets(plot: RadarPlot, alarms: RadarAlarms) -> list[Target]:
    """Return the targets with the dangers first, and then the nearest."""
    return sorted(plot.targets, key=lambda target: (not alarms.alarm_for(target.number), target.range_m))


def draw_target_panel(
    pen: Pen, plot: RadarPlot, settings: RadarSettings, alarms: RadarAlarms, on_trial: Mapping[int, PassingPoint]
) -> None:
    """Draw the right-hand panel. `on_trial` tells how each target would pass after the trial manoeuvre, if any."""
    pen.panel()
    _draw_alarms(pen, alarms)
    for y in (_DATA_TOP - 16, _BUTTONS_TOP - 8):
        pen.block((_EDGE, y, pen.w - 2 * _EDGE, 1), pen.palette.line)
    if chosen := selected_target(plot, settings):
        _draw_data(pen, chosen, on_trial.get(chosen.number))
    else:
        pen.text("Click an echo to track it, or a target to read it.", _EDGE, _DATA_TOP, SMALL, pen.palette.dim)
    buttons: list[tuple[str, Command, bool]] = [
        ("Auto acquire", AutoAcquire(on=not plot.automatic), plot.automatic),
        ("Cancel", Action.RADAR_CANCEL, False),
        ("Cancel all", CancelTarget(), False),
    ]
    draw_buttons(pen, _BUTTONS_TOP, buttons)
    _draw_list(pen, plot, settings, alarms, on_trial)


def _draw_alarms(pen: Pen, alarms: RadarAlarms) -> None:
    active, palette = alarms.active, pen.palette
    pen.text(f"Alarms: {len(active)}" if active else "No alarms", _EDGE, 18, SMALL, bold=True)
    if alarms.ringing:
        pen.button((pen.w - _EDGE - 110, 6, 110, 25), "Acknowledge", Action.RADAR_ACKNOWLEDGE, lit=True)
    for row, alarm in enumerate(active[:_ALARM_ROWS]):
        words = f"{'✓' if alarm.acknowledged else '▲'} {alarm.words} {alarm.target.name}"
        pen.text(words, _EDGE, 44 + 20 * row, SMALL + 1, palette.alarm, bold=not alarm.acknowledged, most=pen.w - 20)


def _draw_data(pen: Pen, target: Target, on_trial: PassingPoint | None) -> None:
    palette, (course, speed), (cpa, tcpa) = pen.palette, motion_figures(target), passing_figures(passing_of(target))
    pen.text(f"Target {target.number}  {target.name}", _EDGE, _DATA_TOP, NORMAL, bold=True, most=pen.w - 110)
    pen.text(target.status.title(), pen.w - _EDGE, _DATA_TOP, SMALL, palette.dim, align="right")
    crossing, when = "–", "–"
    if target.status == "tracking" and target.bow_crossing_m is not None and target.bow_crossing_s is not None:
        crossing, when = f"{target.bow_crossing_m / MILE:.2f}".replace("-", "−"), _format_minutes(target.bow_crossing_s)
    pairs = [
        (("Bearing", bearing_text(target.bearing_deg, 1)), ("Range, M", f"{target.range_m / MILE:.2f}")),
        (("Course", course), ("Speed, kn", speed)),
        (("CPA, M", cpa), ("TCPA, min", tcpa)),
        (("BCR, M", crossing), ("BCT, min", when)),
    ]
    if on_trial:
        trial_cpa, trial_tcpa = passing_figures(on_trial)
        pairs.append((("Trial CPA", trial_cpa), ("Trial TCPA", trial_tcpa)))
    for row, pair in enumerate(pairs):
        for column, (label, figure) in enumerate(pair):
            x, y = _EDGE + column * pen.w / 2, _DATA_TOP + 36 + 33 * row
            pen.text(label, x, y, SMALL, palette.dim)
            colour = palette.order if label.startswith("Trial") else palette.text
            pen.text(figure, x + pen.w / 2 - 2 * _EDGE, y, 18, colour, align="right")


def _draw_list(
    pen: Pen, plot: RadarPlot, settings: RadarSettings, alarms: RadarAlarms, on_trial: Mapping[int, PassingPoint]
) -> None:
    palette, room = pen.palette, int((pen.h - _LIST_TOP) / _LIST_ROW) - 2
    title = "Full" if plot.full else "Target"
    pen.text("On trial" if on_trial else title, _EDGE, _LIST_TOP, SMALL, palette.order if on_trial else palette.dim)
    for heading, x in _COLUMNS.items():
        pen.text(heading, x, _LIST_TOP, SMALL, palette.dim, align="right")
    for row, target in enumerate(sorted_targets(plot, alarms)[:room], 1):
        y, passing = _LIST_TOP + _LIST_ROW * row, on_trial.get(target.number) or passing_of(target)
        box = (4, y - _LIST_ROW / 2, pen.w - 8, _LIST_ROW)
        if target.number == settings.selected:
            pen.block(box, palette.line)
        pen.hotspot(box, lambda *_, number=target.number: SelectTarget(number))  # type: ignore[misc]
        is_danger = is_too_close(passing, settings) if on_trial else alarms.alarm_for(target.number)
        usual = palette.text if target.status == "tracking" else palette.dim
        colour = palette.alarm if is_danger else usual
        name = target.name if target.status != "lost" else "Lost"
        pen.text(f"{target.number} {name}", _EDGE, y, SMALL, colour, most=130)
        figures = (bearing_text(target.bearing_deg), f"{target.range_m / MILE:.2f}", *passing_figures(passing))
        for figure, x in zip(figures, _COLUMNS.values(), strict=True):
            pen.text(figure, x, y, SMALL, colour, align="right")
    if len(plot.targets) > room:
        y = _LIST_TOP + _LIST_ROW * (room + 1)
        pen.text(f"and {len(plot.targets) - room} farther off", _EDGE, y, SMALL, palette.dim)
