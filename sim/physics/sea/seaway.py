"""The seaway is the constant part of a sea: what was asked for, how high it is at each place, and the hulls in it."""

import functools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sim.base.kernel import Floats, kernel, kernel_noinline
from sim.base.kernel_records import Record, blank_record, frozen_array, record_array
from sim.base.units import DEGREE, GRAVITY
from sim.geo.grid import SquareMesh, sample
from sim.harbour.model import Harbour
from sim.harbour.shelter import CLEAR, FETCH, SILL, Exposure, exposure_of
from sim.physics.sea.spectrum import Component, components_of, group_speed
from sim.setting import Setting, Waves
from sim.ship.hydro.radiation import outlines_of, radiation_table
from sim.ship.hydro.sections import STRIPS
from sim.ship.model import Ship

REFLECTION_STEP = 0.02  # of the wavenumber times the draught
_WHOLLY_REFLECTED = 3.0
_SLOPE_AT_WATERLINE, _SLOPE_BY_HEIGHT, _LEAST_SLOPE = 0.73, 0.6, 0.3  # the effective wave slope of IMO A.562
_SHORTEST_END = 0.05  # of her length
BREAKING = 0.55  # the greatest significant height, over the depth (Nelson 1994)
LEAST_DEPTH = 0.5
_SHORTEST_PERIOD, _LIGHTEST_WIND = 1.0, 0.1


class Offing(Record):
    """The offing is the sea outside the harbour."""

    has_sea: bool
    by_wind: bool  # its height and period come from the wind and the fetch
    height: float
    period: float
    direction: float  # that it comes from
    depth: float  # below chart datum, where it has that height


class WaveHull(Record):
    """This holds the figures of one hull that the waves' mean force needs."""

    entrance: float  # the lengths of the tapers of a six-sided waterline with her area
    run: float
    gyradius: float  # in pitch, over her length


class WaveSection(Record):
    x: float
    breadth: float
    draught: float  # the mean, across its breadth
    unevenness: float  # the variance of that
    righting: float  # its share of her stiffness in roll, which is negative at fine ends


class Seaway(NamedTuple):
    """This holds the sea's constant tables, which are empty if there is no sea."""

    offing: Offing
    exposure: Exposure
    components: Sequence[Component]
    reflection: Floats  # the share of a wave's energy that a wall of some draught sends back
    hulls: Sequence[WaveHull]
    sections: Any  # [vessel, strip]
    radiation: Any  # [vessel], and then as `radiation_table` gives it


CALM = Seaway(
    blank_record(Offing),
    Exposure(SquareMesh(north=0, east=0, cell=1), frozen_array(np.zeros((0, 0, 0)), np.float32)),
    record_array(Component, frozen=True),
    frozen_array([]),
    record_array(WaveHull, frozen=True),
    frozen_array(np.zeros((0, STRIPS), WaveSection.layout), WaveSection.layout),
    frozen_array(np.zeros((0, 0, 0, 0, 0)), np.complex128),
)


def seaway_of(ships: Sequence[Ship], harbour: Harbour, setting: Setting, waves: Waves | None) -> Seaway:
    """Build the seaway for these ships and waves."""
    if waves is None:
        return CALM
    offing, exposure = offing_of(harbour, setting, waves)
    return Seaway(
        offing,
        exposure,
        components_of(setting.seed, setting.weather.wave_gamma, setting.weather.wave_spreading),
        reflection_table(),
        record_array(WaveHull, map(_build_wave_hull, ships), frozen=True),
        frozen_array([_build_sections(ship) for ship in ships], WaveSection.layout),
        frozen_array([_build_radiation(ship) for ship in ships], np.complex128),
    )


def offing_of(harbour: Harbour, setting: Setting, waves: Waves) -> tuple[Offing, Exposure]:
    """Return the sea outside the harbour, and how each place in the harbour is exposed to it."""
    exposure, depth = exposure_of(harbour, round(waves.from_deg) % 360, 1000 * setting.weather.fetch_km)
    offing = Offing(
        has_sea=True, by_wind=waves.by_wind, height=waves.height_m, period=waves.period_s,
        direction=waves.from_deg * DEGREE, depth=depth,
    )  # fmt: skip
    return offing, exposure


@kernel_noinline
def sea_at(
    offing: Offing, exposure: Exposure, north: float, east: float, depth: float, tide: float, wind: float
) -> tuple[float, float]:
    """Return the sea's significant height and peak period at a place. `depth` counts the tide."""
    mesh, layers, depth = exposure.mesh, exposure.layers, max(depth, LEAST_DEPTH)
    if offing.by_wind:
        return wind_sea(wind, sample(mesh, layers[FETCH], north, east), depth)
    frequency = math.tau / offing.period
    shoaling = math.sqrt(group_speed(frequency, max(offing.depth + tide, LEAST_DEPTH)) / group_speed(frequency, depth))
    unbroken = BREAKING * max(sample(mesh, layers[SILL], north, east) + tide, 0.0)
    clear = sample(mesh, layers[CLEAR], north, east)
    return min(offing.height * shoaling, unbroken) * math.sqrt(clear), offing.period


@kernel
def wind_sea(wind: float, fetch: float, depth: float) -> tuple[float, float]:
    """Return the height and period of the sea that a wind raises over a fetch (Young and Verhagen 1996)."""
    scale = max(wind, _LIGHTEST_WIND) ** 2 / GRAVITY
    far, deep = fetch / scale, depth / scale
    by_depth = math.tanh(0.493 * deep**0.75)
    height = 4 * scale * math.sqrt(0.00364 * (by_depth * math.tanh(0.00313 * far**0.57 / by_depth)) ** 1.74)
    by_depth = math.tanh(0.331 * deep**1.01)
    period = wind / GRAVITY * (by_depth * math.tanh(0.0005215 * far**0.73 / by_depth)) ** 0.37 / 0.133
    return height, max(period, _SHORTEST_PERIOD)


@functools.cache
def reflection_table() -> Floats:
    """Return the share of a wave's energy that a thin wall in deep water reflects (Ursell 1947)."""
    from scipy import special

    reach = np.arange(0, _WHOLLY_REFLECTED, REFLECTION_STEP)
    back = (math.pi * special.i1(reach)) ** 2
    return frozen_array(back / (back + special.k1(reach) ** 2))


def _build_wave_hull(ship: Ship) -> WaveHull:
    hull, sections = ship.hull, ship.sections
    lacking = 2 * (1 - sections.breadth / sections.breadth.max()) * sections.spacing
    entrance, run = (
        np.clip(lacking[end].sum(), _SHORTEST_END * hull.length, hull.length / 2)
        for end in (sections.x > 0, sections.x < 0)
    )
    return WaveHull(entrance=entrance, run=run, gyradius=ship.description.hull.gyradius_ratio)


def _build_sections(ship: Ship) -> Sequence[WaveSection]:
    """Return her strips. Each has its share of her GM by its volume, and the height of its metacentre over hers."""
    outlines = outlines_of(ship.sections)
    draughts, areas = outlines.mean_draught, outlines.breadth * outlines.mean_draught
    metacentres = outlines.breadth**3 / (12 * areas) - (draughts + outlines.draught_variance / draughts) / 2
    above = (metacentres - np.average(metacentres, weights=areas)) / ship.hull.gm
    share = _SLOPE_AT_WATERLINE + _SLOPE_BY_HEIGHT * (ship.description.hull.kg_m / ship.hull.draught - 1)
    righting = areas / areas.sum() * (np.clip(share, _LEAST_SLOPE, 1.0) + above)
    rows = zip(ship.sections.x, outlines.breadth, draughts, outlines.draught_variance, righting, strict=True)
    return record_array(WaveSection, [WaveSection(**dict(zip(WaveSection.defaults, row, strict=True))) for row in rows])


@functools.lru_cache(maxsize=40)
def _build_radiation(ship: Ship) -> Any:
    return radiation_table(outlines_of(ship.sections), ship.hull.draught)
