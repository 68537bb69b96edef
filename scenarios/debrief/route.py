"""The debrief draws her route on the chart, and says how well she kept to it."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from scenarios.debrief.chart import ChartBounds, draw_shapes, write_name
from scenarios.recording.reader import Recording
from sim.base.units import format_clock
from sim.files.pages.plots import INK, PORT
from sim.geo import formatting
from sim.navigation.layout import RouteLayout
from sim.navigation.passage import PassagePlan, plan_passage, usual_speed
from sim.readings.lookups import ROUTE

_MOST_NAMES = 40
_WHEEL_OVER_REACH = 1 / 90  # of the view's width


class RouteKeeping(NamedTuple):
    """This measures each frame against the route that she then had. Values are NaN with no route or beyond its ends."""

    passage: PassagePlan  # of the last route
    across: list[float]
    port: list[float]  # the corridor's edge, as a cross-track distance
    starboard: list[float]
    routes: int  # how many she had


def route_keeping_of(recording: Recording) -> RouteKeeping | None:
    """Return how she kept to her routes, or None if she never had one."""
    scenario, ship, frames = recording.scenario, recording.ship, recording.frames
    changes = {0: None if recording.vessel else scenario.route}
    changes |= {entry.tick: entry.route for entry in recording.entries if entry.kind == ROUTE}
    projection = scenario.harbour.projection
    layout_from = {tick: route and RouteLayout(route, projection, ship.hull.length) for tick, route in changes.items()}
    if not (layouts := [layout for layout in layout_from.values() if layout and layout.legs]):
        return None
    rows = []
    for state in frames:
        layout = layout_from[max(tick for tick in layout_from if tick <= state.tick)]
        row = math.nan, math.nan, math.nan
        if layout and layout.legs:
            progress = layout.progress(state.north_m, state.east_m, state.heading_deg)
            if 0 <= progress.along <= layout.length:
                leg = layout.leg_to(progress.to)
                row = (progress.across, -leg.port, leg.starboard)
        rows.append(row)
    tides = min(state.tide_m for state in frames), max(state.tide_m for state in frames)
    passage = plan_passage(layouts[-1], ship, scenario.harbour, usual_speed(ship, scenario.spec), tides)
    across, port, starboard = np.array(rows).T.tolist()
    return RouteKeeping(passage, across, port, starboard, len(layouts))


def route_facts(recording: Recording, keeping: RouteKeeping) -> list[tuple[str, str]]:
    """Return a label and a value for each fact about the route."""
    layout, across = keeping.passage.layout, np.array(keeping.across)
    facts = [("Route", f"{layout.route.name}, {formatting.distance(layout.length)}")]
    if np.isnan(across).all():
        return [*facts, ("Cross-track distance", "She was never abreast of it")]
    worst, times = int(np.nanargmax(np.abs(across))), np.array([state.t_s for state in recording.frames])
    side = "starboard" if across[worst] > 0 else "port"
    outside = np.diff(times, append=times[-1])[(across < keeping.port) | (across > keeping.starboard)].sum()
    return [
        *facts,
        ("Farthest off track", f"{formatting.distance(abs(across[worst]))} to {side} at {format_clock(times[worst])}"),
        ("Outside the corridor", f"For {format_clock(outside)}" if outside else "Never"),
    ]


def route_notes(keeping: RouteKeeping) -> list[str]:
    """Return a sentence for each danger on the route, and the other remarks on it."""
    passage = keeping.passage
    notes = [
        f"Danger {number}, on the leg to {passage.layout.route.label(danger.to)}. {danger.text}."
        for number, danger in enumerate(passage.dangers, 1)
    ]
    if passage.least_clearances and not notes:
        notes.append(f"No danger was found in its corridor, with {passage.tide:.1f} m of tide.")
    if keeping.routes > 1:
        notes.append(f"She had {keeping.routes} routes. The last is drawn; each counts for the time that she had it.")
    return notes + passage.remarks


def draw_route(axes: Axes, passage: PassagePlan, view: ChartBounds) -> None:
    """Draw the route with its corridor, waypoints, wheel-over marks and dangers."""
    layout = passage.layout
    axes.plot(layout.points.imag, layout.points.real, color=PORT, linewidth=1.1, zorder=3, label="Route and corridor")
    for edge in layout.edges():
        axes.plot(edge.imag, edge.real, "--", color=PORT, linewidth=0.6, zorder=3)
    shown = [(index, place) for index, place in enumerate(layout.places) if view.contains(place.real, place.imag)]
    for index, place in shown[:_MOST_NAMES]:
        axes.plot(place.imag, place.real, "o", color=PORT, fillstyle="none", markersize=6, zorder=5)
        write_name(axes, layout.route.label(index), place.real, place.imag, PORT, xytext=(-8, 4), ha="right")
    for number, turn in enumerate(passage.wheel_overs):
        ends = turn.place + np.array([-1j, 1j]) * turn.way * view.width * _WHEEL_OVER_REACH
        axes.plot(ends.imag, ends.real, color=INK, linewidth=1.6, zorder=5, label="" if number else "Wheel over")
    if passage.dangers:
        shapes = [danger.shape for danger in passage.dangers]
        draw_shapes(axes, view, shapes, facecolor=PORT, edgecolor=PORT, alpha=0.4, zorder=3)
    for number, danger in enumerate(passage.dangers[:_MOST_NAMES], 1):
        write_name(axes, f"Danger {number}", danger.north, danger.east, PORT, weight="bold")
