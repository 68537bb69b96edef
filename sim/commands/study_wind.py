"""The `study wind` command."""

import contextlib
import io
from typing import Annotated

import typer

from sim.base.errors import InputError, require
from sim.commands.console import AsJson, Plot
from sim.commands.options import figure_option
from sim.commands.study_output import TableFile, present
from sim.files.output import check_writable

_HOLDING = ("speed_loss_kn", "held_drift_deg", "rudder_deg", "limit_wind_kn")


def wind(
    ship: Annotated[str, typer.Argument(metavar="SHIP", help="One of Wagner's, such as meteor; or any other ship.")],
    apparent_deg: Annotated[float | None, figure_option("deg", help="The apparent wind's angle off the bow.")] = None,
    wind_ratio: Annotated[float | None, figure_option("", help="The true wind's speed over hers.")] = None,
    wind_kn: Annotated[float | None, figure_option("kn", help="The true wind's speed, in place of the ratio.")] = None,
    output: TableFile = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Drift and added resistance in a wind (Wagner 1972)."""
    from sim.studies.papers.wind.subjects import load_subject
    from sim.studies.papers.wind.table import wind_plot, wind_table

    if wind_kn is not None and wind_ratio is not None:
        raise InputError("--wind-kn and --wind-ratio say the same thing. Give one of them.")
    for path in (output, plot):
        check_writable(path)
    subject = load_subject(ship)
    if wind_kn is not None:
        wind_ratio = require("--wind-kn", wind_kn, 0, min(150, 20 * subject.speed_kn)) / subject.speed_kn
    if apparent_deg is not None:
        apparent_deg = abs(require("--apparent-deg", apparent_deg, -subject.angle_deg[-1], subject.angle_deg[-1]))
    rows = wind_table(subject, apparent_deg, wind_ratio)
    if plot:
        from sim.files.pages.plots import save_figure

        save_figure(wind_plot(subject.name, rows), plot)
    words = [f"{subject.name} at {subject.speed_kn:g} knots. Resistances are shares of her resistance in the water."]
    if any(row["drift_deg"] is None for row in rows):
        words.append(f"No drift is given beyond {subject.drift_deg[-1]:.0f}°, where her hull's figures end.")
    if "rudder_deg" in rows[0]:
        words.append("With no rudder given, she cannot hold that course; with no limit, she holds it to 150 knots.")
    figures = {"ship": subject.name, "speed_kn": subject.speed_kn, **(rows[0] if len(rows) == 1 else {})}
    if as_json or "rudder_deg" not in rows[0]:
        present(as_json, output, figures, rows, *words)
        return
    with contextlib.redirect_stdout(io.StringIO()):  # the file has it whole; a terminal needs it in two halves
        present(True, output, figures, rows)
    present(False, None, {}, [{key: row[key] for key in row if key not in _HOLDING} for row in rows])
    present(False, None, {}, [{key: row[key] for key in ("true_deg", "wind_kn", *_HOLDING)} for row in rows], *words)
