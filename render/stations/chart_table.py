"""This module handles the navigator's work on the chart: pick reports, and drawing, opening and saving a route."""

import math
from pathlib import Path

import pygame

from render.chart.display import ChartDisplay
from render.chart.frame import ChartFrame
from render.drawing.pen import DrawingSheet
from render.situation.chart_choices import RouteSketch
from render.situation.viewing import Viewing
from render.stations.screen import StationScreen
from sim.base.errors import InputError, error_reason
from sim.base.folders import data_folder
from sim.geo.route import Route
from sim.link.client import Client
from sim.link.messages import Reply, SetRoute
from sim.navigation.files import ROUTES, read_route, save_route
from sim.navigation.xml_elements import clean_name

_CLICK_SLIP = 4  # pixels that the mouse may slip between press and release
_GRAB_RADIUS = 11  # units of the picture


def routes_folder() -> Path:
    return data_folder() / "routes"


class ChartTable:
    """The chart table takes the mouse, the keys and the commands that concern the route."""

    def __init__(self, client: Client, viewing: Viewing) -> None:
        self._client, self._viewing, self._choices = client, viewing, viewing.chart
        self._pressed: tuple[int, int] | None = None
        self._is_remembered = False  # whether the drag that is going on can be undone yet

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
        sketch, drawing, at = self._choices.sketch, screen.chart.planner.drawing, _chart_units(frame, event.pos)
        if sketch:
            places = drawing.places if drawing else sketch.places(screen.world.harbour.projection)
            waypoint = _nearest_index(frame.visible(places), at)
            if waypoint is not None and event.button == pygame.BUTTON_RIGHT:
                sketch.selected = waypoint
                sketch.delete()
                return True
            if waypoint is not None and event.button == pygame.BUTTON_LEFT:
                sketch.selected, sketch.is_dragging, self._is_remembered = waypoint, True, False
                self._pressed = event.pos
                return True
            leg = _nearest_index(frame.visible(drawing.middles), at) if drawing else None
            if drawing and leg is not None and event.button == pygame.BUTTON_LEFT:
                sketch.insert(drawing.layout.legs[leg].to, *_lat_lon_at(frame, event.pos, screen))
                sketch.is_dragging = self._is_remembered = True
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
            if not self._is_remembered:
                sketch.save_for_undo()
            self._is_remembered = True
            sketch.move(*_lat_lon_at(frame, position, screen))
        return True

    def _release(self, position: tuple[int, int], frame: ChartFrame, screen: StationScreen) -> None:
        sketch, is_click, self._pressed = self._choices.sketch, self._pressed is not None, None
        if sketch and sketch.is_dragging:
            sketch.is_dragging = False
        elif sketch and is_click:
            sketch.insert(len(sketch.waypoints), *_lat_lon_at(frame, position, screen))
        elif is_click:
            self._choices.pick = frame.place_of(*_chart_units(frame, position))

    def obey(self, command: str, chart: ChartDisplay) -> bool:
        """Gives false if the command is not the chart's."""
        choices, sketch = self._choices, self._choices.sketch
        match command.split():
            case ["close"]:
                choices.pick, choices.lists_dangers = None, False
                return False
            case ["chart", "unpick"]:
                choices.pick = None
            case ["chart", "dangers"]:
                choices.lists_dangers, choices.pick = not choices.lists_dangers, None
            case ["chart", "look", north, east] if chart.frame:
                # A little low on the picture, where the list does not lie.
                x, y = chart.frame.at(float(north), float(east))
                self._viewing.chart_centre = chart.frame.place_of(x, y - chart.frame.pen.h / 4)
            case ["chart", "edit"] if not sketch:
                self._begin(chart)
            case ["chart", "edit" | "use"] if sketch and sketch.route and sketch.route == chart.planner.in_force:
                self._edit(sketch, ["cancel"])
            case ["chart", *words]:
                if sketch:
                    self._edit(sketch, words)
            case _:
                return False
        return True

    def _begin(self, chart: ChartDisplay) -> None:
        """Start a sketch. The chart stops following her, so that it lies still under the mouse."""
        choices, route = self._choices, chart.planner.in_force
        choices.sketch = choices.sketch or (RouteSketch(route.name, route.waypoints) if route else RouteSketch())
        choices.pick = None
        if chart.frame:
            self._viewing.chart_centre = chart.frame.north, chart.frame.east

    def _edit(self, sketch: RouteSketch, words: list[str]) -> None:
        choices = self._choices
        self._dismiss()
        match words:
            case ["delete"]:
                sketch.delete()
            case ["undo"]:
                sketch.undo()
            case ["clear"]:
                sketch.replace_with(None)
            case ["step", key, metres, way]:
                sketch.step(key, float(metres), int(way))
            case ["save" | "use"] if not sketch.route and (sketch.waypoints or words == ["save"]):
                choices.message = "A route needs two waypoints. Click on the chart to add one."
            case ["open" | "save" as asking]:
                choices.prompt, choices.message = asking, f"In {routes_folder()}, unless you give a whole path."
                choices.file_name.open(_short_name(choices.file) if choices.file and asking == "save" else "")
            case ["replace"] if choices.file:
                self._save(choices.file, may_replace=True)
            case ["use" | "edit"]:
                self._send(sketch.route)
            case ["cancel"]:
                choices.sketch, self._viewing.chart_centre = None, None

    def _dismiss(self) -> None:
        self._choices.prompt, self._choices.message, self._choices.file_name.text = "", "", None

    def follow(self) -> None:
        """Send the route from the command line, once the server is connected. Call this in every frame."""
        if (route := self._choices.initial_route) and self._client.connected:
            self._choices.initial_route, self._choices.sketch = None, RouteSketch(route.name, route.waypoints)
            self._send(route)

    def _send(self, route: Route | None) -> None:
        """Send a route to the server. If it is refused, the sketch stays open, so that it can still be saved."""

        def hear(reply: Reply) -> None:
            self._choices.message = reply.error
            if reply.ok:
                self._choices.sketch, self._viewing.chart_centre = None, None

        self._client.send(SetRoute(route=route), hear)

    def _use_file(self, asked: str, name: str) -> None:
        try:
            path = routes_folder() / Path(name.strip("\"'")).expanduser()
        except RuntimeError:  # of a home folder that is nobody's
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


def _chart_units(frame: ChartFrame, position: tuple[int, int]) -> tuple[float, float]:
    return (position[0] - frame.pen.rect.left) / frame.pen.scale, (position[1] - frame.pen.rect.top) / frame.pen.scale


def _lat_lon_at(frame: ChartFrame, position: tuple[int, int], screen: StationScreen) -> tuple[float, float]:
    lat, lon = screen.world.harbour.projection.to_degrees(*frame.place_of(*_chart_units(frame, position))).tolist()
    return lat, lon


def _nearest_index(shown: list[tuple[int, float, float]], to: tuple[float, float]) -> int | None:
    away, index = min(((math.dist((x, y), to), index) for index, x, y in shown), default=(math.inf, 0))
    return index if away <= _GRAB_RADIUS else None
