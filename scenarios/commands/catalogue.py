"""This module gathers what the menu offers."""

from contextlib import suppress
from pathlib import Path

from scenarios.library.built_in import HARBOURS, BuiltInLesson, best_scores, course
from scenarios.library.free import OPEN_SEA, FreeOptions
from scenarios.library.own_files import UserFile, own_files, own_folder
from scenarios.recording.writer import latest_recordings
from sim.ship.description import FLEET

_RECORDINGS_SHOWN = 7
_Contents = tuple[list[BuiltInLesson], dict[str, int], list[str], list[str], list[Path], list[UserFile], Path]


def menu_contents() -> _Contents:
    """Return the course, best scores, ships and harbours (usual first), recordings, and the user's files and folder."""
    with suppress(OSError):  # so that there is a folder to put them in
        own_folder().mkdir(parents=True, exist_ok=True)
    ships = sorted(FLEET.names(), key=lambda name: name != FreeOptions().ship)
    harbours = sorted([*HARBOURS.names(), OPEN_SEA], key=lambda name: name != FreeOptions().harbour)
    recordings = latest_recordings(_RECORDINGS_SHOWN)
    return course(), best_scores(), ships, harbours, recordings, own_files(), own_folder()
