"""Each vessel's status chooses her lights and shapes, which become lamps and a mesh.

Where the state does not tell the whole status, it is worked out here.
"""

import functools
import itertools
import math

import numpy as np

from render.outlook.marks.buoys_and_beacons import LIGHTS, PAINTS
from render.outlook.marks.lamps import Lamps
from render.outlook.raster.mesh import Lamp, Mesh3D, MeshBuilder
from render.outlook.vessels.colregs import lights_of, shapes_of
from render.outlook.water.wake import water_velocity
from render.situation.others import OtherVessel
from render.situation.vessel_geometry import VesselGeometry
from sim.base.units import KNOT
from sim.link.replica import Replica
from sim.nmea import ais
from sim.readings.published import State, TrafficReading

_MAKING_WAY = 0.5 * KNOT  # through the water
_OF_TRAFFIC = {ais.MOORED: "moored", ais.AT_ANCHOR: "at anchor", ais.SAILING: "sailing"}
_POWERS = {"masthead": 1.5, "side": 1.4, "deck": 0.55}
_USUAL_POWER = 1.25
_DECK_LIGHT = (255, 214, 150)
_LATITUDES = np.linspace(-np.pi / 2 + 0.05, np.pi / 2, 5)


def own_status(state: State) -> tuple[str, bool]:
    """Return what own ship's lights and shapes are to say, and whether she is making way."""
    showing, is_driven = state.showing, any(engine.setting for engine in state.engines)
    if not state.vessels and showing == "under way":  # an older recording does not say
        showing = {ais.AGROUND: "aground", ais.MOORED: "moored"}.get(ais.own_status(state), showing)
    if showing == "under way" and (state.sail or not state.engines):
        showing = "motor sailing" if is_driven else "sailing"
    return showing, math.hypot(state.u_ms, state.v_ms) > _MAKING_WAY


class OtherStatuses:
    """This gives the status of other vessels. Traffic shows what it reports by AIS."""

    def __init__(self, world: Replica) -> None:
        self._world = world
        self._status = ais.TrafficStatus(world.harbour.features)
        self._known: dict[int, tuple[TrafficReading, str]] = {}

    def of(self, other: OtherVessel, state: State) -> tuple[str, bool]:
        """Return what her lights and shapes are to say, and whether she is making way."""
        showing = other.showing
        if other.traffic is not None:
            showing = self._of_traffic(other.traffic, state.traffic[other.traffic])
        elif showing == "under way" and ais.is_sailing_ship(self._world.ships, other.vessel):
            showing = "sailing"
        return showing, abs(water_velocity(other, state)) > _MAKING_WAY

    def _of_traffic(self, number: int, now: TrafficReading) -> str:
        known = self._known.get(number)
        if not known or known[0] != now:
            reported = self._status(now.added or self._world.setting.traffic[number], now)
            known = self._known[number] = now, _OF_TRAFFIC.get(reported, "under way")
        return known[1]


@functools.lru_cache(maxsize=256)
def lamps_of(geometry: VesselGeometry, showing: str, making_way: bool) -> Lamps:
    lamps = []
    for light in lights_of(geometry, showing, making_way=making_way):
        colour = _DECK_LIGHT if light.name == "deck" else LIGHTS[light.colour]
        lamps.append(Lamp(light.place, colour, _POWERS.get(light.name, _USUAL_POWER), sector=light.arc))
    return Lamps(lamps)


@functools.lru_cache(maxsize=256)
def day_shapes_mesh(geometry: VesselGeometry, showing: str) -> Mesh3D | None:
    """Return her shapes on their halyard, if she shows any."""
    shapes, build, black = shapes_of(geometry, showing), MeshBuilder(), PAINTS["black"]
    if not shapes:
        return None
    with build.group():
        for shape in shapes:
            (x, y, z), radius = shape.place, shape.size / 2
            if shape.name == "cone":
                build.cylinder(x, y, (z - radius, z + radius), (0.02 * radius, radius), black)
                continue
            for pair in itertools.pairwise(_LATITUDES):
                build.cylinder(x, y, z + radius * np.sin(pair), radius * np.cos(pair), black)
        (x, y, z), size = shapes[0].place, shapes[0].size
        build.wire((x, 0, z + size), (x, y, z + size), 0.1 * size, PAINTS["white"])
        build.wire((x, y, z + size), (x, y, shapes[-1].place[2] - 2 * size), 0.03 * size, black)
    return build.mesh()
