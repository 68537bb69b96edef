"""The swept path is the water that her hull passed over. It is worked out from the stored frames."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from sim.base.kernel import Floats
from sim.geo.frames import ship_to_earth
from sim.readings.published import State

_MOST_STEPS = 2000
_FINEST_STEP = 0.03  # of her reach


def pose_of(state: State) -> tuple[float, float, float]:
    """Return her north, east and heading."""
    return state.north_m, state.east_m, state.heading_deg


def thin_frames(frames: Sequence[State], reach: float) -> list[State]:
    """Return frames evenly spaced by how far her ends moved, so an hour alongside costs nothing and a swing is kept."""
    north, east, heading = np.array([pose_of(state) for state in frames]).T
    moves = np.hypot(np.diff(north), np.diff(east)) + reach * np.abs(np.diff(np.unwrap(np.radians(heading))))
    moved = np.concatenate([[0], np.cumsum(moves)])
    _, firsts = np.unique(moved // max(_FINEST_STEP * reach, moved[-1] / _MOST_STEPS), return_index=True)
    return [frames[index] for index in np.union1d(firsts, [len(frames) - 1])]


def swept_path(frames: Sequence[State], outline: Floats) -> Any:
    """Return the area that her outline swept through these frames, as a Shapely geometry."""
    hulls = np.array([ship_to_earth(outline, *pose_of(state)) for state in frames])
    steps = np.concatenate([hulls, np.concatenate([hulls[1:], hulls[-1:]])], axis=1)
    return shapely.union_all(shapely.convex_hull(shapely.linestrings(steps)))
