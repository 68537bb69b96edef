"""Simulated time against the wall clock."""

from sim.base.units import TICKS_PER_SECOND

LONGEST_STALL = 2.0  # seconds; after a longer one, such as a laptop's sleep, she does not leap ahead


class Clock:
    """Counts from the last change of rate rather than from the last beat, so that lateness never adds up."""

    def __init__(self, now: float, tick: int, *, paused: bool = False) -> None:
        self.rate, self.paused = 1.0, paused
        self.restart(now, tick)

    def restart(self, now: float, tick: int) -> None:
        self._since, self._first_tick = now, tick

    def ticks_due(self, now: float, tick: int) -> int:
        if self.paused:
            return 0
        due = self._first_tick + round((now - self._since) * self.rate * TICKS_PER_SECOND) - tick
        if due > LONGEST_STALL * self.rate * TICKS_PER_SECOND + 1:
            self.restart(now, tick)
            return 0
        return max(due, 0)
