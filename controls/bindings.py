"""This module says which key, button and axis does what, with the user's changes. See docs/bridge.md."""

from dataclasses import dataclass, field
from pathlib import Path

import msgspec
import pygame

from controls.actions import USUAL_KEYS, Action
from controls.axes import AXIS_KINDS, NO_AXIS, Axis, AxisNumber, cannot_share_axis
from controls.commands import KeyCommand, OrderText
from controls.layout import KeyboardLayout, cap_at, current_layout, key_name, position_named
from sim import orders
from sim.base.errors import OrderRefused, closest_word, suggest
from sim.base.folders import config_folder
from sim.base.remarks import remark
from sim.files.document import Document, KeyPath, read_toml
from sim.files.schema import Table, convert, normalise_key

FORMAT = 2
_MODIFIERS = ("shift+", "ctrl+")
_CAPS = {"left": "←", "right": "→", "up": "↑", "down": "↓", "escape": "Esc", "return": "Enter", "-": "−"}
_KEY_ALIASES = {"enter": "return", "esc": "escape", "pageup": "page_up", "pagedown": "page_down"}
_USUAL_ACTIONS: dict[str, KeyCommand] = {key: action for action in Action for key in action.keys}
_USUAL_BUTTONS: dict[str, KeyCommand] = {
    "0": Action.MIDSHIPS,
    "1": Action.STOP_ENGINE,
    "2": Action.BOW_STOP,
    "3": Action.STEADY,
    "4": Action.LOOK_LEFT,
    "5": Action.LOOK_RIGHT,
    "7": Action.PAUSE,
}


class Joystick(Table, kw_only=True, frozen=True):
    """The `[joystick]` table sets up the main stick, whichever device that is."""

    helm_axis: AxisNumber = 0
    telegraph_axis: AxisNumber = NO_AXIS
    bow_thrust_axis: AxisNumber = NO_AXIS
    stern_thrust_axis: AxisNumber = NO_AXIS
    invert: tuple[AxisNumber, ...] = ()
    buttons: dict[str, str] = msgspec.field(default_factory=dict)

    def wanted_axes(self) -> dict[str, int]:
        numbers = {
            "helm": self.helm_axis,
            "telegraph": self.telegraph_axis,
            "bow_thrust": self.bow_thrust_axis,
            "stern_thrust": self.stern_thrust_axis,
        }
        return {kind: number for kind, number in numbers.items() if number != NO_AXIS}

    def axes(self) -> dict[str, int]:
        """Return the axis number of each kind. If two kinds want one axis, the first has it."""
        given: dict[str, int] = {}
        for kind, number in self.wanted_axes().items():
            if number not in given.values():
                given[kind] = number
        return given


class _BindingsFile(Table, kw_only=True, frozen=True):
    format: int = FORMAT
    keys: dict[str, str | tuple[str, ...]] = msgspec.field(default_factory=dict)
    orders: dict[str, str] = msgspec.field(default_factory=dict)
    joystick: Joystick = Joystick()
    axes: dict[str, Axis] = msgspec.field(default_factory=dict)


def _own_file() -> Path:
    return config_folder() / "bindings.toml"


@dataclass(frozen=True)
class Bindings:
    """These map keys and buttons to commands. The usual keys go by position, and the user's own by name."""

    usual_keys: dict[str, KeyCommand] = field(default_factory=_USUAL_ACTIONS.copy)
    own_keys: dict[str, KeyCommand] = field(default_factory=dict)
    buttons: dict[str, KeyCommand] = field(default_factory=_USUAL_BUTTONS.copy)
    joystick: Joystick = field(default_factory=Joystick)
    axes: dict[str, Axis] = field(default_factory=dict)
    file: Path = field(default_factory=_own_file)  # where changes are saved

    @property
    def keys(self) -> dict[str, KeyCommand]:
        """Return the command of every key, as the keys lie on a US keyboard."""
        return self.usual_keys | self.own_keys

    def own_keys_by_position(self, layout: KeyboardLayout) -> dict[str, KeyCommand]:
        by_position = {}
        for key, command in self.own_keys.items():
            modifier, name = _split_modifier(key)
            if position := position_named(name, layout):
                by_position[modifier + position] = command
        return by_position

    def caps(self, layout: KeyboardLayout | None = None) -> dict[str, str]:
        """Return what is printed on the first key of each action or order that has a key."""
        layout = layout or current_layout()
        taken, caps = self.own_keys_by_position(layout), dict[str, str]()
        for key, command in self.own_keys.items():
            caps.setdefault(command, key_label(key))
        for key, action in self.usual_keys.items():
            modifier, position = _split_modifier(key)
            if key == "+":  # it shares a key with =, where the layout has that in its US place
                if layout["="] == "=" and not {"+", "="} & self.own_keys.keys():
                    caps.setdefault(action, key)
            elif key not in taken:
                caps.setdefault(action, key_label(modifier + cap_at(position, layout)))
        return caps


def _split_modifier(key: str) -> tuple[str, str]:
    modifier = next((modifier for modifier in _MODIFIERS if key.startswith(modifier)), "")
    return modifier, key.removeprefix(modifier)


def key_label(key: str) -> str:
    """Return a key's name as it is printed on its cap."""
    modifier, name = _split_modifier(key)
    cap = _CAPS.get(name, name.replace("_", " ").title())
    if len(name) == 1 and len(cap) > 1:  # the capital of ß is two letters
        cap = name
    return f"{modifier.rstrip('+').title()} {cap}".strip()


def load_bindings(path: Path | None = None) -> Bindings:
    """Read the bindings from a file, or else from the user's own file if there is one."""
    usual = _own_file()
    if path is None and not usual.exists():
        return Bindings()
    document = read_toml(path or usual)
    document.check_format(FORMAT)
    file, own = convert(document, _BindingsFile), dict[str, KeyCommand]()
    wanted = [(("orders", key), key, order) for key, order in file.orders.items()]
    for action, keys in file.keys.items():
        if normalise_key(action) not in USUAL_KEYS:
            raise document.error(("keys", action), f"is not an action. {suggest(normalise_key(action), USUAL_KEYS)}")
        wanted += [(("keys", action), key, action) for key in ([keys] if isinstance(keys, str) else keys)]
    for place, key, command in wanted:
        if (name := _read_key(document, place, key)) in own:
            raise document.error(place, f"the key '{key}' is given twice. Keep one.")
        own[name] = _read_command(document, place, command)
    rebound = {normalise_key(action) for action in file.keys}
    usual_keys = {key: action for key, action in _USUAL_ACTIONS.items() if action not in rebound}
    buttons = _USUAL_BUTTONS.copy()
    for button, command in file.joystick.buttons.items():
        if not button.isdecimal():
            raise document.error(("joystick", "buttons", button), "is not a button. Give its number, counting from 0.")
        buttons[str(int(button))] = _read_command(document, ("joystick", "buttons", button), command)
    for kind, number in file.joystick.wanted_axes().items():
        if kind not in file.joystick.axes():
            remark(f"{document.origin}: joystick.{kind}_axis is not used, since axis {number} works something else.")
    return Bindings(usual_keys, own, buttons, file.joystick, _read_axes(document, file.axes), path or usual)


def _read_axes(document: Document, written: dict[str, Axis]) -> dict[str, Axis]:
    axes: dict[str, Axis] = {}
    for name, axis in written.items():
        kind, place = normalise_key(name), ("axes", name)
        if kind not in AXIS_KINDS:
            raise document.error(place, f"is not something that an axis can work. {suggest(kind, AXIS_KINDS)}")
        if kind in axes:
            raise document.error(place, "is given twice. Keep one.")
        if axis.axis != NO_AXIS and not axis.device:
            raise document.error(place, 'names no device. Add device = "its name", or bind it on the set-up screen.')
        for other, held in axes.items():
            if cannot_share_axis(kind, other) and held.clashes_with(axis):
                raise document.error(place, f"axis {axis.axis} of '{axis.device}' is also given to {other}. Keep one.")
        axes[kind] = axis
    return axes


def _read_key(document: Document, place: KeyPath, written: str) -> str:
    text = written.strip().lower()
    modifier = next((m for m in _MODIFIERS if text.replace(" ", "").startswith(m) and text[-1:] != "+"), "")
    name = text.partition("+")[2].strip() if modifier else text
    name = name if len(name) == 1 else _KEY_ALIASES.get(normalise_key(name), name.replace(" ", "_"))
    known = {key_name(code) for constant, code in vars(pygame).items() if constant.startswith("K_")} - {""}
    if len(name) != 1 and name not in known:
        guess = closest_word(name, known)
        advice = f"Did you mean '{guess}'?" if guess else "Write a, left or shift+f5, say."
        raise document.error(place, f"'{written}' is not a key. {advice}")
    return modifier + name


def _read_command(document: Document, place: KeyPath, text: str) -> KeyCommand:
    if normalise_key(text) in USUAL_KEYS:
        return Action[normalise_key(text).upper()]
    try:
        orders.parse(text)
    except OrderRefused as refusal:
        raise document.error(place, str(refusal)) from None
    return OrderText(text)
