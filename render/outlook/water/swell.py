"""The swell of one picture has the same waves that move own ship, as high as they run at each place.

The sea map says how high the sea runs all over a harbour, and where it breaks. The kernels give the sea's height,
colour and foam at eight places at once, which are counted from own ship.
"""

import cmath
import functools
import math
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from render.outlook.daylight import EXTINCTION, Lighting
from render.outlook.raster.mesh import name_columns
from render.outlook.raster.simd import LANES, Vec8, clip, first_true, gather, sqrt, to_float, to_int, vmax, vmin, where
from render.outlook.raster.textures import FULL, between_corners, pack_corners
from render.outlook.water.sea import SeaTexture, ripple_tile
from render.situation.others import OtherVessel
from render.situation.situation import Situation
from sim.base.kernel import Floats, clamp, compile_kernel, kernel, mix
from sim.base.units import KNOT
from sim.geo.grid import nodes
from sim.harbour.bathymetry.bottom import nearest_nodes
from sim.harbour.model import Harbour
from sim.harbour.shelter import Exposure
from sim.link.replica import Replica
from sim.physics.sea.riding import LEE_REACH, share_stopped
from sim.physics.sea.seaway import BREAKING, LEAST_DEPTH, Offing, offing_of, reflection_table, sea_at
from sim.readings.published import SeaReading, State
from sim.readings.sea import surface_of
from sim.setting import Setting, Waves

_WORKER = ThreadPoolExecutor(1, "sea map")
_TIDE_STEP, _WIND_STEP = 0.1, 1.0  # metres and knots, for which the map is made again
_LEAST_HEIGHT = 0.05  # metres; a sea that is dying away still needs a shape
_FIRST_BREAKS = 0.75  # of the height that the depth allows
_WALL_WITHIN = 2  # cells
_LOST_AT_A_WALL = (0.45, 0.8)  # the shares of its height at which the white begins, and is full
_SURF_HEIGHTS = (0.3, 1.5)  # metres, likewise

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

# A swell's slope is a few degrees, and the eye makes more of it than a screen does, so its shading is strengthened.
_BY_FACING, _BY_SUN, _BY_HEIGHT = 4.5, 4.0, 0.15
_DARKEST, _BRIGHTEST = 0.5, 0.42  # the most that it adds to the share of the sky that is mirrored, or takes from it
_WATER_REACH = 1.3  # the water is seen this much farther than the visibility


class SeaMap(NamedTuple):
    """Its rows run north. Each cell has its four corners in its four bytes, out of FULL."""

    heights: NDArray[np.int32]
    surf: NDArray[np.int32]
    north: float
    east: float
    cell: float
    highest: float  # the significant height that FULL stands for

    def height_at(self, north: float, east: float) -> float:
        rows, columns = self.heights.shape
        row, down = divmod(clamp((north - self.north) / self.cell, 0, rows - 1), 1)
        column, along = divmod(clamp((east - self.east) / self.cell, 0, columns - 1), 1)
        a, b, c, d = int(self.heights[int(row), int(column)]).to_bytes(4, "little", signed=True)
        return mix(mix(a, b, along), mix(c, d, along), down) * self.highest / FULL


NO_MAP = SeaMap(pack_corners(np.zeros((2, 2))), pack_corners(np.zeros((2, 2))), 0.0, 0.0, 1.0, 0.0)


class SeaMapCache:
    """The cache makes the map again when the sea, the tide or the wind has changed."""

    def __init__(self, harbour: Harbour, setting: Setting) -> None:
        self._harbour, self._setting = harbour, setting
        self._map, self._made_for = NO_MAP, (Waves(0.0, 0.0, 0.0), math.nan, math.nan)
        self._pending: Future[SeaMap] | None = None

    def map_for(self, asked: Waves, state: State, *, live: bool) -> SeaMap:
        """Return the map for this sea. A `live` window gets the old one while another thread makes the new."""
        if self._pending and (self._pending.done() or not live):
            self._map, self._pending = self._pending.result(), None
        wind = round(state.mean_wind_kn / _WIND_STEP) * _WIND_STEP if asked.by_wind else 0.0
        wanted = asked, round(state.tide_m / _TIDE_STEP) * _TIDE_STEP, wind
        if wanted != self._made_for and not self._pending:
            self._made_for = wanted
            if live:
                self._pending = _WORKER.submit(sea_map_of, self._harbour, self._setting, *wanted)
            else:
                self._map = sea_map_of(self._harbour, self._setting, *wanted)
        return self._map


def sea_map_of(harbour: Harbour, setting: Setting, asked: Waves, tide: float, wind_kn: float) -> SeaMap:
    offing, exposure = offing_of(harbour, setting, replace(asked, height_m=max(asked.height_m, _LEAST_HEIGHT)))
    mesh = exposure.mesh
    places = nodes(mesh, exposure.layers.shape[1:])
    depths = np.maximum(nearest_nodes(harbour.waters.bottom, places)[0].astype(float) + tide, LEAST_DEPTH)
    heights = np.empty(depths.shape)
    _fill_heights_compiled(heights, offing, exposure, np.ascontiguousarray(depths), float(tide), wind_kn * KNOT)
    highest = max(float(heights.max()), 1e-6)
    on_shoals = np.interp(heights / (BREAKING * depths), (_FIRST_BREAKS, 1), (0, 1))
    surf = np.maximum(on_shoals, _surf_at_walls(heights, offing.direction)) * np.interp(heights, _SURF_HEIGHTS, (0, 1))
    shares, surf_map = (pack_corners(np.pad(FULL * share, (0, 1), "edge")) for share in (heights / highest, surf))
    return SeaMap(shares, surf_map, float(mesh.north), float(mesh.east), float(mesh.cell), highest)


def _surf_at_walls(heights: Floats, from_direction: float) -> Floats:
    """Return the surf at walls, from 0 to 1. A sea that loses most of its height a little farther on has hit one."""
    rows, columns = (
        np.clip(np.arange(size) - round(_WALL_WITHIN * way), 0, size - 1)
        for size, way in zip(heights.shape, (math.cos(from_direction), math.sin(from_direction)), strict=True)
    )
    lost = 1 - heights[np.ix_(rows, columns)] / np.maximum(heights, _LEAST_HEIGHT)
    return np.interp(lost, _LOST_AT_A_WALL, (0, 1))


@kernel
def _fill_heights(
    heights: Floats, offing: Offing, exposure: Exposure, depths: Floats, tide: float, wind: float
) -> None:
    mesh = exposure.mesh
    for row in range(heights.shape[0]):
        for column in range(heights.shape[1]):
            north, east = mesh.north + row * mesh.cell, mesh.east + column * mesh.cell
            heights[row, column] = sea_at(offing, exposure, north, east, depths[row, column], tide, wind)[0]


_fill_heights_compiled = compile_kernel(_fill_heights)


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


class WaterSample(NamedTuple):
    """A sample describes the surface as the eye sees it."""

    height: Vec8  # over what is usual for a sea of its size
    facing: Vec8  # its slope toward the eye
    sunward: Vec8  # and toward the sun
    grazing: Vec8  # the sine of the angle at which level water would be seen there


@kernel
def sample_map(layer: NDArray[np.int32], swell: Swell, north: Vec8, east: Vec8) -> Vec8:
    """Return the values of one layer of the sea map, from 0 to 1."""
    sea_map, (rows, columns) = swell.sea_map, layer.shape
    down = to_int(clip((north + (swell.north - sea_map.north)) * (256 / sea_map.cell), 0.0, 256.0 * (rows - 1)))
    along = to_int(clip((east + (swell.east - sea_map.east)) * (256 / sea_map.cell), 0.0, 256.0 * (columns - 1)))
    return between_corners(gather(layer, (down >> 8) * columns + (along >> 8)), down & 255, along & 255) * (1 / FULL)


@kernel
def bearing_share(upwave: Vec8, aside: Vec8) -> Vec8:
    """Return the share of the sea's energy that comes from between its mean direction and a thing so placed."""
    sine = aside / where(upwave > 0.0, sqrt(upwave * upwave + aside * aside), vmax(aside, 0.0 - aside) + 1e-6)
    return sine * (LEE_CURVE[0] - sine * sine * LEE_CURVE[1])


@kernel
def significant_height(swell: Swell, north: Vec8, east: Vec8) -> Vec8:
    """Return the significant height. As in the physics, each hull gives a lee by the share of the sea she hides."""
    away = (north * north + east * east) * (1 / MATCHED_WITHIN**2)
    heights = sample_map(swell.sea_map.heights, swell, north, east) * (swell.scale * swell.sea_map.highest)
    heights = vmax(heights + swell.excess / (away + 1.0), 0.0)
    for index in range(len(swell.lees)):
        lee, reach = swell.lees[index], swell.lees[index, LEE.reach]
        bow_north, bow_east = (lee[LEE.bow] - swell.north) - north, (lee[LEE.bow + 1] - swell.east) - east
        stern_north, stern_east = (lee[LEE.stern] - swell.north) - north, (lee[LEE.stern + 1] - swell.east) - east
        twice_north, twice_east = bow_north + stern_north, bow_east + stern_east
        nearness = 1.0 - (twice_north * twice_north + twice_east * twice_east) * (0.25 / (reach * reach))
        if first_true(nearness > 0.0) < LANES:
            cosine, sine = swell.from_north, swell.from_east
            bow_up, bow_aside = bow_north * cosine + bow_east * sine, bow_east * cosine - bow_north * sine
            stern_up, stern_aside = stern_north * cosine + stern_east * sine, stern_east * cosine - stern_north * sine
            span = bearing_share(bow_up, bow_aside) - bearing_share(stern_up, stern_aside)
            span = vmax(span, 0.0 - span)
            crossing = (stern_up * bow_aside - bow_up * stern_aside) * (bow_aside - stern_aside)
            hidden = where((bow_aside * stern_aside < 0.0) & (crossing < 0.0), 1.0 - span, span)
            heights = heights * sqrt(vmax(1.0 - hidden * vmax(nearness, 0.0) * lee[LEE.stopped], 0.0))
    return heights


@kernel
def wake_at(sea: SeaTexture, swell: Swell, north: Vec8, east: Vec8) -> Vec8:
    """Return the whiteness of the wakes, from 0 to 1."""
    side, last = sea.foam.shape[1], sea.foam.shape[1] - 2.0
    down = clip((north + (swell.north - sea.foam_north)) * (1 / sea.foam_cell), 0.0, last)
    along = clip((east + (swell.east - sea.foam_east)) * (1 / sea.foam_cell), 0.0, last)
    if first_true((vmin(down, along) > 0.0) & (vmax(down, along) < last)) == LANES:
        return down * 0.0
    cell = to_int(down) * side + to_int(along)
    down, along = down - to_float(to_int(down)), along - to_float(to_int(along))
    a, b = to_float(gather(sea.foam, cell)), to_float(gather(sea.foam, cell + 1))
    c, d = to_float(gather(sea.foam, cell + side)), to_float(gather(sea.foam, cell + (side + 1)))
    south = a + (b - a) * along
    return (south + (c + (d - c) * along - south) * down) * (1 / 256)


@kernel
def clearness(distance: Vec8, light: Lighting) -> Vec8:
    """Return the share of the water's colour that the haze leaves, by the same formula as `haze_share`."""
    x = distance * (EXTINCTION / (_WATER_REACH * light.visibility))
    return 1.0 / (x * (x * (x * 0.235 + 0.48) + 1.0) + 1.0)


@kernel
def tints_of(
    sample: WaterSample, clear: Vec8, contrast: float, sea: SeaTexture, light: Lighting
) -> tuple[Vec8, Vec8, Vec8]:
    """Return the water's red, green and blue. Level water has the same colour as in `paint_water`.

    A slope toward the eye shows the deep, and one that is turned away mirrors the sky.
    """
    steep = 1.0 - sample.grazing
    cube = steep * steep * steep
    level = cube * cube * steep * (0.52 / (1 + sea.roughness)) + 0.1
    tilt = (sample.sunward * _BY_SUN - sample.facing * _BY_FACING + sample.height * _BY_HEIGHT) * contrast
    mirrored = level + where(tilt > 0.0, tilt / (tilt * (1 / _BRIGHTEST) + 1.0), tilt / (1.0 - tilt * (1 / _DARKEST)))
    rise = vmax(sample.grazing + sample.facing * 2.0, 0.0) + 0.12 * sea.roughness
    skyward = vmax(mirrored, mirrored * 0.2) * clear
    zenith, deep = skyward * rise / (rise + 0.16), clear - vmax(skyward, 0.0 - skyward * 3.0)
    haze = 1.0 - clear + skyward - zenith
    return (
        deep * light.sea[0] + zenith * light.zenith[0] + haze * light.haze[0],
        deep * light.sea[1] + zenith * light.zenith[1] + haze * light.haze[1],
        deep * light.sea[2] + zenith * light.zenith[2] + haze * light.haze[2],
    )
