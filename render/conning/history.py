"""The conning display remembers her recent motion, to show trends and to hold figures still in a sea."""

from collections import deque

from sim.readings.published import State
from sim.readings.sea import running_sea

TREND_S = 300
_STEP_S, _SWINGS_S = 5, 60
_HOLD_S = 0.5  # a figure that swings with the waves is held for this long, so that it can be read


class MotionHistory:
    """This keeps her clearance, roll and pitch in steps of a few seconds."""

    def __init__(self) -> None:
        self.trend: deque[tuple[float, float]] = deque(maxlen=TREND_S // _STEP_S + 1)  # times and clearances
        self._swings: deque[tuple[float, float]] = deque(maxlen=_SWINGS_S // _STEP_S + 1)  # most roll and pitch
        self._held: State | None = None

    def record(self, state: State) -> None:
        """Add the latest state. A jump in time, as after a rewind, clears the history."""
        if self.trend and not -1 <= state.t_s - self.trend[-1][0] <= TREND_S:
            self.trend.clear()
            self._swings.clear()
        if not self.trend or state.t_s >= self.trend[-1][0] + _STEP_S:
            self.trend.append((state.t_s, state.ukc_m))
            self._swings.append((0.0, 0.0))
        if running_sea(state):  # a sample now and then would miss the troughs
            time, clearance = self.trend[-1]
            self.trend[-1] = time, min(clearance, state.ukc_m)
            roll, pitch = self._swings[-1]
            self._swings[-1] = max(roll, abs(state.roll_deg)), max(pitch, abs(state.pitch_deg))
        if not self._held or not 0 <= state.t_s - self._held.t_s < _HOLD_S:
            self._held = state

    def held_state(self, state: State) -> State:
        """Return the state from which to show the figures that swing with the waves."""
        is_paused = state.status is not None and state.status.paused
        return self._held if self._held and running_sea(state) and not is_paused else state

    @property
    def most_roll_deg(self) -> float:
        """Return her greatest roll to either side in the last minute."""
        return max((roll for roll, _ in self._swings), default=0.0)

    @property
    def most_pitch_deg(self) -> float:
        return max((pitch for _, pitch in self._swings), default=0.0)
