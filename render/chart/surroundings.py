"""What is around her on the chart: currents, other ships, tugs, lines and anchors."""

import math
import re

import numpy as np

from render.chart.frame import Frame
from render.chart.symbols import Labels
from render.drawing.pen import polar
from render.drawing.theme import Colour
from render.situation import Situation
from sim.base.placing import placed
from sim.base.units import KNOT
from sim.harbour.bottom import land_of
from sim.physics.surroundings.current import current_at
from sim.readings.published import TUG_BEAM, TUG_LENGTH

_HULL = np.array([(0.5, 0), (0.44, 0.32), (0.34, 0.5), (-0.46, 0.5), (-0.5, 0.36)])
HULL = np.vstack([_HULL, _HULL[::-1] * (1, -1)])
_ANCHOR = (
    (0, -7),
    (0, 6),
    (math.nan, math.nan),
    (-6, 1),
    (-4, 5),
    (0, 6),
    (4, 5),
    (6, 1),
    (math.nan, math.nan),
    (-3, -4),
    (3, -4),
)
_ARROW_GAP = 130
_STRAINED = 0.55


def draw_currents(frame: Frame, now: Situation) -> None:
    waters, state = now.world.harbour.waters, now.state
    if not (state.uniform_current_kn or (waters.currents.present and (state.stream or state.current_kn))):
        return
    way = math.radians(state.uniform_current_to_deg)
    uniform = np.array([math.cos(way), math.sin(way)]) * state.uniform_current_kn * KNOT
    for north, east, x, y in frame.lattice(_ARROW_GAP, offset=0.25):
        rate = (uniform + current_at(waters.currents, state.stream, north, east)) / KNOT
        if (knots := math.hypot(*rate)) >= 0.15 and land_of(waters.bottom, north, east) == 0:
            heading, half = math.degrees(math.atan2(rate[1], rate[0])) - frame.up_deg, min(7 + 9 * knots, 30)
            frame.pen.arrow(polar(x, y, -half, heading), polar(x, y, half, heading), frame.pen.palette.faint, 1.2)


def _vessel(frame: Frame, size: tuple[float, float], fix: tuple[float, float, float], colour: Colour) -> None:
    grown = max(1.0, 12 / (size[0] * frame.per_metre))
    outline = placed(HULL * size * grown, *fix)
    frame.pen.fill(outline, colour, 0.85, frame.affine)
    frame.pen.line(outline, frame.pen.palette.ink, 0.8, frame=frame.affine)


def draw_traffic(frame: Frame, now: Situation, labels: Labels) -> None:
    pen = frame.pen
    for listed, other in zip(now.world.setting.traffic, now.state.traffic, strict=False):
        fix = (other.north_m, other.east_m, other.heading_deg)
        if math.dist(fix[:2], (frame.north, frame.east)) > frame.reach + 1000:
            continue
        _vessel(frame, (listed.length_m, listed.beam), fix, pen.palette.traffic)
        vector = placed(np.array([(0, 0), (180 * other.speed_kn * KNOT, 0)]), *fix)
        pen.line(vector, pen.palette.traffic, 1.3, dash=6, frame=frame.affine)
        x, y = frame.at(*fix[:2])
        labels.put(listed.name, x + 8 + listed.beam * frame.per_metre, y, pen.palette.traffic)


def draw_tackle(frame: Frame, now: Situation) -> None:
    pen, palette, state, tackle = frame.pen, frame.pen.palette, now.state, now.world.ship.model.tackle

    def aboard(x: float, y: float) -> tuple[float, float]:
        return frame.at(*placed(np.array([x, y]), state.north_m, state.east_m, state.heading_deg).tolist())

    for line in state.lines:
        colour, ashore = palette.alarm if line.strain > _STRAINED else palette.ink, frame.at(line.north_m, line.east_m)
        pen.line([aboard(line.x_m, line.y_m), ashore], colour, 1 + 3 * line.strain, dash=0 if line.load_t else 3)
        pen.disc(*ashore, 2, palette.ink)
    for anchor in state.anchors:
        if anchor.doing == "lost":
            continue
        (x, y), side = frame.at(anchor.north_m, anchor.east_m), -1 if anchor.side == "port" else 1
        colour = palette.alarm if anchor.doing == "dragging" else palette.ink
        pen.line([aboard(tackle.hawse_x, side * tackle.hawse_y), (x, y)], colour, 1.4, dash=3)
        pen.line(np.add(_ANCHOR, (x, y)), colour, 1.6)
    for tug in state.tugs:
        if tug.fast:
            pen.line([aboard(tug.x_m, tug.y_m), frame.at(tug.north_m, tug.east_m)], palette.ink, 1.2)
        _vessel(frame, (TUG_LENGTH, TUG_BEAM), (tug.north_m, tug.east_m, tug.heading_deg), palette.predicted)


def draw_markers(frame: Frame, now: Situation, labels: Labels) -> None:
    for entry in now.entries[: now.past_entries]:
        if entry.kind == "marker" and (marker := re.fullmatch(r"Marker (-?\d+) (-?\d+) (.*)", entry.text)):
            x, y = frame.at(float(marker[1]), float(marker[2]))
            frame.pen.fill([(x, y - 7), (x + 7, y), (x, y + 7), (x - 7, y)], frame.pen.palette.magenta)
            labels.put(marker[3], x + 10, y, frame.pen.palette.magenta, over=True)
