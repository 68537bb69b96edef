"""This module finds the effective wind force, and the resistance that it adds (Wagner 1972, sections 2.3 and 3)."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sim.base.errors import InputError, require_range
from sim.base.units import AIR_DENSITY, KNOT, WATER_DENSITY
from sim.studies.papers.wind.subjects import Subject

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from sim.ship.model import Ship

_WindRow = dict[str, float | None]
_TITLES = {
    "drift_deg": "Drift, degrees", "c_x_effective": "Effective force ahead, coefficient",
    "added_resistance": "Added over water resistance", "speed_loss_kn": "Speed lost, knots",
    "rudder_deg": "Rudder to windward, degrees", "limit_wind_kn": "Strongest wind held, knots",
}  # fmt: skip


class WindCost(NamedTuple):
    """This is what one wind does to her. The last four fields are None if she drifts beyond her hull's figures."""

    apparent_deg: float
    wind_ratio: float  # the true wind's speed over hers
    true_deg: float
    wind_kn: float
    c_x: float
    direct_resistance: float  # over her resistance in the water
    drift_deg: float | None = None
    c_x_effective: float | None = None  # along her keel (2.3.2)
    c_x_track: float | None = None  # along her track (2.3.1)
    added_resistance: float | None = None


def apparent_ratio(angle: float, wind_ratio: float) -> float | None:
    """Return the apparent wind's speed over hers (2.3.1.1), or None if so light a wind cannot come from that angle."""
    square = wind_ratio**2 - math.sin(angle) ** 2
    ratio = math.sqrt(square) + math.cos(angle) if square >= 0 else 0.0
    return ratio if ratio > 1e-6 else None


def wind_cost(subject: Subject, apparent_deg: float, wind_ratio: float) -> WindCost:
    """Return her drift and added resistance, for an apparent wind angle and a ratio of true wind to her speed."""
    angle = math.radians(require_range("--apparent-deg", apparent_deg, 0, subject.angle_deg[-1]))
    ratio = apparent_ratio(angle, require_range("--wind-ratio", wind_ratio, 0, 20))
    if ratio is None:
        raise InputError(
            f"--wind-ratio: a wind of {wind_ratio:g} times her speed is never felt {apparent_deg:g}° off the bow. "
            "Give a stronger wind or a smaller angle."
        )
    c_x, c_y = (float(np.interp(apparent_deg, subject.angle_deg, curve)) for curve in (subject.c_x, subject.c_y))
    to_hull = AIR_DENSITY / WATER_DENSITY * subject.area_ratio * ratio**2
    true_deg = math.degrees(math.atan2(ratio * math.sin(angle), ratio * math.cos(angle) - 1))
    direct = WindCost(
        apparent_deg, wind_ratio, true_deg, wind_ratio * subject.speed_kn, c_x, -c_x * to_hull / subject.c_resistance
    )
    if c_y * to_hull > subject.c_side[-1]:
        return direct
    drift_deg = float(np.interp(c_y * to_hull, subject.c_side, subject.drift_deg))
    glide, drift = float(np.interp(drift_deg, subject.drift_deg, subject.surge_glide)), math.radians(drift_deg)
    effective = c_x + glide * c_y
    return direct._replace(
        drift_deg=drift_deg,
        c_x_effective=effective,
        c_x_track=c_x * (1 + (drift - glide) * drift) + glide * c_y,
        added_resistance=-effective * to_hull / subject.c_resistance,
    )


def wind_table(subject: Subject, apparent_deg: float | None = None, wind_ratio: float | None = None) -> list[_WindRow]:
    """Return a row for each angle and wind ratio. One that is not given runs through Wagner's values."""
    angles = range(0, int(subject.angle_deg[-1]) + 1, 15) if apparent_deg is None else [apparent_deg]
    ratios = (1.0, 2.0, 3.0) if wind_ratio is None else (require_range("--wind-ratio", wind_ratio, 0, 20),)
    cases = [(float(require_range("--apparent-deg", a, 0, subject.angle_deg[-1])), r) for a in angles for r in ratios]
    possible = [(angle, ratio) for angle, ratio in cases if apparent_ratio(math.radians(angle), ratio)]
    costs, ship = [wind_cost(subject, *case) for case in possible or cases], subject.ship
    # Adding 0 turns -0.0 into 0.0.
    rows: list[_WindRow] = [{key: value and round(value, 9) + 0 for key, value in c._asdict().items()} for c in costs]
    if ship and len(ship.model.propellers) and ship.can_steer:
        for row, cost in zip(rows, costs, strict=True):
            row |= _holding_columns(ship, cost.wind_kn, cost.true_deg)
    return rows


def _holding_columns(ship: "Ship", wind_kn: float, true_deg: float) -> _WindRow:
    from sim.studies.papers.wind.holding import hold_course, limiting_wind_kn

    steady = hold_course(ship, wind_kn, true_deg)
    return {
        "speed_loss_kn": round((ship.model.hull.service_speed - steady.speed) / KNOT, 4) if steady else None,
        "held_drift_deg": round(math.degrees(steady.drift), 4) + 0 if steady else None,
        "rudder_deg": round(math.degrees(steady.rudder), 4) + 0 if steady else None,
        "limit_wind_kn": limiting_wind_kn(ship, true_deg),
    }


def wind_plot(name: str, rows: Sequence[_WindRow]) -> "Figure":
    """Return a figure with the table's main columns against the wind's angle."""
    from sim.files.pages.plots import new_figure

    keys = [key for key in _TITLES if key in rows[0]]
    figure = new_figure(11, 1.2 * len(keys))
    figure.suptitle(name, fontweight="bold")
    for axes, key in zip(figure.subplots(len(keys) // 3, 3).flat, keys, strict=True):
        across = "true" if key == "limit_wind_kn" else "apparent"
        for wind in dict.fromkeys(row["wind_kn"] for row in rows) if across == "apparent" else [0]:
            curve = [row for row in rows if across == "true" or row["wind_kn"] == wind]
            curve.sort(key=lambda row: row["true_deg"] or 0)
            values = [math.nan if row[key] is None else row[key] for row in curve]
            axes.plot([row[f"{across}_deg"] for row in curve], values, ".-", label=f"Wind {wind:.0f} kn")
        axes.set(title=_TITLES[key], xlabel=f"{across.capitalize()} wind off the bow, degrees")
    figure.axes[0].legend()
    return figure
