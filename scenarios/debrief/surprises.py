"""What the script and the instructor did to the pupil: when each was caused, and when he met it."""

from collections.abc import Sequence
from typing import NamedTuple

from sim.base.units import TICK, clock
from sim.readings.published import ALL_GEAR, Entry


class Surprise(NamedTuple):
    caused: str
    by: str
    text: str
    met: str


def surprises_of(entries: Sequence[Entry]) -> list[Surprise]:
    """From one vessel's bell book."""
    return [
        Surprise(clock(entry.tick * TICK), entry.by, entry.text, _met(entry, entries[index + 1 :]))
        for index, entry in enumerate(entries)
        if entry.by and entry.kind not in ("note", "pupil") and (entry.unseen or entry.kind in ("alarm", "aids"))
    ]


def _met(cause: Entry, later: Sequence[Entry]) -> str:
    if not cause.unseen:
        return "At once"
    if not cause.gear or cause.restored:
        return "Not announced"
    for entry in later:
        if entry.restored and entry.gear in (cause.gear, ALL_GEAR):
            break
        if entry.gear == cause.gear and not entry.unseen:
            return f"{clock(entry.tick * TICK)}, after {clock((entry.tick - cause.tick) * TICK)}"
    return "Never"
