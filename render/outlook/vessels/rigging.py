"""Mooring lines, towlines and anchor cables change in every frame, so their wires are made afresh."""

import math

import numpy as np

from render.drawing.theme import Colour
from render.outlook.camera import Vec3, attitude
from render.outlook.raster.mesh import ENDS, FACE_WIDTH, WIRE, Mesh3D
from render.outlook.vessels.tug import ROPE, staple_height
from render.outlook.water.floating import water_at
from render.outlook.water.swell import Swell
from render.situation.others import OtherVessel, lead_of, staple_of
from render.situation.situation import Situation
from render.situation.vessel_geometry import VesselGeometry, geometry_of
from sim.base.kernel import Floats
from sim.geo.frames import ship_to_earth, vector
from sim.readings.published import State, TugReading, VesselReading

_CHAIN = (46, 40, 38)
_ALONG = np.linspace(0, 1, 11)
_HANGING = np.column_stack([1 - _ALONG, _ALONG, _ALONG * (1 - _ALONG)])  # the shares of its ends and of its droop
_EVERYWHERE = (0, 0, 0, 1e7, np.inf)  # the centre, radius and sight of a group that is always drawn
_FLOODLIT_ROPE = (700, 620, 440)  # brighter than white, since a wire has no glow of its own against the dark
_AFLOAT = 0.1  # metres
_DEEPEST_SAG = 0.4  # of the span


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
