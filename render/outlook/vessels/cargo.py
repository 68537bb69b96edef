"""Each type of ship carries its own gear and cargo on deck."""

import itertools
import random
from collections.abc import Callable, Iterator

import numpy as np

from render.outlook.land.patterns import CONTAINER_PAINTS
from render.outlook.raster.mesh import MeshBuilder, shade
from render.situation.vessel_geometry import WHITE, VesselGeometry

_BUFF, _STEEL = (206, 170, 104), (150, 154, 152)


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
