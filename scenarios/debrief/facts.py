"""The debrief's tables give the facts of the run and of the sea, and what was done to surprise the pupil."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scenarios.recording.reader import Recording
from scenarios.scoring.sightings import speed_over_ground
from sim.base.units import DEEP, KNOT, TICK, format_clock
from sim.harbour.bathymetry.areas import NO_AREA, topmost_polygon
from sim.harbour.bathymetry.charted import unsurveyed_areas
from sim.orders.crew.weather import describe_waves
from sim.orders.directives import AIDS
from sim.readings.published import ALL_GEAR, Entry, State
from sim.readings.sea import clearance_for_alarm, running_sea


def run_facts(recording: Recording) -> list[tuple[str, str]]:
    """Return a label and a value for each fact about the ship, the weather and the run."""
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


def has_bottom(frames: Sequence[State]) -> bool:
    """Return whether she was ever in water of a known depth, and not only in the open deep."""
    return any(state.depth_m < DEEP / 2 for state in frames)


def has_sea(frames: Sequence[State]) -> bool:
    """Return whether she met waves at any time."""
    return any(map(running_sea, frames))


def least_clearance(frames: Sequence[State]) -> str:
    """Return her least under-keel clearance and its time, in words.

    In a sea it uses each frame's least of the last minute, since one frame a second would miss the troughs.
    """
    shoalest = min(frames, key=clearance_for_alarm)
    return f"{clearance_for_alarm(shoalest):.2f} m at {format_clock(shoalest.t_s)}"


def sea_facts(frames: Sequence[State]) -> list[tuple[str, str]]:
    """Return a label and a value for each fact about the waves."""
    if not has_sea(frames):
        return []
    first = frames[0].sea
    height, time = max((state.sea.felt_m, -state.t_s) for state in frames if state.sea)
    heave, pitch, roll = (max(abs(getattr(s, key)) for s in frames) for key in ("heave_m", "pitch_deg", "roll_deg"))
    return [
        ("Sea at the start", describe_waves(first.asked if first else None)),
        ("Highest sea that she met", f"{height:.1f} m, significant, at {format_clock(-time)}"),
        ("Most heave, pitch and roll", f"{heave:.1f} m, {pitch:.1f}° and {roll:.1f}°"),
    ]


class Surprise(NamedTuple):
    """A surprise is something that the script or the instructor did: when it was caused, and when the pupil met it."""

    caused: str
    by: str
    text: str
    met: str


def surprises_of(entries: Sequence[Entry]) -> list[Surprise]:
    """Return the surprises in one vessel's bell book."""
    return [
        Surprise(format_clock(entry.tick * TICK), entry.by, entry.text, _when_met(entry, entries[index + 1 :]))
        for index, entry in enumerate(entries)
        if entry.by and entry.kind not in ("note", "pupil") and (entry.unseen or entry.kind in ("alarm", "aids"))
    ]


def _when_met(cause: Entry, later: Sequence[Entry]) -> str:
    if not cause.unseen:
        return "At once"
    if not cause.gear or cause.restored:
        return "Not announced"
    for entry in later:
        if entry.restored and entry.gear in (cause.gear, ALL_GEAR):
            break
        if entry.gear == cause.gear and not entry.unseen:
            return f"{format_clock(entry.tick * TICK)}, after {format_clock((entry.tick - cause.tick) * TICK)}"
    return "Never"
