"""The pull of the scripted traffic on her."""

import math

from sim.base.kernel import kernel
from sim.harbour.currents import Currents
from sim.physics.environment import Environment, Whereabouts, whereabouts
from sim.physics.flow import Flow, has_flow
from sim.physics.forces.load import NO_LOAD, Pose, add, through_water
from sim.physics.forces.passing import passing_load
from sim.physics.state import Live, Water
from sim.physics.surroundings.current import current_at
from sim.ship.model import Model


@kernel
def in_the_stream(currents: Currents, flow: Flow, water: Water, at: Whereabouts, time: float) -> Whereabouts:
    """With her headway through the water for her speed over the ground."""
    north = east = 0.0
    if currents.present or has_flow(flow):
        north, east = current_at(currents, flow, water.stream, time, at.north, at.east)
    fair = (north + water.uniform_north) * math.cos(at.heading) + (east + water.uniform_east) * math.sin(at.heading)
    return Whereabouts(at.north, at.east, at.heading, at.speed - fair)


@kernel
def feel_traffic(
    model: Model, currents: Currents, environment: Environment, live: Live, pose: Pose, time: float
) -> None:
    water, load, first = live.water, NO_LOAD, len(environment.solids) - len(environment.traffic)
    headway = through_water(pose, water).u
    for index in range(len(environment.traffic)):
        at = whereabouts(environment.traffic[index], environment.routes, time)
        at = in_the_stream(currents, environment.flow, water, at, time)
        load = add(load, passing_load(model.hull, pose, headway, water.depth, environment.solids[first + index], at))
    water.passing_surge, water.passing_sway, water.passing_yaw = load
