"""The `study` command has a subcommand for each paper. Heavy imports wait inside them, so that --help is quick."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from sim.base.errors import InputError, require_range
from sim.commands.console import AsJson, PlotFile, ShipName, figure_option, report, tabulate
from sim.files.output import check_writable, csv_writer, write_text

TableFile = Annotated[Path | None, typer.Option("--output", "-o", help="Write the table to this CSV or JSON file.")]
_Figures = Mapping[str, Any]

_HOLDING_COLUMNS = ("speed_loss_kn", "held_drift_deg", "rudder_deg", "limit_wind_kn")

_BEAUFORT_FORCES = (3, 5, 7, 9)
_SAILING_COURSES = (0, 60, 70, 90, 120, 135, 150, 180)

study = typer.Typer(help="The calculations of four papers: wind, channel, model test and sail.", no_args_is_help=True)


@study.command()
def wind(
    ship: Annotated[str, typer.Argument(metavar="SHIP", help="One of Wagner's, such as meteor; or any other ship.")],
    apparent_deg: Annotated[float | None, figure_option("deg", help="The apparent wind's angle off the bow.")] = None,
    wind_ratio: Annotated[float | None, figure_option("", help="The true wind's speed over hers.")] = None,
    wind_kn: Annotated[float | None, figure_option("kn", help="The true wind's speed, in place of the ratio.")] = None,
    output: TableFile = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Drift and added resistance in a wind (Wagner 1972)."""
    from sim.studies.papers.wind.subjects import load_subject
    from sim.studies.papers.wind.wagner import wind_plot, wind_table

    if wind_kn is not None and wind_ratio is not None:
        raise InputError("--wind-kn and --wind-ratio say the same thing. Give one of them.")
    for path in (output, plot):
        check_writable(path)
    subject = load_subject(ship)
    if wind_kn is not None:
        wind_ratio = require_range("--wind-kn", wind_kn, 0, min(150, 20 * subject.speed_kn)) / subject.speed_kn
    if apparent_deg is not None:
        apparent_deg = abs(require_range("--apparent-deg", apparent_deg, -subject.angle_deg[-1], subject.angle_deg[-1]))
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
        _report_study(as_json, output, figures, rows, *words)
        return
    _save_table(output, figures, rows)
    # The whole table is too wide for a terminal, so it is printed in two halves.
    first, second = [key for key in rows[0] if key not in _HOLDING_COLUMNS], ["true_deg", "wind_kn", *_HOLDING_COLUMNS]
    report(False, {}, _format_table(first, rows), "", _format_table(second, rows), "", *words)


@study.command()
def channel(
    hull: Annotated[str, typer.Argument(help="kirsch-1, kirsch-2, apukhtin, a built-in ship, or a ship file.")],
    depth_ratio: Annotated[float | None, figure_option("", help="Depth over draught; deep unless given.")] = None,
    width_ratio: Annotated[float | None, figure_option("", help="Width over beam; no walls unless given.")] = None,
    froude: Annotated[float | None, figure_option("", help="One Froude number; else a range of them.")] = None,
    from_froude: Annotated[float, figure_option("", help="Where the range starts.")] = 0.2,
    to_froude: Annotated[float, figure_option("", help="Where the range ends.")] = 0.7,
    tolerance: Annotated[
        float, figure_option("percent", metavar="PERCENT", help="An effect that may be ignored.")
    ] = 2.0,
    output: TableFile = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Wave resistance in a channel or towing tank (Kirsch 1962)."""
    from sim.studies.papers.channel import study
    from sim.studies.papers.channel.hulls import load_hull

    share = require_range("--tolerance", tolerance, 0.1, 50) / 100
    require_range("--to-froude", to_froude, require_range("--from-froude", from_froude, 0.05, 2.9) + 0.01, 3)
    for path in (output, plot):
        check_writable(path, Path(hull))
    thin_hull = load_hull(hull)
    depth, width = (study.UNBOUNDED if ratio is None else ratio for ratio in (depth_ratio, width_ratio))

    def sweep(low: float, high: float, steps: int) -> list[study.ChannelResistance]:
        froudes = (round(low + (high - low) * step / steps, 6) for step in range(steps + 1))
        return [study.wave_resistance(thin_hull, each, depth, width) for each in froudes]

    figures: dict[str, Any] = {"hull": thin_hull.name, "depth_ratio": depth_ratio, "width_ratio": width_ratio}
    if froude is None:
        points = sweep(from_froude, to_froude, 25)
        figures["negligible_up_to_froude"] = limit = study.negligible_up_to(points, share)
        words = [
            f"Within {tolerance:g} % the channel may be ignored from Froude number {from_froude:g} to {limit:g}."
            if limit
            else f"The channel changes wave resistance by over {tolerance:g} % even at Froude number {from_froude:g}."
        ]
    else:
        points = [point := study.wave_resistance(thin_hull, froude, depth, width)]
        deep, wide = study.sufficient_ratios(thin_hull, froude, share)
        figures |= point._asdict() | {"negligible": point.is_negligible(share)}
        figures |= {"enough_depth_ratio": deep, "enough_width_ratio": wide}
        words = [
            f"Wave resistance is {point.ratio_to_open_water:.3f} times that in open water. To {tolerance:g} %, the "
            f"channel {'can' if point.is_negligible(share) else 'cannot'} be ignored, as far as waves go.",
            f"The bottom alone may be ignored from {deep or f'over {study.DEPTHS[-1]}'} draughts, "
            f"and the walls alone from a width of {wide or f'over {study.WIDTHS[-1]}'} beams.",
        ]
    figures["critical_froude"] = points[0].froude / points[0].depth_froude
    warnings = []
    if not all(each.theory_holds for each in points):
        warnings.append("Linear theory fails near critical speed, in less than 2 draughts and in less than 5 beams.")
    if thin_hull.length < 8 * thin_hull.beam:
        warnings.append("She is under 8 beams long, and no thin ship. Go by the ratio rather than the resistance.")
    if plot:
        from sim.files.pages.plots import save_figure
        from sim.studies.papers.channel.plot import channel_figure

        curve = sweep(min(from_froude, points[0].froude), max(to_froude, points[-1].froude), 100)
        bounds = (f"{name} = {ratio:g}" for name, ratio in (("H/T", depth_ratio), ("K/B", width_ratio)) if ratio)
        save_figure(channel_figure(", ".join([thin_hull.name, *bounds]), curve, points[0] if froude else None), plot)
    rows = [each._asdict() for each in points]
    _report_study(as_json, output, figures | {"warnings": warnings}, rows, *words, *(f"Warning: {w}" for w in warnings))


@study.command()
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
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """From a model's resistance test to the ship's resistance and power (Mewis)."""
    from sim.base.units import KNOT
    from sim.files.document import read_toml
    from sim.ship.build import build_ship
    from sim.ship.description import FLEET
    from sim.ship.estimates import form_of
    from sim.ship.hydro.holtrop import Holtrop
    from sim.studies.papers.extrapolate.model_test import Prototype, read_model_test
    from sim.studies.papers.extrapolate.study import FORMULA_NAMES, Method, extrapolate_test

    source = FLEET.find(ship)
    for path in (output, plot, curve):
        check_writable(path, runs, source)
    document = read_toml(source)
    form = form_of(build_ship(document).description.hull)
    waterline, estimate = form.length if waterline_m is None else waterline_m, Holtrop(form).wetted_surface
    prototype = Prototype(
        form,
        require_range("--waterline-m", waterline, 0.7 * form.length, 1.3 * form.length),
        require_range("--wetted-m2", estimate if wetted_m2 is None else wetted_m2, estimate / 2, estimate * 2),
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
    by_formula = ", ".join(f"{FORMULA_NAMES[name]} {factor:.3f}" for name, factor in result.empirical.items())
    words = [
        f"Form factor by Prohaska: {f'{fit.form_factor:.3f} ± {fit.standard_error:.3f}' if fit else 'none'}.",
        f"By formula, on the ITTC-57 line: {by_formula}.",
        f"ITTC-78 uses {result.form_factor:.3f}, and a roughness allowance of {result.roughness_allowance:.6f}.",
    ]
    if plot:
        from sim.files.pages.plots import save_figure
        from sim.studies.papers.extrapolate.plot import extrapolation_figure

        save_figure(extrapolation_figure(result), plot)
    if curve:
        from sim.studies.papers.extrapolate.curve import write_curve

        write_curve(curve, document, result.speed, result.water_57 if curve_57 else result.water_78)
        words.append(f"Wrote {curve}. It has no service rpm, which now follows from the curve.")
    _report_study(as_json, output, figures, rows, *words, *(f"Warning: {warning}" for warning in warnings))


@study.command(help="The speed of a sailing ship (Wagner 1967).")
def sail(
    ship: Annotated[str, typer.Argument(metavar="SHIP", help="barque, prolss, or a ship file with [sails].")],
    beaufort: Annotated[list[int] | None, typer.Option(help="A wind force; may be given again.")] = None,
    course_deg: Annotated[float | None, figure_option("deg", help="The true wind's angle off her track.")] = None,
    rose: Annotated[Path | None, typer.Option(help="A wind rose as CSV, or area-1: adds her mean speeds.")] = None,
    engine_kn: Annotated[float, figure_option("kn", help="Over the rose, she motors when slower than this.")] = 0.0,
    output: TableFile = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Work out a sailing ship's speed on each course."""
    from sim.studies.papers.sail import polar

    forces = sorted({int(require_range("--beaufort", force, 0, 12)) for force in beaufort or _BEAUFORT_FORCES})
    asked = () if course_deg is None else (abs(require_range("--course-deg", course_deg, -180, 180)),)
    require_range("--engine-kn", engine_kn, 0, 30)
    for path in (output, plot):
        check_writable(path)
    winds = polar.read_rose(rose if rose and str(rose) != "area-1" else polar.AREA_1) if rose or engine_kn else {}
    vessel = polar.load_sailing_ship(ship)
    needed = {*forces, *(force for force, _ in winds)}
    polars = {force: polar.speed_polar(vessel, polar.wind_at_sails(vessel, force), *asked) for force in needed}
    rows = [
        polar.sail_row(vessel, force, polars[force], course) for force in forces for course in asked or _SAILING_COURSES
    ]
    basis = vessel.description.source or "What her file leaves out is estimated."
    figures: dict[str, Any] = {"ship": vessel.name, "basis": basis, **(rows[0] if len(rows) == 1 else {})}
    words = [f"{vessel.name}. Where no speed is given she cannot lay the course, and tacks.", basis]
    if winds:
        figures |= polar.rose_means(polars, winds, engine_kn)
        means = "Over the wind rose she makes good {mean_kn:.1f} knots: {east_kn:.1f} eastward, {west_kn:.1f} westward."
        words.insert(1, means.format(**figures))
    if plot:
        from sim.files.pages.plots import save_figure

        save_figure(polar.polar_plot(vessel.name, {force: polars[force] for force in forces}), plot)
    _report_study(as_json, output, figures, rows, *words)


def _report_study(as_json: bool, output: Path | None, figures: _Figures, rows: Sequence[_Figures], *words: str) -> None:
    """Save a study's table if asked to, and print it before the words. The rows share their keys."""
    _save_table(output, figures, rows)
    report(as_json, {**figures, "rows": list(rows)}, _format_table(list(rows[0]), rows), "", *words)


def _save_table(output: Path | None, figures: _Figures, rows: Sequence[_Figures]) -> None:
    if output and output.suffix.lower() == ".json":
        write_text(output, json.dumps({**figures, "rows": list(rows)}, indent=1, allow_nan=False) + "\n")
    elif output and output.suffix.lower() == ".csv":
        with csv_writer(output, list(rows[0])) as write:
            for row in rows:
                write([row[key] for key in rows[0]])
    elif output:
        raise InputError(f"{output}: is neither a .csv nor a .json file. Give a name that ends in one of them.")


def _format_table(header: Sequence[str], rows: Sequence[_Figures]) -> str:
    return tabulate(header, [[_format_cell(row[key]) for key in header] for row in rows])


def _format_cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return "" if value is None else value
