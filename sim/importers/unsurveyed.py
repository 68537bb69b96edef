"""The water for which no chart, map or survey gives a depth."""

from typing import Any

import shapely

from sim.geo.coordinate_systems import METRE
from sim.importers.drawn import GRID, Drawn

_LEAST_AREA = (2 * METRE) ** 2


def with_assumed_depths(features: list[Drawn], open_water: Any, surveyed: Any, depth_m: float) -> list[Drawn]:
    """Whatever is left of the open water and of a chart's unsurveyed areas is marked, and given one depth."""
    kept = [(about, shape) for about, shape in features if not about.get("unsurveyed")]
    unknown = shapely.union_all([open_water, *(shape for about, shape in features if about.get("unsurveyed"))])
    if not open_water.is_empty:
        unknown -= shapely.union_all(shapely.make_valid([shape for about, shape in kept if about["kind"] == "depth"]))
    parts = shapely.get_parts(shapely.set_precision(unknown - shapely.make_valid(surveyed), GRID))
    about = {"kind": "depth", "name": "Unsurveyed", "depth_m": depth_m, "unsurveyed": True}
    return kept + [(about, part) for part in parts if part.area > _LEAST_AREA]
