"""What each patch of land is used for, on a fine grid over the harbour and a coarse one over all around it."""

from typing import Any, NamedTuple, get_args

import numpy as np
import shapely
from numpy.typing import NDArray

from render.outlook.land.site import Grid, Site, grid_over, widened
from render.outlook.water.sea import TILE, tile
from sim.base.kernel import Floats
from sim.files.schema import given
from sim.harbour.geojson.features import Feature, GroundStyle

USES: tuple[str, ...] = ("unknown", *get_args(GroundStyle), "built on")
TONES = 4  # of each use, so that one field differs from the next
WILD_WOOD = 150  # the mottling above which land of unknown use is wooded
_FINE_CELLS, _FINEST = 3_000_000, 2.0
_COARSE_SIDE, _LEAST_COARSE = 512, 24.0  # cells, and metres
_MARGIN = 200.0
_USUAL_WIDTH = 6.0
_MOTTLE = 14.0  # metres to a texel
_OPEN_SHORE = 350.0  # metres from the water, within which wild woods thin out


class Plan(NamedTuple):
    grid: Grid
    uses: NDArray[np.uint8]  # a use's number times TONES, plus its tone
    mottle: NDArray[np.uint8]  # smooth noise, about 128


class LandUse:
    def __init__(self, site: Site) -> None:
        harbour = site.harbour
        patches = [f for f in [*site.land, *harbour.of_kind("ground")] if _use_of(f)]
        roofs = [f.shape for f in harbour.of_kind("building") if f.about.style != "tree" and f.shape.area]
        shapes = [*map(_area_of, patches), *roofs]
        inks = [TONES * _use_of(f) + number % TONES for number, f in enumerate(patches)]
        inks += [TONES * USES.index("built on")] * len(roofs)
        fine = grid_over(widened(site.bounds, _MARGIN), _FINE_CELLS, _FINEST)
        around = site.grid
        cell = max(max(around.rows, around.columns) * around.cell / _COARSE_SIDE, _LEAST_COARSE)
        north, east = (np.mean(middles) - cell * _COARSE_SIDE / 2 for middles in around.middles())
        coarse = Grid(float(north), float(east), cell, _COARSE_SIDE + 1, _COARSE_SIDE + 1)
        self.fine = Plan(fine, fine.painted(shapes, inks), _mottle_on(fine, site))
        self.coarse = Plan(coarse, np.zeros(coarse[3:], np.uint8), _mottle_on(coarse, site))

    def at(self, places: Floats) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
        """The number of each place's use, and its mottling."""
        inside = self.fine.grid.holds(places)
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
    width = feature.about.width_m if given(feature.about.width_m) else _USUAL_WIDTH
    return shapely.buffer(feature.shape, width / 2, quad_segs=1, cap_style="flat")


def resampled(values: Any, rows: Floats, columns: Floats) -> NDArray[np.float32]:
    """Linear, at every crossing of fractional rows and columns. Beyond the values, their edge goes on."""
    result = values.astype(np.float32)
    for axis, places in ((1, columns), (0, rows)):
        held = np.clip(places, 0, values.shape[axis] - 1.001)
        first, share = held.astype(int), np.expand_dims(held % 1, 1 - axis).astype(np.float32)
        steps = np.diff(result, axis=axis).take(first, axis)
        steps *= share
        steps += result.take(first, axis)
        result = steps
    return result


def resampled_from(source: Grid, values: Any, grid: Grid) -> NDArray[np.float32]:
    norths, easts = grid.middles()
    return resampled(values, (norths - source.north) / source.cell - 0.5, (easts - source.east) / source.cell - 0.5)


def _mottle_on(grid: Grid, site: Site) -> NDArray[np.uint8]:
    norths, easts = grid.middles()
    noise = resampled(tile(3, 1.25, 1.0, 70.0) / 5 + 128, norths / _MOTTLE % TILE, easts / _MOTTLE % TILE)
    noise *= resampled_from(site.grid, 0.6 + 0.4 * np.minimum(site.inland / _OPEN_SHORE, 1), grid)
    return np.clip(noise, 0, 255).astype(np.uint8)
