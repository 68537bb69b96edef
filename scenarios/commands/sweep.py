"""This is the command `sweep`. Heavy imports wait inside it, so that --help is quick."""

from pathlib import Path
from typing import Annotated

import typer

from scenarios.commands.exercises import ScenarioName, SetOptions
from sim.base.errors import InputError
from sim.commands.console import AsJson, note, report

STOPPED = 130  # as a shell reports Ctrl+C
_RANGE = "KEY=FROM:TO:STEP"


def sweep(
    scenario: ScenarioName,
    vary: Annotated[
        list[str] | None, typer.Option(metavar=_RANGE, help="A key's range, with TO included; or a list, KEY=A,B,C.")
    ] = None,
    limit: Annotated[
        str, typer.Option(metavar=_RANGE, help="Search this range for the hardest go; a wind's, from each direction.")
    ] = "",
    sets: SetOptions = None,
    seeds: Annotated[int, typer.Option(min=1, max=100_000, help="Runs of each condition.")] = 1,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write the report, as an HTML page.")] = None,
    csv: Annotated[Path | None, typer.Option(help="Write a row for each run here, and not beside the page.")] = None,
    envelope: Annotated[Path | None, typer.Option(help="Likewise the swept water, as GeoJSON.")] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=1024, help="Runs at a time; one for each core if left out.")
    ] = None,
    scheduler: Annotated[str, typer.Option(metavar="HOST:PORT", help="Sail them on this Dask cluster.")] = "",
    as_json: AsJson = False,
) -> None:
    """Sail a scenario's demonstration over a range of conditions, and report the limits."""
    from scenarios.commands.sweep_run import findings_lines, run_sweep
    from scenarios.sweep.envelope import envelope_of, write_envelope
    from scenarios.sweep.findings import findings_json, write_csv
    from scenarios.sweep.plan import SweepPlan
    from sim.files.output import check_writable

    if jobs and scheduler:
        raise InputError("--jobs is for this machine, and a cluster has its own workers. Leave out one of the two.")
    if output and (output.is_file() or not output.exists()):
        csv = csv or output.with_name(f"{output.stem}-runs.csv")
        envelope = envelope or output.with_name(f"{output.stem}-envelope.geojson")
    written = {"page": output, "csv": csv, "envelope": envelope}
    for path in written.values():
        check_writable(path)
    plan = SweepPlan(scenario, sets or (), vary or (), limit, seeds)
    try:
        with run_sweep(plan, jobs, scheduler) as findings:
            if findings.total("errors") == findings.total("runs"):
                raise InputError(f"No run could be sailed. {next(findings.outcomes())[1].error}")
            if csv:
                write_csv(findings, csv)
            if output or envelope:
                swept = envelope_of(findings)
            if envelope:
                write_envelope(swept, plan.scenario.harbour, findings, envelope)
            if output:
                from scenarios.sweep.page import write_report

                write_report(findings, swept, output)
            figures = findings_json(findings) | {key: str(path) for key, path in written.items() if path}
            words = findings_lines(findings)
    except KeyboardInterrupt:
        note("Stopped. The runs so far are kept: give the same command to go on.")
        raise typer.Exit(STOPPED) from None
    report(as_json, figures, *words, *(f"Wrote {path}." for path in written.values() if path))
