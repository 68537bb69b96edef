"""The current at each of her sections."""

from sim.base.kernel import kernel
from sim.geo.grid import sample
from sim.harbour.currents import Currents
from sim.physics.flow import Flow, flow_at, has_flow
from sim.physics.forces.load import Pose, along_ship, on_earth
from sim.physics.state import Live
from sim.ship.model import Model


@kernel
def current_at(
    currents: Currents, flow: Flow, stream: float, time: float, north: float, east: float
) -> tuple[float, float]:
    """The harbour's; but within a flow model's area the model's, which has the tidal streams in it already."""
    mesh, rates = currents.mesh, currents.rates
    to_north = sample(mesh, rates[0], north, east) + stream * sample(mesh, rates[2], north, east)
    to_east = sample(mesh, rates[1], north, east) + stream * sample(mesh, rates[3], north, east)
    if not has_flow(flow):
        return to_north, to_east
    model_north, model_east, cover = flow_at(flow, time, north, east)
    return model_north + (1 - cover) * to_north, model_east + (1 - cover) * to_east


@kernel
def feel_current(model: Model, currents: Currents, flow: Flow, live: Live, pose: Pose, time: float) -> None:
    """Split it into a mean, a turning that acts on her like a yaw of her own, and what is left at each section."""
    water, strips, eddies = live.water, model.strips, live.eddies
    water.north, water.east = water.uniform_north, water.uniform_east
    if not (currents.present or has_flow(flow)):
        return
    mean = moment = inertia = 0.0
    for index in range(len(strips)):
        north, east = on_earth(pose, strips[index].x, 0.0)
        north, east = current_at(currents, flow, water.stream, time, north, east)
        water.north += north / len(strips)
        water.east += east / len(strips)
        eddies[index] = along_ship(pose, north, east)[1]
        mean += eddies[index] / len(strips)
        moment += eddies[index] * strips[index].x
        inertia += strips[index].x ** 2
    water.turning = moment / inertia
    for index in range(len(strips)):
        eddies[index] -= mean + water.turning * strips[index].x
