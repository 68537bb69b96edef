"""This module makes a scenario or a recording ready for the server."""

from pathlib import Path

from scenarios.definition.scenario import Scenario
from scenarios.recording.playback import Playback
from scenarios.recording.reader import read_recording
from scenarios.recording.writer import Recorder, new_recording_path, set_aside
from scenarios.running.run import Run
from scenarios.running.served_run import ServedRun
from sim.commands.console import note
from sim.link.source import SwitchableSource


def open_live(scenario: Scenario, *, demo: bool, record: Path | None, pupil: str = "") -> SwitchableSource:
    """Begin a recorded run of a scenario, and return it ready to be served."""
    run = Run(scenario, demo=demo)
    run.pilot.warm_up()
    if record and (earlier := set_aside(record)):
        note(f"The file that was {record} is kept as {earlier}.")
    recorder = Recorder(record or new_recording_path(scenario.name))
    run.begin(recorder)
    note(f"Warning: {recorder.warning}" if recorder.warning else f"Recording to {recorder.path}")
    served = ServedRun(run, beside=record if record and record.is_file() else None)
    if pupil:
        served.order(f"pupil {pupil}", "server")
    return served


def open_replay(path: Path) -> SwitchableSource:
    """Return a recording ready to be served."""
    return ServedRun(Playback(read_recording(path)))
