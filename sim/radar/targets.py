"""Tracked targets are published in these shapes, and the geometry of an encounter is worked out here.

A place or a velocity in the plane is a complex number: north, with east as the imaginary part.
"""

from typing import Literal, NamedTuple

from msgspec import Struct

from sim.base.units import KNOT
from sim.geo.frames import vector

MOST_TARGETS = 60
HIGHEST_NUMBER = 99  # NMEA gives a target two digits
FARTHEST = 44_448.0  # metres, or 24 miles
_NO_WAY = 0.01  # m/s


class PastPosition(Struct, frozen=True, array_like=True):
    t_s: float
    north_m: float  # from where own ship is at the target's `t_s`, for a true plot
    east_m: float
    relative_north_m: float  # from where own ship was then, for a relative plot
    relative_east_m: float


class Target(Struct, frozen=True, kw_only=True):
    """The radar tracks this target. Directions are by her compass, with its error. True motion is over the ground.

    While it is being acquired its motion is a rough guess, and it has no CPA. A lost one stays as it was last known.
    """

    number: int
    status: Literal["acquiring", "tracking", "lost"]
    automatic: bool  # or else acquired by hand
    t_s: float  # of the scan that all of this holds for
    range_m: float
    bearing_deg: float
    course_deg: float = 0.0
    speed_kn: float = 0.0
    relative_course_deg: float = 0.0
    relative_speed_kn: float = 0.0
    cpa_m: float | None = None
    tcpa_s: float | None = None  # negative when it is past
    bow_crossing_m: float | None = None  # negative astern; None if it will not cross her heading line
    bow_crossing_s: float | None = None
    past: tuple[PastPosition, ...] = ()  # the oldest first
    name: str = ""  # from AIS, when a report agrees with the track

    @property
    def place(self) -> complex:
        """Return its place from own ship, in metres."""
        return vector(self.range_m, self.bearing_deg)

    @property
    def velocity(self) -> complex:
        return vector(self.speed_kn * KNOT, self.course_deg)

    @property
    def relative_velocity(self) -> complex:
        return vector(self.relative_speed_kn * KNOT, self.relative_course_deg)


class RadarPlot(Struct, frozen=True, kw_only=True):
    """A plot holds all that one radar is tracking."""

    t_s: float = 0.0  # of the last scan
    automatic: bool = True  # whether it acquires targets by itself
    full: bool = False  # it has no room for another target
    targets: tuple[Target, ...] = ()


class PassingPoint(NamedTuple):
    """A target will pass at this distance, after this time."""

    distance_m: float
    time_s: float


def closest_approach(place: complex, velocity: complex) -> PassingPoint:
    """Return CPA and TCPA from a place and a velocity relative to own ship. With no relative motion, TCPA is 0."""
    if abs(velocity) < _NO_WAY:
        return PassingPoint(abs(place), 0.0)
    time = -(place / velocity).real
    return PassingPoint(abs(place + velocity * time), time)


def bow_crossing(place: complex, velocity: complex, heading_deg: float) -> PassingPoint | None:
    """Return how far ahead a target will cross her heading line (astern is negative) and when, or else None."""
    ahead = vector(1.0, heading_deg)
    place, velocity = place / ahead, velocity / ahead
    if abs(velocity.imag) < _NO_WAY or (time := -place.imag / velocity.imag) < 0:
        return None
    return PassingPoint(place.real + velocity.real * time, time)
