"""This module draws what is around her on the chart: currents, lines, anchors and markers."""

import math

import numpy as np

from render.chart.frame import ChartFrame, join_paths
from render.chart.labels import ChartLabels
from render.chart.vessels import STRAINED, ship_point
from render.drawing.pen import polar
from render.situation.situation import Situation
from sim.base.units import KNOT
from sim.harbour.bathymetry.bottom import land_of
from sim.physics.surroundings.current import current_at, flow_of, has_flow

_ANCHOR = join_paths([((0, -7), (0, 6)), ((-6, 1), (-4, 5), (0, 6), (4, 5), (6, 1)), ((-3, -4), (3, -4))])
_ARROW_GAP = 130


def draw_currents(frame: ChartFrame, now: Situation) -> None:
    waters, state, flow = now.world.harbour.waters, now.state, flow_of(now.world.setting.currents)
    is_running = waters.currents.present and (state.stream or state.current_kn)
    if not (state.uniform_current_kn or is_running or has_flow(flow)):
        return
    way = math.radians(state.uniform_current_to_deg)
    uniform = np.array([math.cos(way), math.sin(way)]) * state.uniform_current_kn * KNOT
    for north, east, x, y in frame.lattice(_ARROW_GAP, offset=0.25):
        rate = (uniform + current_at(waters.currents, flow, state.stream, state.t_s, north, east)) / KNOT
        if (knots := math.hypot(*rate)) >= 0.15 and land_of(waters.bottom, north, east) == 0:
            heading, half = math.degrees(math.atan2(rate[1], rate[0])) - frame.up_deg, min(7 + 9 * knots, 30)
            frame.pen.arrow(polar(x, y, -half, heading), polar(x, y, half, heading), frame.pen.palette.faint, 1.2)


def draw_lines_and_anchors(frame: ChartFrame, now: Situation) -> None:
    pen, palette, state, tackle = frame.pen, frame.pen.palette, now.state, now.world.ship.model.tackle

    for line in state.lines:
        colour, ashore = palette.alarm if line.strain > STRAINED else palette.ink, frame.at(line.north_m, line.east_m)
        fairlead = ship_point(frame, state, line.x_m, line.y_m)
        pen.line([fairlead, ashore], colour, 1 + 3 * line.strain, dash=0 if line.load_t else 3)
        pen.disc(*ashore, 2, palette.ink)
    for anchor in state.anchors:
        if anchor.doing == "lost":
            continue
        (x, y), side = frame.at(anchor.north_m, anchor.east_m), -1 if anchor.side == "port" else 1
        colour = palette.alarm if anchor.doing == "dragging" else palette.ink
        pen.line([ship_point(frame, state, tackle.hawse_x, side * tackle.hawse_y), (x, y)], colour, 1.4, dash=3)
        pen.line(np.add(_ANCHOR, (x, y)), colour, 1.6)


def draw_markers(frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
    for entry in now.entries[: now.past_entry_count]:
        if marker := entry.marker:
            x, y = frame.at(marker.north_m, marker.east_m)
            frame.pen.fill([(x, y - 7), (x + 7, y), (x, y + 7), (x - 7, y)], frame.pen.palette.magenta)
            labels.put(marker.label, x + 10, y, frame.pen.palette.magenta, over=True)
