"""Who the pupil is, as a bell book has it."""

from collections.abc import Sequence

from sim.orders.crew.directing import PUPIL
from sim.readings.published import Entry


def pupil_in(entries: Sequence[Entry]) -> str:
    """The name that was given last."""
    return next((entry.text.removeprefix(PUPIL) for entry in reversed(entries) if entry.kind == "pupil"), "")
