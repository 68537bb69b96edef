"""Notices are words laid over the picture: passing news, and the message that there is no ship to show."""

from render.drawing.pen import Pen
from render.drawing.theme import LARGE, NORMAL, TITLE
from render.panels.bell_book import entry_colour
from render.situation.situation import Situation
from sim.base.units import TICKS_PER_SECOND

_SHOWN_TICKS = 14 * TICKS_PER_SECOND


def draw_notices(pen: Pen, now: Situation, refusal: str) -> None:
    """Draw the server's warning, the last refusal of an order, and the latest news from the bell book."""
    lately = now.entries[max(now.past_entry_count - 60, 0) : now.past_entry_count]
    fresh = [entry for entry in lately if now.state.tick - entry.tick < _SHOWN_TICKS * max(now.status.rate, 1)]
    news = [entry for entry in fresh if entry.kind not in ("order", "marker") and not entry.unseen]
    notices = [(now.status.warning, pen.palette.alarm), (refusal, pen.palette.caution)]
    notices += [(entry.text, entry_colour(pen.palette, entry.kind)) for entry in news[-2:]]
    y = 12.0
    for text, colour in (notice for notice in notices if notice[0]):
        lines = pen.wrap(text, min(pen.w - 80, 800), NORMAL + 2)[:4]
        width, height = min(max(pen.measure(line, NORMAL + 2) for line in lines) + 36, pen.w), 24 * len(lines) + 12
        pen.block(((pen.w - width) / 2, y, width, height), pen.palette.inset, opacity=0.88)
        pen.block(((pen.w - width) / 2, y, 5, height), colour)
        for row, line in enumerate(lines):
            pen.text(line, pen.w / 2, y + 18 + 24 * row, NORMAL + 2, align="centre", most=width - 20)
        y += height + 6


def draw_waiting(pen: Pen, headline: str, detail: str, seconds: float, *, alarming: bool = False) -> None:
    """Draw a message over the whole window, with a moving bar to show that the window itself is alive."""
    palette, x, y = pen.palette, pen.w / 2, pen.h / 2
    pen.block((0, 0, pen.w, pen.h), palette.background, opacity=0.85 if alarming else 1)
    pen.text(headline, x, y - 44, TITLE + 6, palette.alarm if alarming else palette.text, align="centre", bold=True)
    pen.block((x - 150, y - 6, 300, 5), palette.line)
    pen.block((x - 150 + 240 * abs(seconds % 2 - 1), y - 6, 60, 5), palette.order)
    for row, line in enumerate(pen.wrap(detail, min(pen.w - 40, 900), LARGE - 2)):
        pen.text(line, x, y + 32 + 26 * row, LARGE - 2, palette.dim, align="centre")
