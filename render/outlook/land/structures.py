"""Tanks, silos, chimneys, lighthouses and spires are each one model, of radius and height 1, stretched to fit.

A stack of containers is cut into piles one container long, which differ in height.

Ship-to-shore container cranes and luffing jib cranes are copies of models that are 1 high, with the boom along x.
"""

import functools
import itertools
import math
from collections.abc import Sequence

import numpy as np

from render.drawing.theme import Colour
from render.outlook.camera import Vec3
from render.outlook.land.footprints import Footprints, add_boxes
from render.outlook.land.mesh_batch import ANY_DISTANCE, MeshBatch, edges_of, normalise, number_parts
from render.outlook.land.patterns import CONTAINER_PAINTS, FacePattern
from render.outlook.raster.mesh import Lamp, Mesh3D, MeshBuilder, at_height, ring, shade
from sim.base.kernel import Floats

_LOWEST_GANTRY = 38.0  # metres; a `crane` that is lower has a jib
_GANTRY_PAINTS = ((52, 104, 168), (196, 70, 48), (206, 210, 212), (52, 104, 168))
_JIB_PAINT, _CRANE_WHITE, _DARK, _WORKLIGHT = (214, 168, 44), (226, 226, 220), (48, 50, 54), (255, 214, 150)
_HALF_GAUGE, _JIB_HALF_GAUGE = 0.24, 0.14
_GIRDER, _GANTRY_TIP, _JIB_TIP = 0.75, (0.42, 0.0, 1.72), (0.42, 0.0, 1.25)
_SOLID_SIGHT_A_METRE = 17.0  # of height. Farther off, its beams are wires, which fade where beams would break up
_TERMINAL = 1500.0  # metres square, in which all have the same paint
_THINNEST_AFAR, _THINNEST_STAY_AFAR = 0.02, 0.005  # of its height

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


class _CraneFrame:
    def __init__(self, is_solid: bool) -> None:
        self.model, self._is_solid = MeshBuilder(), is_solid

    def beam(self, start: Vec3, end: Vec3, width: float, paint: Colour) -> None:
        if not self._is_solid:
            if width >= _THINNEST_AFAR:
                self.model.wire(start, end, 1.15 * width, paint)
            return
        way = normalise(np.subtract(end, start))
        side = normalise(np.cross(way, (0, 1, 0) if abs(way[1]) < 0.9 else (1, 0, 0)))
        square = width / 2 * np.array([(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)]) @ [side, np.cross(way, side)]
        self.model.wall(square + start, square + end, paint, _FLOODLIT)

    def stay(self, start: Vec3, end: Vec3, width: float, paint: Colour = _DARK) -> None:
        if self._is_solid or width >= _THINNEST_STAY_AFAR:
            self.model.wire(start, end, width, paint)

    def detail(self, x: Sequence[float], y: Sequence[float], z: Sequence[float], paint: Colour) -> None:
        if self._is_solid:
            self.model.box(x, y, z, paint, glow=_FLOODLIT)


def build_cranes(batch: MeshBatch, footprints: Footprints) -> tuple[Floats, Floats]:
    """Build the cranes, and return where their wheels stand and where their lamps shine."""
    cranes = footprints.of_style("crane", "jib crane")
    is_gantry = (cranes.styles == "crane") & (cranes.heights >= _LOWEST_GANTRY)
    paints = (cranes.centres // _TERMINAL @ (1, 3)).astype(int) % len(_GANTRY_PAINTS)
    for paint, is_solid in itertools.product(range(-1, len(_GANTRY_PAINTS)), (True, False)):
        some = cranes.select(np.where(is_gantry, paints, -1) == paint)
        if count := len(some.heights):
            model = _gantry(_GANTRY_PAINTS[paint], is_solid) if paint >= 0 else _jib_crane(is_solid)
            change = _SOLID_SIGHT_A_METRE * some.heights
            groups = batch.groups(count, change) if is_solid else batch.groups(count, nearest=0.98 * change)
            batch.copies(groups, model, some.bases, some.headings, some.heights[:, None])
    gauge = (np.where(is_gantry, _HALF_GAUGE, _JIB_HALF_GAUGE) * cranes.heights)[:, None] * cranes.directions
    lamps = at_height(cranes.centres + 1.2 * gauge, cranes.grounds + np.where(is_gantry, 0.7, 0.38) * cranes.heights)
    batch.lamps += [Lamp(tuple(place), _WORKLIGHT, 0.7) for place in lamps.tolist()]
    return np.concatenate([cranes.centres + gauge, cranes.centres - gauge]), cranes.centres


@functools.cache
def _gantry(paint: Colour, is_solid: bool) -> Mesh3D:
    """Return a container crane with its boom raised, as it is while a ship comes alongside."""
    frame, front, side, portal, top = _CraneFrame(is_solid), _HALF_GAUGE, 0.17, 0.28, _GIRDER
    apex, hinge, back = (front - 0.03, 0.0, 1.24), front + 0.04, -front - 0.32
    for x in (-front, front):
        frame.beam((x, -side - 0.05, 0.05), (x, side + 0.05, 0.05), 0.036, paint)
        frame.beam((x, -side, top), (x, side, top), 0.036, paint)
        for y in (-side, side):
            frame.beam((x, y, 0.05), (x, y, top + 0.018), 0.036, paint)
            frame.detail((x - 0.012, x + 0.012), (y - 0.065, y + 0.065), (-0.02, 0.032), _DARK)
    for sign in (-1, 1):
        y, girder = sign * side, sign * 0.055
        frame.beam((-front, y, portal), (front, y, portal), 0.036, paint)
        frame.beam((-front, y, portal), (front, y, top - 0.03), 0.02, paint)
        frame.beam((-front, y, top), (front, y, top), 0.022, paint)
        frame.beam((back, girder, top - 0.035), (hinge, girder, top - 0.035), 0.036, paint)
        frame.beam((hinge, girder, top - 0.035), (_GANTRY_TIP[0], girder, _GANTRY_TIP[2]), 0.032, paint)
        frame.beam((front, y, top), (apex[0], sign * 0.03, apex[2]), 0.022, paint)
        frame.beam((-front, girder, top), (apex[0], sign * 0.03, apex[2]), 0.015, paint)
        frame.stay((back, girder, top), apex, 0.006, paint)
        frame.stay((-0.08, girder, top - 0.06), (-0.08, girder, 0.47), 0.002)
    for share in (0.25, 0.5, 0.75, 0.99):
        x, z = hinge + share * (_GANTRY_TIP[0] - hinge), top + share * (_GANTRY_TIP[2] - top)
        frame.beam((x, -0.055, z), (x, 0.055, z), 0.018, paint)
    frame.stay(apex, (0.39, 0, 1.52), 0.005)
    frame.model.box((back + 0.1, -front + 0.1), (-0.09, 0.09), (top, top + 0.11), _CRANE_WHITE, glow=_FLOODLIT)
    frame.detail((-0.13, -0.03), (-0.07, 0.07), (top - 0.075, top - 0.05), _DARK)  # the trolley
    frame.detail((-0.02, 0.04), (-0.025, 0.025), (top - 0.125, top - 0.06), _CRANE_WHITE)  # the cab
    frame.detail((-0.1, -0.06), (-0.115, 0.115), (0.455, 0.47), _JIB_PAINT)  # the spreader
    frame.detail((-front - 0.05, -front - 0.018), (side - 0.02, side + 0.02), (0.05, top), (150, 154, 158))  # the lift
    return frame.model.mesh()


@functools.cache
def _jib_crane(is_solid: bool) -> Mesh3D:
    frame, half, deck, paint = _CraneFrame(is_solid), _JIB_HALF_GAUGE, 0.36, _JIB_PAINT
    apex = (-0.05, 0.0, 0.85)
    for x, y in itertools.product((-half, half), (-0.8 * half, 0.8 * half)):
        frame.beam((x, y, 0), (x, y, 0.2), 0.034, paint)
        frame.beam((x, y, 0.2), (0.45 * x, 0.45 * y, deck), 0.034, paint)
        frame.beam((x, y, 0.2), (-x, y, 0.2) if x * y > 0 else (x, -y, 0.2), 0.026, paint)
        frame.detail((x - 0.016, x + 0.016), (y - 0.045, y + 0.045), (-0.03, 0.035), _DARK)
    frame.model.cylinder(0, 0, (deck - 0.02, deck + 0.04), (0.1, 0.1), _DARK, sides=8)
    frame.model.box((-0.19, 0.08), (-0.075, 0.075), (deck + 0.04, deck + 0.17), _CRANE_WHITE, glow=_FLOODLIT)
    frame.detail((0.08, 0.14), (0.02, 0.08), (deck + 0.12, deck + 0.19), (60, 84, 104))  # the cab
    for y in (-0.05, 0.05):
        frame.beam((0.08, y, deck + 0.08), _JIB_TIP, 0.022, paint)
        frame.beam((0.05, y, deck + 0.17), apex, 0.02, paint)
        frame.beam((-0.16, y, deck + 0.17), apex, 0.014, paint)
    frame.stay(apex, _JIB_TIP, 0.005)
    frame.stay(_JIB_TIP, (_JIB_TIP[0], 0, 0.95), 0.004)
    return frame.model.mesh()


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
