"""How the waves have lifted and tilted her at any tick."""

from typing import NamedTuple

from sim.base.kernel import clamp, kernel, mix
from sim.physics.sea.sea_state import Sea


class Attitude(NamedTuple):
    heave: float  # up
    pitch: float  # bow up
    roll: float  # to starboard


@kernel
def attitude_at(sea: Sea, tick: int) -> Attitude:
    """A survey works it out for the time of the next, and it runs evenly between them."""
    if not sea.is_up or sea.is_mean_only:
        return Attitude(0.0, 0.0, 0.0)
    share = clamp((tick - sea.since) / (sea.until - sea.since), 0.0, 1.0)
    return Attitude(
        mix(sea.last_heave, sea.heave, share),
        mix(sea.last_pitch, sea.pitch, share),
        mix(sea.last_roll, sea.roll, share),
    )
