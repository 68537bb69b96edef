"""How every study shows and saves its table."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from sim.base.errors import InputError
from sim.commands.console import report, tabulate
from sim.files.output import csv_rows, write_text

TableFile = Annotated[Path | None, typer.Option("--output", "-o", help="Write the table to this CSV or JSON file.")]
Row = Mapping[str, Any]


def present(as_json: bool, output: Path | None, figures: Row, rows: Sequence[Row], *words: str) -> None:
    """The rows share their keys, and None stands for no value. `words` follow the table."""
    whole, header = {**figures, "rows": list(rows)}, list(rows[0]) if rows else []
    if output and output.suffix.lower() == ".json":
        write_text(output, json.dumps(whole, indent=1, allow_nan=False) + "\n")
    elif output and output.suffix.lower() == ".csv":
        with csv_rows(output, header) as write:
            for row in rows:
                write([row[key] for key in header])
    elif output:
        raise InputError(f"{output}: is neither a .csv nor a .json file. Give a name that ends in one of them.")
    report(as_json, whole, tabulate(header, [[_shown(row[key]) for key in header] for row in rows]), "", *words)


def _shown(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return "" if value is None else value
