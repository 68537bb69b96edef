"""A process that does nothing but serve runs its server from here."""

import gc
import signal
from collections.abc import Callable, Sequence

from sim.commands.child_server import LISTENING, stop_with_parent
from sim.link.replica import VesselRadars
from sim.link.server import Server
from sim.link.sockets import ServerSockets
from sim.link.source import SwitchableSource
from sim.nmea.track_pilot import TrackPilot
from sim.readings.published import State


def host_source(
    source: SwitchableSource,
    ports: ServerSockets,
    *,
    paused: bool,
    child: bool,
    listeners: Sequence[Callable[[State], None]] = (),
    radars: VesselRadars | None = None,
    track_pilot: TrackPilot | None = None,
) -> None:
    """Serve a source until a signal stops the process, or until its parent ends if it is a `child`."""
    server = Server(source, ports, paused=paused, listeners=listeners, radars=radars, track_pilot=track_pilot)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: server.stopping.set())
    if child:
        stop_with_parent(server.stopping)
    gc.freeze()  # otherwise a garbage collection of all that was imported would delay a step
    print(f"{LISTENING}{ports.address} (requests on {ports.address.port + 1}). Ctrl+C stops it.", flush=True)
    server.run()
