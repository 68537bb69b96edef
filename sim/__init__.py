"""This package simulates ships and their world. It knows no screen, no key and no exercise.

Begin with `simulation.py`. The public names are listed in docs/library.md, and the rooms in docs/architecture.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sim.base.errors import InputError, OrderRefused
    from sim.harbour.model import load_harbour, open_water
    from sim.setting import OtherShip, Setting, Start, Tug, Weather
    from sim.ship.build import load_ship
    from sim.simulation import Simulation

__all__ = [
    "InputError",
    "OrderRefused",
    "OtherShip",
    "Setting",
    "Simulation",
    "Start",
    "Tug",
    "Weather",
    "load_harbour",
    "load_ship",
    "open_water",
]

_PUBLIC_MODULES = ("base.errors", "setting", "ship.build", "harbour.model", "simulation")


def __getattr__(name: str) -> Any:
    """Import on first use, so that `--help` does not wait for the compiler."""
    if name in __all__:
        for module_name in _PUBLIC_MODULES:
            module = import_module(f"sim.{module_name}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'sim' has no attribute {name!r}")
