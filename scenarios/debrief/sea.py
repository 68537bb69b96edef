"""What the debrief says of the sea, and of her clearance in it."""

from collections.abc import Sequence

from sim.base.units import clock
from sim.orders.sea_words import waves_in_words
from sim.readings.in_a_sea import clearance_to_heed, running_sea
from sim.readings.published import State


def has_sea(frames: Sequence[State]) -> bool:
    return any(map(running_sea, frames))


def least_clearance(frames: Sequence[State]) -> str:
    """In a sea a frame a second would miss the troughs, which the least of each last minute has counted."""
    shoalest = min(frames, key=clearance_to_heed)
    return f"{clearance_to_heed(shoalest):.2f} m at {clock(shoalest.t_s)}"


def sea_facts(frames: Sequence[State]) -> list[tuple[str, str]]:
    if not has_sea(frames):
        return []
    first = frames[0].sea
    height, time = max((state.sea.felt_m, -state.t_s) for state in frames if state.sea)
    heave, pitch, roll = (max(abs(getattr(s, key)) for s in frames) for key in ("heave_m", "pitch_deg", "roll_deg"))
    return [
        ("Sea at the start", waves_in_words(first.asked if first else None)),
        ("Highest sea that she met", f"{height:.1f} m, significant, at {clock(-time)}"),
        ("Most heave, pitch and roll", f"{heave:.1f} m, {pitch:.1f}° and {roll:.1f}°"),
    ]
