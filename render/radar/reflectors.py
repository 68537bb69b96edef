"""Whatever gives an echo is turned into straight faces here, which `echoes.py` plots."""

import cmath
import math
from typing import Any, NamedTuple

import numpy as np
import shapely

from render.radar.echoes import BEAMS, END, FACE_COLUMNS, LOSS, PER_BEAM, START, STRENGTH, BeamSector, Sweep, batches_of
from render.situation.others import OtherVessel
from sim.base.kernel import Floats
from sim.geo.frames import ship_to_earth
from sim.harbour.aids.marks import RACON_CODES
from sim.harbour.model import Harbour
from sim.harbour.structures import footprint
from sim.readings.published import State

# Strength and loss in decibels. With the usual gain a buoy shows to about 3 miles, and a shore to 10.
_FIXED = {("land", "quay", "dolphin", "bridge"): (50.0, 2.0), ("building",): (54.0, 5.0), ("beacon",): (36.0, 0.0)}
_BUOY = 28.0
_SHIP_OF_100_M, _SHIP_BY_LENGTH = 54.0, 26.0  # for ten times the length
_LOSS_A_METRE, _MOST_LOSS = 0.2, 28.0  # of her length, at each of her sides
_DETAIL = 1.5  # metres
_RACON, _RACON_HALF_BEAMS = 56.0, 5
_RACON_DELAY, _DOT, _DASH, _SPACE = 7, 1, 12, 7  # cells; the pulse lengthens each mark, and shortens each space


class _Racon(NamedTuple):
    place: complex
    cells: list[int]  # beyond the mark


class Reflectors:
    def __init__(self, harbour: Harbour) -> None:
        faces = [
            _faces_of([footprint(f) for f in harbour.of_kind(*kinds) if f.about.style != "tree"], *echo)
            for kinds, echo in _FIXED.items()
        ]
        self.fixed = batches_of(np.concatenate(faces))
        buoys = {number: f.shape for number, f in enumerate(harbour.features) if f.about.kind == "buoy"}
        self._rows = {number: row for row, number in enumerate(buoys)}
        points = [(at.x, at.y, at.x, at.y, _BUOY, 0.0) for at in buoys.values()]
        self._buoys = np.array(points).reshape(-1, FACE_COLUMNS)
        self._racons = [
            _Racon(complex(shape.x, shape.y), _morse_cells(RACON_CODES[about.racon.upper()]))
            for about, shape in harbour.of_kind("buoy", "beacon")
            if about.racon.upper() in RACON_CODES
        ]

    def floating_faces(self, state: State, others: list[OtherVessel], sector: BeamSector) -> Floats:
        """Return the faces of the buoys, and of the vessels that may be in a sector."""
        buoys = self._buoys.copy() if state.buoys else self._buoys
        for buoy in state.buoys:
            if buoy.feature in self._rows:
                row = self._rows[buoy.feature]
                buoys[row, START] = buoys[row, END] = buoy.north_m, buoy.east_m
        return np.concatenate([buoys, *(_hull_faces(other) for other in others if _may_be_in(sector, other))])

    def plot_racons(self, strengths: Sweep, sector: BeamSector) -> None:
        """Have each racon in a sector flash its letter, outward from its mark."""
        for racon in self._racons:
            distance, way = cmath.polar(racon.place - complex(sector.north, sector.east))
            beam = (round(way / PER_BEAM) - sector.first + BEAMS // 2) % BEAMS - BEAMS // 2
            if not -_RACON_HALF_BEAMS <= beam < sector.beams + _RACON_HALF_BEAMS:
                continue
            beams = slice(max(beam - _RACON_HALF_BEAMS, 0), beam + _RACON_HALF_BEAMS + 1)
            cells = [cell for beyond in racon.cells if (cell := int(distance / sector.step) + beyond) < sector.cells]
            strengths[beams, cells] = _RACON


def _morse_cells(code: str) -> list[int]:
    cells, start = list[int](), _RACON_DELAY
    for sign in code:
        cells += range(start, start + (_DASH if sign == "-" else _DOT))
        start = cells[-1] + 1 + _SPACE
    return cells


def _faces_of(shapes: list[Any], strength: float, loss: float) -> Floats:
    whole = np.array(shapes, object)
    edges = shapely.get_parts(np.where(shapely.get_dimensions(whole) == 2, shapely.boundary(whole), whole))
    points, edge = shapely.get_coordinates(shapely.simplify(edges, _DETAIL), return_index=True)
    return _faces_between(points, strength, loss)[edge[:-1] == edge[1:]]


def _faces_between(points: Floats, strength: float, loss: float) -> Floats:
    faces = np.empty((max(len(points) - 1, 0), FACE_COLUMNS))
    faces[:, START], faces[:, END], faces[:, STRENGTH], faces[:, LOSS] = points[:-1], points[1:], strength, loss
    return faces


def _hull_faces(other: OtherVessel) -> Floats:
    outline, length = other.geometry.outline, other.geometry.length
    strength = _SHIP_OF_100_M + _SHIP_BY_LENGTH * math.log10(length / 100)
    points = ship_to_earth(np.vstack([outline, outline[:1]]), *other.fix)
    return _faces_between(points, strength, min(_LOSS_A_METRE * length, _MOST_LOSS))


def _may_be_in(sector: BeamSector, other: OtherVessel) -> bool:
    distance, way = cmath.polar(complex(other.north_m - sector.north, other.east_m - sector.east))
    off = abs(math.remainder(way - (sector.first + sector.beams / 2) * PER_BEAM, math.tau))
    return (off - (sector.beams / 2 + 3) * PER_BEAM) * distance < 2 * other.geometry.length + 4 * sector.step
