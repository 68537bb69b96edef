"""The large radar's left-hand panel: own ship's figures, and every control."""

from collections.abc import Sequence

from render.drawing.pen import Pen
from render.drawing.sides import bearing, sided
from render.drawing.theme import LARGE, SMALL
from render.situation.radar_settings import DIALS, INDEX_LINES, MARKERS, ORIENTATIONS, RANGES, RadarSettings
from render.situation.radar_tools import MOST_MILES, Dial, IndexLine
from render.situation.situation import Situation
from sim.base.units import KNOT

OWN_HEIGHT = 108
_EDGE, _ROW, _BUTTON, _LABEL, _STEP = 10, 29, 25, 92, 28
_DRAG_HINTS = {"Guard": "Drag from corner to corner", "Trial": "Drag toward the course"}

Button = tuple[str, str, bool]
"""Its label, its command, and whether it is lit."""


def own_figures(now: Situation) -> tuple[tuple[str, str], ...]:
    state = now.state
    return (
        ("Heading", bearing(state.heading_deg + now.compass_error_deg, 1)),
        ("Log, kn", f"{round(state.u_ms / KNOT, 1) + 0:.1f}"),
        ("Turn, °/min", sided(state.rot_deg_min)),
        ("COG", bearing(now.course_deg) if now.speed_kn >= 0.1 else "–"),
        ("SOG, kn", f"{now.speed_kn:.1f}"),
        ("Rudder", sided(state.rudder_deg, unit="°")),
    )


def draw_own_figures(pen: Pen, figures: Sequence[tuple[str, str]]) -> None:
    pen.panel()
    for index, (label, figure) in enumerate(figures):
        x, y = _EDGE + (pen.w - _EDGE) / 3 * (index % 3), 15 + 50 * (index // 3)
        pen.text(label, x, y, SMALL, pen.palette.dim)
        pen.text(figure, x, y + 22, LARGE, bold=index < 2)


def draw_buttons(pen: Pen, y: float, buttons: Sequence[Button], left: float = _EDGE) -> None:
    width = (pen.w - _EDGE - left + 4) / len(buttons)
    for index, (label, command, lit) in enumerate(buttons):
        pen.button((left + index * width, y, width - 4, _BUTTON), label, command, lit=lit)


class _Rows:
    """Controls, one under another."""

    def __init__(self, pen: Pen, settings: RadarSettings) -> None:
        self.pen, self.settings, self.y = pen, settings, 2.0

    def heading(self, words: str, aside: str = "") -> None:
        self.pen.text(words, _EDGE, self.y + 13, SMALL, self.pen.palette.text, bold=True)
        if aside:
            self.pen.text(aside, self.pen.w - _EDGE, self.y + 13, SMALL, self.pen.palette.dim, align="right")
        self.y += 26

    def buttons(self, *buttons: Button, label: str = "") -> None:
        if label:
            self.pen.text(label, _EDGE, self.y + _BUTTON / 2, SMALL, self.pen.palette.dim)
        draw_buttons(self.pen, self.y, buttons, _EDGE + _LABEL if label else _EDGE)
        self.y += _ROW

    def switch(self, label: str, name: str) -> Button:
        return label, f"scope switch {name}", getattr(self.settings, name)

    def motion(self, name: str) -> None:
        is_true = getattr(self.settings, name)
        choices = (
            ("True", f"scope choose {name} true", is_true),
            ("Relative", f"scope choose {name} false", not is_true),
        )
        draw_buttons(self.pen, self.y, choices, _EDGE + _LABEL)
        self.y += _ROW

    def dial(self, dial: Dial, value: float, words: str = "") -> None:
        """One that is in miles slides over the range that is shown."""
        pen, y, left = self.pen, self.y, _EDGE + _LABEL
        shrink = RANGES[self.settings.scale] / MOST_MILES if dial.high == MOST_MILES else 1
        low, span = dial.low * shrink, (dial.high - dial.low) * shrink
        x, width = left + _STEP + 3, pen.w - _EDGE - left - 2 * _STEP - 6
        pen.text(dial.label, _EDGE, y + _BUTTON / 2, SMALL, pen.palette.dim)
        pen.button((left, y, _STEP, _BUTTON), "−", f"scope step {dial.field} -1")
        pen.button((pen.w - _EDGE - _STEP, y, _STEP, _BUTTON), "+", f"scope step {dial.field} 1")
        pen.block((x, y, width, _BUTTON), pen.palette.well)
        pen.block((x, y + _BUTTON - 3, max(width * min((value - low) / span, 1), 2), 3), pen.palette.actual)
        pen.text(words or dial.form.format(value), x + width / 2, y + _BUTTON / 2 - 1, SMALL + 1, align="centre")
        pen.hotspot((x, y, width, _BUTTON), lambda at, _: f"scope set {dial.field} {low + at * span:.3f}", drags=True)
        self.y += _ROW

    def setting(self, name: str, at_nought: str = "") -> None:
        value = getattr(self.settings, name)
        self.dial(DIALS[name], value, "" if value else at_nought)


def draw_controls(pen: Pen, settings: RadarSettings) -> None:
    pen.panel()
    rows = _Rows(pen, settings)
    rows.heading("Picture")
    rows.buttons(
        ("Shorter", "zoom_in", False), ("Longer", "zoom_out", False), label=f"Range {RANGES[settings.scale]:g} M"
    )
    rows.buttons(*((f"{up.title()} up", f"scope up {up}", up == settings.orientation) for up in ORIENTATIONS))
    rows.buttons(
        ("Off centre", "centre", bool(settings.off_centre)), rows.switch("Rings", "rings"),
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
    rows.heading("Tools", _DRAG_HINTS.get(settings.in_hand, "Drag on the picture to place it"))
    for names in ((*MARKERS, "Guard", "Trial"), INDEX_LINES):
        rows.buttons(
            *(
                (f"{'● ' if settings.tools[name].shown else ''}{name}", f"scope tool {name}", name == settings.in_hand)
                for name in names
            )
        )
    for dial in tool.dials:
        words = tool.offset_words if isinstance(tool, IndexLine) and dial.field == "miles" else ""
        rows.dial(dial, getattr(tool, dial.field), words)
    rows.buttons((f"Switch {settings.in_hand} {'off' if tool.shown else 'on'}", "radar_show_tool", False))
