"""The command `study extrapolate`."""

from pathlib import Path
from typing import Annotated

import typer

from sim.base.errors import require
from sim.commands.console import AsJson, Plot, ShipName
from sim.commands.options import figure_option
from sim.commands.study_output import TableFile, present
from sim.files.output import check_writable


def extrapolate(
    ship: ShipName,
    runs: Annotated[Path, typer.Argument(metavar="TEST.csv", help="The model's speed_ms and resistance_n.")],
    scale: Annotated[float, figure_option("", help="The ship's length over the model's.")],
    waterline_m: Annotated[float | None, figure_option("m", help="The ship's; her length_m unless given.")] = None,
    wetted_m2: Annotated[float | None, figure_option("m2", help="The ship's wetted surface; else estimated.")] = None,
    temperature_c: Annotated[float, figure_option("c", help="Of the tank, where the file gives none.")] = 15.0,
    line: Annotated[str, typer.Option(help="ittc-57, schoenherr, schlichting, hughes or froude.")] = "ittc-57",
    form_factor: Annotated[float | None, figure_option("", help="1 + k, in place of Prohaska's.")] = None,
    exponent: Annotated[float, figure_option("", help="Of the Froude number in Prohaska's fit.")] = 4.0,
    roughness_um: Annotated[float, figure_option("um", help="Of the ship's hull, for ITTC-78.")] = 150.0,
    allowance_57: Annotated[float, figure_option("", help="The roughness allowance for ITTC-57.")] = 0.0002,
    air_area_m2: Annotated[float, figure_option("m2", help="Frontal area above water, for the air allowance.")] = 0.0,
    bilge_keel_m2: Annotated[float, figure_option("m2", help="Wetted surface of the bilge keels.")] = 0.0,
    curve: Annotated[Path | None, typer.Option(help="Write her ship file with the ITTC-78 curve in it.")] = None,
    curve_57: Annotated[bool, typer.Option("--curve-57", help="Give --curve the ITTC-57 curve instead.")] = False,
    output: TableFile = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """From a model's resistance test to the ship's resistance and power (Mewis)."""
    from sim.base.units import KNOT
    from sim.files.document import read_toml
    from sim.ship.build import build_ship
    from sim.ship.description import FLEET
    from sim.ship.estimates import form_of
    from sim.ship.hydro.holtrop import Holtrop
    from sim.studies.papers.extrapolate.form_factor import NAMES
    from sim.studies.papers.extrapolate.model_test import Prototype, read_model_test
    from sim.studies.papers.extrapolate.study import Method, extrapolate_test

    source = FLEET.find(ship)
    for path in (output, plot, curve):
        check_writable(path, runs, source)
    document = read_toml(source)
    form = form_of(build_ship(document).description.hull)
    waterline, estimate = form.length if waterline_m is None else waterline_m, Holtrop(form).wetted_surface
    prototype = Prototype(
        form,
        require("--waterline-m", waterline, 0.7 * form.length, 1.3 * form.length),
        require("--wetted-m2", estimate if wetted_m2 is None else wetted_m2, estimate / 2, estimate * 2),
    )
    test = read_model_test(runs, prototype, scale, temperature_c)
    method = Method(line.lower(), form_factor, exponent, roughness_um / 1e6, allowance_57, air_area_m2, bilge_keel_m2)
    result = extrapolate_test(test, method)
    fit, warnings = result.fit, list(result.warnings)
    if wetted_m2 is None:
        warnings.append(f"The wetted surface, {estimate:.0f} m², is Holtrop's estimate. Give hers with --wetted-m2.")
    by_57, by_78 = (result.water_57 + result.air) / 1000, (result.water_78 + result.air) / 1000
    columns = {
        "model_speed_ms": test.speed,
        "froude": test.froude,
        "ct_model": test.total_coefficient,
        "cf_model": result.model_friction,
        "speed_kn": result.speed / KNOT,
        "kilonewtons_57": by_57,
        "kilonewtons_78": by_78,
        "power_57_kw": by_57 * result.speed,
        "power_78_kw": by_78 * result.speed,
    }
    rows = [{key: float(column[run]) for key, column in columns.items()} for run in range(len(test.speed))]
    figures = {
        "line": method.line,
        "form_factor": result.form_factor,
        "form_factor_source": result.form_factor_source,
        "prohaska": fit._asdict() if fit else None,
        "empirical": result.empirical,
        "roughness_allowance": result.roughness_allowance,
        "wetted_m2": prototype.wetted_surface,
        "warnings": warnings,
    }
    words = [
        f"Form factor by Prohaska: {f'{fit.form_factor:.3f} ± {fit.standard_error:.3f}' if fit else 'none'}.",
        f"By formula, on the ITTC-57 line: {', '.join(f'{NAMES[k]} {v:.3f}' for k, v in result.empirical.items())}.",
        f"ITTC-78 uses {result.form_factor:.3f}, and a roughness allowance of {result.roughness_allowance:.6f}.",
    ]
    if plot:
        from sim.files.pages.plots import save_figure
        from sim.studies.papers.extrapolate.plot import draw

        save_figure(draw(result), plot)
    if curve:
        from sim.studies.papers.extrapolate.curve import write_curve

        write_curve(curve, document, result.speed, result.water_57 if curve_57 else result.water_78)
        words.append(f"Wrote {curve}. It has no service rpm, which now follows from the curve.")
    present(as_json, output, figures, rows, *words, *(f"Warning: {warning}" for warning in warnings))
