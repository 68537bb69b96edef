"""The current at each of her sections."""

from sim.base.kernel import kernel
from sim.harbour.currents import Currents
from sim.harbour.grid import sample
from sim.physics.forces.load import Pose, along_ship, on_earth
from sim.physics.state import Live
from sim.ship.model import Model


@kernel
def current_at(currents: Currents, stream: float, north: float, east: float) -> tuple[float, float]:
    mesh, rates = currents.mesh, currents.rates
    return (
        sample(mesh, rates[0], north, east) + stream * sample(mesh, rates[2], north, east),
        sample(mesh, rates[1], north, east) + stream * sample(mesh, rates[3], north, east),
    )


@kernel
def feel_current(model: Model, currents: Currents, live: Live, pose: Pose) -> None:
    """Split it into a mean, a turning that acts on her like a yaw of her own, and what is left at each section."""
    water, strips, eddies = live.water, model.strips, live.eddies
    water.north, water.east = water.uniform_north, water.uniform_east
    if not currents.present:
        return
    mean = moment = inertia = 0.0
    for index in range(len(strips)):
        north, east = on_earth(pose, strips[index].x, 0.0)
        north, east = current_at(currents, water.stream, north, east)
        water.north += north / len(strips)
        water.east += east / len(strips)
        eddies[index] = along_ship(pose, north, east)[1]
        mean += eddies[index] / len(strips)
        moment += eddies[index] * strips[index].x
        inertia += strips[index].x ** 2
    water.turning = moment / inertia
    for index in range(len(strips)):
        eddies[index] -= mean + water.turning * strips[index].x
