"""Ship-to-shore container cranes and luffing jib cranes are copies of models that are 1 high, with the boom along x."""

import functools
import itertools
from collections.abc import Sequence

import numpy as np

from render.drawing.theme import Colour
from render.outlook.camera import Vec3
from render.outlook.land.footprints import Footprints
from render.outlook.land.mesh_batch import MeshBatch, normalise
from render.outlook.raster.mesh import Lamp, Mesh3D, MeshBuilder, at_height
from sim.base.kernel import Floats

_LOWEST_GANTRY = 38.0  # metres; a `crane` that is lower has a jib
_GANTRY_PAINTS = ((52, 104, 168), (196, 70, 48), (206, 210, 212), (52, 104, 168))
_JIB_PAINT, _WHITE, _DARK, _WORKLIGHT = (214, 168, 44), (226, 226, 220), (48, 50, 54), (255, 214, 150)
_HALF_GAUGE, _JIB_HALF_GAUGE = 0.24, 0.14
_GIRDER, _GANTRY_TIP, _JIB_TIP = 0.75, (0.42, 0.0, 1.72), (0.42, 0.0, 1.25)
_SOLID_SIGHT_A_METRE = 17.0  # of height. Farther off, its beams are wires, which fade where beams would break up
_TERMINAL = 1500.0  # metres square, in which all have the same paint
_FLOODLIT = 0.5
_THINNEST_AFAR, _THINNEST_STAY_AFAR = 0.02, 0.005  # of its height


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
    frame.model.box((back + 0.1, -front + 0.1), (-0.09, 0.09), (top, top + 0.11), _WHITE, glow=_FLOODLIT)
    frame.detail((-0.13, -0.03), (-0.07, 0.07), (top - 0.075, top - 0.05), _DARK)  # the trolley
    frame.detail((-0.02, 0.04), (-0.025, 0.025), (top - 0.125, top - 0.06), _WHITE)  # the cab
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
    frame.model.box((-0.19, 0.08), (-0.075, 0.075), (deck + 0.04, deck + 0.17), _WHITE, glow=_FLOODLIT)
    frame.detail((0.08, 0.14), (0.02, 0.08), (deck + 0.12, deck + 0.19), (60, 84, 104))  # the cab
    for y in (-0.05, 0.05):
        frame.beam((0.08, y, deck + 0.08), _JIB_TIP, 0.022, paint)
        frame.beam((0.05, y, deck + 0.17), apex, 0.02, paint)
        frame.beam((-0.16, y, deck + 0.17), apex, 0.014, paint)
    frame.stay(apex, _JIB_TIP, 0.005)
    frame.stay(_JIB_TIP, (_JIB_TIP[0], 0, 0.95), 0.004)
    return frame.model.mesh()
