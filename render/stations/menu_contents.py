"""This module makes the rows of the menu's two lists, and the conditions that it offers for free sailing."""

import itertools
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple, Protocol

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
