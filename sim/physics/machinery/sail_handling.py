"""The hands aloft."""

from sim.base.kernel import approach, kernel
from sim.physics.state import Canvas
from sim.ship.model import Rig


@kernel
def handle_sails(rig: Rig, canvas: Canvas, step: float) -> None:
    if canvas.spread != canvas.wanted:
        time = rig.set_time if canvas.wanted > canvas.spread else rig.furl_time
        canvas.spread = approach(canvas.spread, canvas.wanted, step / time)
