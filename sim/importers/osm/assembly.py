"""This module assembles nodes, ways and relations into shapes. Whatever an extract has cut away is left open."""

from array import array
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.kernel import Floats
from sim.importers.features import parts_of, repair_shape
from sim.importers.osm.elements import MapElement, areas_of
from sim.importers.osm.pbf import Ids, Nodes

_LEAST_RING = 4  # nodes, with the first again as the last
_FARTHEST_LATITUDE = 89.0


class Way(NamedTuple):
    tags: dict[str, str]
    refs: "array[int]"


class Relation(NamedTuple):
    tags: dict[str, str]
    members: dict[int, bool]  # its ways, and whether each is an inner one


@dataclass
class MapObjects:
    """The objects of a map are held by id, so that one which is in two extracts is there only once."""

    points: dict[int, tuple[dict[str, str], float, float]] = field(default_factory=dict)
    ways: dict[int, Way] = field(default_factory=dict)
    relations: dict[int, Relation] = field(default_factory=dict)
    nodes: list[Nodes] = field(default_factory=list)

    def refs(self) -> Ids:
        return np.frombuffer(b"".join(way.refs for way in self.ways.values()), np.int64)


def assemble_elements(objects: MapObjects) -> list[MapElement]:
    """Return the elements in the order of their ids, so that the order of the file does not matter."""
    elements = [MapElement(tags, shapely.Point(lon, lat)) for _, (tags, lon, lat) in sorted(objects.points.items())]
    ways = _way_elements(objects)
    elements += [way for _, way in sorted(ways.items()) if way.tags]
    for _, relation in sorted(objects.relations.items()):
        if any(number in ways and not is_inner for number, is_inner in relation.members.items()):
            elements.append(_multipolygon(relation, ways))
    return elements


def _node_places(nodes: list[Nodes], refs: Ids) -> Floats:
    """Return the longitude and latitude of each node in `refs`, or NaN for one that the extract lacks."""
    ids = np.concatenate([*(block.ids for block in nodes), [np.iinfo(np.int64).max]])
    places = np.concatenate([*(block.places for block in nodes), [(np.nan, np.nan)]])
    order = np.argsort(ids, kind="stable")
    found = order[np.searchsorted(ids[order], refs)]
    is_known = (ids[found] == refs) & (np.abs(places[found, 1]) < _FARTHEST_LATITUDE)
    return np.where(is_known[:, None], places[found], np.nan)


def _way_elements(objects: MapObjects) -> dict[int, MapElement]:
    counts = np.array([len(way.refs) for way in objects.ways.values()], int)
    places, owners = _node_places(objects.nodes, objects.refs()), np.repeat(np.arange(len(counts)), counts)
    is_whole = (np.bincount(owners[np.isnan(places[:, 0])], minlength=len(counts)) == 0) & (counts > 1)
    lines, areas = np.full((2, len(counts)), None)
    if is_whole.any():
        shapely.linestrings(places[is_whole[owners]], indices=owners[is_whole[owners]], out=lines)
    is_ring = shapely.is_closed(lines) & (counts >= _LEAST_RING)
    if is_ring.any():
        shapely.linearrings(places[is_ring[owners]], indices=owners[is_ring[owners]], out=areas)
        areas[is_ring] = shapely.polygons(areas[is_ring])
    for index in np.flatnonzero(is_ring & ~shapely.is_valid(areas)).tolist():
        areas[index] = _repair_area(areas[index])
    ways, ends = {}, np.cumsum(counts)
    for index, (number, way) in enumerate(objects.ways.items()):
        if is_whole[index]:
            ways[number] = MapElement(way.tags, lines[index], areas[index])
        elif runs := _known_stretches(places[ends[index] - counts[index] : ends[index]]):
            ways[number] = MapElement(way.tags, shapely.MultiLineString(runs), is_complete=False)
        elif any(key.endswith(":orientation") for key in way.tags):  # a leading line is known from one node
            for place in places[ends[index] - counts[index] : ends[index]]:
                if not np.isnan(place[0]):
                    ways[number] = MapElement(way.tags, shapely.Point(place), is_complete=False)
    return ways


def _known_stretches(places: Floats) -> list[Floats]:
    """Return the stretches of a way between the nodes that are missing."""
    stretches = np.split(places, np.flatnonzero(np.isnan(places[:, 0])))
    known = [stretch[~np.isnan(stretch[:, 0])] for stretch in stretches]
    return [stretch for stretch in known if len(stretch) > 1]


def _repair_area(area: Any) -> Any:
    mended = areas_of(repair_shape(area))
    return None if mended.is_empty else mended


def _multipolygon(relation: Relation, ways: dict[int, MapElement]) -> MapElement:
    """Assemble a relation. One that has lost only some islands still has an area."""
    lines: dict[bool, list[Any]] = {False: [], True: []}
    for number, is_inner in relation.members.items():
        if number in ways:
            lines[is_inner] += parts_of(ways[number].shape, 1)
    outer, inner = (parts_of(shapely.line_merge(shapely.MultiLineString(lines[key])), 1) for key in (False, True))
    shape = shapely.MultiLineString(outer + inner)
    if not outer:
        return MapElement(relation.tags, shapely.MultiLineString(lines[False]), None, False, True)
    if not _all_closed(outer):
        return MapElement(relation.tags, shape, None, False, True)
    # By depth of nesting, since an island may hold a lake and roles are often left blank.
    rings = shapely.union_all(outer + inner) if _all_closed(inner) else shapely.union_all(outer + _close_lines(inner))
    area = _repair_area(shapely.build_area(rings))
    return MapElement(relation.tags, shape, area, _all_closed(inner), True)


def _all_closed(lines: list[Any]) -> bool:
    """Return whether lines form closed rings. Rings that touch are cut there, but an even number of ends meet."""
    ends = [line.coords[end] for line in lines for end in (0, -1)]
    return not ends or not (np.unique(ends, axis=0, return_counts=True)[1] % 2).any()


def _close_lines(lines: list[Any]) -> list[Any]:
    return [shapely.LineString([*line.coords, line.coords[0]]) for line in lines]
