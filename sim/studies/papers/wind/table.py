"""The wind study's rows, and their plot."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from sim.base.errors import require_range
from sim.base.units import KNOT
from sim.studies.papers.wind.subjects import Subject
from sim.studies.papers.wind.wagner import apparent_ratio, wind_cost

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from sim.ship.model import Ship

_WindRow = dict[str, float | None]
_TITLES = {
    "drift_deg": "Drift, degrees", "c_x_effective": "Effective force ahead, coefficient",
    "added_resistance": "Added over water resistance", "speed_loss_kn": "Speed lost, knots",
    "rudder_deg": "Rudder to windward, degrees", "limit_wind_kn": "Strongest wind held, knots",
}  # fmt: skip


def wind_table(subject: Subject, apparent_deg: float | None = None, wind_ratio: float | None = None) -> list[_WindRow]:
    """What is not given runs through Wagner's values."""
    angles = range(0, int(subject.angle_deg[-1]) + 1, 15) if apparent_deg is None else [apparent_deg]
    ratios = (1.0, 2.0, 3.0) if wind_ratio is None else (require_range("--wind-ratio", wind_ratio, 0, 20),)
    cases = [(float(require_range("--apparent-deg", a, 0, subject.angle_deg[-1])), r) for a in angles for r in ratios]
    possible = [(angle, ratio) for angle, ratio in cases if apparent_ratio(math.radians(angle), ratio)]
    costs, ship = [wind_cost(subject, *case) for case in possible or cases], subject.ship
    rows: list[_WindRow] = [{key: value and round(value, 9) + 0 for key, value in c._asdict().items()} for c in costs]
    if ship and len(ship.model.propellers) and ship.can_steer:
        return [
            row | _holding_columns(ship, cost.wind_kn, cost.true_deg) for row, cost in zip(rows, costs, strict=True)
        ]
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
    from sim.files.pages.plots import new_figure

    keys = [key for key in _TITLES if key in rows[0]]
    figure = new_figure(11, 1.2 * len(keys))
    figure.suptitle(name, fontweight="bold")
    for axes, key in zip(figure.subplots(len(keys) // 3, 3).flat, keys, strict=True):
        across = "true" if key == "limit_wind_kn" else "apparent"
        for wind in dict.fromkeys(row["wind_kn"] for row in rows) if across == "apparent" else [0]:
            own = [row for row in rows if across == "true" or row["wind_kn"] == wind]
            own.sort(key=lambda row: row["true_deg"] or 0)
            values = [math.nan if row[key] is None else row[key] for row in own]
            axes.plot([row[f"{across}_deg"] for row in own], values, ".-", label=f"Wind {wind:.0f} kn")
        axes.set(title=_TITLES[key], xlabel=f"{across.capitalize()} wind off the bow, degrees")
    figure.axes[0].legend()
    return figure
