"""Tanks, silos, chimneys, lighthouses and spires: each is one model, of radius and height 1, stretched to fit."""

import functools
import itertools
import math

import numpy as np

from render.outlook.land.bulk import ANY_DISTANCE, Bulk, lifted
from render.outlook.land.plots import Plots, add_boxes
from render.outlook.raster.mesh import Builder, Colour, Mesh, at_height, ring, shaded

_WHITE, _RED, _STEEL, _CONCRETE = (222, 224, 220), (190, 60, 48), (70, 72, 76), (196, 192, 180)
_BRICK, _COPPER = (156, 106, 86), (92, 140, 124)
_TANK_PAINTS = (_WHITE, _WHITE, (186, 192, 194), (204, 208, 190))
_FOOT = -0.5  # each goes on into the ground, for a slope
_STAIR_STEPS = 6
_SPIRE = 2.0  # times the nave's height
_WIDEST_SPIRE, _SMALLEST_SPIRED = 4.5, 8.0  # metres: half its width, and half the length of a nave that has one


def build_structures(bulk: Bulk, plots: Plots) -> None:
    tanks = plots.of_style("tank")
    paints = tanks.picked(range(len(_TANK_PAINTS)), 0)
    for number, paint in enumerate(_TANK_PAINTS):
        _round(bulk, tanks.only(paints == number), _tank(paint), paint)
    _round(bulk, plots.of_style("silo"), _silo(), _CONCRETE)
    for style, kit in (("chimney", _chimney()), ("lighthouse", _lighthouse())):
        some = plots.of_style(style)
        bulk.copies(bulk.groups(len(some.radii)), kit, some.bases, 0.0, _sizes(some))
    churches = plots.of_style("church")
    churches = churches.only(churches.halves[:, 0] > _SMALLEST_SPIRED)
    half = np.minimum(0.7 * churches.halves[:, 1], _WIDEST_SPIRE)
    # A height that is tall for the footprint was measured to the top of the spire.
    heights = np.where(churches.heights > 3 * churches.halves[:, 1], 1.15, _SPIRE) * churches.heights
    places = lifted(churches.places(half / churches.halves[:, 0] - 1.02, 0), churches.grounds)
    sizes = np.column_stack([half, half, heights])
    bulk.copies(bulk.groups(len(half), ANY_DISTANCE), _spire(), places, churches.headings, sizes)


def _sizes(plots: Plots) -> np.ndarray:
    return np.column_stack([plots.radii, plots.radii, plots.heights])


def _round(bulk: Bulk, plots: Plots, kit: Mesh, colour: Colour) -> None:
    plots = plots._replace(sights=1.5 * plots.sights)
    add_boxes(bulk, plots, plots.tops, colour, shaded(colour, 0.88), 0.12)
    plots = plots.only(plots.sights > 0)
    turns = 2 * math.pi * plots.luck[:, 1]
    bulk.copies(bulk.groups(len(turns), plots.sights), kit, plots.bases, turns, _sizes(plots))


def _shell(kit: Builder, heights: tuple[float, float], radii: tuple[float, float], colour: Colour, sides: int) -> None:
    """A drum with no lid."""
    kit.loft(ring(0, 0, radii[0], sides), heights[0], ring(0, 0, radii[1], sides), heights[1], colour, None, 0.14)


@functools.cache
def _tank(paint: Colour) -> Mesh:
    kit, sides = Builder(), 18
    _shell(kit, (_FOOT, 0.93), (1, 1), paint, sides)
    _shell(kit, (0.93, 1), (1, 1), shaded(paint, 0.72), sides)
    _shell(kit, (1, 1.1), (1, 0), shaded(paint, 0.9), sides)
    stair = at_height(ring(0, 0, 1.04, sides)[: _STAIR_STEPS + 1], np.linspace(0, 1.04, _STAIR_STEPS + 1))
    for start, end in itertools.pairwise(stair.tolist()):
        kit.wire(start, end, 0.03, _STEEL)
    return kit.mesh()


@functools.cache
def _silo() -> Mesh:
    kit = Builder()
    _shell(kit, (_FOOT, 0.88), (1, 1), _CONCRETE, 14)
    _shell(kit, (0.88, 0.96), (1, 0.25), shaded(_CONCRETE, 0.8), 14)
    kit.box((-0.3, 1.15), (-0.16, 0.16), (0.94, 1), (150, 156, 160), glow=0.1)
    kit.box((0.95, 1.15), (-0.12, 0.12), (0, 0.94), (150, 156, 160), glow=0.1)
    return kit.mesh()


@functools.cache
def _chimney() -> Mesh:
    kit = Builder()
    for band, (low, high) in enumerate(itertools.pairwise((_FOOT, 0.7, 0.8, 0.9, 1))):
        _shell(kit, (low, high), (1 - low / 3, 1 - high / 3), _RED if band % 2 else (206, 204, 198), 10)
    return kit.mesh()


@functools.cache
def _lighthouse() -> Mesh:
    """Its lantern is open, so that it does not hide the light of a beacon at the same place."""
    kit = Builder()
    for band, (low, high) in enumerate(itertools.pairwise((_FOOT, 0.3, 0.55, 0.8))):
        _shell(kit, (low, high), (1 - 0.4 * low, 1 - 0.4 * high), _RED if band % 2 else _WHITE, 10)
    kit.drum(0, 0, (0.8, 0.83), (0.95, 0.95), _STEEL)
    for x, y in ring(0, 0, 0.5, 6).tolist():
        kit.wire((x, y, 0.83), (x, y, 0.93), 0.06, _WHITE)
    kit.drum(0, 0, (0.93, 1), (0.62, 0), _RED)
    return kit.mesh()


@functools.cache
def _spire() -> Mesh:
    kit = Builder()
    kit.box((-1, 1), (-1, 1), (_FOOT, 0.64), _BRICK, glow=0.3)
    for x, y in ((1.02, 0.3), (0.3, 1.02)):
        kit.box((-x, x), (-y, y), (0.5, 0.59), _STEEL)
    kit.drum(0, 0, (0.64, 1), (1.4, 0), _COPPER, sides=4, glow=0.1)
    return kit.mesh()
