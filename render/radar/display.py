"""The radar's picture, with its rings, bearing line and range marker."""

import math

import numpy as np
import pygame

from render.chart.base import outlines_of
from render.chart.frame import Frame, joined
from render.chart.surroundings import HULL
from render.conning.sides import bearing
from render.drawing.pen import Pen, polar
from render.drawing.pixels import new_canvas, pack, pixels_of
from render.drawing.theme import SMALL
from render.radar.echoes import BEAMS, CELLS, paint_sweep_compiled, plot_targets_compiled, sweep_compiled
from render.situation import Situation
from render.viewing import RADAR_RANGES, Viewing
from sim.base.placing import placed
from sim.base.units import KNOT, MILE
from sim.link.replica import Replica
from sim.readings.published import TUG_BEAM, TUG_LENGTH

TURN_S = 2.5  # of the scanner
_RINGS = 3
_BLOCKS = {("land", "quay", "dolphin", "bridge"): 0.25, ("building",): 0.3, ("buoy", "beacon"): 0.01}
_SHIP_BLOCKS = 0.96


class Radar:
    def __init__(self, world: Replica) -> None:
        self._targets = [(outlines_of(world.harbour.of_kind(*kinds)), blocks) for kinds, blocks in _BLOCKS.items()]
        self._solidity, self._echoes = np.zeros((2, BEAMS, CELLS), np.float32)
        self._scope = new_canvas((1, 1))
        self.frame: Frame | None = None

    def draw(self, pen: Pen, now: Situation, viewing: Viewing) -> None:
        state, miles = now.state, RADAR_RANGES[viewing.radar_range]
        radius, reach = min(pen.w, pen.h) / 2 - 26, miles * MILE
        frame = self.frame = Frame(
            pen, state.north_m, state.east_m, radius / reach, state.heading_deg * viewing.head_up
        )
        self._listen(now, reach)
        pen.clear(pen.palette.panel)
        self._paint(pen, round(2 * radius * pen.scale), frame.up_deg, state.t_s)
        self._scales(frame, now, radius)
        self._markers(frame, viewing, radius)
        pen.text(f"{miles:g} M", 8, 46, bold=True)
        pen.text(f"Rings {miles / _RINGS:.3g}", 8, 64, SMALL, pen.palette.dim)

    def _listen(self, now: Situation, reach: float) -> None:
        state = now.state
        sizes = [(other.length_m, other.beam) for other in now.world.setting.traffic] + [(TUG_LENGTH, TUG_BEAM)] * len(
            state.tugs
        )
        others = zip(sizes, (*state.traffic, *state.tugs), strict=False)
        ships = joined([placed(HULL * size, at.north_m, at.east_m, at.heading_deg) for size, at in others])  # type: ignore[attr-defined]
        for path, blocks in (*self._targets, (ships, _SHIP_BLOCKS)):
            plot_targets_compiled(self._solidity, path, float(state.north_m), float(state.east_m), reach, blocks)
        sweep_compiled(
            self._solidity,
            self._echoes,
            now.world.harbour.waters.bottom,
            float(state.north_m),
            float(state.east_m),
            reach,
        )

    def _paint(self, pen: Pen, side: int, up_deg: float, time: float) -> None:
        side = max(side, 2)
        if self._scope.get_width() != side or self._scope.get_at((0, 0)) != pygame.Color(pen.palette.panel):
            down, across = np.indices((side, side)) + 0.5 - side / 2
            beams = np.rint(np.arctan2(across, -down) / (2 * np.pi) * BEAMS) % BEAMS
            self._places = np.stack([beams, np.hypot(across, down) * 2 / side * CELLS], axis=-1).astype(np.int32)
            self._scope = new_canvas((side, side))
            self._scope.fill(pen.palette.panel)
        up, scanner = round(up_deg / 360 * BEAMS), int(time / TURN_S % 1 * BEAMS)
        paint_sweep_compiled(
            pixels_of(self._scope),
            self._places,
            self._echoes,
            up,
            scanner,
            pack(*pen.palette.well),
            pack(*pen.palette.echo),
        )
        pen.sheet.canvas.blit(self._scope, pygame.Rect(pen.rect.center, (0, 0)).inflate(side, side))

    def _scales(self, frame: Frame, now: Situation, radius: float) -> None:
        pen, palette, state, (x, y) = frame.pen, frame.pen.palette, now.state, (frame.pen.w / 2, frame.pen.h / 2)
        for ring in range(1, _RINGS + 1):
            pen.circle(x, y, radius * ring / _RINGS, palette.line, 1.2)
        ticks = []
        for degrees in range(0, 360, 10):
            turned = degrees - frame.up_deg
            ticks += [polar(x, y, radius, turned), polar(x, y, radius + 5, turned), (math.nan, math.nan)]
            if degrees % 30 == 0:
                pen.text(
                    f"{degrees:03}",
                    *polar(x, y, radius + 14 + 5 * abs(math.sin(math.radians(turned))), turned),
                    SMALL,
                    palette.dim,
                    align="centre",
                )
        pen.line(ticks, palette.dim)
        pen.line([(x, y), polar(x, y, radius, state.heading_deg - frame.up_deg)], palette.text, 1.2)
        pen.line(
            placed(now.world.ship.outline, state.north_m, state.east_m, state.heading_deg),
            palette.text,
            frame=frame.affine,
        )
        ahead = min(180 * now.speed_kn * KNOT * frame.per_metre, radius)
        pen.line([(x, y), polar(x, y, ahead, now.course_deg - frame.up_deg)], palette.actual, 2, dash=5)

    def _markers(self, frame: Frame, viewing: Viewing, radius: float) -> None:
        pen, (degrees, metres), (x, y) = frame.pen, viewing.radar_marker, (frame.pen.w / 2, frame.pen.h / 2)
        pen.line([(x, y), polar(x, y, radius, degrees - frame.up_deg)], pen.palette.good, 1.2, dash=6)
        if metres * frame.per_metre <= radius:
            pen.circle(x, y, metres * frame.per_metre, pen.palette.good, 1.2, dash=6)
        pen.text(f"EBL {bearing(degrees, 1)}", 8, pen.h - 14, SMALL, pen.palette.good)
        pen.text(f"VRM {metres / MILE:.2f} M", pen.w - 8, pen.h - 14, SMALL, pen.palette.good, align="right")
