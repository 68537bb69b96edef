"""This module does slow preparation on other threads, so that the window goes on answering."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from controls.bindings import Bindings
from render.chart.base import BaseChart
from render.chart.frame import ChartFrame
from render.conning.display import ConningDisplay
from render.drawing.pen import DrawingSheet
from render.outlook.scene import Scene
from render.outlook.water.floating import warm_up_swell
from render.radar.display import RadarDisplay
from render.situation.situation import Situation
from render.situation.viewing import Gaze, Viewing
from render.stations.screen import StationScreen, pen_for
from sim.harbour.model import open_water
from sim.link.messages import Briefing, Setup
from sim.link.replica import Replica, replica_of
from sim.orders.crew.vessel import new_vessels
from sim.readings.instruments import read_state
from sim.setting import Setting, Weather
from sim.ship.build import load_ship

T = TypeVar("T")
_SMALL = (480, 270)


def in_background(work: Callable[[], T]) -> Future[T]:
    """Run a function on a daemon thread. An executor's thread would hold up quitting."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def prepare_screen(setup: Setup, origin: str, bindings: Bindings) -> StationScreen:
    """Return a new screen that has drawn one picture out of sight, since the first is slow."""
    screen = StationScreen(replica_of(setup, f"the server at {origin}"), bindings)
    screen.draw(DrawingSheet(_SMALL), _at_rest(screen.world), Viewing())
    screen.conning = ConningDisplay()
    return screen


def warm_up() -> None:
    """Compile or load every drawing kernel while the server is starting. The physics is left to the server."""
    world = Replica(load_ship("mariner"), open_water(), Setting(weather=Weather(daylight="night")), Briefing(title=""))
    now, pen = _at_rest(world), pen_for(DrawingSheet(_SMALL))
    Scene(world).draw(pen.sheet.canvas, pen.rect, now, Gaze())
    warm_up_swell()
    BaseChart(world.harbour).draw(ChartFrame(pen, 0, 0, 1), 1.0, 0.0)
    RadarDisplay(world).draw(pen, now, Viewing())


def _at_rest(world: Replica) -> Situation:
    vessel = new_vessels(world.ships[0], world.harbour, world.setting, world.others)[world.vessel]
    vessel.live.air.visibility = 1000
    return Situation(world, read_state(vessel))
