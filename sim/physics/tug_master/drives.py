"""The master gets a wanted force and moment out of two stern drives, and chooses the heading where that is easiest.

Forces and places are on the tug's axes, unless it is said otherwise.
"""

import cmath
import math
from typing import NamedTuple

from sim.base.kernel import Floats, clamp, kernel, kernel_noinline, smooth_step, wrap_angle
from sim.physics.environment import TugModel
from sim.physics.forces.drive import side_drag
from sim.physics.forces.hull import hull_load
from sim.physics.forces.load import Load, Motion
from sim.physics.forces.propeller import thrust_and_torque
from sim.physics.plane import at_most, cross, dot, size, unit
from sim.physics.state import ShaftState, VesselState
from sim.ship.model import Model, PropellerModel

OPPOSED = 0.16  # of a drive's pull: at low power he sets the two against each other, so that they answer at once
MOST_TWIST = 0.45  # of a drive's pull, by which the two may differ along her to walk her sideways
ARREST_GAIN, ARREST_SPREAD = 0.3, 0.55  # of a drive's pull: what its drag adds, and how hard the two are opposed
IDLING, OVERSPEED = 0.05, 1.035  # of her rated speed
PREFERENCE_WEIGHT = 0.5  # of the heading that he would choose, against the cube of the effort
_COARSE, _FINE = 24, (-0.12, -0.04, -0.012, 0.0, 0.012, 0.04, 0.12)  # headings that he weighs, in radians


class DriveDemand(NamedTuple):
    """This is what the master wants of the tug, on the earth's axes."""

    force: complex  # that hull and drives must give between them, besides holding the work
    work: complex  # on her, from the line or the ship's side
    work_x: float  # where that acts
    velocity: complex  # that she should have, through the water
    preferred: complex  # the heading that he would choose if all were equal
    widest: float  # the most that he will stray from it


@kernel_noinline
def thrust_for(screw: PropellerModel, force: complex, flow: complex) -> tuple[complex, float]:
    """Return the direction and the thrust that give a force, allowing for the drag of the flow across the drive."""
    direction, thrust = unit(force), size(force)
    for _ in range(3):
        drag = side_drag(screw, dot(flow, direction), cross(direction, flow), thrust)
        direction = unit(force + flow * drag)
        thrust = dot(force, direction)
    return direction, thrust


@kernel
def greatest_thrust(tug: TugModel, inflow: float) -> float:
    return tug.drive_pull * OVERSPEED**2 * clamp(1 - inflow / tug.idle_speed, 0.05, 1.0)


@kernel
def effort_at(model: Model, live: VesselState, tug: TugModel, demand: DriveDemand, heading: complex) -> float:
    """Return the share of its thrust that the harder worked drive would need, if she lay steady on this heading."""
    flow, work = demand.velocity * heading.conjugate(), demand.work * heading.conjugate()
    hull, screw = hull_load(model, live, Motion(flow.real, flow.imag, 0.0)), model.propellers[1]
    force = demand.force * heading.conjugate() - work - complex(hull.surge, hull.sway)
    twist = (-hull.yaw - demand.work_x * work.imag - screw.x * force.imag) / (2 * screw.y)
    effort = 0.0
    for side in (-1.0, 1.0):
        direction, thrust = thrust_for(screw, force * 0.5 + side * twist, flow)
        effort = max(effort, abs(thrust) / greatest_thrust(tug, dot(flow, direction)))
    return effort


@kernel
def choose_heading(
    model: Model, live: VesselState, tug: TugModel, demand: DriveDemand, before: float
) -> tuple[float, float]:
    """Return the best heading, and the effort there."""
    best, least, best_effort = before, math.inf, 0.0
    for index in range(len(_FINE) + _COARSE):
        turn = _FINE[index] if index < len(_FINE) else math.tau * (index - len(_FINE)) / _COARSE
        angle = (before if index < len(_FINE) else cmath.phase(demand.preferred)) + turn
        heading = cmath.rect(1.0, angle)
        if dot(heading, demand.preferred) >= math.cos(demand.widest):
            effort = effort_at(model, live, tug, demand, heading)
            cost = (
                effort**3
                + PREFERENCE_WEIGHT * (1 - dot(heading, demand.preferred))
                + 0.03 * wrap_angle(angle - before) ** 2
            )
            if cost < least:
                best, least, best_effort = wrap_angle(angle), cost, effort
    return best, best_effort


@kernel
def setting_for(screw: PropellerModel, curves: Floats, most_revs: float, inflow: float, thrust: float) -> float:
    low, high = IDLING, OVERSPEED
    for _ in range(9):
        middle = (low + high) / 2
        if thrust_and_torque(screw, curves, middle * most_revs, 1.0, inflow)[0] < thrust:
            low = middle
        else:
            high = middle
    return high


@kernel
def work_drives(model: Model, live: VesselState, tug: TugModel, wanted: Load, motion: Motion) -> None:
    """Set both drives. Her heading comes first, then her headway, and last the walk sideways."""
    x, y, pull = model.propellers[1].x, model.propellers[1].y, tug.drive_pull * OVERSPEED**2
    most_twist = pull * MOST_TWIST * max(1 - abs(wanted.surge) / (2 * pull), 0.1)
    twist = clamp((wanted.yaw - x * wanted.sway) / (2 * y), -most_twist, most_twist)
    # The drives take a while to swing, so the side force answers the twist that they are giving, not the one wanted.
    given = (thrust_ahead(live.shafts[0]) - thrust_ahead(live.shafts[1])) / 2
    sway = (wanted.yaw - 2 * y * (twist + clamp(given, -most_twist, most_twist)) / 2) / x
    shared = complex(wanted.surge, sway) * 0.5
    # Braking at speed, a reversed drive cannot steer. Turned outward, the two brake by their drag as well, and can.
    braking = clamp(-2 * shared.real * math.copysign(1 / pull, motion.u), 0.0, 1.0)
    arrest = smooth_step(abs(motion.u) / (1.5 * tug.pace) - 1.5) * braking
    most = pull * (1 + ARREST_GAIN * arrest)
    if size(shared) > most:
        across = clamp(shared.imag, -0.9 * pull, 0.9 * pull)
        shared = complex(math.copysign(math.sqrt(most**2 - across**2), shared.real), across)
    # A drive that is asked for little along her would swing wildly with each small change, so he opposes the two.
    along = shared.real + motion.u * side_drag(model.propellers[1], 0.0, motion.u, abs(shared.real))
    idle = 1 - smooth_step((abs(along) - abs(twist)) / (0.45 * pull))
    opposed = idle * min(OPPOSED * pull + abs(shared.imag), max(pull - abs(shared.imag), 0.0))
    opposed, twist = max(opposed, ARREST_SPREAD * pull * arrest), twist * (1 - arrest)
    for index in range(2):
        screw, shaft, inboard = model.propellers[index], live.shafts[index], 1.0 - 2 * index
        flow = complex(motion.u - motion.r * screw.y, motion.v + motion.r * screw.x)
        force = at_most(shared + inboard * complex(twist, opposed), 1.2 * most)
        direction, thrust = thrust_for(screw, force, flow)
        axis = complex(shaft.cosine, shaft.sine)
        shaft.angle_order, shaft.alone = cmath.phase(direction), True
        thrust *= max(dot(axis, direction), 0.0) / tug.push_share
        curves = model.propeller_curves[index]
        shaft.setting = setting_for(screw, curves, model.engine.service_revs, dot(flow, axis), thrust)


@kernel
def thrust_ahead(shaft: ShaftState) -> float:
    return shaft.thrust * shaft.thrust_share * shaft.cosine
