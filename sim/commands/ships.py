"""These commands are about one ship: trial, card and fit. Heavy imports wait inside them, so that --help is quick."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sim.base.errors import InputError
from sim.commands import console
from sim.commands.console import AsJson, Output, PlotFile, ShipName, figure_option

if TYPE_CHECKING:
    from sim.ship.model import Ship
    from sim.studies.trials import TrialConditions

_UNITS = {"_deg_min": "°/min", "_deg_s": "°/s", "_deg": "°", "_kn": "kn", "_s": "s", "_l": "L"}


class TrialKind(StrEnum):
    TURN = "turn"
    ZIGZAG = "zigzag"
    STOP = "stop"
    COAST = "coast"
    INITIAL = "initial"
    SPIRAL = "spiral"
    PULLOUT = "pullout"
    THRUSTER = "thruster"
    IMO = "imo"


_TRIALS_BY_OPTION = {
    "--rudder": (TrialKind.TURN, TrialKind.ZIGZAG, TrialKind.INITIAL, TrialKind.PULLOUT),
    "--heading": (TrialKind.ZIGZAG,),
    "--to-kn": (TrialKind.COAST,),
    "--port": (TrialKind.THRUSTER,),
    "--plot": tuple(kind for kind in TrialKind if kind != TrialKind.IMO),
}


def _load_ship(name: str) -> "Ship":
    from sim.ship.build import load_ship

    ship = load_ship(name)
    for remark in ship.notes:
        console.note(f"Note: {remark}")
    return ship


def trial(
    ship: ShipName,
    kind: Annotated[
        TrialKind, typer.Argument(case_sensitive=False, help="Which trial; imo is all that the IMO asks for.")
    ],
    rudder: Annotated[float | None, figure_option("deg", metavar="DEG", help="Negative is to port.")] = None,
    heading: Annotated[
        float | None, figure_option("deg", metavar="DEG", help="Where a zig-zag's rudder is reversed.")
    ] = None,
    speed_kn: Annotated[
        float | None, figure_option("kn", help="Service speed unless given; for the thruster, rest.")
    ] = None,
    depth_ratio: Annotated[float | None, figure_option("", help="Depth over draught; deep unless given.")] = None,
    to_kn: Annotated[float | None, figure_option("kn", help="Where coasting ends.")] = None,
    port: Annotated[bool, typer.Option("--port", help="Turn to port on the thruster.")] = False,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Run a manoeuvring trial from a steady straight run."""
    from sim.files.output import check_writable
    from sim.orders.crew.wheelhouse import hard_over
    from sim.studies import trials

    given = {"--rudder": rudder, "--heading": heading, "--to-kn": to_kn, "--port": port or None, "--plot": plot}
    for option, kinds in _TRIALS_BY_OPTION.items():
        if given[option] is not None and kind not in kinds:
            raise InputError(f"{option} does not apply to the {kind} trial. Leave it out.")
    check_writable(plot)
    if kind == TrialKind.THRUSTER:
        speed_kn = speed_kn or 0
    vessel, conditions = _load_ship(ship), trials.TrialConditions(speed_kn, depth_ratio)
    console.note_first_start()
    if kind == TrialKind.IMO:
        _report_imo(vessel, conditions, as_json)
        return
    usual = {TrialKind.TURN: min(hard_over(vessel), 35), TrialKind.PULLOUT: 20}.get(kind, heading or 10)
    angle = usual if rudder is None else rudder
    result = {
        TrialKind.TURN: lambda: trials.turning_circle(vessel, angle, conditions),
        TrialKind.ZIGZAG: lambda: trials.zigzag(vessel, angle, abs(angle) if heading is None else heading, conditions),
        TrialKind.STOP: lambda: trials.crash_stop(vessel, conditions),
        TrialKind.COAST: lambda: trials.coasting(vessel, conditions, to_kn),
        TrialKind.INITIAL: lambda: trials.initial_turning(vessel, angle, conditions),
        TrialKind.SPIRAL: lambda: trials.spiral(vessel, conditions),
        TrialKind.PULLOUT: lambda: trials.pull_out(vessel, angle, conditions),
        TrialKind.THRUSTER: lambda: trials.thruster_turn(vessel, -1 if port else 1, conditions),
    }[kind]()  # type: ignore[no-untyped-call]
    if plot:
        from sim.files.pages.plots import save_figure
        from sim.studies.trial_plots import trial_figure

        save_figure(trial_figure(vessel, result), plot)
    rows = [_figure_row(key, value, vessel.model.hull.length) for key, value in result.figures.items()]
    console.report(
        as_json,
        result.figures | {"ship": vessel.name, "basis": vessel.basis, "notes": result.notes},
        f"{vessel.name}: {result.title}. {vessel.basis.capitalize()}.",
        console.tabulate(("Figure", "Value", ""), rows),
        *result.notes,
    )


def _figure_row(key: str, value: float | None, length: float) -> tuple[str, str, str]:
    suffix = next((suffix for suffix in _UNITS if key.endswith(suffix)), "")
    name = key.removesuffix(suffix).replace("_", " ").capitalize()
    if value is None:
        return name, "not reached", ""
    in_metres = f"{value * length:.4g} m" if suffix == "_l" else ""
    return name, f"{value:.{1 if abs(value) >= 20 else 2}f} {_UNITS.get(suffix, '')}", in_metres


def _report_imo(ship: "Ship", conditions: "TrialConditions", as_json: bool) -> None:
    from sim.studies.imo import assess_criteria, departures_from_standard

    criteria, departures = assess_criteria(ship, conditions), departures_from_standard(ship, conditions)
    verdicts = [None if departures else c.met for c in criteria]
    words = {True: "met", False: "NOT MET", None: ""}
    rows = [
        (c.name, "not reached" if c.value is None else f"{c.value:.2f} {c.unit}", f"{c.limit:.1f} {c.unit}", words[met])
        for c, met in zip(criteria, verdicts, strict=True)
    ]
    notes = []
    if departures:
        notes.append(f"These are not the standard's conditions, so there is no verdict: {'; '.join(departures)}.")
    console.report(
        as_json,
        {
            "ship": ship.name,
            "basis": ship.basis,
            "met": None if departures else all(verdicts),
            "criteria": [c._asdict() | {"met": met} for c, met in zip(criteria, verdicts, strict=True)],
            "notes": notes,
        },
        f"{ship.name} against IMO MSC.137(76). {ship.basis.capitalize()}; this certifies nothing.",
        console.tabulate(("Criterion", "Worse side", "Limit", ""), rows),
        *notes,
    )


def card(ship: ShipName, output: Output, as_json: AsJson = False) -> None:
    """Write her pilot card and wheelhouse poster, as one HTML page."""
    from sim.files.output import check_writable
    from sim.studies.card import write_card

    check_writable(output, Path(ship))
    vessel = _load_ship(ship)
    console.note_first_start()
    write_card(vessel, output)
    console.report(as_json, {"card": str(output), "estimated": vessel.estimated}, f"Wrote {output}.")


def fit(
    ship: ShipName,
    output: Output,
    measured: Annotated[
        Path | None,
        typer.Argument(
            metavar="[TRIALS.csv]", help="What her poster or trial report gives; added to what her file keeps."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Adjust a ship to her trials, and write a new ship file."""
    from sim.commands.fit_report import report_fit
    from sim.files.document import read_toml
    from sim.files.output import check_writable, write_text
    from sim.ship.build import build_ship
    from sim.ship.description import FLEET
    from sim.studies.fit import fitting
    from sim.studies.fit.fitting import fitted_file_text, gather_figures

    path = FLEET.find(ship)
    check_writable(output, path, measured or path)
    document = read_toml(path)
    evidence = gather_figures(document, build_ship(document), measured)
    console.note_first_start()
    with console.progress_bar("Fitting") as progress:
        result = fitting.fit(document, evidence.measurements, progress)
    write_text(output, fitted_file_text(document, result.factors, evidence))
    report_fit(result, evidence, output, as_json)
