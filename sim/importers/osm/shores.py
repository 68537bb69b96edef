"""This module splits a box into land and water along its shores.

The shores cut the box into faces, which are given two alternating colours along a spanning tree. The direction of most
of the coastline tells which colour is water, unless the buildings and streets say otherwise. Where a shore has gaps,
the repairs are tried one at a time, and the split of least cost is kept.
"""

import itertools
import math
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.importers.features import parts_of
from sim.importers.osm.coastline_gaps import SNAP, GapRepair, gap_repairs
from sim.importers.osm.elements import areas_of
from sim.importers.osm.land_hints import HINT_CELL, LandHints

_SIDE_OFFSET = 0.05  # metres from a shore, at which its two sides are sampled
_MOST_GAPS_TRIED = 8  # loose ends for which every way out is tried
_SURE_COUNT, _SURE_RATIO = 3, 4.0  # so many dry hints in the water, and so much denser than ashore, turn it over
_METRES_PER_HINT = 200.0  # of made-up shore that is worth drawing to bring one hint to its proper side


class ShoreSplit(NamedTuple):
    water: Any
    joins: list[Any]  # made up, across gaps
    extensions: list[Any]  # made up, to the edge
    reversed_m: float  # how much coastline has the water on its left
    cost: float


def split_along_shores(lines: list[Any], frame: Any, hints: LandHints, directed: bool) -> ShoreSplit:
    """Return the likeliest split by some lines within the frame. A directed line has the water on its right."""
    choices = gap_repairs(_join_into_chains(lines), frame, directed)
    chosen = [repairs[0] for repairs in choices]
    best = _split_with_repairs(lines, chosen, frame, hints, directed)
    doubtful = [index for index, repairs in enumerate(choices) if len(repairs) > 1]
    for index in doubtful[:_MOST_GAPS_TRIED]:
        for repair in choices[index][1:]:
            tried = [*chosen[:index], repair, *chosen[index + 1 :]]
            if sum(one.cost for one in tried) > best.cost:
                break
            found = _split_with_repairs(lines, tried, frame, hints, directed)
            # Where nothing tells between them, land is safer than sea.
            if (found.cost, found.water.area) < (best.cost, best.water.area):
                best, chosen = found, tried
    return best


def _join_into_chains(lines: list[Any]) -> list[Any]:
    """Join lines end to end, with each chain running the way that most of it does."""
    steps = {step for line in lines for step in itertools.pairwise(line.coords)}
    chains = []
    for chain in parts_of(shapely.line_merge(shapely.MultiLineString(lines)), 1):
        forward = sum(math.dist(*step) for step in itertools.pairwise(chain.coords) if step in steps)
        chains.append(chain if forward >= chain.length / 2 else chain.reverse())
    return chains


def _split_with_repairs(
    lines: list[Any], repairs: list[GapRepair], frame: Any, hints: LandHints, directed: bool
) -> ShoreSplit:
    joins = [line for repair in repairs for line in repair.joins]
    extensions = [line for repair in repairs for line in repair.extensions]
    edges = shapely.union_all([*lines, *joins, *extensions, frame.exterior], grid_size=SNAP)
    faces = np.array(parts_of(shapely.polygonize(shapely.get_parts(edges)), 2), object)
    shapely.prepare(faces)
    right, left, lengths = _faces_beside(lines, faces)
    made_right, made_left, made_lengths = _faces_beside([*joins, *extensions], faces)
    weights = np.r_[lengths, made_lengths * SNAP]  # a made-up shore counts for very little
    is_wet = _two_colour(len(faces), np.r_[right, made_right], np.r_[left, made_left], weights)
    dry, wet = hints.counts(faces)
    cells = shapely.area(faces) / HINT_CELL**2
    if directed:
        if lengths[is_wet[left]].sum() > lengths[is_wet[right]].sum():
            is_wet = ~is_wet
        if _is_inverted(dry, wet, cells, is_wet):
            is_wet = ~is_wet
    elif _wetness(dry, wet, cells, ~is_wet) > _wetness(dry, wet, cells, is_wet):
        is_wet = ~is_wet
    wrong = float(lengths[is_wet[left] & ~is_wet[right]].sum()) if directed else 0.0
    needless_length = lengths[is_wet[left] == is_wet[right]].sum()
    crossings = sum(shapely.crosses(extension, extensions).sum() for extension in extensions)
    misplaced = dry[is_wet].sum() + wet[~is_wet].sum() + crossings
    cost = _METRES_PER_HINT * misplaced + _SURE_RATIO * wrong + needless_length + sum(repair.cost for repair in repairs)
    return ShoreSplit(areas_of(shapely.union_all(faces[is_wet]) & frame), joins, extensions, wrong, round(cost))


def _faces_beside(lines: list[Any], faces: Any) -> tuple[Any, Any, Any]:
    """Return for each straight piece the faces to its right and left on the map, and its length."""
    points, owners = shapely.get_coordinates(lines, return_index=True)
    runs = np.diff(points, axis=0)
    lengths = np.hypot(*runs.T)
    kept = (owners[1:] == owners[:-1]) & (lengths > 0)
    middles, lengths = (points[:-1] + runs / 2)[kept], lengths[kept]
    to_right = runs[kept][:, ::-1] * (-1, 1) / lengths[:, None] * _SIDE_OFFSET
    right, left = np.full((2, len(middles)), -1)
    for found, places in ((right, middles + to_right), (left, middles - to_right)):
        face, place = shapely.STRtree(shapely.points(places)).query(faces, "contains")
        found[place] = face
    inside = (right >= 0) & (left >= 0)
    return right[inside], left[inside], lengths[inside]


def _two_colour(count: int, right: Any, left: Any, lengths: Any) -> Any:
    """Give the faces two colours. Where the colours cannot alternate everywhere, they do across the longest shores."""
    from scipy.sparse import coo_matrix, csgraph

    shared = coo_matrix((-lengths, (np.minimum(right, left), np.maximum(right, left))), (count, count)).tocsr()
    tree = csgraph.minimum_spanning_tree(shared)
    colours, seen = np.zeros((2, count), bool)
    for first in range(count):
        if not seen[first]:
            order, before = csgraph.breadth_first_order(tree, first, directed=False)
            seen[order] = True
            for face in order[1:]:
                colours[face] = not colours[before[face]]
    return colours


def _density(counts: Any, cells: Any, chosen: Any) -> float:
    return float(counts[chosen].sum() / max(cells[chosen].sum(), 1.0))


def _is_inverted(dry: Any, wet: Any, cells: Any, is_wet: Any) -> bool:
    is_denser = _density(dry, cells, is_wet) > _SURE_RATIO * _density(dry, cells, ~is_wet)
    return bool(is_denser and dry[is_wet].sum() >= _SURE_COUNT + _SURE_RATIO * wet[is_wet].sum())


def _wetness(dry: Any, wet: Any, cells: Any, chosen: Any) -> tuple[float, float]:
    """Return how likely some faces are to be the water. With no hint either way, the smaller part is the water."""
    return _density(wet - dry, cells, chosen), -float(cells[chosen].sum())


def is_seaward(place: Any, coast: list[Any]) -> bool:
    """Return whether a place is to the right of the nearest coastline."""
    line = min(_join_into_chains(coast), key=place.distance)
    along = line.project(place)
    # A chord about the nearest point, so that a corner counts both its sides.
    steps = np.array([along - 1, along, along + 1])
    steps = steps % line.length if line.is_closed else np.clip(steps, 0, line.length)
    before, nearest, after = shapely.get_coordinates(line.interpolate(steps))
    run, off = after - before, np.array(place.coords[0]) - nearest
    return bool(run[0] * off[1] - run[1] * off[0] > 0)
