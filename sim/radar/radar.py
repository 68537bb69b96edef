"""One vessel's tracking radar joins the sensor to the tracker, and names the targets from AIS.

It needs no server. Give it her states in order, a second or so apart or closer, and ask for the plot:

    radar = radar_of(world)  # a Replica
    for state in lately:  # the true ones; three minutes of them settle the vectors
        radar.watch(state)
    targets = radar.plot().targets
"""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from sim.base.units import DEGREE, KNOT
from sim.radar.scan import SCAN_S
from sim.radar.sensor import Coast, Sensor, TrueVessel, true_vessels
from sim.radar.targets import RadarPlot
from sim.radar.tracker import RadarTrack, Tracker
from sim.readings.published import State
from sim.setting import Setting
from sim.ship.model import Ship

_LONGEST_GAP_S = 30.0  # between two states, over which tracks are carried on
_AIS_REACH, _AIS_ANGLE, _AIS_VELOCITY = 100.0, 1.5 * DEGREE, 6 * KNOT  # how well a report must agree with a track


class TrackingRadar:
    """This radar watches a vessel's states, and plots the targets that it finds."""

    def __init__(self, coast: Coast, setting: Setting, ships: Sequence[Ship], vessel: int = 0) -> None:
        self._coast, self._setting, self._ships, self._vessel = coast, setting, ships, vessel
        self._tracker = Tracker()
        self.clear()

    def clear(self) -> None:
        """Forget every track. Automatic acquisition stays as it was set."""
        self._sensor = Sensor(self._coast, self._setting.seed, self._vessel)
        self._tracker = Tracker(automatic=self._tracker.automatic)
        self._names: dict[RadarTrack, str] = {}
        self._plot: RadarPlot | None = None
        self._watched_s: float | None = None

    def watch(self, state: State) -> None:
        """Take a state, and scan if it is the first at or after a scan's time. A jump in time clears the tracks."""
        if self._watched_s is not None and not 0 <= state.t_s - self._watched_s <= _LONGEST_GAP_S:
            self.clear()
        before, self._watched_s = self._watched_s, state.t_s
        if before is None or state.t_s // SCAN_S > before // SCAN_S:
            vessels = true_vessels(state, self._setting, self._ships)
            self._tracker.take(self._sensor.scan(state, vessels))
            self._name_tracks(state, [ship for ship in vessels if ship.has_ais])
            self._plot = None

    def plot(self) -> RadarPlot:
        if self._plot is None:
            plot, names = self._tracker.plot(), {track.number: name for track, name in self._names.items()}
            named = (replace(target, name=names.get(target.number, "")) for target in plot.targets)
            self._plot = replace(plot, targets=tuple(named))
        return self._plot

    def acquire(self, range_m: float, bearing_deg: float) -> int:
        """Track the echo at a range and a compass bearing. Return the target's number, or raise NotNow."""
        self._plot = None
        return self._tracker.acquire(range_m, bearing_deg)

    def cancel(self, number: int | None = None) -> None:
        self._plot = None
        self._tracker.cancel(number)

    def set_automatic(self, on: bool) -> None:
        self._plot = None
        self._tracker.set_automatic(on)

    def _name_tracks(self, state: State, reports: Sequence[TrueVessel]) -> None:
        """Give each firm track the name of the AIS report that agrees with it.

        Reports are laid off from where her receiver puts her, so a fault in that or in the gyro parts them from their
        tracks. A ship that lies still is acquired by her report, since her echo alone might be a buoy's.
        """
        tracker, before, self._names = self._tracker, self._names, {}
        tracks = [track for track in tracker.tracks if track.firm]
        if not (tracks and reports):
            return
        here = complex(state.north_m + state.offset_north_m, state.east_m + state.offset_east_m)
        places = np.array([report.place - here for report in reports])
        apart = np.array([[track.place - tracker.here] for track in tracks]) - places
        unlike = np.array([[track.velocity] for track in tracks]) - [report.velocity for report in reports]
        misfits = np.hypot(np.abs(apart) / (_AIS_REACH + _AIS_ANGLE * np.abs(places)), np.abs(unlike) / _AIS_VELOCITY)
        pairs = []
        for row, column in np.argwhere(misfits < 2).tolist():
            held = before.get(tracks[row]) == reports[column].name  # which takes twice the misfit to undo
            pairs.append((misfits[row, column] / (2 if held else 1), row, column))
        taken = set()
        for misfit, row, column in sorted(pairs):
            if misfit < 1 and tracks[row] not in self._names and column not in taken:
                taken.add(column)
                self._names[tracks[row]] = reports[column].name
                if not tracks[row].number:
                    tracker.offer(tracks[row])
