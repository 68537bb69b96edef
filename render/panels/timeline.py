"""A replay's time line, with a mark for everything that happened."""

import math

from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.panels.bell_book import entry_colour
from render.situation.situation import Situation
from sim.base.units import TICK, clock


def draw_timeline(pen: Pen, now: Situation) -> None:
    palette, end = pen.palette, max(now.status.end_s, TICK)
    pen.clear(palette.ground)
    pen.button((6, 3, 96, pen.h - 6), "Take over", "take_over", lit=True)
    pen.button((106, 3, 56, pen.h - 6), "−10 s", "skip -10")
    pen.button((166, 3, 56, pen.h - 6), "+10 s", "skip 10")
    pen.text(clock(end), pen.w - 8, pen.h / 2, SMALL, palette.dim, align="right")
    line = pen.within((234, 0, pen.w - 304, pen.h))

    def marks(line: Pen) -> None:
        line.block((0, 9, line.w, 10), palette.line, 3)
        for kind in sorted({entry.kind for entry in now.entries}, key=lambda kind: kind != "order"):
            top, places = (
                (12, 1) if kind == "order" else (3, 2.5),
                {round(e.tick * TICK / end * line.w) for e in now.entries if e.kind == kind},
            )
            strokes = [point for x in places for point in ((x, top[0]), (x, line.h - top[0]), (math.nan, math.nan))]
            line.line(strokes, entry_colour(palette, kind), top[1])

    line.face("time line", marks, len(now.entries), end)
    x = line.w * now.state.t_s / end
    line.block((0, 9, x, 10), palette.actual, opacity=0.4)
    line.disc(min(max(x, 7), line.w - 7), 14, 7, palette.actual)
    line.hotspot((0, 0, line.w, line.h), lambda share, _: f"seek {share * end:.1f}", drags=True)
