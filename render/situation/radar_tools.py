"""What the mariner lays over the picture. Each has dials, and can be dragged. Bearings are by her compass."""

import cmath
import math
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from sim.base.units import MILE, signed_degrees
from sim.geo.placing import vector

MOST_MILES = 24.0


class Dial(NamedTuple):
    """A figure that is set by a slider, or a step at a time."""

    field: str
    label: str
    low: float
    high: float
    step: float
    form: str

    def held(self, value: float) -> float:
        """On a step, and within its ends. A bearing goes round."""
        value = round(round(value / self.step) * self.step, 6)
        return value % 360 if self.field == "bearing_deg" else min(max(value, self.low), self.high)


def _bearing_dial(field: str, label: str, step: float = 1) -> Dial:
    return Dial(field, label, 0, 360, step, "{:05.1f}°" if step < 1 else "{:03.0f}°")


def bearing_of(place: complex) -> float:
    return math.degrees(cmath.phase(place)) % 360


@dataclass
class Marker:
    """An electronic bearing line and a variable range marker."""

    bearing_deg: float
    miles: float
    shown: bool = False
    dials: ClassVar[tuple[Dial, ...]] = (
        _bearing_dial("bearing_deg", "Bearing", 0.5),
        Dial("miles", "Range", 0.01, MOST_MILES, 0.01, "{:.2f} M"),
    )

    def drag(self, start: complex, end: complex, heading_deg: float) -> None:
        self.bearing_deg, self.miles = bearing_of(end), abs(end) / MILE


@dataclass
class IndexLine:
    """It keeps its bearing, and its distance from own ship: to the right of that bearing, or negative to the left."""

    bearing_deg: float = 0.0
    miles: float = 0.1
    shown: bool = False
    dials: ClassVar[tuple[Dial, ...]] = (
        _bearing_dial("bearing_deg", "Bearing"),
        Dial("miles", "Offset", -MOST_MILES, MOST_MILES, 0.005, "{:.3f} M"),
    )

    @property
    def offset_words(self) -> str:
        return f"{abs(self.miles):.3f} M {'port' if self.miles < 0 else 'stbd'}"

    def drag(self, start: complex, end: complex, heading_deg: float) -> None:
        self.miles = (end / vector(MILE, self.bearing_deg)).imag


@dataclass
class GuardZone:
    """Part of a ring, which turns with her head."""

    bearing_deg: float = 0.0  # of its middle, from the bow
    miles: float = 0.6  # its outer edge
    width_deg: float = 120.0
    depth_miles: float = 0.2
    shown: bool = False
    dials: ClassVar[tuple[Dial, ...]] = (
        _bearing_dial("bearing_deg", "Off the bow", 5),
        Dial("miles", "Outer range", 0.05, MOST_MILES, 0.05, "{:.2f} M"),
        Dial("width_deg", "Width", 10, 360, 10, "{:.0f}°"),
        Dial("depth_miles", "Depth", 0.05, MOST_MILES, 0.05, "{:.2f} M"),
    )

    def drag(self, start: complex, end: complex, heading_deg: float) -> None:
        """From one corner to the opposite one."""
        turn = signed_degrees(bearing_of(end) - bearing_of(start))
        self.bearing_deg, self.width_deg = (bearing_of(start) + turn / 2 - heading_deg) % 360, max(abs(turn), 10)
        self.miles, self.depth_miles = max(abs(start), abs(end)) / MILE, max(abs(abs(end) - abs(start)) / MILE, 0.05)

    def holds(self, place: complex, heading_deg: float) -> bool:
        off = signed_degrees(bearing_of(place) - heading_deg - self.bearing_deg)
        return self.shown and abs(off) <= self.width_deg / 2 and 0 <= self.miles - abs(place) / MILE <= self.depth_miles


@dataclass
class Trial:
    """A manoeuvre that is tried on the screen, and not ordered."""

    bearing_deg: float = 0.0  # the course to steer
    speed_kn: float = 0.0  # through the water
    delay_min: float = 0.0  # it counts down
    shown: bool = False
    dials: ClassVar[tuple[Dial, ...]] = (
        _bearing_dial("bearing_deg", "Course"),
        Dial("speed_kn", "Speed", 0, 30, 0.5, "{:.1f} kn"),
        Dial("delay_min", "Delay", 0, 20, 0.5, "{:.1f} min"),
    )

    def drag(self, start: complex, end: complex, heading_deg: float) -> None:
        self.bearing_deg = round(bearing_of(end)) % 360


Tool = Marker | IndexLine | GuardZone | Trial
