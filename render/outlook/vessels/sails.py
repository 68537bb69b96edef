"""A sailing ship has masts, yards and square sails, which are braced to the wind and set from the lowest up."""

import functools
import itertools
import math

import numpy as np

from render.outlook.raster.mesh import Mesh3D, MeshBuilder, shade
from render.situation.vessel_geometry import VesselGeometry
from sim.readings.published import State
from sim.ship.description import Sails
from sim.ship.topsides import highest_yard, sail_foot

_CANVAS, _SPAR, _STAY = (238, 230, 208), (170, 128, 72), (52, 46, 42)
_TIERS = 5
_STEPS = 4  # in which each sail is seen to drop
_BRACE_STEP = 5  # degrees


def sails_of(vessel: VesselGeometry, sails: Sails, masthead: float, state: State) -> Mesh3D:
    off_square = min(90 - abs(state.apparent_wind_deg) / 2, 90 - sails.sharpest_deg) if state.sail else 0
    brace = _BRACE_STEP * round(math.copysign(off_square, state.apparent_wind_deg) / _BRACE_STEP)
    steps = math.ceil(state.sail * _TIERS * _STEPS)
    return _rig_mesh(vessel, sails.masts, sails.area_m2, sails.centre_height_m, masthead, steps, brace)


@functools.lru_cache(maxsize=64)
def _rig_mesh(
    vessel: VesselGeometry, masts: int, area: float, centre: float, head: float, steps: int, brace_deg: int
) -> Mesh3D:
    build, unit, deck = MeshBuilder(), vessel.unit, vessel.freeboard
    foot = sail_foot(deck, vessel.eye, vessel.beam, centre)
    tall = highest_yard(head, foot, vessel.beam) - foot
    drop = tall / _TIERS
    halves = np.linspace(1.25, 0.7, _TIERS + 1) * min(area / (2 * masts * tall), 1.2 * vessel.beam)
    for x in (vessel.length * (0.44 - 0.68 * (np.arange(masts) + 0.5) / masts)).tolist():
        with build.group():
            build.wire((x, 0, deck), (x, 0, head), 0.5 * unit, _SPAR)
            build.wire((x, 0, head), (x + 0.16 * vessel.length, 0, deck), 0.06 * unit, _STAY)
            for y in (-vessel.half_breadth(x), vessel.half_breadth(x)):
                for aft in (1, 2.5, 4):
                    build.wire((x, 0, foot + 0.75 * tall), (x - aft * unit, y, deck), 0.05 * unit, _STAY)
        with build.group((x, 0, 0), math.radians(-brace_deg)):
            for tier in range(_TIERS):
                yard, half = foot + (tier + 1) * drop, halves[tier + 1]
                build.wire((0.5 * unit, -1.06 * half, yard), (0.5 * unit, 1.06 * half, yard), 0.35 * unit, _SPAR)
                share = min(max(steps / _STEPS - tier, 0.07), 0.95)
                _build_sail(build, yard, share * drop, half, half + share * (halves[tier] - half), 0.6 * unit)
    return build.mesh()


def _build_sail(build: MeshBuilder, yard: float, drop: float, head: float, foot: float, ahead: float) -> None:
    across = np.linspace(-1, 1, 7)
    rows = []
    for down in (1.0, 0.66, 0.33, 0.0):
        x = ahead + 0.3 * drop * math.sin(2.2 * down) * (1 - 0.7 * across**2)
        y, z = across * (head + down * (foot - head)), yard - drop * down * (0.88 + 0.12 * across**2)
        rows.append(np.column_stack([x, y, z]))
    for lower, upper in itertools.pairwise(rows):
        build.wall(lower, upper, _CANVAS)
        build.wall(lower[::-1], upper[::-1], shade(_CANVAS, 1.05))
