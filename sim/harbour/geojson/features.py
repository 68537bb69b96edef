"""The harbour file, format 2: WGS 84 GeoJSON. Every property is explained in docs/harbours.md."""

from typing import Annotated, Any, Literal, NamedTuple

import msgspec
import numpy as np
import shapely
from shapely.geometry import shape as geometry_of

from sim.base.remarks import remark
from sim.files.document import Document, KeyPath
from sim.files.schema import UNKNOWN, Direction, Table, between, is_given
from sim.files.text import MEGABYTE
from sim.geo.antimeridian import join_across_antimeridian
from sim.geo.projection import Projection
from sim.harbour.aids.marks import remark_on_mark
from sim.harbour.geojson.columns import PropertyReader
from sim.harbour.geojson.crs import convert_to_wgs_84

FORMAT = 2
LARGEST_MB = 100
MOST_FEATURES = 200_000
WIDEST = 150_000.0  # metres
_HIGHEST, _DEEPEST = -50, 12_000  # metres below chart datum
_MEMBERS = ("type", "features", "format", "crs", "bbox", "name", "xy_coordinate_resolution", "z_coordinate_resolution")
_MALFORMED = (
    LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError, shapely.errors.ShapelyError,
)  # fmt: skip

FeatureKind = Literal[
    "harbour", "land", "quay", "dolphin", "depth", "sounding", "contour", "berth", "fender", "bollard", "buoy",
    "beacon", "leading line", "bridge", "building", "fairway", "anchorage", "area", "current", "label", "ground",
    "depth grid", "terrain",
]  # fmt: skip
BuildingStyle = Literal[
    "shed", "house", "block", "church", "tower", "lighthouse", "tank", "silo", "crane", "jib crane", "containers",
    "chimney", "tree",
]  # fmt: skip
GroundStyle = Literal[
    "green", "paved", "wood", "field", "town", "industry", "port", "parking", "road", "rail", "sand", "rock", "water"
]  # fmt: skip
Seabed = Literal["mud", "sand", "clay", "gravel", "rock"]
Depth = Annotated[float, between(_HIGHEST, _DEEPEST)]
Height = Annotated[float, between(0, 1000)]
Speed = Annotated[float, between(0.001, 5)]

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


class Properties(Table, kw_only=True, frozen=True):
    kind: FeatureKind
    name: str = ""
    format: int = FORMAT
    source: str = ""
    credit: str = ""
    buoyage: Literal["A", "B"] = "A"
    depth_m: Depth = UNKNOWN
    min_depth_m: Depth = UNKNOWN
    max_depth_m: Depth = UNKNOWN
    seabed: Seabed | None = None
    height_m: Height = UNKNOWN
    clearance_m: Height = UNKNOWN
    radius_m: Annotated[float, between(0.05, 200)] = UNKNOWN
    width_m: Annotated[float, between(0.1, 500)] = UNKNOWN
    style: Literal[BuildingStyle, GroundStyle] | None = None
    heading_deg: Direction = UNKNOWN
    mark: (
        Literal["port", "starboard", "north", "east", "south", "west", "danger", "safe", "special", "leading", "light"]
        | None
    ) = None
    colour: str = ""
    light: str = ""
    light_sectors: str = ""
    buoy_shape: str = ""
    topmark: str = ""
    racon: str = ""
    hazard: str = ""
    good_speed_ms: Speed = 0.10
    damaging_speed_ms: Speed = 0.30
    current_kn: Annotated[float, between(0, 15)] = UNKNOWN
    to_deg: Direction = UNKNOWN
    tidal: bool = False
    on_piles: bool = False
    unsurveyed: bool = False
    invented: bool = False
    packed_grid: Annotated[str, msgspec.Meta(max_length=LARGEST_MB * MEGABYTE)] = ""


class Feature(NamedTuple):
    about: Properties
    shape: Any  # a single Shapely geometry, with north for x and east for y


class HarbourFile(NamedTuple):
    """What a harbour file holds, in metres from its origin."""

    about: Properties
    projection: Projection
    features: list[Feature]
    repairs: list[str]
    source: dict[str, Any]  # the file as plain data, in WGS 84


def read_features(document: Document) -> HarbourFile:
    document.check_format(FORMAT)
    entries = document.data.get("features")
    if not isinstance(entries, list) or not 0 < len(entries) <= MOST_FEATURES:
        raise document.error(("features",), f"must list from 1 to {MOST_FEATURES} features. Save a GeoJSON layer.")
    if foreign := [repr(key[:40]) for key in document.data if key not in _MEMBERS and key.lower() != "format"]:
        remark(f"{document.origin}: members left unread: {', '.join(foreign)}.")
    properties = _read_properties(document, entries)
    drawn = [_read_geometry(document, entry, ("features", index)) for index, entry in enumerate(entries)]
    drawn, source = convert_to_wgs_84(document, drawn)
    read = list(map(Feature, properties, drawn))
    harbours = [index + 1 for index, about in enumerate(properties) if about.kind == "harbour"]
    if len(harbours) > 1:
        remark(f"{document.origin}: has {len(harbours)} harbour features; only features[{harbours[0]}] is read.")
    about, origin = next((f for f in read if f.about.kind == "harbour"), (Properties(kind="harbour"), None))
    Document({"format": about.format}, document.origin).check_format(FORMAT)
    projection = _choose_projection(document, drawn, origin)
    shapes = shapely.transform(
        join_across_antimeridian(drawn, properties), lambda xy: _project(projection, xy), include_z=None
    )
    extent = shapely.total_bounds(shapes)
    if np.abs(extent).max() > WIDEST:
        raise document.error((), f"reaches more than {WIDEST / 1000:g} km from its origin. Cut it to one harbour.")

    features, repairs = [], []
    for index, (feature, shape) in enumerate(zip(read, shapes, strict=True)):
        if shapely.get_dimensions(shape) == 2 and not shape.is_valid:
            repairs.append(
                f"{document.origin}: features[{index + 1}] crosses itself; it is read as the area it encloses."
            )
            shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
            if shape.is_empty:
                remark(f"{document.origin}: features[{index + 1}] encloses no area, and is left out.")
        _check_feature(document, ("features", index), feature.about, feature.shape)
        remark_on_mark(f"{document.origin}: features[{index + 1}]", feature.about)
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
    drawn, wanted = (_POINT, _LINE, _AREA)[shapely.get_dimensions(shape)], _GEOMETRIES[about.kind]
    if drawn not in wanted:
        raise document.error(place, f"a {about.kind} cannot be a {drawn}. Draw it as a {' or a '.join(wanted)}.")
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
    if not has_depths and not all(_HIGHEST <= z <= _DEEPEST for z in _sounding_depths(about, shape)):
        raise document.error(place, f"a sounding is out of range. Give from {_HIGHEST} to {_DEEPEST} m, positive down.")
    if about.kind == "berth" and (shapely.length(shapely.get_parts(shape)) == 0).any():
        raise document.error(place, "a berth needs two different ends. Draw it along the quay's face.")
    if about.kind in ("quay", "contour") and drawn == _LINE and (shapely.length(shapely.get_parts(shape)) == 0).any():
        raise document.error(place, f"this {about.kind} has a line of no length. Draw it again, or delete it.")


def _sounding_depths(about: Properties, shape: Any) -> list[float]:
    if is_given(about.depth_m):
        return [about.depth_m]
    return shapely.get_coordinates(shape, include_z=True)[:, 2].tolist()


def _check_soundings(document: Document, features: list[Feature]) -> None:
    """A GIS fills the third coordinate with zeros when it has nothing to put there, or else with heights."""
    soundings = [feature for feature in features if feature.about.kind == "sounding"]
    depths = [depth for feature in soundings for depth in _sounding_depths(*feature)]
    thirds = [
        depth for feature in soundings if not is_given(feature.about.depth_m) for depth in _sounding_depths(*feature)
    ]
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
