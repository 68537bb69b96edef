"""This module lays out the desk, and draws its table of ships: each one's orders, what she does and how she stands."""

import math
from collections.abc import Callable, Sequence

from controls.commands import SelectAtDesk
from render.conning import display as conning
from render.conning.surroundings import DEEPEST_SOUNDING
from render.desk import controls
from render.drawing.pen import Pen
from render.drawing.theme import SMALL, Colour, bearing_text, side_text
from render.panels.alarms import SHALLOW, faults_of
from render.panels.bell_book import draw_bell_book
from render.situation.situation import Situation
from render.situation.viewing import DeskChoices, Viewing
from sim.base.units import KNOT
from sim.orders import LEVER
from sim.orders.crew.vessel import names_of
from sim.readings.published import EngineReading, State
from sim.readings.sea import clearance_for_alarm, running_sea
from sim.ship.model import Ship

MOST_ROWS = 5
_TOP, _PITCH = 26, 22
# Each heading, with its left edge as a share of the width.
_COLUMNS = {
    "SHIP": 0.01, "HEADING": 0.15, "SPEED": 0.22, "TELEGRAPH": 0.285, "RPM": 0.46, "HELM OR DRIVES": 0.55,
    "UNDER KEEL": 0.70, "SCORE": 0.79, "FAILURES": 0.845,
}  # fmt: skip

_GAP = 4


def height_for(count: int) -> int:
    """Return the height of the table for so many ships."""
    return _TOP + _PITCH * min(count, MOST_ROWS) + 6


def draw_ships(pen: Pen, now: Situation, fleet: Sequence[State], chosen: int, choices: DeskChoices) -> None:
    """Draw the table. A click on a row chooses that ship for failures."""
    pen.panel()
    edges = [share * pen.w for share in (*_COLUMNS.values(), 1.0)]
    for heading, x in zip(_COLUMNS, edges, strict=False):
        pen.text(heading, x, 14, SMALL - 1, pen.palette.dim)
    pages = math.ceil(len(fleet) / MOST_ROWS)
    page, names = choices.page % pages, names_of(now.world.ships[0], now.world.setting)
    if pages > 1:
        pen.button((pen.w - 72, 3, 66, 20), f"{page + 1}/{pages} ▶", SelectAtDesk("page", page + 1))
    for row, state in enumerate(fleet[page * MOST_ROWS :][:MOST_ROWS]):
        box = (4, _TOP + _PITCH * row, pen.w - 8, _PITCH)
        if state.vessel == chosen and len(fleet) > 1:
            pen.block(box, pen.palette.line, 4)
        pen.hotspot(box, lambda *_, vessel=state.vessel: SelectAtDesk("vessel", vessel))  # type: ignore[misc]
        cells = _cells(pen, now, state, names[state.vessel])
        for (text, colour), left, right in zip(cells, edges, edges[1:], strict=False):
            if text:
                pen.text(text, left, box[1] + _PITCH / 2, SMALL, colour, most=right - left - 8)


def _cells(pen: Pen, now: Situation, state: State, name: str) -> list[tuple[str, Colour]]:
    palette, ship, scores = pen.palette, now.world.ships[state.vessel], now.status.scores
    is_shallow = state.aground or clearance_for_alarm(state) < SHALLOW * ship.hull.draught
    speed = math.copysign(math.hypot(state.ground_u_ms, state.ground_v_ms), state.ground_u_ms) / KNOT
    faults = faults_of(state)
    return [
        (name, palette.text),
        (bearing_text(state.heading_deg), palette.text),
        (f"{round(speed, 1) + 0.0:.1f} kn".replace("-", "−"), palette.text),
        (_telegraph_text(state), palette.order),
        (" / ".join(f"{round(engine.rpm)}".replace("-", "−") for engine in state.engines) or "–", palette.actual),
        (_helm_text(ship, state), palette.actual),
        (_clearance_text(state), palette.alarm if is_shallow else palette.text),
        (str(scores[state.vessel]) if state.vessel < len(scores) else "–", palette.text),
        (f"{len(faults)} failures" if len(faults) > 1 else "".join(faults), palette.alarm),
    ]


def _mark_name(engine: EngineReading) -> str:
    return LEVER[engine.telegraph + 4 + engine.sea_speed].capitalize()


def _telegraph_text(state: State) -> str:
    marks = [_mark_name(engine) for engine in state.engines]
    if not marks:
        return f"Sail {state.sail:.0%}"
    if len(set(marks)) == 1:
        return marks[0]
    return " / ".join(marks).replace("Dead slow", "D.S.").replace("ahead", "ahd").replace("astern", "ast")


def _helm_text(ship: Ship, state: State) -> str:
    if ship.has_drives:
        angles = [engine.drive_deg for engine in state.engines if engine.drive_deg is not None]
    else:
        angles = [rudder.angle_deg for rudder in state.rudders] or [state.rudder_deg]
    words = " / ".join(side_text(angle, 0, "°") for angle in angles)
    return words if state.steering_deg is None else f"{words}, for {bearing_text(state.steering_deg)}"


def _clearance_text(state: State) -> str:
    if state.aground:
        return "Aground"
    if (clearance := clearance_for_alarm(state)) > DEEPEST_SOUNDING:
        return "Deep"
    return f"{clearance:.1f} m least" if running_sea(state) else f"{clearance:.1f} m"


def fleet_of(now: Situation) -> list[State]:
    """Return every vessel's state. Until the server has sent them, return only that of the desk's own vessel."""
    return [now.state if state.vessel == now.state.vessel else state for state in now.fleet] or [now.state]


def draw_desk(pen: Pen, now: Situation, viewing: Viewing, draw_plot: Callable[[Pen], object], turn: int) -> Pen:
    """Draw the desk, and return the pen for its chart. The table of ships is drawn afresh when `turn` changes."""
    pen.clear(pen.palette.background)
    fleet, left = fleet_of(now), pen.w - controls.WIDTH - _GAP
    chosen = next((state for state in fleet if state.vessel == viewing.desk.vessel), now.state)
    width, table_height, foot = left - 2 * _GAP, height_for(len(fleet)), pen.h - controls.HEIGHT
    table_top, half = foot - table_height - _GAP, (width - _GAP) / 2

    plot = pen.within((_GAP, 0, width, table_top - _GAP))
    draw_plot(plot)
    pen.within((_GAP, table_top, width, table_height)).layer(
        "ships", lambda pen: draw_ships(pen, now, fleet, chosen.vessel, viewing.desk), turn
    )
    controls.draw_traffic(pen.within((_GAP, foot, half, controls.HEIGHT)), now, viewing.desk)
    draw_bell_book(pen.within((2 * _GAP + half, foot, half, controls.HEIGHT)), now)

    rows = controls.rows_of(now, chosen, marking=viewing.marking)
    height = pen.h - conning.REPEATERS_HEIGHT - _GAP
    pen.within((left, 0, controls.WIDTH, height)).layer(
        "controls", lambda pen: controls.draw_controls(pen, now, chosen, rows), rows, chosen.vessel
    )
    conning.draw_repeaters(pen.within((left, height + _GAP, controls.WIDTH, conning.REPEATERS_HEIGHT)), now)
    return plot
