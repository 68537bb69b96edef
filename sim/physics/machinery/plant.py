"""This module runs all her machinery for one tick. The machinery then holds still while the step moves the ship."""

from sim.base.kernel import approach, kernel, kernel_noinline, wrap_angle
from sim.base.units import DEGREE
from sim.physics.forces.load import pose_of, through_water
from sim.physics.machinery.engine import run_engines, time_kicks
from sim.physics.machinery.steering import run_steering
from sim.physics.machinery.winches import tend_anchor, tend_line
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import FULL_STARTING_AIR, FailingGear, LineMode, SailState, ThrusterState, VesselState
from sim.ship.model import HullModel, Model, Rig

RECHARGE_TIME = 60.0  # seconds for the compressors to make good one start
THRUSTER_RUN_UP = 8.0  # seconds from stop to full thrust
FOLLOW_UP = 1 * DEGREE  # a rudder or a drive that is further than this from its order is seen to lag


@kernel
def run_machinery(model: Model, live: VesselState, scratch: Scratch, step: float) -> None:
    hull, faults, pose = model.hull, live.faults, pose_of(live.body)
    motion = through_water(pose, live.water)
    faults.blackout_for = faults.blackout_for + step if faults.power else 0.0
    if not (faults.starting_air or faults.power):
        faults.starts = min(faults.starts + step / (RECHARGE_TIME * hull.pace), FULL_STARTING_AIR)
    faults.gyro_error += faults.gyro_drift * step
    run_engines(model, live, motion, step)
    time_kicks(live, scratch, step)
    run_steering(model, live, motion, step)
    if faults.undetected:
        detect_failures(model, live, scratch)
    handle_sails(model.rig, live.sails, step)
    for index in range(len(model.thrusters)):
        tripped = faults.power or (faults.bow_thrust if model.thrusters[index].x >= 0 else faults.stern_thrust)
        run_thruster(hull, live.thrusters[index], tripped, step)
    for index in range(len(live.lines)):
        if live.lines[index].mode != LineMode.INBOARD.value:
            tend_line(hull, model.tackle, live.lines[index], index, pose, scratch, step)
    for index in range(len(live.anchors)):
        if live.anchors[index].length > 0 or live.anchors[index].wanted > 0:
            tend_anchor(hull, model.tackle, live.anchors[index], index, pose, scratch, step)


@kernel
def run_thruster(hull: HullModel, thruster: ThrusterState, tripped: bool, step: float) -> None:
    wanted = 0.0 if tripped else thruster.order
    thruster.setting = approach(thruster.setting, wanted, step / (THRUSTER_RUN_UP * hull.pace))


@kernel
def handle_sails(rig: Rig, sails: SailState, step: float) -> None:
    if sails.spread != sails.wanted:
        time = rig.set_time if sails.wanted > sails.spread else rig.furl_time
        sails.spread = approach(sails.spread, sails.wanted, step / time)


@kernel_noinline
def detect_failures(model: Model, live: VesselState, scratch: Scratch) -> None:
    """Raise the alarm for a failure when the gear is first asked for what it cannot give, and no sooner."""
    if is_steering_lagging(model, live):
        detect_failure(live, FailingGear.RUDDER.value, scratch)
        detect_failure(live, FailingGear.STEERING_PUMP.value, scratch)
    for index in range(len(live.shafts)):
        shaft = live.shafts[index]
        if shaft.setting < 0 and shaft.running >= 0:
            detect_failure(live, FailingGear.ASTERN.value, scratch)
        if shaft.starting != 0:
            detect_failure(live, FailingGear.STARTING_AIR.value, scratch)
    for index in range(len(live.thrusters)):
        if live.thrusters[index].order != 0:
            detect_failure(
                live,
                FailingGear.BOW_THRUST.value if model.thrusters[index].x >= 0 else FailingGear.STERN_THRUST.value,
                scratch,
            )


@kernel
def is_steering_lagging(model: Model, live: VesselState) -> bool:
    lag = 0.0
    for index in range(len(live.rudders)):
        rudder = live.rudders[index]
        lag = max(lag, abs((rudder.order if rudder.alone else live.helm.order) - rudder.angle))
    for index in range(len(live.shafts)):
        if model.propellers[index].steerable:
            lag = max(lag, abs(wrap_angle(live.shafts[index].angle_order - live.shafts[index].angle)))
    return lag > FOLLOW_UP


@kernel
def detect_failure(live: VesselState, gear: int, scratch: Scratch) -> None:
    if live.faults.undetected & (1 << gear):
        live.faults.undetected &= ~(1 << gear)
        emit(scratch, EventKind.FAILURE_DETECTED, gear, 0.0)
