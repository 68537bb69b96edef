"""This module makes the figures that a draft shows on the chart, and writes their dragging into the file."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from scenarios.editing.contents import Contents, given_shape, is_tables
from scenarios.editing.forms import is_points
from scenarios.editing.outline import sections, title_of
from scenarios.editing.world import DraftWorld
from sim.editor_protocol import ChartFigure, DragHandle
from sim.files.document import KeyPath
from sim.files.schema import fields_of, normalise_key
from sim.geo.frames import ship_to_earth
from sim.harbour.quays import nearest_face
from sim.setting import NorthEast, Traffic
from sim.ship.outline import deck_outline

_FIGURE_KINDS: dict[str, Any] = {
    "traffic": "traffic",
    "areas": "area",
    "berths": "berth",
    "demo": "pilot",
    "events": "pilot",
}
_TURNING_GRIP = 0.85  # of her length, ahead of midships
_TUG = deck_outline(30.0, 11.0, 0.55)
_TUG_OFF = 28.0  # metres from the ship's side
_STATIONS = {"forward": 0.42, "second forward": 0.2, "second aft": -0.2, "aft": -0.42}  # in her lengths
_TRAFFIC_BLOCK = 0.7
_QUAY_REACH = 40.0  # metres within which the end of a berth goes to the quay's edge


def _as_points(array: Any) -> list[NorthEast]:
    return [(north, east) for north, east in np.reshape(array, (-1, 2)).tolist()]


def round_point(point: Sequence[float]) -> list[float]:
    return [round(point[0]), round(point[1])]


def bearing(start: Sequence[float], end: Sequence[float]) -> int:
    return round(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))) % 360


def snap_to_quay(world: DraftWorld, point: NorthEast) -> list[float]:
    if face := nearest_face(world.harbour, point, _QUAY_REACH):
        edge = shapely.LineString([face.start, face.end])
        return [round(figure, 1) for figure in edge.interpolate(edge.project(shapely.Point(point))).coords[0]]
    return round_point(point)


def chart_figures(world: DraftWorld) -> Iterator[ChartFigure]:
    """Yield the draft's figures, from the lowest to the topmost."""
    contents = world.contents
    for table in sorted(sections(), key=lambda table: table != "areas"):
        if is_tables(shape := sections()[table]):
            keys = [key for key, field in fields_of(shape.item_type).items() if is_points(given_shape(field.type))]
            for place, item in contents.items(table):
                yield from (_line_figure(world, (*place, key)) for key in keys if item.get(key))
                yield from _circle_figure(place, item)
                yield from _berth_figure(world, place, item)
    for place, other in contents.items("ships"):
        yield _vessel_figure(world, place, "ship", other.get("name", ""))
    for place, tug in contents.items("tugs"):
        yield _tug_figure(world, place, tug)
    yield _vessel_figure(world, (), "own", world.ship_at().name)


def _vessel_figure(world: DraftWorld, owner: KeyPath, kind: Any, label: str) -> ChartFigure:
    ship, start = world.ship_at(owner), (*owner, "start")
    fix = world.fix(start)
    (ahead,) = _as_points(ship_to_earth(np.array([_TURNING_GRIP * ship.hull.length, 0]), *fix))
    grips = [DragHandle("whole", fix[:2], start), DragHandle("turn", ahead, start)]
    return ChartFigure(owner or start, kind, label, hull=_as_points(ship_to_earth(ship.outline, *fix)), grips=grips)


def _tug_figure(world: DraftWorld, place: KeyPath, tug: dict[str, Any]) -> ChartFigure:
    hull, fix, side = world.ship_at().hull, world.fix(("start",)), -1 if tug.get("side") == "port" else 1
    x = _STATIONS.get(tug.get("station", ""), 0.0) * hull.length
    lead, at = _as_points(
        ship_to_earth(np.array([[x, side * hull.beam / 2], [x, side * (hull.beam / 2 + _TUG_OFF)]]), *fix)
    )
    line, outline = [lead, at] if tug.get("fast") else [], _as_points(ship_to_earth(_TUG, *at, fix[2]))
    return ChartFigure(place, "tug", title_of(world.contents, place), line, outline, [DragHandle("whole", at, place)])


def station_at(world: DraftWorld, point: NorthEast, but: KeyPath = ()) -> dict[str, str] | None:
    """Return the free tug station and the side that are nearest to a point, or None if none is free."""
    north, east, heading = world.fix(("start",))
    x, y = ship_to_earth(np.subtract(point, (north, east)), 0, 0, -heading) / world.ship_at().hull.length
    taken = {tug.get("station") for place, tug in world.contents.items("tugs") if place != but}
    free = [station for station in _STATIONS if station not in taken]
    # A second tug is only ever the second at her end.
    free = [station for station in free if station.removeprefix("second ") not in free or " " not in station]
    if not free:
        return None
    return {"station": min(free, key=lambda own: abs(_STATIONS[own] - x)), "side": "port" if y < 0 else "starboard"}


def _line_figure(world: DraftWorld, key: KeyPath) -> ChartFigure:
    place, table, points = key[:-1], str(key[0]), _as_points(world.contents.get(key))
    item, line = world.contents.get(place), [*points, points[0]] if table == "areas" else points
    grips = [
        DragHandle("whole", points[0], key),
        *(DragHandle("point", at, key, number) for number, at in enumerate(points)),
    ]
    if table not in ("objectives", "berths"):
        middles = _as_points([np.add(*leg) / 2 for leg in itertools.pairwise(line)])
        grips += [DragHandle("between", at, key, number) for number, at in enumerate(middles, 1)]
    figure = ChartFigure(place, _FIGURE_KINDS.get(table, "goal"), item.get("name", ""), line, grips=grips)
    if table == "objectives":
        return figure._replace(label=f"{int(place[1]) + 1}. {figure.label or 'Gate'}")
    if figure.kind == "pilot":
        return figure._replace(label="Pilot's route")
    if table != "traffic":
        return figure
    traffic = Traffic(route=(), **{own: item[own] for own in ("length_m", "beam_m", "heading_deg") if own in item})
    fix = (*points[0], bearing(*points[:2]) if len(points) > 1 else traffic.heading_deg)
    if len(points) == 1:
        grips.append(
            DragHandle(
                "turn", _as_points(ship_to_earth(np.array([_TURNING_GRIP * traffic.length_m, 0]), *fix))[0], place
            )
        )
    return figure._replace(
        hull=_as_points(ship_to_earth(deck_outline(traffic.length_m, traffic.beam, _TRAFFIC_BLOCK), *fix))
    )


def _circle_figure(place: KeyPath, item: dict[str, Any]) -> Iterator[ChartFigure]:
    if "centre" in item and "radius_m" in item:
        (north, east), radius = item["centre"], item["radius_m"]
        line = _as_points(shapely.get_coordinates(shapely.Point(north, east).buffer(radius)))
        grips = [
            DragHandle("whole", (north, east), (*place, "centre")),
            DragHandle("radius", (north, east + radius), place),
        ]
        yield ChartFigure(place, "area", item.get("name", ""), line, grips=grips)


def _berth_figure(world: DraftWorld, place: KeyPath, item: dict[str, Any]) -> Iterator[ChartFigure]:
    """Yield the harbour's berth that an objective names. Dragging it chooses another berth."""
    for berth in world.harbour.berths:
        if place[0] == "objectives" and normalise_key(berth.name) == normalise_key(item.get("berth", "")):
            grips = [DragHandle("whole", berth.mark, (*place, "berth"))]
            yield ChartFigure(place, "berth", f"{int(place[1]) + 1}. Berth", [berth.start, berth.end], grips=grips)


def nearest_berth(world: DraftWorld, point: NorthEast) -> str:
    there = shapely.Point(point)
    return min(world.berths, key=lambda berth: shapely.LineString([berth.start, berth.end]).distance(there)).name


def apply_drag(world: DraftWorld, grip: DragHandle, to: NorthEast) -> Contents:
    contents, place = world.contents, grip.place
    if grip.kind == "turn":
        middle = contents.get((*place, "route"), [world.fix(place)])[0]
        return contents.with_value((*place, "heading_deg"), bearing(middle, to))
    if grip.kind == "radius":
        return contents.with_value((*place, "radius_m"), max(round(math.dist(contents.get((*place, "centre")), to)), 1))
    if place[0] == "tugs":
        return contents.with_values(place, **station_at(world, to, but=place) or {})
    match place[-1]:
        case "start":
            return world.with_position(place, to)
        case "berth":
            return contents.with_value(place, nearest_berth(world, to))
        case "centre":
            return contents.with_value(place, round_point(to))
    points = list(contents.get(place))
    if grip.kind == "whole":
        points = (np.array(points) + round_point(np.subtract(to, grip.at).tolist())).round(2).tolist()
        if place[0] == "berths":
            points = [snap_to_quay(world, point) for point in points]
    else:
        end = grip.number + 1 if grip.kind == "point" else grip.number  # "between" inserts a point
        points[grip.number : end] = [snap_to_quay(world, to) if place[0] == "berths" else round_point(to)]
    return contents.with_value(place, points)
