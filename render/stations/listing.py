"""The rows of the menu's two lists: the course by its levels, and the user's own files by their kinds."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple, Protocol

_INITIALS = ("asd", "kcs", "kvlcc2", "onr")
_HEADINGS = {"unsaved": "Work that was not saved", "scenario": "Exercises", "ship": "Ships", "harbour": "Harbours"}
_STAMPED = re.compile(r"(\d{4}-\d\d-\d\d-\d{6})-(.*)")


class Lesson(Protocol):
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


class OwnFile(Protocol):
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


class Row(NamedTuple):
    """One with no key is a heading."""

    title: str
    key: str = ""
    kind: str = "scenario"
    number: str = ""
    about: str = ""
    aside: str = ""
    best: str = ""
    has_demo: bool = False
    problem: str = ""


def spelt_out(name: str) -> str:
    return " ".join(
        word.upper() if word.lower() in _INITIALS else word for word in name.capitalize().replace("-", " ").split()
    )


def course_rows(lessons: Sequence[Lesson], scores: Mapping[str, int]) -> list[Row]:
    rows, number = [], 0
    for level in dict.fromkeys(lesson.level for lesson in lessons):
        rows.append(Row(level or "Exercises", best="BEST"))
        for lesson in (lesson for lesson in lessons if lesson.level == level):
            number, best = number + 1, str(scores.get(lesson.key, "–"))
            rows.append(
                Row(
                    lesson.title,
                    lesson.key,
                    "scenario",
                    str(number),
                    lesson.teaches,
                    spelt_out(lesson.ship),
                    best,
                    True,
                )
            )
    return rows


def own_rows(files: Sequence[OwnFile]) -> list[Row]:
    rows = []
    for kind, heading in _HEADINGS.items():
        groups: dict[str, list[OwnFile]] = {}
        for file in (file for file in files if file.kind == kind):
            groups.setdefault((file.level if kind == "scenario" else "") or heading, []).append(file)
        for group, members in groups.items():
            rows += [Row(group), *map(_own_row, members)]
    return rows


def _own_row(file: OwnFile) -> Row:
    row = Row(file.title, str(file.path), file.kind, about=file.about, has_demo=file.has_demo)
    if file.kind == "unsaved":
        return row._replace(about="The editor was cut short. Edit it to go on.")
    return row._replace(aside=file.path.name, problem=file.problem)


def recording_named(path: Path) -> tuple[str, str]:
    """When it was made, if its name tells, and of what."""
    found = _STAMPED.fullmatch(path.stem)
    try:
        when = datetime.strptime(found[1] if found else "", "%Y-%m-%d-%H%M%S")
    except ValueError:
        return "", path.stem
    return f"{when.day} {when:%b %H:%M}", spelt_out(found[2] if found else "")
