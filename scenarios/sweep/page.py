"""The report on a sweep, as one page."""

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
from scenarios.sweep.findings import DirectionLimit, Findings
from scenarios.sweep.outcome import MEASURES, criteria_of
from scenarios.sweep.tables import CAUTION, UNITS, limit_in_words, verdict_of
from sim.files.pages.page import write_page
from sim.files.pages.plots import BLUE, GREY, INK, ORANGE, PORT, STARBOARD, as_data_url, new_figure
from sim.geo.frames import ship_to_earth
from sim.physics.tide import usual_level
from sim.simulation import Simulation

_TITLES = {"wind_kn": "Wind from", "current_kn": "Current to", "wave_height_m": "Waves from"}
_COLOURS = (BLUE, ORANGE, "#7a52a8", INK, "#0e8f9e", GREY)
_MOST_ROWS, _MOST_DOTS = 2000, 2000
_WIDEST_GAP = 91.0  # degrees between two directions whose limits are joined by a line


def write_report(findings: Findings, envelope: Envelope, output: Path) -> None:
    study, scenario, limits = findings.plan, findings.plan.scenario, findings.limits()
    unit, allowed = UNITS[findings.strength_key], criteria_of(scenario)
    measured = [key for key in MEASURES if any(key in finding.worst for finding in findings.table)]
    is_one_rule = all(outcome.error or outcome.allowed == allowed for _, outcome in findings.outcomes())
    write_page(
        Path(__file__).with_name("sweep.html"),
        output,
        study=study,
        scenario=scenario,
        totals={count: findings.total(count) for count in ("runs", "passed", "goes", "errors")},
        caution=CAUTION,
        polar=as_data_url(_draw_polar(findings, limits)),
        limits={(limit.series, limit.direction_deg): limit_in_words(limit, unit) for limit in limits},
        series=list(dict.fromkeys(limit.series for limit in limits)),
        directions=sorted({limit.direction_deg for limit in limits}),
        hardest=findings.hardest_goes(),
        direction=_TITLES[findings.strength_key],
        measures={key: MEASURES[key] for key in measured},
        allowed=allowed if is_one_rule else {},
        table=[(f, verdict_of(f), study.replay_command(f.worst_run)) for f in findings.table[:_MOST_ROWS]],
        left_out=max(len(findings.table) - _MOST_ROWS, 0),
        chart="" if envelope.every.is_empty else as_data_url(_draw_swept_chart(findings, envelope)),
        widths={"Median": statistics.median(envelope.widths), "Greatest": max(envelope.widths)}
        if envelope.widths
        else {},
        concept={part: metres for part, metres in envelope.concept_m.items() if metres},
        any_go=not envelope.go.is_empty,
    )


def _draw_polar(findings: Findings, limits: list[DirectionLimit]) -> Figure:
    figure = new_figure(5.6, 5.8)
    axes: Any = figure.add_subplot(projection="polar", theta_offset=math.pi / 2, theta_direction=-1)
    places = [(findings.polar_point(finding), finding) for finding in findings.table[:_MOST_DOTS]]
    series = list(dict.fromkeys(limit.series for limit in limits))
    marks = {"Go": ("o", STARBOARD), "Passed, but short of a criterion": ("^", ORANGE), "Failed": ("x", PORT)}
    for kind, (label, (marker, colour)) in enumerate(marks.items() if len(series) <= 1 else ()):
        points = [place[1:] for place, f in places if kind == (0 if f.go else 1 if f.passed == f.runs else 2)]
        if points:
            directions, strengths = np.transpose(points)
            axes.plot(np.radians(directions), strengths, marker, color=colour, markersize=5, label=label, zorder=4)
    for name, colour in zip(series, _COLOURS, strict=False):
        _draw_limits(
            axes, [limit for limit in limits if limit.series == name], colour, name or "Limit", len(series) > 1
        )
    axes.set_xticks(np.radians(range(0, 360, 45)), [f"{degrees:03}°" for degrees in range(0, 360, 45)])
    axes.set_rlim(0, 1.1 * max(place[2] for place, _ in places) or 1)
    axes.set_rlabel_position(22.5)
    axes.set_title(f"{_TITLES[findings.strength_key]}, {UNITS[findings.strength_key]}")
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def _draw_limits(axes: Any, limits: list[DirectionLimit], colour: str, label: str, is_marked: bool) -> None:
    """An arrowhead marks one that lies beyond all that was sailed."""
    spokes = sorted((limit.direction_deg, limit.go or 0.0) for limit in limits)
    line: list[tuple[float, float]] = []
    for (start, near), (end, far) in zip(spokes, [*spokes[1:], (spokes[0][0] + 360, spokes[0][1])], strict=True):
        between = zip(np.linspace(start, end, 12), np.linspace(near, far, 12), strict=True)
        line += between if end - start < _WIDEST_GAP else [(start - 4, near), (start + 4, near), (math.nan, math.nan)]
    directions, strengths = np.transpose(line)
    axes.plot(np.radians(directions), strengths, color=colour, linewidth=2, label=label)
    if np.isfinite(strengths).all():
        axes.fill(np.radians(directions), strengths, color=colour, alpha=0.08)
    for limit in limits if is_marked else ():
        marker = "o" if limit.is_reached else (3, 0, -limit.direction_deg)
        axes.plot(
            math.radians(limit.direction_deg),
            limit.go or 0.0,
            marker=marker,
            color=colour,
            markersize=4 if limit.is_reached else 9,
        )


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
    layers: list[tuple[str, list[Any], dict[str, Any]]] = [
        ("Swept by the runs that are a go", [envelope.go], {"facecolor": BLUE, "edgecolor": BLUE, "alpha": 0.45}),
        (
            "By the others too",
            [envelope.every - envelope.go.buffer(0.5)],
            {"facecolor": PORT, "edgecolor": "none", "alpha": 0.3},
        ),
        (
            f"PIANC's concept width, {concept:.0f} m",
            [corridor],
            {"facecolor": "none", "edgecolor": MAGENTA, "linewidth": 1.5},
        ),
        ("Ships lying still", hulls, {"facecolor": GREY, "edgecolor": INK, "linewidth": 0.6}),
    ]
    layers = [layer for layer in layers if not shapely.is_empty(layer[1] or [shapely.Point()]).all()]
    for _, shapes, style in layers:
        draw_shapes(axes, view, shapes, zorder=4, **style)
    figure.legend(
        handles=[Patch(label=label, **style) for label, _, style in layers], loc="outside lower center", ncols=4
    )
    return figure
