"""Own ship on the chart: where she has been, where she is, and where she is going."""

import bisect
import math

import numpy as np

from render.chart.frame import Frame, joined
from render.chart.hulls import aboard, closed
from render.situation.situation import Situation
from sim.geo.placing import placed, vector

VECTOR_MINUTES = 3
_PAST_OUTLINES, _OUTLINE_EVERY = 6, 12  # fixes come every five seconds
_MOST_FIXES = 1500


class PastTrack:
    """Its paths are made again only when there is a new fix."""

    def __init__(self) -> None:
        self._made_for: object = None
        self._line = self._outlines = joined([])

    def draw(self, frame: Frame, now: Situation) -> None:
        pen, state, track = frame.pen, now.state, now.track
        count = bisect.bisect_right(track, state.t_s, key=lambda fix: fix[0])
        if (latest := (count, track[count - 1] if count else None)) != self._made_for:
            self._made_for, outline = latest, closed(now.world.ship.outline)
            self._line = np.array([*(fix[1:3] for fix in track[: count : count // _MOST_FIXES + 1]), (0.0, 0.0)])
            earlier = [track[index] for index in range(0, count, _OUTLINE_EVERY)[-_PAST_OUTLINES:]]
            self._outlines = joined([placed(outline, *fix[1:]) for fix in earlier])
        self._line[-1] = state.north_m, state.east_m
        pen.line(self._line, pen.palette.own_ship, 1.3, 0.8, frame=frame.affine)
        pen.line(self._outlines, pen.palette.own_ship, 1, 0.3, frame=frame.affine)


def draw_own_ship(frame: Frame, now: Situation) -> None:
    pen, palette, state, ship = frame.pen, frame.pen.palette, now.state, now.world.ship
    affine, hull = aboard(frame, (state.north_m, state.east_m, state.heading_deg)), closed(ship.outline)
    pen.line([(0, 0), (2 * frame.reach, 0)], palette.ink, 0.8, 0.6, frame=affine)
    pen.fill(hull, palette.own_ship, frame=affine)
    pen.line(hull, palette.ink, 1, frame=affine)
    bridge, half = ship.description.hull.bridge_x_m, ship.description.hull.beam_m / 2
    pen.line([(bridge, -half), (bridge, half)], palette.depths[-1], 2, frame=affine)
    start = frame.at(state.north_m, state.east_m)
    if ship.description.hull.length_m * frame.per_metre < 14:
        pen.circle(*start, 7, palette.ink, 1.5)
    minute = 60 * complex(state.ground_u_ms, state.ground_v_ms) * vector(1.0, state.heading_deg)
    marks = [
        frame.at(state.north_m + count * minute.real, state.east_m + count * minute.imag)
        for count in range(1, VECTOR_MINUTES + 1)
    ]
    if math.dist(start, marks[-1]) > 8:
        pen.arrow(start, marks[-1], palette.vector, 1.6)
        for mark in marks[:-1]:
            pen.disc(*mark, 2.4, palette.vector)
