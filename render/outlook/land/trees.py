"""Trees stand where the harbour's file gives them, and as many more as the use of the land calls for."""

import functools

import numpy as np
import shapely
from numpy.typing import NDArray

from render.outlook.land.footprints import Footprints
from render.outlook.land.ground_map import USES, WILD_WOOD, LandUse
from render.outlook.land.land_model import LandModel
from render.outlook.land.mesh_batch import MeshBatch, join_columns, number_parts
from sim.base.kernel import Floats

_AREA_A_TREE = 130.0  # square metres to a tree, in a wood
_COVER = {"wood": 1.0, "green": 0.035, "town": 0.12, "field": 0.004, "industry": 0.008, "unknown": 0.015}  # of a wood's
_COPSES = {"unknown": 0.8, "green": 0.3, "town": 0.25}  # likewise, where the mottling is high
_ALL_WITHIN = 520.0  # metres; at twice this a quarter of the trees are drawn, and so on
_FARTHEST = 9000.0
_MOST_TRIED = 250_000
_GREENS = ((78, 112, 58), (92, 122, 60), (66, 100, 58), (104, 124, 62), (56, 86, 58))
_CROWNS, _CROWN_SIDE = 5, 64  # the last is a conifer
_CLEAR_OF_MARKS = 60.0  # metres from a beacon or a leading line
_SINGLE_SIGHT, _USUAL_HEIGHT = 3000.0, 15.0  # metres; a taller tree shows farther


def build_trees(batch: MeshBatch, site: LandModel, use: LandUse, footprints: Footprints) -> None:
    rng, given = np.random.default_rng(1), footprints.of_style("tree")
    sights = _SINGLE_SIGHT * (0.4 + 0.6 * given.randoms[:, 0]) * np.maximum(given.heights / _USUAL_HEIGHT, 1)
    _add_trees(batch, given.bases, sights, given.radii, given.heights, 0.0, rng)

    places, sights = _candidate_places(site, rng)
    uses, mottle = use.at(places)
    cover, copses = (np.array([shares.get(name, 0.0) for name in USES])[uses] for shares in (_COVER, _COPSES))
    cover = np.where(mottle > WILD_WOOD, np.maximum(cover, copses), cover)
    chosen = rng.random(len(places)) < cover
    places, sights, cover = places[chosen], sights[chosen], cover[chosen]
    marks = shapely.union_all([feature.shape for feature in site.harbour.of_kind("beacon", "leading line")])
    clearing = shapely.buffer(marks, _CLEAR_OF_MARKS, quad_segs=2)
    shapely.prepare(clearing)
    levels = site.level_at(places)
    chosen = np.isfinite(levels) & ~shapely.intersects_xy(clearing, places)
    places, sights, cover = places[chosen], sights[chosen], cover[chosen]
    bases = np.column_stack([places, np.maximum(levels[chosen], site.hill_at(places) - 1)])
    heights = rng.uniform(8, 15, len(places)) + 6 * cover
    _add_trees(batch, bases, sights, heights * rng.uniform(0.36, 0.52, len(places)), heights, 0.5 + cover, rng)


def _candidate_places(site: LandModel, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Return places and sights of trees as if all the land were wood, but for those that no ship could see."""
    grid, inland = site.grid, site.inland.ravel()
    shares = np.where((inland > 0) & (inland < _FARTHEST), np.minimum(_ALL_WITHIN / (inland + 1), 1) ** 2, 0)
    expected = shares * grid.cell**2 / _AREA_A_TREE
    thinning = min(_MOST_TRIED / (expected.sum() + 1), 1)
    cells, _ = number_parts(rng.poisson(expected * thinning))
    places = (np.column_stack(np.divmod(cells, grid.columns)) + rng.random((len(cells), 2))) * grid.cell
    ranks = (1 - rng.random(len(cells))) * shares[cells] * thinning
    return np.add(places, (grid.north, grid.east)), np.minimum(_ALL_WITHIN / np.sqrt(ranks), _FARTHEST)


def _add_trees(
    batch: MeshBatch, bases: Floats, sights: Floats, radii: Floats, heights: Floats, spread: Floats | float,
    rng: np.random.Generator,
) -> None:  # fmt: skip
    count = len(bases)
    crowns = rng.integers(0, _CROWNS, count)
    greens = np.array(_GREENS)[crowns] * rng.uniform(0.85, 1.2, (count, 1))
    radii = np.where(crowns == _CROWNS - 1, 0.7, 1) * radii
    batch.trees.append(join_columns(count, bases, sights, radii, heights, greens, crowns, spread))


@functools.cache
def crown_pictures() -> NDArray[np.int32]:
    """Return pictures of trees: how bright each texel is, or 0 where the sky shows through."""
    rng, pictures = np.random.default_rng(2), np.zeros((_CROWNS, _CROWN_SIDE, _CROWN_SIDE))
    down, across = np.mgrid[0 : 1 : _CROWN_SIDE * 1j, -1 : 1 : _CROWN_SIDE * 1j]
    pictures[:, (np.abs(across) < 0.07) & (down > 0.5)] = 0.3
    for picture in pictures[:-1]:
        for turn, reach, size in rng.uniform((0, 0.1, 0.16), (2 * np.pi, 1, 0.3), (70, 3)):
            x, y = 0.72 * np.sqrt(reach) * np.cos(turn), 0.46 + 0.33 * np.sqrt(reach) * np.sin(turn)
            right, below = (across - x) / size, (down - y) / (size / 2)
            bough = right**2 + below**2 < rng.uniform(0.7, 1.1, down.shape)
            picture[bough] = (1.02 - 0.55 * down - 0.13 * below)[bough]
    tier = down * 6 % 1
    cone = (np.abs(across) < down * (0.75 + 0.35 * tier)) & (down < 0.92)
    pictures[-1][cone] = (1 - 0.3 * down - 0.25 * tier)[cone]
    return np.clip(255 * pictures * rng.uniform(0.9, 1.1, pictures.shape), 0, 255).astype(np.int32)
