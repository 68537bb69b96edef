"""When a failure comes to light: not as it is caused, but as the gear is first asked for what it cannot give."""

from sim.base.kernel import kernel, kernel_apart, wrapped
from sim.base.units import DEGREE
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import Gear, Live
from sim.ship.model import Model

FOLLOW_UP = 1 * DEGREE  # a rudder or a drive that is further than this from its order is seen to lag


@kernel_apart
def meet_failures(model: Model, live: Live, scratch: Scratch) -> None:
    if is_steering_lagging(model, live):
        meet(live, Gear.RUDDER.value, scratch)
        meet(live, Gear.STEERING_PUMP.value, scratch)
    for index in range(len(live.shafts)):
        shaft = live.shafts[index]
        if shaft.setting < 0 and shaft.running >= 0:
            meet(live, Gear.ASTERN.value, scratch)
        if shaft.starting != 0:
            meet(live, Gear.STARTING_AIR.value, scratch)
    for index in range(len(live.tunnels)):
        if live.tunnels[index].order != 0:
            meet(live, Gear.BOW_THRUST.value if model.thrusters[index].x >= 0 else Gear.STERN_THRUST.value, scratch)


@kernel
def is_steering_lagging(model: Model, live: Live) -> bool:
    lag = 0.0
    for index in range(len(live.blades)):
        blade = live.blades[index]
        lag = max(lag, abs((blade.order if blade.alone else live.helm.order) - blade.angle))
    for index in range(len(live.shafts)):
        if model.propellers[index].steerable:
            lag = max(lag, abs(wrapped(live.shafts[index].angle_order - live.shafts[index].angle)))
    return lag > FOLLOW_UP


@kernel
def meet(live: Live, gear: int, scratch: Scratch) -> None:
    if live.faults.unmet & (1 << gear):
        live.faults.unmet &= ~(1 << gear)
        emit(scratch, EventKind.FAILURE_MET, gear, 0.0)
