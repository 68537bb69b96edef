"""The `study sail` command."""

from pathlib import Path
from typing import Annotated, Any

import typer

from sim.base.errors import require
from sim.commands.console import AsJson, Plot
from sim.commands.options import figure_option
from sim.commands.study_output import TableFile, present
from sim.files.output import check_writable

_FORCES = (3, 5, 7, 9)
_COURSES = (0, 60, 70, 90, 120, 135, 150, 180)


def sail(
    ship: Annotated[str, typer.Argument(metavar="SHIP", help="barque, prolss, or a ship file with [sails].")],
    beaufort: Annotated[list[int] | None, typer.Option(help="A wind force; may be given again.")] = None,
    course_deg: Annotated[float | None, figure_option("deg", help="The true wind's angle off her track.")] = None,
    rose: Annotated[Path | None, typer.Option(help="A wind rose as CSV, or area-1: adds her mean speeds.")] = None,
    engine_kn: Annotated[float, figure_option("kn", help="Over the rose, she motors when slower than this.")] = 0.0,
    output: TableFile = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """The speed of a sailing ship (Wagner 1967)."""
    from sim.studies.papers.sail.polar import load_sailing_ship, speed_polar, wind_at_sails
    from sim.studies.papers.sail.rose import AREA_1, read_rose, rose_means
    from sim.studies.papers.sail.table import polar_plot, sail_row

    forces = sorted({int(require("--beaufort", force, 0, 12)) for force in beaufort or _FORCES})
    asked = () if course_deg is None else (abs(require("--course-deg", course_deg, -180, 180)),)
    require("--engine-kn", engine_kn, 0, 30)
    for path in (output, plot):
        check_writable(path)
    winds = read_rose(rose if rose and str(rose) != "area-1" else AREA_1) if rose or engine_kn else {}
    own = load_sailing_ship(ship)
    polars = {f: speed_polar(own, wind_at_sails(own, f), *asked) for f in {*forces, *(force for force, _ in winds)}}
    rows = [sail_row(own, force, polars[force], course) for force in forces for course in asked or _COURSES]
    basis = own.description.source or "What her file leaves out is estimated."
    figures: dict[str, Any] = {"ship": own.name, "basis": basis, **(rows[0] if len(rows) == 1 else {})}
    words = [f"{own.name}. Where no speed is given she cannot lay the course, and tacks.", basis]
    if winds:
        figures |= rose_means(polars, winds, engine_kn)
        means = "Over the wind rose she makes good {mean_kn:.1f} knots: {east_kn:.1f} eastward, {west_kn:.1f} westward."
        words.insert(1, means.format(**figures))
    if plot:
        from sim.files.pages.plots import save_figure

        save_figure(polar_plot(own.name, {force: polars[force] for force in forces}), plot)
    present(as_json, output, figures, rows, *words)
