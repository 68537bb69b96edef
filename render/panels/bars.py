"""The bar above the views, and the strip of keys below them."""

from controls.bindings import Bindings
from controls.command_line import MOST_SUGGESTIONS, CommandLine
from controls.deck import own_tug
from controls.steering_gear import has_twin_drives, has_twin_rudders
from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.panels.credit import WARNING
from render.situation.situation import Situation
from sim.base.units import clock

_MODES = {"demo": "DEMO", "replay": "REPLAY"}
_BUTTONS = (
    ("Help", "help", 46), ("Levers", "levers", 54), ("Briefing", "briefing", 66), ("Order…", "type", 62),
    ("Deck", "deck", 48), ("Whistle", "whistle", 62), ("◐", "palette", 28), ("♪", "mute", 28),
    ("▶▶", "faster", 34),
)  # fmt: skip


def draw_top_bar(pen: Pen, now: Situation, *, deck_shown: bool, way_back: str = "") -> None:
    status = now.status
    showing = (clock(now.state.t_s), status.rate, status.paused, status.mode, status.goals, deck_shown, way_back)
    names = (now.world.briefing.title, now.world.name)
    pen.face("top bar", lambda pen: _draw_top_bar(pen, now, deck_shown, way_back), showing, names, stays=True)


def _draw_top_bar(pen: Pen, now: Situation, deck_shown: bool, way_back: str) -> None:
    palette, status, y = pen.palette, now.status, pen.h / 2
    pen.clear(palette.ground)
    right = pen.w - 6
    for label, command, width in _BUTTONS:
        right -= width
        pen.button((right, 3, width, pen.h - 6), label, command, lit=command == "deck" and deck_shown)
        right -= 4
    pen.text(f"×{status.rate:g}", right - 22, y, align="centre", bold=status.rate != 1)
    pen.button((right - 78, 3, 34, pen.h - 6), "◀◀", "slower")
    pen.button((right - 156, 3, 74, pen.h - 6), "Paused" if status.paused else "Pause", "pause", lit=status.paused)
    right -= 168 + pen.text(clock(now.state.t_s), right - 168, y, 18, align="right", bold=True)
    if status.mode == "demo":
        right -= 94
        pen.button((right, 3, 82, pen.h - 6), "Take over", "take_over")
    if status.mode in _MODES:
        right -= 14 + pen.text(_MODES[status.mode], right - 14, y, SMALL, palette.order, align="right", bold=True)
    left = 10.0
    if way_back:
        pen.button((4, 3, 70, pen.h - 6), f"◀ {way_back}", "menu")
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
            ("Port drive", port), ("Power", ("port_ahead", "port_astern")),
            ("Stbd drive", starboard), ("Power", ("starboard_ahead", "starboard_astern")),
        ]  # fmt: skip
        if own_tug(now.state):
            groups.append(("Auto", ("automatic_master",)))
        return groups
    if ship.has_drives:
        return [("Drive", port)]
    return [("Port rudder", port), ("Stbd rudder", starboard)] if has_twin_rudders(ship) else []


def draw_key_strip(pen: Pen, now: Situation, bindings: Bindings) -> None:
    ends = {tunnel.x >= 0 for tunnel in now.world.ship.model.thrusters}
    alone, spare = _keys_for_one_side(now), []
    if not now.world.ship.has_drives:  # a split rudder is seldom wanted, so it has what room is left
        alone, spare = [], alone
    groups = [
        ("Helm", ("helm_port", "helm_starboard")), ("Midships", ("midships",)),
        ("Telegraph", ("ahead", "astern")), ("Stop", ("stop_engine",)), *alone,
        *[("Bow thrust", ("bow_port", "bow_stop", "bow_starboard"))] * (True in ends),
        *[("Stern thrust", ("stern_port", "stern_stop", "stern_starboard"))] * (False in ends),
        ("Type an order", ("type",)),
        ("All keys", ("help",)), *spare, ("Look", ("look_left", "look_right")), ("View", ("stand",)),
        ("Radar", ("radar",)),
        ("Zoom", ("zoom_in", "zoom_out")),
        ("Pause", ("pause",)), ("Time", ("slower", "faster")),
    ]  # fmt: skip
    printed = bindings.caps()
    caps = tuple((label, tuple(printed.get(action, "") for action in actions)) for label, actions in groups)

    def face(pen: Pen) -> None:
        pen.clear(pen.palette.ground)
        x, y, end = 8.0, pen.h / 2, pen.w
        if not now.world.harbour.about.credit:  # a credit has the warning under it
            end -= 20 + pen.text(WARNING, pen.w - 8, y, SMALL, pen.palette.dim, align="right")
        for label, keys in caps:
            if x + sum(pen.measure(word, SMALL) + 15 for word in (label, *keys)) > end:
                break
            for key in filter(None, keys):
                x += key_cap(pen, key, x, y) + 3
            x += pen.text(label, x + 2, y, SMALL, pen.palette.dim) + 16

    pen.face("key caps", face, caps)


def key_cap(pen: Pen, key: str, x: float, y: float) -> float:
    """Gives its width."""
    width = max(pen.measure(key, SMALL) + 10, 20)
    pen.block((x, y - 9.5, width, 19), pen.palette.line, 4)
    pen.text(key, x + width / 2, y, SMALL, align="centre")
    return width


def draw_command_line(pen: Pen, line: CommandLine) -> None:
    found, width = line.suggestions()[:MOST_SUGGESTIONS], 560
    box = pen.within(((pen.w - width) / 2, pen.h - 78 - 24 * len(found), width, 40 + 24 * len(found)))
    box.block((0, 0, box.w, box.h), pen.palette.well, 6)
    for row, phrase in enumerate(found):
        box.text(phrase, 30, 16 + 24 * row, colour=pen.palette.dim)
        box.hotspot((0, 4 + 24 * row, box.w, 24), lambda *_, phrase=phrase: f"type {phrase}")  # type: ignore[misc]
    box.text("›", 12, box.h - 20, 18, pen.palette.order, bold=True)
    box.text(f"{(line.text or '')[-44:]}▏", 30, box.h - 20, 18, most=box.w - 40)
    if not line.text:
        box.text("Tab completes, Enter gives it", box.w - 12, box.h - 20, SMALL, pen.palette.dim, align="right")
