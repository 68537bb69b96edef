"""Whatever gives an echo is turned into straight faces here, which `echoes.py` plots.

The waves' echo follows their height, and is banded where their slopes face the scanner.
"""

import cmath
import math
from concurrent.futures import Future
from typing import Any, NamedTuple

import numpy as np
import shapely

from render.drawing.worker import Worker
from render.radar.echoes import BEAMS, END, FACE_COLUMNS, LOSS, PER_BEAM, START, STRENGTH, BeamSector, Sweep, batches_of
from render.situation.others import OtherVessel
from sim.base.kernel import Floats, clamp, compile_kernel, kernel, mix
from sim.base.units import KNOT
from sim.geo.frames import ship_to_earth
from sim.geo.grid import sample
from sim.harbour.aids.marks import RACON_CODES
from sim.harbour.bathymetry.bottom import Bottom
from sim.harbour.model import Harbour
from sim.harbour.shelter import Exposure
from sim.harbour.structures import footprint
from sim.physics.sea.seaway import Offing, offing_of, sea_at
from sim.readings.published import State
from sim.readings.sea import surface_of
from sim.setting import Setting, Waves

_LOWEST = 0.001  # metres, of a sea
_REAL_BEAM = 4  # of ours; the sea is worked out for the first of them, and copied to the rest
_STRIDE = 8  # cells between the places at which its height is worked out
_UP_SEA = 2.0  # decibels by which the waves' fronts outshine their sides, beyond what ripples do
_TILT, _MOST_TILT = 6.0, 12.0  # decibels: for a slope of one standard deviation, and at the most
_BLURRED_AT = 2.5  # of the peak's radians across a beam, where half of the banding is lost
_WORKER = Worker("radar's sea")

# Strength and loss in decibels. With the usual gain a buoy shows to about 3 miles, and a shore to 10.
_FIXED = {("land", "quay", "dolphin", "bridge"): (50.0, 2.0), ("building",): (54.0, 5.0), ("beacon",): (36.0, 0.0)}
_BUOY = 28.0
_SHIP_OF_100_M, _SHIP_BY_LENGTH = 54.0, 26.0  # for ten times the length
_LOSS_A_METRE, _MOST_LOSS = 0.2, 28.0  # of her length, at each of her sides
_DETAIL = 1.5  # metres
_RACON, _RACON_HALF_BEAMS = 56.0, 5
_RACON_DELAY, _DOT, _DASH, _SPACE = 7, 1, 12, 7  # cells; the pulse lengthens each mark, and shortens each space


@kernel
def plot_heights(
    echo: Sweep, offing: Offing, exposure: Exposure, bottom: Bottom, sector: BeamSector, tide: float, wind: float
) -> None:
    """Plot the echo of the sea's height at each place, in decibels over that of a sea of one metre."""
    for offset in range(0, sector.beams, _REAL_BEAM):
        way, level = (sector.first + offset) * PER_BEAM, 0.0
        cosine, sine, up_sea = math.cos(way), math.sin(way), _UP_SEA * math.cos(way - offing.direction)
        for end in range(0, sector.cells + _STRIDE, _STRIDE):
            north, east = sector.north + end * sector.step * cosine, sector.east + end * sector.step * sine
            depth = sample(bottom.mesh, bottom.depth, north, east) + tide
            height, _ = sea_at(offing, exposure, north, east, depth, tide, wind)
            before, level = level, 20 * math.log10(max(height, _LOWEST)) + up_sea
            for cell in range(max(end - _STRIDE, 0), min(end, sector.cells)):
                echo[offset, cell] = mix(level, before, (end - cell) / _STRIDE)


@kernel
def plot_crests(echo: Sweep, waves: Floats, work: Floats, sector: BeamSector, peak: float) -> None:
    """Add the bands of the crests to the echo.

    `waves` has rows of wavenumbers north and east, and of phases at the scanner. `work` has four such rows. Each wave
    is carried out along a beam by turning it through a cell's angle, which is quicker than a sine.
    """
    count = waves.shape[1]
    real, imaginary, cosines, sines = work[0], work[1], work[2], work[3]
    for offset in range(0, sector.beams, _REAL_BEAM):
        way = (sector.first + offset) * PER_BEAM
        for wave in range(count):
            along = waves[0, wave] * math.cos(way) + waves[1, wave] * math.sin(way)
            turn, facing = along * sector.step, along / math.hypot(waves[0, wave], waves[1, wave])
            weight = facing * math.exp(-turn * turn / 4) * math.sqrt(2 / count)  # a cell averages short ones away
            phase = waves[2, wave] - turn / 2
            real[wave], imaginary[wave] = weight * math.cos(phase), weight * math.sin(phase)
            cosines[wave], sines[wave] = math.cos(turn), -math.sin(turn)
        for cell in range(sector.cells):
            rising = 0.0
            for wave in range(count):
                rising += imaginary[wave]
                turned = real[wave] * cosines[wave] - imaginary[wave] * sines[wave]
                imaginary[wave] = real[wave] * sines[wave] + imaginary[wave] * cosines[wave]
                real[wave] = turned
            blur = _REAL_BEAM * PER_BEAM * cell * sector.step * peak / _BLURRED_AT
            echo[offset, cell] += clamp(_TILT * rising, -_MOST_TILT, _MOST_TILT) / (1 + blur * blur)
        for beside in range(offset + 1, min(offset + _REAL_BEAM, sector.beams)):
            for cell in range(sector.cells):
                echo[beside, cell] = echo[offset, cell]


plot_heights_compiled, plot_crests_compiled = compile_kernel(plot_heights), compile_kernel(plot_crests)


class SeaEcho:
    """This plots the sea's echo. Where a new sea reaches takes half a second to work out, so another thread does it."""

    def __init__(self, harbour: Harbour, setting: Setting) -> None:
        self._harbour, self._setting = harbour, setting
        self._reach: tuple[Offing, Exposure] | None = None
        self._job: Future[float] | None = None
        self._requested: Waves | None = None
        self.shown: Waves | None = None
        self._shape: object = None  # that the next two were made for
        self._waves, self._peak = np.zeros((3, 0)), 0.0

    def follow(self, state: State, *, waiting: bool = False) -> None:
        if self._job and (waiting or self._job.done()):
            finding, self._job = self._job, None
            finding.result()
        if state.sea and state.sea.asked != self._requested and not self._job:
            self._requested = state.sea.asked
            self._job = _WORKER.start(self._compute_reach, state.sea.asked)
            if waiting:
                self._job.result()

    def _compute_reach(self, waves: Waves) -> None:
        self._reach = offing_of(self._harbour, self._setting, waves)
        self.shown = waves

    def plot(self, echo: Sweep, state: State, sector: BeamSector) -> None:
        if not (sea := state.sea):
            return
        if reach := self._reach:
            bottom, wind = self._harbour.waters.bottom, float(state.mean_wind_kn * KNOT)
            plot_heights_compiled(echo, *reach, bottom, sector, float(state.tide_m), wind)
        else:
            echo.fill(20 * math.log10(max(sea.height_m, _LOWEST)))
        # Their lengths take longer to work out than all the rest, and change slowly.
        if (shape := (round(sea.period_s, 2), round(sea.from_deg, 1), round(sea.depth_m, 1))) != self._shape:
            surface, self._shape = surface_of(sea, self._setting), shape
            self._waves = np.array([surface.north, surface.east, surface.phases])
            self._peak = float(np.median(np.hypot(surface.north, surface.east)))
        self._waves[2] = sea.phases
        plot_crests_compiled(echo, self._waves, np.empty((4, len(sea.phases))), sector, self._peak)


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
