"""The sea map says how high the sea runs all over a harbour, and where it breaks."""

import math
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from render.outlook.raster.textures import FULL, pack_corners
from sim.base.kernel import Floats, clamp, compile_kernel, kernel, mix
from sim.base.units import KNOT
from sim.geo.grid import nodes
from sim.harbour.bathymetry.bottom import nearest_nodes
from sim.harbour.model import Harbour
from sim.harbour.shelter import Exposure
from sim.physics.sea.seaway import BREAKING, LEAST_DEPTH, Offing, offing_of, sea_at
from sim.readings.published import State
from sim.setting import Setting, Waves

_WORKER = ThreadPoolExecutor(1, "sea map")
_TIDE_STEP, _WIND_STEP = 0.1, 1.0  # metres and knots, for which the map is made again
_LEAST_HEIGHT = 0.05  # metres; a sea that is dying away still needs a shape
_FIRST_BREAKS = 0.75  # of the height that the depth allows
_WALL_WITHIN = 2  # cells
_LOST_AT_A_WALL = (0.45, 0.8)  # the shares of its height at which the white begins, and is full
_SURF_HEIGHTS = (0.3, 1.5)  # metres, likewise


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
