"""What the menu offers."""

from pathlib import Path

from scenarios.free import OPEN_SEA, FreeOptions
from scenarios.library import HARBOURS, Lesson, course
from scenarios.recording.writer import latest_recordings
from scenarios.scores import best_scores
from sim.ship.description import FLEET

_RECORDINGS_SHOWN = 7


def on_offer() -> tuple[list[Lesson], dict[str, int], list[str], list[str], list[Path]]:
    """The course, the best scores, the ships with the usual one first, the harbours, and the latest recordings."""
    ships = sorted(FLEET.names(), key=lambda name: name != FreeOptions().ship)
    return course(), best_scores(), ships, [*HARBOURS.names(), OPEN_SEA], latest_recordings(_RECORDINGS_SHOWN)
