"""The radar is drawn small in the chart's place, or large with its controls and its targets.

The scanner's echoes are painted as pixels. Those are kept between frames, and only what changed is painted again.
"""

import functools

import numpy as np
from numpy.typing import NDArray

from controls.actions import Action
from render.chart.labels import ChartLabels
from render.drawing.pen import Pen
from render.drawing.pixels import Pixels, blend_rgb, pack_rgb
from render.drawing.theme import LARGE, NORMAL, SMALL, Colour, Palette, bearing_text
from render.panels.alarms import draw_alarms
from render.radar import echoes, side_panels, symbols
from render.radar.alarms import RadarAlarms, passing_of
from render.radar.echoes import BEAMS, CELLS, CELLS_IN_RANGE, PER_BEAM, TRAIL_SHADES
from render.radar.scanner import Scanner, automatic_sea
from render.radar.scope import GAP, Scope, draw_rim, draw_rings, draw_tools, ring_miles
from render.radar.side_panels import draw_target_panel, motion_figures, passing_figures, selected_target
from render.radar.trial import PredictedManoeuvre, predict_manoeuvre
from render.situation.others import other_vessels
from render.situation.radar_settings import RANGES, IndexLine, RadarSettings, RangeBearingMarker, bearing_of
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from sim.base.units import KNOT, MILE
from sim.link.replica import Replica
from sim.radar.targets import PassingPoint, RadarPlot

_BANDS = 4  # when she turns under a head-up picture, one is painted again at each draw
_SMALL_TURN = 4  # beams
_TRAIL_FAINTEST, _TRAIL_BRIGHTEST = 45, 150  # of 256

_PANEL, _GAP, _LINE = 350, 4, 17

_TextLine = tuple[str, Colour]


class EchoPicture:
    def __init__(self) -> None:
        self._pixels = np.zeros((0, 0), np.uint32)
        self._cache_key: object = None
        self._up = self._swept = self._band = self._stale_bands = 0

    def draw(self, scanner: Scanner, scope: Scope, up_deg: float) -> None:
        """Draw the echoes on the scope, with the true bearing `up_deg` at the top."""
        pen, up = scope.pen, round(up_deg / 360 * BEAMS) % BEAMS
        radius = max(round(scope.radius * pen.scale), 1)
        left, top, side = pen.rect.centerx - radius, pen.rect.centery - radius, 2 * radius
        x, y = pen.pixels((*scope.origin, 0, 0)).move(-left, -top).topleft
        key, turned = (radius, x, y, pen.palette.inset, scanner.wipes), (up - self._up + _SMALL_TURN) % BEAMS
        if len(self._pixels) != side:
            self._pixels = np.zeros((side, side), np.uint32)
        if key != self._cache_key or turned > 2 * _SMALL_TURN or scanner.swept - self._swept > BEAMS // 8:
            boxes, self._stale_bands = [(0, 0, side, side)], 0
        else:
            boxes = (
                [_box_around_beams(self._swept - up, scanner.swept - up, x, y, radius)]
                if scanner.swept > self._swept
                else []
            )
            self._stale_bands = _BANDS if up != self._up else self._stale_bands
        if self._stale_bands:
            self._band, self._stale_bands = (self._band + 1) % _BANDS, self._stale_bands - 1
            boxes.append((0, side * self._band // _BANDS, side, side * (self._band + 1) // _BANDS))
        self._cache_key, self._up, self._swept = key, up, scanner.swept
        for box in boxes:
            echoes.paint_scope_compiled(
                self._pixels, box, (x, y), _quadrant(radius), scanner.shades, _colours(pen.palette), up
            )
        shown = pen.rect.clip(pen.sheet.canvas.get_rect())
        pen.sheet.mark_dirty(pen.rect)
        clip = (shown.left, shown.top, shown.right, shown.bottom)
        echoes.copy_circle_compiled(pen.sheet.pixels, clip, self._pixels, left, top)


def _box_around_beams(first: int, last: int, x: int, y: int, radius: int) -> tuple[int, int, int, int]:
    """Return the box that holds some beams, which are counted from the top of the screen."""
    ways = np.array([first - 1, (first + last) / 2, last + 1]) * PER_BEAM
    reach = 1.03 * (radius + abs(complex(x - radius, y - radius)))
    xs, ys = [x, *(x + reach * np.sin(ways)).tolist()], [y, *(y - reach * np.cos(ways)).tolist()]
    return int(min(xs)) - 1, int(min(ys)) - 1, int(max(xs)) + 2, int(max(ys)) + 2


@functools.lru_cache(maxsize=2)
def _colours(palette: Palette) -> Pixels:
    """Return the colour of each shade: nothing, then trails, then echoes."""
    ground, trail, echo = pack_rgb(*palette.inset), pack_rgb(*palette.actual), pack_rgb(*palette.echo)
    trails = [blend_rgb(ground, trail, int(s)) for s in np.linspace(_TRAIL_FAINTEST, _TRAIL_BRIGHTEST, TRAIL_SHADES)]
    return np.array(
        [ground, *trails, *(blend_rgb(ground, echo, s + 1) for s in range(TRAIL_SHADES + 1, 256))], np.uint32
    )


@functools.lru_cache(maxsize=4)
def _quadrant(radius: int) -> NDArray[np.uint16]:
    """Return the beam and the cell of each pixel that lies above own ship and to her right."""
    right = np.arange(radius * CELLS // CELLS_IN_RANGE + 1, dtype=np.float32) + 0.5
    places = np.empty((len(right), len(right), 2), np.uint16)
    places[..., 0] = np.arctan2(right, right[:, None]) / np.float32(PER_BEAM) + 0.5
    places[..., 1] = np.minimum(np.sqrt(right**2 + right[:, None] ** 2) * (CELLS_IN_RANGE / radius), CELLS - 1)
    return places


class RadarDisplay:
    """The display owns the scanner, the alarms and the trial manoeuvre, and draws them all."""

    def __init__(self, world: Replica) -> None:
        self.scanner = Scanner(world.harbour, world.ship.model.hull.air_draught, world.setting)
        self.alarms = RadarAlarms(world.harbour)
        # As last drawn, for the mouse:
        self.scope: Scope | None = None
        self.plot = RadarPlot()
        self._picture = EchoPicture()
        self._trial: PredictedManoeuvre | None = None
        self._trial_passings: dict[int, PassingPoint] = {}
        self._trial_key: object = None
        self._second = 0

    def keep_watch(self, now: Situation, settings: RadarSettings) -> None:
        """Update the alarms and the automatic settings. Call it every frame, whether or not the radar is in sight."""
        state, trial = now.state, settings.trial
        heading = (state.heading_deg + now.compass_error_deg) % 360
        course = heading if state.steering_deg is None else state.steering_deg
        settings.own_motion = (heading, course, state.u_ms / KNOT)
        if settings.automatic_sea:
            settings.sea = automatic_sea(state)
        if trial.shown:
            trial.delay_min = max(trial.delay_min - max(int(state.t_s) - self._second, 0) / 60, 0)
        self._second = int(state.t_s)
        self.alarms.update(now, settings)

    def draw(self, pen: Pen, now: Situation, viewing: Viewing) -> None:
        settings, self.plot = viewing.scope, now.plot
        self._update_trial(now, settings)
        if not viewing.radar_is_large:
            self._draw_scope(pen, now, settings, large=False)
            return
        middle = pen.within((_PANEL, 0, pen.w - 2 * _PANEL, pen.h))
        self._draw_scope(middle, now, settings, large=True)
        if viewing.view == "bridge":
            middle.button((8, 8, 84, 25), "◀ Bridge", Action.RADAR_LARGE)
        draw_alarms(middle.within((0, 44, middle.w, middle.h - 44)), now)
        self._draw_panels(pen, now, settings)

    def draw_banner(self, pen: Pen) -> None:
        """Draw the first ringing alarm over any view, until it is acknowledged."""
        if ringing := self.alarms.ringing:
            more = f" and {len(ringing) - 1} more" if len(ringing) > 1 else ""
            words = f"▲ RADAR  {ringing[0].words}{more}.  Click to acknowledge"
            width = pen.measure(words, NORMAL - 1, bold=True) + 24
            box = ((pen.w - width) / 2, pen.h - 34, width, 28)
            pen.block(box, pen.palette.alarm, 4)
            pen.text(words, pen.w / 2, pen.h - 20, NORMAL - 1, pen.palette.inset, align="centre", bold=True)
            pen.hotspot(box, lambda *_: Action.RADAR_ACKNOWLEDGE)

    def _update_trial(self, now: Situation, settings: RadarSettings) -> None:
        """Work out the trial manoeuvre again at each scan, and when its settings change."""
        if (asked := (repr(settings.trial), now.plot)) == self._trial_key:
            return
        self._trial_key, self._trial, self._trial_passings = asked, None, {}
        if settings.trial.shown:
            heading, length = now.state.heading_deg + now.compass_error_deg, now.world.ship.description.hull.length_m
            self._trial = trial = predict_manoeuvre(settings.trial, heading, now.state.u_ms / KNOT, length)
            tracked = [target for target in now.plot.targets if passing_of(target)]
            self._trial_passings = {target.number: trial.passing(target) for target in tracked}

    def _draw_panels(self, pen: Pen, now: Situation, settings: RadarSettings) -> None:
        figures, top, set_as = side_panels.own_figures(now), side_panels.OWN_HEIGHT, repr(settings)
        own = pen.within((0, 0, _PANEL, top))
        own.layer("radar figures", lambda pen: side_panels.draw_own_figures(pen, figures), figures, stays=True)
        pen.within((0, top, _PANEL, _GAP)).clear(pen.palette.background)
        left = pen.within((0, top + _GAP, _PANEL, pen.h - top - _GAP))
        left.layer("radar controls", lambda pen: side_panels.draw_controls(pen, settings), set_as, stays=True)
        pen.within((pen.w - _PANEL, 0, _PANEL, pen.h)).layer(
            "radar targets",
            lambda pen: draw_target_panel(pen, now.plot, settings, self.alarms, self._trial_passings),
            now.plot, settings.selected, settings.cpa_miles, settings.tcpa_min, self._trial_passings,
            [(alarm.words, alarm.acknowledged) for alarm in self.alarms.active], stays=True,
        )  # fmt: skip

    def _draw_scope(self, pen: Pen, now: Situation, settings: RadarSettings, *, large: bool) -> None:
        # The echoes lie truly about her head. A faulty gyro turns the bearing scale, and north with it.
        self.scope = scope = Scope(pen, settings, now.state.heading_deg + now.compass_error_deg)
        others, labels = other_vessels(now), ChartLabels(pen)
        self.scanner.turn(now.state, others, settings)
        modes = (settings.scale, settings.rings, settings.true_vectors, settings.vector_min, settings.trial.shown)
        rim = (round(scope.up_deg * 4), settings.orientation, settings.off_centre, large)
        pen.layer("radar surround", lambda _: _draw_surround(scope, settings, large=large), rim, modes)
        self._picture.draw(self.scanner, scope, scope.up_deg - now.compass_error_deg)
        draw_rings(scope, settings)
        draw_tools(scope, settings)
        symbols.draw_own_ship(scope, now, settings, self._trial)
        symbols.draw_targets(scope, now, settings, self.alarms, self._trial, labels)
        if settings.ais:
            symbols.draw_reports(scope, now, settings, others, labels)
        _draw_corner(pen, _tool_lines(pen, settings, large=large), "left")
        target = [] if large else self._target_lines(pen, now, settings)
        _draw_corner(pen, [*target, *_draw_cursor(scope, settings)], "right")

    def _target_lines(self, pen: Pen, now: Situation, settings: RadarSettings) -> list[_TextLine]:
        if not (target := selected_target(now.plot, settings)):
            return []
        on_trial, colour = self._trial_passings.get(target.number), pen.palette.good
        if target.status != "tracking":
            return [(f"{target.number}: {target.status}", colour)]
        (course, speed), (cpa, tcpa) = motion_figures(target), passing_figures(on_trial or passing_of(target))
        passing = pen.palette.alarm if self.alarms.alarm_for(target.number) else colour
        if on_trial:
            passing = pen.palette.order
        return [
            (f"CPA {cpa} M", passing),
            (f"TCPA {tcpa} min", passing),
            (f"{target.number}: {course} {speed} kn", colour),
        ]


def _draw_surround(scope: Scope, settings: RadarSettings, *, large: bool) -> None:
    """Draw what lies outside the picture, and seldom changes."""
    pen = scope.pen
    draw_rim(scope, large=large)
    pen.text(f"{RANGES[settings.scale]:g} M", 8, 50, LARGE if large else NORMAL, bold=True)
    modes = [f"Rings {ring_miles(settings):g}"] if settings.rings else []
    modes.append(f"{'True' if settings.true_vectors else 'Rel.'} {settings.vector_min:g} min")
    for row, words in enumerate(modes):
        pen.text(words, 8, 71 + _LINE * row, SMALL, pen.palette.dim)
    if settings.trial.shown:
        pen.text("TRIAL", 8, 75 + _LINE * len(modes), NORMAL, pen.palette.order, bold=True)
    if not large:
        pen.button((6, 6, 56, 24), "Chart", Action.RADAR)
        pen.button((66, 6, 72, 24), "Controls", Action.RADAR_LARGE)
        pen.button((pen.w - 136, 6, 72, 24), f"{settings.orientation.title()} up", Action.HEAD_UP)
        pen.button((pen.w - 60, 6, 26, 24), "−", Action.ZOOM_OUT)
        pen.button((pen.w - 30, 6, 26, 24), "+", Action.ZOOM_IN)


def _tool_lines(pen: Pen, settings: RadarSettings, *, large: bool) -> list[_TextLine]:
    """Return a line of text for each tool. The small radar has room only for the selected one."""
    lines = []
    for name, tool in reversed(settings.tools.items()):
        if not (name == settings.tool_name or (large and tool.shown)):
            continue
        if not tool.shown:
            lines.append((f"{name} off", pen.palette.dim))
        elif isinstance(tool, RangeBearingMarker):
            lines.append((f"{name}  {bearing_text(tool.bearing_deg, 1)}  {tool.miles:.2f} M", pen.palette.actual))
        elif isinstance(tool, IndexLine):
            lines.append((f"{name}  {bearing_text(tool.bearing_deg)} {tool.offset_words}", pen.palette.index_line))
        elif tool is settings.trial:
            words = f"Trial {bearing_text(tool.bearing_deg)} {settings.trial.speed_kn:.1f} kn"
            lines.append((words, pen.palette.order))
        else:
            lines.append(("Guard zone on", pen.palette.caution))
    return lines


def _draw_cursor(scope: Scope, settings: RadarSettings) -> list[_TextLine]:
    """Draw the cursor, and return its reading."""
    if not (settings.cursor and scope.shows(place := scope.place_of(settings.cursor))):
        return []
    (x, y), colour = scope.at(place), scope.pen.palette.text
    scope.pen.line([(x - 9, y), (x + 9, y), GAP, (x, y - 9), (x, y + 9)], colour)
    return [(f"Cursor {bearing_text(bearing_of(place), 1)} {abs(place) / MILE:.2f} M", colour)]


def _draw_corner(pen: Pen, lines: list[_TextLine], side: str) -> None:
    for row, (words, colour) in enumerate(reversed(lines)):
        pen.text(words, 8 if side == "left" else pen.w - 8, pen.h - 12 - _LINE * row, SMALL, colour, align=side)
