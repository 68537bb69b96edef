"""The other ships and the tugs on the debrief's charts."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import shapely
from matplotlib.axes import Axes

from scenarios.debrief.chart import View, draw_shapes, write_name
from scenarios.recording.reader import Recording
from sim.base.units import clock
from sim.geo.placing import placed
from sim.orders.crew.vessel import ships_of
from sim.readings.published import State, VesselState

_COLOURS = ("#0f8b8d", "#8c5a2b", "#b5487d", "#6b7f1a")
_FAINT = "40"  # the opacity of a hull, as a colour's last two digits
_MOST_FIXES = 1000


def draw_company(axes: Axes, recording: Recording, frames: Sequence[State], view: View) -> None:
    """Each one's track, with her hull and name where she was last in view."""
    scenario = recording.scenario
    ships = ships_of(scenario.ship, scenario.plan, scenario.others)
    tracks: dict[int, list[tuple[float, VesselState]]] = {}
    for state in (*frames[:: len(frames) // _MOST_FIXES + 1], frames[-1]):
        for other in state.vessels:
            tracks.setdefault(other.vessel, []).append((state.t_s, other))
    any_seen = False
    for (vessel, fixes), colour in zip(tracks.items(), cycle(_COLOURS), strict=False):
        if not (seen := [(time, fix) for time, fix in fixes if view.holds(fix.north_m, fix.east_m)]):
            continue
        any_seen, (time, last) = True, seen[-1]
        north, east = np.array([(fix.north_m, fix.east_m) for _, fix in fixes]).T
        axes.plot(east, north, "-.", color=colour, linewidth=1.1, zorder=4)
        hull = shapely.Polygon(placed(ships[vessel].outline, last.north_m, last.east_m, last.heading_deg))
        draw_shapes(axes, view, [hull], facecolor=colour + _FAINT, edgecolor=colour, zorder=4)
        write_name_inward(axes, view, f"{clock(time)} {last.name}", last.north_m, last.east_m, colour)
    if any_seen:
        axes.plot([], [], "-.", color=_COLOURS[0], label="Other vessels")


def write_name_inward(axes: Axes, view: View, text: str, north: float, east: float, colour: str) -> None:
    """A vessel is often last seen at the edge, so her name goes toward the middle."""
    right, high = east > view.west + view.width / 2, north > view.south + view.height / 2
    offset = (-10 if right else 10, -14 if high else 8)
    write_name(axes, text, north, east, colour, xytext=offset, ha="right" if right else "left")
