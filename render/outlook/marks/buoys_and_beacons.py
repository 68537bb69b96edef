"""Buoys and beacons are built with the shapes and colours that sim/harbour/aids/marks.py gives to each kind."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from render.drawing.theme import Colour
from render.outlook.raster.mesh import Lamp, MeshBuilder, at_height, ring
from sim.files.schema import is_given
from sim.harbour.aids.lights import read_character, read_sectors
from sim.harbour.aids.marks import MARK_KINDS, shape_of, topmark_of, words_of
from sim.harbour.geojson.properties import Properties

PAINTS: dict[str, Colour] = {
    "red": (214, 38, 32), "green": (16, 150, 74), "yellow": (244, 200, 24), "black": (26, 26, 28),
    "white": (240, 240, 236), "orange": (244, 116, 24), "blue": (40, 80, 190), "grey": (140, 142, 146),
}  # fmt: skip
LIGHTS: dict[str, Colour] = {
    "W": (255, 246, 214), "R": (255, 48, 36), "G": (40, 255, 120), "Y": (255, 208, 48), "Bu": (70, 120, 255),
    "Or": (255, 150, 40), "Am": (255, 186, 44), "Vi": (190, 110, 255),
}  # fmt: skip
_BODIES = {
    "can": ((0.9, 1.15), (4.4, 1.15)),
    "conical": ((0.9, 1.45), (4.4, 0.2)),
    "pillar": ((0.9, 0.95), (4.4, 0.5)),
    "spherical": ((-0.3, 1.2), (0.5, 1.8), (1.4, 1.8), (2.2, 1.25), (2.7, 0.3)),
    "spar": ((-0.5, 0.4), (5.0, 0.3)),
    "barrel": ((-0.5, 1.3), (0.6, 1.55), (1.6, 1.3)),
    "super": ((0.9, 1.8), (8.0, 0.9)),
}
"""Each body is turned on an outline of (height, radius) pairs, in metres from the water up."""
_FLOAT_RADII = {"can": 1.8, "conical": 1.8, "pillar": 1.8, "super": 5.0}  # the radius of what the body stands on
_FLOAT_DEPTH = 1.5  # metres
_TOPMARK_RADII = {
    "can": (0.55, 0.55, 0.55), "up": (0.75, 0.38, 0), "down": (0.02, 0.38, 0.75), "ball": (0.3, 0.65, 0.3),
    "diamond": (0.02, 0.7, 0), "board": (0.85, 0.85, 0.85),
}  # fmt: skip
_BEACON_HEIGHT, _LOWEST_BEACON, _TIER = 8.0, 3.0, 1.5  # metres; a tier holds one topmark or one lantern


def paints_of(mark: Properties, buoyage: str) -> list[Colour]:
    """Return the colours of a mark's bands, from the top down."""
    kind = MARK_KINDS[mark.mark]
    usual = kind.paints_in_b if kind.paints_in_b and buoyage != "A" else kind.paints
    names = [name for name in words_of(mark.colour) if name in PAINTS] or usual.split()
    return [PAINTS[name] for name in names]


def build_buoy(build: MeshBuilder, mark: Properties, buoyage: str) -> None:
    paints, shape = paints_of(mark, buoyage), shape_of(mark)
    heights, radii = zip(*_BODIES[shape], strict=True)
    if shape in _FLOAT_RADII:
        build.cylinder(0, 0, (-_FLOAT_DEPTH, heights[0]), (_FLOAT_RADII[shape], _FLOAT_RADII[shape]), paints[-1])
    if MARK_KINDS[mark.mark].has_stripes and len(paints) > 1:
        _build_stripes(build, paints, heights, radii)
    else:
        _build_bands(build, paints, heights, radii)
    _build_topmark(build, mark, paints, heights[-1])


def beacon_height(mark: Properties) -> float:
    if is_given(mark.height_m):
        return mark.height_m
    return max(read_character(mark.light).height or _BEACON_HEIGHT, _LOWEST_BEACON)


def build_beacon(build: MeshBuilder, mark: Properties, buoyage: str) -> None:
    paints, height = paints_of(mark, buoyage), beacon_height(mark)
    if mark.mark == "leading":
        spread = height / 9
        for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1)):
            build.wire((x * spread, y * spread, -10), (0, 0, height), 0.4, PAINTS["grey"])
        build.cylinder(0, 0, (height - 9, height), (4.5, 0.3), paints[0], sides=4)
    elif mark.mark == "light":
        _build_bands(build, [paints[0], PAINTS["white"], paints[-1]], (0, height - 2), (2.2, 1.5))
        build.cylinder(0, 0, (-10, 0), (2.2, 2.2), PAINTS["grey"])
        build.cylinder(0, 0, (height - 2, height - 1.6), (2.3, 2.3), PAINTS["black"])
        build.cylinder(0, 0, (height - 1.6, height + 0.6), (1.1, 0.7), paints[0])
    else:
        build.cylinder(0, 0, (-10, height - 3), (0.4, 0.4), PAINTS["grey"], sides=6)
        _build_bands(build, paints, (height - 3, height), (0.8, 0.8))
    _build_topmark(build, mark, paints, height)


def _build_bands(build: MeshBuilder, paints: list[Colour], heights: Sequence[float], radii: Sequence[float]) -> None:
    edges = np.linspace(heights[0], heights[-1], len(paints) + 1).tolist()
    for paint, (low, high) in zip(reversed(paints), pairwise(edges), strict=True):
        for z in pairwise([low, *(height for height in heights if low < height < high), high]):
            build.cylinder(0, 0, z, np.interp(z, heights, radii), paint)


def _build_stripes(build: MeshBuilder, paints: list[Colour], heights: Sequence[float], radii: Sequence[float]) -> None:
    sides = 8
    rings = [at_height(ring(0, 0, radius, sides), height) for height, radius in zip(heights, radii, strict=True)]
    colours = [paints[side % 2] for side in range(sides)]
    for lower, upper in pairwise(np.concatenate([points, points[:1]]) for points in rings):
        build.wall(lower, upper, colours)
    build.panel(rings[-1].tolist(), (0, 0, 1), paints[0])


def _build_topmark(build: MeshBuilder, mark: Properties, paints: list[Colour], height: float) -> None:
    shapes, paint_name = topmark_of(mark)
    usual = PAINTS["black"] if len(shapes) == 2 else paints[0]
    paint = PAINTS[paint_name] if paint_name else usual
    for index, shape in enumerate(reversed(shapes)):
        z = height + 0.5 + _TIER * index
        build.wire((0, 0, z - 0.6), (0, 0, z), 0.15, paint)
        if shape == "cross":
            for x, y in ((0.6, 0), (-0.6, 0), (0, 0.6), (0, -0.6)):
                build.wire((x, y, z), (-x, -y, z + 1.2), 0.2, paint)
        elif shape == "plus":
            for x, y, up in ((0.6, 0, 0), (0, 0.6, 0), (0, 0, 0.6)):
                build.wire((x, y, z + 0.6 + up), (-x, -y, z + 0.6 - up), 0.2, paint)
        else:
            radii, sides = _TOPMARK_RADII[shape], 4 if shape in ("board", "diamond") else 8
            build.cylinder(0, 0, (z, z + 0.6), radii[:2], paint, sides)
            build.cylinder(0, 0, (z + 0.6, z + 1.2), radii[1:], paint, sides)
    _add_lanterns(build, mark, height + 0.8 + _TIER * len(shapes))


def _add_lanterns(build: MeshBuilder, mark: Properties, height: float) -> None:
    sectors = read_sectors(mark.light, mark.light_sectors)[0]
    power = 2.4 if mark.mark in ("leading", "light") else 1.5
    above = height
    for sector in sectors:
        z = height
        if sector.width == 360 and len(sectors) > 1:  # it would hide the others
            z = above = above + _TIER
        outward = sector.start - 180  # a chart gives the bearing of the light from the ship
        limits = (outward, outward + sector.width)
        build.lamps.append(Lamp((0, 0, z), LIGHTS[sector.colour], power, sector.character, limits))
