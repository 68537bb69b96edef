"""This module times the real bridge, joined to a real server. docs/speed.md has the method."""

import gc
import os
import random
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pygame

from controls.actions import Action
from controls.bindings import Bindings
from render.outlook.raster.sharpness import painted_share
from render.situation.viewing import Viewing
from render.stations.loading import warm_up
from render.stations.station import Station
from render.stations.window import DEFAULT_SIZE, FRAMES_PER_SECOND, Window, has_display
from sim.base.errors import InputError
from sim.commands.child_server import ChildServer
from sim.commands.machine_load import memory_mb, stolen_percent
from sim.link import messages
from sim.link.client import Client

SETTLING_FRAMES, FRAMES, PRESSES = 60, 900, 40
_TIMEOUT_S = 120.0  # seconds


class _FrameTimer:
    def __init__(self, window: Window, station: Station) -> None:
        self.window, self.station = window, station
        self._next = time.perf_counter()

    def frame(self) -> float:
        """Wait for the next frame's time and draw it. Return the milliseconds that the drawing took."""
        time.sleep(max(self._next - time.perf_counter(), 0))
        start = time.perf_counter()
        self._next = start + 1 / FRAMES_PER_SECOND
        self.window.frame(self.station, 1 / FRAMES_PER_SECOND)
        return 1000 * (time.perf_counter() - start)

    def frames(self) -> list[float]:
        """Return the times of many frames, drawn after the outlook has settled on its sharpness."""
        return [self.frame() for _ in range(SETTLING_FRAMES + FRAMES)][SETTLING_FRAMES:]

    def until(self, condition: Callable[[], object]) -> None:
        deadline = time.perf_counter() + _TIMEOUT_S
        while not condition():
            if time.perf_counter() > deadline:
                raise InputError("The bench's server does not answer. Run it again on a quieter machine.")
            self.frame()

    def key_to_screen(self, key: int, degrees: float) -> float:
        """Return the milliseconds from a key to its order on screen. It is pressed at the worst moment.

        That moment is just after a frame has read its events.
        """
        pressed = time.perf_counter()
        self.frame()
        for kind in (pygame.KEYDOWN, pygame.KEYUP):
            pygame.event.post(pygame.event.Event(kind, key=key, mod=0, unicode=""))
        pressed = max(pressed, self._next - 1 / FRAMES_PER_SECOND)
        client = self.station.client
        self.until(lambda: client.state and abs(client.state.rudder_order_deg - degrees) < 1e-6)
        return 1000 * (time.perf_counter() - pressed)


@contextmanager
def bridge_on_screen(server: ChildServer) -> Iterator[_FrameTimer]:
    if not has_display():
        os.environ["SDL_VIDEODRIVER"] = "dummy"
    warm_up()
    while not server.address:
        if server.failure:
            raise InputError(server.failure)
        time.sleep(0.02)
    with closing(Client(server.address)) as client, Window(DEFAULT_SIZE) as window:
        watch = _FrameTimer(window, station := Station(client, Bindings(), Viewing(muted=True)))
        watch.until(lambda: station.screen)
        watch.frame()
        with closing(station.sound):
            yield watch


def measure_starts(deadslow: Sequence[str], empty_cache: Path) -> dict[str, float]:
    """Return the start-up times. Each is of a new process, up to the first line that it prints."""

    def seconds(*words: str, **environment: str) -> float:
        start = time.perf_counter()
        with subprocess.Popen([*deadslow, *words], stdout=subprocess.PIPE, env=os.environ | environment) as process:
            said = process.stdout and process.stdout.readline()
            taken = time.perf_counter() - start
            process.communicate()
        if process.returncode or not said:
            raise InputError(f"The bench could not run '{' '.join(words)}'. Run that alone to see why.")
        return taken

    return {
        "help_s": min(seconds("--help") for _ in range(3)),
        "warm_start_s": min(seconds("bench", "--first-picture") for _ in range(2)),
        "first_start_s": seconds("bench", "--first-picture", DEADSLOW_CACHE=str(empty_cache)),
    }


def measure_bridge(server: ChildServer, at_s: float) -> dict[str, float]:
    """Return the bridge's timings. The server must be sailing a demonstration, which is taken over at `at_s`."""
    with bridge_on_screen(server) as watch:
        station, client = watch.station, watch.station.client
        client.send(messages.SetRate(rate=60), lambda _: None)
        watch.until(lambda: client.state and client.state.t_s >= at_s)
        client.send(messages.SetRate(rate=1), lambda _: None)
        gc.freeze()
        stolen_percent()
        chart, with_chart = watch.frames(), station.screen and station.screen.scene.sharpness.period
        station.do(Action.RADAR)
        radar, with_radar = watch.frames(), station.screen and station.screen.scene.sharpness.period
        station.do(Action.RADAR)
        stolen = stolen_percent()
        station.do(Action.TAKE_OVER)
        watch.until(lambda: client.status.mode == "live" and client.epoch == client.status.epoch)
        client.send(messages.Pause(paused=False), lambda _: None)
        delays = [watch.key_to_screen(pygame.K_SPACE, 0)]
        for press in range(PRESSES):
            time.sleep(random.uniform(0, 0.02))  # so that presses fall anywhere between the server's beats
            delays.append(watch.key_to_screen(*((pygame.K_SPACE, 0) if press % 2 else (pygame.K_RIGHT, 5))))
    return {
        "frame_ms_median": float(np.median(chart + radar)),
        "frame_ms_p99": float(max(np.percentile(chart, 99), np.percentile(radar, 99))),
        "chart_frame_ms_p99": float(np.percentile(chart, 99)),
        "radar_frame_ms_p99": float(np.percentile(radar, 99)),
        "outlook_sharpness": min(painted_share(with_chart or 0), painted_share(with_radar or 0)),
        "stolen_percent": stolen,
        "key_to_screen_ms": max(delays[1:]),
        "bridge_memory_mb": memory_mb(),
    }
