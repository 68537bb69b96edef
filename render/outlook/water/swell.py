"""The sea of one picture: the waves that move her, as high as they run at each place."""

import cmath
import functools
import math
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from render.outlook.raster.textures import noise_tile, pack_corners
from render.outlook.water.sea_map import NO_MAP, SeaMap, SeaMapCache
from render.situation.others import OtherVessel
from render.situation.situation import Situation
from sim.base.kernel import Floats
from sim.link.replica import Replica
from sim.physics.sea.riding import LEE_REACH, share_stopped
from sim.physics.sea.seaway import reflection_table
from sim.readings.published import SeaReading, State
from sim.readings.sea import surface_of
from sim.setting import Setting

RIPPLE_BYTES = 32  # to a standard deviation
MATCHED_WITHIN = 250.0  # metres, at which half is left of the difference between the map's sea and hers
LEE_CURVE = (0.6366, 0.1366)  # the energy within an angle of the mean, as a cubic in its sine; good to 0.01
_LOWEST_DRAWN = 0.02  # metres of significant height
_STEADYING = 0.1  # of the highest sea; in deep shelter her own says little about that outside
_PLAIN_STEEPNESS, _MOST_CONTRAST = 0.25, 3.0  # the first is a height times a wavenumber
_NUMBER_DECIMALS = 3
_MOST_LEES, _LEAST_STOPPED = 3, 0.05


class LeeHull(NamedTuple):
    """A hull, as something that gives a lee."""

    middle: complex  # north, and east as the imaginary part
    heading_deg: float
    length: float
    draught: float


class Swell(NamedTuple):
    """With no waves it is calm, and the water is painted flat."""

    waves: Floats  # rows: the wavenumbers north and east, and the phase at her place
    north: float  # her place
    east: float
    own_height: float  # the significant height there
    sea_map: SeaMap
    scale: float  # on the chart's heights
    excess: float  # of her sea over the chart's, so scaled
    from_north: float  # the way that it comes from, of length 1
    from_east: float
    lees: Floats  # rows: north and east of a bow and of a stern, the share of the energy that she stops, and its reach
    ripples: NDArray[np.int32]  # `Sea`'s, with their corners
    contrast: float  # on its shading, so that a low, long swell still shows
    eye_height: float  # at rest, so that the detail does not come and go as she heaves


@functools.cache
def calm_swell() -> Swell:
    ripples = pack_corners(128 + noise_tile(1, 1.15, 2.2, 60.0) * (RIPPLE_BYTES / 256))
    return Swell(np.zeros((0, 3)), 0.0, 0.0, 0.0, NO_MAP, 0.0, 0.0, 1.0, 0.0, np.zeros((0, 6)), ripples, 1.0, 1.0)


def swell_of(
    state: State, sea: SeaReading, setting: Setting, chart: SeaMap, screens: Sequence[LeeHull], eye_height: float
) -> Swell:
    """Her own sea follows a change slowly. The chart is scaled to suit, and is made to agree wholly where she is."""
    charted = chart.height_at(state.north_m, state.east_m)
    steadying = _STEADYING * chart.highest + 1e-9
    scale = (sea.height_m + steadying) / (charted + steadying)
    if chart is NO_MAP or max(scale * chart.highest, sea.height_m) < _LOWEST_DRAWN:
        return calm_swell()
    surface, whence = surface_of(sea, setting), math.radians(sea.from_deg)
    waves = np.column_stack([surface.north, surface.east, surface.phases % math.tau])
    steepness = scale * chart.highest * math.hypot(*waves[len(waves) // 2, :2])
    contrast = min(max(_PLAIN_STEEPNESS / (steepness + 1e-9), 1.0) ** 0.75, _MOST_CONTRAST)
    return Swell(
        waves, float(state.north_m), float(state.east_m), float(sea.height_m), chart, scale,
        sea.height_m - scale * charted, math.cos(whence), math.sin(whence),
        _lee_rows(screens, waves, complex(state.north_m, state.east_m)), calm_swell().ripples, contrast, float(eye_height),
    )  # fmt: skip


@functools.lru_cache(maxsize=2 * _MOST_LEES)
def _energy_stopped(length: float, draught: float, numbers: tuple[float, ...]) -> float:
    solid, waves = (
        SimpleNamespace(length=length, beam=1.0, midship_area=draught),
        [SimpleNamespace(north=number, east=0.0) for number in numbers],
    )
    return float(share_stopped(cast(Any, solid), cast(Any, waves), reflection_table()))


def _lee_rows(screens: Sequence[LeeHull], waves: Floats, here: complex) -> Floats:
    """Of the hulls that look largest from her."""
    rows, numbers = [], tuple(np.hypot(waves[:, 0], waves[:, 1]).round(_NUMBER_DECIMALS).tolist())
    for screen in sorted(screens, key=lambda each: abs(each.middle - here) / each.length)[:_MOST_LEES]:
        stopped = _energy_stopped(screen.length, screen.draught, numbers)
        if stopped > _LEAST_STOPPED:
            half = cmath.rect(screen.length / 2, math.radians(screen.heading_deg))
            bow, stern = screen.middle + half, screen.middle - half
            rows.append((bow.real, bow.imag, stern.real, stern.imag, stopped, LEE_REACH * screen.length))
    return np.array(rows, float).reshape(-1, 6)


class SwellSource:
    def __init__(self, world: Replica) -> None:
        self._world, self._maps = world, SeaMapCache(world.harbour, world.setting)

    def swell(self, now: Situation, others: list[OtherVessel], eye_height: float, *, live: bool = False) -> Swell:
        state, hull = now.state, self._world.ship.hull
        if state.sea is None:
            return calm_swell()
        own = LeeHull(
            complex(state.north_m, state.east_m), state.heading_deg, hull.length, hull.midship_area / hull.beam
        )
        screens = [own] + [
            LeeHull(complex(other.north_m, other.east_m), other.heading_deg, other.looks.length, other.draught_m)
            for other in others
        ]
        chart = self._maps.map_for(state.sea.asked, state, live=live)
        return swell_of(state, state.sea, self._world.setting, chart, screens, eye_height)
