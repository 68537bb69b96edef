"""The list of everything in the scenario, with a button to add to each kind."""

from functools import partial

import pygame

from render.drawing.pen import Pen
from render.drawing.theme import NORMAL, SMALL
from render.stations.editor.overlays import Picker
from render.stations.editor.work import Work
from render.stations.widgets import Scroller
from sim.files.document import Place
from sim.link.drafting import Line

_ROW = 28


class OutlinePane:
    def __init__(self, work: Work) -> None:
        self._work, self._scroller = work, Scroller()
        self._shown: Place = ()

    def draw(self, pen: Pen) -> None:
        work, lines = self._work, self._work.draft.outline()
        pen.panel()
        inner, reveal = pen.within((4, 6, pen.w - 6, pen.h - 12)), None
        if work.selected != self._shown:
            row = next((row for row, line in enumerate(lines) if line.place == work.selected), 0)
            reveal, self._shown = (_ROW * row, _ROW * (row + 1)), work.selected
        with self._scroller.showing(inner, work.mouse, _ROW * len(lines), reveal) as top:
            for row, line in enumerate(lines):
                if -_ROW < (y := top + _ROW * row) < inner.h:
                    self._line(inner, line, y)

    def _line(self, pen: Pen, line: Line, y: float) -> None:
        work, palette, box = self._work, pen.palette, (0, y, pen.w - 12, _ROW - 1)
        if line.role == "list":
            pen.block((6, y + 1, pen.w - 22, 1), palette.line)
            pen.text(line.title.upper(), 8, y + 15, SMALL - 1, palette.dim, bold=True)
            button = (pen.w - 70, y + 5, 56, 20)
            work.mouse.button(pen, button, "+ Add", partial(self._offer, line.place, pen.pixels(button)), size=SMALL)
            return
        is_under = work.mouse.spot(pen, box, partial(work.select, line.place))
        if is_under or line.place == work.selected:
            pen.block(box, palette.line if line.place == work.selected else palette.well, 4)
        x, size = (8, NORMAL) if line.role == "page" else (18, SMALL + 1)
        colour = palette.alarm if line.is_wrong else palette.order if line.place == work.selected else None
        pen.text(line.title, x, y + _ROW / 2, size, colour, most=pen.w - x - (36 if line.is_wrong else 16))
        if line.is_wrong:
            pen.text("⚠", pen.w - 18, y + _ROW / 2, size, colour, align="right")

    def _offer(self, place: Place, button: pygame.Rect) -> None:
        work = self._work
        tools = [tool for tool in work.draft.tools() if tool.adds_to == place]
        if len(tools) == 1:
            work.take(tools[0])
        else:
            work.overlay = Picker(work, button, [(tool.name, partial(work.take, tool)) for tool in tools])
