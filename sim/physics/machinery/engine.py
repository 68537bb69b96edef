"""The engine and its governor turn the shaft (Zhao 1988, 5.3)."""

import math

from sim.base.kernel import approach, clamp, kernel, mix
from sim.physics.forces.load import Motion
from sim.physics.forces.propeller import wash_of
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import Faults, ShaftState, VesselState
from sim.ship.model import TORQUE_AT_REST, EngineModel, HullModel, Model

FRICTION = 0.11  # of the torque limit; a shaft trails until the water's torque falls below this
GOVERNOR_TIME = 0.5  # seconds


@kernel
def run_engines(model: Model, live: VesselState, motion: Motion, step: float) -> None:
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
def starting_time(engine: EngineModel, hull: HullModel, against: float) -> float:
    """Return the wait before the engine fires, given her speed against the way that it is to drive."""
    return mix(engine.start_time, engine.reversal_time, clamp(against / hull.service_speed, 0.0, 1.0) ** 3)


@kernel
def obey_telegraph(
    engine: EngineModel, hull: HullModel, shaft: ShaftState, faults: Faults, u: float, step: float
) -> None:
    """Stop, wait and start a reversing engine as its order demands."""
    wanted = 1 if shaft.setting > 0 else 0
    if shaft.setting < 0:
        wanted = -1
    if shaft.running == wanted:
        shaft.starting = 0
        shaft.demand = approach(shaft.demand, shaft.setting, engine.rate * step)
        return
    shaft.running = 0
    if shaft.starting != wanted:
        shaft.starting, shaft.wait = wanted, starting_time(engine, hull, -wanted * u)
    shaft.wait -= step
    can_start = not (faults.astern and wanted < 0) and (faults.starts >= 1 or not engine.starts_on_air)
    if wanted != 0 and shaft.wait <= 0 and can_start:
        faults.starts -= 1.0 if engine.starts_on_air else 0.0
        shaft.running = wanted
        shaft.demand = wanted * max(wanted * shaft.revs, engine.min_revs) / engine.service_revs


@kernel
def obey_pitch_lever(engine: EngineModel, shaft: ShaftState, faults: Faults, torque: float, step: float) -> None:
    """Move the pitch toward its order, as far as the engine can drive it. The screw turns at a constant speed."""
    shaft.running, shaft.demand = 1, 1.0
    wanted = max(shaft.setting, 0.0) if faults.astern else shaft.setting
    overloaded = torque > 0.97 * engine.max_torque * mix(TORQUE_AT_REST, 1.0, shaft.revs / engine.service_revs)
    if overloaded and shaft.pitch * shaft.thrust > 0:
        wanted = 0.0
    shaft.pitch = approach(shaft.pitch, wanted, engine.rate * step)


@kernel
def turn_shaft(engine: EngineModel, shaft: ShaftState, torque: float, governor_time: float, step: float) -> None:
    """Advance the shaft's speed by one step of 5.13, given the water's torque on the screw."""
    per_torque = step / (2 * math.pi * engine.inertia)
    if shaft.running == 0:
        shaft.revs = approach(shaft.revs - torque * per_torque, 0.0, FRICTION * engine.max_torque * per_torque)
        return
    shortfall = shaft.demand * engine.service_revs - shaft.revs
    wanted = shaft.running * (torque + shortfall * min(step / governor_time, 1.0) / per_torque)
    limit = engine.max_torque * mix(TORQUE_AT_REST, 1.0, min(abs(shaft.revs) / engine.service_revs, 1.0))
    shaft.revs += (shaft.running * clamp(wanted, -FRICTION * engine.max_torque, limit) - torque) * per_torque


@kernel
def time_kicks(live: VesselState, scratch: Scratch, step: float) -> None:
    """Count every engine's kick down, and report once, when the last has ended."""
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
def time_kick(shaft: ShaftState, step: float) -> bool:
    """Count a kick down while the screw drives the way that was ordered. Return whether it has just ended."""
    if shaft.running * shaft.revs <= 0 or shaft.revs * shaft.pitch * shaft.setting <= 0:
        return False
    shaft.kick_for = max(shaft.kick_for - step, 0.0)
    if shaft.kick_for == 0:
        shaft.setting = shaft.after_kick
    return shaft.kick_for == 0
