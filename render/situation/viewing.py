"""This module holds what one station has chosen to look at. None of it reaches the server."""

from dataclasses import dataclass, field
from typing import NamedTuple

from controls.keyboard import CommandLine
from render.situation.chart_choices import ChartChoices
from render.situation.radar_settings import RadarSettings
from sim.base.units import signed_degrees

STANDS = ("wheelhouse", "port wing", "starboard wing", "outside")
_LOOK_STEP = 6.0
_CLOSEST, _FARTHEST = 6, -12
_SWITCHES = {
    "radar": "radar", "head_up": "head_up", "predictor": "predictor", "forces": "forces", "palette": "other_palette",
    "mute": "muted", "marking": "marking", "drives_together": "drives_together",
}  # fmt: skip
_PANS = {"pan_up": (0, -1), "pan_down": (0, 1), "pan_left": (-1, 0), "pan_right": (1, 0)}
_SHARED_WITH_RADAR = ("zoom_in", "zoom_out", "head_up", "centre")


@dataclass
class DeskChoices:
    """This holds what the instructor has selected, and what his next click on the chart will do."""

    vessel: int | None = None  # whom failures befall; None is the one that the desk is aboard
    traffic: int = 0  # the one that is steered, by her place in the list
    page: int = 0  # of the table of ships
    adding: str = ""  # the type of ship that the next two clicks place and point
    place: tuple[float, float] | None = None  # the first of those clicks
    pointing: bool = False  # the next click gives the chosen traffic her course

    def obey(self, command: str) -> None:
        match command.split(" ", 1):
            case ["vessel" | "traffic" | "page" as what, number] if number.isdecimal():
                setattr(self, what, int(number))
            case ["add", kind]:
                self.adding, self.place, self.pointing = "" if kind == self.adding else kind, None, False
            case ["place", where]:
                north, east = map(float, where.split())
                self.place = (north, east)
            case ["point"]:
                self.adding, self.place, self.pointing = "", None, not self.pointing

    def cancel_placing(self) -> None:
        """Make clicks on the chart ordinary again."""
        self.adding, self.place, self.pointing = "", None, False


class Gaze(NamedTuple):
    """A gaze says where the outlook is seen from, and in which direction."""

    stand: str = "wheelhouse"
    bearing_deg: float = 0.0  # from the bow
    dip_deg: float = 0.0
    binoculars: bool = False


ChartPoint = tuple[float, float]


@dataclass
class Viewing:
    """These are all the display settings of one station."""

    view: str = "bridge"
    gaze: Gaze = field(default_factory=Gaze)
    zoom: int = 0  # each step halves the area shown
    head_up: bool = False
    chart_centre: ChartPoint | None = None  # None follows the ship
    ruler: tuple[ChartPoint | None, ChartPoint] | None = None  # from a place, or from the ship, to the pointer
    predictor: bool = True
    forces: bool = False
    radar: bool = False  # in the chart's place
    scope: RadarSettings = field(default_factory=RadarSettings)
    deck: bool | None = None  # None shows it whenever tugs, lines or anchors are in use
    card: str = ""  # what lies over the picture, if anything
    palette_swapped: bool = False
    muted: bool = False
    marking: bool = False  # the next click on the chart drops a marker
    drives_together: bool = False  # either round lever, and the keys of either drive, work them all
    rudder_side: int = 0  # that which the mouse works on the rudder dial; 0 is the wheel
    exits: tuple[str, ...] = ()  # what this station can offer besides the exercise: "menu", "editor", "debrief"
    desk: DeskChoices = field(default_factory=DeskChoices)
    chart: ChartChoices = field(default_factory=ChartChoices)
    command_line: CommandLine = field(default_factory=CommandLine)

    @property
    def on_radar(self) -> bool:
        return self.view == "radar" or (self.radar and self.view == "bridge")

    @property
    def radar_is_large(self) -> bool:
        return self.view == "radar" or (self.on_radar and self.scope.large)

    @property
    def back_label(self) -> str:
        """Return the name of the page that `Action.MENU` leads back to, or ""."""
        return next((way.title() for way in ("editor", "menu") if way in self.exits), "")

    def look(self, right_deg: float, down_deg: float = 0.0) -> None:
        self.gaze = self.gaze._replace(
            bearing_deg=signed_degrees(self.gaze.bearing_deg + right_deg),
            dip_deg=min(max(self.gaze.dip_deg + down_deg, -25.0), 70.0),
        )

    def obey(self, command: str) -> bool:
        """Gives false if the command is not about viewing."""
        if self._work_radar(command):
            return True
        step = _LOOK_STEP / (10 if self.gaze.binoculars else 1)
        match command.split(" ", 1):
            case [action] if action in _SWITCHES:
                setattr(self, _SWITCHES[action], not getattr(self, _SWITCHES[action]))
            case ["zoom_in" | "zoom_out"]:
                self.zoom = min(max(self.zoom + (1 if command == "zoom_in" else -1), _FARTHEST), _CLOSEST)
            case ["look_left" | "look_right"]:
                self.look(step if command == "look_right" else -step)
            case ["look_up" | "look_down"]:
                self.look(0, step / 2 if command == "look_down" else -step / 2)
            case ["look_ahead"]:
                self.gaze = Gaze(self.gaze.stand)
            case ["stand"]:
                self.gaze = Gaze(STANDS[(STANDS.index(self.gaze.stand) + 1) % len(STANDS)])
            case ["stand", stand] if stand in STANDS:
                self.gaze = Gaze(stand)
            case ["binoculars"]:
                self.gaze = self.gaze._replace(binoculars=not self.gaze.binoculars, dip_deg=0.0)
            case ["rudder_side", side]:
                self.rudder_side = int(side)
            case ["desk", choice]:
                self.marking = False
                self.desk.obey(choice)
            case ["centre"]:
                self.chart_centre = None
            case ["type", *start]:
                self.command_line.open(*start)
            case ["help" | "briefing" | "close"]:
                self.card = "" if command in (self.card, "close") else command
                self.cancel_placing()
            case _:
                return False
        return True

    def cancel_placing(self) -> None:
        """Give up whatever the next click on the chart was to place."""
        self.marking = False
        self.desk.cancel_placing()

    def _work_radar(self, command: str) -> bool:
        """While it is in sight, it also takes the keys that it shares with the chart."""
        if command == "radar_large":
            self.scope.large, self.radar = not self.radar_is_large, True
        elif command in _PANS and self.on_radar:
            self.scope.nudge(_PANS[command][0], -_PANS[command][1])
        elif command not in _SHARED_WITH_RADAR or self.on_radar:
            self.scope.large = self.scope.large and command != "radar"
            return self.scope.obey(command)
        else:
            return False
        return True


def pan_of(command: str) -> tuple[int, int] | None:
    return _PANS.get(command)
