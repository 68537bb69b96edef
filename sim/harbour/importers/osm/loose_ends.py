"""Shores that stop short: gaps are closed, and what is left is carried to the edge of the box."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.kernel import Floats

SNAP = 0.01  # metres
_OVERSHOOT = 1.0  # metres beyond the edge, so that the two surely cross
_SMALL_GAP = 30.0  # metres; across so little, ends are joined whichever way their lines run
_TRIED_PARTNERS = 6
_HEADING_FROM = 200.0  # metres back from an end, for the way in which its line was going


class Mends(NamedTuple):
    joins: list[Any]
    carries: list[list[Any]]  # for each end that is still loose, the lines that could take it out, shortest first


class _End(NamedTuple):
    place: Floats
    onward: Floats
    is_last: bool
    line: int


def mends_of(lines: list[Any], frame: Any, directed: bool) -> Mends:
    """Of lines that lie within the frame."""
    ends = _loose(lines, frame)
    if not ends:
        return Mends([], [])
    from scipy.spatial import KDTree

    places, tree = np.array([end.place for end in ends]), shapely.STRtree(lines)
    to_edge = shapely.distance(shapely.points(places), frame.exterior)
    gaps, partners = KDTree(places).query(places, k=list(range(1, _TRIED_PARTNERS + 2)))
    pairs = {
        (float(gap), one, int(other))
        for one in range(len(ends))
        for gap, other in zip(gaps[one], partners[one], strict=True)
        if one < other < len(ends)
    }
    joins: list[Any] = []
    joined: set[int] = set()
    for gap, one, other in sorted(pairs):
        if one in joined or other in joined or gap > to_edge[one] + to_edge[other]:
            continue
        if directed and gap > _SMALL_GAP and ends[one].is_last == ends[other].is_last:
            continue
        # A line whose ends are about as far apart as it is long is a piece of shore, and no island.
        if ends[one].line == ends[other].line and gap > lines[ends[one].line].length / 2:
            continue
        join = shapely.LineString([places[one], places[other]])
        if gap <= _SMALL_GAP or (_is_clear(join, tree) and not shapely.crosses(join, joins).any()):
            joins.append(join)
            joined |= {one, other}
    return Mends(joins, [_ways_out(end, frame, tree) for number, end in enumerate(ends) if number not in joined])


def _loose(lines: list[Any], frame: Any) -> list[_End]:
    ends = []
    for number, line in enumerate(lines):
        back = min(_HEADING_FROM, line.length)
        for is_last, behind in ((False, back), (True, line.length - back)):
            place = np.array(line.coords[-1 if is_last else 0])
            ends.append(_End(place, place - line.interpolate(behind).coords[0], is_last, number))
    if not ends:
        return []
    places = np.array([end.place for end in ends])
    _, same, counts = np.unique(places, axis=0, return_inverse=True, return_counts=True)
    is_loose = (counts[same.ravel()] == 1) & ~shapely.dwithin(shapely.points(places), frame.exterior, SNAP / 2)
    return [end for end, loose in zip(ends, is_loose, strict=True) if loose]


def _is_clear(line: Any, tree: Any) -> bool:
    """Of every shore, but for those on which it ends."""
    inner = shapely.LineString(shapely.get_coordinates(line.interpolate([SNAP, line.length - SNAP])))
    return not len(tree.query(inner, "intersects"))


def _ways_out(end: _End, frame: Any, tree: Any) -> list[Any]:
    low, high = np.array(frame.bounds[:2]), np.array(frame.bounds[2:])
    headings = [np.array(heading, float) for heading in ((1, 0), (-1, 0), (0, 1), (0, -1))]
    if length := np.hypot(*end.onward):
        headings.append(end.onward / length)
    ways = []
    for heading in headings:
        moving = heading != 0
        reach = ((np.where(heading > 0, high, low) - end.place)[moving] / heading[moving]).min()
        ways.append(shapely.LineString([end.place, end.place + heading * (reach + _OVERSHOOT)]))
    ways.sort(key=lambda way: way.length)
    return [way for way in ways if _is_clear(way, tree)] or ways[:1]
