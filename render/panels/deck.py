"""The deck panel shows how the tugs, lines and anchors stand, and has buttons to order them."""

import math
from collections.abc import Sequence

from controls.actions import Action
from controls.commands import Command, OrderText
from controls.deck import can_be_let_go, tug_order
from render.drawing.pen import Pen, polar
from render.drawing.theme import NORMAL, SMALL, Colour, Palette, bearing_text
from render.situation.others import force_to_deg
from render.situation.situation import Situation
from sim.physics.couplings.towline import LONGEST
from sim.readings.published import AnchorReading, TugReading
from sim.ship.tackle import LINES

_TUG_ROW, _MASTER_HEIGHT = 46, 150
# These are shares of the load that parts a line. A tug's bollard pull is no cause for alarm.
_LINE_CAUTION, _TOWLINE_CAUTION, _STRAIN_ALARM = 0.3, 0.4, 0.55
_WARNINGS = ("no room", "too fast", "by hand")
_DIAL = 19
_LEAST_LOAD = 0.5  # tonnes
_WINCH_STEPS = (-20, -5, 5, 20)  # metres

WIDTH = 340
_ROW, _GEAR_ROWS = 23, 9
_LINE_LABELS = ("Head", "Fwd breast", "Fwd spring", "Aft spring", "Aft breast", "Stern")


def deck_height(now: Situation) -> float:
    """Return the height that the panel needs."""
    return 12 + _towage_height(now) + (_ROW * _GEAR_ROWS if _shows_gear(now) else 0)


def _towage_height(now: Situation) -> float:
    return _MASTER_HEIGHT if now.own_tug else _TUG_ROW * len(now.tugs_at_call)


def _shows_gear(now: Situation) -> bool:
    """Return whether to show lines and anchors. A working tug seldom needs hers, and her master needs the view."""
    return not now.own_tug or bool(now.state.lines or now.state.anchors)


def draw_deck(pen: Pen, now: Situation) -> None:
    """Draw the panel."""
    pen.clear(pen.palette.panel)
    pen.hotspot((0, 0, pen.w, pen.h), lambda *_: None)
    if now.own_tug:
        _draw_master(pen.within((8, 6, pen.w - 16, _MASTER_HEIGHT)), now, now.own_tug)
    for index, tug in enumerate(now.tugs_at_call):
        _draw_tug(pen.within((8, 6 + _TUG_ROW * index, pen.w - 16, _TUG_ROW)), tug, now.state.heading_deg)
    if _shows_gear(now):
        _draw_lines_and_anchors(pen, now)


def _draw_lines_and_anchors(pen: Pen, now: Situation) -> None:
    state, palette = now.state, pen.palette
    rows: list[tuple[str, str, Colour, Sequence[tuple[str, Command, bool]]]] = []
    for name, short in (("all lines", "All lines"), *zip(LINES, _LINE_LABELS, strict=True)):
        line = next((line for line in state.lines if line.name == name), None)
        colour = _strain_colour(palette, line.strain if line else 0.0)
        doing, load = (line.doing, f"{line.load_t:.0f} t") if line else ("", "")
        if doing in ("going ashore", "coming in"):
            load = "…"
        verbs = (
            ("Fast", "make fast", "held"),
            ("Heave", "heave", "heaving"),
            ("Check", "check", "checked") if doing == "checked" else ("Slack", "slack", "slack"),
            ("Off", "let go", "-"),
        )
        rows.append(
            (short, load, colour, [(label, OrderText(f"{verb} {name}"), doing == lit) for label, verb, lit in verbs])
        )
    for side, short in (("port", "P anchor"), ("starboard", "S anchor")):
        anchor = next((anchor for anchor in state.anchors if anchor.side == side), None)
        doing = anchor.doing if anchor else ""
        let_go = Action.PORT_ANCHOR if side == "port" else Action.STARBOARD_ANCHOR
        buttons: Sequence[tuple[str, Command, bool]] = [
            ("Drop" if can_be_let_go(anchor) else "Veer", let_go, doing in ("running out", "walking out")),
            ("Heave", OrderText(f"heave {side} anchor"), doing == "heaving"),
            ("Hold", OrderText(f"hold {side} anchor"), doing == "holding"),
        ]
        in_trouble = anchor and (doing in ("dragging", "lost") or anchor.brake != "sound")
        colour = palette.alarm if in_trouble else palette.text
        rows.append((short, _cable_words(anchor) if anchor else "", colour, [] if doing == "lost" else buttons))
    for index, (label, load, colour, buttons) in enumerate(rows):
        y, left = 6 + _towage_height(now) + _ROW * index, pen.w - 6 - 50 * len(buttons)
        pen.text(label, 8, y + _ROW / 2, SMALL, palette.dim)
        if load:
            pen.text(load, left - 5, y + _ROW / 2, SMALL, colour, align="right")
        for column, (caption, command, lit) in enumerate(buttons):
            pen.button((left + 50 * column, y + 1, 48, _ROW - 3), caption, command, lit=lit)


def _cable_words(anchor: AnchorReading) -> str:
    if anchor.doing == "lost":
        return "Lost: cable parted"
    trouble = {"slipping": "slips", "burnt out": "burnt"}.get(anchor.brake)
    return f"{anchor.shackles:.1f} sh {trouble or f'{anchor.load_t:.0f} t'}"


def _draw_tug(pen: Pen, tug: TugReading, heading_deg: float) -> None:
    """Draw a tug's row, as the pilot who orders her sees it."""
    _draw_tug_dial(pen, _DIAL, 22, tug, heading_deg)
    pen = pen.within((2 * _DIAL + 6, 0, pen.w - 2 * _DIAL - 6, pen.h))
    palette, reach, middle = pen.palette, (pen.w - 100) / 2, (pen.w - 68) / 2
    colour = _strain_colour(palette, tug.strain, _TOWLINE_CAUTION)
    right = pen.w - pen.text(_load_words(tug), pen.w, 10, SMALL, colour, align="right") - 8
    is_warning = tug.doing in _WARNINGS
    colour = palette.caution if is_warning else palette.text
    right -= pen.text(tug.doing, right, 10, SMALL, colour, align="right", bold=is_warning) + 6
    pen.text(f"{tug.name.capitalize()} tug".replace("Second", "2nd"), 0, 10, SMALL, palette.dim, most=right)
    pen.text("P", 6, 30, SMALL, palette.port, align="centre")
    pen.text("S", 2 * middle - 6, 30, SMALL, palette.starboard, align="centre")
    pen.block((middle - reach, 23, 2 * reach, 14), palette.inset)
    order = tug.order * tug.side
    colour = palette.starboard if order > 0 else palette.port
    pen.block((middle + min(order, 0) * reach, 23, abs(order) * reach, 14), colour)
    pen.line([(middle + order * reach, 21), (middle + order * reach, 39)], palette.order, 3)
    lever = (middle - reach, 18, 2 * reach, 24)
    pen.hotspot(lever, lambda x, _: tug_order(tug.name, tug.side, round(8 * x - 4) / 4), drags=True)
    caption, verb = ("Let go", "let go") if tug.fast or tug.doing == "making fast" else ("Fast", "make fast")
    pen.button((pen.w - 62, 20, 62, 20), caption, OrderText(f"{tug.name} tug {verb}"))


def _draw_master(pen: Pen, now: Situation, tug: TugReading) -> None:
    """Draw a tug's work as her own master sees it: the pilot's order, her force and her line."""
    palette, colour = pen.palette, _strain_colour(pen.palette, tug.strain, _TOWLINE_CAUTION)
    _draw_tug_dial(pen, pen.w - _DIAL - 2, 22, tug, now.state.heading_deg)
    for y, label in ((11, "Pilot"), (34, "Giving"), (57, "Line")):
        pen.text(label, 0, y, SMALL, palette.dim)
    pen.text(_pilots_order(tug), 54, 11, NORMAL, palette.order, bold=True)
    width = pen.text(_load_words(tug), 54, 34, NORMAL, palette.actual)
    pen.text(tug.doing, 64 + width, 34, SMALL, palette.caution if tug.doing in _WARNINGS else palette.dim)
    words = f"{tug.line_m:.0f} m, {tug.strain:.0%} of breaking load" if tug.fast else "Not fast"
    pen.text(words, 54, 57, NORMAL, colour)
    pen.block((0, 71, pen.w, 8), palette.inset)
    pen.block((0, 71, pen.w * min(tug.strain, 1), 8), colour)
    half, quarter = pen.w / 2, pen.w / 4
    if tug.fast or tug.doing == "making fast":
        pen.button((0, 88, half - 3, 24), "Let go towline", OrderText("let go towline"))
    else:
        pen.button((0, 88, half - 3, 24), "Make fast towline", OrderText("make fast towline"))
    pen.button((half, 88, half - 3, 24), "Automatic master", OrderText("automatic master"), lit=not tug.manned)
    length = now.world.ship.hull.length
    shortest, longest = math.ceil(length / 4), math.floor(LONGEST * length)
    for column, step in enumerate(_WINCH_STEPS if tug.fast else ()):
        metres = min(max(round(tug.line_m) + step, shortest), longest)
        label = f"{'Heave' if step < 0 else 'Veer'} {abs(step)}"
        pen.button((quarter * column, 117, quarter - 3, 24), label, OrderText(f"towline {metres} metres"))


def _draw_tug_dial(pen: Pen, x: float, y: float, tug: TugReading, heading_deg: float) -> None:
    """Draw a head-up dial, with a mark on the rim for the ordered direction and an arrow for her force."""
    pen.disc(x, y, _DIAL, pen.palette.inset)
    pen.fill([(x, y - 10), (x + 3.5, y - 4), (x + 3.5, y + 9), (x - 3.5, y + 9), (x - 3.5, y - 4)], pen.palette.line)
    if tug.vessel and tug.order:
        pen.disc(*polar(x, y, _DIAL - 1, tug.order_to_deg - heading_deg), 3.5, pen.palette.order)
    if tug.load_t >= _LEAST_LOAD:
        pen.arrow((x, y), polar(x, y, _DIAL - 3, force_to_deg(tug) - heading_deg), pen.palette.actual, 2)


def _load_words(tug: TugReading) -> str:
    return f"{tug.load_t:.0f} t to {bearing_text(force_to_deg(tug))}" if tug.load_t >= _LEAST_LOAD else "0 t"


def _pilots_order(tug: TugReading) -> str:
    if not tug.order:
        return "Stop"
    return f"{'Push' if tug.order < 0 else 'Pull'} {abs(tug.order):.0%} to {bearing_text(tug.order_to_deg)}"


def _strain_colour(palette: Palette, strain: float, caution: float = _LINE_CAUTION) -> Colour:
    if strain > _STRAIN_ALARM:
        return palette.alarm
    return palette.caution if strain > caution else palette.text
