"""The radar's picture, with its rings, bearing line and range marker."""

import math
from dataclasses import replace

import numpy as np
import pygame

from render.chart.base import outlines_of
from render.chart.frame import Frame, joined
from render.chart.symbols import Labels
from render.chart.vessels import vector_of
from render.conning.sides import bearing
from render.drawing.pen import Pen, polar
from render.drawing.pixels import new_canvas, pack, pixels_of
from render.drawing.theme import SMALL
from render.others import Other, lead_of, others_of, staple_of
from render.radar.echoes import BEAMS, CELLS, paint_sweep_compiled, plot_targets_compiled, sweep_compiled
from render.situation import Situation
from render.viewing import RADAR_RANGES, Viewing
from sim.base.kernel import Floats
from sim.base.placing import placed
from sim.base.units import KNOT, MILE
from sim.link.replica import Replica

TURN_S = 2.5  # of the scanner
_RINGS = 3
_NAME_ROOM = 30  # from the rim, so that names keep off the bearing scale
_BLOCKS = {("land", "quay", "dolphin", "bridge"): 0.25, ("building",): 0.3}
_SHIP_BLOCKS, _TUG_BLOCKS, _MARK_BLOCKS = 0.96, 0.4, 0.01


class Radar:
    def __init__(self, world: Replica) -> None:
        self._targets = [(outlines_of(world.harbour.of_kind(*kinds)), blocks) for kinds, blocks in _BLOCKS.items()]
        self._harbour = world.harbour
        self._marks_in_place: dict[frozenset[int], Floats] = {}  # by the buoys that are not
        self._solidity, self._echoes = np.zeros((2, BEAMS, CELLS), np.float32)
        self._scope = new_canvas((1, 1))
        self.frame: Frame | None = None

    def draw(self, pen: Pen, now: Situation, viewing: Viewing) -> None:
        state, miles = now.state, RADAR_RANGES[viewing.radar_range]
        radius, reach = min(pen.w, pen.h) / 2 - 26, miles * MILE
        # The echoes lie truly about her head. A faulty gyro turns the bearing scale, and north with it.
        up_deg = state.heading_deg if viewing.head_up else -now.compass_error_deg
        frame = Frame(pen, state.north_m, state.east_m, radius / reach, up_deg)
        self.frame = by_compass = replace(frame, up_deg=up_deg + now.compass_error_deg)
        others = others_of(now)
        self._listen(now, others, reach)
        pen.clear(pen.palette.panel)
        self._paint(pen, round(2 * radius * pen.scale), frame.up_deg, state.t_s)
        self._scales(frame, now, radius)
        _draw_targets(frame, now, others, reach)
        self._markers(by_compass, viewing, radius)
        pen.text(f"{miles:g} M", 8, 46, bold=True)
        pen.text(f"Rings {miles / _RINGS:.3g}", 8, 64, SMALL, pen.palette.dim)

    def _marks(self, now: Situation) -> Floats:
        features = self._harbour.features
        pushed = {buoy.feature: buoy for buoy in now.state.buoys if features[buoy.feature].about.kind == "buoy"}
        gone = frozenset(pushed)
        if gone not in self._marks_in_place:
            self._marks_in_place[gone] = outlines_of(
                [f for number, f in enumerate(features) if f.about.kind in ("buoy", "beacon") and number not in gone]
            )
        paths = [self._marks_in_place[gone]]
        for number, buoy in pushed.items():
            moored = features[number].shape
            paths.append(outlines_of([features[number]]) + np.array([buoy.north_m - moored.x, buoy.east_m - moored.y]))
        return np.concatenate(paths)

    def _listen(self, now: Situation, others: list[Other], reach: float) -> None:
        state = now.state
        ships = _outlines([other for other in others if other.looks.type != "tug"])
        tugs = _outlines([other for other in others if other.looks.type == "tug"])
        afloat = ((self._marks(now), _MARK_BLOCKS), (ships, _SHIP_BLOCKS), (tugs, _TUG_BLOCKS))
        for path, blocks in (*self._targets, *afloat):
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
            turned = degrees - now.compass_error_deg - frame.up_deg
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


def _outlines(others: list[Other]) -> Floats:
    return joined([placed(np.vstack([other.looks.outline, other.looks.outline[:1]]), *other.fix) for other in others])


def _draw_targets(frame: Frame, now: Situation, others: list[Other], reach: float) -> None:
    """Over the echoes, what AIS tells: each vessel's outline, vector and name."""
    pen, colour, labels = frame.pen, frame.pen.palette.good, Labels(frame.pen)
    here = (frame.north, frame.east)
    within = [other for other in others if math.dist(other.fix[:2], here) < reach]
    pen.line(_outlines(within), colour, 1, frame=frame.affine)
    for tug in now.state.tugs:
        if tug.fast and math.dist(staple_of(tug), here) < reach:
            pen.line([lead_of(now, tug), staple_of(tug)], pen.palette.text, 1, frame=frame.affine)
    for other in within:
        start, end = np.array(vector_of(other))
        run, room = math.dist(start, end), reach - math.dist(start, here)
        pen.line([start, start + (end - start) * min(room / (run + 1e-9), 1)], colour, 1.2, dash=4, frame=frame.affine)
        x, y = frame.at(other.north_m, other.east_m)
        way = 1 if x >= pen.w / 2 else -1
        if room * frame.per_metre > _NAME_ROOM:
            aside = 8 + other.looks.beam * frame.per_metre
            labels.put(other.name, x + way * aside, y, colour, "left" if way > 0 else "right")
