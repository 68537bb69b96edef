"""These commands need no window. Heavy imports wait inside them, so that --help is quick."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sim.base.errors import InputError
from sim.commands.console import FAILED, AsJson, KeyFile, Output, VesselName, note, note_first_start, report, tabulate

if TYPE_CHECKING:
    from scenarios.debrief.class_results import ClassResults
    from scenarios.definition.scenario import Scenario

ScenarioName = Annotated[str, typer.Argument(metavar="SCENARIO", help="A built-in scenario, or a scenario file.")]
RecordingPath = Annotated[Path, typer.Argument(metavar="RECORDING", help="A file written by a run.")]
Demo = Annotated[bool, typer.Option("--demo", help="Let the demonstration give the orders.")]
SetOptions = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a key of the scenario, as in wind_kn=30.")
]
RecordPath = Annotated[Path | None, typer.Option(help="Write the recording to this file.")]
PupilName = Annotated[
    str, typer.Option(metavar="NAME", help="The pupil's name, for the debrief and the class's table.")
]
Nmea = Annotated[bool, typer.Option("--nmea", help="Feed a chart plotter, over TCP and UDP on 127.0.0.1:10110.")]
NmeaPort = Annotated[int | None, typer.Option(min=1, max=65535, help="Feed a chart plotter on this port.")]
NmeaHost = Annotated[str | None, typer.Option(help="Feed a chart plotter at this address of this machine.")]
NmeaSteer = Annotated[bool, typer.Option("--nmea-steer", help="Feed a chart plotter, and steer along its route.")]


_HARBOUR_SUFFIXES = (".geojson", ".json")
_UNATTENDED_S = 600.0  # for a free start in a harbour, when nobody is aboard to give an order


def load_for_command(
    name: str, sets: list[str] | None = None, *, free: bool = False, unattended: bool = False
) -> "Scenario":
    """Load a scenario and print its notes. For free sailing, `name` is its options as JSON, or a harbour's file."""
    import msgspec

    from scenarios.definition.overrides import parse_overrides
    from scenarios.library.built_in import load_scenario
    from scenarios.library.free import FreeOptions, free_sailing

    if sets and (free or name.lower().endswith(_HARBOUR_SUFFIXES)):
        raise InputError("--set changes a scenario, and free sailing has options of its own. Use those instead.")
    if free:
        scenario = free_sailing(msgspec.convert(json.loads(name), FreeOptions))
    elif name.lower().endswith(_HARBOUR_SUFFIXES):
        options = FreeOptions(harbour=name)
        scenario = free_sailing(options, _UNATTENDED_S) if unattended else free_sailing(options)
    else:
        scenario = load_scenario(name, parse_overrides(sets or (), "--set"))
    notes = dict.fromkeys(text for ship in (scenario.ship, *scenario.others) for text in ship.notes)
    for remark in (*notes, *scenario.harbour.repairs):
        note(f"Note: {remark}")
    note_first_start(tugs=bool(scenario.spec.tugs))
    return scenario


def free_options_for(scenario: str, **options: object) -> str:
    """Return the options of free sailing as JSON, or "" for a scenario. A harbour file means free sailing.

    With a scenario, `ship` chooses one of its vessels, and so is not an option of free sailing.
    """
    free_options = {name: value for name, value in options.items() if value is not None}
    if scenario.lower().endswith(_HARBOUR_SUFFIXES):
        return json.dumps(free_options | {"harbour": scenario})
    if not scenario:
        return json.dumps(free_options)
    free_options.pop("ship", None)
    if free_options:
        flag = next(iter(free_options)).replace("_", "-")
        raise InputError(f"--{flag} is for free sailing, and a scenario has its own. Leave out one or the other.")
    return ""


def _check_pupil(name: str) -> None:
    """Refuse a bad name now, before any recording is begun."""
    if name:
        from sim import orders

        try:
            orders.parse(f"pupil {name}")
        except InputError as error:
            raise InputError(f"--pupil: {error}") from None


def run(
    scenario: ScenarioName,
    demo: Demo = False,
    track: Annotated[Path | None, typer.Option(help="Write her track to this CSV file, a row a second.")] = None,
    ship: Annotated[str, typer.Option(metavar="NAME", help="The vessel whose track it is; own ship if left out.")] = "",
    record: RecordPath = None,
    pupil: PupilName = "",
    sets: SetOptions = None,
    as_json: AsJson = False,
) -> None:
    """Sail a scenario in fast time, with no window."""
    from contextlib import nullcontext

    from scenarios.running.sailing import sail, summary_json, summary_lines
    from sim.files.output import check_writable, csv_writer
    from sim.readings.published import TRACK_KEYS

    _check_pupil(pupil)
    for output in (track, record):
        check_writable(output, Path(scenario))
    loaded = load_for_command(scenario, sets, unattended=True)
    vessel = loaded.find(ship)
    if vessel and not track:
        note("Note: --ship only chooses whose --track is written. The figures are own ship's.")
    with csv_writer(track, TRACK_KEYS) if track else nullcontext() as write:
        on_frame = (lambda state: write([getattr(state, key) for key in TRACK_KEYS])) if write else None
        sailed = sail(loaded, demo=demo, record=record, on_frame=on_frame, vessel=vessel, pupil=pupil)
    if sailed.log.recorder and sailed.log.recorder.warning:
        note(f"Warning: {sailed.log.recorder.warning}")
    assert sailed.result
    report(as_json, summary_json(sailed, sailed.result), *summary_lines(sailed, sailed.result))
    raise typer.Exit(0 if sailed.result.passed else FAILED)


def serve(
    scenario: ScenarioName,
    port: Annotated[
        int, typer.Option(min=0, max=65534, help="States go out here, requests come in on the next.")
    ] = 5570,
    host: Annotated[str, typer.Option(help="The address of this machine to listen on.")] = "127.0.0.1",
    key: KeyFile = None,
    demo: Demo = False,
    record: RecordPath = None,
    pupil: PupilName = "",
    sets: SetOptions = None,
    paused: Annotated[bool, typer.Option("--paused", help="Wait for a station to start the clock.")] = False,
    replay: Annotated[bool, typer.Option("--replay", help="SCENARIO is a recording, to be played back.")] = False,
    nmea: Nmea = False,
    nmea_port: NmeaPort = None,
    nmea_host: NmeaHost = None,
    nmea_steer: NmeaSteer = False,
    free: Annotated[bool, typer.Option("--free", hidden=True)] = False,
    child: Annotated[bool, typer.Option("--child", hidden=True)] = False,
) -> None:
    """Run the server alone, for stations to join."""
    from contextlib import ExitStack

    from scenarios.commands.serving import open_live, open_replay
    from scenarios.library.built_in import scores_path
    from sim.commands.hosting import host_source
    from sim.files.output import check_writable
    from sim.link.keys import load_key
    from sim.link.replica import VesselRadars
    from sim.link.sockets import Address, ServerSockets
    from sim.nmea.feed import FeedSockets, NmeaFeed
    from sim.nmea.track_pilot import TrackPilot

    _check_pupil(pupil)
    if pupil and replay:
        raise InputError("--pupil is for a live run, and a recording has its own. Leave it out.")
    if sets and replay:
        raise InputError("--set is for a live run, and a recording has its own scenario. Leave it out.")
    if nmea_steer and replay:
        raise InputError("--nmea-steer is for a live run, and a replay cannot be steered. Give --nmea instead.")
    check_writable(record, scores_path(), *([] if free else [Path(scenario)]))
    with ExitStack() as stack:
        is_fed = nmea or nmea_port or nmea_host or nmea_steer
        outlet = stack.enter_context(FeedSockets(nmea_host, nmea_port)) if is_fed else None
        ports = stack.enter_context(ServerSockets(Address(host, port), load_key(key, for_server=True) if key else None))
        loaded = None if replay else load_for_command(scenario, sets, free=free)
        source = open_live(loaded, demo=demo, record=record, pupil=pupil) if loaded else open_replay(Path(scenario))
        ship, features = (loaded.ship, loaded.harbour.features) if loaded else (None, None)
        radars, feeds, track_pilot = VesselRadars(source.setup(), features, ship), [], None
        if outlet:
            projection = loaded.harbour.projection if loaded else None
            feeds.append(NmeaFeed(outlet, source.setup(), ship, projection, radars[0], features))
            note(f"NMEA 0183 on TCP {outlet.address} and to UDP {outlet.udp_address}. Never feed it to a real ship.")
        if outlet and loaded and nmea_steer:
            track_pilot = TrackPilot(source, outlet.incoming, loaded.ship.description.hull.length_overall_m)
            note(f"Whoever connects to TCP {outlet.address} can steer her by APB and RMB, with no key.")
        host_source(source, ports, paused=paused, child=child, listeners=feeds, radars=radars, track_pilot=track_pilot)


def keys(folder: Annotated[Path, typer.Argument(metavar="FOLDER")], as_json: AsJson = False) -> None:
    """Make the keys for a server that other machines are to join."""
    from sim.link.keys import make_keys

    paths = [str(path) for path in make_keys(folder)]
    report(as_json, {"keys": paths}, f"Wrote {', '.join(paths)}. Give students only station.key.")


def verify(path: Path, as_json: bool, ship: str = "") -> None:
    """Simulate a recording again, report, and exit. Every vessel is compared, whichever is named."""
    from scenarios.recording import verify as verifying
    from scenarios.recording.reader import read_recording

    recording = read_recording(path)
    recording.find(ship)
    note_first_start()
    verdict = verifying.verify(recording)
    report(as_json, verdict._asdict(), f"{'Identical' if verdict.identical else 'Different'}. {verdict.reason}")
    raise typer.Exit(0 if verdict.identical else FAILED)


def debrief(
    recording: RecordingPath,
    output: Output,
    show: Annotated[bool, typer.Option("--open", help="Open it in the browser.")] = False,
    ship: VesselName = "",
    as_json: AsJson = False,
) -> None:
    """Write the report on a run, as one HTML page."""
    import webbrowser

    from scenarios.debrief.page import write_debrief
    from scenarios.recording.reader import read_recording
    from sim.files.output import check_writable

    check_writable(output, recording)
    whole = read_recording(recording)
    write_debrief(whole.seen_from(whole.find(ship)), output)
    report(as_json, {"debrief": str(output)}, f"Wrote {output}.")
    if show:
        webbrowser.open(output.absolute().as_uri())


def class_results(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Of recordings; its subfolders are read too.")],
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write the table as an HTML page.")] = None,
    csv: Annotated[Path | None, typer.Option(help="Write every run to this CSV file.")] = None,
    as_json: AsJson = False,
) -> None:
    """Make a class's table of results from a folder of recordings."""
    from scenarios.debrief.class_results import figures_of, find_files, read_class, write_csv, write_html
    from sim.files.output import check_writable

    recordings, others = find_files(folder)
    for path in (output, csv):
        check_writable(path, *recordings)
    outputs = [path.resolve() for path in (output, csv) if path]
    results = read_class(folder, recordings, [path for path in others if path.resolve() not in outputs])
    for skipped in results.skipped:
        note(f"Skipped {skipped.file}: {skipped.reason}")
    if not results.runs:
        raise InputError(f"{folder}: holds no recording that can be read. Give the folder that the runs are in.")
    if output:
        write_html(results, output)
    if csv:
        write_csv(results, csv)
    written = [f"Wrote {path}." for path in (output, csv) if path]
    report(as_json, figures_of(results), *_class_tables(results), *written)


def _class_tables(results: "ClassResults") -> list[str]:
    from scenarios.debrief.class_results import NO_NAME, format_score, pupil_label

    runs = []
    for one in results.runs:
        faults, remarks = "\n".join(one.faults), "\n".join(one.remarks)
        runs.append((pupil_label(one), one.exercise, one.date, one.result, format_score(one.score), faults, remarks))
    standings = [
        (one.pupil or NO_NAME, one.exercise, one.attempts, format_score(one.best), one.result, "\n".join(one.remarks))
        for one in results.standings
    ]
    return [
        tabulate(("Pupil", "Exercise", "Date", "Result", "Score", "Main faults", "Remarks"), runs),
        "",
        tabulate(("Pupil", "Exercise", "Attempts", "Best", "Result", "Remarks"), standings),
    ]


def list_built_in(as_json: AsJson = False) -> None:
    """List the built-in scenarios, ships and harbours."""
    from scenarios.library.built_in import HARBOURS, course
    from sim.ship.description import FLEET

    lessons = course()
    firsts = {lesson.level: lesson for lesson in reversed(lessons)}.values()
    rows = [(each.level if each in firsts else "", each.key, each.ship, each.teaches) for each in lessons]
    report(
        as_json,
        {"scenarios": [lesson.key for lesson in lessons], "ships": FLEET.names(), "harbours": HARBOURS.names()},
        tabulate(("Level", "Scenario", "Ship", "Teaches"), rows),
        f"\nShips: {', '.join(FLEET.names())}",
        f"Harbours: {', '.join(HARBOURS.names())}",
    )
