"""This module holds what one station looks at, and the route that it is editing. None of it reaches the server."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from controls.keyboard import CommandLine
from render.situation.radar_settings import RadarSettings
from sim.base.kernel import Floats
from sim.base.units import MILE, signed_degrees
from sim.geo.projection import Projection
from sim.geo.route import FARTHEST_LAT, MOST_WAYPOINTS, WIDEST_RADIUS_NM, WIDEST_SIDE_NM, Route, Waypoint

_DECIMALS = 7  # of a degree, or of a mile
_ROUND_METRES = (
    5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 125, 150, 200, 250, 300, 400, 500, 600, 700, 800, 926, 1100, 1300,
    1500, 1852, 2778, 3704, 5556, 9260, 18_520,
)  # fmt: skip
_MAX_MILES = {"radius_nm": WIDEST_RADIUS_NM, "port_nm": WIDEST_SIDE_NM, "starboard_nm": WIDEST_SIDE_NM}


@dataclass
class RouteSketch:
    """A sketch is a route that is being edited. It may have too few waypoints to be a route yet."""

    name: str = "Drawn route"
    waypoints: tuple[Waypoint, ...] = ()
    selected: int | None = None
    is_dragging: bool = False
    _undo_stack: list[tuple[str, tuple[Waypoint, ...]]] = field(default_factory=list)

    @property
    def route(self) -> Route | None:
        has_leg = len({(own.lat, own.lon) for own in self.waypoints}) > 1
        return Route(self.name, self.waypoints) if has_leg else None

    def places(self, projection: Projection) -> Floats:
        return projection.to_metres(*np.reshape([(own.lat, own.lon) for own in self.waypoints], (-1, 2)).T)

    def save_for_undo(self) -> None:
        self._undo_stack.append((self.name, self.waypoints))

    def undo(self) -> None:
        if self._undo_stack:
            (self.name, self.waypoints), self.selected = self._undo_stack.pop(), None

    def replace_with(self, route: Route | None) -> None:
        self.save_for_undo()
        self.name, self.waypoints = (route.name, route.waypoints) if route else (RouteSketch.name, ())
        self.selected = None

    def insert(self, index: int, lat: float, lon: float) -> None:
        """Insert a waypoint, with the radius and widths of the leg that it divides, or else of the last leg."""
        if len(self.waypoints) < MOST_WAYPOINTS:
            self.save_for_undo()
            like = self.waypoints[min(index, len(self.waypoints) - 1)] if self.waypoints else Waypoint(0, 0)
            self.waypoints = (*self.waypoints[:index], replace(like, name=""), *self.waypoints[index:])
            self.selected = index
            self.move(lat, lon)

    def move(self, lat: float, lon: float) -> None:
        self._change(lat=round(min(max(lat, -FARTHEST_LAT), FARTHEST_LAT), _DECIMALS), lon=round(lon, _DECIMALS))

    def delete(self) -> None:
        if self.selected is not None:
            self.save_for_undo()
            self.waypoints, self.selected = self.waypoints[: self.selected] + self.waypoints[self.selected + 1 :], None

    def step(self, key: str, metres: float, way: int) -> None:
        """Change the selected waypoint's radius, or one side of its leg, from `metres` to the next round figure."""
        beyond = [
            size for size in _ROUND_METRES[::way] if way * (size - metres) > 0.5 and size <= _MAX_MILES[key] * MILE
        ]
        if beyond:
            self.save_for_undo()
            self._change(**{key: round(beyond[0] / MILE, _DECIMALS)})

    def _change(self, **figures: float) -> None:
        if (index := self.selected) is not None:
            changed = replace(self.waypoints[index], **figures)
            self.waypoints = (*self.waypoints[:index], changed, *self.waypoints[index + 1 :])


@dataclass(slots=True)
class ChartChoices:
    """This holds the chart's open cards and prompts, and the route sketch."""

    pick: tuple[float, float] | None = None  # the place that is reported on
    lists_dangers: bool = False
    sketch: RouteSketch | None = None  # while the route is being edited
    initial_route: Route | None = None  # from the command line, until the server has it
    prompt: str = ""  # for the name of a file to "open" or "save", or whether to "replace" one
    file_name: CommandLine = field(default_factory=CommandLine)
    file: Path | None = None  # that was last named
    message: str = ""  # of what came of it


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
