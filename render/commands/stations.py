"""This module has a station's options, and the commands that only join a server. Heavy imports wait inside them."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sim.base.errors import require_range
from sim.commands.console import KeyFile, VesselName, parse_size

if TYPE_CHECKING:
    from render.situation.viewing import Viewing
    from render.stations.window import Window
    from sim.geo.route import Route


class ViewName(StrEnum):
    """These are the choices of `--view`."""

    BRIDGE = "bridge"
    OUTLOOK = "outlook"
    CHART = "chart"
    RADAR = "radar"
    CONNING = "conning"


class Stand(StrEnum):
    """These are the choices of `--stand`."""

    WHEELHOUSE = "wheelhouse"
    PORT_WING = "port-wing"
    STARBOARD_WING = "starboard-wing"
    OUTSIDE = "outside"


SizeOption = Annotated[str | None, typer.Option(metavar="WxH", help="In pixels.")]
ConnectOption = Annotated[str, typer.Option(metavar="HOST:PORT", help="The server.")]
ViewOption = Annotated[
    ViewName, typer.Option("--view", case_sensitive=False, help="The whole bridge, or one view of it.")
]
StandOption = Annotated[Stand, typer.Option("--stand", case_sensitive=False, help="Where the outlook is seen from.")]
LookOption = Annotated[float, typer.Option("--look", metavar="DEG", help="Its direction, to starboard of the bow.")]
BindingsFile = Annotated[Path | None, typer.Option("--bindings", help="A file of keys, in place of your own.")]
RouteFile = Annotated[str, typer.Option("--route", metavar="ROUTE", help="An RTZ or GPX file, for her to follow.")]
DEFAULT_SERVER = "127.0.0.1:5570"


@dataclass(frozen=True)
class StationOptions:
    """These options from the command line say how a station's window opens."""

    size: str | None = None
    view: str = ViewName.BRIDGE
    stand: str = Stand.WHEELHOUSE
    look: float = 0.0
    bindings: Path | None = None
    ship: str = ""  # the vessel that it is aboard
    route: "Route | None" = None  # to be set once it has joined

    def window(self) -> "Window":
        from render.stations.window import Window

        return Window(parse_size(self.size) if self.size else None)

    def viewing(self, card: str = "", *exits: str) -> "Viewing":
        from render.situation.viewing import Gaze, Viewing

        gaze = Gaze(self.stand.replace("-", " "), require_range("--look", self.look, -360, 360))
        viewing = Viewing(view=str(self.view), gaze=gaze, card=card, exits=exits, forces=self.view == "desk")
        viewing.chart.initial_route = self.route
        return viewing


def route_named(name: str) -> "Route | None":
    """Load a built-in route or a route file. Return None if the name is empty."""
    if not name:
        return None
    from sim.navigation.files import load_route

    return load_route(name)


def bridge(
    connect: ConnectOption = DEFAULT_SERVER,
    view: ViewOption = ViewName.BRIDGE,
    stand: StandOption = Stand.WHEELHOUSE,
    look: LookOption = 0,
    size: SizeOption = None,
    bindings: BindingsFile = None,
    key: KeyFile = None,
    ship: VesselName = "",
    route: RouteFile = "",
) -> None:
    """Open a bridge, or one view of it, on a running server."""
    _connect_station(connect, StationOptions(size, view, stand, look, bindings, ship, route_named(route)), key)


def instructor(
    connect: ConnectOption = DEFAULT_SERVER,
    size: SizeOption = None,
    bindings: BindingsFile = None,
    key: KeyFile = None,
    ship: VesselName = "",
    route: RouteFile = "",
) -> None:
    """Open the instructor's desk on a running server."""
    _connect_station(connect, StationOptions(size, "desk", bindings=bindings, ship=ship, route=route_named(route)), key)


def _connect_station(connect: str, display: StationOptions, key_file: Path | None) -> None:
    from controls.bindings import load_bindings
    from render.stations.startup import run_station
    from sim.link.keys import load_key
    from sim.link.sockets import Address

    address, bindings, viewing = Address.parse(connect), load_bindings(display.bindings), display.viewing()
    key = load_key(key_file, for_server=False) if key_file else None
    with display.window() as window:
        run_station(window, lambda: address, bindings, viewing, key=key, ship=display.ship)
