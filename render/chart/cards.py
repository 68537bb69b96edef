"""The small dark cards that lie on the chart."""

from collections.abc import Sequence

from render.drawing.pen import Pen
from render.drawing.theme import SMALL, Colour

ROW, PAD, EDGE = 18, 8, 6

Line = tuple[str, Colour]


def wrapped_lines(pen: Pen, lines: Sequence[Line], width: float) -> list[Line]:
    return [(part, colour) for text, colour in lines for part in pen.wrap(text, width - 2 * PAD, SMALL)]


def height_of(rows: int) -> float:
    return ROW * rows + PAD


def draw_card(pen: Pen, x: float, y: float, width: float, lines: Sequence[Line], command: str | None = "") -> float:
    """A click on it gives the command, or with None goes through to the chart. Gives its foot."""
    box = (x, y, width, height_of(len(lines)))
    pen.block(box, pen.palette.panel, 4)
    if command is not None:
        pen.hotspot(box, lambda *_: command)
    for row, (text, colour) in enumerate(lines):
        if text:
            pen.text(text, x + PAD, y + PAD / 2 + ROW * (row + 0.5), SMALL, colour, most=width - 2 * PAD + 1)
    return y + box[3]
