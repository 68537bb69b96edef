"""This is the command line. It assembles the commands and joins the packages, which do the work."""

import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from render.commands import stations as stations
from render.commands.launcher import Launcher
from scenarios.commands import exercises as exercises
from scenarios.commands import harbours, routes
from scenarios.commands.sweep import sweep
from sim.base.errors import require_range
from sim.base.folders import config_folder
from sim.commands import ships as ships
from sim.commands.console import AsJson, VesselName, figure_option, note, parse_size, report, run_app, tabulate
from sim.commands.study import study
from sim.files.output import check_writable

if TYPE_CHECKING:
    from render.stations.menu import MenuContents
    from sim.editor_protocol import Draft

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
launcher = Launcher((sys.executable, __file__))

Port = Annotated[int, typer.Option(min=0, max=65534, help="For more stations to join at; 0 takes any free port.")]
FREE = "For free sailing."
FreeText = Annotated[str | None, typer.Option(help=FREE)]


def _catalogue() -> "MenuContents":
    from render.stations.menu import MenuContents
    from scenarios.commands.catalogue import menu_contents

    return MenuContents(*menu_contents())


def _open_draft(name: str) -> "Draft":
    from scenarios.editing.draft import open_draft

    return open_draft(name)


@app.callback(invoke_without_command=True)
def deadslow(context: typer.Context) -> None:
    """Deadslow, a ship-handling simulator. With no command it opens the menu of exercises. Not for navigation."""
    if context.invoked_subcommand:
        return
    from render.stations.window import has_display
    from scenarios.library.built_in import FIRST_EXERCISE

    if has_display():
        launcher.show_menu(_catalogue, FIRST_EXERCISE, _open_draft)
        return
    note("There is no display, so here is the demonstration in fast time.")
    snapshot(FIRST_EXERCISE, Path(f"deadslow-{FIRST_EXERCISE}.png"), demo=True, at=420)
    exercises.run(FIRST_EXERCISE, demo=True)


@app.command()
def play(
    scenario: Annotated[str, typer.Argument(metavar="[SCENARIO]", help="Leave it out to sail free.")] = "",
    demo: exercises.Demo = False,
    record: exercises.RecordPath = None,
    pupil: exercises.PupilName = "",
    sets: exercises.SetOptions = None,
    port: Port = 0,
    view: stations.ViewOption = stations.ViewName.BRIDGE,
    size: stations.SizeOption = None,
    bindings: stations.BindingsFile = None,
    route: stations.RouteFile = "",
    nmea: exercises.Nmea = False,
    nmea_port: exercises.NmeaPort = None,
    nmea_host: exercises.NmeaHost = None,
    nmea_steer: exercises.NmeaSteer = False,
    ship: Annotated[
        str | None, typer.Option(help="Which of the scenario's vessels to board; for free sailing, the ship to sail.")
    ] = None,
    harbour: FreeText = None,
    lat: Annotated[float | None, figure_option("lat", help=FREE)] = None,
    lon: Annotated[float | None, figure_option("lon", help=FREE)] = None,
    heading_deg: Annotated[float | None, figure_option("deg", help=FREE)] = None,
    speed_kn: Annotated[float | None, figure_option("kn", help=FREE)] = None,
    wind_kn: Annotated[float | None, figure_option("kn", help=FREE)] = None,
    wind_from_deg: Annotated[float | None, figure_option("deg", help=FREE)] = None,
    wave_height_m: Annotated[float | None, figure_option("m", help="For free sailing: significant.")] = None,
    wave_period_s: Annotated[float | None, figure_option("s", help="For free sailing: of the peak.")] = None,
    waves_from_deg: Annotated[float | None, figure_option("deg", help=FREE)] = None,
    wind_sea: Annotated[bool, typer.Option("--wind-sea", help="For free sailing: the wind raises the waves.")] = False,
    visibility_m: Annotated[float | None, figure_option("m", help=FREE)] = None,
    daylight: FreeText = None,
    tugs: Annotated[bool, typer.Option("--tugs", help="For free sailing: two stand by.")] = False,
) -> None:
    """Start a server and a bridge. Closing the window ends both."""
    free_options = exercises.free_options_for(
        scenario, ship=ship, harbour=harbour, lat=lat, lon=lon, heading_deg=heading_deg, speed_kn=speed_kn,
        wind_kn=wind_kn, wind_from_deg=wind_from_deg, visibility_m=visibility_m, daylight=daylight, tugs=tugs or None,
        wave_height_m=wave_height_m, wave_period_s=wave_period_s, waves_from_deg=waves_from_deg,
        wind_sea=wind_sea or None,
    )  # fmt: skip
    planned = stations.route_named(route)
    check_writable(record, bindings or config_folder() / "bindings.toml")  # the server checks what it reads itself
    display = stations.StationOptions(
        size, view, bindings=bindings, ship="" if free_options else ship or "", route=planned
    )
    launcher.sail(
        free_options or scenario, display, demo=demo, record=record, port=port, free=bool(free_options),
        nmea=nmea, nmea_port=nmea_port, nmea_host=nmea_host, nmea_steer=nmea_steer, pupil=pupil or None, set=sets,
    )  # fmt: skip


@app.command()
def edit(
    scenario: Annotated[str, typer.Argument(metavar="[SCENARIO]", help="Leave it out to begin a new one.")] = "",
    size: stations.SizeOption = None,
) -> None:
    """Make or change an exercise on the chart, and try it on the bridge."""
    launcher.show_editor(_open_draft, scenario, stations.StationOptions(size))


app.command()(exercises.serve)
app.command()(stations.bridge)
app.command()(stations.instructor)
app.command()(exercises.keys)
app.command()(exercises.run)


@app.command()
def replay(
    recording: exercises.RecordingPath,
    verify: Annotated[bool, typer.Option("--verify", help="Simulate it again, with no window, and compare.")] = False,
    ship: VesselName = "",
    port: Port = 0,
    view: stations.ViewOption = stations.ViewName.BRIDGE,
    size: stations.SizeOption = None,
    nmea: exercises.Nmea = False,
    nmea_port: exercises.NmeaPort = None,
    nmea_host: exercises.NmeaHost = None,
    as_json: AsJson = False,
) -> None:
    """Play a recording on the bridge."""
    if verify:
        exercises.verify(recording, as_json, ship)
    display = stations.StationOptions(size, view, ship=ship)
    launcher.sail(str(recording), display, replay=True, port=port, nmea=nmea, nmea_port=nmea_port, nmea_host=nmea_host)


@app.command()
def snapshot(
    scenario: exercises.ScenarioName,
    picture: Annotated[Path, typer.Argument(metavar="OUT.png")],
    demo: exercises.Demo = False,
    at: Annotated[float, figure_option("s", metavar="SECONDS", help="How far into the run.")] = 0,
    size: stations.SizeOption = None,
    view: stations.ViewOption = stations.ViewName.BRIDGE,
    stand: stations.StandOption = stations.Stand.WHEELHOUSE,
    look: stations.LookOption = 0,
    ship: VesselName = "",
    sets: exercises.SetOptions = None,
    as_json: AsJson = False,
) -> None:
    """Save a picture of the bridge, with no window."""
    from render.stations.snapshot import check_picture_name, draw_source, save_picture
    from scenarios.running.sailing import sail_and_watch

    check_picture_name(picture)
    pixels, viewing = parse_size(size or "1600x900"), stations.StationOptions(size, view, stand, look).viewing()
    loaded = exercises.load_for_command(scenario, sets)
    vessel = loaded.find(ship)
    run, recent_states = sail_and_watch(loaded, demo=demo, until_s=require_range("--at", at, 0, 1e6), vessel=vessel)
    save_picture(draw_source(run, recent_states, pixels, viewing, vessel), picture)
    time_s = run.state().t_s
    report(as_json, {"picture": str(picture), "time_s": time_s}, f"Saved {picture}, {time_s:g} s into the run.")


@app.command()
def bench(
    scenario: Annotated[str, typer.Option(help="Time the bridge in this demonstration, not in the busiest.")] = "",
    full: Annotated[
        bool, typer.Option("--full", help="Also the server, long runs, large harbours and starts.")
    ] = False,
    sweep_runs: Annotated[
        int, typer.Option(min=0, metavar="N", help="Time a sweep of so many runs, and nothing else.")
    ] = 0,
    first_picture: Annotated[bool, typer.Option("--first-picture", hidden=True)] = False,
    as_json: AsJson = False,
) -> None:
    """Measure the speed on this machine."""
    from scenarios.library.built_in import BUSIEST, BUSIEST_AT_S, FIRST_EXERCISE

    if first_picture:
        launcher.show_first_picture(FIRST_EXERCISE)
        return
    figures = {} if sweep_runs else launcher.time_bridge(scenario or BUSIEST, BUSIEST_AT_S, starts=full)
    from scenarios.commands.bench import SAMPLE_RUNS, measure_sailing, measure_sweep

    figures = measure_sweep(sweep_runs) if sweep_runs else measure_sailing(full) | figures | measure_sweep(SAMPLE_RUNS)
    measured = {key: value for key, value in figures.items() if not math.isnan(value)}
    if len(measured) < len(figures):
        note('Memory and stolen time are measured only with psutil. Install it with: pip install "deadslow[bench]"')
    table = tabulate(("Figure", ""), [(key, f"{value:,.2f}") for key, value in measured.items()])
    report(as_json, {key: measured.get(key) for key in figures}, table)


app.command()(exercises.debrief)
app.command()(sweep)
app.command("class")(exercises.class_results)
app.command("list")(exercises.list_built_in)
app.command()(ships.trial)
app.command()(ships.card)
app.command()(ships.fit)
app.add_typer(study, name="study")
app.command()(harbours.import_chart)
app.command()(harbours.sound)
app.command()(routes.route)


def main() -> None:
    run_app(app)


if __name__ == "__main__":
    main()
