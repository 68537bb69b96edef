"""Steady motion on the screen, however frames and states fall against each other."""

from sim.base.units import TICK
from sim.readings.blending import blend
from sim.readings.published import State, Status

_CATCH_UP = 3.0  # per second: how fast the picture's clock is drawn toward the server's
_LONGEST_GUESS = 0.15  # seconds of real time that the picture may run ahead or behind


class Smoother:
    """Runs a clock of its own, and places the ship by that along the line through the two latest states."""

    def __init__(self) -> None:
        self._time = 0.0

    def shown(self, previous: State | None, latest: State, elapsed: float) -> State:
        status = latest.status or Status()
        if previous is None or status.paused or status.result:
            self._time = latest.t_s
            return latest
        self._time += elapsed * status.rate
        lead = latest.t_s - self._time
        self._time += lead if abs(lead) > _LONGEST_GUESS * status.rate + TICK else lead * min(_CATCH_UP * elapsed, 1)
        span = latest.t_s - previous.t_s
        if not 0 < span <= status.rate + TICK:
            return latest
        return blend(previous, latest, (self._time - previous.t_s) / span, latest)
