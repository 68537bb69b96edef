"""A station sends the user's input over the link as orders, and draws what comes back."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path

import pygame

from controls.actions import Action
from controls.azimuth import DriveOrders, Push
from controls.bindings import Bindings
from controls.commands import Command, OrderText
from controls.joystick import Joysticks
from controls.keyboard import Keyboard
from controls.levers import Levers
from controls.steering_gear import has_twin_drives, max_helm
from render.drawing.pen import DrawingSheet
from render.panels.alarms import draw_waiting
from render.situation.situation import Situation, as_shown
from render.situation.viewing import DeskChoices, Viewing
from render.stations.axis_page import AxisPage
from render.stations.chart_table import ChartTable
from render.stations.feeds import MotionSmoother, PredictorFeed, TargetFeed
from render.stations.handlers import run_command, station_handlers
from render.stations.loading import in_background, prepare_screen
from render.stations.pointer import Pointer
from render.stations.screen import StationScreen, pen_for
from render.stations.sound import BridgeSound
from sim import orders
from sim.base.errors import OrderRefused
from sim.link import messages
from sim.link.client import REPLY_TIMEOUT_S, SEA_CHANGE_TIMEOUT_S, Client, OnReply
from sim.link.messages import Reply, Setup
from sim.orders import directives
from sim.orders.crew.vessel import names_of
from sim.readings.published import State

_NOTICE_S = 6.0
_FLEET_S = 0.25  # between the desk's requests for the other ships' instruments
_OVERRULE_LEVERS = (Action.STOP_ENGINE, Action.MIDSHIPS, Action.STEADY, Action.AUTOMATIC_MASTER)
_OVER_BRIEFING = (Action.HELP, Action.LEVERS, Action.QUIT)  # any other key starts the exercise
_ONLY_CLOSE_BRIEFING = (Action.BRIEFING, Action.PAUSE, Action.CLOSE, Action.TYPE)


class Station:
    """This page is a bridge, one view of it, or the instructor's desk."""

    def __init__(
        self, client: Client, bindings: Bindings, viewing: Viewing, on_debrief: Callable[[Path], object] | None = None
    ) -> None:
        self.on_debrief = on_debrief
        self.client, self.bindings, self.viewing = client, bindings, viewing
        self.screen: StationScreen | None = None
        self.leaving = ""  # the reason, once the user wants to leave
        self._keyboard, self._pointer = Keyboard(bindings), Pointer(viewing)
        self._levers, self._drive_orders, self._smoother = Levers(), DriveOrders(), MotionSmoother()
        self._joysticks, self.sound, self._predictor_feed = Joysticks(bindings), BridgeSound(), PredictorFeed(client)
        self.chart_table = ChartTable(client, viewing)
        self.targets = TargetFeed(client, viewing.scope, self._show_refusal)
        self._axis_page: AxisPage | None = None
        self._reported_unbound: set[str] = set()
        self._setup: Setup | None = None
        self._loading: Future[StationScreen] | None = None
        self._notice = ("", 0.0)
        self._fleet: list[State] = []
        self._fleet_due = -math.inf
        self._stage = ("", False)  # the epoch, and whether it was over

    def handle(self, event: pygame.event.Event, sheet: DrawingSheet) -> None:
        viewing, screen = self.viewing, self.screen
        if self._axis_page and event.type not in (pygame.KEYUP, pygame.WINDOWFOCUSLOST, pygame.MOUSEBUTTONUP):
            self._axis_page.handle(event, sheet)
            if self._axis_page.leaving:
                self._axis_page = None
            return
        if viewing.command_line.text is not None:
            if order := viewing.command_line.handle(event, time.monotonic()):
                self._send_order(order)
            if event.type == pygame.KEYDOWN:
                return
        if self.chart_table.handle(event, sheet, screen):
            return
        command = (
            self._keyboard.command_for(event, time.monotonic())
            or self._stick_command(event)
            or self._pointer.command_for(event, sheet, screen)
        )
        if screen and viewing.card == "briefing" and event.type == pygame.KEYDOWN and command not in _OVER_BRIEFING:
            self.do(Action.CLOSE)
            command = None if command in _ONLY_CLOSE_BRIEFING else command
        self.do(command)

    def _stick_command(self, event: pygame.event.Event) -> Command | None:
        if not self.screen:
            self._joysticks.source_of(event)  # only to follow what is plugged in
            return None
        ship = self.screen.world.ship
        return self._joysticks.command_for(event, max_helm(ship), twin_drives=has_twin_drives(ship))

    def do(self, command: Command | None) -> None:
        """Carry out a command by its row in `handlers.py`. Until there is a ship, only leaving is possible."""
        if command in (Action.QUIT, Action.MENU):
            if command == Action.QUIT or self.viewing.back_label:
                self.leaving = str(command)
        elif command and self.screen and self.client.state and not self.leaving:
            run_command(station_handlers(self, self.screen, self.client.state), command)

    def close_card(self, screen: StationScreen, state: State) -> None:
        """Close the card, which at the start begins the run. With no card open, acknowledge the alarms."""
        viewing = self.viewing
        if not viewing.card:
            self._joysticks.unplugged.clear()
            screen.radar.alarms.acknowledge()
        elif self.client.status.paused and state.tick == 0:
            self.request(messages.Pause(paused=False))
        viewing.card, viewing.chart.pick, viewing.chart.lists_dangers = "", None, False
        viewing.cancel_placing()

    def open_axis_page(self) -> None:
        self._axis_page = AxisPage(self._joysticks)

    def open_debrief(self) -> None:
        if self.on_debrief:
            self.on_debrief(Path(self.client.status.recording))
            self._notify("Writing the debrief. It will open in your browser.")

    def work_levers(self, action: Action, screen: StationScreen, state: State) -> None:
        if action in _OVERRULE_LEVERS:
            self._drive_orders.discard_pending()
        ship, together = screen.world.ship, self.viewing.drives_together
        for order in self._levers.orders_for(action, ship, state, time.monotonic(), together=together):
            self.request(messages.GiveOrder(text=str(order)))

    def move_drive(self, side: int, degrees: int | None, percent: int | None) -> None:
        self._drive_orders.move(side, Push(degrees, percent))
        self._order_drives()

    def give_order(self, order: OrderText) -> None:
        self.viewing.cancel_placing()
        self._send_order(str(order))

    def _order_drives(self) -> None:
        if self.screen and self.client.state:
            for order in self._drive_orders.due_orders(self.screen.world.ship, self.client.state, time.monotonic()):
                self.request(messages.GiveOrder(text=order))

    def _send_order(self, text: str) -> None:
        """Send an order. A failure goes to the desk's chosen ship. What a bridge's bell book hides is repeated back."""
        try:
            order = orders.parse(text)
        except OrderRefused:
            order = None  # the server says why
        chosen, ship = self.viewing.desk.vessel, ""
        if isinstance(order, directives.Fault) and self.screen and chosen is not None:
            ship = names_of(self.screen.world.ships[0], self.screen.world.setting)[chosen]
        if isinstance(order, directives.AddTraffic) and self.client.state:
            self.viewing.desk.traffic = len(self.client.state.traffic)
        is_unseen = isinstance(order, directives.Unannounced) and self.viewing.view != "desk"
        timeout_s = SEA_CHANGE_TIMEOUT_S if isinstance(order, directives.SeaChange) else REPLY_TIMEOUT_S
        if isinstance(order, directives.Sea | directives.WindSea):
            self._notify("Working out the sea…")  # until the reply takes its place
        self.request(messages.GiveOrder(text=text, ship=ship), self._repeat_back if is_unseen else None, timeout_s)

    def _repeat_back(self, reply: Reply) -> None:
        self._notify(reply.error or reply.reply)

    def _follow_fleet(self) -> None:
        def on_reply(reply: Reply) -> None:
            self._fleet = reply.fleet or self._fleet
            self._fleet_due = time.monotonic() + _FLEET_S

        if self.viewing.view == "desk" and time.monotonic() >= self._fleet_due:
            self._fleet_due = math.inf
            self.client.send(messages.AskFleet(), on_reply)

    def request(
        self, request: messages.Request, on_reply: OnReply | None = None, timeout_s: float = REPLY_TIMEOUT_S
    ) -> None:
        self.client.send(request, on_reply or self._show_refusal, timeout_s)
        self.client.refresh()

    def _show_refusal(self, reply: Reply) -> None:
        self._notify(reply.error)

    def _notify(self, text: str) -> None:
        self._notice = (text, time.monotonic())

    def draw(self, sheet: DrawingSheet, elapsed: float) -> None:
        client = self.client
        for command in self._keyboard.repeats(time.monotonic()):
            self.do(command)
        self._order_drives()
        self.viewing.command_line.repeat(time.monotonic())
        client.poll()
        self._follow_setup()
        if not (self.screen and client.state):
            waiting = f"Waiting for a server at {client.address}. If it is running with a key, give yours with --key."
            detail = "Preparing the harbour." if client.connected else waiting
            draw_waiting(pen_for(sheet), "Deadslow", detail, time.monotonic())
            return
        self._follow_stage(client.state)
        self._report_unbound_sticks()
        state = self._smoother.state_to_show(client.previous if client.connected else None, client.state, elapsed)
        notice = self._notice[0] if time.monotonic() - self._notice[1] < _NOTICE_S else ""
        alarms = self._joysticks.alarms
        if self.viewing.view == "chart":  # it has no place for alarms
            notice = notice or ". ".join(alarms)
        self._follow_fleet()
        self.targets.follow()
        plot, radar = self.targets.plot, self.screen.radar
        now = Situation(self.screen.world, state, client.entries, client.track, alarms, self._fleet, plot=plot)
        now = as_shown(now, self.viewing)
        if self.viewing.view != "desk":
            radar.keep_watch(now, self.viewing.scope)
        self._predictor_feed.follow(self.screen.chart.predictor, now, self.viewing)
        self.chart_table.follow()
        self.sound.follow(now, muted=self.viewing.muted or not client.connected, ringing=bool(radar.alarms.ringing))
        pen = self.screen.draw(sheet, now, self.viewing, notice)
        if self._axis_page:
            caution = "" if client.status.paused else "She is sailing on. Keys and levers give no orders here."
            self._axis_page.draw_over(pen, caution)
        if not client.connected:
            detail = (
                f"Nothing is coming from {client.address}, so this picture is old. It will go on when the server does."
            )
            draw_waiting(pen, "No link to the server", detail, time.monotonic(), alarming=True)

    def _report_unbound_sticks(self) -> None:
        if self.viewing.card or self._axis_page:
            return
        for stick in self._joysticks.unbound:
            if stick.label not in self._reported_unbound:
                self._reported_unbound.add(stick.label)
                self._notify(f"{stick.label} orders nothing until it is bound. Press Levers.")

    def _follow_stage(self, state: State) -> None:
        """Show the briefing when she is put back to the start, and the result at the end."""
        status, before = self.client.status, self._stage
        self._stage = (status.epoch, bool(status.result))
        if (
            self._stage != before
            and (before[0] or status.result)
            and self.viewing.view in ("bridge", "desk", "conning")
        ):
            waiting = state.tick == 0 and status.paused and status.mode == "live" and self.viewing.view == "bridge"
            self.viewing.card = "briefing" if waiting else ""
            if status.result:
                self.viewing.card = "result"

    def _follow_setup(self) -> None:
        if self.client.setup is not self._setup and (setup := self.client.setup):
            self._setup, self.screen, self._fleet, self.viewing.desk = setup, None, [], DeskChoices()
            self._loading = in_background(lambda: prepare_screen(setup, str(self.client.address), self.bindings))
        if self._loading and self._loading.done():
            self.screen, self._loading = self._loading.result(), None
