"""A sea that has been ordered and has not yet reached her, as while the clock is stopped."""

from sim.orders.crew.vessel import Vessel
from sim.physics.sea.local_sea import LEAST_DEPTH
from sim.physics.sea.spectrum import WAVES
from sim.readings.published import SeaState


def rising_sea(vessel: Vessel) -> SeaState | None:
    if (asked := vessel.staging.waves) is None:
        return None
    return SeaState(
        height_m=0.0,
        period_s=asked.period_s,
        from_deg=asked.from_deg,
        depth_m=max(float(vessel.live.water.depth), LEAST_DEPTH),
        felt_m=0.0,
        port_side_m=0.0,
        starboard_side_m=0.0,
        asked=asked,
        phases=(0.0,) * WAVES,
    )
