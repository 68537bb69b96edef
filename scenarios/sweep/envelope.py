"""The envelope is the water that she swept in all the runs. Its width is set beside PIANC's."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from scenarios.sweep.findings import Findings
from scenarios.sweep.outcome import DETAIL
from sim.files.output import write_text
from sim.harbour.model import Harbour

_MERGE_BATCH = 50  # paths that are held before they are merged
_SECTIONS = 60
_WIDEST = 3.0  # of her lengths, to either side of the track
_DECIMALS = 7  # of a degree


class Envelope(NamedTuple):
    """This holds the swept water and its widths. The shapes are in metres north and east."""

    every: Any  # swept by any run
    go: Any  # swept by the runs that are a go
    track: Any  # of the first run that was a go, or else of the first
    widths: list[float]  # across it, of the runs that were a go if any was
    concept_m: dict[str, float]  # the widest that any of those runs calls for, in its parts


def envelope_of(findings: Findings) -> Envelope:
    """Return the envelope of all the runs that could be sailed."""
    swept: dict[bool, list[Any]] = {True: [], False: []}
    tracks: dict[bool, Any] = {}
    concepts: dict[bool, dict[str, float]] = {True: {}, False: {}}
    for _, outcome in findings.outcomes():
        if outcome.error:
            continue
        go = outcome.go
        swept[go].append(shapely.from_wkb(outcome.swept))
        if len(swept[go]) > _MERGE_BATCH:
            swept[go] = [shapely.union_all(swept[go])]
        tracks.setdefault(go, shapely.from_wkb(outcome.track))
        concepts[go] = max(concepts[go], outcome.concept_m, key=lambda parts: sum(parts.values()))
    goes, every = (shapely.union_all(paths).simplify(DETAIL) for paths in (swept[True], swept[True] + swept[False]))
    any_go = True in tracks
    track = tracks.get(any_go, shapely.LineString())
    widths = widths_across(goes if any_go else every, track, _WIDEST * findings.plan.scenario.ship.hull.length)
    return Envelope(every, goes, track, widths, concepts[any_go])


def widths_across(area: Any, track: Any, reach: float) -> list[float]:
    """Return an area's widths at right angles to a track. Water apart from it, such as another leg's, is left out."""
    if track.length == 0:
        return []
    places = shapely.line_interpolate_point(track, np.linspace(0, 1, 2 * _SECTIONS + 1), normalized=True)
    points, widths = shapely.get_coordinates(places), []
    for before, here, after in zip(points[:-2:2], points[1::2], points[2::2], strict=True):
        across = (after - before)[::-1] * (1, -1) * reach / max(np.hypot(*(after - before)), DETAIL)
        pieces = shapely.get_parts(area & shapely.LineString([here - across, here + across]))
        widths += [piece.length for piece in pieces if piece.distance(shapely.Point(here)) < DETAIL]
    return widths


def write_envelope(envelope: Envelope, harbour: Harbour, findings: Findings, path: Path) -> None:
    """Write the swept water as GeoJSON."""

    def in_degrees(points: Any) -> Any:
        return harbour.projection.to_degrees(points[:, 0], points[:, 1])[:, ::-1].round(_DECIMALS)

    shapes = (
        (envelope.every, {"name": "Swept by every run", "runs": findings.total("runs") - findings.total("errors")}),
        (envelope.go, {"name": "Swept by the runs that are a go", "runs": findings.total("goes")}),
    )
    features = [
        {
            "type": "Feature",
            "properties": properties | {"note": "Simulated by Deadslow. Not for navigation."},
            "geometry": json.loads(shapely.to_geojson(shapely.orient_polygons(shapely.transform(shape, in_degrees)))),
        }
        for shape, properties in shapes
        if not shape.is_empty
    ]
    write_text(path, json.dumps({"type": "FeatureCollection", "features": features}) + "\n")
