"""Experiments at close quarters, and the published figures that judge them. The tests and the page share them."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from sim.base.units import KNOT, WATER_DENSITY
from sim.files.document import Document
from sim.geo.frames import ship_to_earth
from sim.ship.build import build_ship
from tests.yard import feature, harbour, kinetic_energy, launch

# Van Damme, Delefortrie and Eloot 2026, Flanders Hydraulics report 23_002_6, table 3. By depth over draught: side force
# and yaw moment in the MMG convention, each times the gap from her side to the bank in beams.
FLANDERS = {2.53: (0.0201, 0.00301), 1.35: (0.0843, 0.0114)}
FLANDERS_GAPS = (1.25, 2.0)
# Huuska's K1 at a blockage of 1/6, by the height of the trench's sides over the depth; worked by hand from his cubics.
K1_AT_ONE_SIXTH = {0.2: 4.788, 0.4: 3.840, 0.6: 2.901, 0.8: 1.980, 1.0: 1.0}


def flanders_ship():
    """Their model of 4.32 x 0.458 x 0.146 m and 260.8 kg, 25 times as large."""
    hull = {"length_m": 108, "beam_m": 11.45, "draught_m": 3.65, "volume_m3": 0.2608 * 25**3}
    return build_ship(Document({"hull": hull, "service": {"speed_kn": 10}}, "inland ship"))


def mole(east, thickness=15.0, depth_m=12.0, kind="quay", half_length=600, **more):
    """North and south, with open water behind it. With no thickness it is a line."""
    line = shapely.LineString([(-half_length, east), (half_length, east)])
    shape = shapely.box(-half_length, east, half_length, east + thickness) if thickness else line
    return harbour(feature(shape, kind, **more), depth_m=depth_m)


def bank_force(ship, where, **start):
    """Sway and yaw."""
    simulation = launch(ship, where, **start)
    simulation.advance(1)
    return np.array(simulation.state().loads.get("bank", (0.0, 0.0, 0.0))[1:])


def against_flanders(depth_ratio, gap):
    """Ours and theirs, each as force toward the bank and moment away from it."""
    ship = flanders_ship()
    hull = ship.hull
    where = mole((gap + 0.5) * hull.beam, depth_m=depth_ratio * hull.draught)
    pressure = 0.5 * WATER_DENSITY * hull.length * hull.draught * (4 * KNOT) ** 2
    return bank_force(ship, where, speed_kn=4) / (pressure, -pressure * hull.length), np.divide(
        FLANDERS[depth_ratio], gap
    )


def channel(ship, blockage, bank_height, depth_ratio=1.25):
    """A canal if its banks are the whole depth high, and else a trench."""
    depth = depth_ratio * ship.hull.draught
    half = ship.hull.midship_area / (blockage * depth) / 2
    sides = [shapely.box(-400, side * half, 400, side * (half + 200)) for side in (-1, 1)]
    if bank_height == 1:
        return harbour(*(feature(side, "land") for side in sides), depth_m=depth)
    dredged = feature(shapely.box(-400, -half, 400, half), "depth", depth_m=depth)
    return harbour(dredged, depth_m=depth * (1 - bank_height))


def squat_factor(ship, where, depth_ratio=1.25, **start):
    """Over that of open water."""
    confined = launch(ship, where, speed_kn=6, **start).state().squat_m
    return confined / launch(ship, depth_m=depth_ratio * ship.hull.draught, speed_kn=6).state().squat_m


class Landing(NamedTuple):
    contacts: list
    energy: float  # hers as she touched
    give: float
    least_gap: float  # to the wall itself
    rebound: float  # as a share of the speed at which she touched


def land(ship, speed, *, depth_ratio=1.5, heading=0.0, off=2.0, seconds=60, quay=None, **more):
    """Let her drift, without turning, square on to a quay to starboard."""
    face = ship_to_earth(ship.outline, 0, 0, heading)[:, 1].max() + off
    where = mole(face, depth_m=depth_ratio * ship.hull.draught, **quay or {})
    simulation = launch(ship, where, heading_deg=heading, **more)
    body, contacts, gaps, energy = simulation.live.body, [], [], 0.0
    body.u, body.v = speed * math.sin(body.heading), speed * math.cos(body.heading)
    while not simulation.live.contacts[1].landing and not simulation.live.contacts[3].landing:
        assert body.tick < 50_000, "she never touched"
        energy = kinetic_energy(simulation)
        simulation.advance(1)
    for _ in range(5 * seconds):
        gaps.append(face - ship_to_earth(ship.outline, body.north, body.east, math.degrees(body.heading))[:, 1].max())
        contacts += [entry.contact for entry in simulation.advance(10) if entry.contact]
    return Landing(contacts, energy, gaps[0] - min(gaps), min(gaps), 5 * np.diff(gaps).max() / contacts[0].speed_ms)
