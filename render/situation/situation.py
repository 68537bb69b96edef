"""All that a picture is drawn from."""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass

from sim.base.units import KNOT
from sim.link.messages import Fix
from sim.link.replica import Replica
from sim.radar.targets import Plot
from sim.readings.published import Entry, State, Status, TugState, VesselState

_NO_TARGETS = Plot()


@dataclass(frozen=True)
class Situation:
    world: Replica
    state: State
    entries: Sequence[Entry] = ()  # in a replay these two run on past the present
    track: Sequence[Fix] = ()
    station_alarms: Sequence[str] = ()  # about this station's own gear, of which the server knows nothing
    fleet: Sequence[State] = ()  # every vessel's instruments; only the desk asks for them
    sees_all: bool = True  # false on a pupil's bridge, which `render.pupil` sees to
    plot: Plot = _NO_TARGETS  # what her radar is tracking

    @property
    def withheld(self) -> tuple[str, ...]:
        """The aids that this picture must do without."""
        return () if self.sees_all else self.status.withheld

    @property
    def compass_error_deg(self) -> float:
        """That this picture's bearings have."""
        return 0.0 if self.sees_all else self.state.gyro_error_deg

    @property
    def position_error(self) -> tuple[float, float]:
        """Likewise, north and east."""
        return (0.0, 0.0) if self.sees_all else (self.state.offset_north_m, self.state.offset_east_m)

    @property
    def daylight(self) -> str:
        return self.state.daylight or self.world.setting.weather.daylight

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
