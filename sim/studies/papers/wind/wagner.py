"""The effective wind force and the resistance that it adds (Wagner 1972, sections 2.3 and 3)."""

import math
from typing import NamedTuple

import numpy as np

from sim.base.errors import InputError, require_range
from sim.base.units import AIR_DENSITY, WATER_DENSITY
from sim.studies.papers.wind.subjects import Subject


class WindCost(NamedTuple):
    """The last four are None where she would drift further than her hull's figures reach."""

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
    """The apparent wind's speed over hers (2.3.1.1), if so light a wind can come from there at all."""
    square = wind_ratio**2 - math.sin(angle) ** 2
    ratio = math.sqrt(square) + math.cos(angle) if square >= 0 else 0.0
    return ratio if ratio > 1e-6 else None


def wind_cost(subject: Subject, apparent_deg: float, wind_ratio: float) -> WindCost:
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
