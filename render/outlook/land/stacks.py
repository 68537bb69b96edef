"""Stacks of containers. Each block is cut into piles one container long, which differ in height."""

import numpy as np

from render.outlook.land.bulk import Bulk, counted_off, lifted
from render.outlook.land.outlines import edges_of
from render.outlook.land.patterns import BOXES, Pattern
from render.outlook.land.plots import Plots, add_boxes

_BAY, _LENGTH, _ROW, _TIER = 13.2, 12.2, 2.5, 2.6  # metres, for forty-foot containers
_ROWS_TO_A_PILE = 5
_SIGHT = 1100.0
_FLOODLIT = 0.5
_MOST_PILES = 30_000


def build_stacks(bulk: Bulk, every_plot: Plots) -> None:
    piles = _piles_of(every_plot.of_style("containers"))
    paints = piles.picked(BOXES, 0)
    far_paints = 0.6 * paints + 0.3 * np.mean(BOXES, axis=0)  # several colours run together
    add_boxes(bulk, piles, piles.tops, far_paints, 0.6 * piles.picked(BOXES, 1) + 40, _FLOODLIT)

    is_near = piles.sights > 0
    piles, far_paints = piles.only(is_near), far_paints[is_near]
    groups, edges = bulk.groups(len(piles.sights), piles.sights), edges_of(piles.shapes)
    owners, rows = edges.owners, np.maximum(np.rint(2 * piles.halves[:, 1] / _ROW), 1)
    is_side = np.abs(((edges.ends - edges.starts) * piles.ways[owners]).sum(axis=1)) > edges.lengths / 2
    low, high = piles.feet[owners], piles.tops[owners]
    cells = np.where(is_side, 1, rows[owners]), (high - low) / _TIER
    wall, first = (groups[owners], edges.starts, edges.ends), (0, -cells[1])
    bulk.walls(*wall, low, high, far_paints[owners], _FLOODLIT, Pattern.CONTAINERS, cells, first)
    a, b, c, d = (lifted(piles.places(*corner), piles.tops) for corner in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    bulk.quads(groups, (a, b, c, d), far_paints, _FLOODLIT, Pattern.CONTAINERS, (1, rows))


def _piles_of(blocks: Plots) -> Plots:
    counts = np.maximum(np.rint(2 * blocks.halves / (_BAY, _ROWS_TO_A_PILE * _ROW)), 1).astype(np.intp)
    if counts.prod(axis=1).sum() > _MOST_PILES:
        counts[:, 1] = 1
    owners, numbers = counted_off(counts.prod(axis=1))
    piles, (bays, lanes) = blocks.only(owners), counts[owners].T
    centres = piles.places((2 * (numbers % bays) + 1) / bays - 1, (2 * (numbers // bays) + 1) / lanes - 1)
    luck = np.random.default_rng(1).random((len(owners), 4))
    tiers = np.maximum(np.rint(piles.heights / _TIER) - np.floor(3 * luck[:, 2] ** 2), 1)
    piles = piles._replace(
        centres=centres, halves=piles.halves / counts[owners] * (_LENGTH / _BAY, 0.98), heights=_TIER * tiers,
        sights=np.minimum(piles.sights, _SIGHT), luck=luck,
    )  # fmt: skip
    return piles._replace(shapes=piles.rectangles())
