"""This module draws the report on a sweep, and fills in `sweep.html`."""

import math
import statistics
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from scenarios.debrief.chart import MAGENTA, bounds_around, draw_chart, draw_shapes
from scenarios.scoring.sightings import sightings
from scenarios.sweep.envelope import Envelope
from scenarios.sweep.findings import CAUTION, UNITS, DirectionLimit, Finding, Findings
from scenarios.sweep.outcome import MEASURES, criteria_of
from sim.files.pages.page import write_page
from sim.files.pages.plots import BLUE, GREY, INK, ORANGE, PORT, STARBOARD, as_data_url, new_figure
from sim.geo.frames import ship_to_earth
from sim.physics.tide import usual_level
from sim.simulation import Simulation

_TITLES = {"wind_kn": "Wind from", "current_kn": "Current to", "wave_height_m": "Waves from"}
_COLOURS = (BLUE, ORANGE, "#7a52a8", INK, "#0e8f9e", GREY)
_DOT_STYLES = {"Go": ("o", STARBOARD), "Passed, but short of a criterion": ("^", ORANGE), "Failed": ("x", PORT)}
_MOST_ROWS, _MOST_DOTS = 2000, 2000
_WIDEST_GAP = 91.0  # degrees between two directions whose limits are joined by a line


def write_report(findings: Findings, envelope: Envelope, output: Path) -> None:
    """Write the report on a sweep, as one HTML page."""
    plan, scenario, limits = findings.plan, findings.plan.scenario, findings.limits()
    unit, allowed, widths = UNITS[findings.strength_key], criteria_of(scenario), envelope.widths
    measured = [key for key in MEASURES if any(key in finding.worst for finding in findings.table)]
    has_same_criteria = all(outcome.error or outcome.allowed == allowed for _, outcome in findings.outcomes())
    write_page(
        Path(__file__).with_name("sweep.html"),
        output,
        plan=plan,
        scenario=scenario,
        totals={count: findings.total(count) for count in ("runs", "passed", "goes", "errors")},
        caution=CAUTION,
        polar=as_data_url(_draw_polar(findings, limits)),
        limits={(limit.series, limit.direction_deg): limit.in_words(unit) for limit in limits},
        series=list(dict.fromkeys(limit.series for limit in limits)),
        directions=sorted({limit.direction_deg for limit in limits}),
        hardest=findings.hardest_goes(),
        direction=_TITLES[findings.strength_key],
        measures={key: MEASURES[key] for key in measured},
        allowed=allowed if has_same_criteria else {},
        table=[(f, plan.replay_command(f.worst_run)) for f in findings.table[:_MOST_ROWS]],
        left_out=max(len(findings.table) - _MOST_ROWS, 0),
        chart="" if envelope.every.is_empty else as_data_url(_draw_swept_chart(findings, envelope)),
        widths={"Median": statistics.median(widths), "Greatest": max(widths)} if widths else {},
        concept={part: metres for part, metres in envelope.concept_m.items() if metres},
        any_go=not envelope.go.is_empty,
    )


def _draw_polar(findings: Findings, limits: list[DirectionLimit]) -> Figure:
    figure = new_figure(5.6, 5.8)
    axes: Any = figure.add_subplot(projection="polar", theta_offset=math.pi / 2, theta_direction=-1)
    dots = findings.table[:_MOST_DOTS]
    _, directions, strengths = map(np.array, zip(*map(findings.polar_point, dots), strict=True))
    series = list(dict.fromkeys(limit.series for limit in limits))
    if len(series) <= 1:
        for label, (marker, colour) in _DOT_STYLES.items():
            if chosen := [index for index, finding in enumerate(dots) if _dot_label(finding) == label]:
                points = np.radians(directions[chosen]), strengths[chosen]
                axes.plot(*points, marker, color=colour, markersize=5, label=label, zorder=4)
    for name, colour in zip(series, _COLOURS, strict=False):
        own = [limit for limit in limits if limit.series == name]
        _draw_limits(axes, own, colour, name or "Limit", is_marked=len(series) > 1)
    axes.set_xticks(np.radians(range(0, 360, 45)), [f"{degrees:03}°" for degrees in range(0, 360, 45)])
    axes.set_rlim(0, 1.1 * strengths.max() or 1)
    axes.set_rlabel_position(22.5)
    axes.set_title(f"{_TITLES[findings.strength_key]}, {UNITS[findings.strength_key]}")
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def _dot_label(finding: Finding) -> str:
    if finding.go:
        return "Go"
    return "Passed, but short of a criterion" if finding.passed == finding.runs else "Failed"


def _draw_limits(axes: Any, limits: list[DirectionLimit], colour: str, label: str, is_marked: bool) -> None:
    """Draw the limits of one series. An arrowhead marks one that lies beyond all that was sailed."""
    spokes = sorted((limit.direction_deg, limit.go or 0.0) for limit in limits)
    line: list[tuple[float, float]] = []
    for (start, near), (end, far) in zip(spokes, [*spokes[1:], (spokes[0][0] + 360, spokes[0][1])], strict=True):
        between = zip(np.linspace(start, end, 12), np.linspace(near, far, 12), strict=True)
        line += between if end - start < _WIDEST_GAP else [(start - 4, near), (start + 4, near), (math.nan, math.nan)]
    directions, strengths = np.transpose(line)
    axes.plot(np.radians(directions), strengths, color=colour, linewidth=2, label=label)
    if np.isfinite(strengths).all():
        axes.fill(np.radians(directions), strengths, color=colour, alpha=0.08)
    if is_marked:
        for limit in limits:
            marker, size = ("o", 4) if limit.is_reached else ((3, 0, -limit.direction_deg), 9)
            axes.plot(math.radians(limit.direction_deg), limit.go or 0.0, marker=marker, color=colour, markersize=size)


def _draw_swept_chart(findings: Findings, envelope: Envelope) -> Figure:
    scenario, concept = findings.plan.scenario, sum(envelope.concept_m.values())
    corridor = envelope.track.simplify(scenario.ship.hull.beam / 4).buffer(concept / 2, cap_style="flat")
    view = bounds_around(shapely.get_coordinates([envelope.every, corridor]), scenario.ship.hull.length / 3)
    figure = new_figure(9.5, 9.5 * view.height / view.width + 0.5)
    axes = figure.add_subplot()
    draw_chart(axes, scenario.harbour, view, scenario.ship.hull.draught - usual_level(scenario.spec.tide))
    start = Simulation(scenario.ship, scenario.harbour, scenario.spec, scenario.others).state()
    moored = [other for other in sightings(scenario, start) if not other.under_way]
    hulls = [shapely.Polygon(ship_to_earth(o.outline, o.north_m, o.east_m, o.heading_deg)) for o in moored]
    no_go, concept_label = envelope.every - envelope.go.buffer(0.5), f"PIANC's concept width, {concept:.0f} m"
    layers: list[tuple[str, list[Any], dict[str, Any]]] = [
        ("Swept by the runs that are a go", [envelope.go], {"facecolor": BLUE, "edgecolor": BLUE, "alpha": 0.45}),
        ("By the others too", [no_go], {"facecolor": PORT, "edgecolor": "none", "alpha": 0.3}),
        (concept_label, [corridor], {"facecolor": "none", "edgecolor": MAGENTA, "linewidth": 1.5}),
        ("Ships lying still", hulls, {"facecolor": GREY, "edgecolor": INK, "linewidth": 0.6}),
    ]
    layers = [layer for layer in layers if not shapely.is_empty(layer[1] or [shapely.Point()]).all()]
    for _, shapes, style in layers:
        draw_shapes(axes, view, shapes, zorder=4, **style)
    handles = [Patch(label=label, **style) for label, _, style in layers]
    figure.legend(handles=handles, loc="outside lower center", ncols=4)
    return figure
