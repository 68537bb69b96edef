"""The swell of one picture has the same waves that move own ship, as high as they run at each place."""

import cmath
import functools
import math
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from render.outlook.raster.mesh import name_columns
from render.outlook.raster.textures import pack_corners
from render.outlook.water.sea import ripple_tile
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

WAVE = name_columns(north=1, east=1, phase=1)  # the wavenumbers, and the phase at own ship
LEE = name_columns(bow=2, stern=2, stopped=1, reach=1)  # `stopped` is the share of the energy that the hull stops
RIPPLE_BYTES = 32  # to a standard deviation
MATCHED_WITHIN = 250.0  # metres, at which half is left of the difference between the map's sea and hers
LEE_CURVE = (0.6366, 0.1366)  # the energy within an angle of the mean, as a cubic in its sine; good to 0.01
_LOWEST_DRAWN = 0.02  # metres of significant height
_STEADYING = 0.1  # of the highest sea; in deep shelter her own says little about that outside
_PLAIN_STEEPNESS, _MOST_CONTRAST = 0.25, 3.0  # the first is a height times a wavenumber
_NUMBER_DECIMALS = 3
_MOST_LEES, _LEAST_STOPPED = 3, 0.05


class LeeHull(NamedTuple):
    """This is a hull that gives a lee."""

    middle: complex  # north, and east as the imaginary part
    heading_deg: float
    length: float
    draught: float


class Swell(NamedTuple):
    """A swell holds all that the painters need of the waves. With none it is calm, and the water is painted flat."""

    waves: Floats  # rows of WAVE
    north: float  # own ship's place
    east: float
    own_height: float  # the significant height there
    sea_map: SeaMap
    scale: float  # on the map's heights
    excess: float  # of her sea over the map's, so scaled
    from_north: float  # the way that it comes from, of length 1
    from_east: float
    lees: Floats  # rows of LEE
    ripples: NDArray[np.int32]  # those of `SeaTexture`, with their corners packed
    contrast: float  # on its shading, so that a low, long swell still shows
    eye_height: float  # at rest, so that the detail does not come and go as she heaves


class SwellSource:
    def __init__(self, world: Replica) -> None:
        self._world, self._maps = world, SeaMapCache(world.harbour, world.setting)

    def swell(self, now: Situation, others: list[OtherVessel], eye_height: float, *, live: bool = False) -> Swell:
        state, hull = now.state, self._world.ship.hull
        if state.sea is None:
            return calm_swell()
        draught = hull.midship_area / hull.beam
        hulls = [LeeHull(complex(state.north_m, state.east_m), state.heading_deg, hull.length, draught)]
        for her in others:
            hulls.append(LeeHull(complex(her.north_m, her.east_m), her.heading_deg, her.geometry.length, her.draught_m))
        sea_map = self._maps.map_for(state.sea.asked, state, live=live)
        return swell_of(state, state.sea, self._world.setting, sea_map, hulls, eye_height)


@functools.cache
def calm_swell() -> Swell:
    ripples = pack_corners(128 + ripple_tile() * (RIPPLE_BYTES / 256))
    no_waves, no_lees = np.zeros((0, WAVE.width)), np.zeros((0, LEE.width))
    return Swell(no_waves, 0.0, 0.0, 0.0, NO_MAP, 0.0, 0.0, 1.0, 0.0, no_lees, ripples, 1.0, 1.0)


def swell_of(
    state: State, sea: SeaReading, setting: Setting, sea_map: SeaMap, hulls: Sequence[LeeHull], eye_height: float
) -> Swell:
    """Return the swell. Own ship's sea follows a change slowly, so the map is scaled to it, and agrees where she is."""
    mapped = sea_map.height_at(state.north_m, state.east_m)
    steadying = _STEADYING * sea_map.highest + 1e-9
    scale = (sea.height_m + steadying) / (mapped + steadying)
    if sea_map is NO_MAP or max(scale * sea_map.highest, sea.height_m) < _LOWEST_DRAWN:
        return calm_swell()
    surface, from_direction = surface_of(sea, setting), math.radians(sea.from_deg)
    waves = np.column_stack([surface.north, surface.east, surface.phases % math.tau])
    steepness = scale * sea_map.highest * math.hypot(*waves[len(waves) // 2, : WAVE.phase])
    contrast = min(max(_PLAIN_STEEPNESS / (steepness + 1e-9), 1.0) ** 0.75, _MOST_CONTRAST)
    lees = _lee_rows(hulls, waves, complex(state.north_m, state.east_m))
    return Swell(
        waves, float(state.north_m), float(state.east_m), float(sea.height_m), sea_map, scale,
        sea.height_m - scale * mapped, math.cos(from_direction), math.sin(from_direction), lees, calm_swell().ripples,
        contrast, float(eye_height),
    )  # fmt: skip


@functools.lru_cache(maxsize=2 * _MOST_LEES)
def _energy_stopped(length: float, draught: float, wavenumbers: tuple[float, ...]) -> float:
    solid = SimpleNamespace(length=length, beam=1.0, midship_area=draught)
    waves = [SimpleNamespace(north=number, east=0.0) for number in wavenumbers]
    return float(share_stopped(cast(Any, solid), cast(Any, waves), reflection_table()))


def _lee_rows(hulls: Sequence[LeeHull], waves: Floats, here: complex) -> Floats:
    """Return the lees of the hulls that look largest from own ship."""
    rows, wavenumbers = [], tuple(np.hypot(waves[:, WAVE.north], waves[:, WAVE.east]).round(_NUMBER_DECIMALS).tolist())
    for hull in sorted(hulls, key=lambda each: abs(each.middle - here) / each.length)[:_MOST_LEES]:
        stopped = _energy_stopped(hull.length, hull.draught, wavenumbers)
        if stopped > _LEAST_STOPPED:
            half = cmath.rect(hull.length / 2, math.radians(hull.heading_deg))
            bow, stern = hull.middle + half, hull.middle - half
            rows.append((bow.real, bow.imag, stern.real, stern.imag, stopped, LEE_REACH * hull.length))
    return np.array(rows, float).reshape(-1, LEE.width)
