"""A tug's work: as the pilot orders it, and as her own master is told it."""

import math

from controls.deck import tug_order
from render.drawing.pen import Pen, polar
from render.drawing.sides import bearing
from render.drawing.theme import NORMAL, SMALL, Colour, Palette
from render.situation.others import force_to_deg
from render.situation.situation import Situation
from sim.physics.couplings.towline import LONGEST
from sim.readings.published import TugState

TUG_ROW, MASTER_HEIGHT = 46, 150
_HARD, _HARD_TOW, _STRAINED = 0.3, 0.4, 0.55  # of the load that parts a line; her bollard pull is no cause for alarm
_WARNINGS = ("no room", "too fast", "by hand")
_DIAL = 19
_LEAST_LOAD = 0.5  # tonnes
_WINCH_STEPS = (-20, -5, 5, 20)  # metres


def strain_colour(palette: Palette, strain: float, hard: float = _HARD) -> Colour:
    if strain > _STRAINED:
        return palette.alarm
    return palette.caution if strain > hard else palette.text


def _dial(pen: Pen, x: float, y: float, tug: TugState, heading_deg: float) -> None:
    """Head up: a mark on the rim for the ordered direction, and an arrow for her force."""
    pen.disc(x, y, _DIAL, pen.palette.well)
    pen.fill([(x, y - 10), (x + 3.5, y - 4), (x + 3.5, y + 9), (x - 3.5, y + 9), (x - 3.5, y - 4)], pen.palette.line)
    if tug.vessel and tug.order:
        pen.disc(*polar(x, y, _DIAL - 1, tug.order_to_deg - heading_deg), 3.5, pen.palette.order)
    if tug.load_t >= _LEAST_LOAD:
        pen.arrow((x, y), polar(x, y, _DIAL - 3, force_to_deg(tug) - heading_deg), pen.palette.actual, 2)


def _load_words(tug: TugState) -> str:
    return f"{tug.load_t:.0f} t to {bearing(force_to_deg(tug))}" if tug.load_t >= _LEAST_LOAD else "0 t"


def draw_tug(pen: Pen, tug: TugState, heading_deg: float) -> None:
    _dial(pen, _DIAL, 22, tug, heading_deg)
    pen = pen.within((2 * _DIAL + 6, 0, pen.w - 2 * _DIAL - 6, pen.h))
    palette, reach, middle = pen.palette, (pen.w - 100) / 2, (pen.w - 68) / 2
    right = (
        pen.w
        - pen.text(_load_words(tug), pen.w, 10, SMALL, strain_colour(palette, tug.strain, _HARD_TOW), align="right")
        - 8
    )
    is_warning = tug.doing in _WARNINGS
    colour = palette.caution if is_warning else palette.text
    right -= pen.text(tug.doing, right, 10, SMALL, colour, align="right", bold=is_warning) + 6
    pen.text(f"{tug.name.capitalize()} tug".replace("Second", "2nd"), 0, 10, SMALL, palette.dim, most=right)
    pen.text("P", 6, 30, SMALL, palette.port, align="centre")
    pen.text("S", 2 * middle - 6, 30, SMALL, palette.starboard, align="centre")
    pen.block((middle - reach, 23, 2 * reach, 14), palette.well)
    order = tug.order * tug.side
    pen.block(
        (middle + min(order, 0) * reach, 23, abs(order) * reach, 14), palette.starboard if order > 0 else palette.port
    )
    pen.line([(middle + order * reach, 21), (middle + order * reach, 39)], palette.order, 3)
    pen.hotspot(
        (middle - reach, 18, 2 * reach, 24),
        lambda x, _: tug_order(tug.name, tug.side, round(8 * x - 4) / 4),
        drags=True,
    )
    has_line = tug.fast or tug.doing == "making fast"
    pen.button(
        (pen.w - 62, 20, 62, 20),
        "Let go" if has_line else "Fast",
        f"{tug.name} tug {'let go' if has_line else 'make fast'}",
    )


def pilots_order(tug: TugState) -> str:
    if not tug.order:
        return "Stop"
    return f"{'Push' if tug.order < 0 else 'Pull'} {abs(tug.order):.0%} to {bearing(tug.order_to_deg)}"


def draw_master(pen: Pen, now: Situation, tug: TugState) -> None:
    palette, colour = pen.palette, strain_colour(pen.palette, tug.strain, _HARD_TOW)
    _dial(pen, pen.w - _DIAL - 2, 22, tug, now.state.heading_deg)
    for y, label in ((11, "Pilot"), (34, "Giving"), (57, "Line")):
        pen.text(label, 0, y, SMALL, palette.dim)
    pen.text(pilots_order(tug), 54, 11, NORMAL, palette.order, bold=True)
    width = pen.text(_load_words(tug), 54, 34, NORMAL, palette.actual)
    pen.text(tug.doing, 64 + width, 34, SMALL, palette.caution if tug.doing in _WARNINGS else palette.dim)
    words = f"{tug.line_m:.0f} m, {tug.strain:.0%} of breaking load" if tug.fast else "Not fast"
    pen.text(words, 54, 57, NORMAL, colour)
    pen.block((0, 71, pen.w, 8), palette.well)
    pen.block((0, 71, pen.w * min(tug.strain, 1), 8), colour)
    half, quarter = pen.w / 2, pen.w / 4
    if tug.fast or tug.doing == "making fast":
        pen.button((0, 88, half - 3, 24), "Let go towline", "let go towline")
    else:
        pen.button((0, 88, half - 3, 24), "Make fast towline", "make fast towline")
    pen.button(
        (half, 88, half - 3, 24),
        "Automatic master",
        "automatic master",
        lit=not tug.manned,
    )
    length = now.world.ship.hull.length
    shortest, longest = math.ceil(length / 4), math.floor(LONGEST * length)
    for column, step in enumerate(_WINCH_STEPS if tug.fast else ()):
        metres = min(max(round(tug.line_m) + step, shortest), longest)
        label = f"{'Heave' if step < 0 else 'Veer'} {abs(step)}"
        pen.button((quarter * column, 117, quarter - 3, 24), label, f"towline {metres} metres")
