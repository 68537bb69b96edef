"""One file of a survey, read and understood, and ready to be laid on the harbour's grid."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.geo.coordinate_systems import Box
from sim.geo.grid import Mesh, Raster
from sim.geo.projection import Projection
from sim.harbour.geojson.features import WIDEST

FINEST_CELL = 2.0  # metres, as the harbour's own grid


class Site(NamedTuple):
    """Where the harbour is. A survey that is imported alone says so itself."""

    box: Box | None = None
    projection: Projection | None = None


class Sheet(NamedTuple):
    projection: Projection
    bounds: Floats  # south, west, north and east in metres
    spacing: float  # from one sounding to the next
    shoalest: Callable[[Mesh, tuple[int, int]], Raster]  # the least depth in each cell, or NaN
    reading: str  # how it was read, for the user
    remarks: list[str]


def check_reach(path: Path, bounds: Floats) -> None:
    if not np.abs(bounds).max() <= 0.9 * WIDEST:
        raise InputError(
            f"{path}: reaches more than {0.9 * WIDEST / 1000:g} km, too far for one harbour. Give a --box, or take "
            "out any stray position."
        )
