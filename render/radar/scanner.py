"""The scanner turns, and each time that it is asked it sweeps only the sector that has passed since the last time."""

import math

import numpy as np

from render.radar import echoes
from render.radar.echoes import (
    BEAMS,
    CELLS,
    CELLS_IN_RANGE,
    TRAIL_CELLS,
    BeamSector,
    HillEchoes,
    Trails,
    hills_of,
    plot_batches_compiled,
    plot_hills_compiled,
)
from render.radar.receiver import FADING, levels_for
from render.radar.reflectors import Reflectors
from render.radar.waves import SeaEcho
from render.situation.others import OtherVessel
from render.situation.radar_settings import RadarSettings
from sim.harbour.model import Harbour
from sim.radar.scan import SCAN_S
from sim.readings.published import State
from sim.setting import Setting

MOST_BEAMS = 48  # at one time, so that no frame is late; in fast time the picture is renewed less often than it should
_NEVER = -1e9
_USUAL_HEIGHT = 30.0  # metres


class Scanner:
    def __init__(self, harbour: Harbour, height: float = _USUAL_HEIGHT, setting: Setting | None = None) -> None:
        self._sea = SeaEcho(harbour, setting or Setting())
        self._bottom, self._reflectors = harbour.waters.bottom, Reflectors(harbour)
        self._hills = hills_of(harbour.terrain, height)
        self.shades = np.zeros((BEAMS, CELLS), np.uint8)  # by true bearing and range
        self.swept = 0  # beams, counted on from turn to turn
        self.wipes = 0  # times that the picture has been cleared
        self._lit = np.full((TRAIL_CELLS, TRAIL_CELLS), _NEVER, np.float32)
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
        self._beams_due = min(self._beams_due + abs(state.t_s - self._time) / SCAN_S * BEAMS, BEAMS)
        if tuning != self._tuning:
            self._beams_due = BEAMS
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
        step, (scan, first) = settings.range_m / CELLS_IN_RANGE, divmod(self.swept, BEAMS)
        cells = min(math.ceil(CELLS_IN_RANGE * (1 + abs(settings.off_centre))) + 2, CELLS)
        sector = BeamSector(float(state.north_m), float(state.east_m), first, beams, cells, step)
        strengths, losses, waves, *of_hills = np.zeros((6, beams, CELLS), np.float32)
        hills = HillEchoes(*of_hills)
        plot_batches_compiled(strengths, losses, self._reflectors.fixed, sector)
        echoes.plot_faces_compiled(strengths, losses, self._reflectors.floating_faces(state, others, sector), sector)
        plot_hills_compiled(hills, self._hills, sector)
        self._reflectors.plot_racons(strengths, sector)
        self._sea.plot(waves, state, sector)
        levels = levels_for(state, settings, step)
        echoes.sweep_compiled(self.shades, strengths, losses, hills, waves, self._bottom, sector, levels, FADING, scan)
        row, column = (sector.north / step, sector.east / step) if settings.true_trails else (0.0, 0.0)
        self._move_grid(math.floor(row), math.floor(column))
        if settings.trail_min:
            trails = Trails(self._lit, row, column, float(state.t_s), 60.0 * settings.trail_min)
            echoes.lay_trails_compiled(self.shades, strengths, sector, trails)

    def _move_grid(self, row: int, column: int) -> None:
        """Move the grid of trails. It wraps round, so what she leaves astern is wiped before it can come up ahead."""
        for grid, was, now in zip((self._lit, self._lit.T), self._in_grid, (row, column), strict=True):
            if abs(now - was) > TRAIL_CELLS // 2 - CELLS:
                self._lit.fill(_NEVER)
                break
            if now != was:
                grid[(np.arange(min(was, now), max(was, now)) + TRAIL_CELLS // 2) % TRAIL_CELLS] = _NEVER
        self._in_grid = (row, column)
