"""The water under her keel."""

from collections.abc import Sequence

from render.conning.memory import TREND_S, Memory
from render.drawing.pen import Pen
from render.drawing.theme import LARGE, SMALL, Colour, Palette
from render.situation.situation import Situation
from sim.readings.in_a_sea import clearance_to_heed, running_sea
from sim.readings.published import State

_DEEP = 200.0  # metres; an echo sounder shows no more
_ALARM, _CAUTION = 0.05, 0.1  # of her draught
_WHOLE_METRES_FROM = 99.95


def draw_clearance(pen: Pen, now: Situation, memory: Memory) -> None:
    state, palette, draught = now.state, pen.palette, now.world.ship.model.hull.draught
    pen.face("clearance", lambda pen: pen.panel("UNDER KEEL"))
    colour, top = _colour(palette, clearance_to_heed(state), draught), 58
    is_stranded = state.aground and not running_sea(state)
    if state.least_ukc_m is None or state.least_ukc_m > _DEEP or is_stranded:
        figure = "Deep" if state.ukc_m > _DEEP else "AGROUND" if state.aground else f"{state.ukc_m:.1f} m"
        pen.text(figure, pen.w / 2, 40, LARGE + 2, colour, align="centre", bold=True)
    else:
        top, least = 66, min(state.least_ukc_m, state.ukc_m)
        pen.text("m", pen.w - 10, 14, SMALL, palette.dim, align="right")
        for label, clearance, shade, x, align in (
            ("Now", memory.steadied(state).ukc_m, colour, 8, "left"),
            ("Least, 1 min", least, _colour(palette, least, draught), pen.w - 8, "right"),
        ):
            pen.text(label, x, 31, SMALL - 1, palette.dim, align=align)
            pen.text(_figure(clearance), x, 51, LARGE + 2, shade, align=align, bold=True)
    _draw_trend(pen.within((8, top, pen.w - 16, pen.h - 28 - top)), state, memory.trend, draught)
    pen.text("Squat", 8, pen.h - 14, SMALL, palette.dim)
    pen.text(f"{state.squat_m:.2f} m", pen.w - 8, pen.h - 14, SMALL, align="right")


def _colour(palette: Palette, clearance: float, draught: float) -> Colour:
    if clearance < _ALARM * draught:
        return palette.alarm
    return palette.caution if clearance < _CAUTION * draught else palette.text


def _figure(clearance: float) -> str:
    if clearance > _DEEP:
        return "Deep"
    return f"{clearance:z.{0 if clearance >= _WHOLE_METRES_FROM else 1}f}".replace("-", "−")


def _draw_trend(plot: Pen, state: State, trend: Sequence[tuple[float, float]], draught: float) -> None:
    palette, samples = plot.palette, [*trend, (state.t_s, state.ukc_m)]
    plot.clear(palette.well)
    # In a sea the present one is left out of the scale, which would breathe with it.
    scaled = trend if trend and running_sea(state) else samples
    deepest = min(1.3 * max(0.2 * draught, *(clearance for _, clearance in scaled)), _DEEP)
    bed = [(plot.w * (1 + (time - state.t_s) / TREND_S), plot.h * clearance / deepest) for time, clearance in samples]
    plot.fill([*bed, (plot.w, plot.h), (bed[0][0], plot.h)], palette.caution, 0.35)
    plot.line(bed, palette.caution, 1.5)
    plot.line([(0, 1), (plot.w, 1)], palette.actual, 2)
