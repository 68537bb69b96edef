"""This module lays out the whole picture of a station, for any size of window."""

import time
from collections.abc import Sequence

import pygame

from controls.actions import Action
from controls.bindings import Bindings
from controls.help_groups import help_groups
from render.chart.display import ChartDisplay
from render.chart.frame import ChartFrame
from render.conning import display as conning
from render.desk.controls import draw_on_chart
from render.desk.display import draw_desk
from render.drawing.pen import DrawingSheet, Pen
from render.drawing.theme import DAY, NIGHT, Palette
from render.outlook.overlay import draw_overlay
from render.outlook.scene import Scene
from render.panels import deck, docking
from render.panels.alarms import draw_alarms, draw_notices
from render.panels.bars import draw_command_line, draw_credit, draw_key_strip, draw_timeline, draw_top_bar
from render.panels.bell_book import draw_bell_book
from render.panels.cards import draw_briefing, draw_help, draw_result
from render.radar.display import RadarDisplay
from render.situation.situation import Situation, as_charted, as_shown, by_compass
from render.situation.viewing import Viewing
from sim.link.replica import Replica

WIDTH, HEIGHT = 1600, 900  # the units in which everything is laid out
_FRAMES_PER_ROUND = 3  # frames in which each display is drawn once
_WAKE_PHASE = 5  # with the bell book, which is quick
_LATE_S = 0.008  # into a frame, after which a display would make it overrun
_BAR, _STRIP, _GAP, _SIDE = 32, 28, 4, 290


def pen_for(sheet: DrawingSheet, palette: Palette = DAY) -> Pen:
    """Begin a frame, and return a pen for the whole sheet."""
    rect = sheet.canvas.get_rect()
    sheet.hotspots, sheet.texts = [], []
    return Pen(sheet, rect, min(rect.width / WIDTH, rect.height / HEIGHT), palette)


def _fill_gaps(pen: Pen, above: pygame.Rect, row: Sequence[pygame.Rect]) -> None:
    """Fill the gaps around a row of displays that reaches to the foot of the pen's box."""
    whole, top = pen.rect, row[0].top
    edges = [whole.left, *(edge for rect in row for edge in (rect.left, rect.right)), whole.right]
    gaps = [(left, top, right - left, whole.bottom - top) for left, right in zip(edges[::2], edges[1::2], strict=True)]
    for gap in ((whole.left, above.bottom, whole.width, top - above.bottom), *gaps):
        Pen(pen.sheet, pygame.Rect(gap), pen.scale, pen.palette).clear(pen.palette.background)


class StationScreen:
    """This owns the displays. The method that draws each view returns the area over which notices may lie."""

    def __init__(self, world: Replica, bindings: Bindings) -> None:
        self.world, self.bindings = world, bindings
        self.scene, self.chart, self.radar, self.conning = (
            Scene(world),
            ChartDisplay(world),
            RadarDisplay(world),
            conning.ConningDisplay(),
        )
        # As last drawn, for the mouse and the keys:
        self.plot_frame: ChartFrame | None = None
        self.outlook_rect = pygame.Rect(0, 0, 0, 0)
        self.deck_shown = False
        self._frames, self._began, self._has_deferred = 0, 0.0, False
        self._wake_turn: int | None = None

    def draw(self, sheet: DrawingSheet, now: Situation, viewing: Viewing, refusal: str = "") -> Pen:
        self._frames, self._began = self._frames + 1, time.perf_counter()
        now = as_shown(now, viewing)
        dark = (now.daylight != "day") != viewing.palette_swapped
        pen = pen_for(sheet, NIGHT if dark else DAY)
        body = pen.within((0, _BAR, pen.w, pen.h - _BAR - _STRIP))
        views = {
            "bridge": self._draw_bridge,
            "outlook": self._draw_outlook,
            "conning": self._draw_conning,
            "desk": self._draw_desk,
        }
        main = views.get("radar" if viewing.radar_is_large else viewing.view, self._draw_plot)(body, now, viewing)
        if not viewing.radar_is_large:
            self.radar.draw_banner(main)
        draw_top_bar(pen.within((0, 0, pen.w, _BAR)), now, deck_shown=self.deck_shown, way_back=viewing.back_label)
        foot, credit = pen.within((0, pen.h - _STRIP, pen.w, _STRIP)), self.world.harbour.about.credit
        strip = draw_credit(foot, credit)
        if now.status.mode == "replay":
            draw_timeline(strip, now)
        else:
            strip.layer("keys", lambda pen: draw_key_strip(pen, now, self.bindings), self._turn(8, 40), stays=True)
        draw_notices(main, now, refusal)
        if viewing.command_line.text is not None:
            draw_command_line(main, viewing.command_line)
        self._draw_card(pen, now, viewing)
        if viewing.card:  # which has dimmed all else
            draw_credit(foot, credit)
        return pen

    def _defer_turn_if_late(self, sheet: DrawingSheet) -> None:
        """If this frame is late, make the display whose turn it is wait for the next one, but no longer."""
        self._has_deferred = sheet.is_live and not self._has_deferred and time.perf_counter() - self._began > _LATE_S
        if self._has_deferred:
            self._frames -= 1

    def _turn(self, phase: int, rounds: int = 1) -> int:
        return (self._frames - phase) // (_FRAMES_PER_ROUND * rounds)

    def _draw_bridge(self, pen: Pen, now: Situation, viewing: Viewing) -> Pen:
        top, left = pen.h - conning.HEIGHT, pen.w - _SIDE - conning.WIDTH - 2 * _GAP
        above = pen.within((0, 0, pen.w, top - _GAP))
        outlook = self._draw_outlook(self._draw_deck_column(above, now, viewing), now, viewing)
        self._defer_turn_if_late(pen.sheet)
        # The outlook is drawn in every frame, and the displays take turns. A new order shows at once.
        plot = pen.within((_GAP, top, left - 2 * _GAP, conning.HEIGHT))
        panel = pen.within((left, top, conning.WIDTH, conning.HEIGHT))
        side = pen.within((pen.w - _SIDE - _GAP, top, _SIDE, conning.HEIGHT))
        _fill_gaps(pen, above.rect, (plot.rect, panel.rect, side.rect))
        plot.layer("plot", lambda pen: self._draw_plot(pen, now, viewing), self._turn(0), stays=True)
        orders = (conning.orders_shown(now.state), viewing.drives_together, viewing.rudder_side)
        panel.layer(
            "conning", lambda pen: self.conning.draw(pen, by_compass(now), viewing), self._turn(1), orders, stays=True
        )
        side.layer("side", lambda pen: self._draw_side(pen, now), self._turn(5, 2), stays=True)
        return outlook

    def _draw_outlook(self, pen: Pen, now: Situation, viewing: Viewing) -> Pen:
        self.outlook_rect = pen.rect
        pen.sheet.mark_dirty(pen.rect)
        self.scene.is_wake_due = not pen.sheet.is_live or self._turn(_WAKE_PHASE, 2) != self._wake_turn
        self._wake_turn = self._turn(_WAKE_PHASE, 2)
        camera = self.scene.draw(pen.sheet.canvas, pen.rect, now, viewing.gaze, live=pen.sheet.is_live)
        draw_overlay(pen, viewing.gaze, camera, now.compass_error_deg)
        draw_alarms(pen, now)
        return pen

    def _draw_plot(self, pen: Pen, now: Situation, viewing: Viewing) -> Pen:
        pen.sheet.mark_dirty(pen.rect)
        if viewing.on_radar:
            self.plot_frame = None
            self.radar.draw(pen, now, viewing)
            return pen
        self.chart.draw(pen, now, viewing)
        self.plot_frame = self.chart.frame
        buttons = [("+", Action.ZOOM_IN, False, 26), ("−", Action.ZOOM_OUT, False, 26)]
        if "position" not in now.withheld:
            buttons.append(("Head up" if viewing.head_up else "North up", Action.HEAD_UP, False, 72))
        aids = [("Forces", Action.FORCES, viewing.forces, 56), ("Predict", Action.PREDICTOR, viewing.predictor, 58)]
        buttons += [button for button in aids if not {button[1], "position"} & set(now.withheld)]
        if viewing.chart_centre:
            buttons.append(("Centre", Action.CENTRE, True, 56))
        x = pen.w - 2
        for label, command, lit, width in buttons:
            x -= width + 4
            pen.button((x, 6, width, 24), label, command, lit=lit)
        if viewing.view == "bridge":
            pen.button((6, 6, 56, 24), "Radar", Action.RADAR)
        return pen

    def _draw_conning(self, pen: Pen, now: Situation, viewing: Viewing) -> Pen:
        pen.clear(pen.palette.background)
        whole = pen.fit(1360, 680)
        self.conning.draw(whole.within((_GAP, 100, 1008, 576)), by_compass(now), viewing)
        draw_alarms(whole.within((0, 0, 1016, 100 + 64)), now)
        column = whole.within((1012, 0, deck.WIDTH + 2 * _GAP, whole.h))
        self._draw_deck(column, now, viewing)
        top = _GAP + (deck.deck_height(now) + _GAP if self.deck_shown else 0)
        self._draw_side(column.within((_GAP, top, deck.WIDTH, column.h - top - _GAP)), now)
        return whole.within((0, 0, 760, whole.h))

    def _draw_desk(self, pen: Pen, now: Situation, viewing: Viewing) -> Pen:
        def draw_plot(plot: Pen) -> None:
            self._draw_plot(plot, now, viewing)
            if self.plot_frame:
                draw_on_chart(self.plot_frame, now, viewing)
            draw_alarms(plot.within((0, 32, plot.w, plot.h - 32)), now)
            self._draw_deck(plot, now, viewing)

        return draw_desk(pen, now, viewing, draw_plot, self._turn(1, 2))

    def _draw_side(self, pen: Pen, now: Situation) -> None:
        pen.clear(pen.palette.background)
        top = 0
        if "position" not in now.withheld and (reach := docking.berth_in_reach(charted := as_charted(now))):
            docking.draw_docking(pen.within((0, 0, pen.w, docking.HEIGHT)), charted, *reach)
            top = docking.HEIGHT + _GAP
        draw_bell_book(pen.within((0, top, pen.w, pen.h - top)), now)

    def _draw_deck_column(self, pen: Pen, now: Situation, viewing: Viewing) -> Pen:
        """Draw the deck panel in a column of its own, where it hides nothing. Return the rest of the box."""
        self.deck_shown = self._wants_deck(now, viewing)
        if not self.deck_shown:
            return pen
        left = deck.WIDTH + 2 * _GAP

        def draw(column: Pen) -> None:
            column.clear(column.palette.background)
            deck.draw_deck(column.within((_GAP, 0, deck.WIDTH, column.h)), now)

        pen.within((0, 0, left, pen.h)).layer("deck", draw, self._turn(2, 2), stays=True)
        return pen.within((left, 0, pen.w - left, pen.h))

    def _wants_deck(self, now: Situation, viewing: Viewing) -> bool:
        in_use = bool(now.tugs_at_call or now.own_tug or now.state.lines or now.state.anchors)
        in_use = in_use and viewing.view != "desk"  # the instructor needs his chart more
        return in_use if viewing.deck is None else viewing.deck

    def _draw_deck(self, pen: Pen, now: Situation, viewing: Viewing) -> None:
        self.deck_shown = self._wants_deck(now, viewing)
        if self.deck_shown:
            panel = pen.within((_GAP, _GAP, deck.WIDTH, deck.deck_height(now)))
            panel.layer("deck", lambda pen: deck.draw_deck(pen, now), self._turn(5, 2))

    def _draw_card(self, pen: Pen, now: Situation, viewing: Viewing) -> None:
        if viewing.card == "briefing":
            draw_briefing(pen, now)
        elif viewing.card == "help":
            draw_help(pen, self.bindings, help_groups(now.world.ship, now.state))
        elif viewing.card == "result" and now.status.result:
            draw_result(pen, now, now.status.result, viewing.exits)
