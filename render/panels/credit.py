"""Whose map the harbour was made from, which its licence may ask to have in sight."""

import functools

from render.drawing.pen import Pen
from render.drawing.theme import SMALL

WARNING = "Not for navigation"
_SIZE, _LINE, _MARGIN = SMALL - 1, 13.5, 8
_WIDEST = 0.45  # of the strip


@functools.lru_cache(maxsize=4)
def _two_lines(credit: str) -> tuple[str, str]:
    """A short credit has the upper line to itself, and a long one runs on into the warning's."""
    words = credit.split()
    if len(credit) <= 3 * len(WARNING):
        return " ".join(words), WARNING
    words += ["·", WARNING]
    cut = min(range(len(words)), key=lambda cut: abs(len(" ".join(words[:cut])) - len(" ".join(words[cut:]))))
    return " ".join(words[:cut]), " ".join(words[cut:])


def draw_credit(strip: Pen, credit: str) -> Pen:
    """At the right of a strip, with the warning. Gives what is left of the strip."""
    if not credit:
        return strip
    lines = _two_lines(credit)
    width = min(max(strip.measure(line, _SIZE) for line in lines) + 2 * _MARGIN, _WIDEST * strip.w)

    def draw(pen: Pen) -> None:
        pen.clear(pen.palette.ground)
        for row, line in enumerate(lines):
            y = pen.h / 2 + (row - 0.5) * _LINE
            pen.text(line, pen.w - _MARGIN, y, _SIZE, pen.palette.dim, align="right", most=pen.w - _MARGIN)

    strip.within((strip.w - width, 0, width, strip.h)).face("credit", draw, credit, stays=True)
    return strip.within((0, 0, strip.w - width, strip.h))
