"""A recording is played from its stored track, so it needs no physics."""

import bisect

from msgspec.structs import replace

from scenarios.recording.lines import CheckpointLine, EntryLine, FrameLine
from scenarios.recording.reader import Recording
from sim.base.errors import NotNow
from sim.base.units import TICK
from sim.geo.route import Route
from sim.link.messages import History, LeadUp, Setup
from sim.readings.interpolation import interpolate_state
from sim.readings.published import State, Status


class Playback:
    """This is a `sim.link.source.Source` that plays a recording, and can seek to any tick."""

    def __init__(self, recording: Recording, tick: int = 0) -> None:
        self.recording = recording
        self._frames = [line for line in recording.lines if isinstance(line, FrameLine)]
        self._checkpoints: list[CheckpointLine] = []
        self._orders: list[list[tuple[int, int, str]]] = []  # tick, vessel and text of those after each checkpoint
        for line in recording.lines:
            if isinstance(line, CheckpointLine):
                self._checkpoints.append(line)
                self._orders.append([])
            elif isinstance(line, EntryLine) and line.said and self._orders:
                self._orders[-1].append((line.entry.tick, line.entry.vessel, line.said))
        self.seek(tick)

    @property
    def finished(self) -> bool:
        return self.tick == self.recording.last_tick

    def seek(self, tick: int) -> None:
        self.tick = min(max(tick, self.recording.frames[0].tick), self.recording.last_tick)

    def advance(self, ticks: int) -> None:
        self.seek(self.tick + ticks)

    @property
    def vessel_count(self) -> int:
        return len(self.recording.header.vessels) or 1 + len(self.recording.frames[0].tugs)

    def find(self, name: str) -> int:
        return self.recording.find(name)

    def tugs_by_hand(self) -> list[int]:
        return []

    def setup(self, vessel: int = 0) -> Setup:
        return replace(self.recording.header.setup, vessel=vessel)

    def state(self, vessel: int = 0) -> State:
        recording = self.recording.seen_from(vessel)
        index = recording.frame_before(self.tick)
        before, after = recording.frames[index], recording.frames[min(index + 1, len(recording.frames) - 1)]
        share = max(self.tick - before.tick, 0) / max(after.tick - before.tick, 1)
        state = interpolate_state(before, after, share, before)
        state.tick, state.t_s = self.tick, self.tick * TICK
        state.status = replace(
            before.status or Status(),
            mode="replay",
            end_s=recording.last_tick * TICK,
            entries=len(recording.entries),
            result=recording.result if self.finished else None,
            warning="",
        )
        return state

    def fleet(self) -> list[State]:
        frame = self._frames[self.recording.frame_before(self.tick)]
        return [frame.state, *frame.others]

    def history(self, first_entry: int, first_fix: int, vessel: int = 0) -> History:
        """Return the whole history, past and to come, for the time line."""
        recording = self.recording.seen_from(vessel)
        return History(recording.entries[first_entry:], recording.track[first_fix:])

    def checkpoint(self) -> None:
        return None

    def lead_up(self) -> LeadUp | None:
        index = bisect.bisect_right(self._checkpoints, self.tick, key=lambda line: line.tick) - 1
        if index < 0:
            return None
        orders = [order for order in self._orders[index] if order[0] <= self.tick]
        return LeadUp(self._checkpoints[index].simulation, orders, self.state())

    def set_route(self, route: Route | None, by: str, vessel: int = 0) -> None:
        raise NotNow("This is a replay. Take over to change her route.")

    def order(self, text: str, by: str, vessel: int = 0) -> str:
        raise NotNow("This is a replay. Take over to give orders.")

    def close(self) -> None:
        """Do nothing, since no file is open."""
