"""This module rejoins shapes that GeoJSON has cut in two at 180° of longitude (RFC 7946, 3.1.9)."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

_ON_THE_CUT = 1.5e-6  # degrees; some programs stop at 179.999999


def join_across_antimeridian(shapes: Sequence[Any], properties: Sequence[object]) -> list[Any]:
    """Join halves that are parts of one shape or have the same properties. The first shape takes the whole."""
    west, _, east, _ = shapely.bounds(shapes).T
    dimensions, alike = shapely.get_dimensions(shapes), defaultdict(list)
    for index in np.flatnonzero((_is_on_cut(west) | _is_on_cut(east)) & (dimensions > 0)).tolist():
        alike[repr(properties[index]), dimensions[index]].append(index)
    whole = list(shapes)
    for indices in alike.values():
        if west[indices].min() < 0 < east[indices].max():
            joined = _join_parts(shapely.get_parts([shapes[index] for index in indices]))
            if joined is not None:
                for index in indices:
                    whole[index] = shapely.Point()
                whole[indices[0]] = joined
    return whole


def _is_on_cut(lon: Any) -> Any:
    return np.abs(np.abs(lon) - 180) <= _ON_THE_CUT


def _to_east_longitudes(points: Any) -> Any:
    """Return points with longitudes from 0 to 360, in which 180° is no edge."""
    return np.column_stack([np.where(_is_on_cut(points[:, 0]), 180, points[:, 0] % 360), points[:, 1]])


def _join_parts(parts: Any) -> Any:
    """Return the parts joined, or None if nothing joins or a part is faulty and must be reported as it stands."""
    parts = shapely.transform(parts[~shapely.is_empty(parts)], _to_east_longitudes)
    if not shapely.is_valid(parts).all():
        return None
    if parts[0].geom_type == "Polygon":
        joined = shapely.union_all(parts)
    else:
        lines = shapely.multilinestrings(parts)
        # The way that a line was drawn is kept, unless its halves run opposite ways.
        merged = shapely.line_merge(lines, directed=True), shapely.line_merge(lines)
        joined = min(merged, key=shapely.get_num_geometries)
    return joined if shapely.get_num_geometries(joined) < len(parts) else None
