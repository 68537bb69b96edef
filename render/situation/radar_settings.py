"""This module holds one station's radar settings, and the tools that the mariner lays over the picture.

Each tool has dials, and can be dragged. Bearings are by her compass.
"""

import cmath
import math
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from sim.base.units import MILE, signed_degrees
from sim.geo.frames import vector

MAX_MILES = 24.0
RANGES = (0.25, 0.5, 0.75, 1.5, 3, 6, 12, 24)  # miles
ORIENTATIONS = ("north", "head", "course")
DEFAULT_GAIN = 60
_MOST_OFF_CENTRE, _LOOK_AHEAD = 0.65, 0.55  # of the radius
MARKERS, INDEX_LINES = ("EBL 1", "EBL 2"), ("PI 1", "PI 2", "PI 3", "PI 4")
_VECTOR_MINUTES = (1, 3, 6, 12, 30)


class Dial(NamedTuple):
    """A dial is a number that is set by a slider, or a step at a time."""

    field: str
    label: str
    low: float
    high: float
    step: float
    template: str

    def constrain(self, value: float) -> float:
        """Return the value rounded to a step, and within the dial's ends. A bearing wraps round."""
        value = round(round(value / self.step) * self.step, 6)
        return value % 360 if self.field == "bearing_deg" else min(max(value, self.low), self.high)


def _bearing_dial(field: str, label: str, step: float = 1) -> Dial:
    return Dial(field, label, 0, 360, step, "{:05.1f}°" if step < 1 else "{:03.0f}°")


def bearing_of(place: complex) -> float:
    """Return the bearing in degrees of a place that is north + east * 1j."""
    return math.degrees(cmath.phase(place)) % 360


@dataclass
class RangeBearingMarker:
    """This tool is an electronic bearing line with a variable range marker."""

    bearing_deg: float
    miles: float
    shown: bool = False
    dials: ClassVar[tuple[Dial, ...]] = (
        _bearing_dial("bearing_deg", "Bearing", 0.5),
        Dial("miles", "Range", 0.01, MAX_MILES, 0.01, "{:.2f} M"),
    )

    def drag(self, start: complex, end: complex, heading_deg: float) -> None:
        self.bearing_deg, self.miles = bearing_of(end), abs(end) / MILE


@dataclass
class IndexLine:
    """A parallel index line keeps its bearing, and its distance from own ship, which is positive to the right."""

    bearing_deg: float = 0.0
    miles: float = 0.1
    shown: bool = False
    dials: ClassVar[tuple[Dial, ...]] = (
        _bearing_dial("bearing_deg", "Bearing"),
        Dial("miles", "Offset", -MAX_MILES, MAX_MILES, 0.005, "{:.3f} M"),
    )

    @property
    def offset_words(self) -> str:
        return f"{abs(self.miles):.3f} M {'port' if self.miles < 0 else 'stbd'}"

    def drag(self, start: complex, end: complex, heading_deg: float) -> None:
        self.miles = (end / vector(MILE, self.bearing_deg)).imag


@dataclass
class GuardZone:
    """A guard zone is part of a ring, and turns with her head."""

    bearing_deg: float = 0.0  # of its middle, from the bow
    miles: float = 0.6  # its outer edge
    width_deg: float = 120.0
    depth_miles: float = 0.2
    shown: bool = False
    dials: ClassVar[tuple[Dial, ...]] = (
        _bearing_dial("bearing_deg", "Off the bow", 5),
        Dial("miles", "Outer range", 0.05, MAX_MILES, 0.05, "{:.2f} M"),
        Dial("width_deg", "Width", 10, 360, 10, "{:.0f}°"),
        Dial("depth_miles", "Depth", 0.05, MAX_MILES, 0.05, "{:.2f} M"),
    )

    def drag(self, start: complex, end: complex, heading_deg: float) -> None:
        """Span the zone from one corner to the opposite one."""
        turn = signed_degrees(bearing_of(end) - bearing_of(start))
        self.bearing_deg, self.width_deg = (bearing_of(start) + turn / 2 - heading_deg) % 360, max(abs(turn), 10)
        self.miles, self.depth_miles = max(abs(start), abs(end)) / MILE, max(abs(abs(end) - abs(start)) / MILE, 0.05)

    def contains(self, place: complex, heading_deg: float) -> bool:
        off = signed_degrees(bearing_of(place) - heading_deg - self.bearing_deg)
        return self.shown and abs(off) <= self.width_deg / 2 and 0 <= self.miles - abs(place) / MILE <= self.depth_miles


@dataclass
class TrialSettings:
    """A trial manoeuvre is tried on the screen, and not ordered."""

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


RadarTool = RangeBearingMarker | IndexLine | GuardZone | TrialSettings


DIALS = {
    dial.field: dial
    for dial in (
        Dial("gain", "Gain", 0, 100, 2, "{:.0f} %"),
        Dial("sea", "Sea", 0, 100, 2, "{:.0f} %"),
        Dial("rain", "Rain", 0, 100, 2, "{:.0f} %"),
        Dial("vector_min", "Vectors", 0, 30, 1, "{:.0f} min"),
        Dial("trail_min", "Trails", 0, 12, 0.5, "{:g} min"),
        Dial("cpa_miles", "CPA under", 0, 3, 0.05, "{:.2f} M"),
        Dial("tcpa_min", "within", 1, 30, 1, "{:.0f} min"),
    )
}


def _new_tools() -> dict[str, RadarTool]:
    markers = {"EBL 1": RangeBearingMarker(45.0, 0.4, shown=True), "EBL 2": RangeBearingMarker(315.0, 0.2)}
    return {**markers, **{name: IndexLine() for name in INDEX_LINES}, "Guard": GuardZone(), "Trial": TrialSettings()}


@dataclass(slots=True)
class RadarSettings:
    """These are the settings of one station's radar."""

    scale: int = 2  # in RANGES
    orientation: str = "north"
    course_up_deg: float = 0.0
    off_centre: complex = 0j  # own ship from the middle, in radii: up, and right as the imaginary part
    rings: bool = True
    gain: float = DEFAULT_GAIN
    sea: float = 0
    automatic_sea: bool = True
    rain: float = 0
    true_vectors: bool = True
    vector_min: float = 3
    true_trails: bool = True
    trail_min: float = 1
    past_positions: bool = False
    ais: bool = True
    names: bool = True
    cpa_miles: float = 0.25  # 0 for no alarm
    tcpa_min: float = 12
    tools: dict[str, RadarTool] = field(default_factory=_new_tools)
    tool_name: str = "EBL 1"  # the tool that the dials, the keys and a drag work
    selected: int = 0  # a target's number
    large: bool = False  # it fills the bridge's window
    # Her heading by compass, the course ordered and her speed, from which some settings start.
    own_motion: tuple[float, float, float] = field(default=(0.0, 0.0, 0.0), repr=False)
    cursor: tuple[int, int] | None = field(default=None, repr=False)  # in the window's pixels

    @property
    def range_m(self) -> float:
        return RANGES[self.scale] * MILE

    @property
    def tool(self) -> RadarTool:
        return self.tools[self.tool_name]

    @property
    def guard(self) -> GuardZone:
        return next(tool for tool in self.tools.values() if isinstance(tool, GuardZone))

    @property
    def trial(self) -> TrialSettings:
        return next(tool for tool in self.tools.values() if isinstance(tool, TrialSettings))

    @property
    def tuning(self) -> tuple[float, ...]:
        """Return the settings that the echoes depend on, besides the range."""
        return self.gain, -1 if self.automatic_sea else self.sea, self.rain, self.trail_min, abs(self.off_centre)

    def up_deg(self, heading_deg: float) -> float:
        """Return the bearing at the top of the screen."""
        return {"north": 0.0, "head": heading_deg, "course": self.course_up_deg}[self.orientation]

    def move_centre(self, to: complex) -> None:
        self.off_centre = to * min(_MOST_OFF_CENTRE / abs(to), 1) if to else 0j

    def nudge(self, right: int, up: int) -> None:
        """Step the first two dials of the selected tool, as the arrow keys do."""
        self._show(self.tool)
        for dial, steps in zip(self.tool.dials, (right, up), strict=False):
            if steps:
                self._turn(self.tool, dial, steps, is_step=True)

    def set_switch(self, name: str, on: bool | None = None) -> None:
        """Set a switch, or with None toggle it."""
        is_on = getattr(self, name)
        setattr(self, name, not is_on if on is None else on)

    def step_range(self, step: int) -> None:
        self.scale = min(max(self.scale + step, 0), len(RANGES) - 1)

    def toggle_off_centre(self) -> None:
        heading_deg = self.own_motion[0]
        self.move_centre(0j if self.off_centre else -vector(_LOOK_AHEAD, heading_deg - self.up_deg(heading_deg)))

    def next_vector_length(self) -> None:
        self.vector_min = next((m for m in _VECTOR_MINUTES if m > self.vector_min), _VECTOR_MINUTES[0])

    def orient(self, orientation: str) -> None:
        self.orientation, self.course_up_deg = orientation, self.own_motion[1]

    def next_orientation(self) -> None:
        self.orient(ORIENTATIONS[(ORIENTATIONS.index(self.orientation) + 1) % len(ORIENTATIONS)])

    def select_tool(self, name: str) -> None:
        self.tool_name = name
        self._show(self.tool)

    def next_tool(self) -> None:
        names = list(self.tools)
        self.tool_name = names[(names.index(self.tool_name) + 1) % len(names)]

    def toggle_tool(self) -> None:
        if self.tool.shown:
            self.tool.shown = False
        else:
            self._show(self.tool)

    def _show(self, tool: RadarTool) -> None:
        """Switch a tool on. A trial starts from her present motion, and a new index line from her course."""
        if not tool.shown and isinstance(tool, TrialSettings):
            tool.bearing_deg, tool.speed_kn, tool.delay_min = (
                round(self.own_motion[0]) % 360,
                max(self.own_motion[2], 0),
                0,
            )
        elif tool == IndexLine():
            tool.bearing_deg = round(self.own_motion[1]) % 360
        tool.shown = True

    def turn_dial(self, name: str, value: float, is_step: bool) -> None:
        """Set a dial of the radar or of its selected tool to a value, or move it by that many steps."""
        if name in DIALS:
            self.automatic_sea = self.automatic_sea and name != "sea"
            self._turn(self, DIALS[name], value, is_step)
        for dial in self.tool.dials:
            if dial.field == name:
                self._show(self.tool)
                self._turn(self.tool, dial, value, is_step)

    def _turn(self, owner: object, dial: Dial, value: float, is_step: bool) -> None:
        if is_step:
            coarser = max(round(RANGES[self.scale] / 1.5), 1) if dial.field == "miles" else 1
            value = getattr(owner, dial.field) + value * dial.step * coarser
        setattr(owner, dial.field, dial.constrain(value))
