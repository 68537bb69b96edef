"""Tugs, lines and anchors: how they stand, and buttons to order them."""

from controls.deck import tug_order
from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.situation import Situation
from sim.readings.published import AnchorState, TugState
from sim.ship.tackle import LINES

WIDTH = 340
_ROW, _TUG_ROW = 23, 46
_SHORT = ("Head", "Fwd breast", "Fwd spring", "Aft spring", "Aft breast", "Stern")
_HARD, _STRAINED = 0.3, 0.55


def deck_height(now: Situation) -> float:
    return 12 + _TUG_ROW * len(now.state.tugs) + _ROW * 9


def draw_deck(pen: Pen, now: Situation) -> None:
    state, palette = now.state, pen.palette
    pen.clear(palette.panel)
    pen.hotspot((0, 0, pen.w, pen.h), lambda *_: "")
    for index, tug in enumerate(state.tugs):
        _tug(pen.within((8, 6 + _TUG_ROW * index, pen.w - 16, _TUG_ROW)), tug)
    rows = []
    for name, short in (("all lines", "All lines"), *zip(LINES, _SHORT, strict=True)):
        line = next((line for line in state.lines if line.name == name), None)
        colour = (
            palette.alarm
            if line and line.strain > _STRAINED
            else palette.caution
            if line and line.strain > _HARD
            else palette.text
        )
        load = "" if not line else "…" if line.doing == "going ashore" else f"{line.load_t:.0f} t"
        doing = line.doing if line else ""
        verbs = (
            ("Fast", "make fast", "held"),
            ("Heave", "heave", "heaving"),
            ("Slack", "slack", "slack"),
            ("Off", "let go", "-"),
        )
        rows.append((short, load, colour, [(label, f"{verb} {name}", doing == lit) for label, verb, lit in verbs]))
    for side, short in (("port", "P anchor"), ("starboard", "S anchor")):
        anchor = next((anchor for anchor in state.anchors if anchor.side == side), None)
        doing = anchor.doing if anchor else ""
        buttons = [
            ("Veer" if anchor else "Drop", f"{side}_anchor", doing == "running out"),
            ("Heave", f"heave {side} anchor", doing == "heaving"),
            ("Hold", f"hold {side} anchor", doing == "holding"),
        ]
        in_trouble = anchor and (doing in ("dragging", "lost") or anchor.brake != "sound")
        colour = palette.alarm if in_trouble else palette.text
        rows.append((short, _cable_words(anchor) if anchor else "", colour, [] if doing == "lost" else buttons))
    for index, (label, load, colour, buttons) in enumerate(rows):
        y, left = 6 + _TUG_ROW * len(state.tugs) + _ROW * index, pen.w - 6 - 50 * len(buttons)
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


def _tug(pen: Pen, tug: TugState) -> None:
    palette, reach, middle = pen.palette, (pen.w - 110) / 2, (pen.w - 70) / 2
    pen.text(f"{tug.name.capitalize()} tug", 0, 10, SMALL, palette.dim)
    pen.text(f"{tug.doing}, {tug.load_t:.0f} t", pen.w, 10, SMALL, align="right")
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
