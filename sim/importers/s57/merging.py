"""This module merges several cells into one harbour's features, with no seam where two cells meet."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
import shapely.affinity

from sim.base.errors import InputError
from sim.geo.coordinate_systems import DEGREES_PER_METRE, LonLatBox
from sim.harbour.geojson.features import WIDEST
from sim.harbour.geojson.properties import FORMAT
from sim.importers.features import PRECISION, ImportedFeature, parts_of
from sim.importers.s57.cell import Cell, ChartObject
from sim.importers.s57.marks import marks_of
from sim.importers.s57.objects import hazard_patch, object_properties, remarks_on_hazards, resolve_hazard_depths

_ISLET_RADIUS = 2.0  # metres, for one charted as a point
_SMALLEST_WALL_SCALE = 50_000  # beyond 1 to this, a chart draws any shore as straight runs beside deep water
_SHORTEST_WALL, _STRAIGHTNESS, _OFFING, _WALL_DEPTH = 60.0, 1.0, 20.0, 3.0  # metres


class MergedCells(NamedTuple):
    features: list[ImportedFeature]
    left_out: Counter[str]
    remarks: list[str]
    box: LonLatBox


def merge_cells(cells: list[Cell], name: str, box: tuple[float, ...] | None = None) -> MergedCells:
    """Return the features of all the cells within the box. Where cells overlap, the one of larger scale counts."""
    features: list[ImportedFeature] = []
    left_out, regions, covered = Counter[str](), Counter[int](), shapely.Polygon()
    remarks, detailed = [cell.warning for cell in cells if cell.warning], shapely.Polygon()
    for cell in sorted(cells, key=lambda cell: cell.scale):
        coverage = _coverage(cell)
        region = (coverage & shapely.box(*box) if box else coverage) - covered
        covered |= region
        if cell.scale <= _SMALLEST_WALL_SCALE:
            detailed = covered
        elif not region.is_empty:
            remarks.append(
                f"Warning: {cell.title.split()[0]} is at 1:{cell.scale:,.0f}, too small a scale to tell a quay from "
                f"open shore, so none is inferred from it. For berthing, give cells of 1:{_SMALLEST_WALL_SCALE:,} "
                "or larger."
            )
        shapely.prepare(region)
        objects = [item for item in cell.objects if region.intersects(shapely.envelope(item.shape))]
        regions.update(code for item in objects for code in item.codes("MARSYS") if code in (1, 2))
        marks, others = marks_of(objects)
        for item, properties in [*marks, *((c, object_properties(c)) for c in others)]:
            if isinstance(properties, str):
                left_out[properties] += 1
            else:
                features += _clip_object(item, properties, region)
    _check_extent(cells, covered, features)
    remarks += remarks_on_hazards(features)
    features = _join_seams(resolve_hazard_depths(features))
    if walls := list(_inferred_quays(features, detailed)):
        remarks.append(f"{len(walls)} straight stretches of shore with deep water off them are taken for quays.")
    if not regions:
        remarks.append("The cells name no buoyage region, so it is set to A.")
    about = {"kind": "harbour", "name": name, "format": FORMAT, "buoyage": "B" if regions[2] > regions[1] else "A"}
    del left_out[""]
    origin = shapely.set_precision(covered.envelope.centroid, PRECISION)
    return MergedCells([(about, origin), *features, *walls], left_out, remarks, covered.bounds)


def _coverage(cell: Cell) -> Any:
    areas = [c for c in cell.objects if c.shape.area]
    stated = [c.shape for c in areas if c.layer == "M_COVR" and c.has_code("CATCOV", 1)]
    return shapely.union_all(shapely.make_valid(stated or [c.shape for c in areas if c.layer != "M_COVR"]))


def _check_extent(cells: list[Cell], covered: Any, features: list[ImportedFeature]) -> None:
    titles = ", ".join(cell.title.split()[0] for cell in cells)
    if not any(about["kind"] in ("depth", "sounding") for about, _ in features):
        west, south, east, north = shapely.total_bounds([_coverage(cell) for cell in cells])
        raise InputError(
            f"{titles}: there is no charted water to take. Give a --box with water in it, within "
            f"{west:.3f},{south:.3f},{east:.3f},{north:.3f}."
        )
    west, south, east, north = covered.bounds
    if max(north - south, (east - west) * np.cos(np.radians(south))) / DEGREES_PER_METRE > 1.9 * WIDEST:
        raise InputError(f"{titles}: cover too much for one harbour. Give the cells of one port, or a --box.")


def _clip_object(item: ChartObject, properties: dict[str, Any], region: Any) -> list[ImportedFeature]:
    about, shape = {"name": item.text("OBJNAM")} | properties, item.shape
    about = {key: value for key, value in about.items() if value not in (None, "")}
    if about["kind"] == "sounding":
        points = shapely.get_coordinates(shape, include_z=True)
        points = points[shapely.intersects_xy(region, points[:, :2])]
        return [({"kind": "sounding"}, shapely.multipoints(points))] if len(points) else []
    if "hazard" in about:
        shape = hazard_patch(about, shape)
    elif about["kind"] == "land" and not shape.area:
        islet = shape.buffer(_ISLET_RADIUS * DEGREES_PER_METRE, quad_segs=1)
        shape = shapely.affinity.scale(islet, 1 / np.cos(np.radians(shape.centroid.y)))
    dimensions = shapely.get_dimensions(shape)
    shape = shape if shape.is_valid else shapely.make_valid(shape)
    shape = shape if region.covers(shape) else shape & region
    if about["kind"] == "label":
        return [] if shape.is_empty else [(about, shapely.set_precision(shape.point_on_surface(), PRECISION))]
    return [(about, part) for part in _parts(shape, dimensions)]


def _parts(shape: Any, dimensions: int) -> list[Any]:
    return parts_of(shapely.set_precision(shape, PRECISION), dimensions)


def _is_shore(about: dict[str, Any]) -> bool:
    return about["kind"] == "land" and "hazard" not in about


def _join_seams(features: list[ImportedFeature]) -> list[ImportedFeature]:
    """Join land across the cells' edges, and join a quay that is charted in pieces into one face."""
    kept, alike = [], defaultdict(list)
    for about, shape in features:
        if _is_shore(about) or (about["kind"] == "quay" and not shape.area):
            alike[tuple(item for item in about.items() if item[0] != "name" or about["kind"] == "quay")].append(shape)
        else:
            kept.append((about, shape))
    for items, shapes in alike.items():
        dimensions = shapely.get_dimensions(shapes[0])
        whole = shapely.union_all(shapes) if dimensions == 2 else shapely.line_merge(shapely.multilinestrings(shapes))
        kept += [(dict(items), part) for part in _parts(whole, dimensions)]
    return kept


def _inferred_quays(features: list[ImportedFeature], detailed: Any) -> Iterator[ImportedFeature]:
    """Yield the quays that are charted as plain coastline. They can be recognised only within the detailed cells."""
    detailed = detailed.buffer(_STRAIGHTNESS * DEGREES_PER_METRE)
    shapely.prepare(detailed)
    quays = shapely.STRtree([shape for about, shape in features if about["kind"] == "quay"])
    depths = [(a.get("depth_m") or a.get("min_depth_m") or 0, shape) for a, shape in features if a["kind"] == "depth"]
    deep = shapely.STRtree([shape for depth, shape in depths if depth >= _WALL_DEPTH])
    for ring in shapely.get_rings([shape for about, shape in features if _is_shore(about)]):
        corners = shapely.get_coordinates(ring.simplify(_STRAIGHTNESS * DEGREES_PER_METRE))
        runs = np.diff(corners, axis=0) * (np.cos(np.radians(corners[0, 1])), 1) / DEGREES_PER_METRE
        for index in np.flatnonzero(np.hypot(*runs.T) >= _SHORTEST_WALL):
            face = shapely.LineString(corners[index : index + 2])
            along = face.interpolate([0.2, 0.5, 0.8], normalized=True)
            in_deep = len(set(deep.query(along, "dwithin", _OFFING * DEGREES_PER_METRE)[0])) == len(along)
            if (
                in_deep
                and detailed.covers(face)
                and not len(quays.query(along[1], "dwithin", _OFFING * DEGREES_PER_METRE))
            ):
                yield {"kind": "quay"}, face
