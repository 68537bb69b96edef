"""All that the step needs of a sea and does not change: what was asked for, where it reaches, and the hulls in it."""

import functools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sim.base.kernel import Floats
from sim.base.kernel_records import Record, blank, frozen, table
from sim.base.units import DEGREE
from sim.geo.grid import Mesh
from sim.harbour.exposure import Exposure, exposure_of
from sim.harbour.model import Harbour
from sim.physics.sea.spectrum import Component, components_of
from sim.setting import Setting, Waves
from sim.ship.hydro.radiation import outlines_of, radiation_table
from sim.ship.hydro.sections import STRIPS
from sim.ship.model import Ship

REFLECTION_STEP = 0.02  # of the wavenumber times the draught
_WHOLLY_REFLECTED = 3.0
_SLOPE_AT_WATERLINE, _SLOPE_BY_HEIGHT, _LEAST_SLOPE = 0.73, 0.6, 0.3  # the effective wave slope of IMO A.562
_SHORTEST_END = 0.05  # of her length


class Offing(Record):
    """The sea outside the harbour."""

    has_sea: bool
    by_wind: bool  # its height and period come from the wind and the fetch
    height: float
    period: float
    direction: float  # that it comes from
    depth: float  # below chart datum, where it has that height


class Seakeeper(Record):
    """Of one vessel."""

    entrance: float  # the lengths of the tapers of a six-sided waterline with her area
    run: float
    gyradius: float  # in pitch, over her length


class Section(Record):
    x: float
    breadth: float
    draught: float  # the mean, across its breadth
    unevenness: float  # the variance of that
    righting: float  # its share of her stiffness in roll, which is negative at fine ends


class Seaway(NamedTuple):
    """With no sea the tables are empty."""

    offing: Offing
    exposure: Exposure
    components: Sequence[Component]
    reflection: Floats  # the share of a wave's energy that a wall of some draught sends back
    seakeepers: Sequence[Seakeeper]
    sections: Any  # [vessel, strip]
    radiation: Any  # [vessel], and then as `radiation_table` gives it


CALM = Seaway(
    blank(Offing),
    Exposure(Mesh(north=0, east=0, cell=1), frozen(np.zeros((0, 0, 0)), np.float32)),
    table(Component, frozen=True),
    frozen([]),
    table(Seakeeper, frozen=True),
    frozen(np.zeros((0, STRIPS), Section.layout), Section.layout),
    frozen(np.zeros((0, 0, 0, 0, 0)), np.complex128),
)


def seaway_of(ships: Sequence[Ship], harbour: Harbour, setting: Setting, waves: Waves | None) -> Seaway:
    if waves is None:
        return CALM
    offing, exposure = offing_of(harbour, setting, waves)
    return Seaway(
        offing,
        exposure,
        components_of(setting.seed, setting.weather.wave_gamma, setting.weather.wave_spreading),
        reflection_table(),
        table(Seakeeper, map(_seakeeper, ships), frozen=True),
        frozen([_sections(ship) for ship in ships], Section.layout),
        frozen([_radiation(ship) for ship in ships], np.complex128),
    )


def offing_of(harbour: Harbour, setting: Setting, waves: Waves) -> tuple[Offing, Exposure]:
    exposure, depth = exposure_of(harbour, round(waves.from_deg) % 360, 1000 * setting.weather.fetch_km)
    offing = Offing(
        has_sea=True, by_wind=waves.by_wind, height=waves.height_m, period=waves.period_s,
        direction=waves.from_deg * DEGREE, depth=depth,
    )  # fmt: skip
    return offing, exposure


@functools.cache
def reflection_table() -> Floats:
    """Ursell's (1947) thin wall in deep water."""
    from scipy import special

    reach = np.arange(0, _WHOLLY_REFLECTED, REFLECTION_STEP)
    back = (math.pi * special.i1(reach)) ** 2
    return frozen(back / (back + special.k1(reach) ** 2))


def _seakeeper(ship: Ship) -> Seakeeper:
    hull, sections = ship.hull, ship.sections
    lacking = 2 * (1 - sections.breadth / sections.breadth.max()) * sections.spacing
    entrance, run = (
        np.clip(lacking[end].sum(), _SHORTEST_END * hull.length, hull.length / 2)
        for end in (sections.x > 0, sections.x < 0)
    )
    return Seakeeper(entrance=entrance, run=run, gyradius=ship.description.hull.gyradius_ratio)


def _sections(ship: Ship) -> Sequence[Section]:
    """Each has its share of her GM by its volume, and whatever its own metacentre stands above or below hers."""
    outlines = outlines_of(ship.sections)
    draughts, areas = outlines.mean_draught, outlines.breadth * outlines.mean_draught
    metacentres = outlines.breadth**3 / (12 * areas) - (draughts + outlines.draught_variance / draughts) / 2
    above = (metacentres - np.average(metacentres, weights=areas)) / ship.hull.gm
    share = _SLOPE_AT_WATERLINE + _SLOPE_BY_HEIGHT * (ship.description.hull.kg_m / ship.hull.draught - 1)
    righting = areas / areas.sum() * (np.clip(share, _LEAST_SLOPE, 1.0) + above)
    rows = zip(ship.sections.x, outlines.breadth, draughts, outlines.draught_variance, righting, strict=True)
    return table(Section, [Section(**dict(zip(Section.defaults, row, strict=True))) for row in rows])


@functools.lru_cache(maxsize=40)
def _radiation(ship: Ship) -> Any:
    return radiation_table(outlines_of(ship.sections), ship.hull.draught)
