"""This module repairs shores that stop short. It closes gaps, and extends the other ends to the edge of the box."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.kernel import Floats

SNAP = 0.01  # metres
_OVERSHOOT = 1.0  # metres beyond the edge, so that the two surely cross
_SMALL_GAP = 30.0  # metres; across so little, ends are joined whichever way their lines run
_TRIED_PARTNERS = 6
_HEADING_FROM = 1500.0  # metres back from an end, for the trend of its shore
_ONWARD = 0.3  # the cosine of the widest turn that still goes on that way
_NEAR_EDGE = 100.0  # metres; an end so near the edge was cut there
_LONGEST_LIKELY = 3.0  # times the shortest way on


class GapRepair(NamedTuple):
    """A repair is one way to mend a break: lines that join two ends, or lines that extend them to the edge."""

    joins: list[Any]
    extensions: list[Any]
    cost: float  # in metres of unlikely shore


class _LooseEnd(NamedTuple):
    place: Floats
    onward: Floats
    is_last: bool
    line: int


def gap_repairs(lines: list[Any], frame: Any, directed: bool) -> list[list[GapRepair]]:
    """Return the possible repairs of each break in the lines within a frame, with the likeliest first."""
    ends = _loose_ends(lines, frame)
    if not ends:
        return []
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
    repairs = []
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
            repairs.append(_repairs_between(join, ends[one], ends[other], frame, tree))
    loose = [end for number, end in enumerate(ends) if number not in joined]
    return repairs + [_repairs_to_edge(end, frame, tree, directed) for end in loose]


def _repairs_between(join: Any, one: _LooseEnd, other: _LooseEnd, frame: Any, tree: Any) -> list[GapRepair]:
    """Return the repairs for two ends. Ends that do not face each other may be the banks of a channel that goes on."""
    if join.length <= _SMALL_GAP:
        return [GapRepair([join], [], 0.0)]
    across = (other.place - one.place) / join.length
    are_facing = max(one.onward @ across, -other.onward @ across) > _ONWARD
    extensions = [_repairs_to_edge(end, frame, tree, directed=False)[0].extensions[0] for end in (one, other)]
    closed = GapRepair([join], [], 0.0 if are_facing else _LONGEST_LIKELY * join.length)
    return sorted([closed, GapRepair([], extensions, shapely.length(extensions).sum())], key=lambda repair: repair.cost)


def _loose_ends(lines: list[Any], frame: Any) -> list[_LooseEnd]:
    ends = []
    for number, line in enumerate(lines):
        back = min(_HEADING_FROM, line.length / 3)
        for is_last, behind in ((False, back), (True, line.length - back)):
            place = np.array(line.coords[-1 if is_last else 0])
            onward = place - line.interpolate(behind).coords[0]
            ends.append(_LooseEnd(place, onward / max(np.hypot(*onward), SNAP), is_last, number))
    if not ends:
        return []
    places = np.array([end.place for end in ends])
    _, same, counts = np.unique(places, axis=0, return_inverse=True, return_counts=True)
    is_loose = (counts[same.ravel()] == 1) & ~shapely.dwithin(shapely.points(places), frame.exterior, SNAP / 2)
    return [end for end, loose in zip(ends, is_loose, strict=True) if loose]


def _is_clear(line: Any, tree: Any) -> bool:
    """Return whether a line crosses no shore, except those on which it ends."""
    inner = shapely.LineString(shapely.get_coordinates(line.interpolate([SNAP, line.length - SNAP])))
    return not len(tree.query(inner, "intersects"))


def _repairs_to_edge(end: _LooseEnd, frame: Any, tree: Any, directed: bool) -> list[GapRepair]:
    """Return the repairs for one end. A river's bank likely goes straight on, and a coast any way but back."""
    low, high = np.array(frame.bounds[:2]), np.array(frame.bounds[2:])
    headings = [end.onward] if end.onward.any() else []
    headings += [np.array(heading, float) for heading in ((1, 0), (-1, 0), (0, 1), (0, -1))]
    ways = []
    for heading in headings:
        moving = heading != 0
        reach = ((np.where(heading > 0, high, low) - end.place)[moving] / heading[moving]).min()
        ways.append((shapely.LineString([end.place, end.place + heading * (reach + _OVERSHOOT)]), heading))
    shortest = min(ways, key=lambda way: way[0].length)
    if shortest[0].length < _NEAR_EDGE and _is_clear(shortest[0], tree):
        return [GapRepair([], [shortest[0]], 0.0)]
    ways = [way for way in ways if _is_clear(way[0], tree)] or [shortest]
    onward = [line for line, heading in ways if heading @ end.onward > _ONWARD]
    likely = onward[:1]
    if directed and onward:
        likely = [line for line in onward if line.length <= _LONGEST_LIKELY * shapely.length(onward).min()]
    repairs = [GapRepair([], [line], 0.0 if line in likely else line.length) for line, _ in ways]
    return sorted(repairs, key=lambda repair: repair.cost)
