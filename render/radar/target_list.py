"""The large radar's right-hand panel: its alarms, the chosen target's data, and the list of targets."""

from collections.abc import Mapping

from render.drawing.pen import Pen
from render.drawing.sides import bearing
from render.drawing.theme import NORMAL, SMALL
from render.radar.controls import draw_buttons
from render.radar.watch import Watch, is_too_close, passing_of
from render.situation.radar_settings import RadarSettings
from sim.base.units import MILE
from sim.radar.targets import Passing, Plot, Target

_EDGE, _ROW = 10, 22
_ALARM_ROWS, _DATA_TOP, _BUTTONS_TOP, _LIST_TOP = 3, 116, 318, 366
_COLUMNS = {"Brg": 182, "Range": 236, "CPA": 286, "TCPA": 340}  # their right edges
_STILL_KN = 0.8  # below which a course means nothing
_LONGEST_MIN = 99.9


def minutes(seconds: float) -> str:
    return f"{seconds / 60:.1f}".replace("-", "−") if abs(seconds) < 60 * _LONGEST_MIN else "–"


def passing_figures(passing: Passing | None) -> tuple[str, str]:
    """In miles and minutes."""
    return (f"{passing.distance_m / MILE:.2f}", minutes(passing.time_s)) if passing else ("–", "–")


def motion_figures(target: Target) -> tuple[str, str]:
    if target.status != "tracking":
        return "–", "–"
    return bearing(target.course_deg) if target.speed_kn >= _STILL_KN else "–", f"{target.speed_kn:.1f}"


def chosen_in(plot: Plot, settings: RadarSettings) -> Target | None:
    return next((target for target in plot.targets if target.number == settings.selected), None)


def in_order(plot: Plot, watch: Watch) -> list[Target]:
    """Dangers first, and then the nearest."""
    return sorted(plot.targets, key=lambda target: (not watch.alarm_for(target.number), target.range_m))


def draw_target_panel(
    pen: Pen, plot: Plot, settings: RadarSettings, watch: Watch, tried: Mapping[int, Passing]
) -> None:
    """`tried` is how each target would pass after the trial manoeuvre, if one is shown."""
    pen.panel()
    _draw_alarms(pen, watch)
    for y in (_DATA_TOP - 16, _BUTTONS_TOP - 8):
        pen.block((_EDGE, y, pen.w - 2 * _EDGE, 1), pen.palette.line)
    if chosen := chosen_in(plot, settings):
        _draw_data(pen, chosen, tried.get(chosen.number))
    else:
        pen.text("Click an echo to track it, or a target to read it.", _EDGE, _DATA_TOP, SMALL, pen.palette.dim)
    buttons = [
        ("Auto acquire", f"scope automatic {'off' if plot.automatic else 'on'}", plot.automatic),
        ("Cancel", "radar_cancel", False),
        ("Cancel all", "scope cancel all", False),
    ]
    draw_buttons(pen, _BUTTONS_TOP, buttons)
    _draw_list(pen, plot, settings, watch, tried)


def _draw_alarms(pen: Pen, watch: Watch) -> None:
    alarms, palette = watch.alarms, pen.palette
    pen.text(f"Alarms: {len(alarms)}" if alarms else "No alarms", _EDGE, 18, SMALL, bold=True)
    if watch.ringing:
        pen.button((pen.w - _EDGE - 110, 6, 110, 25), "Acknowledge", "radar_acknowledge", lit=True)
    for row, alarm in enumerate(alarms[:_ALARM_ROWS]):
        words = f"{'✓' if alarm.acknowledged else '▲'} {alarm.words} {alarm.target.name}"
        pen.text(words, _EDGE, 44 + 20 * row, SMALL + 1, palette.alarm, bold=not alarm.acknowledged, most=pen.w - 20)


def _draw_data(pen: Pen, target: Target, tried: Passing | None) -> None:
    palette, (course, speed), (cpa, tcpa) = pen.palette, motion_figures(target), passing_figures(passing_of(target))
    pen.text(f"Target {target.number}  {target.name}", _EDGE, _DATA_TOP, NORMAL, bold=True, most=pen.w - 110)
    pen.text(target.status.title(), pen.w - _EDGE, _DATA_TOP, SMALL, palette.dim, align="right")
    crossing, when = "–", "–"
    if target.status == "tracking" and target.bow_crossing_m is not None and target.bow_crossing_s is not None:
        crossing, when = f"{target.bow_crossing_m / MILE:.2f}".replace("-", "−"), minutes(target.bow_crossing_s)
    pairs = [
        (("Bearing", bearing(target.bearing_deg, 1)), ("Range, M", f"{target.range_m / MILE:.2f}")),
        (("Course", course), ("Speed, kn", speed)),
        (("CPA, M", cpa), ("TCPA, min", tcpa)),
        (("BCR, M", crossing), ("BCT, min", when)),
    ]
    if tried:
        trial_cpa, trial_tcpa = passing_figures(tried)
        pairs.append((("Trial CPA", trial_cpa), ("Trial TCPA", trial_tcpa)))
    for row, pair in enumerate(pairs):
        for column, (label, figure) in enumerate(pair):
            x, y = _EDGE + column * pen.w / 2, _DATA_TOP + 36 + 33 * row
            pen.text(label, x, y, SMALL, palette.dim)
            colour = palette.order if label.startswith("Trial") else palette.text
            pen.text(figure, x + pen.w / 2 - 2 * _EDGE, y, 18, colour, align="right")


def _draw_list(pen: Pen, plot: Plot, settings: RadarSettings, watch: Watch, tried: Mapping[int, Passing]) -> None:
    palette, room = pen.palette, int((pen.h - _LIST_TOP) / _ROW) - 2
    title = "On trial" if tried else "Full" if plot.full else "Target"
    pen.text(title, _EDGE, _LIST_TOP, SMALL, palette.order if tried else palette.dim)
    for heading, x in _COLUMNS.items():
        pen.text(heading, x, _LIST_TOP, SMALL, palette.dim, align="right")
    for row, target in enumerate(in_order(plot, watch)[:room], 1):
        y, passing = _LIST_TOP + _ROW * row, tried.get(target.number) or passing_of(target)
        box = (4, y - _ROW / 2, pen.w - 8, _ROW)
        if target.number == settings.selected:
            pen.block(box, palette.line)
        pen.hotspot(box, lambda *_, number=target.number: f"scope select {number}")  # type: ignore[misc]
        is_danger = is_too_close(passing, settings) if tried else watch.alarm_for(target.number)
        colour = palette.alarm if is_danger else palette.text if target.status == "tracking" else palette.dim
        name = target.name if target.status != "lost" else "Lost"
        pen.text(f"{target.number} {name}", _EDGE, y, SMALL, colour, most=130)
        figures = (bearing(target.bearing_deg), f"{target.range_m / MILE:.2f}", *passing_figures(passing))
        for figure, x in zip(figures, _COLUMNS.values(), strict=True):
            pen.text(figure, x, y, SMALL, colour, align="right")
    if len(plot.targets) > room:
        pen.text(
            f"and {len(plot.targets) - room} farther off", _EDGE, _LIST_TOP + _ROW * (room + 1), SMALL, palette.dim
        )
