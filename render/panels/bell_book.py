"""The bell book lists every order as it was repeated back, and what has happened, with the newest last."""

from render.drawing.pen import Pen
from render.drawing.theme import SMALL, Colour, Palette
from render.situation.situation import Situation
from sim.base.units import TICK, format_clock
from sim.readings.published import Entry

_LINE = 18


def entry_colour(palette: Palette, kind: str) -> Colour:
    """Return the colour for a kind of entry."""
    return {
        "order": palette.text, "message": palette.actual, "objective": palette.good, "report": palette.dim,
        "contact": palette.caution, "signal": palette.order, "note": palette.actual, "pupil": palette.dim,
        "aids": palette.caution, "route": palette.actual,
    }.get(kind, palette.alarm)  # fmt: skip


def _colour(palette: Palette, entry: Entry) -> Colour:
    is_surprise = entry.unseen and entry.kind not in ("note", "pupil")
    return palette.caution if is_surprise else entry_colour(palette, entry.kind)


def _words(entry: Entry) -> str:
    if entry.kind == "note":
        return f"Note: {entry.text}"
    return f"{entry.text} (unannounced)" if entry.unseen and entry.kind != "pupil" else entry.text


def draw_bell_book(pen: Pen, now: Situation) -> None:
    """Draw the latest entries, as many as fit."""
    count = now.past_entry_count
    room, indent = int((pen.h - 32) / _LINE), 68 if now.state.t_s >= 3600 else 54
    latest = tuple(now.entries[max(count - room, 0) : count])

    def face(pen: Pen) -> None:
        pen.panel("BELL BOOK")
        rows = [
            (format_clock(entry.tick * TICK) if index == 0 else "", line, _colour(pen.palette, entry))
            for entry in latest
            for index, line in enumerate(pen.wrap(_words(entry), pen.w - indent - 8, SMALL)[:room])
        ]
        for row, (time, line, colour) in enumerate(rows[max(len(rows) - room, 0) :]):
            if time:
                pen.text(time, 10, 36 + row * _LINE, SMALL, pen.palette.dim)
            pen.text(line, indent, 36 + row * _LINE, SMALL, colour, most=pen.w - indent - 6)

    pen.layer("bell book", face, latest)
