"""Options that take a figure, read as a figure in a file is: 12kts, 36ft, 1,5 or 47°16.2'N."""

from typing import Any

import typer

from sim.files.degrees import parse_position
from sim.files.measures import parse_measure


def figure_option(unit: str, *names: str, help: str, metavar: str = "") -> Any:
    """`unit` is one that our keys end in, or lat or lon, or nothing for a plain number."""

    def read(written: str | float) -> float:
        try:
            return float(written)
        except ValueError:
            pass
        try:
            return parse_position(str(written), unit) if unit in ("lat", "lon") else parse_measure(str(written), unit)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None

    return typer.Option(*names, help=help, parser=read, metavar=metavar or unit.upper() or "NUMBER")
