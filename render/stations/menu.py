"""The menu offers the course with the user's best scores, his own files, free sailing and the latest recordings.

It has two lists of rows, and a choice of conditions for free sailing.
"""

import itertools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import pygame

from controls.bindings import key_label
from controls.layout import cap_at, current_layout, position_of
from render.drawing.pen import DrawingSheet, Pen
from render.drawing.theme import HUGE, LARGE, NORMAL, SMALL
from render.stations.screen import HEIGHT, WIDTH, pen_for
from render.stations.widgets import Callback, Mouse, Scroller

SailingOptions = dict[str, Any]

_POINTS = ("West", "North-west", "North", "North-east", "East", "South-east", "South", "South-west")
_DIRECTIONS = {name: (270 + 45 * index) % 360 for index, name in enumerate(_POINTS)}
_SEAS = (("Sea", 1, 5), ("Sea", 2, 7), ("Sea", 4, 9), ("Swell", 1, 10), ("Swell", 2, 12), ("Swell", 4, 14))
CONDITIONS: dict[str, dict[str, SailingOptions]] = {
    "Wind": {f"{knots} knots" if knots else "Calm": {"wind_kn": knots} for knots in (0, 10, 20, 30, 40)},
    "From": {name: {"wind_from_deg": degrees} for name, degrees in _DIRECTIONS.items()},
    "Light": {name.title(): {"daylight": name} for name in ("day", "dusk", "night")},
    "Visibility": {
        name: {"visibility_m": metres} for name, metres in (("Clear", 20_000), ("Mist", 1800), ("Fog", 300))
    },
    "Tugs": {"None": {}, "Two": {"tugs": True}},
    "Waves": {
        "None": {},
        "Raised by the wind": {"wind_sea": True},
        **{
            f"{kind} of {metres} m, {seconds} s": {"wave_height_m": metres, "wave_period_s": seconds}
            for kind, metres, seconds in _SEAS
        },
    },
    "Waves from": {"As the wind": {}, **{name: {"waves_from_deg": degrees} for name, degrees in _DIRECTIONS.items()}},
}
_INITIALS = ("asd", "kcs", "kvlcc2", "onr")
_HEADINGS = {"unsaved": "Work that was not saved", "scenario": "Exercises", "ship": "Ships", "harbour": "Harbours"}
_TIMESTAMPED_NAME = re.compile(r"(\d{4}-\d\d-\d\d-\d{6})-(.*)")

_ROW, _PAGE = 34, 10
_COURSE, _OWN = range(2)

StartDebrief = Callable[[Path], Callable[[], str]]
"""This starts writing a recording's debrief, and returns a function that tells its progress."""


def merge_options(picks: Iterable[SailingOptions]) -> SailingOptions:
    """Merge the picked conditions. Only waves of a given height have a direction of their own."""
    options = {key: value for pick in picks for key, value in pick.items()}
    if "wave_height_m" not in options:
        options.pop("waves_from_deg", None)
    return options


class ListedLesson(Protocol):
    @property
    def key(self) -> str: ...
    @property
    def title(self) -> str: ...
    @property
    def teaches(self) -> str: ...
    @property
    def ship(self) -> str: ...
    @property
    def level(self) -> str: ...


class ListedFile(Protocol):
    @property
    def path(self) -> Path: ...
    @property
    def kind(self) -> str: ...
    @property
    def title(self) -> str: ...
    @property
    def about(self) -> str: ...
    @property
    def level(self) -> str: ...
    @property
    def has_demo(self) -> bool: ...
    @property
    def problem(self) -> str: ...


class MenuRow(NamedTuple):
    """A row lists an exercise or a file. A row with no key is a heading."""

    title: str
    key: str = ""
    kind: str = "scenario"
    number: str = ""
    about: str = ""
    aside: str = ""
    best: str = ""
    has_demo: bool = False
    problem: str = ""


def display_name(name: str) -> str:
    return " ".join(
        word.upper() if word.lower() in _INITIALS else word for word in name.capitalize().replace("-", " ").split()
    )


def course_rows(lessons: Sequence[ListedLesson], scores: Mapping[str, int]) -> list[MenuRow]:
    rows, numbers = [], map(str, itertools.count(1))
    for level in dict.fromkeys(lesson.level for lesson in lessons):
        rows.append(MenuRow(level or "Exercises", best="BEST"))
        for lesson in (lesson for lesson in lessons if lesson.level == level):
            row = MenuRow(lesson.title, lesson.key, number=next(numbers), about=lesson.teaches, has_demo=True)
            rows.append(row._replace(aside=display_name(lesson.ship), best=str(scores.get(lesson.key, "–"))))
    return rows


def own_rows(files: Sequence[ListedFile]) -> list[MenuRow]:
    rows = []
    for kind, heading in _HEADINGS.items():
        groups: dict[str, list[ListedFile]] = {}
        for file in (file for file in files if file.kind == kind):
            groups.setdefault((file.level if kind == "scenario" else "") or heading, []).append(file)
        for group, members in groups.items():
            rows += [MenuRow(group), *map(_own_row, members)]
    return rows


def _own_row(file: ListedFile) -> MenuRow:
    row = MenuRow(file.title, str(file.path), file.kind, about=file.about, has_demo=file.has_demo)
    if file.kind == "unsaved":
        return row._replace(about="The editor was cut short. Edit it to go on.")
    return row._replace(aside=file.path.name, problem=file.problem)


def recording_labels(path: Path) -> tuple[str, str]:
    """Return when a recording was made, or "" if its name does not tell, and what it is of."""
    found = _TIMESTAMPED_NAME.fullmatch(path.stem)
    try:
        when = datetime.strptime(found[1] if found else "", "%Y-%m-%d-%H%M%S")
    except ValueError:
        return "", path.stem
    return f"{when.day} {when:%b %H:%M}", display_name(found[2] if found else "")


class MenuContents(NamedTuple):
    """This holds all that the menu lists."""

    lessons: Sequence[ListedLesson]
    scores: Mapping[str, int]
    ships: Sequence[str]
    harbours: Sequence[str]
    recordings: Sequence[Path]
    own: Sequence[ListedFile] = ()
    own_folder: Path | None = None


class MenuChoice(NamedTuple):
    """A choice gives one of three things: an exercise, the options for free sailing, or a recording."""

    exercise: str = ""
    free_options: dict[str, Any] | None = None
    recording: Path | None = None
    demo: bool = False


class Menu:
    """This page is left for "chosen", "edit", "levers" or "quit"."""

    def __init__(
        self, contents: MenuContents, first: str, error: str = "", debrief: StartDebrief | None = None
    ) -> None:
        self.contents, self.error, self.leaving = contents, error, ""
        self.choice = MenuChoice()
        self._debrief = debrief
        self._debrief_status: Callable[[], str] = lambda: ""
        self._mouse, self._scroller, self._has_moved = Mouse(), Scroller(), True
        self._lists = [course_rows(contents.lessons, contents.scores), own_rows(contents.own)]
        is_own = any(str(file.path) == first or file.kind == "unsaved" for file in contents.own)
        self._tab = _OWN if is_own else _COURSE
        self._key = first
        self._move(0)
        self._options = {"Ship": self._free_choice("ship"), "Harbour": self._free_choice("harbour")} | CONDITIONS
        self._picked = dict.fromkeys(self._options, 0)

    def _free_choice(self, kind: str) -> dict[str, dict[str, Any]]:
        names = self.contents.ships if kind == "ship" else self.contents.harbours
        options = {display_name(name): {kind: name} for name in names}
        for file in self.contents.own:
            if file.kind == kind and not file.problem:
                options[file.path.name if file.title in options else file.title] = {kind: str(file.path)}
        return options

    def handle(self, event: pygame.event.Event, sheet: DrawingSheet) -> None:
        if not self._mouse.handle(event) and event.type == pygame.KEYDOWN:
            other, row = partial(self._open_tab, 1 - self._tab), self._current_row()
            keys: dict[str, Callback] = {
                "up": partial(self._move, -1), "down": partial(self._move, 1), "page_up": partial(self._move, -_PAGE),
                "page_down": partial(self._move, _PAGE), "tab": other, "left": other, "right": other,
                "f": self._sail_free, "n": partial(self._leave, "edit"), "l": partial(self._leave, "levers"),
                "f12": partial(self._leave, "levers"), "q": partial(self._leave, "quit"),
            }  # fmt: skip
            keys |= {str(number): partial(self._cycle_option, name, 1) for number, name in enumerate(self._options, 1)}
            if row:
                keys |= dict.fromkeys(("return", "enter"), partial(self._activate, row))
                keys |= {"d": partial(self._activate, row, demo=row.has_demo), "e": partial(self._edit, row)}
            keys.get(position_of(event), lambda: None)()

    def _current_row(self) -> MenuRow | None:
        return next((row for row in self._lists[self._tab] if row.key and row.key == self._key), None)

    def _move(self, step: int) -> None:
        if keys := [row.key for row in self._lists[self._tab] if row.key]:
            index = keys.index(self._key) + step if self._key in keys else 0
            self._key = keys[index % len(keys) if abs(step) == 1 else min(max(index, 0), len(keys) - 1)]
            self._has_moved = True

    def _open_tab(self, tab: int) -> None:
        self._tab, self._scroller = tab, Scroller()
        self._move(0)

    def _cycle_option(self, name: str, step: int) -> None:
        self._picked[name] = (self._picked[name] + step) % len(self._options[name])

    def _leave(self, reason: str, choice: MenuChoice = MenuChoice()) -> None:  # noqa: B008 (it is a tuple)
        self.leaving, self.choice = reason, choice

    def _activate(self, row: MenuRow, *, demo: bool = False) -> None:
        self._key = row.key
        if row.problem:
            self.error = row.problem
        elif row.kind == "scenario":
            self._leave("chosen", MenuChoice(row.key, demo=demo))
        elif row.kind == "unsaved":
            self._edit(row)
        else:
            self._sail_free(**{row.kind: row.key})

    def _edit(self, row: MenuRow) -> None:
        if row.kind in ("scenario", "unsaved"):
            self._leave("edit", MenuChoice(row.key))

    def _picked_option(self, name: str) -> SailingOptions:
        return list(self._options[name].values())[self._picked[name]]

    def _free_options(self) -> SailingOptions:
        return merge_options(map(self._picked_option, self._options))

    def _sail_free(self, **own: str) -> None:
        self._leave("chosen", MenuChoice(free_options=self._free_options() | own))

    def _write_debrief(self, recording: Path) -> None:
        if self._debrief:
            self.error, self._debrief_status = "", self._debrief(recording)

    def draw(self, sheet: DrawingSheet, elapsed: float) -> None:
        whole, mouse = pen_for(sheet), self._mouse
        whole.clear(whole.palette.background)
        mouse.forget()
        pen = whole.fit(WIDTH, HEIGHT)
        pen.text("Deadslow", 60, 56, HUGE + 10, bold=True)
        pen.text("A school of ship handling. Not for navigation.", 320, 64, LARGE - 2, pen.palette.dim)
        self._draw_exercises(pen.within((60, 104, 1000, 736)))
        self._draw_free_sailing(pen.within((1080, 104, 460, 420)))
        self._draw_recordings(pen.within((1080, 540, 460, 300)))
        mouse.button(pen, (1300, 40, 240, 40), "Set up wheels and levers", partial(self._leave, "levers"), size=NORMAL)
        layout = current_layout()
        show, edit, new, free, levers, leave = (key_label(cap_at(position, layout)) for position in "denflq")
        keys = (
            f"↑ ↓ choose    Tab the other list    Enter sail    {show} show me    {edit} edit    {new} new    "
            f"1 to 9 set up free sailing    {free} sail free    {levers} levers    {leave} quit"
        )
        status, palette = self._debrief_status(), pen.palette
        colour = palette.actual if status else palette.dim
        if self.error:
            colour = palette.alarm
        lines = pen.wrap(self.error or status, 1480)[:2] if self.error or status else (keys,)
        for row, line in enumerate(lines):
            pen.text(line, 60, 868 + 20 * row - 10 * (len(lines) - 1), colour=colour, most=1480)

    def _draw_exercises(self, pen: Pen) -> None:
        mouse, rows, folder = self._mouse, self._lists[self._tab], self.contents.own_folder
        pen.panel()
        count = len(self.contents.own)
        for tab, label in enumerate(("The course", f"Your own ({count})" if count else "Your own")):
            box = (10 + 156 * tab, 10, 150, 34)
            mouse.button(pen, box, label, partial(self._open_tab, tab), lit=tab == self._tab, size=NORMAL)
        mouse.button(pen, (pen.w - 170, 10, 150, 34), "New exercise", partial(self._leave, "edit"), size=NORMAL)
        foot = 8
        if self._tab == _OWN:
            foot = 54
            words = "Scenarios, ships and harbours are listed from the current folder, and from this one:"
            pen.text(words, 18, pen.h - 38, SMALL, pen.palette.dim)
            pen.text(str(folder or ""), 18, pen.h - 18, SMALL, most=pen.w - 36)
        if not rows:
            words = "Nothing yet. Press New exercise, or Edit one of the course and save it as your own."
            pen.text(words, 18, 84, colour=pen.palette.dim)
        inner = pen.within((8, 50, pen.w - 10, pen.h - 50 - foot))
        index = next((index for index, row in enumerate(rows) if row.key == self._key), 0)
        reveal = (_ROW * (index - 1), _ROW * (index + 2)) if self._has_moved else None
        self._has_moved = False
        with self._scroller.showing(inner, mouse, _ROW * len(rows), reveal) as top:
            for y, row in zip(itertools.count(top, _ROW), rows, strict=False):
                if -_ROW < y < inner.h:
                    self._draw_row(inner, row, y)

    def _draw_row(self, pen: Pen, row: MenuRow, y: float) -> None:
        mouse, palette, middle = self._mouse, pen.palette, y + _ROW / 2 - 1
        if not row.key:
            pen.text(row.title.upper(), 10, y + 21, SMALL, palette.order, bold=True, most=600)
            pen.text(row.best, 752, y + 21, SMALL, palette.dim, align="right")
            return
        box, is_current = (0, y, pen.w - 14, _ROW - 3), row.key == self._key
        mouse.spot(pen, box, partial(self._activate, row))
        pen.block(box, palette.order if is_current else palette.inset, 5)
        pen.block((1, y + 1, box[2] - 2, box[3] - 2), palette.inset, 5)
        pen.text(row.number, 32, middle, colour=palette.dim, align="right")
        pen.text(row.title, 42, middle, colour=palette.alarm if row.problem else None, bold=True, most=220)
        if row.problem:
            pen.text(f"⚠ {row.problem}", 268, middle, SMALL, palette.alarm, most=624)
        else:
            pen.text(row.about, 268, middle, SMALL, palette.dim, most=340)
            pen.text(row.aside, 616, middle, SMALL, palette.dim, most=104 if row.best else 146)
            colour = palette.good if row.best.isdigit() else palette.dim
            pen.text(row.best, 752, middle, NORMAL + 2, colour, align="right", bold=True)
        if row.kind in ("scenario", "unsaved"):
            x, width = (902, 68) if row.problem or row.kind == "unsaved" else (768, 48)
            mouse.button(pen, (x, y + 3, width, 25), "Edit", partial(self._edit, row), size=SMALL)
        if row.has_demo and row.kind == "scenario":
            mouse.button(pen, (821, y + 3, 76, 25), "Show me", partial(self._activate, row, demo=True), size=SMALL)
        if not row.problem and row.kind != "unsaved":
            label = "Sail" if row.kind == "scenario" else "Sail free"
            mouse.button(pen, (902, y + 3, 68, 25), label, partial(self._activate, row), lit=is_current, size=SMALL)

    def _draw_free_sailing(self, pen: Pen) -> None:
        mouse = self._mouse
        pen.panel("FREE SAILING")
        for row, (name, options) in enumerate(self._options.items()):
            y, has_effect = 32 + 36 * row, self._picked_option(name).keys() <= self._free_options().keys()
            pen.text(name, 18, y + 16, colour=pen.palette.dim)
            mouse.button(pen, (130, y, 36, 32), "◀", partial(self._cycle_option, name, -1))
            colour = None if has_effect else pen.palette.line
            pen.text(list(options)[self._picked[name]], 286, y + 16, colour=colour, align="centre", most=230)
            mouse.button(pen, (406, y, 36, 32), "▶", partial(self._cycle_option, name, 1))
        mouse.button(pen, (18, pen.h - 54, pen.w - 36, 40), "Sail free", self._sail_free, size=NORMAL)

    def _draw_recordings(self, pen: Pen) -> None:
        pen.panel("LATEST RECORDINGS")
        if not self.contents.recordings:
            pen.text("Every run is recorded, and will be listed here.", 18, 54, colour=pen.palette.dim)
        for row, path in enumerate(self.contents.recordings[:7]):
            y, replay = 36 + 36 * row, partial(self._leave, "chosen", MenuChoice(recording=path))
            when, title = recording_labels(path)
            pen.block((12, y, pen.w - 24, 31), pen.palette.inset, 5)
            x = 20 + (pen.text(when, 20, y + 15, SMALL, pen.palette.dim) + 8 if when else 0)
            pen.text(title, x, y + 15, SMALL, most=pen.w - x - 152)
            self._mouse.button(pen, (pen.w - 148, y + 3, 62, 25), "Replay", replay, size=SMALL)
            debrief = partial(self._write_debrief, path)
            self._mouse.button(pen, (pen.w - 82, y + 3, 66, 25), "Debrief", debrief, size=SMALL)
