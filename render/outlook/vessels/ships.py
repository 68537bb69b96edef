"""Own ship, traffic and tugs are built, with their deck gear and cargo, as their type and main dimensions suggest."""

import functools
import itertools
import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from render.drawing.theme import Colour
from render.outlook.land.patterns import CONTAINER_PAINTS
from render.outlook.raster.mesh import Mesh3D, MeshBuilder, at_height, shade
from render.outlook.vessels.colregs import masthead_places
from render.outlook.vessels.cruise_ship import build_upperworks
from render.outlook.vessels.tug import build_tug, build_tug_wheelhouse
from render.situation.vessel_geometry import GLASS, WHITE, VesselGeometry
from sim.ship.topsides import FUNNEL_ABOVE_EYE

_BUFF, _STEEL = (206, 170, 104), (150, 154, 152)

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


def _deck_sections(vessel: VesselGeometry, length: float) -> Iterator[tuple[float, float, float]]:
    """Yield the ends and half-breadth of each piece, about `length` long, of the deck before and abaft the house."""
    house = vessel.bridge_x - max(0.085 * vessel.length, 13 * vessel.unit)
    for aft, fore in (
        (-0.46 * vessel.length, house - 2 * vessel.unit),
        (vessel.bridge_x + 4 * vessel.unit, vessel.forecastle_x - vessel.unit),
    ):
        ends = np.linspace(aft, fore, max(round((fore - aft) / length), 0) + 1).tolist()
        for start, end in itertools.pairwise(ends):
            yield start, end, min(vessel.half_breadth(start), vessel.half_breadth(end))


def _build_hatches(build: MeshBuilder, vessel: VesselGeometry, rng: random.Random) -> None:
    deck, unit = vessel.freeboard, vessel.unit
    for aft, fore, half in _deck_sections(vessel, 0.14 * vessel.length):
        ends = np.linspace(aft + 0.2 * (fore - aft), fore - 0.08 * (fore - aft), 5).tolist()
        build.box((ends[0], ends[-1]), (-0.52 * half, 0.52 * half), (deck, deck + 1.2 * unit), (96, 58, 48))
        for start, end in itertools.pairwise(ends):
            lid = shade((92, 116, 104), rng.uniform(0.92, 1.08))
            x_span, z_span = (start + 0.1 * unit, end - 0.1 * unit), (deck + 1.2 * unit, deck + 1.6 * unit)
            build.box(x_span, (-0.55 * half, 0.55 * half), z_span, lid, glow=0.02)
        if vessel.type == "cargo":
            top = deck + 0.62 * (vessel.eye - deck)
            x = aft + 0.07 * (fore - aft)
            build.box((x - 1.3 * unit, x + 1.3 * unit), (-0.4 * half, 0.4 * half), (deck, deck + 2.2 * unit), WHITE)
            for y in (-0.62 * half, 0.62 * half):
                derrick_head = (fore - unit, 0.8 * y, deck + 3.2 * unit)
                build.cylinder(x, y, (deck, top), (0.42 * unit, 0.28 * unit), _BUFF, sides=8)
                build.wire((x + unit, y, deck + 2.4 * unit), derrick_head, 0.3 * unit, _BUFF)
                build.wire((x, y, top), derrick_head, 0.04 * unit, (50, 50, 52))


def _build_pipework(build: MeshBuilder, vessel: VesselGeometry, rng: random.Random) -> None:
    deck, unit, aft, fore = vessel.freeboard, vessel.unit, vessel.bridge_x + vessel.unit, vessel.forecastle_x
    for y in (-1.9, -1.1, 1.1, 1.9):
        build.box((aft, fore), ((y - 0.25) * unit, (y + 0.25) * unit), (deck + 0.5 * unit, deck + unit), _STEEL)
    build.box((aft, fore), (-0.55 * unit, 0.55 * unit), (deck + 1.8 * unit, deck + 2 * unit), (190, 170, 70))
    for start, end, half in _deck_sections(vessel, 0.06 * vessel.length):
        build.box((start, start + 0.3 * unit), (-0.94 * half, 0.94 * half), (deck, deck + 0.35 * unit), (116, 52, 42))
        for y in (-0.55 * half, 0.55 * half):
            build.cylinder(
                (start + end) / 2, y, (deck, deck + 0.9 * unit), (0.8 * unit, 0.8 * unit), (190, 186, 170), sides=8
            )
    reach = 0.42 * vessel.beam
    for x in (-3, -1, 1, 3):
        build.box(((x - 0.3) * unit, (x + 0.3) * unit), (-reach, reach), (deck + 1.1 * unit, deck + 1.7 * unit), _STEEL)
    for y in (-0.6 * reach, 0.6 * reach):
        build.cylinder(-6 * unit, y, (deck, deck + 8 * unit), (0.6 * unit, 0.5 * unit), WHITE, sides=8)
        build.wire((-6 * unit, y, deck + 7 * unit), (9 * unit, y, deck + 6 * unit), 0.5 * unit, WHITE)


def _build_spheres(build: MeshBuilder, vessel: VesselGeometry, rng: random.Random) -> None:
    for aft, fore, half in _deck_sections(vessel, 0.95 * vessel.beam):
        radius = min(0.9 * half, (fore - aft) / 2, 0.85 * (vessel.eye - vessel.freeboard))
        angles = np.linspace(0, np.pi / 2, 5)
        for pair in itertools.pairwise(angles):
            build.cylinder(
                (aft + fore) / 2, 0, vessel.freeboard + radius * np.sin(pair), radius * np.cos(pair), WHITE, sides=14
            )


def _build_containers(build: MeshBuilder, vessel: VesselGeometry, rng: random.Random) -> None:
    unit, base = vessel.unit, vessel.freeboard + 1.5 * vessel.unit
    for aft, fore, half in _deck_sections(vessel, 13.8 * unit):
        # Stacks step down toward the bow, so that the sea can be seen two lengths ahead, as SOLAS asks.
        fall = max(fore - vessel.bridge_x, 0) / (1.35 * vessel.length - vessel.bridge_x)
        sight_line = vessel.eye * (1 - fall) - 3.5 * unit
        tiers = max(int((sight_line - base) / (2.6 * unit)), 1)
        build.box((aft, fore), (-0.9 * half, 0.9 * half), (vessel.freeboard, base), (84, 60, 52))
        _stack_containers(build, (aft, fore), 0.96 * half, base, tiers, rng, glow=0.02, size=unit)


DECKS: dict[str, Callable[[MeshBuilder, VesselGeometry, random.Random], None]] = {
    "cargo": _build_hatches, "bulker": _build_hatches, "tanker": _build_pipework, "gas carrier": _build_spheres,
    "container": _build_containers,
}  # fmt: skip


def _stack_containers(
    build: MeshBuilder, x: tuple[float, float], half_width: float, base: float, tiers: int, rng: random.Random,
    glow: float = 0.0, size: float = 1.0,
) -> None:  # fmt: skip
    """Stack forty-foot containers. Only the faces that can be seen are built."""
    bays, tier = max(round((x[1] - x[0]) / (13.6 * size)), 1), 2.6 * size
    rows = max(round(2 * half_width / (2.5 * size)), 1)
    pitch, width = (x[1] - x[0]) / bays, 2 * half_width / rows
    for bay in range(bays):
        aft, fore = x[0] + (bay + 0.05) * pitch, x[0] + (bay + 0.95) * pitch
        heights = [max(tiers - rng.choice((0, 0, 0, 1)), 1) for _ in range(rows)]
        for row, height in enumerate(heights):
            port, starboard = -half_width + (row + 0.03) * width, -half_width + (row + 0.97) * width
            for level in range(height):
                paint, low, high = rng.choice(CONTAINER_PAINTS), base + level * tier, base + (level + 0.97) * tier
                for end, way in ((aft, -1), (fore, 1)):
                    if 0 <= bay + way < bays and level < tiers - 3:  # down in the gap between two bays
                        continue
                    corners = [(end, port, low), (end, starboard, low), (end, starboard, high), (end, port, high)]
                    build.panel(corners, (way, 0, 0), shade(paint, 0.9), glow)
                for y, way in ((port, -1), (starboard, 1)):
                    if not 0 <= row + way < rows or heights[row + way] <= level:
                        corners = [(aft, y, low), (fore, y, low), (fore, y, high), (aft, y, high)]
                        build.panel(corners, (0, way, 0), paint, glow)
            top = [(aft, port, high), (fore, port, high), (fore, starboard, high), (aft, starboard, high)]
            build.panel(top, (0, 0, 1), paint, glow)
        core = (aft + 0.3 * size, fore - 0.3 * size), (-half_width + size, half_width - size)  # dark between the boxes
        build.box(*core, (base, base + (min(heights) - 0.2) * tier), (24, 24, 28))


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
