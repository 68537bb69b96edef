"""The scanner turns, and each time that it is asked it sweeps only the sector that has passed since the last time.

The strength of the clutter at each range is worked out here, and what the receiver's controls let through. Levels are
in decibels over the noise. By the radar equation a ship fades as the fourth power of range, the sea as the third and
rain as the second. The levels at one mile are our estimates, for a 3 cm radar.
"""

import functools
import math

import numpy as np

from render.radar import echoes
from render.radar.reflectors import Reflectors, SeaEcho
from render.situation.others import OtherVessel
from render.situation.radar_settings import DEFAULT_GAIN, RadarSettings
from sim.base.kernel import Floats
from sim.base.units import KNOT, MILE
from sim.harbour.model import Harbour
from sim.radar.scan import SCAN_S
from sim.radar.sensor import WIND_OF_A_METRE, clutter_as_wind_kn
from sim.readings.published import State
from sim.setting import Setting

FADING = 10 * np.log10(
    np.random.default_rng(1).exponential(size=echoes.FADINGS)
)  # Rayleigh's, of many small scatterers

_THRESHOLD, _GAIN_SPAN = 9.0, 75.0  # at the usual gain; and from no gain to full
_SEA_AT_A_KNOT, _SEA_BY_WIND = -30.0, 30.0  # at one mile; and for ten times the wind
_SEA_CONTROL_LEAST, _SEA_CONTROL_SPAN = -30.0, 70.0  # the threshold that it sets at one mile
_AUTOMATIC_MARGIN = 12.5  # over the sea's mean, so that only its spikes show
_RAIN_AT_1_MM_H, _RAIN_BY_RATE = 2.0, 16.0  # reflectivity goes as the rate to the power 1.6
_RAIN_ABSORBS, _ABSORPTION_POWER = 0.037, 1.2  # a mile, out and back, at 1 mm/h
_RAIN_CONTROL_COSTS = 8.0  # every echo, at full

MOST_BEAMS = 48  # at one time, so that no frame is late; in fast time the picture is renewed less often than it should
_NEVER = -1e9
_USUAL_HEIGHT = 30.0  # metres


def _sea_level(wind_kn: float) -> float:
    return _SEA_AT_A_KNOT + _SEA_BY_WIND * math.log10(max(wind_kn, 0.1))


def automatic_sea(state: State) -> float:
    """Return the setting of the sea control, in per cent, that just holds the clutter down."""
    share = (_sea_level(round(clutter_as_wind_kn(state))) + _AUTOMATIC_MARGIN - _SEA_CONTROL_LEAST) / _SEA_CONTROL_SPAN
    return min(max(round(100 * share), 0), 100)


def levels_for(state: State, settings: RadarSettings, step: float) -> echoes.RangeLevels:
    """Return the levels for cells of `step` metres. Where there are waves, the sea's is that of one metre of them."""
    blown, whence = state.mean_wind_kn * KNOT * state.t_s, math.radians(state.mean_wind_from_deg)
    sea = automatic_sea(state) if settings.automatic_sea else settings.sea
    wind, sea_from = float(round(state.mean_wind_kn)), whence
    if state.sea:
        wind, sea_from = WIND_OF_A_METRE, math.radians(state.sea.from_deg)
    return echoes.RangeLevels(
        *_levels_by_range(step, wind, state.rain_mm_h, settings.gain, sea, settings.rain),
        math.sqrt(settings.rain / 100), sea_from, -blown * math.cos(whence), -blown * math.sin(whence),
    )  # fmt: skip


@functools.lru_cache(maxsize=4)
def _levels_by_range(
    step: float, wind_kn: float, rain_mm_h: float, gain: float, sea: float, rain: float
) -> tuple[Floats, Floats, Floats, Floats]:
    miles = (np.arange(echoes.CELLS) + 1) * step / MILE
    decades = 10 * np.log10(miles)
    absorbed = _RAIN_ABSORBS * rain_mm_h**_ABSORPTION_POWER * miles
    rain_levels = np.full(echoes.CELLS, echoes.NOTHING)
    if rain_mm_h:
        rain_levels = _RAIN_AT_1_MM_H + _RAIN_BY_RATE * math.log10(rain_mm_h) - 2 * decades - absorbed
    swept = _SEA_CONTROL_LEAST + _SEA_CONTROL_SPAN * sea / 100 - 3 * decades
    turned_down = (_GAIN_SPAN * (DEFAULT_GAIN - gain) + _RAIN_CONTROL_COSTS * rain) / 100
    threshold = np.maximum(swept, _THRESHOLD) + turned_down
    return -4 * decades - absorbed, _sea_level(wind_kn) - 3 * decades - absorbed, rain_levels, threshold


class Scanner:
    def __init__(self, harbour: Harbour, height: float = _USUAL_HEIGHT, setting: Setting | None = None) -> None:
        self._sea = SeaEcho(harbour, setting or Setting())
        self._bottom, self._reflectors = harbour.waters.bottom, Reflectors(harbour)
        self._hills = echoes.hills_of(harbour.terrain, height)
        self.shades = np.zeros((echoes.BEAMS, echoes.CELLS), np.uint8)  # by true bearing and range
        self.swept = 0  # beams, counted on from turn to turn
        self.wipes = 0  # times that the picture has been cleared
        self._lit = np.full((echoes.TRAIL_CELLS, echoes.TRAIL_CELLS), _NEVER, np.float32)
        self._in_grid = (0, 0)
        self._beams_due, self._time = 0.0, 0.0
        self._scale: object = None  # what the picture, the trails and the levels were made for
        self._trailing: object = None
        self._tuning: object = None

    def turn(self, state: State, others: list[OtherVessel], settings: RadarSettings) -> None:
        """Sweep the beams that are due. A change of the controls renews the picture, even while time stands still."""
        scale, trailing = settings.range_m, (settings.range_m, settings.true_trails)
        self._sea.follow(state)
        tuning = (scale, trailing, settings.tuning, state.rain_mm_h, self._sea.shown)
        if scale != self._scale:
            self.shades.fill(0)
            self.wipes += 1
        if trailing != self._trailing or state.t_s < self._time - SCAN_S:
            self._lit.fill(_NEVER)
        self._beams_due = min(self._beams_due + abs(state.t_s - self._time) / SCAN_S * echoes.BEAMS, echoes.BEAMS)
        if tuning != self._tuning:
            self._beams_due = echoes.BEAMS
        self._scale, self._trailing, self._tuning, self._time = scale, trailing, tuning, state.t_s
        if beams := min(int(self._beams_due), MOST_BEAMS):
            self._sweep(beams, state, others, settings)
            self.swept, self._beams_due = self.swept + beams, self._beams_due - beams

    def catch_up(self, state: State, others: list[OtherVessel], settings: RadarSettings) -> None:
        """Sweep all the beams that are due, however long it takes."""
        self._sea.follow(state, waiting=True)
        self.turn(state, others, settings)
        while self._beams_due >= 1:
            self.turn(state, others, settings)

    def _sweep(self, beams: int, state: State, others: list[OtherVessel], settings: RadarSettings) -> None:
        step, (scan, first) = settings.range_m / echoes.CELLS_IN_RANGE, divmod(self.swept, echoes.BEAMS)
        cells = min(math.ceil(echoes.CELLS_IN_RANGE * (1 + abs(settings.off_centre))) + 2, echoes.CELLS)
        sector = echoes.BeamSector(float(state.north_m), float(state.east_m), first, beams, cells, step)
        strengths, losses, waves, *of_hills = np.zeros((6, beams, echoes.CELLS), np.float32)
        hills = echoes.HillEchoes(*of_hills)
        echoes.plot_batches_compiled(strengths, losses, self._reflectors.fixed, sector)
        echoes.plot_faces_compiled(strengths, losses, self._reflectors.floating_faces(state, others, sector), sector)
        echoes.plot_hills_compiled(hills, self._hills, sector)
        self._reflectors.plot_racons(strengths, sector)
        self._sea.plot(waves, state, sector)
        levels = levels_for(state, settings, step)
        echoes.sweep_compiled(self.shades, strengths, losses, hills, waves, self._bottom, sector, levels, FADING, scan)
        row, column = (sector.north / step, sector.east / step) if settings.true_trails else (0.0, 0.0)
        self._move_grid(math.floor(row), math.floor(column))
        if settings.trail_min:
            trails = echoes.Trails(self._lit, row, column, float(state.t_s), 60.0 * settings.trail_min)
            echoes.lay_trails_compiled(self.shades, strengths, sector, trails)

    def _move_grid(self, row: int, column: int) -> None:
        """Move the grid of trails. It wraps round, so what she leaves astern is wiped before it can come up ahead."""
        for grid, was, now in zip((self._lit, self._lit.T), self._in_grid, (row, column), strict=True):
            if abs(now - was) > echoes.TRAIL_CELLS // 2 - echoes.CELLS:
                self._lit.fill(_NEVER)
                break
            if now != was:
                grid[(np.arange(min(was, now), max(was, now)) + echoes.TRAIL_CELLS // 2) % echoes.TRAIL_CELLS] = _NEVER
        self._in_grid = (row, column)
