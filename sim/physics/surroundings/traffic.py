"""Other ships: their pull on her, and whether she has hit one."""

import math

from sim.base.kernel import kernel
from sim.harbour.currents import Currents
from sim.physics.environment import Environment, TrafficShip, Whereabouts, whereabouts
from sim.physics.forces.fender import inside
from sim.physics.forces.load import NO_LOAD, Pose, aboard, add, on_earth, through_water
from sim.physics.forces.passing import passing_load
from sim.physics.state import EventKind, Live, Scratch, Water, emit
from sim.physics.surroundings.current import current_at
from sim.ship.model import Model

_STATIONS = 24


@kernel
def half_breadth(other: TrafficShip, x: float) -> float:
    """She is drawn as a box with a pointed bow. Negative beyond her ends."""
    return -1.0 if x < -other.length / 2 else other.beam / 2 * min((0.5 - x / other.length) / 0.12, 1.0)


@kernel
def overlaps(model: Model, pose: Pose, other: TrafficShip, at: Whereabouts) -> bool:
    if math.hypot(at.north - pose.north, at.east - pose.east) > model.hull.reach + other.length:
        return False
    theirs = Pose(at.north, at.east, math.cos(at.heading), math.sin(at.heading), 0.0, 0.0, 0.0)
    for index in range(2 * _STATIONS + 2):
        along = other.length * (index // 2 / _STATIONS - 0.5)
        north, east = on_earth(theirs, along, half_breadth(other, along) * (1 if index % 2 else -1))
        x, y = aboard(pose, north, east)
        if inside(model.plates, x, y)[0] > 0:
            return True
    for end in (-1.0, 1.0):
        north, east = on_earth(pose, end * model.plates[0].offset, 0.0)
        x, y = aboard(theirs, north, east)
        if abs(y) < half_breadth(other, x):
            return True
    return False


@kernel
def in_the_stream(currents: Currents, water: Water, at: Whereabouts) -> Whereabouts:
    """With her headway through the water for her speed over the ground."""
    north, east = current_at(currents, water.stream, at.north, at.east) if currents.present else (0.0, 0.0)
    fair = (north + water.uniform_north) * math.cos(at.heading) + (east + water.uniform_east) * math.sin(at.heading)
    return Whereabouts(at.north, at.east, at.heading, at.speed - fair)


@kernel
def feel_traffic(
    model: Model, currents: Currents, environment: Environment, live: Live, scratch: Scratch, pose: Pose, time: float
) -> None:
    water, load, hit = live.water, NO_LOAD, -1
    headway = through_water(pose, water).u
    for index in range(len(environment.traffic)):
        other = environment.traffic[index]
        at = in_the_stream(currents, water, whereabouts(other, environment.routes, time))
        load = add(load, passing_load(model.hull, pose, headway, water.depth, other, at))
        if overlaps(model, pose, other, at):
            hit = index
    water.passing_surge, water.passing_sway, water.passing_yaw = load
    if hit >= 0 and hit != water.ship_hit:
        emit(scratch, EventKind.SHIP_HIT, hit, 0.0)
    water.ship_hit = hit
