"""A tug of any bollard pull is the fleet's own tug, made larger or smaller by Froude's law."""

import functools
import math
from typing import Any

from sim.base.units import WATER_DENSITY
from sim.files.document import Document, read_toml
from sim.ship.build import build_ship
from sim.ship.description import FLEET
from sim.ship.hydro.thrust_deduction import push_of
from sim.ship.model import Ship

REFERENCE_TUG = "asd-tug"
_RESERVE = 1.04  # over her certified pull, which she must give with some power left to steer by
_SHORTEST = 1.0  # metres, as for any ship
_POWERS_OF_SCALE = {"m": 1.0, "m2": 2.0, "kn": 0.5, "rpm": -0.5, "kw": 3.5}  # by the unit that a key ends in
_SHALLOWEST = 0.6  # of her usual draught


def bollard_pull(ship: Ship) -> float:
    """Return her pull in newtons, with every screw going ahead as fast as its engine can turn it."""
    engine, pull = ship.model.engine, 0.0
    for screw, curves in zip(ship.model.propellers, ship.model.propeller_curves, strict=True):
        thrust, torque = curves[-1, :, curves.shape[-1] // 2]
        force = math.pi / 8 * WATER_DENSITY * (0.7 * math.pi * engine.service_revs * screw.diameter**2) ** 2
        force = min(force, engine.max_torque / (torque * screw.diameter))
        pull += push_of(force * thrust, 0.0, screw.diameter, screw.thrust_deduction)
    return float(pull)


@functools.cache
def _reference_tug() -> Ship:
    return build_ship(read_toml(FLEET.find(REFERENCE_TUG)))


@functools.lru_cache(maxsize=16)
def tug_of(pull: float, deepest: float = math.inf) -> Ship:
    """Return a tug of this pull. She must go where the ship does, so she draws no more than `deepest` if she can."""
    reference = _reference_tug()
    scale = max((_RESERVE * pull / bollard_pull(reference)) ** (1 / 3), 1.001 * _SHORTEST / reference.hull.length)
    data = _scale_values(reference.source, "", scale)
    draught = data["hull"]["draught_m"]
    data["hull"]["draught_m"] = min(max(deepest, _SHALLOWEST * draught), draught)
    return build_ship(Document(data | {"source": "The fleet's tug, scaled to her bollard pull."}, REFERENCE_TUG))


def _scale_values(value: Any, key: str, scale: float) -> Any:
    if isinstance(value, dict):
        return {name: _scale_values(own, name, scale) for name, own in value.items()}
    if isinstance(value, list):
        return [_scale_values(own, key, scale) for own in value]
    power = _POWERS_OF_SCALE.get(key.rpartition("_")[2])
    return value if power is None else value * scale**power
