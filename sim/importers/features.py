"""What every importer gives: features in longitude and latitude, on their way to a harbour file."""

from collections.abc import Callable
from typing import Any

import numpy as np
import shapely

from sim.geo.projection import Projection

PRECISION = 1e-7  # degrees, or a centimetre: as fine as a chart or a map is

ImportedFeature = tuple[dict[str, Any], Any]
"""A feature's properties and its shape."""
"""West, south, east and north, in degrees."""


def in_metres(shapes: Any, projection: Projection) -> Any:
    """With north for x and east for y, as in a loaded harbour."""
    return shapely.transform(shapes, lambda points: projection.to_metres(points[:, 1], points[:, 0]))


def in_degrees(shapes: Any, projection: Projection) -> Any:
    return shapely.transform(shapes, lambda points: np.flip(projection.to_degrees(*points.T), axis=-1))


def is_ashore(about: dict[str, Any], shape: Any) -> bool:
    return about["kind"] in ("land", "quay") and shape.area > 0


def step_progress(progress: Callable[[float], None], start: float, length: float) -> Callable[[float], None]:
    """For one step of a longer job."""
    return lambda share: progress(start + length * share)
