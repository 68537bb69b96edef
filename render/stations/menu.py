"""The menu: the course with the user's best scores, free sailing, and the latest recordings."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import pygame

from controls.bindings import printed
from controls.layout import cap_at, current_layout, position_of
from render.drawing.pen import Pen, Sheet
from render.drawing.theme import HUGE, LARGE, NORMAL, SMALL
from render.stations.screen import HEIGHT, WIDTH, pen_for

_ROW = 50
_INITIALS = ("asd", "kcs", "kvlcc2", "onr")
_WEATHER: dict[str, dict[str, dict[str, Any]]] = {
    "Wind": {
        name: {"wind_kn": knots}
        for name, knots in (("Calm", 0), ("10 knots", 10), ("20 knots", 20), ("30 knots", 30), ("40 knots", 40))
    },
    "From": {
        name: {"wind_from_deg": (270 + 45 * index) % 360}
        for index, name in enumerate(
            ("West", "North-west", "North", "North-east", "East", "South-east", "South", "South-west")
        )
    },
    "Light": {name.title(): {"daylight": name} for name in ("day", "dusk", "night")},
    "Visibility": {
        name: {"visibility_m": metres} for name, metres in (("Clear", 20_000), ("Mist", 1800), ("Fog", 300))
    },
    "Tugs": {"None": {}, "Two": {"tugs": True}},
}


class Lesson(Protocol):
    @property
    def key(self) -> str: ...
    @property
    def title(self) -> str: ...
    @property
    def teaches(self) -> str: ...
    @property
    def ship(self) -> str: ...


class Catalogue(NamedTuple):
    lessons: Sequence[Lesson]
    scores: Mapping[str, int]
    ships: Sequence[str]
    harbours: Sequence[str]
    recordings: Sequence[Path]


class Choice(NamedTuple):
    """One of the three is given."""

    exercise: str = ""
    free_options: dict[str, Any] | None = None
    recording: Path | None = None
    demo: bool = False


def _spelt_out(name: str) -> str:
    return " ".join(
        word.upper() if word.lower() in _INITIALS else word for word in name.capitalize().replace("-", " ").split()
    )


class Menu:
    def __init__(self, catalogue: Catalogue, first: str, trouble: str = "") -> None:
        self.catalogue, self.trouble, self.leaving = catalogue, trouble, ""
        self.choice = Choice()
        self._row = next((index for index, lesson in enumerate(catalogue.lessons) if lesson.key == first), 0)
        own = {
            "Ship": {s: {"ship": s} for s in catalogue.ships},
            "Harbour": {h: {"harbour": h} for h in catalogue.harbours},
        }
        self._options = own | _WEATHER
        self._picked = dict.fromkeys(self._options, 0)

    def handle(self, event: pygame.event.Event, sheet: Sheet) -> None:
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            self._do(sheet.command_at(event.pos))
        elif event.type == pygame.KEYDOWN:
            keys = {
                "up": "move -1", "down": "move 1", "return": f"sail {self._row}", "enter": f"sail {self._row}",
                "d": f"show {self._row}", "f": "free", "l": "levers", "f12": "levers", "q": "quit",
            }  # fmt: skip
            keys |= {str(number): f"turn {name} 1" for number, name in enumerate(self._options, 1)}
            self._do(keys.get(position_of(event), ""))

    def _do(self, command: str) -> None:
        lessons = self.catalogue.lessons
        match command.split():
            case ["move", step]:
                self._row = (self._row + int(step)) % len(lessons)
            case ["turn", name, step]:
                self._picked[name] = (self._picked[name] + int(step)) % len(self._options[name])
            case ["sail" | "show" as how, row]:
                self.choice, self.leaving = Choice(lessons[int(row)].key, demo=how == "show"), "chosen"
            case ["free"]:
                picks = [list(options.values())[self._picked[name]] for name, options in self._options.items()]
                self.choice, self.leaving = (
                    Choice(free_options={k: v for pick in picks for k, v in pick.items()}),
                    "chosen",
                )
            case ["replay", row]:
                self.choice, self.leaving = Choice(recording=self.catalogue.recordings[int(row)]), "chosen"
            case ["quit" | "levers"]:
                self.leaving = command

    def draw(self, sheet: Sheet, elapsed: float) -> None:
        whole = pen_for(sheet)
        whole.clear(whole.palette.ground)
        pen = whole.fitted(WIDTH, HEIGHT)
        pen.text("Deadslow", 60, 56, HUGE + 10, bold=True)
        pen.text("A school of ship handling. Not for navigation.", 320, 64, LARGE - 2, pen.palette.dim)
        self._course(pen.within((60, 104, 1000, 736)))
        self._free(pen.within((1080, 104, 460, 420)))
        self._recordings(pen.within((1080, 540, 460, 300)))
        pen.button((1300, 40, 240, 40), "Set up wheels and levers", "levers", size=NORMAL)
        layout = current_layout()
        show, free, levers, leave = (printed(cap_at(position, layout)) for position in "dflq")
        keys = (
            f"↑ ↓ choose    Enter sail    {show} show me    1 to 7 set up free sailing    {free} sail free    "
            f"{levers} levers    {leave} quit"
        )
        pen.text(
            self.trouble or keys, 60, 868, colour=pen.palette.alarm if self.trouble else pen.palette.dim, most=1480
        )

    def _course(self, pen: Pen) -> None:
        palette = pen.palette
        pen.panel("THE COURSE")
        pen.text("BEST", 770, 14, SMALL, palette.dim, align="right")
        for row, lesson in enumerate(self.catalogue.lessons):
            y, best = 30 + _ROW * row, self.catalogue.scores.get(lesson.key)
            pen.block((8, y, pen.w - 16, _ROW - 4), palette.line if row == self._row else palette.well, 5)
            pen.hotspot((8, y, pen.w - 16, _ROW - 4), lambda *_, row=row: f"sail {row}")  # type: ignore[misc]
            pen.text(f"{row + 1}", 44, y + 23, LARGE, palette.dim, align="right")
            pen.text(lesson.title, 62, y + 14, NORMAL + 1, bold=True)
            pen.text(lesson.teaches, 62, y + 33, SMALL, palette.dim)
            pen.text(lesson.ship.replace("-", " ").title(), 540, y + 23, colour=palette.dim)
            pen.text(
                "–" if best is None else f"{best}",
                770,
                y + 23,
                LARGE,
                palette.dim if best is None else palette.good,
                align="right",
                bold=True,
            )
            pen.button((800, y + 8, 92, 30), "Show me", f"show {row}")
            pen.button((900, y + 8, 80, 30), "Sail", f"sail {row}", lit=row == self._row)

    def _free(self, pen: Pen) -> None:
        pen.panel("FREE SAILING")
        for row, (name, options) in enumerate(self._options.items()):
            y = 38 + 44 * row
            pen.text(name, 18, y + 16, colour=pen.palette.dim)
            pen.button((130, y, 36, 32), "◀", f"turn {name} -1")
            pen.text(_spelt_out(list(options)[self._picked[name]]), 286, y + 16, align="centre", most=230)
            pen.button((406, y, 36, 32), "▶", f"turn {name} 1")
        pen.button((18, pen.h - 58, pen.w - 36, 40), "Sail free", "free", size=NORMAL)

    def _recordings(self, pen: Pen) -> None:
        pen.panel("LATEST RECORDINGS")
        if not self.catalogue.recordings:
            pen.text("Every run is recorded, and will be listed here.", 18, 54, colour=pen.palette.dim)
        for row, path in enumerate(self.catalogue.recordings[:7]):
            pen.button((18, 36 + 36 * row, pen.w - 36, 30), path.stem, f"replay {row}")
