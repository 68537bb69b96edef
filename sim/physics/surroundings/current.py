"""The current at each of her sections comes from the harbour's chart, or from a port's flow model."""

import functools
from typing import NamedTuple

import numpy as np

from sim import setting as file
from sim.base.errors import InputError
from sim.base.kernel import Floats, bracket, kernel, mix
from sim.base.kernel_records import frozen_array
from sim.geo.grid import Raster, sample
from sim.harbour.model import HarbourCurrents
from sim.physics.forces.load import Pose, along_ship, on_earth
from sim.physics.state import VesselState
from sim.ship.model import Model
from sim.tides.packing import unpack_currents


class FlowModel(NamedTuple):
    """A flow model is packed in two arrays, since every array of the world adds to the cost of calling the step."""

    axes: Floats  # the norths of the rows, then the easts of the columns, then the times
    rates: Raster  # [time, row, column, north or east]; after the last time comes the model's cover, from 0 to 1


_NO_FLOW = FlowModel(frozen_array(np.zeros(0)), frozen_array(np.zeros((0, 0, 0, 2)), np.float32))


@kernel
def has_flow(flow: FlowModel) -> bool:
    """Return whether there is a flow model."""
    return len(flow.axes) > 0


@kernel
def flow_at(flow: FlowModel, time: float, north: float, east: float) -> tuple[float, float, float]:
    """Return the model's current to the north and the east, and its cover there. Its edges go on for ever."""
    rates = flow.rates
    frames, rows, columns = rates.shape[0] - 1, rates.shape[1], rates.shape[2]
    y, x = bracket(flow.axes[:rows], north), bracket(flow.axes[rows : rows + columns], east)
    frame, late = bracket(flow.axes[rows + columns :], time) if frames > 1 else (0, 0.0)
    before, after = rates[frame], rates[min(frame + 1, frames - 1)]
    return (
        mix(_interpolate(before, y, x, 0), _interpolate(after, y, x, 0), late),
        mix(_interpolate(before, y, x, 1), _interpolate(after, y, x, 1), late),
        _interpolate(rates[frames], y, x, 0),
    )


@kernel
def _interpolate(frame: Raster, y: tuple[int, float], x: tuple[int, float], part: int) -> float:
    (row, northward), (column, eastward) = y, x
    south_side = mix(float(frame[row, column, part]), float(frame[row, column + 1, part]), eastward)
    north_side = mix(float(frame[row + 1, column, part]), float(frame[row + 1, column + 1, part]), eastward)
    return mix(south_side, north_side, northward)


@functools.lru_cache(maxsize=2)
def flow_of(given: file.Currents) -> FlowModel:
    """Return the flow model of a setting's current table."""
    if given.table and not given.packed:
        raise InputError(f"The current table '{given.table}' has not been read. Load the scenario that names it.")
    if not given.packed:
        return _NO_FLOW
    field = unpack_currents(given.packed)
    cover = np.stack([field.cover, field.cover], axis=-1)
    return FlowModel(
        frozen_array(np.concatenate([field.norths, field.easts, field.times])),
        frozen_array(np.concatenate([field.rates, cover[None]]), np.float32),
    )


@kernel
def current_at(
    currents: HarbourCurrents, flow: FlowModel, stream: float, time: float, north: float, east: float
) -> tuple[float, float]:
    """Return the harbour's current, or within a flow model's area the model's, which includes the tidal streams."""
    mesh, rates = currents.mesh, currents.rates
    to_north = sample(mesh, rates[0], north, east) + stream * sample(mesh, rates[2], north, east)
    to_east = sample(mesh, rates[1], north, east) + stream * sample(mesh, rates[3], north, east)
    if not has_flow(flow):
        return to_north, to_east
    model_north, model_east, cover = flow_at(flow, time, north, east)
    return model_north + (1 - cover) * to_north, model_east + (1 - cover) * to_east


@kernel
def survey_current(
    model: Model, currents: HarbourCurrents, flow: FlowModel, live: VesselState, pose: Pose, time: float
) -> None:
    """Split the current into a mean, a turning that acts like a yaw of her own, and what is left at each section."""
    water, strips, eddies = live.water, model.strips, live.eddies
    water.north, water.east = water.uniform_north, water.uniform_east
    if not (currents.present or has_flow(flow)):
        return
    mean = moment = inertia = 0.0
    for index in range(len(strips)):
        north, east = on_earth(pose, strips[index].x, 0.0)
        north, east = current_at(currents, flow, water.stream, time, north, east)
        water.north += north / len(strips)
        water.east += east / len(strips)
        eddies[index] = along_ship(pose, north, east)[1]
        mean += eddies[index] / len(strips)
        moment += eddies[index] * strips[index].x
        inertia += strips[index].x ** 2
    water.turning = moment / inertia
    for index in range(len(strips)):
        eddies[index] -= mean + water.turning * strips[index].x
