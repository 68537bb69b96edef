"""Setting and furling sail."""

from sim import orders
from sim.base.errors import OrderRefused
from sim.physics.state import VesselState
from sim.ship.model import Ship


def set_sail(ship: Ship, live: VesselState, order: orders.Sail) -> str:
    if ship.description.sails is None:
        raise OrderRefused("She has no sails.")
    live.sails.wanted = order.share
    return {0.0: "Furl all sail", 1.0: "Set all sail"}.get(order.share, f"Set {order.share * 100:g}% sail")
