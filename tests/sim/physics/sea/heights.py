"""The sea's height away from the ship, to compare with what she feels and what is painted."""

from sim.base.units import KNOT
from sim.harbour.model import Harbour
from sim.physics.sea.seaway import offing_of, sea_at
from sim.readings.published import State
from sim.setting import Setting


def height_elsewhere(state: State, harbour: Harbour, setting: Setting, north: float, east: float) -> float:
    """Return the significant height at any place, with no hull's lee."""
    if state.sea is None:
        return 0.0
    offing, exposure = offing_of(harbour, setting, state.sea.asked)
    depth = harbour.depth_at(north, east) + state.tide_m
    return sea_at(offing, exposure, north, east, depth, state.tide_m, state.mean_wind_kn * KNOT)[0]
