"""The debrief of a recorded run. Her own track is read from the frames, and never sailed again."""

import math
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from scenarios.debrief.facts import has_sea, least_clearance, sea_facts, surprises_of
from scenarios.debrief.route import route_facts, route_keeping_of, route_notes
from scenarios.debrief.traces import MOST_CONTACT_LINES, has_bottom, motion_figure, orders_figure, sea_figure
from scenarios.debrief.tracks import approach_figure, last_approach, whole_run_figure
from scenarios.definition.scenario import Scenario
from scenarios.recording.reader import Recording
from scenarios.running.sailing import sail
from scenarios.scoring.sightings import speed_over_ground
from sim.base.errors import InputError
from sim.base.units import KNOT, TICK, format_clock
from sim.files.pages.page import write_page
from sim.files.pages.plots import as_data_url
from sim.harbour.bathymetry.areas import NO_AREA, topmost_polygon
from sim.harbour.bathymetry.charted import unsurveyed_areas
from sim.orders.directives import AIDS
from sim.readings.bell_book import pupil_in
from sim.readings.published import State

_TEMPLATE = Path(__file__).with_name("debrief.html")  # not page.html, which would hide the one that it extends


def write_debrief(recording: Recording, output: Path) -> None:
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
        facts=_facts(recording) + (route_facts(recording, keeping) if keeping else []),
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
    """Its frames, and what to tell the reader of them."""
    if not scenario.spec.demo:
        return [], ""
    frames: list[State] = []
    try:
        run = sail(scenario, demo=True, on_frame=frames.append, vessel=vessel)
    except InputError as error:
        return [], f"The demonstration is left out, because it could not be sailed with today's model: {error}"
    outcome = f" It scores {run.result.score} in {format_clock(run.tick * TICK)}." if run.result else ""
    return frames, f"The demonstration is sailed with today's model, which may differ from the one recorded.{outcome}"


def _facts(recording: Recording) -> list[tuple[str, str]]:
    frames, hull = recording.frames, recording.ship.description.hull
    first, fastest = frames[0], max(frames, key=_ground_knots)
    draught = max(hull.draught_fore_m, hull.draught_aft_m)
    whence = round(first.mean_wind_from_deg) % 360
    wind = f"{first.mean_wind_kn:.0f} kn from {whence:03}°" if first.mean_wind_kn else "Calm"
    current = f"{first.current_kn:.1f} kn to {round(first.current_to_deg) % 360:03}°" if first.current_kn else "None"
    facts = [
        ("Length, beam and draught", f"{hull.length_overall_m:.4g} × {hull.beam_m:.3g} × {draught:.3g} m"),
        ("Wind at the start", wind),
        ("Current at the start", current),
        *sea_facts(frames),
        ("Time and distance run", f"{format_clock(frames[-1].t_s)}, {_distance(frames):,.0f} m"),
        ("Most speed over the ground", f"{_ground_knots(fastest):.1f} kn at {format_clock(fastest.t_s)}"),
    ]
    if has_bottom(frames):
        facts.append(("Least under the keel", least_clearance(frames)))
    if share := _unsurveyed_share(recording):
        facts.append(("In unsurveyed water, of assumed depth", f"{max(share, 0.01):.0%} of the time"))
    if withheld := [aid for aid in AIDS if any(state.status and aid in state.status.withheld for state in frames)]:
        facts.append(("Aids withheld", ", ".join(withheld).capitalize()))
    given = sum(e.kind == "order" and e.vessel == recording.vessel and not e.unseen for e in recording.entries)
    return [*facts, ("Orders given", str(given))]


def _unsurveyed_share(recording: Recording) -> float:
    places = np.array([(state.north_m, state.east_m) for state in recording.frames])
    areas = [area.shape for area in unsurveyed_areas(recording.scenario.harbour)]
    return float((topmost_polygon(areas, places) != NO_AREA).mean())


def _ground_knots(state: State) -> float:
    return speed_over_ground(state) / KNOT


def _distance(frames: Sequence[State]) -> float:
    places = [(state.north_m, state.east_m) for state in frames]
    return sum(map(math.dist, places, places[1:]))
