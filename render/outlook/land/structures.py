"""Tanks, silos, chimneys, lighthouses and spires are each one model, of radius and height 1, stretched to fit.

A stack of containers is cut into piles one container long, which differ in height.
"""

import functools
import itertools
import math

import numpy as np

from render.drawing.theme import Colour
from render.outlook.land.footprints import Footprints, add_boxes
from render.outlook.land.mesh_batch import ANY_DISTANCE, MeshBatch, edges_of, number_parts
from render.outlook.land.patterns import CONTAINER_PAINTS, FacePattern
from render.outlook.raster.mesh import Mesh3D, MeshBuilder, at_height, ring, shade

_BAY, _LENGTH, _ROW, _TIER = 13.2, 12.2, 2.5, 2.6  # metres, for forty-foot containers
_ROWS_TO_A_PILE = 5
_PILE_SIGHT = 1100.0
_FLOODLIT = 0.5
_MOST_PILES = 30_000
_WHITE, _RED, _STEEL, _CONCRETE = (222, 224, 220), (190, 60, 48), (70, 72, 76), (196, 192, 180)
_BRICK, _COPPER = (156, 106, 86), (92, 140, 124)
_TANK_PAINTS = (_WHITE, _WHITE, (186, 192, 194), (204, 208, 190))
_FOOT = -0.5  # each goes on into the ground, for a slope
_STAIR_STEPS = 6
_SPIRE = 2.0  # times the nave's height
_WIDEST_SPIRE, _SMALLEST_SPIRED = 4.5, 8.0  # metres: half its width, and half the length of a nave that has one


def build_structures(batch: MeshBatch, plots: Footprints) -> None:
    tanks = plots.of_style("tank")
    paints = tanks.pick(range(len(_TANK_PAINTS)), 0)
    for number, paint in enumerate(_TANK_PAINTS):
        _add_round_structures(batch, tanks.select(paints == number), _tank(paint), paint)
    _add_round_structures(batch, plots.of_style("silo"), _silo(), _CONCRETE)
    for style, model in (("chimney", _chimney()), ("lighthouse", _lighthouse())):
        some = plots.of_style(style)
        batch.copies(batch.groups(len(some.radii)), model, some.bases, 0.0, _sizes(some))
    churches = plots.of_style("church")
    churches = churches.select(churches.halves[:, 0] > _SMALLEST_SPIRED)
    half = np.minimum(0.7 * churches.halves[:, 1], _WIDEST_SPIRE)
    # A height that is tall for the footprint was measured to the top of the spire.
    heights = np.where(churches.heights > 3 * churches.halves[:, 1], 1.15, _SPIRE) * churches.heights
    places = at_height(churches.places(half / churches.halves[:, 0] - 1.02, 0), churches.grounds)
    sizes = np.column_stack([half, half, heights])
    batch.copies(batch.groups(len(half), ANY_DISTANCE), _spire(), places, churches.headings, sizes)


def _sizes(plots: Footprints) -> np.ndarray:
    return np.column_stack([plots.radii, plots.radii, plots.heights])


def _add_round_structures(batch: MeshBatch, plots: Footprints, model: Mesh3D, colour: Colour) -> None:
    plots = plots._replace(sights=1.5 * plots.sights)
    add_boxes(batch, plots, plots.tops, colour, shade(colour, 0.88), 0.12)
    plots = plots.select(plots.sights > 0)
    turns = 2 * math.pi * plots.randoms[:, 1]
    batch.copies(batch.groups(len(turns), plots.sights), model, plots.bases, turns, _sizes(plots))


def _add_shell(
    model: MeshBuilder, heights: tuple[float, float], radii: tuple[float, float], colour: Colour, sides: int
) -> None:
    """Add a cylinder with no lid."""
    model.loft(ring(0, 0, radii[0], sides), heights[0], ring(0, 0, radii[1], sides), heights[1], colour, None, 0.14)


@functools.cache
def _tank(paint: Colour) -> Mesh3D:
    model, sides = MeshBuilder(), 18
    _add_shell(model, (_FOOT, 0.93), (1, 1), paint, sides)
    _add_shell(model, (0.93, 1), (1, 1), shade(paint, 0.72), sides)
    _add_shell(model, (1, 1.1), (1, 0), shade(paint, 0.9), sides)
    stair = at_height(ring(0, 0, 1.04, sides)[: _STAIR_STEPS + 1], np.linspace(0, 1.04, _STAIR_STEPS + 1))
    for start, end in itertools.pairwise(stair.tolist()):
        model.wire(start, end, 0.03, _STEEL)
    return model.mesh()


@functools.cache
def _silo() -> Mesh3D:
    model = MeshBuilder()
    _add_shell(model, (_FOOT, 0.88), (1, 1), _CONCRETE, 14)
    _add_shell(model, (0.88, 0.96), (1, 0.25), shade(_CONCRETE, 0.8), 14)
    model.box((-0.3, 1.15), (-0.16, 0.16), (0.94, 1), (150, 156, 160), glow=0.1)
    model.box((0.95, 1.15), (-0.12, 0.12), (0, 0.94), (150, 156, 160), glow=0.1)
    return model.mesh()


@functools.cache
def _chimney() -> Mesh3D:
    model = MeshBuilder()
    for band, (low, high) in enumerate(itertools.pairwise((_FOOT, 0.7, 0.8, 0.9, 1))):
        _add_shell(model, (low, high), (1 - low / 3, 1 - high / 3), _RED if band % 2 else (206, 204, 198), 10)
    return model.mesh()


@functools.cache
def _lighthouse() -> Mesh3D:
    """Return a lighthouse whose lantern is open, so that it does not hide the light of a beacon at the same place."""
    model = MeshBuilder()
    for band, (low, high) in enumerate(itertools.pairwise((_FOOT, 0.3, 0.55, 0.8))):
        _add_shell(model, (low, high), (1 - 0.4 * low, 1 - 0.4 * high), _RED if band % 2 else _WHITE, 10)
    model.cylinder(0, 0, (0.8, 0.83), (0.95, 0.95), _STEEL)
    for x, y in ring(0, 0, 0.5, 6).tolist():
        model.wire((x, y, 0.83), (x, y, 0.93), 0.06, _WHITE)
    model.cylinder(0, 0, (0.93, 1), (0.62, 0), _RED)
    return model.mesh()


@functools.cache
def _spire() -> Mesh3D:
    model = MeshBuilder()
    model.box((-1, 1), (-1, 1), (_FOOT, 0.64), _BRICK, glow=0.3)
    for x, y in ((1.02, 0.3), (0.3, 1.02)):
        model.box((-x, x), (-y, y), (0.5, 0.59), _STEEL)
    model.cylinder(0, 0, (0.64, 1), (1.4, 0), _COPPER, sides=4, glow=0.1)
    return model.mesh()


def build_stacks(batch: MeshBatch, footprints: Footprints) -> None:
    piles = _piles_of(footprints.of_style("containers"))
    paints = piles.pick(CONTAINER_PAINTS, 0)
    far_paints = 0.6 * paints + 0.3 * np.mean(CONTAINER_PAINTS, axis=0)  # several colours run together
    add_boxes(batch, piles, piles.tops, far_paints, 0.6 * piles.pick(CONTAINER_PAINTS, 1) + 40, _FLOODLIT)

    is_near = piles.sights > 0
    piles, far_paints = piles.select(is_near), far_paints[is_near]
    groups, edges = batch.groups(len(piles.sights), piles.sights), edges_of(piles.shapes)
    owners, rows = edges.owners, np.maximum(np.rint(2 * piles.halves[:, 1] / _ROW), 1)
    is_side = np.abs(((edges.ends - edges.starts) * piles.directions[owners]).sum(axis=1)) > edges.lengths / 2
    low, high = piles.feet[owners], piles.tops[owners]
    cells = np.where(is_side, 1, rows[owners]), (high - low) / _TIER
    wall, first = (groups[owners], edges.starts, edges.ends), (0, -cells[1])
    batch.walls(*wall, low, high, far_paints[owners], _FLOODLIT, FacePattern.CONTAINERS, cells, first)
    a, b, c, d = (at_height(piles.places(*corner), piles.tops) for corner in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    batch.quads(groups, (a, b, c, d), far_paints, _FLOODLIT, FacePattern.CONTAINERS, (1, rows))


def _piles_of(blocks: Footprints) -> Footprints:
    counts = np.maximum(np.rint(2 * blocks.halves / (_BAY, _ROWS_TO_A_PILE * _ROW)), 1).astype(np.intp)
    if counts.prod(axis=1).sum() > _MOST_PILES:
        counts[:, 1] = 1
    owners, numbers = number_parts(counts.prod(axis=1))
    piles, (bays, lanes) = blocks.select(owners), counts[owners].T
    centres = piles.places((2 * (numbers % bays) + 1) / bays - 1, (2 * (numbers // bays) + 1) / lanes - 1)
    randoms = np.random.default_rng(1).random((len(owners), 4))
    tiers = np.maximum(np.rint(piles.heights / _TIER) - np.floor(3 * randoms[:, 2] ** 2), 1)
    piles = piles._replace(
        centres=centres, halves=piles.halves / counts[owners] * (_LENGTH / _BAY, 0.98), heights=_TIER * tiers,
        sights=np.minimum(piles.sights, _PILE_SIGHT), randoms=randoms,
    )  # fmt: skip
    return piles._replace(shapes=piles.rectangles())
