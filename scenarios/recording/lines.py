"""The lines of a recording, format 1. docs/recordings.md describes them."""

from typing import Any

from msgspec import Struct

from sim.link.messages import Setup
from sim.readings.published import Entry, Result, State

FORMAT = 1


class Header(Struct, tag="header", kw_only=True):
    format: int = FORMAT
    physics: str  # a fingerprint of the model that sailed it
    machine: str
    made: str
    demo: bool
    origin: str
    scenario: dict[str, Any]
    setup: Setup


class Logged(Struct, tag="entry"):
    """A line of the bell book. One with `said` is an order that the simulation obeyed."""

    entry: Entry
    said: str = ""


class Frame(Struct, tag="frame"):
    state: State


class Checkpoint(Struct, tag="checkpoint", kw_only=True):
    tick: int
    demo: bool
    simulation: dict[str, Any]
    exercise: dict[str, Any]


class End(Struct, tag="end"):
    tick: int
    result: Result


Line = Header | Logged | Frame | Checkpoint | End
