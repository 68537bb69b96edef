"""This module reads and checks a harbour file (format 2: GeoJSON in WGS 84), and projects its features to metres."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry import shape as geometry_of

from sim.base.remarks import remark
from sim.files.document import Document, KeyPath
from sim.files.schema import is_given
from sim.geo.antimeridian import join_across_antimeridian
from sim.geo.projection import Projection
from sim.harbour.aids.marks import remark_on_mark
from sim.harbour.geojson.columns import PropertyReader
from sim.harbour.geojson.crs import convert_to_wgs_84
from sim.harbour.geojson.properties import DEEPEST, FORMAT, HIGHEST, Properties

MOST_FEATURES = 200_000
WIDEST = 150_000.0  # metres
_MEMBERS = ("type", "features", "format", "crs", "bbox", "name", "xy_coordinate_resolution", "z_coordinate_resolution")
_MALFORMED = (
    LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError, shapely.errors.ShapelyError,
)  # fmt: skip

_POINT, _LINE, _AREA = ("point", "line", "polygon")
_GEOMETRIES: dict[str, tuple[str, ...]] = {
    "harbour": (_POINT,), "land": (_AREA,), "quay": (_LINE, _AREA), "dolphin": (_POINT, _AREA), "depth": (_AREA,),
    "sounding": (_POINT,), "contour": (_LINE,), "berth": (_LINE,), "fender": (_POINT,), "bollard": (_POINT,),
    "buoy": (_POINT,), "beacon": (_POINT,), "leading line": (_LINE,), "bridge": (_LINE, _AREA),
    "building": (_POINT, _AREA), "fairway": (_AREA,), "anchorage": (_AREA,), "area": (_AREA,), "current": (_POINT,),
    "label": (_POINT,), "ground": (_LINE, _AREA), "depth grid": (_AREA,), "terrain": (_AREA,),
}  # fmt: skip
_REQUIRED_KEYS = {"contour": ("depth_m",), "current": ("current_kn", "to_deg")}
_SINCE_FORMAT_2 = ("credit", "width_m", "unsurveyed", "invented", "packed_grid")


class Feature(NamedTuple):
    """A feature is one thing in a harbour: its properties and its shape."""

    about: Properties
    shape: Any  # a single Shapely geometry, with north for x and east for y


class HarbourFile(NamedTuple):
    """This is what a harbour file holds, in metres from its origin."""

    about: Properties
    projection: Projection
    features: list[Feature]
    repairs: list[str]
    source: dict[str, Any]  # the file as plain data, in WGS 84


def read_features(document: Document) -> HarbourFile:
    """Read, check and project the features of a harbour file, without working out its depths."""
    document.check_format(FORMAT)
    entries = document.data.get("features")
    if not isinstance(entries, list) or not 0 < len(entries) <= MOST_FEATURES:
        raise document.error(("features",), f"must list from 1 to {MOST_FEATURES} features. Save a GeoJSON layer.")
    if foreign := [repr(key[:40]) for key in document.data if key not in _MEMBERS and key.lower() != "format"]:
        remark(f"{document.origin}: members left unread: {', '.join(foreign)}.")
    properties = _read_properties(document, entries)
    geometries = [_read_geometry(document, entry, ("features", index)) for index, entry in enumerate(entries)]
    geometries, source = convert_to_wgs_84(document, geometries)
    read = list(map(Feature, properties, geometries))
    harbours = [index + 1 for index, about in enumerate(properties) if about.kind == "harbour"]
    if len(harbours) > 1:
        remark(f"{document.origin}: has {len(harbours)} harbour features; only features[{harbours[0]}] is read.")
    about, origin = next((f for f in read if f.about.kind == "harbour"), (Properties(kind="harbour"), None))
    Document({"format": about.format}, document.origin).check_format(FORMAT)
    projection = _choose_projection(document, geometries, origin)
    joined = join_across_antimeridian(geometries, properties)
    shapes = shapely.transform(joined, lambda xy: _project(projection, xy), include_z=None)
    extent = shapely.total_bounds(shapes)
    if np.abs(extent).max() > WIDEST:
        raise document.error((), f"reaches more than {WIDEST / 1000:g} km from its origin. Cut it to one harbour.")

    features, repairs = [], []
    for index, (feature, shape) in enumerate(zip(read, shapes, strict=True)):
        place = f"{document.origin}: features[{index + 1}]"
        if shapely.get_dimensions(shape) == 2 and not shape.is_valid:
            repairs.append(f"{place} crosses itself; it is read as the area it encloses.")
            shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
            if shape.is_empty:
                remark(f"{place} encloses no area, and is left out.")
        _check_feature(document, ("features", index), feature.about, feature.shape)
        remark_on_mark(place, feature.about)
        parts = [shape] if feature.about.kind == "sounding" else shapely.get_parts(shape)
        features += [Feature(feature.about, part) for part in parts if not part.is_empty]
    _check_soundings(document, features)
    return HarbourFile(about, projection, features, repairs, source)


def _project(projection: Projection, points: Any) -> Any:
    return np.column_stack([projection.to_metres(points[:, 1], points[:, 0]), points[:, 2:]])


def _choose_projection(document: Document, shapes: list[Any], origin: Any) -> Projection:
    points, owners = shapely.get_coordinates(shapes, return_index=True)
    wrong = ~((np.abs(points[:, 0]) <= 360) & (np.abs(points[:, 1]) <= 85))
    if wrong.any():
        raise document.error(
            ("features", int(owners[wrong][0]), "geometry"),
            "is not longitude and latitude, in that order. Save the layer in WGS 84 (EPSG:4326).",
        )
    if origin is not None:
        return Projection(origin.centroid.y, origin.centroid.x)
    lon = points[0, 0] + (points[:, 0] - points[0, 0] + 180) % 360 - 180
    return Projection(float(points[:, 1].min() + points[:, 1].max()) / 2, float(lon.min() + lon.max()) / 2)


def _read_properties(document: Document, entries: list[Any]) -> list[Properties]:
    columns, properties = PropertyReader(document, Properties, _SINCE_FORMAT_2), []
    try:
        for index, entry in enumerate(entries):
            written = entry.get("properties") if isinstance(entry, dict) else None
            if not isinstance(written, dict):
                raise document.error(
                    ("features", index), 'has no properties. Give it at least a kind, such as "kind": "quay".'
                )
            properties.append(columns.read(written, ("features", index, "properties")))
    finally:
        columns.report()  # a misspelt column is often the cause of an error
    return properties


def _read_geometry(document: Document, entry: dict[str, Any], place: KeyPath) -> Any:
    try:
        with np.errstate(invalid="ignore"):
            shape = geometry_of(entry["geometry"])
        if not shape.is_empty and shape.geom_type != "GeometryCollection" and not _has_empty_ring(shape):
            return shape
    except _MALFORMED:
        pass
    raise document.error((*place, "geometry"), "is not a point, line or polygon. Draw it again, or delete the feature.")


def _has_empty_ring(shape: Any) -> bool:
    if shape.geom_type not in ("Polygon", "MultiPolygon"):
        return False
    return bool(shapely.is_empty(shapely.get_rings(shapely.get_parts(shape))).any())


def _check_feature(document: Document, place: KeyPath, about: Properties, shape: Any) -> None:
    geometry, wanted = (_POINT, _LINE, _AREA)[shapely.get_dimensions(shape)], _GEOMETRIES[about.kind]
    if geometry not in wanted:
        raise document.error(place, f"a {about.kind} cannot be a {geometry}. Draw it as a {' or a '.join(wanted)}.")
    for key in _REQUIRED_KEYS.get(about.kind, ()):
        if not is_given(getattr(about, key)):
            raise document.error(place, f"a {about.kind} needs {key}. Add it to the properties.")
    if about.kind == "depth" and not (is_given(about.depth_m) or is_given(about.min_depth_m)):
        raise document.error(place, "a depth area needs depth_m, or min_depth_m and max_depth_m. Add them.")
    if about.min_depth_m > about.max_depth_m or about.good_speed_ms >= about.damaging_speed_ms:
        raise document.error(place, "its lower limit is above its upper one. Swap them.")
    has_depths = about.kind != "sounding" or is_given(about.depth_m)
    if not has_depths and not np.isfinite(shapely.get_coordinates(shape, include_z=True)).all():
        raise document.error(place, "a sounding needs depth_m, or its depth as a third coordinate. Add it.")
    if not has_depths and not all(HIGHEST <= z <= DEEPEST for z in _sounding_depths(about, shape)):
        raise document.error(place, f"a sounding is out of range. Give from {HIGHEST} to {DEEPEST} m, positive down.")
    if about.kind == "berth" and (shapely.length(shapely.get_parts(shape)) == 0).any():
        raise document.error(place, "a berth needs two different ends. Draw it along the quay's face.")
    if (
        about.kind in ("quay", "contour")
        and geometry == _LINE
        and (shapely.length(shapely.get_parts(shape)) == 0).any()
    ):
        raise document.error(place, f"this {about.kind} has a line of no length. Draw it again, or delete it.")


def _sounding_depths(about: Properties, shape: Any) -> list[float]:
    if is_given(about.depth_m):
        return [about.depth_m]
    return shapely.get_coordinates(shape, include_z=True)[:, 2].tolist()


def _check_soundings(document: Document, features: list[Feature]) -> None:
    """Refuse or remark on soundings that are all zero or negative, as when a GIS fills in zeros or heights."""
    soundings = [feature for feature in features if feature.about.kind == "sounding"]
    depths = [depth for feature in soundings for depth in _sounding_depths(*feature)]
    thirds = [depth for f in soundings if not is_given(f.about.depth_m) for depth in _sounding_depths(*f)]
    has_other_depths = any(feature.about.kind in ("depth", "contour") for feature in features)
    mend = "Give each its depth_m, or its depth as the third coordinate."
    if depths and not any(depths):
        if len(thirds) > 1 or not has_other_depths:
            raise document.error((), f"every sounding is zero. {mend}")
        remark(f"{document.origin}: every sounding is zero, and so awash at chart datum.")
    elif thirds and not any(thirds):
        remark(f"{document.origin}: every sounding that has no depth_m is zero, and so awash at chart datum. {mend}")
    elif depths and max(depths) <= 0:
        remark(f"{document.origin}: every sounding is negative or zero, and so dries. Depths are positive downward.")
