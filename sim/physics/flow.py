"""The current of a port's flow model, at any place and time."""

import functools
from typing import NamedTuple

import numpy as np

from sim import setting as file
from sim.base.errors import InputError
from sim.base.kernel import Floats, bracket, kernel, mix
from sim.base.kernel_records import frozen
from sim.geo.grid import Raster
from sim.tides.packing import current_field


class Flow(NamedTuple):
    """All in two arrays, since every array of the world adds to the cost of calling the step."""

    axes: Floats  # the norths of the rows, then the easts of the columns, then the times
    rates: Raster  # [time, row, column, north or east]; after the last time comes the model's cover, from 0 to 1


_NO_FLOW = Flow(frozen(np.zeros(0)), frozen(np.zeros((0, 0, 0, 2)), np.float32))


@kernel
def has_flow(flow: Flow) -> bool:
    return len(flow.axes) > 0


@kernel
def flow_at(flow: Flow, time: float, north: float, east: float) -> tuple[float, float, float]:
    """The current to the north and to the east, and how far the model holds there. Its edges go on for ever."""
    rates = flow.rates
    frames, rows, columns = rates.shape[0] - 1, rates.shape[1], rates.shape[2]
    y, x = bracket(flow.axes[:rows], north), bracket(flow.axes[rows : rows + columns], east)
    frame, late = bracket(flow.axes[rows + columns :], time) if frames > 1 else (0, 0.0)
    before, after = rates[frame], rates[min(frame + 1, frames - 1)]
    return (
        mix(_between(before, y, x, 0), _between(after, y, x, 0), late),
        mix(_between(before, y, x, 1), _between(after, y, x, 1), late),
        _between(rates[frames], y, x, 0),
    )


@kernel
def _between(frame: Raster, y: tuple[int, float], x: tuple[int, float], part: int) -> float:
    (row, northward), (column, eastward) = y, x
    south_side = mix(float(frame[row, column, part]), float(frame[row, column + 1, part]), eastward)
    north_side = mix(float(frame[row + 1, column, part]), float(frame[row + 1, column + 1, part]), eastward)
    return mix(south_side, north_side, northward)


@functools.lru_cache(maxsize=2)
def flow_of(given: file.Currents) -> Flow:
    if given.table and not given.packed:
        raise InputError(f"The current table '{given.table}' has not been read. Load the scenario that names it.")
    if not given.packed:
        return _NO_FLOW
    field = current_field(given.packed)
    cover = np.stack([field.cover, field.cover], axis=-1)
    return Flow(
        frozen(np.concatenate([field.norths, field.easts, field.times])),
        frozen(np.concatenate([field.rates, cover[None]]), np.float32),
    )
