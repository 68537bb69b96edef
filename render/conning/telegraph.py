"""The telegraph has one lever, or one for each side, with the shaft's answer below. Sails have a panel like it."""

import numpy as np

from controls.commands import OrderText
from controls.levers import telegraph_order
from render.drawing.pen import Pen
from render.drawing.theme import LARGE, SMALL
from render.situation.situation import Situation
from sim.base.units import TONNE_FORCE
from sim.orders.crew.wheelhouse import highest_mark, lever_mark
from sim.readings.published import EngineReading
from sim.ship.model import Ship

_SAIL_MARKS = ("ALL", "75 %", "50 %", "25 %", "FURL")
_SAIL_ORDERS = ("set all sail", "set 75% sail", "set 50% sail", "set 25% sail", "furl all sail")
_SAILS_TOP, _SAILS_PITCH = 36, 42

_MARKS = ("FULL", "HALF", "SLOW", "D. SLOW", "STOP", "D. SLOW", "SLOW", "HALF", "FULL", "FULL SEA")  # from astern
_FULL_ASTERN = -4
_TOP, _HEIGHT = 46, 216
_PLATE_WIDTH = 76


def draw_telegraph(pen: Pen, now: Situation) -> None:
    """Draw the engine telegraph."""
    ship, engines = now.world.ship, now.state.engines
    if not engines:
        pen.panel("ENGINE")
        pen.text("None fitted", pen.w / 2, pen.h / 2, SMALL, pen.palette.dim, align="centre")
        return
    across = sorted(range(len(engines)), key=lambda index: ship.model.propellers[index].y)
    twin = ship.model.propellers[across[0]].y < 0 < ship.model.propellers[across[-1]].y
    levers = [(-1, 22.0, across[0]), (1, pen.w - 22, across[-1])] if twin else [(0, pen.w - 32, 0)]
    labels_x = pen.w / 2 if twin else 52

    def face(pen: Pen) -> None:
        palette = pen.palette
        pen.panel("PORT" if twin else "ENGINE")
        if twin:
            pen.text("STBD", pen.w - 10, 14, SMALL, palette.dim, align="right")
        pen.text("▲ AHEAD", labels_x, _TOP - 12, SMALL, palette.actual, align="centre")
        pen.text("▼ ASTERN", labels_x, _TOP + _HEIGHT + 11, SMALL, palette.caution, align="centre")
        for mark in range(highest_mark(ship), _FULL_ASTERN - 1, -1):
            _draw_plate(pen, ship, mark, labels_x, lit=False)
        for _, x, _ in levers:
            pen.block((x - 5, _TOP + 6, 10, _HEIGHT - 12), palette.inset, 5)

    pen.layer("telegraph", face, (twin, ship.has_sea_speed))
    pen.hotspot((0, _TOP, pen.w, _HEIGHT), lambda _, y: telegraph_order(0, _mark_at(ship, y)), drags=True)
    for side, x, index in levers:
        _draw_lever(pen, ship, engines[index], x, side)
        _draw_shaft_readout(pen, ship, engines[index], pen.w / 2 + side * pen.w / 4, twin)
    marks = {lever_mark(ship, engine.setting) for engine in engines}
    if len(marks) == 1:
        _draw_plate(pen, ship, marks.pop(), labels_x, lit=True)


def _height_of(ship: Ship, mark: float) -> float:
    return _TOP + _HEIGHT * (highest_mark(ship) - mark + 0.5) / len(ship.lever_settings)


def _mark_at(ship: Ship, share_down: float) -> int:
    return max(highest_mark(ship) - int(len(ship.lever_settings) * share_down), _FULL_ASTERN)


def _draw_plate(pen: Pen, ship: Ship, mark: int, x: float, *, lit: bool) -> None:
    palette, y, height = pen.palette, _height_of(ship, mark), _HEIGHT / len(ship.lever_settings) - 2
    unlit = palette.inset if mark else palette.line
    pen.block((x - _PLATE_WIDTH / 2, y - height / 2, _PLATE_WIDTH, height), palette.order if lit else unlit, 3)
    pen.text(_MARKS[mark - _FULL_ASTERN], x, y, SMALL, palette.inset if lit else palette.text, align="centre", bold=lit)


def _draw_lever(pen: Pen, ship: Ship, engine: EngineReading, x: float, side: int) -> None:
    def height_of(setting: float) -> float:
        marks = range(_FULL_ASTERN, highest_mark(ship) + 1)
        return _height_of(ship, float(np.interp(setting, ship.lever_settings, marks)))

    service = ship.description.service.rpm
    answer, stop = height_of(engine.rpm / service * engine.pitch), height_of(0)
    colour = pen.palette.actual if answer < stop else pen.palette.caution
    pen.block((x - 3, min(answer, stop), 6, abs(answer - stop)), colour)
    y = height_of(engine.setting)
    pen.block((x - 14, y - 7, 28, 14), pen.palette.order, 4)
    pen.line([(x - 9, y), (x + 9, y)], pen.palette.inset, 2)
    if side:
        pen.hotspot((x - 18, _TOP, 36, _HEIGHT), lambda _, y: telegraph_order(side, _mark_at(ship, y)), drags=True)


def _draw_shaft_readout(pen: Pen, ship: Ship, engine: EngineReading, x: float, twin: bool) -> None:
    controllable = ship.model.propellers[0].controllable
    value = round(100 * engine.pitch if controllable else engine.rpm)
    colour = pen.palette.caution if value < 0 else pen.palette.text
    figure = f"{value}%" if controllable else f"{value}"
    pen.text(figure.replace("-", "−"), x, pen.h - 38, LARGE - 2 if twin else LARGE, colour, align="centre", bold=True)
    if engine.starting:
        pen.text("starting", x, pen.h - 15, SMALL, pen.palette.caution, align="centre")
    else:
        caption = f"{engine.rpm:.0f} rpm" if controllable else "rpm"
        pen.text(caption, x, pen.h - 15, SMALL, pen.palette.dim, align="centre")


def draw_sails(pen: Pen, now: Situation) -> None:
    """Draw how much sail she carries, and how much has been ordered."""
    state, palette, x = now.state, pen.palette, pen.w - 32

    def height_of(share: float) -> float:
        return _SAILS_TOP + _SAILS_PITCH * (4.5 - 4 * share)

    pen.panel("SAILS")
    for row, mark in enumerate(_SAIL_MARKS):
        is_ordered = state.sail_order == 1 - row / 4
        plate, ink = (palette.order, palette.inset) if is_ordered else (palette.inset, palette.text)
        pen.block((16, _SAILS_TOP + row * _SAILS_PITCH + 6, 72, _SAILS_PITCH - 12), plate, 3)
        pen.text(mark, 52, _SAILS_TOP + (row + 0.5) * _SAILS_PITCH, SMALL, ink, align="centre")
    pen.block((x - 7, height_of(1), 14, 4 * _SAILS_PITCH), palette.inset, 5)
    pen.block((x - 5, height_of(state.sail), 10, 4 * _SAILS_PITCH * state.sail), palette.actual)
    pen.block((x - 14, height_of(state.sail_order) - 3, 28, 6), palette.order, 3)
    pen.hotspot(
        (0, _SAILS_TOP, pen.w, 5 * _SAILS_PITCH), lambda _, y: OrderText(_SAIL_ORDERS[min(int(5 * y), 4)]), drags=True
    )
    drive = state.loads.get("sail", (0.0, 0.0, 0.0))[0] / TONNE_FORCE
    doing = "set"
    if state.sail != state.sail_order:
        doing = "setting" if state.sail < state.sail_order else "furling"
    pen.text(f"{state.sail:.0%}", pen.w / 2, pen.h - 64, LARGE, align="centre", bold=True)
    pen.text(doing, pen.w / 2, pen.h - 41, SMALL, palette.dim if doing == "set" else palette.caution, align="centre")
    words, colour = ("ABACK", palette.alarm) if drive < 0 else (f"Drive {drive:.1f} t", palette.text)
    pen.text(words, pen.w / 2, pen.h - 15, SMALL, colour, align="centre")
