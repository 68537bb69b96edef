"""This module finds and loads the built-in exercises and harbours."""

from pathlib import Path
from typing import NamedTuple

from scenarios.definition.loading import build_scenario
from scenarios.definition.overrides import KeyValues, apply_overrides
from scenarios.definition.scenario import Scenario
from sim.files.document import Catalogue, read_toml

EXERCISES = Catalogue("scenario", Path(__file__).parent / "exercises", ".toml")
HARBOURS = Catalogue("harbour", Path(__file__).parent / "harbours", ".geojson")
FIRST_EXERCISE = "first-berthing"
BUSIEST, BUSIEST_AT_S = "car-carrier-in-a-gale", 300.0  # the most to draw, for the bench


class BuiltInLesson(NamedTuple):
    """This is what the menu and `list` show of a built-in exercise."""

    number: int
    key: str
    title: str
    teaches: str
    ship: str
    level: str


def course() -> list[BuiltInLesson]:
    """Return the built-in exercises, easiest first."""
    files = {key: read_toml(EXERCISES.find(key)).data for key in EXERCISES.names()}
    return sorted(
        BuiltInLesson(data["lesson"], key, data["name"], data["teaches"], data["ship"], data.get("level", ""))
        for key, data in files.items()
    )


def load_scenario(name: str | Path, overrides: KeyValues | None = None) -> Scenario:
    """Load a built-in scenario by its name, or any other by the path of its file."""
    path = EXERCISES.find(name)
    return build_scenario(apply_overrides(read_toml(path), overrides or {}), path.parent, harbours=HARBOURS)
