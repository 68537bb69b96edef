"""These are the lines of a recording, format 2. docs/recordings.md describes them.

A result says so if the run was not a pupil's own work, sailed in one go and as it was set.
"""

from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from sim.base.units import TICK, TICKS_PER_SECOND, format_clock
from sim.link.messages import Setup, TrackFix
from sim.readings.instruments import read_state
from sim.readings.published import Entry, Result, State, VesselReading
from sim.simulation import Simulation

ALTERED = "Conditions changed by an instructor's order"
_MOST_LISTED = 5

FORMAT = 2
FIX_TICKS = 5 * TICKS_PER_SECOND  # between the fixes of a track on the chart


class Assistance(Struct):
    """This holds the ticks at which he had help. A rewind erases none of it, except an alteration that it undoes."""

    asked: list[int] = []
    rewound: list[tuple[int, int]] = []  # the ticks from which and to which he went back
    demonstrated_until: int = 0
    altered: list[int] = []  # by an instructor's order, which a pupil can type too

    def remarks(self) -> tuple[str, ...]:
        remarks = []
        if self.demonstrated_until:
            remarks.append(f"Helped: taken over from the demonstration at {_clock_at(self.demonstrated_until)}.")
        if self.asked:
            moments = _join_first([_clock_at(tick) for tick in self.asked])
            remarks.append(f"Helped: the pilot was asked {_count_in_words(len(self.asked))}, at {moments}.")
        if self.rewound:
            moves = _join_first([f"from {_clock_at(left)} to {_clock_at(taken)}" for left, taken in self.rewound])
            remarks.append(f"Rewound {_count_in_words(len(self.rewound))}: {moves}.")
        if self.altered:
            moments = _join_first(list(dict.fromkeys(map(_clock_at, self.altered))))
            remarks.append(f"{ALTERED} at {moments}.")
        return tuple(remarks)


def _clock_at(tick: int) -> str:
    return format_clock(tick * TICK)


def _count_in_words(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")


def _join_first(items: list[str]) -> str:
    return ", ".join(items[:_MOST_LISTED]) + (" and later" if len(items) > _MOST_LISTED else "")


class HeaderLine(Struct, tag="header", kw_only=True):
    """This first line holds all that is needed to build the scenario again."""

    format: int = FORMAT
    physics: str  # a fingerprint of the model that sailed it
    machine: str
    made: str
    demo: bool
    origin: str
    scenario: dict[str, Any]
    setup: Setup
    vessels: tuple[str, ...] = ()  # their names; format 1 has none, and follows only own ship


class EntryLine(Struct, tag="entry", omit_defaults=True):
    """This is an entry of the bell book. One with `said` is an order that the simulation obeyed."""

    entry: Entry
    said: str = ""
    books: tuple[int, ...] = ()  # the vessels in whose books it is, unless that is just the one that it is about

    def is_for(self, vessel: int) -> bool:
        return vessel in self.books if self.books else vessel == self.entry.vessel


class FrameLine(Struct, tag="frame", omit_defaults=True):
    """This holds every vessel's state at one tick."""

    state: State
    others: tuple[State, ...] = ()  # what all vessels see alike is stored once, in own ship's state


class CheckpointLine(Struct, tag="checkpoint", kw_only=True):
    """This holds all that is needed to sail on from one tick."""

    tick: int
    demo: bool
    simulation: dict[str, Any]
    exercise: dict[str, Any]


class EndLine(Struct, tag="end"):
    """This last line of a finished run holds its result."""

    tick: int
    result: Result


RecordingLine = HeaderLine | EntryLine | FrameLine | CheckpointLine | EndLine


def frame_of(simulation: Simulation, own: State) -> FrameLine:
    """Return the frame of every vessel, given own ship's state."""
    return FrameLine(own, tuple(read_state(vessel, lookout=False) for vessel in simulation.vessels[1:]))


def state_in(frame: FrameLine, vessel: int, own_name: str) -> State:
    """Return one vessel's state in a frame, as her own bridge was told it."""
    own = frame.state
    if not vessel:
        return own
    own_ship = VesselReading(
        vessel=0, name=own_name, north_m=own.north_m, east_m=own.east_m, heading_deg=own.heading_deg,
        heel_deg=own.heel_deg, ground_u_ms=own.ground_u_ms, ground_v_ms=own.ground_v_ms, rot_deg_min=own.rot_deg_min,
        showing=own.showing, heave_m=own.heave_m, pitch_deg=own.pitch_deg,
    )  # fmt: skip
    vessels = (own_ship, *(other for other in own.vessels if other.vessel != vessel))
    hers = frame.others[vessel - 1]
    return replace(hers, tugs=own.tugs, traffic=own.traffic, vessels=vessels, buoys=own.buoys, status=own.status)


def fixes_of(state: State) -> dict[int, TrackFix]:
    """Return the fix of every vessel that a state tells of, by her index."""
    seen: tuple[State | VesselReading, ...] = (state, *state.vessels)
    return {each.vessel: (state.t_s, each.north_m, each.east_m, each.heading_deg) for each in seen}
