"""The least water that she has had under her in the last minute, kept as the least of each few seconds."""

from sim.base.kernel import Floats, kernel
from sim.base.units import TICKS_PER_SECOND

SPELL = 3 * TICKS_PER_SECOND
SPELLS = 21  # a whole minute's, and the one that has begun


@kernel
def note_clearance(least: Floats, tick: int, clearance: float, is_afresh: bool) -> None:
    now = tick // SPELL % SPELLS
    for spell in range(0 if is_afresh else now, SPELLS if is_afresh else now + 1):
        least[spell] = clearance if is_afresh or tick % SPELL == 0 else min(least[spell], clearance)
