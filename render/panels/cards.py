"""The cards lie over the bridge: the briefing, the keys, and the result."""

from collections.abc import Iterable, Mapping, Sequence

from controls.actions import GROUPS, USUAL_KEYS, Action
from controls.bindings import Bindings
from controls.commands import ButtonAction, Command
from render.drawing.pen import Pen
from render.drawing.theme import HUGE, NORMAL, SMALL, TITLE, Colour
from render.panels.bars import draw_key_cap
from render.situation.situation import Situation
from sim.readings.pilot_card import particulars, telegraph_table
from sim.readings.published import Result

_HELP_COLUMNS, _HELP_WIDTH, _HELP_TOP, _HELP_BOTTOM, _HELP_ROW = 4, 378, 82, 800, 20


def draw_card(
    pen: Pen, w: float, h: float, title: str, buttons: Sequence[tuple[str, Command]], colour: Colour | None = None
) -> Pen:
    """Dim the picture and draw a card with a title and buttons over it. Return the pen for the card."""
    pen.block((0, 0, pen.w, pen.h), pen.palette.background, opacity=0.45)
    pen.hotspot((0, 0, pen.w, pen.h), lambda *_: None)
    shown_w, shown_h = min(w, pen.w), min(h, pen.h)
    card = pen.within(((pen.w - shown_w) / 2, (pen.h - shown_h) / 2, shown_w, shown_h)).fit(w, h)
    card.block((0, 0, w, h), pen.palette.line, 10)
    card.block((1, 1, w - 2, h - 2), pen.palette.panel, 10)
    card.text(title, 32, 40, TITLE, colour, bold=True, most=w - 64)
    x = w - 32
    for index, (label, command) in enumerate(buttons):
        x -= (width := card.measure(label) + 32)
        card.button((x, h - 58, width, 36), label, command, lit=index == 0, size=NORMAL)
        x -= 10
    return card


def _draw_sections(pen: Pen, sections: Iterable[tuple[str, Sequence[str], str]]) -> None:
    """Draw sections that each have a heading, paragraphs and a bullet. Long text is set smaller to fit."""
    sections = [section for section in sections if any(section[1])]
    for size in (NORMAL + 1, NORMAL, SMALL):
        rows: list[tuple[float, float, str, str]] = []
        y, pitch = 10.0, size * 1.36
        for heading, paragraphs, bullet in sections:
            rows.append((0, y, heading, "heading"))
            y += 24 if heading else 0
            indent = 18 if bullet else 0
            for paragraph in paragraphs:
                rows.append((0, y, bullet, "bullet"))
                for line in pen.wrap(paragraph, pen.w - indent, size):
                    rows.append((indent, y, line, "text"))
                    y += pitch if line else pitch / 2
                y += 3
            y += 14
        if y - 20 < pen.h:
            break
    for x, y, text, role in rows:
        if text and y < pen.h - 8:
            colour = pen.palette.text if role == "text" else pen.palette.order
            pen.text(text, x, y, SMALL if role == "heading" else size, colour, bold=role == "heading", most=pen.w - x)


def draw_briefing(pen: Pen, now: Situation) -> None:
    """Draw the exercise's briefing beside the ship's pilot card."""
    briefing, status = now.world.briefing, now.status
    starting = status.paused and now.state.tick == 0
    buttons: list[tuple[str, Command]] = [("Start  (any key)" if starting else "Close", Action.CLOSE)]
    if briefing.has_demo:
        buttons.append(("Show me", ButtonAction.SHOW_ME))
    card = draw_card(pen, 1180, 740, briefing.title, buttons)
    sections = [
        ("", [briefing.text], ""),
        ("SEA", [briefing.sea], ""),
        ("OBJECTIVES", [goal.text for goal in status.goals], "▸"),
        ("SCORING", briefing.criteria, "•"),
        ("HINTS", briefing.hints, "•"),
    ]
    _draw_sections(card.within((32, 72, 740, 600)), sections)
    sheet = card.within((800, 72, 348, 594))
    sheet.block((0, 0, sheet.w, sheet.h), pen.palette.inset, 6)
    sheet.text(f"PILOT CARD · {now.world.ship.name}", 16, 22, SMALL, pen.palette.order, bold=True, most=sheet.w - 32)
    speeds = [
        (order, f"{setting}, {speed:.1f} kn" if speed > 0 else setting)
        for order, setting, speed in telegraph_table(now.world.ship)
    ]
    rows = particulars(now.world.ship) + speeds
    pitch = min(23.5, (sheet.h - 68) / (len(rows) - 1))
    for row, (label, value) in enumerate(rows):
        used = sheet.text(label, 16, 52 + pitch * row, SMALL + 1, pen.palette.dim)
        sheet.text(value, sheet.w - 16, 52 + pitch * row, SMALL + 1, align="right", most=sheet.w - 42 - used)


def draw_help(pen: Pen, bindings: Bindings, groups: Mapping[str, Mapping[str, str]] = GROUPS) -> None:
    """Draw every key that is bound, in groups."""
    card = draw_card(pen, 1560, 860, "Keys", [("Close", Action.CLOSE)])
    hint = "A tap moves one step and a held key repeats. Dials and levers also follow the mouse."
    card.text(hint, 32, 820, colour=pen.palette.dim)
    caps, column = bindings.caps(), 0
    ends = [_HELP_TOP] * _HELP_COLUMNS

    def list_keys(heading: str, actions: Mapping[str, str], column: int) -> None:
        x, y = 32 + _HELP_WIDTH * column, ends[column]
        card.text(heading.upper(), x, y, SMALL, pen.palette.order, bold=True)
        for action, what in list(actions.items())[: (_HELP_BOTTOM - y) // _HELP_ROW]:
            y += _HELP_ROW
            draw_key_cap(card, caps[action], x, y)
            card.text(what, x + 84, y, SMALL + 1, most=286)
        ends[column] = y + 30

    for heading, actions in groups.items():
        if bound := {action: what for action, what in actions.items() if action in caps}:
            if ends[column] + _HELP_ROW * len(bound) > _HELP_BOTTOM:
                column = min(column + 1, _HELP_COLUMNS - 1)
            list_keys(heading, bound, column)
    if own := {order: order for order in caps if order not in USUAL_KEYS}:
        list_keys("Your own orders", own, ends.index(min(ends)))


def draw_result(pen: Pen, now: Situation, result: Result, ways_on: Sequence[str]) -> None:
    """Draw the score and the points lost. `ways_on` says which of "debrief", "editor" and "menu" have a button."""
    buttons: list[tuple[str, Command]] = [("Retry", Action.RETRY)]
    if now.world.briefing.has_demo:
        buttons.append(("Show me", ButtonAction.SHOW_ME))
    if now.status.recording:
        buttons.append(("Replay", Action.REPLAY))
        if "debrief" in ways_on:
            buttons.append(("Debrief", ButtonAction.DEBRIEF))
    buttons += [(way.title(), Action.MENU) for way in ("editor", "menu") if way in ways_on]
    buttons += [("Close", Action.CLOSE)]
    colour = pen.palette.good if result.passed else pen.palette.alarm
    height = min(230 + 46 * (len(result.penalties) + len(result.remarks)), 640)
    card = draw_card(pen, 780, height, "Passed" if result.passed else "Not passed", buttons, colour)
    card.text(f"{result.score} / 100", card.w - 32, 40, HUGE, align="right", bold=True)
    lost = [f"{penalty.points}: {penalty.reason}" for penalty in result.penalties]
    sections = [("", [result.summary, *result.remarks], ""), ("POINTS LOST", lost, "−")]
    _draw_sections(card.within((32, 76, card.w - 64, height - 140)), sections)
