"""This module draws, for teaching, the forces that the integrator used, the pivot point, and her lee."""

import math

import numpy as np

from render.chart.frame import ChartFrame
from render.chart.labels import ChartLabels
from render.chart.vessels import ship_point
from render.situation.situation import Situation
from sim.base.units import DEGREE_PER_MINUTE, GRAVITY, TONNE_FORCE

_FULL_WIND_ARROW, _ARROW_CLEARANCE = 34.0, 3.0  # the length of the whole wind's arrow, and its distance from her side
_LABEL_OFFSET = 10.0  # to leeward, since to windward stands what gives the lee
_LEAST_ARROW_GAP = 7.0  # between arrows
_SHORTEST_HEAD = 9.0
_LEE_THRESHOLD = 0.9  # of the wind's speed
_LONGEST_ARROW = 90.0
_SLOWEST_SWING = 0.3  # °/min; below it the pivot point is anywhere


def draw_forces(frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
    pen, state, hull = frame.pen, now.state, now.world.ship.model.hull
    palette, usual = pen.palette, 1e-3 * hull.mass * GRAVITY
    colours = {"rudder": palette.port, "propeller": palette.vector, "wind": palette.traffic, "bank": palette.magenta}
    colours |= {"sail": palette.vector, "ship": palette.alarm, "waves": palette.ink}
    # The hull's force only reacts to the others, and attending tugs have arrows of their own.
    unshown = ("hull", "tug") if now.tugs_at_call else ("hull",)

    draw_lee(frame, now, labels)
    arrows = [
        ("tow" if name == "tug" else name, x, surge, sway)
        for name, load in state.loads.items()
        if name not in unshown
        for x, surge, sway in _load_as_arrows(name, load, hull.length)
    ]
    for name, x, surge, sway in arrows:
        if (size := math.hypot(surge, sway)) < 0.02 * usual:
            continue
        way = math.radians(state.heading_deg - frame.up_deg) + math.atan2(sway, surge)
        start, length = ship_point(frame, state, x), min(22 + 38 * math.sqrt(size / usual), _LONGEST_ARROW)
        end = (start[0] + length * math.sin(way), start[1] - length * math.cos(way))
        colour, decimals = colours.get(name, palette.predicted), 0 if size > 10 * TONNE_FORCE else 1
        pen.arrow(start, end, colour, 2.6)
        gap, align = (6, "left") if end[0] >= start[0] else (-6, "right")
        labels.put(f"{name} {size / TONNE_FORCE:.{decimals}f} t", end[0] + gap, end[1], colour, align, over=True)
    if abs(state.rot_deg_min) > _SLOWEST_SWING:
        pivot = -state.v_ms / (state.rot_deg_min * DEGREE_PER_MINUTE)
        if abs(pivot) < hull.length:
            pen.disc(*ship_point(frame, state, pivot), 6, palette.ink)
            pen.disc(*ship_point(frame, state, pivot), 4, palette.order)


def _load_as_arrows(name: str, load: tuple[float, float, float], length: float) -> list[tuple[float, float, float]]:
    """Return x, surge and sway of one arrow that gives a load's moment, or of one at each end for a couple."""
    surge, sway, yaw = load
    if name == "propeller":
        return [(-0.48 * length, surge, sway)]
    if abs(yaw) <= 0.55 * length * abs(sway) or abs(yaw) < 0.02 * length * abs(surge):
        return [(max(-length / 2, min(yaw / (sway or math.inf), length / 2)), surge, sway)]
    return [(end * 0.4 * length, surge / 2, sway / 2 + end * yaw / (0.8 * length)) for end in (1, -1)]


def draw_lee(frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
    """Draw where the wind reaches her while she has a lee, as arrows that fill their share of a faint line."""
    pen, state, ship = frame.pen, now.state, now.world.ship
    shares, length = state.wind_shares, ship.model.windage.length
    if not shares or min(shares) > _LEE_THRESHOLD:
        return
    colour = pen.palette.vector  # the wind's own is that of the traffic, which may be what gives the lee
    whence = state.mean_wind_from_deg
    side = math.copysign(ship.model.hull.beam / 2, math.sin(math.radians(whence - state.heading_deg)))
    way = math.radians(whence - frame.up_deg)
    windward = np.array([math.sin(way), -math.cos(way)])
    count = min(len(shares), max(int(length * frame.per_metre / _LEAST_ARROW_GAP), 2))
    for stations in np.array_split(np.arange(len(shares)), count):
        x, share = ((stations.mean() + 0.5) / len(shares) - 0.5) * length, float(np.take(shares, stations).mean())
        tip = np.array(ship_point(frame, state, x, side)) + _ARROW_CLEARANCE * windward
        tail = tip + _FULL_WIND_ARROW * share * windward
        pen.line([tip, tip + _FULL_WIND_ARROW * windward], colour, 1, 0.35)
        if _FULL_WIND_ARROW * share > _SHORTEST_HEAD:
            pen.arrow(tail.tolist(), tip.tolist(), colour, 1.5)
        else:
            pen.line([tail, tip], colour, 1.5)
        if stations[0] == 0 or stations[-1] == len(shares) - 1:
            left, top = (tip - (2 * abs(side) * frame.per_metre + _LABEL_OFFSET) * windward).tolist()
            labels.put(f"{share:.0%} wind", left, top, colour, "right" if windward[0] > 0 else "left", over=True)
