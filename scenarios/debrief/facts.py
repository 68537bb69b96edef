"""What the debrief says of the sea, and of her clearance in it."""

from collections.abc import Sequence
from typing import NamedTuple

from sim.base.units import TICK, format_clock
from sim.orders.crew.weather import describe_waves
from sim.readings.published import ALL_GEAR, Entry, State
from sim.readings.sea import clearance_for_alarm, running_sea

# JOINED What the script and the instructor did to the pupil: when each was caused, and when he met it.


class Surprise(NamedTuple):
    caused: str
    by: str
    text: str
    met: str


def surprises_of(entries: Sequence[Entry]) -> list[Surprise]:
    """From one vessel's bell book."""
    return [
        Surprise(format_clock(entry.tick * TICK), entry.by, entry.text, _met(entry, entries[index + 1 :]))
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
            return f"{format_clock(entry.tick * TICK)}, after {format_clock((entry.tick - cause.tick) * TICK)}"
    return "Never"


def has_sea(frames: Sequence[State]) -> bool:
    return any(map(running_sea, frames))


def least_clearance(frames: Sequence[State]) -> str:
    """In a sea a frame a second would miss the troughs, which the least of each last minute has counted."""
    shoalest = min(frames, key=clearance_for_alarm)
    return f"{clearance_for_alarm(shoalest):.2f} m at {format_clock(shoalest.t_s)}"


def sea_facts(frames: Sequence[State]) -> list[tuple[str, str]]:
    if not has_sea(frames):
        return []
    first = frames[0].sea
    height, time = max((state.sea.felt_m, -state.t_s) for state in frames if state.sea)
    heave, pitch, roll = (max(abs(getattr(s, key)) for s in frames) for key in ("heave_m", "pitch_deg", "roll_deg"))
    return [
        ("Sea at the start", describe_waves(first.asked if first else None)),
        ("Highest sea that she met", f"{height:.1f} m, significant, at {format_clock(-time)}"),
        ("Most heave, pitch and roll", f"{heave:.1f} m, {pitch:.1f}° and {roll:.1f}°"),
    ]
