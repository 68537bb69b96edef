"""These instruments show what is around her: the wind, the current and the sea, and the water under her keel."""

from collections.abc import Sequence

from render.conning.history import TREND_S, MotionHistory
from render.drawing.pen import Pen, arc, polar
from render.drawing.theme import LARGE, SMALL, Colour, Palette, bearing_text, side_text
from render.situation.situation import Situation
from sim.readings.published import SeaReading, State
from sim.readings.sea import clearance_for_alarm, running_sea

DEEPEST_SOUNDING = 200.0  # metres; an echo sounder shows no more
_ALARM, _CAUTION = 0.05, 0.1  # of her draught
_WHOLE_METRES_FROM = 99.95

_WIND_TOP = 28
_WITHOUT_SEA, _WITH_SEA = (44, 136, 21), (37, 115, 16.8)  # the dial's radius, the first row's y, and the rows' pitch
_CRESTS = ((0.9, 26), (0.72, 22), (0.54, 18))  # each one's share of the radius, and the degrees to its ends


def draw_clearance(pen: Pen, now: Situation, history: MotionHistory) -> None:
    """Draw her under-keel clearance, its trend and her squat."""
    state, palette, draught = now.state, pen.palette, now.world.ship.model.hull.draught
    pen.layer("clearance", lambda pen: pen.panel("UNDER KEEL"))
    colour, top = _clearance_colour(palette, clearance_for_alarm(state), draught), 58
    is_stranded = state.aground and not running_sea(state)
    if state.least_ukc_m is None or state.least_ukc_m > DEEPEST_SOUNDING or is_stranded:
        figure = "AGROUND" if state.aground else f"{state.ukc_m:.1f} m"
        if state.ukc_m > DEEPEST_SOUNDING:
            figure = "Deep"
        pen.text(figure, pen.w / 2, 40, LARGE + 2, colour, align="centre", bold=True)
    else:
        top, least = 66, min(state.least_ukc_m, state.ukc_m)
        pen.text("m", pen.w - 10, 14, SMALL, palette.dim, align="right")
        for label, clearance, shade, x, align in (
            ("Now", history.held_state(state).ukc_m, colour, 8, "left"),
            ("Least, 1 min", least, _clearance_colour(palette, least, draught), pen.w - 8, "right"),
        ):
            pen.text(label, x, 31, SMALL - 1, palette.dim, align=align)
            pen.text(_format_clearance(clearance), x, 51, LARGE + 2, shade, align=align, bold=True)
    _draw_trend(pen.within((8, top, pen.w - 16, pen.h - 28 - top)), state, history.trend, draught)
    pen.text("Squat", 8, pen.h - 14, SMALL, palette.dim)
    pen.text(f"{state.squat_m:.2f} m", pen.w - 8, pen.h - 14, SMALL, align="right")


def _clearance_colour(palette: Palette, clearance: float, draught: float) -> Colour:
    if clearance < _ALARM * draught:
        return palette.alarm
    return palette.caution if clearance < _CAUTION * draught else palette.text


def _format_clearance(clearance: float) -> str:
    if clearance > DEEPEST_SOUNDING:
        return "Deep"
    return f"{clearance:z.{0 if clearance >= _WHOLE_METRES_FROM else 1}f}".replace("-", "−")


def _draw_trend(plot: Pen, state: State, trend: Sequence[tuple[float, float]], draught: float) -> None:
    palette, samples = plot.palette, [*trend, (state.t_s, state.ukc_m)]
    plot.clear(palette.inset)
    # In a sea the present clearance is left out of the scale, which would otherwise change with every wave.
    scaled = trend if trend and running_sea(state) else samples
    deepest = min(1.3 * max(0.2 * draught, *(clearance for _, clearance in scaled)), DEEPEST_SOUNDING)
    bed = [(plot.w * (1 + (time - state.t_s) / TREND_S), plot.h * clearance / deepest) for time, clearance in samples]
    plot.fill([*bed, (plot.w, plot.h), (bed[0][0], plot.h)], palette.caution, 0.35)
    plot.line(bed, palette.caution, 1.5)
    plot.line([(0, 1), (plot.w, 1)], palette.actual, 2)


def draw_wind(pen: Pen, now: Situation) -> None:
    """Draw the wind rose with the bow up, and the figures for wind, current and sea below it."""
    state, palette, sea = now.state, pen.palette, running_sea(now.state)
    radius, first_row, pitch = _WITH_SEA if sea else _WITHOUT_SEA
    x, y = pen.w / 2, _WIND_TOP + radius

    def face(pen: Pen) -> None:
        pen.panel("WIND, SEA" if sea else "WIND")
        pen.text("kn", pen.w - 10, 14, SMALL, palette.dim, align="right")
        pen.disc(x, y, radius, palette.inset)
        for end, colour in ((-180, palette.port), (180, palette.starboard)):
            pen.line(arc(x, y, radius, 0, end), colour, 2)
        for angle in range(0, 360, 30):
            pen.line([polar(x, y, radius, angle), polar(x, y, radius - 6, angle)], palette.dim)
        pen.fill([(x, y - 17), (x + 6, y - 6), (x + 6, y + 16), (x - 6, y + 16), (x - 6, y - 6)], palette.line)
        for row, (label, colour) in enumerate((("True", palette.actual), ("Rel", palette.order), ("Set", palette.dim))):
            pen.text(label, 8, first_row + pitch * row, SMALL, colour)

    pen.layer("wind", face, radius)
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
        (bearing_text(state.wind_from_deg), f"{state.wind_kn:.0f}"),
        (side_text(state.apparent_wind_deg, 0, "°"), f"{state.apparent_wind_kn:.0f}"),
        (bearing_text(state.current_to_deg) if state.current_kn >= 0.05 else "–", f"{state.current_kn:.1f}"),
    )
    for row, (direction, speed) in enumerate(rows):
        pen.text(direction, pen.w - 44, first_row + pitch * row, SMALL, align="right")
        pen.text(speed, pen.w - 8, first_row + pitch * row, SMALL + 1, align="right", bold=True)


def _write_sea(pen: Pen, sea: SeaReading, y: float, pitch: float) -> None:
    pen.text("Sea", 8, y, SMALL, pen.palette.index_line)
    pen.text(bearing_text(sea.from_deg), pen.w - 44, y, SMALL, align="right")
    pen.text(f"{sea.felt_m:.1f} m", pen.w - 56, y + pitch, SMALL + 1, align="right", bold=True)
    pen.text(f"{sea.period_s:.0f} s", pen.w - 8, y + pitch, SMALL + 1, align="right", bold=True)
