"""This module loads the built-in exercises and harbours, and keeps the user's best score in each exercise."""

from pathlib import Path
from typing import NamedTuple

import msgspec

from scenarios.definition.loading import build_scenario
from scenarios.definition.overrides import KeyValues, apply_overrides
from scenarios.definition.scenario import Scenario
from sim.base.errors import InputError, error_reason
from sim.base.folders import data_folder
from sim.base.remarks import remark
from sim.files.document import Catalogue, read_toml
from sim.files.output import write_text
from sim.readings.published import Result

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


class _ScoresFile(msgspec.Struct):
    format: int = 1
    best: dict[str, int] = {}


def scores_path() -> Path:
    """Return the path of the file of best scores."""
    return data_folder() / "scores.json"


def best_scores() -> dict[str, int]:
    """Return the best score of the runs that passed, by exercise."""
    path = scores_path()
    try:
        return msgspec.json.decode(path.read_bytes(), type=_ScoresFile).best
    except (FileNotFoundError, NotADirectoryError):
        pass
    except OSError as error:
        remark(f"{path}: cannot be read ({error_reason(error)}), so no best scores are shown.")
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        remark(f"{path}: is damaged, so the best scores start afresh.")
    return {}


def save_best_score(scenario: Scenario, result: Result) -> None:
    """Save the score if it is the best so far in a built-in exercise, and was passed without help."""
    origin, path, best = Path(scenario.document.origin), scores_path(), best_scores()
    is_own_work = result.passed and not result.remarks
    if origin.parent == EXERCISES.folder and is_own_work and result.score > best.get(origin.stem, -1):
        try:
            if not best and path.exists():
                path.replace(path.with_suffix(".damaged"))
            path.parent.mkdir(parents=True, exist_ok=True)
            write_text(path, msgspec.json.encode(_ScoresFile(best=best | {origin.stem: result.score})).decode())
        except InputError as error:  # a full disk must not end the exercise
            remark(f"The score is not kept. {error}")
        except OSError as error:
            remark(f"The score is not kept. {path}: cannot be written ({error_reason(error)}).")
