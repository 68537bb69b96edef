"""What the script and the instructor did to the pupil: when each was caused, and when he met it."""

from collections.abc import Sequence
from typing import NamedTuple

from sim.base.units import TICK, clock
from sim.orders.crew.failures import ALARMS, ALL_CLEARED, restored_words
from sim.readings.published import Entry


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
    gear = next((name for name, alarm in ALARMS.items() if alarm == cause.text), None)
    if not gear:
        return "Not announced"
    for entry in later:
        if entry.kind != "alarm":
            continue
        if entry.text == cause.text and not entry.unseen:
            return f"{clock(entry.tick * TICK)}, after {clock((entry.tick - cause.tick) * TICK)}"
        if entry.text in (restored_words(gear), ALL_CLEARED):
            break
    return "Never"
