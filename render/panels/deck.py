"""Tugs, lines and anchors: how they stand, and buttons to order them."""

from controls.deck import can_be_let_go
from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.panels.towage import MASTER_HEIGHT, TUG_ROW, draw_master, draw_tug, strain_colour
from render.situation.situation import Situation
from sim.readings.published import AnchorState
from sim.ship.tackle import LINES

WIDTH = 340
_ROW, _GEAR_ROWS = 23, 9
_SHORT = ("Head", "Fwd breast", "Fwd spring", "Aft spring", "Aft breast", "Stern")


def deck_height(now: Situation) -> float:
    return 12 + _towage_height(now) + (_ROW * _GEAR_ROWS if _shows_gear(now) else 0)


def _towage_height(now: Situation) -> float:
    return MASTER_HEIGHT if now.own_tug else TUG_ROW * len(now.tugs_at_call)


def _shows_gear(now: Situation) -> bool:
    """A tug in attendance seldom needs hers, and her master needs the view."""
    return not now.own_tug or bool(now.state.lines or now.state.anchors)


def draw_deck(pen: Pen, now: Situation) -> None:
    pen.clear(pen.palette.panel)
    pen.hotspot((0, 0, pen.w, pen.h), lambda *_: "")
    if now.own_tug:
        draw_master(pen.within((8, 6, pen.w - 16, MASTER_HEIGHT)), now, now.own_tug)
    for index, tug in enumerate(now.tugs_at_call):
        draw_tug(pen.within((8, 6 + TUG_ROW * index, pen.w - 16, TUG_ROW)), tug, now.state.heading_deg)
    if _shows_gear(now):
        _gear(pen, now)


def _gear(pen: Pen, now: Situation) -> None:
    state, palette = now.state, pen.palette
    rows = []
    for name, short in (("all lines", "All lines"), *zip(LINES, _SHORT, strict=True)):
        line = next((line for line in state.lines if line.name == name), None)
        colour = strain_colour(palette, line.strain if line else 0.0)
        load = "" if not line else "…" if line.doing in ("going ashore", "coming in") else f"{line.load_t:.0f} t"
        doing = line.doing if line else ""
        verbs = (
            ("Fast", "make fast", "held"),
            ("Heave", "heave", "heaving"),
            ("Check", "check", "checked") if doing == "checked" else ("Slack", "slack", "slack"),
            ("Off", "let go", "-"),
        )
        rows.append((short, load, colour, [(label, f"{verb} {name}", doing == lit) for label, verb, lit in verbs]))
    for side, short in (("port", "P anchor"), ("starboard", "S anchor")):
        anchor = next((anchor for anchor in state.anchors if anchor.side == side), None)
        doing = anchor.doing if anchor else ""
        buttons = [
            ("Drop" if can_be_let_go(anchor) else "Veer", f"{side}_anchor", doing in ("running out", "walking out")),
            ("Heave", f"heave {side} anchor", doing == "heaving"),
            ("Hold", f"hold {side} anchor", doing == "holding"),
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


def _cable_words(anchor: AnchorState) -> str:
    if anchor.doing == "lost":
        return "Lost: cable parted"
    trouble = {"slipping": "slips", "burnt out": "burnt"}.get(anchor.brake)
    return f"{anchor.shackles:.1f} sh {trouble or f'{anchor.load_t:.0f} t'}"
