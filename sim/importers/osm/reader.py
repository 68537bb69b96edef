"""This module turns extracts on disk into a harbour's features, or into scenery for the land of a chart."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.geo.coordinate_systems import DEGREES_PER_METRE, LonLatBox
from sim.geo.projection import Projection
from sim.importers.features import (
    PRECISION,
    ImportedFeature,
    ReportProgress,
    in_degrees,
    in_metres,
    parts_of,
    repair_shape,
)
from sim.importers.osm.assembly import MapObjects, assemble_elements
from sim.importers.osm.buildings import buildings_of
from sim.importers.osm.elements import MapSite, areas_of, project_map
from sim.importers.osm.extent import box_text, box_to_use, check_box, enclosing_box
from sim.importers.osm.extract import Extract, read_extract
from sim.importers.osm.ground import clip_to_land, ground_of, labels_of
from sim.importers.osm.marine_structures import LAND_HEIGHT, bridges_of, structures_of
from sim.importers.osm.marks import buoyage_of, marks_of
from sim.importers.osm.seamarks import seamarks_of
from sim.importers.osm.waters import LandAndWater, waters_of

_DUPLICATE_REACH = 15 * DEGREES_PER_METRE  # a chart's tank or crane may be so far from the map's
_CRANE_REACH = 250 * DEGREES_PER_METRE  # within which it looks for water
_FAMILIES = {"jib crane": "crane", "silo": "tank", "lighthouse": "tower", "church": "tower"}
_LANDMARKS = ("crane", "tank", "tower", "chimney")
_MOST_AFLOAT = 0.25  # of a building's plan: chart and map seldom agree on a quay's edge to the metre

CREDIT = "© OpenStreetMap contributors, ODbL"
_READING_SHARE = 0.7  # of the work


class ImportedMap(NamedTuple):
    features: list[ImportedFeature]  # with no harbour feature, and no depth for open water
    water: Any  # all that is navigable within the box
    box: LonLatBox  # the one really used
    buoyage: Literal["A", "B"]
    titles: list[str]
    left_out: Counter[str]
    remarks: list[str]


def read_map(
    paths: Sequence[Path], box: LonLatBox | None, progress: ReportProgress, *, scenery_only: bool = False
) -> ImportedMap:
    """Import some extracts. With `scenery_only`, return just buildings, ground and names; no water is then needed."""
    origin = ", ".join(map(str, paths))
    site, box = _read_site(paths, box, origin, progress)
    progress(0.8)
    waters = waters_of(site)
    if scenery_only:
        drawn = _scenery_features(site, waters)
    elif waters.water.is_empty:
        raise InputError(
            f"{origin}: has no sea, river, canal or large lake within {box_text(box)}. "
            "Give a --box with the port's water in it, or download the map again with its coastline."
        )
    else:
        progress(0.85)
        structures = structures_of(site, waters)
        drawn = [({"kind": "land", "height_m": LAND_HEIGHT}, part) for part in parts_of(waters.land, 2)]
        drawn += [*structures, *bridges_of(site, waters), *marks_of(site), *seamarks_of(site, waters)]
        drawn += [*ground_of(site, waters), *buildings_of(site, waters, structures), *labels_of(site, waters)]
    buoyage = "A" if scenery_only else buoyage_of(site)
    features = _in_degrees(drawn, site)
    water = areas_of(shapely.set_precision(shapely.make_valid(in_degrees(waters.water, site.projection)), PRECISION))
    progress(1.0)
    return ImportedMap(features, water, box, buoyage, [path.name for path in paths], +site.left_out, site.remarks)


def _read_site(
    paths: Sequence[Path], box: LonLatBox | None, origin: str, progress: ReportProgress
) -> tuple[MapSite, LonLatBox]:
    if box:
        check_box(box, origin)
    parts, extracts, remarks = MapObjects(), list[Extract](), list[str]()

    def progress_in_file(done: float) -> None:
        progress(_READING_SHARE * (len(extracts) + done) / len(paths))

    for path in paths:
        extracts.append(read_extract(path, box, parts, progress_in_file))
    elements = assemble_elements(parts)
    headers = [extract.header for extract in extracts if extract.header]
    header = enclosing_box(headers) if len(headers) == len(extracts) else None
    box = box_to_use(box, header, enclosing_box([extract.bounds for extract in extracts]), elements, origin, remarks)
    return project_map(elements, box, remarks), box


def _scenery_features(site: MapSite, waters: LandAndWater) -> list[ImportedFeature]:
    """Return scenery for the whole box. The map's water only turns the cranes and tells what is near the shore."""
    site.remarks.clear()
    site.left_out.clear()
    everywhere = waters._replace(land=site.frame)
    buildings = [one for one in buildings_of(site, everywhere, []) if one[0]["kind"] == "building"]
    return [*ground_of(site, everywhere), *buildings, *labels_of(site, waters)]


def _in_degrees(drawn: list[ImportedFeature], site: MapSite) -> list[ImportedFeature]:
    """Return features in degrees, rounded as the file will be, so that no shape comes to cross itself there."""
    shapes = in_degrees(np.array([shape for _, shape in drawn], object), site.projection)
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = repair_shape(shapes[broken])
    parts, owners = shapely.get_parts(shapely.set_precision(shapes, PRECISION), return_index=True)
    return [
        ({key: value for key, value in drawn[owner][0].items() if value not in (None, "")}, part)
        for owner, part, is_empty in zip(owners, parts, shapely.is_empty(parts), strict=True)
        if not is_empty
    ]


def merge_scenery(mapped: list[ImportedFeature], charted: list[ImportedFeature]) -> list[ImportedFeature]:
    """Add a map's buildings, ground and names to a chart, which keeps its water, shore, quays, depths and marks.

    Whatever the chart does not show as land or quay gets nothing from the map.
    """
    land = _prepared_union([shape for about, shape in charted if about["kind"] == "land" and "hazard" not in about])
    firm = _prepared_union([land, *(shape for about, shape in charted if about["kind"] == "quay" and shape.area)])
    buildings = [one for a, shape in mapped if a["kind"] == "building" for one in _fit_to_land(a, shape, firm)]
    ground = [
        (about, part)
        for about, shape in mapped
        if about["kind"] == "ground"
        for part in parts_of(shapely.set_precision(clip_to_land(shape, land), PRECISION), shapely.get_dimensions(shape))
    ]
    buildings = [one for one in buildings if one[0].get("style") != "tree" or land.covers(one[1])]
    depths = shapely.STRtree([shape for about, shape in charted if about["kind"] == "depth"])
    buildings = [(_turn_crane_to_water(about, shape, depths, firm), shape) for about, shape in buildings]
    tree = shapely.STRtree([shape for _, shape in buildings])
    kept = []
    for about, shape in charted:
        duplicates = _duplicates(about, shape, buildings, tree) if about["kind"] == "building" else []
        if not duplicates:
            kept.append((about, shape))
        elif _family(about) in _LANDMARKS and not any(_family(buildings[i][0]) == _family(about) for i in duplicates):
            kept.append((about, shape))  # a chimney on a roof
    names = {about.get("name", "").casefold() for about, _ in charted}
    labels = [
        (about, place)
        for about, place in mapped
        if about["kind"] == "label" and about["name"].casefold() not in names and land.covers(place)
    ]
    return [*kept, *ground, *buildings, *labels]


def _prepared_union(shapes: list[Any]) -> Any:
    whole = shapely.union_all(shapes)
    shapely.prepare(whole)
    return whole


def _fit_to_land(about: dict[str, Any], shape: Any, firm: Any) -> list[ImportedFeature]:
    if firm.covers(shape):
        return [(about, shape)]
    if shape.area:
        parts = parts_of(shapely.set_precision(clip_to_land(shape, firm), PRECISION), 2)
        largest = max(parts, key=lambda part: part.area, default=None)
        return [(about, largest)] if largest and largest.area >= (1 - _MOST_AFLOAT) * shape.area else []
    if _family(about) == "crane" and shapely.dwithin(firm, shape, _DUPLICATE_REACH):  # it stands at the very edge
        edge = shapely.get_coordinates(shapely.shortest_line(shape, firm))
        inward = (edge[1] - edge[0]) / np.hypot(*(edge[1] - edge[0]))
        moved = shapely.set_precision(shapely.Point(edge[1] + inward * DEGREES_PER_METRE), PRECISION)
        return [(about, moved)] if firm.covers(moved) else []
    return []


def _turn_crane_to_water(about: dict[str, Any], place: Any, depths: Any, firm: Any) -> dict[str, Any]:
    if _family(about) != "crane":
        return about
    near = place.buffer(_CRANE_REACH, quad_segs=2)
    water = shapely.union_all(shapely.intersection(depths.geometries[depths.query(near)], near)) - (firm & near)
    if water.is_empty:
        return about
    way = shapely.shortest_line(shapely.Point(0, 0), in_metres(water, Projection(place.y, place.x)))
    north, east = way.coords[-1]
    return about | {"heading_deg": round(math.degrees(math.atan2(east, north))) % 360}


def _family(about: dict[str, Any]) -> str:
    style = about.get("style", "shed")
    return _FAMILIES.get(style, style)


def _duplicates(about: dict[str, Any], shape: Any, buildings: list[ImportedFeature], tree: Any) -> list[int]:
    """Return the numbers of the map's buildings that stand where one of the chart's does."""
    near = [(index, *buildings[index]) for index in tree.query(shape, "dwithin", _DUPLICATE_REACH).tolist()]
    return [i for i, other, plan in near if _family(other) == _family(about) or (plan.area and plan.intersects(shape))]
