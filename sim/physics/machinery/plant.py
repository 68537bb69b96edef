"""One tick of all her machinery. It then holds still while the step moves the ship."""

from sim.base.kernel import kernel
from sim.base.units import DEGREE
from sim.physics.forces.load import Motion, pose_of, through_water
from sim.physics.forces.propeller import wash_of
from sim.physics.machinery.alarms import meet_failures
from sim.physics.machinery.engine import GOVERNOR_TIME, obey_pitch_lever, obey_telegraph, time_kick, turn_shaft
from sim.physics.machinery.helmsman import steer
from sim.physics.machinery.sail_handling import handle_sails
from sim.physics.machinery.slewing_gear import share_races, slew
from sim.physics.machinery.steering_gear import pump_share, turn_blade
from sim.physics.machinery.thruster_drive import run_thruster
from sim.physics.machinery.winch import tend_line
from sim.physics.machinery.windlass import tend_anchor
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import FULL_AIR, Live, Rope
from sim.ship.model import Model

HELMSMANS_MOST = 35 * DEGREE
RECHARGE = 60.0  # seconds for the compressors to make good one start


@kernel
def run_machinery(model: Model, live: Live, scratch: Scratch, step: float) -> None:
    hull, faults, pose = model.hull, live.faults, pose_of(live.body)
    motion = through_water(pose, live.water)
    faults.dark_for = faults.dark_for + step if faults.power else 0.0
    if not (faults.starting_air or faults.power):
        faults.starts = min(faults.starts + step / (RECHARGE * hull.pace), FULL_AIR)
    faults.gyro_error += faults.gyro_drift * step
    run_engines(model, live, motion, step)
    time_kicks(live, scratch, step)
    run_steering(model, live, motion, step)
    if faults.unmet:
        meet_failures(model, live, scratch)
    handle_sails(model.rig, live.canvas, step)
    for index in range(len(model.thrusters)):
        tripped = faults.power or (faults.bow_thrust if model.thrusters[index].x >= 0 else faults.stern_thrust)
        run_thruster(hull, live.tunnels[index], tripped, step)
    for index in range(len(live.lines)):
        if live.lines[index].mode != Rope.INBOARD.value:
            tend_line(hull, model.tackle, live.lines[index], index, pose, scratch, step)
    for index in range(len(live.anchors)):
        if live.anchors[index].length > 0 or live.anchors[index].wanted > 0:
            tend_anchor(hull, model.tackle, live.anchors[index], index, pose, scratch, step)


@kernel
def run_engines(model: Model, live: Live, motion: Motion, step: float) -> None:
    for index in range(len(model.propellers)):
        screw, shaft = model.propellers[index], live.shafts[index]
        wash = wash_of(screw, model.propeller_curves[index], shaft, motion)
        shaft.thrust = wash.thrust
        if live.faults.power:
            shaft.running = shaft.starting = 0
        elif screw.controllable:
            obey_pitch_lever(model.engine, shaft, live.faults, wash.torque, step)
        else:
            obey_telegraph(model.engine, model.hull, shaft, live.faults, motion.u, step)
        turn_shaft(model.engine, shaft, wash.torque, GOVERNOR_TIME * model.hull.pace, step)


@kernel
def time_kicks(live: Live, scratch: Scratch, step: float) -> None:
    """The end is reported once, when the last engine has done."""
    ended, is_kicking = -1, False
    for index in range(len(live.shafts)):
        if live.shafts[index].kick_for > 0:
            if time_kick(live.shafts[index], step):
                ended = index
            else:
                is_kicking = True
    if ended >= 0 and not is_kicking:
        emit(scratch, EventKind.KICK_OVER, ended, live.shafts[ended].setting)


@kernel
def run_steering(model: Model, live: Live, motion: Motion, step: float) -> None:
    driving = has_drives = False
    for index in range(len(live.shafts)):
        driving |= live.shafts[index].thrust > 0 and live.shafts[index].setting > 0
        has_drives |= model.propellers[index].steerable
    most = min(model.rudders[0].max_angle, HELMSMANS_MOST) if len(model.rudders) > 0 else HELMSMANS_MOST
    by_compass = live.body.heading + live.faults.gyro_error
    steer(model.hull, live.helm, by_compass, motion, 1.0 if driving else motion.u, most, step)
    pumped = step * pump_share(live.faults)
    for index in range(len(model.rudders)):
        blade = live.blades[index]
        turn_blade(model.rudders[index], blade, blade.order if blade.alone else live.helm.order, pumped)
    if has_drives:
        run_drives(model, live, pumped)


@kernel
def run_drives(model: Model, live: Live, step: float) -> None:
    """Starboard helm has a drive aft push to port, and one forward to starboard."""
    for index in range(len(model.propellers)):
        screw, shaft = model.propellers[index], live.shafts[index]
        if screw.steerable:
            if not shaft.alone:
                shaft.angle_order = live.helm.order if screw.x > 0 else 0.0 - live.helm.order
            slew(screw, shaft, step)
    share_races(model.propellers, live.shafts)
