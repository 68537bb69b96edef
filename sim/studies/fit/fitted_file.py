"""The trial figures that a ship's file keeps, and writing that file after a fit."""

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
    """One of her [[trials]], read as a row of a CSV file is. Its `line` is its place among them."""

    document: Document

    def error(self, column: str, problem: str) -> InputError:
        return self.document.error(("trials", self.line, column), problem)


class TrialFigures(NamedTuple):
    kept: list[Measurement]  # from her file
    added: list[Measurement]  # from a CSV file
    replaced: list[Measurement]  # those of her file that it gives again

    @property
    def measurements(self) -> list[Measurement]:
        return self.kept + self.added


def gather_figures(document: Document, ship: Ship, path: Path | None) -> TrialFigures:
    """The figures in her file, with those of a CSV file if there is one."""
    stored = []
    for index, figure in enumerate(ship.description.trials):
        cells = {key: str(own) for key, own in asdict(figure).items() if isinstance(own, str) or is_given(own)}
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


def fitted_file_text(document: Document, factors: dict[str, float], evidence: TrialFigures) -> str:
    """Her file with the factors, the physics and the figures that they were fitted to, and her comments kept."""
    try:
        file = tomlkit.parse(document.text)
    except tomlkit.exceptions.TOMLKitError:  # it was mended on reading
        file = tomlkit.parse(tomlkit.dumps(document.data))
    old = {
        normalise_key(key): file.pop(key) for key in list(file) if normalise_key(key) in ("factors", "fitted", "trials")
    }
    if "format" not in map(normalise_key, file):
        file["format"] = FORMAT
    file["factors"] = factors
    file["fitted"] = {"physics": PHYSICS}
    stored, trials = old.get("trials", []), tomlkit.aot()
    if not isinstance(stored, AoT):  # written inline, or as one [trials]
        stored = [dict(table) for table in ([stored] if isinstance(stored, dict) else stored)]
    for table in [stored[measured.row.line] for measured in evidence.kept] + list(map(_trial_table, evidence.added)):
        trials.append(tomlkit.item(table))
    # Written apart, since tomlkit would run the tables together.
    tables = [f"[[trials]]\n{table.as_string().strip()}\n" for table in trials.body]
    return "\n".join([tomlkit.dumps(file).rstrip() + "\n", *tables])


def _trial_table(measured: Measurement) -> dict[str, Any]:
    """A row in its own words and units, so that it can be checked against the report."""
    row = measured.row
    table: dict[str, Any] = {key: row.text(key) for key in _TEXT_COLUMNS if row.text(key)}
    has_bearing = {"rudder_deg": ("turn", "zigzag", "thruster"), "heading_deg": ("zigzag", "coast")}
    kind = measured.manoeuvres[0].kind
    numbers = {
        key: row.number(key) for key in _NUMBER_COLUMNS if row.text(key) and kind in has_bearing.get(key, (kind,))
    }
    try:
        numbers["value"] = row.number("value")
        if unit := row.text("unit") or row.units.get("value"):
            table["unit"] = unit
    except InputError:  # it has its unit in it, or is a time by the clock
        table["quantity"], numbers["value"] = measured.key, measured.value
        table.pop("unit", None)
    if depth_ratio := measured.manoeuvres[0].depth_ratio:
        numbers["depth_ratio"] = depth_ratio
    table |= {key: int(number) if number.is_integer() else number for key, number in numbers.items()}
    name = Path(row.origin).name
    return table | {"source": f"{row.text('source')} ({name})" if row.text("source") else name}
