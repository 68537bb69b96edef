"""The mouse works the radar's picture. A click is about a target, and a drag moves a tool or the centre."""

import math

import pygame

from controls.commands import Command, SelectTarget
from render.radar.scope import Scope
from render.situation.radar_settings import RadarSettings, bearing_of
from sim.link.messages import Acquire, CancelTarget
from sim.radar.targets import FARTHEST, RadarPlot

_DRAG, _PICK = 5, 14  # in the pen's units: the least drag, and how near a target a click must be


class RadarMouse:
    """This follows one press of a button on the picture, from the press to the release."""

    def __init__(self, settings: RadarSettings) -> None:
        self._settings = settings
        self._pressed: tuple[int, tuple[int, int]] | None = None  # which button, and where
        self._is_dragging = False

    def press(self, scope: Scope, button: int, pixel: tuple[int, int]) -> None:
        self._pressed = (button, pixel) if scope.shows(scope.place_of(pixel)) else None
        self._is_dragging = False

    def move(self, scope: Scope, pixel: tuple[int, int]) -> None:
        settings = self._settings
        settings.cursor = pixel
        if not self._pressed:
            return
        button, start = self._pressed
        self._is_dragging = self._is_dragging or math.dist(start, pixel) > _DRAG * scope.pen.scale
        if self._is_dragging and button == pygame.BUTTON_LEFT:
            settings.select_tool(settings.tool_name)
            settings.tool.drag(scope.place_of(start), scope.place_of(pixel), scope.heading_deg)
        elif self._is_dragging:
            settings.move_centre(scope.from_middle(pixel))

    def release(self, scope: Scope, plot: RadarPlot) -> Command | None:
        """End the press, and return the command that a click stands for, or None."""
        pressed, self._pressed = self._pressed, None
        if not pressed or self._is_dragging:
            return None
        button, place = pressed[0], scope.place_of(pressed[1])
        target = min(plot.targets, key=lambda target: abs(target.place - place), default=None)
        if target and abs(target.place - place) * scope.per_metre <= _PICK:
            return SelectTarget(target.number) if button == pygame.BUTTON_LEFT else CancelTarget(number=target.number)
        if button == pygame.BUTTON_LEFT and 1 <= abs(place) <= FARTHEST:
            return Acquire(range_m=float(round(abs(place))), bearing_deg=round(bearing_of(place), 2))
        return None
