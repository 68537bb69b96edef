"""The `crs` member of older GeoJSON, which a GIS still writes for a layer that is not in WGS 84."""

import functools
import json
import re
from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.document import Document, KeyPath

_WGS_84 = re.compile(
    r"(urn:(x-)?ogc:def:crs:|https?://www\.opengis\.net/(def/crs|gml/srs)/)?"
    r"(epsg(\.xml#|[:/ ]+([\d.]+[:/])?)(4326|4979)|(ogc[:/]+([\d.]+[:/])?)?crs:?84h?)|wgs[ _-]?(19)?84|4326",
    re.IGNORECASE,
)
_SAVE_IT = "Save the layer in WGS 84 (EPSG:4326)"


def convert_to_wgs_84(document: Document, shapes: list[Any]) -> tuple[list[Any], dict[str, Any]]:
    """The features' shapes in longitude and latitude, and the file's data to match.

    The data go into recordings and over the link, where pyproj may be missing or may convert otherwise.
    """
    entries, members = document.data["features"], defaultdict(list)
    places: dict[str, KeyPath] = {}
    for index, entry in enumerate(entries):
        name, place = _declared_crs(document, entry, index)
        if not _WGS_84.fullmatch(name):
            members[name].append(index)
            places.setdefault(name, place)
    if not members:
        return shapes, document.data
    converted = np.array(shapes, object)
    for name, indices in members.items():
        try:
            converted[indices] = _convert_shapes(converted[indices], name, document.origin)
        except InputError as error:
            raise document.error(places[name], str(error)) from None
    features = [
        _without_crs(entry) | {"geometry": json.loads(text)}
        for entry, text in zip(entries, shapely.to_geojson(converted), strict=True)
    ]
    return list(converted), _without_crs(document.data) | {"features": features}


def _without_crs(data: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key not in ("crs", "bbox")}


def _declared_crs(document: Document, entry: dict[str, Any], index: int) -> tuple[str, KeyPath]:
    """A geometry's own system goes before its feature's, and that before the file's."""
    holders: list[tuple[dict[str, Any], KeyPath]] = [
        (entry["geometry"], ("features", index, "geometry", "crs")),
        (entry, ("features", index, "crs")),
        (document.data, ("crs",)),
    ]
    for holder, place in holders:
        name = holder.get("crs")
        if name is None:
            continue
        if isinstance(name, dict) and isinstance(about := name.get("properties"), dict):
            name = about.get("name") or about.get("urn") or about.get("href")
            if name is None and "code" in about:
                name = f"EPSG:{about['code']}"
        if not isinstance(name, str | int):
            raise document.error(place, f"does not name a coordinate system. {_SAVE_IT}.")
        return str(name).strip(), place
    return "CRS84", ()


def _convert_shapes(shapes: Any, name: str, origin: str) -> Any:
    shown = f"'{name[:80]}'"
    try:
        import pyproj
    except ImportError:
        raise InputError(
            f'{shown} is not WGS 84, and converting it needs pyproj. {_SAVE_IT}, or pip install "deadslow[charts]".'
        ) from None
    try:
        system = pyproj.CRS.from_user_input(name)
    except (pyproj.exceptions.CRSError, UnicodeError):
        raise InputError(f"{shown} is not a known coordinate system. {_SAVE_IT}.") from None
    shown = f"{shown} ({system.name})"
    if not (system.is_geographic or system.is_projected):
        raise InputError(f"{shown} does not give places on a map. {_SAVE_IT}.")
    try:
        # A ballpark conversion would leave out the shift of datum in silence.
        transformer = pyproj.Transformer.from_crs(system.to_2d(), "OGC:CRS84", always_xy=True, allow_ballpark=False)
    except pyproj.exceptions.ProjError:
        raise InputError(f"{shown} has no known conversion to WGS 84. {_SAVE_IT}.") from None
    if system.is_projected and np.abs(shapely.total_bounds(shapes)).max() <= 180:
        raise InputError(f"{shown} is projected, but the positions look like degrees. If they are, delete crs.")
    shapes = shapely.transform(shapes, functools.partial(_moved, transformer), include_z=None)
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise InputError(f"some coordinates lie outside {shown}. Name the right system, with east before north.")
    remark(f"{origin}: positions are converted to WGS 84 from {shown}.")
    if system.is_compound:
        remark(f"{origin}: the heights of {shown} are not used; depths are taken as metres below chart datum.")
    return shapes


def _moved(transformer: Any, points: Any) -> Any:
    east, north = transformer.transform(points[:, 0].tolist(), points[:, 1].tolist())
    return np.column_stack([east, north, points[:, 2:]])
