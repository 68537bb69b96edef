"""This module draws the text on the chart: labels that keep out of each other's way, and small dark cards."""

from collections.abc import Sequence

import pygame

from controls.commands import Command
from render.drawing.pen import Pen
from render.drawing.theme import SMALL, Colour

ROW, PAD, EDGE = 18, 8, 6
_FLAG_TOP, _FLAG_FOOT = 36, 78  # clear of the buttons, and of the position

CardLine = tuple[str, Colour]


def wrap_card_lines(pen: Pen, lines: Sequence[CardLine], width: float) -> list[CardLine]:
    return [(part, colour) for text, colour in lines for part in pen.wrap(text, width - 2 * PAD, SMALL)]


def card_height(rows: int) -> float:
    return ROW * rows + PAD


def draw_card(
    pen: Pen,
    x: float,
    y: float,
    width: float,
    lines: Sequence[CardLine],
    command: Command | None = None,
    *,
    lets_clicks_through: bool = False,
) -> float:
    """Draw a card, and return the y of its foot. A click on it gives the command, if any."""
    box = (x, y, width, card_height(len(lines)))
    pen.block(box, pen.palette.panel, 4)
    if not lets_clicks_through:
        pen.hotspot(box, lambda *_: command)
    for row, (text, colour) in enumerate(lines):
        if text:
            pen.text(text, x + PAD, y + PAD / 2 + ROW * (row + 0.5), SMALL, colour, most=width - 2 * PAD + 1)
    return y + box[3]


class ChartLabels:
    """This places the labels of one picture, and remembers the room that they and the symbols have taken."""

    def __init__(self, pen: Pen) -> None:
        self.pen = pen
        self._taken: list[pygame.Rect] = []
        self._words: list[pygame.Rect] = []
        self._cards: list[pygame.Rect] = []

    def reserve(self, x: float, y: float, w: float, h: float) -> None:
        self._taken.append(self.pen.pixels((x, y, w, h)))

    def has_room(self, x: float, y: float, w: float, h: float) -> bool:
        rect = self.pen.pixels((x, y, w, h))
        return self.pen.rect.contains(rect) and rect.collidelist(self._words + self._taken) < 0

    def put(
        self, text: str, x: float, y: float, colour: Colour, align: str = "left", size: float = SMALL,
        *, over: bool = False,
    ) -> bool:  # fmt: skip
        """Draw a label if there is room, and return whether there was. `over` lets it cover symbols, but not text."""
        if not (text and 0 < x < self.pen.w and 0 < y < self.pen.h):
            return False
        width = self.pen.measure(text, size)
        rect = self.pen.pixels((x - width * {"left": 0, "centre": 0.5, "right": 1}[align] - 2, y - 8, width + 4, 16))
        if self.pen.rect.contains(rect) and rect.collidelist(self._words if over else self._words + self._taken) < 0:
            self._words.append(rect)
            self.pen.text(text, x, y, size, colour, align=align)
            return True
        return False

    def flag(self, text: str, x: float, y: float, colour: Colour) -> None:
        """Draw text on a coloured ground beside a place. It is always shown, at the edge if the place is beyond it."""
        pen = self.pen
        width = min(pen.measure(text, SMALL, bold=True) + 12, pen.w - 8)
        left = min(max(x + 14 if x + 14 + width < pen.w else x - 14 - width, 4), pen.w - width - 4)
        box = pen.pixels((left, min(max(y - 10, _FLAG_TOP), pen.h - _FLAG_FOOT), width, 20))
        for taken in self._cards:
            if box.colliderect(taken):
                box.top = taken.bottom + 2
        flag = Pen(pen.sheet, box.clamp(pen.rect), pen.scale, pen.palette)
        flag.block((0, 0, flag.w, flag.h), colour, 4)
        flag.text(text, 6, 10, SMALL, pen.palette.inset, bold=True, most=width - 10)
        self._words.append(box)

    def reserve_card(self, x: float, y: float, w: float, h: float) -> None:
        """Keep labels and flags away from where a card will lie."""
        self._cards.append(self.pen.pixels((x, y, w, h)))
        self._words.append(self._cards[-1])
