"""This module handles the navigator's work on the chart: pick reports, and drawing, opening and saving a route."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Literal

import pygame

from render.chart.display import ChartDisplay
from render.chart.frame import ChartFrame
from render.drawing.pen import DrawingSheet
from render.situation.viewing import RouteSketch, Viewing
from render.stations.screen import StationScreen
from render.stations.widgets import pen_units
from sim.base.errors import InputError, error_reason
from sim.base.folders import data_folder
from sim.geo.route import Route
from sim.link.client import Client
from sim.link.messages import Reply, SetRoute
from sim.navigation.files import ROUTES, clean_name, read_route, save_route

_CLICK_SLIP = 4  # pixels that the mouse may slip between press and release
_GRAB_RADIUS = 11  # units of the picture
_TOO_FEW_WAYPOINTS = "A route needs two waypoints. Click on the chart to add one."


def routes_folder() -> Path:
    return data_folder() / "routes"


class ChartTable:
    """The chart table takes the mouse, the keys and the commands that concern the route."""

    def __init__(self, client: Client, viewing: Viewing) -> None:
        self._client, self._viewing, self._choices = client, viewing, viewing.chart
        self._pressed: tuple[int, int] | None = None
        self._can_undo_drag = False

    def handle(self, event: pygame.event.Event, sheet: DrawingSheet, screen: StationScreen | None) -> bool:
        """Take an event, and return whether it was used up."""
        choices, viewing = self._choices, self._viewing
        frame = screen.chart.frame if screen else None
        if not screen or not frame or viewing.on_radar or viewing.view in ("outlook", "conning"):
            return False
        if choices.file_name.text is not None and self._type(event):
            return True
        if event.type == pygame.DROPFILE:
            self._begin(screen.chart)
            self._open(Path(event.file))
        elif event.type == pygame.MOUSEBUTTONDOWN:
            self._pressed = None
            is_covered = viewing.card or any(spot.rect.collidepoint(event.pos) for spot in sheet.hotspots)
            return not is_covered and frame.pen.rect.collidepoint(event.pos) and self._press(event, frame, screen)
        elif event.type == pygame.MOUSEMOTION:
            return self._move(event.pos, frame, screen)
        elif event.type == pygame.MOUSEBUTTONUP:
            self._release(event.pos, frame, screen)
        return False

    def _type(self, event: pygame.event.Event) -> bool:
        choices = self._choices
        if event.type != pygame.KEYDOWN:
            return False
        name = "" if event.key == pygame.K_TAB else choices.file_name.handle(event)
        if choices.file_name.text is None:
            asked, choices.prompt, choices.message = choices.prompt, "", ""
            if name:
                self._use_file(asked, name)
        return True

    def _press(self, event: pygame.event.Event, frame: ChartFrame, screen: StationScreen) -> bool:
        sketch, drawing, at = self._choices.sketch, screen.chart.planner.paths, pen_units(frame.pen, event.pos)
        if sketch:
            places = drawing.places if drawing else sketch.places(screen.world.harbour.projection)
            waypoint = _nearest_index(frame.visible(places), at)
            if waypoint is not None and event.button == pygame.BUTTON_RIGHT:
                sketch.selected = waypoint
                sketch.delete()
                return True
            if waypoint is not None and event.button == pygame.BUTTON_LEFT:
                sketch.selected, sketch.is_dragging, self._can_undo_drag = waypoint, True, False
                self._pressed = event.pos
                return True
            leg = _nearest_index(frame.visible(drawing.middles), at) if drawing else None
            if drawing and leg is not None and event.button == pygame.BUTTON_LEFT:
                sketch.insert(drawing.layout.legs[leg].to, *_lat_lon_at(frame, event.pos, screen))
                sketch.is_dragging = self._can_undo_drag = True
                return True
        if event.button == pygame.BUTTON_LEFT:
            self._pressed = event.pos
        return False

    def _move(self, position: tuple[int, int], frame: ChartFrame, screen: StationScreen) -> bool:
        if self._pressed and math.dist(self._pressed, position) > _CLICK_SLIP:
            self._pressed = None
        if not ((sketch := self._choices.sketch) and sketch.is_dragging):
            return False
        if not self._pressed:
            if not self._can_undo_drag:
                sketch.save_for_undo()
            self._can_undo_drag = True
            sketch.move(*_lat_lon_at(frame, position, screen))
        return True

    def _release(self, position: tuple[int, int], frame: ChartFrame, screen: StationScreen) -> None:
        sketch, is_click, self._pressed = self._choices.sketch, self._pressed is not None, None
        if sketch and sketch.is_dragging:
            sketch.is_dragging = False
        elif sketch and is_click:
            sketch.insert(len(sketch.waypoints), *_lat_lon_at(frame, position, screen))
        elif is_click:
            self._choices.pick = frame.place_of(*pen_units(frame.pen, position))

    def toggle_dangers(self) -> None:
        self._choices.lists_dangers, self._choices.pick = not self._choices.lists_dangers, None

    def centre_on(self, chart: ChartDisplay, north: float, east: float) -> None:
        """Show a place a little low in the picture, where the list of dangers does not hide it."""
        if chart.frame:
            x, y = chart.frame.at(north, east)
            self._viewing.chart_centre = chart.frame.place_of(x, y - chart.frame.pen.h / 4)

    def toggle_editing(self, chart: ChartDisplay) -> None:
        if sketch := self._choices.sketch:
            self._finish(sketch.route, chart)
        else:
            self._begin(chart)

    def use_route(self, chart: ChartDisplay) -> None:
        if (sketch := self._choices.sketch) and sketch.waypoints and not sketch.route:
            self.dismiss_prompt(_TOO_FEW_WAYPOINTS)
        elif sketch:
            self._finish(sketch.route, chart)

    def _finish(self, route: Route | None, chart: ChartDisplay) -> None:
        if route and route == chart.planner.in_force:
            self.cancel_editing()
        else:
            self.dismiss_prompt()
            self._send(route)

    def cancel_editing(self) -> None:
        self.dismiss_prompt()
        self._choices.sketch, self._viewing.chart_centre = None, None

    def edit_sketch(self, method: Callable[..., None], *arguments: object) -> None:
        """Call a method of `RouteSketch` on the sketch, if there is one."""
        if sketch := self._choices.sketch:
            self.dismiss_prompt()
            method(sketch, *arguments)

    def ask_for_file(self, purpose: Literal["open", "save"]) -> None:
        choices, sketch = self._choices, self._choices.sketch
        if sketch and purpose == "save" and not sketch.route:
            self.dismiss_prompt(_TOO_FEW_WAYPOINTS)
        elif sketch:
            choices.prompt, choices.message = purpose, f"In {routes_folder()}, unless you give a whole path."
            choices.file_name.open(_short_name(choices.file) if choices.file and purpose == "save" else "")

    def replace_file(self) -> None:
        self.dismiss_prompt()
        if self._choices.file:
            self._save(self._choices.file, may_replace=True)

    def dismiss_prompt(self, message: str = "") -> None:
        self._choices.prompt, self._choices.message, self._choices.file_name.text = "", message, None

    def _begin(self, chart: ChartDisplay) -> None:
        """Start a sketch. The chart stops following her, so that it lies still under the mouse."""
        choices, route = self._choices, chart.planner.in_force
        choices.sketch = choices.sketch or (RouteSketch(route.name, route.waypoints) if route else RouteSketch())
        choices.pick = None
        if chart.frame:
            self._viewing.chart_centre = chart.frame.north, chart.frame.east

    def follow(self) -> None:
        """Send the route from the command line, once the server is connected. Call this in every frame."""
        if (route := self._choices.initial_route) and self._client.connected:
            self._choices.initial_route, self._choices.sketch = None, RouteSketch(route.name, route.waypoints)
            self._send(route)

    def _send(self, route: Route | None) -> None:
        """Send a route to the server. If it is refused, the sketch stays open, so that it can still be saved."""

        def on_reply(reply: Reply) -> None:
            self._choices.message = reply.error
            if reply.ok:
                self._choices.sketch, self._viewing.chart_centre = None, None

        self._client.send(SetRoute(route=route), on_reply)

    def _use_file(self, asked: str, name: str) -> None:
        try:
            path = routes_folder() / Path(name.strip("\"'")).expanduser()
        except RuntimeError:  # ~name is not a user
            path = routes_folder() / name
        if asked == "open" and name in ROUTES.names():
            self._open(ROUTES.find(name))
            self._choices.file = None
        elif asked == "open":
            self._open(path if path.suffix else Path(f"{path}.rtz"))
        else:
            self._save(path if path.suffix else Path(f"{path}.rtz"), may_replace=False)

    def _open(self, path: Path) -> None:
        try:
            route = read_route(path)
        except InputError as error:
            self._choices.message = str(error)
            return
        if sketch := self._choices.sketch:
            sketch.replace_with(route)
            self._choices.file, self._choices.message = path, ""

    def _save(self, path: Path, *, may_replace: bool) -> None:
        choices, sketch = self._choices, self._choices.sketch
        if not (sketch and (route := sketch.route)):
            return
        choices.file = path
        if route.name == RouteSketch.name:
            route = Route(clean_name(path.stem), route.waypoints)
        try:
            if path.parent == routes_folder():
                path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_file() and not may_replace:
                choices.prompt, choices.message = "replace", f"{path.name} is there already."
                return
            save_route(route, path)
        except InputError as error:
            choices.message = str(error)
        except OSError as error:
            choices.message = f"{path}: cannot be written ({error_reason(error)}). Choose another name."
        else:
            sketch.name, choices.message = route.name, f"Saved as {path}"


def _short_name(path: Path) -> str:
    return path.name if path.parent == routes_folder() else str(path)


def _lat_lon_at(frame: ChartFrame, position: tuple[int, int], screen: StationScreen) -> tuple[float, float]:
    lat, lon = screen.world.harbour.projection.to_degrees(*frame.place_of(*pen_units(frame.pen, position))).tolist()
    return lat, lon


def _nearest_index(shown: list[tuple[int, float, float]], to: tuple[float, float]) -> int | None:
    away, index = min(((math.dist((x, y), to), index) for index, x, y in shown), default=(math.inf, 0))
    return index if away <= _GRAB_RADIUS else None
