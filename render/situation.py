"""All that a picture is drawn from."""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass

from sim.base.units import KNOT
from sim.link.messages import Fix
from sim.link.replica import Replica
from sim.readings.published import Entry, State, Status, TugState, VesselState


@dataclass(frozen=True)
class Situation:
    world: Replica
    state: State
    entries: Sequence[Entry] = ()  # in a replay these two run on past the present
    track: Sequence[Fix] = ()
    station_alarms: Sequence[str] = ()  # about this station's own gear, of which the server knows nothing

    @property
    def status(self) -> Status:
        return self.state.status or Status()

    @property
    def attended(self) -> State | VesselState:
        """The ship that the tugs attend."""
        return next((other for other in self.state.vessels if other.vessel == 0), self.state)

    @property
    def tugs_at_call(self) -> tuple[TugState, ...]:
        """Those that this bridge gives orders to."""
        return self.state.tugs if self.state.vessel == 0 else ()

    @property
    def own_tug(self) -> TugState | None:
        """The one that this bridge is aboard, if it is."""
        return next((tug for tug in self.state.tugs if tug.vessel and tug.vessel == self.state.vessel), None)

    @property
    def past_entries(self) -> int:
        """How many have happened."""
        return bisect.bisect_right(self.entries, self.state.tick, key=lambda entry: entry.tick)

    @property
    def speed_kn(self) -> float:
        """Over the ground."""
        return math.hypot(self.state.ground_u_ms, self.state.ground_v_ms) / KNOT

    @property
    def course_deg(self) -> float:
        return (self.state.heading_deg + math.degrees(math.atan2(self.state.ground_v_ms, self.state.ground_u_ms))) % 360
