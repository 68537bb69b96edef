"""This module binds an axis when the user moves it, and saves that in the bindings file."""

import copy
import shutil
import tomllib
from collections.abc import Callable, Mapping, MutableMapping
from pathlib import Path
from typing import Any

import msgspec
import pygame
import tomlkit
from tomlkit.exceptions import TOMLKitError

from controls.axes import AXIS_KINDS, NO_AXIS, Axis, cannot_share_axis
from controls.bindings import FORMAT, load_bindings
from controls.joystick import Joysticks, Stick, label_of
from sim.base.errors import InputError, error_reason
from sim.files.document import read_toml
from sim.files.output import write_text
from sim.files.schema import normalise_key

_DELIBERATE_TRAVEL = 0.5  # of the travel from the middle to an end: more than a hand strays on a stick's other axis


def save_axes(path: Path, changes: Mapping[str, Axis]) -> None:
    """Write the axes into a bindings file, and leave its comments and all else as the user wrote them."""
    text, data = "", dict[str, Any]()
    if path.exists():
        load_bindings(path)  # to raise an error if the file has been damaged since it was read
        document = read_toml(path)
        text, data = document.text.replace("\r\n", "\n"), copy.deepcopy(document.data)
    _write_axes(data, changes, dict)
    edited = _edit_text(text, changes, data)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if edited is None:  # our reader forgives curly quotes and the like: keep the values, and a copy for the rest
            shutil.copyfile(path, path.with_name(f"{path.name}.bak"))
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error_reason(error)}). Give another file with --bindings."
        ) from None
    write_text(path, edited or tomlkit.dumps(data))


def _edit_text(text: str, changes: Mapping[str, Axis], wanted: dict[str, Any]) -> str | None:
    """Return the changed text, or None if it reads back wrong. Among dotted keys, only an inline table works."""
    for new_table in (tomlkit.table, tomlkit.inline_table):
        try:
            file = tomlkit.parse(text)
            _write_axes(file, changes, new_table)
            if tomllib.loads(edited := tomlkit.dumps(file)) == wanted:
                return edited
        except (TOMLKitError, ValueError):
            continue
    return None


def _write_axes(file: MutableMapping[str, Any], changes: Mapping[str, Axis], new_table: Callable[[], Any]) -> None:
    file[_key_as_written("format", file)] = FORMAT
    axes = _key_as_written("axes", file)
    file.setdefault(axes, new_table())
    for kind, axis in changes.items():
        entry = new_table()
        entry.update(msgspec.to_builtins(axis))
        file[axes][_key_as_written(kind, file[axes])] = entry


def _key_as_written(key: str, table: Mapping[str, Any]) -> str:
    return next((written for written in table if normalise_key(written) == key), key)


class AxisSetup:
    """This holds the state of the set-up screen, and makes and saves its changes."""

    def __init__(self, joysticks: Joysticks) -> None:
        self.joysticks = joysticks
        self.listening = ""  # the kind of axis that the next movement is for
        self.message, self.refused = "", False

    def listen(self, kind: str) -> None:
        """Bind the next axis that is moved to this kind. With "", stop waiting."""
        self.listening = kind
        self.joysticks.reset_rest_positions()
        self._set_message("")

    def handle(self, event: pygame.event.Event) -> None:
        stick = self.joysticks.source_of(event)
        if not (stick and self.listening and event.type == pygame.JOYAXISMOTION):
            return
        travel = event.value - stick.rest.get(event.axis, 0.0)
        if abs(travel) >= _DELIBERATE_TRAVEL:
            self._bind_if_free(stick, stick.axis(event.axis, invert=travel * AXIS_KINDS[self.listening].sense < 0))

    def reverse(self, kind: str) -> None:
        if axis := self.joysticks.axis_of(kind):
            self._save(kind, msgspec.structs.replace(axis, invert=not axis.invert), "reversed")

    def clear(self, kind: str) -> None:
        self._save(kind, Axis(axis=NO_AXIS), "no axis")

    def _bind_if_free(self, stick: Stick, axis: Axis) -> None:
        sticks = self.joysticks
        for name, kind in AXIS_KINDS.items():
            held = sticks.axis_of(name)
            if cannot_share_axis(name, self.listening) and held and held.clashes_with(axis):
                clash = f"Axis {axis.axis} of {stick.label} already works the {kind.label.lower()}."
                self._set_message(f"{clash} Move another, or clear that first.", refused=True)
                return
        self._save(self.listening, axis, describe_axis(axis))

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
            self._set_message(f"Not saved. {error}", refused=True)
        else:
            self._set_message(f"Saved. {AXIS_KINDS[kind].label}: {what}.")

    def _set_message(self, message: str, *, refused: bool = False) -> None:
        self.message, self.refused = message, refused


def describe_axis(axis: Axis) -> str:
    """Return the device's name and the axis's number, for the user to read."""
    return f"{label_of(axis.device, axis.unit)}, axis {axis.axis}"
