"""An ASD tug has a round fendered bow, a staple and winch on the foredeck, and a wheelhouse with windows all round."""

from itertools import pairwise

import numpy as np

from render.outlook.raster.mesh import MeshBuilder, at_height, shade
from render.situation.vessel_geometry import GLASS, WHITE, VesselGeometry
from sim.base.kernel import Floats

_RED, _DECK, _RUBBER, _BLACK = (176, 40, 32), (62, 104, 80), (30, 30, 32), (36, 38, 44)
_STEEL, _YELLOW, ROPE = (86, 98, 104), (226, 180, 40), (236, 224, 180)
_STAPLE, _WINCH = 0.364, 0.27  # of her length overall, ahead of midships
_SHEER = 0.045  # the rise of her deck at the stem, over her length
_TYRES = (-0.36, -0.26, -0.16, -0.06, 0.04, 0.14)


def staple_height(vessel: VesselGeometry) -> float:
    """Return the height of the towline where it passes through the staple."""
    return float(_deck_height(vessel, _STAPLE * vessel.length)) + 0.1 * vessel.beam


def _deck_height(vessel: VesselGeometry, x: Floats | float) -> Floats:
    return vessel.freeboard + _SHEER * vessel.length * np.clip(2 * np.asarray(x) / vessel.length, 0, 1)


def _deck_edge(vessel: VesselGeometry) -> Floats:
    """Return her deck edge inside the fenders, clockwise from the stem."""
    bow, stern = np.linspace(0.1, np.pi / 2, 8), np.linspace(0, 1.35, 5)
    x = np.concatenate([0.2 + 0.28 * np.cos(bow), [0.0], -0.33 - 0.16 * np.sin(stern)])
    y = np.concatenate([np.sin(bow) ** 0.9, [1.0], np.cos(stern) ** 0.5])
    starboard = np.column_stack([x * vessel.length, 0.47 * y * vessel.beam])
    return np.concatenate([starboard, starboard[::-1] * (1, -1)])


def _octagon(aft: float, fore: float, half: float) -> Floats:
    cut = 0.42 * half
    starboard = np.array([(fore, half - cut), (fore - cut, half), (aft + cut, half), (aft, half - cut)])
    return np.concatenate([starboard, starboard[::-1] * (1, -1)])


def build_tug(body: MeshBuilder, vessel: VesselGeometry) -> None:
    _build_hull(body, vessel)
    _build_fenders(body, vessel)
    _build_towing_gear(body, vessel)
    _build_deckhouse(body, vessel)


def _build_hull(build: MeshBuilder, vessel: VesselGeometry) -> None:
    plan, unit = _deck_edge(vessel), vessel.unit
    deck, waterline = _deck_height(vessel, plan[:, 0]), plan * (0.93, 0.94)
    build.loft(waterline, -vessel.beam / 4, waterline, 0.25 * unit, (110, 40, 34), None)
    build.loft(waterline, 0.25 * unit, plan, deck, _BLACK, None, glow=0.03)
    edge, half = at_height(plan, deck), len(plan) // 2
    build.wall(edge[:half], edge[::-1][:half], _DECK, glow=0.22)
    rail = at_height(plan * (0.985, 0.96), deck + 1.2 * unit)
    edge, rail = np.concatenate([edge, edge[:1]]), np.concatenate([rail, rail[:1]])
    build.wall(edge, rail, _RED, glow=0.06)
    build.wall(edge[::-1], rail[::-1], (206, 206, 198), glow=0.2)
    for start, end in pairwise(rail):
        build.wire(start, end, 0.14 * unit, _BLACK)


def _build_fenders(build: MeshBuilder, vessel: VesselGeometry) -> None:
    plan, unit = _deck_edge(vessel), vessel.unit
    starboard = plan[:7]
    bow = np.concatenate([starboard[::-1] * (1, -1), starboard])
    deck, out = _deck_height(vessel, bow[:, 0]), (bow - (0.2 * vessel.length, 0)) * (0.085, 0.11)
    segments = np.where(np.arange(len(bow) - 1)[:, None] % 2, _RUBBER, shade(_RUBBER, 1.5))
    # Seen end on: blocks below, and the great cylinder above them. Each step is a reach and a height.
    profile = ((-0.6, -2.6), (0.5, -2.2), (0.6, -0.5), (1.0, -0.1), (1.0, 0.6), (0.5, 1.05), (-0.2, 1.05))
    rows = [at_height(bow + reach * out, deck + height * unit) for reach, height in profile]
    for lower, upper in pairwise(rows):
        build.wall(lower, upper, segments, glow=0.1)
    belt, level = plan * (1.015, 1.05), _deck_height(vessel, plan[:, 0])
    build.loft(belt, level - 0.55 * unit, belt, level - 0.05 * unit, _RUBBER, None)
    turn = np.linspace(0, 2 * np.pi, 9)
    for share in _TYRES:
        x, z = share * vessel.length, float(_deck_height(vessel, share * vessel.length)) + 0.15 * unit
        for y in (-0.5 * vessel.beam, 0.5 * vessel.beam):
            tyre = np.column_stack([x + 0.6 * unit * np.cos(turn), np.full(9, y), z + 0.6 * unit * np.sin(turn)])
            for start, end in pairwise(tyre):
                build.wire(start, end, 0.4 * unit, _RUBBER)


def _build_towing_gear(build: MeshBuilder, vessel: VesselGeometry) -> None:
    unit, x, high = vessel.unit, _STAPLE * vessel.length, staple_height(vessel)
    deck = float(_deck_height(vessel, x)) - 0.1 * unit
    for y in (-0.6 * unit, 0.6 * unit):
        build.cylinder(x, y, (deck, high + 0.35 * unit), (0.36 * unit, 0.26 * unit), _YELLOW, sides=8, glow=0.3)
    build.box(
        (x - 0.26 * unit, x + 0.26 * unit), (-0.85 * unit, 0.85 * unit), (high + 0.3 * unit, high + 0.7 * unit),
        _YELLOW, glow=0.3,
    )  # fmt: skip
    winch = _WINCH * vessel.length
    axle = float(_deck_height(vessel, winch)) + 1.25 * unit
    for left, right, radius, colour in ((-1.3, -1.1, 1.25, _STEEL), (-1.1, 1.1, 0.9, ROPE), (1.1, 1.3, 1.25, _STEEL)):
        turn = np.linspace(0, 2 * np.pi, 13)
        rim = np.column_stack([winch + radius * unit * np.cos(turn), 0 * turn, axle + radius * unit * np.sin(turn)])
        ends = np.add(rim, (0, left * unit, 0)), np.add(rim, (0, right * unit, 0))
        build.wall(ends[1], ends[0], colour, glow=0.25)
        for end, way in zip(ends, (-1, 1), strict=True):
            build.panel(end[:-1].tolist(), (0, way, 0), colour, glow=0.25)
    build.wire((winch, 0, axle + 0.9 * unit), (x, 0, high), 0.14 * unit, ROPE)
    for y in (-0.9 * unit, 0.9 * unit):
        build.cylinder(
            -0.3 * vessel.length, y, (vessel.freeboard, vessel.freeboard + 1.5 * unit), (0.3 * unit,) * 2, _BLACK
        )


def _house_roof(vessel: VesselGeometry) -> float:
    return vessel.freeboard + 0.56 * (vessel.bridge_deck - vessel.freeboard)


def _build_deckhouse(build: MeshBuilder, vessel: VesselGeometry) -> None:
    unit, x, low = vessel.unit, vessel.bridge_x, vessel.freeboard
    roof, half = _house_roof(vessel), 0.29 * vessel.beam
    aft, fore = x - 0.27 * vessel.length, x + 0.09 * vessel.length
    house = _octagon(aft, fore, half)
    build.loft(house, low, house, roof, WHITE, _DECK, glow=0.2)
    for side in (-1, 1):
        y, z = side * (half + 0.03), roof - 1.5 * unit
        for at in np.linspace(aft + 0.6 * half, fore - 0.8 * half, 4).tolist():
            pane = [(at, y, z), (at + 0.7 * unit, y, z), (at + 0.7 * unit, y, z + 0.7 * unit), (at, y, z + 0.7 * unit)]
            build.panel(pane, (0, side, 0), GLASS, 1.5)
        funnel, top = (aft + 1.8 * unit, side * 0.72 * half), vessel.bridge_deck + 0.2 * unit
        build.cylinder(*funnel, (roof, top), (1.0 * unit, 0.7 * unit), _RED, sides=8, glow=0.15)
        build.cylinder(*funnel, (top, top + 1.1 * unit), (0.35 * unit, 0.35 * unit), _BLACK, sides=6)


def build_tug_wheelhouse(build: MeshBuilder, vessel: VesselGeometry) -> None:
    unit, x, floor = vessel.unit, vessel.bridge_x, vessel.bridge_deck

    def plan(out: float) -> Floats:
        return _octagon(x - (4.2 + out) * unit, x + (1.3 + out) * unit, 0.16 * vessel.beam + out * unit)

    sill, head = floor + 0.6 * unit, floor + 2.5 * unit
    build.loft(plan(0), _house_roof(vessel), plan(0), floor, WHITE, None, glow=0.08)
    build.loft(plan(0), floor, plan(0.3), sill, WHITE, None, glow=0.05)
    build.loft(plan(0.3), sill, plan(0.7), head, GLASS, None)
    build.loft(plan(0.9), head, plan(0.5), head + 0.45 * unit, WHITE, WHITE, glow=0.05)
    build.panel(at_height(plan(0.9), head).tolist(), (0, 0, -1), WHITE)
    for foot, top in zip(at_height(plan(0.34), sill), at_height(plan(0.74), head), strict=True):
        build.wire(foot, top, 0.18 * unit, WHITE)
    mast, top = vessel.mainmast
    build.wire((mast, 0, head), (mast, 0, top), 0.3 * unit, _BLACK)
    for share, reach in ((0.3, 1.6), (0.6, 1.0)):
        z = head + share * (top - head)
        build.wire((mast, -reach * unit, z), (mast, reach * unit, z), 0.16 * unit, _BLACK)
    build.wire((x, 0, head), (x, 0, min(head + 1.2 * unit, top)), 0.25 * unit, WHITE)
