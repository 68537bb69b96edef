"""This module turns clicks and drags on what was last drawn into commands, or into changes of the view."""

import pygame

from controls.actions import Action
from controls.commands import Command
from render.chart.frame import ChartFrame
from render.conning.drives import LeverGrip
from render.drawing.pen import DrawingSheet, Hotspot
from render.radar.scope import RadarMouse
from render.situation.viewing import Viewing
from render.stations.screen import StationScreen
from render.stations.widgets import pen_units

_LOOK_PER_PIXEL = 0.06  # degrees


def _chart_point(frame: ChartFrame, position: tuple[int, int]) -> tuple[float, float]:
    return frame.place_of(*pen_units(frame.pen, position))


def _shares_of(spot: Hotspot, place: tuple[int, int]) -> tuple[float, float]:
    return (place[0] - spot.rect.left) / spot.rect.width, (place[1] - spot.rect.top) / spot.rect.height


class Pointer:
    def __init__(self, viewing: Viewing) -> None:
        self.viewing = viewing
        self._held: Hotspot | None = None
        self._dragging = ""  # the outlook, the plot, or the ruler
        self._last: Command | None = None
        self._radar = RadarMouse(viewing.scope)

    def command_for(
        self, event: pygame.event.Event, sheet: DrawingSheet, screen: StationScreen | None
    ) -> Command | None:
        if not screen:
            return None
        if event.type == pygame.MOUSEWHEEL and event.y:
            return Action.ZOOM_IN if event.y > 0 else Action.ZOOM_OUT
        if event.type == pygame.MOUSEBUTTONUP:
            self._held, self._dragging = None, ""
            if event.button in (pygame.BUTTON_LEFT, pygame.BUTTON_RIGHT) and screen.radar.scope:
                return self._radar.release(screen.radar.scope, screen.radar.plot)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button in (pygame.BUTTON_LEFT, pygame.BUTTON_RIGHT):
            return self._press(event, sheet, screen)
        elif event.type == pygame.MOUSEMOTION:
            if self._held:
                return self._held_command(event.pos) if self._held.drags else None
            self._move(event.pos, event.rel, screen)
        return None

    def _press(self, event: pygame.event.Event, sheet: DrawingSheet, screen: StationScreen) -> Command | None:
        frame, self._last = screen.plot_frame, None
        spot = next((spot for spot in reversed(sheet.hotspots) if spot.rect.collidepoint(event.pos)), None)
        if spot and event.button == pygame.BUTTON_LEFT:
            if isinstance(spot.command, LeverGrip):
                spot = spot._replace(command=spot.command.taken_at(*_shares_of(spot, event.pos)))
            self._held = spot
            return self._held_command(event.pos)
        scope = screen.radar.scope if self.viewing.on_radar else None
        if scope and (scope.pen.rect.collidepoint(event.pos) or self.viewing.radar_is_large):
            if not self.viewing.card:
                self._radar.press(scope, event.button, event.pos)
        elif frame and frame.pen.rect.collidepoint(event.pos):
            self._dragging = "plot" if event.button == pygame.BUTTON_LEFT else "ruler"
            if self._dragging == "ruler":
                self.viewing.ruler = (_chart_point(frame, event.pos), _chart_point(frame, event.pos))
            self._move(event.pos, (0, 0), screen)
        elif screen.outlook_rect.collidepoint(event.pos):
            self._dragging = "outlook"
        return None

    def _move(self, position: tuple[int, int], by: tuple[int, int], screen: StationScreen) -> None:
        viewing, frame = self.viewing, screen.plot_frame
        if self._dragging == "outlook":
            pace = _LOOK_PER_PIXEL / (7 if viewing.gaze.binoculars else 1)
            viewing.look(-by[0] * pace, -by[1] * pace)
        elif viewing.on_radar and screen.radar.scope:
            self._radar.move(screen.radar.scope, position)
        elif not frame or not (self._dragging or frame.pen.rect.collidepoint(position)):
            viewing.ruler = None
        elif self._dragging == "plot" and by != (0, 0):
            screen.chart.pan(viewing, -by[0] / frame.pen.scale, -by[1] / frame.pen.scale)
        else:
            start = viewing.ruler[0] if viewing.ruler and self._dragging == "ruler" else None
            viewing.ruler = (start, _chart_point(frame, position))

    def _held_command(self, place: tuple[int, int]) -> Command | None:
        """Return the command of the held hotspot if it has changed, so that a drag gives each order once."""
        if not self._held:
            return None
        across, down = _shares_of(self._held, place)
        if not isinstance(self._held.command, LeverGrip):  # holding that to its box would bend its direction
            across, down = min(max(across, 0), 1), min(max(down, 0), 1)
        before, self._last = self._last, self._held.command(across, down)
        return self._last if self._last != before else None
