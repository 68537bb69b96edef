"""How she answers a load, with the water that moves with her."""

from sim.base.kernel import kernel
from sim.physics.forces.load import Load
from sim.ship.hydro.derivatives import Coefficients
from sim.ship.model import Hull


@kernel
def accelerations(hull: Hull, added: Coefficients, load: Load) -> tuple[float, float, float]:
    """In surge, sway and yaw."""
    mass, inertia = hull.mass + added.sway_mass, hull.yaw_inertia + added.yaw_inertia
    coupling = hull.mass * hull.lcg + added.coupling_mass
    determinant = mass * inertia - coupling * coupling
    return (
        load.surge / (hull.mass + added.surge_mass),
        (inertia * load.sway - coupling * load.yaw) / determinant,
        (mass * load.yaw - coupling * load.sway) / determinant,
    )
