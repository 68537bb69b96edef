"""This module describes one device that is plugged in, and finds the thumb sticks of a gamepad."""

import re
from dataclasses import dataclass, field

import pygame

from controls.axes import Axis
from controls.layout import sdl_string

AT_AN_END = 0.9  # of an axis's travel from its middle
_JITTER = 0.04
_ROUNDING = 1e-4  # pygame scales an event and a reading a little differently
_THUMB_AXIS_NAMES = ("leftx", "lefty", "rightx", "righty")


@dataclass(eq=False)
class Stick:
    """A `Stick` is one joystick, wheel, lever or gamepad."""

    name: str = "Joystick"
    guid: str = ""
    unit: int = 1
    handle: "pygame.joystick.JoystickType | None" = None
    rest: dict[int, float] = field(default_factory=dict)  # where each axis lay before a hand moved it
    thumb_axes: tuple[int, ...] = ()  # of a gamepad's two sticks
    _reported: set[int] = field(default_factory=set)
    _moved: set[int] = field(default_factory=set)

    @property
    def label(self) -> str:
        return label_of(self.name, self.unit)

    @property
    def was_moved(self) -> bool:
        return bool(self._moved)

    def has(self, bound: Axis) -> bool:
        return bound.is_on(self.name, self.guid, self.unit)

    def axis(self, number: int, *, invert: bool = False) -> Axis:
        return Axis(device=self.name, guid=self.guid, unit=self.unit, axis=number, invert=invert)

    def readings(self) -> dict[int, float]:
        if self.handle is None:
            return {}
        return {number: self.handle.get_axis(number) for number in range(self.handle.get_numaxes())}

    def reset_rest_positions(self) -> None:
        """Take every axis to be at rest where it now lies."""
        self.rest = self.readings()
        self._moved.clear()

    def is_moved_by_hand(self, number: int, value: float) -> bool:
        """Return whether an axis's event is a movement, and not the device reporting where the axis rests."""
        latest = self.readings().get(number, value)
        # Some devices read nought until their first report. SDL passes that on just ahead of the first movement.
        is_first = number not in self._reported and not self.rest.get(number)
        if is_first and abs(value) > AT_AN_END and abs(value - latest) > _ROUNDING:
            self.rest[number] = value
        self._reported.add(number)
        if abs(latest - self.rest.get(number, 0.0)) > _JITTER:
            self._moved.add(number)
        return number in self._moved


def label_of(name: str, unit: int) -> str:
    return name if unit == 1 else f"{name} no. {unit}"


def thumb_axes(index: int, rest: dict[int, float]) -> tuple[int, ...]:
    """Return a gamepad's axes across and along, left stick first, or else (). They differ by make and system."""
    # pygame gives this entry only through a module that it calls experimental.
    named = dict(re.findall(r",(\w+):a(\d+)", sdl_string("SDL_GameControllerMappingForDeviceIndex", index)))
    if all(name in named for name in _THUMB_AXIS_NAMES):
        return tuple(int(named[name]) for name in _THUMB_AXIS_NAMES)
    # Of a device that SDL does not know: triggers, pedals and throttles rest at an end, and sticks do not.
    centred = [number for number, value in rest.items() if abs(value) < AT_AN_END]
    return tuple(centred[: len(_THUMB_AXIS_NAMES)]) if len(centred) >= len(_THUMB_AXIS_NAMES) else ()
