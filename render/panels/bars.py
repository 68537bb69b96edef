"""The bars lie above and below the views: the top bar, the keys, the map's credit, typed orders and the time line."""

import functools
import math

from controls.actions import Action
from controls.bindings import Bindings
from controls.commands import Skip, StartTyping
from controls.deck import own_tug
from controls.keyboard import MOST_SUGGESTIONS, CommandLine
from controls.steering_gear import has_twin_drives, has_twin_rudders
from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.panels.bell_book import entry_colour
from render.situation.situation import Situation
from sim.base.units import TICK, format_clock
from sim.link.messages import Seek

_WARNING = "Not for navigation"
_CREDIT_SIZE, _CREDIT_LINE, _CREDIT_MARGIN = SMALL - 1, 13.5, 8
_WIDEST_CREDIT = 0.45  # of the strip

_MODES = {"demo": "DEMO", "replay": "REPLAY"}
_BUTTONS = (
    ("Help", Action.HELP, 46), ("Levers", Action.LEVERS, 54), ("Briefing", Action.BRIEFING, 66),
    ("Order…", Action.TYPE, 62), ("Deck", Action.DECK, 48), ("Whistle", Action.WHISTLE, 62), ("◐", Action.PALETTE, 28),
    ("♪", Action.MUTE, 28), ("▶▶", Action.FASTER, 34),
)  # fmt: skip


def draw_top_bar(pen: Pen, now: Situation, *, deck_shown: bool, way_back: str = "") -> None:
    """Draw the exercise's name and next objective, the clock and the buttons."""
    status = now.status
    showing = (format_clock(now.state.t_s), status.rate, status.paused, status.mode, status.goals, deck_shown, way_back)
    names = (now.world.briefing.title, now.world.name)
    pen.layer("top bar", lambda pen: _draw_top_bar(pen, now, deck_shown, way_back), showing, names, stays=True)


def _draw_top_bar(pen: Pen, now: Situation, deck_shown: bool, way_back: str) -> None:
    palette, status, y = pen.palette, now.status, pen.h / 2
    pen.clear(palette.background)
    right = pen.w - 6
    for label, command, width in _BUTTONS:
        right -= width
        pen.button((right, 3, width, pen.h - 6), label, command, lit=command == Action.DECK and deck_shown)
        right -= 4
    pen.text(f"×{status.rate:g}", right - 22, y, align="centre", bold=status.rate != 1)
    pen.button((right - 78, 3, 34, pen.h - 6), "◀◀", Action.SLOWER)
    pen.button((right - 156, 3, 74, pen.h - 6), "Paused" if status.paused else "Pause", Action.PAUSE, lit=status.paused)
    right -= 168 + pen.text(format_clock(now.state.t_s), right - 168, y, 18, align="right", bold=True)
    if status.mode == "demo":
        right -= 94
        pen.button((right, 3, 82, pen.h - 6), "Take over", Action.TAKE_OVER)
    if status.mode in _MODES:
        right -= 14 + pen.text(_MODES[status.mode], right - 14, y, SMALL, palette.order, align="right", bold=True)
    left = 10.0
    if way_back:
        pen.button((4, 3, 70, pen.h - 6), f"◀ {way_back}", Action.MENU)
        left += 74
    left += pen.text(now.world.briefing.title, left, y, bold=True, most=0.3 * right)
    left += 14 + pen.text(now.world.name, left + 14, y, colour=palette.dim, most=0.2 * right)
    todo = [goal.text for goal in status.goals if not goal.met]
    if todo and right - left > 120:
        count = f"{len(status.goals) - len(todo) + 1}/{len(status.goals)}  " if len(status.goals) > 1 else ""
        pen.text(f"▸ {count}{todo[0]}", left + 28, y, colour=palette.order, most=right - left - 44)


def _keys_for_one_side(now: Situation) -> list[tuple[str, tuple[str, ...]]]:
    ship = now.world.ship
    port, starboard = (
        tuple(f"{side}_drive_{way}" for way in ("left", "right", "centre")) for side in ("port", "starboard")
    )
    if has_twin_drives(ship):
        groups = [
            ("Port drive", port), ("Power", (Action.PORT_AHEAD, Action.PORT_ASTERN)),
            ("Stbd drive", starboard), ("Power", (Action.STARBOARD_AHEAD, Action.STARBOARD_ASTERN)),
        ]  # fmt: skip
        if own_tug(now.state):
            groups.append(("Auto", (Action.AUTOMATIC_MASTER,)))
        return groups
    if ship.has_drives:
        return [("Drive", port)]
    return [("Port rudder", port), ("Stbd rudder", starboard)] if has_twin_rudders(ship) else []


def draw_key_strip(pen: Pen, now: Situation, bindings: Bindings) -> None:
    """Draw the most useful keys for this ship, as many as fit."""
    ends = {"bow" if tunnel.x >= 0 else "stern" for tunnel in now.world.ship.model.thrusters}
    thrusters = [
        (f"{end.capitalize()} thrust", (f"{end}_port", f"{end}_stop", f"{end}_starboard"))
        for end in ("bow", "stern")
        if end in ends
    ]
    alone, spare = _keys_for_one_side(now), []
    if not now.world.ship.has_drives:  # a split rudder is seldom wanted, so it has what room is left
        alone, spare = [], alone
    groups = [
        ("Helm", (Action.HELM_PORT, Action.HELM_STARBOARD)), ("Midships", (Action.MIDSHIPS,)),
        ("Telegraph", (Action.AHEAD, Action.ASTERN)), ("Stop", (Action.STOP_ENGINE,)), *alone, *thrusters,
        ("Type an order", (Action.TYPE,)), ("All keys", (Action.HELP,)), *spare,
        ("Look", (Action.LOOK_LEFT, Action.LOOK_RIGHT)), ("View", (Action.STAND,)), ("Radar", (Action.RADAR,)),
        ("Zoom", (Action.ZOOM_IN, Action.ZOOM_OUT)), ("Pause", (Action.PAUSE,)),
        ("Time", (Action.SLOWER, Action.FASTER)),
    ]  # fmt: skip
    printed = bindings.caps()
    caps = tuple((label, tuple(printed.get(action, "") for action in actions)) for label, actions in groups)

    def face(pen: Pen) -> None:
        pen.clear(pen.palette.background)
        x, y, end = 8.0, pen.h / 2, pen.w
        if not now.world.harbour.about.credit:  # a credit has the warning under it
            end -= 20 + pen.text(_WARNING, pen.w - 8, y, SMALL, pen.palette.dim, align="right")
        for label, keys in caps:
            if x + sum(pen.measure(word, SMALL) + 15 for word in (label, *keys)) > end:
                break
            for key in filter(None, keys):
                x += draw_key_cap(pen, key, x, y) + 3
            x += pen.text(label, x + 2, y, SMALL, pen.palette.dim) + 16

    pen.layer("key caps", face, caps)


def draw_key_cap(pen: Pen, key: str, x: float, y: float) -> float:
    """Draw a key, and return its width."""
    width = max(pen.measure(key, SMALL) + 10, 20)
    pen.block((x, y - 9.5, width, 19), pen.palette.line, 4)
    pen.text(key, x + width / 2, y, SMALL, align="centre")
    return width


def draw_command_line(pen: Pen, line: CommandLine) -> None:
    """Draw the order that is being typed, with suggestions above it."""
    found, width = line.suggestions()[:MOST_SUGGESTIONS], 560
    box = pen.within(((pen.w - width) / 2, pen.h - 78 - 24 * len(found), width, 40 + 24 * len(found)))
    box.block((0, 0, box.w, box.h), pen.palette.inset, 6)
    for row, phrase in enumerate(found):
        box.text(phrase, 30, 16 + 24 * row, colour=pen.palette.dim)
        box.hotspot((0, 4 + 24 * row, box.w, 24), lambda *_, phrase=phrase: StartTyping(phrase))  # type: ignore[misc]
    box.text("›", 12, box.h - 20, 18, pen.palette.order, bold=True)
    box.text(f"{(line.text or '')[-44:]}▏", 30, box.h - 20, 18, most=box.w - 40)
    if not line.text:
        box.text("Tab completes, Enter gives it", box.w - 12, box.h - 20, SMALL, pen.palette.dim, align="right")


def draw_credit(strip: Pen, credit: str) -> Pen:
    """Draw the map's credit and the warning at the right of a strip, and return what is left of the strip.

    The licence of the map that the harbour was made from may ask for its credit to be in sight.
    """
    if not credit:
        return strip
    lines = _credit_lines(credit)
    width = min(max(strip.measure(line, _CREDIT_SIZE) for line in lines) + 2 * _CREDIT_MARGIN, _WIDEST_CREDIT * strip.w)

    def draw(pen: Pen) -> None:
        pen.clear(pen.palette.background)
        for row, line in enumerate(lines):
            x, y = pen.w - _CREDIT_MARGIN, pen.h / 2 + (row - 0.5) * _CREDIT_LINE
            pen.text(line, x, y, _CREDIT_SIZE, pen.palette.dim, align="right", most=x)

    strip.within((strip.w - width, 0, width, strip.h)).layer("credit", draw, credit, stays=True)
    return strip.within((0, 0, strip.w - width, strip.h))


@functools.lru_cache(maxsize=4)
def _credit_lines(credit: str) -> tuple[str, str]:
    """Split the credit and the warning into two lines. A long credit runs on into the warning's line."""
    words = credit.split()
    if len(credit) <= 3 * len(_WARNING):
        return " ".join(words), _WARNING
    words += ["·", _WARNING]
    cut = min(range(len(words)), key=lambda cut: abs(len(" ".join(words[:cut])) - len(" ".join(words[cut:]))))
    return " ".join(words[:cut]), " ".join(words[cut:])


def draw_timeline(pen: Pen, now: Situation) -> None:
    """Draw a replay's time line, with a mark for everything that happened."""
    palette, end = pen.palette, max(now.status.end_s, TICK)
    pen.clear(palette.background)
    pen.button((6, 3, 96, pen.h - 6), "Take over", Action.TAKE_OVER, lit=True)
    pen.button((106, 3, 56, pen.h - 6), "−10 s", Skip(-10))
    pen.button((166, 3, 56, pen.h - 6), "+10 s", Skip(10))
    pen.text(format_clock(end), pen.w - 8, pen.h / 2, SMALL, palette.dim, align="right")
    line = pen.within((234, 0, pen.w - 304, pen.h))

    def marks(line: Pen) -> None:
        line.block((0, 9, line.w, 10), palette.line, 3)
        for kind in sorted({entry.kind for entry in now.entries}, key=lambda kind: kind != "order"):
            top, width = (12, 1) if kind == "order" else (3, 2.5)
            places = {round(entry.tick * TICK / end * line.w) for entry in now.entries if entry.kind == kind}
            strokes = [point for x in places for point in ((x, top), (x, line.h - top), (math.nan, math.nan))]
            line.line(strokes, entry_colour(palette, kind), width)

    line.layer("time line", marks, len(now.entries), end)
    x = line.w * now.state.t_s / end
    line.block((0, 9, x, 10), palette.actual, opacity=0.4)
    line.disc(min(max(x, 7), line.w - 7), 14, 7, palette.actual)
    line.hotspot((0, 0, line.w, line.h), lambda share, _: Seek(t_s=round(share * end, 1)), drags=True)
