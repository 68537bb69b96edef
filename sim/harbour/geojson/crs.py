"""This module obeys the `crs` member of older GeoJSON, which a GIS still writes for a layer that is not in WGS 84."""

import json
import re
from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.document import Document, KeyPath
from sim.geo.coordinate_systems import UnusableCrsError, load_coordinate_system

_WGS_84 = re.compile(
    r"(urn:(x-)?ogc:def:crs:|https?://www\.opengis\.net/(def/crs|gml/srs)/)?"
    r"(epsg(\.xml#|[:/ ]+([\d.]+[:/])?)(4326|4979)|(ogc[:/]+([\d.]+[:/])?)?crs:?84h?)|wgs[ _-]?(19)?84|4326",
    re.IGNORECASE,
)
_SAVE_IT = "Save the layer in WGS 84 (EPSG:4326)"


def convert_to_wgs_84(document: Document, shapes: list[Any]) -> tuple[list[Any], dict[str, Any]]:
    """Return the features' shapes in longitude and latitude, and the file's data to match.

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
    """Return a feature's system, and its key. The geometry's goes before the feature's, and then the file's."""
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
        system = load_coordinate_system(name)
    except ImportError:
        raise InputError(
            f'{shown} is not WGS 84, and converting it needs pyproj. {_SAVE_IT}, or pip install "deadslow[charts]".'
        ) from None
    except UnusableCrsError as error:
        shown = f"{shown} ({error.crs_name})" if error.crs_name else shown
        raise InputError(f"{shown} {error}. {_SAVE_IT}.") from None
    shown = f"{shown} ({system.crs.name})"
    if system.crs.is_projected and np.abs(shapely.total_bounds(shapes)).max() <= 180:
        raise InputError(f"{shown} is projected, but the positions look like degrees. If they are, delete crs.")
    shapes = shapely.transform(
        shapes, lambda points: np.column_stack([system.transform(points[:, :2]), points[:, 2:]]), include_z=None
    )
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise InputError(f"some coordinates lie outside {shown}. Name the right system, with east before north.")
    remark(f"{origin}: positions are converted to WGS 84 from {shown}.")
    if system.crs.is_compound:
        remark(f"{origin}: the heights of {shown} are not used; depths are taken as metres below chart datum.")
    return shapes
