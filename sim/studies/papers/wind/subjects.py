"""Wagner's calculation takes a ship's coefficients from his report, or from the simulator's model of her."""

import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sim.base.errors import InputError, suggest
from sim.base.units import AIR_DENSITY, KNOT, WATER_DENSITY
from sim.ship.description import FLEET

if TYPE_CHECKING:
    from sim.ship.model import Ship

Curve = Sequence[float]
_CURVE_POINTS = 49  # points at which a hull's curves are kept


class Subject(NamedTuple):
    """A subject is a ship as the calculation needs her: her coefficients in the air and in the water."""

    name: str
    speed_kn: float
    area_ratio: float  # her side above the water, over length times draught
    c_resistance: float  # running straight, on length times draught
    angle_deg: Curve
    c_x: Curve  # on her side above the water
    c_y: Curve
    drift_deg: Curve
    c_side: Curve  # of her hull, on length times draught
    surge_glide: Curve  # what drift adds to her hull's force ahead, over its side force
    ship: "Ship | None" = None


def wagners_ships() -> dict[str, dict[str, Any]]:
    """Return the figures of the ships in Wagner's report, by name."""
    return tomllib.loads((Path(__file__).parent / "ships.toml").read_text(encoding="utf-8"))


def load_subject(name: str) -> Subject:
    """Return one of Wagner's ships, a built-in ship or a ship file."""
    known = wagners_ships()
    if name.lower() in known:
        return _subject_from_report(known[name.lower()])
    if name.lower() not in FLEET.names() and not Path(name).suffix and Path(name).name == name:
        raise InputError(f"SHIP: '{name}' is no built-in ship. {suggest(name, [*known, *FLEET.names()])}")
    from sim.ship.build import load_ship

    return subject_of(load_ship(name))


def _subject_from_report(data: dict[str, Any]) -> Subject:
    plane, (linear, square) = data["length_m"] * data["draught_m"], data["glide"]
    degrees = np.linspace(0, data["drift_deg"][-1], _CURVE_POINTS)
    drift = np.radians(degrees)
    return Subject(
        data["name"], data["speed_kn"], data["lateral_area_m2"] / plane, data["c_t"] * data["wetted_m2"] / plane,
        data["angle_deg"], data["c_x"], data["c_y"], degrees.tolist(),
        np.interp(degrees, [0, *data["drift_deg"]], [0, *data["c_side"]]).tolist(),
        ((1 - linear) * drift - square * drift**2).tolist(),
    )  # fmt: skip


def subject_of(ship: "Ship") -> Subject:
    """Measure her model's coefficients, as if in a wind tunnel and towed with drift at her service speed."""
    from sim.physics.forces.hull import hull_load
    from sim.physics.forces.load import Motion
    from sim.physics.forces.wind import air_load
    from sim.studies.papers.balance import MOST_DRIFT, ForceBalance

    model, live, speed = ship.model, ForceBalance(ship).live, ship.model.hull.service_speed
    plane, side = model.hull.length * model.hull.draught, model.windage.lateral_area
    degrees, drift = np.arange(181.0), np.linspace(0, MOST_DRIFT, _CURVE_POINTS)
    air = np.array([air_load(model.windage, model.wind_table, np.cos(a), np.sin(a)) for a in np.radians(degrees)])
    water = np.array([hull_load(model, live, Motion(speed * np.cos(b), -speed * np.sin(b), 0.0)) for b in drift])
    air, water = air / (0.5 * AIR_DENSITY * side), water / (0.5 * WATER_DENSITY * plane * speed**2)
    return Subject(
        ship.name, speed / KNOT, side / plane, -float(water[0, 0]), degrees.tolist(), air[:, 0].tolist(),
        np.abs(air[:, 1]).tolist(), np.degrees(drift).tolist(), water[:, 1].tolist(),
        [0.0, *((water[1:, 0] - water[0, 0]) / water[1:, 1]).tolist()], ship,
    )  # fmt: skip
