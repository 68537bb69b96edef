"""How one station has set its radar, and the commands that change that."""

from dataclasses import dataclass, field

from render.situation.radar_tools import Dial, GuardZone, IndexLine, Marker, Tool, Trial
from sim.base.units import MILE
from sim.geo.placing import vector

RANGES = (0.25, 0.5, 0.75, 1.5, 3, 6, 12, 24)  # miles
ORIENTATIONS = ("north", "head", "course")
USUAL_GAIN = 60
_MOST_OFF_CENTRE, _LOOK_AHEAD = 0.65, 0.55  # of the radius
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
MARKERS, INDEX_LINES = ("EBL 1", "EBL 2"), ("PI 1", "PI 2", "PI 3", "PI 4")
_VECTOR_MINUTES = (1, 3, 6, 12, 30)
_SWITCHES = ("true_vectors", "true_trails", "past_positions", "ais", "names", "rings", "automatic_sea")
_AS_SWITCHES = {"radar_vectors": "true_vectors", "radar_trails": "true_trails"}


def _tools() -> dict[str, Tool]:
    markers = {"EBL 1": Marker(45.0, 0.4, shown=True), "EBL 2": Marker(315.0, 0.2)}
    return {**markers, **{name: IndexLine() for name in INDEX_LINES}, "Guard": GuardZone(), "Trial": Trial()}


@dataclass
class RadarSettings:
    scale: int = 2  # in RANGES
    orientation: str = "north"
    course_up_deg: float = 0.0
    off_centre: complex = 0j  # own ship from the middle, in radii: up, and right as the imaginary part
    rings: bool = True
    gain: float = USUAL_GAIN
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
    tools: dict[str, Tool] = field(default_factory=_tools)
    in_hand: str = "EBL 1"  # the tool that the dials, the keys and a drag work
    selected: int = 0  # a target's number
    large: bool = False  # it fills the bridge's window
    # Her heading by compass, the course ordered and her speed, from which some settings start.
    own: tuple[float, float, float] = field(default=(0.0, 0.0, 0.0), repr=False)
    cursor: tuple[int, int] | None = field(default=None, repr=False)  # in the window's pixels

    @property
    def range_m(self) -> float:
        return RANGES[self.scale] * MILE

    @property
    def tool(self) -> Tool:
        return self.tools[self.in_hand]

    @property
    def guard(self) -> GuardZone:
        return next(tool for tool in self.tools.values() if isinstance(tool, GuardZone))

    @property
    def trial(self) -> Trial:
        return next(tool for tool in self.tools.values() if isinstance(tool, Trial))

    @property
    def tuning(self) -> tuple[float, ...]:
        """What the echoes depend on, besides the range."""
        return self.gain, -1 if self.automatic_sea else self.sea, self.rain, self.trail_min, abs(self.off_centre)

    def up_deg(self, heading_deg: float) -> float:
        """The bearing at the top of the screen."""
        return {"north": 0.0, "head": heading_deg, "course": self.course_up_deg}[self.orientation]

    def move_centre(self, to: complex) -> None:
        self.off_centre = to * min(_MOST_OFF_CENTRE / abs(to), 1) if to else 0j

    def nudge(self, right: int, up: int) -> None:
        """The arrow keys work the first two dials of the tool in hand."""
        self._show(self.tool)
        for dial, steps in zip(self.tool.dials, (right, up), strict=False):
            if steps:
                self._turn(self.tool, dial, "step", steps)

    def obey(self, command: str) -> bool:
        """Gives false if the command is not one of its own."""
        match command.split(" ", 2):
            case [action] if action in _AS_SWITCHES:
                self.obey(f"scope switch {_AS_SWITCHES[action]}")
            case ["scope", "switch", name] if name in _SWITCHES:
                setattr(self, name, not getattr(self, name))
            case ["scope", "choose", choice]:
                name, value = choice.split()
                setattr(self, name, value == "true")
            case ["zoom_in" | "zoom_out"]:
                self.scale = min(max(self.scale + (1 if command == "zoom_out" else -1), 0), len(RANGES) - 1)
            case ["centre"]:
                up_deg = self.up_deg(self.own[0])
                self.move_centre(0j if self.off_centre else -vector(_LOOK_AHEAD, self.own[0] - up_deg))
            case ["radar_vector_length"]:
                self.vector_min = next((m for m in _VECTOR_MINUTES if m > self.vector_min), _VECTOR_MINUTES[0])
            case ["head_up"]:
                self._orient(ORIENTATIONS[(ORIENTATIONS.index(self.orientation) + 1) % len(ORIENTATIONS)])
            case ["scope", "up", orientation] if orientation in ORIENTATIONS:
                self._orient(orientation)
            case ["radar_tool"]:
                names = list(self.tools)
                self.in_hand = names[(names.index(self.in_hand) + 1) % len(names)]
            case ["scope", "tool", name] if name in self.tools:
                self.in_hand = name
                self._show(self.tool)
            case ["radar_show_tool"] if self.tool.shown:
                self.tool.shown = False
            case ["radar_show_tool"]:
                self._show(self.tool)
            case ["scope", "select", number]:
                self.selected = int(number)
            case ["scope", "set" | "step" as how, what]:
                self._work_dial(how, *what.split())
            case _:
                return False
        return True

    def _orient(self, orientation: str) -> None:
        self.orientation, self.course_up_deg = orientation, self.own[1]

    def _show(self, tool: Tool) -> None:
        """A trial starts from what she is doing, and a new index line from her course."""
        if not tool.shown and isinstance(tool, Trial):
            tool.bearing_deg, tool.speed_kn, tool.delay_min = round(self.own[0]) % 360, max(self.own[2], 0), 0
        elif tool == IndexLine():
            tool.bearing_deg = round(self.own[1]) % 360
        tool.shown = True

    def _work_dial(self, how: str, name: str, figure: str) -> None:
        if name in DIALS:
            self.automatic_sea = self.automatic_sea and name != "sea"
            self._turn(self, DIALS[name], how, float(figure))
        for dial in self.tool.dials:
            if dial.field == name:
                self._show(self.tool)
                self._turn(self.tool, dial, how, float(figure))

    def _turn(self, owner: object, dial: Dial, how: str, figure: float) -> None:
        if how == "step":
            coarser = max(round(RANGES[self.scale] / 1.5), 1) if dial.field == "miles" else 1
            figure = getattr(owner, dial.field) + figure * dial.step * coarser
        setattr(owner, dial.field, dial.held(figure))
