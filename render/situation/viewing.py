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


@dataclass(slots=True)
class DeskChoices:
    """This holds what the instructor has selected, and what his next click on the chart will do."""

    vessel: int | None = None  # the one that gets the failures; None is the desk's own
    traffic: int = 0  # the one that is steered, by her place in the list
    page: int = 0  # of the table of ships
    adding: str = ""  # the type of ship that the next two clicks place and point
    place: tuple[float, float] | None = None  # the first of those clicks
    pointing: bool = False  # the next click gives the chosen traffic her course


class Gaze(NamedTuple):
    """A gaze says where the outlook is seen from, and in which direction."""

    stand: str = "wheelhouse"
    bearing_deg: float = 0.0  # from the bow
    dip_deg: float = 0.0
    binoculars: bool = False


ChartPoint = tuple[float, float]


@dataclass(slots=True)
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

    def step_gaze(self, right: int, down: int) -> None:
        step = _LOOK_STEP / (10 if self.gaze.binoculars else 1)
        self.look(right * step, down * step / 2)

    def select_stand(self, stand: str) -> None:
        """Move to a stand, and look ahead from it."""
        self.gaze = Gaze(stand)

    def next_stand(self) -> None:
        self.select_stand(STANDS[(STANDS.index(self.gaze.stand) + 1) % len(STANDS)])

    def toggle_binoculars(self) -> None:
        self.gaze = self.gaze._replace(binoculars=not self.gaze.binoculars, dip_deg=0.0)

    def toggle(self, switch: str) -> None:
        setattr(self, switch, not getattr(self, switch))

    def toggle_card(self, card: str) -> None:
        self.card = "" if card == self.card else card
        self.cancel_placing()

    def toggle_radar(self) -> None:
        self.scope.large, self.radar = False, not self.radar

    def toggle_large_radar(self) -> None:
        self.scope.large, self.radar = not self.radar_is_large, True

    def step_zoom(self, step: int) -> None:
        self.zoom = min(max(self.zoom + step, _FARTHEST), _CLOSEST)

    def select_at_desk(self, what: str, number: int) -> None:
        self.marking = False
        setattr(self.desk, what, number)

    def select_traffic_type(self, kind: str) -> None:
        adding = "" if kind == self.desk.adding else kind
        self.cancel_placing()
        self.desk.adding = adding

    def place_traffic(self, north: float, east: float) -> None:
        self.marking, self.desk.place = False, (north, east)

    def toggle_pointing(self) -> None:
        pointing = not self.desk.pointing
        self.cancel_placing()
        self.desk.pointing = pointing

    def cancel_placing(self) -> None:
        """Give up whatever the next click on the chart was to place."""
        self.marking, self.desk.adding, self.desk.place, self.desk.pointing = False, "", None, False
