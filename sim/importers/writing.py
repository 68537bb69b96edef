"""The text of a harbour file."""

import json
from typing import Any

import shapely

from sim.harbour.geojson.features import FORMAT
from sim.importers.drawn import GRID, Drawn


def geojson_of(features: list[Drawn]) -> str:
    """A feature to a line, so that it can be edited and compared as text."""
    rows = [
        json.dumps({"type": "Feature", "properties": about, "geometry": _geometry(shape)}, separators=(",", ":"))
        for about, shape in features
    ]
    return f'{{"type":"FeatureCollection","format":{FORMAT},"features":[\n' + ",\n".join(rows) + "\n]}\n"


def _geometry(shape: Any) -> Any:
    rounded = shapely.transform(shape, lambda points: points.round(7), include_z=None)
    if shape.area and not rounded.is_valid:  # rounding has pinched it
        mended = shapely.set_precision(shapely.make_valid(shape, method="structure", keep_collapsed=False), GRID)
        rounded = rounded if mended.is_empty else mended
    return shapely.orient_polygons(rounded).__geo_interface__
