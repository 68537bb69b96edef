"""The desk's controls are rows of buttons, each with a label."""

from collections.abc import Callable, Sequence

from controls.commands import Command, OrderText
from render.drawing.pen import Pen
from render.drawing.theme import SMALL

DeskButton = tuple[str, Command | None, bool]
"""A button has a caption, a command, and a flag for being lit. With no command it is greyed out."""
DeskRow = tuple[str, Sequence[DeskButton]]

TOP, PITCH = 28, 27.5
_HEIGHT, _GAP, _LEAST_GAP, _MARGIN = 24, 4, 2.5, 10


def step_buttons(steps: Sequence[float], unit: str, order: Callable[[float], str] = lambda _: "") -> list[DeskButton]:
    """Return a button such as "+5 kn" for each step, with the order for it. With none, they are greyed out."""
    return [(f"{step:+}{unit}", OrderText(order(step)), False) for step in steps]


def draw_rows(pen: Pen, rows: Sequence[DeskRow], indent: float) -> None:
    """Draw the rows, closer together if there are too many for the panel."""
    pitch = min(PITCH, (pen.h - TOP) / max(len(rows), 1))
    height = min(_HEIGHT, pitch - _LEAST_GAP)
    for index, (label, buttons) in enumerate(rows):
        y, width = TOP + pitch * index, (pen.w - indent - _MARGIN + _GAP) / max(len(buttons), 2)
        if label:
            pen.text(label, _MARGIN, y + height / 2, SMALL, most=indent - _MARGIN - _GAP)
        for column, (caption, command, lit) in enumerate(buttons):
            box = (indent + width * column, y, width - _GAP, height)
            words = caption.replace("-", "−")
            if command:
                pen.button(box, words, command, lit=lit)
            else:
                pen.block(box, pen.palette.inset, _GAP)
                pen.text(words, box[0] + box[2] / 2, y + height / 2, SMALL, pen.palette.line, align="centre")
