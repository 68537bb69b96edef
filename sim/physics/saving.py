"""This module turns a vessel's state into plain data for a checkpoint, and back."""

from typing import Any

import numpy as np

from sim.base.kernel_records import Record, assign_fields, values_of
from sim.physics.state import VesselState

# Recordings keep these parts and fields under the keys that they had when they were first saved.
_KEYS = {
    "rudders": "blades", "thrusters": "tunnels", "sails": "canvas", "contacts": "touches", "rng": "dice",
    "thrust_share": "kept", "undetected": "unmet", "blackout_for": "dark_for", "mean_heading": "lie",
}  # fmt: skip
_NAMES = {key: name for name, key in _KEYS.items()}


def _renamed(values: dict[str, Any], names: dict[str, str]) -> dict[str, Any]:
    return {names.get(name, name): value for name, value in values.items()}


def dump_state(live: VesselState) -> dict[str, Any]:
    """Return the state as plain data that JSON carries without loss."""

    def plain(part: Any) -> Any:
        if isinstance(part, Record):
            return _renamed(values_of(part), _KEYS)
        return [_renamed(values_of(row), _KEYS) for row in part] if part.dtype.names else part.tolist()

    parts = live._asdict()
    waves = parts.pop("waves").tolist() if live.sea.is_up else []  # there are many, so they go without their names
    saved = {name: plain(part) for name, part in parts.items() if name != "waves"}
    return _renamed(saved, _KEYS) | {"waves": list(map(list, waves))}


def load_state(live: VesselState, saved: dict[str, Any]) -> None:
    """Put saved values back, in place. What an older version did not save keeps its default."""
    saved = _renamed(saved, _NAMES)
    if "sea" not in saved:
        assign_fields(live.sea, {})
        live.lees[:], live.least_clearances[:] = 1.0, saved.get("water", {}).get("clearance", 0.0)
    for name, part in live._asdict().items():
        if name not in saved:
            continue
        if isinstance(part, Record):
            assign_fields(part, _renamed(saved[name], _NAMES))
        elif name == "waves":
            part[...] = np.array([tuple(row) for row in saved[name]], part.dtype) if saved[name] else 0
        elif part.dtype.names:
            for row, values in zip(part, saved[name], strict=True):
                assign_fields(row, _renamed(values, _NAMES))
        elif part is live.loads:  # forces are only ever appended
            rows = saved[name][: len(part)]
            part[: len(rows)], part[len(rows) :] = rows, 0.0
        elif np.shape(saved[name]) == part.shape:
            part[...] = saved[name]
