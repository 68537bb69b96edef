"""For teaching: where along her length the wind reaches her, while she has a lee."""

import math

import numpy as np

from render.chart.frame import Frame
from render.chart.symbols import Labels
from render.situation.situation import Situation
from sim.geo.placing import placed

_FULL, _CLEAR = 34.0, 3.0  # the length of the whole wind's arrow, and its distance from her side
_LABEL_OFF = 10.0  # to leeward, since to windward stands what gives the lee
_CLOSEST = 7.0  # between arrows
_SHORTEST_HEAD = 9.0
_WORTH_SHOWING = 0.9  # of the wind's speed


def draw_lee(frame: Frame, now: Situation, labels: Labels) -> None:
    """A row of arrows on her weather side, each as long as its share of a faint one."""
    pen, state, ship = frame.pen, now.state, now.world.ship
    shares, length = state.wind_shares, ship.model.windage.length
    if not shares or min(shares) > _WORTH_SHOWING:
        return
    colour = pen.palette.vector  # the wind's own is that of the traffic, which may be what gives the lee
    whence = state.mean_wind_from_deg
    side = math.copysign(ship.model.hull.beam / 2, math.sin(math.radians(whence - state.heading_deg)))
    way = math.radians(whence - frame.up_deg)
    windward = np.array([math.sin(way), -math.cos(way)])
    count = min(len(shares), max(int(length * frame.per_metre / _CLOSEST), 2))
    for stations in np.array_split(np.arange(len(shares)), count):
        x, share = ((stations.mean() + 0.5) / len(shares) - 0.5) * length, float(np.take(shares, stations).mean())
        place = placed(np.array([x, side]), state.north_m, state.east_m, state.heading_deg).tolist()
        tip = np.array(frame.at(*place)) + _CLEAR * windward
        tail = tip + _FULL * share * windward
        pen.line([tip, tip + _FULL * windward], colour, 1, 0.35)
        if _FULL * share > _SHORTEST_HEAD:
            pen.arrow(tail.tolist(), tip.tolist(), colour, 1.5)
        else:
            pen.line([tail, tip], colour, 1.5)
        if stations[0] == 0 or stations[-1] == len(shares) - 1:
            left, top = (tip - (2 * abs(side) * frame.per_metre + _LABEL_OFF) * windward).tolist()
            labels.put(f"{share:.0%} wind", left, top, colour, "right" if windward[0] > 0 else "left", over=True)
