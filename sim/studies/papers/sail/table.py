"""The sail study's rows, and its polar diagram."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from sim.base.units import KNOT
from sim.ship.model import Ship
from sim.studies.papers.sail.polar import Polar, made_good, wind_at_sails

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def sail_row(ship: Ship, force: int, polar: Polar, course_deg: float) -> dict[str, float | None]:
    steady = polar.get(course_deg)
    angles = {
        f"{key}_deg": round(math.degrees(getattr(steady, key)), 4) + 0 if steady else None
        for key in ("drift", "rudder", "heel")
    }
    return {
        "beaufort": force,
        "wind_kn": wind_at_sails(ship, force) / KNOT,
        "course_deg": course_deg,
        "speed_kn": steady.speed / KNOT if steady else None,
        **angles,
        "sail_percent": 100 * steady.spread if steady else None,
        "made_good_kn": made_good(polar, course_deg) / KNOT,
    }


def polar_plot(name: str, polars: Mapping[int, Polar]) -> "Figure":
    from sim.files.pages.plots import new_figure

    figure, marks = new_figure(8, 7), np.arange(0, 181, 2.5)
    axes = figure.add_subplot(projection="polar")
    for force, polar in polars.items():
        speeds = [steady.speed / KNOT if steady else math.nan for steady in polar.values()]
        (line,) = axes.plot(np.radians(list(polar)), speeds, label=f"Force {force}")
        axes.plot(-np.radians(marks), [made_good(polar, mark) / KNOT for mark in marks], "--", color=line.get_color())
    axes.set(theta_zero_location="N", theta_direction=-1, rlabel_position=0)
    axes.set_xticks(np.radians(range(0, 360, 30)), [f"{min(a, 360 - a)}°" for a in range(0, 360, 30)])
    axes.set_ylim(bottom=0)
    figure.suptitle(f"{name}: knots by course to the true wind", fontweight="bold")
    figure.supxlabel("Left: made good, with tacking. Right: through the water. From estimated inputs.", fontsize=9)
    figure.legend(loc="outside right center")
    return figure
