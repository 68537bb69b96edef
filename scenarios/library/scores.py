"""This module keeps the user's best score in each built-in exercise."""

from pathlib import Path

import msgspec

from scenarios.definition.scenario import Scenario
from scenarios.library.built_in import EXERCISES
from sim.base.errors import InputError, error_reason
from sim.base.folders import data_folder
from sim.base.remarks import remark
from sim.files.output import write_text
from sim.readings.published import Result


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
