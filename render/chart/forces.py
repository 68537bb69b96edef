"""For teaching: the forces that the integrator used, as arrows, and the pivot point."""

import math

import numpy as np

from render.chart.frame import Frame
from render.chart.lee import draw_lee
from render.chart.symbols import Labels
from render.situation.situation import Situation
from sim.base.units import DEGREE_PER_MINUTE, GRAVITY, TONNE_FORCE
from sim.geo.placing import placed

_LONGEST = 90.0
_SLOWEST_SWING = 0.3  # °/min; below it the pivot point is anywhere


def draw_forces(frame: Frame, now: Situation, labels: Labels) -> None:
    pen, state, hull = frame.pen, now.state, now.world.ship.model.hull
    palette, usual = pen.palette, 1e-3 * hull.mass * GRAVITY
    colours = {"rudder": palette.port, "propeller": palette.vector, "wind": palette.traffic, "bank": palette.magenta}
    colours |= {"sail": palette.vector, "ship": palette.alarm, "waves": palette.ink}
    # The hull only answers the rest, and the tugs of the ship that they attend have arrows of their own.
    unshown = ("hull", "tug") if now.tugs_at_call else ("hull",)

    def aboard(x: float) -> tuple[float, float]:
        return frame.at(*placed(np.array([x, 0.0]), state.north_m, state.east_m, state.heading_deg).tolist())

    draw_lee(frame, now, labels)
    arrows = [
        ("tow" if name == "tug" else name, x, surge, sway)
        for name, load in state.loads.items()
        if name not in unshown
        for x, surge, sway in _as_arrows(name, load, hull.length)
    ]
    for name, x, surge, sway in arrows:
        if (size := math.hypot(surge, sway)) < 0.02 * usual:
            continue
        way = math.radians(state.heading_deg - frame.up_deg) + math.atan2(sway, surge)
        start, length = aboard(x), min(22 + 38 * math.sqrt(size / usual), _LONGEST)
        end = (start[0] + length * math.sin(way), start[1] - length * math.cos(way))
        pen.arrow(start, end, colours.get(name, palette.predicted), 2.6)
        words, to_right = f"{name} {size / TONNE_FORCE:.{0 if size > 10 * TONNE_FORCE else 1}f} t", end[0] >= start[0]
        labels.put(
            words,
            end[0] + (6 if to_right else -6),
            end[1],
            colours.get(name, palette.predicted),
            "left" if to_right else "right",
            over=True,
        )
    if abs(state.rot_deg_min) > _SLOWEST_SWING:
        pivot = -state.v_ms / (state.rot_deg_min * DEGREE_PER_MINUTE)
        if abs(pivot) < hull.length:
            pen.disc(*aboard(pivot), 6, palette.ink)
            pen.disc(*aboard(pivot), 4, palette.order)


def _as_arrows(name: str, load: tuple[float, float, float], length: float) -> list[tuple[float, float, float]]:
    """One arrow where that gives the moment; else, as for a bank's couple, one at each end."""
    surge, sway, yaw = load
    if name == "propeller":
        return [(-0.48 * length, surge, sway)]
    if abs(yaw) <= 0.55 * length * abs(sway) or abs(yaw) < 0.02 * length * abs(surge):
        return [(max(-length / 2, min(yaw / (sway or math.inf), length / 2)), surge, sway)]
    return [(end * 0.4 * length, surge / 2, sway / 2 + end * yaw / (0.8 * length)) for end in (1, -1)]
