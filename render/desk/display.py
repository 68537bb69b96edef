"""This module says where each part of the desk stands."""

from collections.abc import Callable

from render.conning import display as conning
from render.desk import controls, ships, traffic
from render.drawing.pen import Pen
from render.panels.bell_book import draw_bell_book
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from sim.readings.published import State

_GAP = 4


def fleet_of(now: Situation) -> list[State]:
    """Return every vessel's state. Until the server has sent them, return only that of the desk's own vessel."""
    return [now.state if state.vessel == now.state.vessel else state for state in now.fleet] or [now.state]


def draw_desk(pen: Pen, now: Situation, viewing: Viewing, draw_plot: Callable[[Pen], object], turn: int) -> Pen:
    """Draw the desk, and return the pen for its chart. The table of ships is drawn afresh when `turn` changes."""
    pen.clear(pen.palette.background)
    fleet, left = fleet_of(now), pen.w - controls.WIDTH - _GAP
    chosen = next((state for state in fleet if state.vessel == viewing.desk.vessel), now.state)
    width, table_height, foot = left - 2 * _GAP, ships.height_for(len(fleet)), pen.h - traffic.HEIGHT
    table_top, half = foot - table_height - _GAP, (width - _GAP) / 2

    plot = pen.within((_GAP, 0, width, table_top - _GAP))
    draw_plot(plot)
    pen.within((_GAP, table_top, width, table_height)).layer(
        "ships", lambda pen: ships.draw_ships(pen, now, fleet, chosen.vessel, viewing.desk), turn
    )
    traffic.draw_traffic(pen.within((_GAP, foot, half, traffic.HEIGHT)), now, viewing.desk)
    draw_bell_book(pen.within((2 * _GAP + half, foot, half, traffic.HEIGHT)), now)

    rows = controls.rows_of(now, chosen, marking=viewing.marking)
    height = pen.h - conning.REPEATERS_HEIGHT - _GAP
    pen.within((left, 0, controls.WIDTH, height)).layer(
        "controls", lambda pen: controls.draw_controls(pen, now, chosen, rows), rows, chosen.vessel
    )
    conning.draw_repeaters(pen.within((left, height + _GAP, controls.WIDTH, conning.REPEATERS_HEIGHT)), now)
    return plot
