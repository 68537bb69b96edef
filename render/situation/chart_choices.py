"""This module holds what the navigator is doing on the chart, and the route that he is editing."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from controls.keyboard import CommandLine
from sim.base.kernel import Floats
from sim.base.units import MILE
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
