"""How much sail she carries, and how much has been ordered."""

from render.drawing.pen import Pen
from render.drawing.theme import LARGE, SMALL
from render.situation.situation import Situation
from sim.base.units import TONNE_FORCE

_MARKS = ("ALL", "75 %", "50 %", "25 %", "FURL")
_ORDERS = ("set all sail", "set 75% sail", "set 50% sail", "set 25% sail", "furl all sail")
_TOP, _PITCH = 36, 42


def draw_sails(pen: Pen, now: Situation) -> None:
    state, palette, x = now.state, pen.palette, pen.w - 32

    def height_of(share: float) -> float:
        return _TOP + _PITCH * (4.5 - 4 * share)

    pen.panel("SAILS")
    for row, mark in enumerate(_MARKS):
        ordered = state.sail_order == 1 - row / 4
        pen.block((16, _TOP + row * _PITCH + 6, 72, _PITCH - 12), palette.order if ordered else palette.well, 3)
        pen.text(
            mark, 52, _TOP + (row + 0.5) * _PITCH, SMALL, palette.well if ordered else palette.text, align="centre"
        )
    pen.block((x - 7, height_of(1), 14, 4 * _PITCH), palette.well, 5)
    pen.block((x - 5, height_of(state.sail), 10, 4 * _PITCH * state.sail), palette.actual)
    pen.block((x - 14, height_of(state.sail_order) - 3, 28, 6), palette.order, 3)
    pen.hotspot((0, _TOP, pen.w, 5 * _PITCH), lambda _, y: _ORDERS[min(int(5 * y), 4)], drags=True)
    drive = state.loads.get("sail", (0.0, 0.0, 0.0))[0] / TONNE_FORCE
    doing = "setting" if state.sail < state.sail_order else "furling" if state.sail > state.sail_order else "set"
    pen.text(f"{state.sail:.0%}", pen.w / 2, pen.h - 64, LARGE, align="centre", bold=True)
    pen.text(doing, pen.w / 2, pen.h - 41, SMALL, palette.dim if doing == "set" else palette.caution, align="centre")
    words, colour = ("ABACK", palette.alarm) if drive < 0 else (f"Drive {drive:.1f} t", palette.text)
    pen.text(words, pen.w / 2, pen.h - 15, SMALL, colour, align="centre")
