"""The built-in exercises and harbours."""

from pathlib import Path
from typing import NamedTuple

from scenarios.definition.loading import build_scenario
from scenarios.definition.overrides import Changes, changed
from scenarios.definition.scenario import Scenario
from sim.files.document import Shelf, read_toml

EXERCISES = Shelf("scenario", Path(__file__).parent / "exercises", ".toml")
HARBOURS = Shelf("harbour", Path(__file__).parent / "harbours", ".geojson")
FIRST_EXERCISE = "first-berthing"
BUSIEST, BUSIEST_AT_S = "car-carrier-in-a-gale", 300.0  # the most to draw, for the bench


class Lesson(NamedTuple):
    number: int
    key: str
    title: str
    teaches: str
    ship: str
    level: str


def course() -> list[Lesson]:
    """The built-in exercises, easiest first."""
    files = {key: read_toml(EXERCISES.find(key)).data for key in EXERCISES.names()}
    return sorted(
        Lesson(data["lesson"], key, data["name"], data["teaches"], data["ship"], data.get("level", ""))
        for key, data in files.items()
    )


def load_scenario(name: str | Path, changes: Changes | None = None) -> Scenario:
    """A built-in scenario by name, or any other by the path of its file."""
    path = EXERCISES.find(name)
    return build_scenario(changed(read_toml(path), changes or {}), path.parent, harbours=HARBOURS)
