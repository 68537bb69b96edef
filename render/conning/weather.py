"""The wind rose, with the current and the sea."""

from render.drawing.pen import Pen, arc, polar
from render.drawing.sides import bearing, sided
from render.drawing.theme import SMALL
from render.situation.situation import Situation
from sim.readings.in_a_sea import running_sea
from sim.readings.published import SeaState

_TOP = 28
_ALONE, _WITH_SEA = (44, 136, 21), (37, 115, 16.8)  # the dial's radius, and the first row's place and the rows' pitch
_CRESTS = ((0.9, 26), (0.72, 22), (0.54, 18))  # each one's share of the radius, and the degrees to its ends


def draw_wind(pen: Pen, now: Situation) -> None:
    state, palette, sea = now.state, pen.palette, running_sea(now.state)
    radius, first_row, pitch = _WITH_SEA if sea else _ALONE
    x, y = pen.w / 2, _TOP + radius

    def face(pen: Pen) -> None:
        pen.panel("WIND, SEA" if sea else "WIND")
        pen.text("kn", pen.w - 10, 14, SMALL, palette.dim, align="right")
        pen.disc(x, y, radius, palette.well)
        for end, colour in ((-180, palette.port), (180, palette.starboard)):
            pen.line(arc(x, y, radius, 0, end), colour, 2)
        for angle in range(0, 360, 30):
            pen.line([polar(x, y, radius, angle), polar(x, y, radius - 6, angle)], palette.dim)
        pen.fill([(x, y - 17), (x + 6, y - 6), (x + 6, y + 16), (x - 6, y + 16), (x - 6, y - 6)], palette.line)
        for row, (label, colour) in enumerate((("True", palette.actual), ("Rel", palette.order), ("Set", palette.dim))):
            pen.text(label, 8, first_row + pitch * row, SMALL, colour)

    pen.face("wind", face, radius)
    if sea:
        whence = sea.from_deg - state.heading_deg
        for share, half in _CRESTS:
            pen.line(arc(x, y, share * radius, whence - half, whence + half), palette.index_line, 2)
        _write_sea(pen, sea, first_row + 3 * pitch, pitch)
    for knots, angle, colour, width in (
        (state.apparent_wind_kn, state.apparent_wind_deg, palette.order, 2),
        (state.wind_kn, state.wind_from_deg - state.heading_deg, palette.actual, 3.5),
    ):
        if knots > 0.5:
            pen.arrow(polar(x, y, radius + 3, angle), polar(x, y, 16, angle), colour, width)
    rows = (
        (bearing(state.wind_from_deg), f"{state.wind_kn:.0f}"),
        (sided(state.apparent_wind_deg, 0, "°"), f"{state.apparent_wind_kn:.0f}"),
        (bearing(state.current_to_deg) if state.current_kn >= 0.05 else "–", f"{state.current_kn:.1f}"),
    )
    for row, (direction, speed) in enumerate(rows):
        pen.text(direction, pen.w - 44, first_row + pitch * row, SMALL, align="right")
        pen.text(speed, pen.w - 8, first_row + pitch * row, SMALL + 1, align="right", bold=True)


def _write_sea(pen: Pen, sea: SeaState, y: float, pitch: float) -> None:
    pen.text("Sea", 8, y, SMALL, pen.palette.index_line)
    pen.text(bearing(sea.from_deg), pen.w - 44, y, SMALL, align="right")
    pen.text(f"{sea.felt_m:.1f} m", pen.w - 56, y + pitch, SMALL + 1, align="right", bold=True)
    pen.text(f"{sea.period_s:.0f} s", pen.w - 8, y + pitch, SMALL + 1, align="right", bold=True)
