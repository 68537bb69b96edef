"""This module holds the state that a picture is drawn from, and limits it to what a pupil may see.

A pupil's bridge shows what his instruments read. The instructor's desk and a replay show the truth.
"""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from controls.deck import own_tug
from render.situation.viewing import Viewing
from sim.base.units import KNOT
from sim.link.messages import TrackFix
from sim.link.replica import Replica
from sim.radar.targets import RadarPlot
from sim.readings import sensed
from sim.readings.published import Entry, State, Status, TugReading, VesselReading

_NO_TARGETS = RadarPlot()


@dataclass(frozen=True)
class Situation:
    """A situation holds all that the displays know of the ships at one moment."""

    world: Replica
    state: State
    entries: Sequence[Entry] = ()  # in a replay these two run on past the present
    track: Sequence[TrackFix] = ()
    station_alarms: Sequence[str] = ()  # about this station's own gear, of which the server knows nothing
    fleet: Sequence[State] = ()  # every vessel's instruments; only the desk asks for them
    sees_all: bool = True  # false on a pupil's bridge, as `as_shown` sets it
    plot: RadarPlot = _NO_TARGETS  # what her radar is tracking

    @property
    def withheld(self) -> tuple[str, ...]:
        """Return the aids that this picture must not show."""
        return () if self.sees_all else self.status.withheld

    @property
    def compass_error_deg(self) -> float:
        """Return the error of this picture's bearings."""
        return 0.0 if self.sees_all else self.state.gyro_error_deg

    @property
    def position_error(self) -> tuple[float, float]:
        """Return the error of this picture's position, north and east."""
        return (0.0, 0.0) if self.sees_all else (self.state.offset_north_m, self.state.offset_east_m)

    @property
    def daylight(self) -> str:
        return self.state.daylight or self.world.setting.weather.daylight

    @property
    def status(self) -> Status:
        return self.state.status or Status()

    @property
    def attended_ship(self) -> State | VesselReading:
        """Return the ship that the tugs attend."""
        return next((other for other in self.state.vessels if other.vessel == 0), self.state)

    @property
    def tugs_at_call(self) -> tuple[TugReading, ...]:
        """Return the tugs that this bridge gives orders to."""
        return self.state.tugs if self.state.vessel == 0 else ()

    @property
    def own_tug(self) -> TugReading | None:
        """Return the tug that this bridge is aboard, if any."""
        return own_tug(self.state)

    @property
    def past_entry_count(self) -> int:
        """Return how many of the entries have happened by now."""
        return bisect.bisect_right(self.entries, self.state.tick, key=lambda entry: entry.tick)

    @property
    def speed_kn(self) -> float:
        """Return her speed over the ground."""
        return math.hypot(self.state.ground_u_ms, self.state.ground_v_ms) / KNOT

    @property
    def course_deg(self) -> float:
        return (self.state.heading_deg + math.degrees(math.atan2(self.state.ground_v_ms, self.state.ground_u_ms))) % 360


def as_shown(now: Situation, viewing: Viewing) -> Situation:
    """Hide the failures that a pupil has not met yet. Her position stays true, as the outlook and the radar need."""
    if not now.sees_all or viewing.view == "desk" or now.status.mode == "replay":
        return now
    entries = [entry for entry in now.entries if not entry.unseen]
    return replace(now, state=sensed.with_known_failures(now.state), entries=entries, sees_all=False)


def by_compass(now: Situation) -> Situation:
    """Return the situation with her headings as her compass reads them."""
    return replace(now, state=sensed.with_gyro_error(now.state)) if now.compass_error_deg else now


def as_charted(now: Situation) -> Situation:
    """Return the situation by her compass and receiver. Her track moves too, so that no jump reveals the error."""
    (north, east), error = now.position_error, now.compass_error_deg
    if not (north or east or error):
        return now
    track = [(time, n + north, e + east, heading + error) for time, n, e, heading in now.track]
    return replace(now, state=sensed.with_position_error(sensed.with_gyro_error(now.state)), track=track)
