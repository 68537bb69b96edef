"""The extrapolated resistance can be written into a copy of the ship's file."""

from pathlib import Path

import numpy as np
import tomlkit

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.base.units import KNOT
from sim.files.document import Document
from sim.files.output import write_text
from sim.ship.build import build_ship


def write_curve(path: Path, ship: Document, speed: Floats, resistance: Floats) -> None:
    """Write her file with this resistance curve in it. Repeated runs are averaged.

    Her service rpm is left out, since the curve would otherwise be scaled to suit it.
    """
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: is not the name of a ship file. End it in .toml.")
    knots, run = np.unique((speed / KNOT).round(2), return_inverse=True)
    if not 2 <= len(knots) <= 500:
        raise InputError(f"--curve: a curve needs from 2 to 500 speeds, and the test has {len(knots)}. Give that many.")
    means = np.bincount(run, resistance) / np.bincount(run) / 1000
    data = {key.lower(): value for key, value in ship.data.items()}
    data["service"] = {key: value for key, value in data["service"].items() if key.lower() != "rpm"}
    data["resistance"] = {"speed_kn": knots.tolist(), "kilonewtons": [float(f"{mean:.5g}") for mean in means]}
    build_ship(Document(data, f"{ship.origin} with this curve"))
    comment = "# The resistance is extrapolated from a model test, and has no air in it.\n"
    write_text(path, comment + tomlkit.dumps(data))
