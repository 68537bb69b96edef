"""The debrief's page is put together here. Her own track is read from the frames, and is never sailed again."""

import warnings
from pathlib import Path

from scenarios.debrief.facts import has_bottom, has_sea, run_facts, surprises_of
from scenarios.debrief.route import route_facts, route_keeping_of, route_notes
from scenarios.debrief.traces import MOST_CONTACT_LINES, motion_figure, orders_figure, sea_figure
from scenarios.debrief.tracks import approach_figure, last_approach, whole_run_figure
from scenarios.definition.scenario import Scenario
from scenarios.recording.reader import Recording
from scenarios.running.sailing import sail
from sim.base.errors import InputError
from sim.base.units import KNOT, TICK, format_clock
from sim.files.pages.page import write_page
from sim.files.pages.plots import as_data_url
from sim.readings.bell_book import pupil_in
from sim.readings.published import State

_TEMPLATE = Path(__file__).with_name("debrief.html")  # not page.html, which would hide the one that it extends


def write_debrief(recording: Recording, output: Path) -> None:
    """Write the debrief of a recorded run, as one HTML file with its pictures in it."""
    scenario, last = recording.scenario, recording.frames[-1]
    demo, demo_note = _sail_demonstration(scenario, recording.vessel)
    berth = None if recording.vessel else scenario.target_berth
    approach = last_approach(recording, berth) if berth else []
    keeping = route_keeping_of(recording)
    figures = {
        "track": whole_run_figure(recording, demo, keeping and keeping.passage),
        "approach": approach_figure(recording, approach, berth, demo) if berth and approach else None,
        "orders": orders_figure(recording),
        "motion": motion_figure(recording, demo, keeping),
        "sea": sea_figure(recording) if has_sea(recording.frames) else None,
    }
    with warnings.catch_warnings():
        # A name in a script that the plots' font lacks is still legible in the page's own text.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        pictures = {name: figure and as_data_url(figure) for name, figure in figures.items()}
    write_page(
        _TEMPLATE,
        output,
        header=recording.header,
        briefing=recording.header.setup.briefing,
        ship=recording.names[recording.vessel],
        examined=scenario.ship.name if recording.vessel else "",
        harbour=scenario.harbour.name,
        credit=scenario.harbour.about.credit,
        berth=berth,
        result=recording.result,
        ended=format_clock(last.t_s),
        goals=last.status.goals if last.status else (),
        pupil=pupil_in(recording.entries),
        notes=[(format_clock(entry.tick * TICK), entry.text) for entry in recording.entries if entry.kind == "note"],
        surprises=surprises_of(recording.entries),
        facts=run_facts(recording) + (route_facts(recording, keeping) if keeping else []),
        route_notes=route_notes(keeping) if keeping else [],
        pictures=pictures,
        demo_note=demo_note,
        has_bottom=has_bottom(recording.frames),
        contacts=[(format_clock(entry.tick * TICK), entry.contact) for entry in recording.entries if entry.contact],
        bell_book=[(format_clock(entry.tick * TICK), entry) for entry in recording.entries],
        most_lines=MOST_CONTACT_LINES,
        knot=KNOT,
    )


def _sail_demonstration(scenario: Scenario, vessel: int) -> tuple[list[State], str]:
    """Sail the scenario's demonstration. Return its frames, and a note about them for the reader."""
    if not scenario.spec.demo:
        return [], ""
    frames: list[State] = []
    try:
        run = sail(scenario, demo=True, on_frame=frames.append, vessel=vessel)
    except InputError as error:
        return [], f"The demonstration is left out, because it could not be sailed with today's model: {error}"
    outcome = f" It scores {run.result.score} in {format_clock(run.tick * TICK)}." if run.result else ""
    return frames, f"The demonstration is sailed with today's model, which may differ from the one recorded.{outcome}"
