"""What lies over the editor until it is answered: a list to pick from, and a question."""

from collections.abc import Sequence
from functools import partial

import pygame

from render.drawing.pen import Pen
from render.drawing.theme import LARGE, NORMAL
from render.stations.editor.work import Work
from render.stations.widgets import Action, Scroller

ENTER = (pygame.K_RETURN, pygame.K_KP_ENTER)
_ROW, _MOST_ROWS, _MARGINS, _WIDEST = 28, 16, 56, 520

Answer = tuple[str, Action]


def draw_dialog(pen: Pen, width: float, height: float, title: str) -> Pen:
    pen.block((0, 0, pen.w, pen.h), pen.palette.ground, opacity=0.6)
    card = pen.within(((pen.w - width) / 2, (pen.h - height) / 2, width, height))
    card.block((0, 0, width, height), pen.palette.line, 10)
    card.block((1, 1, width - 2, height - 2), pen.palette.panel, 10)
    card.text(title, 28, 36, LARGE, bold=True, most=width - 56)
    return card


def draw_answers(card: Pen, work: Work, answers: Sequence[Answer]) -> None:
    """From the right. The first is the one that Enter gives."""
    x = card.w - 18
    for index, (label, action) in enumerate(answers):
        x -= (width := card.measure(label) + 36) + 10
        work.mouse.button(card, (x, card.h - 56, width, 34), label, action, lit=index == 0, size=NORMAL)


class Picker:
    """It drops from `under`, which is in pixels."""

    def __init__(self, work: Work, under: pygame.Rect, answers: Sequence[Answer], current: int = -1) -> None:
        self._work, self._under, self._answers, self._row = work, under, answers, current
        self._scroller, self._has_moved = Scroller(), True

    def _close(self, action: Action = lambda: None) -> None:
        self._work.overlay = None
        action()

    def handle(self, event: pygame.event.Event) -> None:
        if event.type != pygame.KEYDOWN:
            return
        if event.key in (pygame.K_UP, pygame.K_DOWN):
            self._row = (self._row + 1 if event.key == pygame.K_DOWN else max(self._row, 0) - 1) % len(self._answers)
            self._has_moved = True
        elif event.key in ENTER and self._row >= 0:
            self._close(self._answers[self._row][1])
        elif event.key == pygame.K_ESCAPE:
            self._close()

    def draw(self, pen: Pen) -> None:
        mouse, palette, under = self._work.mouse, pen.palette, self._under
        mouse.spot(pen, (0, 0, pen.w, pen.h), self._close)
        longest = pen.measure(max((label for label, _ in self._answers), key=len)) + _MARGINS
        width = max(under.width / pen.scale, min(longest, _WIDEST))
        height = _ROW * min(len(self._answers), _MOST_ROWS) + 8
        x, y = min(under.left / pen.scale, pen.w - width - 4), under.bottom / pen.scale + 2
        y = y if y + height < pen.h else max(under.top / pen.scale - height - 2, 0)
        pen.block((x, y, width, height), palette.dim, 6)
        pen.block((x + 1, y + 1, width - 2, height - 2), palette.ground, 6)
        inner = pen.within((x + 4, y + 4, width - 8, height - 8))
        reveal = (_ROW * self._row, _ROW * (self._row + 1)) if self._has_moved else None
        self._has_moved = False
        with self._scroller.showing(inner, mouse, _ROW * len(self._answers) - 1, reveal) as top:
            for row, (label, action) in enumerate(self._answers):
                box = (0, top + _ROW * row, inner.w, _ROW)
                if mouse.spot(inner, box, partial(self._close, action)):
                    inner.block(box, palette.line, 4)
                colour = palette.order if row == self._row else None
                inner.text(label, 8, box[1] + _ROW / 2, colour=colour, most=inner.w - 22)


class Question:
    """Escape leaves it unanswered, as its Cancel does."""

    def __init__(
        self, work: Work, title: str, text: str, answers: Sequence[Answer], *, cancel_first: bool = False
    ) -> None:
        self._work, self._title, self._text, self._under = work, title, text, work.overlay
        own: list[Answer] = [(label, partial(self._answer, action)) for label, action in answers]
        self._answers = [("Cancel", self._cancel), *own] if cancel_first else [*own, ("Cancel", self._cancel)]

    def _answer(self, action: Action) -> None:
        self._work.overlay = None
        action()

    def _cancel(self) -> None:
        self._work.overlay = self._under

    def handle(self, event: pygame.event.Event) -> None:
        if event.type == pygame.KEYDOWN and event.key in ENTER:
            self._answers[0][1]()
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            self._cancel()

    def draw(self, pen: Pen) -> None:
        lines = pen.wrap(self._text, 584)[:12]
        card = draw_dialog(pen, 640, 150 + 22 * len(lines), self._title)
        for row, line in enumerate(lines):
            card.text(line, 28, 78 + 22 * row, most=584)
        draw_answers(card, self._work, self._answers)
