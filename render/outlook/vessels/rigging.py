"""This module makes what changes on a vessel: her lines and cables, her sails, and her lights and shapes.

Mooring lines, towlines and anchor cables change in every frame, so their wires are made afresh. A sailing ship has
masts, yards and square sails, which are braced to the wind and set from the lowest up. Each vessel's status chooses her
lights and shapes, which become lamps and a mesh. Where the state does not tell the whole status, it is worked out here.
"""

import functools
import itertools
import math

import numpy as np

from render.drawing.theme import Colour
from render.outlook.camera import Vec3, attitude
from render.outlook.marks.buoys_and_beacons import LIGHTS, PAINTS
from render.outlook.marks.lamps import Lamps
from render.outlook.raster.mesh import ENDS, FACE_WIDTH, WIRE, Lamp, Mesh3D, MeshBuilder, shade
from render.outlook.vessels.colregs import lights_of, shapes_of
from render.outlook.vessels.tug import ROPE, staple_height
from render.outlook.water.floating import water_at
from render.outlook.water.swell import Swell
from render.outlook.water.wake import water_velocity
from render.situation.others import OtherVessel, lead_of, staple_of
from render.situation.situation import Situation
from render.situation.vessel_geometry import VesselGeometry, geometry_of
from sim.base.kernel import Floats
from sim.base.units import KNOT
from sim.geo.frames import ship_to_earth, vector
from sim.link.replica import Replica
from sim.nmea import ais
from sim.readings.published import State, TrafficReading, TugReading, VesselReading
from sim.ship.description import Sails
from sim.ship.topsides import highest_yard, sail_foot

_MAKING_WAY = 0.5 * KNOT  # through the water
_OF_TRAFFIC = {ais.MOORED: "moored", ais.AT_ANCHOR: "at anchor", ais.SAILING: "sailing"}
_POWERS = {"masthead": 1.5, "side": 1.4, "deck": 0.55}
_USUAL_POWER = 1.25
_DECK_LIGHT = (255, 214, 150)
_LATITUDES = np.linspace(-np.pi / 2 + 0.05, np.pi / 2, 5)

_CANVAS, _SPAR, _STAY = (238, 230, 208), (170, 128, 72), (52, 46, 42)
_TIERS = 5
_STEPS = 4  # in which each sail is seen to drop
_BRACE_STEP = 5  # degrees

_CHAIN = (46, 40, 38)
_ALONG = np.linspace(0, 1, 11)
_HANGING = np.column_stack([1 - _ALONG, _ALONG, _ALONG * (1 - _ALONG)])  # the shares of its ends and of its droop
_EVERYWHERE = (0, 0, 0, 1e7, np.inf)  # the centre, radius and sight of a group that is always drawn
_FLOODLIT_ROPE = (700, 620, 440)  # brighter than white, since a wire has no glow of its own against the dark
_AFLOAT = 0.1  # metres
_DEEPEST_SAG = 0.4  # of the span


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


def sails_of(vessel: VesselGeometry, sails: Sails, masthead: float, state: State) -> Mesh3D:
    off_square = min(90 - abs(state.apparent_wind_deg) / 2, 90 - sails.sharpest_deg) if state.sail else 0
    brace = _BRACE_STEP * round(math.copysign(off_square, state.apparent_wind_deg) / _BRACE_STEP)
    steps = math.ceil(state.sail * _TIERS * _STEPS)
    return _rig_mesh(vessel, sails.masts, sails.area_m2, sails.centre_height_m, masthead, steps, brace)


@functools.lru_cache(maxsize=64)
def _rig_mesh(
    vessel: VesselGeometry, masts: int, area: float, centre: float, head: float, steps: int, brace_deg: int
) -> Mesh3D:
    build, unit, deck = MeshBuilder(), vessel.unit, vessel.freeboard
    foot = sail_foot(deck, vessel.eye, vessel.beam, centre)
    tall = highest_yard(head, foot, vessel.beam) - foot
    drop = tall / _TIERS
    halves = np.linspace(1.25, 0.7, _TIERS + 1) * min(area / (2 * masts * tall), 1.2 * vessel.beam)
    for x in (vessel.length * (0.44 - 0.68 * (np.arange(masts) + 0.5) / masts)).tolist():
        with build.group():
            build.wire((x, 0, deck), (x, 0, head), 0.5 * unit, _SPAR)
            build.wire((x, 0, head), (x + 0.16 * vessel.length, 0, deck), 0.06 * unit, _STAY)
            for y in (-vessel.half_breadth(x), vessel.half_breadth(x)):
                for aft in (1, 2.5, 4):
                    build.wire((x, 0, foot + 0.75 * tall), (x - aft * unit, y, deck), 0.05 * unit, _STAY)
        with build.group((x, 0, 0), math.radians(-brace_deg)):
            for tier in range(_TIERS):
                yard, half = foot + (tier + 1) * drop, halves[tier + 1]
                build.wire((0.5 * unit, -1.06 * half, yard), (0.5 * unit, 1.06 * half, yard), 0.35 * unit, _SPAR)
                share = min(max(steps / _STEPS - tier, 0.07), 0.95)
                _build_sail(build, yard, share * drop, half, half + share * (halves[tier] - half), 0.6 * unit)
    return build.mesh()


def _build_sail(build: MeshBuilder, yard: float, drop: float, head: float, foot: float, ahead: float) -> None:
    across = np.linspace(-1, 1, 7)
    rows = []
    for down in (1.0, 0.66, 0.33, 0.0):
        x = ahead + 0.3 * drop * math.sin(2.2 * down) * (1 - 0.7 * across**2)
        y, z = across * (head + down * (foot - head)), yard - drop * down * (0.88 + 0.12 * across**2)
        rows.append(np.column_stack([x, y, z]))
    for lower, upper in itertools.pairwise(rows):
        build.wall(lower, upper, _CANVAS)
        build.wall(lower[::-1], upper[::-1], shade(_CANVAS, 1.05))


def rigging_of(now: Situation, others: list[OtherVessel], quay_height: float, swell: Swell | None = None) -> Mesh3D:
    ship, state, wires = now.world.ship, now.state, [np.zeros((0, WIRE.width))]
    geometry = geometry_of(ship)
    deck, unit = geometry.freeboard + 0.6 * geometry.unit, geometry.unit
    sunk = swell.own_height if swell else 0.0  # below any trough

    def aboard(x: float, y: float) -> Vec3:
        north, east = ship_to_earth(np.array([x, y]), state.north_m, state.east_m, state.heading_deg).tolist()
        return north, east, deck + _deck_rise(state, x, y)

    for line in state.lines:
        ashore, sag = (line.north_m, line.east_m, quay_height), 0.1 / (1 + 80 * line.strain)
        wires.append(_hanging_wires(aboard(line.x_m, line.y_m), ashore, sag, 0.16 * unit, ROPE))
    for anchor in state.anchors:
        tackle = ship.model.tackle
        hawse = aboard(tackle.hawse_x, tackle.hawse_y * (-1.05 if anchor.side == "port" else 1.05))
        way = np.subtract((anchor.north_m, anchor.east_m), hawse[:2])
        north, east = hawse[:2] + way / (np.hypot(*way) + 1e-9) * deck * min(0.5 * anchor.load_t**0.5, 4)
        wires.append(_hanging_wires(hawse, (north, east, -sunk), 0.03, 0.3 * unit, _CHAIN))
    wires += [_towline(now, other.tug, other.geometry, other) for other in others if other.tug and other.tug.fast]
    if now.own_tug and now.own_tug.fast:
        wires.append(_towline(now, now.own_tug, geometry, state))
    rows = np.concatenate(wires).astype(np.float32)
    ends = rows[:, ENDS].reshape(-1, 3).astype(float)  # slack rope lies on the water
    afloat = water_at(swell, ends[:, 0], ends[:, 1])[1] + _AFLOAT if swell and len(swell.waves) else 0.0
    rows[:, [WIRE.start + 2, WIRE.end + 2]] = np.maximum(ends[:, 2], afloat).reshape(-1, 2)
    return Mesh3D(np.zeros((0, FACE_WIDTH), np.float32), rows, np.array([(*_EVERYWHERE, 0, 0, 0, len(rows))], float))


def towline_sag(tug: TugReading, span: float) -> float:
    """Return the sag as a share of the span: that of a parabola with her spare line in it, or of a loaded line."""
    spare = max(tug.line_m - span, 0.0) / max(span, 1e-9)
    return min(max(math.sqrt(3 * spare / 8), 0.08 / (1 + tug.load_t)), _DEEPEST_SAG)


def _deck_rise(ship: State | VesselReading, x: float, y: float) -> float:
    """Return how far her motion has raised a place on her deck."""
    return ship.heave_m + x * math.sin(math.radians(ship.pitch_deg)) - y * math.sin(math.radians(ship.heel_deg))


def _towline(now: Situation, tug: TugReading, geometry: VesselGeometry, her: OtherVessel | State) -> Floats:
    ship, lead, foot = geometry_of(now.world.ships[0]), lead_of(now, tug), staple_of(tug)
    north, east, up = (staple_height(geometry) * attitude(tug.heading_deg, her.heel_deg, -her.pitch_deg)[2]).tolist()
    ahead = (complex(foot[0] - her.north_m, foot[1] - her.east_m) / vector(1.0, her.heading_deg)).real
    up += her.heave_m + ahead * math.sin(math.radians(her.pitch_deg))
    staple, sag = (foot[0] + north, foot[1] + east, up), towline_sag(tug, math.dist(lead, foot))
    unit = geometry.unit if tug is now.own_tug else max(geometry.unit, 1.3 * ship.unit)  # to be seen from afar
    colour = _FLOODLIT_ROPE if now.daylight == "night" else ROPE
    deck = ship.freeboard + 0.6 * ship.unit + _deck_rise(now.attended_ship, tug.x_m, tug.y_m)
    return _hanging_wires((*lead, deck), staple, sag, 0.18 * unit, colour)


def _hanging_wires(start: Vec3, end: Vec3, sag: float, thickness: float, colour: Colour) -> Floats:
    droop = 4 * sag * math.dist(start, end)
    shape = np.array([(*start, thickness, *colour), (*end, thickness, *colour), (0, 0, -droop, 0, 0, 0, 0)])
    points = _HANGING @ shape
    return np.concatenate([points[:-1, :3], points[1:]], axis=1)
