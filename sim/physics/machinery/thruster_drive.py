"""The motor of a tunnel thruster."""

from sim.base.kernel import approach, kernel
from sim.physics.state import Tunnel
from sim.ship.model import Hull

RUN_UP = 8.0  # seconds from stop to full thrust


@kernel
def run_thruster(hull: Hull, tunnel: Tunnel, tripped: bool, step: float) -> None:
    tunnel.setting = approach(tunnel.setting, 0.0 if tripped else tunnel.order, step / (RUN_UP * hull.pace))
