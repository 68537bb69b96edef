"""The ground map shows the land from above: coloured by its use, shaded by its slope, and lit by its lamps.

The use is known on a fine grid over the harbour, and a coarse grid covers all around it.
"""

import functools
import math
from typing import Any, NamedTuple, get_args

import numpy as np
import pygame
import shapely
from numpy.typing import NDArray

from render.drawing.theme import Colour
from render.outlook.daylight import lighting_of
from render.outlook.land.land_model import LandGrid, LandModel, grid_over, widen_bounds
from render.outlook.land.surfaces import GroundMap
from render.outlook.raster.textures import TILE, noise_tile, pack_corners
from sim.base.kernel import Floats
from sim.files.schema import is_given
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.properties import GroundStyle

USES: tuple[str, ...] = ("unknown", *get_args(GroundStyle), "built on")
TONES = 4  # of each use, so that one field differs from the next
WILD_WOOD = 150  # the mottling above which land of unknown use is wooded
_FINE_CELLS, _FINEST = 3_000_000, 2.0
_COARSE_SIDE, _LEAST_COARSE = 512, 24.0  # cells, and metres
_MARGIN = 200.0
_USUAL_WIDTH = 6.0
_MOTTLE = 14.0  # metres to a texel
_OPEN_SHORE = 350.0  # metres from the water, within which wild woods thin out
_WOODLAND, _CLIFF = (50, 72, 46), (150, 142, 126)
_GROUND_COLOURS: dict[str, tuple[Colour, Colour, float, float]] = {
    "unknown": ((140, 134, 112), (92, 116, 68), 0.0, 0.0),
    "green": ((122, 134, 82), (80, 112, 62), 0.03, 0.0),
    "paved": ((142, 141, 136), (118, 119, 118), 0.02, 0.2),
    "wood": ((66, 88, 52), (42, 64, 42), 0.04, 0.0),
    "field": ((164, 150, 98), (104, 128, 68), 0.12, 0.0),
    "town": ((136, 130, 118), (88, 108, 76), 0.03, 0.07),
    "industry": ((142, 134, 118), (104, 104, 100), 0.07, 0.14),
    "port": ((134, 133, 130), (102, 104, 106), 0.05, 0.3),
    "parking": ((98, 99, 102), (80, 82, 86), 0.04, 0.22),
    "road": ((78, 79, 82), (68, 69, 73), 0.0, 0.3),
    "rail": ((108, 92, 78), (84, 74, 66), 0.02, 0.06),
    "sand": ((214, 198, 158), (188, 172, 134), 0.02, 0.0),
    "rock": ((150, 144, 132), (92, 90, 84), 0.04, 0.0),
    "water": ((84, 116, 136), (74, 106, 128), 0.0, 0.0),
    "built on": ((84, 84, 82), (76, 78, 76), 0.0, 0.05),
}
"""Each use has a colour for low mottling and one for high, how much its tones differ, and its light at night."""
_POOL, _POOL_LIGHT = 19.0, 0.8  # the radius of a floodlight's pool in metres, and the light in its middle
_HALVINGS = 2
_BARE_SLOPES = (0.7, 1.3)  # between which rock shows through


class UseGrid(NamedTuple):
    grid: LandGrid
    uses: NDArray[np.uint8]  # a use's number times TONES, plus its tone
    mottle: NDArray[np.uint8]  # smooth noise, about 128


class LandUse:
    def __init__(self, site: LandModel) -> None:
        harbour = site.harbour
        patches = [f for f in [*site.land, *harbour.of_kind("ground")] if _use_of(f)]
        roofs = [f.shape for f in harbour.of_kind("building") if f.about.style != "tree" and f.shape.area]
        shapes = [*map(_area_of, patches), *roofs]
        codes = [TONES * _use_of(f) + number % TONES for number, f in enumerate(patches)]
        codes += [TONES * USES.index("built on")] * len(roofs)
        fine = grid_over(widen_bounds(site.bounds, _MARGIN), _FINE_CELLS, _FINEST)
        around = site.grid
        cell = max(max(around.rows, around.columns) * around.cell / _COARSE_SIDE, _LEAST_COARSE)
        north, east = (np.mean(middles) - cell * _COARSE_SIDE / 2 for middles in around.middles())
        coarse = LandGrid(float(north), float(east), cell, _COARSE_SIDE + 1, _COARSE_SIDE + 1)
        self.fine = UseGrid(fine, fine.rasterise(shapes, codes), _mottle_on(fine, site))
        self.coarse = UseGrid(coarse, np.zeros((coarse.rows, coarse.columns), np.uint8), _mottle_on(coarse, site))

    def at(self, places: Floats) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
        """Return the number of each place's use, and its mottling."""
        inside = self.fine.grid.contains(places)
        fine, coarse = self.fine.grid.cells_of(places), self.coarse.grid.cells_of(places)
        mottle = np.where(inside, self.fine.mottle[fine], self.coarse.mottle[coarse])
        return np.where(inside, self.fine.uses[fine] // TONES, 0), mottle


def _use_of(feature: Feature) -> int:
    about = feature.about
    if about.style in USES:
        return USES.index(about.style)
    if about.hazard:
        return USES.index("rock")
    return USES.index("paved") if about.kind == "quay" else 0


def _area_of(feature: Feature) -> Any:
    if feature.shape.area:
        return feature.shape
    width = feature.about.width_m if is_given(feature.about.width_m) else _USUAL_WIDTH
    return shapely.buffer(feature.shape, width / 2, quad_segs=1, cap_style="flat")


def resample(values: Any, rows: Floats, columns: Floats) -> NDArray[np.float32]:
    """Interpolate linearly at every crossing of fractional rows and columns. Beyond the values, their edge goes on."""
    result = values.astype(np.float32)
    for axis, places in ((1, columns), (0, rows)):
        held = np.clip(places, 0, values.shape[axis] - 1.001)
        first, share = held.astype(int), np.expand_dims(held % 1, 1 - axis).astype(np.float32)
        steps = np.diff(result, axis=axis).take(first, axis)
        steps *= share
        steps += result.take(first, axis)
        result = steps
    return result


def resample_onto(source: LandGrid, values: Any, grid: LandGrid) -> NDArray[np.float32]:
    norths, easts = grid.middles()
    return resample(values, (norths - source.north) / source.cell - 0.5, (easts - source.east) / source.cell - 0.5)


def _mottle_on(grid: LandGrid, site: LandModel) -> NDArray[np.uint8]:
    norths, easts = grid.middles()
    noise = resample(noise_tile(3, 1.25, 1.0, 70.0) / 5 + 128, norths / _MOTTLE % TILE, easts / _MOTTLE % TILE)
    noise *= resample_onto(site.grid, 0.6 + 0.4 * np.minimum(site.inland / _OPEN_SHORE, 1), grid)
    return np.clip(noise, 0, 255).astype(np.uint8)


def ground_map_of(site: LandModel, use: LandUse, floodlights: Floats) -> GroundMap:
    fine, coarse = (_picture_of(plan, site) for plan in (use.fine, use.coarse))
    _add_floodlights(fine, use.fine.grid, floodlights)
    levels = [(use.fine.grid, fine)]
    for _ in range(_HALVINGS):
        grid, picture = levels[-1]
        grid = grid._replace(cell=2 * grid.cell, rows=grid.rows // 2, columns=grid.columns // 2)
        levels.append((grid, _halve(picture, grid)))
    grid, picture = levels[-1]
    places = np.stack(np.meshgrid(*use.coarse.grid.middles(), indexing="ij"), axis=-1).reshape(-1, 2)
    inside = grid.contains(places)
    coarse.reshape(-1, 4)[inside] = picture[grid.cells_of(places[inside])]
    levels.append((use.coarse.grid, coarse))
    starts = np.cumsum([0, *(grid.rows * grid.columns for grid, _ in levels)])
    texels = np.concatenate([picture.reshape(-1) for _, picture in levels]).view("<u4")
    rows = [(*grid, start) for (grid, _), start in zip(levels, starts, strict=False)]
    return GroundMap(texels, np.array(rows, float), pack_corners(noise_tile(4, 0.9, 1.0, 90.0) // 8 + 128.0))


@functools.cache
def _colour_table() -> NDArray[np.uint32]:
    """Return the colour for each tone of each use, and each value of the mottling."""
    mottle, colours = np.arange(256), np.zeros((len(USES), TONES, 256, 4), np.uint8)
    for number, use in enumerate(USES):
        low, high, variety, light = _GROUND_COLOURS[use]
        stops, ramp = [50, 190], [low, high]
        if use == "unknown":
            stops, ramp = [45, 100, WILD_WOOD - 8, WILD_WOOD + 8], [low, (120, 130, 84), high, _WOODLAND]
        parts = np.column_stack([np.interp(mottle, stops, part) for part in np.array(ramp).T[::-1]])
        tones = 1 + variety * np.linspace(-1, 1, TONES)[:, None, None] * (0.6, 0.9, 1.4)
        colours[number, :, :, :3], colours[number, :, :, 3] = parts * tones, 255 * light
    return colours.reshape(-1).view("<u4")


def _picture_of(plan: UseGrid, site: LandModel) -> NDArray[np.uint8]:
    """Return blue, green, red and lamplight for each cell."""
    texels = _colour_table().take(plan.uses.astype(np.uint16) << 8 | plan.mottle)
    picture = texels.view(np.uint8).reshape(*plan.uses.shape, 4)
    if site.hills is not None:
        rise_north, rise_east = np.gradient(site.hills.values, site.grid.cell)
        slope, day = np.hypot(rise_north, rise_east), lighting_of("day", math.inf)
        north, east, up = day.to_sun
        sunlit = np.maximum(up - north * rise_north - east * rise_east, 0) / np.hypot(1, slope)
        shade = resample_onto(site.grid, 0.42 + 0.58 * sunlit / up, plan.grid)
        bare = resample_onto(site.grid, np.interp(slope, _BARE_SLOPES, (0, 0.85)), plan.grid)
        for part, rock in enumerate(_CLIFF[::-1]):
            own = picture[..., part]
            own[:] = np.minimum((own + (np.float32(rock) - own) * bare) * shade, 255)
    return picture


def _add_floodlights(picture: NDArray[np.uint8], grid: LandGrid, places: Floats) -> None:
    reach = math.ceil(2.5 * _POOL / grid.cell)
    fall = np.exp(-0.5 * (np.arange(-reach, reach + 1) * grid.cell / _POOL) ** 2)
    pool = 255 * _POOL_LIGHT * np.outer(fall, fall)
    for row, column in zip(*grid.cells_of(places), strict=True):
        light = picture[max(row - reach, 0) : row + reach + 1, max(column - reach, 0) : column + reach + 1, 3]
        part = pool[max(reach - row, 0) :, max(reach - column, 0) :][: light.shape[0], : light.shape[1]]
        light[:] = light + part * (1 - light / 255)


def _halve(picture: NDArray[np.uint8], grid: LandGrid) -> NDArray[np.uint8]:
    even = np.ascontiguousarray(picture[: 2 * grid.rows, : 2 * grid.columns])
    whole = pygame.image.frombuffer(even.data, (2 * grid.columns, 2 * grid.rows), "RGBA")
    half = pygame.transform.smoothscale(whole, (grid.columns, grid.rows))
    return np.frombuffer(pygame.image.tobytes(half, "RGBA"), np.uint8).reshape(grid.rows, grid.columns, 4)
