"""The lines of a recording, format 2. docs/recordings.md describes them."""

from typing import Any

from msgspec import Struct

from sim.link.messages import Setup
from sim.readings.published import Entry, Result, State

FORMAT = 2


class Header(Struct, tag="header", kw_only=True):
    format: int = FORMAT
    physics: str  # a fingerprint of the model that sailed it
    machine: str
    made: str
    demo: bool
    origin: str
    scenario: dict[str, Any]
    setup: Setup
    vessels: tuple[str, ...] = ()  # their names; format 1 has none, and follows only own ship


class Logged(Struct, tag="entry", omit_defaults=True):
    """A line of the bell book. One with `said` is an order that the simulation obeyed."""

    entry: Entry
    said: str = ""
    books: tuple[int, ...] = ()  # the vessels in whose books it is, unless that is just the one that it is about

    def is_for(self, vessel: int) -> bool:
        return vessel in self.books if self.books else vessel == self.entry.vessel


class Frame(Struct, tag="frame", omit_defaults=True):
    state: State
    others: tuple[State, ...] = ()  # less what own ship's says already


class Checkpoint(Struct, tag="checkpoint", kw_only=True):
    tick: int
    demo: bool
    simulation: dict[str, Any]
    exercise: dict[str, Any]


class End(Struct, tag="end"):
    tick: int
    result: Result


Line = Header | Logged | Frame | Checkpoint | End
