"""The set-up screen lets the user bind wheels, levers and sticks by moving them."""

from collections.abc import Callable

import pygame

from controls.actions import Action
from controls.axes import AXIS_KINDS
from controls.axis_setup import AxisSetup, describe_axis
from controls.joystick import Joysticks
from controls.layout import key_name
from render.drawing.pen import DrawingSheet, Pen
from render.drawing.theme import NORMAL, SMALL
from render.panels.cards import draw_card
from render.stations.screen import pen_for
from render.stations.widgets import Mouse

_WIDTH, _HEIGHT, _MARGIN = 1180, 810, 32
_TOP, _ROW = 112, 46
_BINDING_X, _GAUGE_X, _GAUGE_WIDTH, _BUTTONS_X = 250, 570, 260, 852
_MOST_DEVICES = 4


class AxisPage:
    """This page is shown alone from the menu, or over a bridge."""

    def __init__(self, joysticks: Joysticks) -> None:
        self.setup, self.leaving = AxisSetup(joysticks), ""
        self._chosen, self._mouse = next(iter(AXIS_KINDS)), Mouse()

    def handle(self, event: pygame.event.Event, sheet: DrawingSheet) -> None:
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            if not self._mouse.handle(event) and sheet.command_at(event.pos) == Action.CLOSE:
                self._leave()
        elif event.type == pygame.KEYDOWN:
            self._press(key_name(event.key))
        else:
            self.setup.handle(event)

    def _press(self, key: str) -> None:
        kinds = list(AXIS_KINDS)
        if key in ("up", "down"):
            self._chosen = kinds[(kinds.index(self._chosen) + (1 if key == "down" else -1)) % len(kinds)]
            self.setup.listen("")
        elif key in ("return", "enter"):
            self._toggle_listening(self._chosen)
        elif key == "space":
            self.setup.reverse(self._chosen)
        elif key in ("delete", "backspace"):
            self.setup.clear(self._chosen)
        elif key == "escape" and self.setup.listening:
            self.setup.listen("")
        elif key == "escape":
            self._leave()

    def _toggle_listening(self, kind: str) -> None:
        self.setup.listen("" if self.setup.listening == kind else kind)

    def _leave(self) -> None:
        self.setup.joysticks.reset_rest_positions()
        self.leaving = "done"

    def draw(self, sheet: DrawingSheet, elapsed: float) -> None:
        pen = pen_for(sheet)
        pen.clear(pen.palette.background)
        self.draw_over(pen)

    def draw_over(self, pen: Pen, caution: str = "") -> None:
        self._mouse.forget()
        card = draw_card(pen, _WIDTH, _HEIGHT, "Wheels, levers and sticks", [("Done", Action.CLOSE)])
        palette, width = pen.palette, _WIDTH - 2 * _MARGIN
        card.text(caution, _WIDTH - _MARGIN, 42, colour=palette.caution, align="right")
        advice = "Put a lever in the middle, press Bind, and move it the way that is asked. The bar then follows it."
        card.text(advice, _MARGIN, 82, colour=palette.dim)
        for row, kind in enumerate(AXIS_KINDS):
            self._draw_row(card.within((_MARGIN, _TOP + _ROW * row, width, _ROW - 4)), kind)
        y = _TOP + _ROW * len(AXIS_KINDS) + 10
        note = "On a ship with drives to port and to starboard, an axis that has two duties works the drive."
        card.text(note, _WIDTH - _MARGIN, _HEIGHT - 76, SMALL, palette.dim, align="right")
        colour = palette.alarm if self.setup.refused else palette.good
        for row, line in enumerate(card.wrap(self.setup.message, width)[:2]):
            card.text(line, _MARGIN, y + 18 * row, colour=colour, most=width)
        self._draw_devices(card.within((_MARGIN, y + 26, width, 124)))
        keys = "↑ ↓ choose    Enter bind    Space reverse    Delete clear    Esc done"
        card.text(keys, _MARGIN, _HEIGHT - 40, colour=palette.dim)

    def _draw_row(self, pen: Pen, name: str) -> None:
        palette, kind, y = pen.palette, AXIS_KINDS[name], pen.h / 2
        axis, position = self.setup.joysticks.axis_of(name), self.setup.joysticks.position(name)
        listening, room = self.setup.listening == name, _GAUGE_X - _BINDING_X - 16
        if name == self._chosen:
            pen.block((0, 0, pen.w, pen.h), palette.order if listening else palette.dim, 6)
        pen.block((1.5, 1.5, pen.w - 3, pen.h - 3), palette.inset, 5)
        pen.text(kind.label, 16, y, NORMAL + 1, bold=True)
        if listening:
            way = "ahead" if kind.fore_and_aft else "to starboard"
            pen.text(f"Move it {way} now…", _BINDING_X, y, colour=palette.order, bold=True)
        elif axis:
            pen.text(describe_axis(axis), _BINDING_X, y, most=room)
        else:
            pen.text("No axis", _BINDING_X, y, colour=palette.dim)
        if position is not None:
            _draw_gauge(pen.within((_GAUGE_X, 0, _GAUGE_WIDTH, pen.h)), position, fore_and_aft=kind.fore_and_aft)
        elif axis:
            pen.text("Not plugged in", _GAUGE_X + _GAUGE_WIDTH / 2, y, colour=palette.caution, align="centre")
        self._draw_button(pen, 0, "Cancel" if listening else "Bind", self._toggle_listening, name)
        if axis:
            self._draw_button(pen, 1, "Reverse", self.setup.reverse, name)
            self._draw_button(pen, 2, "Clear", self.setup.clear, name)

    def _draw_button(self, pen: Pen, column: int, label: str, method: Callable[[str], None], kind: str) -> None:
        def click() -> None:
            self._chosen = kind
            method(kind)

        box = (_BUTTONS_X + 86 * column, pen.h / 2 - 15, 80, 30)
        pen.button(box, label, None, lit=label == "Cancel")
        self._mouse.spot(pen, box, click)

    def _draw_devices(self, pen: Pen) -> None:
        joysticks, palette = self.setup.joysticks, pen.palette
        pen.text("PLUGGED IN", 0, 12, SMALL, palette.order, bold=True)
        if not joysticks.sticks:
            pen.text("Nothing yet. Plug in a wheel, a lever or a gamepad, and it will show here.", 0, 38)
        for row, stick in enumerate(list(joysticks.sticks.values())[:_MOST_DEVICES]):
            kinds = [k for name, k in AXIS_KINDS.items() if (a := joysticks.axis_of(name)) and stick.has(a)]
            works = list(dict.fromkeys(kind.label.lower().partition(",")[0] for kind in kinds))
            if stick is joysticks.main:
                works.append("buttons and hat")
            pen.text(stick.label, 0, 36 + 22 * row, most=_GAUGE_X - 16)
            duties = ", ".join(works).capitalize() or "Orders nothing until it is bound"
            pen.text(duties, _GAUGE_X, 36 + 22 * row, colour=palette.dim, most=pen.w - _GAUGE_X)


def _draw_gauge(pen: Pen, position: float, *, fore_and_aft: bool) -> None:
    palette, middle, y = pen.palette, pen.w / 2, pen.h / 2 - 13
    low, high = ("Astern", "Ahead") if fore_and_aft else ("Port", "Starboard")
    pen.block((0, y, pen.w, 10), palette.line)
    colour = palette.starboard if position > 0 else palette.port
    pen.block((middle + middle * min(position, 0), y, middle * abs(position), 10), colour)
    pen.block((middle - 1, y - 4, 2, 18), palette.text)
    pen.text(low, 0, y + 21, SMALL, palette.dim)
    pen.text(high, pen.w, y + 21, SMALL, palette.dim, align="right")
