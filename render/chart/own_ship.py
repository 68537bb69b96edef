"""Own ship on the chart: where she has been, where she is, and where she is going."""

import bisect
import math

import numpy as np

from render.chart.frame import Frame, joined
from render.situation import Situation
from sim.base.placing import placed

VECTOR_MINUTES = 3
_PAST_OUTLINES, _OUTLINE_EVERY = 6, 12  # fixes come every five seconds
_MOST_FIXES = 1500


def draw_past(frame: Frame, now: Situation) -> None:
    pen, state, outline = frame.pen, now.state, now.world.ship.outline
    count = bisect.bisect_right(now.track, state.t_s, key=lambda fix: fix[0])
    fixes = now.track[: count : count // _MOST_FIXES + 1]
    pen.line(
        [*(fix[1:3] for fix in fixes), (state.north_m, state.east_m)],
        pen.palette.own_ship,
        1.3,
        0.8,
        frame=frame.affine,
    )
    closed = np.vstack([outline, outline[:1]])
    earlier = [now.track[index] for index in range(0, count, _OUTLINE_EVERY)[-_PAST_OUTLINES:]]
    pen.line(joined([placed(closed, *fix[1:]) for fix in earlier]), pen.palette.own_ship, 1, 0.3, frame=frame.affine)


def draw_own_ship(frame: Frame, now: Situation) -> None:
    pen, palette, state, ship = frame.pen, frame.pen.palette, now.state, now.world.ship
    place, affine = (state.north_m, state.east_m, state.heading_deg), frame.affine
    pen.line(placed(np.array([[0, 0], [2 * frame.reach, 0]]), *place), palette.ink, 0.8, 0.6, frame=affine)
    hull = placed(ship.outline, *place)
    pen.fill(hull, palette.own_ship, frame=affine)
    pen.line(np.vstack([hull, hull[:1]]), palette.ink, 1, frame=affine)
    bridge, half = ship.description.hull.bridge_x_m, ship.model.hull.beam / 2
    pen.line(placed(np.array([[bridge, -half], [bridge, half]]), *place), palette.depths[-1], 2, frame=affine)
    start = frame.at(*place[:2])
    if ship.model.hull.length * frame.per_metre < 14:
        pen.circle(*start, 7, palette.ink, 1.5)
    minute = placed(np.array([state.ground_u_ms, state.ground_v_ms]) * 60, 0, 0, state.heading_deg)
    marks = [frame.at(*(minute * count + place[:2]).tolist()) for count in range(1, VECTOR_MINUTES + 1)]
    if math.dist(start, marks[-1]) > 8:
        pen.arrow(start, marks[-1], palette.vector, 1.6)
        for mark in marks[:-1]:
            pen.disc(*mark, 2.4, palette.vector)
