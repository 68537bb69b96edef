"""The crew remember what they have reported, so that they say each thing once. It is saved in a checkpoint."""

from typing import Annotated

from msgspec import Meta, Struct, field

from sim.base.units import TICKS_PER_SECOND

LOOK_TICKS = 2 * TICKS_PER_SECOND  # the least time between two looks round for something to report
_TWO = Meta(min_length=2, max_length=2)


class CableNotes(Struct):
    """The anchor party remembers this of one cable."""

    is_ready: bool = False  # the anchor has been stood by, or walked out
    has_had_weight: bool = False
    quiet_since: int = 0  # the tick from which she has lain still to it
    is_brought_up: bool = False
    # The last report.
    told_at: int | None = None
    told_hour: int = 0  # of the clock; 0 for up and down
    told_weight: float = 0.0  # as a share of what the anchor will hold


class WheelNotes(Struct):
    """The helmsman remembers the side that the wheel is on, since which tick, and her rate of turn then."""

    side: int = 0
    since: int = 0
    rate: float = 0.0


class CrewNotes(Struct):
    """The crew of one vessel remember this. Every time in it is a tick."""

    next_look: int = 0
    cables: Annotated[list[CableNotes], _TWO] = field(default_factory=lambda: [CableNotes(), CableNotes()])
    wheel: WheelNotes | None = None  # while the helmsman is to report if she does not answer
    letting_go: list[str] = field(default_factory=list)  # the ends that have yet to report their lines clear
    clear_at: int = 0  # when they will
    next_mark_m: float | None = None  # the distance off at which they will call it
    called_at: int = 0
    judged_m: float = 0.0  # the distance off at the last look
    judged_at: int = 0

    def copy_from(self, other: "CrewNotes") -> None:
        for name in self.__struct_fields__:
            setattr(self, name, getattr(other, name))

    def look_soon(self, tick: int) -> None:
        """Bring the crew's next look round forward, since something has changed."""
        self.next_look = min(self.next_look, (tick // LOOK_TICKS + 1) * LOOK_TICKS)
