"""A model's resistance test is read here from a table, for the ship that the model stands for."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sim.base.errors import InputError, require_range
from sim.base.kernel import Floats
from sim.base.remarks import remark
from sim.base.units import GRAVITY
from sim.files.table import TableRow, format_line_numbers, read_table
from sim.ship.hydro.sections import HullForm

_COLUMNS = {
    "speed_ms": ("v", "vm", "model_speed", "carriage_speed", "velocity"),
    "resistance_n": ("r", "rt", "rtm", "drag", "total_resistance", "model_resistance"),
    "temperature_c": ("temp", "water_temp", "water_temperature", "tank_temp", "tank_temperature", "tw"),
}
LOWEST_REYNOLDS = 1e5  # no turbulent friction line means anything below it


@dataclass(frozen=True)
class Prototype:
    """The prototype is the full-size ship."""

    form: HullForm
    waterline: float
    wetted_surface: float


@dataclass(frozen=True)
class ModelTest:
    """A test holds the model's runs in fresh water, in order of rising speed."""

    origin: str
    ship: Prototype
    scale: float
    speed: Floats
    resistance: Floats
    temperature: Floats

    @property
    def length(self) -> float:
        return self.ship.waterline / self.scale

    @property
    def froude(self) -> Floats:
        return np.asarray(self.speed / np.sqrt(GRAVITY * self.length))

    @property
    def viscosity(self) -> Floats:
        """Return the kinematic viscosity in each run, by the ITTC's parabola for fresh water."""
        above = self.temperature - 12
        return (0.000585 * above**2 - 0.03361 * above + 1.235) * 1e-6

    @property
    def total_coefficient(self) -> Floats:
        density = 1000 - 0.0065 * (self.temperature - 4) ** 2  # within 0.1 % from 0 to 35 °C
        return self.resistance / (0.5 * density * self.speed**2 * self.ship.wetted_surface / self.scale**2)


def read_model_test(path: Path, ship: Prototype, scale: float, temperature: float = 15.0) -> ModelTest:
    """Read a test from a table, and check it against the scale. `temperature` is for the rows that give none."""
    require_range("--scale", scale, 1, 500)
    require_range("--temperature-c", temperature, 0, 35)
    rows = read_table(path, _COLUMNS, (("speed_ms",), ("resistance_n",)))
    if unmeasured := [row.line for row in rows if not row.text("temperature_c")]:
        remark(f"{path}, {format_line_numbers(unmeasured)}: no temperature is given, so it is {temperature:g} °C.")
    speed, resistance, temperatures = np.array([_read_run(row, temperature) for row in rows]).T
    order = np.argsort(speed, kind="stable")
    test = ModelTest(str(path), ship, scale, speed[order], resistance[order], temperatures[order])
    reynolds = test.speed * test.length / test.viscosity
    if reynolds.min() < LOWEST_REYNOLDS:
        raise rows[order[reynolds.argmin()]].error(
            "speed_ms", "is too slow for turbulent flow on this model. Check --scale, or delete the row."
        )
    if not 1e-3 < (usual := float(np.median(test.total_coefficient))) < 0.1:
        raise InputError(
            f"{path}: gives a resistance coefficient of {usual:.2g}, where a model has about 0.004. "
            "Check --scale, and that the file has the model's speeds in m/s and resistances in newtons."
        )
    return test


def _read_run(row: TableRow, temperature: float) -> tuple[float, float, float]:
    speed, resistance = row.number("speed_ms", 0.01, 30), row.number("resistance_n", 1e-4, 1e7)
    return speed, resistance, row.number("temperature_c", 0, 35, temperature)
