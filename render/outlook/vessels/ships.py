"""Ships, as their type and main dimensions suggest: own ship, traffic and tugs alike."""

import functools
import random
from typing import NamedTuple

import numpy as np

from render.outlook.raster.mesh import Colour, Mesh3D, MeshBuilder, at_height, shade
from render.outlook.vessels.cargo import DECKS
from render.outlook.vessels.colregs import masthead_places
from render.outlook.vessels.cruise_ship import build_upperworks
from render.outlook.vessels.tug import build_tug, build_tug_wheelhouse
from render.situation.vessel_geometry import GLASS, WHITE, VesselGeometry
from sim.ship.topsides import FUNNEL_ABOVE_EYE

_PAINT: dict[str, tuple[Colour, Colour]] = {
    "cargo": ((34, 38, 46), (126, 72, 56)), "tanker": ((40, 42, 48), (138, 62, 48)),
    "bulker": ((38, 44, 58), (122, 68, 52)), "container": ((28, 66, 112), (116, 70, 56)),
    "ferry": ((232, 234, 234), (52, 104, 132)), "passenger": ((236, 236, 234), (150, 126, 92)),
    "car carrier": ((206, 212, 216), (74, 118, 96)), "naval": ((132, 140, 148), (92, 98, 104)),
    "sailing": ((28, 28, 32), (176, 146, 104)),
}  # fmt: skip
_USUAL_PAINT = ((176, 70, 36), (62, 104, 78))
_BOOT_TOP = (128, 44, 38)
_HIGH_SIDED = ("ferry", "passenger", "car carrier")


class VesselMeshes(NamedTuple):
    body: Mesh3D
    wheelhouse: Mesh3D  # left out when the eye is inside it


@functools.lru_cache(maxsize=256)
def meshes_of(looks: VesselGeometry) -> VesselMeshes:
    body, wheelhouse = MeshBuilder(), MeshBuilder()
    is_tug = looks.type == "tug"
    with body.group():
        (build_tug if is_tug else _ship)(body, looks)
    with wheelhouse.group():
        (build_tug_wheelhouse if is_tug else _wheelhouse)(wheelhouse, looks)
    return VesselMeshes(body.mesh(), wheelhouse.mesh())


def _ship(build: MeshBuilder, looks: VesselGeometry) -> None:
    _hull(build, looks)
    _forecastle(build, looks)
    if looks.type in DECKS:
        DECKS[looks.type](build, looks, random.Random(round(looks.length)))
    (build_upperworks if looks.type == "passenger" else _house)(build, looks)
    if looks.type != "sailing":
        _light_masts(build, looks)


def _hull(build: MeshBuilder, looks: VesselGeometry) -> None:
    (side, deck), edge, unit = _PAINT.get(looks.type, _USUAL_PAINT), looks.outline, looks.unit
    waterline = edge * (0.955, 1.0)
    waterline[:, 1] *= 1 - 0.55 * np.abs(2 * edge[:, 0] / looks.length) ** 4
    build.loft(waterline, -looks.beam / 4, waterline, 0.9 * unit, _BOOT_TOP, None)
    knuckle = min(looks.freeboard, (0.16 if looks.type == "passenger" else 0.3) * looks.beam)
    build.loft(waterline, 0.9 * unit, edge, knuckle, (30, 62, 116) if looks.type in _HIGH_SIDED else side, None)
    build.loft(edge, knuckle, edge, looks.freeboard, side, deck, glow=0.02)
    for start, end in zip(edge, np.roll(edge, -1, axis=0), strict=True):
        if min(start[0], end[0]) >= looks.forecastle_x:
            continue
        for height in (0.55, 1.1):
            z = looks.freeboard + height * unit
            build.wire((*start, z), (*end, z), 0.05 * unit, WHITE)
        for post in np.linspace(start, end, int(np.hypot(*(end - start)) / (3 * unit)) + 2)[:-1]:
            build.wire((*post, looks.freeboard), (*post, looks.freeboard + 1.1 * unit), 0.06 * unit, WHITE)


def _forecastle(build: MeshBuilder, looks: VesselGeometry) -> None:
    (side, deck), unit, low, top = (
        _PAINT.get(looks.type, _USUAL_PAINT),
        looks.unit,
        looks.freeboard,
        looks.forecastle_deck,
    )
    starboard = looks.outline[: len(looks.outline) // 2]
    starboard = np.vstack(
        [starboard[starboard[:, 0] > looks.forecastle_x], (looks.forecastle_x, looks.half_breadth(looks.forecastle_x))]
    )
    bow = np.concatenate([starboard[::-1] * (1, -1), starboard])
    build.loft(bow, low, bow, top, side, shade(deck, 1.06), glow=0.02)
    build.wall(at_height(bow, top), at_height(bow, top + 1.2 * unit), side)
    build.wall(at_height(bow[::-1], top), at_height(bow[::-1], top + 1.2 * unit), (196, 198, 194))
    x = looks.forecastle_x + 0.3 * (looks.length / 2 - looks.forecastle_x)
    for way in (-1, 1):
        y = way * 0.45 * looks.half_breadth(x)
        build.box((x - unit, x + 1.5 * unit), (y - 1.3 * unit, y + 1.3 * unit), (top, top + 1.5 * unit), (70, 84, 80))
        build.wire((x + unit, y, top + unit), (x + 7 * unit, 0.8 * y, top), 0.25 * unit, (40, 34, 32))
    x, head = looks.foremast
    build.wire((x, 0, top), (x, 0, head - 3 * unit), 0.65 * unit, WHITE)
    build.wire((x, 0, head - 3 * unit), (x, 0, head), 0.3 * unit, WHITE)
    build.wire((x, -1.8 * unit, head - 3 * unit), (x, 1.8 * unit, head - 3 * unit), 0.22 * unit, WHITE)


def _house(build: MeshBuilder, looks: VesselGeometry) -> None:
    unit, front, floor = looks.unit, looks.bridge_x + 0.8 * looks.unit, looks.bridge_deck
    high_sided = looks.type in _HIGH_SIDED
    back = (
        -0.42 * looks.length if high_sided else max(front - max(0.085 * looks.length, 13 * unit), -0.47 * looks.length)
    )
    half = looks.beam * (0.47 if high_sided else 0.33)
    roof = floor - 2.8 * unit if high_sided and floor - looks.freeboard > 4 * unit else floor
    build.box(
        (back, front), (-half, half), (looks.freeboard, roof), WHITE, _PAINT.get(looks.type, _USUAL_PAINT)[1], glow=0.05
    )
    build.box((front - 9 * unit, front - 0.01), (-half + 0.01, half - 0.01), (roof, floor - 0.01), WHITE)
    build.box(
        (front - 3.4 * unit, front - 0.02),
        (-looks.beam / 2, looks.beam / 2),
        (floor - 0.5 * unit, floor + 0.01),
        WHITE,
        (70, 104, 86),
    )
    dice = random.Random(1)
    for z in np.arange(looks.freeboard + 1.5 * unit, roof - 1.2 * unit, 2.8 * unit).tolist():
        for y in np.arange(-half + 1.5 * unit, half - unit, 2.8 * unit).tolist():
            for x, way in ((front + 0.05, 1), (back - 0.05, -1)):
                pane = [(x, y, z), (x, y + 0.8 * unit, z), (x, y + 0.8 * unit, z + 0.8 * unit), (x, y, z + 0.8 * unit)]
                build.panel(pane, (way, 0, 0), GLASS, 1.8 * (way < 0 and dice.random() < 0.4))
        for x in np.arange(back + 1.5 * unit, front - 2.5 * unit, 3.2 * unit).tolist():
            for y, way in ((half + 0.05, 1), (-half - 0.05, -1)):
                wide = unit * (2.0 if high_sided else 0.8)
                pane = [(x, y, z), (x + wide, y, z), (x + wide, y, z + 0.9 * unit), (x, y, z + 0.9 * unit)]
                build.panel(pane, (0, way, 0), GLASS, 1.8 * (dice.random() < 0.5))
    if looks.type != "sailing":
        x, radius = back + (0.12 * looks.length if high_sided else 2.5 * unit), min(0.11 * looks.beam, 3.5 * unit)
        top = min(looks.eye + FUNNEL_ABOVE_EYE * unit, looks.mainmast[1])
        build.cylinder(x, 0, (roof, top - 1.5 * unit), (radius * 1.15, radius), (30, 70, 130), glow=0.3)
        build.cylinder(x, 0, (top - 1.5 * unit, top), (radius, radius * 0.9), (30, 30, 32))


def _wheelhouse(build: MeshBuilder, looks: VesselGeometry) -> None:
    unit, front, floor, half = looks.unit, looks.bridge_x + 0.8 * looks.unit, looks.bridge_deck, 0.3 * looks.beam
    for low, high, colour, out in ((0, 1.1, WHITE, 0.0), (1.1, 2.2, GLASS, 0.0), (2.2, 2.7, WHITE, 0.4 * unit)):
        build.box(
            (front - 6 * unit - out, front + out),
            (-half - out, half + out),
            (floor + low * unit, floor + high * unit),
            colour,
        )
    x, head = looks.mainmast
    build.wire((x, 0, floor + 2.7 * unit), (x, 0, head), 0.45 * unit, WHITE)
    for z, reach in ((head - 2.5 * unit, 2.6), (head - 4.5 * unit, 1.6)):
        if z > floor + 2.7 * unit:
            build.wire((x, -reach * unit, z), (x, reach * unit, z), 0.25 * unit, WHITE)


def _light_masts(build: MeshBuilder, looks: VesselGeometry) -> None:
    """A pole for each masthead light that her other masts do not reach."""
    standing = dict((looks.foremast, looks.mainmast))
    for x, _, head in masthead_places(looks):
        foot = standing.get(x, looks.freeboard)
        if head > foot:
            build.wire((x, 0, foot), (x, 0, head), 0.35 * looks.unit, WHITE)
