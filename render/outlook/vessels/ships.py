"""Own ship, traffic and tugs are all built as their type and main dimensions suggest."""

import functools
import random
from typing import NamedTuple

import numpy as np

from render.drawing.theme import Colour
from render.outlook.raster.mesh import Mesh3D, MeshBuilder, at_height, shade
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
def meshes_of(vessel: VesselGeometry) -> VesselMeshes:
    body, wheelhouse = MeshBuilder(), MeshBuilder()
    with body.group(), wheelhouse.group():
        if vessel.type == "tug":
            build_tug(body, vessel)
            build_tug_wheelhouse(wheelhouse, vessel)
        else:
            _build_ship(body, vessel)
            _build_wheelhouse(wheelhouse, vessel)
    return VesselMeshes(body.mesh(), wheelhouse.mesh())


def _build_ship(build: MeshBuilder, vessel: VesselGeometry) -> None:
    _build_hull(build, vessel)
    _build_forecastle(build, vessel)
    if vessel.type in DECKS:
        DECKS[vessel.type](build, vessel, random.Random(round(vessel.length)))
    build_house = build_upperworks if vessel.type == "passenger" else _build_house
    build_house(build, vessel)
    if vessel.type != "sailing":
        _build_light_masts(build, vessel)


def _build_hull(build: MeshBuilder, vessel: VesselGeometry) -> None:
    (side, deck), edge, unit = _PAINT.get(vessel.type, _USUAL_PAINT), vessel.outline, vessel.unit
    waterline = edge * (0.955, 1.0)
    waterline[:, 1] *= 1 - 0.55 * np.abs(2 * edge[:, 0] / vessel.length) ** 4
    build.loft(waterline, -vessel.beam / 4, waterline, 0.9 * unit, _BOOT_TOP, None)
    knuckle = min(vessel.freeboard, (0.16 if vessel.type == "passenger" else 0.3) * vessel.beam)
    build.loft(waterline, 0.9 * unit, edge, knuckle, (30, 62, 116) if vessel.type in _HIGH_SIDED else side, None)
    build.loft(edge, knuckle, edge, vessel.freeboard, side, deck, glow=0.02)
    for start, end in zip(edge, np.roll(edge, -1, axis=0), strict=True):
        if min(start[0], end[0]) >= vessel.forecastle_x:
            continue
        for height in (0.55, 1.1):
            z = vessel.freeboard + height * unit
            build.wire((*start, z), (*end, z), 0.05 * unit, WHITE)
        for post in np.linspace(start, end, int(np.hypot(*(end - start)) / (3 * unit)) + 2)[:-1]:
            build.wire((*post, vessel.freeboard), (*post, vessel.freeboard + 1.1 * unit), 0.06 * unit, WHITE)


def _build_forecastle(build: MeshBuilder, vessel: VesselGeometry) -> None:
    side, deck = _PAINT.get(vessel.type, _USUAL_PAINT)
    unit, low, top = vessel.unit, vessel.freeboard, vessel.forecastle_deck
    starboard = vessel.outline[: len(vessel.outline) // 2]
    after_corner = (vessel.forecastle_x, vessel.half_breadth(vessel.forecastle_x))
    starboard = np.vstack([starboard[starboard[:, 0] > vessel.forecastle_x], after_corner])
    bow = np.concatenate([starboard[::-1] * (1, -1), starboard])
    build.loft(bow, low, bow, top, side, shade(deck, 1.06), glow=0.02)
    build.wall(at_height(bow, top), at_height(bow, top + 1.2 * unit), side)
    build.wall(at_height(bow[::-1], top), at_height(bow[::-1], top + 1.2 * unit), (196, 198, 194))
    x = vessel.forecastle_x + 0.3 * (vessel.length / 2 - vessel.forecastle_x)
    for way in (-1, 1):
        y = way * 0.45 * vessel.half_breadth(x)
        build.box((x - unit, x + 1.5 * unit), (y - 1.3 * unit, y + 1.3 * unit), (top, top + 1.5 * unit), (70, 84, 80))
        build.wire((x + unit, y, top + unit), (x + 7 * unit, 0.8 * y, top), 0.25 * unit, (40, 34, 32))
    x, head = vessel.foremast
    build.wire((x, 0, top), (x, 0, head - 3 * unit), 0.65 * unit, WHITE)
    build.wire((x, 0, head - 3 * unit), (x, 0, head), 0.3 * unit, WHITE)
    build.wire((x, -1.8 * unit, head - 3 * unit), (x, 1.8 * unit, head - 3 * unit), 0.22 * unit, WHITE)


def _build_house(build: MeshBuilder, vessel: VesselGeometry) -> None:
    unit, front, floor = vessel.unit, vessel.bridge_x + 0.8 * vessel.unit, vessel.bridge_deck
    high_sided, (_, deck) = vessel.type in _HIGH_SIDED, _PAINT.get(vessel.type, _USUAL_PAINT)
    house_length = max(0.085 * vessel.length, 13 * unit)
    back = -0.42 * vessel.length if high_sided else max(front - house_length, -0.47 * vessel.length)
    half = vessel.beam * (0.47 if high_sided else 0.33)
    roof = floor - 2.8 * unit if high_sided and floor - vessel.freeboard > 4 * unit else floor
    build.box((back, front), (-half, half), (vessel.freeboard, roof), WHITE, deck, glow=0.05)
    build.box((front - 9 * unit, front - 0.01), (-half + 0.01, half - 0.01), (roof, floor - 0.01), WHITE)
    wings = (front - 3.4 * unit, front - 0.02), (-vessel.beam / 2, vessel.beam / 2)
    build.box(*wings, (floor - 0.5 * unit, floor + 0.01), WHITE, (70, 104, 86))
    rng = random.Random(1)
    for z in np.arange(vessel.freeboard + 1.5 * unit, roof - 1.2 * unit, 2.8 * unit).tolist():
        for y in np.arange(-half + 1.5 * unit, half - unit, 2.8 * unit).tolist():
            for x, way in ((front + 0.05, 1), (back - 0.05, -1)):
                pane = [(x, y, z), (x, y + 0.8 * unit, z), (x, y + 0.8 * unit, z + 0.8 * unit), (x, y, z + 0.8 * unit)]
                build.panel(pane, (way, 0, 0), GLASS, 1.8 if way < 0 and rng.random() < 0.4 else 0.0)
        for x in np.arange(back + 1.5 * unit, front - 2.5 * unit, 3.2 * unit).tolist():
            for y, way in ((half + 0.05, 1), (-half - 0.05, -1)):
                wide = unit * (2.0 if high_sided else 0.8)
                pane = [(x, y, z), (x + wide, y, z), (x + wide, y, z + 0.9 * unit), (x, y, z + 0.9 * unit)]
                build.panel(pane, (0, way, 0), GLASS, 1.8 if rng.random() < 0.5 else 0.0)
    if vessel.type != "sailing":
        x, radius = back + (0.12 * vessel.length if high_sided else 2.5 * unit), min(0.11 * vessel.beam, 3.5 * unit)
        top = min(vessel.eye + FUNNEL_ABOVE_EYE * unit, vessel.mainmast[1])
        build.cylinder(x, 0, (roof, top - 1.5 * unit), (radius * 1.15, radius), (30, 70, 130), glow=0.3)
        build.cylinder(x, 0, (top - 1.5 * unit, top), (radius, radius * 0.9), (30, 30, 32))


def _build_wheelhouse(build: MeshBuilder, vessel: VesselGeometry) -> None:
    unit, front, floor, half = vessel.unit, vessel.bridge_x + 0.8 * vessel.unit, vessel.bridge_deck, 0.3 * vessel.beam
    for low, high, colour, out in ((0, 1.1, WHITE, 0.0), (1.1, 2.2, GLASS, 0.0), (2.2, 2.7, WHITE, 0.4 * unit)):
        plan = (front - 6 * unit - out, front + out), (-half - out, half + out)
        build.box(*plan, (floor + low * unit, floor + high * unit), colour)
    x, head = vessel.mainmast
    build.wire((x, 0, floor + 2.7 * unit), (x, 0, head), 0.45 * unit, WHITE)
    for z, reach in ((head - 2.5 * unit, 2.6), (head - 4.5 * unit, 1.6)):
        if z > floor + 2.7 * unit:
            build.wire((x, -reach * unit, z), (x, reach * unit, z), 0.25 * unit, WHITE)


def _build_light_masts(build: MeshBuilder, vessel: VesselGeometry) -> None:
    """Build a pole for each masthead light that her other masts do not reach."""
    standing = dict((vessel.foremast, vessel.mainmast))
    for x, _, head in masthead_places(vessel):
        foot = standing.get(x, vessel.freeboard)
        if head > foot:
            build.wire((x, 0, foot), (x, 0, head), 0.35 * vessel.unit, WHITE)
