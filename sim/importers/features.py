"""Every importer returns features in this form, in longitude and latitude, to be written to a harbour file."""

from collections.abc import Callable
from typing import Any

import numpy as np
import shapely

from sim.geo.projection import Projection

PRECISION = 1e-7  # degrees, or a centimetre: as fine as a chart or a map is

ImportedFeature = tuple[dict[str, Any], Any]
"""A feature is its properties and its shape."""
ReportProgress = Callable[[float], None]  # takes the share of the work that is done


def in_metres(shapes: Any, projection: Projection) -> Any:
    """Project shapes to metres, with north for x and east for y, as in a loaded harbour."""
    return shapely.transform(shapes, lambda points: projection.to_metres(points[:, 1], points[:, 0]))


def in_degrees(shapes: Any, projection: Projection) -> Any:
    return shapely.transform(shapes, lambda points: np.flip(projection.to_degrees(*points.T), axis=-1))


def parts_of(shape: Any, dimensions: int) -> list[Any]:
    """Return the single points (0), lines (1) or polygons (2) in a shape."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return parts[(shapely.get_dimensions(parts) == dimensions) & ~shapely.is_empty(parts)].tolist()


def repair_shape(shape: Any) -> Any:
    """Return the area that a self-crossing polygon encloses, for one shape or an array of them."""
    return shapely.make_valid(shape, method="structure", keep_collapsed=False)


def is_ashore(about: dict[str, Any], shape: Any) -> bool:
    return about["kind"] in ("land", "quay") and shape.area > 0


def step_progress(progress: ReportProgress, start: float, length: float) -> ReportProgress:
    """Return a reporter of progress for one step, which takes up part of a longer job."""
    return lambda share: progress(start + length * share)
