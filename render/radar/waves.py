"""The waves' echo follows their height, and is banded where their slopes face the scanner."""

import math
from concurrent.futures import Future

import numpy as np

from render.drawing.worker import Worker
from render.radar.echoes import PER_BEAM, BeamSector, Sweep
from sim.base.kernel import Floats, clamp, compile_kernel, kernel, mix
from sim.base.units import KNOT
from sim.geo.grid import sample
from sim.harbour.bathymetry.bottom import Bottom
from sim.harbour.model import Harbour
from sim.harbour.shelter import Exposure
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
