"""The step has a working space, where it also leaves events for the bell book."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from sim.base.kernel import Floats, kernel
from sim.base.kernel_records import Record, blank_record
from sim.physics.state import blank_rows

MOST_SPRINGS = 1200
_MOST_EVENTS = 64
_RAYS = 24  # from each side; the banks' stations share them equally


class EventKind(IntEnum):
    """These are the things that can happen within the step."""

    CONTACT = 0
    GROUNDED = 1
    AFLOAT = 2
    MARK_HIT = 3
    SHIP_HIT = 4
    LINE_FAST = 5
    LINE_PARTED = 6
    DRAGGING = 7
    AWEIGH = 8
    TUG_FAST = 9
    BRAKE_SLIPPING = 10
    BRAKE_BURNT = 11
    CABLE_PARTED = 12
    TUG_REPORT = 13
    TOWLINE_PARTED = 14
    TOWLINE_SLIPPED = 15
    GIRTED = 16
    FAILURE_DETECTED = 17
    KICK_OVER = 18


class StepEvent(Record):
    """The step leaves one of these for each thing that the bell book should record."""

    kind: int
    subject: int
    value: float
    # Of a collision.
    energy: float
    north: float
    east: float
    angle: float


class Spring(Record):
    """A spring is a point of a wall that is near enough to press on her side."""

    north: float
    east: float
    width: float
    wall: int
    corner: bool
    plate: int  # the one that it was nearest to


class ScratchCounts(Record):
    events: int
    springs: int


class Scratch(NamedTuple):
    """This is one vessel's working space. None of it needs saving."""

    counts: ScratchCounts
    events: Sequence[StepEvent]
    springs: Sequence[Spring]
    shores: Floats  # [port or starboard, ray from aft]: how far off the nearest wall is


@kernel
def emit(scratch: Scratch, kind: EventKind, subject: int, value: float) -> None:
    if scratch.counts.events < len(scratch.events):
        event = scratch.events[scratch.counts.events]
        event.kind, event.subject, event.value = kind.value, subject, value
        scratch.counts.events += 1


@kernel
def emit_collision(scratch: Scratch, solid: int, speed: float, energy: float, place: complex, angle: float) -> None:
    if scratch.counts.events < len(scratch.events):
        event = scratch.events[scratch.counts.events]
        event.energy, event.north, event.east, event.angle = energy, place.real, place.imag, angle
        emit(scratch, EventKind.SHIP_HIT, solid, speed)


def new_scratch() -> Scratch:
    return Scratch(
        blank_record(ScratchCounts),
        blank_rows(StepEvent, _MOST_EVENTS),
        blank_rows(Spring, MOST_SPRINGS),
        np.zeros((2, _RAYS)),
    )
