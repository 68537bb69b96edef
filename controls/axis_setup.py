"""Binding an axis by moving it, and saving that in the user's bindings."""

import msgspec
import pygame

from controls.axes import KINDS, NO_AXIS, Axis, are_rivals
from controls.joystick import Joysticks
from controls.saving import save_axes
from controls.stick import Stick, label_of
from sim.base.errors import InputError

_DELIBERATE = 0.5  # of the travel from the middle to an end: more than a hand strays on a stick's other axis


class AxisSetup:
    def __init__(self, joysticks: Joysticks) -> None:
        self.joysticks = joysticks
        self.listening = ""  # the kind of axis that the next movement is for
        self.message, self.refused = "", False

    def listen(self, kind: str) -> None:
        self.listening = kind
        self.joysticks.settle()
        self._say("")

    def handle(self, event: pygame.event.Event) -> None:
        stick = self.joysticks.source_of(event)
        if not (stick and self.listening and event.type == pygame.JOYAXISMOTION):
            return
        travel = event.value - stick.rest.get(event.axis, 0.0)
        if abs(travel) >= _DELIBERATE:
            self._take(stick, stick.axis(event.axis, invert=travel * KINDS[self.listening].sense < 0))

    def reverse(self, kind: str) -> None:
        if axis := self.joysticks.axis_of(kind):
            self._save(kind, msgspec.structs.replace(axis, invert=not axis.invert), "reversed")

    def clear(self, kind: str) -> None:
        self._save(kind, Axis(axis=NO_AXIS), "no axis")

    def _take(self, stick: Stick, axis: Axis) -> None:
        sticks = self.joysticks
        for name, kind in KINDS.items():
            held = sticks.axis_of(name)
            if are_rivals(name, self.listening) and held and held.clashes_with(axis):
                clash = f"Axis {axis.axis} of {stick.label} already works the {kind.label.lower()}."
                self._say(f"{clash} Move another, or clear that first.", refused=True)
                return
        self._save(self.listening, axis, describe(axis))

    def _save(self, kind: str, axis: Axis, what: str) -> None:
        self.listening = ""
        sticks, changes = self.joysticks, {kind: axis}
        # Several devices may be found in another order next time, so the helm that is shown now is saved too.
        if len(sticks.sticks) > 1 and "helm" not in sticks.axes and (helm := sticks.axis_of("helm")):
            changes = {"helm": helm} | changes
        sticks.bind(changes)
        try:
            save_axes(sticks.bindings.file, changes)
        except InputError as error:
            self._say(f"Not saved. {error}", refused=True)
        else:
            self._say(f"Saved. {KINDS[kind].label}: {what}.")

    def _say(self, message: str, *, refused: bool = False) -> None:
        self.message, self.refused = message, refused


def describe(axis: Axis) -> str:
    return f"{label_of(axis.device, axis.unit)}, axis {axis.axis}"
