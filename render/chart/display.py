"""This module draws the chart display: its layers in order, what is around her, and its own controls.

Around her are currents, lines, anchors and markers. The base chart is cached as an oversized picture, which scrolls and
is redrawn on another thread.
"""

import functools
import math
import time
from concurrent.futures import Future
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from controls.commands import ButtonAction
from render.chart import vessels
from render.chart.base import BaseChart
from render.chart.frame import ChartFrame, draw_graticule, join_paths, position_text
from render.chart.labels import EDGE, PAD, ChartLabels, card_height, draw_card
from render.chart.pick import draw_pick
from render.chart.predictor import Predictor
from render.chart.route import WIDTH as PANEL_WIDTH
from render.chart.route import RoutePlanner, annotate_route, draw_handles, draw_route, draw_route_panel
from render.drawing.pen import DrawingSheet, Pen, polar
from render.drawing.theme import SMALL, bearing_text
from render.drawing.worker import Worker
from render.situation.situation import Situation, as_charted
from render.situation.viewing import Viewing
from sim.base.units import DEEP, KNOT, signed_degrees
from sim.geo import formatting
from sim.geo.frames import vector
from sim.harbour.bathymetry.bottom import land_of
from sim.harbour.bathymetry.charted import is_unsurveyed
from sim.harbour.model import Harbour
from sim.link.replica import Replica
from sim.navigation.dangers import deepest_draught
from sim.orders.directives import AIDS
from sim.physics.surroundings.current import current_at, flow_of, has_flow
from sim.setting import start_position

MARGIN = 96  # pixels beyond each edge of the box
_NEW_TURN_DEG, _NEW_TIDE = 0.1, 0.02  # smaller changes are not worth a new picture; the tide is in metres
_REST_RATIO = 4.0  # the drawing thread rests for so many times as long as it has worked
_WORKER = Worker("chart")

_ANCHOR = join_paths([((0, -7), (0, 6)), ((-6, 1), (-4, 5), (0, 6), (4, 5), (6, 1)), ((-3, -4), (3, -4))])
_ARROW_GAP = 130

USUAL_RANGE = 5.5  # ship lengths from the top of the picture to the bottom
_PAPER_MARGIN = 7  # ship lengths, shared between two sides of the exercise
_SCALE_LEFT, _LONGEST_SCALE = 46, 130
_CARDS_TOP, _WITHHELD_HEIGHT, _BUTTON_WIDTH = 36, 24, 56
_NORTH_X, _NORTH_RISE, _NORTH_RADIUS = 21, 20, 15


class _Picture(NamedTuple):
    frame: ChartFrame  # its pen holds the picture
    draught: float
    tide: float

    def offset_of(self, frame: ChartFrame) -> tuple[int, int]:
        """Return the offset of another frame's middle from this picture's, in whole pixels."""
        (x, y), pen = self.frame.at(frame.north, frame.east), self.frame.pen
        return round((x - pen.w / 2) * pen.scale), round((y - pen.h / 2) * pen.scale)

    def covers(self, frame: ChartFrame) -> bool:
        source, box = self.frame.pen, frame.pen
        is_alike = source.scale == box.scale and source.palette is box.palette
        return (
            is_alike and source.rect.size == _size_with_margin(box) and max(map(abs, self.offset_of(frame))) <= MARGIN
        )

    def is_fresh_for(self, frame: ChartFrame, draught: float, tide: float) -> bool:
        return (
            self.covers(frame)
            and max(map(abs, self.offset_of(frame))) <= MARGIN / 2
            and (self.frame.per_metre, self.draught) == (frame.per_metre, draught)
            and abs(signed_degrees(self.frame.up_deg - frame.up_deg)) < _NEW_TURN_DEG
            and abs(self.tide - tide) < _NEW_TIDE
        )


class CachedChart:
    def __init__(self, base: BaseChart) -> None:
        self._base = base
        self._shown: _Picture | None = None
        self._coming: tuple[_Picture, Future[float]] | None = None
        self._spare: DrawingSheet | None = None
        self._rested_at = -math.inf

    def draw(self, frame: ChartFrame, draught: float, tide: float) -> ChartFrame:
        """Draw the chart, and return the frame that is really shown, in which everything else must be drawn.

        That is within half a pixel of the frame asked for. In a live window its scale and rotation may lag for a
        moment.
        """
        is_live = frame.pen.sheet.is_live
        if self._coming and (self._coming[1].done() or not (is_live and self._shown and self._shown.covers(frame))):
            (picture, work), self._coming = self._coming, None
            self._rested_at = time.monotonic() + _REST_RATIO * work.result()
            self._show(picture)
        shown = self._shown
        if shown is None or not (shown.covers(frame) if is_live else shown.is_fresh_for(frame, draught, tide)):
            shown = self._blank_picture(frame, draught, tide)
            self._base.draw(*shown)
            self._show(shown)
        elif not (self._coming or shown.is_fresh_for(frame, draught, tide) or time.monotonic() < self._rested_at):
            picture = self._blank_picture(frame, draught, tide)
            self._coming = picture, _WORKER.start(self._base.draw, *picture)
        (right, down), source, box = shown.offset_of(frame), shown.frame.pen, frame.pen
        box.sheet.canvas.blit(source.sheet.canvas, box.rect, (MARGIN + right, MARGIN + down, *box.rect.size))
        north, east = shown.frame.place_of(source.w / 2 + right / source.scale, source.h / 2 + down / source.scale)
        return replace(shown.frame, pen=box, north=north, east=east)

    def _show(self, picture: _Picture) -> None:
        self._shown, self._spare = picture, self._shown.frame.pen.sheet if self._shown else None

    def _blank_picture(self, frame: ChartFrame, draught: float, tide: float) -> _Picture:
        """Return a picture whose pixels line up with the last one's, so that nothing shifts when it is shown."""
        box, size = frame.pen, _size_with_margin(frame.pen)
        sheet = self._spare if self._spare and self._spare.canvas.get_size() == size else DrawingSheet(size)
        if self._shown and (old := self._shown.frame).per_metre == frame.per_metre:
            right, down = self._shown.offset_of(frame)
            north, east = old.place_of(old.pen.w / 2 + right / old.pen.scale, old.pen.h / 2 + down / old.pen.scale)
            frame = replace(frame, north=north, east=east)
        return _Picture(replace(frame, pen=Pen(sheet, sheet.canvas.get_rect(), box.scale, box.palette)), draught, tide)


def _size_with_margin(box: Pen) -> tuple[int, int]:
    return box.rect.width + 2 * MARGIN, box.rect.height + 2 * MARGIN


def draw_currents(frame: ChartFrame, now: Situation) -> None:
    waters, state, flow = now.world.harbour.waters, now.state, flow_of(now.world.setting.currents)
    is_running = waters.currents.present and (state.stream or state.current_kn)
    if not (state.uniform_current_kn or is_running or has_flow(flow)):
        return
    way = math.radians(state.uniform_current_to_deg)
    uniform = np.array([math.cos(way), math.sin(way)]) * state.uniform_current_kn * KNOT
    for north, east, x, y in frame.lattice(_ARROW_GAP, offset=0.25):
        rate = (uniform + current_at(waters.currents, flow, state.stream, state.t_s, north, east)) / KNOT
        if (knots := math.hypot(*rate)) >= 0.15 and land_of(waters.bottom, north, east) == 0:
            heading, half = math.degrees(math.atan2(rate[1], rate[0])) - frame.up_deg, min(7 + 9 * knots, 30)
            frame.pen.arrow(polar(x, y, -half, heading), polar(x, y, half, heading), frame.pen.palette.faint, 1.2)


def draw_lines_and_anchors(frame: ChartFrame, now: Situation) -> None:
    pen, palette, state, tackle = frame.pen, frame.pen.palette, now.state, now.world.ship.model.tackle

    for line in state.lines:
        colour, ashore = (
            palette.alarm if line.strain > vessels.STRAINED else palette.ink,
            frame.at(line.north_m, line.east_m),
        )
        fairlead = vessels.ship_point(frame, state, line.x_m, line.y_m)
        pen.line([fairlead, ashore], colour, 1 + 3 * line.strain, dash=0 if line.load_t else 3)
        pen.disc(*ashore, 2, palette.ink)
    for anchor in state.anchors:
        if anchor.doing == "lost":
            continue
        (x, y), side = frame.at(anchor.north_m, anchor.east_m), -1 if anchor.side == "port" else 1
        colour = palette.alarm if anchor.doing == "dragging" else palette.ink
        pen.line([vessels.ship_point(frame, state, tackle.hawse_x, side * tackle.hawse_y), (x, y)], colour, 1.4, dash=3)
        pen.line(np.add(_ANCHOR, (x, y)), colour, 1.6)


def draw_markers(frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
    for entry in now.entries[: now.past_entry_count]:
        if marker := entry.marker:
            x, y = frame.at(marker.north_m, marker.east_m)
            frame.pen.fill([(x, y - 7), (x + 7, y), (x, y + 7), (x - 7, y)], frame.pen.palette.magenta)
            labels.put(marker.label, x + 10, y, frame.pen.palette.magenta, over=True)


class ChartDisplay:
    """The display draws the chart about own ship, and keeps what is reused from one picture to the next."""

    def __init__(self, world: Replica) -> None:
        self.base, self.predictor = BaseChart(world.harbour), Predictor(world)
        self._still = CachedChart(self.base)
        self.planner, self._past = RoutePlanner(world), vessels.PastTrack()
        self._panel_foot = 0.0  # as last drawn, for words to keep clear of
        self.frame: ChartFrame | None = None  # as last drawn, for the mouse

    def draw(self, pen: Pen, now: Situation, viewing: Viewing) -> None:
        now, is_plotted = as_charted(now), "position" not in now.withheld
        wanted = self._following_frame(pen, now, viewing) if is_plotted else self._paper_frame(pen, now, viewing)
        draught, labels = deepest_draught(now.world.ship), ChartLabels(pen)
        frame = self.frame = self._still.draw(wanted, draught, now.state.tide_m)
        labels.reserve(0, 0, pen.w, 34)
        labels.reserve(0, pen.h - 34, 190, 34)
        self.planner.follow(now, viewing.chart.sketch, can_wait=not pen.sheet.is_live)
        paths, check = self.planner.paths, self.planner.check
        labels.reserve_card(0, 0, EDGE + PANEL_WIDTH, self._panel_foot)
        if paths:
            draw_route(frame, paths, check)
        if is_plotted:
            _reserve_own_ship(frame, now, labels)
        _draw_exercise(frame, now, labels)
        draw_currents(frame, now)
        draw_markers(frame, now, labels)
        if is_plotted:
            self._draw_ships(frame, now, viewing, labels)
        if paths:
            annotate_route(frame, paths, check, labels)
        draw_graticule(frame, now.world.harbour.projection, labels)
        self.base.annotate(frame, labels, draught, now.state.tide_m, now.state.buoys if is_plotted else ())
        draw_scale(frame)
        self._draw_cards(frame, now, viewing)

    def _draw_cards(self, frame: ChartFrame, now: Situation, viewing: Viewing) -> None:
        pen, choices = frame.pen, viewing.chart
        if choices.sketch:
            draw_handles(frame, choices.sketch, self.planner.paths, now.world.harbour.projection)
        _draw_positions(frame, now, viewing)
        _draw_withheld_aids(pen, now.withheld)
        top = _CARDS_TOP + (_WITHHELD_HEIGHT + 4 if now.withheld else 0)
        self._panel_foot = draw_route_panel(pen, top, now, self.planner, choices)
        if choices.pick:
            draw_pick(frame, now, choices.pick)
        left = EDGE + (_BUTTON_WIDTH + 4 if viewing.view == "bridge" else 0)
        pen.button((left, 6, _BUTTON_WIDTH, 24), "Route", ButtonAction.EDIT_ROUTE, lit=bool(choices.sketch))

    def _draw_ships(self, frame: ChartFrame, now: Situation, viewing: Viewing, labels: ChartLabels) -> None:
        others = vessels.vessels_near(frame, now)
        vessels.draw_vessels(frame, others)
        self._past.draw(frame, now)
        if viewing.predictor and "predictor" not in now.withheld:
            self.predictor.draw(frame, now, labels)
        vessels.draw_own_ship(frame, now)
        draw_lines_and_anchors(frame, now)
        vessels.draw_towage(frame, now, labels)
        vessels.label_vessels(frame, others, labels)
        if viewing.forces and "forces" not in now.withheld:
            vessels.draw_forces(frame, now, labels)

    def pan(self, viewing: Viewing, right: float, down: float) -> None:
        if frame := self.frame:
            north, east = viewing.chart_centre or (frame.north, frame.east)
            centred = replace(frame, north=north, east=east)
            viewing.chart_centre = centred.place_of(frame.pen.w / 2 + right, frame.pen.h / 2 + down)

    def _following_frame(self, pen: Pen, now: Situation, viewing: Viewing) -> ChartFrame:
        state = now.state
        height = USUAL_RANGE * _scale_length(now) * 2 ** (-viewing.zoom / 2)
        lead = 0.2 * height * math.tanh(state.ground_u_ms / 1.5)  # see more of where she is going
        ahead = lead * vector(1.0, state.heading_deg)
        centre = viewing.chart_centre or (state.north_m + ahead.real, state.east_m + ahead.imag)
        per_metre = math.sqrt(420 * min(pen.h, pen.w)) / height
        return ChartFrame(pen, *centre, per_metre, state.heading_deg if viewing.head_up else 0.0)

    def _paper_frame(self, pen: Pen, now: Situation, viewing: Viewing) -> ChartFrame:
        """Return a still, north-up frame over the whole exercise, since to follow her would show where she is."""
        world = now.world
        starts = [world.setting.start, *(ship.start for ship in world.setting.ships)]
        points = [start_position(start, world.harbour) for start in starts]
        points += [point for outline in world.briefing.outlines for point in outline.points]
        points += world.briefing.berth_ends or ()
        low, high = np.min(points, axis=0), np.max(points, axis=0)
        tall, wide = high - low + _PAPER_MARGIN * world.ships[0].hull.length
        north, east = viewing.chart_centre or ((low + high) / 2).tolist()
        return ChartFrame(pen, north, east, float(min(pen.h / tall, pen.w / wide)) * 2 ** (viewing.zoom / 2))


def _reserve_own_ship(frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
    hull, state = now.world.ship.description.hull, now.state
    fix = (state.north_m, state.east_m, state.heading_deg)
    labels.reserve(*vessels.hull_bounds(frame, fix, hull.length_overall_m, hull.beam_m))


def _draw_withheld_aids(pen: Pen, withheld: tuple[str, ...]) -> None:
    if withheld:
        text = f"Withheld: {', '.join(aid for aid in AIDS if aid in withheld)}"
        pen.block((EDGE, _CARDS_TOP, pen.measure(text, SMALL) + 16, _WITHHELD_HEIGHT), pen.palette.inset, 4)
        pen.text(text, 14, 48, SMALL, pen.palette.caution)


def _scale_length(now: Situation) -> float:
    """Return the length that sets the scale. A tug's master needs the ship that he attends on his chart."""
    length = now.world.ship.hull.length
    return max(length, now.world.ships[0].hull.length / 2) if now.own_tug else length


def _draw_exercise(frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
    pen, briefing = frame.pen, now.world.briefing
    for outline in briefing.outlines:
        points = np.column_stack(frame.at(*np.transpose(outline.points)))
        pen.line(points, pen.palette.magenta, 2.2)
        x, y = points[points[:, 0].argmax()].tolist()
        labels.put(outline.label, x + 6, y, pen.palette.magenta)
    if berth := now.world.berth:
        pen.line([berth.start, berth.end], pen.palette.magenta, 4, frame=frame.affine)
        pen.disc(*frame.at(*berth.mark), 5, pen.palette.predicted)


def draw_scale(frame: ChartFrame) -> None:
    """Draw the scale bar and the north arrow."""
    pen, ink = frame.pen, frame.pen.palette.ink
    decade = 10 ** math.floor(math.log10(_LONGEST_SCALE / frame.per_metre))
    metres = max(step * decade for step in (1, 2, 5) if step * decade * frame.per_metre <= _LONGEST_SCALE)
    right, y = _SCALE_LEFT + metres * frame.per_metre, pen.h - 10
    pen.line([(_SCALE_LEFT, y - 5), (_SCALE_LEFT, y), (right, y), (right, y - 5)], ink, 1.6)
    text = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    pen.text(text, (_SCALE_LEFT + right) / 2, y - 12, SMALL, ink, align="centre")
    middle = _NORTH_X, pen.h - _NORTH_RISE
    pen.disc(*middle, _NORTH_RADIUS, pen.palette.depths[-1], 0.85)
    pen.arrow(polar(*middle, -12, -frame.up_deg), polar(*middle, 13, -frame.up_deg), ink, 2)


def _draw_positions(frame: ChartFrame, now: Situation, viewing: Viewing) -> None:
    """Draw a card with her position, and above it the cursor's."""
    pen, state, lines = frame.pen, now.state, []
    own = None if "position" in now.withheld else (state.north_m, state.east_m)
    if viewing.ruler:
        harbour, (start, end) = now.world.harbour, viewing.ruler
        text = _describe_bottom(harbour, end)
        if start := start or own:
            metres, degrees = math.dist(start, end), math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
            pen.line([frame.at(*start), frame.at(*end)], pen.palette.ink, 1, dash=5)
            text = f"{bearing_text(degrees, 1)}   {formatting.distance(metres)}   {text}"
        lines = [(text, pen.palette.text), (f"Cursor {position_text(harbour.projection, *end)}", pen.palette.text)]
    if own:  # to the metre, so that its figures are not set afresh in every picture
        text = position_text(now.world.harbour.projection, round(own[0]), round(own[1]))
        lines.append((f"Ship {text}", pen.palette.actual))
    if lines:
        width, height = max(pen.measure(text, SMALL) for text, _ in lines) + 2 * PAD, card_height(len(lines))
        draw_card(pen, pen.w - width - EDGE, pen.h - height - EDGE, width, lines, lets_clicks_through=True)


@functools.lru_cache(maxsize=1)
def _describe_bottom(harbour: Harbour, place: tuple[float, float]) -> str:
    if harbour.is_land(*place):
        return "land"
    depth = harbour.depth_at(*place)
    if is_unsurveyed(harbour, *place):
        return f"unsurveyed, {depth:.1f} m assumed"
    return "deep" if depth >= DEEP else f"depth {depth:.1f} m"
