"""The wind rose, and the water under her keel."""

from collections.abc import Sequence

from render.conning.sides import bearing, sided
from render.drawing.pen import Pen, arc, polar
from render.drawing.theme import LARGE, SMALL
from render.situation import Situation

TREND_S = 300
_RADIUS = 44
_DEEP = 200.0  # metres; an echo sounder shows no more


def draw_wind(pen: Pen, now: Situation) -> None:
    state, palette, x, y = now.state, pen.palette, pen.w / 2, 28 + _RADIUS

    def face(pen: Pen) -> None:
        pen.panel("WIND")
        pen.text("kn", pen.w - 10, 14, SMALL, palette.dim, align="right")
        pen.disc(x, y, _RADIUS, palette.well)
        for end, colour in ((-180, palette.port), (180, palette.starboard)):
            pen.line(arc(x, y, _RADIUS, 0, end), colour, 2)
        for angle in range(0, 360, 30):
            pen.line([polar(x, y, _RADIUS, angle), polar(x, y, _RADIUS - 6, angle)], palette.dim)
        pen.fill([(x, y - 17), (x + 6, y - 6), (x + 6, y + 16), (x - 6, y + 16), (x - 6, y - 6)], palette.line)
        for row, (label, colour) in enumerate((("True", palette.actual), ("Rel", palette.order), ("Set", palette.dim))):
            pen.text(label, 8, pen.h - 58 + 21 * row, SMALL, colour)

    pen.face("wind", face)
    for knots, angle, colour, width in (
        (state.apparent_wind_kn, state.apparent_wind_deg, palette.order, 2),
        (state.wind_kn, state.wind_from_deg - state.heading_deg, palette.actual, 3.5),
    ):
        if knots > 0.5:
            pen.arrow(polar(x, y, _RADIUS + 3, angle), polar(x, y, 16, angle), colour, width)
    rows = (
        (bearing(state.wind_from_deg), f"{state.wind_kn:.0f}"),
        (sided(state.apparent_wind_deg, 0, "°"), f"{state.apparent_wind_kn:.0f}"),
        (bearing(state.current_to_deg) if state.current_kn >= 0.05 else "–", f"{state.current_kn:.1f}"),
    )
    for row, (direction, speed) in enumerate(rows):
        pen.text(direction, pen.w - 44, pen.h - 58 + 21 * row, SMALL, align="right")
        pen.text(speed, pen.w - 8, pen.h - 58 + 21 * row, SMALL + 1, align="right", bold=True)


def draw_clearance(pen: Pen, now: Situation, trend: Sequence[tuple[float, float]]) -> None:
    """`trend` holds times and clearances."""
    state, palette, draught = now.state, pen.palette, now.world.ship.model.hull.draught
    pen.face("clearance", lambda pen: pen.panel("UNDER KEEL"))
    colour = (
        palette.alarm
        if state.ukc_m < 0.05 * draught
        else palette.caution
        if state.ukc_m < 0.1 * draught
        else palette.text
    )
    figure = "Deep" if state.ukc_m > _DEEP else "AGROUND" if state.aground else f"{state.ukc_m:.1f} m"
    pen.text(figure, pen.w / 2, 40, LARGE + 2, colour, align="centre", bold=True)
    plot = pen.within((8, 58, pen.w - 16, pen.h - 86))
    plot.clear(palette.well)
    samples = [*trend, (state.t_s, state.ukc_m)]
    deepest = min(1.3 * max(0.2 * draught, *(clearance for _, clearance in samples)), _DEEP)
    bed = [(plot.w * (1 + (time - state.t_s) / TREND_S), plot.h * clearance / deepest) for time, clearance in samples]
    plot.fill([*bed, (plot.w, plot.h), (bed[0][0], plot.h)], palette.caution, 0.35)
    plot.line(bed, palette.caution, 1.5)
    plot.line([(0, 1), (plot.w, 1)], palette.actual, 2)
    pen.text("Squat", 8, pen.h - 14, SMALL, palette.dim)
    pen.text(f"{state.squat_m:.2f} m", pen.w - 8, pen.h - 14, SMALL, align="right")
