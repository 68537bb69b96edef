"""An azimuth drive or a pod gives thrust along its own axis, and a side force from the flow across it.

No measurements in oblique flow were found. The side force is that of momentum theory and of a strut taken for a rudder;
the shares of it are our estimates.
"""

import math

from sim.base.kernel import kernel, mix, smooth_step
from sim.base.units import WATER_DENSITY
from sim.physics.forces.load import Load, Motion, acting_at
from sim.physics.forces.propeller import Wash, flow_at_drive
from sim.physics.forces.rudder import STALL_WIDTH, STALLED_PLATE
from sim.physics.state import ShaftState
from sim.ship.hydro.thrust_deduction import loading_of, push_of
from sim.ship.model import PropellerModel

STRUT_STALL = math.sin(math.radians(35))
RACE_ON_STRUT = 0.4  # the share of the race's final gain in speed that the strut feels, over its whole height


@kernel
def drive_thrust_load(screw: PropellerModel, shaft: ShaftState, wash: Wash) -> Load:
    push = wash.thrust * (1 - screw.thrust_deduction)
    if wash.thrust > 0:
        push = push_of(wash.thrust, wash.inflow, screw.diameter, screw.thrust_deduction)
    return acting_at(screw.x, screw.y, push * shaft.thrust_share * shaft.cosine, push * shaft.thrust_share * shaft.sine)


@kernel
def side_drag(screw: PropellerModel, inflow: float, across: float, thrust: float) -> float:
    """Return the force against the flow across the drive, for each m/s of that flow."""
    race_gain = math.sqrt(inflow * inflow + loading_of(abs(thrust), screw.diameter)) - abs(inflow)
    mass_flow = WATER_DENSITY * math.pi / 4 * screw.diameter**2 * (abs(inflow) + race_gain / 2)
    along = abs(inflow) + RACE_ON_STRUT * race_gain
    speed = math.sqrt(along * along + across * across) + 1e-12
    stalled = smooth_step((abs(across) / speed - STRUT_STALL) / STALL_WIDTH)
    slope = mix(screw.strut_slope, STALLED_PLATE * speed / max(abs(across), STRUT_STALL * speed), stalled)
    return screw.turned_share * mass_flow + 0.5 * WATER_DENSITY * screw.strut_area * speed * slope


@kernel
def drive_side_load(screw: PropellerModel, shaft: ShaftState, wash: Wash, motion: Motion) -> Load:
    inflow, across = flow_at_drive(screw, shaft, motion)
    side = -across * side_drag(screw, inflow, across, wash.thrust)
    return acting_at(screw.x, screw.y, -side * shaft.sine, side * shaft.cosine)
