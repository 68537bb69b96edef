"""The debrief's charts show her swept path, the other vessels, and all that happened along the way."""

import math
from collections.abc import Sequence
from itertools import cycle

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scenarios.debrief.chart import MAGENTA, SHOAL, ChartBounds, bounds_around, draw_chart, draw_shapes, write_name
from scenarios.debrief.route import draw_route
from scenarios.debrief.swept_path import pose_of, swept_path, thin_frames
from scenarios.recording.reader import Recording
from sim.base.kernel import Floats
from sim.base.units import TICKS_PER_SECOND, format_clock
from sim.files.pages.plots import BLUE, INK, ORANGE, PORT, STARBOARD, draw_outlines, new_figure
from sim.geo.frames import ship_to_earth
from sim.harbour.structures import BerthFace
from sim.navigation.passage import PassagePlan
from sim.orders.crew.vessel import ships_of
from sim.readings.lookups import traffic_in
from sim.readings.published import Entry, MarkedPlace, State, TrafficReading, VesselReading
from sim.setting import Traffic

_VESSEL_COLOURS = ("#0f8b8d", "#8c5a2b", "#b5487d", "#6b7f1a")

_Fixes = Sequence[tuple[float, VesselReading | TrafficReading]]  # each with its time
_INTERVALS_S = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400)
_MOST_OUTLINES, _MOST_FIXES, _MOST_NAMES = 16, 1000, 40
_APPROACH_LENGTHS = 1.5  # from the berth's mark, where the close-up begins
_TRAFFIC, _SWEPT = "#7a52a8", "#1f6fb230"
_TRAFFIC_OUTLINE = np.array([(0.5, 0), (0.35, 0.5), (-0.5, 0.5), (-0.5, -0.5), (0.35, -0.5)])  # in lengths and beams


def markers_of(entries: Sequence[Entry]) -> list[MarkedPlace]:
    return [entry.marker for entry in entries if entry.marker]


def round_interval(seconds: float, most: int) -> int:
    """Return the shortest round time of which no more than `most` fit into so many seconds."""
    return next((step for step in _INTERVALS_S if seconds <= step * most), _INTERVALS_S[-1])


def last_approach(recording: Recording, berth: BerthFace) -> list[State]:
    """Return the frames of her last visit to the berth, or none if she never came near it."""
    frames, reach = recording.frames, _APPROACH_LENGTHS * recording.ship.model.hull.length
    near = np.flatnonzero([math.dist(berth.mark, (state.north_m, state.east_m)) <= reach for state in frames])
    if not len(near):
        return []
    return frames[near[np.diff(near, prepend=-2) > 1][-1] : near[-1] + 1]


def whole_run_figure(recording: Recording, demo: Sequence[State], passage: PassagePlan | None = None) -> Figure:
    """Return the chart of the whole run."""
    scenario = recording.scenario
    points = [(state.north_m, state.east_m) for state in (*recording.frames, *demo)]
    if scenario.target_berth and not recording.vessel:
        points.append(scenario.target_berth.mark)
    view = bounds_around(np.array(points), 0.8 * recording.ship.model.hull.length)
    # A marker or a vessel a little way off widens the view, but one miles away must not shrink her track to a dot.
    nearby = bounds_around(np.array(points), view.width / 2)
    points += [(m.north_m, m.east_m) for m in markers_of(recording.entries) if nearby.contains(m.north_m, m.east_m)]
    others = ((other.north_m, other.east_m) for state in recording.frames for other in state.vessels)
    points += [point for point in others if nearby.contains(*point)]
    waypoints = [(place.real, place.imag) for place in passage.layout.places] if passage else []
    points += [point for point in waypoints if nearby.contains(*point)]
    view = bounds_around(np.array(points), 0.8 * recording.ship.model.hull.length)
    return _chart_figure(recording, recording.frames, demo, view, passage)


def approach_figure(recording: Recording, frames: Sequence[State], berth: BerthFace, demo: Sequence[State]) -> Figure:
    """Return the close-up chart of these frames at the berth."""
    ship = recording.ship
    hulls = [ship_to_earth(ship.outline, *pose_of(state)) for state in thin_frames(frames, ship.model.hull.reach)]
    view = bounds_around(np.vstack([*hulls, berth.mark]), 0.03 * ship.model.hull.length)
    return _chart_figure(recording, frames, demo, view, None)


def _chart_figure(
    recording: Recording, frames: Sequence[State], demo: Sequence[State], view: ChartBounds, passage: PassagePlan | None
) -> Figure:
    scenario, figure = recording.scenario, new_figure(10, 9.2 * view.height / view.width + 1)
    axes, hull = figure.subplots(), recording.ship.description.hull
    shoal_m = max(hull.draught_fore_m, hull.draught_aft_m) - min(state.tide_m for state in frames)
    draw_chart(axes, scenario.harbour, view, shoal_m)
    _draw_own_ship(axes, recording, frames, view)
    if demo:
        north, east, _ = np.array([pose_of(state) for state in thin_frames(demo, recording.ship.model.hull.reach)]).T
        axes.plot(east, north, "--", color=ORANGE, linewidth=1.2, zorder=5, label="Demonstration")
    if passage:
        draw_route(axes, passage, view)
    _draw_exercise(axes, recording)
    _draw_traffic(axes, recording, frames, view)
    draw_other_vessels(axes, recording, frames, view)
    _draw_contacts(axes, recording.entries, view)
    _draw_groundings(axes, recording)
    if scenario.harbour.features:
        axes.fill([], [], color=SHOAL, label="Too shallow for her")
    figure.legend(loc="outside lower center", ncols=5, fontsize=8)
    return figure


def _draw_own_ship(axes: Axes, recording: Recording, frames: Sequence[State], view: ChartBounds) -> None:
    ship, last = recording.ship, frames[-1]
    thinned = thin_frames(frames, ship.model.hull.reach)
    draw_shapes(axes, view, [swept_path(thinned, ship.outline)], facecolor=_SWEPT, edgecolor="none", zorder=3)
    axes.fill([], [], facecolor=_SWEPT, label="Swept path")
    north, east, _ = np.array([pose_of(state) for state in thinned]).T
    axes.plot(east, north, color=BLUE, linewidth=1.2, zorder=4, label="Her midships")
    every = round_interval(last.t_s - frames[0].t_s, _MOST_OUTLINES)
    timed = [state for state in frames[:-1] if state.tick % (every * TICKS_PER_SECOND) == 0]
    drawn = len(axes.lines)
    draw_outlines(axes, (ship_to_earth(ship.outline, *pose_of(state)) for state in timed), BLUE)
    for line in axes.lines[drawn:]:
        line.set_zorder(4)
    axes.plot([], [], "o", color=BLUE, markersize=3, label=f"Outline every {format_clock(every)}")
    north, east = ship_to_earth(ship.outline, *pose_of(last)).T
    axes.fill(east, north, facecolor="#1f6fb255", edgecolor=INK, linewidth=1.2, zorder=4)
    labelled: list[tuple[float, float]] = []
    for state in (last, *timed):
        here = state.north_m, state.east_m
        axes.plot(here[1], here[0], "o", color=BLUE, markersize=3, zorder=6)
        if all(abs(here[0] - n) > view.width / 55 or abs(here[1] - e) > view.width / 14 for n, e in labelled):
            labelled.append(here)
            backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
            write_name(axes, format_clock(state.t_s), *here, INK, xytext=(7, 0), va="center", bbox=backing)


def _draw_exercise(axes: Axes, recording: Recording) -> None:
    if berth := recording.scenario.target_berth:
        north, east = np.array([berth.start, berth.mark, berth.end]).T
        axes.plot(east, north, "-D", color=STARBOARD, linewidth=2.5, markevery=[1], markersize=5, zorder=5)
        axes.plot([], [], "-D", color=STARBOARD, linewidth=2.5, markersize=5, label="Berth and its mark")
        # At its end, because the contacts gather about the mark.
        write_name(axes, berth.name, *berth.start, STARBOARD, xytext=(-6, -10), ha="right", weight="bold")
    for outline in recording.header.setup.briefing.outlines:
        if outline.points:
            north, east = np.array(outline.points).T
            axes.plot(east, north, color=STARBOARD, linewidth=1.2, zorder=3)
            write_name(axes, outline.label, *outline.points[0], STARBOARD)
    if markers := markers_of(recording.entries):
        north, east = np.array([(marker.north_m, marker.east_m) for marker in markers]).T
        axes.plot(east, north, "P", color=MAGENTA, markersize=7, zorder=7, label="Instructor's marker")
        for marker in markers[:_MOST_NAMES]:
            write_name(axes, marker.label, marker.north_m, marker.east_m, MAGENTA)


def _draw_traffic(axes: Axes, recording: Recording, frames: Sequence[State], view: ChartBounds) -> None:
    tracks: dict[tuple[int, Traffic], list[tuple[float, TrafficReading]]] = {}
    for state in _sample_frames(frames):
        for number, listed, ship in traffic_in(state, recording.scenario.spec):
            tracks.setdefault((number, listed), []).append((state.t_s, ship))
    any_seen = False
    for (_, other), fixes in tracks.items():
        outline = _TRAFFIC_OUTLINE * (other.length_m, other.beam)
        any_seen |= _draw_vessel(axes, view, fixes, other.name, outline, _TRAFFIC, is_traffic=True)
    if any_seen:
        axes.plot([], [], ":", color=_TRAFFIC, label="Traffic")


def draw_other_vessels(axes: Axes, recording: Recording, frames: Sequence[State], view: ChartBounds) -> None:
    """Draw the track of each tug and ship that has full physics, with her hull where she was last in view."""
    scenario = recording.scenario
    ships = ships_of(scenario.ship, scenario.spec, scenario.others)
    tracks: dict[int, list[tuple[float, VesselReading]]] = {}
    for state in _sample_frames(frames):
        for other in state.vessels:
            tracks.setdefault(other.vessel, []).append((state.t_s, other))
    any_seen = False
    for (vessel, fixes), colour in zip(tracks.items(), cycle(_VESSEL_COLOURS), strict=False):
        name, outline = fixes[-1][1].name, ships[vessel].outline
        any_seen |= _draw_vessel(axes, view, fixes, name, outline, colour, is_traffic=False)
    if any_seen:
        axes.plot([], [], "-.", color=_VESSEL_COLOURS[0], label="Other vessels")


def _sample_frames(frames: Sequence[State]) -> list[State]:
    return [*frames[:: len(frames) // _MOST_FIXES + 1], frames[-1]]


def _draw_vessel(
    axes: Axes, view: ChartBounds, fixes: _Fixes, name: str, outline: Floats, colour: str, *, is_traffic: bool
) -> bool:
    """Draw a track, with her hull and name where she was last in view. Return whether she was ever in view."""
    if not (seen := [(time, fix) for time, fix in fixes if view.contains(fix.north_m, fix.east_m)]):
        return False
    dashes, width, opacity = (":", 1.2, "30") if is_traffic else ("-.", 1.1, "40")
    north, east = np.array([(fix.north_m, fix.east_m) for _, fix in fixes]).T
    axes.plot(east, north, dashes, color=colour, linewidth=width, zorder=4)
    time, last = seen[-1]
    hull = shapely.Polygon(ship_to_earth(outline, last.north_m, last.east_m, last.heading_deg))
    draw_shapes(axes, view, [hull], facecolor=colour + opacity, edgecolor=colour, zorder=4)
    # A vessel is often last seen at the edge, so her name goes toward the middle.
    right, high = last.east_m > view.west + view.width / 2, last.north_m > view.south + view.height / 2
    placing = {"xytext": (-10 if right else 10, -14 if high else 8), "ha": "right" if right else "left"}
    write_name(axes, f"{format_clock(time)} {name}", last.north_m, last.east_m, colour, **placing)
    return True


def _draw_groundings(axes: Axes, recording: Recording) -> None:
    """Mark each grounding at her midships, since the bell book does not say where along her keel she touched."""
    states = [recording.frames[recording.frame_before(e.tick)] for e in recording.entries if e.kind == "grounding"]
    if states:
        north, east, _ = np.array([pose_of(state) for state in states]).T
        axes.plot(east, north, "o", color=PORT, fillstyle="none", markersize=12, zorder=7, label="Took the ground")


def _draw_contacts(axes: Axes, entries: Sequence[Entry], view: ChartBounds) -> None:
    """Mark the contacts. Those that fall on one spot share a label, numbered as in the table."""
    contacts = [entry.contact for entry in entries if entry.contact]
    spots: dict[tuple[float, float], list[int]] = {}
    for number, contact in enumerate(contacts, 1):
        if view.contains(*(here := (contact.north_m, contact.east_m))):
            spot = next((spot for spot in spots if math.dist(spot, here) < view.width / 40), here)
            spots.setdefault(spot, []).append(number)
    for spot, numbers in spots.items():
        text = ", ".join(map(str, numbers[:5])) + (f" and {len(numbers) - 5} more" if len(numbers) > 5 else "")
        backing = {"facecolor": "white", "edgecolor": PORT, "boxstyle": "round,pad=0.2", "linewidth": 0.6}
        write_name(axes, text, *spot, PORT, xytext=(-10, 0), ha="right", va="center", weight="bold", bbox=backing)
    if spots:
        north, east = np.array([(contact.north_m, contact.east_m) for contact in contacts]).T
        axes.plot(east, north, "X", color=PORT, markeredgecolor="white", markersize=9, zorder=7, label="Contact")
