"""The debrief's graphs show what was ordered and what she did, against the clock."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MultipleLocator

from scenarios.debrief.facts import has_bottom, has_sea
from scenarios.debrief.route import RouteKeeping
from scenarios.debrief.tracks import round_interval
from scenarios.recording.reader import Recording
from sim.base.kernel import Floats
from sim.base.units import KNOT, TICK, format_clock, signed_degrees
from sim.files.pages.plots import BLUE, GREY, INK, ORANGE, PORT, STARBOARD
from sim.files.schema import is_given
from sim.orders import SEA_MARK, TELEGRAPH
from sim.readings.published import State
from sim.readings.sea import clearance_for_alarm
from sim.ship.model import Ship

_BUCKETS, MOST_CONTACT_LINES = 800, 60
_CLOSE_UP = 3.0  # metres of clearance, on which scale her motion can be seen
_COLOURS = (BLUE, "#7a52a8", STARBOARD, INK, ORANGE, GREY)
_SIDE_NAMES = {-1: "Port", 0: "Centre", 1: "Starboard"}
_MARKS = tuple(mark.capitalize() for mark in TELEGRAPH)


class Trace(NamedTuple):
    """A trace is one line of a graph, with a value for each frame."""

    label: str
    values: Sequence[float]
    colour: str = BLUE
    ordered: bool = False


class TracePanel(NamedTuple):
    """A panel is one graph. Panels are stacked over a shared time axis."""

    title: str
    traces: list[Trace]
    least: float  # the scale reaches at least this far, so that a ripple does not look like a manoeuvre
    marks: Sequence[str] = ()
    most: float | None = None  # what lies above is cut off


def peak_indices(values: Floats) -> Any:
    """Return indices that thin a long record and keep every peak, such as the least clearance."""
    if len(values) <= 2 * _BUCKETS:
        return np.arange(len(values))
    buckets = np.array_split(np.arange(len(values)), _BUCKETS)
    peaks = [bucket[pick(values[bucket])] for bucket in buckets for pick in (np.argmin, np.argmax)]
    return np.unique([0, *peaks, len(values) - 1])


def orders_figure(recording: Recording) -> Figure | None:
    """Return the graphs of her helm, engines, thrusters and tugs, or None if she has none of them."""
    frames, ship = recording.frames, recording.ship
    panels = []
    if len(ship.model.rudders):
        ordered = Trace("Ordered", [state.rudder_order_deg for state in frames], ORANGE, ordered=True)
        actual = Trace("Actual", [state.rudder_deg for state in frames])
        panels.append(TracePanel("Rudder, ° to starboard", [ordered, actual], 10))
    panels += _drive_panels(frames) + _engine_panels(frames, ship)
    panels += _thruster_panels(frames, ship) + _tug_panels(frames)
    return _stack_panels(recording, panels) if panels else None


def motion_figure(recording: Recording, demo: Sequence[State], keeping: RouteKeeping | None = None) -> Figure:
    """Return the graphs of her speeds, rate of turn, cross-track distance and clearance."""
    frames = recording.frames
    ahead = [
        Trace("Through the water", [state.u_ms / KNOT for state in frames], GREY),
        Trace("Over the ground", [state.ground_u_ms / KNOT for state in frames]),
    ]
    if demo:
        times, speeds = np.array([(state.t_s, state.ground_u_ms / KNOT) for state in demo]).T
        alongside = np.interp([state.t_s for state in frames], times, speeds, right=np.nan)
        ahead.append(Trace("Demonstration", alongside.tolist(), ORANGE, ordered=True))
    arm = recording.ship.model.hull.length / 2
    ends = [
        Trace(name, [(s.ground_v_ms + x * np.radians(s.rot_deg_min / 60)) / KNOT for s in frames], colour)
        for name, x, colour in (("Bow", arm, _COLOURS[0]), ("Stern", -arm, _COLOURS[1]))
    ]
    panels = [
        TracePanel("Speed ahead, kn", ahead, 0),
        TracePanel("Sideways over the ground, kn to starboard", ends, 0.2),
        TracePanel("Rate of turn, °/min to starboard", [Trace("", [state.rot_deg_min for state in frames])], 5),
    ]
    if keeping and not np.isnan(keeping.across).all():
        edges = [Trace("Corridor", keeping.port, PORT, ordered=True), Trace("", keeping.starboard, PORT, ordered=True)]
        panels.append(TracePanel("Cross-track distance, m to starboard", [Trace("", keeping.across), *edges], 0))
    if has_bottom(frames):
        panels.append(TracePanel("Under-keel clearance, m", _clearance_traces(recording), 0))
    return _stack_panels(recording, panels)


def sea_figure(recording: Recording) -> Figure:
    """Return the graphs of the sea's height and of her heave, pitch and roll."""
    frames = recording.frames
    heights = [state.sea.felt_m if state.sea else 0.0 for state in frames]
    panels = [
        TracePanel("Significant height of the sea at the ship, m", [Trace("", heights)], 0),
        TracePanel("Heave, m up", [Trace("", [state.heave_m for state in frames])], 0.2),
        TracePanel("Pitch, ° bow up", [Trace("", [state.pitch_deg for state in frames])], 0.5),
        TracePanel("Roll, ° to starboard", [Trace("", [state.roll_deg for state in frames])], 1),
    ]
    if min(map(clearance_for_alarm, frames)) < _CLOSE_UP < max(state.ukc_m for state in frames):
        title = f"Under-keel clearance below {_CLOSE_UP:g} m"
        panels.append(TracePanel(title, _clearance_traces(recording), 0, most=_CLOSE_UP))
    return _stack_panels(recording, panels)


def _clearance_traces(recording: Recording) -> list[Trace]:
    frames, limit = recording.frames, recording.scenario.spec.limits.ukc_m
    present, least = [state.ukc_m for state in frames], [clearance_for_alarm(state) for state in frames]
    traces = [Trace("", present)]
    if has_sea(frames):
        traces = [Trace("Each second", present, GREY), Trace("Least of the last minute", least)]
    if is_given(limit) and not recording.vessel:
        traces.append(Trace("Limit", [limit] * len(frames), PORT, ordered=True))
    return traces


def _drive_panels(frames: Sequence[State]) -> list[TracePanel]:
    traces = []
    for index in range(min(len(state.engines) for state in frames)):
        if frames[0].engines[index].drive_deg is not None:
            angles = [signed_degrees(state.engines[index].drive_deg or 0.0) for state in frames]
            traces.append(Trace(f"Drive {index + 1}", angles, _COLOURS[index % len(_COLOURS)]))
    return [TracePanel("Drives, ° to starboard", traces, 10)] if traces else []


def _engine_panels(frames: Sequence[State], ship: Ship) -> list[TracePanel]:
    telegraphs, revs, pitches = [], [], []
    screws = ship.model.propellers
    for index in range(min(len(screws), *(len(state.engines) for state in frames))):
        screw, colour = screws[index], _COLOURS[index % len(_COLOURS)]
        name = "" if len(screws) == 1 else _SIDE_NAMES[int(np.sign(screw.y))]
        colour = {"Port": PORT, "Starboard": STARBOARD}.get(name, colour)
        engines = [state.engines[index] for state in frames]
        marks = [SEA_MARK if engine.sea_speed else engine.telegraph for engine in engines]
        telegraphs.append(Trace(name, marks, colour if name else ORANGE, ordered=True))
        if screw.controllable:
            pitches.append(Trace(name, [100 * engine.pitch for engine in engines], colour))
        else:
            revs.append(Trace(name, [engine.rpm for engine in engines], colour))
    panels = [
        TracePanel("Telegraph", telegraphs, 4, (*_MARKS, "Full sea speed") if ship.has_sea_speed else _MARKS),
        TracePanel("Shaft, rpm ahead", revs, 10),
        TracePanel("Pitch, % ahead", pitches, 10),
    ]
    return [panel for panel in panels if panel.traces]


def _thruster_panels(frames: Sequence[State], ship: Ship) -> list[TracePanel]:
    traces, ends = [], ["Bow" if tunnel.x >= 0 else "Stern" for tunnel in ship.model.thrusters]
    for index in range(min(len(ship.model.thrusters), *(len(state.thrusters) for state in frames))):
        end, colour = ends[index], _COLOURS[index % len(_COLOURS)]
        name = f"{end} {ends[: index + 1].count(end)}" if ends.count(end) > 1 else end
        tunnels = [state.thrusters[index] for state in frames]
        traces.append(Trace(f"{name}, ordered", [100 * tunnel.order for tunnel in tunnels], colour, ordered=True))
        traces.append(Trace(name, [100 * tunnel.actual for tunnel in tunnels], colour))
    return [TracePanel("Thrusters, % to starboard", traces, 100)] if traces else []


def _tug_panels(frames: Sequence[State]) -> list[TracePanel]:
    orders, loads = [], []
    for index in range(min(len(state.tugs) for state in frames)):
        tugs, colour = [state.tugs[index] for state in frames], _COLOURS[index % len(_COLOURS)]
        name = "".join(filter(str.isprintable, tugs[0].name))[:20]
        orders.append(Trace(name, [100 * tug.order for tug in tugs], colour, ordered=True))
        loads.append(Trace(name, [tug.load_t for tug in tugs], colour))
    panels = [TracePanel("Tugs ordered, % (pull +, push −)", orders, 100), TracePanel("Tugs' load, t", loads, 0)]
    return panels if orders else []


def _stack_panels(recording: Recording, panels: list[TracePanel]) -> Figure:
    times = np.array([state.t_s for state in recording.frames])
    figure = Figure((10, 1.45 * len(panels) + 0.4))
    rows = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    contacts = [entry.tick * TICK for entry in recording.entries if entry.contact]
    for axes, panel in zip(rows, panels, strict=True):
        _draw_panel(axes, times, panel)
        for time in contacts[:MOST_CONTACT_LINES]:
            axes.axvline(time, color=PORT, linewidth=0.6, alpha=0.5, zorder=1)
    span = max(times[-1] - times[0], 1)
    rows[-1].set_xlim(times[0], times[0] + 1.005 * span)
    rows[-1].xaxis.set_major_locator(MultipleLocator(round_interval(span, 14)))
    rows[-1].xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: format_clock(seconds)))
    # Fixed margins, so that the same moment lies on one vertical in every figure of the page.
    inch = 1 / figure.get_figheight()
    figure.subplots_adjust(left=0.115, right=0.98, top=1 - 0.3 * inch, bottom=0.3 * inch, hspace=0.33)
    return figure


def _draw_panel(axes: Axes, times: Floats, panel: TracePanel) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6)
    for trace in panel.traces:
        values = np.array(trace.values, float)
        shown = peak_indices(values)
        axes.plot(
            times[shown], values[shown], color=trace.colour, label=trace.label, marker="o" if len(times) == 1 else "",
            linewidth=1.2, linestyle="--" if trace.ordered and not panel.marks else "-",
            drawstyle="steps-post" if trace.ordered else "default",
        )  # fmt: skip
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, -1.1 * panel.least), max(high, 1.1 * panel.least))
    if panel.most is not None:
        axes.set_ylim(-0.05 * panel.most, panel.most)
    axes.set_title(panel.title)
    if panel.marks:
        axes.set_yticks(np.arange(len(panel.marks)) - _MARKS.index("Stop"), panel.marks, fontsize=7)
    if any(trace.label for trace in panel.traces):
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=6, fontsize=8, borderaxespad=0, borderpad=0.1)
