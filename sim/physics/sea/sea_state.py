"""This is the part of a vessel's state that is about the waves."""

from typing import NamedTuple

from sim.base.kernel import clamp, kernel, mix
from sim.base.kernel_records import Record


class SeaState(Record):
    """This holds the waves where she is, and how she rides them."""

    is_up: bool
    is_mean_only: bool  # for a prediction, which cannot know the coming waves
    height: float  # significant
    period: float
    direction: float  # that it comes from
    depth: float  # that sets its waves' lengths
    lee: float = 1.0  # the share of its height that other hulls leave her
    to_port: float = 1.0  # and of that, close alongside her
    to_starboard: float = 1.0
    surge: float  # its mean force
    sway: float
    yaw: float
    bow_speed: float  # the standard deviation of its rise and fall
    # Her attitude at the last survey, and at the next.
    since: int
    last_heave: float
    last_pitch: float
    last_roll: float
    until: int
    heave: float
    pitch: float
    roll: float
    roll_rate: float
    slope: float


class Wave(Record):
    """This is one regular wave, with her response to a metre of it: in step, and a quarter of a period early."""

    frequency: float
    north: float  # its wavenumber, the way that it travels
    east: float
    encounter: float  # its frequency aboard
    phase: float  # amidships, at the next survey
    heave: float
    heave_early: float
    pitch: float
    pitch_early: float
    slope: float
    slope_early: float
    surge: float
    sway: float
    yaw: float


class Attitude(NamedTuple):
    heave: float  # up
    pitch: float  # bow up
    roll: float  # to starboard


@kernel
def attitude_at(sea: SeaState, tick: int) -> Attitude:
    """Return how the waves have lifted and tilted her at a tick. It runs evenly from one survey to the next."""
    if not sea.is_up or sea.is_mean_only:
        return Attitude(0.0, 0.0, 0.0)
    share = clamp((tick - sea.since) / (sea.until - sea.since), 0.0, 1.0)
    return Attitude(
        mix(sea.last_heave, sea.heave, share),
        mix(sea.last_pitch, sea.pitch, share),
        mix(sea.last_roll, sea.roll, share),
    )
