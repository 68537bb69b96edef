"""A ship's file keeps the trial figures that she was fitted to. This module reads them, and writes the fitted file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit
from msgspec.structs import asdict
from tomlkit.items import AoT

from sim.base.errors import InputError
from sim.files.document import Document
from sim.files.schema import is_given, normalise_key
from sim.files.table import TableRow
from sim.ship.description import FORMAT, MOST_TRIAL_FIGURES, PHYSICS
from sim.ship.model import Ship
from sim.studies.fit.measurements import Measurement, measurement_of, read_measurements

_TEXT_COLUMNS = ("manoeuvre", "side", "quantity", "unit")
_NUMBER_COLUMNS = ("rudder_deg", "heading_deg", "speed_kn", "speed_ms")


@dataclass(frozen=True)
class _StoredRow(TableRow):
    """This is one of her [[trials]] tables, read like a row of a CSV file. Its `line` is its index among them."""

    document: Document

    def error(self, column: str, problem: str) -> InputError:
        return self.document.error(("trials", self.line, column), problem)


class TrialFigures(NamedTuple):
    """These are the figures for one fit, sorted by where they came from."""

    kept: list[Measurement]  # from her file
    added: list[Measurement]  # from a CSV file
    replaced: list[Measurement]  # those of her file that the CSV file gives again

    @property
    def measurements(self) -> list[Measurement]:
        return self.kept + self.added


def gather_figures(document: Document, ship: Ship, path: Path | None) -> TrialFigures:
    """Return the figures in her file, with those of a CSV file if there is one."""
    stored = []
    for index, figure in enumerate(ship.description.trials):
        cells = {key: str(value) for key, value in asdict(figure).items() if isinstance(value, str) or is_given(value)}
        stored.append(measurement_of(_StoredRow(document.origin, index, cells, ".", document), ship, {}))
    if path is None and not stored:
        raise InputError(
            f"{document.origin}: keeps no trial figures. Give a file of them: deadslow fit SHIP TRIALS.csv -o OUT.toml."
        )
    added = read_measurements(path, ship) if path else []
    given_again = {_identity(measured) for measured in added}
    kept = [measured for measured in stored if _identity(measured) not in given_again]
    if len(kept) + len(added) > MOST_TRIAL_FIGURES:
        raise InputError(
            f"{path}: with those in {document.origin}, there are {len(kept) + len(added)} figures. Delete rows or "
            f"[[trials]] tables to leave at most {MOST_TRIAL_FIGURES}."
        )
    return TrialFigures(kept, added, [measured for measured in stored if _identity(measured) in given_again])


def _identity(measured: Measurement) -> object:
    return frozenset(measured.manoeuvres), measured.key


def fitted_file_text(document: Document, factors: dict[str, float], figures: TrialFigures) -> str:
    """Return her file with the factors, the physics version and the trial figures in it. Her comments are kept."""
    try:
        file = tomlkit.parse(document.text)
    except tomlkit.exceptions.TOMLKitError:  # the text is not valid TOML, and was repaired when it was read
        file = tomlkit.parse(tomlkit.dumps(document.data))
    rewritten = [key for key in file if normalise_key(key) in ("factors", "fitted", "trials")]
    old = {normalise_key(key): file.pop(key) for key in rewritten}
    if "format" not in map(normalise_key, file):
        file["format"] = FORMAT
    file["factors"] = factors
    file["fitted"] = {"physics": PHYSICS}
    stored, trials = old.get("trials", []), tomlkit.aot()
    if not isinstance(stored, AoT):  # written inline, or as one [trials]
        stored = [dict(table) for table in ([stored] if isinstance(stored, dict) else stored)]
    for table in [stored[measured.row.line] for measured in figures.kept] + list(map(_trial_table, figures.added)):
        trials.append(tomlkit.item(table))
    # Written apart, since tomlkit would run the tables together.
    tables = [f"[[trials]]\n{table.as_string().strip()}\n" for table in trials.body]
    return "\n".join([tomlkit.dumps(file).rstrip() + "\n", *tables])


def _trial_table(measured: Measurement) -> dict[str, Any]:
    """Return a [[trials]] table in its row's own words and units, so that it can be checked against the report."""
    row = measured.row
    table: dict[str, Any] = {key: row.text(key) for key in _TEXT_COLUMNS if row.text(key)}
    applies_to = {"rudder_deg": ("turn", "zigzag", "thruster"), "heading_deg": ("zigzag", "coast")}
    kind = measured.manoeuvres[0].kind
    columns = [key for key in _NUMBER_COLUMNS if key not in applies_to or kind in applies_to[key]]
    numbers = {key: row.number(key) for key in columns if row.text(key)}
    try:
        numbers["value"] = row.number("value")
        if unit := row.text("unit") or row.units.get("value"):
            table["unit"] = unit
    except InputError:  # it has its unit in it, or is a time such as 2:30
        table["quantity"], numbers["value"] = measured.key, measured.value
        table.pop("unit", None)
    if depth_ratio := measured.manoeuvres[0].depth_ratio:
        numbers["depth_ratio"] = depth_ratio
    table |= {key: int(number) if number.is_integer() else number for key, number in numbers.items()}
    name = Path(row.origin).name
    return table | {"source": f"{row.text('source')} ({name})" if row.text("source") else name}
