"""The live state as plain data, and back."""

from typing import Any

import numpy as np

from sim.base.kernel_records import Record, assign, values_of
from sim.physics.state import Live


def dump(live: Live) -> dict[str, Any]:
    """The state as plain data that JSON carries without loss."""

    def plain(part: Any) -> Any:
        if isinstance(part, Record):
            return values_of(part)
        return [values_of(row) for row in part] if part.dtype.names else part.tolist()

    parts = live._asdict()
    waves = parts.pop("waves").tolist() if live.sea.is_up else []  # there are many, so they go without their names
    return {name: plain(part) for name, part in parts.items() if name != "waves"} | {"waves": list(map(list, waves))}


def load(live: Live, saved: dict[str, Any]) -> None:
    """Put saved values back, in place. What an older version did not save keeps its default."""
    if "sea" not in saved:
        assign(live.sea, {})
        live.lees[:], live.least_clearances[:] = 1.0, saved.get("water", {}).get("clearance", 0.0)
    for name, part in live._asdict().items():
        if name not in saved:
            continue
        if isinstance(part, Record):
            assign(part, saved[name])
        elif name == "waves":
            part[...] = np.array([tuple(row) for row in saved[name]], part.dtype) if saved[name] else 0
        elif part.dtype.names:
            for row, values in zip(part, saved[name], strict=True):
                assign(row, values)
        elif part is live.loads:  # forces are only ever appended
            rows = saved[name][: len(part)]
            part[: len(rows)], part[len(rows) :] = rows, 0.0
        elif np.shape(saved[name]) == part.shape:
            part[...] = saved[name]
