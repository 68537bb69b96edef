"""The height and period of the sea at one place in a harbour."""

import math

from sim.base.kernel import kernel, kernel_apart
from sim.base.units import GRAVITY
from sim.geo.grid import sample
from sim.harbour.exposure import CLEAR, FETCH, SILL, Exposure
from sim.physics.sea.dispersion import group_speed
from sim.physics.sea.seaway import Offing

BREAKING = 0.55  # the greatest significant height, over the depth (Nelson 1994)
LEAST_DEPTH = 0.5
_SHORTEST_PERIOD, _LIGHTEST_WIND = 1.0, 0.1


@kernel_apart
def sea_at(
    offing: Offing, exposure: Exposure, north: float, east: float, depth: float, tide: float, wind: float
) -> tuple[float, float]:
    """Its significant height and its peak period. `depth` counts the tide."""
    mesh, layers, depth = exposure.mesh, exposure.layers, max(depth, LEAST_DEPTH)
    if offing.by_wind:
        return raised_by_wind(wind, sample(mesh, layers[FETCH], north, east), depth)
    frequency = math.tau / offing.period
    shoaling = math.sqrt(group_speed(frequency, max(offing.depth + tide, LEAST_DEPTH)) / group_speed(frequency, depth))
    unbroken = BREAKING * max(sample(mesh, layers[SILL], north, east) + tide, 0.0)
    clear = sample(mesh, layers[CLEAR], north, east)
    return min(offing.height * shoaling, unbroken) * math.sqrt(clear), offing.period


@kernel
def raised_by_wind(wind: float, fetch: float, depth: float) -> tuple[float, float]:
    """Young and Verhagen 1996."""
    scale = max(wind, _LIGHTEST_WIND) ** 2 / GRAVITY
    far, deep = fetch / scale, depth / scale
    by_depth = math.tanh(0.493 * deep**0.75)
    height = 4 * scale * math.sqrt(0.00364 * (by_depth * math.tanh(0.00313 * far**0.57 / by_depth)) ** 1.74)
    by_depth = math.tanh(0.331 * deep**1.01)
    period = wind / GRAVITY * (by_depth * math.tanh(0.0005215 * far**0.73 / by_depth)) ** 0.37 / 0.133
    return height, max(period, _SHORTEST_PERIOD)
