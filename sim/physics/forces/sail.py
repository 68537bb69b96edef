"""Her sails drive her, and the crew keep them trimmed to the wind (Wagner 1967)."""

from sim.base.kernel import Floats, kernel
from sim.physics.forces.load import NO_LOAD, Load, scaled
from sim.physics.forces.wind import tabled_load


@kernel
def sail_load(trimmed: Floats, spread: float, from_ahead: float, from_starboard: float) -> Load:
    """Return the load of her sails. `spread` is the share of them that is set."""
    if spread <= 0:
        return NO_LOAD
    return scaled(tabled_load(trimmed, from_ahead, from_starboard), spread)
