"""This module finds what a ship can sail on: the sea, and the rivers, canals, docks and lakes that are not scenery.

A box is split into land and water along its shores. The shores cut the box into faces, which are given two alternating
colours along a spanning tree. The direction of most of the coastline tells which colour is water, unless the buildings
and streets say otherwise. Where a shore has gaps, the repairs are tried one at a time, and the split of least cost is
kept.
"""

import itertools
import math
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.importers.features import parts_of
from sim.importers.osm.coastline_gaps import SNAP, GapRepair, gap_repairs
from sim.importers.osm.elements import MapElement, MapSite, areas_of
from sim.importers.osm.land_hints import HINT_CELL, LandHints, land_hints_of

_SIDE_OFFSET = 0.05  # metres from a shore, at which its two sides are sampled
_MOST_GAPS_TRIED = 8  # loose ends for which every way out is tried
_SURE_COUNT, _SURE_RATIO = 3, 4.0  # so many dry hints in the water, and so much denser than ashore, turn it over
_METRES_PER_HINT = 200.0  # of made-up shore that is worth drawing to bring one hint to its proper side

_WORKING = ("river", "canal", "lock", "harbour", "dock", "riverbank", "lagoon", "tidal", "fairway")
_ORNAMENTAL = ("wastewater", "reflecting_pool", "fountain", "pool", "swimming_pool", "moat", "fishpond")
_SEAM = 1.0  # metres by which two waters that were meant to meet may miss
_LONGEST_LINK = 120.0  # metres of canal between two waters, as through a lock's gates
_USUAL_WIDTH, _LEAST_WIDTH = 30.0, 10.0  # metres, of a waterway that is only a line
_LEAST_WORKING, _LEAST_LAKE = 10_000.0, 50_000.0  # square metres
_SHORTEST_BANK = 1000.0  # metres; an open outline that is shorter is a pond's, and is simply closed
_SMALLEST_ISLET = 1.0  # square metres
_TOWN_HINTS, _TOWN_REACH = 8, 1.5 * HINT_CELL  # so many hints, each so near the next, are a town and not a hut on piles
_LAND_COVER = 0.02  # of a box's squares with buildings or streets: it is no open sea
_MOST_NAMED = 4
_NOTED_REVERSAL = 30.0  # metres; less comes of a coastline that grazes the edge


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


class LandAndWater(NamedTuple):
    water: Any
    land: Any
    ponds: list[Any]
    made_up: list[Any]  # shores that are not on the map


def waters_of(site: MapSite) -> LandAndWater:
    hints, made_up = land_hints_of(site), list[Any]()
    bodies = [(element, _water_area(site, element, hints, made_up)) for element in site.elements if _is_water(element)]
    bodies = [(element, area) for element, area in bodies if not area.is_empty]
    sea = _sea(site, hints, made_up, bool(bodies))
    inland = shapely.union_all([area for element, area in bodies if not _is_ornamental(element)])
    channels = _channels(site, sea | inland)
    working = [area for element, area in bodies if _is_working(element)]
    water = _navigable_water(site, sea, shapely.union_all([inland, *channels]), [*working, *channels])
    land = [part for part in parts_of(site.frame - water, 2) if part.area >= _SMALLEST_ISLET]
    water = areas_of(shapely.set_precision(site.frame - shapely.MultiPolygon(land), 0))  # off the grid again
    land = shapely.set_precision(land, 0).tolist() if land else []
    shapely.prepare(water)
    ponds = [area for _, area in bodies if not water.intersects(area.point_on_surface())]
    return LandAndWater(water, shapely.MultiPolygon(land), ponds, made_up)


def _is_water(element: MapElement) -> bool:
    tags = element.tags
    if not ("natural" in tags or "waterway" in tags or "landuse" in tags) or element.is_point:
        return False
    if element.is_underground or element.has("covered") or element.tag("dock") in ("drydock", "floating"):
        return False
    is_basin = element.tag("landuse") in ("basin", "reservoir")
    return is_basin or element.tag("natural") == "water" or element.tag("waterway") in ("riverbank", "dock")


def _is_ornamental(element: MapElement) -> bool:
    return element.tag("water") in _ORNAMENTAL or element.has("amenity") or element.has("intermittent")


def _is_working(element: MapElement) -> bool:
    return element.tag("water") in _WORKING or element.tag("waterway") in _WORKING or element.has("harbour")


def _water_area(site: MapSite, element: MapElement, hints: LandHints, made_up: list[Any]) -> Any:
    if element.area is not None:
        return areas_of(element.area & site.frame)
    lines = [part for line in parts_of(element.shape, 1) for part in _clip_line(line, site.frame)]
    if not lines:
        return shapely.Polygon()
    if not _is_working(element) and element.shape.length < _SHORTEST_BANK:
        return areas_of(element.enclosed_area & site.frame)
    found = split_along_shores(lines, site.frame, hints, directed=False)
    made_up += [*found.joins, *found.extensions]
    if found.joins or found.extensions:
        site.remarks.append(
            f"The map lacks part of the bank of {element.name or 'the water'} near {site.position(lines[0])}, "
            "which is made up with straight lines. Check it, or download a wider area."
        )
    return _exclude_towns(site, found.water, hints)


def _clip_line(line: Any, frame: Any) -> list[Any]:
    """Return the parts of a line that are within the frame, keeping its direction."""
    return parts_of(line if frame.covers(line) else line & frame, 1)


def _sea(site: MapSite, hints: LandHints, made_up: list[Any], has_inland_water: bool) -> Any:
    distinct = {line.normalize().wkb: line for line in site.coast}.values()
    lines = [part for line in distinct for part in _clip_line(line, site.frame)]
    if not lines:
        return _sea_without_coast(site, hints, has_inland_water)
    found = split_along_shores(lines, site.frame, hints, directed=True)
    made_up += [*found.joins, *found.extensions]
    _remark_on_coast(site, found)
    return _exclude_towns(site, found.water, hints)


def _sea_without_coast(site: MapSite, hints: LandHints, has_inland_water: bool) -> Any:
    if (
        len(hints.dry.geometries) > _LAND_COVER * site.frame.area / HINT_CELL**2
        or len(hints.dry.geometries) >= _TOWN_HINTS
    ):
        return shapely.Polygon()
    if has_inland_water:
        return shapely.Polygon()
    if site.coast and is_seaward(site.frame.centroid, site.coast):
        site.remarks.append("The coastline lies outside the box, which is all sea.")
        return site.frame
    if not site.coast and not len(hints.dry.geometries) and any(e.seamark.startswith("buoy") for e in site.elements):
        site.remarks.append("The map has buoys but no shore, buildings or streets, so the box is taken for open sea.")
        return site.frame
    return shapely.Polygon()


def _remark_on_coast(site: MapSite, found: ShoreSplit) -> None:
    if found.extensions:
        longest = sorted(found.extensions, key=lambda line: -line.length)[:_MOST_NAMED]
        places = "; ".join(
            f"{line.length:.0f} m from {site.position(shapely.Point(line.coords[0]))}" for line in longest
        )
        site.remarks.append(
            f"The coastline ends inside the box, and is carried straight to the edge: {places}. "
            "A smaller --box leaves that made-up shore out."
        )
    if found.joins:
        widest = max(found.joins, key=lambda join: join.length)
        site.remarks.append(
            f"Gaps in the coastline are closed with straight lines: {len(found.joins)}, "
            f"the widest of {widest.length:.0f} m at {site.position(widest)}."
        )
    if found.reversed_m > _NOTED_REVERSAL:
        site.remarks.append(f"{found.reversed_m:.0f} m of coastline runs the wrong way round, and is turned.")


def _exclude_towns(site: MapSite, water: Any, hints: LandHints) -> Any:
    """Turn water back into land where a town stands in it, because the map lacks a shore altogether."""
    in_water, shore = hints.dry.geometries[hints.dry.query(water, "contains")], water.boundary
    shapely.prepare(shore)
    in_water = in_water[~shapely.dwithin(shore, in_water, HINT_CELL / 2)]
    if len(in_water) < _TOWN_HINTS:
        return water
    patches = parts_of(shapely.union_all(shapely.buffer(in_water, _TOWN_REACH, quad_segs=2)), 2)
    counts = np.bincount(shapely.STRtree(in_water).query(patches, "contains")[0], minlength=len(patches))
    towns = [shapely.Polygon(p.exterior) for p, count in zip(patches, counts, strict=True) if count >= _TOWN_HINTS]
    if not towns:
        return water
    site.remarks.append(
        f"Buildings or streets stand in the map's water near {site.position(max(towns, key=lambda town: town.area))}, "
        "so a shore must be missing. Land is made up round them; check it."
    )
    return areas_of(water - shapely.union_all(towns))


def _channels(site: MapSite, water: Any) -> list[Any]:
    """Return water for each shipping waterway that is only a line, whether through a lock's gates or all along."""
    shapely.prepare(water)
    dams = shapely.STRtree([e.shape for e in site.tagged("waterway") if e.tag("waterway") in ("weir", "dam")])
    channels = []
    for element in site.tagged("waterway"):
        if element.tag("waterway") not in ("river", "canal") or element.is_underground or element.is_point:
            continue
        width = element.number("width", "maxwidth", most=500)
        for_ships = any(map(element.has, ("CEMT", "ship", "lock", "motorboat", "boat")))
        if not for_ships and (width or 0) < _LEAST_WIDTH:
            continue
        dry = parts_of((element.shape - water) & site.frame, 1)
        is_unbanked = shapely.length(dry).sum() > max((element.shape & site.frame).length / 2, _LONGEST_LINK)
        for piece in dry:
            if len(dams.query(piece, "dwithin", _SEAM)):
                continue
            if is_unbanked and (width or element.has("CEMT") or element.has("ship")):
                channels.append(piece.buffer((width or _USUAL_WIDTH) / 2, quad_segs=2) & site.frame)
            elif piece.length < _LONGEST_LINK and shapely.dwithin(water, piece.boundary.geoms, _LONGEST_LINK).all():
                channels.append(piece.buffer((width or _LEAST_WIDTH) / 2, cap_style="square") & site.frame)
    return channels


def _navigable_water(site: MapSite, sea: Any, inland: Any, working: list[Any]) -> Any:
    # Two waters that were meant to meet must leave no sliver of land between them, which would stop a ship.
    widened = (sea | inland).buffer(_SEAM / 2, join_style="mitre")
    everything = shapely.set_precision(widened.buffer(-_SEAM / 2, join_style="mitre"), SNAP)
    bodies = parts_of(everything & site.frame, 2)
    worked = shapely.STRtree(working)
    marks = shapely.STRtree([e.shape for e in site.elements if e.seamark.startswith(("buoy", "beacon", "harbour"))])
    kept = []
    shapely.prepare(sea)
    for body in bodies:
        is_sea = sea.intersects(body)
        is_worked = len(worked.query(body, "intersects")) and not body.buffer(-_LEAST_WIDTH).is_empty
        if is_sea or (body.area >= _LEAST_WORKING and (is_worked or len(marks.query(body, "intersects")))):
            kept.append(body)
    largest = max(bodies, key=lambda body: body.area, default=None)
    if sea.is_empty and largest is not None and largest.area >= _LEAST_LAKE and largest not in kept:
        piers = [e.shape for e in site.tagged("man_made") if e.tag("man_made") in ("pier", "quay")]
        if not kept or shapely.intersects(largest, piers).any():
            kept.append(largest)
    return shapely.MultiPolygon(kept)
