"""A cruise ship has tiers of balconies behind a raked front, with boats below and a funnel aft."""

import random
from itertools import pairwise

import numpy as np

from render.outlook.raster.mesh import MeshBuilder, at_height
from render.situation.vessel_geometry import GLASS, WHITE, VesselGeometry
from sim.base.kernel import Floats

_TIER, _CABINS, _BOAT = 2.9, 7.0, 15.0  # in fitting units: a deck's height, a bay's length, a boat's berth
_TEAK, _POOL, _ORANGE, _NAVY, _TINTED = (170, 142, 104), (60, 170, 210), (240, 120, 30), (26, 52, 104), (72, 86, 112)
_FLOODLIT = 0.16


def build_upperworks(build: MeshBuilder, vessel: VesselGeometry) -> None:
    unit, rng = vessel.unit, random.Random(2)
    count = max(round((vessel.bridge_deck - vessel.freeboard) / (_TIER * unit)), 1)
    levels = np.linspace(vessel.freeboard, vessel.bridge_deck, count + 1).tolist()
    front = vessel.bridge_x + 0.7 * unit
    rake = max(min(0.05 * vessel.length, vessel.forecastle_x + 0.02 * vessel.length - front), 0.0)
    for tier, (low, high) in enumerate(pairwise(levels)):
        share, is_boat_deck = (tier + 1) / count, tier < 2 and count > 4
        aft, fore = (-0.485 + 0.05 * share) * vessel.length, front + rake * (1 - share)
        plan = _deck_plan(vessel, aft, fore, vessel.beam * (0.39 if is_boat_deck else 0.485))
        build.loft(plan, low, plan, high, WHITE, WHITE, glow=_FLOODLIT)
        build.panel(at_height(plan, low).tolist(), (0, 0, -1), WHITE)
        _build_windows(build, plan, (low + 0.36 * (high - low), low + 0.88 * (high - low)), unit, rng)
    if count > 4:
        _build_boats(build, vessel)
    _build_portholes(build, vessel, rng)
    _build_sun_deck(build, vessel)


def _deck_plan(vessel: VesselGeometry, aft: float, fore: float, half: float) -> Floats:
    """Return the outline of a deck that is rounded in front, and nowhere wider than the hull."""
    nose = min(0.5 * half, (fore - aft) / 4)
    stations = [(fore, 0.35), (fore - 0.35 * nose, 0.75), (fore - nose, 1.0)]
    stations += [(x, 1.0) for x in np.linspace(fore - nose, aft, 9)[1:].tolist()]
    starboard = np.array([(x, share * min(half, 0.97 * vessel.half_breadth(x))) for x, share in stations])
    return np.concatenate([starboard, starboard[::-1] * (1, -1)])


def _build_windows(
    build: MeshBuilder, plan: Floats, heights: tuple[float, float], unit: float, rng: random.Random
) -> None:
    """Build a band of glass all round, in bays, of which some are lit at night."""
    bays: dict[bool, list[Floats]] = {True: [], False: []}
    normals: dict[bool, list[Floats]] = {True: [], False: []}
    for start, end in zip(plan, np.roll(plan, -1, axis=0), strict=True):
        run = end - start
        length = float(np.hypot(*run))
        outward, count = np.array([run[1], -run[0]]) / length, max(round(length / (_CABINS * unit)), 1)
        for bay in range(count):
            (ax, ay), (bx, by) = (start + run * (bay + at) / count + 0.08 * outward for at in (0.04, 0.96))
            (low, high), lit = heights, rng.random() < 0.55
            a, b, c, d = (ax, ay, low), (bx, by, low), (bx, by, high), (ax, ay, high)
            bays[lit].append(np.array([a, b, c, a, c, d]))
            normals[lit] += [np.append(outward, 0.0)] * 2
    for lit in (True, False):
        if bays[lit]:
            build.triangles(bays[lit], normals[lit], _TINTED, 1.25 if lit else 0.2)


def _build_boats(build: MeshBuilder, vessel: VesselGeometry) -> None:
    unit, low = vessel.unit, vessel.freeboard + 1.6 * vessel.unit
    hull = np.array([(6, 0.5), (4, 2), (-5, 2), (-6, 1), (-6, -1), (-5, -2), (4, -2), (6, -0.5)]) * unit
    for x in np.arange(-0.3 * vessel.length, min(0.2 * vessel.length, vessel.bridge_x), _BOAT * unit).tolist():
        for side in (-1, 1):
            place = (x, side * (min(vessel.half_breadth(x), vessel.beam / 2) - 1.9 * unit))
            build.loft(0.7 * hull + place, low, hull + place, low + 1.5 * unit, WHITE, None, glow=0.4)
            build.loft(hull + place, low + 1.5 * unit, 0.75 * hull + place, low + 3.1 * unit, _ORANGE, _ORANGE, 0.4)


def _build_portholes(build: MeshBuilder, vessel: VesselGeometry, rng: random.Random) -> None:
    unit = vessel.unit
    for z in np.arange(vessel.freeboard - 2.2 * unit, 0.55 * vessel.freeboard, -_TIER * unit).tolist():
        for x in np.arange(-0.42 * vessel.length, 0.34 * vessel.length, 5 * unit).tolist():
            for side in (-1, 1):
                a, b = ((at, side * (vessel.half_breadth(at) + 0.1)) for at in (x, x + 1.6 * unit))
                pane = [(*a, z), (*b, z), (*b, z + unit), (*a, z + unit)]
                build.panel(pane, (0, side, 0), GLASS, 1.35 if rng.random() < 0.5 else 0.0)


def _build_sun_deck(build: MeshBuilder, vessel: VesselGeometry) -> None:
    unit, length, beam, deck = vessel.unit, vessel.length, vessel.beam, vessel.bridge_deck
    front, top = vessel.bridge_x + 0.8 * unit, vessel.mainmast[1]
    build.box((front - 4 * unit, front), (-beam / 2, beam / 2), (deck - 0.6 * unit, deck + 0.02), WHITE, glow=_FLOODLIT)
    fore, rng = vessel.bridge_x - 7 * unit, random.Random(3)
    if fore < 0:
        return
    teak = _deck_plan(vessel, -0.42 * length, fore, 0.46 * beam)
    build.loft(teak, deck, teak, deck + 0.3 * unit, WHITE, _TEAK, glow=0.3)
    build.box((0.1 * fore, 0.3 * fore), (-0.12 * beam, 0.12 * beam), (deck, deck + 0.6 * unit), WHITE, _POOL, 0.8)
    high = min(deck + 3.4 * unit, top)
    for aft, end in ((0.5 * fore, fore), (-0.36 * length, -0.06 * length)):
        lounge = _deck_plan(vessel, aft, end, 0.4 * beam)
        build.loft(lounge, deck, lounge, high, WHITE, WHITE, glow=_FLOODLIT)
        _build_windows(build, lounge, (deck + 0.3 * (high - deck), deck + 0.85 * (high - deck)), unit, rng)
    for y in (-0.25 * beam, 0.25 * beam):
        build.cylinder(0.7 * fore, y, (high, high + 1.6 * unit), (1.2 * unit, 2 * unit), WHITE, glow=0.4)
        build.cylinder(0.7 * fore, y, (high + 1.6 * unit, high + 3.4 * unit), (2 * unit, 0.8 * unit), WHITE, glow=0.4)
    foot = _deck_plan(vessel, -0.27 * length, -0.18 * length, 0.16 * beam)
    head = _deck_plan(vessel, -0.275 * length, -0.225 * length, 0.1 * beam)
    build.loft(foot, high, head, max(top - unit, high), _NAVY, (30, 30, 32), glow=0.7)
