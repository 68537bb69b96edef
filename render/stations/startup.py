"""This module opens a station on a server that is running, or is just starting."""

import gc
import time
from collections.abc import Callable
from pathlib import Path

import pygame

from controls.bindings import Bindings
from render.drawing.pen import DrawingSheet
from render.outlook.painter import paint_outlook_compiled
from render.panels.alarms import draw_waiting
from render.situation.viewing import Viewing
from render.stations.loading import in_background, warm_up
from render.stations.screen import pen_for
from render.stations.station import Station
from render.stations.window import Window
from sim.base.errors import InputError
from sim.base.kernel import is_cached
from sim.link.client import Client
from sim.link.keys import Key
from sim.link.sockets import Address
from sim.physics.step import advance_compiled

_FIRST_START = "First start: compiling the physics and the view. This takes a minute or two, once."


class StartingPage:
    """This page shows until the drawing kernels are compiled and the server is up."""

    leaving = ""

    def __init__(self) -> None:
        first = not (is_cached(advance_compiled) and is_cached(paint_outlook_compiled))
        self._detail = _FIRST_START if first else "Ringing stand-by."

    def handle(self, event: pygame.event.Event, sheet: DrawingSheet) -> None:
        """Ignore the event, since there is nothing to operate yet."""

    def draw(self, sheet: DrawingSheet, elapsed: float) -> None:
        draw_waiting(pen_for(sheet), "Deadslow", self._detail, time.monotonic())
        time.sleep(0.05)  # leave the processor to the work that we are waiting for


def run_station(
    window: Window,
    find: Callable[[], Address | None],
    bindings: Bindings,
    viewing: Viewing,
    on_debrief: Callable[[Path], object] | None = None,
    key: Key | None = None,
    ship: str = "",
) -> str:
    """Show a station until the user leaves, and return why. `find` returns the server's address once it has one."""
    starting = StartingPage()
    painters = in_background(warm_up)
    if window.show(starting, lambda: bool(find()) and painters.done()) or not (address := find()):
        return starting.leaving
    painters.result()
    gc.freeze()
    client = Client(address, key, ship)
    station = Station(client, bindings, viewing, on_debrief)
    try:
        reason = window.show(station, lambda: bool(client.refusal))
        if client.refusal:
            raise InputError(client.refusal)
        return reason
    finally:
        station.sound.close()
        client.close()
