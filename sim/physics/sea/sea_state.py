"""The part of the live state that is about the waves."""

from sim.base.kernel_records import Record


class Sea(Record):
    """The waves where she is, and how she rides them."""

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
    """One regular wave of the sea, and her answer to a metre of it: in step, and a quarter of a period early."""

    frequency: float
    north: float  # its wavenumber, the way that it travels
    east: float
    met: float  # its frequency aboard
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
