"""What the hands on deck remember, so that they report each thing once. It is saved with the rest."""

from typing import Annotated

from msgspec import Meta, Struct, field

from sim.base.units import TICKS_PER_SECOND

LOOK_TICKS = 2 * TICKS_PER_SECOND  # the least between two looks round
_TWO = Meta(min_length=2, max_length=2)


class CableNotes(Struct):
    is_ready: bool = False  # the anchor has been stood by, or walked out
    has_had_weight: bool = False
    quiet_since: int = 0  # the tick from which she has lain still to it
    is_brought_up: bool = False
    # The last report.
    told_at: int | None = None
    told_hour: int = 0  # of the clock; 0 for up and down
    told_weight: float = 0.0  # as a share of what the anchor will hold


class WheelNotes(Struct):
    """The side that the wheel has been on, since when, and her rate of turn then."""

    side: int = 0
    since: int = 0
    rate: float = 0.0


class CrewNotes(Struct):
    next_look: int = 0  # a tick
    cables: Annotated[list[CableNotes], _TWO] = field(default_factory=lambda: [CableNotes(), CableNotes()])
    wheel: WheelNotes | None = None  # while the helmsman is to report if she does not answer
    letting_go: list[str] = field(default_factory=list)  # the ends that have yet to report their lines clear
    clear_at: int = 0
    next_mark_m: float | None = None  # the distance off at which they will call it
    called_at: int = 0
    judged_m: float = 0.0  # the distance off at the last look
    judged_at: int = 0

    def copy_from(self, other: "CrewNotes") -> None:
        for name in self.__struct_fields__:
            setattr(self, name, getattr(other, name))

    def look_soon(self, tick: int) -> None:
        self.next_look = min(self.next_look, (tick // LOOK_TICKS + 1) * LOOK_TICKS)
