"""This module lists what a joystick's axis can control.

To add a kind, add a row to `AXIS_KINDS`. The bindings file and the set-up screen are made from that table.
"""

from collections.abc import Callable, Mapping
from typing import Annotated, NamedTuple

from controls.commands import KeyCommand
from controls.levers import HELM_STEP, telegraph_order, thrust_order, wheel_order
from sim.files.schema import Table, between

NO_AXIS = -1
MARKS_EACH_SIDE = 4  # on each side of stop, for a telegraph or a thruster

AxisNumber = Annotated[int, between(NO_AXIS, 31)]
AxisNotches = Mapping[str, int]
"""This gives the notch of every kind of axis, positive to starboard or ahead, so an order can use two axes."""


class AxisKind(NamedTuple):
    """An axis of this kind works one control of the ship, such as the helm."""

    label: str
    order: Callable[[AxisNotches, float], KeyCommand] | None = None  # also given the angle of hard over
    fore_and_aft: bool = False
    notches: Callable[[float], int] = lambda hard_over: MARKS_EACH_SIDE
    drive: int = 0  # the side, if it is half of a drive's stick, which has no order of its own

    @property
    def sense(self) -> int:
        """Return the sign that turns a reading into starboard or ahead. A stick pushed away reads negative."""
        return -1 if self.fore_and_aft else 1


def _helm_order(at: AxisNotches, hard_over: float) -> KeyCommand:
    return wheel_order(HELM_STEP * at["helm"], hard_over)


AXIS_KINDS = {
    "helm": AxisKind("Helm", _helm_order, notches=lambda hard_over: max(round(hard_over / HELM_STEP), 1)),
    "telegraph": AxisKind("Telegraph", lambda at, _: telegraph_order(0, at["telegraph"]), fore_and_aft=True),
    "port_engine": AxisKind("Port engine", lambda at, _: telegraph_order(-1, at["port_engine"]), fore_and_aft=True),
    "starboard_engine": AxisKind(
        "Starboard engine", lambda at, _: telegraph_order(1, at["starboard_engine"]), fore_and_aft=True
    ),
    "bow_thrust": AxisKind("Bow thruster", lambda at, _: thrust_order("bow", at["bow_thrust"] / MARKS_EACH_SIDE)),
    "stern_thrust": AxisKind(
        "Stern thruster", lambda at, _: thrust_order("stern", at["stern_thrust"] / MARKS_EACH_SIDE)
    ),
    "port_drive_across": AxisKind("Port drive, across", drive=-1),
    "port_drive_along": AxisKind("Port drive, along", fore_and_aft=True, drive=-1),
    "starboard_drive_across": AxisKind("Starboard drive, across", drive=1),
    "starboard_drive_along": AxisKind("Starboard drive, along", fore_and_aft=True, drive=1),
}
DRIVE_KINDS = tuple(name for name, kind in AXIS_KINDS.items() if kind.drive)


def cannot_share_axis(one: str, other: str) -> bool:
    """Return whether two kinds conflict. A drive may share an axis with the helm, and has it on a twin-drive ship."""
    return one != other and (one in DRIVE_KINDS) == (other in DRIVE_KINDS)


class Axis(Table, kw_only=True, frozen=True, omit_defaults=True):
    """An `Axis` identifies one axis of one device."""

    device: str = ""
    guid: str = ""  # tells apart two models of one name
    unit: Annotated[int, between(1, 16)] = 1  # tells apart two of one model, in the order in which they are found
    axis: AxisNumber
    invert: bool = False

    def is_on(self, device: str, guid: str, unit: int) -> bool:
        same_model = self.device == device and (self.guid == guid or not (self.guid and guid))
        return self.axis != NO_AXIS and same_model and self.unit == unit

    def clashes_with(self, other: "Axis") -> bool:
        return self.axis == other.axis and self.is_on(other.device, other.guid, other.unit)
