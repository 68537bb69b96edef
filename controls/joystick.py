"""This module reads joysticks, wheels, levers and gamepads, which may be plugged in and out at any time."""

import itertools
import re
from contextlib import suppress
from dataclasses import dataclass, field

import pygame

from controls.actions import Action
from controls.axes import AXIS_KINDS, DRIVE_KINDS, NO_AXIS, Axis, cannot_share_axis
from controls.azimuth import STOP, Push, push_at
from controls.bindings import Bindings, Joystick
from controls.commands import Command, KeyCommand, MoveDrive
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


_HAT = {(0, 1): Action.AHEAD, (0, -1): Action.ASTERN, (-1, 0): Action.BOW_PORT, (1, 0): Action.BOW_STARBOARD}
_HYSTERESIS = 0.7  # of a notch, that an axis must move before it leaves the one that it is in
_DEAD_ZONE = 0.2  # of a thumb stick's throw; a worn one comes to rest this far from its middle
_FULL_THROW = 0.95  # few reach 1 in every direction
_INPUTS = (pygame.JOYAXISMOTION, pygame.JOYBUTTONDOWN, pygame.JOYHATMOTION)


class Joysticks:
    """The main stick has the buttons, the hat, and the axes that name no device. Any other has what is bound to it."""

    def __init__(self, bindings: Bindings) -> None:
        self.bindings = bindings
        self.axes = dict(bindings.axes)
        self.sticks: dict[int, Stick] = {}
        self.unplugged: list[str] = []
        self.main: Stick | None = None  # it stays so while it is pulled out, so that a lever cannot take the helm
        self._seen: set[str] = set()
        self._notches: dict[str, int] = {}
        self._pushes: dict[int, Push] = {}  # by side
        with suppress(pygame.error):
            pygame.joystick.init()
            for index in range(pygame.joystick.get_count()):
                self._plug_in(index)

    @property
    def alarms(self) -> list[str]:
        return [f"Stick pulled out: {label}" for label in self.unplugged]

    @property
    def unbound(self) -> list[Stick]:
        """Return the sticks that give no orders."""
        bound = self.axes.values()
        return [s for s in self.sticks.values() if s is not self.main and not any(map(s.has, bound))]

    def axis_of(self, kind: str) -> Axis | None:
        if kind in self.axes:
            return None if self.axes[kind].axis == NO_AXIS else self.axes[kind]
        numbers = self._thumb_axes() if kind in DRIVE_KINDS else self.bindings.joystick.axes()
        if self.main is None or kind not in numbers:
            return None
        axis = self.main.axis(numbers[kind], invert=numbers[kind] in self.bindings.joystick.invert)
        rivals = [held for name, held in self.axes.items() if cannot_share_axis(name, kind)]
        return None if any(map(axis.clashes_with, rivals)) else axis

    def _thumb_axes(self) -> dict[str, int]:
        """Return the axes of a lone gamepad's sticks as drives, unless the user has given them other work."""
        pad, usual = self.main, self.bindings.joystick
        if pad is None or list(self.sticks.values()) != [pad] or usual.axes() != Joystick().axes():
            return {}
        if any(map(pad.has, self._plain_axes())):
            return {}
        return dict(zip(DRIVE_KINDS, pad.thumb_axes, strict=False))

    def _plain_axes(self) -> list[Axis]:
        """Return the axes that are bound to anything but a drive."""
        return [axis for name, axis in self.axes.items() if name not in DRIVE_KINDS]

    def stick_with(self, axis: Axis) -> Stick | None:
        return next((stick for stick in self.sticks.values() if stick.has(axis)), None)

    def bind(self, changes: dict[str, Axis]) -> None:
        self.axes |= changes
        self._choose_main()

    def reset_rest_positions(self) -> None:
        """Take every axis to be at rest where it is, so that only a new movement gives an order."""
        self._notches.clear()
        for stick in self.sticks.values():
            stick.reset_rest_positions()

    def source_of(self, event: pygame.event.Event) -> Stick | None:
        """Keep track of what is plugged in, and return the stick that the user has moved or pressed, if any."""
        if event.type == pygame.JOYDEVICEADDED:
            self._plug_in(event.device_index)
        elif event.type == pygame.JOYDEVICEREMOVED and event.instance_id in self.sticks:
            self.unplugged.append(self.sticks.pop(event.instance_id).label)
        if event.type not in _INPUTS:
            return None
        if not self.sticks and self.main is None:  # events that a program posts come from no device
            self.sticks[event.instance_id] = self.main = Stick()
        stick = self.sticks.get(event.instance_id)
        # SDL lets go of a stick's axes as it is pulled out, before it says so. Her controls stay as they were.
        if stick is None or (stick.handle and event.instance_id not in _connected_ids()):
            return None
        if event.type == pygame.JOYAXISMOTION and not stick.is_moved_by_hand(event.axis, event.value):
            return None
        return stick

    def command_for(self, event: pygame.event.Event, hard_over: float, *, twin_drives: bool = False) -> Command | None:
        stick = self.source_of(event)
        if stick is None:
            return None
        if event.type == pygame.JOYAXISMOTION:
            if twin_drives and (side := self._drive_worked_by(stick, event.axis)):
                return self._push_for(side)
            return self._order_for(stick, event.axis, event.value, hard_over)
        if stick is not self.main:
            return None
        if event.type == pygame.JOYBUTTONDOWN:
            return self.bindings.buttons.get(str(event.button))
        return _HAT.get(tuple(event.value))

    def position(self, kind: str) -> float | None:
        """Return an axis's position from -1 to 1, to starboard or ahead; or None if it is not plugged in."""
        axis = self.axis_of(kind)
        stick = self.stick_with(axis) if axis else None
        if axis is None or stick is None or axis.axis not in stick.readings():
            return None
        return stick.readings()[axis.axis] * AXIS_KINDS[kind].sense * (-1 if axis.invert else 1)

    def _drive_worked_by(self, stick: Stick, number: int) -> int:
        """Return the side of the drive that an axis works, or 0 for neither."""
        for name in DRIVE_KINDS:
            if (axis := self.axis_of(name)) and axis.axis == number and stick.has(axis):
                return AXIS_KINDS[name].drive
        return 0

    def _push_for(self, side: int) -> MoveDrive | None:
        """Return a drive's new push. Both axes are read again, since their events come one after the other."""
        across, along = (
            (self.position(name) or 0.0) / _FULL_THROW for name in AXIS_KINDS if AXIS_KINDS[name].drive == side
        )
        held = self._pushes.get(side, STOP)
        self._pushes[side] = push = push_at(across, along, _DEAD_ZONE, held)
        return None if push == held else MoveDrive(side, *push)

    def _order_for(self, stick: Stick, number: int, value: float, hard_over: float) -> KeyCommand | None:
        for name, kind in AXIS_KINDS.items():
            axis = self.axis_of(name)
            if kind.order is None or axis is None or axis.axis != number or not stick.has(axis):
                continue
            scale = kind.notches(hard_over) * kind.sense * (-1 if axis.invert else 1)
            notch = self._notches.get(name, round(stick.rest.get(number, 0.0) * scale))
            if abs(value * scale - notch) < _HYSTERESIS:
                return None
            self._notches[name] = round(value * scale)
            return kind.order(dict.fromkeys(AXIS_KINDS, 0) | self._notches, hard_over)
        return None

    def _plug_in(self, index: int) -> None:
        try:
            handle = pygame.joystick.Joystick(index)
        except pygame.error:  # it may be gone again already
            return
        if handle.get_instance_id() in self.sticks:
            return
        name, guid = (handle.get_name() or "").strip() or "Joystick", handle.get_guid()
        taken = {other.unit for other in self.sticks.values() if (other.name, other.guid) == (name, guid)}
        stick = Stick(name, guid, next(unit for unit in itertools.count(1) if unit not in taken), handle)
        stick.reset_rest_positions()
        stick.thumb_axes = thumb_axes(index, stick.rest)
        self.sticks[handle.get_instance_id()] = stick
        if stick.label in self.unplugged:
            self.unplugged.remove(stick.label)
        # One lone gamepad may be changed for another, but a second device does not come back as the main one.
        replaces = len(self.sticks) == 1 and stick.label not in self._seen
        self._seen.add(stick.label)
        if self.main and (stick.has(self.main.axis(0)) or replaces):
            self.main = stick
        self._choose_main()
        for kind in AXIS_KINDS:
            if (axis := self.axis_of(kind)) and stick.has(axis):
                self._notches.pop(kind, None)
                self._pushes.pop(AXIS_KINDS[kind].drive, None)

    def _choose_main(self) -> None:
        """Choose the stick that is bound to the helm, or else the first that is not a lever."""
        sticks, helm = list(self.sticks.values()), self.axes.get("helm")
        if helm and helm.axis != NO_AXIS:
            self.main = self.stick_with(helm)
            return
        number = self.bindings.joystick.helm_axis

        def is_taken(stick: Stick) -> bool:
            return any(map(stick.axis(number).clashes_with, self._plain_axes()))

        def is_lever(stick: Stick) -> bool:
            return is_taken(stick) or (abs(stick.rest.get(number, 0.0)) > AT_AN_END and not stick.was_moved)

        if sticks and (self.main is None or (self.main in sticks and is_lever(self.main))):
            self.main = min(sticks, key=is_lever)


def _connected_ids() -> set[int]:
    found = set()
    for index in range(pygame.joystick.get_count()):
        with suppress(pygame.error):
            found.add(pygame.joystick.Joystick(index).get_instance_id())
    return found
